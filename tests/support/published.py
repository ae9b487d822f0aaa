"""The sources' tables as printed, misprints included, and the worked pump curve."""

import csv
from decimal import Decimal
from pathlib import Path

import pytest

from xlcalc.cells import parse_number

CURVE = [[0, 92], [60, 85], [120, 75], [180, 62], [240, 46], [300, 26]]


def table(name):
    """Rows as dicts, with numbers as floats."""
    with (Path(__file__).parents[1] / "data" / f"{name}.csv").open(encoding="utf-8", newline="") as stream:
        rows = list(csv.DictReader(stream))
    return [{key: text if parse_number(text) is None else float(text) for key, text in row.items()} for row in rows]


def as_printed(figure):
    """Equal to whatever rounds to `figure`; a whole number is taken to the unit, and a table cell by cell."""
    if isinstance(figure, list):
        return [as_printed(item) for item in figure]
    if isinstance(figure, str):
        return figure
    return pytest.approx(figure, abs=0.5001 * 10.0 ** Decimal(str(figure)).as_tuple().exponent)


def alike(cells, rel):
    """Equal to a list with the same text, and numbers within `rel`."""
    return [cell if isinstance(cell, str | bool) else pytest.approx(cell, rel=rel, abs=1e-12) for cell in cells]
