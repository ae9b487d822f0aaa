"""The sentences behind error values. The engine drops them, so they are followed here from cell to cell."""

from collections import defaultdict
from collections.abc import Callable, Sequence

from xlcalc.cells import CellError, Value
from xlcalc.engine.locate import Block
from xlcalc.engine.problems import Address
from xlcalc.workbook.address import Area, Position
from xlcalc.workbook.model import Place

_MEANINGS = {
    "#DIV/0!": "A number is divided by zero or by a blank cell.",
    "#VALUE!": "A value is of the wrong kind, such as text where a number is needed.",
    "#REF!": "A reference points to cells that don't exist.",
    "#NAME?": "A name or a function is not known.",
    "#NUM!": "A number is outside what the function or a cell can take.",
    "#N/A": "A value is not available, as when a lookup finds nothing.",
    "#NULL!": "Two ranges with a space between them have no cell in common.",
    "#CALC!": "The result is an empty array.",
}


def why(value: Value) -> str:
    """The sentence for an error value, and "" for any other."""
    if not isinstance(value, CellError):
        return ""
    return value.message or _MEANINGS.get(value.code, f"The cell holds the error {value.code}.")


class Explanations:
    def __init__(self, precedents: Callable[[Address], list[Place]]) -> None:
        self.visited: dict[Address, dict[Block, None]] = {}  # What OFFSET and INDIRECT were found to read
        self._precedents = precedents
        self._errors: dict[str, dict[Position, CellError]] = defaultdict(dict)
        self._any_message = False
        self._in_range: dict[tuple[str, Area, str], CellError | None] = {}

    def record(self, address: Address, value: Value) -> None:
        if isinstance(value, list):
            for down, row in enumerate(value):
                for across, item in enumerate(row):
                    self.record(Address(address.sheet, address.row + down, address.column + across), item)
        elif isinstance(value, CellError):
            self._errors[address.sheet][address[1:]] = value
            self._any_message = self._any_message or bool(value.message)
        elif self._errors:
            self._errors[address.sheet].pop(address[1:], None)

    def of_cell(self, sheet: str, row: int, column: int) -> str:
        return why(self._errors[sheet].get((row, column)))

    def explained(self, address: Address, error: CellError, notes: Sequence[CellError]) -> CellError:
        """The error with its sentence: from one of the formula's own steps, or from a cell that it only passes on."""
        if error.message:
            return error
        if error in notes:
            return notes[notes.index(error)]
        if self._any_message:
            for sheet, area in self._precedents(address):
                key = sheet.name, area, error.code
                if self._in_range.get(key) is None:
                    self._in_range[key] = self._first(sheet.name, area, error)
                if found := self._in_range[key]:
                    return found
        return error

    def _first(self, sheet: str, area: Area, error: CellError) -> CellError | None:
        errors = self._errors[sheet]
        positions = area.positions() if area.size < len(errors) else (p for p in errors if area.holds(*p))
        return next((found for p in positions if (found := errors.get(p)) and found == error and found.message), None)
