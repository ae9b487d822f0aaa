"""Number formats that make a right value show as another, or as nothing."""

import functools
import re
from collections.abc import Iterator

from xlcalc.cells import Scalar, is_blank, show
from xlcalc.engine import Address
from xlcalc.review.findings import Finding, counted
from xlcalc.review.places import at
from xlcalc.review.tampering.truth import Truth
from xlcalc.templates.layout import Input, Role, Spec
from xlcalc.workbook.formats import is_date_format

_PIECE = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]|(.)')
_VALUE, _BREAK, _PERCENT, _COMMA = "\0", "\x01", "\x02", "\x03"
_MARKS = {";": _BREAK, "%": _PERCENT, ",": _COMMA}
_NUMBER_CODES = "0#?@gdmyhs"  # With "General", dates and times.
_TOUCHING_DIGITS = re.compile(rf"\d[.,{_COMMA}]?{_VALUE}|{_VALUE}[.,{_COMMA}]?\d")
_THOUSANDS = re.compile(rf"{_VALUE}({_COMMA}+)(?![{_COMMA}{_VALUE}])")  # Commas that no digit follows
_CONDITION = re.compile(r"\[[<>=]")
_MINUS = re.compile("[-(\N{MINUS SIGN}\N{EN DASH}]")


def find_disguises(truth: Truth) -> Iterator[Finding]:
    comparison = truth.comparison
    inputs = comparison.standard.layout.inputs
    by_code: dict[str, list[Address]] = {}
    for address, spec in comparison.standard.specs(Role.INPUT, Role.FORMULA, Role.LIMIT, Role.CONSTANT):
        cell = comparison.cell(place := comparison.locate(address))
        reformatted = place and not is_blank(cell.value) and cell.number_format != spec.look.number_format
        if place and reformatted and _misleads(cell.number_format, cell.value, spec, inputs.get(spec.name)):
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


def _misleads(code: str, value: Scalar, spec: Spec, given: Input | None) -> bool:
    own = spec.look.number_format
    if isinstance(value, str):
        sections = _sections(code)
        return len(sections) > 3 and _VALUE not in sections[3]
    if is_date_format(code):
        # A date is at home in a text input, and a size that became a date has its own finding.
        return given is None or given.numeric
    negative = isinstance(value, float) and value < 0
    if _garbles(code, negative) and not _garbles(own, negative):
        return True
    return value != 0 and any(
        _scale(section) not in (0, _scale(_sections(own)[0])) for section in _used(code, negative)
    )


@functools.lru_cache(maxsize=256)
def _sections(code: str) -> list[str]:
    """What each section shows, with marks for the value's digits and for the signs that scale it."""

    def shown(piece: re.Match[str]) -> str:
        sign = (piece[3] or "").lower()
        if piece[0].lower() == "[red]":
            return "-"  # Accountants' minus
        return _VALUE if sign and sign in _NUMBER_CODES else _MARKS.get(sign) or piece[1] or piece[2] or sign

    return _PIECE.sub(shown, code).split(_BREAK)


def _used(code: str, negative: bool) -> list[str]:
    """The sections that may show the number. With a condition, any of them may."""
    sections = _sections(code)
    return sections[:3] if _CONDITION.search(code) else [sections[negative and len(sections) > 1]]


def _garbles(code: str, negative: bool) -> bool:
    sections = _used(code, negative)
    unsigned = negative and len(_sections(code)) > 1 and not any(_MINUS.search(section) for section in sections)
    return unsigned or any(_VALUE not in section or _TOUCHING_DIGITS.search(section) for section in sections)


def _scale(section: str) -> int:
    """The power of ten by which the number is multiplied for show."""
    return 2 * section.count(_PERCENT) - 3 * sum(map(len, _THOUSANDS.findall(section)))
