"""References that depend on cells' values: OFFSET, INDIRECT, A1:INDEX(...).

Python works out the cells, and passes them through the engine as a pointer: a place in the host's list of blocks.
"""

from collections.abc import Callable, Sequence

from xlcalc.cells import CellError, Value, show
from xlcalc.engine.builtins.values import Failure, to_logical, to_number, to_text
from xlcalc.engine.code import Host, Step
from xlcalc.engine.locate import REF_ERROR, Block, locate, sized_like
from xlcalc.engine.native import ERROR_CODES
from xlcalc.engine.problems import check_size, unsupported
from xlcalc.engine.resolve import resolve
from xlcalc.formula import FormulaError, Name, Ref, Shape, TableRef, parse
from xlcalc.workbook.address import MAX_ROWS, Area

# The engine's INDIRECT loses an error, so it is pointed at a cell that holds the same one.
ERROR_SHEET = "Errors"
ERROR_CELLS = {(row, 1): CellError(code) for row, code in enumerate(ERROR_CODES, 1)}


def point(host: Host, sheet: str, area: Area | CellError) -> float | CellError:
    if isinstance(area, CellError):
        return area
    host.blocks.append(Block(sheet, area))
    return float(len(host.blocks) - 1)


def pointed(host: Host, pointer: Value) -> Block:
    if isinstance(pointer, CellError):
        raise Failure(pointer)
    if not isinstance(pointer, float):
        raise Failure("#VALUE!")
    return host.blocks[int(pointer)]


def moved(move: Callable[..., Area | CellError], omitted: Sequence[bool]) -> Step:
    """OFFSET or INDEX."""

    def step(host: Host, cell: int, args: Sequence[Value]) -> Value:
        sheet, area = pointed(host, args[0])
        if any(isinstance(arg, list) for arg in args):
            raise unsupported("a reference that is moved by an array of numbers")
        numbers = [None if gap else to_number(arg) for arg, gap in zip(args[1:], omitted, strict=True)]
        return point(host, sheet, move(area, *numbers))

    return step


def resized(host: Host, cell: int, args: Sequence[Value]) -> Value:
    corner, model = (pointed(host, arg) for arg in args)
    return point(host, corner.sheet, sized_like(corner.area, model.area))


def read(host: Host, pointer: Value) -> Value:
    """The Range that a pointer points to, or the error that stands in its place."""
    return pointer if isinstance(pointer, CellError) else host.read(pointed(host, pointer))


def joined(join: Callable[[Area, Area], Area | CellError]) -> Step:
    def step(host: Host, cell: int, args: Sequence[Value]) -> Value:
        first, second = (pointed(host, arg) for arg in args)
        if first.sheet != second.sheet:
            return CellError("#VALUE!")
        return point(host, first.sheet, join(first.area, second.area))

    return step


def indirect(own_sheet: str) -> Step:
    def step(host: Host, cell: int, args: Sequence[Value]) -> Value:
        directory = host.layout.directory
        row, column, text, *style = args
        if isinstance(text, list) or (style and not to_logical(style[0])):
            raise unsupported("INDIRECT of an array, or in R1C1 style")
        text = to_text(text)
        try:
            shape = Shape(text, parse(text), int(to_number(row)), int(to_number(column)))
        except FormulaError:
            return CellError("#REF!", f"INDIRECT can't read {show(text)} as a reference.")
        if text.startswith("=") or not isinstance(shape.tree, Ref | Name | TableRef):
            return REF_ERROR
        if shape.tree.book is not None:
            raise directory.absent(shape.tree.book)
        found = locate(resolve(directory, directory.sheets[own_sheet], shape), shape, directory.sheets)
        return REF_ERROR if found is None else point(host, found.sheet, found.at(shape.row, shape.column))

    return step


def followed(host: Host, cell: int, args: Sequence[Value]) -> Value:
    """The text that makes the engine's INDIRECT read what a pointer points to."""
    if not isinstance(args[0], float):
        code = args[0].code if isinstance(args[0], CellError) and args[0].code in ERROR_CODES else "#VALUE!"
        return f"{ERROR_SHEET}!A{ERROR_CODES.index(code) + 1}"
    block = pointed(host, args[0])
    check_size(block.area.size, 4 * MAX_ROWS)
    host.visit(cell, block)
    return host.layout.text(*block)


def measure(name: str, area: Area, as_array: bool) -> Value:
    """ROW, COLUMN, ROWS or COLUMNS."""
    if name == "ROW" and as_array:
        return [[float(row)] for row in range(area.top, area.bottom + 1)]
    if name == "COLUMN" and as_array:
        return [[float(column) for column in range(area.left, area.right + 1)]]
    return float({"ROW": area.top, "COLUMN": area.left, "ROWS": area.height, "COLUMNS": area.width}[name])
