"""Runs the quality checks on one channel. Those that compare channels or stations come with the magnitudes."""

import numpy as np

from quakemag.waveforms.io.trace import are_counts
from quakemag.waveforms.processing.cut import Cut, Span
from quakemag.waveforms.processing.peaks import Swing
from quakemag.waveforms.processing.simulation import Records, Simulated
from quakemag.waveforms.quality.bandwidth import find_low_rate, find_out_of_band
from quakemag.waveforms.quality.clipping import find_clipping
from quakemag.waveforms.quality.dead_channels import find_dead, find_weak_vertical
from quakemag.waveforms.quality.flags import Flag, QualityFlag
from quakemag.waveforms.quality.noise import find_low_snr
from quakemag.waveforms.quality.other_events import find_catalogued_event, find_late_peak
from quakemag.waveforms.quality.spikes import find_spike_at_peak
from quakemag.waveforms.quality.units import check_units


def check_counts(cut: Cut, span: Span) -> list[QualityFlag]:
    """Flag a channel that is dead or clipped in ``span``."""
    samples = cut.between(*span).astype(np.float64)
    if len(samples) < 3:
        return []
    in_counts = are_counts(cut.trace.samples)
    return find_dead(samples, in_counts=in_counts) or find_clipping(samples, in_counts=in_counts)


def check_reading(
    trace: Simulated, swing: Swing | None, records: Records, *, snr: float, min_snr: float
) -> list[QualityFlag]:
    """Return the flags of a channel's waveform, of its response, and of the amplitude that was read on it, if any."""
    span = trace.window_s
    if swing:
        span = min(span[0], swing.first_s), max(span[1], swing.second_s)
    may_end_early = swing is not None and trace.has_faded(swing)
    flags = [
        *check_counts(trace.cut, span),
        *(each for each in trace.cut.flags if not (may_end_early and each.flag is Flag.RECORD_ENDS)),
        *find_low_rate(trace),
        *check_units(trace.sensor, trace.channel, trace.cut, trace.motion),
        *find_catalogued_event(trace, span),
        *trace.channel.flags,
        *find_weak_vertical(trace, records),
        *find_low_snr(snr, min_snr),
    ]
    if swing is None:
        return flags
    late = [] if flags else find_late_peak(trace, swing)
    return [*flags, *find_spike_at_peak(trace, swing), *find_out_of_band(trace, swing.period_s), *late]
