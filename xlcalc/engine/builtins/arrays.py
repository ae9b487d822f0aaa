"""Functions that rearrange arrays."""

from xlcalc.cells import CellError, Grid, Value
from xlcalc.engine.builtins.registry import Table
from xlcalc.engine.builtins.values import items, require, sort_key, to_logical, to_value
from xlcalc.engine.locate import index
from xlcalc.engine.problems import check_size
from xlcalc.workbook.address import Area

TABLE = Table()
_EMPTY = CellError("#CALC!")

TABLE.add("ROWS", "a", len)
TABLE.add("COLUMNS", "a", lambda grid: len(grid[0]))


@TABLE.define("TRANSPOSE", "g", gives_array=True)
def transposed(grid: Grid) -> Grid:
    return [list(column) for column in zip(*grid, strict=True)]


@TABLE.define("INDEX", "an[n", gives_array=True)
def _index(grid: Grid, row: float, column: float | None = None) -> Value:
    top, left, bottom, right = to_value(index(Area(1, 1, len(grid), len(grid[0])), row, column))
    part = [line[left - 1 : right] for line in grid[top - 1 : bottom]]
    return part[0][0] if (top, left) == (bottom, right) else part


@TABLE.define("SEQUENCE", "n[nnn", gives_array=True, gaps_are_defaults=True)
def _sequence(*given: float | None) -> Value:
    rows, columns, start, step = (1.0 if number is None else number for number in (*given, None, None, None)[:4])
    require(rows >= 0 and columns >= 0, "#VALUE!")
    height, width = int(rows), int(columns)
    check_size(max(height, 1) * width)
    return [
        [start + (row * width + column) * step for column in range(width)] for row in range(height * (width > 0))
    ] or _EMPTY


@TABLE.define("FILTER", "aa[e", gives_array=True)
def _filter(grid: Grid, keep: Grid, if_none: Value = _EMPTY) -> Value:
    by_column = (len(keep), len(keep[0])) != (len(grid), 1)
    require(not by_column or (len(keep), len(keep[0])) == (1, len(grid[0])), "#VALUE!")
    lines = zip(transposed(grid) if by_column else grid, items(keep), strict=True)
    kept = [line for line, wanted in lines if to_logical(wanted)]
    return (transposed(kept) if by_column else kept) or if_none


@TABLE.define("SORT", "a[nnb", gives_array=True, gaps_are_defaults=True)
def _sort(grid: Grid, key: float | None = None, order: float | None = None, by_column: bool | None = None) -> Grid:
    lines = transposed(grid) if by_column else grid
    place = 0 if key is None else int(key) - 1
    require(0 <= place < len(lines[0]) and order in (None, 1, -1), "#VALUE!")
    lines = sorted(lines, key=lambda line: sort_key(line[place]), reverse=order == -1)
    lines.sort(key=lambda line: line[place] is None)
    return transposed(lines) if by_column else lines


@TABLE.define("UNIQUE", "a[bb", gives_array=True)
def _unique(grid: Grid, by_column: bool = False, only_once: bool = False) -> Value:
    groups: dict[tuple, Grid] = {}
    for line in transposed(grid) if by_column else grid:
        key = tuple((type(item), item.lower() if isinstance(item, str) else item) for item in line)
        groups.setdefault(key, []).append(line)
    lines = [group[0] for group in groups.values() if len(group) == 1 or not only_once]
    return (transposed(lines) if by_column else lines) or _EMPTY
