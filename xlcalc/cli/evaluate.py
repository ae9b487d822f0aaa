"""xlcalc eval"""

from typing import Annotated

import typer

from xlcalc.cells import CellError, Scalar, Value, as_grid
from xlcalc.cli.output import say, say_json
from xlcalc.engine.builtins.values import items, to_text
from xlcalc.engine.evaluate import evaluate_formulas
from xlcalc.engine.explain import why
from xlcalc.engine.isolation import isolated
from xlcalc.workbook.named import as_json


def evaluate(
    formulas: Annotated[list[str], typer.Argument(metavar="FORMULA...", help='Such as "=TDH(100, 20, 4, 1200, 120)".')],
    json: Annotated[bool, typer.Option("--json", help="Print a list with one item for each formula.")] = False,
) -> None:
    """Evaluate formulas as if typed in a cell. The status is 1 if any result holds an error value."""
    results = isolated(evaluate_formulas, formulas, seconds=60)
    if json:
        say_json([_as_json(result) for result in results])
    else:
        for result in results:
            _print(result)
    if any(isinstance(item, CellError) for result in results for item in items(as_grid(result))):
        raise typer.Exit(1)


def _as_json(result: Value) -> dict[str, object]:
    if isinstance(result, CellError):
        return {"error": result.code, "message": why(result)}
    rows = [[None if item == "" else item for item in row] for row in as_grid(result)]
    return {"value": as_json(rows if isinstance(result, list) else rows[0][0])}


def _print(result: Value) -> None:
    errors = [result]
    if isinstance(result, list):
        rows = [[_text(item) for item in row] for row in result]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        for row in rows:
            say("  ".join(text.rjust(width) for text, width in zip(row, widths, strict=True)).rstrip())
        errors = list(items(result))
    elif not isinstance(result, CellError):
        say(_text(result))
    for line in dict.fromkeys(f"{error}  {why(error)}" for error in errors if isinstance(error, CellError)):
        say(line)


def _text(value: Scalar) -> str:
    return value.code if isinstance(value, CellError) else to_text(value)
