"""Where a book's sheets stand in the engine, and how much of each the engine can hold."""

import functools
import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from xlcalc.cells import CellError
from xlcalc.engine.problems import CannotCalculate
from xlcalc.engine.resolve import Directory
from xlcalc.workbook.address import MAX_COLUMNS, MAX_ROWS, Area, Position, a1, column_letters
from xlcalc.workbook.model import Sheet

# The engine stores a sheet as one rectangle from A1, so one cell at XFD1048576 would take 17 GB.
MAX_RECTANGLE = 1 << 25
_FORMATTED = re.compile(r" *[-+]?(?:[($]+-?\d|\d{1,3},\d{3})[\d,.]*[)%]? *")


@dataclass
class Stage:
    """One sheet in the engine."""

    name: str
    sheet: Sheet
    link: str | None  # The number of the linked workbook that it belongs to

    @functools.cached_property
    def strays(self) -> set[Position]:
        """Cells so far from the rest that they are left out."""
        cells = self.sheet.cells
        if not cells or max(cells)[0] * max(column for _, column in cells) <= MAX_RECTANGLE:
            return set()
        sizes = Counter(((row - 1).bit_length(), (column - 1).bit_length()) for row, column in cells)
        boxes = [(MAX_RECTANGLE >> power, 1 << power) for power in range(MAX_COLUMNS.bit_length())]
        rows, columns = max(
            boxes,
            key=lambda box: sum(n for (tall, wide), n in sizes.items() if 1 << tall <= box[0] and 1 << wide <= box[1]),
        )
        return {(row, column) for row, column in cells if row > rows or column > columns}

    @functools.cached_property
    def used(self) -> Position:
        """The last row and the last column with anything in them, strays apart."""
        corners = [
            position if cell.array is None else (cell.array.bottom, cell.array.right)
            for position, cell in self.sheet.cells.items()
            if position not in self.strays
        ]
        return max(corners, default=(1, 1))[0], max((column for _, column in corners), default=1)

    def too_far(self, position: Position) -> CannotCalculate:
        reason = f'Cell {a1(*position)} is too far from the rest of the sheet "{self.sheet.name}" to calculate with.'
        return CannotCalculate("too_large", reason)


class Layout:
    def __init__(self, directory: Directory) -> None:
        self.directory = directory
        self.stages = {
            key: Stage(f"Sheet_{number}", sheet, key[1:].partition("]")[0] if key.startswith("[") else None)
            for number, (key, sheet) in enumerate(directory.sheets.items())
        }

    @functools.cached_property
    def has_formatted_text(self) -> bool:
        """Whether any cell holds a number as text with commas, a dollar sign or brackets."""
        values = (cell.value for stage in self.stages.values() for cell in stage.sheet.cells.values())
        return any(_FORMATTED.fullmatch(value) for value in values if isinstance(value, str))

    def used(self, keys: Iterable[str]) -> Position:
        """The last row and column in use on any of these sheets."""
        corners = [self.stages[key].used for key in keys] or [(MAX_ROWS, MAX_COLUMNS)]
        return max(corners)[0], max([column for _, column in corners])

    def text(self, key: str, area: Area | CellError) -> str:
        """A reference as the engine spells it."""
        if isinstance(area, CellError):
            return area.code
        stage = self.stages[key]
        if stage.link and not any(stage.sheet.cells_in(area)):
            raise self.directory.absent(stage.link)
        for position in stage.strays:
            if area.holds(*position):
                raise stage.too_far(position)
        top, left, bottom, right = area
        first = f"{stage.name}!{column_letters(left)}{top}"
        return first if top == bottom and left == right else f"{first}:{column_letters(right)}{bottom}"
