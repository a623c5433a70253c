"""The result of measuring: each channel's row, the events' magnitudes, and the same as ordinary readings."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from quakemag.frames import Frame, Framed, of_each
from quakemag.grouping import Codes, group_rows
from quakemag.messages import InputError, Message, Phrase
from quakemag.network.averages import average_stations, summarise_events
from quakemag.options import as_instance
from quakemag.readings import Component, Events, Motion, Readings, Stations
from quakemag.scales import Components, DistanceKind
from quakemag.units import TRACE_UNITS
from quakemag.waveforms.advice.flags import steps_from_flags, steps_from_skipped
from quakemag.waveforms.association import Sensor, find_sensors, neighbours_of
from quakemag.waveforms.edits import Edit, Edits
from quakemag.waveforms.io.archive import Archive
from quakemag.waveforms.io.trace import ChannelId
from quakemag.waveforms.magnitudes import judge
from quakemag.waveforms.next_steps import NextStep, Option
from quakemag.waveforms.origins import Origin
from quakemag.waveforms.processing.amplitudes import read_sensor
from quakemag.waveforms.processing.simulation import simulate
from quakemag.waveforms.quality.flags import Flag
from quakemag.waveforms.renaming import renamed
from quakemag.waveforms.rows import MeasuredRow, Skipped, number_stations, row_columns
from quakemag.waveforms.settings import MeasureSettings
from quakemag.waveforms.views import TraceView

__all__ = ["EventMagnitude", "Measurements"]

_FLAGS_MENDED: dict[Option, tuple[Flag, ...]] = {
    "origins": (Flag.ORIGIN_TIME,),
    "shift_h": (Flag.LOW_SNR,),
    "sample_units": (Flag.UNIT, Flag.NOT_COUNTS),
    "sensitivities": (Flag.UNIT,),
}
"""Where a step sets one of these options, accepting these flags is not offered as well."""


class Remeasuring:
    unknown = Phrase("There is no reading “{key}”.", "没有“{key}”这条读数。")
    no_record = Phrase("{channel} has no record in that window.", "{channel} 在该时窗内没有记录。")


class EventMagnitude(NamedTuple):
    """One event's magnitude of one type: the mean of its stations, each with the median of its channels in use.

    Attributes
    ----------
    event, type
        An index into ``Measurements.origins``, and the magnitude type.
    magnitude, sd : float
        The mean and the sample standard deviation of the station magnitudes. NaN where there are too few.
    stations, flagged : int
        How many stations count, and how many channels are left out by a flag or by the user.
    """

    event: int
    type: str
    magnitude: float
    sd: float
    stations: int
    flagged: int


@dataclass(frozen=True, eq=False)
class Measurements(Framed):
    """What ``measure`` gives. It holds no samples: ``view`` and ``edited`` get them from the archive again.

    Attributes
    ----------
    origins, settings, edits
        The events, the settings that they were measured with, and the user's changes by the key of a row.
    rows : sequence of Row
        Each channel's reading, by event and then by distance. ``to_pandas()`` gives them as a table.
    skipped : sequence of Skipped
        The channels that gave no reading, with the reasons.
    problems, notes : sequence of Message
        What could not be read in the files, and what was assumed.
    offered_shift_h : float or None
        Where the origin finds only noise, the shift in hours that would bring it to other records.
    """

    origins: Sequence[Origin]
    rows: Sequence[MeasuredRow]
    settings: MeasureSettings
    edits: Edits
    skipped: Sequence[Skipped] = ()
    problems: Sequence[Message] = ()
    notes: Sequence[Message] = ()
    offered_shift_h: float | None = None
    _sensors: dict[int, dict[ChannelId, Sensor]] = field(default_factory=dict, repr=False)
    """Those of the event that was last looked at."""
    _file_steps: Sequence[NextStep] = field(default=(), repr=False)
    """The next steps that needed the archive, and so were worked out while measuring."""

    def row(self, key: str) -> MeasuredRow:
        """Return the row whose ``Row.key`` is ``key``. Raises ``InputError`` if there is none."""
        try:
            return self.rows[self._places[as_instance(key, str, "key")]]
        except KeyError:
            raise InputError(Remeasuring.unknown(key=key)) from None

    @cached_property
    def readings(self) -> Readings:
        """The rows as ``Readings``, in order, with each magnitude as ``reported``: for ``station_magnitudes``."""
        rows, measured = self.rows, self.event_magnitudes
        own = {(each.event, each.type): each.magnitude for each in measured}
        events, types = self._codes
        stations, ids = number_stations(rows)
        places = dict(zip(stations.tolist(), (row.path.place for row in rows), strict=True))
        latitude, longitude, elevation_m = np.reshape(list(places.values()), (-1, 3)).T
        return Readings.of(
            len(rows),
            events=self._events(),
            stations=Stations.of(
                len(ids),
                **of_each(ids, "network", "code"),
                latitude=latitude,
                longitude=longitude,
                elevation_m=elevation_m,
            ),
            types=self.types,
            files=["waveforms"],
            event=events,
            station=stations,
            type=types,
            key=[str(row.id) for row in rows],
            line=np.arange(len(rows)) + 1,
            reported=[row.magnitude for row in rows],
            amplitude=[
                row.amplitude * Motion.of_unit(row.scale.amplitude_unit, row.scale.wood_anderson_gain)[1]
                for row in rows
            ],
            trace_gain=[
                row.scale.wood_anderson_gain if row.scale.amplitude_unit in TRACE_UNITS else math.nan for row in rows
            ],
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
    def next_steps(self) -> list[NextStep]:
        """What to do about magnitudes that are missing, as ``NextStep`` records, the most promising first."""
        options = {change.option for step in self._file_steps for change in step.changes}
        explained = [flag for option, flags in _FLAGS_MENDED.items() if option in options for flag in flags]
        steps = [*self._file_steps, *steps_from_flags(self.rows, self.origins, explained)]
        if not any(row.used for row in self.rows) and not explained:
            steps += steps_from_skipped(self.skipped, vertical=self.settings.vertical)
        distinct = {(str(step.message), step.changes): step for step in steps}
        return sorted(distinct.values(), key=_promise)

    @cached_property
    def types(self) -> list[str]:
        """The magnitude types that were measured."""
        return list(dict.fromkeys(row.scale.magnitude_type for row in self.rows))

    @cached_property
    def event_magnitudes(self) -> list[EventMagnitude]:
        """An ``EventMagnitude`` for each event and type."""
        events, types = self._codes
        used = np.array([row.magnitude if row.used else math.nan for row in self.rows])
        result, first = group_rows(events, types)
        station, of_station = group_rows(result, number_stations(self.rows)[0])
        averages = summarise_events(result[of_station], average_stations(station, used, len(of_station)), len(first))
        flagged = np.bincount(result[np.isnan(used)], minlength=len(first))
        columns = (events[first], np.array(self.types)[types[first]], *averages, flagged)
        return list(map(EventMagnitude, *(column.tolist() for column in columns)))

    def view(self, archive: Archive, key: str) -> TraceView:
        """Simulate one row's record again, to look at it.

        Parameters
        ----------
        archive : Archive
            The records that were measured, from ``read_archive``.
        key : str
            The row's ``key``.

        Returns
        -------
        TraceView
            The record as counts, as ground motion and through each seismograph.
        """
        row, archive = self.row(key), renamed(as_instance(archive, Archive, "archive"), self.settings.renames)
        sensor = self._sensor(archive, row)
        channel = next(channel for channel in sensor.channels if channel.id == row.id)
        if (simulated := simulate(sensor, channel, row.scale, row.edit, archive.traces)) is None:
            raise InputError(Remeasuring.no_record(channel=str(row.id)))
        return TraceView(row, simulated)

    def edited(self, archive: Archive, key: str, edit: Edit) -> Self:
        """Measure one channel again with the user's change, and compare the event's readings afresh.

        Parameters
        ----------
        archive : Archive
            The records that were measured, from ``read_archive``.
        key : str
            The row's ``key``.
        edit : Edit
            It replaces the row's earlier edit, and ``Edit()`` undoes that. A pair that gives one magnitude is ticked
            in or out together, and a vector sum also shares its window.

        Returns
        -------
        Measurements
            A new result. This one is unchanged.
        """
        row, archive = self.row(key), renamed(as_instance(archive, Archive, "archive"), self.settings.renames)
        changes = {key: as_instance(edit, Edit, "edit")}
        if row.partner:
            changes[row.partner] = _partners_edit(row, self.row(row.partner).edit, edit)
        edits = {name: each for name, each in {**self.edits, **changes}.items() if each != Edit()}
        fresh = {name: replace(self.row(name), edit=each) for name, each in changes.items()}
        if any(replace(each, used=None) != replace(self.row(name).edit, used=None) for name, each in changes.items()):
            sensor = self._sensor(archive, row)
            is_alone = row.scale.components is not Components.VECTOR_SUM and math.isnan(row.vertical_amplitude)
            if is_alone and row.component is not Component.VERTICAL:
                sensor = replace(sensor, channels=[channel for channel in sensor.channels if channel.id == row.id])
            for found in read_sensor(row.event, sensor, row.scale, archive.traces, self.settings, edits):
                if isinstance(found, MeasuredRow):
                    fresh[found.key] = replace(found, accepted=self.settings.accepted_for(found.id))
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
    def _codes(self) -> tuple[Codes, Codes]:
        """Each row's index into ``origins`` and into ``types``."""
        types = [self.types.index(row.scale.magnitude_type) for row in self.rows]
        return np.array([row.event for row in self.rows], dtype=np.intp), np.array(types, dtype=np.intp)

    def _events(self) -> Events:
        """The events, each with the first magnitude measured for it, or failing that the catalogue's."""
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
            **of_each(origins, "latitude", "longitude", "depth_km", "depth_assumed"),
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


def _promise(step: NextStep) -> int:
    """Sort key: steps that mend an input, then those that accept a flag or guess a name, then those for the user."""
    if not step.changes:
        return 2
    return int(all(change.option in ("accepted", "renames") for change in step.changes))


def _partners_edit(row: MeasuredRow, partners: Edit, edit: Edit) -> Edit:
    """What becomes of the edit of a row's partner when the row gets ``edit``."""
    if row.scale.components is not Components.VECTOR_SUM:
        return replace(partners, used=edit.used)
    moved = edit == Edit() or (edit.window_s, edit.swing_s) != (row.edit.window_s, row.edit.swing_s)
    return Edit(edit.window_s, None if moved else partners.swing_s, edit.used)
