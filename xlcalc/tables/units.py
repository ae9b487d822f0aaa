"""The units that a heading or a cell may name, and their sizes in US customary units."""

import re
import unicodedata
from typing import NamedTuple


class Unit(NamedTuple):
    name: str
    measures: str
    size: float  # In gpm for a flow, and in ft for a length or a pressure's head.
    metric: bool = False


_LITRES_PER_GALLON = 3.785411784
_METRES_PER_FOOT = 0.3048
_FEET_PER_PSI = 2.31
_KPA_PER_PSI = 6.894757

GPM = Unit("gpm", "flow", 1)
FOOT = Unit("ft", "length", 1)
INCH = Unit("in", "length", 1 / 12)

_PER = r"(?: ?/ ?| per | |p|\.|)"
_SECOND, _MINUTE, _HOUR, _DAY = "s(?:ec(?:ond)?)?", "m(?:in(?:ute)?)?", "h(?:r|our)?", "d(?:ay)?"
_GALLON = r"(?:u\.? ?s\.? ?)?g(?:al(?:lon)?s?\.?)?"
_LITRE, _METRE, _FOOT = "l(?:it(?:er|re)s?|t)?", "m(?:et(?:er|re)s?)?", "(?:ft|feet|foot)"
_CUBIC_METRE = rf"(?:m\^?3|cu\.? ?m|cubic {_METRE}|cbm)"

# Longer spellings come first, so that "ft/s" is not read as "ft".
_SPELLINGS = {
    Unit("ft per 100 ft", "gradient", 1): rf"(?:{_FOOT} ?)?(?:/|per) ?100 ?(?:{_FOOT}|')?",
    Unit("m per 100 m", "gradient", 1, True): r"m ?/ ?100 ?m",
    Unit("imperial gpm", "flow", 4.54609 / _LITRES_PER_GALLON): rf"(?:i|imp\.?|imperial|uk) ?{_GALLON}{_PER}{_MINUTE}",
    GPM: f"{_GALLON}{_PER}{_MINUTE}",
    Unit("gal/h", "flow", 1 / 60): f"{_GALLON}{_PER}{_HOUR}",
    Unit("gal/day", "flow", 1 / 1440): f"{_GALLON}{_PER}{_DAY}",
    Unit("mgd", "flow", 1e6 / 1440): "mgd",
    Unit("cfs", "flow", 448.831): rf"cfs|(?:ft\^?3|cu\.? ?ft){_PER}{_SECOND}",
    Unit("L/s", "flow", 60 / _LITRES_PER_GALLON, True): f"{_LITRE}{_PER}{_SECOND}",
    Unit("L/min", "flow", 1 / _LITRES_PER_GALLON, True): f"{_LITRE}{_PER}{_MINUTE}",
    Unit("L/h", "flow", 1 / 60 / _LITRES_PER_GALLON, True): f"{_LITRE}{_PER}{_HOUR}",
    Unit("m³/s", "flow", 60_000 / _LITRES_PER_GALLON, True): f"{_CUBIC_METRE}{_PER}{_SECOND}|cumecs?",
    Unit("m³/min", "flow", 1000 / _LITRES_PER_GALLON, True): f"{_CUBIC_METRE}{_PER}{_MINUTE}",
    Unit("m³/h", "flow", 1000 / 60 / _LITRES_PER_GALLON, True): f"{_CUBIC_METRE}{_PER}{_HOUR}|cmh",
    Unit("m³/day", "flow", 1000 / 1440 / _LITRES_PER_GALLON, True): f"{_CUBIC_METRE}{_PER}{_DAY}",
    Unit("ft/s", "velocity", 1): f"fps|{_FOOT}{_PER}{_SECOND}",
    Unit("m/s", "velocity", 1 / _METRES_PER_FOOT, True): f"m ?/ ?{_SECOND}",
    Unit("psi", "pressure", _FEET_PER_PSI): "psig?",
    Unit("kPa", "pressure", _FEET_PER_PSI / _KPA_PER_PSI, True): "kpa",
    Unit("bar", "pressure", 100 * _FEET_PER_PSI / _KPA_PER_PSI, True): "barg?",
    Unit("mm", "length", 0.001 / _METRES_PER_FOOT, True): f"mm|milli{_METRE}|dn",
    Unit("cm", "length", 0.01 / _METRES_PER_FOOT, True): f"cm|centi{_METRE}",
    Unit("km", "length", 1000 / _METRES_PER_FOOT, True): f"km|kilo{_METRE}",
    Unit("m", "length", 1 / _METRES_PER_FOOT, True): f"{_METRE}|m(?:wc|lc|h2o|ca|ce|ws|asl|aod|ahd|trs?)",
    Unit("miles", "length", 5280): "mi|miles?",
    Unit("yd", "length", 3): "yds?|yards?",
    FOOT: rf"{_FOOT}|l\.?f|(?<![^\s(\[])['′’](?![^\s)\]])",
    # "in" is a unit only in brackets or at the end: not in "pumps in zone".
    INCH: r"""inch(?:es)?|ins?(?=\W*$|\.?\s*[)\]])|(?<![^\s(\[])(?:"|”|′′|'')(?![^\s)\]])""",
}
_UNITS = list(_SPELLINGS)
_ANY_UNIT = re.compile("(?<![a-z])(?:" + "|".join(f"({text})" for text in _SPELLINGS.values()) + ")(?![a-z0-9])")


def split_units(text: str) -> tuple[str, list[Unit]]:
    """`text` in lower case without the units that it names, and those units."""
    text = " ".join(unicodedata.normalize("NFKC", text).casefold().replace("_", " ").split())
    found = [_UNITS[(match.lastindex or 1) - 1] for match in _ANY_UNIT.finditer(text)]
    return _ANY_UNIT.sub(" ", text), list(dict.fromkeys(found))


def only_unit(text: str) -> Unit | None:
    """The unit that `text` is, with nothing else but brackets and stops."""
    rest, found = split_units(text)
    return found[0] if len(found) == 1 and not rest.strip(" .()[]") else None
