"""The one module that talks to formualizer."""

import itertools
import threading
from collections.abc import Callable, Mapping
from typing import Any

from xlcalc.cells import CellError, Scalar, Value
from xlcalc.engine.problems import unsupported
from xlcalc.errors import InputError
from xlcalc.formula import constant_text
from xlcalc.workbook.address import Area, Position

_CODES = {"Null": "#NULL!", "Div": "#DIV/0!", "Value": "#VALUE!", "Ref": "#REF!", "Name": "#NAME?", "Num": "#NUM!"}
_CODES |= {"Na": "#N/A", "Spill": "#SPILL!", "Calc": "#CALC!"}
ERROR_CODES = list(_CODES.values())
_ERRORS = {kind: CellError(code) for kind, code in _CODES.items()}
_KINDS = {code: kind for kind, code in _CODES.items()}
_FOREIGN = frozenset((int, dict, list))  # What the engine passes that needs converting
_PLAIN = frozenset((float, bool))  # What it takes as it is
# Stands for any error that the engine has and Excel has not: a cycle, or something that it doesn't implement.
ENGINE_FAILURE = CellError("#ENGINE!")

# formualizer 0.13 gives a formula its neighbour's answer when the two differ only in a literal and their relative
# references hold equal values. It doesn't share answers between formulas that ask for their own row.
GUARD = "=IF(ROW()>0,{})"
_MOST_ATTEMPTS = 20


class Engine:
    """A formualizer workbook. Callbacks get and give xlcalc's values, and must not use this engine."""

    def __init__(self, date1904: bool = False) -> None:
        try:
            import formualizer
        except ImportError as error:
            raise InputError(
                "Calculating without Excel needs the formualizer package, which is not installed. It exists only for "
                "64-bit Python, and not for Windows on ARM. The add-ins work without it."
            ) from error
        config = formualizer.EvaluationConfig()
        config.enable_parallel = False
        config.date_system = "1904" if date1904 else "1900"
        self._book = formualizer.Workbook(config=formualizer.WorkbookConfig(eval_config=config, enable_changelog=False))
        self._book.set_temporal_egress("serial")
        self._fault: BaseException | None = None

    def add_sheet(self, sheet: str, values: Mapping[Position, Scalar]) -> None:
        self._book.add_sheet(sheet)
        # From the bottom up, since the engine copies a column each time that it grows.
        for row, column in sorted(values, reverse=True):
            self._book.set_value(sheet, row, column, _to_engine(values[row, column]))

    def set_formula(self, sheet: str, row: int, column: int, formula: str) -> None:
        self._book.set_formula(sheet, row, column, _to_engine(GUARD.format(formula)))

    def register(self, name: str, callback: Callable[..., Value]) -> None:
        def call(*args: Any) -> Any:
            try:
                if _FOREIGN.isdisjoint(map(type, args)):
                    result = callback(*args)
                else:
                    result = callback(*[_from_engine(arg) if type(arg) in _FOREIGN else arg for arg in args])
                return result if type(result) in _PLAIN else _to_engine(result)
            except BaseException as fault:  # The engine would make a #VALUE! of it, even of Ctrl+C.
                self._fault = self._fault or fault
                self._book.cancel()
                return None

        self._book.register_function(name, call)

    def run(self) -> bool:
        """False if the engine gives up on the order of formulas that use INDIRECT."""
        # Each attempt follows five more links of a chain of them.
        for _ in range(_MOST_ATTEMPTS):
            try:
                self._book.evaluate_all()
            except Exception as error:
                if self._fault is None and "did not converge" in str(error):
                    continue
                if "(Alloc)" in str(error):
                    raise MemoryError from error
                if self._fault is None:
                    raise InputError(f"The calculation engine failed on this workbook: {error}.") from error
            if self._fault is not None:
                raise self._fault
            return True
        return False

    def close(self) -> None:
        """Python can't see the workbook's hold on its callbacks, and so would never free either."""
        del self._book

    def is_circular(self, sheet: str, row: int, column: int) -> bool:
        value = self._book.get_value(sheet, row, column)
        return isinstance(value, dict) and value["kind"] == "Circ"

    def value(self, sheet: str, row: int, column: int) -> Value:
        return _from_engine(self._book.get_value(sheet, row, column))


class Scratch:
    """The engine's own functions, called on values."""

    _local = threading.local()

    def __init__(self) -> None:
        self._engine = Engine()
        self._engine.add_sheet("Call", {})
        self._engine.register("XL_RESULT", self._keep)
        self._grids = 0
        self._result: Value = None

    @classmethod
    def call(cls, name: str, *args: Value) -> Value:
        scratch = getattr(cls._local, "scratch", None)
        if scratch is None or scratch._grids > 32:
            if scratch is not None:
                scratch._engine.close()
            scratch = cls._local.scratch = cls()
        scratch._result = ENGINE_FAILURE
        scratch._engine.set_formula("Call", 1, 1, f"XL_RESULT({name}({','.join(map(scratch._argument, args))}))")
        scratch._engine.run()
        if scratch._result is ENGINE_FAILURE:  # Some functions end the whole formula with their error.
            scratch._result = scratch._engine.value("Call", 1, 1)
        if scratch._result in (ENGINE_FAILURE, _ERRORS["Name"]):
            raise unsupported(f"{name} with these arguments")
        return scratch._result

    def _keep(self, result: Value) -> None:
        self._result = result

    def _argument(self, value: Value) -> str:
        if not isinstance(value, list):
            return "" if value is None else constant_text(value)
        self._grids += 1
        sheet, area = f"Grid_{self._grids}", Area(1, 1, len(value), len(value[0]))
        self._engine.add_sheet(sheet, {(row, column): value[row - 1][column - 1] for row, column in area.positions()})
        return f"{sheet}!{area}"


def _from_engine(value: Any) -> Any:
    kind = type(value)
    if kind is list:
        if _FOREIGN.isdisjoint(map(type, itertools.chain.from_iterable(value))):
            return value
        return [[_from_engine(item) if type(item) in _FOREIGN else item for item in row] for row in value]
    if kind is dict:
        return _ERRORS.get(value["kind"], ENGINE_FAILURE)
    return float(value) if kind is int else value


def _to_engine(value: Value) -> Any:
    if isinstance(value, list):
        if type(value) is list and CellError not in map(type, itertools.chain.from_iterable(value)):
            return value
        return [[_to_engine(item) if type(item) is CellError else item for item in row] for row in value]
    if isinstance(value, CellError):
        return {"type": "Error", "kind": _KINDS.get(value.code, "NImpl")}
    if isinstance(value, str) and not value.isascii():
        return value.encode(errors="replace").decode()  # The engine refuses half of a surrogate pair.
    return value
