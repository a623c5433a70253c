"""The span of a quantity within which a scale holds."""

import math
from dataclasses import KW_ONLY, dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from quakemag.units import with_unit

__all__ = ["Range"]


@dataclass(frozen=True)
class Range:
    """From ``low`` to ``high``. Edges belong to the range unless marked open; an absent edge is infinite."""

    low: float = -math.inf
    high: float = math.inf
    _: KW_ONLY
    low_open: bool = False
    high_open: bool = False

    def excludes(self, values: ArrayLike) -> NDArray[np.bool_]:
        """Which values lie outside. A missing value (NaN) does not."""
        array = np.asarray(values, dtype=np.float64)
        below = array <= self.low if self.low_open else array < self.low
        above = array >= self.high if self.high_open else array > self.high
        return np.asarray(below | above)

    def write(self, symbol: str, unit: str) -> str:
        """The range as an inequality: ``2° < Δ < 130°``."""
        if math.isinf(self.high):
            return f"{symbol} {'>' if self.low_open else '≥'} {with_unit(self.low, unit)}"
        upper = f"{symbol} {'<' if self.high_open else '≤'} {with_unit(self.high, unit)}"
        if math.isinf(self.low):
            return upper
        return f"{with_unit(self.low, unit)} {'<' if self.low_open else '≤'} {upper}"
