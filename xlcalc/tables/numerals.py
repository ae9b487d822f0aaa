"""Numbers as people write them, with either decimal mark, thousands separators and unit marks."""

import functools
import math
import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from xlcalc.cells import parse_size
from xlcalc.tables.units import Unit, only_unit

_QUANTITY = re.compile(
    r"(?P<before>[-+(]?) ?(?P<digits>[.,]?\d(?:[\d.,]|[ '’](?=\d{3}))*)"
    r"(?P<power>e[-+]?\d{1,3})?(?P<after>[-)]?)(?P<unit>.*)",
    re.ASCII | re.IGNORECASE,
)
_SIGNS = {("", ""): 1, ("+", ""): 1, ("-", ""): -1, ("", "-"): -1, ("(", ")"): -1}
_WRITTEN_WITH = {
    point: re.compile(rf"(?:[1-9]\d{{0,2}}([{group} '’])\d{{3}}(?:\1\d{{3}})*|\d*)(?:[{point}]\d*)?")
    for point, group in (".,", ",.")
}
_MAX_LENGTH = 60


class Numeral(NamedTuple):
    """What a cell's number is if its file's decimal mark is a point, and if it is a comma. None where it can't be."""

    with_point: float | None
    with_comma: float | None
    unit: Unit | None = None

    @property
    def is_ambiguous(self) -> bool:
        return None not in self[:2] and self.with_point != self.with_comma


def read_numeral(value: object, is_size: bool = False) -> Numeral | None:
    if isinstance(value, float):
        return Numeral(value, value)
    if not isinstance(value, str) or len(value) > _MAX_LENGTH:
        return None
    return _read_text(value, is_size)


@functools.lru_cache(maxsize=1 << 15)
def _read_text(value: str, is_size: bool) -> Numeral | None:
    text = " ".join(value.split()).removeprefix("'").translate({0x2212: "-", 0x2013: "-", 0x2010: "-", 0x2011: "-"})
    if is_size and re.search("[/⁄¼-¾⅐-⅞]", text):
        size = parse_size(text)
        return None if size is None else Numeral(size, size, only_unit("in"))
    if re.search("[¼-¾⅐-⅞]", text):
        return None
    match = _QUANTITY.fullmatch(re.sub(r"(?i)^dn ?(\d+)$", r"\1 mm", unicodedata.normalize("NFKC", text)))
    sign = match and _SIGNS.get((match["before"], match["after"]))
    if not match or not sign:
        return None
    unit = only_unit(match["unit"]) if match["unit"] else None
    with_point, with_comma = (_number(match["digits"], match["power"] or "", point, sign) for point in ".,")
    if (match["unit"] and unit is None) or (with_point is None and with_comma is None):
        return None
    return Numeral(with_point, with_comma, unit)


def decimal_marks(numerals: Iterable[Numeral]) -> set[str]:
    """The marks that these numbers prove: 1,5 a comma, and 1.5 or 1,234,567 a point."""
    return {"," if numeral.with_point is None else "." for numeral in numerals if None in numeral[:2]}


def _number(digits: str, power: str, point: str, sign: int) -> float | None:
    if not _WRITTEN_WITH[point].fullmatch(digits):
        return None
    number = sign * float(re.sub(rf"[^\d{point}]", "", digits).replace(",", ".") + power)
    return number if math.isfinite(number) else None
