"""The shim's link to workers that misbehave."""

import ast
import sys
from pathlib import Path

import pytest

from xlcalc.addins.libreoffice import oxt, shim
from xlcalc.addins.libreoffice.shim.link import Link, WorkerDown

GREETS = "import sys, time; input(); print('{\"result\": 0}', flush=True); "


def link(script, **limits):
    return Link([sys.executable, "-c", script], **limits)


def test_the_real_worker_ignores_libreoffices_python_settings(monkeypatch):
    monkeypatch.setenv("PYTHONHOME", "/nowhere")
    real = Link(oxt.settings()["command"])
    assert real.ask("call", "MIN_VOLUME", [[[100.0], [{"error": "#REF!"}]], 8.0, None]) == {
        "result": [[200], [{"error": "#REF!"}]]
    }
    real.stop()


def test_a_worker_that_cannot_start_is_not_tried_for_every_cell(tmp_path):
    broken = link(f"open({str(tmp_path / 'starts')!r}, 'a').write('x'); import no_such_numpy")
    for _ in range(3):
        with pytest.raises(WorkerDown, match="no_such_numpy"):
            broken.ask("greet")
    assert (tmp_path / "starts").read_text() == "x"


def test_a_worker_that_never_greets():
    with pytest.raises(WorkerDown, match="did not start"):
        link("import time; time.sleep(600)", start_s=0.2).ask("greet")


def test_a_worker_that_stops_reading_a_long_request():
    with pytest.raises(WorkerDown, match="no answer"):
        link(GREETS + "time.sleep(600)", answer_s=0.2).ask("call", "x" * 1_000_000)


def test_a_call_that_kills_every_worker():
    with pytest.raises(WorkerDown, match=r"stopped twice.*fatal"):
        link(GREETS + "input(); sys.exit('fatal')").ask("call")


def test_the_shim_needs_only_an_old_python_and_uno():
    for module in Path(shim.__file__).parent.glob("*.py"):
        for node in ast.walk(ast.parse(module.read_text(encoding="utf-8"), feature_version=(3, 8))):
            if isinstance(node, ast.Import) or (isinstance(node, ast.ImportFrom) and not node.level):
                top = (getattr(node, "module", None) or node.names[0].name).partition(".")[0]
                assert top in {*sys.stdlib_module_names, "uno", "unohelper", "com", "org"}
