"""Runs of one channel's samples, joined where they touch. A gap is never filled."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quakemag.waveforms.io.records import same_rate
from quakemag.waveforms.io.trace import Trace

_MOST_OPEN = 16
"""How many runs that overlap and disagree are kept in view."""
_NEAR = 1e-3
"""Of a sample's spacing: times since 1970 are not exact."""


def join(traces: Iterable[Trace]) -> list[Trace]:
    """In order of time. Samples that come twice are kept once; runs that overlap and disagree stay apart."""
    chains: list[_Chain] = []
    for trace in sorted(traces, key=lambda trace: (trace.start_s, -len(trace.samples))):
        if not any(chain.extend(trace) for chain in reversed(chains[-_MOST_OPEN:])):
            chains.append(_Chain(trace))
    return [chain.trace() for chain in chains]


def sample_range(start_s: float, rate_hz: float, count: int, from_s: float, to_s: float) -> range:
    """Which of so many samples lie between two times, both included."""
    first, last = ((time_s - start_s) * rate_hz for time_s in (from_s, to_s))
    return range(math.ceil(min(max(first - _NEAR, 0), count)), math.floor(min(max(last + _NEAR, -1), count - 1)) + 1)


def part_of(trace: Trace, kept: range) -> Trace:
    if len(kept) == len(trace.samples):
        return trace
    start_s = trace.start_s + kept.start / trace.rate_hz
    return Trace(trace.id, start_s, trace.rate_hz, trace.samples[kept.start : kept.stop], trace.file)


def finite_parts(trace: Trace) -> list[Trace]:
    """The trace itself, unless some of its samples are not numbers."""
    if trace.samples.dtype.kind != "f" or (finite := np.isfinite(trace.samples)).all():
        return [trace]
    edges = np.flatnonzero(np.diff(finite, prepend=False, append=False)).reshape(-1, 2)
    return [part_of(trace, range(start, stop)) for start, stop in edges.tolist()]


class _Chain:
    def __init__(self, first: Trace) -> None:
        self._first, self._last, self._pieces = first, first, [first.samples]

    def extend(self, trace: Trace) -> bool:
        """Take the trace in, if it goes on from here."""
        shared = round((self._last.end_s - trace.start_s) * trace.rate_hz) + 1
        if shared < 0 or not same_rate(trace.rate_hz, self._first.rate_hz):
            return False
        if shared and not np.array_equal(self._tail(shared)[: len(trace.samples)], trace.samples[:shared]):
            return False
        if shared < len(trace.samples):
            self._pieces.append(trace.samples[shared:])
            self._last = trace
        return True

    def trace(self) -> Trace:
        return replace(self._first, samples=np.concatenate(self._pieces)) if self._pieces[1:] else self._first

    def _tail(self, count: int) -> NDArray[Any]:
        pieces = []
        for piece in reversed(self._pieces):
            pieces.append(piece[-count:])
            if (count := count - len(piece)) <= 0:
                break
        return np.concatenate(pieces[::-1])
