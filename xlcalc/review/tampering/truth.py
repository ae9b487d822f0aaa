"""What the results would have been: the standard workbook, calculated with the file's inputs."""

import functools
from collections.abc import Mapping

from xlcalc.cells import CellError, Scalar, is_blank, show
from xlcalc.engine import Address, Calculation, calculate
from xlcalc.review.labels import shortened
from xlcalc.review.tampering.differences import Comparison
from xlcalc.review.tampering.entries import Entries
from xlcalc.review.tampering.standard import Standard, cells_of, first_cell
from xlcalc.templates.layout import Role


class Truth:
    """`calculation` has the standard's addresses, and `own` the file's."""

    def __init__(self, comparison: Comparison, own: Calculation) -> None:
        self.comparison, self.own = comparison, own
        self.entries = Entries(comparison)
        self.standard = self.entries.standard
        self.layout = self.standard.layout
        self.calculation = own if comparison.exact else self._calculate({})

    def place(self, name: str) -> Address | None:
        """Where the file has a name's first cell."""
        return self.comparison.locate(first_cell(self.comparison.standard.layout.names[name]))

    def value(self, name: str, calculation: Calculation | None = None) -> Scalar:
        return (calculation or self.calculation).value(first_cell(self.layout.names[name]))

    def column(self, name: str, calculation: Calculation) -> list[Scalar]:
        return [calculation.value(address) for address in cells_of(self.layout.names[name])]

    def label(self, address: Address) -> str:
        """What the standard calls one of its cells. In a table of named rows, the row's name is added."""
        original = self.comparison.standard
        label = original.label(address)
        for table in original.layout.tables.values():
            given, (sheet, area) = original.layout.inputs[table.columns[0]], original.layout.names[table.columns[0]]
            if sheet == address.sheet and area.top <= address.row <= area.bottom and given.kind == "text":
                name = self.comparison.cell(self.comparison.locate(address._replace(column=area.left))).value
                if label and not is_blank(name):
                    return shortened(f"{label} ({given.label} {name if isinstance(name, str) else show(name)})")
        return label

    def why(self, place: Address) -> str:
        """The cause of an error in the file. A plain formula's error has no sentence, so the live edition is asked."""
        origin = self.comparison.origin(place)
        if origin and not self.standard.live and self.standard is self.comparison.standard:
            error = self._live.value(origin)
            if isinstance(error, CellError) and error == self.own.value(place):
                return self._live.why(origin)
        return self.own.why(place)

    def with_values(self, values: Mapping[Address, Scalar]) -> Calculation:
        """The same with some inputs or limits replaced."""
        unchanged = all(self.calculation.value(address) == value for address, value in values.items())
        return self.calculation if unchanged else self._calculate(values)

    @functools.cached_property
    def results(self) -> dict[Address, Scalar]:
        """The true value of each calculated cell, by its place in the file."""
        if not self.entries.inserted:
            cells = (Address(sheet, *at) for sheet, values in self.calculation.values.items() for at in values)
            pairs = [(address, self.comparison.locate(address)) for address in cells]
        else:
            names = (name for name in self.layout.names if self.standard.role(name) is Role.FORMULA)
            pairs = [pair for name in names for pair in self.entries.cells(name)]
        return {place: self.calculation.value(address) for address, place in pairs if place}

    @functools.cached_property
    def _live(self) -> Calculation:
        return calculate(Standard(self.layout, live=True).filled(self.entries.values()))

    def _calculate(self, replaced: Mapping[Address, Scalar]) -> Calculation:
        comparison, values = self.comparison, self.entries.values()
        if self.standard is comparison.standard:
            values |= {address: comparison.cell(comparison.locate(address)).value for address in self.standard.kept}
        return calculate(self.standard.filled({**values, **replaced}))
