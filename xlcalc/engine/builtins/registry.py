"""How one of Excel's functions is declared and called.

A signature has a letter for each argument. "[" starts the optional ones, and a group in "( )" repeats.
One value, mapped over an array: n a number, i its whole part, d a date, t text, b a logical value,
v any but an error, e any.
Many values: r a range or a value by itself, g a grid, s a Range to search. a and S are g and s calculated as arrays.
p is an argument that may become the result, as IF's do.
"""

import enum
import functools
import inspect
import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from xlcalc.cells import CellError, Value, as_grid
from xlcalc.engine.builtins.ranges import Range
from xlcalc.engine.builtins.serials import FIRST_DAY, LAST_DAY
from xlcalc.engine.builtins.values import broadcast, require, to_logical, to_number, to_text, to_value
from xlcalc.engine.native import Scratch
from xlcalc.engine.problems import CannotCalculate

Body = TypeVar("Body", bound=Callable[..., Any])
_call = getattr(operator, "call", lambda function, value: function(value))  # It came with Python 3.11.


def _to_date(value: Any) -> float:
    """Bodies count every date from 1900."""
    number = to_number(value)
    require(0 <= number < LAST_DAY + 1)
    return number + FIRST_DAY.get()


COERCIONS: dict[str, Callable[[Any], Any]] = {
    "n": to_number, "i": lambda value: float(int(to_number(value))), "d": _to_date,
    "t": to_text, "b": to_logical, "v": to_value, "e": lambda value: value,
}  # fmt: skip


class Source(enum.IntEnum):
    VALUE = enum.auto()
    CELLS = enum.auto()
    OMITTED = enum.auto()


@dataclass(frozen=True, eq=False)
class Builtin:
    name: str
    signature: str
    body: Callable[..., Any] | None = None  # None for the engine's own
    in_engine: bool = False  # The engine's own is faster, and is used for the arguments on which it is right.
    gives_array: bool = False
    gives_date: bool = False
    gaps_are_defaults: bool = False  # F(1,,3) leaves the argument out, where older functions take it as a blank.

    @property
    def takes_lists(self) -> bool:
        return "(r)" in self.signature

    @functools.cache  # noqa: B019 (builtins last as long as the process)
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

    def __init__(self, builtin: Builtin, sources: Sequence[Source]) -> None:
        kinds = builtin.kinds(len(sources))
        self._body: Callable[..., Any] = builtin.body or functools.partial(Scratch.call, builtin.name)
        self._gives_date = builtin.gives_date
        self._is_test = builtin.name.startswith("IS") and kinds == "e"  # These never fail, and are much used on arrays.
        self._mapped = [position for position, kind in enumerate(kinds) if kind in COERCIONS or kind == "p"]
        self._searched = [position for position, kind in enumerate(kinds) if kind in "sS"]
        self._converters = [self._converter(kind, source) for kind, source in zip(kinds, sources, strict=True)]
        self._omitted = [position for position, source in enumerate(sources) if source is Source.OMITTED]
        if builtin.gaps_are_defaults and self._omitted:
            defaults = [parameter.default for parameter in inspect.signature(self._body).parameters.values()]
            for position in self._omitted:
                if defaults[position] is not inspect.Parameter.empty:
                    self._converters[position] = functools.partial(lambda default, _: default, defaults[position])

    def call(self, args: Sequence[Value]) -> Value:
        if self._is_test and isinstance(args[0], list):
            if len(args[0][0]) == 1:
                return [[self._body(item)] for (item,) in args[0]]
            return [list(map(self._body, row)) for row in args[0]]
        if self._omitted or self._searched:
            args = list(args)
            for position in self._omitted:
                args[position] = None
            for position in self._searched:
                if isinstance(args[position], list):
                    args[position] = Range.of(args[position])
        return broadcast(self._once, args, self._mapped)

    def _once(self, *args: Value) -> Any:
        result = self._body(*map(_call, self._converters, args))
        if self._gives_date and not isinstance(result, CellError):
            require(FIRST_DAY.get() <= result < LAST_DAY + 1)
            return result - FIRST_DAY.get()
        return result

    def _converter(self, kind: str, source: Source) -> Callable[[Any], Any]:
        if kind in "ga":
            return as_grid if source is Source.CELLS else lambda value: as_grid(to_value(value))
        if kind in "sS":
            return lambda value: Range.of(to_value(value))
        if kind == "r" and source is Source.CELLS:
            return as_grid
        return COERCIONS.get(kind, COERCIONS["e"])
