"""A whole response, from ground velocity to counts."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from quakemag.messages import InputError
from quakemag.waveforms.responses.fields import motion_unit
from quakemag.waveforms.responses.filters import Complex, Filter, Fir, PolesZeros, Real, cascade
from quakemag.waveforms.responses.warnings import ResponseFaults, ResponseWarnings

_MOST_KEPT_FREQUENCIES = 70_000


@dataclass(frozen=True)
class Response:
    """``gain`` times its ``filters`` gives counts per m, m/s or m/s², as ``derivative`` is 0, 1 or 2."""

    gain: float
    filters: tuple[Filter, ...] = ()
    derivative: int = 1

    @property
    def approximate(self) -> bool:
        """Whether only a sensitivity is known."""
        return not self.filters

    def evaluate(self, frequency_hz: ArrayLike) -> Complex:
        """Counts per m/s, with the sign of phase that ``numpy.fft`` uses. It is 0 where it has no finite value."""
        wanted_hz = np.asarray(frequency_hz, dtype=float)
        flat_hz = np.abs(wanted_hz.ravel())
        if 100 < len(flat_hz) <= _MOST_KEPT_FREQUENCIES:
            values = self.gain * _kept_shape(self.filters, self.derivative, flat_hz.tobytes())
        else:
            values = self.gain * _shape(self.filters, self.derivative, flat_hz)
        if wanted_hz.min(initial=0) < 0:
            values = np.where(wanted_hz.ravel() < 0, values.conj(), values)
        return values.reshape(wanted_hz.shape)


def flat_response(sensitivity: float, unit: str = "m/s") -> Response:
    """The same number of counts per ``unit`` at every frequency."""
    if not (math.isfinite(sensitivity) and sensitivity > 0):
        raise InputError(ResponseFaults.bad_sensitivity, field="sensitivity")
    motion = motion_unit(unit)
    if motion is None:
        raise InputError(ResponseWarnings.not_ground_motion(unit=unit), field="sensitivity")
    return Response(sensitivity / motion.metres, (), motion.derivative)


@lru_cache(maxsize=8)
def _kept_shape(filters: tuple[Filter, ...], derivative: int, packed_hz: bytes) -> Complex:
    """A station's components, and often a whole network, differ only in gain."""
    return _shape(filters, derivative, np.frombuffer(packed_hz))


def _shape(filters: tuple[Filter, ...], derivative: int, frequency_hz: Real) -> Complex:
    firs = tuple(part for part in filters if isinstance(part, Fir))
    with np.errstate(all="ignore"):
        values = cascade(firs, frequency_hz) if firs else np.ones(len(frequency_hz), dtype=complex)
        for part in filters:
            if not isinstance(part, Fir):
                values *= part.at(frequency_hz)
        if derivative != 1:
            values *= (PolesZeros((0j,), ()) if derivative else PolesZeros((), (0j,))).at(frequency_hz)
    values[~np.isfinite(values)] = 0
    return values
