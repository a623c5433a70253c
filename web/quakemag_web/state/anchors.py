"""What ties a choice to its readings, so that it finds them again after they were renamed, revised or read anew."""

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from quakemag.grouping import Codes, Floats, group_rows
from quakemag.network import Tick
from quakemag.readings import COMPONENT_LETTERS, Events, Readings

if TYPE_CHECKING:
    from quakemag.waveforms import Origin


class Anchor(NamedTuple):
    """The event and the readings that a tick was about when it was made.

    ``event_key`` and ``keys`` are those of ``Events`` and ``Readings``, where the source gives any. A file gives none,
    and its readings are known by ``places``: file, line, position in the line, and how many readings the line has.
    A measured event has no key, and is known by ``when``: the ``time_s`` and ``reach_s`` of its ``EventAnchor``.
    """

    event_key: str
    when: list[float]
    keys: list[str]
    places: list[tuple[str, int, int, int]]
    component: str

    @classmethod
    def of(cls, rows: Codes, readings: Readings, *, from_files: bool) -> "Anchor":
        """For some rows of one station magnitude. Only readings that are ``from_files`` keep their line numbers."""
        event, places = readings.event[rows[0]], []
        for row in rows.tolist() if from_files else ():
            file, line = readings.files[readings.file[row]], int(readings.line[row])
            beside = _on_line(readings, file, line).tolist()
            places.append((file, line, beside.index(row), len(beside)))
        keys = [key for key in readings.key[rows].tolist() if key]
        component = COMPONENT_LETTERS[readings.component[rows[0]]]
        event_key = readings.events.key[event]
        when = [] if from_files or event_key else _when(readings.events, event)
        return cls(event_key, when, keys, places, component)

    @classmethod
    def parse(cls, kept: object) -> "Anchor | None":
        """From the JSON in which it was saved, or ``None`` if that is damaged."""
        match kept:
            case [str(event_key), list(when), list(keys), list(places), str(component)]:
                try:
                    located = [(str(file), int(line), int(at), int(count)) for file, line, at, count in places]
                    return cls(event_key, list(map(float, when[:2])), list(map(str, keys)), located, component)
                except (ValueError, TypeError, OverflowError):
                    return None
        return None


def follow(tick: Tick, anchor: Anchor | None, readings: Readings) -> list[Tick]:
    """The tick under the present names of its readings. There is none if they are gone."""
    if anchor is None:
        return [tick] if tick.rows(readings).size else []
    rows = _rows(tick, anchor, readings)
    if not rows.size:
        return []
    group, first = group_rows(readings.event[rows], readings.station[rows], readings.type[rows])
    ticks = []
    for number, row in enumerate(rows[first].tolist()):
        event, station = readings.events.id[readings.event[row]], readings.stations.name[readings.station[row]]
        whole = Tick(event, station, readings.types[readings.type[row]], tick.used)
        is_chosen = np.isin(whole.rows(readings), rows[group == number])
        # A reading that was moved to another station must not take that station's own readings with it.
        if not tick.reading and (is_chosen.all() or whole[1:3] == tick[1:3]):
            ticks.append(whole)
        else:
            ticks += [whole._replace(reading=place + 1) for place in np.flatnonzero(is_chosen).tolist()]
    return ticks


def _rows(tick: Tick, anchor: Anchor, readings: Readings) -> Codes:
    if placed := _in_places(anchor, readings):
        return np.array(placed, dtype=np.intp)
    event = _event(tick.event, anchor, readings.events)
    if event is None:
        return np.empty(0, dtype=np.intp)
    if anchor.keys:
        rows = np.flatnonzero(readings.event == event)
        rows = rows[np.isin(readings.key[rows], anchor.keys)]
        # A measured channel has one key under all types, while a notebook's reading may change its type.
        is_same_type = np.array(readings.types, dtype=object)[readings.type[rows]] == tick.type
        return rows if anchor.event_key and not is_same_type.any() else rows[is_same_type]
    rows = tick._replace(event=readings.events.id[event]).rows(readings)
    if tick.reading:
        rows = rows[np.array(COMPONENT_LETTERS)[readings.component[rows]] == anchor.component]
    return rows


def _in_places(anchor: Anchor, readings: Readings) -> list[int]:
    """The rows at the anchor's places in the files, or none if any of those lines now gives other readings."""
    rows = []
    for file, line, position, count in anchor.places:
        beside = _on_line(readings, file, line)
        if len(beside) != count or not 0 <= position < count:
            return []
        rows.append(int(beside[position]))
    return rows


def _on_line(readings: Readings, file: str, line: int) -> Codes:
    rows = np.flatnonzero(readings.line == line)
    own: Codes = rows[np.array(readings.files, dtype=object)[readings.file[rows]] == file]
    return own


def _event(id: str, anchor: Anchor, events: Events) -> int | None:
    """The event with the anchor's key, or the measured one that ``EventAnchor`` finds, or else that of this id."""
    if anchor.when:
        from quakemag.waveforms.saved_edits import EventAnchor

        origins = _origins_near(events, anchor.when[0])
        found = EventAnchor(id, *anchor.when).find(list(origins.values()))
        return next((event for event, origin in origins.items() if origin is found), None)
    same = np.flatnonzero(events.key == anchor.event_key if anchor.event_key else events.id == id)
    return int(same[0]) if len(same) == 1 else None


def _when(events: Events, event: int) -> list[float]:
    if np.isnat(events.time[event]):
        return []
    from quakemag.waveforms.saved_edits import EventAnchor

    origins = _origins_near(events, float(_times_s(events)[event]))
    anchor = EventAnchor.of(origins[event], list(origins.values()))
    return [anchor.time_s, anchor.reach_s]


def _origins_near(events: Events, time_s: float) -> dict[int, "Origin"]:
    """By their index and in order of time, the events that could be a correction of this time, or limit its reach."""
    from quakemag.waveforms import Origin
    from quakemag.waveforms.saved_edits import CORRECTION_S

    times_s = _times_s(events)
    near = np.flatnonzero(np.abs(times_s - time_s) <= 2 * CORRECTION_S)
    in_order = near[np.argsort(times_s[near])].tolist()
    return {event: Origin(float(times_s[event]), math.nan, math.nan, math.nan, events.id[event]) for event in in_order}


def _times_s(events: Events) -> Floats:
    """Seconds since 1970, or NaN."""
    return np.asarray((events.time - np.datetime64(0, "ms")) / np.timedelta64(1, "s"), dtype=np.float64)
