"""Faults that show in the raw counts: clipping, a dead channel, a spike."""

import numpy as np

from quakemag.grouping import Floats
from quakemag.messages import Phrase
from quakemag.waveforms.processing.cut import Cut, Span, are_counts, indices
from quakemag.waveforms.quality.flags import Flag, QualityFlag

FULL_SCALE = 2**23
"""Of a 24-bit digitiser."""
NEAR_FULL_SCALE = 0.9
WEAK_RATIO = 10
"""How many times smaller than its neighbour a component may read. Sound ones differ by up to about three times."""

_LEAST_COUNTS = 200
"""A smaller signal has equal and flat tops just through rounding."""
_SPIKE_RATIO = 8


class Quality:
    full_scale = Phrase(
        "The record reaches {share:.0%} of a 24-bit digitiser's range.", "记录已达 24 位数据采集器量程的 {share:.0%}。"
    )
    flat_top = Phrase("The peaks are cut off at {level:,.6g} counts.", "波峰在 {level:,.6g} 计数值处被削平。")
    still = Phrase(
        "The record hardly moves: it spans {span:g} counts.", "记录几乎没有变化：幅度仅为 {span:g} 个计数值。"
    )
    spike = Phrase(
        "The record jumps at {time:.2f} s in a way that ground motion does not.",
        "记录在 {time:.2f} s 处出现跳变，不像是地面运动。",
    )


def check_counts(cut: Cut, span: Span) -> list[QualityFlag]:
    """Whether the record is dead or clipped in a span."""
    samples = cut.between(*span).astype(np.float64)
    if len(samples) < 3:
        return []
    low, high = float(samples.min()), float(samples.max())
    whole = are_counts(cut.trace.samples)
    if high - low <= (3 if whole else 0):
        return [QualityFlag(Flag.DEAD, Quality.still(span=high - low))]
    if NEAR_FULL_SCALE <= (share := max(high, -low) / FULL_SCALE) <= 1.02 and whole:
        return [QualityFlag(Flag.CLIPPED, Quality.full_scale(share=share))]
    middle = float(samples.sum()) / len(samples)
    for sign, level in ((1, high), (-1, low)):
        height = abs(level - middle)
        if height > _LEAST_COUNTS * whole and _is_cut_off(sign * (level - samples) / height, height if whole else 0):
            return [QualityFlag(Flag.CLIPPED, Quality.flat_top(level=level))]
    return []


def weak(amplitude: float, other: float) -> bool:
    """Whether a component reads so far below another of its sensor that it must be faulty."""
    return amplitude * WEAK_RATIO < other


def find_spike(cut: Cut, span: Span) -> list[QualityFlag]:
    """A glitch or a step in a span: a bend of a few samples that is far sharper than any in the seconds around it."""
    rate_hz = cut.trace.rate_hz
    reach = max(50, round(2 * rate_hz))
    inside = indices(cut.start_s, rate_hz, span)
    first = max(inside.start - reach, 0)
    bends = np.abs(np.diff(cut.trace.samples[first : inside.stop + reach].astype(np.float64), 2))
    if not (candidates := bends[inside.start - first : inside.stop - first]).size:
        return []
    at = inside.start - first + int(candidates.argmax())
    others = np.concatenate([bends[max(at - reach, 0) : max(at - 6, 0)], bends[at + 7 : at + reach]])
    moved = float(np.ptp(cut.trace.samples[inside].astype(np.float64)))
    if others.size and bends[at] > _SPIKE_RATIO * others.max() and bends[at] > moved / 4:
        return [QualityFlag(Flag.SPIKE, Quality.spike(time=cut.start_s + (first + at + 1) / rate_hz))]
    return []


def _is_cut_off(below: Floats, height_counts: float) -> bool:
    """``below`` is how far each sample lies under the extreme, as a share of the extreme's height."""
    near = (below[1:-1] < 0.15).nonzero()[0] + 1
    depth = below[near]
    if np.count_nonzero(depth < 0.002) < 2 and np.count_nonzero(depth < 0.05) < 12:
        return False
    # A pure tone bends in proportion to its height everywhere, however its samples fall.
    bends = (below[near - 1] + below[near + 1] - 2 * depth) / (1 - depth)
    if bends.std() < 0.2 * bends.mean():
        return False
    # One level reached several times by different waves.
    tied = near[depth == 0]
    neighbours = np.maximum(below[tied - 1], below[tied + 1])
    if len(tied) >= (2 if height_counts > 20_000 else 3) and np.ptp(neighbours) > 0.03:
        return True
    # A level top with steep sides. Beside a round top of n samples the record falls by 9 times as much at most.
    level = near[depth < 0.002]
    for run in np.split(level, np.flatnonzero(np.diff(level) > 1) + 1) if 3 <= len(level) <= 5000 else ():
        sides = below[max(run[0] - 2, 0)], below[min(run[-1] + 2, len(below) - 1)]
        if len(run) >= (3 if len(run) < len(level) else 4) and min(sides) > 0.002 * 4 * (1 + 4 / len(run)) ** 2 + 0.02:
            return True
    # Rounded or rippled saturation: samples pile up under the extreme. A sine has 1.3 times as many there.
    piled = int(np.count_nonzero(depth < 0.05))
    tops = int(np.count_nonzero(np.diff(near[depth < 0.05]) > 2)) + 1
    return tops >= 5 and piled >= 12 and piled > 1.5 * (len(near) - piled) >= 3
