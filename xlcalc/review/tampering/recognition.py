"""Whether a workbook is one of ours, and which. Its marker may have been removed or altered, so its contents decide."""

import re
from typing import NamedTuple

from xlcalc.cells import Scalar, show
from xlcalc.errors import InputError
from xlcalc.formula import plain_name
from xlcalc.review.findings import Finding
from xlcalc.templates import KINDS, layout_of, template
from xlcalc.templates.layout import Layout, Role
from xlcalc.workbook.limits import MAX_ZONES
from xlcalc.workbook.model import Book

# The three kinds have under a third of their names and labels in common.
_LEAST_RESEMBLANCE = 0.55
_TELLTALE_NAMES = {"verdict", "verdict_note", "xlcalc_template", "xlcalc_version"}
_TELLTALE_TEXTS = {"Design criteria", "Methods and assumptions", "Layout version", "On a miss", "NOT CHECKED"}
_CALLED = re.compile(r"[\w.]+(?=\()")


class Identity(NamedTuple):
    kind: str
    version: int
    sizes: dict[str, int]  # As the file's names have them, which is only a first guess.
    live: bool


class LaterLayout(NamedTuple):
    """A workbook that says it comes from a release that this one doesn't know."""

    kind: str | None
    finding: Finding


def recognise(book: Book) -> Identity | LaterLayout | None:
    claimed, version = _marker(book, "xlcalc_template"), _marker(book, "xlcalc_version")
    kind = _kind(book, claimed)
    if kind is None:
        return LaterLayout(None, _unknown(f"the kind {show(claimed)}")) if claimed and version else None
    latest = template(kind).version
    number = int(version) if isinstance(version, float) and version.is_integer() else latest
    if number > latest:
        return LaterLayout(kind, _unknown(f"layout version {show(version)} of the {kind} template"))
    try:
        chosen = template(kind, number)
    except InputError:
        chosen = template(kind)
    places = {name: book.named_place(name) for name in chosen.sizes}
    sizes = {name: place.area.height for name, place in places.items() if place and place.area.height <= MAX_ZONES}
    return Identity(kind, chosen.version, sizes, _is_live(book, layout_of(kind, sizes, chosen.version)))


def called_functions(formula: str) -> set[str]:
    return {plain_name(name) for name in _CALLED.findall(formula)}


def _unknown(what: str) -> Finding:
    message = (
        f"The workbook says that it is {what}, which this release of xlcalc doesn't know. "
        "It was not compared with a template, and its criteria were not judged."
    )
    return Finding("unsupported", "warning", message, "Upgrade xlcalc. If that doesn't help, ask for a fresh workbook.")


def _marker(book: Book, name: str) -> Scalar:
    place = book.named_place(name)
    return None if place is None else place.sheet.value(place.area.top, place.area.left)


def _kind(book: Book, claimed: Scalar) -> str | None:
    names = {name.name.casefold() for name in book.names}
    texts = {cell.value for sheet in book.sheets for cell in sheet.cells.values() if isinstance(cell.value, str)}
    if names.isdisjoint(_TELLTALE_NAMES) and texts.isdisjoint(_TELLTALE_TEXTS):
        return None
    for kind in sorted(KINDS, key=lambda kind: kind != claimed):
        if _resemblance(layout_of(kind), names, texts) >= _LEAST_RESEMBLANCE:
            return kind
    return next((kind for kind in KINDS if kind == claimed), None)


def _resemblance(layout: Layout, names: set[str], texts: set[str]) -> float:
    specs = (spec for page in layout.pages.values() for spec in page.cells.values())
    labels = {spec.value for spec in specs if spec.role is Role.LABEL and spec.value}
    return max(len(names & layout.names.keys()) / len(layout.names), len(labels & texts) / len(labels))


def _is_live(book: Book, layout: Layout) -> bool:
    """Whether most of the results that call our functions still do. A file's extension is only what someone typed."""
    from xlcalc.functions import FUNCTIONS

    live = plain = 0
    for name, region in layout.names.items():
        spec = layout.pages[region.sheet].cells.get(region.first)
        if spec and spec.formula and (ours := called_functions(spec.formula) & FUNCTIONS.keys()):
            place = book.named_place(name)
            cell = place and place.sheet.cells.get(place.area[:2])
            if cell and cell.formula:
                calls = ours <= called_functions(cell.formula)
                live, plain = live + calls, plain + (not calls)
    return live > plain if live or plain else book.vba is not None
