"""Leaving out of a plain form whatever its literal arguments already settle, such as IF(1=1,...) and x*1."""

import operator
from collections.abc import Callable
from typing import Any

from xlcalc.formula import Call, Literal, Node, Operation, Unary

_COMPARISONS: dict[str, Callable[[Any, Any], bool]] = {
    "=": operator.eq,
    "<>": operator.ne,
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.le,
    ">=": operator.ge,
}
_NEUTRAL = {"+": 0.0, "-": 0.0, "*": 1.0, "/": 1.0, "^": 1.0}


def number(node: Node) -> float | None:
    """The number that `node` is, if it is written out as one."""
    if isinstance(node, Unary) and node.operator == "-":
        inner = number(node.operand)
        return None if inner is None else -inner
    return node.value if isinstance(node, Literal) and isinstance(node.value, float) else None


def truth(node: Node) -> bool | None:
    if isinstance(node, Literal) and isinstance(node.value, bool | float):
        return bool(node.value)
    return None


def fold(node: Node) -> Node:
    """`node`, simplified. Its children are folded already, and are numbers wherever it does arithmetic."""
    if isinstance(node, Operation):
        return _comparison(node) if node.operators[0] in _COMPARISONS else _arithmetic(node)
    if not isinstance(node, Call) or not node.args:
        return node
    first = node.args[0]
    if node.name in ("AND", "OR"):
        deciding = node.name == "OR"
        if any(truth(arg) is deciding for arg in node.args):
            return Literal(deciding)
        rest = tuple(arg for arg in node.args if truth(arg) is None)
        return Call(node.name, rest) if len(rest) > 1 else rest[0] if rest else Literal(not deciding)
    if node.name == "NOT" and truth(first) is not None:
        return Literal(not truth(first))
    if node.name in ("ISNUMBER", "ISTEXT") and isinstance(first, Literal):
        return Literal(isinstance(first.value, float if node.name == "ISNUMBER" else str))
    if node.name == "INT" and (value := number(first)) is not None:
        return Literal(value // 1)
    return node


def chosen_branch(name: str, selector: Node) -> int | None:
    """Which argument of IF or CHOOSE a literal first argument picks."""
    if name == "IF" and truth(selector) is not None:
        return 1 if truth(selector) else 2
    index = number(selector)
    return int(index) if name == "CHOOSE" and index is not None else None


def _comparison(node: Operation) -> Node:
    if len(node.operands) != 2:
        return node
    left, right = node.operands
    compare = _COMPARISONS[node.operators[0]]
    if number(left) is not None and number(right) is not None:
        return Literal(compare(number(left), number(right)))
    if isinstance(left, Literal) and isinstance(right, Literal) and node.operators[0] in ("=", "<>"):
        return Literal(compare(left.value, right.value))
    return node


def _arithmetic(node: Operation) -> Node:
    if node.operators[0] not in _NEUTRAL:
        return node
    first, *others = node.operands
    if node.operators[0] in "*/" and number(first) == 0:
        return first
    terms = [(sign, term) for sign, term in zip(node.operators, others, strict=True) if number(term) != _NEUTRAL[sign]]
    if any(sign == "*" and number(term) == 0 for sign, term in terms):
        return Literal(0.0)
    if terms and terms[0][0] in "+*" and number(first) == _NEUTRAL[terms[0][0]]:
        first = terms.pop(0)[1]
    if not terms:
        return first
    return Operation(tuple(sign for sign, _ in terms), (first, *(term for _, term in terms)))
