"""Terminal output that is safe on any console, whatever text a user's file holds."""

import codecs
import json
import re
import sys
import unicodedata

_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_PLAIN_SIGNS = {"−": "-", "≥": ">=", "≤": "<=", "√": "sqrt", "→": "->", "π": "pi", "×": "x", "–": "-", "…": "..."}


def printable(text: str) -> str:
    """`text` with its control characters spelled out, so that a file's contents can't drive the terminal."""
    return _CONTROLS.sub(lambda match: ascii(match[0])[1:-1], text)


def say(text: str = "") -> None:
    print(printable(text))


def complain(text: str) -> None:
    print(printable(text), file=sys.stderr)


def say_json(document: object) -> None:
    print(json.dumps(document, indent=2, allow_nan=False))


def _plain_spelling(error: UnicodeError) -> tuple[str, int]:
    """Stand in for a character that the console's code page lacks."""
    if not isinstance(error, UnicodeEncodeError):
        raise error
    character = error.object[error.start]
    unaccented = unicodedata.normalize("NFKD", character).replace("⁄", "/").encode("ascii", "ignore").decode()
    return _PLAIN_SIGNS.get(character) or unaccented or ascii(character)[1:-1], error.start + 1


codecs.register_error("xlcalc.plain", _plain_spelling)
