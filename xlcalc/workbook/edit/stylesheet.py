"""Deriving new cell styles from a workbook's own."""

import copy
import functools

from lxml import etree

from xlcalc.workbook.edit.parts import SPREADSHEET_TYPE, Parts
from xlcalc.workbook.formats import BUILT_IN
from xlcalc.workbook.markup import Element, add_child, escape, flag, namespace, number_text, ordered_child
from xlcalc.workbook.styles import Style

_LISTS = "numFmts fonts fills borders cellStyleXfs cellXfs cellStyles dxfs tableStyles colors extLst"
_FONT = "b i strike condense extend outline shadow u vertAlign sz color name family charset scheme"
_FORMAT = "alignment protection extLst"
_FIRST_CUSTOM_FORMAT = 164
# Built-in formats from 5 on differ by region.
_UNIVERSAL_FORMATS = {BUILT_IN[number]: number for number in (0, 1, 2, 3, 4, 9, 10, 11, 49)}
# What Excel takes the first entries of each list to be.
_FIRST_ENTRIES = {
    "fonts": ['<font><sz val="11"/><name val="Calibri"/></font>'],
    "fills": ['<fill><patternFill patternType="none"/></fill>', '<fill><patternFill patternType="gray125"/></fill>'],
    "borders": ["<border><left/><right/><top/><bottom/><diagonal/></border>"],
    "cellXfs": ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>'],
}


class Stylesheet:
    def __init__(self, parts: Parts) -> None:
        self._parts = parts
        self._part = next(iter(parts.related(parts.workbook_part, "styles")), None)
        self._derived: dict[tuple[int, Style], int] = {}
        self._indexes: dict[str, dict[bytes, int]] = {}

    def is_quoted(self, index: int) -> bool:
        return index in self._quoted

    def derive(self, index: int, style: Style) -> int:
        """The index of the cell style that is number `index` with these changes."""
        if (index, style) not in self._derived:
            cell_format = self._copy("cellXfs", index)
            self._change(cell_format, style)
            self._derived[index, style] = derived = self._index_of("cellXfs", cell_format)
            if flag(cell_format, "quotePrefix"):
                self._quoted.add(derived)
        return self._derived[index, style]

    @functools.cached_property
    def _quoted(self) -> set[int]:
        formats = self._parts.view(self._part).iterfind("{*}cellXfs/{*}xf") if self._part else ()
        return {index for index, cell_format in enumerate(formats) if flag(cell_format, "quotePrefix")}

    @functools.cached_property
    def _root(self) -> Element:
        parts = self._parts
        if self._part is None:
            self._part = parts.add("styles.xml", parts.new_root("styleSheet"), f"{SPREADSHEET_TYPE}.styles+xml")
            parts.relate(parts.workbook_part, "styles", self._part)
        root = parts.edit(self._part)
        for name, required in _FIRST_ENTRIES.items():
            entries = ordered_child(root, name, _LISTS)
            missing = "".join(required[len(entries) :])
            entries.extend(etree.fromstring(f'<list xmlns="{namespace(root)[1:-1]}">{missing}</list>'))
            entries.set("count", str(len(entries)))
        return root

    def _change(self, cell_format: Element, style: Style) -> None:
        changes: dict[str, int] = {}
        if style.fill is not None:
            changes |= {"fillId": self._fill(style.fill), "applyFill": 1}
        if (style.font_color, style.bold, style.italic, style.size) != (None,) * 4:
            changes |= {"fontId": self._font(int(cell_format.get("fontId", "0")), style), "applyFont": 1}
        if style.number_format is not None:
            changes |= {"numFmtId": self._number_format(style.number_format), "applyNumberFormat": 1}
        if style.quoted is not None:
            changes["quotePrefix"] = int(style.quoted)
        for child, applied, attribute, value in (
            ("alignment", "applyAlignment", "wrapText", style.wrap),
            ("alignment", "applyAlignment", "horizontal", style.align),
            ("protection", "applyProtection", "locked", style.locked),
        ):
            if value is not None:
                text = value if isinstance(value, str) else str(int(value))
                ordered_child(cell_format, child, _FORMAT).set(attribute, text)
                changes[applied] = 1
        cell_format.attrib.update({attribute: str(number) for attribute, number in changes.items()})

    def _fill(self, color: str) -> int:
        fill = etree.Element(f"{namespace(self._root)}fill")
        pattern = add_child(fill, "patternFill", patternType="solid")
        add_child(pattern, "fgColor", rgb=f"FF{color.upper()}")
        add_child(pattern, "bgColor", indexed="64")
        return self._index_of("fills", fill)

    def _font(self, index: int, style: Style) -> int:
        font = self._copy("fonts", index)
        for name, wanted in (("b", style.bold), ("i", style.italic)):
            if wanted is not None:
                etree.strip_elements(font, f"{{*}}{name}")
            if wanted:
                ordered_child(font, name, _FONT)
        if style.size is not None:
            ordered_child(font, "sz", _FONT).set("val", number_text(style.size))
        if style.font_color is not None:
            etree.strip_elements(font, "{*}color")
            ordered_child(font, "color", _FONT).set("rgb", f"FF{style.font_color.upper()}")
        return self._index_of("fonts", font)

    def _number_format(self, code: str) -> int:
        if code in _UNIVERSAL_FORMATS:
            return _UNIVERSAL_FORMATS[code]
        formats = ordered_child(self._root, "numFmts", _LISTS)
        codes = {int(custom.get("numFmtId", "0")): custom.get("formatCode") for custom in formats}
        number = next((number for number, known in codes.items() if known == escape(code)), None)
        if number is None:
            number = max([_FIRST_CUSTOM_FORMAT - 1, *codes]) + 1
            add_child(formats, "numFmt", numFmtId=str(number), formatCode=escape(code))
            formats.set("count", str(len(formats)))
        return number

    def _copy(self, name: str, index: int) -> Element:
        entries = ordered_child(self._root, name, _LISTS)
        return copy.deepcopy(entries[index if 0 <= index < len(entries) else 0])

    def _index_of(self, name: str, entry: Element) -> int:
        """Where `entry` is in a list, which gains it unless it has its twin."""
        entries = ordered_child(self._root, name, _LISTS)
        if name not in self._indexes:
            self._indexes[name] = {_fingerprint(known): index for index, known in enumerate(entries)}
        index = self._indexes[name].setdefault(_fingerprint(entry), len(entries))
        if index == len(entries):
            entries.append(entry)
            entries.set("count", str(len(entries)))
        return index


def _fingerprint(entry: Element) -> bytes:
    return repr([(element.tag, sorted(element.attrib.items())) for element in entry.iter()]).encode()
