"""Number formats that make a right value show as another, or as nothing."""

import functools
import re
from collections.abc import Iterator

from xlcalc.cells import is_blank, show
from xlcalc.engine import Address
from xlcalc.review.findings import Finding, counted
from xlcalc.review.places import at
from xlcalc.review.tampering.truth import Truth
from xlcalc.templates.layout import Role

_PIECE = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]|(.)')
_VALUE, _BREAK = "\0", "\1"
_NUMBER_CODES = "0#?@gdmyhs"  # With "General", dates and times.
_TOUCHING_DIGITS = re.compile(rf"\d[.,]?{_VALUE}|{_VALUE}[.,]?\d")


def find_disguises(truth: Truth) -> Iterator[Finding]:
    comparison = truth.comparison
    by_code: dict[str, list[Address]] = {}
    for address, spec in comparison.standard.specs(Role.INPUT, Role.FORMULA, Role.LIMIT, Role.CONSTANT):
        cell = comparison.cell(place := comparison.locate(address))
        reformatted = place and not is_blank(cell.value) and cell.number_format != spec.look.number_format
        if place and reformatted and _disguises(cell.number_format, isinstance(cell.value, str)):
            by_code.setdefault(cell.number_format, []).append(place)
    for code, (first, *others) in by_code.items():
        value = comparison.cell(first).value
        message = (
            f"The cell holds {show(value)}, but its number format, {code[:60]}, hides that or shows something else."
        )
        message += f" So it is with {counted(len(others), 'other cell')}." if others else ""
        yield at(
            first, Finding("hidden", "warning", message, "Ask why, and for the format to be put back.", saved=value)
        )


@functools.lru_cache(maxsize=256)
def _disguises(code: str, is_text: bool) -> bool:
    def shown(piece: re.Match[str]) -> str:
        sign = (piece[3] or "").lower()
        return _BREAK if sign == ";" else _VALUE if sign and sign in _NUMBER_CODES else piece[1] or piece[2] or sign

    sections = _PIECE.sub(shown, code).split(_BREAK)
    if is_text:
        return len(sections) > 3 and _VALUE not in sections[3]
    return _VALUE not in sections[0] or bool(_TOUCHING_DIGITS.search(sections[0]))
