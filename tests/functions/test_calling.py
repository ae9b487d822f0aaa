"""The rules for arrays, blanks, text and errors, which hold for every function."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.published import CURVE, as_printed
from xlcalc.cells import CellError
from xlcalc.functions import FUNCTIONS, Shape

VALUE, NUM, NA = CellError("#VALUE!"), CellError("#NUM!"), CellError("#N/A")
every_function = pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)


def call(name, *args):
    return FUNCTIONS[name].call(args)


def with_argument(function, at, value):
    args = [*function.examples[0].args, *[None] * len(function.params)][: len(function.params)]
    args[at] = value
    return function.call(args)


def cells(result):
    return [cell for row in result for cell in row] if isinstance(result, list) else [result]


@every_function
def test_an_error_in_any_argument_comes_out(function):
    for at in range(len(function.params)):
        assert set(cells(with_argument(function, at, CellError("#REF!")))) == {CellError("#REF!")}


@every_function
def test_a_blank_required_number_is_never_zero(function):
    for at, param in enumerate(function.params):
        if param.required and not param.kind.admits_blank:
            error = with_argument(function, at, " ")
            assert error == VALUE
            assert f"{param.name} is blank" in error.message
    assert function.call([None] * (len(function.params) + 1)) == VALUE


def test_an_error_that_came_in_outranks_other_faults_and_keeps_its_sentence():
    error = call("TDH", "text", 10, 4, call("PIPE_ID", "DI CL52", 2), 120)
    assert (error.code, error.message.partition(":")[0]) == ("#N/A", "PIPE_ID")


def test_a_row_and_a_column_broadcast_to_a_grid():
    assert call("MIN_VOLUME", [[100], [200]], [[4, 6, 8]]) == [[100, 150, 200], [200, 300, 400]]


def test_the_cells_that_a_shorter_range_lacks_are_not_available():
    assert call("MIN_VOLUME", [[100], [200], [300]], [[4], [8]]) == [[100], [400], [NA]]


def test_a_bad_element_spoils_only_its_own_result():
    inflows = [[50], ["x"], [None], [-1], [100], [CellError("#DIV/0!")], [0], ["20"]]
    results = cells(call("CYCLE_TIME", 100, inflows, 100))
    assert results == [4, VALUE, VALUE, NUM, NUM, CellError("#DIV/0!"), NUM, 6.25]
    assert "never empties" in results[4].message
    assert "never fills" in results[6].message


def test_names_and_optional_blanks_broadcast_too():
    assert call("CYCLE_TIME", 300, 25, 100, [["on", None, "nope", "FILL"]]) == [[4, 16, VALUE, 12]]
    assert call("GRINDER_MODEL", [[600, 9000, 1000]]) == [["DH071", NA, "DH151"]]


def test_pump_match_gives_a_row_for_each_case():
    result = call("PUMP_MATCH", CURVE, [[32], [95], [32]], 4.072, 1200, 120, 6.5, [[1], [1], [2]])
    assert result == [as_printed([178.34, 62.36]), [NA, NA], as_printed([219.54, 76.71])]
    assert call("PUMP_MATCH", CURVE, [[32], [40]], 4.072, [[1200, 900]], 120) == VALUE


def test_a_function_that_returns_a_table_takes_single_numbers():
    assert call("PUMP_MODIFIED", CURVE, [[4], [6]], 100, 120) == VALUE


@pytest.mark.parametrize("text", ["1200", " 1,200 ", "1.2e3", "+1200.0"])
def test_text_that_is_plainly_a_number(text):
    assert call("MIN_VOLUME", text, 4) == 1200


@pytest.mark.parametrize("value", ["1,20", "0,200", "1200 gpm", "1_200", "nan", "inf", "1e999", "1-1/2", True])
def test_what_is_not_plainly_a_number(value):
    assert call("MIN_VOLUME", value, 4) == VALUE


@pytest.mark.parametrize("size", ["1-1/2", '1 1/2"', "1½", "1 ½ in", "1.5”", "1.5"])
@pytest.mark.parametrize("pipe", ["pvc sdr-21", " PVCSDR 21", "PVC DR21"])
def test_sizes_and_names_as_people_type_them(pipe, size):
    assert call("PIPE_ID", pipe, size) == 1.72


def test_a_size_that_lost_its_space_is_not_guessed():
    assert call("PIPE_ID", "PVC SDR21", "11/2") == VALUE


any_cell = st.one_of(
    st.floats(),
    st.floats(0, 200),
    st.sampled_from([0.0, 1.0, 5e-324, 1e-200, 1e12, None, "", "on", "1-1/2", "PVC SDR21", True, NA]),
    st.text(max_size=4),
)
any_grid = st.integers(1, 7).flatmap(lambda n: st.lists(st.lists(any_cell, min_size=n, max_size=n), max_size=4))


def nudged(draw, sound):
    """A sound argument, another value altogether, or a sound table with one cell changed."""
    choice = draw(st.integers(0, 5))
    if choice > 2:
        return sound
    if choice == 2 and isinstance(sound, list):
        changed = [list(row) for row in sound]
        row = draw(st.sampled_from(changed))
        row[draw(st.integers(0, len(row) - 1))] = draw(any_cell)
        return changed
    return draw(any_cell if choice else any_grid)


@every_function
@given(data=st.data())
def test_any_cells_give_values_or_explained_errors(function, data):
    sound = [*function.examples[0].args, *[None] * len(function.params)][: len(function.params)]
    for cell in cells(function.call([nudged(data.draw, arg) for arg in sound])):
        if isinstance(cell, CellError):
            assert cell in (VALUE, NUM, NA)
            assert cell.message.endswith(".")
        elif isinstance(cell, str):
            assert function.shape is Shape.TABLE or function.name == "GRINDER_MODEL"
        else:
            assert math.isfinite(cell)
