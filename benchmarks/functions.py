"""The Python functions on many cases."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from scipy.optimize import brentq

import xlcalc
from benchmarks.measure import Figure, faster, median_seconds, multiple

FLOWS, HEADS = np.array([[0, 60, 120, 180, 240, 300], [92, 85, 75, 62, 46, 26]], dtype=float)
CURVE = np.column_stack([FLOWS, HEADS])
BORE_IN, C, K = 4.072, 120.0, 6.5


def duty_points(folder: Path) -> Iterator[Figure]:
    rng = np.random.default_rng(0)
    statics, lengths = rng.uniform(20, 70, 10_000), rng.uniform(500, 3000, 10_000)

    def ours() -> np.ndarray:
        return xlcalc.pump_match(CURVE, statics, BORE_IN, lengths, C, K)[:, 0]

    def surplus(flow: float, static: float, length: float) -> float:
        friction = 0.2083 * (100 * flow / C) ** 1.852 / BORE_IN**4.8655 * length / 100
        return np.interp(flow, FLOWS, HEADS) - static - friction - K * (0.4085 * flow / BORE_IN**2) ** 2 / 64.4

    def loop() -> list[float]:
        return [brentq(surplus, 0, 300, case) for case in zip(statics.tolist(), lengths.tolist(), strict=True)]

    np.testing.assert_allclose(ours(), loop(), rtol=1e-9)
    epanet = _Epanet(folder, statics, lengths)
    np.testing.assert_allclose(ours(), epanet(), rtol=0.01)
    one_call, with_brentq, with_epanet = median_seconds(ours, loop, epanet)
    work = "10,000 duty points in one `pump_match` call, against"
    yield faster(f"{work} a loop of scipy's `brentq`", one_call, with_brentq, 100)
    yield faster(f"{work} EPANET's toolkit on one open model", one_call, with_epanet)


def zone_chain(folder: Path) -> Iterator[Figure]:
    def chain(count: int) -> None:
        zones = np.arange(1, count + 1)
        assert xlcalc.zone_upstream(zones, zones - 1, np.ones(count))[0] == count

    many, few = median_seconds(lambda: chain(100_000), lambda: chain(10_000))
    yield multiple("`zone_upstream` on a chain of 100,000 zones, against 10,000", many, few, 15)


class _Epanet:
    """One pump and one pipe between two reservoirs, solved again for each case."""

    _ELEVATION, _LENGTH, _FLOW = 0, 1, 8

    def __init__(self, folder: Path, statics: np.ndarray, lengths: np.ndarray) -> None:
        from wntr.epanet.toolkit import ENepanet

        points = "".join(f"curve {flow} {head}\n" for flow, head in CURVE)
        (folder / "station.inp").write_text(
            "[JUNCTIONS]\nstart 0\n[RESERVOIRS]\nwell 0\noutfall 30\n"
            f"[PIPES]\nmain start outfall 1000 {BORE_IN} {C} {K}\n"
            f"[PUMPS]\npump well start HEAD curve\n[CURVES]\n{points}[OPTIONS]\nUNITS GPM\nHEADLOSS H-W\n[END]\n"
        )
        self.cases, self.model = list(zip(statics.tolist(), lengths.tolist(), strict=True)), ENepanet()
        self.model.ENopen(str(folder / "station.inp"), str(folder / "station.rpt"), "")
        self.model.ENopenH()

    def __call__(self) -> list[float]:
        model, flows = self.model, []
        outfall, main = model.ENgetnodeindex("outfall"), model.ENgetlinkindex("main")
        for static, length in self.cases:
            model.ENsetnodevalue(outfall, self._ELEVATION, static)
            model.ENsetlinkvalue(main, self._LENGTH, length)
            model.ENinitH(0)
            model.ENrunH()
            flows.append(model.ENgetlinkvalue(main, self._FLOW))
        return flows
