"""The words of a measurement."""

from collections import defaultdict
from collections.abc import Sequence

from quakemag.messages import Message, Phrase, Text, in_a_row
from quakemag.scales import Instrument
from quakemag.scales.kinds import type_name
from quakemag.waveforms.channel_responses import ChannelResponses
from quakemag.waveforms.folding import fold_messages as fold_messages
from quakemag.waveforms.io.archive import distinct
from quakemag.waveforms.io.sac_headers import SacHeaders
from quakemag.waveforms.quality.origin_time import OriginTimePhrases
from quakemag.waveforms.quality.ties import TiePhrases
from quakemag.waveforms.quality.units import SATURATED_MAGNITUDE
from quakemag.waveforms.responses.near_names import NearNames
from quakemag.waveforms.responses.warnings import ResponseWarnings
from quakemag.waveforms.results import EventMagnitude, Measurements
from quakemag.waveforms.rows import MeasuredRow, Skipped
from quakemag.waveforms.views import COUNTS, GROUND

_MOST_NAMED = 12
_NOTABLE = {ResponseWarnings.fir_reversed, ResponseWarnings.zero_added, ResponseWarnings.zero_dropped, TiePhrases.tied}
_GROUND_MOTION = {ChannelResponses.given_unit, SacHeaders.ground_motion, SacHeaders.metres}
_FAR_FROM_CATALOGUE = 2


class WaveformTerms:
    channel = Phrase("Channel", "通道")
    type = Phrase("Type", "震级类型")
    distance = Phrase("Distance", "震中距")
    amplitude = Phrase("Amplitude", "振幅")
    period = Phrase("Period (s)", "周期（s）")
    magnitude = Phrase("Magnitude", "震级")
    snr = Phrase("Signal to noise", "信噪比")
    flags = Phrase("Flags", "可疑标记")
    counts = Phrase("Counts, as recorded", "原始计数值")
    displacement = Phrase("Ground displacement", "地动位移")
    velocity = Phrase("Ground velocity", "地动速度")
    listed = Phrase("{items}", "{items}")


class WaveformVerdicts:
    many = Phrase(
        "<b>{type} {magnitude:.2f}</b> ± {sd:.2f}, from {stations:,} stations.",
        "<b>{type} {magnitude:.2f}</b> ± {sd:.2f}，由 {stations:,} 个台站得出。",
    )
    one = Phrase(
        "<b>{type} {magnitude:.2f}</b>, from one station.", "<b>{type} {magnitude:.2f}</b>，仅由 1 个台站得出。"
    )
    none = Phrase("<b>No {type}</b>: no reading is in use.", "<b>无法给出 {type}</b>：没有可用的读数。")
    left_out = Phrase("Channels left out: {count:,}.", "有 {count:,} 个通道未予使用。")
    approximate = Phrase("It is approximate, since only a sensitivity is known.", "因仅知灵敏度，结果为近似值。")
    far = Phrase(
        "The catalogue gives {magnitude:.1f}, so check the responses and the origin.",
        "目录给出的震级为 {magnitude:.1f}，请检查仪器响应和震源参数。",
    )
    of_event = Phrase("{event}: {verdict}", "{event}：{verdict}")
    not_measured = Phrase("Not measured: {channels}. {reason}", "未量取：{channels}。{reason}")
    and_more = Phrase("and {count:,} more", "另有 {count:,} 个")
    nothing = Phrase("No channel could be measured.", "没有可以量取的通道。")


def verdicts(measurements: Measurements, event: int | None = None) -> list[Message]:
    """A sentence for each magnitude of one event; or of all, each after its event's name."""
    approximate = {
        (row.event, row.scale.magnitude_type) for row in measurements.rows if row.used and _rests_on_sensitivity(row)
    }
    found = []
    for each in measurements.event_magnitudes:
        if event in (None, each.event):
            origin = measurements.origins[each.event]
            verdict = _verdict(each, origin.magnitude, approximate=(each.event, each.type) in approximate)
            found.append(WaveformVerdicts.of_event(event=origin.name, verdict=verdict) if event is None else verdict)
    return found


def _rests_on_sensitivity(row: MeasuredRow) -> bool:
    """Whether a row's response is only a sensitivity. Samples that are ground motion already need no more."""
    return row.approximate and not any(said.phrase in _GROUND_MOTION for said in (*row.remarks, *row.doubts))


def _verdict(found: EventMagnitude, catalogue: float, *, approximate: bool) -> Message:
    phrase = {0: WaveformVerdicts.none, 1: WaveformVerdicts.one}.get(found.stations, WaveformVerdicts.many)
    far = (
        found.magnitude > catalogue + _FAR_FROM_CATALOGUE
        or found.magnitude < min(catalogue, SATURATED_MAGNITUDE) - _FAR_FROM_CATALOGUE
    )
    more = []
    if found.flagged:
        more.append(WaveformVerdicts.left_out(count=found.flagged))
    if approximate:
        more.append(WaveformVerdicts.approximate())
    if far:
        more.append(WaveformVerdicts.far(magnitude=catalogue))
    return in_a_row(phrase(**found._asdict() | {"type": type_name(found.type)}), more)


def not_measured(skipped: Sequence[Skipped], *, most: int | None = _MOST_NAMED) -> list[Message]:
    """The channels that gave no reading, in a sentence for each reason."""
    names, reasons = defaultdict(list), {}
    for channel, reason in skipped:
        reasons[str(reason)] = reason
        names[str(reason)].append(str(channel))
    found = []
    for text, channels in names.items():
        named: list[Text] = [*channels[:most]]
        if len(named) < len(channels):
            named.append(WaveformVerdicts.and_more(count=len(channels) - len(named)))
        found.append(WaveformVerdicts.not_measured(channels=named, reason=reasons[text]))
    return found


def channel_notes(measurements: Measurements) -> list[Message]:
    """The remarks that bear on a magnitude, such as a repaired response, each after its channel or event."""
    notes = []
    for row in measurements.rows:
        for remark in row.remarks:
            if remark.phrase in (NearNames.used, SacHeaders.ground_motion):
                notes.append(remark)
            elif remark.phrase is OriginTimePhrases.scattered:
                notes.append(WaveformVerdicts.of_event(event=measurements.origins[row.event].name, verdict=remark))
            elif remark.phrase in _NOTABLE:
                notes.append(WaveformVerdicts.of_event(event=str(row.id), verdict=remark))
    return distinct(notes)


def flag_labels(row: MeasuredRow) -> Text:
    return WaveformTerms.listed(items=[flag.label for flag in row.flags])


def kind_label(kind: str) -> Phrase:
    """Of one of a view's kinds."""
    labels = {
        COUNTS: WaveformTerms.counts,
        GROUND: WaveformTerms.displacement,
        Instrument.VELOCITY.value: WaveformTerms.velocity,
    }
    return labels.get(kind) or next(each.label for each in Instrument if each == kind)
