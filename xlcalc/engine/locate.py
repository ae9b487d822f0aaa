"""Which cells a reference means, wherever its formula is filled."""

import functools
from collections.abc import Callable
from typing import NamedTuple

from xlcalc.cells import CellError
from xlcalc.engine.resolve import AS_ARRAY
from xlcalc.formula import Call, Corner, Literal, Node, Omitted, Operation, Ref, Shape, Unary
from xlcalc.workbook.address import MAX_COLUMNS, MAX_ROWS, Area
from xlcalc.workbook.model import Sheet

REF_ERROR = CellError("#REF!")
# Stands for a range from the corner of its first argument, with the size of its second.
SIZED_LIKE = "SIZED LIKE"
LOCATABLE = {AS_ARRAY, SIZED_LIKE, "ANCHORARRAY", "OFFSET"}


class Block(NamedTuple):
    """An area on the sheet with this key in the Directory."""

    sheet: str
    area: Area


class Locator(NamedTuple):
    """A reference that is known without calculating. `at` takes the formula's row and column."""

    sheet: str
    at: Callable[[int, int], Area | CellError]
    one_cell: bool = False


def locate(node: Node, shape: Shape, sheets: dict[str, Sheet]) -> Locator | None:
    """None unless the resolved `node` is a reference that no cell's value can move."""
    if isinstance(node, Ref):
        return Locator(node.sheet or "", _mover(node, shape), node.last is None)
    if isinstance(node, Literal) or (isinstance(node, Call) and node.name not in LOCATABLE):
        return None
    match node:
        case Call(name, (inner,)) if name == AS_ARRAY:
            return locate(inner, shape, sheets)
        case Operation((":" | " " as operator, *_), operands):
            parts = list(filter(None, [locate(operand, shape, sheets) for operand in operands]))
            if len(parts) == len(operands) and len({part.sheet for part in parts}) == 1:
                join = spanning if operator == ":" else overlap
                return Locator(parts[0].sheet, lambda *cell: functools.reduce(join, (part.at(*cell) for part in parts)))
        case Call(name, (_, _) as pair) if name == SIZED_LIKE:
            ends = list(filter(None, [locate(part, shape, sheets) for part in pair]))
            if len(ends) == 2:
                return Locator(ends[0].sheet, lambda *cell: sized_like(ends[0].at(*cell), ends[1].at(*cell)))
        case Call("ANCHORARRAY", (anchor,)):
            if first := locate(anchor, shape, sheets):
                sheet, at, _ = first
                return Locator(sheet, lambda *cell: _spill(sheets[sheet], at(*cell)))
        case Call("OFFSET", (origin, *moves)) if 2 <= len(moves) <= 4 and all(map(_is_typed_number, moves)):
            if base := locate(origin, shape, sheets):
                numbers = [_typed_number(move) for move in moves]
                one_cell = base.one_cell and len(moves) == 2
                return Locator(base.sheet, lambda *cell: offset(base.at(*cell), *numbers), one_cell)
    return None


def _mover(ref: Ref, shape: Shape) -> Callable[[int, int], Area]:
    if all(ref.first[2:]) and (ref.last is None or all(ref.last[2:])):
        area = ref.area
        return lambda row, column: area

    def terms(corner: Corner, no_row: int, no_column: int) -> tuple[int, int, int, int]:
        down = int(corner.row is not None and not corner.row_fixed)
        across = int(corner.column is not None and not corner.column_fixed)
        row, column = (corner.row or no_row) - down * shape.row, (corner.column or no_column) - across * shape.column
        return row - 1, down, column - 1, across

    row1, down1, column1, across1 = terms(ref.first, 1, 1)
    row2, down2, column2, across2 = terms(ref.last or ref.first, MAX_ROWS, MAX_COLUMNS)

    def at(row: int, column: int) -> Area:
        top, left = (row1 + down1 * row) % MAX_ROWS + 1, (column1 + across1 * column) % MAX_COLUMNS + 1
        if ref.last is None:
            return Area(top, left, top, left)
        bottom, right = (row2 + down2 * row) % MAX_ROWS + 1, (column2 + across2 * column) % MAX_COLUMNS + 1
        return Area(min(top, bottom), min(left, right), max(top, bottom), max(left, right))

    return at


def _typed_number(node: Node) -> float | None:
    match node:
        case Literal(float(number)):
            return number
        case Unary("-", Literal(float(number))):
            return -number
    return None


def _is_typed_number(node: Node) -> bool:
    return isinstance(node, Omitted) or _typed_number(node) is not None


def _spill(sheet: Sheet, anchor: Area | CellError) -> Area | CellError:
    cell = None if isinstance(anchor, CellError) else sheet.cells.get((anchor.top, anchor.left))
    return REF_ERROR if cell is None or cell.array is None else cell.array


def spanning(a: Area | CellError, b: Area | CellError) -> Area | CellError:
    if isinstance(a, CellError) or isinstance(b, CellError):
        return a if isinstance(a, CellError) else b
    return Area(min(a.top, b.top), min(a.left, b.left), max(a.bottom, b.bottom), max(a.right, b.right))


def overlap(a: Area | CellError, b: Area | CellError) -> Area | CellError:
    if isinstance(a, CellError) or isinstance(b, CellError):
        return a if isinstance(a, CellError) else b
    both = Area(max(a.top, b.top), max(a.left, b.left), min(a.bottom, b.bottom), min(a.right, b.right))
    return both if both.height > 0 and both.width > 0 else CellError("#NULL!")


def sized_like(corner: Area | CellError, model: Area | CellError) -> Area | CellError:
    if isinstance(corner, CellError) or isinstance(model, CellError):
        return corner if isinstance(corner, CellError) else model
    bottom, right = corner.top + model.height - 1, corner.left + model.width - 1
    return Area(corner.top, corner.left, min(bottom, MAX_ROWS), min(right, MAX_COLUMNS))


def offset(
    area: Area | CellError,
    rows: float | None = None,
    columns: float | None = None,
    height: float | None = None,
    width: float | None = None,
) -> Area | CellError:
    """OFFSET. A negative height or width reaches up or to the left, as in Excel."""
    if isinstance(area, CellError):
        return area
    edges = []
    for start, move, size, limit in (
        (area.top, rows, area.height if height is None else int(height), MAX_ROWS),
        (area.left, columns, area.width if width is None else int(width), MAX_COLUMNS),
    ):
        first = start + int(move or 0)
        low, high = sorted((first, first + size - (1 if size > 0 else -1)))
        if size == 0 or low < 1 or high > limit:
            return REF_ERROR
        edges.append((low, high))
    return Area(edges[0][0], edges[1][0], edges[0][1], edges[1][1])


def index(area: Area, row: float | None, column: float | None = None) -> Area | CellError:
    """INDEX. 0 is the whole row or column, and None an argument that isn't there."""
    if column is None and area.height == 1:
        row, column = 0, row
    down, across = int(row or 0), int(column or 0)
    if down < 0 or across < 0:
        return CellError("#VALUE!")
    if down > area.height or across > area.width:
        return REF_ERROR
    top, bottom = (area.top + down - 1,) * 2 if down else (area.top, area.bottom)
    left, right = (area.left + across - 1,) * 2 if across else (area.left, area.right)
    return Area(top, left, bottom, right)


def intersected(area: Area | CellError, row: int, column: int) -> Area | CellError:
    """The one cell that Excel takes from a range where a value is wanted: the one in line with the formula."""
    if isinstance(area, CellError) or area.size == 1:
        return area
    row, column = area.top if area.height == 1 else row, area.left if area.width == 1 else column
    return Area(row, column, row, column) if area.holds(row, column) else CellError("#VALUE!")
