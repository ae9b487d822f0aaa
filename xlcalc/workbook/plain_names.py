"""Giving calls their plain names again in a file that LibreOffice saved, so that Excel reads it."""

from xlcalc.formula import FormulaError, strip_prefixes
from xlcalc.workbook.edit import Editor
from xlcalc.workbook.model import Book


def restore_plain_names(book: Book, editor: Editor) -> None:
    """HAZEN_LOSS for ORG.XLCALC.FUNCTIONS.HAZENLOSS, in cells, names and rules. Saved values are kept."""
    for sheet in book.sheets:
        for position, cell in sheet.formulas():
            if cell.formula and (plain := _plain(cell.formula)) != cell.formula:
                editor.set_formula(sheet.name, position, plain, cell.array, cell.value)
    for name in book.names:
        if (plain := _plain(name.formula)) != name.formula:
            editor.set_name(name.name, plain, name.sheet, name.hidden)
    editor.rewrite_rule_formulas(lambda sheet, formula, area: _plain(formula))


def _plain(formula: str) -> str:
    try:
        return strip_prefixes(formula) if "org.xlcalc." in formula.lower() else formula
    except FormulaError:
        return formula
