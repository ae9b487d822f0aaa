"""Which cells a formula reads, and which formulas read a cell."""

import bisect
import functools
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator

from xlcalc.engine.problems import Address
from xlcalc.workbook.model import Book, Place

# A sheet, then for rows and for columns the size of a block as a power of two, and which block of that size.
_Tile = tuple[str, int, int, int, int]


class Graph:
    """An array formula is known by its first cell, and each of its other cells reads that one."""

    def __init__(self, book: Book, formulas: Iterable[Address], reads: Callable[[Address], list[Place]]) -> None:
        self._book = book
        self._formulas = formulas
        self._reads = reads

    def precedents(self, address: Address) -> list[Place]:
        """What the formula reads directly, in this workbook, in the order written."""
        return self._reads(address)

    def dependants(
        self, addresses: Iterable[Address], through: Callable[[Address], bool] | None = None
    ) -> set[Address]:
        """Every formula that reads these cells, directly or by way of formulas that `through` accepts."""
        readers, sizes = self._index
        found: set[Address] = set()
        seen: set[_Tile] = set()
        waiting = list(addresses)
        while waiting:
            sheet, row, column = waiting.pop()
            for tall, wide in sizes.get(sheet, ()):
                tile = (sheet, tall, (row - 1) >> tall, wide, (column - 1) >> wide)
                if tile in readers and tile not in seen:
                    seen.add(tile)
                    fresh = [reader for reader in readers[tile] if reader not in found]
                    found.update(fresh)
                    waiting.extend(filter(through, fresh))
        return found

    def feeding(self, addresses: Iterable[Address], indirectly: bool = True) -> set[Address]:
        """Every cell, blank ones apart, that these formulas read."""
        found: set[Address] = set()
        unseen: dict[tuple[str, int], list[int]] = {}
        waiting = list(addresses)
        while waiting:
            for place in self._reads(waiting.pop()):
                fresh = [cell for cell in self._take(place, unseen) if cell not in found]
                found.update(fresh)
                if indirectly:
                    waiting.extend(fresh)
        return found

    def _take(self, place: Place, unseen: dict[tuple[str, int], list[int]]) -> Iterator[Address]:
        """The cells in `place`, less those that an earlier range took, so that overlapping ranges cost no more."""
        name, area = place.sheet.name, place.area
        if area.size == 1:
            if (area.top, area.left) in place.sheet.cells:
                yield Address(name, area.top, area.left)
            return
        columns, rows_by_column = self._layout[name]
        for column in columns[bisect.bisect_left(columns, area.left) : bisect.bisect_right(columns, area.right)]:
            if (name, column) not in unseen:
                unseen[name, column] = list(rows_by_column[column])
            rows = unseen[name, column]
            inside = slice(bisect.bisect_left(rows, area.top), bisect.bisect_right(rows, area.bottom))
            yield from (Address(name, row, column) for row in rows[inside])
            del rows[inside]

    @functools.cached_property
    def _layout(self) -> dict[str, tuple[list[int], dict[int, list[int]]]]:
        layout = {}
        for sheet in self._book.sheets:
            rows = defaultdict(list)
            for row, column in sorted(sheet.cells):
                rows[column].append(row)
            layout[sheet.name] = sorted(rows), dict(rows)
        return layout

    @functools.cached_property
    def _index(self) -> tuple[dict[_Tile, list[Address]], dict[str, set[tuple[int, int]]]]:
        """Each range is cut into a few aligned tiles, so that a cell finds its readers without trying every range."""
        readers = defaultdict(list)
        sizes = defaultdict(set)
        for address in self._formulas:
            for sheet, area in self._reads(address):
                for tall, down in _blocks(area.top, area.bottom):
                    for wide, across in _blocks(area.left, area.right):
                        readers[sheet.name, tall, down, wide, across].append(address)
                        sizes[sheet.name].add((tall, wide))
        return dict(readers), dict(sizes)


@functools.lru_cache(maxsize=4096)
def _blocks(first: int, last: int) -> list[tuple[int, int]]:
    blocks = []
    low, high, power = first - 1, last, 0
    while low < high:
        if low % 2:
            blocks.append((power, low))
        if high % 2:
            blocks.append((power, high - 1))
        low, high, power = (low + 1) // 2, high // 2, power + 1
    return blocks
