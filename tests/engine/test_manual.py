import re
from pathlib import Path

from xlcalc.engine.builtins import BUILTINS
from xlcalc.engine.calls import REFERENCE_FUNCTIONS


def test_the_manual_lists_exactly_the_supported_functions():
    page = (Path(__file__).parents[2] / "docs" / "recalculation.md").read_text(encoding="utf-8")
    section = page.partition("### Excel's functions")[2].partition("\n## ")[0]
    lists = re.findall(r"\| ([A-Z0-9., ]+) \|$", section, re.MULTILINE)
    assert sorted(", ".join(lists).split(", ")) == sorted([*BUILTINS, *REFERENCE_FUNCTIONS])
