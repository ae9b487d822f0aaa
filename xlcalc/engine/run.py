"""One pass of the engine over a book's formulas."""

import contextlib
import math
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import NamedTuple

from xlcalc.cells import CellError, Grid, Scalar, Value, as_grid
from xlcalc.engine.builtins.number_format import as_displayed
from xlcalc.engine.builtins.serials import DAYS_BEFORE_1904, FIRST_DAY
from xlcalc.engine.builtins.values import Failure, element, items, stretched
from xlcalc.engine.code import Program, Spot, Steps
from xlcalc.engine.compiler import part_sheet
from xlcalc.engine.explain import Explanations
from xlcalc.engine.layout import Layout
from xlcalc.engine.locate import Block
from xlcalc.engine.native import ENGINE_FAILURE, Engine
from xlcalc.engine.pointers import ERROR_CELLS, ERROR_SHEET
from xlcalc.engine.problems import (
    CIRCULAR,
    MAX_FILLED_CELLS,
    Address,
    CannotCalculate,
    Problem,
    check_size,
    unsupported,
)
from xlcalc.engine.store import Store, filled
from xlcalc.workbook.address import Area, Position, a1
from xlcalc.workbook.model import Cell


class Job(NamedTuple):
    """A formula to calculate. `home` is its sheet in the engine."""

    address: Address
    cell: Cell
    program: Program
    home: str
    spills: bool = False  # Its whole array is wanted, whatever the size.


def stand_in(cell: Cell, problem: Problem | None = None) -> Scalar:
    """What a formula that is not calculated is taken to hold."""
    if cell.saved:
        return cell.value
    code = "#NAME?" if problem and problem.kind == "unknown_function" else "#N/A"
    return CellError(code, problem.reason if problem else "The formula was saved with no value.")


class Run:
    """Each formula hands its value to `_done`, so the engine's cells never hold anything that Excel's could not."""

    def __init__(self, layout: Layout, steps: Steps, jobs: Sequence[Job], explanations: Explanations) -> None:
        self.layout = layout
        self.steps = steps
        self.jobs = jobs
        self.explanations = explanations
        self.blocks: list[Block] = []
        self.results: dict[Address, Value] = {}  # A grid for an array formula
        self.problems: dict[Address, Problem] = {}
        self._trouble: dict[int, Problem] = {}
        self._notes: dict[int, list[CellError]] = {}
        self._last_grid: Grid = []
        self._spans: dict[int, tuple[int, int]] = {}
        self._kept: list[Value] = []
        self._engine = Engine(layout.directory.book.settings.date1904)
        self._sheets: set[str] = set()
        self._store = Store(layout)
        self.read = self._store.read
        self.remembered = self._store.remembered

    def go(self, constants: Mapping[str, Mapping[Position, Scalar]]) -> Collection[Address]:
        """Calculates. Returns the cells, now in `problems`, for which the pass must be made again."""
        with contextlib.closing(self._engine):
            return self._go(constants)

    def _go(self, constants: Mapping[str, Mapping[Position, Scalar]]) -> Collection[Address]:
        for sheet, values in {**constants, ERROR_SHEET: ERROR_CELLS}.items():
            self._engine.add_sheet(sheet, values)
            self._sheets.add(sheet)
        self._store.fill(constants)
        callbacks: dict[str, Callable[..., Value]] = {"XL": self._step, "XL_DONE": self._done, "XL_PICK": self._pick}
        for name, callback in (callbacks | {"XL_KEEP": self._keep, "XL_FETCH": self._fetch}).items():
            self._engine.register(name, callback)
        for number, job in enumerate(self.jobs):
            try:
                self._load(number, job)
            except CannotCalculate as refusal:
                self.problems[job.address] = refusal.problem
        if self.problems:
            return self.problems
        earlier = FIRST_DAY.set(DAYS_BEFORE_1904 if self.layout.directory.book.settings.date1904 else 0)
        try:
            in_order = self._engine.run()
        finally:
            FIRST_DAY.reset(earlier)
        if not in_order:
            tangle = unsupported("so long a chain of OFFSET or INDIRECT").problem
            self.problems = {
                job.address: tangle
                for job in self.jobs
                if "INDIRECT(" in "".join([job.program.text, *job.program.parts])
            }
            return self.problems
        # The engine never starts on a formula that is part of a cycle, and gives up on one that it can't read.
        unfinished = [job for job in self.jobs if job.address not in self.results]
        if unfinished:
            self.problems.clear()  # They may only have followed from these.
        for job in unfinished:
            is_circular = self._engine.is_circular(job.home, *job.address[1:])
            self.problems[job.address] = CIRCULAR if is_circular else unsupported("this formula").problem
        return [job.address for job in unfinished]

    def visit(self, cell: int, block: Block) -> None:
        self.explanations.visited.setdefault(self.jobs[cell].address, {})[block] = None

    def why(self, block: Block) -> str:
        return self.explanations.of_cell(self.layout.stages[block.sheet].sheet.name, block.area.top, block.area.left)

    def _load(self, number: int, job: Job) -> None:
        _, row, column = job.address
        program, extent = job.program, job.cell.array
        rows, columns = self.layout.used({locator.sheet for locator in program.reads})
        spot = Spot(job.home, row, column, extent, rows + 1, columns + 1, self)
        fields = [number, *[fill(spot) for fill in program.slots]]
        if spot.tallest * spot.widest > 1:
            self._reach(number, spot.tallest, spot.widest)
        text = program.text.format(*fields)
        if spot.trimmed:
            # If one more blank row changes the answer, the blanks that were trimmed off matter.
            spot = Spot(job.home, row, column, extent, rows + 2, columns + 2, self)
            text += "," + program.text.format(number, *[fill(spot) for fill in program.slots])
        for index, part in enumerate(program.parts):
            self._set(part_sheet(job.home, index), row, column, f"XL_KEEP({part.format(*fields)})")
        if extent is None:
            self._set(job.home, row, column, f"XL_DONE({number},{text})")
            return
        check_size(extent.size, MAX_FILLED_CELLS)
        self._set(f"{job.home}_arrays", row, column, f"XL_DONE({number},{text})")
        for position in extent.positions():
            place = f"{position[0] - row},{position[1] - column}"
            self._set(job.home, *position, f"XL_PICK({job.home}_arrays!{a1(row, column)},{place})")

    def _reach(self, cell: int, height: int, width: int) -> None:
        """Any tall array in a formula may meet any wide one, and the engine would try to make their product."""
        tallest, widest = self._spans.get(cell, (1, 1))
        tallest, widest = self._spans[cell] = max(tallest, height), max(widest, width)
        check_size(tallest * widest)

    def _set(self, sheet: str, row: int, column: int, formula: str) -> None:
        if sheet not in self._sheets:
            self._sheets.add(sheet)
            self._engine.add_sheet(sheet, {})
        self._engine.set_formula(sheet, row, column, formula)

    def _step(self, number: float, step: float, *args: Value) -> Value:
        cell = int(number)
        try:
            result = self.steps[int(step)](self, cell, args)
            if type(result) in (float, bool, str):
                return result
            if isinstance(result, list):
                self._reach(cell, len(result), len(result[0]))
        except Failure as failure:
            result = failure.error
        except CannotCalculate as refusal:
            self._trouble.setdefault(cell, refusal.problem)
            return CellError("#N/A")
        if isinstance(result, list):
            if explained := [item for item in items(result) if type(item) is CellError and item.message]:
                self._notes.setdefault(cell, []).extend(explained)
                self._last_grid = result
        elif isinstance(result, CellError) and result.message:
            self._notes.setdefault(cell, []).append(result)
        return result

    def _done(self, number: float, value: Value, *untrimmed: Value) -> Value:
        job = self.jobs[int(number)]
        problem, notes = self._trouble.pop(int(number), None), self._notes.pop(int(number), [])
        extent = job.cell.array
        if extent is None:
            result: Value = self._settled(job, value[0][0] if isinstance(value, list) else value, notes)
            problem = problem or _fault(result, [as_grid(other)[0][0] or 0.0 for other in untrimmed], result or 0.0)
        else:
            result = self._fitted(job, as_grid(value), extent, notes)
            others = [self._fitted(job, as_grid(other), extent, notes) for other in untrimmed]
            problem = problem or _fault(result, others, result) or _outgrown(job, as_grid(value), extent)
        if problem is None:
            self.problems.pop(job.address, None)
        else:
            self.problems[job.address] = problem
            result = stand_in(job.cell, problem) if extent is None else self._saved_grid(job, extent, problem)
        self._store.write(job.home, filled(job.address, result), again=job.address in self.results)
        self.results[job.address] = result
        self.explanations.record(job.address, result)
        return result if extent is None else self._keep(result)

    def _settled(self, job: Job, value: Scalar, notes: list[CellError]) -> Scalar:
        if type(value) is float:
            if not math.isfinite(value):
                return CellError("#NUM!")
            if self.layout.directory.book.settings.precision_as_displayed:
                return as_displayed(value, job.cell.number_format)
            return value + 0.0  # No negative zero
        if isinstance(value, CellError):
            return self.explanations.explained(job.address, value, notes)
        return 0.0 if value is None else value

    def _fitted(self, job: Job, grid: Grid, extent: Area, notes: list[CellError]) -> Grid:
        """An array formula's cells. One row or column is repeated to fill them, and beyond the array is #N/A."""
        if job.spills:
            extent = Area(1, 1, len(grid), len(grid[0]))
        if notes and grid == self._last_grid:  # The formula is one call, and each of its errors has a sentence.
            grid = self._last_grid
        rows = stretched(grid, extent.height, extent.width)
        return [[self._settled(job, item, notes) for item in row] for row in rows]

    def _saved_grid(self, job: Job, extent: Area, problem: Problem) -> Grid:
        if job.cell.saved:
            return self.layout.stages[job.address.sheet.casefold()].sheet.grid(extent)
        return [[stand_in(job.cell, problem)] * extent.width for _ in range(extent.height)]

    def _keep(self, value: Value) -> float:
        self._kept.append(value)
        return float(len(self._kept) - 1)

    def _fetch(self, place: Value) -> Value:
        return self._kept[int(place)] if isinstance(place, float) else place

    def _pick(self, place: Value, row: float, column: float) -> Value:
        return element(as_grid(self._fetch(place)), int(row), int(column))


def _fault(result: Value, others: Sequence[Value], expected: Value) -> Problem | None:
    if result == ENGINE_FAILURE or (isinstance(result, list) and any(ENGINE_FAILURE in row for row in result)):
        return unsupported("this formula").problem
    if any(other != expected for other in others):
        return Problem("too_large", "Its result depends on the blank cells of a whole row or column.")
    return None


def _outgrown(job: Job, grid: Grid, extent: Area) -> Problem | None:
    if job.cell.dynamic and not job.spills and (len(grid), len(grid[0])) != (extent.height, extent.width):
        return unsupported("a dynamic array that now spills over other cells than it did when saved").problem
    return None
