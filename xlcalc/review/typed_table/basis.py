"""The pipe and the Hazen-Williams C that a typed table was worked with: as its sheet says, or as its figures show."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from xlcalc.hydraulics.constants import Array
from xlcalc.hydraulics.friction import DEFAULT_FORM, HAZEN_FORMS, hazen_loss, velocity
from xlcalc.hydraulics.pipes import dimensions, pipe_id, pipe_names
from xlcalc.hydraulics.zones import EONE_C

_EONE_PIPES = ("PVC SDR21", "PVC SCH40", "HDPE DR11")
_USUAL_C = (*map(float, range(150, 95, -5)), 155.0, 160.0)
_MATERIALS = {
    "C900": "c-?900",
    "HDPE": r"hdpe|polyeth|\bpe\b",
    "PVC": "pvc",
    "DI": r"ductile|\bdip?\b",
    "STEEL": "steel",
}
_CLASS = re.compile(r"(?<![a-z])(s?dr|sch(?:edule)?|cl(?:ass)?|pc)[-. ]*(\d+(?:\.5)?)")
_C_FACTOR = re.compile(
    r"""(?<![a-z])c["”')]*[- ]*(?:factor|value|coefficient)?(?: of)?[ :=]*(\d{2,3})(?![\d-]|\.\d*[1-9])"""
)


class Basis(NamedTuple):
    pipe: str
    c: float
    form: float = DEFAULT_FORM

    def velocity(self, flow_gpm: Array, size_in: Array) -> Array:
        return velocity(flow_gpm, pipe_id(self.pipe, size_in))

    def loss_per_100ft(self, flow_gpm: Array, size_in: Array) -> Array:
        return hazen_loss(flow_gpm, pipe_id(self.pipe, size_in), np.array(100.0), np.array(self.c), self.form)


BY_PIPE = {"velocity_fps": Basis.velocity, "loss_per_100ft": Basis.loss_per_100ft}


class Stated(NamedTuple):
    """What the text around a table says. Several pipes may fit its words, as with a bare "PVC"."""

    pipes: tuple[str, ...] = ()
    c: float | None = None


def stated_in(captions: list[str]) -> Stated:
    lines = [line.casefold() for line in captions]
    named = [pipes for line in lines if (pipes := _pipes_in(line))]
    exact = [pipes for pipes in named if len(pipes) == 1]
    factors = {float(c) for line in lines for c in _C_FACTOR.findall(line) if 40 <= int(c) <= 170}
    pipes = tuple(dict.fromkeys(pipe for pipes in exact or named for pipe in pipes))
    return Stated(pipes, factors.pop() if len(factors) == 1 else None)


def candidates(stated: Stated, sizes: Array) -> Iterator[Basis]:
    """Each basis that agrees with the sheet's words and has these sizes, the most usual first."""
    ranked = dict.fromkeys((*_EONE_PIPES, *pipe_names()))
    pipes = [
        pipe for pipe in ranked if pipe in (stated.pipes or ranked) and np.isin(sizes, dimensions(pipe).size_in).all()
    ]
    for form in HAZEN_FORMS:
        for pipe in pipes:
            for c in (stated.c,) if stated.c else (EONE_C.get(pipe.split()[0], 120.0), *_USUAL_C):
                yield Basis(pipe, c, form)


def _pipes_in(line: str) -> tuple[str, ...]:
    material = next((name for name, words in _MATERIALS.items() if re.search(words, line)), None)
    classes = {_class_name(*found) for found in _CLASS.findall(line)}
    if material is None and not classes:
        return ()
    return tuple(
        pipe
        for pipe in pipe_names()
        if material in (None, pipe.split()[0]) or (material == "PVC" and pipe.startswith("C900") and classes)
        if not classes or _class_name(*_CLASS.findall(pipe.casefold())[0]) in classes
    )


def _class_name(kind: str, number: str) -> str:
    """SDR 11 is DR 11, and Schedule 40 is Sch 40."""
    return ("dr" if kind.endswith("dr") else kind[:2]) + number
