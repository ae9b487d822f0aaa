"""E/One's own example: the 14 zones of its Table 4, and the station of its ballast calculation."""

import csv
from importlib.resources import files

from xlcalc.templates.lps.zones import ZONE_INPUTS

_TABLE = files("xlcalc").joinpath("hydraulics/data/eone_zone_inputs.csv").read_text(encoding="utf-8")
_, *_ROWS = csv.reader(_TABLE.splitlines())

EXAMPLE = {
    "project_name": "E/One's illustrated example (Table 4)",
    "ballast_preset": "1012s-55",
    **{name: [float(row[column]) for row in _ROWS] for column, name in enumerate(ZONE_INPUTS)},
}
