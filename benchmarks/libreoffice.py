"""The extension, in a running Calc."""

import statistics
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measure import Figure
from tests.support.calc_user import User


def calc_calls(folder: Path) -> Iterator[Figure]:
    user = User()
    try:
        user.xlcalc("install", "libreoffice").check_returncode()
        with user.calc() as calc:
            calc("open")
            calc("fill", "A1:A1000", [f"=TDH({flow};14;3;110;135;5.1;10.5)" for flow in range(1, 1001)])
            assert round(calc("read", "A100")[0][0], 1) == 18.8
            workers = set(user.workers())
            seconds = statistics.median(calc("recalculate") for _ in range(5))
            workers.update(user.workers())
    finally:
        user.leave()
    result = f"{seconds:.2f} s; workers started: {len(workers)}"
    yield Figure(
        "1,000 calls of `TDH` recalculated in Calc", result, "under 1 s; one", seconds < 1 and len(workers) == 1
    )
