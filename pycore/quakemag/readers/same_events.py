"""Which events of different files are one earthquake: the one rule for reports, tables and the origins of records."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from quakemag.grouping import Codes
from quakemag.readings import Events, Readings
from quakemag.units import KM_PER_DEGREE

_LOCATED_S, _LOCATED_KM, _LOCATED_MAGNITUDE = 5.0, 50.0, 1.0
"""How far two agencies' solutions for one event may differ."""
_UNLOCATED_S = 0.1
"""With no place to compare, the times must be those of one solution."""
_NAMED_S, _NAMED_KM = 60.0, 200.0
"""How far a revision may move an event that keeps its id."""
_BEIJING_S, _DAY_S = 8 * 3600, 86_400
_AGREEING_SHARE = 2 / 3
_MOST_CANDIDATES = 20
_TELLING_ID = re.compile(r"[1-9](?:\D{0,4}\d){5}|[a-z]\d+[a-z]+\d+[a-z]|[a-z]{2}\d{4}[a-z\d]{4}", re.IGNORECASE)
"""Such as ``20190624.1011`` or ``us6000abcd``. Ids like ``7`` or ``EV0007`` recur in unrelated tables."""
_RESOURCE_ID = ("smi:", "quakeml:")
"""QuakeML's ids are meant to be unique. As local ones may not be, they count only beside a time."""


@dataclass(frozen=True, eq=False)
class FileEvents:
    """One file's events. ``utc_offset_h`` is ``None`` where their times may be in either UTC or Beijing time.

    ``readings`` can confirm a match that rests on a short id. ``for_records`` says that the origins are to be measured
    on waveforms, which cannot part two events at one time and place. Then neither a different magnitude nor a time
    that looks rounded keeps them apart.
    """

    events: Events
    utc_offset_h: int | None
    readings: Readings | None = None
    for_records: bool = False

    @cached_property
    def values(self) -> dict[int, dict[tuple[str, int], set[float]]]:
        """By event, then station and component: the magnitudes, or else the amplitudes."""
        found: dict[int, dict[tuple[str, int], set[float]]] = defaultdict(lambda: defaultdict(set))
        if (readings := self.readings) is None:
            return found
        numbers = np.where(np.isnan(readings.reported), readings.amplitude, readings.reported).round(3)
        columns = (readings.event, readings.stations.code[readings.station], readings.component, numbers)
        for event, code, component, number in zip(*(column.tolist() for column in columns), strict=True):
            found[event][code, component].add(number)
        return found


class _Event(NamedTuple):
    file: FileEvents
    row: int
    id: str
    time_s: float
    latitude: float
    longitude: float
    magnitude: float

    @property
    def is_timed(self) -> bool:
        """A date alone does not tell events apart."""
        return self.time_s % _DAY_S > 0 or self.file.for_records


class Matches(NamedTuple):
    """``numbers`` has, for each file, the number of each of its events among all the distinct ones."""

    numbers: list[Codes]
    by_id_alone: int
    """Matches that rest on a short id, with neither time nor readings to confirm them."""

    @property
    def all_numbers(self) -> Codes:
        return np.concatenate([np.empty(0, np.intp), *self.numbers])


def match_events(files: Sequence[FileEvents]) -> Matches:
    """Events are numbered in the order in which they first appear. Those of one file are never joined."""
    known = _Known()
    return Matches([np.array(known.add(_events(file)), np.intp) for file in files], known.by_id_alone)


def _events(file: FileEvents) -> list[_Event]:
    events = file.events
    time_s = (events.time - np.datetime64(0, "ms")) / np.timedelta64(1, "s")
    columns = (events.id, time_s, events.latitude, events.longitude, events.magnitude)
    return [_Event(file, row, *values) for row, values in enumerate(zip(*(c.tolist() for c in columns), strict=True))]


class _Known:
    def __init__(self) -> None:
        self.by_id_alone = self._count = 0
        self._by_id: dict[str, list[tuple[int, _Event]]] = {}
        self._by_time: dict[float, list[tuple[int, _Event]]] = {}

    def add(self, events: Sequence[_Event]) -> list[int]:
        matched: dict[int, int] = {}
        taken: set[int] = set()
        firm = sorted(match for event in events for match in self._firm_matches(event)) if self._count else []
        for _, row, number in firm:
            if row not in matched and number not in taken:
                matched[row] = number
                taken.add(number)
        matched |= self._short_id_matches([event for event in events if event.row not in matched], taken)
        for event in events:
            if event.row not in matched:
                matched[event.row], self._count = self._count, self._count + 1
            self._by_id.setdefault(event.id, []).append((matched[event.row], event))
            if event.is_timed:
                self._by_time.setdefault(event.time_s // _LOCATED_S, []).append((matched[event.row], event))
        return [matched[event.row] for event in events]

    def _namesakes(self, event: _Event) -> list[tuple[int, _Event]]:
        return self._by_id.get(event.id, [])[-_MOST_CANDIDATES:] if event.id else []

    def _firm_matches(self, event: _Event) -> Iterator[tuple[float, int, int]]:
        """The gap in seconds, the event's row, and the number of a known event that it could be."""
        is_telling = bool(_TELLING_ID.search(event.id)) and (
            event.is_timed or not re.fullmatch(r"\d{4}-..-..", event.id)
        )
        for number, other in self._namesakes(event):
            timed = event.is_timed and other.is_timed
            if (is_telling or timed) and not _conflict(event, other):
                gap_s = _gap_s(event, other) if timed else 0.0
                if is_telling or event.id.startswith(_RESOURCE_ID) or gap_s <= _LOCATED_S:
                    yield gap_s - _NAMED_S, event.row, number
        for zone_s in (0, _BEIJING_S, -_BEIJING_S) if event.is_timed else ():
            for step in (-1, 0, 1):
                slot = (event.time_s + zone_s) // _LOCATED_S + step
                for number, other in self._by_time.get(slot, [])[-_MOST_CANDIDATES:]:
                    if _same_origin(event, other):
                        yield _gap_s(event, other), event.row, number

    def _short_id_matches(self, events: Sequence[_Event], taken: set[int]) -> dict[int, int]:
        """Two files share their numbering if their common events mostly agree, or have nothing to compare."""
        pairs: dict[FileEvents, list[tuple[int, _Event, _Event]]] = defaultdict(list)
        for event in events:
            for number, other in self._namesakes(event):
                if number not in taken:
                    pairs[other.file].append((number, event, other))
        matched: dict[int, int] = {}
        contradicted: set[int] = set()
        unconfirmed: dict[int, int] = {}
        for candidates in pairs.values():
            votes = [_votes(event, other) for _, event, other in candidates]
            cast = [vote for some in votes for vote in some]
            shared = sum(cast) >= _AGREEING_SHARE * len(cast)
            for (number, event, _), some in zip(candidates, votes, strict=True):
                if not shared or (some and not any(some)):
                    contradicted.add(number)
                else:
                    (matched if cast else unconfirmed).setdefault(event.row, number)
        unconfirmed = {row: n for row, n in unconfirmed.items() if row not in matched and n not in contradicted}
        self.by_id_alone += len(unconfirmed)
        return {row: number for number, row in {n: row for row, n in (unconfirmed | matched).items()}.items()}


def _votes(event: _Event, other: _Event) -> list[bool]:
    """For each thing that both give, whether they agree on it."""
    if _conflict(event, other) or (event.is_timed and other.is_timed):  # Times that agree have matched already.
        return [False]
    ours, theirs = event.file.values[event.row], other.file.values[other.row]
    return [not ours[key].isdisjoint(theirs[key]) for key in ours.keys() & theirs.keys()]


def _conflict(event: _Event, other: _Event) -> bool:
    if event.is_timed and other.is_timed:
        apart = _gap_s(event, other) > _NAMED_S
    else:
        apart = abs(event.time_s - other.time_s) >= _DAY_S
    return apart or _distance_km(event, other) > _NAMED_KM


def _same_origin(event: _Event, other: _Event) -> bool:
    gap_s, distance_km = _gap_s(event, other), _distance_km(event, other)
    if not event.file.for_records:
        if abs(event.magnitude - other.magnitude) > _LOCATED_MAGNITUDE:
            return False
        # Times to the minute coincide too easily.
        if event.time_s % 60 == other.time_s % 60 == 0:
            return gap_s == 0 and distance_km == 0
    if math.isnan(distance_km):
        return gap_s <= _UNLOCATED_S
    return gap_s <= _LOCATED_S and distance_km <= _LOCATED_KM


def _gap_s(event: _Event, other: _Event) -> float:
    """A table's times may be in either UTC or Beijing time."""
    ours, theirs = (
        (0, _BEIJING_S) if offset_h is None else (offset_h * 3600,)
        for offset_h in (event.file.utc_offset_h, other.file.utc_offset_h)
    )
    return round(min(abs(event.time_s - a - other.time_s + b) for a in ours for b in theirs), 3)


def _distance_km(event: _Event, other: _Event) -> float:
    """On a plane, which is close enough over such distances. NaN unless both are located."""
    east_deg = ((event.longitude - other.longitude + 180) % 360 - 180) * math.cos(math.radians(event.latitude))
    return math.hypot(event.latitude - other.latitude, east_deg) * KM_PER_DEGREE
