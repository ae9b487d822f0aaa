"""What a 0 means, given that Calc hands an add-in 0 for a reference to one blank cell."""

from xlcalc.functions import Param
from xlcalc.functions.kinds import Number


def zero_is_blank(param: Param) -> bool:
    """An optional name, flag, form or table: a 0 there is a blank cell."""
    return not param.required and not isinstance(param.kind, Number)


def zero_is_ambiguous(param: Param) -> bool:
    """An optional number for which 0 is sound, but is not what a blank means. Guessing could float a tank."""
    return not param.required and isinstance(param.kind, Number) and param.kind.admits(0.0) and param.default != 0
