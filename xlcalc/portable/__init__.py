"""The portable edition: a workbook's calls rewritten in plain formulas, so that it needs no add-in."""

from xlcalc.portable.rewrite import WORKINGS, Rewriting, rewrite_book
from xlcalc.portable.save import Portable, make_portable
from xlcalc.portable.snapshots import CURRENT, Snapshot, snapshot_faults

__all__ = [
    "CURRENT",
    "WORKINGS",
    "Portable",
    "Rewriting",
    "Snapshot",
    "make_portable",
    "rewrite_book",
    "snapshot_faults",
]
