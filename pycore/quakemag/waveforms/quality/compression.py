"""Evidence that a waveform's crests were compressed, for clipping whose plateaus a decimation filter has removed.

Over a few cycles, ground motion is close to a Gaussian process, in which each sample is a linear function of the last
few plus an error. Saturation bends that relation at the crests. So the crests are stretched back in several ways, an
autoregressive model is fitted to each result, and its likelihood is compared with that of the waveform as recorded.
"""

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from quakemag.grouping import Codes, Floats

_STRONG_SHARE = 0.7
"""The waveform is tested from the first to the last sample that reaches this share of its side's extreme."""
_MARGIN = 8
"""Samples before and after that, which hold the flanks of the outermost crests."""
_FEWEST_SAMPLES, _MOST_SAMPLES = 48, 512
"""Fewer samples cannot fix the model. More would cost time, and the motion would not stay alike through them."""
_FEWEST_CRESTS, _CREST_SHARE = 3, 0.5
"""Each side needs so many crests above this share of its extreme. A lone pulse or a spike is no random process."""
_UNCOUNTED_CRESTS = 2
"""An allowance for crests below that share."""
_LONGEST_PERIOD = 24
"""In samples. The model's memory is too short for a longer period or crest, whose plateau survives the filter."""
_ORDER = 6
"""The number of samples that predict the next: enough for three peaks in the spectrum."""
_BLOCKS, _SHORTEST_BLOCK = 4, 12
"""The error has its own variance in each of so many blocks, of at least so many samples, since shaking dies away."""
_RIPPLE = 0.1
"""White noise of this share of the standard deviation is allowed for, because the filter ripples the crests."""
_LOPSIDED_SHARE = 0.7
"""One side alone is stretched if it is lower than this share of the other."""
_KNEES, _STRENGTHS = np.array([(0, 0.4), (0, 3), (0.3, 2), (0.5, 1), (0.5, 3), (0.7, 1.5), (0.7, 5)]).T[:, :, None]
"""A height h above a knee gains strength × (h − knee)², where both are shares of the side's extreme."""


def mean_period(wave: Floats) -> float:
    """Return the period, in samples, of the sine whose slopes are as large beside its size. ``wave`` must vary."""
    slopes = np.diff(wave)
    return math.tau * float(wave.std()) / math.sqrt(slopes @ slopes / len(slopes))


def may_be_compressed(centred: Floats) -> bool:
    """Return whether ``compression`` would fit any model. This is far quicker, and most good waveforms fail it."""
    return _is_suspect(_lower_side_up(centred))


def compression(centred: Floats) -> float:
    """Return the log-likelihood ratio of the best stretch of the crests against none, or 0 if none does better.

    ``centred`` are samples whose mean is about zero, and which reach both sides of it.
    """
    wave = _lower_side_up(centred)
    if not _is_suspect(wave):
        return 0.0
    wave /= wave.std()
    lower, higher = sorted((centred.max(), -centred.min()))
    (top, top_slope), (bottom, bottom_slope) = _stretches(wave), _stretches(-wave)
    stretched, derivatives = [wave, wave + top - bottom], [np.ones(len(wave)), 1 + top_slope + bottom_slope]
    if lower < _LOPSIDED_SHARE * higher:
        stretched.append(wave + top)
        derivatives.append(1 + top_slope)
    likelihoods = _log_likelihoods(np.vstack(stretched), np.vstack(derivatives))
    return float(likelihoods.max() - likelihoods[0])


def _strong_part(centred: Floats) -> slice:
    """Return where the largest crests lie in samples whose mean is zero. Of a long stretch, the strongest part."""
    is_strong = (centred > _STRONG_SHARE * centred.max()) | (centred < _STRONG_SHARE * centred.min())
    first, last = is_strong.nonzero()[0][[0, -1]].tolist()
    margin = max(_MARGIN, (_FEWEST_SAMPLES - (last - first)) // 2)
    start, end = max(first - margin, 0), min(last + 1 + margin, len(centred))
    if end - start <= _MOST_SAMPLES:
        return slice(start, end)
    energy = np.cumsum(centred[start:end] ** 2)
    start += 1 + int((energy[_MOST_SAMPLES:] - energy[:-_MOST_SAMPLES]).argmax())
    return slice(start, start + _MOST_SAMPLES)


def _lower_side_up(centred: Floats) -> Floats:
    """The strong part less its mean, with the sign that makes the record's lower side the positive one."""
    wave = centred[_strong_part(centred)]
    wave = wave - wave.sum() / len(wave)
    return np.asarray(wave if centred.max() <= -centred.min() else -wave)


def _is_suspect(wave: Floats) -> bool:
    """Whether the positive crests stop short of the height that chance would give, and suit the model."""
    crests = _crest_widths(wave)
    if len(wave) < _FEWEST_SAMPLES or len(crests) < _FEWEST_CRESTS:
        return False
    # The highest of n crests of a Gaussian process is about √(2 ln n) standard deviations. Low ones are not counted.
    if wave.max() ** 2 > 2 * math.log(len(crests) + _UNCOUNTED_CRESTS) * (wave @ wave) / len(wave):
        return False
    is_slow = max(int(crests.max()), mean_period(wave)) > _LONGEST_PERIOD
    return not is_slow and len(_crest_widths(-wave)) >= _FEWEST_CRESTS


def _crest_widths(wave: Floats) -> Codes:
    """The number of samples in each high crest of the positive side."""
    is_high = np.concatenate(([False], wave > _CREST_SHARE * wave.max(), [False]))
    edges = (is_high[1:] != is_high[:-1]).nonzero()[0]
    return np.asarray(edges[1::2] - edges[::2])


def _stretches(wave: Floats) -> tuple[Floats, Floats]:
    """What each stretch adds to the samples of the positive side, and the derivative of that. A row is a stretch."""
    excess = np.maximum(wave / wave.max() - _KNEES, 0)
    return _STRENGTHS * wave.max() * excess**2, 2 * _STRENGTHS * excess


def _log_likelihoods(stretched: Floats, derivatives: Floats) -> Floats:
    """The log-likelihood of the recorded samples, if a row of ``stretched`` is a Gaussian autoregressive process.

    ``derivatives`` are those of the stretched samples by the recorded ones, which the change of variable brings in.
    """
    lagged = sliding_window_view(stretched - stretched.mean(axis=1, keepdims=True), _ORDER + 1, axis=1).copy()
    ripple = (_RIPPLE * derivatives) ** 2
    products = lagged.transpose(0, 2, 1) @ lagged + ripple.sum(axis=1)[:, None, None] * np.eye(_ORDER + 1)
    weights = np.ones((len(stretched), _ORDER + 1, 1))
    weights[:, :-1] = -np.linalg.solve(products[:, :-1, :-1], products[:, :-1, -1:])
    squared_errors = ((lagged @ weights) ** 2 + sliding_window_view(ripple, _ORDER + 1, axis=1) @ weights**2)[..., 0]
    count = squared_errors.shape[1]
    blocks = min(_BLOCKS, count // _SHORTEST_BLOCK)
    edges = np.arange(blocks + 1) * count // blocks
    gaussian = -np.log(np.add.reduceat(squared_errors, edges[:-1], axis=1)) @ np.diff(edges) / 2
    return np.asarray(gaussian + np.log(derivatives[:, _ORDER:]).sum(axis=1))
