"""A layout as an .xlsx file, through openpyxl. Its formulas have no values yet."""

import io
import re
import zipfile

from openpyxl import Workbook
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.writer.excel import ExcelWriter

from xlcalc.templates.branding import Branding
from xlcalc.templates.layout import Layout
from xlcalc.templates.render.sheet import write_sheet
from xlcalc.templates.render.styles import Styles
from xlcalc.workbook.model import Book

_NO_TIME = (1980, 1, 1, 0, 0, 0)
# Excel doesn't write the default type, and some readers take an empty cell that has it for 0.
_NUMBER_TYPE = re.compile(rb'(<c [^>]*) t="n"')
_PROPERTIES = "docProps/core.xml"
_NO_AUTHOR_OR_DATE = (
    '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
    '<cp:coreProperties xmlns:cp="http://schemas.openxmlformats.org/package/2006/metadata/core-properties" '
    'xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>{}</dc:title></cp:coreProperties>'
)


def render(layout: Layout, book: Book, branding: Branding) -> bytes:
    """`book` is the layout's own, with the user's values typed in. The same arguments give the same bytes."""
    workbook = Workbook()
    workbook.remove(workbook.active)
    styles = Styles(workbook, branding.colour)
    for page, sheet in zip(layout.pages.values(), book.sheets, strict=True):
        write_sheet(workbook.create_sheet(page.name), page, sheet, styles, branding)
    for name in book.names:
        workbook.defined_names[name.name] = DefinedName(name.name, attr_text=name.formula)
    workbook.calculation.fullCalcOnLoad = True
    draft, final = io.BytesIO(), io.BytesIO()
    ExcelWriter(workbook, zipfile.ZipFile(draft, "w")).save()
    with zipfile.ZipFile(draft) as dated, zipfile.ZipFile(final, "w") as undated:
        for part in dated.namelist():
            data = _NO_AUTHOR_OR_DATE.format(layout.title).encode() if part == _PROPERTIES else dated.read(part)
            data = _NUMBER_TYPE.sub(rb"\1", data) if part.startswith("xl/worksheets/") else data
            undated.writestr(zipfile.ZipInfo(part, _NO_TIME), data, zipfile.ZIP_DEFLATED)
    return final.getvalue()
