"""Bandwidth: a sampling rate too low for the scale, or a period that the sensor hardly records."""

import numpy as np

from quakemag.messages import Phrase
from quakemag.scales import Rule
from quakemag.waveforms.processing import windows
from quakemag.waveforms.processing.simulation import Simulated
from quakemag.waveforms.quality.flags import Flag, QualityFlag

RATE_TOLERANCE = 0.999
"""A drifting clock puts a rate slightly below its nominal value."""
MIN_SAMPLES_PER_PERIOD = 3.2
"""With fewer, the wave is near the anti-alias filter, which begins at 2.5 samples per period."""
_MIN_SHARE_OF_GAIN = 0.01
"""Below it, removing the response mostly magnifies the sensor's own noise."""
_FLAT_SHARE = 0.3
"""A period with this share of the greatest gain in acceleration is within an accelerometer's band."""
_LOWEST_HZ, _HIGHEST_SHARE_OF_RATE = 0.01, 0.3
"""The greatest gain is sought between these, below the anti-alias filter."""


class BandwidthPhrases:
    low_rate = Phrase(
        "A sampling rate of {rate:g} Hz is too low for {type}.", "{rate:g} Hz 的采样率不足以量取 {type}。"
    )
    out_of_band = Phrase(
        "At {period:.3g} s the sensor has only {share:.2%} of its full gain.",
        "在 {period:.3g} s 处，仪器增益仅为最大值的 {share:.2%}。",
    )
    near_band_edge = Phrase(
        "The swing is about as quick as the sampling rate can hold, so it may read low.",
        "该波形的频率已接近采样率所能记录的上限，读数可能偏低。",
    )


def find_low_rate(trace: Simulated, share: float = RATE_TOLERANCE) -> list[QualityFlag]:
    """Flag a sampling rate below ``share`` of the minimum for the scale's waves."""
    rate_hz = trace.cut.trace.rate_hz
    if rate_hz < share * windows.PROCESSING[windows.rule_of(trace.scale)].least_rate_hz:
        return [QualityFlag(Flag.LOW_RATE, BandwidthPhrases.low_rate(rate=rate_hz, type=trace.scale.magnitude_type))]
    return []


def find_out_of_band(trace: Simulated, period_s: float) -> list[QualityFlag]:
    """Flag a body or surface wave whose period lies outside the sensor's band."""
    if windows.rule_of(trace.scale) not in (Rule.LARGEST_P, Rule.LARGEST_SURFACE):
        return []
    if (share := _share_of_gain(trace, period_s)) < _MIN_SHARE_OF_GAIN:
        return [QualityFlag(Flag.OUT_OF_BAND, BandwidthPhrases.out_of_band(period=period_s, share=share))]
    return []


def _share_of_gain(trace: Simulated, period_s: float) -> float:
    """The sensor's gain in velocity at this period over its greatest; or 1 where it is flat in acceleration."""
    band_hz = np.geomspace(_LOWEST_HZ, _HIGHEST_SHARE_OF_RATE * trace.cut.trace.rate_hz, 12)
    frequency_hz = np.array([1 / period_s, *band_hz])
    velocity = np.abs(trace.channel.response.evaluate(frequency_hz))
    acceleration = velocity / frequency_hz
    if not velocity.max() > 0:
        return 0.0
    return 1.0 if acceleration[0] > _FLAT_SHARE * acceleration.max() else float(velocity[0] / velocity.max())
