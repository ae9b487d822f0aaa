"""One column's cells into names or into numbers in our units. What could be read two ways is refused."""

import re
import unicodedata
from dataclasses import dataclass

from xlcalc.cells import CellError, Scalar, show
from xlcalc.errors import InputError
from xlcalc.tables.headings import Heading
from xlcalc.tables.locating import Field
from xlcalc.tables.numerals import Numeral, read_numeral
from xlcalc.tables.sources import Page
from xlcalc.tables.units import INCH, Unit, split_units
from xlcalc.workbook.formats import date_of, decimals_shown, is_date_format
from xlcalc.workbook.markup import number_text
from xlcalc.workbook.model import Cell
from xlcalc.workbook.typing_in import label_value

_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_DATE_TEXT = re.compile(
    rf"\d+([-/.])\d+\1\d+(?:[ T][\d:]+)?|(?:\d+[- ])?{_MONTH}[- ]\d+|\d+[- ]{_MONTH}", re.IGNORECASE
)
_UNKNOWN_UNIT = re.compile(r"\b[a-z]{1,3}/\w+|%|\b[hm]?pa\b|\batm\b")
_MULTIPLIER = re.compile(r"[x×*] ?10+\b|\b1,?000s?(?! ?rpm)\b|thousand|million", re.IGNORECASE)
_NOTHING = re.compile(r"[-–—]+|n/?a|none|null|nan", re.IGNORECASE)
# Not 63, 75, 90 or 110, which are the outsides of metric plastic pipes.
_NOMINAL_INCHES = {25: 1, 32: 1.25, 40: 1.5, 50: 2, 65: 2.5, 80: 3, 100: 4, 125: 5, 150: 6, 200: 8, 250: 10, 300: 12}
_LARGEST_SIZE_IN = 200


@dataclass
class Column:
    page: Page
    field: Field
    heading: Heading
    cells: dict[int, Cell]  # By row, with no blanks.
    notes: list[str]

    def __post_init__(self) -> None:
        for row, cell in self.cells.items():
            self._refuse_unusable(row, cell)
        if self.field.holds == "size":
            self.cells = {row: cell for row, cell in self.cells.items() if not means_nothing(cell.value)}
        self.numerals = {} if self.field.holds == "name" else {row: self._numeral(row) for row in self.cells}

    def refusal(self, row: int, cause: str) -> InputError:
        return InputError(f"{self.page.where(row, self.heading.column, self.heading.text)}: {cause}")

    def units(self) -> set[Unit]:
        return {*self.heading.units, *(numeral.unit for numeral in self.numerals.values() if numeral.unit)}

    def names(self) -> dict[int, Scalar]:
        return {row: name_in(cell) for row, cell in self.cells.items()}

    def numbers(self, marks: set[str], metric_hint: str) -> dict[int, Scalar]:
        """`marks` are the decimal marks that the table proves, and `metric_hint` a metric unit that it mentions."""
        whole = [numeral.with_point for numeral in self.numerals.values() if not numeral.is_ambiguous]
        looks_grouped = all(number is not None and number.is_integer() for number in whole) and any(
            abs(number or 0) >= 100 for number in whole
        )
        values: dict[int, Scalar] = {}
        for row, numeral in self.numerals.items():
            if numeral.is_ambiguous:
                number = self._settled(row, marks, looks_grouped, bool(metric_hint))
            else:
                number = numeral.with_comma or 0.0 if numeral.with_point is None else numeral.with_point
            values[row] = self._checked(row, self._converted(row, number, metric_hint))
        return values

    def _note(self, note: str) -> None:
        if note not in self.notes:
            self.notes.append(note)

    def _refuse_unusable(self, row: int, cell: Cell) -> None:
        if not cell.saved:
            raise self.refusal(row, "its formula has no saved value. Open the file in Excel, and save it again.")
        if isinstance(cell.value, CellError):
            raise self.refusal(row, f"it holds the error {cell.value}. Correct it.")
        date = None
        if isinstance(cell.value, float) and is_date_format(cell.number_format):
            day = date_of(cell.value, self.page.date1904)
            date = f"{day.day} {day:%B %Y}" if day else "with no day"
        elif isinstance(cell.value, str) and self.field.holds != "name" and _DATE_TEXT.fullmatch(cell.value.strip()):
            date = show(cell.value)
        if date and self.field.holds == "size":
            raise self.refusal(
                row, f"this is a date, {date}, which Excel makes of a size such as 1-1/2. Type 1.5 for that."
            )
        if date:
            raise self.refusal(row, f"this is a date, {date}. Format the column as Text or General, and retype it.")

    def _numeral(self, row: int) -> Numeral:
        value = self.cells[row].value
        numeral = read_numeral(value, self.field.holds == "size")
        if numeral is None:
            raise self.refusal(row, f"{show(value)} is not a number. Correct it, or remove the {self.page.line}.")
        return numeral

    def _settled(self, row: int, marks: set[str], looks_grouped: bool, metric: bool) -> float:
        """2,200 or 2.200, by the table's other numbers, or else by US custom where nothing speaks against that."""
        text, (with_point, with_comma, _) = str(self.cells[row].value), self.numerals[row]
        small, large = sorted((with_point or 0.0, with_comma or 0.0), key=abs)
        has_comma = with_point == large
        us_custom = self.page.separator != ";" and not (has_comma and metric and self.page.separator != ",")
        mark = next(iter(marks)) if len(marks) == 1 else "." if not marks and us_custom else None
        number = with_point if mark == "." else with_comma
        odd_one_out = number == small and looks_grouped and (not marks or large % 10 == 0)
        if self.field.holds == "size":
            return small
        if mark is None or odd_one_out:
            raise self.refusal(
                row,
                f"{show(text)} could be {show(large)} or {show(small)}. Write it with no thousands separator, "
                "or with another number of decimals.",
            )
        if number == large and (not marks or not has_comma):
            self._note(f"A {'comma' if has_comma else 'point'} before three digits was read as a thousands separator.")
        return number or 0.0

    def _converted(self, row: int, number: float, metric_hint: str) -> float:
        wanted, unit = self.field.unit, self.numerals[row].unit
        if len(self.heading.units) > 1 and unit is None:
            raise self.refusal(row, "the heading names two units. Leave only the one that the figures are in.")
        if _MULTIPLIER.search(self.heading.text):
            raise self.refusal(row, "the heading has a multiplier. Give the figures in full, and remove it.")
        unit = unit or next(iter(self.heading.units), None)
        if unit is None:
            self._check_missing_unit(row, metric_hint)
        if unit is None or unit == wanted:
            return number
        is_head = self.field.name == "head_ft" and unit.measures == "pressure"
        if wanted is None or not (unit.measures == wanted.measures or is_head):
            raise self.refusal(row, f"{unit.name} is not a unit of {self.field.heading}. Correct the unit.")
        if wanted == INCH and unit.metric:
            return self._nominal_size(row, number * unit.size / INCH.size)
        factor = unit.size / wanted.size
        self._note(f"{self._title()} was converted from {unit.name} to {wanted.name} (1 {unit.name} = {factor:.6g}).")
        return float(f"{number * factor:.6g}")

    def _check_missing_unit(self, row: int, metric_hint: str) -> None:
        wanted = self.field.unit
        if wanted is None:
            return
        words = split_units(self.heading.text)[0]
        is_curve = self.field.name in ("flow_gpm", "head_ft")
        if is_curve and (unknown := _UNKNOWN_UNIT.search(words)):
            raise self.refusal(row, f"xlcalc doesn't know the unit {show(unknown[0])}. Give it in {wanted.name}.")
        if metric_hint:
            raise self.refusal(
                row,
                f"this has no unit, but the table mentions {metric_hint}. Put the unit in its heading, in brackets.",
            )
        if self.heading.text and (is_curve or "(" in words):
            self._note(f"{self._title()} names no unit, and was read as {wanted.name}.")

    def _nominal_size(self, row: int, inches: float) -> float:
        millimetres = round(inches * 25.4, 1)
        exact = next((size for size in _NOMINAL_INCHES.values() if abs(size * 25.4 - millimetres) < 0.45), None)
        size = _NOMINAL_INCHES.get(int(millimetres) if millimetres.is_integer() else 0, exact)
        if size is None:
            raise self.refusal(row, f"{millimetres:g} mm is not a nominal pipe size. Give the size in inches.")
        self._note(f"{self._title()} was converted from nominal millimetres to inches (50 mm = 2 in).")
        return float(size)

    def _checked(self, row: int, number: float) -> float:
        if number < 0 and not self.field.signed:
            raise self.refusal(row, f"{show(number)} is below zero. Correct it.")
        if self.field.holds == "count" and not number.is_integer():
            raise self.refusal(row, f"{show(number)} is not a whole number. Correct it.")
        if self.field.holds == "size" and not 0 < number <= _LARGEST_SIZE_IN:
            raise self.refusal(
                row, f"{show(number)} is not a pipe size in inches (Excel makes a date's number of 1-1/2). Retype it."
            )
        if abs(number) > 1e12:
            raise self.refusal(row, f"{show(self.cells[row].value)} is too large. Correct it.")
        return number + 0.0

    def _title(self) -> str:
        return f'"{self.heading.text or self.field.heading}"'


def means_nothing(value: Scalar) -> bool:
    """A dash or a word that stands for a blank."""
    return isinstance(value, str) and bool(_NOTHING.fullmatch(value.strip()))


def name_in(cell: Cell) -> Scalar:
    """A whole number stays a number. Any other name is text, as the cell shows it: 1.10 is not 1.1."""
    if isinstance(cell.value, float):
        if cell.value.is_integer():
            return cell.value
        decimals = decimals_shown(cell.number_format.replace("#", "").replace("?", ""))
        shown = f"{cell.value:.{decimals or 0}f}"
        return shown if float(shown) == cell.value else number_text(cell.value)
    # Names that look alike must match, though one has a no-break space or a Mac's separate accents.
    text = (
        " ".join(unicodedata.normalize("NFC", cell.value).split()) if isinstance(cell.value, str) else show(cell.value)
    )
    number = label_value(text)
    return number if isinstance(number, float) and number.is_integer() else text


def name_text(name: Scalar) -> str:
    return "" if name is None else number_text(name) if isinstance(name, float) else str(name).strip()
