"""Whole published tables, with each misprint asserted as one."""

import pytest

import xlcalc
from tests.support.published import as_printed, table


def test_eone_table_3_at_every_count():
    for row in table("eone_sim_ops"):
        cores = range(int(row["cores_from"]), int(row["cores_to"]) + 1)
        assert set(xlcalc.sim_ops(list(cores))) == {row["simultaneous"]}


def test_eone_table_4_but_for_zone_4s_friction():
    printed = table("eone_zone_analysis")
    computed = xlcalc.zone_analysis([list(row.values()) for row in table("eone_zone_inputs")])
    differences = [
        (row["zone"], heading, row[heading], round(value, 2))
        for row, values in zip(printed, computed, strict=True)
        for heading, value in zip(row, values, strict=True)
        if abs(value - row[heading]) > 0.01
    ]
    assert differences == [(4, "friction_ft", 8.46, 6.67)]


def test_pipe_size_gives_every_size_in_eone_table_4():
    rows = table("eone_zone_analysis")
    assert list(xlcalc.pipe_size([row["max_flow_gpm"] for row in rows], "PVC SDR21")) == [r["size_in"] for r in rows]


def _reproduces(row, bore):
    velocity, loss = xlcalc.velocity(row["flow_gpm"], bore), xlcalc.hazen_loss(row["flow_gpm"], bore, 100, row["c"])
    return abs(velocity - row["velocity_fps"]) <= 0.01 and abs(loss - row["loss_ft_per_100ft"]) <= 0.01


def test_eone_tables_5_to_7_but_for_the_smallest_hdpe():
    rows = table("eone_friction")
    assert [xlcalc.pipe_id(row["pipe"], row["size_in"]) for row in rows] == [row["standard_id_in"] for row in rows]
    misprinted = [row for row in rows if not _reproduces(row, row["standard_id_in"])]
    assert misprinted == [row for row in rows if (row["pipe"], row["size_in"]) == ("HDPE DR11", 1.25)]
    assert all(_reproduces(row, 1.348) for row in misprinted)


def test_eone_table_1_misprints_2_and_a_half_inch_schedule_40():
    printed = {1.25: 7.8, 1.5: 10.6, 2: 17.4, 2.5: 23.9, 3: 38.4, 4: 66.1}
    computed = {size: round(xlcalc.pipe_volume(xlcalc.pipe_id("PVC SCH40", size), 100), 1) for size in printed}
    assert {size: gal for size, gal in computed.items() if gal != printed[size]} == {2.5: 24.9}


@pytest.mark.parametrize(("bore", "printed", "right"), [(2.067, 4.16, 4.03), (2.149, 3.44, 3.33)])
def test_eone_table_2_disagrees_with_its_own_equation(bore, printed, right):
    loss = xlcalc.hazen_loss(50, bore, 100, 150)
    assert loss == pytest.approx(right, abs=0.01)
    assert loss != pytest.approx(printed, abs=0.05)


def test_jensens_system_curve():
    rows = table("jensen_system_curve")
    heads = xlcalc.tdh([row["flow_gpm"] for row in rows], 14, 3.0, 110, 135, 5.1, 10.5)
    assert heads == pytest.approx([row["tdh_ft"] for row in rows], abs=0.05)


def test_jensens_nominal_bore_understates_friction():
    bore = xlcalc.pipe_id("PVC SCH80", 3)
    assert bore == 2.9
    assert xlcalc.hazen_loss(100, bore, 110, 135, 10.5) / xlcalc.hazen_loss(100, 3, 110, 135, 10.5) == as_printed(1.18)


def test_jensens_bellmouth_is_not_the_printed_one():
    assert (xlcalc.fitting_k("bellmouth", "jensen"), xlcalc.fitting_k("bellmouth", "pdh")) == (0.05, 0.04)


def test_smith_and_loveless_chart_but_for_its_misprints():
    misprinted = [
        (row["size_in"], row["flow_gpm"])
        for row in table("smith_loveless_friction")
        if row["loss_ft_per_100ft"]
        != pytest.approx(xlcalc.hazen_loss(row["flow_gpm"], row["size_in"], 100, 100), rel=0.03, abs=0.02)
    ]
    assert misprinted == [(6, 150), (6, 225), (8, 1050), (12, 1050), (14, 2200), (14, 2400), (14, 2600), (14, 2800)]


def test_sspma_figure_e():
    for row in table("sspma_friction"):
        assert xlcalc.sspma_friction(row["flow_gpm"], row["size_in"], row["material"]) == row["loss_ft_per_100ft"]


@pytest.mark.parametrize(
    ("size", "length", "flow", "total_length", "per_100ft", "tdh"),
    [(2, 200, 30, 234.2, 1.8, 11.22), (2, 1000, 30, 1034.2, 1.8, 25.62), (3, 1000, 46, 1050.6, 0.54, 12.67)],
)
def test_sspmas_three_cases(size, length, flow, total_length, per_100ft, tdh):
    total = length + xlcalc.fitting_length(["elbow 90"] * 3 + ["check valve", "gate valve"], size).sum()
    friction = xlcalc.sspma_friction(flow, size)
    assert [total, friction, 7 + friction * total / 100] == as_printed([total_length, per_100ft, tdh])


def test_sspmas_printed_3_inch_case_kept_the_2_inch_fittings_and_the_45_gpm_row():
    total = 1000 + xlcalc.fitting_length(["elbow 90"] * 3 + ["check valve", "gate valve"], 2).sum()
    assert 7 + xlcalc.sspma_friction(45, 3) * total / 100 == as_printed(12.17)


@pytest.mark.parametrize(("size", "flow", "fps"), [(1.5, 12, 1.89), (3, 46, 1.996), (4, 78, 1.97)])
def test_sspmas_scour_flows_fall_short_of_2_fps(size, flow, fps):
    assert xlcalc.velocity(flow, xlcalc.pipe_id("PVC SCH40", size)) == as_printed(fps)


def test_minor_loss_squares_the_velocity_that_pdh_prints_unsquared():
    flow_at_8_fps = 8 * 4**2 / 0.4085
    assert xlcalc.tdh(flow_at_8_fps, 0, 4, 0, 120, 1) == pytest.approx(64 / 64.4)
