"""Moment magnitude, which comes from the seismic moment and not from an amplitude."""

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from quakemag.grouping import Floats
from quakemag.messages import InputError, Phrase
from quakemag.options import as_number, one_of
from quakemag.scales.inputs import as_floats, plain, power_of_ten
from quakemag.scales.kinds import Quantities, Verification
from quakemag.scales.references import Cited

__all__ = ["MOMENT_MAGNITUDE", "MOMENT_UNITS", "MomentScale"]

MOMENT_UNITS: Mapping[str, str] = MappingProxyType({"N-m": "N·m", "dyn-cm": "dyn·cm"})
"""Each unit's symbol."""

_NEWTON_METRES = {"N-m": 1.0, "dyn-cm": 1e-7}


class Moments:
    name = Phrase("Moment magnitude", "矩震级")
    impossible = Phrase("The seismic moment must be a finite number above zero.", "地震矩必须是大于零的有限数值。")
    unknown_unit = Phrase(
        "“{unit}” is not a unit of moment. Use one of: {units}.", "“{unit}”不是地震矩单位。可用：{units}。"
    )


@dataclass(frozen=True, kw_only=True)
class MomentScale(Cited):
    """Mw = (lg M0 − offset)/divisor, with M0 in N·m.

    Parameters
    ----------
    id, name, magnitude_type, citation, verification
        As in ``Scale``.
    offset, divisor : float
        The formula's constants: 9.1 and 1.5 in ``MOMENT_MAGNITUDE``.
    """

    id: str
    name: Phrase
    magnitude_type: str
    offset: float
    divisor: float
    citation: str
    verification: Verification

    def __post_init__(self) -> None:
        object.__setattr__(self, "verification", one_of(self.verification, Verification, "verification"))
        as_number(self.offset, "offset")
        as_number(self.divisor, "divisor")

    @property
    def equation(self) -> str:
        return f"{self.magnitude_type} = (lg M₀ − {self.offset:g})/{self.divisor:g}"

    @overload
    def in_newton_metres(self, moment: float, unit: str) -> float: ...

    @overload
    def in_newton_metres(self, moment: ArrayLike, unit: str) -> Floats: ...

    def in_newton_metres(self, moment: ArrayLike, unit: str) -> float | Floats:
        """Convert a seismic moment to N·m.

        Parameters
        ----------
        moment : float or array
            The seismic moment, above zero.
        unit : {"N-m", "dyn-cm"}
            Its unit.

        Returns
        -------
        float or array
            M0 in N·m.
        """
        if unit not in MOMENT_UNITS:
            raise InputError(Moments.unknown_unit(unit=unit, units=list(MOMENT_UNITS)), field="moment")
        moments = as_floats(moment, Quantities.moment, "moment") * _NEWTON_METRES[unit]
        if not (np.isfinite(moments) & (moments > 0)).all():
            raise InputError(Moments.impossible, field="moment")
        return plain(moments)

    @overload
    def magnitude(self, moment: float, *, unit: str = "N-m") -> float: ...

    @overload
    def magnitude(self, moment: ArrayLike, *, unit: str = "N-m") -> Floats: ...

    def magnitude(self, moment: ArrayLike, *, unit: str = "N-m") -> float | Floats:
        """Compute the moment magnitude.

        Parameters
        ----------
        moment : float or array
            The seismic moment, above zero.
        unit : {"N-m", "dyn-cm"}
            Its unit.

        Returns
        -------
        float or array
            Mw.

        Examples
        --------
        >>> round(MOMENT_MAGNITUDE.magnitude(1e18), 2)
        5.93
        """
        return plain((np.log10(self.in_newton_metres(moment, unit)) - self.offset) / self.divisor)

    @overload
    def moment_for(self, magnitude: float) -> float: ...

    @overload
    def moment_for(self, magnitude: ArrayLike) -> Floats: ...

    def moment_for(self, magnitude: ArrayLike) -> float | Floats:
        """Solve for the seismic moment that gives a magnitude.

        Parameters
        ----------
        magnitude : float or array
            Mw.

        Returns
        -------
        float or array
            M0 in N·m.
        """
        with np.errstate(over="ignore"):
            return power_of_ten(self.divisor * as_floats(magnitude, Quantities.magnitude, "magnitude") + self.offset)


MOMENT_MAGNITUDE = MomentScale(
    id="mw",
    name=Moments.name,
    magnitude_type="Mw",
    offset=9.1,
    divisor=1.5,
    citation="IASPEI (2013); GB 17740-2017",
    verification=Verification.CHECKED,
)
