"""The manual's links lead somewhere, and its examples give what it says."""

import doctest
import re
from pathlib import Path

import pytest

from tests.support.published import as_printed

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def anchors(page):
    headings = re.findall(r"^#+ (.+)$", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)(?:#([^)]+))?\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), anchor


def test_the_readme_leads_to_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []


def test_the_engineers_python():
    outcome = doctest.testfile(str(ROOT / "docs" / "engineer.md"), module_relative=False, encoding="utf-8")
    assert outcome.attempted
    assert not outcome.failed


def test_the_engineers_formulas(cli):
    rows = re.findall(r"^\| `(=.+)` \| (.+) \|$", (ROOT / "docs" / "engineer.md").read_text(encoding="utf-8"), re.M)
    assert rows
    for formula, gives in rows:
        [result] = cli("eval", formula, "--json").json
        found = result["value"][0] if isinstance(result["value"], list) else [result["value"]]
        assert found == as_printed([float(figure) for figure in re.findall(r"\d+\.\d+", gives)])
