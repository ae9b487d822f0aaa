"""The ribbon's buttons, clicked in the model of Excel, down to the real commands."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

import openpyxl
import pytest
from pyopenvba.apps.excel import Workbook
from pyopenvba.interpreter import EMPTY, VBAObject, member
from pyopenvba.interpreter._objects import MemberSpec

from xlcalc.addins.excel import ribbon
from xlcalc.addins.excel.python import run_module
from xlcalc.functions import FUNCTIONS

YES, NO, CANCEL = 6, 7, 2
# All that a shell, a URL or a code page would trip on, and that Windows allows in a name
AWKWARD = "-a & b %PATH% $(x) ^!#;'é 泵"


class Button(VBAObject):
    vba_type_name = "IRibbonControl"

    def __init__(self, name, tag):
        self._name, self._tag = name, tag

    @member
    def ID(self):
        return self._name

    @member
    def Tag(self):
        return self._tag


@pytest.fixture
def click(excel, monkeypatch):
    """Clicks a button, answers its questions, and returns the messages that it showed."""

    def save_copy(book, path):
        Path(path).write_bytes((Path(book.path) / book.name).read_bytes())
        return EMPTY

    spec = MemberSpec("SaveCopyAs", "method", save_copy, parameters=("Filename",))
    monkeypatch.setitem(Workbook._vba_members, "savecopyas", spec)

    def click(name, tag="", answers=()):
        project = excel.projects["xlcalc.xlam"]
        project.dialogs.clear()
        project.answers[:] = answers
        project.run("XlcalcButton", [Button(name, tag)])
        return [prompt for _, prompt, _, _ in project.dialogs]

    return click


@pytest.fixture
def commands(monkeypatch):
    """Records the commands, and runs none."""
    run = []
    monkeypatch.setattr(ribbon, "run_module", lambda module, *args: run.append(args) or (2, "Refused."))
    return run


@pytest.fixture
def design(excel, tmp_path):
    workbook, path = openpyxl.Workbook(), tmp_path / f"{AWKWARD}.xlsx"
    workbook.active["A1"] = "=VELOCITY(100,4)"
    workbook.save(path)
    return excel.open(path)


def test_new_writes_a_workbook_and_opens_it(excel, click, tmp_path):
    excel.chosen_file = str(tmp_path / f"{AWKWARD}.xlsm")
    assert click("xlcalcNewSspma", "sspma") == []
    assert "fixture_qty" in openpyxl.load_workbook(excel.chosen_file).defined_names
    assert excel.application.active_book.name == f"{AWKWARD}.xlsm"


def test_new_asks_before_it_replaces_a_file(excel, click, commands, tmp_path):
    assert click("xlcalcNewLps", "lps") == []  # The dialog was cancelled.
    excel.chosen_file = str(tmp_path / "old.xlsm")
    Path(excel.chosen_file).write_text("old")
    assert click("xlcalcNewLps", "lps", [NO]) == [f"{excel.chosen_file} already exists. Replace it?"]
    assert commands == []
    assert click("xlcalcNewLps", "lps", [YES])[1] == "Refused."
    assert commands == [("new", "lps", excel.chosen_file, "--force")]


def test_a_web_address_is_refused_in_words(excel, click, commands):
    excel.chosen_file = "https://example.invalid/Documents/new.xlsx"
    assert "Choose a folder on this computer" in click("xlcalcNewReport", "report")[0]
    assert commands == []


def test_check_shows_the_report(excel, click, design):
    assert click("xlcalcCheck") == []
    (page,) = excel.shown_pages
    assert "泵.xlsx" in page.read_text(encoding="utf-8")


@pytest.mark.parametrize(("answer", "checked"), [(YES, ["saved"]), (NO, ["copy"]), (CANCEL, [])])
def test_check_asks_which_to_check_when_there_are_changes(excel, click, commands, design, answer, checked):
    design.sheets_[0].vba_get("Range", ["B1"]).vba_set("Value2", 1.0)
    assert "since it was saved" in click("xlcalcCheck", answers=[answer])[0]
    assert ["saved" if Path(args[1]).parent == Path(design.path) else "copy" for args in commands] == checked
    assert all(Path(args[1]).is_file() for args in commands)
    assert excel.shown_pages == []


def test_portable_saves_a_copy_in_plain_formulas(excel, click, design, tmp_path):
    excel.chosen_file = str(tmp_path / f"{AWKWARD} portable.xlsx")
    assert len(click("xlcalcPortable")) == 1
    copy = openpyxl.load_workbook(excel.chosen_file)
    assert copy.active["A1"].value.startswith("=") and "VELOCITY" not in copy.active["A1"].value


def test_help_lists_every_function(excel, click):
    assert click("xlcalcHelp") == []
    page = excel.shown_pages[0].read_text(encoding="utf-8")
    assert all(f'<h2 id="{name}">' in page for name in FUNCTIONS)


def test_a_button_says_when_there_is_no_workbook_or_no_python(excel, click):
    excel.refusal = "Access is denied."
    assert "xlcalc doctor" in click("xlcalcHelp")[0]
    excel.application.active_book = None
    assert "Open a workbook first" in click("xlcalcCheck")[0]


def test_old_scratch_folders_are_cleared(excel):
    old, recent = (Path(ribbon.scratch_file(name)[1]) for name in ("Book1", "b.xlsm"))
    assert (old.name, recent.name) == ("Book1.xlsx", "b.xlsm")
    os.utime(old.parent, (0, time.time() - 2 * 24 * 3600))
    ribbon.scratch_file("c.xlsx")
    assert (old.parent.exists(), recent.parent.exists()) == (False, True)


def test_no_module_comes_from_the_current_folder_or_pythonpath(tmp_path, monkeypatch):
    (tmp_path / "colorsys.py").write_text("raise SystemExit('shadowed')")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert subprocess.run([sys.executable, "-m", "colorsys"], capture_output=True).returncode == 1
    assert run_module("colorsys") == (0, "")


def test_the_server_starts_with_the_class_id_that_it_is_given(tmp_path):
    code = (
        "import json, os, runpy, sys; from tests.support.pywin32 import windows_xlwings\n"
        "windows_xlwings().serve = lambda clsid: print(json.dumps([clsid, os.getcwd()]))\n"
        "runpy.run_module('xlcalc.addins.excel', run_name='__main__')"
    )
    root = Path(__file__).parents[3]
    served = subprocess.run([sys.executable, "-c", code, "{1234}"], cwd=root, capture_output=True, check=True)
    assert json.loads(served.stdout) == ["{1234}", os.path.realpath(sys.prefix)]
