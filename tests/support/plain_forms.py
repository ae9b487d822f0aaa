"""Workbooks of calls, and what Python, our engine and LibreOffice each make of them."""

import math

import openpyxl
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.formula import ArrayFormula

from xlcalc.cells import CellError
from xlcalc.formula import constant_text
from xlcalc.functions import FUNCTIONS


def put(sheet, row, column, value):
    """Text stays text, and an error or "" comes from a formula, as it would in use."""
    cell = sheet.cell(row, column)
    if isinstance(value, CellError) or value == "":
        cell.value = f"={value}" if value else '=""'
    else:
        cell.value = value
        if isinstance(value, str):
            cell.data_type = "s"


def floats(value):
    if isinstance(value, list | tuple):
        return [floats(part) for part in value]
    return float(value) if isinstance(value, int) and not isinstance(value, bool) else value


def literal(value):
    if isinstance(value, list):
        rows = (",".join(constant_text("" if cell is None else cell) for cell in row) for row in value)
        return "{" + ";".join(rows) + "}"
    return "" if value is None else constant_text(value)


def agree(found, expected):
    if isinstance(expected, float) and isinstance(found, float):
        return math.isclose(found, expected, rel_tol=1e-6, abs_tol=1e-9)
    return found == expected or (expected == "" and found is None)


class Cases:
    """Each case's arguments are in cells, and `expected` holds Python's result for each cell of its call."""

    def __init__(self):
        self.workbook = openpyxl.Workbook()
        self.expected = {}
        self._rows = {}

    def add(self, name, args, written_out=()):
        """Cases with no table stand in one filled-down column, and the others each in an array formula.

        The arguments at the places `written_out` stand in the formula itself.
        """
        args = floats(args)
        while args[-1] is None and any(isinstance(arg, list) for arg in args):
            args.pop()
        if name not in self._rows:
            self.workbook.create_sheet(name)
        sheet, row = self.workbook[name], self._rows.get(name, 1)
        column, written, height = 20, [], 1
        for place, arg in enumerate(args):
            if place in written_out:
                written.append(literal(arg))
                continue
            grid = arg if isinstance(arg, list) else [[arg]]
            for down, cells in enumerate(grid):
                for across, value in enumerate(cells):
                    put(sheet, row + down, column + across, value)
            first, last = get_column_letter(column), get_column_letter(column + len(grid[0]) - 1)
            written.append(f"{first}{row}:{last}{row + len(grid) - 1}" if isinstance(arg, list) else f"{first}{row}")
            column, height = column + len(grid[0]), max(height, len(grid))
        formula, result = f"={name}({','.join(written)})", FUNCTIONS[name].call(args)
        grid = result if isinstance(result, list) else [[result]]
        if any(isinstance(arg, list) for arg in args):
            area = f"A{row}:{get_column_letter(len(grid[0]))}{row + len(grid) - 1}"
            sheet.cell(row, 1).value = ArrayFormula(area, formula)
        else:
            sheet.cell(row, 1).value = formula
        for down, cells in enumerate(grid):
            for across, value in enumerate(cells):
                self.expected[name, row + down, 1 + across] = value, args
        self._rows[name] = row + max(height, len(grid))

    def disagreements(self, sheet, wanted):
        """Among the cases of the sheet's function whose arguments are `wanted`."""
        cases = [(at, *case) for (name, *at), case in self.expected.items() if name == sheet.name and wanted(case[1])]
        assert cases
        return [
            f"{sheet.value(*at)!r} at {at}, not {expected!r}, for {args}"
            for at, expected, args in cases
            if not agree(sheet.value(*at), expected)
        ]


def values_of(book):
    """Every value but those on Workings, by sheet, row and column."""
    sheets = (sheet for sheet in book.sheets if sheet.name != "Workings")
    return {(sheet.name, *position): cell.value for sheet in sheets for position, cell in sheet.cells.items()}
