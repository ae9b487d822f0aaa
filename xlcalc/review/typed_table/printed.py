"""Finding the typed tables in a workbook, and reading their figures as they are printed."""

import bisect
import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from xlcalc.cells import Scalar
from xlcalc.review.findings import Finding
from xlcalc.tables.columns import means_nothing, name_in, name_text
from xlcalc.tables.headings import ZONE_WORDINGS, Heading, HeadingRow, Rows, find_headings, is_column_numbers, rows_of
from xlcalc.tables.numerals import decimal_marks, read_numeral
from xlcalc.tables.reader import connected_to, is_total
from xlcalc.workbook.address import Area, Position, a1
from xlcalc.workbook.model import Book, Cell, Sheet

# The result columns, in the order that they are worked.
RESULTS = {
    "accum_pumps": "accumulated pumps",
    "sim_ops": "simultaneous operations",
    "max_flow_gpm": "maximum flow",
    "velocity_fps": "velocity",
    "loss_per_100ft": "friction loss factor",
    "friction_ft": "friction loss this zone",
    "accum_friction_ft": "accumulated friction loss",
    "static_head_ft": "static head",
    "tdh_ft": "total dynamic head",
}
NEED_NO_PIPE = ("accum_pumps", "sim_ops", "max_flow_gpm", "static_head_ft")
_NAMES = ("zone", "connects_to")
_LEAST_HEADINGS = 7
_LEAST_OTHER_HEADINGS = 3
_ZONE_WORD = re.compile("zone|branch|segment|reach|section", re.IGNORECASE)
_PUMP_WORD = re.compile("pump|core|grinder", re.IGNORECASE)


@dataclass
class TypedTable:
    """What the check of one table gave."""

    sheet: str
    area: Area
    findings: list[Finding] = field(default_factory=list)
    checked: int = 0  # How many typed results were compared.
    zones: list[tuple[str, float]] = field(default_factory=list)  # Each one's name and recomputed TDH, ft.
    facts: list[tuple[str, Scalar, str]] = field(default_factory=list)  # Label, value and unit.


class Zone(NamedTuple):
    """One row of a table."""

    sheet: Sheet
    row: int
    headings: dict[str, Heading]
    in_arrays: frozenset[Position]  # The sheet's cells that array formulas fill.
    decimal_comma: bool  # Of the sheet's numbers that are stored as text.

    @property
    def name(self) -> str:
        return self.text("zone")

    def cell(self, column: str) -> Cell | None:
        return self.sheet.cells.get((self.row, self.headings[column].column)) if column in self.headings else None

    def address(self, column: str) -> str:
        return a1(self.row, self.headings.get(column, self.headings["zone"]).column)

    def text(self, column: str) -> str:
        cell = self.cell(column)
        return "" if cell is None or cell.value is None or means_nothing(cell.value) else name_text(name_in(cell))

    def number(self, column: str) -> float | None:
        cell = self.cell(column)
        numeral = cell and read_numeral(cell.value, is_size=column == "size_in")
        if not numeral or (numeral.unit and numeral.unit.metric):
            return None
        readings = (numeral.with_comma, numeral.with_point) if self.decimal_comma else numeral[:2]
        return next(number for number in readings if isinstance(number, float))

    def is_typed(self, column: str) -> bool:
        return bool(self.text(column)) and not self.is_calculated(column)

    def is_missing(self, column: str) -> bool:
        return column in self.headings and not self.text(column) and not self.is_calculated(column)

    def is_calculated(self, column: str) -> bool:
        cell = self.cell(column)
        return cell is not None and (
            cell.formula is not None or (self.row, self.headings[column].column) in self.in_arrays
        )


@dataclass
class PrintedTable:
    zones: list[Zone]
    area: Area  # Of its first page.
    captions: list[str]  # The lines of text around it, which may name the pipe and C.


def printed_tables(book: Book) -> list[PrintedTable]:
    """Each table that formulas don't wholly work. Pages whose zones connect to each other are one table."""
    tables: list[PrintedTable] = []
    for page in (page for sheet in book.sheets if _may_have_table(sheet) for page in _pages(sheet)):
        if tables and _continues(tables[-1].zones, page.zones):
            tables[-1].zones += page.zones
            tables[-1].captions += page.captions
        else:
            tables.append(page)
    return [table for table in tables if not _is_calculated(table.zones)]


def _is_calculated(zones: list[Zone]) -> bool:
    """Whether some results are formulas, and none is typed."""
    results = list(itertools.product(zones, RESULTS))
    return any(itertools.starmap(Zone.is_calculated, results)) and not any(itertools.starmap(Zone.is_typed, results))


def _may_have_table(sheet: Sheet) -> bool:
    words = "\n".join({cell.value for cell in sheet.cells.values() if isinstance(cell.value, str)})
    return bool(_ZONE_WORD.search(words) and _PUMP_WORD.search(words))


def _pages(sheet: Sheet) -> Iterator[PrintedTable]:
    rows = rows_of(sheet)
    found = [row for row in find_headings(rows, ZONE_WORDINGS, _LEAST_HEADINGS) if _is_analysis(row)]
    arrays = (cell.array for cell in sheet.cells.values() if cell.array and found)
    in_arrays = frozenset(position for area in arrays for position, _ in sheet.cells_in(area))
    numbers, start = list(rows), 0
    for this, following in itertools.zip_longest(found, found[1:]):
        headings = {name: tied[0] for name, tied in this.fields.items()}
        end = bisect.bisect_left(numbers, following.top) if following else len(numbers)
        below = numbers[bisect.bisect_right(numbers, this.bottom) : end]
        figures = [heading.column for name, heading in headings.items() if name not in _NAMES]
        numerals = (read_numeral(sheet.value(row, column)) for row in below for column in figures)
        comma = decimal_marks(filter(None, numerals)) == {","}
        lines = _own_lines([Zone(sheet, row, headings, in_arrays, comma) for row in below], rows)
        names = connected_to((rows[row] for row in below), headings)
        zones = [zone for zone in lines if _is_zone(zone, rows[zone.row], names)]
        if zones:
            # Text between two tables is taken as the second one's title.
            last = bisect.bisect_right(numbers, zones[-1].row) if following else end
            taken = {zone.row for zone in zones}
            captions = [_line(rows, row) for row in numbers[start:last] if row not in taken]
            yield PrintedTable(zones, Area(this.top, min(this.texts), zones[-1].row, max(this.texts)), captions)
            start = last


def _is_analysis(found: HeadingRow) -> bool:
    return all(name in found.fields for name in _NAMES) and any(name in found.fields for name in RESULTS)


def _own_lines(lines: list[Zone], rows: Rows) -> list[Zone]:
    """A table of formulas ends at the next row of headings. A typed one runs on, so that no zone goes unchecked."""
    has_formulas = False
    for index, line in enumerate(lines):
        words = [cell.value for cell in rows[line.row].values() if cell.formula is None]
        if has_formulas and len(words) >= _LEAST_OTHER_HEADINGS and not any(map(read_numeral, words)):
            if not any(map(line.is_calculated, RESULTS)):
                return lines[:index]
        elif any(line.is_typed(column) and line.number(column) is not None for column in RESULTS):
            break
        has_formulas = has_formulas or any(map(line.is_calculated, RESULTS))
    return lines


def _is_zone(zone: Zone, cells: dict[int, Cell], names: set[str]) -> bool:
    figures = [name for name in zone.headings if name not in _NAMES]
    used = {heading.column for heading in zone.headings.values()}
    own = [cell for column, cell in cells.items() if min(used) <= column <= max(used)]
    if is_column_numbers(own) or is_total(cells, used, [zone.headings[name].column for name in figures], names):
        return False
    count = sum(zone.number(name) is not None for name in figures)
    return count * 2 > len(figures) or (count > 1 and bool(zone.name and zone.text("connects_to")))


def _line(rows: Rows, row: int) -> str:
    return " ".join(name_text(cell.value) for cell in rows[row].values())[:1000]


def _continues(earlier: list[Zone], later: list[Zone]) -> bool:
    names, new_names = ({zone.name.lower() for zone in zones} for zones in (earlier, later))
    targets, new_targets = ({zone.text("connects_to").lower() for zone in zones} for zones in (earlier, later))
    is_open = bool(targets - names - {"", "0", "outfall"})
    return names.isdisjoint(new_names) and (is_open or not names.isdisjoint(new_targets))
