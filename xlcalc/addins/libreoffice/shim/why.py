"""XLCALC_WHY. Calc keeps only an error's number, so the worker calculates the formula again to find its sentence."""

from __future__ import annotations

from typing import Any

from com.sun.star.sheet.AddressConvention import XL_OOX
from com.sun.star.sheet.FormulaLanguage import OOXML
from com.sun.star.sheet.FormulaMapGroup import ALL_EXCEPT_SPECIAL
from com.sun.star.sheet.FormulaResult import ERROR

from .link import Link
from .values import error_code

_MOST_CELLS = 200_000


def explain(link: Link, context: Any, document: Any, cells: Any) -> str:
    cell = cells.getCellByPosition(0, 0)
    if not cell.getError():
        return ""
    cell = _origin(cell)
    sheet = cell.Spreadsheet
    array = sheet.createCursorByRange(cell)
    array.collapseToCurrentArray()
    area, at = array.RangeAddress, cell.CellAddress
    first = array.getCellByPosition(0, 0)
    question = {
        "sheet": sheet.Name,
        "cell": [at.Row + 1, at.Column + 1],
        "array": _area(area) if first.Formula.startswith("{") else None,
        "formula": _excel_formula(context, document, first),
        "error": error_code(cell.getError()),
        "blocks": list(_blocks(first)),
        "names": list(_names(document, sheet, first.Formula)),
    }
    return link.ask("why", question)["result"]


def _origin(cell: Any) -> Any:
    """Where the error starts: the last cell with an error, going back through those that each one reads."""
    seen = set()
    while cell.AbsoluteName not in seen:
        seen.add(cell.AbsoluteName)
        earlier = (one for one in cell.queryPrecedents(False).queryFormulaCells(ERROR).Cells)
        cell = next((one for one in earlier if one.AbsoluteName not in seen), cell)
    return cell


def _excel_formula(context: Any, document: Any, cell: Any) -> str:
    mapper = context.ServiceManager.createInstanceWithContext("com.sun.star.sheet.FormulaOpCodeMapper", context)
    parser = document.createInstance("com.sun.star.sheet.FormulaParser")
    parser.CompileEnglish, parser.FormulaConvention = True, XL_OOX
    parser.OpCodeMap = mapper.getAvailableMappings(OOXML, ALL_EXCEPT_SPECIAL)
    return parser.printFormula(cell.getTokens(), cell.CellAddress)


def _blocks(cell: Any) -> Any:
    """The filled cells that a formula reads, as sheet, area and rows."""
    for block in cell.queryPrecedents(False):
        used = block.Spreadsheet.createCursor()
        used.gotoEndOfUsedArea(True)
        for part in block.queryIntersection(used.RangeAddress):
            if part.Rows.Count * part.Columns.Count <= _MOST_CELLS:
                yield block.Spreadsheet.Name, _area(part.RangeAddress), part.getDataArray()


def _names(document: Any, sheet: Any, formula: str) -> Any:
    for name in (*document.NamedRanges, *sheet.NamedRanges):
        cells = name.getReferredCells() if name.Name in formula else None
        if cells is not None:
            yield name.Name, cells.Spreadsheet.Name, _area(cells.RangeAddress)


def _area(address: Any) -> list[int]:
    return [address.StartRow + 1, address.StartColumn + 1, address.EndRow + 1, address.EndColumn + 1]
