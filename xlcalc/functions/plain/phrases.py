"""Pieces of formula that several plain forms share."""

from collections.abc import Mapping, Sequence

from xlcalc.cells import Scalar, parse_number
from xlcalc.errors import BadValue, OutOfRange
from xlcalc.functions.kinds import Kind, Number
from xlcalc.functions.plain import BLANK, OK, PASSED_ON, Inherit, Lookup, Refuse, Step, fault, outside
from xlcalc.hydraulics.constants import GPM_PER_CFS, GRAVITY_FPS2, ROUNDING, VELOCITY_FACTOR
from xlcalc.hydraulics.friction import HAZEN_FORMS
from xlcalc.hydraulics.tables import read_table

# Each as its agency prints it, by its leading constant.
_HAZEN_WILLIAMS = {
    0.2083: "0.2083*(100/{c})^1.852*{q}^1.852/{d}^4.8655*{length}/100",
    10.44: "10.44*{length}*({q}/{c})^1.85/{d}^4.8655",
    10.5: "10.5*{length}*({q}/{c})^1.85/{d}^4.87",
    4.727: f"4.727*{{length}}*({{q}}/{GPM_PER_CFS}/{{c}})^1.852/({{d}}/12)^4.871",
}


def velocity(flow: str, diameter: str) -> str:
    return f"{VELOCITY_FACTOR}*{flow}/{diameter}^2"


def hazen_loss(flow: str, pipe: str = "{}", around: str = "{}") -> str:
    """`pipe` makes a name of each of diameter_in, length_ft and c, and `around` encloses the equation."""
    d, length, c = map(pipe.format, ("diameter_in", "length_ft", "c"))
    equations = {form: text.format(q=flow, d=d, length=length, c=c) for form, text in _HAZEN_WILLIAMS.items()}
    return _by_form({form: around.format(equation) for form, equation in equations.items()})


def flow_power() -> str:
    return _by_form({constant: str(form.flow_power) for constant, form in HAZEN_FORMS.items()})


def minor_loss(flow: str, pipe: str = "{}") -> str:
    return f"{pipe.format('k')}*({velocity(flow, pipe.format('diameter_in'))})^2/(2*{GRAVITY_FPS2})"


def circle_area(diameter: str) -> str:
    return f"PI()/4*{diameter}^2"


def at_most(value: str, limit: str, words: str) -> Refuse:
    return Refuse(OutOfRange, f"{value}>{limit}*(1+{ROUNDING:G})", words)


def first_row(table: str, condition: str) -> str:
    """The first row at which a condition on the table's columns holds, or one past its last."""
    return f"{table}.height+1-SUMPRODUCT(MAX(({condition})*({table}.height+1-{table}.row[])))"


def last_row(table: str, condition: str) -> str:
    """The last such row, or 0."""
    return f"SUMPRODUCT(MAX(({condition})*{table}.row[]))"


def bracket(table: str, x: str, value: str, among: str = "1") -> tuple[Step, Step]:
    """The rows `below` and `above`, whose x enclose the value."""
    return (
        Step("below", last_row(table, f"({among})*({table}.{x}[]<={value})")),
        Step("above", first_row(table, f"({among})*({table}.{x}[]>={value})")),
    )


def between(table: str, x: str, y: str, value: str) -> str:
    """A straight line from the row `below` to the row `above`."""
    x0, x1, y0, y1 = (f"INDEX({table}.{column}[],{row})" for column in (x, y) for row in ("below", "above"))
    return f"IF(above>below,{y0}+({y1}-{y0})*({value}-{x0})/({x1}-{x0}),{y0})"


def published(name: str, title: str, file: str, *headings: str) -> Lookup:
    """Columns of one of the CSV tables."""

    def columns() -> dict[str, list[Scalar]]:
        return {heading: [as_cell(row[heading]) for row in read_table(file)] for heading in headings}

    return Lookup(name, title, columns)


def as_cell(text: str) -> Scalar:
    number = parse_number(text)
    return (text or None) if number is None else number


def passed(check: str) -> Inherit:
    return Inherit(f'{check}<>"{OK}"', check)


def is_error(cell: str) -> str:
    """The condition that a cell's fault came in as an error value."""
    return f'MID({cell},2,{len(PASSED_ON) + 1})=" {PASSED_ON}"'


def is_fault(cell: str) -> str:
    """For a cell that otherwise holds a number or ""."""
    return f'AND(ISTEXT({cell}),{cell}<>"")'


def first_fault(column: str, words: str = "*") -> Inherit:
    row = f'MATCH("? {words}",{column}[],0)'
    return Inherit(f"ISNUMBER({row})", f"INDEX({column}[],{row})")


def unless_faulty(cells: Mapping[str, Kind], otherwise: str, optional: Sequence[str] = ()) -> str:
    """The first fault of some read cells, or else `otherwise`."""
    for cell, kind in reversed(list(cells.items())):
        assert isinstance(kind, Number)
        faulty, words, out = f"ISTEXT({cell})", f'IF({cell}="",{fault(BadValue, BLANK)},{cell})', outside(kind, cell)
        if cell in optional:
            faulty, words, out = is_fault(cell), cell, f'IF({cell}="",FALSE,{out})'
        otherwise = f"IF({faulty},{words},IF({out},{fault(OutOfRange, 'out of range')},{otherwise}))"
    return otherwise


def unless_errors(cells: Sequence[str], otherwise: str) -> str:
    for cell in reversed(cells):
        otherwise = f"IF({is_error(cell)},{cell},{otherwise})"
    return otherwise


def _by_form(formulas: Mapping[float, str]) -> str:
    *others, (_, formula) = formulas.items()
    for constant, text in reversed(others):
        formula = f"IF(form={constant},{text},{formula})"
    return formula
