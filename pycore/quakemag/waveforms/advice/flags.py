"""Next steps for magnitudes that are missing because every reading is flagged, or because there is no reading."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace

from quakemag.messages import Message, Phrase, in_a_row
from quakemag.waveforms.association import Association
from quakemag.waveforms.channel_responses import ChannelResponses
from quakemag.waveforms.next_steps import NextStep, SettingChange
from quakemag.waveforms.origins import Origin
from quakemag.waveforms.processing.amplitudes import AmplitudePhrases
from quakemag.waveforms.quality.flags import Flag
from quakemag.waveforms.rows import MeasuredRow, Skipped

_NOT_OFFERED = {Flag.DEAD, Flag.NO_SWING, Flag.UNIT, Flag.NOT_COUNTS, Flag.RESPONSE, Flag.OVERLAP, Flag.ORIGIN_TIME}
"""Accepting one of these would give a number that means nothing."""


class FlagAdvice:
    vertical = Phrase(
        "There is no usable horizontal component for ML. It can be read on the vertical, which usually reads lower.",
        "没有可用于 ML 的水平向。可改在垂直向上量取，但结果通常偏低。",
    )
    all_flagged = Phrase(
        "Every reading of {type} is flagged ({flags}).", "{type} 的全部读数都带有质量标记（{flags}）。"
    )
    of_event = Phrase("{event}: {advice}", "{event}：{advice}")
    accept = Phrase("If the waveforms look right to you, accept that.", "若查看波形后认为读数可用，可接受该标记。")
    accept_other = Phrase(
        "Check the origin time first: if it is too early, accepting these readings may give too low a magnitude.",
        "请先核对发震时刻：若发震时刻偏早，接受这些读数可能使震级偏低。",
    )
    check_time = Phrase(
        "Check the origin time, since the event’s waves are not where it predicts them.",
        "地震波未出现在推算的时段内，请核对发震时刻。",
    )
    accept_clipped = Phrase(
        "Add a farther station or an accelerometer. Accepting clipped readings gives only a lower limit.",
        "请补充更远的台站或加速度计的记录。接受限幅的读数只能得到震级的下限。",
    )
    accept_short = Phrase(
        "Give longer waveforms. Accepting these may give too low a magnitude.",
        "请提供更长的波形。接受这些读数可能使震级偏低。",
    )
    check_response = Phrase(
        "Correct the response, or type the right sensitivity or sample unit.",
        "请更正仪器响应，或输入正确的灵敏度或采样值单位。",
    )
    check_waveforms = Phrase(
        "Check the origin and the waveforms, or add other stations.", "请检查地震基本参数和波形，或补充其他台站。"
    )
    remove_one = Phrase("Remove the file that does not belong.", "请移除不属于本次地震的文件。")
    excluded = Phrase(
        "Every reading of {type} was excluded by hand. Put one back.",
        "{type} 的全部读数都已被手工剔除，请恢复至少一条。",
    )
    add_responses = Phrase(
        "Add the responses (StationXML, SEED, RESP, SAC poles and zeros, or SEISAN CAL), or type a sensitivity.",
        "请添加仪器响应文件（StationXML、SEED、RESP、SAC 零极点或 SEISAN CAL），或输入灵敏度。",
    )
    add_coordinates = Phrase(
        "Add the stations’ coordinates: StationXML, or a table with the columns station, latitude and longitude.",
        "请添加台站坐标：StationXML，或含有台站、纬度、经度各列的表格。",
    )


_REMEDIES = {
    Flag.UNIT: FlagAdvice.check_response,
    Flag.NOT_COUNTS: FlagAdvice.check_response,
    Flag.RESPONSE: FlagAdvice.check_response,
    Flag.DEAD: FlagAdvice.check_waveforms,
    Flag.NO_SWING: FlagAdvice.check_waveforms,
    Flag.OVERLAP: FlagAdvice.remove_one,
    Flag.ORIGIN_TIME: FlagAdvice.check_time,
    Flag.CLIPPED: FlagAdvice.accept_clipped,
    Flag.RECORD_ENDS: FlagAdvice.accept_short,
    Flag.RECORD_STARTS: FlagAdvice.accept_short,
    Flag.OTHER_EVENT: FlagAdvice.accept_other,
}
"""The gravest first."""
_ON_VERTICAL = NextStep(FlagAdvice.vertical(), (SettingChange("vertical"),))


def steps_from_flags(
    rows: Sequence[MeasuredRow], origins: Sequence[Origin], explained: Collection[Flag]
) -> list[NextStep]:
    """Return a step for each kind of reason why an event lacks a magnitude. It names the first such event.

    Readings with a flag in ``explained`` have been given a better step already.
    """
    groups: dict[tuple[int, str], list[MeasuredRow]] = defaultdict(list)
    for row in rows:
        groups[row.event, row.scale.magnitude_type].append(row)
    steps: dict[object, NextStep] = {}
    for (event, name), group in groups.items():
        if not any(row.used or set(row.flags) & set(explained) for row in group):
            step = _step_for(group, name)
            if len(origins) > 1:
                step = replace(step, message=FlagAdvice.of_event(event=origins[event].name, advice=step.message))
            steps.setdefault(step.changes or frozenset(flag for row in group for flag in row.flags), step)
    return list(steps.values())


def _step_for(rows: Sequence[MeasuredRow], name: str) -> NextStep:
    """The step that lets the least flagged of one event's readings of one type count."""
    flagged = {row: frozenset(row.flags) - row.accepted for row in rows if row.edit.used is not False}
    counts = Counter(flags for flags in flagged.values() if flags)
    if not counts:
        return NextStep(FlagAdvice.check_waveforms() if flagged else FlagAdvice.excluded(type=name))
    # A partner's flag goes once the other channel's has been accepted.
    flags = min(counts, key=lambda each: (bool(each & _NOT_OFFERED), Flag.PARTNER in each, len(each), -counts[each]))
    if flags == {Flag.COMPONENT}:
        return _ON_VERTICAL
    best = next(row for row, own in flagged.items() if own == flags)
    seen = next(doubt.message for doubt in (*best.own_doubts, *best.shared_doubts) if doubt.flag in flags)
    remedy, may_accept = _remedy(best, flags)
    ordered = [flag for flag in Flag if flag in flags]
    message = in_a_row(FlagAdvice.all_flagged(type=name, flags=[flag.label for flag in ordered]), [seen, remedy()])
    return NextStep(message, tuple(map(_change_for, ordered)) if may_accept else ())


def _remedy(row: MeasuredRow, flags: frozenset[Flag]) -> tuple[Phrase, bool]:
    """What to do about a row's ``flags``, and whether to offer accepting them."""
    may_accept = not (flags & _NOT_OFFERED or math.isnan(row.magnitude))
    if may_accept and Flag.LOW_SNR in flags and row.snr < 1:  # Smaller than the noise, it holds nothing of the event.
        return FlagAdvice.check_time, False
    return next((phrase for flag, phrase in _REMEDIES.items() if flag in flags), FlagAdvice.accept), may_accept


def _change_for(flag: Flag) -> SettingChange:
    return SettingChange("vertical") if flag is Flag.COMPONENT else SettingChange("accepted", flag.value)


def steps_from_skipped(skipped: Sequence[Skipped], *, vertical: bool) -> list[NextStep]:
    """Return what to do about channels that gave no reading. ``vertical`` says whether ML was read on the vertical."""
    reasons = {reason.phrase for _, reason in skipped}
    advice: list[Message] = []
    if Association.no_coordinates in reasons:
        advice.append(FlagAdvice.add_coordinates())
    if reasons & {ChannelResponses.no_response, ChannelResponses.no_response_because}:
        advice.append(FlagAdvice.add_responses())
    steps = [NextStep(message) for message in advice]
    lacks_horizontals = any(
        reason.phrase is AmplitudePhrases.no_horizontal and str(reason.values["type"]).startswith("ML")
        for _, reason in skipped
    )
    return [_ON_VERTICAL, *steps] if lacks_horizontals and not vertical else steps
