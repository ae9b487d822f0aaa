"""Choosing the pipe and C that best explain a table's typed figures."""

import math

import numpy as np

from xlcalc.review.typed_table.basis import BY_PIPE, Basis, Stated, candidates
from xlcalc.review.typed_table.rework import Reworking


class Fit:
    """How many of a table's velocities and loss factors a basis gives, at the flows that the table prints."""

    def __init__(self, work: Reworking) -> None:
        indexes = range(len(work.zones))
        self._sizes = np.array([zone.number("size_in") for zone in work.zones], dtype=float)
        self._flows = [np.abs([work.entries[index, "max_flow_gpm"][way].value for index in indexes]) for way in (0, 1)]
        self._typed = {name: np.array([zone.number(name) for zone in work.zones], dtype=float) for name in BY_PIPE}
        self._tolerances = {name: np.array([work.precision.tolerance(i, name) for i in indexes]) for name in BY_PIPE}
        if np.isnan(self._typed["loss_per_100ft"]).all():
            hundreds = np.array([zone.number("length_ft") or math.nan for zone in work.zones]) / 100
            losses = np.array([zone.number("friction_ft") for zone in work.zones], dtype=float)
            self._typed["loss_per_100ft"] = losses / hundreds
            self._tolerances["loss_per_100ft"] = (
                np.array([work.precision.tolerance(i, "friction_ft") for i in indexes]) / hundreds
            )

    def best(self, stated: Stated) -> Basis | None:
        """Of equals, the most usual. None if no such pipe comes in the table's sizes."""
        best, most = None, -1
        figures = sum(int(np.isfinite(typed).sum()) for typed in self._typed.values())
        for basis in candidates(stated, self._sizes):
            if (hits := sum(self._hits(basis, name) for name in BY_PIPE)) > most:
                best, most = basis, hits
            if most == figures:
                break
        return best

    def is_good(self, basis: Basis) -> bool:
        has_figures = not all(np.isnan(typed).all() for typed in self._typed.values())
        return has_figures and all(self._mostly(basis, name) for name in BY_PIPE)

    def is_good_pipe(self, basis: Basis) -> bool:
        return self._hits(basis, "velocity_fps") > 0 and self._mostly(basis, "velocity_fps")

    def _mostly(self, basis: Basis, column: str) -> bool:
        return self._hits(basis, column) * 2 >= int(np.isfinite(self._typed[column]).sum())

    def _hits(self, basis: Basis, column: str) -> int:
        errors = [np.abs(BY_PIPE[column](basis, flows, self._sizes) - self._typed[column]) for flows in self._flows]
        return int((np.minimum(*errors) <= self._tolerances[column]).sum())
