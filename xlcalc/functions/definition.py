"""What defines a function. Every host, the help and the manual are generated from these."""

import enum
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from xlcalc.cells import Value, show
from xlcalc.functions.kinds import Kind
from xlcalc.functions.plain import Form


@dataclass(frozen=True)
class Param:
    """An argument. An optional one with no `default` is settled by the method, as its help says."""

    name: str
    help: str
    kind: Kind
    required: bool = True
    default: Any = None

    def optional(self, default: Any = None) -> "Param":
        return replace(self, required=False, default=default)


class Shape(enum.Enum):
    VALUE = "one value a case; arguments broadcast"
    ROW = "one row a case; arguments broadcast down a column"
    TABLE = "one table; arguments don't broadcast"


@dataclass(frozen=True)
class Example:
    """Arguments, and the published or hand-calculated result, which holds to its last digit."""

    args: tuple[Any, ...]
    result: Any

    def formula(self, name: str) -> str:
        return f"={name}({','.join(map(_literal, self.args))})"


@dataclass(frozen=True, kw_only=True)
class Function:
    name: str
    category: str
    summary: str
    params: tuple[Param, ...]
    # Takes the arguments, read and checked, by their names.
    compute: Callable[..., Any]
    # The same in plain formulas. With None, the portable edition keeps a snapshot of the result.
    plain: Form | None
    method: str
    source: str
    examples: tuple[Example, ...]
    # What happens at the edges, beyond each argument's own range.
    edges: str = ""
    shape: Shape = Shape.VALUE
    columns: tuple[str, ...] = ()

    @property
    def signature(self) -> str:
        return f"{self.name}({', '.join(p.name if p.required else f'[{p.name}]' for p in self.params)})"

    def call(self, args: Sequence[Value]) -> Value:
        """Cell values in, cell values out; it never raises. None is a blank or an omitted argument."""
        from xlcalc.functions.calling import call_with_cells  # It needs this module's classes.

        return call_with_cells(self, args)

    def __reduce__(self) -> tuple[Callable[[str], "Function"], tuple[str]]:
        """It goes to another process by its name."""
        return _named, (self.name,)


def _named(name: str) -> Function:
    from xlcalc.functions import FUNCTIONS

    return FUNCTIONS[name]


def _literal(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, list):
        return "{" + ";".join(",".join(map(_literal, row)) for row in value) + "}"
    return '"' + value.replace('"', '""') + '"' if isinstance(value, str) else show(value)
