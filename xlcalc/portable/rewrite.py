"""Rewriting every call in a workbook: in cells, names, and rules such as conditional formats."""

import functools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from xlcalc.engine.resolve import Directory
from xlcalc.errors import InputError
from xlcalc.formula import (
    WHY,
    Call,
    FormulaError,
    Name,
    Node,
    Shape,
    Shapes,
    parse,
    quote_sheet,
    shift_text,
    walk,
)
from xlcalc.functions import FUNCTIONS
from xlcalc.portable import sheet as workings_sheet
from xlcalc.portable.calls import Calls, NotFillable
from xlcalc.portable.formulas import Formula, Rewritten, Shop
from xlcalc.portable.moving import Site, has_calls, is_ours, is_relative
from xlcalc.portable.rules import Rule, rewrite_rule
from xlcalc.portable.snapshots import Snapshot, Snapshots
from xlcalc.portable.workings import CannotExpress, Workings, spell
from xlcalc.workbook.address import Area, Position
from xlcalc.workbook.model import Book, Cell, DefinedName, Place, Sheet

WORKINGS = "Workings"


@dataclass
class Rewriting:
    """What was changed. `sheet` names the added sheet, if any was needed."""

    workings: Workings
    functions: list[str]
    sheet: str | None = None
    calls: int = 0
    snapshots: list[Snapshot] = field(default_factory=list)
    tables: list[Place] = field(default_factory=list)
    cells: list[tuple[Sheet, Position]] = field(default_factory=list)
    names: list[DefinedName] = field(default_factory=list)
    removed_names: list[DefinedName] = field(default_factory=list)
    rules: dict[Rule, str] = field(default_factory=dict)
    # The numbers of the links to other files that the calls were made through.
    links: set[int] = field(default_factory=set)

    def serves(self, position: Position) -> str:
        """The cell and call, or the table, that a cell of Workings belongs to."""
        return self.workings.block_at(position[0]).title


class _Run(NamedTuple):
    """A formula, and the cells below it that it was filled down to."""

    site: Site
    shape: Shape


def rewrite_book(book: Book, rules: Sequence[Rule] = ()) -> Rewriting:
    """Changes the book in place. The result depends on its formulas and names, and never on a cell's value."""
    return _Rewriter(book, rules).rewrite()


class _Rewriter:
    def __init__(self, book: Book, rules: Sequence[Rule]) -> None:
        self.book = book
        self.names = [(name, tree) for name in book.names if (tree := _calling(name.formula, f"the name {name.name}"))]
        self.relative = {name.name.casefold() for name, _ in self.names if is_relative(name.formula)}
        self.relative |= self._names_using(self.relative)
        self.runs = [run for sheet in book.sheets for run in self._runs(sheet)]
        self.rules = [
            (rule, parse(rule.formula))
            for rule in dict.fromkeys(rules)
            if _calling(rule.formula, f"a rule of {rule.sheet}") or self._uses(rule.formula, self.relative)
        ]
        counted = [(run.shape.tree, run.site.height) for run in self.runs]
        counted += [(tree, 1) for _, tree in (*self.names, *self.rules)]
        calls = [
            (part, times) for tree, times in counted for part in walk(tree) if isinstance(part, Call) and is_ours(part)
        ]
        used = {call.name for call, _ in calls}
        functions = [name for name in FUNCTIONS if name in used]
        workings = Workings(workings_sheet.first_free_row(functions))
        self.done = Rewriting(workings, functions, calls=sum(times for _, times in calls))
        self.done.links = {int(link[1]) for call, _ in calls if (link := re.match(r"\[(\d+)\]", call.written))}
        titles = (WORKINGS, *(f"{WORKINGS} {number}" for number in range(2, len(book.sheets) + 2)))
        self.sheet = Sheet(next(title for title in titles if book.sheet(title) is None))
        snapshots = Snapshots(workings, self.sheet)
        self.shop = Shop(Directory(book), workings, Calls(workings), snapshots, self.sheet.name, self.relative)

    def rewrite(self) -> Rewriting:
        done = self.done
        for run in self.runs:
            self._run(run)
        for rule, tree in self.rules:
            done.rules[rule] = rewrite_rule(self.shop, rule, tree)
        # Last, since the formulas above look into the names that they use.
        formulas = [
            (name, self._name(name, tree)) for name, tree in self.names if name.name.casefold() not in self.relative
        ]
        for name, formula in formulas:
            name.formula = formula
            done.names.append(name)
        done.removed_names = [name for name in self.book.names if name.name.casefold() in self.relative]
        self.book.names = [name for name in self.book.names if name not in done.removed_names]
        if done.workings.blocks:
            done.sheet = self.sheet.name
            done.tables = [Place(self.sheet, block.area) for block in done.workings.blocks if block.is_lookup]
            workings_sheet.fill(self.sheet, done.workings, done.functions)
            self.book.sheets.append(self.sheet)
        return done

    def _runs(self, sheet: Sheet) -> Iterator[_Run]:
        shapes, runs = Shapes(), list[list]()
        calling = {
            position: cell.formula
            for position, cell in sheet.formulas()
            if cell.formula and (_call_pattern().search(cell.formula) or self._uses(cell.formula, self.relative))
        }
        for row, column in sorted(calling, key=lambda position: position[::-1]):
            try:
                shape = shapes.of(calling[row, column], row, column)
            except FormulaError as error:
                raise InputError(f"{_where(Site(sheet, row, column))} can't be rewritten. {error}") from None
            is_plain = sheet.cells[row, column].array is None
            if runs and is_plain and runs[-1][2:] == [shape, True] and runs[-1][0] == (row - runs[-1][1], column):
                runs[-1][1] += 1
            else:
                runs.append([(row, column), 1, shape, is_plain])
        for (row, column), height, shape, _ in sorted(runs, key=lambda run: run[0]):
            if has_calls(shape.tree) or self._uses(shape.text, self.relative):
                yield _Run(Site(sheet, row, column, height), shape)

    def _run(self, run: _Run) -> None:
        site = run.site
        cell = site.sheet.cells[site.row, site.column]
        text, formula = cell.formula or "", Formula(self.shop, site, _where(site), loose=site.height == 1)
        tree = run.shape.tree if text == run.shape.text else parse(text)
        try:
            with self.shop.workings.attempt():
                rewritten = formula.rewrite(text, tree, cell.array is not None)
        except (NotFillable, CannotExpress) as failure:
            if site.height > 1:
                for row in range(site.row, site.row + site.height):
                    self._run(_Run(Site(site.sheet, row, site.column), run.shape))
                return
            rewritten = self._snapshot(Formula(self.shop, site, _where(site), loose=True), tree, cell, str(failure))
        for down in range(site.height):
            row = site.row + down
            cell = site.sheet.cells[row, site.column]
            own = Area(row, site.column, row, site.column)
            cell.formula, cell.dynamic = shift_text(rewritten.formula, down, 0), False
            cell.array = cell.array or (own if rewritten.needs_array else None)
            self.done.cells.append((site.sheet, (row, site.column)))
            for snapshot in {id(one): one for one in self._listed(rewritten.snapshots)}.values():
                snapshot.places.append(Place(site.sheet, cell.array or own))

    def _snapshot(self, formula: Formula, tree: Node, cell: Cell, reason: str) -> Rewritten:
        site = formula.site
        area = cell.array or Area(site.row, site.column, site.row, site.column)
        name = next((part.name for part in walk(tree) if isinstance(part, Call) and is_ours(part)), "A call")
        try:
            snapshot = self.shop.snapshots.of_formula(name, reason, area, formula.inputs(tree), formula.title(tree))
        except CannotExpress:
            raise InputError(f"{formula.where} can't be made portable, because {reason}. Simplify it.") from None
        return Rewritten(spell(formula.finish(snapshot.formula(snapshot.result, shown=True))), False, [snapshot])

    def _name(self, name: DefinedName, tree: Node) -> str:
        sheet = self.book.sheet(name.sheet or "") or Sheet("")
        try:
            formula = Formula(self.shop, Site(sheet, 1, 1), f"the name {name.name}", loose=False)
            rewritten = formula.rewrite(name.formula, tree, is_array=True)
        except CannotExpress as reason:
            raise InputError(
                f"The name {name.name} can't be made portable, because {reason}. Put its formula in cells."
            ) from None
        self._listed(rewritten.snapshots)
        return rewritten.formula

    def _listed(self, snapshots: list[Snapshot]) -> list[Snapshot]:
        for snapshot in snapshots:
            if not any(snapshot is known for known in self.done.snapshots):
                self.done.snapshots.append(snapshot)
        return snapshots

    def _names_using(self, names: set[str]) -> set[str]:
        more = {name.name.casefold() for name in self.book.names if self._uses(name.formula, names)} - names
        return more | self._names_using(names | more) if more else set()

    @staticmethod
    def _uses(formula: str, names: set[str]) -> bool:
        if not any(name in formula.casefold() for name in names):
            return False
        return any(isinstance(part, Name) and part.name.casefold() in names for part in walk(parse(formula)))


@functools.cache
def _call_pattern() -> re.Pattern[str]:
    """Finds every call and little else, so that other formulas needn't be parsed. LibreOffice drops underscores."""
    return re.compile(f"(?:{'|'.join(name.replace('_', '_?') for name in (*FUNCTIONS, WHY))})\\(", re.IGNORECASE)


def _calling(formula: str, where: str) -> Node | None:
    """The formula's tree, if it has calls."""
    if not _call_pattern().search(formula):
        return None
    try:
        tree = parse(formula)
    except FormulaError as error:
        raise InputError(f"The formula of {where} can't be rewritten. {error}") from None
    return tree if has_calls(tree) else None


def _where(site: Site) -> str:
    area = Area(site.row, site.column, site.row + site.height - 1, site.column)
    return f"{quote_sheet(site.sheet.name)}!{area}"
