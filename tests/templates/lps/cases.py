"""Typing rows of zones into the workbook."""

from tests.support.templates import design
from tests.support.zone_reference import EXAMPLE, Zone
from xlcalc.cells import CellError

COLUMNS = (
    "zone",
    "zone_connects_to",
    "zone_pumps",
    "zone_size_in",
    "zone_length_ft",
    "zone_max_main_elev_ft",
    "zone_min_pump_elev_ft",
)
BLANK_ROW = (None,) * len(COLUMNS)


def typed(rows):
    return dict(zip(COLUMNS, map(list, zip(*(row or BLANK_ROW for row in rows), strict=True)), strict=True))


def analysis(rows=EXAMPLE, **inputs):
    """The example's workbook with these rows, and no more of them than is needed."""
    return design("lps", sizes={"zone": len(rows) + 2}, **typed(rows), **inputs)


def example_with(number, **changes):
    """E/One's rows with one zone changed."""
    return [zone._replace(**changes) if zone.name == number else zone for zone in EXAMPLE]


def chain(count, pumps=1, length=40):
    return [Zone(number, min(number + 1, count), pumps, length=length) for number in range(1, count + 1)]


def words_on(book, sheet):
    return [cell.value for cell in book.sheet(sheet).cells.values()]


def errors_in(book):
    return [
        (sheet.name, position)
        for sheet in book.sheets
        for position, cell in sheet.cells.items()
        if isinstance(cell.value, CellError)
    ]
