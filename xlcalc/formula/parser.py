"""Parsing a formula, as Excel's files hold it or as a person types it in English, into a tree."""

import functools
import math
import sys

from xlcalc.cells import CellError
from xlcalc.formula.nodes import (
    PERCENT_PRECEDENCE,
    PRECEDENCE,
    SIGN_PRECEDENCE,
    Array,
    Call,
    Constant,
    Invoke,
    Literal,
    Name,
    Node,
    Omitted,
    Operation,
    Ref,
    TableRef,
    Unary,
)
from xlcalc.formula.prefixes import plain_name
from xlcalc.formula.references import read_name, read_reference, read_table
from xlcalc.formula.tokens import NestedTooDeep, Token, excerpt, tokenize, unreadable

MAX_LENGTH = 8192
MAX_NESTING = 64  # Levels of functions inside the outermost one
MAX_BRACKETS = 256
_MAX_STORED_LENGTH = 4 * MAX_LENGTH  # Files spell out prefixes and table rows that Excel's own count leaves out.
_FRAMES_PER_BRACKET = 40
_STARTS_A_REFERENCE = {"reference", "name", "table", "function", "(", "error"}


@functools.lru_cache(maxsize=8192)
def parse(formula: str) -> Node:
    """The formula's tree. A leading "=" is optional. Raises FormulaError."""
    if len(formula) > _MAX_STORED_LENGTH:
        raise unreadable(formula, f"it is longer than Excel's limit of {MAX_LENGTH:,} characters")
    return _Parser(formula).whole()


def _may_be_reference(node: Node) -> bool:
    if isinstance(node, Operation):
        return PRECEDENCE[node.operators[0]] > SIGN_PRECEDENCE
    if isinstance(node, Literal):
        return node.value == CellError("#REF!")
    return isinstance(node, Ref | Name | TableRef | Call | Invoke)


class _Parser:
    def __init__(self, formula: str) -> None:
        self.formula = formula
        self.tokens = [token for token in tokenize(formula) if token.kind != "space"]
        self.tokens.append(Token("end", "", len(formula), len(formula)))
        self.index = 0
        self.next = self.tokens[0]
        self.calls = 0
        self.brackets = 0

    def take(self) -> Token:
        token = self.next
        self.index += 1
        self.next = self.tokens[min(self.index, len(self.tokens) - 1)]
        return token

    def whole(self) -> Node:
        if self.next.kind == "end":
            raise unreadable(self.formula, "it is empty")
        node = self.expression(0, unions=True)
        self.expect("end")
        return node

    def expect(self, kind: str) -> Token:
        if self.next.kind == kind:
            return self.take()
        if self.next.kind == "end":
            raise unreadable(self.formula, f"a closing {kind} is missing")
        raise self.misplaced(self.next)

    def misplaced(self, token: Token) -> Exception:
        if token.kind == "end":
            return unreadable(self.formula, "it ends where a value should follow")
        if token.kind == ";":
            return unreadable(self.formula, "separate arguments with commas, not ;", token.start)
        return unreadable(self.formula, f"{token.text[:20]} can't stand here", token.start)

    def expression(self, floor: int, unions: bool) -> Node:
        """Operands joined by operators that bind tighter than `floor`."""
        node = self.signed(unions)
        while True:
            if self.next.text == "%" and floor < PERCENT_PRECEDENCE:
                node = Unary(self.run_of("%"), node)
            level = PRECEDENCE.get(self.operator(unions), 0)
            if level <= floor:
                return node
            operators, operands = [], [node]
            while PRECEDENCE.get(operator := self.operator(unions)) == level:
                token = self.next if operator == " " else self.take()
                operators.append(operator)
                operands.append(self.expression(level, unions))
                if level > SIGN_PRECEDENCE and not all(map(_may_be_reference, operands[-2:])):
                    raise self.misplaced(token)
            node = Operation(tuple(operators), tuple(operands))

    def operator(self, unions: bool) -> str:
        token = self.next
        if token.kind == "operator" or (unions and token.kind == ","):
            return token.text
        return " " if token.kind in _STARTS_A_REFERENCE and token.start > self.tokens[self.index - 1].end else ""

    def run_of(self, *operators: str) -> str:
        run = ""
        while self.next.text in operators:
            run += self.take().text
        return run

    def signed(self, unions: bool) -> Node:
        if signs := self.run_of("+", "-"):
            return Unary(signs, self.expression(SIGN_PRECEDENCE, unions))
        start = self.next.start
        single = self.run_of("@")
        node = self.operand()
        if self.next.text == "#":
            node = Call("ANCHORARRAY", (node,), "_xlfn.ANCHORARRAY", (start, self.take().end))
        return Call("SINGLE", (node,), "_xlfn.SINGLE", (start, self.tokens[self.index - 1].end)) if single else node

    def operand(self) -> Node:
        token = self.take()
        if token.kind == "reference":
            return read_reference(token)
        if token.kind == "function":
            return self.call(token)
        if token.kind == "(":
            self.open()
            node = self.expression(0, unions=True)
            self.close()
            return node
        if token.kind == "table":
            return read_table(token)
        if token.kind == "{":
            return self.array()
        if token.kind == "name" and token.text.upper() not in ("TRUE", "FALSE"):
            return read_name(token)
        return Literal(self.constant(token))

    def constant(self, token: Token) -> Constant:
        if token.kind == "number":
            if math.isinf(number := float(token.text)):
                raise unreadable(self.formula, "the number is too large", token.start)
            return number
        if token.kind == "text":
            return token.text[1:-1].replace('""', '"')
        if token.kind == "error":
            code = token.body.upper()
            return CellError("#REF!" if code.startswith("#REF!") else code)
        if token.kind == "name" and token.text.upper() in ("TRUE", "FALSE"):
            return token.text.upper() == "TRUE"
        raise self.misplaced(token)

    def array(self) -> Array:
        rows: list[list[Constant]] = [[]]
        while True:
            signs = self.run_of("+", "-")
            if signs and self.next.kind != "number":
                raise self.misplaced(self.next)
            value = self.constant(self.take())
            rows[-1].append(-value if isinstance(value, float) and signs.count("-") % 2 else value)
            if self.next.kind not in (",", ";"):
                break
            if self.take().kind == ";":
                rows.append([])
        closing = self.expect("}")
        if any(len(row) != len(rows[0]) for row in rows):
            raise unreadable(self.formula, "the array's rows differ in length", closing.start)
        return Array(tuple(map(tuple, rows)))

    def call(self, token: Token) -> Node:
        if self.calls > MAX_NESTING:
            raise self.too_deep(f"functions past Excel's limit of {MAX_NESTING} levels")
        self.calls += 1
        args, spans = self.arguments()
        span = (token.start, self.tokens[self.index - 1].end)
        node: Node = Call(plain_name(token.text), args, token.text, span, spans)
        if self.next.kind == "(" and self.next.start == span[1]:
            node = Invoke(node, self.arguments()[0])
        self.calls -= 1
        return node

    def arguments(self) -> tuple[tuple[Node, ...], tuple[tuple[int, int], ...]]:
        start = self.take().end
        self.open()
        args: list[Node] = []
        spans = []
        while args or self.next.kind != ")":
            args.append(Omitted() if self.next.kind in (",", ")") else self.expression(0, unions=False))
            spans.append((start, self.next.start))
            if self.next.kind != ",":
                break
            start = self.take().end
        self.close()
        return tuple(args), tuple(spans)

    def open(self) -> None:
        self.brackets += 1
        if self.brackets > MAX_BRACKETS:
            raise self.too_deep(f"brackets past the limit of {MAX_BRACKETS} levels")
        # Room for every recursive reader of this tree, which a deep but legal formula would otherwise overflow.
        frames = 600 + self.brackets * _FRAMES_PER_BRACKET
        if frames > sys.getrecursionlimit():
            sys.setrecursionlimit(frames)

    def close(self) -> None:
        self.expect(")")
        self.brackets -= 1

    def too_deep(self, what: str) -> NestedTooDeep:
        return NestedTooDeep(f"The formula {excerpt(self.formula)} nests {what}. Split it over several cells.")
