"""Opening and saving Excel's files, in which Calc neither finds nor writes an add-in's plain names."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

import uno
from com.sun.star.sheet import FormulaMapGroupSpecialOffset as Special
from com.sun.star.sheet.CellFlags import FORMULA
from com.sun.star.sheet.FormulaLanguage import ENGLISH
from com.sun.star.sheet.FormulaMapGroup import SPECIAL
from com.sun.star.uno import Exception as UnoException

from .link import Link, WorkerDown

_PROGRAMMATIC = "org.xlcalc.Functions."
_PREFIX = re.compile(r"^(?:.*!)?(?:_xl(?:l|udf)\.)*", re.IGNORECASE)
_WARNING = 2  # com.sun.star.frame.InfobarType
_waiting_for_window: dict[str, str] = {}


def opened(context: Any, document: Any, methods: dict[str, str], link: Link) -> None:
    """Point each call that Calc took for an unknown name or a macro at the add-in."""
    unresolved = re.compile(rf"(?<!\w)(?<!FUNCTIONS\.)(?:{'|'.join(methods)})\s*\(", re.IGNORECASE)
    cells = [(sheet, list(_cells_with(sheet, unresolved))) for sheet in document.Sheets]
    scopes = [document, *document.Sheets]
    names = [name for scope in scopes for name in scope.NamedRanges if unresolved.search(name.Content)]
    if not names and not any(found for _, found in cells):
        return
    resolver = _Resolver(context, methods)
    was_modified, was_automatic = document.isModified(), document.isAutomaticCalculationEnabled()
    document.enableAutomaticCalculation(False)
    document.IsChangeReadOnlyEnabled = True
    document.UndoManager.lock()
    try:
        locked = [sheet for sheet, found in cells if not _resolve_cells(sheet, found, resolver)]
        # Names come last: changing one makes Calc read each unresolved formula again, and misread a prefix.
        for name in names:
            name.setTokens(resolver.resolved(name.getTokens()))
    finally:
        document.UndoManager.unlock()
        document.IsChangeReadOnlyEnabled = False
        document.enableAutomaticCalculation(was_automatic)
    if not resolver.count:
        return
    document.calculateAll()
    document.setModified(was_modified)
    stuck = ", ".join(sheet.Name for sheet in locked if any(_cells_with(sheet, unresolved)))
    if stuck:
        _warn(document, f"Array formulas on {stuck} can't calculate. Remove the password, save and reopen.")
    try:
        link.ask("greet")
    except WorkerDown as down:
        _warn(document, str(down))


def shown(document: Any) -> None:
    """A document calculates before it has a window to warn in."""
    if document.RuntimeUID in _waiting_for_window:
        _warn(document, _waiting_for_window.pop(document.RuntimeUID))


def saved(document: Any, link: Link) -> None:
    """Have the worker put the plain names back in the file, so that Excel reads it."""
    is_excels = document.URL.startswith("file:") and document.URL.lower().endswith((".xlsx", ".xlsm"))
    ours = re.compile(re.escape(_PROGRAMMATIC), re.IGNORECASE)
    in_names = (ours.search(name.Content) for name in document.NamedRanges)
    if not is_excels or not (any(in_names) or any(any(_cells_with(sheet, ours)) for sheet in document.Sheets)):
        return
    try:
        failure = link.ask("restore", uno.fileUrlToSystemPath(document.URL))["result"]
    except WorkerDown as down:
        failure = str(down)
    if failure:
        _warn(document, f"The file is saved, but under function names that Excel doesn't know. {failure}")


class _Resolver:
    """Works on Calc's own tokens, so that strings and references are never touched."""

    def __init__(self, context: Any, methods: dict[str, str]) -> None:
        mapper = context.ServiceManager.createInstanceWithContext("com.sun.star.sheet.FormulaOpCodeMapper", context)
        codes = [entry.Token.OpCode for entry in mapper.getAvailableMappings(ENGLISH, SPECIAL)]
        self.unknown, self.external = (codes[Special.BAD], codes[Special.MACRO]), codes[Special.EXTERNAL]
        self.methods, self.count = methods, 0

    def resolved(self, tokens: tuple) -> tuple:
        for token in tokens:
            if token.OpCode in self.unknown and isinstance(token.Data, str):
                method = self.methods.get(_PREFIX.sub("", token.Data).upper())
                if method:
                    token.OpCode, token.Data = self.external, _PROGRAMMATIC + method
                    self.count += 1
        return tokens


def _cells_with(sheet: Any, pattern: re.Pattern[str]) -> Iterator[tuple[int, int, bool]]:
    """The column and row of each formula that matches, and whether it is part of an array."""
    for block in sheet.queryContentCells(FORMULA):
        corner = block.RangeAddress
        for row, formulas in enumerate(block.getFormulaArray(), corner.StartRow):
            for column, formula in enumerate(formulas, corner.StartColumn):
                if pattern.search(formula):
                    yield column, row, formula.startswith("{")


def _resolve_cells(sheet: Any, found: list[tuple[int, int, bool]], resolver: _Resolver) -> bool:
    """False if a password keeps the sheet's array formulas as they were."""
    arrays = []
    in_arrays: set[tuple[int, int]] = set()
    for column, row, in_array in found:
        if (column, row) in in_arrays:
            continue
        cell = sheet.getCellByPosition(column, row)
        if not in_array:
            cell.setTokens(resolver.resolved(cell.getTokens()))
            continue
        array = sheet.createCursorByRange(cell)
        array.collapseToCurrentArray()
        area = array.RangeAddress
        rows = range(area.StartRow, area.EndRow + 1)
        in_arrays.update((across, down) for across in range(area.StartColumn, area.EndColumn + 1) for down in rows)
        arrays.append(sheet.getCellRangeByPosition(area.StartColumn, area.StartRow, area.EndColumn, area.EndRow))
    protected = bool(arrays) and sheet.isProtected()
    if protected:
        try:
            sheet.unprotect("")
        except UnoException:
            return False
    try:
        for array in arrays:
            array.setArrayTokens(resolver.resolved(array.getArrayTokens()))
    finally:
        if protected:
            sheet.protect("")
    return True


def _warn(document: Any, text: str) -> None:
    window = document.CurrentController
    if window is None:
        _waiting_for_window[document.RuntimeUID] = text
        return
    if window.hasInfobar("xlcalc"):
        window.removeInfobar("xlcalc")
    window.appendInfobar("xlcalc", "xlcalc", text, _WARNING, (), True)
