import pytest

import xlcalc
from tests.support.published import as_printed, table
from xlcalc.cells import CellError
from xlcalc.functions import FUNCTIONS

EXAMPLE = [list(row.values()) for row in table("eone_zone_inputs")]


def call(name, *columns):
    result = FUNCTIONS[name].call([[[cell] for cell in column] for column in columns])
    return result if isinstance(result, CellError) else [cell for [cell] in result]


def test_names_match_as_trimmed_text_with_no_wildcards():
    zones = [1, "1.10", "1.1", " North  End", "*"]
    assert call("ZONE_UPSTREAM", zones, [None, "1", "north end ", 1.0, 1.1], [1, 2, 4, 8, 16]) == [31, 2, 20, 28, 16]


def test_every_kind_of_outfall_and_blank_rows():
    zones, connects_to = ["a", "b", None, "c", "d", "e"], ["A", None, "", 0, "Outfall", "d"]
    assert call("ZONE_DOWNSTREAM", zones, connects_to, [1, 2, 0, 4, 8, 16]) == [1, 2, "", 4, 8, 24]
    assert call("ZONE_UPSTREAM", zones, connects_to, [1]) == [1, 1, "", 1, 2, 1]
    assert call("ZONE_INLETS", zones, connects_to) == [0, 0, "", 0, 1, 0]


@pytest.mark.parametrize(
    ("zones", "connects_to", "faults", "words"),
    [
        ([1, 2, 3, 4], [2, 3, 4, 2], ["", "loop", "loop", "loop"], "loop of zones 2, 3, 4"),
        (["a", "A "], [0, 0], ["", "twin"], "listed twice"),
        ([1, 2], [2, 7], ["", "missing"], 'connects_to is "7" for zone "2"'),
        ([1, None], [1, 1], ["", "unnamed"], "row 2"),
        ([0, 1], [None, 0], ["", "ambiguous"], 'rename zone "0"'),
    ],
)
def test_a_malformed_network(zones, connects_to, faults, words):
    error = call("ZONE_UPSTREAM", zones, connects_to, [1])
    assert (error.code, words in error.message) == ("#VALUE!", True)
    assert call("ZONE_FAULT", zones, connects_to) == faults


def test_a_value_with_no_zone_is_not_lost_in_silence():
    assert call("ZONE_UPSTREAM", [1, None], [1, None], [3, 4]) == CellError("#VALUE!")


def test_ranges_of_unequal_length():
    assert call("ZONE_UPSTREAM", [1, 2, 3], [2, 3, 3], [1, 1]) == CellError("#VALUE!")


def test_a_bad_value_spoils_only_the_results_that_include_it():
    network, spoiled = ([1, 2, 3, 4], [2, 4, 4, 4]), CellError("#DIV/0!")
    assert call("ZONE_UPSTREAM", *network, [1, spoiled, 4, 8]) == [1, spoiled, 4, spoiled]
    assert call("ZONE_DOWNSTREAM", *network, [1, None, 4, 8]) == [CellError("#VALUE!")] * 2 + [12, 8]


def test_a_chain_far_deeper_than_pythons_stack():
    zones = list(range(1, 5001))
    assert list(xlcalc.zone_upstream(zones, [zone - 1 for zone in zones], 1)) == zones[::-1]


def test_the_analysis_in_any_order_with_a_header_blank_rows_and_no_sizes():
    rows = [[*row[:3], None, *row[4:]] for row in reversed(EXAMPLE)]
    header = ["Zone", "To", "Pumps", "Size", "Length", "High", "Low"]
    result = FUNCTIONS["ZONE_ANALYSIS"].call([[header, [None] * 7, *rows]])
    assert result[0] == [""] * 18
    printed = [row["tdh_ft"] for row in table("eone_zone_analysis")]
    assert [row[17] for row in result[:0:-1]] == pytest.approx(printed, abs=0.01)


def test_the_analysis_takes_c_from_the_pipe_and_never_a_negative_static_head():
    [row] = xlcalc.zone_analysis([[1, 1, 1, 1.5, 100, 10, 40]], "HDPE DR11")
    assert row[15:] == as_printed([40, 0.0, 0.92])  # Table 7, 11 gpm
    with pytest.raises(xlcalc.BadValue, match="c is blank"):
        xlcalc.zone_analysis([[1, 1, 1, 4, 100, 10, 40]], "DI CL52")


def test_the_analysis_names_the_zone_at_fault():
    with pytest.raises(xlcalc.NoAnswer, match='zone "B"'):
        xlcalc.zone_analysis([["A", "B", 1, 2, 100, 0, 0], ["B", "B", 1, 7, 100, 0, 0]])
