"""A pump's power and suction, and the air in and around a station."""

import numpy as np

from xlcalc.hydraulics.constants import FT_PER_PSI, GRAVITY_FPS2, Array
from xlcalc.hydraulics.friction import velocity

SEA_LEVEL_PSI = 14.696
KPA_PER_PSI = 6.894757
MAGNUS_SLOPE, MAGNUS_CELSIUS = 17.625, 243.04


def bhp(flow_gpm: Array, head_ft: Array, efficiency: Array, sg: Array) -> Array:
    return flow_gpm * head_ft * sg / (3960 * efficiency)


def specific_speed(rpm: Array, flow_gpm: Array, head_ft: Array) -> Array:
    return rpm * np.sqrt(flow_gpm) / head_ft**0.75


def npsha(suction_head_ft: Array, loss_ft: Array, altitude_ft: Array, temp_f: Array) -> Array:
    atmosphere_psi = SEA_LEVEL_PSI * (1 - 6.8754e-6 * altitude_ft) ** 5.2559
    return (atmosphere_psi - _vapour_psi(temp_f)) * FT_PER_PSI + suction_head_ft - loss_ft


def submergence(flow_gpm: Array, inlet_dia_in: Array) -> Array:
    inlet_ft = inlet_dia_in / 12
    froude = velocity(flow_gpm, inlet_dia_in) / np.sqrt(GRAVITY_FPS2 * inlet_ft)
    return inlet_ft * (1 + 2.3 * froude)


def ejector_air(flow_gpm: Array, head_ft: Array) -> Array:
    return flow_gpm * (head_ft + 34) / 250


def dew_point(temp_f: Array, humidity: Array) -> Array:
    celsius = _celsius(temp_f)
    magnus = np.log(humidity) + MAGNUS_SLOPE * celsius / (MAGNUS_CELSIUS + celsius)
    return 32 + 1.8 * MAGNUS_CELSIUS * magnus / (MAGNUS_SLOPE - magnus)


def _vapour_psi(temp_f: Array) -> Array:
    """Buck's equation, which holds from freezing to boiling."""
    celsius = _celsius(temp_f)
    return 0.61121 * np.exp((18.678 - celsius / 234.5) * celsius / (257.14 + celsius)) / KPA_PER_PSI


def _celsius(temp_f: Array) -> Array:
    return (temp_f - 32) / 1.8
