"""Finding the table sizes that a workbook was made with.

Its names give each table's height today. Rows inserted since then made that taller, but added nothing to the
cells that serve the table from other sheets.
"""

from collections import Counter

from xlcalc.review.tampering.differences import Change, Comparison
from xlcalc.review.tampering.recognition import Identity
from xlcalc.review.tampering.spelling import Outlines
from xlcalc.review.tampering.standard import standard_of
from xlcalc.templates import template
from xlcalc.workbook.limits import MAX_ZONES
from xlcalc.workbook.model import Book, Sheet

_IN_ONE_CELL = {Change.TYPED, Change.EDITED, Change.CONSTANT}
_MOST_GUESSES = 2


def best_comparison(book: Book, identity: Identity) -> Comparison:
    """The comparison with the sizes that leave the fewest differences."""
    outlines = Outlines()
    best = Comparison(standard_of(identity.kind, identity.version, identity.sizes, identity.live), book, outlines)
    for table, default in template(identity.kind, identity.version).sizes.items():
        tried = {best.standard.layout.sizes[table]}
        for size in [] if _sizes_fit(best) else [*_guesses(best, table), default]:
            if size not in tried and 1 <= size <= MAX_ZONES and best.differences:
                tried.add(size)
                other = Comparison(best.standard.resized({table: size}), book, outlines)
                best = min(best, other, key=lambda comparison: len(comparison.differences))
    return best


def _sizes_fit(comparison: Comparison) -> bool:
    differences = comparison.differences
    return len(differences) <= 3 and all(difference.change in _IN_ONE_CELL for difference in differences)


def _guesses(comparison: Comparison, table: str) -> list[int]:
    """The sizes suggested by how often the file has each formula that the standard has once or more for each row."""

    def census(sheets: list[Sheet]) -> Counter[str]:
        return Counter(comparison.outlines.of(cell.formula or "") for sheet in sheets for _, cell in sheet.formulas())

    size = comparison.standard.layout.sizes[table]
    expected = census(comparison.standard.book.sheets)
    found = census([match.found for match in comparison.alignment.matches.values()])
    guesses: Counter[int] = Counter()
    for outline, count in expected.items():
        if count >= size and found[outline] and found[outline] != count:
            rows, odd = divmod(found[outline] - count, count // size)
            guesses[size + rows] += not odd
    return [guess for guess, support in guesses.most_common(_MOST_GUESSES) if support]
