"""The notebook's events and stations as they are kept, and the steps that can be undone.

The open event is the input group ``sheet``. The others are in the group ``notebook``, as JSON of what each changed.
"""

import json
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from quakemag.event_sheet import Entry
from quakemag.event_sheet.editing import entries_by_line, with_replaced
from quakemag.event_sheet.notebook import NotedEvent, notebook_readings, reading_key
from quakemag.messages import InputError, Message, Text
from quakemag.readings import Readings
from quakemag.stations import as_station
from quakemag_web.pages.sheet.keys import carried_keys, cut_lines, event_key, line_keys, new_key
from quakemag_web.pages.sheet.values import (
    ASSUMED,
    DEFAULTS,
    EXAMPLE,
    GIVEN,
    OWN,
    NotebookCorrections,
    Worked,
    bounded,
    prepare,
    title,
)
from quakemag_web.state.derived import derive, derive_as
from quakemag_web.state.session import Session
from quakemag_web.state.upload import Upload, at_once
from quakemag_web.translations.sheet import Book, Remembered, RowForm, Sheet

if TYPE_CHECKING:
    from quakemag.calibration import Corrections

Values = dict[str, str]

HANDED_NAME = "field-notebook"
"""Stands for a file's name where the notebook's readings are the report."""
_MOST_UNDONE = 100
_LARGEST_CORRECTION = 3


class Notebook:
    """The events and stations, shared as ``session.shared(Notebook)``."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self.event = session.inputs("sheet", DEFAULTS)
        self.stations = session.inputs("notebook-stations", {}).changed
        """Each remembered station's name, and the ML correction that was typed for it."""
        self.corrections = Upload(session, "notebook-corrections", at_once(_read_corrections))
        self.status: Text | None = None
        """What the last step did."""
        self._others = session.inputs("notebook", {"events": "[]", "open": "0"})
        self._groups = (self.event.changed, self._others.changed, self.stations)
        self._undone: list[list[Values]] = []
        self._done = [self._state()]
        self._typing: str | None = None
        self._cut: dict[str, dict[str, str]] = {}
        """By an event's key, the lines that were last taken out of its text, with their keys."""
        session.after_undo.append(self.record)
        if session.values.get("choices"):
            from quakemag_web.state.choice_log import anchor_old_choices

            anchor_old_choices(session, (HANDED_NAME, self.readings))

    @property
    def events(self) -> list[Values]:
        others = self._closed_events
        return [*others[: self.place], dict(self.event.changed), *others[self.place :]]

    @property
    def place(self) -> int:
        """The index of the open event in ``events``."""
        text = self._others["open"]
        return min(int(text), len(self._closed_events)) if text.isdecimal() else 0

    @property
    def text(self) -> str:
        """The lines that a new reading joins."""
        return "" if self.event["readings"] == EXAMPLE else self.event["readings"]

    @property
    def correcting(self) -> NotebookCorrections:
        typed = []
        for station in self.stations:
            with suppress(InputError):
                typed += [] if (value := self.correction(station)) is None else [(station, value)]
        return NotebookCorrections(self.corrections.result[0] if self.corrections.result else None, tuple(typed))

    def correction(self, station: str) -> float | None:
        """The correction that was typed for a station. Raises ``InputError`` if it is no number or too large."""
        text, label = self.stations[station], Remembered.correction(station=station)
        return bounded(text, label, -_LARGEST_CORRECTION, _LARGEST_CORRECTION) if text.strip() else None

    def prepared(self) -> Worked:
        return prepare(self.event.changed, self.correcting)

    def worked_out(self, place: int, correcting: NotebookCorrections) -> Worked:
        """The event at this place in ``events``, with its sheet."""
        return self._worked_out(place, self.events[place], correcting)

    def _worked_out(self, place: int, values: Values, correcting: NotebookCorrections) -> Worked:
        def work() -> Worked:
            prepared = prepare(values, correcting)
            return prepared.with_text(prepared.values["readings"])

        return derive_as(self._session, (Notebook, place), (values, correcting), work)

    def noted(self, correcting: NotebookCorrections) -> list[NotedEvent]:
        """The events that have readings, the example only if there are no others. Any fault raises ``InputError``."""
        worked = [self._worked_out(*each, correcting) for each in enumerate(self.events)]
        filled = [one for one in worked if one.values["readings"].strip()]
        filled = [one for one in filled if not one.is_example] or filled
        for one in filled:
            if one.sheet and one.sheet.problems:
                line, reason = one.sheet.problems[0]
                raise InputError(Book.faulty(event=title(one.values), reason=Book.on_line(line=line, reason=reason)))
        if not (noted := [event for one in filled if (event := one.noted()).sheet.rows]):
            raise InputError(Sheet.empty)
        return noted

    def readings(self) -> Readings:
        """The readings of all events, uncorrected. Raises as ``noted`` does."""
        return notebook_readings(self.noted(NotebookCorrections()), HANDED_NAME)

    @property
    def entries(self) -> list[Entry]:
        """The open event's readings, in the order of its lines."""
        by_line = entries_by_line(self.event["readings"], self.prepared().settings)
        return [entry for entries in by_line.values() for entry in entries]

    def write(self, text: str) -> None:
        """Set the open event's lines."""
        self._set_lines(text, carried_keys(self.event["readings"], self._line_keys, text, {}))

    def type_lines(self, text: str) -> None:
        """Set the open event's lines as they are typed. A line that is cut and pasted stays the same reading."""
        event, old_text, old_keys = event_key(self.event.changed), self.event["readings"], self._line_keys
        keys = carried_keys(old_text, old_keys, text, self._cut.get(event, {}))
        if cut := cut_lines(old_text, old_keys, keys):
            self._cut[event] = cut
        self._set_lines(text, keys)
        self.record(typing="readings")

    def replace(self, old: Entry, new: Entry | None) -> None:
        """Change a reading of the open event, or delete it if ``new`` is ``None``. The readings keep their keys."""
        old_keys = self._line_keys
        staying = [reading_key(old_keys, entry) for entry in self.entries if new or entry != old]
        self.write(with_replaced(self.event["readings"], old, new, self.prepared().settings))
        keys, entries = self._line_keys, self.entries
        if len(entries) == len(staying):
            for entry, key in zip(entries, staying, strict=True):
                if not entry.part:
                    keys[entry.line - 1] = key
            self._set_lines(self.event["readings"], keys)

    @property
    def _line_keys(self) -> list[str]:
        return line_keys({**self.event.changed, "readings": self.event["readings"]})

    def _set_lines(self, text: str, keys: Sequence[str]) -> None:
        self.event["readings"], self.event["line_keys"] = text, " ".join(keys)

    def give_depth(self, text: str) -> None:
        self.event["depth"], self.event["depth_is"] = text, GIVEN
        self.record(typing="depth")

    def remember(self, stations: Iterable[str]) -> None:
        for station in stations:
            self.stations.setdefault(as_station(station).name, "")

    def open(self, place: int) -> None:
        """Turning to another event is no step of its own."""
        if 0 <= place < len(self.events):
            self._remember_pasted()
            self._keep(self.events, place)
            self._done[-1], self._typing, self.status = self._state(), None, None

    def add(self, *added: Mapping[str, str], in_place: bool = False) -> None:
        """New events, with the open one's settings. They take its place if asked, or if it holds nothing to keep."""
        self._remember_pasted()
        events, usual = self.events, {name: text for name, text in self.event.changed.items() if name not in OWN}
        if in_place or not (self.text.strip() or any(self.event[name] for name in ("name", "time", "mw"))):
            del events[self.place]
        numbers = (event.get("number", "1") for event in events)
        first = 1 + max((int(number) for number in numbers if number.isdecimal()), default=0)
        for number, values in enumerate(added, first):
            events.append(usual | {"number": str(number), "key": new_key(), "depth_is": ASSUMED} | dict(values))
        self._keep(events, len(events) - 1)
        self.record()

    def delete(self) -> None:
        """Delete the open event. The last one leaves an empty event in its place."""
        events, place = self.events, self.place
        if len(events) == 1:
            self.add({"readings": ""}, in_place=True)
            return
        del events[place]
        self._keep(events, min(place, len(events) - 1))
        self.record()

    def record(self, status: Text | None = None, *, typing: str | None = None) -> None:
        """Mark the end of a step. What is typed into one field without a break is one step."""
        if (state := self._state()) != self._done[-1]:
            earlier = self._done[:-1] if typing and typing == self._typing else self._done
            self._done, self._undone, self._typing = [*earlier[-_MOST_UNDONE:], state], [], typing
        self.status = status

    @property
    def can_undo(self) -> bool:
        return len(self._done) > 1

    @property
    def can_redo(self) -> bool:
        return bool(self._undone)

    def undo(self) -> None:
        if self.can_undo:
            self._undone.append(self._done.pop())
            self._restore(RowForm.undone)

    def redo(self) -> None:
        if self.can_redo:
            self._done.append(self._undone.pop())
            self._restore(None)

    @property
    def _closed_events(self) -> Sequence[Values]:
        return derive(self._session, _parsed, self._others["events"])

    def _remember_pasted(self) -> None:
        sheet = self.prepared().with_text(self.text).sheet
        self.remember(row.station for row in (sheet.rows if sheet else ()))

    def _keep(self, events: Sequence[Values], place: int) -> None:
        self.event.reset()
        for name, text in events[place].items():
            self.event[name] = text
        self._others["events"] = json.dumps([*events[:place], *events[place + 1 :]], ensure_ascii=False)
        self._others["open"] = str(place)

    def _state(self) -> list[Values]:
        return [dict(group) for group in self._groups]

    def _restore(self, status: Text | None) -> None:
        for group, values in zip(self._groups, self._done[-1], strict=True):
            group.clear()
            group.update(values)
        self._typing, self.status = None, status


def _parsed(text: str) -> Sequence[Values]:
    try:
        return [{name: str(value) for name, value in event.items()} for event in json.loads(text)]
    except (ValueError, TypeError, AttributeError):
        return []


def _read_corrections(file: tuple[str, bytes]) -> tuple["Corrections", list[Message]]:
    """Imported only when there is a file, since it brings in every reader."""
    from quakemag.calibration import read_corrections

    return read_corrections(file)
