"""Spikes and steps: jumps in the counts that are too sharp to have passed a digitiser's filters."""

import numpy as np

from quakemag.messages import Phrase
from quakemag.waveforms.processing.cut import Cut, Span, indices
from quakemag.waveforms.processing.peaks import Swing
from quakemag.waveforms.processing.simulation import Simulated
from quakemag.waveforms.quality.flags import Flag, QualityFlag

_SPIKE_RATIO = 8
"""Of a spike's second difference to the largest around it. The coda of a real onset is nearly as sharp as the onset."""
_AROUND_S, _FEWEST_AROUND = 2, 50
"""How far to each side, in seconds and at least in samples, the second differences are compared."""
_SPIKE_SAMPLES = 6
"""So many samples to each side count as the spike's own."""
_MIN_SHARE = 0.25
"""Of the range of the counts. A smaller spike is not what makes the amplitude."""
_SMOOTH_RATIO = 2.6
"""Of the largest fourth difference to the largest second. Wrong samples and steps have 3 or more."""
_EARLIEST_S_SHARE, _SLOWEST_S_KM_S, _S_MARGIN_S = 0.9, 3.2, 1
"""A direct S wave comes between this share of its travel time and the time at this speed, give or take the margin."""
_LEAD_S = 0.5
"""An instrument rings after a spike, so the search starts a period and this long before the first peak."""


class SpikePhrases:
    spike = Phrase(
        "The record jumps at {time:.2f} s in a way that ground motion does not.",
        "记录在 {time:.2f} s 处出现跳变，不像是地面运动。",
    )


def find_spike(cut: Cut, span: Span) -> list[QualityFlag]:
    """Flag a bend of a few samples in ``span`` that is far sharper than any in the seconds around it."""
    rate_hz = cut.trace.rate_hz
    reach = max(_FEWEST_AROUND, round(_AROUND_S * rate_hz))
    inside = indices(cut.start_s, rate_hz, span)
    first = max(inside.start - reach, 0)
    bends = np.abs(np.diff(cut.trace.samples[first : inside.stop + reach].astype(np.float64), 2))
    if not (candidates := bends[inside.start - first : inside.stop - first]).size:
        return []
    at = inside.start - first + int(candidates.argmax())
    others = np.append(
        bends[max(at - reach, 0) : max(at - _SPIKE_SAMPLES, 0)], bends[at + _SPIKE_SAMPLES + 1 : at + reach]
    )
    moved = float(np.ptp(cut.trace.samples[inside].astype(np.float64)))
    if others.size and bends[at] > _SPIKE_RATIO * others.max() and bends[at] > _MIN_SHARE * moved:
        return [QualityFlag(Flag.SPIKE, SpikePhrases.spike(time=cut.start_s + (first + at + 1) / rate_hz))]
    return []


def find_spike_at_peak(trace: Simulated, swing: Swing) -> list[QualityFlag]:
    """Flag an amplitude that was read on a spike."""
    around_s = swing.first_s - swing.period_s - _LEAD_S, swing.second_s + swing.period_s / 2
    spikes = find_spike(trace.cut, around_s)
    return [] if spikes and _is_s_pulse(trace, swing, around_s) else spikes


def _is_s_pulse(trace: Simulated, swing: Swing, span_s: Span) -> bool:
    """An S wave with little coda stands alone as a spike does, but it arrives on time and is smooth."""
    path = trace.sensor.path
    first_s, last_s = _EARLIEST_S_SHARE * path.s_s, max(path.s_s, path.hypocentral_km / _SLOWEST_S_KM_S)
    if not first_s - _S_MARGIN_S <= swing.time_s <= last_s + _S_MARGIN_S + swing.period_s:
        return False
    bends = np.diff(trace.cut.between(*span_s).astype(np.float64), 2)
    return len(bends) > 2 and bool(np.abs(np.diff(bends, 2)).max() < _SMOOTH_RATIO * np.abs(bends).max())
