"""Arithmetic, rounding and trigonometry."""

import decimal
import functools
import math
import random

from xlcalc.engine.builtins.operators import power
from xlcalc.engine.builtins.registry import Table
from xlcalc.engine.builtins.values import numbers_in, require, rounded

TABLE = Table()
_WIDE = decimal.Context(prec=700)


def round_to(number: float, digits: float = 0, mode: str = decimal.ROUND_HALF_UP) -> float:
    """Rounds the number as it reads in 15 digits, so that 2.675 goes up."""
    places = max(-309, min(int(digits), 330))
    exact = decimal.Decimal(f"{number:.15g}")
    return float(exact.quantize(decimal.Decimal(1).scaleb(-places), mode, _WIDE)) + 0.0


def _floor(number: float) -> int:
    return math.floor(number if abs(number) > 1e14 else rounded(number))


def _ceiling(number: float) -> int:
    return -_floor(-number)


for _name in "SQRT EXP SIN COS TAN ASIN ACOS ATAN SINH COSH TANH ASINH ACOSH ATANH DEGREES RADIANS LOG10".split():  # noqa: SIM905
    TABLE.add(_name, "n", getattr(math, _name.lower()))
TABLE.add("ABS", "n", abs)
TABLE.add("LN", "n", math.log)
TABLE.add("PI", "", lambda: math.pi)
TABLE.add("POWER", "nn", power)
TABLE.add("SIGN", "n", lambda x: (x > 0) - (x < 0))
TABLE.add("SQRTPI", "n", lambda x: math.sqrt(x * math.pi))
TABLE.add("COT", "n", lambda x: 1 / math.tan(x))
TABLE.add("INT", "n", _floor)
TABLE.add("ROUND", "nn", round_to)
TABLE.add("ROUNDUP", "nn", functools.partial(round_to, mode=decimal.ROUND_UP))
TABLE.add("ROUNDDOWN", "nn", functools.partial(round_to, mode=decimal.ROUND_DOWN))
TABLE.add("TRUNC", "n[n", functools.partial(round_to, mode=decimal.ROUND_DOWN))
TABLE.add("EVEN", "n", lambda x: math.copysign(2 * _ceiling(abs(x) / 2), x))
TABLE.add("ODD", "n", lambda x: (2 * _ceiling((abs(x) + 1) / 2) - 1) * (-1 if x < 0 else 1))
TABLE.add("QUOTIENT", "nn", lambda a, b: math.trunc(a / b))
TABLE.add("MOD", "nn", lambda a, b: a % b)
TABLE.add("RAND", "", random.random)
TABLE.add("RANDBETWEEN", "nn", lambda low, high: random.randint(math.ceil(low), math.floor(high)))


@TABLE.define("LOG", "n[n")
def _log(number: float, base: float = 10) -> float:
    return math.log10(number) if base == 10 else math.log(number) / math.log(base)


@TABLE.define("ATAN2", "nn")
def _atan2(x: float, y: float) -> float:
    require(x or y, "#DIV/0!")
    return math.atan2(y, x)


@TABLE.define("CEILING", "nn")
def _ceiling_to(number: float, step: float) -> float:
    require(number <= 0 or step >= 0)
    return _ceiling(number / step) * step if step else 0.0


@TABLE.define("FLOOR", "nn")
def _floor_to(number: float, step: float) -> float:
    require(number <= 0 or step >= 0)
    return _floor(number / step) * step if number else 0.0


@TABLE.define("CEILING.MATH", "n[nn")
def _ceiling_math(number: float, step: float = 1, away: float = 0) -> float:
    return step and (_floor if away and number < 0 else _ceiling)(number / abs(step)) * abs(step)


@TABLE.define("FLOOR.MATH", "n[nn")
def _floor_math(number: float, step: float = 1, toward: float = 0) -> float:
    return step and (_ceiling if toward and number < 0 else _floor)(number / abs(step)) * abs(step)


TABLE.add("CEILING.PRECISE ISO.CEILING", "n[n", _ceiling_math)
TABLE.add("FLOOR.PRECISE", "n[n", _floor_math)


@TABLE.define("MROUND", "nn")
def _multiple(number: float, step: float) -> float:
    require(number * step >= 0)
    return step and round_to(number / step) * step


@TABLE.define("FACT", "n")
def _factorial(number: float) -> int:
    require(0 <= number < 171)
    return math.factorial(int(number))


@TABLE.define("COMBIN", "nn")
def _combinations(total: float, chosen: float) -> int:
    require(total >= 0 and 0 <= chosen < int(total) + 1 and min(chosen, total - chosen) < 1030)
    return math.comb(int(total), int(chosen))


@TABLE.define("PERMUT", "nn")
def _permutations(total: float, chosen: float) -> int:
    require(total >= 0 and 0 <= chosen < min(int(total) + 1, 171))
    return math.perm(int(total), int(chosen))


def _whole_numbers(arguments: tuple) -> list[int]:
    numbers = numbers_in(arguments)
    require(all(0 <= number < 2**53 for number in numbers))
    return [int(number) for number in numbers]


TABLE.add("GCD", "(r)", lambda *arguments: math.gcd(*_whole_numbers(arguments)))
TABLE.add("LCM", "(r)", lambda *arguments: math.lcm(*_whole_numbers(arguments)))
