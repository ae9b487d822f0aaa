"""Calculating every formula of a book."""

import functools
from collections.abc import Collection
from dataclasses import replace

from xlcalc.cells import CellError, Scalar, Value
from xlcalc.engine.batches import run_all
from xlcalc.engine.code import Program
from xlcalc.engine.explain import Explanations, why
from xlcalc.engine.garbage import collecting_seldom
from xlcalc.engine.graph import Graph
from xlcalc.engine.layout import Layout
from xlcalc.engine.locate import Block
from xlcalc.engine.problems import CIRCULAR, MAX_FILLED_CELLS, Address, Problem
from xlcalc.engine.programs import Programs
from xlcalc.engine.resolve import Directory
from xlcalc.engine.run import Job, stand_in
from xlcalc.engine.store import filled
from xlcalc.engine.survey import loose_reads
from xlcalc.errors import InputError
from xlcalc.formula import NestedTooDeep, Shape
from xlcalc.workbook.address import Area, Position
from xlcalc.workbook.model import Book, Cell, Place, Sheet


def calculate(book: Book, given: Collection[Address] = ()) -> "Calculation":
    """Calculates `book` without changing it. The formulas in `given` keep their saved values."""
    return Calculation(book, given)


class Calculation:
    """`results` holds each calculated formula's value, a grid for an array formula; `problems` holds the rest."""

    @collecting_seldom()
    def __init__(self, source: Book, given: Collection[Address] = (), alone: bool = False) -> None:
        """With `alone`, a formula stands apart from the sheet that it reads, and its array is kept whole."""
        self.source = source
        self.problems: dict[Address, Problem] = {}
        self.formulas: dict[Address, Cell] = {}
        self.shapes: dict[Address, Shape] = {}  # Filled twins on one sheet share theirs.
        self._layout = Layout(Directory(source))
        self._compiled = Programs.for_layout(self._layout)
        self._programs: dict[Address, Program] = {}
        self._anchors: dict[Address, Address] = {}  # From an array's other cells to its first
        self._visited: dict[Address, dict[Block, None]] = {}
        self._alone = alone
        for sheet in source.sheets:
            self._compile(sheet)
        given = set(given)
        self.problems = {address: problem for address, problem in self.problems.items() if address not in given}
        self.results = self._calculate(given)

    @functools.cached_property
    def graph(self) -> Graph:
        return Graph(self.source, [*self.formulas, *self._anchors], self._precedents)

    @functools.cached_property
    def values(self) -> dict[str, dict[Position, Scalar]]:
        """By sheet, the value of every cell that a calculated formula fills."""
        values: dict[str, dict[Position, Scalar]] = {sheet.name: {} for sheet in self.source.sheets}
        for address, result in self.results.items():
            values[address.sheet].update(filled(address, result))
        return values

    @functools.cached_property
    def book(self) -> Book:
        """A copy of the source that holds the calculated values."""
        sheets = {sheet.name: replace(sheet, cells=dict(sheet.cells)) for sheet in self.source.sheets}
        for name, values in self.values.items():
            cells = sheets[name].cells
            for position, value in values.items():
                old = cells.get(position) or Cell()
                cells[position] = Cell(
                    value, old.formula, True, old.array, old.dynamic, old.data_table, old.number_format
                )
        for address, problem in self.problems.items():
            if not (cell := self.formulas[address]).saved and address not in self.results:
                sheets[address.sheet].cells[address[1:]] = replace(cell, value=stand_in(cell, problem))
        return replace(self.source, sheets=list(sheets.values()))

    def value(self, address: Address) -> Scalar:
        sheet = self.book.sheet(address.sheet)
        return None if sheet is None else sheet.value(address.row, address.column)

    def why(self, address: Address) -> str:
        return why(self.value(address))

    @collecting_seldom()
    def from_saved_values(self, addresses: Collection[Address]) -> dict[Address, Value]:
        """What each of these formulas gives from the values that were saved in the cells that it reads."""
        return self._singly(addresses, {a: result for a, result in self.results.items() if not self.formulas[a].saved})

    def _singly(self, addresses: Collection[Address], results: dict[Address, Value]) -> dict[Address, Value]:
        """Each formula by itself, while every cell holds its value in `results`, or else its saved one."""
        jobs = [self._job(address, apart=True) for address in addresses if address in self._programs]
        constants = self._constants(set())
        for address, result in results.items():
            constants[self._home(address)].update(filled(address, result))
        while jobs:
            run = run_all(self._layout, self._compiled.steps, jobs, self._explanations({}), constants)
            if run.complete:
                return {address: value for address, value in run.results.items() if address not in run.problems}
            jobs = [job for job in jobs if job.address not in run.problems]
        return {}

    def _unsettled(self, results: dict[Address, Value]) -> list[Address]:
        """The engine misses a cycle that only OFFSET or INDIRECT closes, and gives a number that doesn't hold."""
        suspects = [a for a in self._visited if a in results and not self._programs[a].volatile and not self._alone]
        again = self._singly(suspects, results) if suspects else {}
        return [address for address, value in again.items() if value != results[address]]

    def _compile(self, sheet: Sheet) -> None:
        stage = self._layout.stages[sheet.name.casefold()]
        for position, cell in sheet.formulas():
            address = Address(sheet.name, *position)
            self.formulas[address] = cell
            try:
                shape, program = self._compiled.of(self._layout, sheet, position, cell)
            except NestedTooDeep as error:
                raise InputError(f"{address}: {error}") from error
            if shape is not None:
                self.shapes[address] = shape
            self._admit(address, cell, stage.too_far(position).problem if position in stage.strays else program)

    def _admit(self, address: Address, cell: Cell, program: Program | Problem) -> None:
        if cell.array is not None and cell.array.size <= MAX_FILLED_CELLS:
            others = (Address(address.sheet, *position) for position in cell.array.positions())
            self._anchors.update((other, address) for other in others if other != address)
        if isinstance(program, Problem):
            self.problems[address] = program
            return
        self._programs[address] = program
        if program.volatile:
            reason = f"{program.volatile} gives another value each time that the workbook is calculated."
            self.problems[address] = Problem("volatile", reason)

    def _calculate(self, given: set[Address]) -> dict[Address, Value]:
        # A volatile formula with no saved value is calculated, since any of its values is a true one.
        fresh = {a for a, problem in self.problems.items() if problem.kind == "volatile" and not self.formulas[a].saved}
        while True:
            self._spread_missing_values(fresh, given)
            todo = [a for a in self._programs if a not in given and (a not in self.problems or a in fresh)]
            jobs = [self._job(address, apart=self._alone) for address in todo]
            explanations, constants = self._explanations(self._visited), self._constants(set(todo))
            run = run_all(self._layout, self._compiled.steps, jobs, explanations, constants)
            unsettled = self._unsettled(run.results)
            run.problems.update(dict.fromkeys(unsettled, CIRCULAR))
            again = unsettled or not run.complete
            self.problems.update(run.problems)
            self.__dict__.pop("graph", None)  # It now has to take in what OFFSET and INDIRECT read.
            fresh.difference_update(run.problems)
            # Readers of a cell that turned out to have no value at all were calculated from a stand-in.
            if not again and (len(jobs) == 1 or all(self.formulas[address].saved for address in run.problems)):
                return {address: value for address, value in run.results.items() if address not in run.problems}

    def _spread_missing_values(self, fresh: set[Address], given: set[Address]) -> None:
        """A formula that reads a cell with no value can't be calculated either, though IFERROR would hide that."""

        def is_missing(address: Address) -> bool:
            cell = self.formulas[self._anchors.get(address, address)]
            return not cell.saved and address not in given

        missing = [address for address in self.problems if address not in fresh and is_missing(address)]
        if not missing:
            return
        for address in self.graph.dependants(missing, through=is_missing):
            if address in self.formulas and address not in given and (address in fresh or address not in self.problems):
                reason = "It reads a cell that can't be calculated and was saved with no value."
                self.problems[address] = Problem("no_input", reason)
                fresh.discard(address)

    def _job(self, address: Address, apart: bool) -> Job:
        home = "Apart_" * apart + self._home(address)
        return Job(address, self.formulas[address], self._programs[address], home, self._alone)

    def _home(self, address: Address) -> str:
        return self._layout.stages[address.sheet.casefold()].name

    def _constants(self, calculated: set[Address]) -> dict[str, dict[Position, Scalar]]:
        """By the engine's sheet, the value of every cell that the formulas in `calculated` don't fill."""
        constants: dict[str, dict[Position, Scalar]] = {
            stage.name: {position: cell.value for position, cell in stage.sheet.cells.items() if cell.value is not None}
            for stage in self._layout.stages.values()
        }
        for address in [*self.formulas, *self._anchors]:
            anchor = self._anchors.get(address, address)
            if anchor in calculated:
                constants[self._home(address)].pop(address[1:], None)
            elif not self.formulas[anchor].saved:
                constants[self._home(address)][address[1:]] = stand_in(self.formulas[anchor], self.problems.get(anchor))
        for stage in self._layout.stages.values():
            for position in stage.strays:
                constants[stage.name].pop(position, None)
        return constants

    def _explanations(self, visited: dict[Address, dict[Block, None]]) -> Explanations:
        explanations = Explanations(self._precedents)
        explanations.visited = visited
        for sheet in self.source.sheets:
            for position, cell in sheet.cells.items():
                if isinstance(cell.value, CellError):
                    explanations.record(Address(sheet.name, *position), cell.value)
        return explanations

    def _precedents(self, address: Address) -> list[Place]:
        stages = self._layout.stages
        _, row, column = self._anchors.get(address, address)
        if address in self._anchors:
            return [Place(stages[address.sheet.casefold()].sheet, Area(row, column, row, column))]
        if address in self._programs:
            locators = self._programs[address].reads
        elif address in self.shapes:
            locators = loose_reads(self._layout.directory, address.sheet, self.shapes[address])
        else:
            return []
        blocks = [*((locator.sheet, locator.at(row, column)) for locator in locators), *self._visited.get(address, ())]
        return [
            Place(stages[key].sheet, area) for key, area in blocks if isinstance(area, Area) and not stages[key].link
        ]
