"""The Equipment sheet: the station model, quantities and the cost of power."""

from xlcalc.templates.vocabulary import Draft, SheetDraft, calc

_SELECTION = "E/One, Station Size Selection"
_LAYOUT = "E/One, System Layout"
_POWER = "E/One, Power Consumption"
_DOLLARS = '"$"#,##0.00'
_SIZE_ROWS = 8


def write_equipment(book: Draft) -> None:
    sheet = book.sheet("Equipment", "Stations, quantities and power")
    _station_model(sheet)
    _pipe(sheet)
    _appurtenances(sheet)
    _power(sheet)
    book.problem("=N(station_count_override)>total_pumps", "Equipment: there are more stations than pump cores.")


def _station_model(sheet: SheetDraft) -> None:
    sheet.section("1", "Station model")
    sheet.given(
        "station_count_override",
        "Stations, if not one a core",
        kind="whole",
        override=True,
        low=1,
        hint="A duplex station has two cores",
    )
    sheet.given("station_homes", "Homes on each station", 1, kind="whole", low=1, high=1000, source=_SELECTION)
    sheet.given(
        "station_gpd_override", "Station's daily flow, if known", unit="gpd", override=True, above=0, high=1000000
    )
    sheet.result(
        "station_count",
        "Stations",
        "=IF(ISNUMBER(station_count_override),station_count_override,total_pumps)",
        equation="As given, or one a core",
        source="General",
        decimals=0,
    )
    sheet.result(
        "station_gpd",
        "Daily flow to a station",
        "=IF(ISNUMBER(station_gpd_override),station_gpd_override,total_daily_flow_gpd/station_count)",
        "gpd",
        equation="As given, or daily flow / stations",
        source="General",
        decimals=0,
        when="=station_count>0",
    )
    sheet.result(
        "station_model",
        "Station model",
        '=IFNA(GRINDER_MODEL(station_gpd,station_homes),"None")',
        text=True,
        equation="Smallest for the flow and the homes",
        source=_SELECTION,
        key=True,
    )
    sheet.note("Valley Center's guidelines call instead for E/One's WH231, which takes up to 850 gpd.")


def _pipe(sheet: SheetDraft) -> None:
    sheet.section("2", "Quantities")
    counted = ["0", *["SUM([..quantity_zones-1])"] * (_SIZE_ROWS - 1)]
    sheet.table(
        "pipe_quantities",
        "Main by size",
        [
            calc(
                "quantity_size_in",
                "Size",
                [f'=IF({done}<zone_count,SMALL(zone_size_used_in,{done}+1),"")' for done in counted],
                "in",
                needs=("min_velocity_fps",),
                decimals="General",
                span=2,
            ),
            calc("quantity_zones", "Zones", "=COUNTIF(zone_size_used_in,[quantity_size_in])", decimals=0, span=2),
            calc(
                "quantity_length_ft",
                "Length",
                "=SUMIF(zone_size_used_in,[quantity_size_in],zone_length_ft)",
                "ft",
                decimals=0,
                span=2,
            ),
            calc(
                "quantity_volume_gal",
                "Volume",
                "=SUMIF(zone_size_used_in,[quantity_size_in],zone_volume_gal)",
                "gal",
                decimals=0,
                span=2,
            ),
        ],
        rows=_SIZE_ROWS,
    )
    sheet.note(
        '="Larger sizes, not listed above: "&ROUND(total_length_ft-SUM(quantity_length_ft),0)&" ft."',
        when="=SUM(quantity_zones)<zone_count",
        also=("min_velocity_fps",),
        alert=True,
    )
    sheet.result(
        "total_length_ft",
        "Length of main, L",
        "=SUM(zone_length_ft)",
        "ft",
        equation="Σ column 11",
        source="E/One Table 4",
        decimals=0,
    )


def _appurtenances(sheet: SheetDraft) -> None:
    sound = ("max_accum_pumps",)
    sheet.given(
        "cleanout_spacing_ft", "Cleanout spacing", 1000, "ft", low=50, usual=(50, 1500), firm=True, source=_LAYOUT
    )
    sheet.given(
        "air_valve_spacing_ft", "Air valve spacing", 2000, "ft", low=50, usual=(50, 2500), firm=True, source=_LAYOUT
    )
    sheet.given(
        "stations_per_spare",
        "Stations to a spare core",
        50,
        kind="whole",
        low=1,
        firm=True,
        source="E/One specification 4.01",
    )
    sheet.result(
        "cleanouts_at_ends",
        "Cleanouts at ends",
        "=COUNTIF(zone_inlets,0)",
        also=sound,
        equation="Zones that none enters",
        source=_LAYOUT,
        decimals=0,
    )
    sheet.result(
        "cleanouts_at_junctions",
        "Cleanouts at junctions",
        '=COUNTIF(zone_inlets,">1")',
        also=sound,
        equation="Zones that two or more enter",
        source=_LAYOUT,
        decimals=0,
    )
    sheet.result(
        "cleanouts_on_runs",
        "Cleanouts on runs",
        "=INT(total_length_ft/cleanout_spacing_ft)",
        equation="L / spacing, rounded down",
        source=_LAYOUT,
        decimals=0,
    )
    sheet.result(
        "cleanouts",
        "Cleanouts in all",
        "=cleanouts_at_ends+cleanouts_at_junctions+cleanouts_on_runs",
        equation="ends + junctions + runs",
        source=_LAYOUT,
        decimals=0,
    )
    sheet.result(
        "air_valves",
        "Air valves on runs",
        "=INT(total_length_ft/air_valve_spacing_ft)",
        equation="L / spacing, rounded down",
        source=_LAYOUT,
        decimals=0,
    )
    sheet.result(
        "spare_cores",
        "Spare cores",
        "=ROUNDUP(station_count/stations_per_spare,0)",
        equation="stations / stations to a spare, rounded up",
        source="E/One specification 4.01",
        decimals=0,
    )
    sheet.note(
        "Add an air valve at every high point, and at the top of each drop of 30 ft or more. "
        "Those come from the profile, which this workbook does not have."
    )


def _power(sheet: SheetDraft) -> None:
    sheet.section("3", "Monthly cost of power")
    sheet.given("power_price_per_kwh", "Price of power, p", 0.11, "$/kWh", low=0, high=5, firm=True, source=_POWER)
    sheet.given("motor_hp", "Motor", 1, "hp", above=0, high=10, source=_POWER)
    sheet.given("motor_efficiency", "Motor efficiency, η", 0.75, above=0, high=1, hint="A fraction", source=_POWER)
    sheet.given("power_gpm", "Pumping rate for power, q", 15, "gpm", above=0, high=100, source=_POWER)
    sheet.given("heater_w", "Condensation heater", 12, "W", low=0, high=1000, source=_POWER)
    sheet.result(
        "run_hours_per_month",
        "Running time of a core, T",
        "=30*gpd_per_core/(60*power_gpm)",
        "h",
        equation="T = 30 × gpd / (60 q)",
        source=_POWER,
    )
    sheet.result(
        "pumping_cost_per_month",
        "Pumping",
        "=0.746*motor_hp/motor_efficiency*run_hours_per_month*power_price_per_kwh",
        equation="0.746 hp T p / η",
        source=_POWER,
        decimals=_DOLLARS,
    )
    sheet.result(
        "heater_cost_per_month",
        "Heater",
        "=30*24*heater_w/1000*power_price_per_kwh",
        equation="30 × 24 × W p / 1000",
        source=_POWER,
        decimals=_DOLLARS,
    )
    sheet.result(
        "power_cost_per_month",
        "For one core",
        "=pumping_cost_per_month+heater_cost_per_month",
        equation="pumping + heater",
        source=_POWER,
        decimals=_DOLLARS,
    )
    sheet.result(
        "system_power_cost_per_month",
        "For the system",
        "=power_cost_per_month*total_pumps",
        equation="one core × cores",
        source=_POWER,
        decimals=_DOLLARS,
    )
