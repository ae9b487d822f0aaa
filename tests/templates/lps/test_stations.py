"""The Ballast and Equipment sheets."""

import math

import pytest

from tests.support.templates import calculated
from tests.support.zone_reference import Zone
from tests.templates.lps.cases import analysis, typed, words_on
from xlcalc.workbook.named import named_values


@pytest.fixture(scope="module")
def example():
    return analysis()


@pytest.mark.parametrize(
    ("preset", "net", "ballast"), [("1012s-55", 2058, 2264), ("1012s-73", 2302, 2815), ("1012s-92", 2546, 3416)]
)
def test_the_presets_give_eones_chart(preset, net, ballast):
    results = analysis(ballast_preset=preset)
    found = results["ballast_net_lb"], results["ballast_lb"], results["ballast_concrete_ft3"]
    assert found == pytest.approx((net, ballast, 8.58), rel=0.005)


def test_the_worked_station_holds_in_eones_soil_and_floats_in_the_lighter(example):
    expected = {
        "ballast_uplift_lb": 2271.4,
        "ballast_soil_ft3": 21.63,
        "ballast_lb": 2262.7,
        "ballast_excess_lb": 204.3,
        "soil_light_pcf": 47.6,
        "ballast_excess_light_lb": -280.3,
    }
    assert {name: example[name] for name in expected} == pytest.approx(expected, abs=0.05)
    assert example["ballast_factor"] == pytest.approx((2262.7 + 213) / 2271.4, abs=1e-4)


def test_a_lower_water_table():
    assert analysis(water_depth_ft=2.3)["ballast_excess_lb"] == pytest.approx(925.2, abs=0.05)
    dry = analysis(water_depth_ft=0)
    assert (dry["ballast_uplift_lb"], dry["ballast_factor"], dry["verdict"]) == (0, None, "PASS")


def test_in_quicksand_soil_counts_for_nothing():
    results = analysis(fluid_pcf=120)
    expected = math.pi / 4 * (5**2 - 2.5**2) * 0.58 * (150 - 120) + 213 - 120 * 36.4
    assert (results["ballast_excess_lb"], results["ballast_excess_light_lb"]) == pytest.approx((expected, expected))


def test_a_station_of_ones_own():
    station = {"station_ft3": 30, "station_lb": 200, "station_height_ft": 6, "tank_dia_ft": 2}
    results = analysis(ballast_preset=None, anchor_dia_ft=4, anchor_thick_ft=1, **station)
    assert results["ballast_excess_lb"] == pytest.approx(3 * math.pi * (87.6 + 5 * 70) + 200 - 30 * 62.4)


def test_the_examples_quantities(example):
    # Counted on E/One's Figure 3 and Table 4.
    expected = {
        "quantity_size_in": [1.5, 2, 3],
        "quantity_zones": [5, 4, 5],
        "quantity_length_ft": [1905, 2120, 4760],
        "total_length_ft": 8785,
        "cleanouts_at_ends": 5,
        "cleanouts_at_junctions": 4,
        "cleanouts": 17,
        "air_valves": 4,
        "station_count": 72,
        "spare_cores": 2,
        "station_model": "DH071",
        "cross_check_gpm": 66,
    }
    assert {name: example[name] for name in expected} == expected
    assert example["quantity_volume_gal"] == pytest.approx([19.05 * 12.1, 21.2 * 18.8, 47.6 * 40.9], rel=0.005)


def test_more_sizes_than_the_schedule_has_rows_are_still_counted():
    sizes = (1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8)
    book = calculated("lps", **typed([Zone(size, None, size=size, length=100) for size in sizes]))
    assert named_values(book)["quantity_size_in"] == list(sizes[:7])
    assert "Larger sizes, not listed above: 200 ft." in words_on(book, "Equipment")


def test_three_mains_that_meet_are_one_junction():
    results = analysis([Zone("a", "d"), Zone("b", "d"), Zone("c", "d"), Zone("d", "d"), Zone("apart", None)])
    assert (results["cleanouts_at_ends"], results["cleanouts_at_junctions"]) == (4, 1)


def test_duplex_stations():
    results = analysis(station_count_override=36, station_homes=4)
    assert (results["station_gpd"], results["station_model"], results["spare_cores"]) == (400, "DH152", 1)
    assert analysis(station_gpd_override=701)["station_model"] == "DH151"


def test_eones_cost_of_power():
    results = analysis(gpd_per_core=250)
    costs = results["pumping_cost_per_month"], results["heater_cost_per_month"]
    assert costs == pytest.approx((0.91, 0.95), abs=0.005)
    assert results["system_power_cost_per_month"] == pytest.approx(72 * 1.862, abs=0.05)
