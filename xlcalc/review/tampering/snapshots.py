"""The results that a portable workbook keeps as values, because no plain formula can give them."""

from collections.abc import Iterator

from xlcalc.review.findings import Finding
from xlcalc.review.tampering.truth import Truth


def find_snapshot_faults(truth: Truth) -> Iterator[Finding]:
    yield from ()
