"""The terms that formulas are sums of. Each holds its coefficients, and can both evaluate and write itself."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

from quakemag.grouping import Floats
from quakemag.messages import InputKeyError, InputTypeError, Phrase, raised_as
from quakemag.numbers import write_number
from quakemag.options import as_names, one_of
from quakemag.scales.inputs import ScaleInputs, one_number
from quakemag.scales.ranges import Range
from quakemag.scales.tables import read_table

__all__ = [
    "AmplitudeOverPeriod",
    "Constant",
    "DistanceDepthTable",
    "DistanceTable",
    "Exponential",
    "LinearDistance",
    "LogAmplitude",
    "LogDistance",
    "LogSineDistance",
    "Symbols",
    "Term",
    "VelocityOverTwoPi",
    "WorkedTerm",
    "write_number",
    "write_sum",
]


class TermNames:
    duration = Phrase("Duration term", "持续时间项")
    amplitude = Phrase("Amplitude term", "振幅项")
    distance = Phrase("Distance term", "距离项")
    absorption = Phrase("Absorption term", "吸收衰减项")
    spreading = Phrase("Spreading on a sphere", "球面几何扩散项")
    near_source = Phrase("Near-source term", "近场修正项")
    calibration = Phrase("Calibration function", "量规函数")
    constant = Phrase("Constant", "常数项")


@dataclass(frozen=True)
class Symbols:
    """What is written for each quantity: letters for the formula, or a reading's numbers for the working.

    Parameters
    ----------
    amplitude, period, distance, depth : str
        The text that stands for each.
    """

    amplitude: str = "A"
    period: str = "T"
    distance: str = "Δ"
    depth: str = "h"


class Term(ABC):
    """One term of a magnitude formula."""

    name: ClassVar[Phrase]

    def __post_init__(self) -> None:
        for name, kind in getattr(type(self), "__annotations__", {}).items():
            if kind in (float, float | Fraction):
                one_number(getattr(self, name), name)

    @abstractmethod
    def evaluate(self, inputs: ScaleInputs) -> Floats:
        """Compute the term.

        Parameters
        ----------
        inputs : ScaleInputs
            The arrays ``amplitude``, ``period_s``, ``distance`` and ``depth_km``, in the scale's units.

        Returns
        -------
        array
            Magnitude units for each reading, not finite where the term is undefined.
        """

    @abstractmethod
    def write(self, symbols: Symbols) -> str:
        """Write the term as plain text.

        Parameters
        ----------
        symbols : Symbols
            What stands for each quantity.

        Returns
        -------
        str
            The text, starting with a minus sign if the coefficient is negative.
        """


@dataclass(frozen=True)
class WorkedTerm:
    """One term of a formula, worked for one reading.

    Attributes
    ----------
    term : Term
        The term itself.
    symbolic, substituted : str
        It in symbols and in numbers: ``1.66 lg Δ`` and ``1.66 lg 50``.
    value : float
        Its part of the magnitude: 2.82.
    """

    term: Term
    symbolic: str
    substituted: str
    value: float

    @property
    def name(self) -> Phrase:
        return self.term.name


@dataclass(frozen=True)
class LogAmplitude(Term):
    """lg(factor · A).

    Parameters
    ----------
    factor : float
        Takes the amplitude from the scale's unit to the one that the source's formula has.
    """

    factor: float = 1.0
    name = TermNames.amplitude

    def evaluate(self, inputs: ScaleInputs) -> Floats:
        return np.log10(inputs.amplitude) + math.log10(self.factor)

    def write(self, symbols: Symbols) -> str:
        return f"lg {symbols.amplitude}" if self.factor == 1 else f"lg({_times(self.factor, symbols.amplitude)})"


@dataclass(frozen=True)
class LogDuration(Term):
    """coefficient · lg τ, where the duration τ is given in the amplitude's place."""

    coefficient: float
    name = TermNames.duration

    def evaluate(self, inputs: ScaleInputs) -> Floats:
        return self.coefficient * np.log10(inputs.amplitude)

    def write(self, symbols: Symbols) -> str:
        return _times(self.coefficient, f"lg {symbols.amplitude}")


@dataclass(frozen=True)
class AmplitudeOverPeriod(Term):
    """lg(A/T)."""

    name = TermNames.amplitude

    def evaluate(self, inputs: ScaleInputs) -> Floats:
        return np.log10(inputs.amplitude) - np.log10(inputs.period_s)

    def write(self, symbols: Symbols) -> str:
        return f"lg({symbols.amplitude}/{symbols.period})"


@dataclass(frozen=True)
class VelocityOverTwoPi(Term):
    """lg(Vmax/2π), which equals lg(A/T) for a sine wave."""

    name = TermNames.amplitude

    def evaluate(self, inputs: ScaleInputs) -> Floats:
        return np.log10(inputs.amplitude) - math.log10(math.tau)

    def write(self, symbols: Symbols) -> str:
        return f"lg({symbols.amplitude}/2π)"


@dataclass(frozen=True)
class LogDistance(Term):
    """coefficient · lg(distance/reference).

    Parameters
    ----------
    coefficient : float or Fraction
        Magnitude units per tenfold distance.
    reference : float
        Where the term is zero, in the scale's unit of distance.
    """

    coefficient: float | Fraction
    reference: float = 1.0
    name = TermNames.distance

    def evaluate(self, inputs: ScaleInputs) -> Floats:
        return float(self.coefficient) * (np.log10(inputs.distance) - math.log10(self.reference))

    def write(self, symbols: Symbols) -> str:
        if self.reference == 1:
            return _times(self.coefficient, f"lg {symbols.distance}")
        return _times(self.coefficient, f"lg({symbols.distance}/{write_number(self.reference)})")


@dataclass(frozen=True)
class LinearDistance(Term):
    """coefficient · (distance − reference).

    Parameters
    ----------
    coefficient : float
        Magnitude units per unit of the scale's distance.
    reference : float
        Where the term is zero, in that unit.
    """

    coefficient: float
    reference: float = 0.0
    name = TermNames.absorption

    def evaluate(self, inputs: ScaleInputs) -> Floats:
        return self.coefficient * (inputs.distance - self.reference)

    def write(self, symbols: Symbols) -> str:
        if self.reference == 0:
            return _times(self.coefficient, symbols.distance)
        return _times(self.coefficient, f"({symbols.distance} − {write_number(self.reference)})")


@dataclass(frozen=True)
class Absorption(Term):
    """0.4343 γ (distance − reference): a decay as exp(−γ · distance), with a γ that belongs to the region."""

    gamma_per_km: float
    reference: float
    name = TermNames.absorption
    lg_e: ClassVar[float] = 0.4343

    def evaluate(self, inputs: ScaleInputs) -> Floats:
        return self.lg_e * self.gamma_per_km * (inputs.distance - self.reference)

    def write(self, symbols: Symbols) -> str:
        return _times(self.lg_e, LinearDistance(self.gamma_per_km, self.reference).write(symbols))


@dataclass(frozen=True)
class Chebyshev(Term):
    """Σ Pn cos(n arccos z) from n = 1, with z = slope · lg(distance) + offset. Beyond z = ±1 the end value is held."""

    coefficients: tuple[float, ...]
    slope: float
    offset: float
    name = TermNames.calibration

    def evaluate(self, inputs: ScaleInputs) -> Floats:
        angle = np.arccos(np.clip(self.slope * np.log10(inputs.distance) + self.offset, -1, 1))
        return np.asarray(sum(weight * np.cos(n * angle) for n, weight in enumerate(self.coefficients, 1)))

    def write(self, symbols: Symbols) -> str:
        return f"P({symbols.distance})"


@dataclass(frozen=True)
class LogSineDistance(Term):
    """coefficient · lg sin Δ, with Δ in degrees.

    Parameters
    ----------
    coefficient : float or Fraction
        In magnitude units.
    """

    coefficient: float | Fraction
    name = TermNames.spreading

    def evaluate(self, inputs: ScaleInputs) -> Floats:
        # Folding about 90° makes the sine exactly zero at the antipode, where sin(π) would be 1e-16.
        folded_deg = np.minimum(inputs.distance, 180 - inputs.distance)
        return float(self.coefficient) * np.log10(np.sin(np.radians(folded_deg)))

    def write(self, symbols: Symbols) -> str:
        return _times(self.coefficient, f"lg sin {symbols.distance}")


@dataclass(frozen=True)
class Exponential(Term):
    """coefficient · exp(rate · distance).

    Parameters
    ----------
    coefficient : float
        Magnitude units at zero distance.
    rate : float
        Per unit of the scale's distance, negative for a decay.
    """

    coefficient: float
    rate: float
    name = TermNames.near_source

    def evaluate(self, inputs: ScaleInputs) -> Floats:
        return self.coefficient * np.exp(self.rate * inputs.distance)

    def write(self, symbols: Symbols) -> str:
        return _times(self.coefficient, f"exp({_times(self.rate, symbols.distance)})")


@dataclass(frozen=True)
class Constant(Term):
    """A number that sets the level of the scale.

    Parameters
    ----------
    value : float
        In magnitude units.
    """

    value: float
    name = TermNames.constant

    def evaluate(self, inputs: ScaleInputs) -> Floats:
        return np.full(inputs.distance.shape, self.value)

    def write(self, symbols: Symbols) -> str:
        return write_number(self.value)


@dataclass(frozen=True)
class _Table(Term):
    symbol: str
    file: str
    name = TermNames.calibration

    @property
    def distances(self) -> Floats:
        return next(iter(read_table(self.file).values()))

    @property
    def distance_span(self) -> Range:
        return Range(float(self.distances[0]), float(self.distances[-1]))


@dataclass(frozen=True)
class DistanceTable(_Table):
    """A column of a table, linear between its rows. Beyond its ends, the end value is held.

    Parameters
    ----------
    symbol : str
        The function's name in the written formula.
    file : str
        The name of a CSV table in ``quakemag/scales/data``, with the distance first.
    column : str
        The heading of the column that holds the term.
    """

    column: str

    @property
    def values(self) -> Floats:
        table = read_table(self.file)
        with raised_as(InputKeyError):
            return table[one_of(self.column, list(table)[1:], "column")]

    def evaluate(self, inputs: ScaleInputs) -> Floats:
        return np.asarray(np.interp(inputs.distance, self.distances, self.values))

    def write(self, symbols: Symbols) -> str:
        return f"{self.symbol}({symbols.distance})"


@dataclass(frozen=True)
class DistanceDepthTable(_Table):
    """A table by distance and depth, bilinear between four neighbours. Beyond its edges, the edge value is held.

    Parameters
    ----------
    symbol : str
        The function's name in the written formula.
    file : str
        The name of a CSV table in ``quakemag/scales/data``, with the distance first and then a column for each depth in
        km.
    """

    @property
    def depths_km(self) -> Floats:
        return np.array([float(heading.removeprefix("h")) for heading in list(read_table(self.file))[1:]])

    @property
    def values(self) -> Floats:
        """One row per distance and one column per depth."""
        return np.column_stack(list(read_table(self.file).values())[1:])

    def evaluate(self, inputs: ScaleInputs) -> Floats:
        row, down = _locate(self.distances, inputs.distance)
        column, across = _locate(self.depths_km, inputs.depth_km)
        values = self.values
        nearer = values[row, column] * (1 - across) + values[row, column + 1] * across
        farther = values[row + 1, column] * (1 - across) + values[row + 1, column + 1] * across
        return nearer * (1 - down) + farther * down

    def write(self, symbols: Symbols) -> str:
        return f"{self.symbol}({symbols.distance}, {symbols.depth})"


def write_sum(terms: Iterable[str]) -> str:
    """Join written terms into a sum.

    Parameters
    ----------
    terms : str or iterable of str
        Each as ``Term.write`` gives it.

    Returns
    -------
    str
        The sum, with ``+ −x`` written as ``− x``.
    """
    with raised_as(InputTypeError):
        return " + ".join(as_names(terms, "terms")).replace("+ −", "− ")


def sum_terms(formula: Iterable[Term], inputs: ScaleInputs) -> Floats:
    """Return each reading's magnitude by the formula, unchecked: it is not finite where a term is undefined."""
    with np.errstate(all="ignore"):
        return np.asarray(sum(term.evaluate(inputs) for term in formula), dtype=np.float64)


def work_terms(formula: Iterable[Term], symbols: Symbols, inputs: ScaleInputs) -> tuple[WorkedTerm, ...]:
    """Return each term of the formula in symbols, in the numbers of one reading, and as a value."""
    names = ("amplitude", "period_s", "distance", "depth_km")
    numbers = Symbols(*(write_number(one_number(getattr(inputs, name), name)) for name in names))
    return tuple(
        WorkedTerm(term, term.write(symbols), term.write(numbers), float(term.evaluate(inputs))) for term in formula
    )


def _times(coefficient: float | Fraction, factor: str) -> str:
    if coefficient == 1:
        return factor
    written = f"({coefficient})".replace("-", "−") if isinstance(coefficient, Fraction) else write_number(coefficient)
    return f"{written}{' × ' if factor[0].isdigit() else ' '}{factor}"


def _locate(nodes: Floats, values: Floats) -> tuple[NDArray[np.intp], Floats]:
    """The node before each value, and the share of the way from it to the next."""
    before = np.clip(np.searchsorted(nodes, values, side="right") - 1, 0, len(nodes) - 2)
    return before, np.clip((values - nodes[before]) / (nodes[before + 1] - nodes[before]), 0, 1)
