"""Duration magnitude, which comes from the length of the coda and not from an amplitude."""

from dataclasses import dataclass, replace
from typing import Self, overload

import numpy as np
from numpy.typing import ArrayLike

from quakemag.grouping import Floats, Mask
from quakemag.messages import InputError, Message, Phrase
from quakemag.numbers import normalise, parse_number
from quakemag.options import as_instance, one_of
from quakemag.scales.cautions import Cautions
from quakemag.scales.faults import ANTIPODE_DEG, EARTH_RADIUS_KM, HIGHEST_GROUND_KM, Fault
from quakemag.scales.formula import (
    Constant,
    LinearDistance,
    LogDuration,
    Symbols,
    Term,
    WorkedTerm,
    sum_terms,
    work_terms,
    write_sum,
)
from quakemag.scales.inputs import ScaleInputs, as_floats, gather, one_number, plain, power_of_ten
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

    Parameters
    ----------
    id, name, magnitude_type, citation, verification
        As in ``Scale``.
    coefficients : tuple of float
        a, b and c, each within ±100. b is above zero, and c is per km.
    caveats : tuple of Phrase
        What to show with any result.
    """

    id: str
    name: Phrase
    magnitude_type: str
    coefficients: tuple[float, float, float]
    citation: str
    verification: Verification
    caveats: tuple[Phrase, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "verification", one_of(self.verification, Verification, "verification"))
        if len(self.coefficients) != 3:
            raise InputError(Durations.three_numbers, field="coefficients")
        for name, value in zip("abc", self.coefficients, strict=True):
            if not abs(one_number(value, f"coefficient_{name}")) <= _LARGEST_COEFFICIENT:
                raise InputError(Durations.too_large(most=_LARGEST_COEFFICIENT), field=f"coefficient_{name}")
        if self.coefficients[1] <= 0:
            raise InputError(Durations.not_rising, field="coefficient_b")

    def with_coefficients(self, a: float, b: float, c: float) -> Self:
        """Make a network's own scale.

        Parameters
        ----------
        a, b, c : float
            Those of Md = a + b lg τ + c R, with τ in s and R in km.

        Returns
        -------
        DurationScale
            A copy with these coefficients.
        """
        return replace(self, coefficients=(a, b, c))

    def with_typed_coefficients(self, text: str) -> Self:
        """Make a network's own scale from typed coefficients.

        Parameters
        ----------
        text : str
            ``a,b,c``, or with semicolons or spaces between them. A blank changes nothing.

        Returns
        -------
        DurationScale
            A copy with these coefficients.
        """
        text = normalise(as_instance(text, str, "text"))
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
        """Compute the duration magnitude.

        Parameters
        ----------
        duration_s : float or array
            The length of the coda in s.
        distance_km : float or array
            The epicentral distance in km.
        depth_km : float or array, optional
            The focal depth in km. Without it, the distance stands for R.

        Returns
        -------
        float or array
            Md. A missing or impossible value raises ``InputError`` with its field.

        Examples
        --------
        >>> round(DURATION_MAGNITUDE.magnitude(100, distance_km=100), 2)
        3.48
        """
        inputs = _gather(duration_s, distance_km, depth_km)
        for faulty, reason, field in self._faults(inputs):
            if faulty.any():
                raise InputError(reason, field=field)
        return plain(sum_terms(self.formula, inputs))

    def magnitudes_or_nan(
        self, duration_s: ArrayLike, *, distance_km: ArrayLike, depth_km: ArrayLike | None = None
    ) -> Floats:
        """Compute the magnitudes of a whole table, without raising for a faulty reading.

        Parameters
        ----------
        duration_s, distance_km, depth_km
            As in ``magnitude``.

        Returns
        -------
        array
            Md, with NaN wherever ``magnitude`` would raise.
        """
        inputs = _gather(duration_s, distance_km, depth_km)
        return np.where(
            np.any([faulty for faulty, *_ in self._faults(inputs)], axis=0), np.nan, sum_terms(self.formula, inputs)
        )

    def duration_for(self, magnitude: float, *, distance_km: float, depth_km: float | None = None) -> float:
        """Solve for the length of coda that gives a magnitude.

        Parameters
        ----------
        magnitude : float
            The Md wanted.
        distance_km, depth_km : float
            As in ``magnitude``.

        Returns
        -------
        float
            The duration in s.
        """
        of_one_second = self.magnitude(1, distance_km=distance_km, depth_km=depth_km)
        exponent = (one_number(magnitude, "magnitude") - of_one_second) / self.coefficients[1]
        return float(power_of_ten(np.asarray(exponent)))

    def warnings(self, *, depth_km: float | None) -> list[Message]:
        """List the doubts about a reading.

        Parameters
        ----------
        depth_km : float or None
            The focal depth in km.

        Returns
        -------
        list of Message
            One, if the formula takes R and the depth is missing.
        """
        is_missing = np.isnan(as_floats(depth_km, Quantities.depth, "depth")).any()
        return [Cautions.depth_missing()] if self.coefficients[2] and is_missing else []

    def terms(self, duration_s: float, *, distance_km: float, depth_km: float | None = None) -> tuple[WorkedTerm, ...]:
        """Show the working for one reading.

        Parameters
        ----------
        duration_s, distance_km, depth_km
            As in ``magnitude``, but single numbers.

        Returns
        -------
        tuple of WorkedTerm
            Terms whose values add up to the magnitude.
        """
        self.magnitude(duration_s, distance_km=distance_km, depth_km=depth_km)
        return work_terms(self.formula, _SYMBOLS, _gather(duration_s, distance_km, depth_km))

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
