"""Round values at which to mark an axis, and their labels."""

import math
import unicodedata

import numpy as np

from quakemag.charts.spec import Axis, Limits
from quakemag.numbers import write_number

_DAY_MS = 86_400_000
# A NumPy date unit, its rough length in days, and how many of it a step may take.
_DATE_STEPS = (("D", 1, (1, 2, 7, 14)), ("M", 30, (1, 2, 3, 6)), ("Y", 365, (1, 2, 5, 10, 20, 50, 100, 1000)))
_WIDE_DEGREE_STEPS = (15, 30, 60, 90)


def ticks(axis: Axis, limits: Limits, most: int) -> list[tuple[float, str]]:
    """About ``most`` ticks within the limits; every category of an axis that has them."""
    if axis.categories is not None:
        return list(enumerate(axis.categories))
    low, high = sorted(limits)
    if axis.compass:
        step = next((step for step in _WIDE_DEGREE_STEPS if step * most >= high - low), _WIDE_DEGREE_STEPS[-1])
        values = _linear_values(low, high, most) if high - low <= 10 * most else _multiples(low, high, step)
        marks = [(at, degree_label(at, axis.compass)) for at in values if axis.compass == "EW" or abs(at) <= 90]
    elif axis.dates:
        marks = _date_ticks(low, high, most)
    else:
        values = _log_values(low, high, most) if axis.log else _linear_values(low, high, most)
        marks = [(value, _power_of_ten(value) if axis.log else write_number(value, "zg")) for value in values]
    slack = 1e-9 * (low if axis.log else high - low)
    return [(value, label) for value, label in marks if low - slack <= value <= high + slack]


def degree_label(value: float, signs: str) -> str:
    degrees = round(value - 360 * round(value / 360), 6)
    return f"{abs(degrees):g}°{signs[degrees < 0] if degrees % 180 else ''}"


def text_width(text: str, font_px: float = 12) -> float:
    """An estimate, since the reader's font is unknown."""
    shares = (1 if unicodedata.east_asian_width(c) in "WF" else 0.7 if c.isupper() else 0.55 for c in text)
    return font_px * sum(shares)


def _power_of_ten(value: float) -> str:
    if 1e-3 <= value < 1e5:
        return f"{value:g}"
    factor, exponent = f"{value:.2e}".split("e")
    power = "10" + str(int(exponent)).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return power if float(factor) == 1 else f"{float(factor):g}×{power}"


def _linear_values(low: float, high: float, most: int) -> list[float]:
    rough = (high - low) / most
    decade = 10.0 ** math.floor(math.log10(rough))
    step = next(decade * factor for factor in (1, 2, 5, 10) if decade * factor >= rough)
    return _multiples(low, high, step)


def _multiples(low: float, high: float, step: float) -> list[float]:
    return [index * step for index in range(math.floor(low / step), math.ceil(high / step) + 1)]


def _log_values(low: float, high: float, most: int) -> list[float]:
    decades = math.log10(high / low)
    if decades < 0.7:
        return _linear_values(low, high, most)
    exponents = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1, math.ceil(decades / most))
    return [
        factor * 10.0**exponent for exponent in exponents for factor in ((1, 2, 5) if 3 * decades <= most else (1,))
    ]


def _date_ticks(low: float, high: float, most: int) -> list[tuple[float, str]]:
    steps = [(unit, count, days * count) for unit, days, counts in _DATE_STEPS for count in counts]
    unit, count, _ = next((step for step in steps if step[2] * _DAY_MS * most >= high - low), steps[-1])
    first, last = np.array([low, high]).astype(np.int64).astype("M8[ms]").astype(f"M8[{unit}]").astype(np.int64)
    dates = np.arange(first - first % count, last + 1, count).astype(f"M8[{unit}]")
    return [(float(date.astype("M8[ms]").astype(np.int64)), str(date)) for date in dates]
