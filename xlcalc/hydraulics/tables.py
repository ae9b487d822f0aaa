"""The published tables, kept as CSV in `data`."""

import csv
import functools
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from xlcalc.hydraulics.constants import Array


@functools.cache
def read_table(name: str) -> tuple[dict[str, str], ...]:
    with (Path(__file__).parent / "data" / f"{name}.csv").open(encoding="utf-8", newline="") as stream:
        return tuple(csv.DictReader(stream))


def column(rows: Iterable[dict[str, str]], heading: str) -> Array:
    return np.array([float(row[heading]) for row in rows])


@functools.cache
def read_columns(name: str, *headings: str) -> tuple[Array, ...]:
    return tuple(column(read_table(name), heading) for heading in headings)
