"""Reading and writing references: A1, Sheet!A:A, 'Jan:Dec'!A1, [1]Sheet!A1, names and table columns."""

import functools
import re

from xlcalc.formula.nodes import Corner, Name, Ref, TableRef
from xlcalc.formula.tokens import Token
from xlcalc.workbook.address import column_letters, column_number

_CORNER = re.compile(r"(?:(\$?)([A-Za-z]+))?(?:(\$?)([0-9]+))?")
_IN_BOOK = re.compile(r"(.*)\[([^\[\]]+)\]([^\[\]]*)", re.DOTALL)
_FILE = re.compile(r".*[\\/].*|.*\.xl[a-z]{1,2}", re.IGNORECASE | re.DOTALL)
_BARE_SHEET = re.compile(r"(?!(?:[A-Z]{1,3}\d+|R\d*(?:C\d*)?|C\d*|TRUE|FALSE)$)[A-Z_][A-Z0-9_.]*", re.IGNORECASE)
_TABLE_PART = re.compile(r"\[((?:[^\[\]']|'.)*)\]")
_TABLE_ITEMS = {item.lower(): item for item in ("#All", "#Data", "#Headers", "#Totals", "#This Row")}


@functools.lru_cache(maxsize=4096)
def read_corners(text: str) -> tuple[Corner, ...]:
    corners = []
    for part in text.split(":"):
        column_fixed, column, row_fixed, row = _CORNER.findall(part)[0]
        corners.append(
            Corner(int(row) if row else None, column_number(column) or None, row_fixed == "$", column_fixed == "$")
        )
    return tuple(corners)


def read_reference(token: Token) -> Ref:
    first, *last = read_corners(token.body)
    book, sheet, last_sheet = _read_prefix(token.prefix)
    return Ref(first, last[0] if last else None, sheet, last_sheet, book)


def read_name(token: Token) -> Name:
    book, sheet, _ = _read_prefix(token.prefix)
    if book is None and sheet and _FILE.fullmatch(sheet):
        book, sheet = sheet, None
    return Name(token.body, sheet, book)


def read_table(token: Token) -> TableRef:
    table, _, inside = token.body[:-1].partition("[")
    items = ["#This Row"] if inside.startswith("@") else []
    inside = inside.removeprefix("@")
    parts = _TABLE_PART.findall(inside) if inside.lstrip().startswith("[") else [inside] if inside else []
    items += [_TABLE_ITEMS[part.lower()] for part in parts if part.lower() in _TABLE_ITEMS]
    columns = [re.sub("'(.)", r"\1", part) for part in parts if part.lower() not in _TABLE_ITEMS]
    return TableRef(table, tuple(items), tuple(columns), _read_prefix(token.prefix)[0])


def _read_prefix(prefix: str) -> tuple[str | None, str | None, str | None]:
    """The book, the sheet and the last sheet."""
    if not prefix:
        return None, None, None
    text = prefix[:-1]
    if text.startswith("'"):
        text = text[1:-1].replace("':'", ":").replace("''", "'")
    book = None
    if in_book := _IN_BOOK.fullmatch(text):
        book, text = in_book[1] + in_book[2], in_book[3]
    elif "\\" in text or "/" in text:
        return text, None, None
    sheet, _, last_sheet = text.partition(":")
    return book, sheet or None, last_sheet or None


def corner_text(corner: Corner) -> str:
    column = "" if corner.column is None else "$" * corner.column_fixed + column_letters(corner.column)
    return column if corner.row is None else f"{column}{'$' * corner.row_fixed}{corner.row}"


def reference_text(ref: Ref) -> str:
    last = "" if ref.last is None else ":" + corner_text(ref.last)
    return _prefix_text(ref.book, ref.sheet, ref.last_sheet) + corner_text(ref.first) + last


def name_text(name: Name) -> str:
    return _prefix_text(name.book, name.sheet) + name.name


def table_text(ref: TableRef) -> str:
    columns = ":".join("[" + re.sub(r"([\[\]#'@])", r"'\1", column) + "]" for column in ref.columns)
    parts = [f"[{item}]" for item in ref.items] + ([columns] if columns else [])
    inside = parts[0] if len(ref.items) + len(ref.columns) == 1 else f"[{','.join(parts)}]"
    return _prefix_text(ref.book) + ref.table + inside


def quote_sheet(sheet: str) -> str:
    """A sheet's name as it stands before the "!" of a reference."""
    return _prefix_text(None, sheet)[:-1]


def _prefix_text(book: str | None, *sheets: str | None) -> str:
    names = [sheet for sheet in sheets if sheet]
    if book is None and not names:
        return ""
    text = ":".join(names)
    is_path = book is not None and not book.isdecimal()
    if book is not None:
        cut = max(book.rfind("\\"), book.rfind("/")) + 1
        text = book if is_path and not names else f"{book[:cut]}[{book[cut:]}]{text}"
    return "'" + text.replace("'", "''") + "'!" if is_path or not all(map(_BARE_SHEET.fullmatch, names)) else text + "!"
