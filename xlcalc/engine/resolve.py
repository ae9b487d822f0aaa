"""Replacing names, tables, sheet ranges and LET by the cells and formulas that they stand for."""

from dataclasses import replace

from xlcalc.cells import CellError
from xlcalc.engine.problems import CannotCalculate, unsupported
from xlcalc.formula import (
    Call,
    Corner,
    Invoke,
    Literal,
    Name,
    Node,
    Operation,
    Ref,
    Shape,
    TableRef,
    Unary,
    parse,
    shift,
)
from xlcalc.workbook.model import Book, DefinedName, ExternalLink, Sheet, Table

# Wraps a name's formula, which Excel always calculates as an array formula.
AS_ARRAY = "AS ARRAY"
_MAX_NODES = 50_000
_MAX_DEPTH = 300
_REF_ERROR = Literal(CellError("#REF!"))


class Directory:
    """A book's sheets, names and tables, by their names in any letter case."""

    def __init__(self, book: Book) -> None:
        self.book = book
        self.sheets = {sheet.name.casefold(): sheet for sheet in book.sheets}
        for number, link in enumerate(book.links, 1):
            self.sheets |= {f"[{number}]{sheet.name.casefold()}": sheet for sheet in link.sheets}
        self.names = {((name.sheet or "").casefold(), name.name.casefold()): name for name in book.names}
        self.fixed: dict[int, Node] = {}  # The names that mean the same cells everywhere, once resolved
        self.tables = {table.name.casefold(): (sheet, table) for sheet in book.sheets for table in sheet.tables}

    def link(self, book: str) -> ExternalLink:
        links = self.book.links
        return links[int(book) - 1] if book.isdecimal() and 0 < int(book) <= len(links) else ExternalLink(book)

    def absent(self, book: str) -> CannotCalculate:
        file = self.link(book).target.replace("\\", "/").rpartition("/")[2]
        return CannotCalculate("absent_link", f'It reads the workbook "{file}", and this file keeps no values for it.')


def resolve(directory: Directory, sheet: Sheet, shape: Shape) -> Node:
    """The shape's tree, in which every Ref's `sheet` is a key of `directory.sheets`."""
    return _Resolver(directory, sheet, shape).node(shape.tree, {}, 0)


class _Resolver:
    def __init__(self, directory: Directory, sheet: Sheet, shape: Shape) -> None:
        self.directory = directory
        self.sheet = sheet
        self.shape = shape
        self.size = 0
        self.open_names: list[DefinedName] = []

    def node(self, node: Node, variables: dict[str, tuple[Node, int]], depth: int) -> Node:
        self.size += 1
        if self.size > _MAX_NODES or (self.open_names and depth > _MAX_DEPTH):
            raise CannotCalculate("too_large", "The names in the formula expand beyond what xlcalc can calculate.")
        if isinstance(node, Literal):
            return node
        if isinstance(node, Call):
            if node.name == "LET" and len(node.args) >= 3 and len(node.args) % 2:
                return self.let(node.args, dict(variables), depth + 1)
            return Call(node.name, tuple([self.node(arg, variables, depth + 1) for arg in node.args]), node.written)
        if isinstance(node, Operation):
            return Operation(node.operators, tuple([self.node(part, variables, depth + 1) for part in node.operands]))
        if isinstance(node, Ref):
            return self.reference(node)
        if isinstance(node, Name):
            if variables and node.sheet is node.book is None and node.name.casefold() in variables:
                value, size = variables[node.name.casefold()]
                self.size += size
                return value
            return self.name(node, depth)
        match node:
            case TableRef():
                return self.table(node)
            case Unary(operator, operand):
                return Unary(operator, self.node(operand, variables, depth + 1))
            case Invoke():
                raise unsupported("LAMBDA")
        return node

    def let(self, args: tuple[Node, ...], variables: dict[str, tuple[Node, int]], depth: int) -> Node:
        for variable, bound in zip(args[:-1:2], args[1::2], strict=True):
            if not isinstance(variable, Name):
                raise CannotCalculate("unreadable", "LET needs a name before each value.")
            before = self.size
            value = _as_array(self.node(bound, variables, depth))
            variables[variable.name.casefold()] = value, self.size - before
        return self.node(args[-1], variables, depth)

    def reference(self, ref: Ref) -> Node:
        if ref.book is ref.last_sheet is None:
            key = (ref.sheet or self.sheet.name).casefold()
            if key in self.directory.sheets:
                return Ref(ref.first, ref.last, key)
        book = "" if ref.book in (None, "0") else f"[{ref.book}]"
        first = ref.sheet or self.sheet.name
        ends = [(book + name).casefold() for name in (first, ref.last_sheet or first)]
        if not all(key in self.directory.sheets for key in ends):
            if book:
                raise self.directory.absent(ref.book or "")
            return Literal(CellError("#REF!", f'There is no sheet "{ref.last_sheet or first}".'))
        if ends[0] == ends[1]:
            return Ref(ref.first, ref.last, ends[0])
        keys = list(self.directory.sheets)
        start, end = sorted(map(keys.index, ends))
        return Operation((",",) * (end - start), tuple(Ref(ref.first, ref.last, key) for key in keys[start : end + 1]))

    def name(self, name: Name, depth: int) -> Node:
        key = name.name.casefold()
        if name.book not in (None, "0"):
            return self.linked_name(key, name.book or "")
        scope = "" if name.book else (name.sheet or self.sheet.name).casefold()
        defined = self.directory.names.get((scope, key)) or self.directory.names.get(("", key))
        if defined is None:
            if key in self.directory.tables:
                return self.table(TableRef(key))
            return Literal(CellError("#NAME?", f"{name.name} is not a defined name. Text needs double quotes."))
        if ready := self.directory.fixed.get(id(defined)):
            return ready
        if defined in self.open_names:
            raise CannotCalculate("circular", f"The name {defined.name} is defined by itself.")
        self.open_names.append(defined)
        written = parse(defined.formula)
        # A name's relative references are stored as seen from A1.
        tree = self.node(shift(written, self.shape.row - 1, self.shape.column - 1), {}, depth + 3)
        self.open_names.pop()
        if isinstance(written, Ref) and written.sheet and shift(written, 1, 1) == written:
            self.directory.fixed[id(defined)] = tree
        return _as_array(tree)

    def linked_name(self, key: str, book: str) -> Node:
        for defined in self.directory.link(book).names:
            if defined.name.casefold() == key and defined.formula and isinstance(ref := parse(defined.formula), Ref):
                return self.reference(replace(ref, book=book))
        raise self.directory.absent(book)

    def table(self, ref: TableRef) -> Node:
        if ref.book not in (None, "0"):
            raise self.directory.absent(ref.book or "")
        around = (table.name for table in self.sheet.tables if table.area.holds(self.shape.row, self.shape.column))
        found = self.directory.tables.get((ref.table or next(around, "")).casefold())
        if found is None:
            raise CannotCalculate("unreadable", f'There is no table "{ref.table}".')
        sheet, table = found
        headings = [_heading(column) for column in table.columns]
        if missing := [column for column in ref.columns if _heading(column) not in headings]:
            raise CannotCalculate("unreadable", f'The table {table.name} has no column "{missing[0]}".')
        columns = [table.area.left + headings.index(_heading(column)) for column in ref.columns]
        left, right = (min(columns), max(columns)) if columns else (table.area.left, table.area.right)
        if "#This Row" in ref.items:
            if self.shape.row not in _table_rows(table, "#Data"):
                return Literal(CellError("#VALUE!"))
            first, last = (Corner(self.shape.row, column, False, True) for column in (left, right))
        else:
            parts = [rows for item in ref.items or ["#Data"] if (rows := _table_rows(table, item))]
            if not parts:
                return _REF_ERROR
            first = Corner(min(rows[0] for rows in parts), left, True, True)
            last = Corner(max(rows[-1] for rows in parts), right, True, True)
        return Ref(first, None if first == last else last, sheet.name.casefold())


def union_parts(node: Node) -> list[Node]:
    if isinstance(node, Operation) and node.operators[0] == ",":
        return [part for operand in node.operands for part in union_parts(operand)]
    return [node]


def _as_array(tree: Node) -> Node:
    is_union = isinstance(tree, Operation) and tree.operators[0] == ","
    return tree if is_union or isinstance(tree, Ref | Literal) else Call(AS_ARRAY, (tree,))


def _heading(text: str) -> str:
    return " ".join(text.casefold().split())


def _table_rows(table: Table, item: str) -> range:
    top, end = table.area.top, table.area.bottom + 1
    data = range(top + table.header_rows, end - table.totals_rows)
    return {"#All": range(top, end), "#Headers": range(top, data.start), "#Totals": range(data.stop, end)}.get(
        item, data
    )
