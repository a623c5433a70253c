"""Noise: its level on a simulated trace, and amplitudes that do not stand clear of it."""

from itertools import pairwise

import numpy as np

from quakemag.messages import Message, Phrase
from quakemag.waveforms.processing import windows
from quakemag.waveforms.processing.ground_motion import TAPER_SHARE
from quakemag.waveforms.processing.simulation import Simulated
from quakemag.waveforms.quality.flags import Flag, QualityFlag

_PARTS = 10
"""Less than a tenth of the noise window is too short to show the noise. The quietest tenth of the trace stands in."""


class NoisePhrases:
    no_noise = Phrase(
        "There is no record before P, so its quietest part was taken for the noise.",
        "P 波之前没有记录，已将记录中最平静的一段作为噪声。",
    )
    low_snr = Phrase(
        "The swing is {snr:.1f} times the noise; {least:g} times are needed.",
        "振幅为噪声的 {snr:.1f} 倍，要求达到 {least:g} 倍。",
    )


def noise_of(trace: Simulated, remarks: list[Message]) -> float:
    """Half the trace's range before P, clear of the taper. Where its quietest part stands in, a remark is added."""
    rule, piece = windows.rule_of(trace.scale), trace.cut
    start_s, end_s = windows.noise_window_of(rule, trace.sensor.path)
    taper_s = min(windows.PROCESSING[rule].taper_s, TAPER_SHARE * (piece.end_s - piece.start_s))
    clear_s = max(start_s, piece.start_s + taper_s)
    if end_s - clear_s >= (end_s - start_s) / _PARTS:
        return trace.half_range((clear_s, end_s))
    remarks.append(NoisePhrases.no_noise())
    edges_s = np.linspace(piece.start_s + taper_s, piece.end_s - taper_s, _PARTS + 1).tolist()
    return min(map(trace.half_range, pairwise(edges_s)))


def find_low_snr(snr: float, min_snr: float) -> list[QualityFlag]:
    """Flag a signal-to-noise ratio below the minimum. NaN, for a trace without noise, passes."""
    return [QualityFlag(Flag.LOW_SNR, NoisePhrases.low_snr(snr=snr, least=min_snr))] if snr < min_snr else []
