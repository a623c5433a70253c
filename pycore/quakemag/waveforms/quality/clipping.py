"""Clipping: counts that reach the digitiser's full scale, or samples that gather at a limit below it.

Saturation puts a peak into the density of the samples near their extreme, which is what SourceSpec's two methods look
for. Here that peak is weighed against what the waveform's own motion explains, so that a steady sine or one long crest
does not count. Two tests seek plateaus: whether samples pile up at one level, and whether crests are flatter than their
flanks allow. A third, in ``compression``, needs none. ``benchmarks/clipping.py`` measures how often they err.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from quakemag.grouping import Floats
from quakemag.messages import Phrase
from quakemag.waveforms.processing.ground_motion import fast_size
from quakemag.waveforms.quality.compression import compression, may_be_compressed, mean_period
from quakemag.waveforms.quality.flags import Flag, QualityFlag

FULL_SCALE = 2**23
"""Of a 24-bit digitiser."""
_FULL_SCALE_SHARES = 0.9, 1.02
"""A peak between these shares of full scale is clipped. A larger one is from a digitiser with more bits."""

_LEAST_PILE_UP, _LEAST_FLATNESS, _LEAST_COMPRESSION = 7.5, 1.9, 7
"""Each test's limit for the two sides together. They are set by the false alarms on simulated and real records."""
_FEWEST_STEPS = 20
"""A side that is fewer steps of the digitiser high has equal and flat crests just through rounding."""
_LEAST_SIDE = 0.04
"""A side that is lower than this share of the other is the level of rest under a pulse, and no limit."""
_FLOAT_ERROR = 1e-6
"""Differences below this share of the largest sample may be the rounding of single precision."""

# Depths are measured down from a side's extreme, as shares of its height above the mean.
_CROWDS = (0.01, 0.1, 0.2), (0.4, 0.7, 0.35)
"""An inner depth, an outer depth, and the share of the outer's samples above which those of the inner are a crowd."""
_TOP_DEPTH = 0.4
"""The limit lies within this depth: a decimation filter overshoots it by less."""
_LEVEL_RANKS = 0.6 * np.linspace(0, 1, 10) ** 2
"""The levels that are tried, as quantiles of the samples within that depth."""
_PILE_WIDTHS = np.append(0, np.geomspace(0.001, 0.3, 8))
"""From exact ties to the ripple of a filter."""
_CHANCE_ERRORS, _WIDEST_CHANCE = 3, 0.5
"""Chance spreads samples evenly over so many median errors of prediction, but over no more than this depth."""
_LEAST_EXCESS = 2
"""A pile holds over so many times its share of that spread. The crests of a steady sine in noise hold less."""
_NARROWEST_CHANCE, _ROUNDING_STEPS = 0.01, 6
"""With a spread of less depth, or of fewer steps of the digitiser, the waveform is regular enough to repeat itself."""
_SINE_MISFIT, _FEWEST_SINE_CROSSINGS = 0.06, 4
"""A sine has less misfit, as a share of its size, over two cycles or more. A third harmonic of 2% gives as much."""
_CREST_DEPTHS = np.array([0.001, 0.003, 0.01, 0.02, 0.04, 0.07, 0.12, 0.2])
"""The depths at which a crest's width is taken, from a clean plateau to a rounded or rippled one."""
_FEWEST_IN_CREST = 3
"""Two samples are level whenever they straddle a peak."""

_STEEP_SHARE = 0.03
"""A waveform that never moves by this share of its range in one sample is too smooth to make a filter ring."""
_FILTER_FLAT_SHARE, _FILTER_DB = 0.8, 80
"""A typical decimation filter is flat to this share of the Nyquist frequency, and so far down at it."""
_PADDING = 20
"""Samples at each end, which take up the ringing of the ends themselves."""


class ClippingPhrases:
    full_scale = Phrase(
        "The record reaches {share:.0%} of a 24-bit digitiser's range.", "记录已达 24 位数据采集器量程的 {share:.0%}。"
    )
    flat_top = Phrase("The peaks are cut off near {level:,.7g} counts.", "波峰在 {level:,.7g} 计数值附近被削平。")
    flat_top_of_motion = Phrase("The peaks are cut off near {level:.3g}.", "波峰在 {level:.3g} 附近被削平。")


class _Traits(NamedTuple):
    """What decides which tests suit a waveform. ``step`` is the digitiser's, as a share of the largest sample."""

    step: float
    is_steep: bool
    is_crowded: bool
    may_pile_up: bool


def find_clipping(samples: Floats, *, in_counts: bool) -> list[QualityFlag]:
    """Flag raw samples that are clipped. ``in_counts`` says that they are whole numbers."""
    low, high = float(samples.min()), float(samples.max())
    largest = max(high, -low)
    if in_counts and _FULL_SCALE_SHARES[0] <= largest / FULL_SCALE <= _FULL_SCALE_SHARES[1]:
        return [QualityFlag(Flag.CLIPPED, ClippingPhrases.full_scale(share=largest / FULL_SCALE))]
    if not 0 < high - low < math.inf:
        return []
    centred = samples / largest  # Squares of the samples themselves might leave the range of floats.
    centred -= centred.sum() / len(centred)
    is_crowded = _has_crowded_top(centred)
    if not (is_crowded or may_be_compressed(centred)):
        return []
    traits = _traits_of(centred, is_crowded=is_crowded)
    above, below = _scores(centred, traits)
    # A waveform that shows no sign at all is spared the second look.
    if traits.is_steep and above + below < 1 and (traits.is_crowded or above + below > 0):
        above, below = _scores(_in_linear_phase(centred), traits)
    if above + below < 1:
        return []
    phrase = ClippingPhrases.flat_top if in_counts else ClippingPhrases.flat_top_of_motion
    return [QualityFlag(Flag.CLIPPED, phrase(level=high if above >= below else low))]


def _traits_of(centred: Floats, *, is_crowded: bool) -> _Traits:
    """``centred`` are the samples as shares of the largest, less their mean."""
    slopes = centred[1:] - centred[:-1]
    bends = np.abs(slopes[1:] - slopes[:-1])
    # The digitiser's step survives scaling, and in second differences also the removal of a trend.
    step = float(bends.min(where=bends > _FLOAT_ERROR, initial=math.inf))
    is_steep = bool(np.abs(slopes).max() > _STEEP_SHARE * np.ptp(centred))
    return _Traits(step, is_steep, is_crowded, may_pile_up=is_steep and is_crowded and not _is_sine(centred))


def _has_crowded_top(centred: Floats) -> bool:
    """Whether samples crowd towards either extreme at all. Most good waveforms do not, and so have no plateaus."""
    for side in (centred, -centred):
        height = side.max()
        top = side[side > (1 - _CROWDS[-1][1]) * height]
        for inner, outer, share in _CROWDS:
            count = np.count_nonzero(top > (1 - inner) * height)
            around = np.count_nonzero(top > (1 - outer) * height)
            if count >= _FEWEST_IN_CREST and count - 1 > share * around:
                return True
    return False


def _scores(centred: Floats, traits: _Traits) -> Floats:
    """The scores of the upper and the lower side of samples whose mean is zero. A sum of 1 or more means clipping.

    Flatness and pile-up see the same plateaus, so only the greater counts. Compression adds to it.
    """
    extremes = np.array([centred.max(), centred.min()])
    heights = np.abs(extremes)
    is_tested = heights > max(_LEAST_SIDE * heights.max(), _FEWEST_STEPS * traits.step)
    flatness, pile_up = np.zeros(2), np.zeros(2)
    for side in np.flatnonzero(is_tested & traits.is_crowded):
        depth, resolution = 1 - centred / extremes[side], traits.step / heights[side]
        flatness[side] = _flatness(depth, resolution) / _LEAST_FLATNESS
        pile_up[side] = _pile_up(depth, resolution) / _LEAST_PILE_UP if traits.may_pile_up else 0
    scores = max(flatness, pile_up, key=np.sum)
    if traits.is_steep and is_tested.all() and scores.sum() < 1:
        scores[heights.argmin()] += compression(centred) / _LEAST_COMPRESSION
    return scores


def _is_sine(centred: Floats) -> bool:
    """Whether the largest cycles are an undistorted sine, whose samples repeat their levels without any limit.

    In a sine, the sum of the samples at one lag before and after is proportional to the sample between. A lag of a
    sixth of the period shows best the second and third harmonics, which saturation would add.
    """
    first, last = (np.abs(centred) > (1 - _TOP_DEPTH) * np.abs(centred).max()).nonzero()[0][[0, -1]]
    wave = centred[first : last + 1]
    if np.count_nonzero(np.diff(wave > 0)) < _FEWEST_SINE_CROSSINGS:
        return False
    lag = max(1, round(mean_period(wave) / 6))
    middle, around = wave[lag:-lag], wave[: -2 * lag] + wave[2 * lag :]
    middle, around = middle - middle.mean(), around - around.mean()
    power = middle @ middle
    # By least squares, the squared misfit is around·around − (around·middle)² / power.
    return bool((around @ around) * power - (around @ middle) ** 2 < (_SINE_MISFIT * power) ** 2)


def _flatness(depth: Floats, resolution: float) -> float:
    """Sum ln r over the crests that are r times flatter than a parabola, at the depth where that sum is greatest.

    Where a parabola is twice as wide it is four times as deep. A sine, and nearly every natural crest, is less deep.
    """
    near = (depth < _CREST_DEPTHS[-1]).nonzero()[0]
    if len(near) < _FEWEST_IN_CREST:
        return 0.0
    inside = depth[near] < _CREST_DEPTHS[:, None]
    joined = np.zeros((len(_CREST_DEPTHS), len(near) + 1), dtype=np.bool_)
    joined[:, 1:-1] = inside[:, 1:] & inside[:, :-1] & (near[1:] - near[:-1] == 1)
    rows, edges = (joined[:, 1:] != joined[:, :-1]).nonzero()
    row, first, last = rows[::2], near[edges[::2]], near[edges[1::2]]
    half_width = (last - first) // 2  # It is 0 for a crest of two samples, whose ratio is then below 1.
    flanks = np.sqrt(depth.take(first - half_width, mode="clip") * depth.take(last + half_width, mode="clip"))
    ratio = flanks / (4 * (_CREST_DEPTHS[row] + resolution))
    return float(np.bincount(row, np.log(np.maximum(ratio, 1)), minlength=1).max())


def _pile_up(depth: Floats, resolution: float) -> float:
    """The binomial log-likelihood ratio of the narrow band near the extreme that holds most samples beyond chance.

    A sample is predicted from two neighbours as in a sine wave. Within the error of that, its level is up to chance.
    """
    top = (depth[2:-2] < _TOP_DEPTH).nonzero()[0] + 2
    if len(top) < _FEWEST_IN_CREST:
        return 0.0
    ordered = np.sort(depth[depth < _TOP_DEPTH + _WIDEST_CHANCE])
    levels = ordered[(_LEVEL_RANKS * (len(top) - 1)).astype(np.intp), None]
    # The sample that marks a level is no evidence for it.
    piled = ordered.searchsorted(levels + _PILE_WIDTHS, "right") - ordered.searchsorted(levels) - 1
    heights, best = 1 - depth[top], 0.0
    for lag in (1, 2):
        neighbours = 2 - depth[top - lag] - depth[top + lag]
        errors = np.sort(np.abs(neighbours - heights * (heights @ neighbours / (heights @ heights))))
        spread = min(_CHANCE_ERRORS * float(errors[len(errors) // 2]), _WIDEST_CHANCE)
        if spread < max(_NARROWEST_CHANCE, _ROUNDING_STEPS * resolution):
            continue
        shares = (_PILE_WIDTHS + resolution) / (spread + resolution)
        total = ordered.searchsorted(levels + spread, "right") - 1
        rows, columns = ((piled > _LEAST_EXCESS * total * shares) & (shares < 1)).nonzero()
        inside, count, share = piled[rows, columns], total[rows, 0], shares[columns]
        outside = count - inside
        ratios = inside * np.log(inside / (count * share))
        ratios += outside * np.log(np.maximum(outside, 1) / (count * (1 - share)))
        best = max(best, float(ratios.max(initial=0)) / lag)  # Samples closer than the lag are not independent.
    return best


def _in_linear_phase(samples: Floats) -> Floats:
    """Undo the dispersion of a typical minimum-phase decimation filter, whose ringing hides a short plateau."""
    size = fast_size(len(samples) + 2 * _PADDING)
    padded = np.full(size, samples[-1])
    padded[:_PADDING] = samples[0]
    padded[_PADDING : _PADDING + len(samples)] = samples
    return np.fft.irfft(np.fft.rfft(padded) * _all_pass(size), size)[_PADDING : _PADDING + len(samples)]


@lru_cache(maxsize=16)
def _all_pass(size: int) -> NDArray[np.complex128]:
    """The opposite of that filter's phase, less its delay, for a real transform of this size."""
    frequency = np.linspace(0, 8, 2049)  # In Nyquist frequencies, since the filter runs before decimation.
    transition = np.clip((frequency - _FILTER_FLAT_SHARE) / (1 - _FILTER_FLAT_SHARE), 0, 1)
    cepstrum = np.fft.irfft(-_FILTER_DB / 20 * math.log(10) * transition**3)
    # A minimum-phase filter's cepstrum is causal, which gives its phase from its gain.
    phase = np.fft.rfft(2 * cepstrum[: len(cepstrum) // 2], len(cepstrum)).imag
    phase -= frequency * phase[1] / frequency[1]
    return np.asarray(np.exp(-1j * np.interp(np.linspace(0, 1, size // 2 + 1), frequency, phase)))
