"""Calc's values to the worker's JSON and back. Calc keeps an error as a NaN with the error's number in its low bits."""

from __future__ import annotations

import struct
from typing import Any

ERROR_NUMBERS = {
    "#NUM!": 503,
    "#VALUE!": 519,
    "#NULL!": 521,
    "#REF!": 524,
    "#NAME?": 525,
    "#DIV/0!": 532,
    "#N/A": 32767,
}
_CODES = {number: code for code, number in ERROR_NUMBERS.items()}
_QUIET_NAN = 0x7FF8 << 48


def error_code(number: int) -> str:
    return _CODES.get(number, "#VALUE!")


def from_calc(value: Any) -> Any:
    if isinstance(value, tuple):
        return [from_calc(item) for item in value]
    if isinstance(value, float) and value != value:
        return {"error": error_code(struct.unpack("<Q", struct.pack("<d", value))[0] & 0xFFFF)}
    return value


def to_calc(value: Any) -> Any:
    if isinstance(value, list):
        return tuple(map(to_calc, value))
    if isinstance(value, dict):
        number = ERROR_NUMBERS.get(value["error"], ERROR_NUMBERS["#VALUE!"])
        return struct.unpack("<d", struct.pack("<Q", _QUIET_NAN | number))[0]
    return value if isinstance(value, str) else float(value)
