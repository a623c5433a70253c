"""Readings that the report pages take from another page, and that follow it when it changes."""

from importlib import import_module
from typing import Literal, NamedTuple, get_args

import numpy as np

from quakemag.readings import Events, Readings
from quakemag_web.state.records import NAME, has_records
from quakemag_web.state.session import Session

SourcePage = Literal["waveforms", "inversion", "sheet"]
"""The id of a page whose module ``handing`` has a function ``handed_readings(session, *, example)``."""


class HandedReadings(NamedTuple):
    """A page's readings as they now stand. ``name`` stands for a file's name."""

    name: str
    readings: Readings
    simulated: bool


def readings_of(session: Session, page: SourcePage, *, example: bool) -> HandedReadings | None:
    """The page's readings, or ``None`` while they are being computed. Raises ``InputError`` if it has none."""
    module = import_module(f"quakemag_web.pages.{page}.handing")
    found: HandedReadings | None = module.handed_readings(session, example=example)
    return found


class ReadingSource:
    """Which page the report follows, if any. It is kept with the work, so it outlasts a reload."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._kept = session.inputs("report-source", {"page": "", "example": ""})

    @property
    def page(self) -> SourcePage | None:
        return next((page for page in get_args(SourcePage) if page == self._kept["page"]), None)

    @property
    def is_example(self) -> bool:
        return bool(self._kept["example"])

    @property
    def is_lost(self) -> bool:
        """Whether the readings were measured on waveforms that were too large to keep, and are gone since a reload."""
        if self.page in (None, "sheet") or self.is_example:
            return False
        return bool(self._session.values.get(NAME, {}).get("not_kept")) and not has_records(self._session)

    def choose(self, page: SourcePage | None, *, example: bool = False) -> None:
        self._kept["page"], self._kept["example"] = page or "", "1" if example else ""

    def readings(self) -> HandedReadings | None:
        """As ``readings_of`` gives them, for the page that is followed."""
        return readings_of(self._session, self.page, example=self.is_example) if self.page else None


def are_other_events(before: Events, after: Events) -> bool:
    """Whether no event has stayed. One that was renamed, or whose origin was revised, keeps its key or its day."""
    return _marks(before).isdisjoint(_marks(after))


def _marks(events: Events) -> set[object]:
    days = events.time[~np.isnat(events.time)].astype("datetime64[D]")
    return {*events.id.tolist(), *events.key.tolist(), *days.tolist()} - {""}
