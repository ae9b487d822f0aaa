"""What a kind, layout version and edition generate for tables of given sizes."""

import functools
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

from xlcalc.cells import Scalar
from xlcalc.engine import Address
from xlcalc.templates import layout_of
from xlcalc.templates.layout import Layout, Region, Role, Spec
from xlcalc.workbook.model import Book, Cell

if TYPE_CHECKING:
    from xlcalc.portable import Snapshot


class Standard:
    """`book` is blank and not calculated. It is shared between files, so `filled` gives a copy.

    It is often made in another process, so it keeps of the portable rewriting only the little that a check reads.
    """

    def __init__(self, layout: Layout, live: bool) -> None:
        self.layout, self.live = layout, live
        self.book = layout.book()
        self.snapshots: list[Snapshot] = []
        # Every constant that the calculation rests on and no user may change
        self.constants: dict[Address, Scalar] = {address: spec.value for address, spec in self.specs(Role.CONSTANT)}
        self._served: dict[tuple[str, int], str] = {}  # What each row of Workings is for
        if not live:
            self._make_portable()

    def _make_portable(self) -> None:
        from xlcalc.portable import rewrite_book

        rewriting = rewrite_book(self.book)
        self.snapshots = rewriting.snapshots
        if workings := self.book.sheet(rewriting.sheet or ""):
            fixed = [position for table in rewriting.tables for position in table.area.positions()]
            fixed += [position for position, cell in workings.cells.items() if isinstance(cell.value, float)]
            cells = ((position, workings.cells.get(position) or Cell()) for position in fixed)
            self.constants |= {Address(workings.name, *at): cell.value for at, cell in cells if cell.formula is None}
            last_row = max(block.area.bottom for block in rewriting.workings.blocks)
            self._served = {(workings.name, row): rewriting.serves((row, 1)) for row in range(1, last_row + 1)}

    def resized(self, sizes: Mapping[str, int]) -> "Standard":
        return standard_of(self.layout.kind, self.layout.version, {**self.layout.sizes, **sizes}, self.live)

    def spec(self, address: Address) -> Spec | None:
        page = self.layout.pages.get(address.sheet)
        return None if page is None else page.cells.get(address[1:])

    def label(self, address: Address) -> str:
        spec = self.spec(address)
        return self._served.get(address[:2], "") if spec is None else spec.label

    @functools.cached_property
    def kept(self) -> list[Address]:
        """The cells in which a portable workbook keeps its snapshots."""
        places = [place for snapshot in self.snapshots for place in snapshot.kept]
        return [Address(sheet.name, *position) for sheet, area in places for position in area.positions()]

    @functools.cached_property
    def varying(self) -> set[Address]:
        """The cells whose constants differ among honest workbooks, and the other cells of array formulas."""
        cells = {address for address, _ in self.specs(Role.INPUT, Role.LIMIT, Role.SEVERITY, Role.CITATION, Role.FIRM)}
        for sheet in self.book.sheets:
            arrays = (cell.array for _, cell in sheet.formulas() if cell.array)
            cells.update(Address(sheet.name, *position) for area in arrays for position in area.positions())
        return cells.union(self.kept)

    def role(self, name: str) -> Role | None:
        spec = self.spec(first_cell(self.layout.names[name]))
        return None if spec is None else spec.role

    def specs(self, *roles: Role) -> Iterator[tuple[Address, Spec]]:
        for page in self.layout.pages.values():
            yield from ((Address(page.name, *at), spec) for at, spec in page.cells.items() if spec.role in roles)

    def filled(self, values: Mapping[Address, Scalar]) -> Book:
        sheets = {sheet.name: replace(sheet, cells=dict(sheet.cells)) for sheet in self.book.sheets}
        for address, value in values.items():
            if value is None:
                sheets[address.sheet].cells.pop(address[1:], None)
            else:
                sheets[address.sheet].cells[address[1:]] = Cell(value)
        return replace(self.book, sheets=list(sheets.values()))


def standard_of(kind: str, version: int, sizes: Mapping[str, int], live: bool) -> Standard:
    return _standard(kind, version, tuple(layout_of(kind, sizes, version).sizes.items()), live)


@functools.lru_cache(maxsize=8)
def _standard(kind: str, version: int, sizes: tuple[tuple[str, int], ...], live: bool) -> Standard:
    return Standard(layout_of(kind, dict(sizes), version), live)


def first_cell(region: Region) -> Address:
    return Address(region.sheet, *region.first)


def cells_of(region: Region) -> list[Address]:
    return [Address(region.sheet, *position) for position in region.area.positions()]
