"""What a sheet calls a cell."""

from xlcalc.cells import is_blank
from xlcalc.workbook.model import Sheet

_REACH = 40
_LONGEST_LABEL = 80


def nearby_label(sheet: Sheet, row: int, column: int) -> str:
    """The nearest text to the left in the cell's row, or else above it in its column."""
    leftwards = [(row, other) for other in range(column - 1, max(column - _REACH, 0), -1)]
    upwards = [(other, column) for other in range(row - 1, max(row - _REACH, 0), -1)]
    for position in leftwards + upwards:
        cell = sheet.cells.get(position)
        if cell and cell.formula is None and isinstance(cell.value, str) and not is_blank(cell.value):
            return shortened(cell.value)
    return ""


def shortened(text: str) -> str:
    text = " ".join(text.split())
    return text if len(text) <= _LONGEST_LABEL else text[: _LONGEST_LABEL - 3] + "..."
