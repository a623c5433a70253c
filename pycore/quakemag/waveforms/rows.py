"""One channel's reading for one event and scale. Times are seconds after the origin."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from quakemag.frames import Frame
from quakemag.grouping import Codes
from quakemag.messages import Language, Message, Phrase
from quakemag.readings import COMPONENT_LETTERS, Component, Motion, SetAside
from quakemag.scales import AmplitudeKind, Scale
from quakemag.stations import StationId, unify_stations
from quakemag.units import convert_distance
from quakemag.waveforms.edits import Edit
from quakemag.waveforms.io.trace import ChannelId
from quakemag.waveforms.origins import Origin, write_time
from quakemag.waveforms.processing.cut import Span
from quakemag.waveforms.processing.orientation import sensor_of
from quakemag.waveforms.processing.peaks import Swing
from quakemag.waveforms.processing.windows import distance_of
from quakemag.waveforms.quality.flags import Flag, QualityFlag
from quakemag.waveforms.travel_times import Path

__all__ = ["MeasuredRow", "Skipped"]


class Skipping:
    named = Phrase("{channel} was not measured. {reason}", "未量取 {channel}。{reason}")


class Skipped(NamedTuple):
    """A channel, or a sensor's channels, that gave no reading."""

    channel: ChannelId
    reason: Message

    @property
    def message(self) -> Message:
        return Skipping.named(channel=str(self.channel), reason=self.reason)


def key_of(origin: Origin, id: ChannelId, scale: Scale) -> str:
    return f"{origin.name} {id} {scale.id}"


@dataclass(frozen=True, eq=False, slots=True)
class MeasuredRow:
    """One channel's reading for one event and scale. Times are seconds after the origin.

    Attributes
    ----------
    key : str
        The event, channel and scale, which stay the same from one run to the next.
    event : int
        An index into ``Measurements.origins``.
    id, component, scale, path, window_s
        The channel, its direction, the scale, the path from the source, and the start and end of the window.
    swing : Swing or None
        The swing that was read on the simulated trace, in nm or nm/s.
    amplitude : float
        In the scale's own unit, and NaN if there is no swing.
    share, snr : float
        The amplitude over the largest in the usual window, by which a channel's health is judged; and over the noise.
    own_doubts, shared_doubts : sequence of QualityFlag
        Faults seen in the channel's own record, and those seen by comparing it with the event's other readings.
    remarks : sequence of Message
        Worth knowing, but no reason to leave the reading out.
    approximate : bool
        Whether only a sensitivity is known of the response.
    edit : Edit
        What the user changed.
    magnitude : float
        The channel's, or its pair's where the scale combines components.
    partner : str
        The key of the other row of its pair, or empty.
    accepted : frozenset of Flag
        The flags that the user has said do not exclude it.
    vertical_amplitude : float
        The sensor's vertical, in the unit of ``amplitude``. It is NaN unless the two horizontals disagree.
    """

    key: str
    event: int
    id: ChannelId
    component: Component
    scale: Scale
    path: Path
    window_s: Span
    swing: Swing | None
    amplitude: float
    share: float
    snr: float
    own_doubts: Sequence[QualityFlag]
    remarks: Sequence[Message]
    approximate: bool
    edit: Edit
    magnitude: float = math.nan
    shared_doubts: Sequence[QualityFlag] = ()
    partner: str = ""
    accepted: frozenset[Flag] = frozenset()
    vertical_amplitude: float = math.nan

    @property
    def period_s(self) -> float:
        return self.swing.period_s if self.swing else math.nan

    @property
    def time_s(self) -> float:
        return self.swing.time_s if self.swing else math.nan

    @property
    def distance(self) -> float:
        """The epicentral distance, in the scale's unit."""
        return distance_of(self.scale, self.path)

    @property
    def distance_km(self) -> float:
        return convert_distance(self.distance, self.scale.distance_unit, "km")

    @property
    def motion(self) -> Motion:
        if self.scale.amplitude_kind is AmplitudeKind.WOOD_ANDERSON_GROUND:
            return Motion.WOOD_ANDERSON
        return Motion.of_unit(self.scale.amplitude_unit)[0]

    @property
    def sensor(self) -> ChannelId:
        return sensor_of(self.id)

    @property
    def flags(self) -> tuple[Flag, ...]:
        return tuple(dict.fromkeys(doubt.flag for doubt in (*self.own_doubts, *self.shared_doubts)))

    @property
    def doubts(self) -> tuple[Message, ...]:
        """What was seen, for each flag."""
        return tuple(doubt.message for doubt in (*self.own_doubts, *self.shared_doubts))

    def is_sound(self, shared: Sequence[QualityFlag] = ()) -> bool:
        """Whether each of its own flags, and each of ``shared``, has been accepted. It is true if there are none."""
        return all(doubt.flag in self.accepted for doubt in (*self.own_doubts, *shared))

    @property
    def set_aside(self) -> SetAside:
        if self.edit.used is False:
            return SetAside.BY_USER
        sound = self.edit.used or self.is_sound(self.shared_doubts)
        return SetAside.NO if sound and not math.isnan(self.magnitude) else SetAside.FLAGGED

    @property
    def used(self) -> bool:
        """Whether it counts in the event's magnitude."""
        return not self.set_aside


def number_stations(rows: Sequence[MeasuredRow]) -> tuple[Codes, list[StationId]]:
    """Each row's index into a list of the distinct stations, which are told apart as in a table."""
    numbers: dict[StationId, int] = {}
    codes = [numbers.setdefault(station, len(numbers)) for station in unify_stations(row.id for row in rows)]
    return np.array(codes, dtype=np.intp), list(numbers)


def row_columns(rows: Sequence[MeasuredRow], origins: Sequence[Origin], language: Language = "en") -> Frame:
    """One row for each channel and type. It can be read back as a table of readings."""

    def of_origin(name: str) -> Callable[[MeasuredRow], Any]:
        return lambda row: getattr(origins[row.event], name)

    cells: dict[str, Callable[[MeasuredRow], Any]] = {
        "event": of_origin("name"),
        "network": lambda row: row.id.network,
        "station": lambda row: row.id.station,
        "location": lambda row: row.id.location,
        "channel": lambda row: row.id.channel,
        "type": lambda row: row.scale.magnitude_type,
        "amplitude": lambda row: row.amplitude,
        "unit": lambda row: row.scale.amplitude_unit,
        "period_s": lambda row: row.period_s,
        "time": lambda row: write_time(origins[row.event].time_s + row.time_s) if row.swing else "",
        "distance_km": lambda row: row.distance_km,
        "magnitude": lambda row: row.magnitude,
        "flags": lambda row: " ".join(row.flags),
        "set_aside": lambda row: reason.text() if (reason := row.set_aside.reason) else "",
        "scale": lambda row: row.scale.id,
        "component": lambda row: COMPONENT_LETTERS[row.component],
        "hypocentral_km": lambda row: row.path.hypocentral_km,
        "azimuth_deg": lambda row: row.path.azimuth_deg,
        "snr": lambda row: row.snr,
        "origin_time": lambda row: write_time(origins[row.event].time_s),
        **{name: of_origin(name) for name in ("latitude", "longitude", "depth_km")},
        "window_start_s": lambda row: row.window_s[0],
        "window_end_s": lambda row: row.window_s[1],
        "time_s": lambda row: row.time_s,
        "remarks": lambda row: " ".join(each.text(language) for each in (*row.doubts, *row.remarks)),
        "depth_assumed": lambda row: not origins[row.event].has_determined_depth,
    }
    return {name: list(map(cell, rows)) for name, cell in cells.items()}
