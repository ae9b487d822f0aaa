"""What a zone analysis is held to."""

from xlcalc.templates.vocabulary import Draft

REVIEW = "E/One, Review"


def _zone_with(key: str, column: str) -> str:
    return f'="Zone "&INDEX(zone,MATCH(value_{key},{column},0))'


def _unless_all_exempt(column: str) -> str:
    return f'=OR(max_tdh_ft="",COUNT({column})>0)'


def write_criteria(book: Draft) -> None:
    book.criteria_group("Mains")
    book.criterion(
        "velocity",
        "Lowest velocity at maximum flow",
        value="=MIN(_judged_fps)",
        test=">=",
        limit=2,
        unit="ft/s",
        severity="error",
        source=REVIEW,
        applies=_unless_all_exempt("_judged_fps"),
        also=("min_velocity_fps",),
        detail=_zone_with("velocity", "_judged_fps"),
    )
    book.criterion(
        "tdh",
        "Highest total dynamic head",
        value="=max_tdh_ft",
        test="<=",
        limit=185,
        unit="ft",
        severity="error",
        source=REVIEW,
        detail=_zone_with("tdh", "zone_tdh_ft"),
    )
    book.criterion(
        "reduced_velocity",
        "Lowest velocity at the reduced flow",
        value="=MIN(_judged_reduced_fps)",
        test=">=",
        limit=2,
        unit="ft/s",
        severity="warning",
        source=REVIEW,
        applies=_unless_all_exempt("_judged_reduced_fps"),
        also=("max_tdh_ft",),
        detail=_zone_with("reduced_velocity", "_judged_reduced_fps"),
    )
    book.criterion(
        "upper_velocity",
        "Lowest velocity at a zone's upper end",
        value="=MIN(zone_upper_velocity_fps)",
        test=">=",
        limit=2,
        unit="ft/s",
        severity="warning",
        source="E/One, Zone Designations",
        applies=_unless_all_exempt("zone_upper_velocity_fps"),
        also=("min_velocity_fps",),
        detail=_zone_with("upper_velocity", "zone_upper_velocity_fps"),
    )
    book.criterion(
        "main_elevation",
        "Rise of the main downstream above column 15",
        value="=MAX(zone_main_rise_ft)",
        test="<=",
        limit=0,
        unit="ft",
        severity="warning",
        source="E/One Table 4, column 15",
        also=("max_accum_pumps",),
        detail="=IF(value_main_elevation>0," + _zone_with("main_elevation", "zone_main_rise_ft")[1:] + ',"")',
    )
    book.criterion(
        "cores",
        "Cores on one main, within Table 3",
        value="=max_accum_pumps",
        test="<=",
        limit=1004,
        unit="cores",
        severity="warning",
        source="E/One Table 3",
        decimals=0,
    )
    book.limit("reduced_flow_tdh", "Head above which the reduced flow is checked", 92, "ft", source=REVIEW)
    book.limit("reduced_gpm", "Reduced flow per core", 9, "gpm", source=REVIEW)
    book.limit("lone_pump_size", "A lone pump is exempt in pipe up to", 1.25, "in", source="E/One Table 5")
    book.limit("end_zone_pumps", "An end zone's upper end is exempt up to", 3, "pumps", source="E/One Figure 3")

    book.criteria_group("Stations")
    book.criterion(
        "anchor",
        "Excess ballast",
        value="=ballast_excess_lb",
        test=">=",
        limit=0,
        unit="lb",
        severity="error",
        source="E/One, Ballast Calculations",
        decimals=0,
    )
    book.criterion(
        "anchor_light_soil",
        "Excess ballast with the lighter soil",
        value="=ballast_excess_light_lb",
        test=">=",
        limit=0,
        unit="lb",
        severity="warning",
        source="Smith & Loveless, Downward Forces",
        decimals=0,
    )
    book.criterion(
        "station_model",
        "A listed model serves the station",
        value='=IF(station_model="None","No","Yes")',
        test="=",
        limit="Yes",
        severity="warning",
        source="E/One, Station Size Selection",
    )
