"""The standard workbooks. A template describes one as a `Layout`; `build` makes the file."""

import functools
import importlib
from collections.abc import Mapping
from typing import TYPE_CHECKING

from xlcalc.cells import show
from xlcalc.errors import InputError
from xlcalc.templates.layout import Layout
from xlcalc.workbook.limits import MAX_ZONES
from xlcalc.workbook.model import Book

if TYPE_CHECKING:
    from xlcalc.templates.vocabulary import Template

KINDS = ("report", "sspma", "lps")


def template(kind: str, version: int | None = None) -> "Template":
    """The template of this kind: the latest, or an earlier one that its package keeps in EARLIER."""
    if kind not in KINDS:
        raise InputError(f"There is no kind of workbook called {show(kind)}. The kinds are {', '.join(KINDS)}.")
    package = importlib.import_module(f"{__name__}.{kind}")
    for found in (package.TEMPLATE, *getattr(package, "EARLIER", ())):
        if version in (None, found.version):
            return found
    raise InputError(f"This release doesn't know layout version {version} of the {kind} workbook. Upgrade xlcalc.")


def layout_of(kind: str, sizes: Mapping[str, int] | None = None, version: int | None = None) -> Layout:
    """What this kind and version generates with tables of these sizes. The result is shared: don't change it."""
    chosen = template(kind, version)
    rows = {name: (sizes or {}).get(name, default) for name, default in chosen.sizes.items()}
    for name, count in rows.items():
        if count > MAX_ZONES:
            raise InputError(f"The {name} table would have {count:,} rows. A workbook holds {MAX_ZONES:,} at most.")
    return _layout(kind, chosen.version, tuple(rows.items()))


@functools.lru_cache(maxsize=6)
def _layout(kind: str, version: int, sizes: tuple[tuple[str, int], ...]) -> Layout:
    return template(kind, version).layout(dict(sizes))


def identify(book: Book) -> tuple[str, int, dict[str, int]] | None:
    """The kind, layout version and table sizes that a workbook says it has, or None if it is not one of ours."""
    kind, version = (
        place and place.sheet.value(place.area.top, place.area.left)
        for place in map(book.named_place, ("xlcalc_template", "xlcalc_version"))
    )
    if not isinstance(kind, str) or kind not in KINDS or not isinstance(version, float) or not version.is_integer():
        return None
    places = {name: book.named_place(name) for name in template(kind).sizes}
    return kind, int(version), {name: place.area.height for name, place in places.items() if place}
