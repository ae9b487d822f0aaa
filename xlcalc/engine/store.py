"""Python's copy of the cells' values, from which lookups read their ranges."""

from collections import OrderedDict
from collections.abc import Callable, Iterable, Iterator, Mapping

from xlcalc.cells import Grid, Scalar, Value
from xlcalc.engine.builtins.ranges import Range
from xlcalc.engine.layout import Layout
from xlcalc.engine.locate import Block
from xlcalc.engine.problems import MAX_ARRAY_CELLS, Address, check_size
from xlcalc.workbook.address import Position

_MOST_KEPT_CELLS = MAX_ARRAY_CELLS // 4
_MOST_KEPT_CALLS = 16


class Store:
    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._values: dict[str, dict[Position, Scalar]] = {}
        self._ranges: OrderedDict[Block, Range] = OrderedDict()
        self._latest: dict[tuple, Block] = {}  # The last range read from each top edge
        self._kept_cells = 0
        self._calls: dict[str, Value] = {}

    def fill(self, constants: Mapping[str, Mapping[Position, Scalar]]) -> None:
        self._values = {sheet: dict(values) for sheet, values in constants.items()}

    def write(self, sheet: str, values: Iterable[tuple[Position, Scalar]], again: bool) -> None:
        """The engine calculates a cell `again` when INDIRECT finds that it read too early."""
        if sheet not in self._values:
            return
        cells = self._values[sheet]
        for position, value in values:
            if again and repr(cells.get(position)) != repr(value):
                self._ranges.clear()
                self._kept_cells = 0
            cells[position] = value

    def read(self, block: Block) -> Range:
        if block in self._ranges:
            self._ranges.move_to_end(block)
            return self._ranges[block]
        stage, area = self._layout.stages[block.sheet], block.area
        rows = range(area.top, max(area.top, min(area.bottom, stage.used[0])) + 1)
        columns = range(area.left, max(area.left, min(area.right, stage.used[1])) + 1)
        check_size(len(rows) * len(columns))
        corner = block.sheet, area.top, area.left, area.right
        shorter = self._ranges.get(self._latest.get(corner, block))
        if shorter and len(shorter) == shorter.height < area.height:
            found = shorter.lengthened(self._grid(stage.name, rows[len(shorter) :], columns), area.height)
        else:
            found = Range(self._grid(stage.name, rows, columns), area.height, area.width)
        while self._kept_cells > _MOST_KEPT_CELLS and len(self._ranges) > 8:
            _, oldest = self._ranges.popitem(last=False)
            self._kept_cells -= len(oldest) * len(oldest[0])
        self._kept_cells += len(rows) * len(columns)
        self._ranges[block], self._latest[corner] = found, block
        return found

    def _grid(self, sheet: str, rows: range, columns: range) -> Grid:
        value = self._values[sheet].get
        if len(columns) == 1:
            return [[value((row, columns.start))] for row in rows]
        return [[value((row, column)) for column in columns] for row in rows]

    def remembered(self, key: str, work_out: Callable[[], Value]) -> Value:
        if key not in self._calls:
            if len(self._calls) == _MOST_KEPT_CALLS:
                del self._calls[next(iter(self._calls))]
            self._calls[key] = work_out()
        return self._calls[key]


def filled(address: Address, result: Value) -> Iterator[tuple[Position, Scalar]]:
    """Each cell that a formula's result fills, with its value."""
    if not isinstance(result, list):
        yield address[1:], result
        return
    for row, items in enumerate(result, address.row):
        for column, item in enumerate(items, address.column):
            yield (row, column), item
