"""What the user chooses about the spectra, and the frequencies that follow."""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from quakemag.grouping import Floats
from quakemag.messages import InputError, Phrase
from quakemag.options import as_float, as_instance, as_numbers
from quakemag.waveforms.processing.ground_motion import HIGH_CUT
from quakemag.waveforms.settings import MeasureSettings

PER_DECADE = 10
FEWEST_CYCLES = 2
"""Of the lowest frequency, in a lag window."""
STUDY_BAND_HZ = (1.0, 20.0)
_HIGHEST_HZ = 40.0
_SLACK = 1.01
"""So that a band up to 6.3 Hz holds 6.31 Hz."""


class SpectraOptions:
    piece = Phrase("The lag window must be between 0.5 and 100 s long.", "延迟窗的长度须在 0.5 至 100 s 之间。")
    energy = Phrase("The share of the energy must be between 50 and 99%.", "能量比例须在 50% 至 99% 之间。")
    band = Phrase(
        "The band takes two frequencies up to 1,000 Hz, the lower one first.",
        "频带需要两个不超过 1000 Hz 的频率，较低的在前。",
    )
    no_frequency = Phrase(
        "The band holds none of the spectra’s frequencies. There are ten to a decade, from {lowest:.3g} Hz for lag "
        "windows of {piece:g} s.",
        "该频带内没有可用的频率。每十倍频程取 10 个频率，延迟窗为 {piece:g} s 时最低为 {lowest:.3g} Hz。",
    )


@dataclass(frozen=True, kw_only=True)
class SpectraSettings:
    """The options of ``make_spectra``.

    Parameters
    ----------
    band_hz : (float, float), optional
        The lowest and highest frequency, in Hz. By default all that the waveforms support, up to 40 Hz.
    piece_s : float
        The length of a lag window, from 0.5 to 100 s. The lowest frequency has two cycles in it.
    energy_share : float
        The S window ends when it holds this share of the S waves' energy, from 0.5 to 0.99.
    matching : MeasureSettings
        Its origins, shift, crust, picks, ``min_snr`` and options for channels (``sensitivities``, ``sample_units``,
        ``renames`` and ``accepted``) apply here too.

    Examples
    --------
    >>> SpectraSettings(band_hz=(1, 2)).frequency_hz.tolist()
    [1.0, 1.259, 1.585, 1.995]
    """

    band_hz: tuple[float, float] | None = None
    piece_s: float = 5.12
    energy_share: float = 0.9
    matching: MeasureSettings = field(default_factory=MeasureSettings)

    def __post_init__(self) -> None:
        as_instance(self.matching, MeasureSettings, "matching")
        vars(self).update(
            band_hz=None if self.band_hz is None else as_numbers(self.band_hz, 2, "band_hz", each=as_float),
            piece_s=as_float(self.piece_s, "piece_s"),
            energy_share=as_float(self.energy_share, "energy_share"),
        )
        if not 0.5 <= self.piece_s <= 100:
            raise InputError(SpectraOptions.piece, field="piece_s")
        if not 0.5 <= self.energy_share <= 0.99:
            raise InputError(SpectraOptions.energy, field="energy_share")
        if self.band_hz and not 0 <= self.band_hz[0] < self.band_hz[1] <= 1000:
            raise InputError(SpectraOptions.band, field="band_hz")
        if not len(self.frequency_hz):
            raise InputError(SpectraOptions.no_frequency(lowest=self.lowest_hz, piece=self.piece_s), field="band_hz")

    @property
    def lowest_hz(self) -> float:
        return FEWEST_CYCLES / self.piece_s

    @cached_property
    def frequency_hz(self) -> Floats:
        """The spectra's frequencies, ten to a decade. They are the same for every sampling rate."""
        low, high = self.band_hz or (0, _HIGHEST_HZ)
        first = math.ceil(PER_DECADE * math.log10(max(low / _SLACK, self.lowest_hz)))
        steps = np.arange(first, math.floor(PER_DECADE * math.log10(high * _SLACK)) + 1)
        return np.round(10 ** (steps / PER_DECADE), 3)


def highest_hz(rate_hz: float) -> float:
    """The highest usable frequency at a sampling rate. Above it the digitiser's own filter cuts in."""
    return HIGH_CUT[0] * rate_hz / 2
