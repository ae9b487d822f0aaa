"""Tests and choices."""

from collections.abc import Iterable

from xlcalc.cells import CellError, Scalar, Value
from xlcalc.engine.builtins.operators import equal
from xlcalc.engine.builtins.registry import Table
from xlcalc.engine.builtins.values import NOT_AVAILABLE, Failure, items, require, to_logical, to_number

TABLE = Table()
_ERROR_TYPES = {"#NULL!": 1, "#DIV/0!": 2, "#VALUE!": 3, "#REF!": 4, "#NAME?": 5, "#NUM!": 6, "#N/A": 7}
_ERROR_TYPES |= {"#SPILL!": 9, "#CALC!": 14}


def _logicals(arguments: Iterable[Value]) -> list[bool]:
    found = []
    for argument in arguments:
        if isinstance(argument, list):
            found += [to_logical(item) for item in items(argument) if item is not None and not isinstance(item, str)]
        else:
            found.append(to_logical(argument))
    require(found, "#VALUE!")
    return found


def _or_zero(value: Scalar) -> Scalar:
    return 0.0 if value is None else value


TABLE.add("TRUE", "", lambda: True)
TABLE.add("FALSE", "", lambda: False)
TABLE.add("NA", "", lambda: NOT_AVAILABLE)
TABLE.add("NOT", "b", lambda value: not value)
TABLE.add("AND", "(r)", lambda *arguments: all(_logicals(arguments)))
TABLE.add("OR", "(r)", lambda *arguments: any(_logicals(arguments)))
TABLE.add("XOR", "(r)", lambda *arguments: sum(_logicals(arguments)) % 2 == 1)
TABLE.add("IF", "bp[p", lambda test, yes, no=False: yes if test else no, in_engine=True)
TABLE.add("IFERROR", "ee", lambda value, other: _or_zero(other if isinstance(value, CellError) else value))
TABLE.add("IFNA", "ee", lambda value, other: _or_zero(other if value == NOT_AVAILABLE else value))
TABLE.add("ISBLANK", "e", lambda value: value is None, in_engine=True)
TABLE.add("ISNUMBER", "e", lambda value: isinstance(value, float), in_engine=True)
TABLE.add("ISTEXT", "e", lambda value: isinstance(value, str), in_engine=True)
TABLE.add("ISNONTEXT", "e", lambda value: not isinstance(value, str))
TABLE.add("ISLOGICAL", "e", lambda value: isinstance(value, bool))
TABLE.add("ISERROR", "e", lambda value: isinstance(value, CellError), in_engine=True)
TABLE.add("ISERR", "e", lambda value: isinstance(value, CellError) and value != NOT_AVAILABLE)
TABLE.add("ISNA", "e", lambda value: value == NOT_AVAILABLE)
TABLE.add("N", "v", lambda value: 0.0 if isinstance(value, str) else to_number(value))
TABLE.add("T", "v", lambda value: value if isinstance(value, str) else "")


@TABLE.define("ISODD", "v")
def _is_odd(value: Scalar) -> bool:
    require(not isinstance(value, bool), "#VALUE!")
    return int(to_number(value)) % 2 == 1


TABLE.add("ISEVEN", "v", lambda value: not _is_odd(value))


@TABLE.define("ERROR.TYPE", "e")
def _error_type(value: Scalar) -> int | CellError:
    return _ERROR_TYPES.get(value.code, NOT_AVAILABLE) if isinstance(value, CellError) else NOT_AVAILABLE


@TABLE.define("CHOOSE", "n(p)", in_engine=True)
def _choose(number: float, *choices: Scalar) -> Scalar:
    require(1 <= number < len(choices) + 1, "#VALUE!")
    return choices[int(number) - 1]


@TABLE.define("IFS", "(ee)")
def _first_true(*pairs: Scalar) -> Scalar:
    for test, value in zip(pairs[::2], pairs[1::2], strict=True):
        if to_logical(test):
            return value
    raise Failure(NOT_AVAILABLE)


@TABLE.define("SWITCH", "ve(e)")
def _switch(value: Scalar, *cases: Scalar) -> Scalar:
    for case, result in zip(cases[::2], cases[1::2], strict=False):
        if equal(value, case):
            return result
    return cases[-1] if len(cases) % 2 else NOT_AVAILABLE
