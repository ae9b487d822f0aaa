import pytest


def test_values_and_arrays_as_json(cli):
    outcome = cli("eval", "--json", "=1+1", '"a"&1', "=2>1", '=""', "={1,2}*{1;10}", "=SIM_OPS({1;3})")
    values = [2, "a1", True, None, [[1, 2], [10, 20]], [[1], [2]]]
    assert (outcome.status, outcome.json) == (0, [{"value": value} for value in values])


def test_an_error_has_its_sentence_and_status_1(cli):
    outcome = cli("eval", "--json", "=VELOCITY(100,-4)*2", "=1")
    assert outcome.status == 1
    assert outcome.json[0]["error"] == "#NUM!"
    assert "diameter_in is -4" in outcome.json[0]["message"]
    assert outcome.json[1] == {"value": 1}


def test_an_error_inside_an_array(cli):
    outcome = cli("eval", "--json", "=1/{1,0}")
    assert (outcome.status, outcome.json) == (1, [{"value": [[1, "#DIV/0!"]]}])
    assert "diameter_in is -4" in cli("eval", "=VELOCITY(100,{4;-4})").out


def test_plain_output(cli):
    assert cli("eval", "=1/4", "={1,20;300,4}").out == "0.25\n  1  20\n300   4\n"


def test_an_unknown_function_is_an_error_even_inside_iferror(cli):
    outcome = cli("eval", "=IFERROR(HAZENLOSS(1,2,3,4),0)")
    assert outcome.status == 1
    assert outcome.out.startswith("#NAME?")
    assert "HAZEN_LOSS" in outcome.out


def test_the_formula_stands_in_no_cell(cli):
    assert cli("eval", "--json", "=A1+1", "=SUM(A:C)").json == [{"value": 1}, {"value": 0}]


@pytest.mark.parametrize("formula", ["=1+", "", "=TDH(1;2)", "=ROUND(1)", '="a', "=" + "ABS(" * 70 + "1" + ")" * 70])
def test_a_formula_that_doesnt_parse_is_status_2(cli, formula):
    outcome = cli("eval", "=1", formula)
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (2, "", 1)
