"""Pressure in a force main: surge, thrust and air release. These are general relations, not the sources' own."""

import numpy as np

from xlcalc.hydraulics.constants import FT_PER_PSI, GAL_PER_FT3, GRAVITY_FPS2, Array, circle_area

SOUND_IN_WATER_FPS = 4660.0
WATER_MODULUS_PSI = 300_000.0
ATMOSPHERE_PSI = 14.7
# Air leaves at the speed of sound once the drop is this share of the absolute pressure.
CHOKED_DROP = 0.47
ORIFICE_COEFFICIENT = 0.7
AIR_RANKINE = 520.0


def surge(velocity_fps: Array, diameter_in: Array, wall_in: Array, modulus_psi: Array) -> Array:
    wave_fps = SOUND_IN_WATER_FPS / np.sqrt(1 + WATER_MODULUS_PSI * diameter_in / (modulus_psi * wall_in))
    return wave_fps * velocity_fps / (GRAVITY_FPS2 * FT_PER_PSI)


def thrust(pressure_psi: Array, outside_dia_in: Array, angle_deg: Array) -> Array:
    bend = np.where(np.isnan(angle_deg), 1.0, 2 * np.sin(np.radians(angle_deg) / 2))
    return pressure_psi * circle_area(outside_dia_in) * bend


def air_release(flow_gpm: Array, pressure_psig: Array, air_fraction: Array) -> Array:
    air_scfm = air_fraction * flow_gpm / GAL_PER_FT3
    psia = pressure_psig + ATMOSPHERE_PSI
    drop = np.minimum(pressure_psig, CHOKED_DROP * psia)
    expansion = 1 - 0.29 * drop / (CHOKED_DROP * psia)
    return np.sqrt(air_scfm / (678 * ORIFICE_COEFFICIENT * expansion * np.sqrt(drop * psia / AIR_RANKINE)))
