"""The Zone checks sheet: row for row beside Zones, the steps that Table 4 has no column for."""

from xlcalc.templates.lps.faults import NETWORK
from xlcalc.templates.lps.listing import flag
from xlcalc.templates.vocabulary import Column, Draft, calc

_LONE_PUMP = "AND([zone_accum_pumps]=1,[zone_size_used_in]<=limit_lone_pump_size)"
_SHORT_END = "AND([zone_accum_pumps]=[zone_pumps],[zone_pumps]<=limit_end_zone_pumps)"


def write_zone_checks(book: Draft) -> None:
    sheet = book.sheet("Zone checks", "Retention, reduced flow and profile", widths=[9] * 13)
    columns = [*_retention(), *_reduced_flow(), *_upper_end(), *_profile(), *_judged(), *_flags()]
    sheet.table("zone_checks", "Zone checks", columns, rows="zone", repeat=True, legend=True)


def _retention() -> list[Column]:
    return [
        calc("_zone_name", "Zone", '=[zone]&""', text=True),
        calc(
            "zone_bore_in",
            "Inside diameter",
            "=PIPE_ID(pipe,[zone_size_used_in])",
            "in",
            equation="d = outside diameter − 2 × wall",
            decimals=3,
        ),
        calc(
            "zone_volume_gal",
            "Pipe volume",
            "=PIPE_VOLUME([zone_bore_in],[zone_length_ft])",
            "gal",
            equation="V = 7.481 π (d/12)² L / 4",
            decimals=1,
        ),
        calc(
            "zone_daily_flow_gpd",
            "Accum. daily flow",
            "=[zone_accum_pumps]*[zone_gpd_per_core]",
            "gpd",
            equation="(4) × (5)",
            decimals=0,
        ),
        calc(
            "zone_own_retention_h",
            "Retention in zone",
            "=IF([zone_daily_flow_gpd]>0,24*[zone_volume_gal]/[zone_daily_flow_gpd],0)",
            "h",
            equation="t = 24 V / daily flow",
        ),
    ]


def _reduced_flow() -> list[Column]:
    return [
        calc(
            "zone_reduced_flow_gpm",
            "Reduced flow",
            "=[zone_sim_ops]*limit_reduced_gpm",
            "gpm",
            equation="Qr = (7) × reduced flow per core",
            decimals=0,
        ),
        calc(
            "zone_reduced_velocity_fps",
            "Velocity at reduced flow",
            "=VELOCITY([zone_reduced_flow_gpm],[zone_bore_in])",
            "ft/s",
            equation="v = 0.4085 Qr / d²",
        ),
    ]


def _upper_end() -> list[Column]:
    return [
        calc(
            "zone_upper_pumps",
            "Pumps at upper end",
            "=[zone_accum_pumps]-[zone_pumps]+MIN([zone_pumps],1)",
            equation="(4) − (3) + the zone's first pump",
            decimals=0,
        ),
        calc(
            "zone_upper_velocity_fps",
            "Velocity at upper end",
            "=VELOCITY(SIM_OPS([zone_upper_pumps],TRUE)*gpm_per_core,[zone_bore_in])",
            "ft/s",
            when=f"=NOT(OR({_SHORT_END},{_LONE_PUMP}))",
            equation="(10) for those pumps; blank where exempt",
        ),
    ]


def _profile() -> list[Column]:
    sound = ("max_accum_pumps",)
    return [
        calc(
            "zone_highest_main_ft",
            "Highest main to outfall",
            f'=ZONE_DOWNSTREAM({NETWORK},zone_max_main_elev_ft,"max")',
            "ft",
            array=1,
            also=sound,
            equation="Highest (15) from here to the outfall",
            decimals=1,
        ),
        calc(
            "zone_main_rise_ft",
            "Rise above column 15",
            "=[zone_highest_main_ft]-[zone_max_main_elev_ft]",
            "ft",
            equation="Highest main − (15)",
            decimals=1,
        ),
        calc(
            "zone_inlets",
            "Zones entering",
            f"=ZONE_INLETS({NETWORK})",
            array=1,
            also=sound,
            equation="0 at an end; 2 or more at a junction",
            decimals=0,
        ),
    ]


def _judged() -> list[Column]:
    return [
        calc("_judged_fps", "Velocity judged", "=[zone_velocity_fps]", when=f"=NOT({_LONE_PUMP})", offprint=True),
        calc(
            "_judged_reduced_fps",
            "Reduced velocity judged",
            "=[zone_reduced_velocity_fps]",
            when="=max_tdh_ft>limit_reduced_flow_tdh",
            also=("[_judged_fps]", "max_tdh_ft"),
            offprint=True,
        ),
        # The row number parts zones of equal head, so that each is ranked once.
        calc("_rank_key", "Rank key", "=[zone_tdh_ft]-[#]/10^9", offprint=True),
    ]


def _flags() -> list[Column]:
    return [
        flag("_slow", "Slow", "[_judged_fps]<limit_velocity"),
        flag("_high", "High head", "[zone_tdh_ft]>limit_tdh"),
        flag("_slow_reduced", "Slow at reduced flow", "[_judged_reduced_fps]<limit_reduced_velocity"),
        flag("_slow_upper", "Slow at upper end", "[zone_upper_velocity_fps]<limit_upper_velocity"),
        flag("_low_main", "Main rises", "[zone_main_rise_ft]>limit_main_elevation"),
    ]
