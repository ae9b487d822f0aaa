import pytest

from tests.support.published import CURVE
from tests.support.templates import calculated, design
from tests.templates.report.stations import GENERATOR_INSTEAD
from xlcalc.cells import CellError
from xlcalc.workbook.named import named_values

BAD = [
    ({"main_length_ft": "long"}, "Force main: length is text"),
    ({"flood_elev_ft": "119.5 ft"}, "100-year flood elevation is text"),
    ({"fitting_main_qty": [None, -4, None, None, None, 1]}, "Main: number must be a whole number of at least 0"),
    ({"pump_efficiency": 62}, "efficiency must be a number above 0 and up to 1"),
    ({"wet_well_wall_ft": 8}, "wall thickness must be"),
    ({"chamber_lb_per_ft": 173_000}, "heavier than solid concrete"),
    ({"chamber_invert_elev_ft": 115}, "chamber can't fill"),
    ({"main_size_in": 7}, "force main is 7 in PVC SDR21, which is not a listed pipe and size"),
    ({"station_pipe": "clay"}, "station piping is 4 in clay"),
    ({"fitting": ["elbow 90", "kink", "check valve", "gate valve", "tee run", "exit"]}, "not a known fitting"),
    ({"building_design": [0], "building_initial": [0]}, "No one is served"),
    ({"building_initial": [151]}, "initial population is above the design population"),
    ({"pump_on_elev_ft": 99.5}, "on level must be above the off level"),
    ({"low_point_elev_ft": 131}, "lowest elevation is above"),
    ({"wet_well_floor_elev_ft": 120}, "floor must be below finished grade"),
    ({"wet_well_floor_elev_ft": 110}, "must be above the wet well's floor"),
    ({"grade_elev_ft": 130}, "top of the structure is below finished grade"),
    ({"inlet_elev_ft": 1060}, "must be below the top of the structure"),
    ({"motor_top_elev_ft": 10}, "motor is below the top of the volute"),
    ({"high_point_elev_ft": 192}, "can't lift: the static head of 92 ft is at or above its shutoff head of 92 ft"),
    ({"pump_curve": CURVE[:3]}, "does not reach the system curve"),
    ({"pump_curve": CURVE[2:]}, "With two pumps running the duty is off the pump curve"),
    ({"pump_curve": CURVE[:4]}, "At its highest flow the pump runs off the end"),
    ({"pump_curve": [[105, 77.5], *CURVE[2:]]}, "With two pumps in aged pipe"),
]
MISSING = [
    ({"pump_off_elev_ft": None}, "Pumps off is missing"),
    ({"building_design": [150, 20]}, "Initial number is missing"),
    ({"building_initial": [0]}, "initial number of buildings is missing"),
    ({"pump_curve": [*CURVE, [360, None]]}, "Head is missing"),
    ({"fitting_station_qty": [2, None, None, 1, 1]}, "number of this fitting is missing"),
    ({"fitting_main_qty": [None, 4, None, None, None, 1, 3]}, "Fitting is missing"),
    ({"station_lining_in": None}, "ductile iron needs its thickness"),
    ({"pump_type": "Suction lift"}, "suction pipe's length is missing"),
    ({"pump_type": "Suction lift", "suction_equivalent_ft": 0}, "a suction lift pump needs it"),
    ({"chamber_cover_ft": None}, "Soil over the chamber is missing"),
    ({**GENERATOR_INSTEAD, "generator": "No"}, "Chamber's inside diameter is missing"),
    ({**GENERATOR_INSTEAD, "chamber_diameter_ft": 8}, "Chamber's length is missing"),
]


def errors_in(book):
    return [
        (sheet.name, position)
        for sheet in book.sheets
        for position, cell in sheet.cells.items()
        if isinstance(cell.value, CellError)
    ]


def test_a_blank_report_is_incomplete_with_no_errors_no_results_and_nothing_passed():
    book = calculated("report", example=False)
    found = named_values(book)
    assert found["verdict"] == "INCOMPLETE"
    assert errors_in(book) == []
    assert [found[name] for name in ("gpcd", "c_factor", "storage_hours")] == [100, 120, 8]
    assert [found[name] for name in ("population", "static_head_ft", "duty_gpm", "wet_well_factor")] == [None] * 4
    assert {value for name, value in found.items() if name.startswith("status_")} == {"NOT CHECKED"}


@pytest.mark.parametrize(("inputs", "words"), BAD, ids=[words for _, words in BAD])
def test_a_bad_cell_fails_the_design_in_words(inputs, words):
    found = design("report", **inputs)
    assert found["verdict"] == "FAIL"
    assert words in found["verdict_note"]


@pytest.mark.parametrize(("inputs", "words"), MISSING, ids=[words for _, words in MISSING])
def test_a_missing_input_is_named_and_makes_no_error(inputs, words):
    book = calculated("report", **inputs)
    found = named_values(book)
    assert found["verdict"] == "INCOMPLETE"
    assert words in found["verdict_note"]
    assert errors_in(book) == []


def test_a_pump_that_never_empties_the_well_has_no_cycle_time():
    found = design("report", building_design=[400])
    assert (found["pdf_on_min"], found["pdf_off_min"], found["verdict"]) == (None, None, "FAIL")
    assert "One pump carries the peak flow" in found["verdict_note"]


def test_a_curve_that_starts_above_zero_flow_gives_no_shutoff_pressure():
    found = design("report", pump_curve=CURVE[1:])
    assert (found["shutoff_pressure_psi"], found["verdict"]) == (None, "PASS")
