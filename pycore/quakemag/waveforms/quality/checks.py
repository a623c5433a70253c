"""What makes one channel's reading doubtful, judged on its own sensor's records."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from quakemag.messages import Message, Phrase
from quakemag.readings import Component
from quakemag.scales import Rule
from quakemag.waveforms.edits import Edit
from quakemag.waveforms.processing import windows
from quakemag.waveforms.processing.cut import Span, are_counts
from quakemag.waveforms.processing.peaks import Swing
from quakemag.waveforms.processing.simulation import Records, Simulated, simulate
from quakemag.waveforms.quality.clipping import check_counts, find_spike
from quakemag.waveforms.quality.flags import Flag, QualityFlag

_LATE_RATIO = 4
_FADED_RATIO, _LAST_S = 3, 5
_SMOOTH_RATIO = 2.6
"""Of the largest fourth difference to the largest second. Wrong samples and steps have 3 or more."""
_WEAK_VERTICAL = 20
"""On soft ground sound horizontals can be several times the vertical."""


class Doubting:
    weak_vertical = Phrase(
        "It reads {ratio:.0f} times less than either horizontal of the same sensor.",
        "读数不足同一仪器任一水平分向的 1/{ratio:.0f}。",
    )
    low_rate = Phrase(
        "A sampling rate of {rate:g} Hz is too low for {type}.", "{rate:g} Hz 的采样率不足以量取 {type}。"
    )
    no_noise = Phrase(
        "There is no record before P, so its quietest part was taken for the noise.",
        "P 波之前没有记录，已将记录中最平静的一段作为噪声。",
    )
    not_counts = Phrase(
        "The samples are fractions below {peak:.2g}, so they may be ground motion already. If so, type a sensitivity "
        "of 1 in their unit for this channel.",
        "采样值均为小于 {peak:.2g} 的小数，可能已经是地面运动。若是如此，请按其单位为该通道输入灵敏度 1。",
    )
    out_of_band = Phrase(
        "At {period:.3g} s the sensor has only {share:.2%} of its full gain.",
        "在 {period:.3g} s 处，仪器增益仅为最大值的 {share:.2%}。",
    )
    late = Phrase(
        "The swing comes long after the S waves, and is {ratio:.0f} times their size. It may be of another event, or "
        "the origin may be wrong.",
        "该波形远晚于 S 波，振幅为其 {ratio:.0f} 倍，可能属于另一次地震，也可能是震源参数有误。",
    )
    other_event = Phrase("The waves of {event} also arrive in the window.", "{event} 的地震波也在时窗内到达。")


def record_doubts(trace: Simulated, swing: Swing | None) -> Iterator[QualityFlag]:
    sensor, scale, piece = trace.sensor, trace.scale, trace.cut
    rule, (start_s, end_s) = windows.rule_of(scale), trace.window_s
    if swing:
        start_s, end_s = min(start_s, swing.first_s), max(end_s, swing.second_s)
    yield from check_counts(piece, (start_s, end_s))
    has_faded = swing is not None and _has_faded(trace, swing)
    yield from (doubt for doubt in piece.doubts if not (has_faded and doubt.flag is Flag.RECORD_ENDS))
    if piece.trace.rate_hz < 0.999 * windows.PROCESSING[rule].least_rate_hz:
        yield QualityFlag(Flag.LOW_RATE, Doubting.low_rate(rate=piece.trace.rate_hz, type=scale.magnitude_type))
    samples, response = piece.trace.samples, trace.channel.response
    peak = math.inf if trace.channel.typed or are_counts(samples) else float(np.abs(samples).max())
    if peak < 1 and not response.approximate and abs(response.evaluate(1.0)) > 1e4:
        yield QualityFlag(Flag.NOT_COUNTS, Doubting.not_counts(peak=peak))
    if trace.edit.swing_s is None:
        for name, first_s, last_s in sensor.others:
            if first_s < end_s and last_s > start_s:
                yield QualityFlag(Flag.OTHER_EVENT, Doubting.other_event(event=name))
                break


def _has_faded(trace: Simulated, swing: Swing) -> bool:
    """Whether a record that lacks the end of ML's window holds the S and Lg waves, and shows them dying away."""
    end_s = trace.cut.end_s
    if windows.rule_of(trace.scale) is not Rule.LARGEST_S or trace.edit.window_s or end_s >= trace.window_s[1]:
        return False
    has_lg = end_s >= windows.last_lg_s(trace.sensor.path) + _LAST_S
    return has_lg and trace.half_range((end_s - _LAST_S, end_s)) < swing.amplitude / _FADED_RATIO


def swing_doubts(trace: Simulated, swing: Swing, *, sound: bool) -> Iterator[QualityFlag]:
    rule, path, period_s = windows.rule_of(trace.scale), trace.sensor.path, swing.period_s
    around_s = swing.first_s - period_s - 0.5, swing.second_s + period_s / 2
    if (spikes := find_spike(trace.cut, around_s)) and not _is_s_pulse(trace, swing, around_s):
        yield from spikes
    if rule in (Rule.LARGEST_P, Rule.LARGEST_SURFACE) and (share := _share_of_gain(trace, period_s)) < 0.01:
        yield QualityFlag(Flag.OUT_OF_BAND, Doubting.out_of_band(period=period_s, share=share))
    latest_s = max(path.hypocentral_km / 2.5, path.s_s) + 5
    if sound and rule is Rule.LARGEST_S and trace.edit == Edit(used=trace.edit.used) and swing.time_s > latest_s + 1:
        earlier = trace.half_range((trace.window_s[0], latest_s))
        if swing.amplitude > _LATE_RATIO * earlier > 0:
            yield QualityFlag(Flag.OTHER_EVENT, Doubting.late(ratio=swing.amplitude / earlier))


def _is_s_pulse(trace: Simulated, swing: Swing, span_s: Span) -> bool:
    """An S wave with little coda is as lonely as a glitch. But it comes on time, and has passed the filters."""
    path = trace.sensor.path
    first_s, last_s = path.s_s, max(path.s_s, path.hypocentral_km / 3.2)
    if not 0.9 * first_s - 1 <= swing.time_s <= last_s + 1 + swing.period_s:
        return False
    bends = np.diff(trace.cut.between(*span_s).astype(np.float64), 2)
    return len(bends) > 2 and bool(np.abs(np.diff(bends, 2)).max() < _SMOOTH_RATIO * np.abs(bends).max())


def weak_vertical(trace: Simulated, records: Records) -> list[QualityFlag]:
    """A vertical has no partner among the rows, so it is set against its sensor's horizontals, where they are clear."""
    sensor, ratios = trace.sensor, []
    if trace.channel.component is not Component.VERTICAL:
        return []
    window_s = windows.window_of(windows.rule_of(trace.scale), sensor.path)
    own = trace.half_range(window_s)
    for channel in sensor.channels:
        if channel is not trace.channel:
            other = None if channel.doubts else simulate(sensor, channel, trace.scale, Edit(), records)
            size = other.half_range(window_s) if other else math.nan
            if not (
                other and own > 0 and size > _WEAK_VERTICAL * own and size > _WEAK_VERTICAL / 4 * noise_of(other, [])
            ):
                return []
            ratios.append(size / own)
    return [QualityFlag(Flag.DEAD, Doubting.weak_vertical(ratio=min(ratios)))] if len(ratios) == 2 else []


def noise_of(trace: Simulated, remarks: list[Message]) -> float:
    """Half the trace's range before P, clear of the taper. Failing that, the same of its quietest tenth."""
    rule, piece = windows.rule_of(trace.scale), trace.cut
    start_s, end_s = windows.noise_window_of(rule, trace.sensor.path)
    taper_s = min(windows.PROCESSING[rule].taper_s, 0.05 * (piece.end_s - piece.start_s))
    if end_s - (clear_s := max(start_s, piece.start_s + taper_s)) >= (end_s - start_s) / 10:
        return trace.half_range((clear_s, end_s))
    remarks.append(Doubting.no_noise())
    edges_s = np.linspace(piece.start_s + taper_s, piece.end_s - taper_s, 11).tolist()
    return min(map(trace.half_range, pairwise(edges_s)))


def _share_of_gain(trace: Simulated, period_s: float) -> float:
    """The sensor's gain at this period over its greatest, in velocity or, if it is flat in that, in acceleration."""
    frequency_hz = np.array([1 / period_s, *np.geomspace(0.01, 0.3 * trace.cut.trace.rate_hz, 12)])
    velocity = np.abs(trace.channel.response.evaluate(frequency_hz))
    acceleration = velocity / frequency_hz
    if not velocity.max() > 0:
        return 0.0
    return 1.0 if acceleration[0] > 0.3 * acceleration.max() else float(velocity[0] / velocity.max())
