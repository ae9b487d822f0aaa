import json
import sys
import zipfile

import openpyxl
import pytest

from tests.support.libreoffice import SOFFICE
from xlcalc.addins.libreoffice import programs


def test_the_extension_builds_without_libreoffice(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(programs, "find", lambda program: None)
    assert cli("install", "libreoffice", "--to", tmp_path).status == 0
    assert "any hazenLoss(" in zipfile.ZipFile(tmp_path / "xlcalc.oxt").read("XFunctions.idl").decode()
    refused = cli("install", "libreoffice")
    assert (refused.status, "LibreOffice was not found" in refused.err) == (2, True)
    assert cli("doctor", "libreoffice").status == 1


def doctor(user):
    checks = json.loads(user.xlcalc("doctor", "libreoffice", "--json").stdout)["checks"]
    return {check["subject"]: check["status"] for check in checks}


@pytest.mark.libreoffice
def test_install_repeat_doctor_and_uninstall(newcomer):
    assert doctor(newcomer)["Extension"] == "problem"
    assert [newcomer.xlcalc("install", "libreoffice").returncode for _ in range(2)] == [0, 0]
    assert doctor(newcomer) == dict.fromkeys(["LibreOffice", "Extension", "Worker", "Trial in Calc"], "ok")
    assert "Removed" in newcomer.xlcalc("uninstall").stdout
    assert "not installed" in newcomer.xlcalc("uninstall", "libreoffice").stdout
    assert doctor(newcomer)["Extension"] == "problem"


@pytest.mark.libreoffice
def test_a_python_that_has_moved_gives_an_error_and_a_reason(newcomer, tmp_path):
    newcomer.xlcalc("install", "libreoffice")
    for path in newcomer.home.rglob("xlcalc_shim/settings.json"):
        path.write_text(json.dumps(json.loads(path.read_text()) | {"command": [str(newcomer.home / "moved")]}))
    assert doctor(newcomer)["Worker"] == "problem"

    book = openpyxl.Workbook()
    book.active.append(["=VELOCITY(100,4)", "=XLCALC_WHY(A1)"])
    book.save(tmp_path / "typed.xlsx")
    with newcomer.calc() as calc:
        calc("open", newcomer.own(tmp_path / "typed.xlsx"))
        [[value, reason]] = calc("read", "A1:B1")
        assert (value, calc("state")["warned"]) == ("#VALUE!", True)
        assert "moved, can't be run" in reason


@pytest.mark.libreoffice
def test_from_a_terminal_with_an_active_virtual_environment(newcomer):
    own, other = newcomer.home / "own", newcomer.home / "other"
    for venv in (own, other):
        newcomer.run(sys.executable, "-m", "venv", "--without-pip", venv)
    installed = newcomer.run(sys.executable, "-c", "import site; print(*site.getsitepackages(), sep=chr(10))").stdout
    adding = "".join(f"import site; site.addsitedir({folder!r})\n" for folder in installed.splitlines())
    (next(own.glob("lib/*/site-packages")) / "borrowed.pth").write_text(adding)

    def in_terminal(venv, *command):
        return newcomer.run("env", f"PATH={venv / 'bin'}:/usr/bin:/bin", *command)

    assert "deactivate" in in_terminal(other, own / "bin/python", "-m", "xlcalc", "install").stdout
    (newcomer.home / "typed.csv").write_text("=MIN_CYCLE(50)\n")
    in_terminal(own, SOFFICE, "--headless", "--convert-to", "csv", "--outdir", "out", "typed.csv")
    assert (newcomer.home / "out/typed.csv").read_text() == "6\n"
