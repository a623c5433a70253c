"""The magnitude at other distances, and a sketch of what is read off a seismogram."""

import math
from functools import cache

import numpy as np

from quakemag.charts import PALETTE, Axis, Chart, Series
from quakemag.messages import Text
from quakemag.scales import Scale
from quakemag.scales.kinds import type_name
from quakemag_web.markup import Markup, h
from quakemag_web.pages.calculator.reading import Reading, ReadingFields
from quakemag_web.translations.calculator import Pictures

_DISTANCES_DEG = np.concatenate([np.arange(1, 10, 0.25), np.arange(10, 181.0)])
_DISTANCES_KM = np.concatenate([np.arange(0, 10.0), np.arange(10, 300, 5.0), np.arange(300, 1001, 10.0)])

_AXIS_Y, _CREST_X, _HEIGHT, _WAVELENGTH = 66, 150, 42, 56
"""The sketch's zero line, highest crest, amplitude and period, in its own pixels."""


def distance_chart(scale: Scale, reading: Reading) -> Chart:
    """Solid within the scale's range. The magnitude axis follows that part, so a wild extension cannot flatten it."""
    here, is_local = reading.place["distance"], scale.distance_unit == "km"
    distances = _DISTANCES_KM * math.ceil(max(here, 1) / 1000) if is_local else _DISTANCES_DEG
    period_s, depth_km = reading.place["period_s"], reading.place["depth_km"]
    curve = scale.magnitudes_or_nan(reading.amplitude, period_s=period_s, distance=distances, depth_km=depth_km)
    valid = scale.in_range(reading.amplitude, period_s=period_s, distance=distances, depth_km=depth_km)
    dashed = np.convolve(~valid, (1, 1, 1), "same") > 0
    shown = np.append(curve[valid] if valid.any() else curve, reading.magnitude)
    return curve_chart(
        Pictures.by_distance,
        Axis(Pictures.kilometres if is_local else Pictures.degrees, (0, float(distances[-1]))),
        # Whole numbers keep the axis still while the curve moves.
        Axis(magnitude_axis(scale.magnitude_type), (math.floor(np.nanmin(shown)), math.ceil(np.nanmax(shown) + 0.2))),
        Series("line", distances, np.where(valid, curve, np.nan), tip=scale.name),
        Series("line", distances, np.where(dashed, curve, np.nan), tip=Pictures.outside, dashed=True),
        here=(here, reading.magnitude),
    )


def curve_chart(title: Text, x: Axis, y: Axis, *curves: Series, here: tuple[float, float]) -> Chart:
    point = Series("points", *here, tip=Pictures.this_reading, colour=PALETTE[1], size=11)
    return Chart(title, x, y, [*curves, point], height=240)


def magnitude_axis(magnitude_type: str) -> Text:
    return Pictures.magnitude(type=type_name(magnitude_type))


def seismogram(fields: ReadingFields) -> Markup:
    """Marks the amplitude as it is being given: from the zero line, or from trough to crest."""
    scale = fields.scale
    caption = Pictures.measured(kind=scale.amplitude_kind.label, components=scale.components.label)
    drawing = _drawing(fields.symbol, peak_to_peak=fields.peaks == 2, with_period=fields.takes_period)
    return h(
        "figure.seismogram",
        h("svg", drawing, viewBox="0 0 320 116", role="img", aria_label=Pictures.sketch),
        h("figcaption", caption),
    )


@cache
def _drawing(symbol: str, *, peak_to_peak: bool, with_period: bool) -> Markup:
    x = np.arange(4, 317, 2)
    beyond = np.maximum(np.abs(x - _CREST_X - _WAVELENGTH / 2) - _WAVELENGTH / 2, 0)
    y = _AXIS_Y - _HEIGHT * np.exp(-((beyond / 62) ** 2)) * np.cos(math.tau * (x - _CREST_X) / _WAVELENGTH)
    crest, foot = _AXIS_Y - _HEIGHT, _AXIS_Y + _HEIGHT * peak_to_peak
    marks = [
        h("path.zero", d=f"M0 {_AXIS_Y}H320"),
        h("polyline.trace", points=" ".join(f"{a},{b:.1f}" for a, b in zip(x, y, strict=True))),
        h("path.guide", d=f"M{_CREST_X} {crest}H62" + f"M{_CREST_X + _WAVELENGTH // 2} {foot}H62" * peak_to_peak),
        h("path.mark", d=f"M62 {crest}h8m-4 0V{foot}m-4 0h8"),
        h("text", "2" * peak_to_peak + symbol, x=58, y=crest + 20, text_anchor="end"),
    ]
    if with_period:
        marks += [
            h("path.mark", d=f"M{_CREST_X} {crest - 10}v8m0 -4h{_WAVELENGTH}m0 -4v8"),
            h("text", "T", x=_CREST_X + _WAVELENGTH // 2, y=crest - 10, text_anchor="middle"),
        ]
    return h("g", marks)
