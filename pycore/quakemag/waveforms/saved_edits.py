"""Edits as they are saved, and how they follow their readings when an origin is corrected.

A reading's key holds its event's name, which for a typed origin is its time, and an edit's times count from the
origin. So each edit is saved with the origin time that it was made at, and is moved to the event as it now stands.
"""

import json
import math
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from quakemag.messages import InputError
from quakemag.waveforms.association import neighbours_of
from quakemag.waveforms.edits import Edit, from_plain, to_plain
from quakemag.waveforms.origins import Origin, parse_time

CORRECTION_S = 90.0
"""The furthest that a correction moves an origin time: a misread minute, and a revision on top of it."""
_KEY = re.compile(r"(.*) ([^ .]*\.[^.]*\.[^.]*\.[^.]*) (\S+)", re.DOTALL)
"""An event's name may hold spaces and dots, and a SEISAN component such as ``S Z`` a space."""


class EventAnchor(NamedTuple):
    """An event as it was when the user made a choice about it, by which to find it again after a correction."""

    name: str
    time_s: float = math.nan
    """Since 1970. It is NaN in work of earlier releases, if the name is not a time."""
    reach_s: float = CORRECTION_S
    """How far an event of another name may be. It ends halfway to the next event, which is not a correction."""

    @classmethod
    def of(cls, origin: Origin, origins: Sequence[Origin]) -> "EventAnchor":
        """Return the anchor of ``origin``, which is one of ``origins``. Those are in order of time."""
        halfway_s = [abs(other.time_s - origin.time_s) / 2 for other in neighbours_of(origin, origins)]
        return cls(origin.name, origin.time_s, min([CORRECTION_S, *halfway_s]))

    def find(self, origins: Sequence[Origin]) -> Origin | None:
        """Return the event among ``origins``: one of the same name at about the same time, or else the nearest."""
        for origin in origins:
            if origin.name == self.name and (math.isnan(self.time_s) or self._gap_s(origin) <= CORRECTION_S):
                return origin
        nearest = min(origins, key=self._gap_s, default=None)
        return nearest if nearest and self._gap_s(nearest) < self.reach_s else None

    def _gap_s(self, origin: Origin) -> float:
        return abs(origin.time_s - self.time_s)


class SavedEdit(NamedTuple):
    """An edit, whose times count from ``event.time_s``, and the reading that it was made on."""

    event: EventAnchor
    channel: str
    scale: str
    edit: Edit

    @property
    def key(self) -> str:
        return f"{self.event.name} {self.channel} {self.scale}"

    @classmethod
    def of(cls, key: str, edit: Edit, event: EventAnchor) -> "SavedEdit":
        """Return the edit of the reading ``key``, whose event is ``event``."""
        return cls(event, *split_key(key)[1:], edit)

    def moved_to(self, origin: Origin) -> "SavedEdit":
        """Return the edit for a corrected origin, with its window and peak on the same samples."""
        later_s = 0 if math.isnan(self.event.time_s) else round(self.event.time_s - origin.time_s, 6)
        window_s, swing_s = self.edit.window_s, self.edit.swing_s
        edit = replace(
            self.edit,
            window_s=window_s and (window_s[0] + later_s, window_s[1] + later_s),
            swing_s=None if swing_s is None else swing_s + later_s,
        )
        return self._replace(event=self.event._replace(name=origin.name, time_s=origin.time_s), edit=edit)


def split_key(key: str) -> tuple[str, str, str]:
    """Return the event's name, the channel's id and the scale's id in a reading's key."""
    parts = _KEY.fullmatch(key)
    return (parts[1], parts[2], parts[3]) if parts else (key, "", "")


def follow_origins(saved: Sequence[SavedEdit], origins: Sequence[Origin]) -> dict[SavedEdit, SavedEdit]:
    """Return each edit whose event is among ``origins``, with what it becomes there.

    If several come to one reading, the last in ``saved`` is kept.
    """
    events = {anchor: anchor.find(origins) for anchor in {each.event for each in saved}}
    by_key = {}
    for each in saved:
        if origin := events[each.event]:
            with suppress(InputError):  # The move took its times out of the range that an edit may have.
                moved = each.moved_to(origin)
                by_key[moved.key] = each, moved
    return dict(by_key.values())


def write_edits(saved: Sequence[SavedEdit]) -> str:
    """Return the edits as JSON: what ``to_plain`` gives, with each one's ``origin_s`` and ``reach_s`` added."""
    plain = to_plain({each.key: each.edit for each in saved})
    for each in saved:
        if each.key in plain and not math.isnan(each.event.time_s):
            plain[each.key] |= {"origin_s": each.event.time_s, "reach_s": each.event.reach_s}
    return json.dumps(plain)


def read_edits(text: str) -> list[SavedEdit]:
    """Return the edits that ``write_edits`` or an earlier release wrote. Damaged text gives none."""
    try:
        plain = json.loads(text)
        return [SavedEdit.of(key, edit, _anchor(key, plain[key])) for key, edit in from_plain(plain).items()]
    except (ValueError, TypeError, OverflowError, RecursionError):
        return []


def _anchor(key: str, fields: Mapping[str, Any]) -> EventAnchor:
    name = split_key(key)[0]
    if "origin_s" in fields:
        return EventAnchor(name, float(fields["origin_s"]), float(fields.get("reach_s", CORRECTION_S)))
    if name.endswith("Z"):  # An origin with no id is named by its time. An id may be a rounded time, but not so.
        with suppress(InputError):
            return EventAnchor(name, parse_time(name))
    return EventAnchor(name)
