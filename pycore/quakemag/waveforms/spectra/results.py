"""The spectra that were made, and the records that gave none."""

import sys
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from quakemag.attenuation.spectra import Spectra
from quakemag.frames import Frame, Framed
from quakemag.grouping import Floats
from quakemag.messages import Message, Phrase
from quakemag.waveforms.origins import Origin
from quakemag.waveforms.spectra.records import PackedRecords, Record
from quakemag.waveforms.spectra.settings import SpectraSettings


@dataclass(frozen=True, eq=False)
class RecordSpectra(Framed):
    """The result of ``make_spectra``. ``spectra`` is what the inversion takes.

    Parameters
    ----------
    origins : list of Origin
        The events that were recorded, in order of time.
    records : sequence of Record
        One for each event and sensor. Each is in either ``used`` or ``left_out``.
    settings : SpectraSettings
        As they were given.
    problems, notes : list of Message
        What could not be read in the files, and what else bears on the result.
    """

    origins: Sequence[Origin]
    records: PackedRecords
    settings: SpectraSettings
    problems: Sequence[Message]
    notes: Sequence[Message]

    @cached_property
    def used(self) -> PackedRecords:
        """In the order of the rows of ``spectra``."""
        return self.records.part(used=True)

    @cached_property
    def left_out(self) -> PackedRecords:
        return self.records.part(used=False)

    @property
    def reasons(self) -> list[tuple[Phrase, int]]:
        """Each reason for leaving records out, with their count, commonest first."""
        return Counter(record.reason for record in self.left_out if record.reason).most_common()

    def name_of(self, record: Record) -> tuple[str, str]:
        """Return the event and station of a ``record``, as the inversion knows them."""
        return self.origins[record.event].name, record.station

    @cached_property
    def by_name(self) -> dict[tuple[str, str], list[int]]:
        """The places in ``records`` of each event and station."""
        found: dict[tuple[str, str], list[int]] = {}
        for index, record in enumerate(self.records):
            found.setdefault(self.name_of(record), []).append(index)
        return found

    @cached_property
    def spectra(self) -> Spectra:
        """For ``quakemag.attenuation.invert``."""
        described = ((self.origins[each.event], sys.intern(each.station), each.hypocentral_km) for each in self.used)
        origins, stations, distances_km = zip(*described, strict=True)
        (amplitude, noise), frequency_hz = self.used.stacked(), self.settings.frequency_hz
        known = ~np.isnan(amplitude).all(axis=0)

        def of_events(name: str) -> Floats | None:
            values = np.array([getattr(origin, name) for origin in origins], dtype=np.float64)
            return None if np.isnan(values).all() else values

        return Spectra(
            event=np.array([origin.name for origin in origins], dtype=object),
            station=np.array(stations, dtype=object),
            hypocentral_km=np.array(distances_km),
            frequency_hz=frequency_hz[known],
            amplitude=amplitude[:, known],
            signal_to_noise=(amplitude / np.where(noise > 0, noise, np.nan))[:, known],
            magnitude=of_events("magnitude"),
            depth_km=of_events("depth_km"),
            latitude=of_events("latitude"),
            longitude=of_events("longitude"),
        )

    def as_columns(self) -> Frame:
        return self.spectra.as_columns()
