"""Matches events to records by time, and gathers what is known of each sensor that recorded one."""

import math
from bisect import bisect_left
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from quakemag.messages import InputError, Message, Phrase, in_a_row
from quakemag.readings import Component, Events, Picks
from quakemag.scales import Rule
from quakemag.waveforms.channel_responses import SensorChannel as SensorChannel
from quakemag.waveforms.channel_responses import check_options_match, look_up, with_response
from quakemag.waveforms.folding import fold_messages
from quakemag.waveforms.io.archive import Archive
from quakemag.waveforms.io.faults import RecordFaults
from quakemag.waveforms.io.trace import ChannelId
from quakemag.waveforms.next_steps import NextStep, SettingChange, StepNeeded
from quakemag.waveforms.origins import Origin, origins_of, picks_after, write_origin, write_time
from quakemag.waveforms.processing.orientation import is_seismic, orient, sensor_of
from quakemag.waveforms.processing.windows import SLOWEST_KM_S, slowest_s, window_of
from quakemag.waveforms.quality.flags import Flag, QualityFlag
from quakemag.waveforms.quality.origin_time import MOST_OFFSET_S, OriginOffset, find_origin_offset
from quakemag.waveforms.renaming import renamed
from quakemag.waveforms.responses import Channel
from quakemag.waveforms.rows import Skipped
from quakemag.waveforms.settings import MeasureSettings
from quakemag.waveforms.travel_times import LOCAL_KM, USUAL_DEPTH_KM, Path, Place, find_path

__all__ = ["OriginMissed"]

BEIJING_H = 8
HORIZON_S = 8100
"""The slowest surface waves have reached the antipode by then."""
_UNPLACED_S = 1200
"""A station with no coordinates is taken to have recorded an event if it has a record so soon after it."""
_SAME_EVENT_S = 3
"""Origins this close in time are taken for solutions of one event, which do not disturb each other."""
_SAME_PLACE_DEG = 0.001
"""An epicentre this near to another was copied from it."""
_DECAY = 1.66
"""Amplitudes are taken to fall as this power of the distance, as in the Prague formula."""
_DISTURBING, _CODA_S = -0.7, 3
"""Another event disturbs if the lg of its amplitude over ours may exceed this (a fifth), until so long after its Lg."""


class Association:
    no_records = Phrase(
        "No seismograms were found. Give miniSEED, SEED, SAC, SEISAN or K-NET files.",
        "未找到地震波形。请提供 miniSEED、SEED、SAC、SEISAN 或 K-NET 文件。",
    )
    no_origin = Phrase(
        "The files hold no origin. The records run from {start} to {end}. Add a file of events, or type the origin.",
        "文件中没有震源参数。记录的时间范围为 {start} 至 {end}。请添加地震目录文件，或手工输入。",
    )
    if_origin = Phrase(
        "The origin may be at {time}, latitude {north:g}, longitude {east:g}.",
        "发震时刻可能为 {time}，纬度 {north:g}，经度 {east:g}。",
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
    not_seismic = Phrase("By its code it does not record ground motion.", "从通道代码看，它记录的不是地面运动。")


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
    """Return the typed origins, or else the files' own, shifted as the settings say and in order of time.

    One that has no picks gets those in the files that follow it, whether they keep its clock or the waveforms'.
    """
    shift_s, origins = settings.shift_h * 3600, []
    known = _unassigned_picks(archive, settings)
    for given in settings.origins or origins_of(archive.catalogue):
        time_s, picks = given.time_s + shift_s, given.picks
        if not picks and (settings.origins or shift_s):
            picks = picks_after(time_s, HORIZON_S, known) or picks_after(given.time_s, HORIZON_S, known)
        origins.append(replace(given, time_s=time_s, picks=picks))
    if settings.origins and archive.catalogue:
        origins = _keeping_catalogue(origins, archive.catalogue.events)
    origins.sort(key=lambda origin: origin.time_s)
    seen: dict[str, int] = {}
    for index, origin in enumerate(origins):
        seen[origin.name] = count = seen.get(origin.name, 0) + 1
        if count > 1:
            origins[index] = replace(origin, id=f"{origin.name} ({count})")
    return origins


def _unassigned_picks(archive: Archive, settings: MeasureSettings) -> list[Picks]:
    """The picks that belong to no origin in use. Typed origins replace the catalogue's, and so free its picks."""
    if archive.catalogue and settings.origins:
        return [archive.loose_picks, archive.catalogue.picks]
    return [archive.loose_picks]


def _keeping_catalogue(typed: Sequence[Origin], events: Events) -> list[Origin]:
    """Give a catalogued event's id and magnitude to the typed origin that only corrects its time.

    Of several at its epicentre, such as a main shock and an aftershock, that is the nearest in time.
    """
    kept, claimed = list(typed), set()
    candidates = []
    for index, origin in enumerate(typed):
        apart_s = np.abs((events.time - np.datetime64(round(origin.time_s * 1000), "ms")) / np.timedelta64(1, "s"))
        apart_deg = np.hypot(events.latitude - origin.latitude, events.longitude - origin.longitude)
        if len(near := np.flatnonzero((apart_s <= MOST_OFFSET_S) & (apart_deg < _SAME_PLACE_DEG))):
            event = int(near[apart_s[near].argmin()])
            candidates.append((apart_s[event], index, event))
    for _, index, event in sorted(candidates):
        if event not in claimed:
            claimed.add(event)
            kept[index] = _as_catalogued(typed[index], events, event)
    return kept


def _as_catalogued(origin: Origin, events: Events, event: int) -> Origin:
    """Fill in an origin's id and magnitude from one of ``events``. An id that is only the old time is not kept."""
    id, minute = str(events.id[event]), str(events.time[event].astype("datetime64[m]"))
    if not origin.id and not id.startswith(minute):
        origin = replace(origin, id=id)
    if math.isnan(origin.magnitude):
        origin = replace(origin, magnitude=events.magnitude[event], magnitude_type=str(events.magnitude_type[event]))
    return origin


def match_events(archive: Archive, settings: MeasureSettings) -> tuple[list[Origin], list[Message]]:
    """The origins whose waves some record holds, and notes. If there are none, ``InputError`` says why."""
    causes = fold_messages(archive.problems)
    if (span_s := archive.span_s) is None:
        only_text = [note for note in archive.notes if note.phrase is RecordFaults.no_samples]
        raise InputError(in_a_row(Association.no_records(), [*causes, *fold_messages(only_text)]))
    check_options_match(archive, settings)
    times = {"start": write_time(span_s[0]), "end": write_time(span_s[1])}
    if not (origins := given_origins(archive, settings)):
        raise StepNeeded(in_a_row(Association.no_origin(**times), causes), _origin_steps(archive), field="origin")
    matched = [origin for origin in origins if is_recorded(archive, origin, settings)]
    if not matched:
        phrase = Association.missed if len(origins) == 1 else Association.all_missed
        message = phrase(time=write_time(origins[0].time_s), count=len(origins), **times)
        if shift_h := fitting_shift_h(archive, origins, settings):
            raise OriginMissed(in_a_row(message, [shift_advice(shift_h)]), settings.shift_h + shift_h)
        raise InputError(in_a_row(message, causes), field="time")
    notes = []
    if len(matched) < len(origins):
        notes.append(Association.unrecorded(count=len(origins) - len(matched), total=len(origins)))
    if count := sum(math.isnan(origin.depth_km) for origin in matched):
        notes.append(Association.no_depth(count=count, depth=USUAL_DEPTH_KM))
    return matched, notes


def _origin_steps(archive: Archive) -> tuple[NextStep, ...]:
    """A step for each way of reading an origin that a file leaves open."""
    return tuple(
        NextStep(
            Association.if_origin(time=write_time(each.time_s), north=each.latitude, east=each.longitude),
            (SettingChange("origins", write_origin(each, USUAL_DEPTH_KM)),),
        )
        for each in archive.origin_choices
    )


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
    stations = list(_stations(archive, origin, settings))
    offset = _origin_offset(archive, origin, stations, settings)
    for channels, path in stations:
        described = {sensor_of(each.id) for each in channels if each.response}
        skipped += [
            Skipped(each.id, Association.not_seismic()) for each in channels if not _records_motion(each.id, described)
        ]
        seismic = sorted(
            (each for each in channels if _records_motion(each.id, described)), key=lambda each: sensor_of(each.id)
        )
        if path is None:
            skipped += [Skipped(channel.id, Association.no_coordinates()) for channel in seismic]
        else:
            sensors += _sensors(origin, seismic, path, neighbours, settings, skipped, offset)
    return sorted(sensors, key=lambda sensor: sensor.path.epicentral_km)


def _records_motion(id: ChannelId, described: Collection[ChannelId]) -> bool:
    """A code that is not SEED's, such as SEISAN's BVZ, counts if its sensor is among those ``described`` by a response.

    M is for a mass position.
    """
    code = id.channel.upper()
    return is_seismic(id) or (sensor_of(id) in described and code[1:2] != "M" and code.endswith(("Z", "N", "E")))


def recorded_channels(archive: Archive, origin: Origin, settings: MeasureSettings) -> list[Channel]:
    """Return what the files say of each channel that recorded the event."""
    return [channel for channels, _ in _stations(archive, origin, settings) for channel in channels]


def origin_offset(archive: Archive, origin: Origin, settings: MeasureSettings) -> OriginOffset | None:
    """Return the origin time that the picks imply, if they contradict the one given."""
    return _origin_offset(archive, origin, _stations(archive, origin, settings), settings)


def _origin_offset(
    archive: Archive, origin: Origin, stations: Iterable[tuple[list[Channel], Path | None]], settings: MeasureSettings
) -> OriginOffset | None:
    if not settings.use_picks:
        return None
    # An origin that is too late comes after the nearest picks, and so has not been given them.
    before = picks_after(origin.time_s - MOST_OFFSET_S, MOST_OFFSET_S, _unassigned_picks(archive, settings))
    picks = [*origin.picks, *(pick._replace(time_s=pick.time_s - MOST_OFFSET_S) for pick in before)]
    if not picks:
        return None
    paths = {name: path for channels, path in stations if path for name in _station_names(channels[0])}
    offset = find_origin_offset(origin, picks, paths, settings.crust_km)
    if offset and any(abs(each.time_s - offset.time_s) < _SAME_EVENT_S for each in given_origins(archive, settings)):
        return None  # They are another event's picks.
    return offset


def _station_names(channel: Channel) -> list[tuple[str, str]]:
    """The network and code of a channel's station, and those of the response that it was lent if they differ."""
    lent = channel.candidates if channel.response else ()
    return list({id.station: (id.network, id.station) for id in (*lent, channel.id)}.values())


def _sensors(
    origin: Origin,
    channels: Sequence[Channel],
    path: Path,
    neighbours: Sequence[Origin],
    settings: MeasureSettings,
    skipped: list[Skipped],
    offset: OriginOffset | None,
) -> Iterator[Sensor]:
    """Group one station's channels by sensor, and mark each if the picks contradict the origin by ``offset``.

    A sensor that stands apart from the station, or lies below it, gets its own path.
    """
    groups = {id: list(group) for id, group in groupby(channels, key=lambda each: sensor_of(each.id))}
    components = {id: side for group in groups.values() for id, side in orient(group).items()}
    has_horizontals = any(side is not Component.VERTICAL for side in components.values())
    others, bare = _others(origin, path, neighbours, settings), replace(origin, picks=())
    for id, group in groups.items():
        found = [with_response(channel, components.get(channel.id), settings) for channel in group]
        skipped += [each for each in found if isinstance(each, Skipped)]
        usable = [_with_offset(each, offset) for each in found if isinstance(each, SensorChannel)]
        if usable:
            is_at_station = np.array_equal(_place(group[0]), path.place, equal_nan=True)
            own = path if is_at_station else _path(origin, group, settings) or path
            yield Sensor(id, bare, own, usable, has_horizontals, others)


def _with_offset(channel: SensorChannel, offset: OriginOffset | None) -> SensorChannel:
    """Picks that disagree among themselves may be the ones at fault, so they cost no reading."""
    if offset is None:
        return channel
    if offset.fits:
        return replace(channel, flags=[*channel.flags, QualityFlag(Flag.ORIGIN_TIME, offset.message)])
    return replace(channel, remarks=[*channel.remarks, offset.message])


def _stations(
    archive: Archive, origin: Origin, settings: MeasureSettings
) -> Iterator[tuple[list[Channel], Path | None]]:
    """Each station's channels that have a record while the event's waves pass. With no coordinates it has no path."""
    archive, time_s = renamed(archive, settings.renames), origin.time_s
    recorded = dict.fromkeys(archive.channels(time_s, time_s + HORIZON_S))
    for _, named in groupby(recorded, key=lambda id: id[:2]):
        spans = {id: archive.spans(id, time_s, time_s + HORIZON_S) for id in named}
        channels = [look_up(archive, id, max(time_s, found[0][0]), recorded, settings) for id, found in spans.items()]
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
    names = _station_names(placed) if settings.use_picks else [None]
    paths = [find_path(origin, _place(placed), name, crust_km=settings.crust_km) for name in names]
    return max(paths, key=lambda path: len(path.picked))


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
