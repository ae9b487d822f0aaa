"""The pieces of a formula as it is rewritten for the engine."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol, TypeAlias

from xlcalc.cells import Value
from xlcalc.engine.builtins.ranges import Range
from xlcalc.engine.layout import Layout
from xlcalc.engine.locate import Block, Locator
from xlcalc.workbook.address import Area

# Ranges up to this size are never trimmed to the cells in use.
_SMALL_HEIGHT, _SMALL_WIDTH = 4096, 256


class Host(Protocol):
    """What the calculation under way offers to the Python steps of one formula."""

    layout: Layout
    blocks: list[Block]

    def visit(self, cell: int, block: Block) -> None: ...
    def read(self, block: Block) -> Range: ...
    def remembered(self, key: str, work_out: Callable[[], Value]) -> Value: ...
    def why(self, block: Block) -> str: ...


# A step that Python does for the engine. It gets the host, the number of the formula's cell, and its arguments.
Step: TypeAlias = Callable[[Host, int, Sequence[Value]], Value]


class Code(NamedTuple):
    """A template for str.format, in which {0} is the cell's number and the other fields are slots."""

    text: str
    many: bool = False  # It may be an array, or a range of several cells.
    is_reference: bool = False
    depth: int = 0


@dataclass(slots=True)
class Spot:
    """The cell that a program is being written out for."""

    home: str  # Its sheet in the engine
    row: int
    column: int
    extent: Area | None
    rows: int  # A range that is trimmed keeps this many rows and columns.
    columns: int
    host: Host
    trimmed: bool = False
    tallest: int = 1  # Of the ranges that become arrays
    widest: int = 1

    def trim(self, area: Area) -> Area:
        top, left, bottom, right = area
        if area.height > max(self.rows, _SMALL_HEIGHT):
            bottom, self.trimmed = top + self.rows - 1, True
        if area.width > max(self.columns, _SMALL_WIDTH):
            right, self.trimmed = left + self.columns - 1, True
        return Area(top, left, bottom, right)


@dataclass
class Program:
    """One formula and its filled twins, rewritten for the engine."""

    text: str = ""
    slots: list[Callable[[Spot], object]] = field(default_factory=list)
    parts: list[str] = field(default_factory=list)  # Pieces too deep for the engine, each calculated in its own cell
    reads: list[Locator] = field(default_factory=list)
    pointed: list[Locator] = field(default_factory=list)  # INDEX and ":" stay within the box round these.
    roams: bool = False  # With OFFSET or INDIRECT, it may read any cell.
    volatile: str = ""  # A function whose value differs each time

    def slot(self, fill: Callable[[Spot], object]) -> str:
        self.slots.append(fill)
        return f"{{{len(self.slots)}}}"


class Steps(list[Step]):
    """Every Python step of a book. The engine calls them all through one function, XL."""

    def code(self, step: Step, *args: Code, many: bool = False) -> Code:
        self.append(step)
        return _enclosed(f"XL({{0}},{len(self) - 1}{',' if args else ''}", args, many, False)

    def pure(self, function: Callable[..., Value], *args: Code, many: bool = False) -> Code:
        return self.code(lambda host, cell, values: function(*values), *args, many=many)


def engine_call(name: str, args: Sequence[Code], many: bool = False, is_reference: bool = False) -> Code:
    return _enclosed(name + "(", args, many, is_reference)


def _enclosed(opening: str, args: Sequence[Code], many: bool, is_reference: bool) -> Code:
    texts, deepest = [], 0
    for text, _, _, depth in args:
        texts.append(text)
        if depth > deepest:
            deepest = depth
    return Code(f"{opening}{','.join(texts)})", many, is_reference, deepest + 1)
