"""How an S wave's amplitude falls with distance: A(f, R) = A0(f) · G(R) · exp(−c(f)·R), with c = πf / (Q·vS).

Atkinson & Mereu (1992). Papers that write 10^(−cR) have a c smaller by a factor of ln 10.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from quakemag.grouping import Floats
from quakemag.messages import InputError, Phrase
from quakemag.options import as_instance, as_number, as_numbers

LG_E = math.log10(math.e)
SHEAR_VELOCITY_KM_S = 3.5


class Modelling:
    exponents = Phrase(
        "Spreading takes three exponents, each between −3 and 3.", "几何扩散需要三个指数，且均须在 −3 至 3 之间。"
    )
    hinges = Phrase(
        "Spreading takes two hinge distances above zero, the nearer one first.",
        "几何扩散需要两个大于零的转折距离，较近的在前。",
    )
    q_model = Phrase(
        "Q<sub>0</sub> must be above zero, and η a finite number.", "Q<sub>0</sub> 必须大于零，η 必须是有限的数值。"
    )


@dataclass(frozen=True)
class Spreading:
    """Geometrical spreading G(R) in three joined segments, with G(1 km) = 1.

    Parameters
    ----------
    exponents : (float, float, float)
        b1, b2 and b3, each from −3 to 3: G ∝ R^−b1 out to the first hinge, R^−b2 to the second, and R^−b3 beyond.
    hinges_km : (float, float)
        The hypocentral distances where the segments meet, the nearer first. By default, those of a crust 45 km thick.

    Examples
    --------
    >>> Spreading((1, 0, 0.5), (100, 200)).lg_factor([10, 150]).tolist()
    [-1.0, -2.0]
    """

    exponents: tuple[float, float, float] = (1.0, 0.0, 0.5)
    hinges_km: tuple[float, float] = (67.5, 112.5)

    def __post_init__(self) -> None:
        vars(self).update(
            exponents=as_numbers(self.exponents, 3, "spreading"), hinges_km=as_numbers(self.hinges_km, 2, "hinges")
        )
        if not all(abs(exponent) <= 3 for exponent in self.exponents):
            raise InputError(Modelling.exponents, field="spreading")
        if not 0 < self.hinges_km[0] <= self.hinges_km[1]:
            raise InputError(Modelling.hinges, field="hinges")

    @classmethod
    def for_crust(cls, thickness_km: float) -> "Spreading":
        """Return hinges at 1.5 and 2.5 times the crust's ``thickness_km``: a common rule, with no source found."""
        thickness_km = as_number(thickness_km, "thickness_km")
        return cls(hinges_km=(1.5 * thickness_km, 2.5 * thickness_km))

    def lg_factor(self, hypocentral_km: ArrayLike) -> Floats:
        """Return lg G at each of ``hypocentral_km``."""
        (b1, b2, b3), (near, far), lg_r = self.exponents, np.log10(self.hinges_km), np.log10(hypocentral_km)
        return np.asarray(
            -b1 * np.minimum(lg_r, near) - b2 * (np.clip(lg_r, near, far) - near) - b3 * np.maximum(lg_r - far, 0)
        )


@dataclass(frozen=True)
class QModel:
    """The quality factor Q(f) = Q0 · f^η, with f in Hz.

    Parameters
    ----------
    q0 : float
        Q at 1 Hz, above zero.
    eta : float
        The exponent η.

    Examples
    --------
    >>> QModel(100, 0.5).q([1, 4]).tolist()
    [100.0, 200.0]
    """

    q0: float
    eta: float

    def __post_init__(self) -> None:
        as_number(self.eta, "eta")
        if as_number(self.q0, "q0") <= 0:
            raise InputError(Modelling.q_model)

    def q(self, frequency_hz: ArrayLike) -> Floats:
        """Return Q at each of ``frequency_hz``."""
        return np.asarray(self.q0 * np.asarray(frequency_hz, dtype=float) ** self.eta)

    def c_per_km(self, frequency_hz: ArrayLike, vs_km_s: float = SHEAR_VELOCITY_KM_S) -> Floats:
        """Return the coefficient c = πf / (Q·vS) at each of ``frequency_hz``, for the S velocity ``vs_km_s``."""
        return exchange_q_and_c(self.q(frequency_hz), frequency_hz, vs_km_s)

    def lg_absorption(
        self, frequency_hz: ArrayLike, hypocentral_km: ArrayLike, vs_km_s: float = SHEAR_VELOCITY_KM_S
    ) -> Floats:
        """Return lg exp(−c·R) at ``frequency_hz`` and ``hypocentral_km``, for the S velocity ``vs_km_s``."""
        return np.asarray(-LG_E * self.c_per_km(frequency_hz, vs_km_s) * np.asarray(hypocentral_km))

    def magnitude_bias(self, reference: "QModel", frequency_hz: float, hypocentral_km: float) -> float:
        """Compute how much higher ML reads through this crust than through another.

        Parameters
        ----------
        reference : QModel
            The other crust.
        frequency_hz, hypocentral_km : float
            The wave's frequency in Hz, and its path in km.

        Returns
        -------
        float
            Magnitude units: lg of the ratio of amplitudes.
        """
        as_instance(reference, QModel, "reference")
        own, other = (model.lg_absorption(frequency_hz, hypocentral_km) for model in (self, reference))
        return float(own - other)


def exchange_q_and_c(value: ArrayLike, frequency_hz: ArrayLike, vs_km_s: float) -> Floats:
    """Q·c = πf / vS, so this gives c (per km) from Q, and Q from c. NaN where the value is not above zero."""
    value = np.asarray(value, dtype=float)
    return np.asarray(np.pi * np.asarray(frequency_hz) / (np.where(value > 0, value, np.nan) * vs_km_s))


YUNNAN_MODELS: Mapping[str, QModel] = {
    "1": QModel(251.3, 0.4147),
    "2": QModel(102.6, 0.6767),
    "3": QModel(216.9, 0.5009),
}
"""By region, for 1–20 Hz, from the study cited in ``quakemag.yunnan``."""
