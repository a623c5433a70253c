"""Swings, as IASPEI (2013) defines them: from a peak to the next trough, with one zero crossing between."""

from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from quakemag.grouping import Codes, Floats, Mask


class Swing(NamedTuple):
    """Two neighbouring extremes of a trace, and the zero crossing between them."""

    time_s: float
    first_s: float
    first: float
    second_s: float
    second: float

    @property
    def amplitude(self) -> float:
        """Half of peak to trough."""
        return abs(self.first - self.second) / 2

    @property
    def period_s(self) -> float:
        return 2 * (self.second_s - self.first_s)


@dataclass(frozen=True, eq=False)
class Swings:
    """Every swing of a trace, in order: one for each zero crossing, with the fields of ``Swing`` as arrays."""

    time_s: Floats
    first_s: Floats
    first: Floats
    second_s: Floats
    second: Floats

    @classmethod
    def of(cls, samples: NDArray[Any], start_s: float, rate_hz: float, around: slice | None = None) -> Self:
        """Each extreme is the top of a parabola through three samples, so a cycle needs about ten of them.

        With ``around``, only the swings that cross zero among those samples are sure to be there.
        """
        positive = samples > 0
        after = (positive[1:] != positive[:-1]).nonzero()[0] + 1
        if around:
            first, stop = after.searchsorted((around.start, around.stop)).tolist()
            after = after[max(first - 2, 0) : stop + 2]
        if len(after) < 3:
            return cls(*[np.empty(0)] * 5)
        size = np.abs(samples[after[0] : after[-1]])
        starts = after[:-1] - after[0]
        tops = (size >= np.fmax.reduceat(size, starts).repeat(after[1:] - after[:-1])).nonzero()[0]
        top = tops[tops.searchsorted(starts)] + after[0]
        before, at, beyond = (samples[top + step].astype(np.float64) for step in (-1, 0, 1))
        curve = before - 2 * at + beyond
        shift = np.divide(before - beyond, 2 * curve, out=np.zeros(len(top)), where=curve != 0)
        extreme, extreme_s = at - (before - beyond) * shift / 4, start_s + (top + shift) / rate_hz
        inner = after[1:-1]
        crossing_s = start_s + (inner - samples[inner] / (samples[inner] - samples[inner - 1])) / rate_hz
        return cls(crossing_s, extreme_s[:-1], extreme[:-1], extreme_s[1:], extreme[1:])

    @property
    def amplitude(self) -> Floats:
        return np.abs(self.first - self.second) / 2

    @property
    def period_s(self) -> Floats:
        return 2 * (self.second_s - self.first_s)

    def __len__(self) -> int:
        return len(self.time_s)

    def __getitem__(self, index: int) -> Swing:
        return Swing._make([float(column[index]) for column in vars(self).values()])

    def take(self, rows: Codes | Mask) -> Self:
        return type(self)(*[column[rows] for column in vars(self).values()])

    def within(self, start_s: float, end_s: float) -> Self:
        return self.take((self.time_s >= start_s) & (self.time_s <= end_s))

    def largest(self) -> Swing | None:
        return self[int(self.amplitude.argmax())] if len(self) else None

    def nearest(self, times_s: Floats) -> Codes:
        """The index of the swing that crosses zero closest to each time."""
        return ((self.time_s[1:] + self.time_s[:-1]) / 2).searchsorted(times_s)
