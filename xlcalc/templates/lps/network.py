"""Columns that follow the zones' connections, and what can be wrong with those, in words for the verdict."""

from typing import Any

from xlcalc.templates.lps.listing import flag, listed
from xlcalc.templates.vocabulary import Column, Draft, calc

_NETWORK = "zone,zone_connects_to"
# In LibreOffice, = finds text in an add-in's array equal to nothing until it is joined to "". COUNTIF and MATCH work.
_SOUND = 'COUNTIF(_fault,"?*")=0'

# By ZONE_FAULT's word. Each is the inside of a text formula.
_ROW_FAULTS = {
    "unnamed": "A zone has no name",
    "twin": "Zone {zone} is listed twice: give each zone its own name",
    "missing": "Zone {zone} connects to zone {target}, which is not listed: add it, or clear column 2 for an outfall",
    "ambiguous": "Zone {zone} connects to {target}, which is both a zone and the word for an outfall: rename that zone",
}
_HEAD_NEEDS = ("zones_ready", "c_factor", "hazen_form", "gpm_per_core", "gpd_per_core", "lateral_loss_ft")


def complete(column: str) -> str:
    """True once every zone has a number in `column`: a sum or an extreme is wrong without one of them."""
    return f"COUNT({column})=zone_count"


def along(
    name: str, heading: str, function: str, values: str = "", unit: str = "", *, how: str = "", **look: Any
) -> list[Column]:
    """A column from one of the ZONE_ functions.

    The array formula stands off the page, and the printed column copies it: LibreOffice keeps a plain cell's saved
    value, but recalculates an array on opening, which without the extension would print a column of errors.
    """
    arguments = ",".join(filter(None, (_NETWORK, values, how and f'"{how}"')))
    ready = f"=AND({_SOUND},{complete(values or 'zone_pumps')})"
    return [
        calc(name, heading, f"=[_{name}]", unit, **look),
        calc(f"_{name}", heading, f"={function}({arguments})", unit, array=1, when=ready, offprint=True),
    ]


def fault_columns() -> list[Column]:
    return [
        calc("_fault", "Network fault", f"=ZONE_FAULT({_NETWORK})", array=1, text=True, needs=(), offprint=True),
        flag("_loop", "On a loop", '[_fault]&""="loop"', needs=()),
        flag("_unmade", "No such size", "ISNA([zone_bore_in])", needs=()),
    ]


def name_faults(book: Draft) -> None:
    for fault, words in _ROW_FAULTS.items():
        at = f'MATCH("{fault}",_fault,0)'
        sentence = words.format(zone=f'"&INDEX(zone,{at})&"', target=f'"&INDEX(zone_connects_to,{at})&"')
        book.problem(f"=ISNUMBER({at})", f'="{sentence} (Zones, row "&ROW(INDEX(zone,{at}))&")"', needs=())
    book.problem(
        "=COUNT(_loop)>0",
        f'="A loop runs through "&{listed("_loop", 8)}&": every zone must lead to an outfall"',
        needs=(),
    )
    book.problem(
        "=COUNT(_unmade)>0",
        '="Zone "&INDEX(zone,MIN(_unmade))&": "&pipe&" does not come in "&INDEX(zone_size_used_in,MIN(_unmade))&" in"',
        needs=(),
    )
    # Whatever else leaves a zone without its head must not pass as merely NOT CHECKED.
    book.problem('=max_tdh_ft=""', "Not every zone has a head: look down the Zones sheet for a gap", needs=_HEAD_NEEDS)
