"""Where and when an earthquake began: typed, or from a catalogue."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from quakemag.messages import InputError, Phrase
from quakemag.numbers import normalise, parse_number
from quakemag.options import as_datetime, as_flag, as_float, as_instance, as_items, as_number
from quakemag.readers.catalogue import Catalogue
from quakemag.readings import Picks

__all__ = ["Origin", "Pick", "parse_origin", "typed_origin"]

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_TIME = re.compile(
    r"(\d{4})[-/.年]?(\d\d?)[-/.月]?(\d\d?)日?[T\s_]*(\d\d?)[:时]?(\d\d)(?:[:分]?(\d\d?(?:\.\d*)?)秒?)?\s*"
    r"(?:Z|UTC|GMT)?\s*(?:([+-])(\d\d?):?(\d\d)?)?",
    re.IGNORECASE | re.ASCII,
)


class OriginPhrases:
    latitude = Phrase("Latitude", "纬度")
    longitude = Phrase("Longitude", "经度")
    depth = Phrase("Depth", "震源深度")
    four_parts = Phrase(
        "“{text}” is not an origin. Write TIME,LAT,LON,DEPTH, such as 2023-05-22T17:14:19.9,31.31,103.43,10.",
        "“{text}”不是有效的震源参数。请写成“时刻,纬度,经度,深度”，如 2023-05-22T17:14:19.9,31.31,103.43,10。",
    )
    not_a_time = Phrase(
        "“{text}” is not a date and time. Write 2023-05-22T17:14:19.9 for UTC, or add +08:00 for Beijing time.",
        "“{text}”不是有效的日期和时刻。协调世界时请写成 2023-05-22T17:14:19.9，北京时间请在末尾加上 +08:00。",
    )
    outside = Phrase("{name} must be between {low:g} and {high:g}.", "{name}必须在 {low:g} 至 {high:g} 之间。")


_LIMITS = {
    "latitude": (OriginPhrases.latitude, -90, 90),
    "longitude": (OriginPhrases.longitude, -180, 360),
    "depth": (OriginPhrases.depth, -10, 800),
}
"""In degrees and km. No mountain is 10 km high, and no earthquake 800 km deep."""


class Pick(NamedTuple):
    """The arrival of one phase at one station."""

    network: str
    station: str
    phase: str
    time_s: float
    """After the origin."""


@dataclass(frozen=True)
class Origin:
    """Where and when an earthquake began.

    Parameters
    ----------
    time_s : float, datetime, UTCDateTime or str
        Kept as seconds since 1970 in UTC. A time that states no zone is taken as UTC.
    latitude, longitude : float
        In degrees north and east. ``MeasureSettings`` refuses impossible ones.
    depth_km : float
        NaN if unknown, and 10 km is then taken.
    id : str
        The event's name. Without one, its time names it.
    magnitude : float
        The catalogue's, or NaN.
    magnitude_type : str
        Of that magnitude, such as ``ML``.
    picks : list of (network, station, phase, seconds after the origin)
        They replace the predicted times of P and S.
    depth_assumed : bool
        Whether the depth is a usual or fixed value, and was not determined.

    Examples
    --------
    >>> Origin("2023-05-23T01:14:19.9+08:00", 31.31, 103.43, 10).name
    '2023-05-22T17:14:19.900Z'
    """

    time_s: float
    latitude: float
    longitude: float
    depth_km: float
    id: str = ""
    magnitude: float = math.nan
    magnitude_type: str = ""
    picks: Sequence[Pick] = ()
    depth_assumed: bool = False

    def __post_init__(self) -> None:
        vars(self).update(
            time_s=as_time_s(self.time_s, "time_s"),
            **{
                name: _number_or_nan(getattr(self, name), name)
                for name in ("latitude", "longitude", "depth_km", "magnitude")
            },
            id=str(self.id),
            magnitude_type=as_instance(self.magnitude_type, str, "magnitude_type"),
            picks=tuple(map(_as_pick, as_items(self.picks))),
            depth_assumed=as_flag(self.depth_assumed, "depth_assumed"),
        )

    @property
    def name(self) -> str:
        """The id, or else the time in ISO 8601."""
        return self.id or write_time(self.time_s)

    @property
    def has_determined_depth(self) -> bool:
        """Whether the depth is known, and is not an assumed one."""
        return not (self.depth_assumed or math.isnan(self.depth_km))


def write_time(time_s: float) -> str:
    """ISO 8601 in UTC, to the millisecond."""
    return f"{np.datetime64(round(time_s * 1000), 'ms')}Z"


def write_origin(origin: Origin, usual_depth_km: float) -> str:
    """Return ``TIME,LAT,LON,DEPTH``, as ``parse_origin`` reads it. An unknown depth is ``usual_depth_km``."""
    depth_km = usual_depth_km if math.isnan(origin.depth_km) else origin.depth_km
    place = (round(origin.latitude, 4), round(origin.longitude, 4), round(depth_km, 2))
    return ",".join([write_time(origin.time_s), *(f"{each:.10g}" for each in place)])


def parse_time(text: str) -> float:
    """Seconds since 1970 from a date and time, which is UTC unless it states an offset."""
    match = _TIME.fullmatch(normalise(text))
    try:
        if not match or float(match[6] or 0) >= 61 or int(match[8] or 0) > 14:
            raise ValueError(text)
        year, month, day, hour, minute = map(int, match.groups()[:5])
        time = datetime(year, month, day, hour, minute, tzinfo=UTC)
    except ValueError:
        raise InputError(OriginPhrases.not_a_time(text=text.strip()), field="time") from None
    offset = timedelta(hours=int(match[8] or 0), minutes=int(match[9] or 0)) * (-1 if match[7] == "-" else 1)
    return (time - _EPOCH - offset).total_seconds() + float(match[6] or 0)


def typed_origin(time: str, latitude: str, longitude: str, depth: str) -> Origin:
    """From four typed values; the depth is in km. An error's ``field`` is the name of the one at fault."""
    time_s, typed = parse_time(time), {"latitude": latitude, "longitude": longitude, "depth": depth}
    north, east, down = (
        _within(parse_number(text, _LIMITS[field][0], field=field), field) for field, text in typed.items()
    )
    return Origin(time_s, north, east, down)


def as_origin(given: Any) -> Origin:
    """Return an ``Origin``, its text or ObsPy's origin as an ``Origin``. An impossible place or depth is refused."""
    if isinstance(given, str):
        return parse_origin(given)
    if hasattr(given, "resource_id") and hasattr(given, "depth"):  # ObsPy's depth is in metres.
        given = Origin(given.time, given.latitude, given.longitude, _number_or_nan(given.depth, "depth") / 1000)
    origin = as_instance(given, Origin, "origins")
    _within(origin.latitude, "latitude")
    _within(origin.longitude, "longitude")
    if not math.isnan(origin.depth_km):
        _within(origin.depth_km, "depth")
    return origin


def parse_origin(text: str) -> Origin:
    """Read an origin as the command line takes it.

    Parameters
    ----------
    text : str
        ``TIME,LAT,LON,DEPTH``, in degrees and km. The time is UTC unless it states an offset.

    Returns
    -------
    Origin

    Examples
    --------
    >>> origin = parse_origin("2023-05-22 17:14:19.9, 31.31, 103.43, 10")
    >>> origin.name, origin.depth_km
    ('2023-05-22T17:14:19.900Z', 10.0)
    """
    parts = normalise(as_instance(text, str, "text")).split(",")
    if len(parts) != 4:
        raise InputError(OriginPhrases.four_parts(text=text.strip()))
    return typed_origin(*parts)


def origins_of(catalogue: Catalogue | None) -> list[Origin]:
    """The catalogue's events, each with its picks."""
    if catalogue is None:
        return []
    events, picks = catalogue.events, catalogue.picks
    times_s, picked_s = (_seconds(time) for time in (events.time, picks.time))
    found: list[list[Pick]] = [[] for _ in times_s]
    for event, network, station, phase, time_s in zip(
        picks.event.tolist(), picks.network, picks.station, picks.phase, picked_s, strict=True
    ):
        found[event].append(Pick(network, station, phase, time_s - times_s[event]))
    columns = (events.latitude, events.longitude, events.depth_km, events.id, events.magnitude, events.magnitude_type)
    assumed = (events.depth_assumed > 0).tolist()
    rows = zip(times_s, *(column.tolist() for column in columns), map(tuple, found), assumed, strict=True)
    return [Origin(*row) for row in rows]


def picks_after(time_s: float, reach_s: float, known: Sequence[Picks]) -> tuple[Pick, ...]:
    """Return the picks within ``reach_s`` seconds after ``time_s``, whatever event they came with."""
    return tuple(
        Pick(network, station, phase, picked_s - time_s)
        for picks in known
        for network, station, phase, picked_s in zip(
            picks.network, picks.station, picks.phase, _seconds(picks.time), strict=True
        )
        if 0 < picked_s - time_s < reach_s
    )


def _seconds(times: NDArray[np.datetime64]) -> list[float]:
    seconds: list[float] = ((times - np.datetime64(0, "ms")) / np.timedelta64(1, "s")).tolist()
    return seconds


def as_time_s(time: object, name: str) -> float:
    """Return seconds since 1970 in UTC from such a number, text, a ``datetime`` or a ``UTCDateTime``."""
    if isinstance(time, str):
        return parse_time(time)
    return as_number(time, name) if isinstance(time, Real) else as_datetime(time, name).timestamp()


def _number_or_nan(value: object, name: str) -> float:
    return math.nan if value is None else as_float(value, name)


def _as_pick(pick: object) -> Pick:
    if isinstance(pick, tuple | list) and not isinstance(pick, Pick) and len(pick) == len(Pick._fields):
        network, station, phase = (as_instance(code, str, "picks") for code in pick[:3])
        return Pick(network, station, phase, as_number(pick[3], "picks"))
    return as_instance(pick, Pick, "picks")


def _within(value: float, field: str) -> float:
    name, low, high = _LIMITS[field]
    if not low <= value <= high:
        raise InputError(OriginPhrases.outside(name=name, low=low, high=high), field=field)
    return value
