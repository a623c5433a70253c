"""Unit errors: samples that are ground motion already, while the response expects counts."""

import numpy as np

from quakemag.messages import Phrase
from quakemag.waveforms.association import Sensor, SensorChannel
from quakemag.waveforms.io.trace import are_counts
from quakemag.waveforms.processing.cut import Cut
from quakemag.waveforms.processing.ground_motion import GroundMotion
from quakemag.waveforms.quality.flags import Flag, QualityFlag

_MIN_DIGITISER_GAIN = 1e4
"""Per m/s at 1 Hz. A response with more ends in counts, of which a record never stays below one."""


class SampleUnitPhrases:
    not_counts = Phrase(
        "The samples are fractions below {peak:.2g}, so they may be ground motion already. If so, type a sensitivity "
        "of 1 in their unit for this channel.",
        "采样值均为小于 {peak:.2g} 的小数，可能已经是地面运动。若是如此，请按其单位为该通道输入灵敏度 1。",
    )


def check_units(sensor: Sensor, channel: SensorChannel, cut: Cut, motion: GroundMotion) -> list[QualityFlag]:
    """Flag samples that are all fractions below 1, under a full response that ends in counts."""
    samples, response = cut.trace.samples, channel.response
    if channel.typed or response.approximate or are_counts(samples):
        return []
    peak = float(np.abs(samples).max())
    if peak < 1 and abs(response.evaluate(1.0)) > _MIN_DIGITISER_GAIN:
        return [QualityFlag(Flag.NOT_COUNTS, SampleUnitPhrases.not_counts(peak=peak))]
    return []
