"""Ground motion from counts, and what a historic seismograph would have written of it.

The record is divided by the whole response, with no water level: that would be relative to the response's peak, and
can erase the wanted band. A cosine filter keeps the band instead.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from quakemag.grouping import Floats
from quakemag.waveforms.processing.cut import Cut, Span
from quakemag.waveforms.processing.instruments import Seismograph
from quakemag.waveforms.responses import Response

Complexes = NDArray[np.complex128]

HIGH_CUT = (0.8, 0.9)
"""The filter falls between these shares of the Nyquist frequency."""
TAPER_SHARE = 0.05
"""The taper at each end covers at most this share of the waveform."""
_SAMPLES_PER_CYCLE = 24
_FINEST = 8
_TOLERANCE = 0.003
_LONGEST_KEPT = 2**16
_NM_PER_M = 1e9
_MOST_POWER = 1e60
"""Beyond it the record or the response is nonsense, and single precision would overflow."""


class _Grid(NamedTuple):
    """The frequencies of a transform that the filter lets through."""

    rate_hz: float
    size: int
    low_hz: float

    @property
    def band(self) -> slice:
        after = math.ceil(HIGH_CUT[1] * self.size / 2)
        return slice(min(math.floor(self.low_hz * self.size / self.rate_hz) + 1, after), after)

    @property
    def frequency_hz(self) -> Floats:
        band = self.band
        return np.arange(band.start, band.stop, dtype=np.float64) * (self.rate_hz / self.size)

    def kept(self, function: Callable[["_Grid", Any], Complexes], subject: Any) -> Complexes:
        """The channels of a network differ mostly in gain, and so share these. Long ones are not kept."""
        return _kept(function, self, subject) if self.size <= _LONGEST_KEPT else function(self, subject)


@dataclass(frozen=True, eq=False)
class GroundMotion:
    """The spectrum of ground velocity in m/s. Times are seconds after the origin."""

    start_s: float
    count: int
    """Of samples in the record."""
    grid: _Grid
    spectrum: Complexes

    @classmethod
    def of(cls, cut: Cut, response: Response, *, low_hz: float, taper_s: float, spare: Span | None = None) -> Self:
        """The filter rises from ``low_hz`` to twice that. The tapers are shortened to keep off the span ``spare``."""
        rate_hz, count = cut.trace.rate_hz, len(cut.trace.samples)
        samples = _detrended(cut.trace.samples.astype(np.float64))
        longest_s = min(taper_s, TAPER_SHARE * count / rate_hz)
        margins_s = (spare[0] - cut.start_s, cut.end_s - spare[1]) if spare else (longest_s, longest_s)
        for end, margin_s in zip((samples, samples[::-1]), margins_s, strict=True):
            length = round(min(longest_s, margin_s if margin_s > longest_s / 5 else longest_s) * rate_hz)
            end[:length] *= _taper(length)
        size = fast_size(count + min(count, round(0.5 / low_hz * rate_hz)))
        grid = _Grid(rate_hz, size, low_hz)
        spectrum = np.fft.rfft(samples, size)[grid.band]
        spectrum *= grid.kept(_deconvolution, replace(response, gain=1.0))
        return cls(cut.start_s, count, grid, spectrum / response.gain)

    @property
    def frequency_hz(self) -> Floats:
        return self.grid.frequency_hz

    def velocity(self) -> Floats:
        """In m/s, at the record's own samples."""
        return self._samples(self.spectrum, 1)

    def written_by(self, seismograph: Seismograph) -> tuple[NDArray[Any], float]:
        """The trace in nm, and its rate. It is interpolated until the peaks between the record's samples show."""
        spectrum = self.spectrum * self.grid.kept(_simulation, seismograph)
        factor, power = 1, spectrum.real**2 + spectrum.imag**2
        if not (total := power.sum()) < _MOST_POWER:
            spectrum = np.zeros_like(spectrum)
        elif total > 0:
            typical_hz = math.sqrt((power * self.grid.frequency_hz**2).sum() / total)
            while factor < _FINEST and factor * self.grid.rate_hz < _SAMPLES_PER_CYCLE * typical_hz:
                factor *= 2
        return self._samples(spectrum.astype(np.complex64), factor), factor * self.grid.rate_hz

    def _samples(self, spectrum: NDArray[Any], factor: int) -> NDArray[Any]:
        size, band = self.grid.size * factor, self.grid.band
        whole = np.zeros(size // 2 + 1, dtype=spectrum.dtype)
        np.multiply(spectrum, factor, out=whole[band])
        return np.fft.irfft(whole, size)[: (self.count - 1) * factor + 1]


def fast_size(least: int) -> int:
    """A length of at least this that has only small factors."""
    return min(odd << max(1, (-(-least // odd) - 1).bit_length()) for odd in (1, 3, 5))


def _rise(share: Floats) -> Floats:
    return 0.5 - 0.5 * np.cos(np.pi * share)


@lru_cache(maxsize=16)
def _taper(length: int) -> Floats:
    return _rise(np.arange(length) / max(length, 1))


def _detrended(samples: Floats) -> Floats:
    from_middle = np.arange((1 - len(samples)) / 2, len(samples) / 2)
    samples -= samples.sum() / len(samples)
    samples -= from_middle * ((from_middle * samples).sum() * 12 / (len(samples) * (len(samples) ** 2 - 1.0)))
    return samples


@lru_cache(maxsize=32)
def _kept(function: Callable[[_Grid, Any], Complexes], grid: _Grid, subject: Any) -> Complexes:
    return function(grid, subject)


def _simulation(grid: _Grid, seismograph: Seismograph) -> Complexes:
    return seismograph.from_velocity(grid.frequency_hz) * _NM_PER_M


def _deconvolution(grid: _Grid, response: Response) -> Complexes:
    """The band-pass filter divided by the response: it turns a spectrum of counts into one of ground velocity."""
    frequency_hz, nyquist_hz = grid.frequency_hz, grid.rate_hz / 2
    table = _inverse_table(response, grid.low_hz, HIGH_CUT[1] * nyquist_hz) if len(frequency_hz) > 400 else None
    values = np.interp(frequency_hz, *table) if table else _reciprocal(response.evaluate(frequency_hz))
    low, high = frequency_hz.searchsorted((2 * grid.low_hz, HIGH_CUT[0] * nyquist_hz))
    values[:low] *= _rise(frequency_hz[:low] / grid.low_hz - 1)
    values[high:] *= _rise((HIGH_CUT[1] - frequency_hz[high:] / nyquist_hz) / (HIGH_CUT[1] - HIGH_CUT[0]))
    return np.asarray(values, dtype=np.complex128)


@lru_cache(maxsize=256)
def _inverse_table(response: Response, low_hz: float, high_hz: float) -> tuple[Floats, Complexes] | None:
    """1/H at enough frequencies to interpolate between, or ``None`` if it bends too much for that."""
    rising = low_hz * (high_hz / 4 / low_hz) ** (np.arange(200) / 200)
    nodes_hz = np.append(rising, high_hz * (0.25 + 0.75 * np.arange(81) / 80))
    inverse = _reciprocal(response.evaluate(nodes_hz))
    bends = np.abs(inverse[2:] - 2 * inverse[1:-1] + inverse[:-2]) / 8
    bends[len(rising) - 1] = 0  # The spacing changes there.
    return (nodes_hz, inverse) if (bends <= _TOLERANCE * np.abs(inverse[1:-1])).all() else None


def _reciprocal(values: Complexes) -> Complexes:
    usable = np.isfinite(values) & (values != 0)
    return np.asarray(np.divide(1, values, out=np.zeros(len(values), dtype=np.complex128), where=usable))
