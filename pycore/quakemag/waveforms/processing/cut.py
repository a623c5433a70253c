"""The unbroken stretch of a channel that holds a window. Gaps are never filled. Times are seconds after the origin."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quakemag.waveforms.io.trace import Span, Trace
from quakemag.waveforms.quality.flags import Flag, QualityFlag
from quakemag.waveforms.quality.gaps import GapPhrases, find_gaps, missing_samples

__all__ = ["Cut", "Span", "cut", "indices"]

_FEWEST_SAMPLES = 16
"""A shorter stretch cannot be tapered and transformed."""


@dataclass(frozen=True, eq=False)
class Cut:
    trace: Trace
    start_s: float
    flags: Sequence[QualityFlag] = ()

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
    recorded = min(each.start_s for each in traces) - origin_time_s, max(each.end_s for each in traces) - origin_time_s
    flags = find_gaps((best.start_s, best.end_s), recorded, window, slack_s=1 / best.trace.rate_hz)
    held = max(best.start_s, window[0]), min(best.end_s, window[1])
    if not flags and any(piece is not best and _overlap_s(piece, held) > 0 for piece in pieces):
        flags.append(
            QualityFlag(Flag.OVERLAP, GapPhrases.overlap(files=sorted({piece.trace.file for piece in pieces})))
        )
    return Cut(best.trace, best.start_s, flags)


def _overlap_s(piece: Cut, window: Span) -> float:
    return min(piece.end_s, window[1]) - max(piece.start_s, window[0])


def _pieces(trace: Trace, origin_time_s: float, wanted: Span) -> Iterator[Cut]:
    if not trace.rate_hz > 0 or trace.samples.dtype.kind not in "iuf":
        return
    kept = indices(trace.start_s - origin_time_s, trace.rate_hz, wanted)
    samples = trace.samples[kept]
    missing = missing_samples(samples, trace.rate_hz)
    edges = np.flatnonzero(np.diff(missing, prepend=True, append=True)).tolist() if missing.any() else [0, len(samples)]
    for first, after in zip(edges[::2], edges[1::2], strict=True):
        start_s = trace.start_s + (kept.start + first) / trace.rate_hz
        yield Cut(Trace(trace.id, start_s, trace.rate_hz, samples[first:after], trace.file), start_s - origin_time_s)
