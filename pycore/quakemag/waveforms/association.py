"""Matches events to records by time, and gathers what is known of each sensor that recorded one."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from quakemag.messages import MOST_CAUSES, InputError, Message, Phrase, in_a_row
from quakemag.readings import Component
from quakemag.scales import Rule
from quakemag.waveforms.io.archive import Archive
from quakemag.waveforms.io.trace import ChannelId
from quakemag.waveforms.next_steps import NextStep, SettingChange, StepNeeded
from quakemag.waveforms.origins import Origin, origins_of, picks_after, write_time
from quakemag.waveforms.processing.orientation import is_seismic, orient, sensor_of
from quakemag.waveforms.processing.windows import SLOWEST_KM_S, slowest_s, window_of
from quakemag.waveforms.quality.flags import Flag, QualityFlag
from quakemag.waveforms.renaming import renamed
from quakemag.waveforms.responses import Channel, Response, flat_response
from quakemag.waveforms.rows import Skipped
from quakemag.waveforms.settings import MeasureSettings, Sensitivity
from quakemag.waveforms.travel_times import LOCAL_KM, USUAL_DEPTH_KM, Path, Place, find_path

__all__ = ["OriginMissed"]

BEIJING_H = 8
HORIZON_S = 8100
"""The slowest surface waves have reached the antipode by then."""
_UNPLACED_S = 1200
"""A station with no coordinates is taken to have recorded an event if it has a record so soon after it."""
_SAME_EVENT_S = 3
"""Origins this close in time are taken for solutions of one event, which do not disturb each other."""
_DECAY = 1.66
"""Amplitudes are taken to fall as this power of the distance, as in the Prague formula."""
_DISTURBING, _CODA_S = -0.7, 3
"""Another event disturbs if the lg of its amplitude over ours may exceed this (a fifth), until so long after its Lg."""


class Association:
    no_records = Phrase(
        "No seismograms were found. Give miniSEED, SEED or SAC files.",
        "未找到地震波形。请提供 miniSEED、SEED 或 SAC 文件。",
    )
    no_origin = Phrase(
        "The files hold no origin. The records run from {start} to {end}.",
        "文件中没有震源参数。记录的时间范围为 {start} 至 {end}。",
    )
    missed = Phrase(
        "No record holds the waves of the origin at {time}, so check its time and place. The records run from "
        "{start} to {end}.",
        "没有记录包含发震时刻为 {time} 的地震的波形，请检查其时刻和位置。记录的时间范围为 {start} 至 {end}。",
    )
    all_missed = Phrase(
        "No record holds the waves of any of the {count:,} origins. The records run from {start} to {end}.",
        "这 {count:,} 个地震的波形均不在记录之内。记录的时间范围为 {start} 至 {end}。",
    )
    beijing_origin = Phrase(
        "Eight hours earlier it fits the records, so the origin is probably in Beijing time.",
        "提前 8 小时后即与记录吻合，发震时刻可能是北京时间。",
    )
    beijing_records = Phrase(
        "Eight hours later it fits the records, so their clock probably keeps Beijing time.",
        "推后 8 小时后即与记录吻合，记录的时钟可能采用北京时间。",
    )
    unrecorded = Phrase(
        "Events with no records: {count:,} of {total:,}.", "{total:,} 个事件中有 {count:,} 个没有记录。"
    )
    no_depth = Phrase(
        "Events with no depth, for which {depth:g} km was taken: {count:,}.",
        "有 {count:,} 个事件缺少震源深度，已按 {depth:g} km 计算。",
    )
    no_coordinates = Phrase("It has no coordinates.", "缺少台站坐标。")
    no_response = Phrase("It has no response.", "缺少仪器响应。")
    no_direction = Phrase(
        "It is not known to be one of the sensor's vertical and two horizontals.",
        "无法确定它是该仪器的垂直分向或两个水平分向之一。",
    )
    not_seismic = Phrase("By its code it does not record ground motion.", "从通道代码看，它记录的不是地面运动。")
    typed = Phrase(
        "Approximate: the response is a typed sensitivity, taken as the same at all frequencies.",
        "近似值：仪器响应为手工输入的灵敏度，且假定其不随频率变化。",
    )


class OriginMissed(StepNeeded):
    """The origin misses the waveforms, but would fit them in another time zone.

    Parameters
    ----------
    message : Message
        What was found, and what to do.
    shift_h : float
        The value of ``MeasureSettings.shift_h``, in hours, with which it would fit.
    """

    def __init__(self, message: Message, shift_h: float = 0) -> None:
        super().__init__(message, (NextStep(message, (SettingChange("shift_h", f"{shift_h:g}"),)),), field="shift_h")
        self.shift_h = shift_h


@dataclass(frozen=True)
class SensorChannel:
    id: ChannelId
    component: Component
    response: Response
    flags: Sequence[QualityFlag] = ()
    remarks: Sequence[Message] = ()
    typed: bool = False
    """Whether the user gave its sensitivity or the unit of its samples."""
    accepted: frozenset[Flag] = frozenset()
    """The flags that the user has said do not exclude it."""


@dataclass(frozen=True)
class Sensor:
    """The usable channels of one instrument, for one event."""

    id: ChannelId
    origin: Origin
    path: Path
    channels: Sequence[SensorChannel]
    station_has_horizontals: bool = True
    others: Sequence[tuple[str, float, float]] = ()
    """Other events that may be as strong here: each one's name, and when its waves come and go."""


def given_origins(archive: Archive, settings: MeasureSettings) -> list[Origin]:
    """The typed origins, with any picks in the files that follow them, or else the files' own. In order of time."""
    shift_s = settings.shift_h * 3600
    origins = [
        replace(each, time_s=each.time_s + shift_s) for each in settings.origins or origins_of(archive.catalogue)
    ]
    if settings.origins:
        known = [archive.loose_picks, *([archive.catalogue.picks] if archive.catalogue else [])]
        origins = [replace(each, picks=each.picks or picks_after(each.time_s, HORIZON_S, known)) for each in origins]
    origins.sort(key=lambda origin: origin.time_s)
    seen: dict[str, int] = {}
    for index, origin in enumerate(origins):
        seen[origin.name] = count = seen.get(origin.name, 0) + 1
        if count > 1:
            origins[index] = replace(origin, id=f"{origin.name} ({count})")
    return origins


def match_events(archive: Archive, settings: MeasureSettings) -> tuple[list[Origin], list[Message]]:
    """The origins whose waves some record holds, and notes. If there are none, ``InputError`` says why."""
    causes = archive.problems[:MOST_CAUSES]
    if (span_s := archive.span_s) is None:
        raise InputError(in_a_row(Association.no_records(), causes))
    times = {"start": write_time(span_s[0]), "end": write_time(span_s[1])}
    if not (origins := given_origins(archive, settings)):
        raise InputError(in_a_row(Association.no_origin(**times), causes), field="origin")
    matched = [origin for origin in origins if is_recorded(archive, origin, settings)]
    if not matched:
        phrase = Association.missed if len(origins) == 1 else Association.all_missed
        message = phrase(time=write_time(origins[0].time_s), count=len(origins), **times)
        if shift_h := fitting_shift_h(archive, origins, settings):
            raise OriginMissed(in_a_row(message, [shift_advice(shift_h)]), settings.shift_h + shift_h)
        raise InputError(message, field="time")
    notes = []
    if len(matched) < len(origins):
        notes.append(Association.unrecorded(count=len(origins) - len(matched), total=len(origins)))
    if count := sum(math.isnan(origin.depth_km) for origin in matched):
        notes.append(Association.no_depth(count=count, depth=USUAL_DEPTH_KM))
    return matched, notes


def is_recorded(archive: Archive, origin: Origin, settings: MeasureSettings) -> bool:
    return any(True for _ in _stations(archive, origin, settings))


def fitting_shift_h(archive: Archive, origins: Sequence[Origin], settings: MeasureSettings) -> int:
    """The eight hours, either way, after which some origin has records; or 0."""
    for shift_h in (-BEIJING_H, BEIJING_H):
        shifted = (replace(origin, time_s=origin.time_s + shift_h * 3600) for origin in origins)
        if any(is_recorded(archive, origin, settings) for origin in shifted):
            return shift_h
    return 0


def shift_advice(shift_h: float) -> Message:
    return Association.beijing_origin() if shift_h < 0 else Association.beijing_records()


def neighbours_of(origin: Origin, origins: Sequence[Origin]) -> list[Origin]:
    """Those of ``origins``, which are in order of time, whose waves could meet this one's."""
    first, last = (
        bisect_left(origins, origin.time_s + reach_s, key=lambda each: each.time_s)
        for reach_s in (-HORIZON_S, HORIZON_S)
    )
    return [other for other in origins[first:last] if abs(other.time_s - origin.time_s) > _SAME_EVENT_S]


def find_sensors(
    archive: Archive,
    origin: Origin,
    settings: MeasureSettings,
    skipped: list[Skipped],
    *,
    neighbours: Sequence[Origin] = (),
) -> list[Sensor]:
    """Return the sensors that recorded the event, nearest first. Channels that cannot be used join ``skipped``."""
    sensors: list[Sensor] = []
    for channels, path in _stations(archive, origin, settings):
        skipped += [Skipped(each.id, Association.not_seismic()) for each in channels if not is_seismic(each.id)]
        seismic = sorted((each for each in channels if is_seismic(each.id)), key=lambda each: sensor_of(each.id))
        if path is None:
            skipped += [Skipped(channel.id, Association.no_coordinates()) for channel in seismic]
        else:
            sensors += _sensors(origin, seismic, path, neighbours, settings, skipped)
    return sorted(sensors, key=lambda sensor: sensor.path.epicentral_km)


def _sensors(
    origin: Origin,
    channels: Sequence[Channel],
    path: Path,
    neighbours: Sequence[Origin],
    settings: MeasureSettings,
    skipped: list[Skipped],
) -> Iterator[Sensor]:
    """Group one station's channels by sensor. A sensor that stands apart from the station gets its own path."""
    groups = {id: list(group) for id, group in groupby(channels, key=lambda each: sensor_of(each.id))}
    components = {id: side for group in groups.values() for id, side in orient(group).items()}
    has_horizontals = any(side is not Component.VERTICAL for side in components.values())
    others, bare = _others(origin, path, neighbours, settings), replace(origin, picks=())
    for id, group in groups.items():
        found = [_usable(channel, components.get(channel.id), settings) for channel in group]
        skipped += [each for each in found if isinstance(each, Skipped)]
        usable = [
            replace(each, accepted=settings.accepted_for(each.id)) for each in found if isinstance(each, SensorChannel)
        ]
        if usable:
            is_at_station = np.array_equal(_place(group[0]), path.place, equal_nan=True)
            own = path if is_at_station else _path(origin, group, settings) or path
            yield Sensor(id, bare, own, usable, has_horizontals, others)


def _stations(
    archive: Archive, origin: Origin, settings: MeasureSettings
) -> Iterator[tuple[list[Channel], Path | None]]:
    """Each station's channels that have a record while the event's waves pass. With no coordinates it has no path."""
    archive, time_s = renamed(archive, settings.renames), origin.time_s
    for _, named in groupby(archive.channels(time_s, time_s + HORIZON_S), key=lambda id: id[:2]):
        spans = {id: archive.spans(id, time_s, time_s + HORIZON_S) for id in named}
        channels = [archive.inventory.find(id, max(time_s, found[0][0])) for id, found in spans.items()]
        path = _path(origin, channels, settings)
        first_s, last_s = _passing_s(path) if path else (0, _UNPLACED_S)
        if held := [
            channel
            for channel in channels
            if any(start_s < time_s + last_s and end_s > time_s + first_s for start_s, end_s in spans[channel.id])
        ]:
            yield held, path


def _place(channel: Channel) -> Place:
    return Place(channel.latitude, channel.longitude, channel.elevation_m)


def _path(origin: Origin, channels: Sequence[Channel], settings: MeasureSettings) -> Path | None:
    placed = next((each for each in channels if not math.isnan(each.latitude + each.longitude)), None)
    if placed is None:
        return None
    return find_path(origin, _place(placed), placed.id[:2] if settings.use_picks else None, crust_km=settings.crust_km)


def _passing_s(path: Path) -> tuple[float, float]:
    rule = Rule.LARGEST_S if path.epicentral_km < LOCAL_KM else Rule.LARGEST_SURFACE
    return path.first_s, window_of(rule, path)[1]


def _others(
    origin: Origin, path: Path, neighbours: Sequence[Origin], settings: MeasureSettings
) -> list[tuple[str, float, float]]:
    """List the other events that may disturb this station, each with its name and when its waves come and go."""
    near, found = path.epicentral_km < LOCAL_KM, []
    for other in neighbours:
        later_s = other.time_s - origin.time_s
        if near and not -LOCAL_KM / SLOWEST_KM_S < later_s < _passing_s(path)[1]:
            continue
        its = find_path(other, path.place, crust_km=settings.crust_km)
        larger = other.magnitude - origin.magnitude
        further = math.log10((its.hypocentral_km + 1) / (path.hypocentral_km + 1))
        stronger = (0 if math.isnan(larger) else larger) - _DECAY * further
        if stronger > _DISTURBING and (its.epicentral_km < LOCAL_KM) == near:
            last_s = slowest_s(its) + _CODA_S
            found.append((other.name, later_s + its.p_s, later_s + last_s))
    return found


def _sensitivity_of(channel: Channel, settings: MeasureSettings) -> Sensitivity | None:
    """The first typed sensitivity that names the channel, or else one for all channels that lack a response."""
    named = [each for each in settings.sensitivities if each.names(channel.id)]
    if channel.response is None and not any(each.code == "not-ground-motion" for each in channel.doubts):
        named += [each for each in settings.sensitivities if not each.channels]
    return named[0] if named else None


def _usable(channel: Channel, component: Component | None, settings: MeasureSettings) -> SensorChannel | Skipped:
    if component is not None and (unit := settings.sample_unit_of(channel.id)) not in ("", "counts"):
        return SensorChannel(channel.id, component, flat_response(1, unit), typed=True)
    typed = _sensitivity_of(channel, settings)
    response = typed.response if typed else channel.response
    if response is None:
        return Skipped(channel.id, in_a_row(Association.no_response(), [each.message for each in channel.doubts[:1]]))
    if component is None:
        return Skipped(channel.id, Association.no_direction())
    if typed:
        return SensorChannel(channel.id, component, response, remarks=(Association.typed(),), typed=True)
    flags = [
        QualityFlag(Flag.GAIN_MISMATCH if each.code == "gains" else Flag.RESPONSE, each.message)
        for each in channel.doubts
        if each.serious
    ]
    remarks = [each.message for each in channel.doubts if not each.serious]
    return SensorChannel(channel.id, component, response, flags, remarks)
