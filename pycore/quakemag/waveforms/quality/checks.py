"""Runs the quality checks on one channel. Those that compare channels or stations come with the magnitudes."""

import numpy as np

from quakemag.scales import Rule
from quakemag.waveforms.association import Sensor, SensorChannel
from quakemag.waveforms.io.trace import are_counts
from quakemag.waveforms.processing.cut import Cut, Span
from quakemag.waveforms.processing.ground_motion import GroundMotion
from quakemag.waveforms.processing.peaks import Swing
from quakemag.waveforms.processing.simulation import Records, Simulated
from quakemag.waveforms.processing.windows import rule_of
from quakemag.waveforms.quality.bandwidth import find_low_rate, find_out_of_band
from quakemag.waveforms.quality.clipping import find_clipping
from quakemag.waveforms.quality.dead_channels import find_dead, find_weak_vertical
from quakemag.waveforms.quality.flags import Flag, QualityFlag
from quakemag.waveforms.quality.noise import find_low_snr
from quakemag.waveforms.quality.other_events import find_catalogued_event, find_late_peak
from quakemag.waveforms.quality.spikes import find_spike, span_of_cause
from quakemag.waveforms.quality.units import check_units


def check_counts(cut: Cut, span: Span) -> list[QualityFlag]:
    """Flag a channel that is dead or clipped in ``span``."""
    samples = cut.between(*span).astype(np.float64)
    if len(samples) < 3:
        return []
    in_counts = are_counts(cut.trace.samples)
    return find_dead(samples, in_counts=in_counts) or find_clipping(samples, in_counts=in_counts)


def check_waveform(
    sensor: Sensor,
    channel: SensorChannel,
    cut: Cut,
    motion: GroundMotion,
    *,
    span: Span,
    spike_span: Span | None,
    may_be_sharp: bool = False,
) -> list[QualityFlag]:
    """Return the flags of a channel's samples in ``span``, and of its response. Amplitudes and spectra share these.

    ``spike_span`` is where a spike or a step would spoil the result, and ``may_be_sharp`` is as in ``find_spike``.
    """
    return [
        *(find_spike(cut, spike_span, sensor.path, may_be_sharp=may_be_sharp) if spike_span else []),
        *check_counts(cut, span),
        *cut.flags,
        *check_units(sensor, channel, cut, motion),
        *channel.flags,
    ]


def check_reading(
    trace: Simulated, swing: Swing | None, records: Records, *, snr: float, min_snr: float
) -> list[QualityFlag]:
    """Return the flags of a channel's waveform, of its response, and of the amplitude that was read on it, if any."""
    span, spike_span = trace.window_s, None
    if swing:
        span, spike_span = (min(span[0], swing.first_s), max(span[1], swing.second_s)), span_of_cause(swing)
    flags = check_waveform(trace.sensor, trace.channel, trace.cut, trace.motion, span=span, spike_span=spike_span)
    if swing and trace.has_faded(swing):
        flags = [each for each in flags if each.flag is not Flag.RECORD_ENDS]
    flags += [
        *find_low_rate(trace),
        *find_catalogued_event(trace, span),
        *find_weak_vertical(trace, records),
        *find_low_snr(snr, min_snr),
    ]
    if swing is None:
        return flags
    is_sound = all(each.flag in trace.channel.accepted for each in flags)
    if is_sound and rule_of(trace.scale) is Rule.LARGEST_S and not trace.edit.moves_reading:
        flags += find_late_peak(trace.sensor.path, trace.window_s[0], swing.time_s, swing.amplitude, trace.half_range)
    return [*flags, *find_out_of_band(trace, swing.period_s)]
