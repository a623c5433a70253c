"""The user's choices of readings and stations, kept as a list of steps so that each can be undone."""

import json
from dataclasses import replace
from typing import Any

from quakemag.network import Choices, Tick
from quakemag.readings import Readings, SetAside
from quakemag_web.state.derived import derive
from quakemag_web.state.session import Inputs, Session


class ChoiceLog:
    """Saved as a JSON list of ``["tick" or "forget", *Tick]``, ``["station", name, is left out]`` and ``["clear"]``."""

    def __init__(self, session: Session, settings: Inputs) -> None:
        self._session, self._settings = session, settings
        self._kept = session.inputs("choices", {"steps": ""})

    @property
    def choices(self) -> Choices:
        choices = derive(self._session, _replay, self._kept["steps"])
        return replace(choices, ignore_weights=bool(self._settings["ignore_weights"]))

    @property
    def can_undo(self) -> bool:
        return bool(self._kept["steps"])

    def tick(self, tick: Tick, readings: Readings) -> None:
        """Record a tick. If it only restores what the file says, the reading's earlier tick is removed instead."""
        set_aside = replace(_without(self.choices, tick), stations_left_out=()).apply(readings).set_aside
        is_used = set_aside[tick.rows(readings)] == SetAside.NO
        had_ticks = _without(self.choices, tick) != self.choices
        restores = (is_used.all() or (had_ticks and is_used.any())) if tick.used else not is_used.any()
        self._add("forget" if restores else "tick", *tick)

    def forget(self, tick: Tick) -> None:
        self._add("forget", *tick)

    def leave_out(self, station: str, *, is_left_out: bool) -> None:
        self._add("station", station, is_left_out)

    def clear(self) -> None:
        self._add("clear")

    def undo(self) -> None:
        steps = _steps(self._kept["steps"])[:-1]
        self._kept["steps"] = json.dumps(steps) if steps else ""

    def reset(self) -> None:
        self._kept.reset()

    def _add(self, *step: object) -> None:
        self._kept["steps"] = json.dumps([*_steps(self._kept["steps"]), step])


def _steps(text: str) -> list[Any]:
    try:
        return steps if isinstance(steps := json.loads(text), list) else []
    except ValueError:
        return []


def _without(choices: Choices, tick: Tick) -> Choices:
    return replace(choices, ticks=choices.ticked(tick).ticks[:-1])


def _replay(text: str) -> Choices:
    choices = Choices()
    for step in _steps(text):
        match step:
            case [("tick" | "forget") as kind, str(event), str(station), str(type), bool(used), int(reading)]:
                tick = Tick(event, station, type, used, reading)
                choices = choices.ticked(tick) if kind == "tick" else _without(choices, tick)
            case ["station", str(name), bool(is_left_out)]:
                others = [other for other in choices.stations_left_out if other != name]
                choices = replace(choices, stations_left_out=(*others, name) if is_left_out else tuple(others))
            case ["clear"]:
                choices = Choices()
    return choices
