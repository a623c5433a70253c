"""The result of measuring: each channel's row, the events' magnitudes, and the same as ordinary readings."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from quakemag.frames import Frame, Framed
from quakemag.grouping import Codes, group_mean, group_median, group_rows, group_sd
from quakemag.messages import InputError, Message, Phrase
from quakemag.readings import Component, Events, Motion, Readings, Stations
from quakemag.scales import Components, DistanceKind
from quakemag.waveforms.association import Sensor, find_sensors, neighbours_of
from quakemag.waveforms.edits import Edit, Edits
from quakemag.waveforms.io.archive import Archive
from quakemag.waveforms.io.trace import ChannelId
from quakemag.waveforms.magnitudes import judge
from quakemag.waveforms.origins import Origin
from quakemag.waveforms.processing.amplitudes import read_sensor
from quakemag.waveforms.processing.simulation import simulate
from quakemag.waveforms.rows import MeasuredRow, Skipped, row_columns
from quakemag.waveforms.settings import MeasureSettings
from quakemag.waveforms.views import TraceView

__all__ = ["EventMagnitude", "Measurements"]


class Remeasuring:
    unknown = Phrase("There is no reading “{key}”.", "没有“{key}”这条读数。")
    no_record = Phrase("{channel} has no record in that window.", "{channel} 在该时窗内没有记录。")


class EventMagnitude(NamedTuple):
    """The mean of the stations that have a reading in use, each with the median of its channels. NaN if none has."""

    event: int
    type: str
    magnitude: float
    sd: float
    stations: int
    flagged: int
    """How many channels are left out, by a flag or by the user."""


@dataclass(frozen=True, eq=False)
class Measurements(Framed):
    """It holds no samples: ``view`` and ``edited`` get them from the archive again."""

    origins: Sequence[Origin]
    rows: Sequence[MeasuredRow]
    """By event, and then by distance."""
    settings: MeasureSettings
    edits: Edits
    skipped: Sequence[Skipped] = ()
    problems: Sequence[Message] = ()
    """What could not be read in the files."""
    notes: Sequence[Message] = ()
    offered_shift_h: float | None = None
    """Where the origin finds only noise, the shift that would bring it to other records."""
    _sensors: dict[int, dict[ChannelId, Sensor]] = field(default_factory=dict, repr=False)
    """Those of the event that was last looked at."""

    def row(self, key: str) -> MeasuredRow:
        try:
            return self.rows[self._places[key]]
        except KeyError:
            raise InputError(Remeasuring.unknown(key=key)) from None

    @cached_property
    def readings(self) -> Readings:
        """One for each row, in order, with the magnitude as ``reported``."""
        rows, measured = self.rows, self.event_magnitudes
        own = {(each.event, each.type): each.magnitude for each in measured}
        places = {row.id[:2]: row.path.place for row in rows}
        events, stations, types = self._codes
        return Readings.of(
            len(rows),
            events=self._events(),
            stations=Stations.of(
                len(places),
                **dict(zip(("network", "code"), zip(*places, strict=True), strict=False)),
                **dict(zip(("latitude", "longitude", "elevation_m"), zip(*places.values(), strict=True), strict=False)),
            ),
            types=self.types,
            files=["waveforms"],
            event=events,
            station=stations,
            type=types,
            line=np.arange(len(rows)) + 1,
            reported=[row.magnitude for row in rows],
            amplitude=[row.amplitude * Motion.of_unit(row.scale.amplitude_unit)[1] for row in rows],
            motion=[row.motion for row in rows],
            component=[row.component for row in rows],
            period_s=[row.period_s for row in rows],
            distance_km=[row.distance_km for row in rows],
            hypocentral_km=[
                row.path.hypocentral_km
                if row.scale.distance_unit == "km" or row.scale.distance_kind is DistanceKind.HYPOCENTRAL
                else math.nan
                for row in rows
            ],
            azimuth_deg=[row.path.azimuth_deg for row in rows],
            set_aside=[row.set_aside for row in rows],
            event_magnitude=[own[row.event, row.scale.magnitude_type] for row in rows],
        )

    @cached_property
    def types(self) -> list[str]:
        return list(dict.fromkeys(row.scale.magnitude_type for row in self.rows))

    @cached_property
    def event_magnitudes(self) -> list[EventMagnitude]:
        """One for each event and type."""
        if not self.rows:
            return []
        events, stations, types = self._codes
        used = np.array([row.magnitude if row.used else math.nan for row in self.rows])
        result, first = group_rows(events, types)
        station, of_station = group_rows(result, stations)
        medians = group_median(station, used, len(of_station))
        owner, medians = result[of_station][~np.isnan(medians)], medians[~np.isnan(medians)]
        columns = (
            events[first].tolist(),
            [self.types[code] for code in types[first]],
            group_mean(owner, medians, len(first)).tolist(),
            group_sd(owner, medians, len(first)).tolist(),
            np.bincount(owner, minlength=len(first)).tolist(),
            np.bincount(result[np.isnan(used)], minlength=len(first)).tolist(),
        )
        return list(map(EventMagnitude, *columns))

    def view(self, archive: Archive, key: str) -> TraceView:
        row = self.row(key)
        sensor = self._sensor(archive, row)
        channel = next(channel for channel in sensor.channels if channel.id == row.id)
        if (simulated := simulate(sensor, channel, row.scale, row.edit, archive.traces)) is None:
            raise InputError(Remeasuring.no_record(channel=str(row.id)))
        return TraceView(row, simulated)

    def edited(self, archive: Archive, key: str, edit: Edit) -> Self:
        """With this in place of the row's edit; ``Edit()`` undoes it. Only that channel is measured again.

        A pair that gives one magnitude shares its tick. One that is read at one moment also shares its window, and
        is measured again together.
        """
        row = self.row(key)
        together = bool(row.partner) and row.scale.components is Components.VECTOR_SUM
        changes = {key: edit}
        if row.partner:
            partner = replace(self.row(row.partner).edit, used=edit.used)
            if together:
                moved = edit == Edit() or (edit.window_s, edit.swing_s) != (row.edit.window_s, row.edit.swing_s)
                partner = Edit(edit.window_s, None if moved else partner.swing_s, edit.used)
            changes[row.partner] = partner
        edits = {name: each for name, each in {**self.edits, **changes}.items() if each != Edit()}
        fresh = {name: replace(self.row(name), edit=each) for name, each in changes.items()}
        if any(replace(each, used=None) != replace(self.row(name).edit, used=None) for name, each in changes.items()):
            sensor = self._sensor(archive, row)
            if row.scale.components is not Components.VECTOR_SUM and row.component is not Component.VERTICAL:
                sensor = replace(sensor, channels=[channel for channel in sensor.channels if channel.id == row.id])
            for found in read_sensor(row.event, sensor, row.scale, archive.traces, self.settings, edits):
                if isinstance(found, MeasuredRow):
                    fresh[found.key] = found
            if fresh[key].edit != edit:
                raise InputError(Remeasuring.no_record(channel=str(row.id)), field="window")
        rows, name = list(self.rows), row.scale.magnitude_type
        peers = [at for at, each in enumerate(rows) if each.event == row.event and each.scale.magnitude_type == name]
        for at, judged in zip(peers, judge([fresh.get(rows[at].key, rows[at]) for at in peers]), strict=True):
            rows[at] = judged
        return replace(self, rows=rows, edits=edits)

    @cached_property
    def _places(self) -> dict[str, int]:
        return {row.key: index for index, row in enumerate(self.rows)}

    @cached_property
    def _codes(self) -> tuple[Codes, Codes, Codes]:
        """Each row's event, station and type."""
        stations: dict[tuple[str, ...], int] = {}
        codes = [
            (row.event, stations.setdefault(row.id[:2], len(stations)), self.types.index(row.scale.magnitude_type))
            for row in self.rows
        ]
        event, station, type = np.array(codes, dtype=np.intp).reshape(-1, 3).T
        return event, station, type

    def _events(self) -> Events:
        """Each with the first magnitude measured for it, or failing that the catalogue's."""
        origins = self.origins
        measured = {each.event: each for each in reversed(self.event_magnitudes) if each.stations}
        magnitudes = [
            (measured[index].magnitude, measured[index].type)
            if index in measured
            else (each.magnitude, each.magnitude_type)
            for index, each in enumerate(origins)
        ]
        return Events.of(
            len(origins),
            id=[origin.name for origin in origins],
            time=[round(origin.time_s * 1000) for origin in origins],
            **{name: [getattr(origin, name) for origin in origins] for name in ("latitude", "longitude", "depth_km")},
            magnitude=[magnitude for magnitude, _ in magnitudes],
            magnitude_type=[name for _, name in magnitudes],
        )

    def _sensor(self, archive: Archive, row: MeasuredRow) -> Sensor:
        if row.event not in self._sensors:
            origin = self.origins[row.event]
            sensors = find_sensors(archive, origin, self.settings, [], neighbours=neighbours_of(origin, self.origins))
            self._sensors.clear()
            self._sensors[row.event] = {channel.id: sensor for sensor in sensors for channel in sensor.channels}
        if row.id not in self._sensors[row.event]:
            raise InputError(Remeasuring.unknown(key=row.key))
        return self._sensors[row.event][row.id]

    def as_columns(self) -> Frame:
        return row_columns(self.rows, self.origins)
