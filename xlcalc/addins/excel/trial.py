"""The doctor's proof of the whole path: every function's examples, typed into real Excel and compared with Python."""

import contextlib
import io
import os
import signal
import tempfile
import threading
from collections.abc import Iterator
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

from openpyxl import Workbook

from xlcalc.addins import Diagnosis, agrees
from xlcalc.addins.excel.com import from_com
from xlcalc.cells import CellError, Grid, Scalar, Value, as_grid, show
from xlcalc.functions import FUNCTIONS
from xlcalc.vba import with_forwarders
from xlcalc.vba.source import WHY
from xlcalc.workbook.address import a1

# xlwings' DLL waits two minutes for a Python that never answers.
_PATIENCE_S = 300
_FALLBACK = "Please report this with the doctor's output. Meanwhile use the portable edition, or xlwings' own import."


@dataclass(frozen=True)
class _Case:
    name: str
    args: tuple[Value, ...]

    @property
    def expected(self) -> Grid:
        return as_grid(FUNCTIONS[self.name].call(self.args))


def try_in_excel(addin: Path) -> Iterator[Diagnosis]:
    """Starts a hidden Excel of its own, and leaves any that the user has open alone."""
    try:
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, hidden_excel() as excel:
            # Excel passes over its startup folder when a program starts it.
            excel.Workbooks.Open(str(addin))
            typed = _try_book("Functions in Excel", excel.Workbooks.Add())
            yield typed
            if typed.status == "ok":
                yield _try_book("A live workbook in Excel", excel.Workbooks.Open(str(_live_book(Path(folder)))))
    except Exception as error:  # COM's errors have no class that we can import everywhere
        remedy = f"Start Excel once yourself, answer any dialog that it shows, and try again. If not: {_FALLBACK}"
        yield Diagnosis("Trial in Excel", "problem", f"Excel stopped, or did not answer: {error}", remedy)


@contextlib.contextmanager
def hidden_excel() -> Iterator[Any]:
    excel = import_module("win32com.client").DispatchEx("Excel.Application")
    # A dialog in a hidden Excel would wait for ever.
    _, process = import_module("win32process").GetWindowThreadProcessId(excel.Hwnd)
    watchdog = threading.Timer(_PATIENCE_S, os.kill, (process, signal.SIGTERM))
    watchdog.daemon = True
    watchdog.start()
    try:
        excel.DisplayAlerts = False
        yield excel
    finally:
        with contextlib.suppress(Exception):
            excel.Quit()
        watchdog.cancel()


def _live_book(folder: Path) -> Path:
    plain, path = io.BytesIO(), folder / "trial.xlsm"
    Workbook().save(plain)
    path.write_bytes(with_forwarders(plain.getvalue()))
    return path


def _try_book(subject: str, book: Any) -> Diagnosis:
    sheet, cases, top = book.Worksheets(1), list(_cases()), 1
    for case in cases:
        expected = case.expected
        formula, result, bottom = _enter(sheet, top, case, expected)
        found = as_grid(from_com(sheet.Range(result).Value2))
        sheet.Range(f"A{bottom}").Formula = f"={WHY.name}(A{top})"
        sheet.Range(f"A{bottom}").Calculate()
        why = from_com(sheet.Range(f"A{bottom}").Value2)
        for value, wanted in zip(_flat(found), _flat(expected), strict=True):
            if not agrees(value, wanted):
                cause = f" {why}" if isinstance(why, str) and why else ""
                detail = f"{formula} gave {show(value)}, but Python gives {show(wanted)}.{cause}"
                return Diagnosis(subject, "problem", detail, _FALLBACK)
        corner = expected[0][0]
        if (why or "") != (corner.message if isinstance(corner, CellError) else ""):
            return Diagnosis(subject, "warning", f"{WHY.name} gave {show(why)} for {formula}.", _FALLBACK)
        top = bottom + 1
    return Diagnosis(subject, "ok", f"{len(cases)} calls of all {len(FUNCTIONS)} functions agree with Python.")


def _cases() -> Iterator[_Case]:
    for name, function in FUNCTIONS.items():
        yield from (_Case(name, example.args) for example in function.examples)
    yield _Case("VELOCITY", ([[100.0], [-1.0], ["text"], [None]], [[4.0, 6.0]]))
    yield _Case("VELOCITY", (100.0, -4.0))
    yield _Case("VELOCITY", (CellError("#DIV/0!"), 4.0))


def _enter(sheet: Any, top: int, case: _Case, expected: Grid) -> tuple[str, str, int]:
    """Lay out the result, then the arguments, from row `top`. Returns the formula, its cells and the next row."""
    result = _block(top, 1, expected)
    left, height, references = len(expected[0]) + 1, len(expected), []
    for arg in case.args:
        grid = as_grid(arg)
        references.append("" if arg is None else _block(top, left, grid))
        if arg is not None:
            sheet.Range(references[-1]).Value2 = [[_as_typed(value) for value in row] for row in grid]
        left, height = left + len(grid[0]), max(height, len(grid))
    formula = f"={case.name}({','.join(references)})"
    sheet.Range(result).FormulaArray = formula
    sheet.Range(result).Calculate()
    return formula, result, top + height


def _as_typed(value: Scalar) -> object:
    """Excel reads text as if typed: it makes an error of "#N/A", and but for an apostrophe a date of "1-1/2"."""
    return f"'{value}" if isinstance(value, str) else value.code if isinstance(value, CellError) else value


def _block(top: int, left: int, grid: Grid) -> str:
    first, last = a1(top, left), a1(top + len(grid) - 1, left + len(grid[0]) - 1)
    return first if first == last else f"{first}:{last}"


def _flat(grid: Grid) -> list[Scalar]:
    return [value for row in grid for value in row]
