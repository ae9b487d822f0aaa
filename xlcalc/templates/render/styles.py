"""Looks as openpyxl styles, each made once."""

import copy

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Protection, Side
from openpyxl.styles.cell_style import StyleArray
from openpyxl.utils.indexed_list import IndexedList

from xlcalc.templates.looks import FIRM_COLOUR, FIRM_TINT, ON_FIRM_COLOUR, Look

FONT = "Arial"
_RULE, _FAINT_RULE = Side("thin", color="FFA6A6A6"), Side("hair", color="FFBFBFBF")
_BORDERS = {None: Border(), "under": Border(bottom=_FAINT_RULE), "box": Border(_RULE, _RULE, _RULE, _RULE)}


class Styles:
    def __init__(self, workbook: Workbook, colour: str) -> None:
        # Column widths count digits of the workbook's first font.
        normal = Font(name=FONT, size=10)
        workbook._fonts = IndexedList([normal])
        workbook._named_styles["Normal"].font = normal
        red, green, blue = channels = bytes.fromhex(colour)
        self._colours = {
            FIRM_COLOUR: colour,
            FIRM_TINT: bytes(round(255 - (255 - channel) * 0.14) for channel in channels).hex().upper(),
            ON_FIRM_COLOUR: "FFFFFF" if 0.299 * red + 0.587 * green + 0.114 * blue < 150 else "000000",
        }
        self._made: dict[Look, StyleArray] = {}

    def argb(self, colour: str) -> str:
        return "FF" + self._colours.get(colour, colour)

    def apply(self, cell: Cell, look: Look) -> None:
        if look in self._made:
            cell._style = copy.copy(self._made[look])
            return
        cell.font = Font(name=FONT, size=look.size, bold=look.bold, italic=look.italic, color=self.argb(look.colour))
        if look.fill:
            cell.fill = PatternFill("solid", fgColor=self.argb(look.fill))
        cell.alignment = Alignment(
            horizontal=look.align,
            indent=look.indent if look.align != "center" else 0,
            vertical="top" if look.top else "center",
            wrap_text=look.wrap or None,
            shrink_to_fit=look.shrink or None,
        )
        cell.border = _BORDERS[look.border]
        cell.number_format = look.number_format
        cell.protection = Protection(locked=look.locked)
        self._made[look] = copy.copy(cell._style)
