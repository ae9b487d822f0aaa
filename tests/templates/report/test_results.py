import pytest

from tests.support.published import as_printed
from tests.support.templates import calculated, design, differences
from tests.templates.report.by_hand import friction, worked
from tests.templates.report.stations import BUSY, DROOPING_CURVE, SUCTION_LIFT
from xlcalc.hydraulics.fittings import fittings
from xlcalc.hydraulics.pipes import pipe_names
from xlcalc.templates.report.example import EXAMPLE
from xlcalc.templates.report.head import FITTINGS, PIPES
from xlcalc.workbook.named import named_values

CHANGES = {
    "a longer, larger main": {"main_length_ft": 2600, "main_size_in": 6},
    "fewer lots than at first": {"building_design": [40]},
    "more lots than a pump carries": {"building_design": [400]},
    "other levels": {"pump_off_elev_ft": 99, "pump_on_elev_ft": 102, "discharge_elev_ft": 141, "low_point_elev_ft": 80},
    "a drooping curve": {"pump_curve": DROOPING_CURVE},
    "an iron main": {"main_pipe": "DI CL53", "main_lining_in": 0.0625, "discount_rate": 0},
    "a flood above grade": {"flood_elev_ft": 122, "wet_well_top_elev_ft": 123, "groundwater_elev_ft": 100},
    "suction lift": SUCTION_LIFT,
    "every option": BUSY,
}


@pytest.fixture(scope="module")
def book():
    return calculated("report")


@pytest.fixture(scope="module")
def example(book):
    return named_values(book)


@pytest.mark.parametrize(
    ("name", "figure"),
    [
        ("population", 555),
        ("adf_gpm", 38.54),
        ("peak_factor_used", 3.95),
        ("pdf_gpm", 152.3),
        ("storage_gal", 18500),
        ("cycle_volume_gal", 264.4),
        ("static_head_ft", 32),
        ("main_id_in", 4.072),
        ("tdh_ft", 63),
    ],
)
def test_the_example_has_its_worked_values(example, name, figure):
    assert example[name] == as_printed(figure)


def test_the_example_is_labelled_as_made_up_and_meets_every_criterion(example):
    assert "Made-up" in example["project_name"]
    assert example["verdict"] == "PASS"
    assert {value for name, value in example.items() if name.startswith("status_")} == {"PASS", "N/A"}


def test_the_example_agrees_with_a_hand_calculation(example):
    assert differences(example, worked(EXAMPLE)) == {}


@pytest.mark.parametrize("case", CHANGES)
def test_a_changed_design_agrees_with_a_hand_calculation(case):
    assert differences(design("report", **CHANGES[case]), worked({**EXAMPLE, **CHANGES[case]})) == {}


def test_npsh_counts_the_altitude_the_lift_and_the_suction_pipe():
    found = design("report", **SUCTION_LIFT, altitude_ft=5000)
    loss = worked({**EXAMPLE, **SUCTION_LIFT})["suction_loss_ft"]
    assert found["suction_lift_ft"] == pytest.approx(15 + loss)
    # The standard atmosphere is 12.23 psi at 5,000 ft, and water's vapour pressure 0.339 psi at 68 °F.
    assert found["npsha_ft"] == pytest.approx((12.23 - 0.339) * 2.31 - 15 - loss, abs=0.02)


def test_the_system_curves_are_at_both_levels_and_both_ages(example):
    main = example["main_id_in"], example["main_equivalent_ft"]
    assert example["system_gpm"][0] == 0
    assert example["system_gpm"][-1] > example["duty_two_gpm"]
    for name, static, c in (
        ("system_design_ft", 32, 120),
        ("system_aged_low_ft", 32, 100),
        ("system_aged_high_ft", 28.25, 100),
        ("system_new_low_ft", 32, 140),
        ("system_new_high_ft", 28.25, 140),
    ):
        assert example[name] == pytest.approx([static + friction(q, *main, c, 0.2083) for q in example["system_gpm"]])


def test_a_curve_may_have_gaps_any_order_and_more_rows_than_the_standard_table(example):
    shuffled = [[300, 26], [None, None], [0, 92], [180, 62], *[[None, None]] * 20, [60, 85], [240, 46], [120, 75]]
    assert design("report", pump_curve=shuffled)["duty_gpm"] == pytest.approx(example["duty_gpm"])


def test_results_a_to_o_stand_in_order_with_their_figures(book, example):
    sheet = book.sheet("Results")
    lettered = {}
    for row in range(1, 80):
        letter, *rest = (sheet.value(row, column) for column in range(1, 12))
        if isinstance(letter, str) and len(letter) == 1:
            lettered[letter] = rest
    names = (
        *("buildings_design", "population", "adf_gpm", "pdf_gpm", "storage_gal", "static_head_ft", "tdh_ft"),
        *("pump_type", "adf_cycle_min", "pdf_cycle_min", "main_size_in", "velocity_fps", "retention_initial_min"),
        *("air_valve_count", "max_pressure_psi"),
    )
    assert "".join(lettered) == "ABCDEFGHIJKLMNO"
    for cells, name in zip(lettered.values(), names, strict=True):
        assert example[name] in cells


def test_the_lists_offer_every_pipe_and_only_known_fittings():
    assert set(PIPES) == set(pipe_names())
    assert set(FITTINGS) <= set(fittings())
