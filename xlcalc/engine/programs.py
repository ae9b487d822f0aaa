"""A book's rewritten formulas, kept for the next book that is laid out like it, as most in a folder are."""

import functools
from collections import defaultdict
from collections.abc import Hashable

from xlcalc.engine.code import Program, Steps
from xlcalc.engine.compiler import Compiler
from xlcalc.engine.layout import Layout
from xlcalc.engine.problems import CannotCalculate, Problem, unsupported
from xlcalc.formula import FormulaError, NestedTooDeep, Shape, Shapes
from xlcalc.workbook.address import Position
from xlcalc.workbook.model import Book, Cell, Sheet

_MOST_KEPT = 50_000


class Programs:
    def __init__(self) -> None:
        self.steps = Steps()
        self._shapes: dict[str, Shapes] = defaultdict(Shapes)
        self._by_shape: dict[tuple[Shape, bool], Program | Problem] = {}
        self._by_cell: dict[tuple[str, Position, str, bool], tuple[Shape | None, Program | Problem]] = {}

    @staticmethod
    def for_layout(layout: Layout) -> "Programs":
        outline = _outline(layout.directory.book), layout.has_formatted_text
        if len(_kept(outline)._by_cell) >= _MOST_KEPT:
            _kept.cache_clear()
        return _kept(outline)

    def of(
        self, layout: Layout, sheet: Sheet, position: Position, cell: Cell
    ) -> tuple[Shape | None, Program | Problem]:
        """Raises NestedTooDeep."""
        if cell.data_table:
            return None, unsupported("a what-if data table").problem
        key = sheet.name, position, cell.formula or "", cell.array is not None
        if key in self._by_cell:
            return self._by_cell[key]
        found = self._compiled(layout, sheet, *key[1:])
        if len(self._by_cell) < _MOST_KEPT:
            self._by_cell[key] = found
        return found

    def _compiled(
        self, layout: Layout, sheet: Sheet, position: Position, formula: str, is_array: bool
    ) -> tuple[Shape | None, Program | Problem]:
        try:
            shape = self._shapes[sheet.name].of(formula, *position)
        except NestedTooDeep:
            raise
        except FormulaError as error:
            return None, Problem("unreadable", str(error))
        if (shape, is_array) not in self._by_shape:
            try:
                self._by_shape[shape, is_array] = Compiler(layout, self.steps, sheet, shape).compile(is_array)
            except CannotCalculate as refusal:
                self._by_shape[shape, is_array] = refusal.problem
            except FormulaError as error:  # In a name
                self._by_shape[shape, is_array] = Problem("unreadable", str(error))
        return shape, self._by_shape[shape, is_array]


@functools.lru_cache(maxsize=8)
def _kept(outline: Hashable) -> Programs:
    return Programs()


def _outline(book: Book) -> Hashable:
    """All that rewriting a formula depends on, but for its own text and place."""
    arrays = [[cell.array for cell in sheet.cells.values() if cell.array] for sheet in book.sheets]
    sheets = [(sheet.name, sheet.tables) for sheet in book.sheets]
    links = [(link.target, [sheet.name for sheet in link.sheets], link.names) for link in book.links]
    return repr((sheets, book.names, links, arrays, book.application))
