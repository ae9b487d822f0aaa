"""Calculating a very large book in turns, since the engine takes some 50 bytes for each character of its formulas."""

import bisect
import graphlib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from xlcalc.cells import Scalar, Value
from xlcalc.engine.code import Steps
from xlcalc.engine.explain import Explanations
from xlcalc.engine.layout import Layout
from xlcalc.engine.locate import Block
from xlcalc.engine.problems import Address, Problem
from xlcalc.engine.run import Job, Run
from xlcalc.engine.store import filled
from xlcalc.workbook.address import Area, Position

MOST_CHARACTERS = 6_000_000
_CHARACTERS_A_SLOT = 12
_MOST_STRIPS = 10_000  # Ordering more would take longer than calculating them.


@dataclass
class Outcome:
    results: dict[Address, Value] = field(default_factory=dict)
    problems: dict[Address, Problem] = field(default_factory=dict)
    complete: bool = True  # If not, it must be done again without the formulas in `problems`.


@dataclass
class _Strip:
    """A formula filled down a column, and boxes round all that it reads."""

    jobs: list[Job]
    reads: list[Block]


def run_all(
    layout: Layout,
    steps: Steps,
    jobs: Sequence[Job],
    explanations: Explanations,
    constants: dict[str, dict[Position, Scalar]],
) -> Outcome:
    """`constants` is by the engine's sheet, and gains the results."""
    outcome = Outcome()
    for batch, reads in _batches(jobs):
        run = Run(layout, steps, batch, explanations)
        if run.go(constants if reads is None else _only(layout, constants, reads)):
            return Outcome({}, run.problems, complete=False)
        outcome.results.update(run.results)
        outcome.problems.update(run.problems)
        for job in batch:
            if reads is not None and job.home in constants:
                constants[job.home].update(filled(job.address, run.results[job.address]))
    return outcome


def _size(jobs: Sequence[Job]) -> int:
    return sum(len(job.program.text) + _CHARACTERS_A_SLOT * job.program.text.count("{") for job in jobs)


def _batches(jobs: Sequence[Job]) -> Iterator[tuple[Sequence[Job], list[Block] | None]]:
    """Each batch reads only itself and those before it."""
    is_large = _size(jobs) > MOST_CHARACTERS and not any(job.program.roams for job in jobs)
    filled_down = _filled_down(jobs) if is_large else []
    if not 0 < len(filled_down) <= _MOST_STRIPS:
        yield jobs, None
        return
    batch, size = _Strip([], []), 0
    for knot in _in_order([_Strip(twins, _boxes(twins)) for twins in filled_down]):
        for strip in knot:
            batch.jobs += strip.jobs
            batch.reads += strip.reads
            size += _size(strip.jobs)
        if size >= MOST_CHARACTERS:
            yield batch.jobs, batch.reads
            batch, size = _Strip([], []), 0
    if batch.jobs:
        yield batch.jobs, batch.reads


def _filled_down(jobs: Sequence[Job]) -> list[list[Job]]:
    """Runs of one formula in cells that follow each other down a column."""
    runs: list[list[Job]] = []
    for job in sorted(jobs, key=lambda job: (job.address.sheet, job.address.column, job.address.row)):
        sheet, row, column = job.address
        if runs and runs[-1][-1].program is job.program and runs[-1][-1].address == (sheet, row - 1, column):
            runs[-1].append(job)
        else:
            runs.append([job])
    return runs


def _boxes(twins: list[Job]) -> list[Block]:
    program = twins[0].program
    pointed = defaultdict(list)
    for locator in program.pointed:
        pointed[locator.sheet].append(locator)
    boxes = []
    for locators in (*([locator] for locator in program.reads), *pointed.values()):
        areas = {locator.at(row, column) for locator in locators for (_, row, column), *_ in twins}
        if sound := [area for area in areas if isinstance(area, Area)]:
            tops, lefts, bottoms, rights = zip(*sound, strict=True)
            boxes.append(Block(locators[0].sheet, Area(min(tops), min(lefts), max(bottoms), max(rights))))
    return boxes


def _in_order(strips: list[_Strip]) -> Iterator[list[_Strip]]:
    """Strips after those that they read, and together where they read each other."""
    from scipy.sparse import csgraph, csr_matrix  # Late, since few books are this large.

    readers: list[int] = []
    read: list[int] = []
    standing = _by_column(strips)
    for number, strip in enumerate(strips):
        found = set()
        for sheet, area in set(strip.reads):
            columns = standing[sheet]
            start = bisect.bisect_left(columns, (area.left,))
            for _, top, bottom, other in columns[start : bisect.bisect_left(columns, (area.right + 1,))]:
                if top <= area.bottom and bottom >= area.top:
                    found.add(other)
        readers += [number] * len(found)
        read += found
    edges = csr_matrix(([1] * len(read), (readers, read)), shape=(len(strips), len(strips)), dtype=bool)
    labels = csgraph.connected_components(edges, connection="strong")[1].tolist()
    knots: dict[int, list[_Strip]] = defaultdict(list)
    for label, strip in zip(labels, strips, strict=True):
        knots[label].append(strip)
    needs: dict[int, set[int]] = {label: set() for label in knots}
    for reader, other in zip(readers, read, strict=True):
        needs[labels[reader]].add(labels[other])
    order = graphlib.TopologicalSorter({label: others - {label} for label, others in needs.items()}).static_order()
    return (knots[label] for label in order)


def _by_column(strips: list[_Strip]) -> dict[str, list[tuple[int, ...]]]:
    """For each sheet: a column, the top and bottom of a strip in it, and the strip's number."""
    standing: dict[str, list[tuple[int, ...]]] = defaultdict(list)
    for number, strip in enumerate(strips):
        extents = [job.cell.array or Area(*job.address[1:], *job.address[1:]) for job in strip.jobs]
        top, bottom = min(area.top for area in extents), max(area.bottom for area in extents)
        for column in range(extents[0].left, max(area.right for area in extents) + 1):
            standing[strip.jobs[0].address.sheet.casefold()].append((column, top, bottom, number))
    for columns in standing.values():
        columns.sort()
    return standing


def _only(
    layout: Layout, constants: dict[str, dict[Position, Scalar]], reads: list[Block]
) -> dict[str, dict[Position, Scalar]]:
    """The values in the columns that a batch reads."""
    wanted: dict[str, set[int]] = defaultdict(set)
    for sheet, left, right in {(sheet, area.left, area.right) for sheet, area in reads}:
        wanted[layout.stages[sheet].name].update(range(left, right + 1))
    return {
        sheet: {position: value for position, value in values.items() if position[1] in wanted[sheet]}
        for sheet, values in constants.items()
    }
