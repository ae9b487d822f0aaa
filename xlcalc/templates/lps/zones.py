"""The Zones sheet: Table 4's 18 columns, in columns A to R, and what it takes to trust them."""

from xlcalc.templates.lps.faults import NETWORK, SOUND_NETWORK, fault_columns, name_faults
from xlcalc.templates.vocabulary import Column, Draft, calc, entry, nominal

ZONE_INPUTS = (
    "zone",
    "zone_connects_to",
    "zone_pumps",
    "zone_size_in",
    "zone_length_ft",
    "zone_max_main_elev_ft",
    "zone_min_pump_elev_ft",
)

_ELEVATION = {"low": -1500, "high": 20000, "decimals": 1}
_MARKS = {"V": "slow", "H": "high", "R": "slow_reduced", "U": "slow_upper", "E": "low_main"}


def complete(column: str) -> str:
    """True once every zone has a number in `column`: a sum along the network is wrong without one of them."""
    return f"=AND(zone_count>0,COUNT({column})=zone_count)"


def write_zones(book: Draft) -> None:
    sheet = book.sheet("Zones", "Pipe schedule and zone analysis", widths=[7, 7] + [6.3] * 20)
    sheet.table(
        "zones",
        "Zones",
        [*_table_4(), *_further(), *fault_columns()],
        rows="zone",
        least=1,
        repeat=True,
        legend=True,
        source="E/One Table 4",
    )
    name_faults(book)


def _table_4() -> list[Column]:
    in_use = ("[zone_pumps]",)
    return [
        entry("zone", "Zone", kind="text", ref="1"),
        entry("zone_connects_to", "Connects to zone", kind="text", required=False, ref="2"),
        entry("zone_pumps", "Pumps in zone", kind="whole", low=0, high=10000, ref="3"),
        calc(
            "zone_accum_pumps",
            "Accum. pumps",
            f"=ZONE_UPSTREAM({NETWORK},zone_pumps)",
            array=1,
            when=SOUND_NETWORK,
            equation="(3) + (3) of every zone upstream",
            decimals=0,
            ref="4",
        ),
        calc(
            "zone_gpd_per_core",
            "Daily flow per core",
            "=gpd_per_core",
            "gpd",
            also=in_use,
            equation="From the design basis",
            decimals=0,
            ref="5",
        ),
        calc(
            "zone_gpm_per_core",
            "Max. flow per core",
            "=gpm_per_core",
            "gpm",
            also=in_use,
            equation="From the design basis",
            decimals=1,
            ref="6",
        ),
        calc(
            "zone_sim_ops",
            "Max. sim. ops",
            "=SIM_OPS([zone_accum_pumps],TRUE)",
            equation="Table 3 at (4)",
            decimals=0,
            ref="7",
        ),
        calc(
            "zone_max_flow_gpm",
            "Max. flow",
            "=[zone_gpm_per_core]*[zone_sim_ops]",
            "gpm",
            equation="Q = (6) × (7)",
            decimals=0,
            ref="8",
        ),
        entry("zone_size_in", "Pipe size", "in", kind="size", required=False, ref="9"),
        calc(
            "zone_velocity_fps",
            "Max. velocity",
            "=VELOCITY([zone_max_flow_gpm],[zone_bore_in])",
            "ft/s",
            equation="v = 0.4085 Q / d²",
            ref="10",
        ),
        entry("zone_length_ft", "Length of main", "ft", above=0, high=100000, decimals=0, ref="11"),
        calc(
            "zone_loss_per_100ft",
            "Friction factor",
            "=HAZEN_LOSS([zone_max_flow_gpm],[zone_bore_in],100,c_factor,hazen_form)",
            "ft/100 ft",
            equation="Hazen-Williams at Q, d and C",
            ref="12",
        ),
        calc(
            "zone_friction_ft",
            "Friction in zone",
            "=[zone_loss_per_100ft]*[zone_length_ft]/100",
            "ft",
            equation="(11) × (12) / 100",
            ref="13",
        ),
        calc(
            "zone_accum_friction_ft",
            "Accum. friction",
            f"=ZONE_DOWNSTREAM({NETWORK},zone_friction_ft)",
            "ft",
            array=1,
            when=complete("zone_friction_ft"),
            equation="(13) summed to the outfall",
            ref="14",
        ),
        entry("zone_max_main_elev_ft", "Max. main elev.", "ft", ref="15", **_ELEVATION),
        entry("zone_min_pump_elev_ft", "Min. pump elev.", "ft", ref="16", **_ELEVATION),
        calc(
            "zone_static_head_ft",
            "Static head",
            "=MAX([zone_max_main_elev_ft]-[zone_min_pump_elev_ft],0)",
            "ft",
            equation="(15) − (16), not below zero",
            decimals=1,
            ref="17",
        ),
        calc(
            "zone_tdh_ft",
            "Total dynamic head",
            "=[zone_accum_friction_ft]+[zone_static_head_ft]+lateral_loss_ft",
            "ft",
            equation="(14) + (17) + lateral allowance",
            ref="18",
        ),
    ]


def _further() -> list[Column]:
    marks = "&".join(f'IF([_{name}]="","","{mark}")' for mark, name in _MARKS.items())
    return [
        calc(
            "zone_suggested_size_in",
            "Sug- gested size",
            "=PIPE_SIZE([zone_max_flow_gpm],pipe,limit_velocity)",
            "in",
            also=("pipe_material",),
            equation="Largest usual size that keeps the velocity",
            decimals="General",
        ),
        calc(
            "zone_size_used_in",
            "Size used",
            f'=IF([zone_size_in]="",[zone_suggested_size_in],{nominal("[zone_size_in]")})',
            "in",
            equation="(9), or the suggested size if (9) is blank",
            decimals="General",
        ),
        calc(
            "zone_retention_h",
            "Time to outfall",
            f"=ZONE_DOWNSTREAM({NETWORK},zone_own_retention_h)",
            "h",
            array=1,
            when=complete("zone_own_retention_h"),
            equation="Retention summed to the outfall",
        ),
        calc(
            "zone_marks",
            "Check",
            f"={marks}",
            text=True,
            needs=("[zone_tdh_ft]",),
            equation="V velocity, H head, R reduced flow, U upper end, E elevation",
        ),
    ]
