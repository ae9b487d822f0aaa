"""The first sheet: the design basis, the results that a reviewer looks for, and the chart."""

from xlcalc.templates.lps.listing import listed
from xlcalc.templates.lps.zones import complete
from xlcalc.templates.parts import hazen_form
from xlcalc.templates.vocabulary import Draft, Series, SheetDraft, calc

_TABLE_4 = "E/One Table 4"
_PIPES = ("PVC SDR21", "PVC SCH40", "HDPE DR11", "PVC SCH80", "PVC SDR26", "PVC SDR17", "HDPE DR9", "HDPE DR17")
_CHARTED_ZONES = 20
_FINDINGS = (
    ("_slow", '"Under "&limit_velocity&" ft/s at maximum flow"'),
    ("_high", '"Over "&limit_tdh&" ft of head"'),
    ("_slow_reduced", '"Under "&limit_reduced_velocity&" ft/s at "&limit_reduced_gpm&" gpm a core"'),
    ("_slow_upper", '"Under "&limit_upper_velocity&" ft/s at the upper end"'),
    ("_low_main", '"Column 15 is below the main downstream"'),
)


def write_summary(book: Draft) -> None:
    sheet = book.sheet("Summary", "Low pressure sewer zone analysis")
    _basis(sheet)
    _results(sheet)
    _findings(sheet)
    _chart(sheet)
    book.problem("=ISERROR(PIPE_OD(pipe,4))", '="The pipe """&pipe&""" is not known. Pick one from the list."')
    book.problem(
        '=AND(pipe_material="Other",c_override="")', "Give C: E/One has one for PVC and HDPE only.", missing=True
    )


def _basis(sheet: SheetDraft) -> None:
    sheet.section("1", "Design basis")
    sheet.given(
        "pipe", "Pipe", "PVC SDR21", kind="text", suggest=_PIPES, firm=True, key=True, source="E/One, Pipe Selection"
    )
    sheet.given("c_override", "C, if not E/One's", override=True, low=40, high=170, usual=(120, 155), firm=True)
    hazen_form(sheet)
    sheet.given(
        "gpm_per_core",
        "Maximum flow per core",
        11,
        "gpm",
        above=0,
        high=100,
        usual=(9, 15),
        firm=True,
        key=True,
        source=_TABLE_4,
    )
    sheet.given(
        "gpd_per_core",
        "Daily flow per core",
        200,
        "gpd",
        above=0,
        high=10000,
        usual=(100, 700),
        firm=True,
        key=True,
        source=_TABLE_4,
    )
    sheet.given(
        "lateral_loss_ft",
        "Allowance for the service lateral",
        0,
        "ft",
        low=0,
        high=185,
        firm=True,
        hint="Added to every zone's head",
        source="General",
    )
    sheet.result(
        "pipe_material",
        "Material",
        '=IF(ISNUMBER(SEARCH("HDPE",pipe)),"HDPE",IF(OR(ISNUMBER(SEARCH("PVC",pipe)),ISNUMBER(SEARCH("900",pipe))),"PVC","Other"))',
        text=True,
        when="=ISNUMBER(PIPE_OD(pipe,4))",
        equation="From the pipe's name",
        source="E/One, Pipe Selection",
    )
    sheet.result(
        "c_factor",
        "Hazen-Williams C",
        '=IF(c_override<>"",c_override,IF(pipe_material="HDPE",155,IF(pipe_material="PVC",150,"")))',
        equation="As given, or PVC 150, HDPE 155",
        source="E/One Tables 5 to 7",
        decimals=0,
        key=True,
    )


def _results(sheet: SheetDraft) -> None:
    sheet.section("2", "Results")
    sheet.result(
        "zone_count",
        "Zones",
        "=COUNT(zone_pumps)",
        equation="Rows of the zone table",
        source=_TABLE_4,
        decimals=0,
        key=True,
    )
    sheet.result(
        "outfall_count",
        "Outfalls",
        "=zone_count-SUM(zone_inlets)",
        also=("max_accum_pumps",),
        equation="Zones that connect to no other",
        source=_TABLE_4,
        decimals=0,
    )
    sheet.result(
        "total_pumps", "Pump cores", "=SUM(zone_pumps)", equation="Σ column 3", source=_TABLE_4, decimals=0, key=True
    )
    sheet.result(
        "total_daily_flow_gpd",
        "Daily flow",
        "=total_pumps*gpd_per_core",
        "gpd",
        equation="cores × daily flow per core",
        source=_TABLE_4,
        decimals=0,
    )
    _extreme(sheet, "max_accum_pumps", "Most cores on one main, N", "MAX", "zone_accum_pumps", "", 4, decimals=0)
    _extreme(sheet, "max_flow_gpm", "Highest flow", "MAX", "zone_max_flow_gpm", "gpm", 8, decimals=0, key=True)
    sheet.result(
        "cross_check_gpm",
        "The same by dwellings, as a cross-check",
        "=LPS_FLOW(max_accum_pumps)",
        "gpm",
        equation="Q = N / 2 + 30, one dwelling a core",
        source="Valley Center",
        decimals=0,
    )
    _extreme(sheet, "min_velocity_fps", "Lowest velocity", "MIN", "zone_velocity_fps", "ft/s", 10, key=True)
    _extreme(sheet, "max_velocity_fps", "Highest velocity", "MAX", "zone_velocity_fps", "ft/s", 10)
    _extreme(sheet, "max_tdh_ft", "Highest total dynamic head", "MAX", "zone_tdh_ft", "ft", 18, key=True)
    sheet.result(
        "max_pressure_psi",
        "The same as a pressure",
        "=max_tdh_ft/2.31",
        "psi",
        equation="p = TDH / 2.31",
        source="General",
        decimals=1,
    )
    sheet.result(
        "max_retention_h",
        "Longest time to the outfall",
        "=MAX(zone_retention_h)",
        "h",
        when=complete("zone_retention_h"),
        equation="Σ pipe volume / daily flow",
        source="General",
        key=True,
    )


def _extreme(
    sheet: SheetDraft,
    name: str,
    label: str,
    pick: str,
    column: str,
    unit: str,
    number: int,
    decimals: int = 2,
    key: bool = False,
) -> None:
    sheet.result(
        name,
        label,
        f"={pick}({column})",
        unit,
        when=complete(column),
        equation=f"{pick.lower()} of column {number}",
        source=_TABLE_4,
        decimals=decimals,
        key=key,
    )


def _findings(sheet: SheetDraft) -> None:
    sheet.section("3", "Zones to look at")
    for flags, words in _FINDINGS:
        sheet.note(f'={words}&": "&IF(COUNT({flags})=0,"none",{listed(flags)})&"."', needs=("max_tdh_ft",))


def _chart(sheet: SheetDraft) -> None:
    def ranked(column: str) -> str:
        return f"=INDEX({column},[_ranked])"

    sheet.section("4", f"Total dynamic head by zone: the highest {_CHARTED_ZONES}")
    sheet.chart(
        "Total dynamic head by zone",
        "Zone, highest head first",
        "Total dynamic head (ft)",
        [
            Series("Static head", x="ranked_zone", y="ranked_static_ft"),
            Series("Friction and lateral", x="ranked_zone", y="ranked_friction_ft"),
            Series("Limit", x="ranked_zone", y="limit_tdh", dashed=True),
        ],
        bars=True,
        key=True,
    )
    sheet.table(
        "ranked",
        "Highest heads",
        [
            calc("ranked_zone", "Zone", ranked("_zone_name"), text=True, span=3),
            calc("ranked_static_ft", "Static head", ranked("zone_static_head_ft"), "ft", span=2),
            calc(
                "ranked_friction_ft",
                "Friction and lateral",
                ranked("zone_accum_friction_ft") + "+lateral_loss_ft",
                "ft",
                span=3,
            ),
            calc("ranked_tdh_ft", "Total dynamic head", ranked("zone_tdh_ft"), "ft", span=2),
            calc(
                "_ranked",
                "Row",
                "=MATCH(LARGE(_rank_key,[#]),_rank_key,0)",
                also=("max_tdh_ft",),
                when="=[#]<=zone_count",
                decimals=0,
                offprint=True,
            ),
        ],
        rows=_CHARTED_ZONES,
    )
