import pytest

from tests.support.published import CURVE
from tests.support.templates import design, differences, in_ironcalc, in_libreoffice, saved
from tests.templates.report.stations import BUSY, DROOPING_CURVE, GENERATOR_INSTEAD, SUCTION_LIFT
from xlcalc.workbook.edit import Editor
from xlcalc.workbook.inputs import assign
from xlcalc.workbook.read import read_book

CHANGES = {
    "example": {},
    "busy": BUSY,
    "drooping": {"pump_curve": [DROOPING_CURVE[3], [None, None], *DROOPING_CURVE[4:], *DROOPING_CURVE[:3]]},
    "cannot-lift": {"high_point_elev_ft": 200},
    "no-crossing": {"pump_curve": CURVE[:3]},
    "two-off-the-curve": {"pump_curve": CURVE[2:]},
    "small": {
        **SUCTION_LIFT,
        **GENERATOR_INSTEAD,
        "station_pipe": "STEEL SCH40",
        "station_size_in": "2-1/2",
        "main_pipe": "PVC SCH80",
        "main_size_in": 3,
        "hazen_form": 4.727,
        "fluid_pcf": 100,
        "pump_hp": 250,
    },
    "bad-cells": {"main_size_in": 7, "wet_well_diameter_ft": -6, "pump_on_elev_ft": "high", "gpcd": None},
}


def typed_into_copies(path, changes):
    """For each case, a copy of the saved workbook with that case's inputs typed in."""
    data = path.read_bytes()
    book = read_book(data)
    for case, inputs in changes.items():
        editor = Editor(data)
        for name, value in inputs.items():
            assign(book, name, value).write(editor)
        path.with_stem(case).write_bytes(editor.save())
    return {case: path.with_stem(case) for case in changes}


@pytest.fixture(scope="module")
def changed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("portable")
    return typed_into_copies(saved("report", folder / "made.xlsx"), CHANGES)


@pytest.fixture(scope="module")
def by_libreoffice(changed, tmp_path_factory):
    return dict(zip(changed, in_libreoffice(changed.values(), tmp_path_factory.mktemp("calc")), strict=True))


@pytest.mark.libreoffice
@pytest.mark.parametrize("case", CHANGES)
def test_libreoffice_gives_the_live_editions_results(case, by_libreoffice):
    assert differences(by_libreoffice[case], design("report", **CHANGES[case])) == {}


@pytest.mark.parametrize("case", ["example", "busy", "drooping", "no-crossing"])
def test_ironcalc_gives_the_live_editions_results(case, changed, tmp_path):
    assert differences(in_ironcalc(changed[case], tmp_path), design("report", **CHANGES[case])) == {}
