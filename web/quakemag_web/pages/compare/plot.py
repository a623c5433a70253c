"""The chosen scales' curves through a reading, as a chart and as numbers."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from quakemag.charts import Axis, Chart, Series
from quakemag.charts.ranged import ranged_line
from quakemag.frames import Frame
from quakemag.grouping import Floats
from quakemag.scales.comparison import ScaleCurve, SineWave, curve
from quakemag.units import UNIT_SYMBOLS, convert_distance
from quakemag_web.pages.compare.choices import ComparisonForm
from quakemag_web.translations.compare import Compare, ComparedReading

_FIELDS = {"distance": "distance", "amplitude": "amplitude", "period": "period_s"}


class Sweep:
    """Each curve runs along ``grid``, and has one more value at its end: that of the reading itself."""

    def __init__(self, choices: ComparisonForm, motion: SineWave) -> None:
        self.choices = choices
        field = _FIELDS[choices.against]
        self.at: float = getattr(motion, field)
        self.axis, self.heading, grid = _abscissa(choices, motion)
        self.grid = grid if grid[0] <= self.at <= grid[-1] else np.sort(np.append(grid, self.at))
        swept: dict[str, Any] = {field: np.append(self.grid, self.at)}
        along = replace(motion, **swept)
        self.magnitudes = [curve(scale, along) for scale in choices.scales]
        self.differences = [one.minus(self.magnitudes[choices.reference]) for one in self.magnitudes]

    def chart(self) -> Chart:
        choices = self.choices
        curves = self.differences if choices.as_differences else self.magnitudes
        series = []
        for scale, colour, one in zip(choices.scales, choices.colours, curves, strict=True):
            series += ranged_line(self.grid, one.values[:-1], one.valid[:-1], scale.name, colour)
        here = [one.values[-1] for one in curves]
        series.append(Series("points", self.at, here, tip=ComparedReading.this, colours=choices.colours, size=11))
        if choices.as_differences:
            y = Axis(Compare.difference_axis(family=choices.view.family), _limits(curves, 0.1))
            title = Compare.differences_from(scale=choices.scales[choices.reference].name)
        else:
            y = Axis(Compare.magnitude_axis(family=choices.view.family), _limits(curves, 0.5))
            title = Compare.plot()
        start, end = float(self.grid[0]), float(self.grid[-1])
        return Chart(title, replace(self.axis, limits=(start if self.axis.log else 0, end)), y, series, 340)

    def frame(self) -> Frame:
        columns: dict[str, Any] = {self.heading: self.grid}
        reference = self.choices.scales[self.choices.reference].id
        for scale, one, difference in zip(self.choices.scales, self.magnitudes, self.differences, strict=True):
            columns[scale.id] = one.values[:-1]
            columns[f"{scale.id}_outside_range"] = ~one.valid[:-1]
            if self.choices.as_differences and scale.id != reference:
                columns[f"{scale.id}_minus_{reference}"] = difference.values[:-1]
        return columns


def _abscissa(choices: ComparisonForm, motion: SineWave) -> tuple[Axis, str, Floats]:
    """The axis, its heading in a file, and the values along it."""
    view = choices.view
    if choices.against == "amplitude":
        span, unit = choices.reading.amplitude_slider, motion.amplitude_unit
        axis = Axis(ComparedReading.amplitude_axis(unit=UNIT_SYMBOLS[unit]), log=True)
        return axis, f"amplitude_{unit}", np.geomspace(span.low, span.high, 61)
    if choices.against == "period" and view.periods_s is not None:
        return Axis(ComparedReading.period_axis), "period_s", view.periods_s
    unit = motion.distance_unit
    axis = Axis(
        ComparedReading.degrees_axis if unit == "deg" else ComparedReading.kilometres_axis, log=view.family == "ML"
    )
    return axis, f"distance_{unit}", convert_distance(view.distances, view.distance_unit, unit)


def _limits(curves: list[ScaleCurve], step: float) -> tuple[float, float]:
    """Around the plausible values, so that a wild formula flattens no other. Round ends keep the axis still."""
    values = np.concatenate([one.values[one.plausible] for one in curves])
    if not values.size:
        values = np.concatenate([one.values[np.isfinite(one.values)] for one in curves])
    low, high = (float(values.min()), float(values.max())) if values.size else (0, 0)
    return round(step * math.floor(low / step - 0.15), 6), round(step * math.ceil(high / step + 0.15), 6)
