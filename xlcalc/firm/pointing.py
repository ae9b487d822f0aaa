"""Whether an old workbook's names still point at their own cells. One that doesn't would carry another's value."""

from collections.abc import Iterable
from itertools import combinations
from pathlib import Path

from xlcalc.errors import InputError
from xlcalc.templates.layout import Layout, Role
from xlcalc.workbook.address import Area, Position
from xlcalc.workbook.model import Place

_REMEDY = "Point it back at its own cell (Formulas, Name Manager), or type the inputs into a fresh workbook."


def refuse_repointed(places: dict[str, Place], layout: Layout, path: Path) -> None:
    """`places` are where the file's names point. Cells that moved with their labels are still their own."""
    moved = {name for name, place in places.items() if (place.sheet.name, place.area) != tuple(layout.names[name])}
    for (name, place), (other, others) in combinations(places.items(), 2):
        if not moved.isdisjoint((name, other)) and place.sheet is others.sheet and place.area.overlaps(others.area):
            stray, owner = (name, other) if name in moved else (other, name)
            raise InputError(f"{_points(path, stray, places[stray])}, which is also named {owner}. {_REMEDY}")
    for name in sorted(moved):
        if label := _label_left_behind(name, places[name], layout):
            raise InputError(f'{_points(path, name, places[name])}, away from its label "{label}". {_REMEDY}')


def _points(path: Path, name: str, place: Place) -> str:
    return f"{path}: the name {name} points at {place.sheet.name}!{place.area}"


def _label_left_behind(name: str, place: Place, layout: Layout) -> str | None:
    """A label that the template has beside this name, and that the file still has, but somewhere else."""
    sheet, area = layout.names[name]
    is_column = name in layout.inputs and layout.inputs[name].table is not None
    if is_column and layout.size_of(name) is None and place.area.height != area.height:
        return None  # Its rows are told apart as they are carried.
    specs, cells = layout.pages[sheet].cells, place.sheet.cells
    labels = {at: spec.value for at, spec in specs.items() if spec.role is Role.LABEL and spec.value}
    texts = {at: cell.value for at, cell in cells.items() if cell.formula is None and cell.value is not None}
    nearest = _before(area, labels, is_column)[: 2 if is_column else 1]
    if not nearest:
        return None
    wanted = [labels[at] for at in nearest]
    # Other inputs may stand between a cell and its label, as on the Criteria sheet.
    constants = [at for at, spec in specs.items() if not spec.formula and (spec.value or spec.role is not Role.LABEL)]
    reach = sum(at >= nearest[-1] for at in _before(area, constants, is_column))
    near = [texts[at] for at in _before(place.area, texts, is_column)[:reach]]
    kept = set(texts.values()) if place.sheet.name == sheet or place.sheet.name not in layout.pages else set(wanted)
    return next((str(label) for label in wanted if label in kept and label not in near), None)


def _before(area: Area, positions: Iterable[Position], above: bool) -> list[Position]:
    """Those above the area's first cell, or else to its left, the nearest first."""
    line = (at for at in positions if (at[1] == area.left if above else at[0] == area.top))
    return sorted((at for at in line if at < (area.top, area.left)), reverse=True)
