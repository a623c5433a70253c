"""Which response a recorded channel gets: the unit or sensitivity that the user gave, or else what the files say."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from quakemag.messages import InputError, Message, Phrase, first_few
from quakemag.readings import Component
from quakemag.waveforms.channel_options import COUNTS, Sensitivity
from quakemag.waveforms.io.archive import Archive
from quakemag.waveforms.io.trace import ChannelId
from quakemag.waveforms.processing.orientation import is_seismic
from quakemag.waveforms.quality.flags import Flag, QualityFlag
from quakemag.waveforms.renaming import renamed
from quakemag.waveforms.responses import Channel, Response, flat_response
from quakemag.waveforms.responses.near_names import with_near_response
from quakemag.waveforms.rows import Skipped
from quakemag.waveforms.settings import MeasureSettings

_MOST_NAMED = 6
_FLAG_OF_WARNING = {"gains": Flag.GAIN_MISMATCH, "guessed-unit": Flag.UNIT}
"""Any other serious warning about a response is flagged as ``response``."""


class ChannelResponses:
    no_response = Phrase("It has no response.", "缺少仪器响应。")
    no_response_because = Phrase("It has no response. {cause}", "缺少仪器响应。{cause}")
    no_direction = Phrase(
        "It is not known to be one of the sensor's vertical and two horizontals.",
        "无法确定它是该仪器的垂直分向或两个水平分向之一。",
    )
    typed = Phrase(
        "Approximate: the response is a typed sensitivity, taken as the same at all frequencies.",
        "近似值：仪器响应为手工输入的灵敏度，且假定其不随频率变化。",
    )
    given_unit = Phrase(
        "The samples were given as ground motion in {unit}, so no response was removed.",
        "已指定采样值是以 {unit} 为单位的地面运动，因此未扣除仪器响应。",
    )
    accelerometer = Phrase(
        "The channel code is an accelerometer’s, but the typed sensitivity is per {unit}.",
        "通道代码表示加速度计，但输入的灵敏度以 {unit} 为单位。",
    )
    seismometer = Phrase(
        "The channel code is a seismometer’s, but the typed sensitivity is per {unit}.",
        "通道代码表示地震计，但输入的灵敏度以 {unit} 为单位。",
    )
    matches_none = Phrase(
        "“{option}” matches no channel. The channels are {channels}.",
        "“{option}”与任何通道都不匹配。现有通道：{channels}。",
    )
    overruled = Phrase(
        "The sensitivity “{option}” matches no channel in counts, since each was given a sample unit. Give only one.",
        "灵敏度“{option}”所指的通道都已指定采样值的单位。二者只能指定其一。",
    )
    all_described = Phrase(
        "The sensitivity “{option}” matches no channel, since each has a response or a unit already. To replace those, "
        "name the channels, as in *={option}.",
        "灵敏度“{option}”与任何通道都不匹配，因为各通道都已有仪器响应或单位。如需替换，请指明通道，如 *={option}。",
    )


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


def look_up(
    archive: Archive, id: ChannelId, time_s: float, recorded: Collection[ChannelId], settings: MeasureSettings
) -> Channel:
    """Return what the files say of a channel at a time, under its own name or else under a near one."""
    unit = settings.sample_unit_of(id)
    channel = archive.inventory.find(id, time_s, in_counts=unit == COUNTS)
    if channel.response or channel.doubts or not is_seismic(id):
        return channel
    return with_near_response(archive.inventory, channel, time_s, archive.rate_hz(id, time_s, time_s + 1), recorded)


def with_response(channel: Channel, component: Component | None, settings: MeasureSettings) -> SensorChannel | Skipped:
    """Return the channel ready to be measured, with what is doubtful about its response; or why it cannot be."""
    id, unit, sensitivity = channel.id, settings.sample_unit_of(channel.id), sensitivity_of(channel, settings)
    flags, is_typed = [], True
    if _is_given_as_motion(id, settings):
        response, remarks = flat_response(1, unit), [ChannelResponses.given_unit(unit=unit)]
    elif sensitivity:
        response, remarks = sensitivity.response, [ChannelResponses.typed()]
        if sensitivity.unit_for(id) != sensitivity.unit:
            phrase = ChannelResponses.accelerometer if response.derivative == 1 else ChannelResponses.seismometer
            flags.append(QualityFlag(Flag.UNIT, phrase(unit=sensitivity.unit)))
    elif channel.response:
        response, remarks = channel.response, [each.message for each in channel.doubts if not each.serious]
        is_typed = False
        for each in channel.doubts:
            if each.serious:
                flags.append(QualityFlag(_FLAG_OF_WARNING.get(each.code, Flag.RESPONSE), each.message))
    elif channel.doubts:
        return Skipped(id, ChannelResponses.no_response_because(cause=channel.doubts[0].message))
    else:
        return Skipped(id, ChannelResponses.no_response())
    if component is None:
        return Skipped(id, ChannelResponses.no_direction())
    return SensorChannel(id, component, response, flags, remarks, is_typed, settings.accepted_for(id))


def sensitivity_of(channel: Channel, settings: MeasureSettings) -> Sensitivity | None:
    """Return a typed sensitivity that names the channel, or else one for all channels that lack a response.

    Of several, it is the first whose unit suits the channel's code.
    """
    fitting = [each for each in settings.sensitivities if each.names(channel.id)]
    if not fitting and _lacks_response(channel):
        fitting = [each for each in settings.sensitivities if not each.channels]
    return min(fitting, key=lambda each: each.unit_for(channel.id) != each.unit, default=None)


def _is_given_as_motion(id: ChannelId, settings: MeasureSettings) -> bool:
    return settings.sample_unit_of(id) not in ("", COUNTS)


def _lacks_response(channel: Channel) -> bool:
    return channel.response is None and not any(each.code == "not-ground-motion" for each in channel.doubts)


def check_options_match(archive: Archive, settings: MeasureSettings) -> None:
    """Refuse an option about channels that would have no effect, because it selects none."""
    for rename in settings.renames:
        if not any(map(rename.names, [*archive.channels(), *(epoch.id for epoch in archive.inventory.epochs)])):
            raise _matches_none(rename, archive.channels(), "renames")
    archive = renamed(archive, settings.renames)
    for name in ("sensitivities", "sample_units", "accepted"):
        for option in getattr(settings, name):
            if option.channels and not any(map(option.names, archive.channels())):
                raise _matches_none(option, archive.channels(), name)
    _check_sensitivities_apply(archive, settings)


def _check_sensitivities_apply(archive: Archive, settings: MeasureSettings) -> None:
    """Refuse a sensitivity that gives way, on every channel, to a sample unit or to a response."""
    # A sensitivity of 1 only states a unit, which a sample unit may correct.
    for each in settings.sensitivities:
        named = [id for id in archive.channels() if each.names(id) or not each.channels]
        if each.counts_per_unit != 1 and all(_is_given_as_motion(id, settings) for id in named):
            raise InputError(ChannelResponses.overruled(option=str(each)), field="sensitivities")
    if general := [each for each in settings.sensitivities if not each.channels]:
        recorded = dict.fromkeys(archive.channels())
        channels = (
            look_up(archive, id, time_s, recorded, settings)
            for id in filter(is_seismic, recorded)
            for span_s in archive.spans(id)
            for time_s in span_s
        )
        if not any(map(_lacks_response, channels)):
            raise InputError(ChannelResponses.all_described(option=str(general[0])), field="sensitivities")


def _matches_none(option: object, recorded: Sequence[ChannelId], field: str) -> InputError:
    channels = first_few([str(id) for id in recorded], _MOST_NAMED)
    return InputError(ChannelResponses.matches_none(option=str(option), channels=channels), field=field)
