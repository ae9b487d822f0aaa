"""Rewriting a formula so that the engine calculates it as Excel does.

In an ordinary cell, a range that stands where one value is wanted means the cell in line with the formula. In an array
formula, and inside such functions as SUMPRODUCT, it means every cell, and the result is an array.
"""

import functools
from typing import NamedTuple

from xlcalc.cells import CellError
from xlcalc.engine import calls, references
from xlcalc.engine.builtins import operators
from xlcalc.engine.builtins.values import broadcast, to_number
from xlcalc.engine.code import Code, Program, Step, Steps, engine_call
from xlcalc.engine.layout import Layout
from xlcalc.engine.locate import LOCATABLE, Locator, locate
from xlcalc.engine.problems import unsupported
from xlcalc.engine.resolve import resolve
from xlcalc.formula import Array, Call, Literal, Node, Omitted, Operation, Ref, Shape, Unary, constant_text, parse
from xlcalc.workbook.address import Area, a1
from xlcalc.workbook.model import Sheet

# The engine refuses a formula nested much deeper than this, and counts each operator of a long sum as a level.
_MAX_DEPTH = 40
_LONGEST_CHAIN = 16
_GIVE_TEXT = {"TEXT", "FIXED", "DOLLAR", "LEFT", "MID", "RIGHT", "TRIM", "SUBSTITUTE", "CONCATENATE"}


class Context(NamedTuple):
    one_value: bool  # A value is wanted here, not a range.
    arrays: bool  # Ranges that stand for values are arrays.
    array_formula: bool  # Only this makes an array of IF's test: SUMPRODUCT alone doesn't.
    in_place: bool = False  # The engine reads this range where it stands, without making an array of it.

    @functools.cache  # noqa: B019 (there are only 16 contexts)
    def wanting(self, one_value: bool, in_place: bool = False, arrays: bool | None = None) -> "Context":
        return Context(one_value, self.arrays if arrays is None else arrays, self.array_formula, in_place)


class Compiler:
    def __init__(self, layout: Layout, steps: Steps, sheet: Sheet, shape: Shape) -> None:
        """What is made here outlives this book, so its slots and steps take the layout from their host."""
        self.layout = layout
        self.steps = steps
        self.sheet = sheet
        self.shape = shape
        self.program = Program()
        self._references: dict[tuple, Code] = {}  # Most formulas name the same cells many times.

    def compile(self, array_formula: bool) -> Program:
        tree = resolve(self.layout.directory, self.sheet, self.shape)
        context = Context(True, array_formula, array_formula)
        if isinstance(self.shape.tree, Operation) and isinstance(tree, Operation) and self._ends_in_a_sum(tree):
            *first, last = tree.operands
            head = Operation(tree.operators[:-1], tuple(first)) if len(first) > 1 else first[0]
            parts = self.code(head, context), self.code(last, context)
            self.program.text = self.steps.pure(operators.last_step(tree.operators[-1]), *parts).text
        else:
            self.program.text = self.code(tree, context).text
        return self.program

    def _ends_in_a_sum(self, tree: Operation) -> bool:
        """Excel makes 0 of a last addition or subtraction that all but cancels, unless brackets surround it."""
        if tree.operators[0] not in "+-":
            return False
        text = self.shape.text.strip()
        if text.startswith("(") and text.endswith(")"):
            return not isinstance(parse(f"{text}%"), Unary)
        return True

    def locator(self, node: Node) -> Locator | None:
        return locate(node, self.shape, self.layout.directory.sheets)

    def holds_itself(self, locator: Locator) -> bool:
        cell = self.shape.row, self.shape.column
        area = locator.at(*cell)
        return locator.sheet == self.sheet.name.casefold() and isinstance(area, Area) and area.holds(*cell)

    def code(self, node: Node, context: Context) -> Code:
        if isinstance(node, Literal):
            value = node.value
            return self.steps.pure(lambda: value) if isinstance(value, CellError) else _constant(value)
        if isinstance(node, Ref):
            key = node.first, node.last, node.sheet, context
            if (code := self._references.get(key)) is None:
                code = self._references[key] = self._code(node, context)
            return code
        if isinstance(node, Call) and node.name not in LOCATABLE:
            code = calls.call(self, node, context)
        elif isinstance(node, Operation) and node.operators[0] not in ": ,":
            code = self._operation(node, context)
        else:
            code = self._code(node, context)
        return self._set_apart(code) if code.depth > _MAX_DEPTH and not code.is_reference else code

    def _code(self, node: Node, context: Context) -> Code:
        """References, and the rarer kinds of node."""
        if locator := self.locator(node):
            return references.fixed(self, locator, context)
        match node:
            case Array(rows):
                return self.steps.pure(lambda: [list(row) for row in rows], many=True)
            case Omitted():
                return Code("0")
            case Unary():
                return self._unary(node, context)
            case Operation((":" | " ", *_)):
                return references.moving(self, node, context)
            case Operation((",", *_)):
                raise unsupported("several ranges, or a range over several sheets, in this place")
            case Call():
                return calls.call(self, node, context)
        raise unsupported("this formula")

    def _unary(self, node: Unary, context: Context) -> Code:
        code = self.code(node.operand, context.wanting(one_value=True))
        if node.operator.strip("+") and self._may_be_formatted(node.operand):
            code = self.steps.pure(lambda value: broadcast(to_number, [value], [0]), code, many=code.many)
        if "%" in node.operator:
            text = f"({code.text}/1E{min(2 * len(node.operator), 308)})"
        elif "-" in node.operator:
            text = f"({code.text}*{'-1' if node.operator.count('-') % 2 else '1'})"
        else:
            text = code.text
        return Code(text, code.many, depth=code.depth + 2)

    def _operation(self, node: Operation, context: Context) -> Code:
        symbols, context = node.operators, context.wanting(True)
        codes = [self.code(operand, context) for operand in node.operands]
        texts, manys, _, depths = zip(*codes, strict=True)
        many = True in manys
        # The engine compares beyond 15 digits, and has its own ideas of 0^0 and of a number as text.
        if symbols[0] in "+-*/":
            in_engine = not any(map(self._may_be_formatted, node.operands))
        else:
            in_engine = symbols in (("=",), ("<>",)) and (many or any(map(_is_text_or_zero, node.operands)))
        if in_engine and len(codes) <= _LONGEST_CHAIN:
            rest = "".join(map(str.__add__, symbols, texts[1:]))
            return Code(f"({texts[0]}{rest})", many, False, len(codes) + max(depths))
        return self.steps.code(_operation_step(symbols), *codes, many=many)

    def _may_be_formatted(self, node: Node) -> bool:
        """Whether it may be text such as "1,200" or "$5", which Excel's arithmetic reads and the engine's doesn't."""
        if isinstance(node, Literal):
            return isinstance(node.value, str)
        if isinstance(node, Operation):
            return node.operators[0] == "&"
        return (isinstance(node, Call) and node.name in _GIVE_TEXT) or self.layout.has_formatted_text

    def _set_apart(self, code: Code) -> Code:
        """Moves a deep piece to a cell of its own, at the same place on another sheet."""
        number = len(self.program.parts)
        self.program.parts.append(code.text)
        cell = self.program.slot(lambda spot: f"{part_sheet(spot.home, number)}!{a1(spot.row, spot.column)}")
        return engine_call("XL_FETCH", [Code(cell)], code.many)


@functools.lru_cache(maxsize=4096, typed=True)
def _constant(value: float | str | bool) -> Code:
    return Code(constant_text(value).replace("{", "{{").replace("}", "}}"))


@functools.lru_cache(maxsize=256)
def _operation_step(symbols: tuple[str, ...]) -> Step:
    return lambda host, cell, values: operators.apply(symbols, values)


def _is_text_or_zero(node: Node) -> bool:
    return isinstance(node, Literal) and (isinstance(node.value, str) or node.value == 0)


def part_sheet(home: str, number: int) -> str:
    return f"{home}_part_{number}"
