"""Reading all that was typed into one of our workbooks, to carry it into a fresh one."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from xlcalc.cells import Scalar, is_blank
from xlcalc.errors import InputError
from xlcalc.firm.pointing import refuse_repointed
from xlcalc.templates import identify, layout_of
from xlcalc.templates.layout import Layout, Role
from xlcalc.workbook.address import a1
from xlcalc.workbook.model import Book, Place
from xlcalc.workbook.read import read_book

_STANDARDS = (Role.LIMIT, Role.SEVERITY, Role.CITATION, Role.FIRM)
_MOST_LISTED = 8


@dataclass
class Carried:
    inputs: dict[str, Any] = field(default_factory=dict)
    standards: dict[str, Any] = field(default_factory=dict)  # Limits, severities, citations, and the firm's name.
    sizes: dict[str, int] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def carry(path: Path, new: Layout) -> Carried:
    """What the workbook at `path` has for the layout `new`. The notes name all that is left behind."""
    book = read_book(path)
    identity = identify(book)
    if identity is None:
        raise InputError(
            f"{path} was not made by xlcalc new: it has no cells named xlcalc_template and xlcalc_version. "
            "To read a table from it, use --zones, --curve or --catalog."
        )
    kind, version, sizes = identity
    old = layout_of(kind, version=version)
    carried = Carried(sizes=sizes if kind == new.kind else {})
    homeless = []
    places = {
        name: book.named_place(name) for name in old.names if name in old.inputs or old.spec(name).role in _STANDARDS
    }
    refuse_repointed({name: place for name, place in places.items() if place}, old, path)
    for name, place in places.items():
        role = old.spec(name).role
        if place is None:
            carried.notes.append(f"{path} has lost its cell named {name}, so that was not carried over.")
            continue
        value = _column(name, place, old, carried) if _is_column(name, old) else _cell(place, place.area.top, carried)
        # One kind's standard, such as its C, is not another's.
        foreign = kind != new.kind and role is not Role.FIRM and (role is not Role.INPUT or old.inputs[name].firm)
        if name in new.names and new.spec(name).role is role and not foreign:
            (carried.inputs if role is Role.INPUT else carried.standards)[name] = value
        elif value not in (None, [], _default(name, old)):
            homeless.append(name)
    if homeless:
        carried.notes.append(f"These have no place in the new workbook, and were left behind: {', '.join(homeless)}.")
    carried.notes += _other_changes(book, old, path)
    return carried


def _is_column(name: str, layout: Layout) -> bool:
    return name in layout.inputs and layout.inputs[name].table is not None


def _default(name: str, layout: Layout) -> Scalar | list[Scalar]:
    if not _is_column(name, layout):
        return layout.spec(name).value
    sheet, area = layout.names[name]
    return _trimmed([layout.pages[sheet].cells[position].value for position in area.positions()])


def is_default(name: str, value: object, layout: Layout) -> bool:
    """Whether `value` is what a blank workbook has."""
    return value == _default(name, layout)


def _trimmed(values: list[Scalar]) -> list[Scalar]:
    return values[: max((index + 1 for index, value in enumerate(values) if value is not None), default=0)]


def _cell(place: Place, row: int, carried: Carried) -> Scalar:
    cell = place.sheet.cells.get((row, place.area.left))
    if cell is None:
        return None
    if cell.formula is not None:
        kept = "Its value was carried over." if cell.saved else "It has no saved value, so it was left blank."
        carried.notes.append(f"{place.sheet.name}!{a1(row, place.area.left)} holds a formula, ={cell.formula}. {kept}")
    return None if is_blank(cell.value) else cell.value


def _column(name: str, place: Place, old: Layout, carried: Carried) -> list[Scalar]:
    rows = list(range(place.area.top, place.area.bottom + 1))
    expected = old.names[name].area.height
    if old.size_of(name) is None and len(rows) != expected:
        # Here a value's meaning is in its row. The table's own rows have a check formula, and inserted ones don't.
        own = {row for (row, _), _ in place.sheet.formulas()}
        fits = len(own.intersection(rows)) == expected
        for row in rows:
            if not (fits and row in own) and not is_blank(place.sheet.value(row, place.area.left)):
                where = f"{place.sheet.name}!{a1(row, place.area.left)}"
                carried.notes.append(
                    f"{where}, of {name}, was left behind: rows were added to or taken from its table."
                )
        rows = [row for row in rows if fits and row in own]
    return _trimmed([_cell(place, row, carried) for row in rows])


def _other_changes(book: Book, old: Layout, path: Path) -> list[str]:
    from xlcalc.portable import WORKINGS

    notes = []
    own = [sheet.name for sheet in book.sheets if sheet.name not in old.pages and not sheet.name.startswith(WORKINGS)]
    if own:
        notes.append(f"Only the template's inputs are carried over, not the other sheets of {path}: {', '.join(own)}.")
    typed = [name for name in old.names if old.spec(name).formula and _is_typed_over(book, name, old)]
    if typed:
        listed = ", ".join(typed[:_MOST_LISTED]) + " and more" * (len(typed) > _MOST_LISTED)
        notes.append(f"Values were typed over formulas in {path}, and were left behind: {listed}.")
    return notes


def _is_typed_over(book: Book, name: str, old: Layout) -> bool:
    place = book.named_place(name)
    if place is None:
        return False
    area = place.area._replace(bottom=place.area.top) if old.spec(name).array else place.area
    return any(cell.formula is None for _, cell in place.sheet.cells_in(area._replace(right=area.left)))
