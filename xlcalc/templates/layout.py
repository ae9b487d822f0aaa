"""What a template generates, as plain data: every cell with its role, the names, the criteria and the charts."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum
from typing import Any, Literal, NamedTuple, TypeAlias

from xlcalc.cells import Scalar
from xlcalc.templates.looks import Look
from xlcalc.workbook.address import Area, Position, column_letters
from xlcalc.workbook.model import Book, Cell, DefinedName

Severity: TypeAlias = Literal["error", "warning", "note"]
Kind: TypeAlias = Literal["number", "whole", "size", "text"]
# Named inputs: a value for a cell, a list for a column, a list of rows for a table.
Values: TypeAlias = Mapping[str, Any]

SEVERITY_WORDS: dict[str, str] = {"error": "Fail", "warning": "Warn", "note": "Note"}
MISSING = " is missing"  # How an input's check ends when the input is blank
NEEDS_ADD_IN = "Results can't update. Install the xlcalc add-in and enable macros, or use the .xlsx edition."


class Role(Enum):
    INPUT = "input"
    FORMULA = "formula"
    CONSTANT = "constant"  # In a lookup table, or the template's own kind and version.
    LIMIT = "limit"
    SEVERITY = "severity"
    CITATION = "citation"
    FIRM = "firm"
    LABEL = "label"


@dataclass(slots=True)
class Spec:
    """One cell. `name` is the name of the cell or of its column, and `label` says what it is in words."""

    role: Role
    look: Look
    value: Scalar = None
    formula: str | None = None  # Without "=". Of an array's cells, only the first has it.
    array: Area | None = None
    label: str = ""
    name: str = ""


class Region(NamedTuple):
    sheet: str
    area: Area

    @property
    def first(self) -> Position:
        return self.area.top, self.area.left

    def reference(self, seen_from: str = "") -> str:
        """The absolute reference, as a formula on the sheet `seen_from` writes it."""
        top, left, bottom, right = self.area
        last = f":${column_letters(right)}${bottom}" if self.area.size > 1 else ""
        return f"{self.prefix(seen_from)}${column_letters(left)}${top}{last}"

    def prefix(self, seen_from: str) -> str:
        if seen_from == self.sheet:
            return ""
        return f"{self.sheet}!" if self.sheet.isalpha() and len(self.sheet) > 3 else f"'{self.sheet}'!"


class Waiver(NamedTuple):
    """A rule that is not applied while an input and its `partner` both say Yes."""

    rule: str
    partner: str


@dataclass(frozen=True)
class Input:
    """A cell that the user fills in, or a column of them."""

    name: str
    label: str
    unit: str = ""
    kind: Kind = "number"
    required: bool = True  # In a table: needed in each row that has any entry.
    low: float | None = None
    above: float | None = None
    high: float | None = None
    usual: tuple[float, float] | None = None  # A value outside this is allowed, but suspect.
    choices: tuple[str | float, ...] = ()
    suggest: tuple[str | float, ...] = ()
    override: bool = False  # It replaces a value that the sheet would calculate.
    waives: Waiver | None = None
    firm: bool = False  # A profile may set its default.
    source: str = ""
    table: str | None = None

    @property
    def numeric(self) -> bool:
        return self.kind in ("number", "whole")

    def accepts(self, value: float | str) -> bool:
        """Whether a value of the right type is one of its choices, or within its bounds."""
        if self.choices or isinstance(value, str):
            return not self.choices or value in self.choices
        return (
            (self.low is None or value >= self.low)
            and (self.above is None or value > self.above)
            and (self.high is None or value <= self.high)
            and (self.kind != "whole" or value == int(value))
        )


@dataclass(frozen=True)
class InputTable:
    title: str
    columns: tuple[str, ...]  # The names of its input columns.
    least: int  # Rows that must be filled.
    size: str | None  # Its key in `Layout.sizes`, if it grows.


@dataclass(frozen=True)
class Criterion:
    """Its cells are named value_<key>, limit_<key>, severity_<key>, source_<key> and status_<key>."""

    key: str
    label: str
    test: str  # Empty for a bare limit, which has only a limit and a source.
    limit: float | str | None  # None where the limit is itself calculated.
    unit: str
    severity: Severity
    source: str


class Figure(NamedTuple):
    """An input or a result that belongs in a summary."""

    name: str
    label: str
    unit: str
    decimals: int | None


class Problem(NamedTuple):
    """A cell that gives a sentence while the design is unsound, or while something is `missing`."""

    region: Region
    missing: bool


class Series(NamedTuple):
    label: str
    x: str
    y: str
    dashed: bool = False


@dataclass(frozen=True)
class Chart:
    title: str
    x_title: str
    y_title: str
    series: tuple[Series, ...]
    bars: bool
    key: bool


class Plot(NamedTuple):
    """A series as it is drawn, from cells that are never blank."""

    series: Series
    mark: Literal["line", "point", "bar"]
    x: Region
    y: Region


@dataclass
class Drawing:
    chart: Chart
    area: Area
    plots: list[Plot] = field(default_factory=list)


class Validation(NamedTuple):
    area: Area
    rule: Input
    listed_at: Region | None = None  # Where its choices stand, if they are too long to go in the rule.


class Run(NamedTuple):
    """Rows that belong on one printed page."""

    top: int
    bottom: int


@dataclass
class Page:
    """A worksheet. Only the columns of `widths` are printed."""

    name: str
    widths: list[float]
    landscape: bool = False
    one_page: bool = False
    cells: dict[Position, Spec] = field(default_factory=dict)
    merged: list[Area] = field(default_factory=list)
    offprint_widths: dict[int, float] = field(default_factory=dict)
    heights: dict[int, float] = field(default_factory=dict)  # The least; wrapped text may need more.
    last_printed_row: int = 0
    repeated_rows: Run = Run(1, 1)  # noqa: RUF009 (immutable)
    frozen_rows: int = 0
    breaks: set[int] = field(default_factory=set)  # Rows that start a printed page.
    together: list[Run] = field(default_factory=list)
    validations: list[Validation] = field(default_factory=list)
    statuses: list[Area] = field(default_factory=list)  # Coloured by the word that they show.
    alerts: list[Area] = field(default_factory=list)  # Coloured when they show anything.
    drawings: list[Drawing] = field(default_factory=list)
    logo: Area | None = None


@dataclass
class Layout:
    kind: str
    version: int
    title: str
    sizes: dict[str, int]
    pages: dict[str, Page] = field(default_factory=dict)
    names: dict[str, Region] = field(default_factory=dict)
    inputs: dict[str, Input] = field(default_factory=dict)
    tables: dict[str, InputTable] = field(default_factory=dict)
    criteria: dict[str, Criterion] = field(default_factory=dict)
    key_inputs: list[Figure] = field(default_factory=list)
    key_results: list[Figure] = field(default_factory=list)
    charts: list[Chart] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)

    def spec(self, name: str) -> Spec:
        """The first cell of a name."""
        region = self.names[name]
        return self.pages[region.sheet].cells[region.first]

    def size_of(self, name: str) -> str | None:
        """The key in `sizes` of the growable table that has this input column or block."""
        spec = self.spec(name) if name in self.names else None
        given = self.inputs.get(spec.name) if spec else None
        return self.tables[given.table].size if given and given.table else None

    def book(self, values: Values | None = None) -> Book:
        """The live edition in memory, not yet calculated, with `values` typed in."""
        from xlcalc.workbook.inputs import assign

        book = Book(names=[DefinedName(name, region.reference()) for name, region in self.names.items()])
        for page in self.pages.values():
            sheet = book.add_sheet(page.name)
            sheet.merged = list(page.merged)
            sheet.cells = {
                position: Cell(
                    spec.value, spec.formula, spec.formula is None, spec.array, number_format=spec.look.number_format
                )
                for position, spec in page.cells.items()
                if spec.value is not None or spec.formula is not None
            }
            sheet.text_cells = {position for position, spec in page.cells.items() if spec.look.number_format == "@"}
        for name, value in (values or {}).items():
            assign(book, name, value).apply(book)
        return book
