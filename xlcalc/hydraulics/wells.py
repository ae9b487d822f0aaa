"""A wet well's volume and its pumps' cycle."""

import numpy as np

from xlcalc.errors import NoAnswer, OutOfRange
from xlcalc.hydraulics.checks import require
from xlcalc.hydraulics.constants import GAL_PER_FT3, Array, circle_area
from xlcalc.hydraulics.tables import read_columns


def cycle_time(volume_gal: Array, inflow_gpm: Array, pump_gpm: Array, result: str, pumps: Array) -> Array:
    require(
        inflow_gpm < pump_gpm,
        OutOfRange,
        "inflow_gpm is {}, at or above the pump_gpm of {}, so the well never empties; choose a larger pump.",
        inflow_gpm,
        pump_gpm,
    )
    on = volume_gal / (pump_gpm - inflow_gpm)
    if result == "on":
        return on
    require(inflow_gpm > 0, OutOfRange, 'inflow_gpm is 0, so the well never fills; give an inflow, or ask for "on".')
    fill = volume_gal / inflow_gpm
    cycle = pumps * (fill + on)
    return {"cycle": cycle, "fill": fill, "off": cycle - on, "starts": 60 / cycle}[result]


def well_volume(diameter_ft: Array, depth_ft: Array) -> Array:
    return circle_area(diameter_ft) * depth_ft * GAL_PER_FT3


def min_volume(pump_gpm: Array, cycle_min: Array, pumps: Array) -> Array:
    return pump_gpm * cycle_min / (4 * pumps)


def min_cycle(hp: Array) -> Array:
    up_to_hp, minutes = read_columns("min_cycle", "up_to_hp", "cycle_min")
    sentence = f"hp is {{}}, but the table stops at {up_to_hp[-1]:g} hp; ask the motor's maker."
    require(hp <= up_to_hp[-1], NoAnswer, sentence, hp)
    return minutes[np.searchsorted(up_to_hp, hp)]
