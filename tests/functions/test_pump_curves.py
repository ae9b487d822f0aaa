import random

import numpy as np
import pytest
from scipy.optimize import brentq

import xlcalc
from tests.support.published import CURVE, as_printed
from xlcalc.functions import FUNCTIONS

SYSTEM = (32, 4.072, 1200, 120, 6.5)
DROOPING = [[0, 50], [40, 55], [80, 45], [120, 20]]
NO_FRICTION = (4, 0, 120)


def system_head(flow, static, bore, length, c, k):
    friction = 0.2083 * (100 / c) ** 1.852 * flow**1.852 / bore**4.8655 * length / 100
    return static + friction + k * (0.4085 * flow / bore**2) ** 2 / 64.4


def first_crossing(curve, system, pumps, speed):
    """By scanning from zero flow and then bracketing; None where there is none."""
    flows, heads = np.array(curve).T * [[pumps * speed], [speed**2]]

    def surplus(flow):
        return np.interp(flow, flows, heads) - system_head(flow, *system)

    scan = np.union1d(np.linspace(0, flows[-1], 500), flows)
    spent = np.flatnonzero(surplus(scan) <= 0)
    return brentq(surplus, scan[spent[0] - 1], scan[spent[0]], xtol=1e-13) if spent.size and spent[0] else None


def test_slower_pump():
    assert list(xlcalc.pump_match(CURVE, *SYSTEM, speed=0.8)) == as_printed([113.17, 45.02])


def test_random_stations_agree_with_a_scan_and_brentq():
    rng, answered = random.Random(1), 0
    for _ in range(300):
        flows = [0, *sorted(rng.sample(range(1, 600), rng.randint(1, 7)))]
        curve = list(zip(flows, 100 + np.cumsum([rng.uniform(-30, 8) for _ in flows]), strict=True))
        system = (rng.uniform(-10, 100), rng.uniform(2, 8), rng.uniform(0, 4000), rng.uniform(80, 150), rng.random())
        pumps, speed = rng.randint(1, 3), rng.uniform(0.7, 1.2)
        flow = first_crossing(curve, system, pumps, speed)
        result = FUNCTIONS["PUMP_MATCH"].call([[list(point) for point in curve], *system, pumps, speed])
        if flow is None:
            assert result.code == "#N/A"
        else:
            answered += 1
            assert result[0] == pytest.approx([flow, system_head(flow, *system)], rel=1e-9)
    assert 100 < answered < 300


def test_a_hair_under_a_level_shutoff():
    curve, system = [[0, 50], [500, 50], [600, 10]], (50 - 1e-6, 2, 4000, 100, 0)
    assert xlcalc.pump_match(curve, *system)[0] == pytest.approx(first_crossing(curve, system, 1, 1), rel=1e-6)


def test_the_first_of_several_crossings():
    assert list(xlcalc.pump_match([[0, 50], [10, 30], [20, 48], [30, 10]], 40, *NO_FRICTION)) == [5, 40]


def test_a_duty_on_a_vertical_stretch_is_at_the_systems_head():
    assert list(xlcalc.pump_match([[0, 39], [80, 10], [80, 20]], 15, *NO_FRICTION)) == [80, 15]


def test_a_duty_on_the_curves_first_or_last_point():
    assert xlcalc.pump_match([[20, 40], [80, 10]], [40, 10], *NO_FRICTION).tolist() == [[20, 40], [80, 10]]


def test_other_pipes_are_in_series():
    halves = xlcalc.pump_match(CURVE, 32, 4.072, 500, 120, 2, other_pipes=[[4.072, 300, 120], [4.072, 400, 120, 4.5]])
    assert list(halves) == as_printed([178.34, 62.36])


@pytest.mark.parametrize(
    ("curve", "static", "words"),
    [
        (CURVE, 92, "shutoff"),
        (DROOPING, 52, "shutoff"),
        (CURVE[2:], 80, "low-flow end"),
        (CURVE, 10, "runs out"),
    ],
)
def test_no_crossing_says_which_way(curve, static, words):
    with pytest.raises(xlcalc.NoAnswer, match=words):
        xlcalc.pump_match(curve, static, *NO_FRICTION)


def test_a_curve_as_people_lay_it_out():
    untidy = [["Flow, gpm", "Head, ft", "Eff."], [None, None, "note"], *([str(q), h, "x"] for q, h in CURVE[::-1])]
    assert list(xlcalc.pump_match([*untidy, ["", "", ""]], *SYSTEM)) == as_printed([178.34, 62.36])


@pytest.mark.parametrize(
    ("curve", "words"),
    [
        ([[0], [60]], "one column"),
        ([[0, 92]], "two or more flows"),
        ([[0, 92], [60, None], [120, 75]], "head in row 2"),
        ([[0, 92], ["n/a", "n/a"], [120, 75]], "flow in row 2"),
        ([["0 gpm", "92 ft"], *CURVE[1:]], "flow in row 1"),
        ([[-5, 92], [60, 85]], "start from 0"),
        ([["TDH", "GPM"], [92, 0], [85, 60]], "over its flow column"),
        ([["Q (L/s)", "H (m)"], [0, 28], [4, 26]], "over its flow column"),
        ([["flow_lps", "head_m"], [0, 28], [4, 26]], "over its flow column"),
        ([["H", "Q"], [92, 0], [85, 60]], "over its flow column"),
        ([["Flow (gal/min)", "Head [m]"], [0, 28], [60, 26]], "over its head column"),
        ([["gpm", "psi"], [0, 40], [60, 37]], "over its head column"),
        ([[0, 60, 120], [92, 85, 75]], "across two rows"),
    ],
)
def test_a_malformed_curve(curve, words):
    with pytest.raises(xlcalc.BadValue, match=words):
        xlcalc.pump_head(curve, 30)


def test_reading_a_curve_that_droops_or_drops():
    assert list(xlcalc.pump_flow(DROOPING, [50, 55])) == [60, 40]
    assert list(xlcalc.pump_head([[0, 39], [80, 10], [80, 20], [90, 0]], [40, 80, 85])) == [29.5, 20, 5]
    for function, beyond in ((xlcalc.pump_flow, 56), (xlcalc.pump_flow, 19), (xlcalc.pump_head, 121)):
        with pytest.raises(xlcalc.NoAnswer):
            function(DROOPING, beyond)


def test_twins_in_parallel_match_as_two_pumps_do():
    assert list(xlcalc.pump_match(xlcalc.pump_parallel(CURVE, CURVE), *SYSTEM)) == as_printed([219.54, 76.71])


def test_a_drooping_pump_joins_in_at_its_shutoff_head():
    combined = xlcalc.pump_parallel([[0, 70], [50, 20]], DROOPING)
    assert combined.tolist() == [[0, 70], [15, 55], [20, 50], [80, 50], [105, 45], [170, 20]]


def test_combined_curves_stop_where_data_does():
    assert xlcalc.pump_parallel([[20, 40], [60, 20]], [[0, 50], [50, 0]]).tolist() == [[30, 40], [90, 20]]
    assert xlcalc.pump_series([[20, 40], [60, 20]], [[0, 50], [50, 0]]).tolist() == [[20, 70], [50, 25]]
    for function in (xlcalc.pump_parallel, xlcalc.pump_series):
        with pytest.raises(xlcalc.NoAnswer):
            function([[100, 20], [200, 10]], [[0, 90], [50, 60]])


def test_pump_select_ranks_the_least_oversized_first():
    lines = {"big": (30, 300), "small": (30, 30), "fits": (30, 90), "weak": (8, 500)}
    catalog = [["Model", "Flow", "Head"], ["runs out", 0, 90], ["runs out", 70, 40]]
    catalog += [row for model, (shutoff, most) in lines.items() for row in ([model, most, 0], [model, 0, shutoff])]
    assert xlcalc.pump_select(catalog, 50, 10, *NO_FRICTION) == [["fits", 60, 10], ["big", 200, 10]]
    assert xlcalc.pump_select(catalog, 50, 10, *NO_FRICTION, top=1) == [["fits", 60, 10]]
    with pytest.raises(xlcalc.NoAnswer, match="best gives 200"):
        xlcalc.pump_select(catalog, 250, 10, *NO_FRICTION)
    with pytest.raises(xlcalc.BadValue, match="name the model"):
        xlcalc.pump_select([*catalog, [None, 5, 5]], 50, 10, *NO_FRICTION)
