"""Epicentres that a file leaves open: which number is the latitude, or which hemisphere is meant."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from quakemag.readers.result import PickedReport, Report
from quakemag.readings import Events


class Placing(NamedTuple):
    """One way to read a file's coordinates: exchanged or not, and with these signs."""

    exchanged: bool = False
    north: int = 1
    east: int = 1

    def apply(self, events: Events) -> Events:
        """Return the events with their coordinates read in this way."""
        first, second = (events.longitude, events.latitude) if self.exchanged else (events.latitude, events.longitude)
        return replace(events, latitude=self.north * first, longitude=self.east * second)

    def fits(self, events: Events) -> bool:
        """Whether every event then has a possible latitude and longitude."""
        placed = self.apply(events)
        return not np.any((np.abs(placed.latitude) > 90) | (placed.longitude < -180) | (placed.longitude > 360))


class OpenPlace(NamedTuple):
    """The possible readings of a file's coordinates. If ``presumed``, the first holds unless the records refute it."""

    file: str
    placings: Sequence[Placing]
    presumed: bool = False


@dataclass(frozen=True, kw_only=True)
class OpenReport(PickedReport):
    """A report whose events have their coordinates as written, until one of the placings is applied."""

    open_place: OpenPlace


def left_open(report: Report, open_place: OpenPlace) -> OpenReport:
    """Return the report of a reader that was asked for picks, with the choice that remains."""
    return OpenReport(**vars(report), open_place=open_place)
