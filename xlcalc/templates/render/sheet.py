"""One page of a layout as a worksheet: its cells, sizes, print set-up and protection."""

from openpyxl.cell import Cell
from openpyxl.worksheet.cell_range import CellRange, MultiCellRange
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from xlcalc.cells import CellError, Scalar
from xlcalc.templates.branding import Branding
from xlcalc.templates.layout import Page
from xlcalc.templates.render import paging
from xlcalc.templates.render.drawings import add_chart, add_logo
from xlcalc.templates.render.rules import write_rules
from xlcalc.templates.render.styles import FONT, Styles
from xlcalc.workbook.address import Area, a1, column_letters
from xlcalc.workbook.markup import escape, number_text
from xlcalc.workbook.model import Sheet


def write_sheet(worksheet: Worksheet, page: Page, sheet: Sheet, styles: Styles, branding: Branding) -> None:
    _write_cells(worksheet, page, sheet, styles)
    heights = paging.row_heights(page, sheet)
    for row, height in heights.items():
        worksheet.row_dimensions[row].height = height
    for column, width in (dict(enumerate(page.widths, 1)) | page.offprint_widths).items():
        worksheet.column_dimensions[column_letters(column)].width = width
    write_rules(worksheet, page)
    for drawing in page.drawings:
        add_chart(worksheet, drawing)
    if page.logo and branding.logo:
        add_logo(worksheet, page, page.logo, branding.logo, heights)
    _set_up_printing(worksheet, page, heights)
    worksheet.sheet_view.showGridLines = False
    if page.frozen_rows:
        worksheet.freeze_panes = a1(page.frozen_rows + 1, 1)
    protection = worksheet.protection
    protection.sheet = True
    # True would forbid these. Long text needs a taller row.
    protection.formatRows = protection.formatColumns = False


def _write_cells(worksheet: Worksheet, page: Page, sheet: Sheet, styles: Styles) -> None:
    for (row, column), spec in page.cells.items():
        cell = worksheet.cell(row, column)
        if spec.formula is None:
            _write_constant(cell, sheet.value(row, column))
        else:
            cell.value = ArrayFormula(str(spec.array), f"={spec.formula}") if spec.array else f"={spec.formula}"
        styles.apply(cell, spec.look)
    for position in sheet.cells.keys() - page.cells.keys():
        _write_constant(worksheet.cell(*position), sheet.value(*position))
    for area in page.merged:
        look = page.cells[area.top, area.left].look
        for position in area.positions():
            styles.apply(worksheet.cell(*position), look)
    worksheet.merged_cells = MultiCellRange([CellRange(str(area)) for area in page.merged])


def _write_constant(cell: Cell, value: Scalar) -> None:
    if isinstance(value, str):
        cell.value = escape(value)
        cell.data_type = "s"  # Or openpyxl takes "=1+1" for a formula, and "#N/A" for an error.
    elif isinstance(value, float):
        cell.value = number_text(value)  # openpyxl would drop its last digit.
        cell.data_type = "n"
    else:
        cell.value = value.code if isinstance(value, CellError) else value


def _set_up_printing(worksheet: Worksheet, page: Page, heights: dict[int, float]) -> None:
    setup = worksheet.page_setup
    setup.paperSize = worksheet.PAPERSIZE_LETTER
    setup.orientation = "landscape" if page.landscape else "portrait"
    setup.fitToWidth, setup.fitToHeight = 1, int(page.one_page)
    worksheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    side = paging.SIDE_MARGIN_IN
    worksheet.page_margins = PageMargins(side, side, paging.TOP_MARGIN_IN, paging.BOTTOM_MARGIN_IN, 0.3, 0.35)
    worksheet.print_options.horizontalCentered = True
    worksheet.print_area = str(Area(1, 1, page.last_printed_row, len(page.widths)))
    worksheet.print_title_rows = f"{page.repeated_rows.top}:{page.repeated_rows.bottom}"
    for row in paging.page_breaks(page, heights):
        worksheet.row_breaks.append(Break(row - 1))
    # No user's text goes here, where "&" would start a code.
    for part, words in ((worksheet.oddFooter.left, "&A"), (worksheet.oddFooter.right, "Page &P of &N")):
        part.text, part.font, part.size = words, f"{FONT},Regular", 8
