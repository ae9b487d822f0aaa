"""Design flows, from people, houses, fixtures and rain."""

import numpy as np

from xlcalc.errors import NoAnswer
from xlcalc.hydraulics.checks import require
from xlcalc.hydraulics.constants import GPM_PER_CFS, Array
from xlcalc.hydraulics.tables import read_columns

GPM_PER_HOUSE_PAST_TABLE = 0.7


def peak_factor(population: Array) -> Array:
    root = np.sqrt(population / 1000)
    return (18 + root) / (4 + root)


def firm_gpm(houses: Array, apartments: Array, trailers: Array) -> Array:
    equivalent = houses + apartments / 2 + trailers / 4
    listed, gpm_per_house = read_columns("firm_capacity", "houses", "gpm_per_house")
    return np.maximum(np.interp(equivalent, listed, listed * gpm_per_house), GPM_PER_HOUSE_PAST_TABLE * equivalent)


def runoff(coefficient: Array, intensity_in_h: Array, area_ft2: Array) -> Array:
    return coefficient * intensity_in_h * area_ft2 / 43_200 * GPM_PER_CFS


def fixture_gpm(fixture_units: Array) -> Array:
    units, gpm = read_columns("ipc_demand", "fixture_units", "flush_tank_gpm")
    require(
        fixture_units <= units[-1],
        NoAnswer,
        f"fixture_units is {{}}, but the table stops at {units[-1]:g}; estimate the flow from the population.",
        fixture_units,
    )
    return np.interp(fixture_units, np.append(0, units), np.append(0, gpm))


def lps_flow(dwellings: Array) -> Array:
    return dwellings / 2 + 30
