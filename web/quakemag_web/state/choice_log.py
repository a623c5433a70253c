"""The user's choices of readings and stations, kept as a list of steps so that each can be undone."""

import json
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from quakemag.grouping import Codes
from quakemag.messages import InputError
from quakemag.network import Choices, Tick
from quakemag.network.choices import named_stations
from quakemag.readings import Readings, SetAside
from quakemag_web.state import handed
from quakemag_web.state.anchors import Anchor, follow
from quakemag_web.state.derived import derive
from quakemag_web.state.session import Inputs, Session

_TICK_LENGTH = 6
"""Of a saved tick with no anchor, as release 0.2 wrote them."""


class _Outcome(NamedTuple):
    choices: Choices
    lapsed: dict[int, str]
    """Each choice that no longer applies, in words, by the place of its step."""


class ChoiceLog:
    """The steps are saved as a JSON list.

    Each is ``["tick" or "forget", *Tick, Anchor]``, ``["station", name, is left out]``, ``["clear"]``, or
    ``["drop", places]`` for earlier steps that are to be passed over.
    """

    def __init__(self, session: Session, settings: Inputs, readings: Callable[[], Readings | None]) -> None:
        """``readings`` gives those of the report, or ``None`` while there is none."""
        self._session, self._settings, self._readings = session, settings, readings
        self._kept = _kept(session)
        anchor_old_choices(session)

    @property
    def choices(self) -> Choices:
        """Those that apply to the report, under the names that it now has for their events and stations."""
        return replace(self._outcome.choices, ignore_weights=bool(self._settings["ignore_weights"]))

    @property
    def lapsed(self) -> list[str]:
        """The choices whose readings the report no longer has. They apply again if those come back."""
        return list(self._outcome.lapsed.values())

    @property
    def can_undo(self) -> bool:
        return bool(self._kept["steps"])

    def tick(self, tick: Tick, readings: Readings) -> None:
        """Record a tick. If it only restores what the file says, the reading's earlier tick is removed instead."""
        set_aside = replace(_without(self.choices, tick), stations_left_out=()).apply(readings).set_aside
        is_used = set_aside[tick.rows(readings)] == SetAside.NO
        had_ticks = _without(self.choices, tick) != self.choices
        restores = (is_used.all() or (had_ticks and is_used.any())) if tick.used else not is_used.any()
        self._add_tick("forget" if restores else "tick", tick)

    def forget(self, tick: Tick) -> None:
        self._add_tick("forget", tick)

    def forget_lapsed(self) -> None:
        self._add("drop", list(self._outcome.lapsed))

    def leave_out(self, station: str, *, is_left_out: bool) -> None:
        self._add("station", station, is_left_out)

    def clear(self) -> None:
        self._add("clear")

    def undo(self) -> None:
        steps = _steps(self._kept["steps"])[:-1]
        self._kept["steps"] = json.dumps(steps) if steps else ""

    def reset(self) -> None:
        self._kept.reset()

    @property
    def _outcome(self) -> _Outcome:
        return derive(self._session, _replay, self._kept["steps"], self._readings())

    def _add_tick(self, kind: str, tick: Tick) -> None:
        readings, anchor = self._readings(), None
        if readings is not None and (rows := tick.rows(readings)).size:
            anchor = Anchor.of(rows, readings, from_files=_handed_file(self._session) is None)
        self._add(kind, *tick, anchor)

    def _add(self, *step: object) -> None:
        self._kept["steps"] = json.dumps([*_steps(self._kept["steps"]), step])


def anchor_old_choices(session: Session, source: tuple[str, Callable[[], Readings]] | None = None) -> None:
    """Tie the ticks of release 0.2, which knew only names, to the handed readings that were saved with them.

    ``source`` is the name under which a page hands over readings that have keys, and what makes them. Ticks on that
    page's readings are then tied to those keys. The page calls this before anything in it can be changed.
    """
    kept, file = _kept(session), _handed_file(session)
    steps = _steps(kept["steps"])
    loose = [(step, *found) for step in steps if (found := _tick_of(step)) and not (found[1] and found[1].event_key)]
    if source is None:
        loose = [each for each in loose if each[2] is None]
    if not loose or file is None or (source and source[0] != file[0]):
        return
    with suppress(InputError):
        saved = handed.unpack(*file).readings
        present = source[1]() if source else saved
        for step, tick, _ in loose:
            rows = tick.rows(saved)
            if source and rows.size:
                rows = _same_readings(saved.take(rows), present)
            if rows.size:
                step[_TICK_LENGTH:] = [Anchor.of(rows, present, from_files=False)]
        kept["steps"] = json.dumps(steps)


def _same_readings(old: Readings, present: Readings) -> Codes:
    """Where one station magnitude's readings are now: in the only event that has their values, or that of their id."""
    rows = np.flatnonzero(
        (present.stations.name[present.station] == old.stations.name[old.station[0]])
        & (np.array(present.types, dtype=object)[present.type] == old.types[old.type[0]])
        & np.isin(present.amplitude, old.amplitude)
        & np.isin(present.component, old.component)
    )
    if len(set(present.event[rows].tolist())) > 1:
        rows = rows[present.events.id[present.event[rows]] == old.events.id[old.event[0]]]
    return rows


def _kept(session: Session) -> Inputs:
    return session.inputs("choices", {"steps": ""})


def _handed_file(session: Session) -> tuple[str, bytes] | None:
    return next((file for file in session.files.get("report", ()) if handed.is_packed(file[1])), None)


def _steps(text: str) -> list[Any]:
    try:
        return steps if isinstance(steps := json.loads(text), list) else []
    except ValueError:
        return []


def _tick_of(step: object) -> tuple[Tick, Anchor | None] | None:
    match step:
        case ["tick" | "forget", str(event), str(station), str(type), bool(used), int(reading), *anchor]:
            with suppress(InputError):
                return Tick(event, station, type, used, reading), Anchor.parse(anchor[0]) if anchor else None
    return None


def _without(choices: Choices, tick: Tick) -> Choices:
    return replace(choices, ticks=choices.ticked(tick).ticks[:-1])


def _in_force(steps: Sequence[Any]) -> dict[int, Any]:
    """By their places, the steps since the last ``clear``, without those that were dropped."""
    kept: dict[int, Any] = {}
    for place, step in enumerate(steps):
        match step:
            case ["clear"]:
                kept = {}
            case ["drop", list(places)]:
                kept = {other: each for other, each in kept.items() if other not in places}
            case _:
                kept[place] = step
    return kept


def _replay(text: str, readings: Readings | None) -> _Outcome:
    choices, stations, gone = Choices(), dict[str, int](), dict[int, tuple[Tick, Anchor | None]]()
    for place, step in _in_force(_steps(text)).items():
        match step, _tick_of(step):
            case ["station", str(name), bool(is_left_out)], _:
                stations.pop(name, None)
                stations |= {name: place} if is_left_out else {}
            case [kind, *_], (Tick() as made, anchor):
                ticks = [made] if readings is None else follow(made, anchor, readings)
                for tick in ticks:
                    choices = choices.ticked(tick) if kind == "tick" else _without(choices, tick)
                if not ticks:
                    gone = {at: old for at, old in gone.items() if not _overrules((made, anchor), old)}
                    gone |= {place: (made, anchor)} if kind == "tick" else {}
    lapsed = {place: str(tick) for place, (tick, _) in gone.items()}
    for name in list(stations):
        if readings is not None and not named_stations(readings.stations, [name]).any():
            lapsed[stations.pop(name)] = name
    return _Outcome(replace(choices, stations_left_out=tuple(stations)), lapsed)


def _overrules(later: tuple[Tick, Anchor | None], earlier: tuple[Tick, Anchor | None]) -> bool:
    """Whether a tick is about all the readings of an earlier one, when the report has those of neither."""
    (tick, anchor), (old, old_anchor) = later, earlier
    if anchor and old_anchor and anchor.event_key and anchor.keys:
        return anchor.event_key == old_anchor.event_key and set(old_anchor.keys) <= set(anchor.keys)
    return old[:3] == tick[:3] and tick.reading in (0, old.reading)
