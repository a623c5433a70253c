"""A reading's magnitude at every distance, by one or more scales."""

from collections.abc import Mapping

import numpy as np

from quakemag.charts import Axis, Chart, Series
from quakemag.messages import Text
from quakemag.scales import Scale
from quakemag_web.pages.reading import STANDARD, Reading
from quakemag_web.translations.reading import Form

_DISTANCES_DEG = np.concatenate([np.arange(1, 10, 0.25), np.arange(10, 181.0)])


def distance_chart(title: Text, reading: Reading, colours: Mapping[Scale, str], *, height: int) -> Chart:
    """The magnitude axis follows the standard's curve, so that no wild formula can flatten the others."""
    series = []
    for scale, colour in colours.items():
        curve = scale.magnitude(reading.amplitude_um, period_s=reading.period_s, distance=_DISTANCES_DEG)
        valid = scale.in_range(reading.amplitude_um, period_s=reading.period_s, distance=_DISTANCES_DEG)
        dashed = ~valid | ~np.roll(valid, 1) | ~np.roll(valid, -1)
        series += [
            Series("line", _DISTANCES_DEG, np.where(valid, curve, np.nan), label=scale.name, colour=colour),
            Series("line", _DISTANCES_DEG, np.where(dashed, curve, np.nan), tip=scale.name, colour=colour, dashed=True),
        ]
    here = [
        s.magnitude(reading.amplitude_um, period_s=reading.period_s, distance=reading.distance_deg) for s in colours
    ]
    series.append(
        Series("points", reading.distance_deg, here, tip=Form.this_reading, colours=[*colours.values()], size=11)
    )
    span_deg = [min(3, reading.distance_deg), 180]
    low, high = STANDARD.magnitude(reading.amplitude_um, period_s=reading.period_s, distance=span_deg)
    # Whole numbers keep the axis still while the curve moves.
    magnitudes = Axis(Form.magnitude_axis, (float(np.floor(low - 0.2)), float(np.ceil(high + 0.1))))
    return Chart(title, Axis(Form.distance_axis, (0, 180)), magnitudes, series, height)
