"""A formula that was filled down or across is stored once. This gives each of its cells its own text."""

from collections import defaultdict
from collections.abc import Iterator

from xlcalc.formula import shift_text
from xlcalc.workbook.address import Position, a1


class SharedFormulas:
    """One sheet's groups, each known by the `si` attribute that its cells carry."""

    def __init__(self) -> None:
        self._masters: dict[str, tuple[Position, str]] = {}
        self._followers: defaultdict[str, list[Position]] = defaultdict(list)

    def add(self, group: str, position: Position, text: str) -> None:
        if text:
            self._masters.setdefault(group, (position, text))
        else:
            self._followers[group].append(position)

    def expanded(self) -> Iterator[tuple[Position, str]]:
        """The formula of each cell that stores none."""
        for group, positions in self._followers.items():
            if group not in self._masters:
                raise ValueError(f"the formula that {a1(*positions[0])} shares is missing")
            (top, left), text = self._masters[group]
            for row, column in positions:
                yield (row, column), shift_text(text, row - top, column - left)
