"""Gathers what a bulletin reader finds, one event and reading at a time, into a ``Report``."""

import math
import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from quakemag.messages import Message, Phrase, Problem, Text, translate
from quakemag.questions import ReadOptions
from quakemag.readers.amplitudes import STANDARD_GAIN, convert
from quakemag.readers.placeholders import without_placeholders
from quakemag.readers.result import ForCatalogue, PickedReport, Report, Source
from quakemag.readings import Component, Events, FileKind, Motion, Picks, Readings, SetAside, Stations, canonical_type

_READING_COLUMNS = (
    *("event", "station", "type", "line", "reported", "amplitude", "motion", "component"),
    *("period_s", "distance_km", "azimuth_deg", "set_aside", "duration_s", "event_magnitude"),
    *("hypocentral_km", "trace_gain"),
)
_DAY, _HOUR = np.timedelta64(1, "D"), np.timedelta64(1, "h")
_CLOCK = re.compile(r" *(\d\d?): *(\d\d?)(?:: *(\d\d?(?:\.\d*)?))? *", re.ASCII)


class Collecting:
    relocated = Phrase(
        "Earlier solutions of events that {file} gives again, which were left out: {count:,}.",
        "{file} 中有 {count:,} 个地震另有较后的定位结果，较早的结果未予采用。",
    )


class BulletinOrigin(NamedTuple):
    id: str = ""
    time: np.datetime64 | None = None
    latitude: float = math.nan
    longitude: float = math.nan
    depth_km: float = math.nan
    depth_assumed: bool = False


class BulletinReading(NamedTuple):
    """A station magnitude, a measurement or both.

    The amplitude is zero to peak in ``unit``. For ML it is taken to have passed a Wood-Anderson response, unless
    ``motion`` says that it is a displacement. A period or a duration of zero is an unknown one.
    """

    line: int
    network: str
    station: str
    type: str
    reported: float = math.nan
    amplitude: float = math.nan
    motion: Motion = Motion.UNKNOWN
    component: Component = Component.UNSTATED
    period_s: float = math.nan
    distance_km: float = math.nan
    azimuth_deg: float = math.nan
    unit: str = ""
    set_aside: SetAside = SetAside.NO
    duration_s: float = math.nan
    hypocentral_km: float = math.nan
    trace_gain: float = math.nan
    """The Wood-Anderson gain that has already been taken out of the amplitude."""
    is_listed: bool = False
    """Whether the file lists it as a reading in its own right, so that it needs no station magnitude to count."""

    @property
    def is_measured(self) -> bool:
        return self.amplitude >= 0 or self.duration_s > 0


class ReportedPick(NamedTuple):
    network: str
    station: str
    phase: str
    time: np.datetime64 | None


def time_after(origin: np.datetime64 | None, clock: str) -> np.datetime64 | None:
    """The moment of a time of day, ``hh:mm:ss.s``, which may have passed midnight since the origin."""
    if origin is None or not (match := _CLOCK.fullmatch(clock)):
        return None
    hours, minutes, seconds = map(float, match.groups("0"))
    time = origin.astype("datetime64[D]") + np.timedelta64(round(((hours * 60 + minutes) * 60 + seconds) * 1e3), "ms")
    return np.datetime64(time + _DAY if time < origin - _HOUR else time, "ms")


class Collector:
    def __init__(self, file: str, options: ReadOptions | None = None) -> None:
        self.file = file
        self.options = options or ReadOptions()
        self.wants_picks = isinstance(options, ForCatalogue)
        self.gain = STANDARD_GAIN
        self.fixes_unit = False
        """Whether the format leaves no doubt about the unit of amplitudes."""
        self._units: list[str] = []
        self._superseded: set[int] = set()
        self._picks: list[tuple[Any, ...]] = []
        self.problems: list[Problem] = []
        self.notes: list[Message] = []
        self._events: list[tuple[Any, ...]] = []
        self._stations: dict[tuple[str, str], int] = {}
        self._places: dict[tuple[str, str], tuple[float, float, float]] = {}
        self._types: dict[str, int] = {}
        self._readings: list[tuple[Any, ...]] = []

    def event(self, id: str, origin: BulletinOrigin, magnitude: float, magnitude_type: str) -> int:
        """Add an event, and give the index by which its readings refer to it."""
        self._events.append((id, *origin[1:], magnitude, canonical_type(magnitude_type)))
        return len(self._events) - 1

    def supersede(self, event: int) -> None:
        """Leave an event out, with its readings and picks, since a relocation of it follows."""
        self._superseded.add(event)

    def station(self, network: str, code: str) -> int:
        return self._stations.setdefault((network, code), len(self._stations))

    def place_known(self, places: Mapping[tuple[str, str], tuple[float, float, float]]) -> None:
        """Give stations their latitude, longitude and elevation in m, by network and code. This adds no station."""
        self._places |= places

    def pick(self, event: int, pick: ReportedPick) -> None:
        if pick.station and pick.phase and pick.time is not None:
            self.station(pick.network, pick.station)
            self._picks.append((event, *pick))

    def reading(self, event: int, entry: BulletinReading, event_magnitude: float) -> None:
        """Add a reading. ``event_magnitude`` is the file's own for that event and the reading's type, or NaN."""
        station = self.station(entry.network, entry.station)
        kind = self._types.setdefault(canonical_type(entry.type), len(self._types))
        measure = entry.reported, entry.amplitude, entry.motion, entry.component, entry.period_s or math.nan
        rest = entry.distance_km, entry.azimuth_deg % 360, entry.set_aside, entry.duration_s or math.nan
        last = event_magnitude, entry.hypocentral_km, entry.trace_gain
        self._readings.append((event, station, kind, entry.line, *measure, *rest, *last))
        self._units.append(entry.unit)

    def problem(self, line: int, reason: Message | Phrase, *, kept: bool = False) -> None:
        self.problems.append(Problem(self.file, line, reason() if isinstance(reason, Phrase) else reason, kept))

    def without_last_line(self, text: str, reason: Phrase) -> str:
        """List the last line of a text that was cut short as a problem, and return the lines before it."""
        self.problem(text.count("\n") + 1, reason)
        return text[: text.rfind("\n") + 1]

    def _kind(self, format_name: Text) -> FileKind:
        chosen, stated = self.options.amplitude_unit, Counter(filter(None, self._units))
        unit = chosen or max(stated, key=stated.__getitem__, default="")
        return FileKind(translate(format_name), unit, fixes_unit=self.fixes_unit and not chosen)

    def report(self, format_name: Text, encoding: str | None) -> Report:
        event_names = (
            "id",
            "time",
            "latitude",
            "longitude",
            "depth_km",
            "depth_assumed",
            "magnitude",
            "magnitude_type",
        )
        unplaced = (math.nan,) * 3
        stations = [(*name, *self._places.get(name, unplaced)) for name in self._stations]
        readings = Readings.of(
            len(self._readings),
            events=Events.of(len(self._events), **_columns(event_names, self._events)),
            stations=Stations.of(
                len(stations), **_columns(("network", "code", "latitude", "longitude", "elevation_m"), stations)
            ),
            types=list(self._types) or [""],
            files=[self.file],
            file_kinds=[self._kind(format_name)],
            **_columns(_READING_COLUMNS, self._readings),
        )
        problems = sorted(self.problems, key=lambda problem: problem.line)
        readings, notes = convert(readings, self._units, self.options, self.gain)
        if self._superseded:
            kept = ~np.isin(np.arange(len(self._events)), list(self._superseded))
            number = np.cumsum(kept, dtype=np.intp) - 1
            renumbered = replace(readings, events=readings.events.take(kept), event=number[readings.event])
            readings = renumbered.take(kept[readings.event])
            self._picks = [(number[event], *pick) for event, *pick in self._picks if kept[event]]
            notes.append(Collecting.relocated(file=self.file, count=len(self._superseded)))
        readings, blanked = without_placeholders(readings)
        found = readings, [Source(self.file, format_name, encoding)], problems, [*self.notes, *notes, *blanked]
        if not self.wants_picks:
            return Report(*found)
        return PickedReport(
            *found, picks=Picks.of(len(self._picks), **_columns(("event", *ReportedPick._fields), self._picks))
        )


def _columns(names: tuple[str, ...], rows: list[tuple[Any, ...]]) -> dict[str, tuple[Any, ...]]:
    return dict(zip(names, zip(*rows, strict=True), strict=True)) if rows else {}
