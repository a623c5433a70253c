"""Unit errors: samples that are not the counts that the response expects, and ground motion of an impossible size."""

import numpy as np

from quakemag.messages import Phrase
from quakemag.waveforms.association import Sensor, SensorChannel
from quakemag.waveforms.io.trace import are_counts
from quakemag.waveforms.processing.cut import Cut
from quakemag.waveforms.processing.ground_motion import GroundMotion
from quakemag.waveforms.quality.flags import Flag, QualityFlag

_MIN_DIGITISER_GAIN = 1e4
"""Per m/s at 1 Hz. A response with more ends in counts, of which a record never stays below one."""
_SI_UNITS = ("m", "m/s", "m/s²")
"""The limits below are in these units: for displacement, velocity and acceleration."""
_MIN_PEAK = (1e-12, 1e-10, 1e-8)
"""A whole record that stays below this is quieter than the ground is anywhere, with no earthquake."""
_MAX_PEAK = (50, 20, 100)
"""A few times the strongest ground motion on record, which is about 10 m, 5 m/s and 4 g."""
_MIN_NOISE_SHARE = 0.1
"""Of ``_MIN_PEAK``, for the standard deviation of the noise before P."""
_NOISELESS_PEAK = 1e4
"""Times ``_MIN_PEAK``. A larger record with no noise is a synthetic seismogram, and not a unit error."""
_FEWEST_NOISE_SAMPLES = 100


class SampleUnitPhrases:
    not_counts = Phrase(
        "The samples are fractions below {peak:.2g}, so they may be ground motion already, and not counts.",
        "采样值均为小于 {peak:.2g} 的小数，可能已经是地面运动，而不是计数值。",
    )
    too_small = Phrase(
        "The ground motion would be only {size:.2g} {unit}, which no sensor could record. The unit or gain is wrong.",
        "地面运动仅为 {size:.2g} {unit}，任何地震计都无法记录到，单位或增益有误。",
    )
    too_quiet = Phrase(
        "The noise would be only {size:.2g} {unit}, and no site is so quiet. The unit is wrong.",
        "噪声仅为 {size:.2g} {unit}，任何台址都不可能如此平静，单位有误。",
    )
    too_large = Phrase(
        "The ground motion would be {size:.2g} {unit}, which no earthquake produces. The unit or gain is wrong.",
        "地面运动将达 {size:.2g} {unit}，任何地震都不可能产生，单位或增益有误。",
    )


def check_units(sensor: Sensor, channel: SensorChannel, cut: Cut, motion: GroundMotion) -> list[QualityFlag]:
    """Flag samples that cannot be in the unit that was taken for them."""
    samples, response = cut.trace.samples, channel.response
    half_range = (float(samples.max()) - float(samples.min())) / 2
    if not half_range:  # It is dead, which another check says.
        return []
    if response.approximate:
        peak = half_range / abs(response.gain)
        return _check_size(peak, response.derivative) or _check_noise(sensor, channel, cut, peak)
    if not are_counts(samples):
        peak = float(np.abs(samples).max())
        if peak < 1 and abs(response.evaluate(1.0)) > _MIN_DIGITISER_GAIN:
            return [QualityFlag(Flag.NOT_COUNTS, SampleUnitPhrases.not_counts(peak=peak))]
    return _check_velocity(motion)


def _check_size(peak: float, derivative: int) -> list[QualityFlag]:
    if _MIN_PEAK[derivative] <= peak <= _MAX_PEAK[derivative]:
        return []
    phrase = SampleUnitPhrases.too_small if peak < _MIN_PEAK[derivative] else SampleUnitPhrases.too_large
    return [QualityFlag(Flag.UNIT, phrase(size=peak, unit=_SI_UNITS[derivative]))]


def _check_velocity(motion: GroundMotion) -> list[QualityFlag]:
    """The spectrum bounds the peak from both sides, so only a doubtful record has to be transformed back."""
    sizes = np.abs(motion.spectrum) * 2 / motion.grid.size
    if sizes.max(initial=0) / 2 >= _MIN_PEAK[1] and sizes.sum() <= _MAX_PEAK[1]:
        return []
    peak = float(np.abs(motion.velocity()).max())
    return [QualityFlag(Flag.RESPONSE, each.message) for each in _check_size(peak, 1)] if peak > 0 else []


def _check_noise(sensor: Sensor, channel: SensorChannel, cut: Cut, peak: float) -> list[QualityFlag]:
    """Strong motion in cm/s² under a header that says nm/s² has a possible peak, but impossibly little noise."""
    derivative, noise = channel.response.derivative, cut.between(cut.start_s, sensor.path.first_s - 1)
    if channel.typed or peak > _NOISELESS_PEAK * _MIN_PEAK[derivative] or len(noise) < _FEWEST_NOISE_SAMPLES:
        return []
    size = float(noise.std(dtype=np.float64)) / abs(channel.response.gain)
    if size >= _MIN_NOISE_SHARE * _MIN_PEAK[derivative]:
        return []
    return [QualityFlag(Flag.UNIT, SampleUnitPhrases.too_quiet(size=size, unit=_SI_UNITS[derivative]))]
