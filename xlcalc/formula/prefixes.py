"""The prefixes that Excel and LibreOffice put before a function's name."""

import functools
import re

from xlcalc.formula.tokens import tokenize

WHY = "XLCALC_WHY"
_LIBREOFFICE = "ORG.XLCALC.FUNCTIONS."
_MARKERS = re.compile(r"^(?:_XL(?:FN|WS|L|UDF)\.)+")
_ANY_ADD_IN = re.compile(r"![\w.]+\(|_xll\.|_xludf\.|org\.xlcalc\.", re.IGNORECASE)


def plain_name(written: str) -> str:
    """HAZEN_LOSS, for [1]!hazen_loss, _xll.HAZEN_LOSS, ORG.XLCALC.FUNCTIONS.HAZENLOSS and the like."""
    if written.isalnum():
        return written.upper()
    name = _MARKERS.sub("", written.rpartition("!")[2].upper())
    if name.startswith(_LIBREOFFICE):
        return _our_names().get(name.removeprefix(_LIBREOFFICE).replace("_", ""), name)
    return name


def has_add_in_prefix(written: str) -> bool:
    return not written.isalnum() and bool(_ANY_ADD_IN.search(written + "("))


def strip_prefixes(formula: str) -> str:
    """The formula with calls to xlcalc's functions under their plain names, and all else as written."""
    if not _ANY_ADD_IN.search(formula):
        return formula
    for token in reversed(tokenize(formula)):
        if token.kind == "function" and has_add_in_prefix(token.text):
            name = plain_name(token.text)
            if name in _our_names().values():
                formula = formula[: token.start] + name + formula[token.end :]
    return formula


@functools.cache
def _our_names() -> dict[str, str]:
    """By LibreOffice's spelling, which has no underscores."""
    from xlcalc.functions import FUNCTIONS  # Late, since it brings in numpy.

    return {name.replace("_", ""): name for name in (*FUNCTIONS, WHY)}
