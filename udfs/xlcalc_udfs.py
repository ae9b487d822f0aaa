"""Every xlcalc function as a stock xlwings UDF, for xlwings' own "Import Functions".

That route can't return an error value. An error is text here: its code, then its cause.
"""

import inspect
from collections.abc import Callable

import xlwings as xw

from xlcalc.addins.excel.com import ERROR_NUMBERS, from_com
from xlcalc.addins.excel.xlam import CATEGORY
from xlcalc.cells import CellError, Scalar, Value
from xlcalc.functions import FUNCTIONS
from xlcalc.vba.source import WHY, Signature, signatures


def _udf(signature: Signature, call: Callable[[list[Value]], Value]) -> Callable[..., object]:
    def udf(*given: object) -> object:
        result = call([from_com(each) for each in given])
        return [[_in_words(each) for each in row] for row in result] if isinstance(result, list) else _in_words(result)

    # xlwings writes its VBA from these.
    udf.__name__ = udf.__qualname__ = signature.name
    udf.__doc__ = signature.help
    udf.__annotations__ = {}
    plain = inspect.Parameter.POSITIONAL_OR_KEYWORD
    udf.__signature__ = inspect.Signature(  # type: ignore[attr-defined]
        [
            inspect.Parameter(each.name, plain, default=inspect.Parameter.empty if each.required else None)
            for each in signature.arguments
        ]
    )
    for each in signature.arguments:
        # Raw, or xlwings would read an error value as a blank, and a column as a row.
        xw.arg(each.name, "raw", doc=each.help)(udf)
    return xw.func(category=CATEGORY)(udf)


def _in_words(value: Scalar) -> Scalar:
    return f"{value.code} {value.message}".rstrip() if isinstance(value, CellError) else value


def _why(args: list[Value]) -> str:
    shown = args[0][0][0] if isinstance(args[0], list) else args[0]
    code, _, cause = str(shown).partition(" ")
    return cause if code in ERROR_NUMBERS else ""


globals().update({each.name: _udf(each, _why if each is WHY else FUNCTIONS[each.name].call) for each in signatures()})
