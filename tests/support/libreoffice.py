"""Real LibreOffice as an independent witness. Tests that use it are marked `libreoffice`."""

import atexit
import functools
import shutil
import subprocess
import tempfile
import zipfile
from pathlib import Path

from lxml import etree
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries

SOFFICE = shutil.which("soffice") or shutil.which("libreoffice")
MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"


@functools.cache
def _profile():
    folder = tempfile.mkdtemp(prefix="xlcalc-libreoffice-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder)


def convert(paths, folder, to="xlsx"):
    """Opens the files in one run, with no extension installed, and saves them in `folder`. Returns the new paths."""
    command = [SOFFICE, f"-env:UserInstallation={_profile().as_uri()}", "--headless", "--convert-to", to]
    subprocess.run([*command, "--outdir", folder, *paths], check=True, capture_output=True, timeout=900)
    saved = [Path(folder) / f"{Path(path).stem}.{to.partition(':')[0]}" for path in paths]
    assert all(path.exists() for path in saved), "LibreOffice could not open a file"
    return saved


def strip_saved_values(source, target):
    """Copies a workbook without its formulas' values, which LibreOffice would otherwise keep."""
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            is_sheet = name.startswith("xl/worksheets/") and name.endswith(".xml")
            new.writestr(name, _stripped(old.read(name)) if is_sheet else old.read(name))
    return Path(target)


def recalculate(paths, folder):
    """The workbooks as LibreOffice calculates them from nothing, saved as .xlsx under `folder`."""
    bare = Path(folder) / "stripped"
    bare.mkdir(parents=True, exist_ok=True)
    return convert([strip_saved_values(path, bare / Path(path).name) for path in paths], Path(folder) / "calculated")


def _stripped(xml):
    sheet = etree.fromstring(xml)
    in_arrays = set()
    for formula in sheet.iterfind(f".//{MAIN}f[@t='array']"):
        left, top, right, bottom = range_boundaries(formula.get("ref"))
        in_arrays.update((row, column) for row in range(top, bottom + 1) for column in range(left, right + 1))
    for cell in sheet.iter(f"{MAIN}c"):
        if cell.find(f"{MAIN}f") is not None or (in_arrays and coordinate_to_tuple(cell.get("r")) in in_arrays):
            cell.attrib.pop("t", None)
            etree.strip_elements(cell, f"{MAIN}v", f"{MAIN}is")
    return etree.tostring(sheet, xml_declaration=True, encoding="UTF-8", standalone=True)
