"""What decides a deviation table: which magnitudes count, how events are averaged, and how they are grouped."""

import math
import re
from dataclasses import dataclass, fields
from typing import Literal

import numpy as np

from quakemag import yunnan
from quakemag.messages import InputError, Phrase, Text
from quakemag.network.averages import Average
from quakemag.numbers import normalise, parse_number
from quakemag.regions import Regions
from quakemag.scales import DURATION_MAGNITUDE, DurationScale, Scale, get_scale

Span = tuple[float, float]
"""From and to, both included. Either may be infinite."""

ANY: Span = (-math.inf, math.inf)
SPANS = ("magnitude_band", "table_band", "distance_km", "depth_km")
"""The settings that are spans."""


class Setting:
    at_least_one = Phrase("The minimum counts must be 1 or more.", "最少台站数和最少样本数不能小于 1。")
    backwards = Phrase("A range ends before it starts.", "范围的上限小于下限。")
    outlier_limit = Phrase("The outlier limit must be above zero.", "离群值阈值必须大于零。")


@dataclass(frozen=True, kw_only=True)
class Settings:
    magnitude_type: str | None = None
    """By default, the commonest."""
    source: Literal["auto", "reported", "computed"] = "auto"
    """``auto`` takes computed magnitudes if there is a scale, and reported ones if not."""
    networks: tuple[str, ...] = ()
    """To keep; none means all. A station whose network is unknown is kept."""
    stations: tuple[str, ...] = ()
    """To keep, as ``STA``, ``NET.STA`` or ``NET.STA.LOC.CHA``; none means all."""
    distance_km: Span = ANY
    depth_km: Span = ANY
    first_day: np.datetime64 | None = None
    last_day: np.datetime64 | None = None
    outlier_limit: float = 1.0
    """A station magnitude farther than this from its event's median is marked, if the event has three or more."""
    drop_outliers: bool = False
    outlier_exceptions: frozenset[tuple[str, str]] = frozenset()
    """The event ids and station names of outliers to treat the other way."""
    min_stations: int = 2
    """For an event to count. With one station, the deviation is zero whatever the station does."""
    average: Average = "mean"
    magnitude_band: Span = ANY
    """Of the event's magnitude, as recomputed from the stations that are kept."""
    table_band: Span = ANY
    """Narrows the band for the tables, but not for the shares of small deviations."""
    regions: Regions | Literal["column"] | None = None
    """Polygons that the epicentres fall in, or the regions that the file names."""
    min_samples: int = 10
    """For a station's mean to be marked as resting on enough samples."""

    def __post_init__(self) -> None:
        if min(self.min_stations, self.min_samples) < 1:
            raise InputError(Setting.at_least_one)
        if not self.outlier_limit > 0:
            raise InputError(Setting.outlier_limit, field="outlier_limit")
        for name in ("distance_km", "depth_km", "magnitude_band", "table_band"):
            low, high = getattr(self, name)
            if not low <= high:
                raise InputError(Setting.backwards, field=name)
        if self.first_day is not None and self.last_day is not None and self.first_day > self.last_day:
            raise InputError(Setting.backwards, field="last_day")

    def describe(self) -> dict[str, str]:
        """The settings as text, to go with an export. Filters that are off are left out."""
        described = {}
        for name in (setting.name for setting in fields(self)):
            value = getattr(self, name)
            if isinstance(value, Regions):
                described[name] = ("yunnan " if value is yunnan.regions() else "") + " ".join(value.polygons)
            elif isinstance(value, frozenset):
                described[name] = " ".join(sorted("/".join(pair) for pair in value))
            elif name in ("networks", "stations"):
                described[name] = " ".join(value)
            elif isinstance(value, tuple):
                described[name] = "" if value == ANY else f"{value[0]:g}..{value[1]:g}"
            elif value is not None:
                described[name] = str(value).lower() if isinstance(value, bool) else str(value)
        return {name: text for name, text in described.items() if text}


def yunnan_settings() -> Settings:
    """The study's: ML 2.0–5.0 at five or more Yunnan stations, tabulated for ML 3.0–5.0 by the epicentre's region.

    The paper does not state its sample threshold; 45 fits every cell of its table but one.
    """
    return Settings(
        magnitude_type="ML",
        networks=("YN",),
        min_stations=5,
        magnitude_band=(2.0, 5.0),
        table_band=yunnan.MAGNITUDE_RANGE,
        regions=yunnan.regions(),
        min_samples=45,
    )


class Typed:
    not_a_day = Phrase("{name}: write the date as year-month-day.", "{name}：日期请写成“年-月-日”。")
    gamma = Phrase("γ, per km", "γ（每千米）")
    no_coefficients = Phrase(
        "Only the duration magnitude, md, takes coefficients.", "只有持续时间震级（md）可以设置系数。"
    )
    no_gamma = Phrase("Only mb_Lg takes γ.", "只有 mb_Lg 可以设置 γ。")
    not_a_count = Phrase("{name}: enter a whole number, 1 or more.", "{name}：请输入不小于 1 的整数。")


def parse_span(low: str, high: str, name: Text) -> Span:
    """A blank end is unlimited."""
    return parse_number(low, name) if low.strip() else ANY[0], parse_number(high, name) if high.strip() else ANY[1]


def parse_count(text: str, name: Text) -> int:
    value = parse_number(text, name)
    if value < 1 or not value.is_integer():
        raise InputError(Typed.not_a_count(name=name))
    return int(min(value, 1e9))


def parse_names(text: str) -> tuple[str, ...]:
    return tuple(re.findall(r"[^\s,;、]+", normalise(text).upper()))


def parse_day(text: str, name: Text) -> np.datetime64 | None:
    if not text.strip():
        return None
    match = re.fullmatch(r"(\d{4})\D?(\d\d?)\D?(\d\d?)日?", normalise(text))
    try:
        return np.datetime64("{}-{:0>2}-{:0>2}".format(*match.groups()) if match else "invalid", "D")
    except ValueError:
        raise InputError(Typed.not_a_day(name=name)) from None


def parse_scale(id: str, coefficients: str = "", gamma: str = "") -> Scale | DurationScale | None:
    """A scale with its settings. Without an id, the one that the settings are for, if there are any."""
    id = normalise(id).lower() or ("md" if coefficients.strip() else "mb-lg" if gamma.strip() else "")
    scale = DURATION_MAGNITUDE if id in ("md", "mc") else get_scale(id) if id else None
    if gamma.strip():
        if not isinstance(scale, Scale) or scale.gamma_per_km is None:
            raise InputError(Typed.no_gamma, field="gamma")
        scale = scale.with_gamma(parse_number(gamma, Typed.gamma, field="gamma"))
    if isinstance(scale, DurationScale):
        return scale.with_typed_coefficients(coefficients)
    if coefficients.strip():
        raise InputError(Typed.no_coefficients, field="coefficients")
    return scale
