"""Energy spectra by lag windows: pieces of one length that overlap by half, whose spectra are added in power.

The tapers' squares add up to one, and the pieces reach past both ends of the signal. So every sample counts alike:
the sum is the whole signal's |FFT·dt|², smoothed, however short the signal or however its energy is spread in time.
"""

from functools import lru_cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from quakemag.grouping import Floats, Mask
from quakemag.waveforms.processing.ground_motion import fast_size
from quakemag.waveforms.spectra.settings import PER_DECADE, highest_hz

_PADDING = 2
_PAST_HIGHEST = 1.025
"""A band may reach this far beyond the highest frequency, where the pre-filter has hardly begun."""
_UNQUIET = 4
"""A piece of noise with this many times the usual energy holds something else."""


def signal_energy(velocity: Floats, rate_hz: float, piece_s: float, frequency_hz: Floats) -> Floats:
    """Of displacement, in (m·s)², summed over the components, which are the rows. NaN above the rate's limit."""
    half = _half(piece_s, rate_hz)
    padded = np.pad(velocity, ((0, 0), (half, half + -velocity.shape[1] % half)))
    return _in_bands(_powers(padded, half, half).sum(axis=0), rate_hz, frequency_hz)


def noise_power(velocity: Floats, rate_hz: float, piece_s: float, frequency_hz: Floats) -> Floats:
    """The same for each second of steady noise. The last piece ends with the noise."""
    whole = _half(piece_s, rate_hz)
    half = min(whole, velocity.shape[1] // 2)
    powers = _powers(velocity[:, velocity.shape[1] % half :], half, whole)
    energies = powers.sum(axis=1)
    mean = powers[energies <= _UNQUIET * np.sort(energies)[(len(energies) - 1) // 2]].mean(axis=0) / half
    return _in_bands(mean * rate_hz, rate_hz, frequency_hz)


def _half(piece_s: float, rate_hz: float) -> int:
    return max(round(piece_s * rate_hz / 2), 2)


def _powers(samples: Floats, half: int, longest_half: int) -> Floats:
    """|FFT|² of each piece, summed over the components."""
    pieces = sliding_window_view(samples, 2 * half, axis=1)[:, ::half] * _taper(2 * half)
    spectra = np.fft.rfft(pieces, fast_size(2 * _PADDING * longest_half))
    return np.asarray((spectra.real**2 + spectra.imag**2).sum(axis=0))


@lru_cache(maxsize=16)
def _taper(length: int) -> Floats:
    """The Vorbis window. Its leakage dies away fast enough for the steep spectra of far records."""
    return np.sin(np.pi / 2 * np.sin(np.pi * (np.arange(length) + 0.5) / length) ** 2)


def _in_bands(power: Floats, rate_hz: float, frequency_hz: Floats) -> Floats:
    weights, supported = _band_weights(len(power), rate_hz, tuple(frequency_hz.tolist()))
    return np.where(supported, weights @ power, np.nan)


@lru_cache(maxsize=16)
def _band_weights(count: int, rate_hz: float, frequencies: tuple[float, ...]) -> tuple[Floats, Mask]:
    """Means over lg f, from velocity's |FFT|² to displacement's |FFT·dt|². The top band narrows on both sides."""
    step_hz, centres = rate_hz / 2 / (count - 1), np.log10(frequencies)[:, None]
    bins_hz = np.maximum(np.arange(count), 0.6) * step_hz
    reach = np.clip(np.log10(highest_hz(rate_hz) * _PAST_HIGHEST) - centres, 1e-3, 0.5 / PER_DECADE)
    low, high = (np.clip(np.log10(bins_hz + side * step_hz / 2), centres - reach, centres + reach) for side in (-1, 1))
    weights = (high - low) / (2 * reach) / (2 * np.pi * bins_hz * rate_hz) ** 2
    return weights, np.array(frequencies) <= highest_hz(rate_hz) * (1 + 1e-6)
