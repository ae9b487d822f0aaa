"""The vocabulary in which a function is written again in plain formulas, for the portable edition.

A form's formulas are Excel's, with names for cells: an argument's, or an earlier step's. A name from a list is its
place there, from 1; a flag is 1 or 0; an optional argument with no default is "" while it is blank.

A step that uses a column of a table is itself a column: `curve.flow` is this row's cell, and `curve.flow[]` is all of
them. `row` counts the rows from 1, and `height` is how many there are. An optional table has `.given`.

Whatever literal arguments settle is folded away, x+0 and x*1 included: write --x to make a number of something.

A step is calculated only while every refusal before it has passed, and is left out if nothing uses it. No step gives an
error value: a fault travels as text that starts with a digit, and only the calling cell raises the error.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from xlcalc.cells import Scalar
from xlcalc.errors import CalcError
from xlcalc.functions.kinds import Kind, Number

OK = "OK"
# A fault's first digit is the place of its error value here.
ERROR_CODES = ("#VALUE!", "#NUM!", "#N/A", "#DIV/0!")
# The words of a fault that came in as an error value, of a blank required value, and of a table with nothing in it.
PASSED_ON, BLANK, EMPTY = "error", "blank", "empty"


@dataclass(frozen=True)
class Step:
    """A step that gives "" by itself once an earlier one does needn't wait for the refusals."""

    name: str
    formula: str
    waits: bool = True


@dataclass(frozen=True)
class Read:
    """A table's column as `kind` reads it: a value, "" for a blank, or a fault."""

    name: str
    column: str
    kind: Kind


@dataclass(frozen=True)
class Refuse:
    """Where `condition` holds, the result is that error."""

    refusal: type[CalcError]
    condition: str
    words: str


@dataclass(frozen=True)
class Inherit:
    """Where `condition` holds, the result is the fault that `fault` gives."""

    condition: str
    fault: str


@dataclass(frozen=True)
class Lookup:
    """A published table. `name[]` is every column but the first."""

    name: str
    title: str
    columns: Callable[[], Mapping[str, Sequence[Scalar]]]


@dataclass(frozen=True)
class Shared:
    """Another form, worked once for all the calls that give it the same `inputs`. Its faults are in `name.check`."""

    name: str
    title: str
    form: "Plain"
    inputs: Mapping[str, str]


Line: TypeAlias = Step | Read | Refuse | Inherit | Lookup | Shared


class Plain:
    """`result` has a formula for each column. `count` says how many of the `height` rows are the result, if not all."""

    def __init__(self, *lines: Line, result: str | Sequence[str] = (), height: int = 1, count: str = "") -> None:
        self.lines = lines
        self.results = (result,) if isinstance(result, str) else tuple(result)
        self.height = height
        self.count = count


# A form that depends on how many rows its table arguments have takes those heights, by the arguments' names.
Form: TypeAlias = Plain | Callable[[Mapping[str, int]], Plain]


def fault(refusal: type[CalcError], words: str) -> str:
    """A fault, as quoted text for a formula."""
    return f'"{ERROR_CODES.index(refusal.code) + 1} {words}"'


def outside(kind: Number, cell: str) -> str:
    """The condition that a number is out of the kind's range."""
    if kind.low == -kind.high:
        return f"ABS({cell})>{kind.high:G}"
    whole = f",{cell}<>INT({cell})" if kind.whole else ""
    return f"OR({cell}{'<=' if kind.above_low else '<'}{kind.low:G},{cell}>{kind.high:G}{whole})"
