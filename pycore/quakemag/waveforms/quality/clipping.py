"""Clipping: counts that reach the digitiser's full scale, or peaks that are cut off below it."""

import numpy as np

from quakemag.grouping import Floats
from quakemag.messages import Phrase
from quakemag.waveforms.quality.flags import Flag, QualityFlag

FULL_SCALE = 2**23
"""Of a 24-bit digitiser."""
_FULL_SCALE_SHARES = 0.9, 1.02
"""A peak between these shares of full scale is clipped. A larger one is from a digitiser with more bits."""

_LEAST_COUNTS = 200
"""A smaller signal has equal and flat tops just through rounding."""
_NEAR, _PILED, _LEVEL = 0.15, 0.05, 0.002
"""Depths below the extreme, as shares of its height: samples that are examined, that pile up, and that are level."""
_FEWEST_PILED, _FEWEST_TOPS, _PILE_RATIO = 12, 5, 1.5
"""Saturation piles so many samples, in so many peaks, and so many times those just below. A sine has 1.3 times."""
_TONE_SCATTER = 0.2
"""A pure tone bends in proportion to its height everywhere, so its bends scatter by less than this share."""
_RARE_TIE_COUNTS = 20_000
"""Above it two peaks hardly ever tie by chance. Below it three must tie."""
_UNLIKE_NEIGHBOURS = 0.03
"""Tied peaks whose neighbours differ by this share are different waves, and not one wave repeated."""
_STEEP_MARGIN = 0.02
"""The sides of a level top must fall by this share more than those of a round top could."""
_MOST_LEVEL = 5000
"""More level samples are not searched for runs, which bounds the time taken."""


class ClippingPhrases:
    full_scale = Phrase(
        "The record reaches {share:.0%} of a 24-bit digitiser's range.", "记录已达 24 位数据采集器量程的 {share:.0%}。"
    )
    flat_top = Phrase("The peaks are cut off at {level:,.6g} counts.", "波峰在 {level:,.6g} 计数值处被削平。")


def find_clipping(samples: Floats, *, in_counts: bool) -> list[QualityFlag]:
    """Flag raw samples that are clipped. ``in_counts`` says that they are whole numbers."""
    low, high = float(samples.min()), float(samples.max())
    share = max(high, -low) / FULL_SCALE
    if in_counts and _FULL_SCALE_SHARES[0] <= share <= _FULL_SCALE_SHARES[1]:
        return [QualityFlag(Flag.CLIPPED, ClippingPhrases.full_scale(share=share))]
    middle = float(samples.sum()) / len(samples)
    for sign, level in ((1, high), (-1, low)):
        height = abs(level - middle)
        is_large = height > (_LEAST_COUNTS if in_counts else 0)
        if is_large and _is_cut_off(sign * (level - samples) / height, height if in_counts else 0):
            return [QualityFlag(Flag.CLIPPED, ClippingPhrases.flat_top(level=level))]
    return []


def _is_cut_off(below: Floats, height_counts: float) -> bool:
    """``below`` is how far each sample lies under the extreme, as a share of the extreme's height."""
    near = (below[1:-1] < _NEAR).nonzero()[0] + 1
    depth = below[near]
    if np.count_nonzero(depth < _LEVEL) < 2 and np.count_nonzero(depth < _PILED) < _FEWEST_PILED:
        return False
    bends = (below[near - 1] + below[near + 1] - 2 * depth) / (1 - depth)
    if bends.std() < _TONE_SCATTER * bends.mean():
        return False
    # One level reached several times by different waves.
    tied = near[depth == 0]
    neighbours = np.maximum(below[tied - 1], below[tied + 1])
    if len(tied) >= (2 if height_counts > _RARE_TIE_COUNTS else 3) and np.ptp(neighbours) > _UNLIKE_NEIGHBOURS:
        return True
    # A level top with steep sides. Beside a round top of n samples the record falls by 9 times as much at most.
    level = near[depth < _LEVEL]
    for run in np.split(level, np.flatnonzero(np.diff(level) > 1) + 1) if 3 <= len(level) <= _MOST_LEVEL else ():
        sides = below[max(run[0] - 2, 0)], below[min(run[-1] + 2, len(below) - 1)]
        round_fall = _LEVEL * 4 * (1 + 4 / len(run)) ** 2
        if len(run) >= (3 if len(run) < len(level) else 4) and min(sides) > round_fall + _STEEP_MARGIN:
            return True
    # Rounded or rippled saturation: samples pile up under the extreme.
    piled = int(np.count_nonzero(depth < _PILED))
    tops = int(np.count_nonzero(np.diff(near[depth < _PILED]) > 2)) + 1
    return tops >= _FEWEST_TOPS and piled >= _FEWEST_PILED and piled > _PILE_RATIO * (len(near) - piled) >= 3
