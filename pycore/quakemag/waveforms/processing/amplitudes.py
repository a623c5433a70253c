"""Reads the amplitude and period on each component of one sensor, by the rule of one scale."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from quakemag.messages import Phrase
from quakemag.readings import Component
from quakemag.scales import Components, Rule, Scale
from quakemag.scales.horizontals import PERIOD_SHARE_ALLOWED, vector_sum
from quakemag.waveforms.association import Sensor, SensorChannel
from quakemag.waveforms.edits import Edit, Edits
from quakemag.waveforms.processing import windows
from quakemag.waveforms.processing.peaks import Swing
from quakemag.waveforms.processing.simulation import Records, Simulated, simulate
from quakemag.waveforms.quality.bandwidth import MIN_SAMPLES_PER_PERIOD, RATE_TOLERANCE, BandwidthPhrases, find_low_rate
from quakemag.waveforms.quality.checks import check_reading
from quakemag.waveforms.quality.flags import Flag, QualityFlag
from quakemag.waveforms.quality.gain import disagree, usual_amplitude
from quakemag.waveforms.quality.noise import noise_of
from quakemag.waveforms.quality.ties import find_tie
from quakemag.waveforms.rows import MeasuredRow, Skipped, key_of
from quakemag.waveforms.settings import MeasureSettings

_HOPELESS_RATE_SHARE = 0.05
"""For a scale that the user chose, a low rate is read and flagged down to this share of the scale's minimum."""


class AmplitudePhrases:
    no_record = Phrase("It has no record in the window of {type}.", "在 {type} 的时窗内没有记录。")
    no_vertical = Phrase("{type} needs the vertical component.", "{type} 需要垂直分向。")
    no_horizontal = Phrase("{type} needs the horizontal components.", "{type} 需要水平分向。")
    only_vertical = Phrase(
        "The scale is for the horizontals, and the station has only a vertical, which usually reads lower.",
        "该标度适用于水平分向，而台站只有垂直分向，其读数通常偏低。",
    )
    on_vertical = Phrase("Read on the vertical, as chosen.", "已按所选方式在垂直分向上量取。")
    no_swing = Phrase(
        "The window holds no swing with a period that the scale allows.", "时窗内没有周期符合标度要求的波形。"
    )
    usual_rule = Phrase(
        "The scale prescribes no way of reading, so it was read on this instrument: {instrument}.",
        "该标度未规定量取方法，已在此仪器记录上量取：{instrument}。",
    )
    ends_late = Phrase(
        "The record ends at {time:.0f} s, before the slowest surface waves.",
        "记录在 {time:.0f} s 处结束，未包含最慢的面波。",
    )


def _channels_for(sensor: Sensor, scale: Scale, settings: MeasureSettings) -> list[SensorChannel]:
    """The channels that the scale reads. For ML the vertical stands in at a station that has no horizontals."""
    wanted = windows.components_of(scale)
    if scale.family == "ML" and (settings.vertical or not sensor.station_has_horizontals):
        wanted = (Component.VERTICAL,)
    return [channel for channel in sensor.channels if channel.component in wanted]


def read_sensor(
    event: int, sensor: Sensor, scale: Scale, records: Records, settings: MeasureSettings, edits: Edits
) -> Iterator[MeasuredRow | Skipped]:
    """Give a row, or the reason for none, for each channel. Magnitudes come later, from all of an event's rows."""
    name = scale.magnitude_type
    if not (channels := _channels_for(sensor, scale, settings)):
        lacking = (
            AmplitudePhrases.no_vertical
            if Component.VERTICAL in windows.components_of(scale)
            else AmplitudePhrases.no_horizontal
        )
        yield Skipped(sensor.id, lacking(type=name))
    traces = []
    for channel in channels:
        edit = edits.get(key_of(sensor.origin, channel.id, scale), Edit())
        trace = simulate(sensor, channel, scale, edit, records)
        if trace is None and edit.window_s:  # It was saved for other records.
            trace = simulate(sensor, channel, scale, Edit(used=edit.used), records)
        if trace is None:
            yield Skipped(channel.id, AmplitudePhrases.no_record(type=name))
        elif too_low := find_low_rate(trace, _HOPELESS_RATE_SHARE if settings.scales else RATE_TOLERANCE):
            yield Skipped(channel.id, too_low[0].message)
        else:
            traces.append(trace)
    pair = _best_pair(*traces) if scale.components is Components.VECTOR_SUM and len(traces) == 2 else None
    swings = pair or map(_best, traces)
    rows = [_row(event, trace, swing, settings, records) for trace, swing in zip(traces, swings, strict=True)]
    if len(rows) == 2 and disagree(*map(usual_amplitude, rows)):
        vertical = _vertical_amplitude(event, sensor, scale, records, settings)
        rows = [replace(row, vertical_amplitude=vertical) for row in rows]
    yield from rows


def _vertical_amplitude(event: int, sensor: Sensor, scale: Scale, records: Records, settings: MeasureSettings) -> float:
    """The amplitude on the sensor's vertical, in the scale's unit. NaN if there is none, or it has a fault itself."""
    for channel in sensor.channels:
        if channel.component is Component.VERTICAL and (trace := simulate(sensor, channel, scale, Edit(), records)):
            row = _row(event, trace, _best(trace), settings, records)
            if {doubt.flag for doubt in row.own_doubts} <= {Flag.COMPONENT, *channel.accepted}:
                return row.amplitude
    return math.nan


def _best(trace: Simulated) -> Swing | None:
    swings = trace.candidates
    if windows.rule_of(trace.scale) is Rule.THIRD_LG and trace.edit.swing_s is None:
        return swings[int(np.argsort(swings.amplitude)[-3])] if len(swings) >= 3 else None
    return swings.largest()


def _best_pair(first: Simulated, second: Simulated) -> tuple[Swing, Swing] | None:
    """GB 17740: of the swings that come within an eighth of a period of each other, those with the largest A/T."""
    ones, others = first.candidates, second.candidates
    if first.edit.swing_s is not None and second.edit.swing_s is None:
        others = second.swings
    if second.edit.swing_s is not None and first.edit.swing_s is None:
        ones = first.swings
    if not len(ones) or not len(others):
        return None
    others = others.take(others.nearest(ones.time_s))
    amplitude, period_s = vector_sum(
        ones.amplitude / first.gain(ones.period_s),
        others.amplitude / second.gain(others.period_s),
        ones.period_s,
        others.period_s,
    )
    together = np.abs(ones.time_s - others.time_s) <= PERIOD_SHARE_ALLOWED * period_s
    best = int(np.where(together, amplitude / period_s, -1).argmax())
    return (ones[best], others[best]) if together.any() else None


def _row(event: int, trace: Simulated, swing: Swing | None, settings: MeasureSettings, records: Records) -> MeasuredRow:
    sensor, channel, scale = trace.sensor, trace.channel, trace.scale
    remarks = list(channel.remarks)
    amplitude = snr = math.nan
    if swing:
        amplitude = trace.amplitude_of(swing)
        noise = noise_of(trace, remarks)
        snr = swing.amplitude / noise if noise > 0 else math.nan
        if swing.period_s * trace.cut.trace.rate_hz < MIN_SAMPLES_PER_PERIOD:
            remarks.append(BandwidthPhrases.near_band_edge())
        remarks += find_tie(trace, swing)
    flags = check_reading(trace, swing, records, snr=snr, min_snr=settings.min_snr)
    if swing is None:
        flags.append(QualityFlag(Flag.NO_SWING, AmplitudePhrases.no_swing()))
    if channel.component not in windows.components_of(scale):
        if settings.vertical:
            remarks.append(AmplitudePhrases.on_vertical())
        else:
            flags.append(QualityFlag(Flag.COMPONENT, AmplitudePhrases.only_vertical()))
    if scale.rule is Rule.NONE:
        remarks.append(AmplitudePhrases.usual_rule(instrument=windows.instrument_of(scale).label))
    usual_end_s = windows.window_of(windows.rule_of(scale), sensor.path)[1]
    is_flagged = any(each in flags for each in trace.cut.flags)
    if not trace.edit.window_s and not is_flagged and trace.cut.end_s < usual_end_s - 1:
        remarks.append(AmplitudePhrases.ends_late(time=trace.cut.end_s))
    return MeasuredRow(
        key=key_of(sensor.origin, channel.id, scale),
        event=event,
        id=channel.id,
        component=channel.component,
        scale=scale,
        path=sensor.path,
        window_s=trace.window_s,
        swing=swing,
        amplitude=amplitude,
        share=_share_of_usual(trace, swing),
        snr=snr,
        own_doubts=tuple(flags),
        remarks=tuple(remarks),
        approximate=channel.response.approximate,
        edit=trace.edit,
    )


def _share_of_usual(trace: Simulated, swing: Swing | None) -> float:
    if swing is None or not trace.edit.moves_reading:
        return 1.0
    usual = trace.swings.within(*windows.window_of(windows.rule_of(trace.scale), trace.sensor.path)).largest()
    return min(swing.amplitude / usual.amplitude, 1.0) if usual else 1.0
