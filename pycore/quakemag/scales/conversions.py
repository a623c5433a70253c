"""Published relations between magnitudes, as cited records. They are for study, not for publishing a magnitude.

>>> round(get_conversion("ml-ms-tobyas-mittag").convert(5), 2)
4.05
"""

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from quakemag.grouping import Floats
from quakemag.messages import InputError, Message, Phrase
from quakemag.numbers import normalise, write_number
from quakemag.scales.formula import write_sum
from quakemag.scales.kinds import Verification
from quakemag.scales.ranges import Range
from quakemag.scales.references import Cited

__all__ = ["CONVERSIONS", "Conversion", "get_conversion"]

_POSSIBLE = Range(-10, 12)


class Relations:
    tobyas_mittag = Phrase("Tobyáš & Mittag 1991", "Tobyáš 和 Mittag（1991）")
    tobyas_mittag_inverse = Phrase("Tobyáš & Mittag 1991, inverted", "Tobyáš 和 Mittag（1991）的反算")
    guo = Phrase("Guo Lücan", "郭履灿")
    scordilis = Phrase("Scordilis 2006", "Scordilis（2006）")
    di_giacomo = Phrase("Di Giacomo et al. 2015", "Di Giacomo 等（2015）")
    gutenberg_richter = Phrase("Gutenberg–Richter energy", "古登堡-里克特能量公式")

    for_study = Phrase(
        "For study only: GB 17740-2017 forbids converting one measured magnitude into another for publication.",
        "仅供学习研究：GB 17740-2017 规定，发布震级时不得在测定的不同震级之间相互换算。",
    )
    pruhonice = Phrase("Made for one station, Průhonice.", "此关系仅针对 Průhonice 一个台站建立。")
    inverted = Phrase(
        "The published relation solved for ML, not a separate fit.", "由原关系式解出 ML，并非另行拟合的结果。"
    )
    prague_level = Phrase(
        "Expects an Ms on the Moscow–Prague level, which is 0.2 below China's.",
        "所用 Ms 应为莫斯科-布拉格公式的结果，比中国国标的 Ms 低 0.2。",
    )
    shallow = Phrase("For focal depths up to 60 km.", "适用于震源深度不超过 60 km 的地震。")
    second_hand = Phrase("Checked against later works that quote it.", "系依据引用该式的其他文献核对。")
    joules = Phrase("<i>E</i> is the radiated energy in joules.", "<i>E</i> 为辐射能量，单位为焦耳。")

    outside = Phrase(
        "{symbol} {value} is outside this relation's range: {ranges}.",
        "{symbol} {value} 超出此关系的适用范围：{ranges}。",
    )
    impossible = Phrase("A magnitude must be a number from −10 to 12.", "震级必须是 −10 至 12 之间的数。")
    unknown = Phrase("There is no conversion “{id}”. Use one of: {ids}.", "没有名为“{id}”的换算关系。可选：{ids}。")


@dataclass(frozen=True)
class _Piece:
    """slope · x + intercept, or the exponential of that plus ``exponential_above``."""

    slope: float
    intercept: float
    range: Range | None = None
    exponential_above: float | None = None

    def evaluate(self, values: Floats) -> Floats:
        line = self.slope * values + self.intercept
        return line if self.exponential_above is None else np.exp(line) + self.exponential_above

    def write(self, symbol: str) -> str:
        line = write_sum([f"{write_number(self.slope)} {symbol}", write_number(self.intercept)])
        return line if self.exponential_above is None else f"exp({line}) + {write_number(self.exponential_above)}"


@dataclass(frozen=True)
class Conversion(Cited):
    """A published relation between two magnitudes, from ``get_conversion``.

    Where it has several ranges, a value between two of them is converted as in the nearer one.

    Attributes
    ----------
    id, name, citation, verification, notes
        As in ``Scale``.
    source, target : str
        The magnitude that it takes, and the one that it gives.
    """

    id: str
    name: Phrase
    source: str
    target: str
    _pieces: tuple[_Piece, ...]
    citation: str
    verification: Verification
    notes: tuple[Phrase, ...] = ()

    @property
    def ranges(self) -> tuple[Range, ...]:
        """The source magnitudes for which it holds. Empty if they are unknown."""
        return tuple(piece.range for piece in self._pieces if piece.range)

    @property
    def equations(self) -> tuple[str, ...]:
        """One for each range, or one alone."""
        return tuple(f"{self.target} = {piece.write(self.source)}" for piece in self._pieces)

    @property
    def written_ranges(self) -> tuple[str, ...]:
        return tuple(f"{span.low:.1f} ≤ {self.source} ≤ {span.high:.1f}" for span in self.ranges)

    @property
    def caveats(self) -> tuple[Phrase, ...]:
        """What to show with any result."""
        return (Relations.for_study, *self.notes)

    @overload
    def convert(self, magnitude: float) -> float: ...

    @overload
    def convert(self, magnitude: ArrayLike) -> Floats: ...

    def convert(self, magnitude: ArrayLike) -> float | Floats:
        """Convert a magnitude, in or out of the relation's range.

        Parameters
        ----------
        magnitude : float or array
            Of the type ``source``, from −10 to 12, or NaN.

        Returns
        -------
        float or array
            The value of ``target``. NaN stays NaN.
        """
        values = _magnitudes(magnitude)
        converted = self._pieces[0].evaluate(values)
        for piece, below, own in zip(self._pieces[1:], self.ranges, self.ranges[1:], strict=False):
            converted = np.where(values > (below.high + own.low) / 2, piece.evaluate(values), converted)
        return converted if values.ndim else float(converted)

    def in_range(self, magnitude: ArrayLike) -> NDArray[np.bool_]:
        """Tell which magnitudes the relation holds for.

        Parameters
        ----------
        magnitude : float or array
            Of the type ``source``, from −10 to 12, or NaN.

        Returns
        -------
        array of bool
            True where one is given and breaks no known limit.
        """
        values = _magnitudes(magnitude)
        outside = np.all([span.excludes(values) for span in self.ranges], axis=0) if self.ranges else False
        return np.asarray(~(np.isnan(values) | outside))

    def warnings(self, magnitude: ArrayLike) -> list[Message]:
        """List the doubts about converting magnitudes.

        Parameters
        ----------
        magnitude : float or array
            Of the type ``source``, from −10 to 12, or NaN.

        Returns
        -------
        list of Message
            One that quotes the first magnitude outside the range, if there is one.
        """
        values = _magnitudes(magnitude)
        outside = values[~self.in_range(values) & ~np.isnan(values)][:1].tolist()
        return [
            Relations.outside(symbol=self.source, value=write_number(v), ranges=self.written_ranges) for v in outside
        ]


def _magnitudes(magnitude: ArrayLike) -> Floats:
    try:
        values = np.asarray(magnitude, dtype=np.float64)
    except (TypeError, ValueError):
        raise InputError(Relations.impossible, field="magnitude") from None
    if _POSSIBLE.excludes(values).any():
        raise InputError(Relations.impossible, field="magnitude")
    return values


_PRUHONICE = _Piece(1.45, -3.2)
_TOBYAS_MITTAG = "Tobyáš & Mittag (1991)"
_SCORDILIS = "Scordilis (2006), Journal of Seismology 10, 225–236"

_RECORDS = (
    Conversion(
        "ml-ms-tobyas-mittag",
        Relations.tobyas_mittag,
        "ML",
        "Ms",
        (_PRUHONICE,),
        _TOBYAS_MITTAG,
        Verification.CHECKED,
        (Relations.pruhonice,),
    ),
    Conversion(
        "ms-ml-tobyas-mittag",
        Relations.tobyas_mittag_inverse,
        "Ms",
        "ML",
        (_Piece(1 / _PRUHONICE.slope, -_PRUHONICE.intercept / _PRUHONICE.slope),),
        _TOBYAS_MITTAG,
        Verification.CHECKED,
        (Relations.pruhonice, Relations.inverted),
    ),
    Conversion("ml-ms-guo", Relations.guo, "ML", "Ms", (_Piece(1.13, -1.08),), "Guo Lücan", Verification.ONE_SOURCE),
    Conversion(
        "ms-mw-scordilis",
        Relations.scordilis,
        "Ms",
        "Mw",
        (_Piece(0.67, 2.07, Range(3.0, 6.1)), _Piece(0.99, 0.08, Range(6.2, 8.2))),
        _SCORDILIS,
        Verification.CHECKED,
        (Relations.prague_level, Relations.second_hand),
    ),
    Conversion(
        "mb-mw-scordilis",
        Relations.scordilis,
        "mb",
        "Mw",
        (_Piece(0.85, 1.03, Range(3.5, 6.2)),),
        _SCORDILIS,
        Verification.CHECKED,
        (Relations.second_hand,),
    ),
    Conversion(
        "ms-mw-di-giacomo",
        Relations.di_giacomo,
        "Ms",
        "Mw",
        (_Piece(0.233, -0.222, exponential_above=2.863),),
        "Di Giacomo et al. (2015)",
        Verification.CHECKED,
        (Relations.shallow, Relations.prague_level, Relations.second_hand),
    ),
    Conversion(
        "ms-energy-gutenberg-richter",
        Relations.gutenberg_richter,
        "Ms",
        "lg E",
        (_Piece(1.5, 4.8),),
        "Gutenberg & Richter",
        Verification.ONE_SOURCE,
        (Relations.joules,),
    ),
)
CONVERSIONS: Mapping[str, Conversion] = MappingProxyType({record.id: record for record in _RECORDS})


def get_conversion(id: str) -> Conversion:
    """Find a relation between magnitudes by its id.

    Parameters
    ----------
    id : str
        A key of ``CONVERSIONS``, in any letter case.

    Returns
    -------
    Conversion
        The relation. An unknown id raises ``InputError``, which lists the ids.

    Examples
    --------
    >>> round(get_conversion("mb-mw-scordilis").convert(5), 2)
    5.28
    """
    try:
        return CONVERSIONS[normalise(str(id)).lower()]
    except KeyError:
        raise InputError(Relations.unknown(id=id, ids=list(CONVERSIONS)), field="conversion") from None
