"""Spikes and steps: jumps in the counts that are too sharp to have passed a digitiser's filters."""

import numpy as np

from quakemag.messages import Phrase
from quakemag.waveforms.processing.cut import Cut, Span, indices
from quakemag.waveforms.processing.peaks import Swing
from quakemag.waveforms.quality.flags import Flag, QualityFlag
from quakemag.waveforms.travel_times import Path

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


def find_spike(cut: Cut, span: Span, path: Path, *, may_be_sharp: bool = False) -> list[QualityFlag]:
    """Flag a bend of a few samples in ``span`` that is far sharper than any around it, unless it is the S wave.

    An S wave with little coda stands alone as a spike does, but it arrives on time and is smooth. With
    ``may_be_sharp``, for a pulse that both horizontals share, it need only return to rest, which a step does not.
    """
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
    if not (others.size and bends[at] > _SPIKE_RATIO * others.max() and bends[at] > _MIN_SHARE * moved):
        return []
    time_s = cut.start_s + (first + at + 1) / rate_hz
    if _comes_with_s(time_s, path) and (_is_smooth(cut, time_s) or (may_be_sharp and not _is_step(cut, time_s))):
        return []
    return [QualityFlag(Flag.SPIKE, SpikePhrases.spike(time=time_s))]


def span_of_cause(swing: Swing) -> Span:
    """Where a spike would lie that made this swing on a simulated instrument."""
    return swing.first_s - swing.period_s - _LEAD_S, swing.second_s + swing.period_s / 2


def _comes_with_s(time_s: float, path: Path) -> bool:
    first_s, last_s = _EARLIEST_S_SHARE * path.s_s, max(path.s_s, path.hypocentral_km / _SLOWEST_S_KM_S)
    return first_s - _S_MARGIN_S <= time_s <= last_s + _S_MARGIN_S


def _is_step(cut: Cut, time_s: float) -> bool:
    """Whether the counts stay displaced, in the seconds after this time, by much of their range around it."""
    before, after = cut.between(time_s - _AROUND_S, time_s), cut.between(time_s, time_s + _AROUND_S)
    both = np.append(before, after).astype(np.float64)
    return bool(abs(np.median(after) - np.median(before)) > _MIN_SHARE * np.ptp(both))


def _is_smooth(cut: Cut, time_s: float) -> bool:
    reach_s = _SPIKE_SAMPLES / cut.trace.rate_hz
    bends = np.diff(cut.between(time_s - reach_s, time_s + reach_s).astype(np.float64), 2)
    return len(bends) > 2 and bool(np.abs(np.diff(bends, 2)).max() < _SMOOTH_RATIO * np.abs(bends).max())
