"""Formulas that give an error value, each reported where the error starts."""

from collections import defaultdict
from collections.abc import Callable, Iterator

from xlcalc.cells import CellError
from xlcalc.engine import Address, Calculation
from xlcalc.review.findings import Finding, Severity, counted
from xlcalc.review.places import at


def find_errors(
    calculation: Calculation, severity_at: Callable[[Address], Severity | None], why: Callable[[Address], str]
) -> Iterator[Finding]:
    """`severity_at` gives None for an error that another finding accounts for."""
    erring = {
        Address(sheet, *position)
        for sheet, values in calculation.values.items()
        for position, value in values.items()
        if isinstance(value, CellError)
    }
    if not erring:
        return
    unverified = [address for address in calculation.problems if isinstance(calculation.value(address), CellError)]
    passed_on = erring & calculation.graph.dependants([*erring, *unverified], through=lambda _: False)
    causes = defaultdict(list)
    for address in sorted(erring - passed_on):
        if severity := severity_at(address):
            shape = calculation.shapes.get(address, address)
            causes[severity, shape, calculation.value(address)].append(address)
    for (severity, _, error), cells in causes.items():
        spoiled = passed_on & calculation.graph.dependants(cells, through=passed_on.__contains__)
        passed_on -= spoiled
        message = f"The formula gives {error}. {why(cells[0])}"
        if others := len(cells) - 1 + len(spoiled):
            message += f" The error shows in {counted(others, 'other cell')} too."
        ask = "Ask for the inputs or the formula to be corrected, so that the cell has a value."
        yield at(cells[0], Finding("formula_error", severity, message, ask))
