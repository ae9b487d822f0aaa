"""A range that many formulas search: it is read once, and keeps what is worked out about it."""

import functools
from collections import defaultdict
from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar

from xlcalc.cells import CellError, Grid, Scalar, Value
from xlcalc.engine.builtins.values import as_grid, items, rounded

Fact = TypeVar("Fact")
Key: TypeAlias = tuple[type, Any]


def key_of(value: Scalar) -> Key:
    """Equal for values that a lookup takes as the same."""
    return type(value), value.lower() if isinstance(value, str) else value


class Range(list[list[Scalar]]):
    """Its rows stop where the sheet's cells do. `height` and `width` take in the blanks beyond."""

    def __init__(self, rows: Grid, height: int, width: int) -> None:
        super().__init__(rows)
        self.height = height
        self.width = width
        self._facts: dict[tuple, Any] = {}

    @classmethod
    def of(cls, value: Value) -> "Range":
        grid = as_grid(value)
        return grid if isinstance(grid, Range) else cls(grid, len(grid), len(grid[0]))

    def at(self, row: int, column: int) -> Scalar:
        return self[row][column] if row < len(self) and column < len(self[0]) else None

    def fact(self, work_out: Callable[..., Fact], *args: object) -> Fact:
        """`work_out(self, *args)`, worked out once."""
        if (work_out, args) not in self._facts:
            self._facts[work_out, args] = work_out(self, *args)
        return self._facts[work_out, args]

    @functools.cached_property
    def filled(self) -> dict[int, Scalar]:
        """The values that aren't blank, by their place when counted from 0 along the rows."""
        return {
            place: item
            for row, line in enumerate(self)
            for place, item in enumerate(line, row * self.width)
            if item is not None
        }

    @functools.cached_property
    def places(self) -> dict[Key, list[int]]:
        """Where each value stands, with numbers taken to 15 digits."""
        places = defaultdict(list)
        for place, item in self.filled.items():
            places[key_of(rounded(item) if type(item) is float and not item.is_integer() else item)].append(place)
        return dict(places)

    @functools.cached_property
    def first_error(self) -> CellError | None:
        return next((item for item in items(self) if isinstance(item, CellError)), None)

    @functools.cached_property
    def rising_numbers(self) -> list[float]:
        return sorted(item for item in items(self) if type(item) is float)
