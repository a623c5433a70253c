"""An alignment chart: a straight line from a distance to an amplitude crosses the middle scale at their magnitude.

It works for any formula M = lg a + σ(distance). The left scale is laid out by σ and the right by lg a. If they span
S and L units over the same height, the middle one stands L/(S + L) of the way across, and spans S + L units.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from quakemag.charts.spec import HIGH, INK, Axis, Chart, Series
from quakemag.frames import Frame
from quakemag.grouping import Floats
from quakemag.messages import Text
from quakemag.numbers import write_number
from quakemag.scales import Scale
from quakemag.scales.comparison import SineWave, curve
from quakemag.units import UNIT_SYMBOLS, hypocentral_km

_LABEL_GAP = 0.036
_TICK_WIDTH = 0.018
FARTHEST = {"deg": 180, "km": 1000}
_DISTANCES = (10, 100, 1000, 1, 50, 20, 200, 5, 2, 500, 30, 300, 180, 160, 130, 3, 70, 150, 15, 700, 400, 40, 7, 600)


@dataclass(frozen=True)
class Alignment:
    """One reading on the chart. ``amplitude`` is A/T where the formula takes that, and ``distance`` is its Δ or R."""

    scale: Scale
    distance: float
    amplitude: float
    magnitude: float

    @classmethod
    def of(cls, scale: Scale, motion: SineWave) -> "Alignment":
        distance = float(motion.distance_for(scale))
        return cls(
            scale,
            hypocentral_km(distance, motion.depth_km) if scale.uses_depth else distance,
            float(motion.amplitude_for(scale) / (motion.period_s if scale.uses_period else 1)),
            float(curve(scale, motion).values),
        )

    @property
    def layout(self) -> "Geometry":
        """The scale's usual layout, grown in round steps if the reading lies beyond it."""
        (low, high), (first, last) = _usual_spans(self.scale)
        if math.isfinite(term := self.magnitude - math.log10(self.amplitude)):
            low, high = (
                (low if term > low - 1e-9 else math.floor(term)),
                (high if term < high + 1e-9 else math.ceil(term)),
            )
        decade = math.log10(self.amplitude)
        return _layout(self.scale, (low, high), (min(first, math.floor(decade)), max(last, math.ceil(decade))))

    def chart(self, title: Text) -> Chart:
        layout, decade = self.layout, math.log10(self.amplitude)
        ends = layout.term_height(self.magnitude - decade), layout.decade_height(decade)
        heights = ends[0], layout.magnitude_height(self.magnitude), ends[1]
        reading = [
            Series("line", (0, 1), ends, colour=HIGH, hover=False),
            Series("points", (0, layout.middle, 1), heights, colour=HIGH, size=10, hover=False),
        ]
        x, y = Axis("", (-0.06, 1.38), visible=False), Axis("", (-0.03, 1.1), visible=False)
        return Chart(title, x, y, [*layout.series, *reading], 480)


@dataclass(frozen=True)
class Geometry:
    """``terms`` and ``decades`` are the values of σ and lg a at heights 0 and 1."""

    scale: Scale
    terms: tuple[float, float]
    decades: tuple[int, int]

    @property
    def middle(self) -> float:
        decades = self.decades[1] - self.decades[0]
        return decades / (decades + self.terms[1] - self.terms[0])

    @property
    def headings(self) -> tuple[str, str, str]:
        scale, unit = self.scale, UNIT_SYMBOLS[self.scale.amplitude_unit]
        return (
            f"{scale.symbols.distance} ({UNIT_SYMBOLS[scale.distance_unit]})",
            scale.magnitude_type,
            f"A/T ({unit}/s)" if scale.uses_period else f"{scale.symbols.amplitude} ({unit.removesuffix(' (WA)')})",
        )

    def term_height(self, term: float) -> float:
        return _share(term, *self.terms)

    def decade_height(self, decade: float) -> float:
        return _share(decade, *self.decades)

    def magnitude_height(self, magnitude: float) -> float:
        return _share(magnitude, self.terms[0] + self.decades[0], self.terms[1] + self.decades[1])

    @cached_property
    def marks(self) -> tuple[dict[float, float], ...]:
        """For each scale from the left, the height of each labelled value."""
        span = self.scale.distance_range
        distances = [d for d in _DISTANCES if d <= FARTHEST[self.scale.distance_unit]]
        distances = [d for d in distances if not span or span.low <= d <= span.high]
        terms = _terms(self.scale, distances).tolist()
        first, last = self.decades
        amplitudes = [factor * 10.0**decade for factor in (1, 3) for decade in range(first, last + 1)]
        whole = range(math.floor(self.terms[0] + first), math.ceil(self.terms[1] + last))
        return (
            _spaced((distance, self.term_height(term)) for distance, term in zip(distances, terms, strict=True)),
            _spaced((m + half, self.magnitude_height(m + half)) for half in (0, 0.5) for m in (*whole, whole.stop)),
            _spaced((amplitude, self.decade_height(math.log10(amplitude))) for amplitude in amplitudes),
        )

    @cached_property
    def series(self) -> list[Series]:
        places = np.array([0, self.middle, 1])
        x = np.repeat(places, [len(marks) for marks in self.marks])
        y = [height for marks in self.marks for height in marks.values()]
        names = [write_number(value) for marks in self.marks for value in marks]
        tenths = range(
            math.floor(10 * (self.terms[0] + self.decades[0])), math.ceil(10 * (self.terms[1] + self.decades[1]))
        )
        fine = [height for tenth in tenths if (height := self.magnitude_height(tenth / 10)) >= 0]
        return [
            Series("segments", places, 0, places, 1, colour=INK, size=1.5, hover=False),
            Series("segments", x - _TICK_WIDTH, y, x, y, colour=INK, size=1.5, hover=False),
            Series("segments", self.middle - _TICK_WIDTH / 2, fine, self.middle, fine, colour=INK, size=1, hover=False),
            Series("labels", x + 0.005, y, names=names, colour=INK, size=12, hover=False),
            Series("labels", places - 0.06, 1.065, names=self.headings, colour=INK, size=14, hover=False),
        ]

    def frame(self) -> Frame:
        """Enough to draw the chart again: where each labelled value stands, in shares of its width and height."""
        scales = zip(self.headings, (0.0, self.middle, 1.0), self.marks, strict=True)
        rows = [(name, float(value), x, y) for name, x, marks in scales for value, y in marks.items()]
        return dict(zip(("scale", "value", "x", "y"), zip(*rows, strict=True), strict=True))


_layout = lru_cache(maxsize=4)(Geometry)


def _terms(scale: Scale, distances: Floats | list[int]) -> Floats:
    return scale.magnitudes_or_nan(1, period_s=1, distance=distances, depth_km=0)


@lru_cache(maxsize=4)
def _usual_spans(scale: Scale) -> tuple[tuple[float, float], tuple[int, int]]:
    """σ from a distance of 1 to the farthest, and six decades of amplitude around the family's usual ones."""
    terms = _terms(scale, np.geomspace(1, FARTHEST[scale.distance_unit], 200))
    usual = SineWave(0.001 if scale.family == "ML" else 0.01, 10, 1).amplitude_for(scale)
    first = round(math.log10(usual / 10 if scale.uses_period else usual))
    return (float(np.nanmin(terms)), float(np.nanmax(terms))), (first, first + 6)


def _share(value: float, low: float, high: float) -> float:
    return (value - low) / (high - low)


def _spaced(candidates: Iterable[tuple[float, float]]) -> dict[float, float]:
    """Values and heights, earlier ones first, without any that would crowd another or stand out of order."""
    kept: dict[float, float] = {}
    for value, height in candidates:
        if not -0.01 <= height <= 1.01 or any(abs(height - other) < _LABEL_GAP for other in kept.values()):
            continue
        steps = np.diff([height for _, height in sorted({**kept, value: height}.items())])
        if (steps > 0).all() or (steps < 0).all():
            kept[value] = height
    return dict(sorted(kept.items()))
