"""What decides a deviation table: which magnitudes count, how events are averaged, and how they are grouped."""

import math
import re
from dataclasses import dataclass, fields
from typing import Literal, get_args

import numpy as np

from quakemag import yunnan
from quakemag.messages import InputError, Phrase, Text
from quakemag.network.averages import AVERAGES, Average
from quakemag.numbers import normalise, parse_number
from quakemag.options import as_count, as_datetime, as_flag, as_instance, as_limit, as_names, as_numbers, one_of
from quakemag.regions import Regions, outlines_geojson
from quakemag.scales import DURATION_MAGNITUDE, DurationScale, Scale, get_scale
from quakemag.stations import as_event_stations

Span = tuple[float, float]
"""From and to, both included. Either may be infinite."""

Source = Literal["auto", "reported", "computed"]

ANY: Span = (-math.inf, math.inf)
SPANS = ("magnitude_band", "table_band", "distance_km", "depth_km")
"""The settings that are spans."""


class Setting:
    at_least_one = Phrase("The minimum counts must be 1 or more.", "最少台站数和最少样本数不能小于 1。")
    backwards = Phrase("A range ends before it starts.", "范围的上限小于下限。")
    outlier_limit = Phrase("The outlier limit must be above zero.", "离群值阈值必须大于零。")
    not_a_day = Phrase("{name}: write the date as year-month-day.", "{name}：日期请写成“年-月-日”。")
    gamma = Phrase("γ, per km", "γ（每千米）")
    no_coefficients = Phrase(
        "Only the duration magnitude, md, takes coefficients.", "只有持续时间震级（md）可以设置系数。"
    )
    no_gamma = Phrase("Only mb_Lg takes γ.", "只有 mb_Lg 可以设置 γ。")
    not_a_count = Phrase("{name}: enter a whole number, 1 or more.", "{name}：请输入不小于 1 的整数。")


@dataclass(frozen=True, kw_only=True)
class Settings:
    """Which station magnitudes count, how they are averaged, and how events are grouped.

    A range is a pair of a low and a high end, both included. Either may be infinite.

    Parameters
    ----------
    magnitude_type : str, optional
        Such as ``"ML"``. By default, the commonest.
    source : {"auto", "reported", "computed"}
        Which station magnitudes. ``"auto"`` takes computed ones if there is a scale, and reported ones if not.
    networks : str or sequence of str
        The networks to keep; none means all. A station whose network is unknown is kept.
    stations : str or sequence of str
        The stations to keep, as ``STA``, ``NET.STA``, a channel's id or a pattern with ``*``; none means all.
    distance_km, depth_km : range
        Of the epicentral distance and of the event's depth, in km.
    first_day, last_day : date, datetime, datetime64, UTCDateTime or ISO 8601 text, optional
        Whole days, both included, on the report's own clock: Beijing time in Chinese reports, and otherwise UTC.
        Of a time, only the date counts, as it is written. It is not converted to another zone.
    outlier_limit : float
        In magnitude units. A station magnitude farther than this from the median of three or more is an outlier.
    drop_outliers : bool
        Whether outliers are excluded, or only listed.
    outlier_exceptions : collection of (str, str)
        The event ids and station names of outliers to treat the other way.
    min_stations : int
        For an event to count. With one station, the deviation is zero whatever the station does.
    average : {"mean", "median", "trimmed"}
        How station magnitudes give the event's.
    magnitude_band : range
        Of the event's magnitude, as recomputed from the stations that are kept.
    table_band : range
        Narrows that band for the tables, but not for the shares of small deviations.
    regions : Regions or "column", optional
        Groups events by the polygon that the epicentre falls in, or by the region that the file names.
    min_samples : int
        For a station's mean to be marked as resting on enough samples.

    Examples
    --------
    >>> settings = Settings(networks="YN", distance_km=[0, 300], last_day="2023-12-31")
    >>> settings.networks, settings.distance_km, str(settings.last_day)
    (('YN',), (0.0, 300.0), '2023-12-31')
    """

    magnitude_type: str | None = None
    source: Source = "auto"
    networks: tuple[str, ...] = ()
    stations: tuple[str, ...] = ()
    distance_km: Span = ANY
    depth_km: Span = ANY
    first_day: np.datetime64 | None = None
    last_day: np.datetime64 | None = None
    outlier_limit: float = 1.0
    drop_outliers: bool = False
    outlier_exceptions: frozenset[tuple[str, str]] = frozenset()
    min_stations: int = 2
    average: Average = "mean"
    magnitude_band: Span = ANY
    table_band: Span = ANY
    regions: Regions | Literal["column"] | None = None
    min_samples: int = 10

    def __post_init__(self) -> None:
        if self.magnitude_type is not None:
            as_instance(self.magnitude_type, str, "magnitude_type")
        if isinstance(self.regions, str):
            one_of(self.regions, ["column"], "regions")
        elif self.regions is not None:
            as_instance(self.regions, Regions, "regions")
        vars(self).update(
            source=one_of(self.source, get_args(Source), "source"),
            networks=as_codes(self.networks, "networks"),
            stations=as_codes(self.stations, "stations"),
            first_day=_as_day(self.first_day, "first_day"),
            last_day=_as_day(self.last_day, "last_day"),
            outlier_limit=as_limit(self.outlier_limit, "outlier_limit"),
            drop_outliers=as_flag(self.drop_outliers, "drop_outliers"),
            outlier_exceptions=as_event_stations(self.outlier_exceptions, "outlier_exceptions"),
            min_stations=as_count(self.min_stations, "min_stations"),
            average=one_of(self.average, AVERAGES, "average"),
            min_samples=as_count(self.min_samples, "min_samples"),
            **{name: as_span(getattr(self, name), name) for name in SPANS},
        )
        if min(self.min_stations, self.min_samples) < 1:
            raise InputError(Setting.at_least_one)
        if not self.outlier_limit > 0:
            raise InputError(Setting.outlier_limit, field="outlier_limit")
        if self.first_day is not None and self.last_day is not None and self.first_day > self.last_day:
            raise InputError(Setting.backwards, field="last_day")

    def describe(self) -> dict[str, str]:
        """Return the settings as text by name, to go with an export. Filters that are off are left out."""
        described = {}
        for name in (setting.name for setting in fields(self)):
            value = getattr(self, name)
            if isinstance(value, Regions):
                described[name] = ("yunnan " if _is_yunnan(value) else "") + " ".join(value.polygons)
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
    """Give the settings of the Yunnan study (Xu et al. 2020).

    Returns
    -------
    Settings
        ML 2.0–5.0 at five or more YN stations, tabulated for ML 3.0–5.0 by the epicentre's region. The paper does not
        state its minimum of samples; 45 fits every cell of its table but one.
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


def _is_yunnan(regions: Regions) -> bool:
    """Compared by outline, so that a copy, as from another process, is known too."""
    return outlines_geojson(regions) == outlines_geojson(yunnan.regions())


def as_span(value: object, name: str) -> Span:
    """Check the option ``name``, a low and a high end. Either may be infinite."""
    low, high = as_numbers(value, 2, name, each=as_limit)
    if low > high:
        raise InputError(Setting.backwards, field=name)
    return low, high


def as_codes(value: object, name: str) -> tuple[str, ...]:
    """Check the option ``name``, a list of networks or stations. One string may hold several, as ``"YN,SC"`` does."""
    return parse_names(value) if isinstance(value, str) else as_names(value, name)


def _as_day(value: object, name: str) -> np.datetime64 | None:
    return None if value is None else np.datetime64(as_datetime(value, name).date(), "D")


def parse_span(low: str, high: str, name: Text) -> Span:
    """Read the typed ends of a range. A blank end is unlimited."""
    return parse_number(low, name) if low.strip() else ANY[0], parse_number(high, name) if high.strip() else ANY[1]


def parse_count(text: str, name: Text) -> int:
    value = parse_number(text, name)
    if value < 1 or not value.is_integer():
        raise InputError(Setting.not_a_count(name=name))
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
        raise InputError(Setting.not_a_day(name=name)) from None


def parse_scale(id: str, coefficients: str = "", gamma: str = "") -> Scale | DurationScale | None:
    """Read a typed scale id, with the coefficients of Md or the γ of mb_Lg. Either of those implies its scale."""
    id = normalise(id).lower() or ("md" if coefficients.strip() else "mb-lg" if gamma.strip() else "")
    scale = DURATION_MAGNITUDE if id in ("md", "mc") else get_scale(id) if id else None
    if gamma.strip():
        if not isinstance(scale, Scale) or scale.gamma_per_km is None:
            raise InputError(Setting.no_gamma, field="gamma")
        scale = scale.with_gamma(parse_number(gamma, Setting.gamma, field="gamma"))
    if isinstance(scale, DurationScale):
        return scale.with_typed_coefficients(coefficients)
    if coefficients.strip():
        raise InputError(Setting.no_coefficients, field="coefficients")
    return scale
