"""The historic seismographs that magnitudes are defined on, as poles and zeros."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from quakemag.scales import Instrument
from quakemag.units import WOOD_ANDERSON_DAMPING

_WOOD_ANDERSON_PERIOD_S = 0.8


@dataclass(frozen=True)
class Seismograph:
    """H(s) = constant · s^zeros / ∏(s − pole), from ground displacement to the trace, with s = 2πif."""

    zeros: int
    poles: tuple[complex, ...]
    constant: float

    def from_velocity(self, frequency_hz: ArrayLike) -> NDArray[np.complex128]:
        """H(s)/s, for frequencies above zero."""
        s = 2j * np.pi * np.asarray(frequency_hz, dtype=np.float64)
        below = np.ones_like(s)
        for pole in self.poles:
            below *= s - pole
        return np.asarray(self.constant * s ** (self.zeros - 1) / below, dtype=np.complex128)

    def gain(self, period_s: ArrayLike) -> NDArray[np.float64]:
        frequency_hz = 1 / np.asarray(period_s, dtype=np.float64)
        return np.asarray(np.abs(self.from_velocity(frequency_hz)) * 2 * np.pi * frequency_hz)


def _roots(linear: float, constant: float) -> tuple[complex, complex]:
    """The roots of s² + linear·s + constant."""
    spread = complex(linear**2 / 4 - constant) ** 0.5
    return -linear / 2 + spread, -linear / 2 - spread


def wood_anderson(damping: float) -> Seismograph:
    """The Wood-Anderson seismograph with a gain of 1, at this share of critical damping."""
    angular_frequency = math.tau / _WOOD_ANDERSON_PERIOD_S
    return Seismograph(2, _roots(2 * damping * angular_frequency, angular_frequency**2), 1)


DISPLACEMENT = Seismograph(0, (), 1)
SEISMOGRAPHS: Mapping[Instrument, Seismograph] = {
    # IASPEI (2013). The Wood-Anderson has a damping of 0.7 and a gain of 1; the others a gain of 1 at 1 s and 25 s.
    Instrument.WOOD_ANDERSON: wood_anderson(WOOD_ANDERSON_DAMPING),
    Instrument.WWSSN_SP: Seismograph(3, (-3.725 + 6.22j, -3.725 - 6.22j, -5.612, -13.24, -21.08), 532.14),
    Instrument.WWSSN_LP: Seismograph(3, (-0.4018 + 0.08559j, -0.4018 - 0.08559j, -0.04841, -0.08816), 0.97866),
    # GB 17740-2017, annex B. The SK is the horizontal one, since no magnitude uses the vertical.
    Instrument.DD1: Seismograph(3, (*_roots(5.655, 39.48), -4.545, *_roots(177.7, 15791)), 15791),
    Instrument.SK: Seismograph(3, (*_roots(0.4472, 0.2693), *_roots(52.36, 25.72)), 52.36),
    Instrument.VELOCITY: Seismograph(1, (), 1),
}
