"""Duration magnitude, which comes from the length of the coda and not from an amplitude."""

import math
from dataclasses import dataclass, replace
from typing import Self, overload

import numpy as np
from numpy.typing import ArrayLike

from quakemag.grouping import Floats, Mask
from quakemag.messages import InputError, Message, Phrase
from quakemag.numbers import normalise, parse_number
from quakemag.scales.cautions import Cautions
from quakemag.scales.faults import ANTIPODE_DEG, EARTH_RADIUS_KM, HIGHEST_GROUND_KM, Fault
from quakemag.scales.formula import (
    Constant,
    LinearDistance,
    LogDuration,
    Symbols,
    Term,
    WorkedTerm,
    write_number,
    write_sum,
)
from quakemag.scales.inputs import ScaleInputs, as_floats, gather, plain, power_of_ten
from quakemag.scales.kinds import DistanceKind, Quantities, Verification
from quakemag.scales.references import Cited
from quakemag.units import KM_PER_DEGREE

__all__ = ["DURATION_MAGNITUDE", "DurationScale"]

_SYMBOLS = Symbols(amplitude="τ", distance="R")
_LARGEST_COEFFICIENT = 100.0


class Durations:
    name = Phrase("Duration magnitude", "持续时间震级")
    coefficients = Phrase("Coefficients", "系数")
    impossible = Phrase("The duration must be a finite number above zero.", "持续时间必须是大于零的有限数值。")
    three_numbers = Phrase(
        "Give the three coefficients of a + b lg τ + c R, such as −0.87,2,0.0035.",
        "请给出 a + b lg τ + c R 的三个系数，如 −0.87,2,0.0035。",
    )
    too_large = Phrase(
        "A coefficient must lie between −{most:g} and {most:g}.", "系数必须在 −{most:g} 至 {most:g} 之间。"
    )
    not_rising = Phrase("The coefficient of lg τ must be above zero.", "lg τ 的系数必须大于零。")
    own_coefficients = Phrase(
        "Each network fits its own coefficients to its ML; those given at first are SEISAN's defaults.",
        "各台网按本台网的 ML 拟合各自的系数；初始值为 SEISAN 的默认系数。",
    )


@dataclass(frozen=True, kw_only=True)
class DurationScale(Cited):
    """Md = a + b lg τ + c R, with the coda's length τ in s and the hypocentral distance R in km.

    Methods take numbers or arrays, and the epicentral distance. Without a depth, that stands for R.
    """

    id: str
    name: Phrase
    magnitude_type: str
    coefficients: tuple[float, float, float]
    """a, b and c."""
    citation: str
    verification: Verification
    caveats: tuple[Phrase, ...] = ()

    def __post_init__(self) -> None:
        for name, value in zip("abc", self.coefficients, strict=True):
            if not abs(value) <= _LARGEST_COEFFICIENT:
                raise InputError(Durations.too_large(most=_LARGEST_COEFFICIENT), field=f"coefficient_{name}")
        if self.coefficients[1] <= 0:
            raise InputError(Durations.not_rising, field="coefficient_b")

    def with_coefficients(self, a: float, b: float, c: float) -> Self:
        """A network's own scale."""
        return replace(self, coefficients=(a, b, c))

    def with_typed_coefficients(self, text: str) -> Self:
        """From ``a,b,c``, or with semicolons or spaces between them. A blank changes nothing."""
        text = normalise(text)
        parts = text.split(";") if ";" in text else text.replace(",", " ").split()
        if parts and len(parts) != 3:
            raise InputError(Durations.three_numbers, field="coefficients")
        numbers = [parse_number(part, Durations.coefficients, field="coefficients") for part in parts]
        return self.with_coefficients(*numbers) if parts else self

    @property
    def formula(self) -> tuple[Term, ...]:
        a, b, c = self.coefficients
        return (Constant(a), LogDuration(b), *([LinearDistance(c)] if c else []))

    @property
    def equation(self) -> str:
        return f"{self.magnitude_type} = {write_sum(term.write(_SYMBOLS) for term in self.formula)}"

    @overload
    def magnitude(self, duration_s: float, *, distance_km: float, depth_km: float | None = None) -> float: ...

    @overload
    def magnitude(
        self, duration_s: ArrayLike, *, distance_km: ArrayLike, depth_km: ArrayLike | None = None
    ) -> Floats: ...

    def magnitude(
        self, duration_s: ArrayLike, *, distance_km: ArrayLike, depth_km: ArrayLike | None = None
    ) -> float | Floats:
        """A missing or impossible value raises ``InputError`` with its field."""
        inputs = _gather(duration_s, distance_km, depth_km)
        for faulty, reason, field in self._faults(inputs):
            if faulty.any():
                raise InputError(reason, field=field)
        return plain(self._sum(inputs))

    def magnitudes_or_nan(
        self, duration_s: ArrayLike, *, distance_km: ArrayLike, depth_km: ArrayLike | None = None
    ) -> Floats:
        """For a whole table: NaN wherever ``magnitude`` would raise."""
        inputs = _gather(duration_s, distance_km, depth_km)
        return np.where(np.any([faulty for faulty, *_ in self._faults(inputs)], axis=0), np.nan, self._sum(inputs))

    def duration_for(self, magnitude: float, *, distance_km: float, depth_km: float | None = None) -> float:
        """The duration in s that would give this magnitude."""
        of_one_second = self.magnitude(1, distance_km=distance_km, depth_km=depth_km)
        return float(power_of_ten(np.asarray((magnitude - of_one_second) / self.coefficients[1])))

    def warnings(self, *, depth_km: float | None) -> list[Message]:
        return [Cautions.depth_missing()] if self.coefficients[2] and (depth_km is None or math.isnan(depth_km)) else []

    def terms(self, duration_s: float, *, distance_km: float, depth_km: float | None = None) -> tuple[WorkedTerm, ...]:
        """The working for one reading. Raises as ``magnitude`` does."""
        self.magnitude(duration_s, distance_km=distance_km, depth_km=depth_km)
        inputs = _gather(duration_s, distance_km, depth_km)
        numbers = Symbols(amplitude=write_number(duration_s), distance=write_number(float(inputs.distance)))
        return tuple(
            WorkedTerm(term, term.write(_SYMBOLS), term.write(numbers), float(term.evaluate(inputs)))
            for term in self.formula
        )

    def _sum(self, inputs: ScaleInputs) -> Floats:
        with np.errstate(all="ignore"):
            return np.asarray(sum(term.evaluate(inputs) for term in self.formula), dtype=np.float64)

    def _faults(self, inputs: ScaleInputs) -> list[tuple[Mask, Phrase, str | None]]:
        distance_km, depth_km = inputs.given_distance, inputs.depth_km
        of_place = {
            Fault.DISTANCE_MISSING: np.isnan(distance_km) & bool(self.coefficients[2]),
            Fault.DISTANCE_NEGATIVE: distance_km < 0,
            Fault.DISTANCE_TOO_FAR: distance_km > ANTIPODE_DEG * KM_PER_DEGREE,
            Fault.DEPTH_IMPOSSIBLE: (depth_km < -HIGHEST_GROUND_KM) | (depth_km > EARTH_RADIUS_KM),
        }
        impossible = ~(np.isfinite(inputs.amplitude) & (inputs.amplitude > 0))
        return [
            (impossible, Durations.impossible, "duration"),
            *((where, f.reason, f.field) for f, where in of_place.items()),
        ]


def _gather(duration_s: ArrayLike, distance_km: ArrayLike, depth_km: ArrayLike | None) -> ScaleInputs:
    durations_s = as_floats(duration_s, Quantities.duration, "duration")
    return gather(durations_s, None, distance_km, depth_km, DistanceKind.HYPOCENTRAL)


DURATION_MAGNITUDE = DurationScale(
    id="md",
    name=Durations.name,
    magnitude_type="Md",
    coefficients=(-0.87, 2.0, 0.0035),
    citation="SEISAN 13",
    verification=Verification.ONE_SOURCE,
    caveats=(Durations.own_coefficients,),
)
