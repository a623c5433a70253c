"""Gaps, overlaps and waveforms that start late or end early. Times are seconds after the origin."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from quakemag.messages import Phrase
from quakemag.waveforms.io.trace import Span, are_counts
from quakemag.waveforms.quality.flags import Flag, QualityFlag

_LARGEST_SAMPLE = 1e29
"""A larger number marks a missing sample, or is damage."""
_FILL_SAMPLES, _FILL_S = 10, 0.5
"""A live channel never holds one value for so many samples and so long."""
_LIVELY_COUNTS = 2
"""A waveform that moves by no more from sample to sample can stand still by itself."""
_SIDE_SAMPLES = 9
"""So many on each side of a constant run show how lively the waveform is there."""
_CLIPPED_SHARE = 0.1
"""A constant run within this share of the range from an extreme is a clipped peak."""


class GapPhrases:
    gap = Phrase(
        "The record breaks at {time:.1f} s, inside the window of {start:.1f}–{end:.1f} s.",
        "记录在 {time:.1f} s 处中断，位于 {start:.1f}～{end:.1f} s 的时窗之内。",
    )
    overlap = Phrase("Two records of the window disagree ({files}).", "时窗内有两段互不一致的记录（{files}）。")
    starts = Phrase(
        "The record starts at {time:.1f} s, inside the window of {start:.1f}–{end:.1f} s.",
        "记录自 {time:.1f} s 才开始，位于 {start:.1f}～{end:.1f} s 的时窗之内。",
    )
    ends = Phrase(
        "The record ends at {time:.1f} s, inside the window of {start:.1f}–{end:.1f} s.",
        "记录在 {time:.1f} s 处结束，位于 {start:.1f}～{end:.1f} s 的时窗之内。",
    )


def find_gaps(unbroken: Span, recorded: Span, window: Span, slack_s: float) -> list[QualityFlag]:
    """Flag each end of ``window`` that the ``unbroken`` stretch misses by more than ``slack_s``.

    ``recorded`` runs from the channel's first sample to its last. Where it goes on past the stretch, there is a gap.
    """
    (first_s, last_s), (start_s, end_s), flags = unbroken, window, []
    if first_s > start_s + slack_s:
        broken = recorded[0] < first_s - slack_s
        flag, phrase = (Flag.GAP, GapPhrases.gap) if broken else (Flag.RECORD_STARTS, GapPhrases.starts)
        flags.append(QualityFlag(flag, phrase(time=first_s, start=start_s, end=end_s)))
    if last_s < end_s - slack_s:
        broken = recorded[1] > last_s + slack_s
        flag, phrase = (Flag.GAP, GapPhrases.gap) if broken else (Flag.RECORD_ENDS, GapPhrases.ends)
        flags.append(QualityFlag(flag, phrase(time=last_s, start=start_s, end=end_s)))
    return flags


def missing_samples(samples: NDArray[Any], rate_hz: float) -> NDArray[np.bool_]:
    """Mark the samples that are not numbers, and those of gaps that another program filled with one value."""
    missing = _filled(samples, rate_hz)
    if samples.dtype.kind == "f":
        missing |= ~(np.abs(samples) < _LARGEST_SAMPLE)
    return missing


def _filled(samples: NDArray[Any], rate_hz: float) -> NDArray[np.bool_]:
    """Mark long runs of one value that have a lively waveform beside them and are not clipped peaks."""
    filled = np.zeros(len(samples), dtype=np.bool_)
    same = samples[1:] == samples[:-1]
    least = max(_FILL_SAMPLES, round(_FILL_S * rate_hz))
    # A run that long holds two neighbours among every so many samples.
    sparse = samples[:: least // 2]
    if not (same[:: least // 2][: len(sparse) - 1] & (sparse[1:] == sparse[:-1])).any():
        return filled
    edges = np.flatnonzero(np.diff(same, prepend=False, append=False)).reshape(-1, 2)
    lively = _LIVELY_COUNTS if are_counts(samples) else 0
    low, high = float(samples.min()), float(samples.max())
    margin = _CLIPPED_SHARE * (high - low)
    for first, last in edges[edges[:, 1] - edges[:, 0] >= least].tolist():
        level = float(samples[first])
        before, after = samples[:first][-_SIDE_SAMPLES:], samples[last + 1 :][:_SIDE_SAMPLES]
        sides = [side.astype(np.float64) for side in (before, after) if len(side) > 2]
        if first == 0 and sides and abs(sides[0].mean() - level) < 2 * np.ptp(sides[0]):
            break  # It starts from rest, as only a simulated record without noise does.
        is_clipped = level and not low + margin < level < high - margin
        steps = (np.sort(np.abs(np.diff(side)))[len(side) // 2 - 1] for side in sides)
        filled[first : last + 1] = bool(sides) and not is_clipped and all(step > lively for step in steps)
    return filled
