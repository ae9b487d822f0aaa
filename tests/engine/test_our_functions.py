"""xlcalc's functions, as a workbook's cells call them."""

import io
import math

import openpyxl
import pytest

from tests.engine.books import at, column, make_book, value_of
from xlcalc.cells import CellError
from xlcalc.engine import calculate, recalculated

# Hazen-Williams by hand, for 100 gpm in 1,000 ft of 4 in pipe with C = 100
LOSS = 0.2083 * 100**1.85 / 4**4.8655 * 10
FEET_A_SECOND = 100 * 231 / 60 / (math.pi * 4) / 12


@pytest.mark.parametrize(
    "name", ["VELOCITY", "[1]!velocity", "_xll.VELOCITY", "_xludf.VELOCITY", "'C:\\a b\\xlcalc.xlam'!VELOCITY"]
)
def test_every_prefix(name):
    assert value_of(f"={name}(100,4)") == pytest.approx(FEET_A_SECOND, rel=1e-3)


@pytest.mark.parametrize("form", ["", ",", ",A1"])
def test_an_omitted_or_blank_optional_argument_takes_its_default(form):
    assert value_of(f"=HAZEN_LOSS(100,4,1000,100{form})") == pytest.approx(LOSS, rel=0.01)


@pytest.mark.parametrize("flow", ["", "A1", "INDEX(A1:A2,1)", "IF(TRUE,A1)"])
def test_a_blank_required_argument_is_not_zero(flow):
    error = value_of(f"=VELOCITY({flow},4)")
    assert error == CellError("#VALUE!")
    assert "flow_gpm" in error.message


def test_the_sentence_follows_the_error_through_other_cells():
    formulas = ["=VELOCITY(100,-4)", "=A1*2", "=SUM(A1:A2)", "=VELOCITY(A3,4)", "=INDEX(VELOCITY(100,-4),1,2)"]
    calculation = calculate(make_book(S=column("A", formulas)))
    for row in range(1, 6):
        assert calculation.value(at(f"A{row}")) == CellError("#NUM!")
        assert "diameter_in is -4" in calculation.why(at(f"A{row}"))


def test_each_bad_element_of_an_array_has_its_own_sentence():
    calculation = calculate(make_book(S=column("A", [-1, 4, -3]) | {"B1:B3": "=VELOCITY(100,A1:A3)"}))
    assert "is -1" in calculation.why(at("B1"))
    assert calculation.value(at("B2")) == pytest.approx(FEET_A_SECOND, rel=1e-3)
    assert "is -3" in calculation.why(at("B3"))


def test_xlcalc_why():
    cells = column("A", ["=VELOCITY(100,-4)", "=A1+1", 5, "=1/0"])
    calculation = calculate(make_book(S=cells | column("B", [f"=XLCALC_WHY(A{row})" for row in (1, 2, 3, 4)])))
    direct, passed_on, sound, excels = (calculation.value(at(f"B{row}")) for row in (1, 2, 3, 4))
    assert "diameter_in is -4" in direct
    assert (passed_on, sound) == (direct, "")
    assert "divided by zero" in excels


def test_a_whole_column_as_an_argument():
    cells = column("A", ["Flow", 0, 50, 100]) | column("B", ["Head", 90, 70, 30])
    assert value_of("=PUMP_HEAD(A:B,50)", cells) == 70


def test_recalculated_saves_the_values_in_the_file():
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append([100, "=VELOCITY(A1,4)", '=A1&" gpm"', "=A1>1", "=1/0"])
    book.save(file)
    saved = openpyxl.load_workbook(io.BytesIO(recalculated(file.getvalue())), data_only=True)
    assert next(saved.active.values) == (100, pytest.approx(FEET_A_SECOND, rel=1e-3), "100 gpm", True, "#DIV/0!")
