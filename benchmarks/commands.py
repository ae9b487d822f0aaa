"""The commands, each as a whole process."""

import csv
import random
import sys
from collections.abc import Iterator
from pathlib import Path

import openpyxl

from benchmarks.measure import XLCALC, Figure, Process, faster, median_seconds, multiple
from tests.support.libreoffice import convert, strip_saved_values
from xlcalc.engine import recalculated

EDITIONS = {"portable": ".xlsx", "live": ".xlsm"}


def check_one(folder: Path) -> Iterator[Figure]:
    """LibreOffice gets the portable edition with no saved values, since it keeps any that it finds."""
    for extension in EDITIONS.values():
        Process(*XLCALC, "new", "report", folder / f"report{extension}", "--example")()
    bare = strip_saved_values(folder / "report.xlsx", folder / "bare.xlsx")
    checks = [Process(*XLCALC, "check", folder / f"report{extension}") for extension in EDITIONS.values()]
    *ours, theirs = median_seconds(*checks, lambda: convert([bare], folder / "out"))
    for edition, seconds in zip(EDITIONS, ours, strict=True):
        yield faster(f"`check` of the {edition} example report, against LibreOffice recalculating", seconds, theirs, 2)


def check_folder(folder: Path) -> Iterator[Figure]:
    """A hundred portable reports, no two with the same main."""
    from xlcalc.workbook.edit import Editor
    from xlcalc.workbook.inputs import assign
    from xlcalc.workbook.read import read_book

    Process(*XLCALC, "new", "report", folder / "report.xlsx", "--example")()
    example = (folder / "report.xlsx").read_bytes()
    book, bare = read_book(example), []
    for name in ("in", "bare"):
        (folder / name).mkdir()
    for number in range(100):
        editor, path = Editor(example), folder / "in" / f"{number}.xlsx"
        assign(book, "main_length_ft", 1150.0 + number).write(editor)
        path.write_bytes(recalculated(editor.save()))
        bare.append(strip_saved_values(path, folder / "bare" / path.name))
    convert(bare[:1], folder / "out")
    rivals = Process(*XLCALC, "check", folder / "in"), lambda: convert(bare, folder / "out")
    ours, theirs = median_seconds(*rivals, rounds=1, warm_up=False)
    yield faster("`check` of 100 reports, against LibreOffice converting them in one call", ours, theirs, 1)


def evaluate(folder: Path) -> Iterator[Figure]:
    rivals = Process(*XLCALC, "eval", "=TDH(100,14,3,110,135,5.1)"), Process(sys.executable, "-c", "import numpy")
    yield multiple(
        '`eval` of one formula, against `python -c "import numpy"`', *median_seconds(*rivals, rounds=15), 2.5
    )


def many_formulas(folder: Path) -> Iterator[Figure]:
    def check(formulas: int) -> Process:
        book, rng, path = openpyxl.Workbook(), random.Random(0), folder / f"{formulas}.xlsx"
        for row in range(1, formulas // 5 + 1):
            book.worksheets[0].append(
                [
                    rng.uniform(10, 300),
                    f"=TDH(A{row},30,4.072,1200,120)",
                    f"=B{row}/2.31",
                    f'=IF(C{row}>20,"high","low")',
                    f"=ROUND(SUM(A{row}:C{row}),{row % 4})",
                    f"=E{row}+F{row - 1}" if row > 1 else "=E1",
                ]
            )
        book.save(path)
        path.write_bytes(recalculated(path.read_bytes()))
        return Process(*XLCALC, "check", path)

    yield from _scaling("`check` of 50,000 formulas, against 5,000", check(50_000), check(5_000))


def many_zones(folder: Path) -> Iterator[Figure]:
    def new(count: int, extension: str) -> Process:
        rng, zones = random.Random(0), folder / f"{count}.csv"
        with zones.open("w", newline="") as stream:
            rows = ((zone, rng.randint(zone // 2, zone - 1), 1, "", 100, 40, 20) for zone in range(1, count + 1))
            csv.writer(stream).writerows(rows)
        return Process(*XLCALC, "new", "lps", folder / f"{count}{extension}", "--zones", zones, "--force")

    for edition, extension in EDITIONS.items():
        yield from _scaling(
            f"`new` with 1,000 zones, {edition}, against 100", new(1000, extension), new(100, extension)
        )


def _scaling(work: str, large: Process, small: Process) -> Iterator[Figure]:
    yield multiple(f"{work}: time", *median_seconds(large, small, rounds=3, warm_up=False), 15)
    peak_mb = large.peak_mb()
    memory = multiple(f"{work}: memory", peak_mb, small.peak_mb(), 15, "MB")
    yield memory._replace(target=f"{memory.target}; under 1 GB", met=memory.met and peak_mb < 1024)
