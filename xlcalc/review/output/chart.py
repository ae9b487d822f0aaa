"""Where the parts of a chart go. The page's template draws them as SVG."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from xlcalc.review.report import Plot

LEFT, RIGHT, TOP, BOTTOM = 58, 690, 10, 270
# Told apart with the common kinds of colour blindness.
_COLOURS = ("#1f4e79", "#d55e00", "#009e73", "#cc79a7", "#0072b2", "#e69f00", "#56b4e9", "#555555", "#b3261e")
_HEADROOM = 1.3
_MOST_BAR_LABELS = 24
_LONGEST_BAR_LABEL = 12


class Tick(NamedTuple):
    at: float
    text: str


class Stroke(NamedTuple):
    label: str
    points: list[tuple[float, float]]
    colour: str
    dashed: bool


class Bar(NamedTuple):
    label: str
    x: float
    y: float
    width: float
    height: float


@dataclass
class Drawing:
    x_ticks: list[Tick]
    y_ticks: list[Tick]
    strokes: list[Stroke]
    bars: list[Bar]


class _Axis:
    """Round steps that take in zero and every value, laid between two edges."""

    def __init__(self, values: list[float], start: float, end: float) -> None:
        low, high = min(0.0, *values), max(1.0, *values)
        rough = high / 7 - low / 7
        power = 10.0 ** math.floor(math.log10(rough))
        self._step = next(power * factor for factor in (1, 2, 5, 10, 20) if power * factor >= rough)
        self._first, self._last = math.floor(low / self._step), math.ceil(high / self._step)
        self._start, self._end = start, end

    def at(self, value: float) -> float:
        share = (value / self._step - self._first) / (self._last - self._first)
        return round(self._start + share * (self._end - self._start), 1)

    def ticks(self) -> list[Tick]:
        values = (self._step * count for count in range(self._first, self._last + 1))
        return [Tick(self.at(value), f"{value:,.6g}") for value in values if math.isfinite(value)]


def draw(plot: Plot) -> Drawing:
    return _draw_bars(plot) if plot.bars else _draw_traces(plot)


def _draw_traces(plot: Plot) -> Drawing:
    points = [point for trace in plot.traces for point in trace.points]
    # A steep system curve would flatten all else, so it may run off the top.
    ceiling = _HEADROOM * max(1.0, *(trace.points[0][1] for trace in plot.traces))
    across, up = _Axis([x for x, _ in points], LEFT, RIGHT), _Axis([min(y, ceiling) for _, y in points], BOTTOM, TOP)
    strokes = [
        Stroke(label, [(across.at(x), up.at(y)) for x, y in line], _COLOURS[index % len(_COLOURS)], dashed)
        for index, (label, line, dashed) in enumerate(plot.traces)
    ]
    return Drawing(across.ticks(), up.ticks(), strokes, [])


def _draw_bars(plot: Plot) -> Drawing:
    up = _Axis([value for _, value in plot.bars + plot.levels], BOTTOM, TOP)
    pitch = (RIGHT - LEFT) / len(plot.bars)
    bars, ticks = [], []
    for index, (name, value) in enumerate(plot.bars):
        top, bottom = sorted((up.at(value), up.at(0)))
        bars.append(Bar(f"{name}: {value:,.2f}", LEFT + pitch * (index + 0.15), top, pitch * 0.7, bottom - top))
        ticks.append(Tick(LEFT + pitch * (index + 0.5), name[:_LONGEST_BAR_LABEL]))
    longest = max(3, *(len(tick.text) for tick in ticks))
    every = math.ceil(len(ticks) * longest / (3 * _MOST_BAR_LABELS))
    levels = [
        Stroke(label, [(LEFT, up.at(value)), (RIGHT, up.at(value))], _COLOURS[(index + 1) % len(_COLOURS)], True)
        for index, (label, value) in enumerate(plot.levels)
    ]
    return Drawing(ticks[::every], up.ticks(), levels, bars)
