"""The span of a quantity within which a scale holds."""

import math
from dataclasses import KW_ONLY, dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from quakemag.messages import InputError, Phrase
from quakemag.options import as_flag
from quakemag.scales.inputs import as_floats, one_number
from quakemag.units import with_unit

__all__ = ["Range"]


class Ranges:
    reversed = Phrase("A range cannot run from {low} down to {high}.", "范围的下限 {low} 不能大于上限 {high}。")


@dataclass(frozen=True)
class Range:
    """The span of a quantity within which a formula holds.

    Parameters
    ----------
    low, high : float
        The edges, in the quantity's unit. An absent edge is infinite.
    low_open, high_open : bool
        Whether that edge itself lies outside.
    """

    low: float = -math.inf
    high: float = math.inf
    _: KW_ONLY
    low_open: bool = False
    high_open: bool = False

    def __post_init__(self) -> None:
        as_flag(self.low_open, "low_open")
        as_flag(self.high_open, "high_open")
        if one_number(self.low, "low") > one_number(self.high, "high"):
            raise InputError(Ranges.reversed(low=self.low, high=self.high), field="low")

    def excludes(self, values: ArrayLike) -> NDArray[np.bool_]:
        """Tell which values lie outside the range.

        Parameters
        ----------
        values : float or array
            In the unit of the edges.

        Returns
        -------
        array of bool
            True outside. A missing value (NaN) is not outside.
        """
        array = as_floats(values, "values", "values")
        below = array <= self.low if self.low_open else array < self.low
        above = array >= self.high if self.high_open else array > self.high
        return np.asarray(below | above)

    def write(self, symbol: str, unit: str) -> str:
        """Write the range as an inequality.

        Parameters
        ----------
        symbol : str
            The quantity's letter.
        unit : str
            A key of ``quakemag.units.UNIT_SYMBOLS``.

        Returns
        -------
        str
            Such as ``2° < Δ < 130°``.
        """
        if math.isinf(self.high):
            return f"{symbol} {'>' if self.low_open else '≥'} {with_unit(self.low, unit)}"
        upper = f"{symbol} {'<' if self.high_open else '≤'} {with_unit(self.high, unit)}"
        if math.isinf(self.low):
            return upper
        return f"{with_unit(self.low, unit)} {'<' if self.low_open else '≤'} {upper}"
