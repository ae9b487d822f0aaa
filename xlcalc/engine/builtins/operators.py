"""The operators, where the engine's own differ from Excel's."""

import functools
import math
import operator
from collections.abc import Callable, Sequence

from xlcalc.cells import Scalar, Value
from xlcalc.engine.builtins.values import attempt, broadcast, require, sort_key, to_number, to_text, to_value


def power(base: float, exponent: float) -> float:
    if base == 0:
        require(exponent != 0)
        require(exponent > 0, "#DIV/0!")
    # Excel takes an odd root of a negative number.
    if base < 0 and 0 < abs(exponent) < 1 and 1 / exponent % 2 == 1:
        return -math.pow(-base, exponent)
    return math.pow(base, exponent)


def compare(a: Scalar, b: Scalar) -> int:
    """-1, 0 or 1. Numbers are equal if their first 15 digits are, and a blank is 0, "" or FALSE as needed."""
    if type(a) is float and type(b) is float and abs(a - b) > 1e-13 * abs(a):
        return -1 if a < b else 1
    to_value(a), to_value(b)
    if a == b and type(a) is type(b):
        return 0
    if a is None or b is None:
        empty = _EMPTY[type(b if a is None else a)]
        a, b = (empty, b) if a is None else (a, empty)
    if type(a) is not type(b):
        return -1 if _RANKS[type(a)] < _RANKS[type(b)] else 1
    first, second = sort_key(a), sort_key(b)
    return (first > second) - (first < second)


def equal(a: Scalar, b: Scalar) -> bool:
    return a.lower() == b.lower() if isinstance(a, str) and isinstance(b, str) else compare(a, b) == 0


def _numeric(function: Callable[[float, float], float]) -> Callable[[Scalar, Scalar], float]:
    return lambda a, b: function(to_number(a), to_number(b))


def _last_sum(sign: float, a: float, b: float) -> float:
    total = a + sign * b
    return 0.0 if abs(total) < 8 * math.ulp(a) else total


_EMPTY: dict[type, Scalar] = {float: 0.0, str: "", bool: False}
_RANKS: dict[type, int] = {float: 0, str: 1, bool: 2}
OPERATORS: dict[str, Callable[[Scalar, Scalar], Scalar]] = {
    "+": _numeric(operator.add),
    "-": _numeric(operator.sub),
    "*": _numeric(operator.mul),
    "/": _numeric(operator.truediv),
    "^": _numeric(power),
    "&": lambda a, b: to_text(a) + to_text(b),
    "=": equal,
    "<>": lambda a, b: not equal(a, b),
    "<": lambda a, b: compare(a, b) < 0,
    ">": lambda a, b: compare(a, b) > 0,
    "<=": lambda a, b: compare(a, b) <= 0,
    ">=": lambda a, b: compare(a, b) >= 0,
}


def apply(operators: Sequence[str], operands: Sequence[Value]) -> Value:
    result = operands[0]
    for place, symbol in enumerate(operators, 1):
        pair = result, operands[place]
        if isinstance(result, list) or isinstance(pair[1], list):
            result = broadcast(OPERATORS[symbol], pair, (0, 1))
        else:
            result = attempt(OPERATORS[symbol], pair)
    return result


def last_step(symbol: str) -> Callable[[Value, Value], Value]:
    """The + or - that ends a formula, where Excel makes 0 of a result that all but cancels."""
    add = _numeric(functools.partial(_last_sum, 1.0 if symbol == "+" else -1.0))
    return lambda *operands: broadcast(add, operands, (0, 1))
