"""How much room text takes in a cell, in the units of a column's width."""

import functools
import math

from xlcalc.templates.looks import Look

_SLACK = 1.1  # Programs measure text a few percent apart.
# Arial's widths, in digits.
_WIDTHS = {
    **dict.fromkeys("ijl'|", 0.4),
    **dict.fromkeys(" ftI.,:;/!", 0.5),
    **dict.fromkeys("r()-{}[]", 0.6),
    **dict.fromkeys("cksvxyzJ", 0.9),
    **dict.fromkeys("ABCDEFGHKNOPQRSTUVXYZw&", 1.25),
    **dict.fromkeys("mMW%@", 1.6),
}


def line_count(text: str, width: float, look: Look) -> int:
    room = _room(width, look)
    count = 0
    for paragraph in text.split("\n"):
        used = math.inf
        for word in map(_word_width, paragraph.split(" ")):
            used += _WIDTHS[" "] + word
            if used > room:
                count += max(1, math.ceil(word / room))
                used = word % room
    return count


def fitting_size(text: str, width: float, look: Look) -> float:
    """The largest font, to the half point and up to the look's own, in which no word of `text` is broken."""
    widest = max(map(_word_width, text.replace("-", "- ").split()), default=1)
    return min(look.size, math.floor(2 * look.size * _room(width, look) * _SLACK / widest) / 2)


def _room(width: float, look: Look) -> float:
    return (width - 0.7 - 1.3 * look.indent) / (look.size / 10 * (1.07 if look.bold else 1) * _SLACK)


@functools.lru_cache(maxsize=4096)
def _word_width(word: str) -> float:
    return sum(_WIDTHS.get(character, 1.0 if character < "\u2e80" else 1.8) for character in word)
