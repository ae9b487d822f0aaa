"""A pump's curve, and a catalogue of them."""

import itertools
from collections import Counter
from pathlib import Path

from xlcalc.cells import Grid, Scalar, show
from xlcalc.tables.columns import name_in, name_text
from xlcalc.tables.headings import PUMP_WORDINGS
from xlcalc.tables.locating import Field, Kind
from xlcalc.tables.reader import Records, UserTable, listed, read_table
from xlcalc.tables.units import FOOT, GPM
from xlcalc.workbook.limits import MAX_TABLE_ROWS

_MODEL = Field("model", "Model", "name")
_POINT = (Field("flow_gpm", "Flow (gpm)", "measure", GPM), Field("head_ft", "Head (ft)", "measure", FOOT, signed=True))
_CURVE = Kind("pump curve", _POINT, PUMP_WORDINGS, also=(_MODEL,))
_CATALOG = Kind("pump catalogue", (_MODEL, *_POINT), PUMP_WORDINGS)


def read_curve(path: Path) -> UserTable:
    """Rows of flow (gpm) and head (ft), by rising flow."""
    return read_table(path, _CURVE, _curve)


def read_catalog(path: Path) -> UserTable:
    """Rows of model, flow (gpm) and head (ft), one for each point of each pump's curve."""
    return read_table(path, _CATALOG, _catalog)


def _points(records: Records) -> dict[int, tuple[float, float]]:
    records.require("flow_gpm", "head_ft")
    if len(records.rows) > MAX_TABLE_ROWS:
        cause = f"this is past the limit of {MAX_TABLE_ROWS:,} points. Remove some."
        raise records.columns["flow_gpm"].refusal(records.rows[MAX_TABLE_ROWS], cause)
    return {row: (records.number(row, "flow_gpm"), records.number(row, "head_ft")) for row in records.rows}


def _curve(records: Records) -> Grid:
    points = _points(records)
    _refuse_second_model(records)
    if len({flow for flow, _ in points.values()}) < 2:
        raise records.columns["flow_gpm"].refusal(records.rows[0], "a curve needs points at two flows or more.")
    curve = sorted(points.values(), key=lambda point: (point[0], -point[1]))
    _refuse_second_curve(records, [head for _, head in curve])
    return [list(point) for point in curve]


def _refuse_second_model(records: Records) -> None:
    models = records.values.get("model", {})
    names_the_points = len(set(models.values())) == len(records.rows)
    first = next(iter(models.values()), None)
    for row, model in models.items():
        if _key(model) != _key(first) and not (names_the_points and records.columns["model"].heading.weak):
            cause = f"{show(model)} is a second pump, after {show(first)}. Give one pump, or use --catalog."
            raise records.columns["model"].refusal(row, cause)


def _refuse_second_curve(records: Records, heads: list[float]) -> None:
    """Curves that stand one under another, as for several speeds, would merge into a zigzag."""
    flows = {row: records.number(row, "flow_gpm") for row in records.rows}
    steps = {
        row: flows[row] > flows[before] for before, row in itertools.pairwise(flows) if flows[row] != flows[before]
    }
    restart = next((row for row, rises in steps.items() if rises != next(iter(steps.values()))), None)
    slopes = [before < after for before, after in itertools.pairwise(heads) if before != after]
    # A drooping curve rises only at its start.
    if restart and any(rises and not rose for rose, rises in itertools.pairwise(slopes)):
        cause = "the flows start again here, and the points don't lie on one falling curve. Give one curve, in order."
        raise records.columns["flow_gpm"].refusal(restart, cause)


def _catalog(records: Records) -> Grid:
    points, column = _points(records), records.columns["model"]
    titles = {
        row: name_in(cell) for row, cells in records.remarks.items() if (cell := cells.get(column.heading.column))
    }
    models: dict[int, Scalar] = {}
    current = None
    for row in sorted([*points, *titles]):
        named = titles.get(row, records.value(row, "model"))
        current = current if named is None else named
        if current is None:
            raise column.refusal(row, "it is blank. Give each pump's model, at least on its first row.")
        if row in points:
            models[row] = name_text(current)
    if continued := [row for row in points if records.value(row, "model") is None]:
        records.notes.append(f"Rows with no model were taken as the pump above them: {listed(continued)}.")
    counts = Counter(map(_key, models.values()))
    for row, model in models.items():
        if counts[_key(model)] < 2:
            raise column.refusal(row, f"{show(model)} has one point, and a curve needs two. Check its spelling.")
    return [[models[row], *point] for row, point in points.items()]


def _key(model: Scalar) -> str:
    return str(model).strip().casefold()
