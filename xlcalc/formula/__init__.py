"""Spreadsheet formulas as text and as trees. It needs only the standard library."""

from xlcalc.formula.nodes import (
    Array,
    Call,
    Corner,
    Invoke,
    Literal,
    Name,
    Node,
    Omitted,
    Operation,
    Ref,
    TableRef,
    Unary,
    children,
    transform,
    walk,
)
from xlcalc.formula.normal import normal_form
from xlcalc.formula.parser import MAX_LENGTH, MAX_NESTING, parse
from xlcalc.formula.prefixes import WHY, has_add_in_prefix, plain_name, strip_prefixes
from xlcalc.formula.references import quote_sheet
from xlcalc.formula.shifting import Shape, Shapes, shift, shift_text
from xlcalc.formula.tokens import FormulaError, NestedTooDeep, Token, tokenize
from xlcalc.formula.writer import constant_text, unparse

__all__ = [
    "MAX_LENGTH",
    "MAX_NESTING",
    "WHY",
    "Array",
    "Call",
    "Corner",
    "FormulaError",
    "Invoke",
    "Literal",
    "Name",
    "NestedTooDeep",
    "Node",
    "Omitted",
    "Operation",
    "Ref",
    "Shape",
    "Shapes",
    "TableRef",
    "Token",
    "Unary",
    "children",
    "constant_text",
    "has_add_in_prefix",
    "normal_form",
    "parse",
    "plain_name",
    "quote_sheet",
    "shift",
    "shift_text",
    "strip_prefixes",
    "tokenize",
    "transform",
    "unparse",
    "walk",
]
