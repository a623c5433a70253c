"""The unbroken stretch of a channel that holds a window. Gaps are never filled. Times are seconds after the origin."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quakemag.messages import Phrase
from quakemag.waveforms.io.trace import Trace
from quakemag.waveforms.quality.flags import Flag, QualityFlag

Span = tuple[float, float]

_FEWEST_SAMPLES = 16
_LARGEST = 1e29
"""Beyond it a number marks a missing sample, or is damage."""
_FILL_SAMPLES, _FILL_S = 10, 0.5
_LIVELY_COUNTS = 2
"""A record that moves by no more from sample to sample can stand still by itself."""


class Cutting:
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


@dataclass(frozen=True, eq=False)
class Cut:
    trace: Trace
    start_s: float
    doubts: Sequence[QualityFlag] = ()

    @property
    def end_s(self) -> float:
        return self.start_s + (len(self.trace.samples) - 1) / self.trace.rate_hz

    def between(self, start_s: float, end_s: float) -> NDArray[Any]:
        """The raw samples in a span."""
        return self.trace.samples[indices(self.start_s, self.trace.rate_hz, (start_s, end_s))]


def indices(start_s: float, rate_hz: float, span: Span) -> slice:
    """The samples that lie in a span, of a trace that begins at ``start_s``."""
    first, last = math.ceil((span[0] - start_s) * rate_hz), math.floor((span[1] - start_s) * rate_hz)
    return slice(max(first, 0), max(last + 1, 0))


def cut(traces: Sequence[Trace], origin_time_s: float, wanted: Span, window: Span) -> Cut | None:
    """As much of ``wanted`` as is unbroken around the longest piece of ``window``, or ``None`` if there is none.

    Samples that are not numbers, and stretches that another program filled with one value, count as gaps.
    """
    pieces = [piece for trace in traces for piece in _pieces(trace, origin_time_s, wanted)]
    best = max(pieces, key=lambda piece: _overlap_s(piece, window), default=None)
    if best is None or _overlap_s(best, window) <= 0 or len(best.trace.samples) < _FEWEST_SAMPLES:
        return None
    start_s, end_s = window
    slack_s, doubts = 1 / best.trace.rate_hz, []
    if best.start_s > start_s + slack_s:
        broken = any(trace.start_s - origin_time_s < best.start_s - slack_s for trace in traces)
        flag, phrase = (Flag.GAP, Cutting.gap) if broken else (Flag.RECORD_STARTS, Cutting.starts)
        doubts.append(QualityFlag(flag, phrase(time=best.start_s, start=start_s, end=end_s)))
    if best.end_s < end_s - slack_s:
        broken = any(trace.end_s - origin_time_s > best.end_s + slack_s for trace in traces)
        flag, phrase = (Flag.GAP, Cutting.gap) if broken else (Flag.RECORD_ENDS, Cutting.ends)
        doubts.append(QualityFlag(flag, phrase(time=best.end_s, start=start_s, end=end_s)))
    held = max(best.start_s, start_s), min(best.end_s, end_s)
    if not doubts and any(piece is not best and _overlap_s(piece, held) > 0 for piece in pieces):
        doubts.append(QualityFlag(Flag.OVERLAP, Cutting.overlap(files=sorted({piece.trace.file for piece in pieces}))))
    return Cut(best.trace, best.start_s, doubts)


def _overlap_s(piece: Cut, window: Span) -> float:
    return min(piece.end_s, window[1]) - max(piece.start_s, window[0])


def _pieces(trace: Trace, origin_time_s: float, wanted: Span) -> Iterator[Cut]:
    if not trace.rate_hz > 0 or trace.samples.dtype.kind not in "iuf":
        return
    kept = indices(trace.start_s - origin_time_s, trace.rate_hz, wanted)
    samples = trace.samples[kept]
    missing = _filled(samples, trace.rate_hz)
    if samples.dtype.kind == "f":
        missing |= ~(np.abs(samples) < _LARGEST)
    edges = np.flatnonzero(np.diff(missing, prepend=True, append=True)).tolist() if missing.any() else [0, len(samples)]
    for first, after in zip(edges[::2], edges[1::2], strict=True):
        start_s = trace.start_s + (kept.start + first) / trace.rate_hz
        yield Cut(Trace(trace.id, start_s, trace.rate_hz, samples[first:after], trace.file), start_s - origin_time_s)


def _filled(samples: NDArray[Any], rate_hz: float) -> NDArray[np.bool_]:
    """Runs of one value with a lively record on each side that has one. A clipped top is no such run."""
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
    for first, last in edges[edges[:, 1] - edges[:, 0] >= least].tolist():
        level = float(samples[first])
        sides = [side.astype(np.float64) for side in (samples[:first][-9:], samples[last + 1 :][:9]) if len(side) > 2]
        if first == 0 and sides and abs(sides[0].mean() - level) < 2 * np.ptp(sides[0]):
            break  # It starts from rest, as only a simulated record without noise does.
        is_clipped = level and not low + (high - low) / 10 < level < high - (high - low) / 10
        steps = (np.sort(np.abs(np.diff(side)))[len(side) // 2 - 1] for side in sides)
        filled[first : last + 1] = bool(sides) and not is_clipped and all(step > lively for step in steps)
    return filled


def are_counts(samples: NDArray[Any]) -> bool:
    """Whether they are whole numbers."""
    return samples.dtype.kind != "f" or bool((samples == np.rint(samples)).all())
