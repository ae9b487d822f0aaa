"""Number formats, as far as reading a value needs them, and dates as serial numbers."""

import datetime
import re

# Formats that a file names by number alone. The gaps are regional ones, of which 27 to 58 are dates.
BUILT_IN = {
    0: "General",
    1: "0",
    2: "0.00",
    3: "#,##0",
    4: "#,##0.00",
    5: '"$"#,##0_);("$"#,##0)',
    6: '"$"#,##0_);[Red]("$"#,##0)',
    7: '"$"#,##0.00_);("$"#,##0.00)',
    8: '"$"#,##0.00_);[Red]("$"#,##0.00)',
    9: "0%",
    10: "0.00%",
    11: "0.00E+00",
    12: "# ?/?",
    13: "# ??/??",
    14: "m/d/yyyy",
    15: "d-mmm-yy",
    16: "d-mmm",
    17: "mmm-yy",
    18: "h:mm AM/PM",
    19: "h:mm:ss AM/PM",
    20: "h:mm",
    21: "h:mm:ss",
    22: "m/d/yyyy h:mm",
    37: "#,##0 ;(#,##0)",
    38: "#,##0 ;[Red](#,##0)",
    39: "#,##0.00;(#,##0.00)",
    40: "#,##0.00;[Red](#,##0.00)",
    41: '_(* #,##0_);_(* (#,##0);_(* "-"_);_(@_)',
    42: '_("$"* #,##0_);_("$"* (#,##0);_("$"* "-"_);_(@_)',
    43: '_(* #,##0.00_);_(* (#,##0.00);_(* "-"??_);_(@_)',
    44: '_("$"* #,##0.00_);_("$"* (#,##0.00);_("$"* "-"??_);_(@_)',
    45: "mm:ss",
    46: "[h]:mm:ss",
    47: "mm:ss.0",
    48: "##0.0E+0",
    49: "@",
} | dict.fromkeys([*range(27, 37), *range(50, 59)], "yyyy/m/d")

_LITERALS = re.compile(r'"[^"]*"|\\.|[_*].|\[(?![hms]+\])[^\]]*\]|general', re.IGNORECASE)
_ISO_MOMENT = re.compile(r"(?:(\d{4})-(\d\d)-(\d\d))?T?(?:(\d\d):(\d\d)(?::(\d\d(?:\.\d+)?))?)?(?:Z|[+-]\d\d:?\d\d)?")
_DAY_ZERO = datetime.date(1899, 12, 30)
_DAYS_TO_1904 = 1462
# Excel counts a 29 February 1900, so earlier days are one less than their distance from day zero.
_FIRST_OF_MARCH_1900 = 61


def is_date_format(code: str) -> bool:
    return bool(re.search("[dmyhs]", _LITERALS.sub("", code), re.IGNORECASE))


def decimals_shown(code: str) -> int | None:
    """How many decimals a plain numeric format shows. None for General, dates, fractions and the like."""
    positive = _LITERALS.sub("", code).partition(";")[0]
    match = re.fullmatch(r"[^0#?/%Ee]*[0#?,]*[0#?](?:\.([0#?]*))?[^0#?/%Ee,]*", positive)
    return None if match is None or is_date_format(code) else len(match[1] or "")


def serial_of(moment: str, date1904: bool = False) -> float:
    """The serial number of an ISO 8601 date, time, or both."""
    match = _ISO_MOMENT.fullmatch(moment.strip())
    if match is None:
        raise ValueError(f"{moment!r} is not a date")
    days = 0
    if match[1]:
        days = (datetime.date(*map(int, match.group(1, 2, 3))) - _DAY_ZERO).days
        if date1904:
            days -= _DAYS_TO_1904
        elif 0 < days < _FIRST_OF_MARCH_1900:
            days -= 1
    hours, minutes, seconds = (float(part or 0) for part in match.group(4, 5, 6))
    return days + (hours * 3600 + minutes * 60 + seconds) / 86400


def date_of(serial: float, date1904: bool = False) -> datetime.date | None:
    """The day that a serial number stands for, or None if there is none."""
    shift = _DAYS_TO_1904 if date1904 else int(serial < _FIRST_OF_MARCH_1900)
    try:
        return _DAY_ZERO + datetime.timedelta(int(serial) + shift) if serial >= 1 else None
    except OverflowError:
        return None
