"""The functions that are left to the engine, once their arguments are converted and checked."""

import functools

from xlcalc.cells import Grid, Value
from xlcalc.engine.builtins.registry import Table
from xlcalc.engine.builtins.values import numbers_in, require, require_numbers
from xlcalc.engine.native import Scratch
from xlcalc.engine.problems import unsupported

TABLE = Table()


def _row(*arguments: Value) -> Grid:
    """Only the numbers."""
    return [[*numbers_in(arguments)] or [None]]


def _on_matrices(name: str, *args: Value) -> Value:
    for arg in args:
        if isinstance(arg, list):
            require_numbers(arg)
    return Scratch.call(name, *args)


TABLE.add("PMT PV FV NPER", "nnn[nn")
TABLE.add("IPMT PPMT", "nnnn[nn")
TABLE.add("SLN", "nnn")
TABLE.add("SYD", "nnnn")
TABLE.add("EFFECT NOMINAL", "nn")
TABLE.add("NORM.DIST NORMDIST", "nnnb")
TABLE.add("NORM.INV NORMINV", "nnn")
TABLE.add("NORM.S.DIST", "nb")
TABLE.add("NORMSDIST NORM.S.INV NORMSINV GAMMALN ERF ERFC", "n")
TABLE.add("T.INV T.INV.2T TINV T.DIST.2T T.DIST.RT CHISQ.DIST.RT CHISQ.INV.RT BESSELJ", "ni")
TABLE.add("CUMIPMT CUMPRINC", "nnnnnn")
TABLE.add("STANDARDIZE LOGNORM.INV GAMMA.INV", "nnn")
TABLE.add("CONFIDENCE CONFIDENCE.NORM CONFIDENCE.T", "nni")
TABLE.add("F.INV F.INV.RT F.DIST.RT", "nii")
TABLE.add("F.DIST", "niib")
TABLE.add("LOGNORM.DIST WEIBULL.DIST WEIBULL GAMMA.DIST", "nnnb")
TABLE.add("T.DIST CHISQ.DIST", "nib")
TABLE.add("EXPON.DIST POISSON.DIST POISSON", "nnb")
TABLE.add("FISHER SEC CSC ROMAN FACTDOUBLE", "n")
TABLE.add("DEC2BIN DEC2HEX DELTA GESTEP", "n[n")
TABLE.add("BIN2DEC HEX2DEC ARABIC", "t")
TABLE.add("XNPV", "naa", functools.partial(_on_matrices, "XNPV"))
TABLE.add("SERIESSUM", "nnna", functools.partial(_on_matrices, "SERIESSUM"))
TABLE.add("MIRR", "ann", lambda flows, *rates: Scratch.call("MIRR", _row(flows), *rates))
TABLE.add("TRIMMEAN", "sn", lambda cells, share: Scratch.call("TRIMMEAN", _row(cells), share))
TABLE.add("NPV", "n(r)", lambda rate, *flows: Scratch.call("NPV", rate, _row(*flows)))


def _by_trial(name: str, *args: Value) -> Value:
    """The engine's search sometimes fails where Excel's finds the rate, so its failure proves nothing."""
    rate = Scratch.call(name, *args)
    if not isinstance(rate, float):
        raise unsupported(f"{name} for these cash flows")
    return rate


@TABLE.define("IRR", "a[n", gaps_are_defaults=True)
def _internal_rate(grid: Grid, guess: float = 0.1) -> Value:
    flows = numbers_in([grid])
    require(min(flows, default=0) < 0 < max(flows))
    return _by_trial("IRR", [list(flows)], guess)


@TABLE.define("RATE", "nnn[nnn", gaps_are_defaults=True)
def _rate(
    periods: float,
    payment: float = 0.0,
    present: float = 0.0,
    future: float = 0.0,
    due: float = 0.0,
    guess: float = 0.1,
) -> Value:
    require(periods > 0 and min(payment, present, future) < 0 < max(payment, present, future))
    if future or not present:
        return _by_trial("RATE", periods, payment, present, future, due, guess)
    # A plain loan has one rate, which lies just below this.
    return _by_trial("RATE", periods, payment, present, future, due, -payment / present)


def _counting(like: Grid) -> Grid:
    """1, 2, 3..., for x values that are left out."""
    return [[float(row * len(line) + column + 1) for column in range(len(line))] for row, line in enumerate(like)]


@TABLE.define("LINEST", "a[abb", gives_array=True, gaps_are_defaults=True)
def _linear_fit(ys: Grid, xs: Grid | None = None, constant: bool = True, statistics: bool = False) -> Value:
    return _on_matrices("LINEST", ys, xs or _counting(ys), constant, statistics)


@TABLE.define("TREND", "a[aab", gives_array=True, gaps_are_defaults=True)
def _trend(ys: Grid, xs: Grid | None = None, new_xs: Grid | None = None, constant: bool = True) -> Value:
    xs = xs or _counting(ys)
    return _on_matrices("TREND", ys, xs, new_xs or xs, constant)


@TABLE.define("XIRR", "aa[n", gaps_are_defaults=True)
def _dated_rate(flows: Grid, dates: Grid, guess: float = 0.1) -> Value:
    return _by_trial("XIRR", require_numbers(flows), require_numbers(dates), guess)


@TABLE.define("LOGEST", "a[abb", gives_array=True, gaps_are_defaults=True)
def _exponential_fit(ys: Grid, xs: Grid | None = None, constant: bool = True, statistics: bool = False) -> Value:
    return _on_matrices("LOGEST", ys, xs or _counting(ys), constant, statistics)


@TABLE.define("GROWTH", "a[aab", gives_array=True, gaps_are_defaults=True)
def _growth(ys: Grid, xs: Grid | None = None, new_xs: Grid | None = None, constant: bool = True) -> Value:
    xs = xs or _counting(ys)
    return _on_matrices("GROWTH", ys, xs, new_xs or xs, constant)
