"""Next steps that need a look at the files: another origin time, a unit, or the name of a response."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

from quakemag.messages import Phrase, in_a_row
from quakemag.waveforms.advice.flags import FlagAdvice
from quakemag.waveforms.advice.patterns import patterns_for
from quakemag.waveforms.advice.units import is_ground_motion, unit_steps
from quakemag.waveforms.association import origin_offset, recorded_channels
from quakemag.waveforms.channel_options import Rename
from quakemag.waveforms.channel_responses import sensitivity_of
from quakemag.waveforms.io.archive import Archive
from quakemag.waveforms.io.sac_headers import SacHeaders
from quakemag.waveforms.io.trace import ChannelId
from quakemag.waveforms.next_steps import NextStep, SettingChange
from quakemag.waveforms.origins import Origin, write_origin
from quakemag.waveforms.processing.orientation import is_seismic, sensor_of
from quakemag.waveforms.quality.flags import Flag
from quakemag.waveforms.renaming import new_id, renamed
from quakemag.waveforms.responses import Channel
from quakemag.waveforms.rows import MeasuredRow, Skipped
from quakemag.waveforms.settings import MeasureSettings
from quakemag.waveforms.travel_times import USUAL_DEPTH_KM

_MOST_EVENTS = 5
"""Of so many events the files are looked at again. Typed origins replace all others, so more are never offered."""
_MOST_RENAMES = 4
_UNIT_FLAGS = {Flag.UNIT, Flag.NOT_COUNTS}


class FileAdvice:
    rename = Phrase(
        "{sensor} has no response of its own. If it is {other}, rename it.",
        "{sensor} 没有同名的仪器响应。若它就是 {other}，请改用该名称。",
    )
    rename_alike = Phrase(
        "{count:,} sensors lack a response of their own. If {sensor} is {other}, and the others likewise, rename them.",
        "有 {count:,} 个地震计没有同名的仪器响应。若 {sensor} 就是 {other}，其余类推，请改用相应的名称。",
    )
    correct_list = Phrase("Correct the time in the file of events.", "请在地震目录文件中更正发震时刻。")
    scale_per = Phrase(
        "The code {code} is used for both kinds of sensor. If this is {sensor}, the SAC header’s SCALE is per {unit}.",
        "通道代码 {code} 可用于两类仪器。若该仪器是{sensor}，则 SAC 头段的 SCALE 以 {unit} 为单位。",
    )
    accelerometer = Phrase("an accelerometer", "加速度计")
    seismometer = Phrase("a seismometer", "速度计")
    other_unit = Phrase(
        "The typed sensitivity does not suit the channel code {code}. It is probably per {unit}.",
        "输入的灵敏度与通道代码 {code} 不符，其单位很可能是 {unit}。",
    )


def steps_from_files(
    archive: Archive,
    origins: Sequence[Origin],
    settings: MeasureSettings,
    rows: Sequence[MeasuredRow],
    skipped: Sequence[Skipped],
) -> list[NextStep]:
    """Return the steps that would mend an origin's time, the samples' unit, or the names of channels.

    Where both the time and the unit are wrong, each step mends both.
    """
    archive, with_rows = renamed(archive, settings.renames), {row.event for row in rows}
    unresolved = [(row, set(row.flags) - row.accepted) for row in rows if not row.is_sound()]
    late = {row.event for row, flags in unresolved if Flag.ORIGIN_TIME in flags}
    doubted = {row.sensor: row.event for row, flags in reversed(unresolved) if flags & _UNIT_FLAGS}
    suspects = sorted(late | set(range(len(origins))) - with_rows)[:_MOST_EVENTS]
    origins, time_step = _mend_times(archive, origins, suspects, settings)
    steps: list[NextStep] = []
    renames: list[NextStep] = []
    if doubted or skipped:
        origin = origins[min(doubted.values(), default=0)]
        channels = [each for each in recorded_channels(archive, origin, settings) if is_seismic(each.id)]
        steps += _sensitivity_steps(channels, doubted, settings)
        steps += _scale_steps(channels, doubted, settings, archive.channels())
        steps += _unit_steps(archive, origin, settings, channels, doubted)
        renames = list(_rename_steps(channels, settings, archive.channels()))[:_MOST_RENAMES]
    if time_step is None:
        return [*steps, *renames]
    if not steps or not time_step.changes:
        return [time_step, *steps, *renames]
    steps[0] = replace(steps[0], message=in_a_row(time_step.message, [steps[0].message]))
    return [*(replace(step, changes=(*time_step.changes, *step.changes)) for step in steps), *renames]


def _mend_times(
    archive: Archive, origins: Sequence[Origin], suspects: Sequence[int], settings: MeasureSettings
) -> tuple[list[Origin], NextStep | None]:
    """The origins at the times that their picks imply, and the step that sets those times."""
    mended, messages = list(origins), []
    for event in suspects:
        if (offset := origin_offset(archive, origins[event], settings)) and offset.fits:
            picks = [pick._replace(time_s=pick.time_s - offset.offset_s) for pick in origins[event].picks]
            mended[event] = replace(origins[event], time_s=offset.time_s, picks=picks)
            named = FlagAdvice.of_event(event=origins[event].name, advice=offset.message)
            messages.append(named if len(origins) > 1 else offset.message)
    if not messages:
        return mended, None
    if len(origins) > _MOST_EVENTS:
        return mended, NextStep(in_a_row(messages[0], [*messages[1:], FileAdvice.correct_list()]))
    typed = [replace(origin, time_s=origin.time_s - settings.shift_h * 3600) for origin in mended]
    changes = tuple(SettingChange("origins", write_origin(origin, USUAL_DEPTH_KM)) for origin in typed)
    return mended, NextStep(in_a_row(messages[0], messages[1:]), changes)


def _sensitivity_steps(
    channels: Sequence[Channel], doubted: Collection[ChannelId], settings: MeasureSettings
) -> list[NextStep]:
    """Offer each typed sensitivity that contradicts a channel's code again, in that sensor's unit."""
    steps = {}
    for channel in channels:
        typed = sensitivity_of(channel, settings)
        if typed and sensor_of(channel.id) in doubted and (unit := typed.unit_for(channel.id)) != typed.unit:
            value = str(replace(typed, unit=unit))
            message = FileAdvice.other_unit(code=sensor_of(channel.id).channel, unit=unit)
            steps[value] = NextStep(message, (SettingChange("sensitivities", value),))
    return list(steps.values())


def _scale_steps(
    channels: Sequence[Channel],
    doubted: Collection[ChannelId],
    settings: MeasureSettings,
    recorded: Collection[ChannelId],
) -> Iterator[NextStep]:
    """Offer a SAC header's SCALE as a sensitivity in either unit, where the channel's code leaves the unit open."""
    by_scale: dict[float, list[ChannelId]] = defaultdict(list)
    for channel in channels:
        is_scaled = any(each.message.phrase is SacHeaders.scale and each.serious for each in channel.doubts)
        is_typed = sensitivity_of(channel, settings) or settings.sample_unit_of(channel.id)
        if channel.response and is_scaled and not is_typed and sensor_of(channel.id) in doubted:
            by_scale[channel.response.gain].append(channel.id)
    gains = [
        f"{prefix or '*='}{scale:.7g}"
        for scale, ids in by_scale.items()
        for prefix in patterns_for(ids, set(recorded) - set(ids))
    ]
    if gains:
        code = sensor_of(next(iter(by_scale.values()))[0]).channel
        for sensor, unit in ((FileAdvice.accelerometer, "m/s2"), (FileAdvice.seismometer, "m/s")):
            changes = tuple(SettingChange("sensitivities", f"{gain},{unit}") for gain in gains)
            yield NextStep(FileAdvice.scale_per(code=code, sensor=sensor, unit=unit), changes)


def _unit_steps(
    archive: Archive,
    origin: Origin,
    settings: MeasureSettings,
    channels: Sequence[Channel],
    doubted: Collection[ChannelId],
) -> list[NextStep]:
    """Offer units for each kind of sensor whose samples are ground motion in a doubted or unknown unit."""
    by_kind: dict[str, list[Channel]] = defaultdict(list)
    for channel in channels:
        if _is_unit_open(channel, doubted, settings) and is_ground_motion(archive, channel.id, origin):
            by_kind[channel.id.channel[1:2]].append(channel)
    recorded, offers = set(filter(is_seismic, archive.channels())), []
    for kind in by_kind.values():
        sensors = {sensor_of(channel.id) for channel in kind}
        others = [id for id in recorded if sensor_of(id) not in sensors]
        offers.append(unit_steps(archive, origin, settings, kind, others))
    offers = [steps for steps in offers if steps]
    if len(offers) <= 1:
        return offers[0] if offers else []
    first, *rest = (steps[0] for steps in offers)
    changes = tuple(change for step in (first, *rest) for change in step.changes)
    return [NextStep(in_a_row(first.message, [step.message for step in rest]), changes)]


def _is_unit_open(channel: Channel, doubted: Collection[ChannelId], settings: MeasureSettings) -> bool:
    """Whether a channel's unit is doubted, or nothing is known of its response. A sensitivity of 1 states a unit."""
    if typed := sensitivity_of(channel, settings):
        states_unit = typed.counts_per_unit == 1 and typed.unit_for(channel.id) == typed.unit
        return states_unit and sensor_of(channel.id) in doubted
    return sensor_of(channel.id) in doubted or not (
        channel.response or channel.doubts or settings.sample_unit_of(channel.id)
    )


def _rename_steps(
    channels: Sequence[Channel], settings: MeasureSettings, recorded: Collection[ChannelId]
) -> Iterator[NextStep]:
    """Offer the sensors that have no response each near name that they may have.

    Sensors whose location and channel codes would change in the same way share one step.
    """
    alike: dict[object, dict[ChannelId, ChannelId]] = defaultdict(dict)
    for channel in channels:
        if not (channel.response or sensitivity_of(channel, settings) or settings.sample_unit_of(channel.id)):
            for other in channel.candidates:
                old, new = sensor_of(channel.id), sensor_of(other)
                kind = (old[2:], new[2:]) if old[:2] == new[:2] else (old, new)
                alike[kind][channel.id] = other
    for names in alike.values():
        sensors = {sensor_of(old): sensor_of(new) for old, new in names.items()}
        sensor, other = next(iter(sensors.items()))
        phrase = FileAdvice.rename if len(sensors) == 1 else FileAdvice.rename_alike
        changes = tuple(SettingChange("renames", text) for text in _rename_rules(names, sensors, recorded))
        yield NextStep(phrase(sensor=str(sensor), other=str(other), count=len(sensors)), changes)


def _rename_rules(
    names: Mapping[ChannelId, ChannelId], sensors: Mapping[ChannelId, ChannelId], recorded: Collection[ChannelId]
) -> list[str]:
    """The fewest rules, as they are typed, that give these channels their new ``names`` and leave the others alone."""
    by_sensor = [Rename(str(old), str(new)) for old, new in sensors.items()]
    by_channel = [Rename(str(old), str(new)) for old, new in names.items()]
    tried = [by_sensor]
    if len(sensors) > 1:
        tried = [_at_any_station(sensors), _at_any_station(names), by_sensor]
    for rules in tried:
        if all(new_id(id, rules) == names.get(id, id) for id in recorded):
            return list(map(str, rules))
    return list(map(str, by_channel))


def _at_any_station(names: Mapping[ChannelId, ChannelId]) -> list[Rename]:
    codes = dict.fromkeys((old[2:], new[2:]) for old, new in names.items())
    return [Rename(".".join(["*", "*", *old]), ".".join(["*", "*", *new])) for old, new in codes]
