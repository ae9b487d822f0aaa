"""How one of Excel's functions is declared and called.

A signature has a letter for each argument. "[" starts the optional ones, and a group in "( )" repeats.
One value, mapped over an array: n a number, t text, b a logical value, d a date, v any but an error, e any.
Many values: r a range or a value by itself, g a grid, a a grid that is always calculated as an array formula.
p is an argument that may become the result, as IF's do.
"""

import enum
import functools
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from xlcalc.cells import CellError, Value
from xlcalc.engine.builtins.serials import DAYS_BEFORE_1904, LAST_DAY
from xlcalc.engine.builtins.values import as_grid, broadcast, require, to_logical, to_number, to_text, to_value
from xlcalc.engine.native import Scratch
from xlcalc.engine.problems import CannotCalculate

Body = TypeVar("Body", bound=Callable[..., Any])

COERCIONS: dict[str, Callable[[Any], Any]] = {
    "n": to_number, "d": to_number, "t": to_text, "b": to_logical, "v": to_value, "e": lambda value: value,
}  # fmt: skip


class Source(enum.Enum):
    VALUE = enum.auto()
    CELLS = enum.auto()
    OMITTED = enum.auto()


@dataclass(frozen=True)
class Builtin:
    name: str
    signature: str
    body: Callable[..., Any] | None = None  # None for the engine's own
    in_engine: bool = False  # The engine's own is used in place, unless it has to be mapped over an array.
    gives_array: bool = False
    gives_date: bool = False
    wants_calendar: bool = False  # The body takes `first_day`, the workbook's day 0 counted from 1900.
    gaps_are_defaults: bool = False  # F(1,,3) passes None, not a blank's value.

    @property
    def takes_lists(self) -> bool:
        return "(r)" in self.signature

    def kinds(self, count: int) -> str:
        """A letter for each of `count` arguments."""
        fixed, _, group = self.signature.replace("[", "").rstrip(")").partition("(")
        least = sum(letter.isalpha() for letter in self.signature.partition("[")[0])
        extra = count - len(fixed)
        if count < least or (extra > 0 and (not group or extra % len(group))):
            raise CannotCalculate("unreadable", f"{self.name} can't take {count} argument{'s' * (count != 1)}.")
        return (fixed + group * count)[:count]


class Table(list[Builtin]):
    def add(self, names: str, signature: str, body: Callable[..., Any] | None = None, **options: bool) -> None:
        self.extend(Builtin(name, signature, body, **options) for name in names.split())

    def define(self, names: str, signature: str, **options: bool) -> Callable[[Body], Body]:
        def register(body: Body) -> Body:
            self.add(names, signature, body, **options)
            return body

        return register


class Caller:
    """One call in a formula. It converts the arguments, passes on errors, and maps over arrays."""

    def __init__(self, builtin: Builtin, sources: Sequence[Source], date1904: bool) -> None:
        kinds = builtin.kinds(len(sources))
        self._body = builtin.body or functools.partial(Scratch.call, builtin.name)
        self._gives_date = builtin.gives_date
        self._first_day = DAYS_BEFORE_1904 if date1904 else 0
        if builtin.wants_calendar:
            self._body = functools.partial(self._body, first_day=self._first_day)
        self._omitted = [position for position, source in enumerate(sources) if source is Source.OMITTED]
        self._mapped = [position for position, kind in enumerate(kinds) if kind in COERCIONS or kind == "p"]
        self._converters = [
            COERCIONS["e"] if source is Source.OMITTED and builtin.gaps_are_defaults else self._converter(kind, source)
            for kind, source in zip(kinds, sources, strict=True)
        ]

    def __call__(self, args: Sequence[Value]) -> Value:
        if self._omitted:
            args = [None if position in self._omitted else arg for position, arg in enumerate(args)]
        return broadcast(self._once, args, self._mapped)

    def _once(self, *args: Value) -> Any:
        result = self._body(*[convert(arg) for convert, arg in zip(self._converters, args, strict=True)])
        if self._gives_date and not isinstance(result, CellError):
            require(self._first_day <= result < LAST_DAY + 1)
            return result - self._first_day
        return result

    def _converter(self, kind: str, source: Source) -> Callable[[Any], Any]:
        if kind == "d":
            return self._date
        if kind in "ga":
            return as_grid if source is Source.CELLS else lambda value: as_grid(to_value(value))
        if kind == "r" and source is Source.CELLS:
            return as_grid
        return COERCIONS.get(kind, COERCIONS["e"])

    def _date(self, value: Any) -> float:
        """Bodies count every date from 1900."""
        number = to_number(value)
        require(0 <= number < LAST_DAY + 1)
        is_written_out = isinstance(value, str) and not value.strip().replace(".", "").isdigit()
        return number if is_written_out else number + self._first_day
