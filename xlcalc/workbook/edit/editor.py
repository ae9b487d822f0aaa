"""The editor that commands use. A `sheet` is a sheet's name, and a formula has no leading "="."""

import functools
from collections import defaultdict
from collections.abc import Callable, Collection, Mapping

from xlcalc.cells import Scalar
from xlcalc.formula import shift_text
from xlcalc.workbook.address import Area, Position, parse_reference, split_sheet
from xlcalc.workbook.edit.cells import SheetCells
from xlcalc.workbook.edit.charts import refresh_charts
from xlcalc.workbook.edit.comments import Note, add_comments
from xlcalc.workbook.edit.links import links_in_use, renumber_links
from xlcalc.workbook.edit.parts import Parts
from xlcalc.workbook.edit.rules import rule_formulas
from xlcalc.workbook.edit.structure import Structure
from xlcalc.workbook.edit.stylesheet import Stylesheet
from xlcalc.workbook.markup import escape, unescape
from xlcalc.workbook.package import Package
from xlcalc.workbook.read import read_strings
from xlcalc.workbook.read_sheet import Context, cell_contents
from xlcalc.workbook.styles import Style

_MAX_CHART_POINTS = 100_000
# Text that starts so would turn into a formula, a number or a date if someone edited its cell.
_READS_AS_OTHER = (*"=+-@'#.0123456789",)


class Editor:
    """Edits to one workbook, which `read_book` has accepted. `save` gives the new file."""

    def __init__(self, data: bytes, label: str = "") -> None:
        self._package = Package(data, label)
        self._parts = Parts(self._package)
        self._structure = Structure(self._parts)
        self._styles = Stylesheet(self._parts)
        self._sheet_parts = self._list_sheets()
        self._open_sheets: dict[str, SheetCells] = {}
        self._edited_sheets: dict[str, SheetCells] = {}
        self._notes: defaultdict[str, list[Note]] = defaultdict(list)
        self._values_changed = False

    def set_saved_values(self, sheet: str, values: Mapping[Position, Scalar]) -> None:
        """Write the results of formulas, and of the other cells of array formulas. None leaves no value."""
        for position, value in values.items():
            self._edit(sheet).set_saved_value(position, value)
            self._values_changed = True

    def set_constant(self, sheet: str, position: Position, value: Scalar) -> None:
        """Replace a cell's contents and keep its look. Text stays text, and None clears it."""
        cells = self._edit(sheet)
        if value is None and cells.find(position) is None:
            return
        cells.set_constant(position, value)
        self._set_quoted(sheet, position, isinstance(value, str) and value.startswith(_READS_AS_OTHER))
        self._values_changed = True

    def set_formula(
        self, sheet: str, position: Position, formula: str, array: Area | None = None, value: Scalar = None
    ) -> None:
        """Replace a cell's contents with a formula, which fills `array` if that is given."""
        self._edit(sheet).set_formula(position, formula, array)
        self._set_quoted(sheet, position, False)
        if value is not None:
            self.set_saved_values(sheet, {position: value})

    def fill_down(self, sheet: str, area: Area, formula: str) -> None:
        """Fill `area` from its first cell's formula, which the file then stores only once, where that is safe."""
        if "{" not in formula:
            self._edit(sheet).share_formula(area, formula)
            return
        # When a row is inserted, LibreOffice moves the references of a shared formula that has an array constant
        # once for each of its cells.
        for row, column in area.positions():
            self._edit(sheet).set_formula((row, column), shift_text(formula, row - area.top, column - area.left), None)

    def set_style(self, sheet: str, position: Position, style: Style) -> None:
        node = self._edit(sheet).cell(position)
        with self._package.reading("its list of styles"):
            node.set("s", str(self._styles.derive(int(node.get("s", "0")), style)))

    def set_column_width(self, sheet: str, column: int, width: float) -> None:
        self._edit(sheet).set_column_width(column, width)

    def add_comment(self, sheet: str, position: Position, text: str, author: str = "xlcalc") -> None:
        """Comment on a cell, after any comment that it has."""
        self._notes[self._sheet_parts[sheet.casefold()]].append((position, text, author))

    def add_sheet(self, name: str, before: str | None = None) -> None:
        """Add a sheet that prints one landscape Letter page wide. It goes last, or `before` another."""
        with self._package.reading("its list of sheets"):
            self._structure.add_sheet(name, before)
        self._sheet_parts = self._list_sheets()

    def set_name(self, name: str, formula: str, sheet: str | None = None, hidden: bool = False) -> None:
        self._structure.set_name(name, formula, sheet, hidden)

    def remove_name(self, name: str, sheet: str | None = None) -> None:
        self._structure.remove_name(name, sheet)

    def rewrite_rule_formulas(self, rewrite: Callable[[str, str, Area], str]) -> None:
        """Pass the formulas of conditional formats, validations and tables through `rewrite(sheet, formula, area)`."""
        for sheet, sheet_part in self._structure.sheet_parts().items():
            for part in (sheet_part, *self._parts.related(sheet_part, "table")):
                with self._package.reading(f"a rule or a table of the sheet {sheet}"):
                    found = list(rule_formulas(self._parts.view(part)))
                for element, area in found:
                    old = unescape(element.text)
                    if (new := rewrite(sheet, old, area)) != old:
                        element.text = escape(new)
                        self._parts.edit(part)

    def remove_links(self, numbers: Collection[int]) -> set[int]:
        """Remove those of the links [1], [2]... that nothing uses now, and return them. The rest are renumbered."""
        unused = set(numbers) - links_in_use(self._parts) if numbers else set()
        if unused:
            self._structure.remove_links(unused)
            renumber_links(self._parts, unused)
        return unused

    def remove_vba(self) -> None:
        """Remove the macros, which makes the file an .xlsx."""
        self._structure.remove_vba()

    def set_macro_enabled(self, enabled: bool) -> None:
        """Declare the file an .xlsm or an .xlsx. Excel refuses one whose extension says otherwise."""
        self._structure.set_macro_enabled(enabled)

    def calculate_on_load(self) -> None:
        """Have Excel recalculate everything when it opens the file."""
        self._structure.calculate_on_load()

    def save(self) -> bytes:
        with self._package.reading("a sheet or a chart"):
            for cells in self._open_sheets.values():
                cells.finish()
            if any(cells.formulas_changed for cells in self._open_sheets.values()):
                self._structure.drop_calculation_chain()
            if self._values_changed:
                refresh_charts(self._parts, self._chart_values)
            while self._notes:
                part = min(self._notes)
                add_comments(self._parts, part, self._notes.pop(part))
        return self._parts.zipped()

    def _list_sheets(self) -> dict[str, str]:
        return {name.casefold(): part for name, part in self._structure.sheet_parts().items()}

    def _view(self, sheet: str) -> SheetCells:
        part = self._sheet_parts[sheet.casefold()]
        if part not in self._open_sheets:
            with self._package.reading(f"the sheet {sheet}"):
                self._open_sheets[part] = SheetCells(self._parts.view(part))
        return self._open_sheets[part]

    def _edit(self, sheet: str) -> SheetCells:
        if sheet not in self._edited_sheets:
            self._edited_sheets[sheet] = self._view(sheet)
            self._parts.edit(self._sheet_parts[sheet.casefold()])
        return self._edited_sheets[sheet]

    def _set_quoted(self, sheet: str, position: Position, quoted: bool) -> None:
        index = self._edit(sheet).cell(position).get("s", "0")
        if quoted != (index.isdecimal() and self._styles.is_quoted(int(index))):
            self.set_style(sheet, position, Style(quoted=quoted))

    @functools.cached_property
    def _context(self) -> Context:
        part = self._package.related(self._package.workbook_part, "sharedStrings")
        return Context(self._package, read_strings(self._package, part) if part else [], {}, date1904=False)

    def _chart_values(self, reference: str) -> list[Scalar] | None:
        """The values of a row or a column of this workbook, given by its address or by a name."""
        owner, name = split_sheet(reference) or ("", reference)
        local = self._structure.name_formula(name, owner) if owner.casefold() in self._sheet_parts else None
        named = local or (self._structure.name_formula(name, None) if owner == "[0]" or "[" not in owner else None)
        sheet, area = parse_reference(named or reference) or ("", None)
        if area is None or sheet.casefold() not in self._sheet_parts:
            return None
        if area.size > _MAX_CHART_POINTS or min(area.height, area.width) > 1:
            return None
        nodes = map(self._view(sheet).find, area.positions())
        return [None if node is None else cell_contents(node, self._context)[0] for node in nodes]
