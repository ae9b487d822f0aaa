"""Cell values as they cross COM, between VBA and Python."""

import datetime
from decimal import Decimal

from xlcalc.cells import CellError, Scalar, Value

# The numbers that VBA's CVErr takes
ERROR_NUMBERS = {
    "#NULL!": 2000,
    "#DIV/0!": 2007,
    "#VALUE!": 2015,
    "#REF!": 2023,
    "#NAME?": 2029,
    "#NUM!": 2036,
    "#N/A": 2042,
    "#GETTING_DATA": 2043,
    "#SPILL!": 2045,
    "#CONNECT!": 2046,
    "#BLOCKED!": 2047,
    "#UNKNOWN!": 2048,
    "#FIELD!": 2049,
    "#CALC!": 2050,
}
_ERROR_CODES = {number: code for code, number in ERROR_NUMBERS.items()}
# An error value arrives as this status code plus its number. A cell's own number is never an int.
_ERROR_STATUS = 0x800A0000 - 2**32
_DAY_ZERO = datetime.datetime(1899, 12, 30)


def from_com(sent: object, cause: str = "") -> Value:
    """A block of cells arrives as a tuple of rows, but an array constant of one row as a flat tuple.

    Any error value gets `cause` as its message.
    """
    if not isinstance(sent, tuple | list):
        return _scalar(sent, cause)
    rows = sent if sent and isinstance(sent[0], tuple | list) else [sent]
    return [[_scalar(each, cause) for each in row] for row in rows]


def _scalar(sent: object, cause: str) -> Scalar:
    if sent is None or isinstance(sent, float | str | bool):
        return sent
    if isinstance(sent, int) and 0 <= sent - _ERROR_STATUS <= 0xFFFF:
        return CellError(_ERROR_CODES.get(sent - _ERROR_STATUS, "#VALUE!"), cause)
    if isinstance(sent, int | Decimal):
        return float(sent)
    if isinstance(sent, datetime.datetime):
        return (sent.replace(tzinfo=None) - _DAY_ZERO) / datetime.timedelta(days=1)
    return CellError("#VALUE!", "An argument is not a number, text or a range of cells. Give one of those.")
