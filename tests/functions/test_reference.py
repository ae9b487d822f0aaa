from pathlib import Path

from xlcalc.functions import FUNCTIONS


def test_the_manuals_reference_is_up_to_date(cli):
    page = Path(__file__).parents[2] / "docs" / "functions.md"
    assert page.read_text(encoding="utf-8") == cli("functions", "--markdown").out


def test_the_list_has_every_function(cli):
    assert set(FUNCTIONS) <= set(cli("functions").out.split())


def test_one_function_explained(cli):
    assert cli("functions", "tdh").out.startswith("TDH(flow_gpm, static_ft, diameter_in, length_ft, c, [k], [form])")


def test_a_mistyped_name_gets_the_nearest(cli):
    outcome = cli("functions", "hazen_los")
    assert (outcome.status, "HAZEN_LOSS" in outcome.err) == (2, True)
