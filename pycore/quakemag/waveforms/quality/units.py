"""Unit errors: samples that are not the counts that the response expects, and ground motion of an impossible size."""

import math

import numpy as np

from quakemag.messages import Phrase
from quakemag.scales import SCALES
from quakemag.waveforms.association import Sensor, SensorChannel
from quakemag.waveforms.io.trace import are_counts
from quakemag.waveforms.processing.cut import Cut
from quakemag.waveforms.processing.ground_motion import GroundMotion
from quakemag.waveforms.processing.instruments import wood_anderson
from quakemag.waveforms.quality.flags import Flag, QualityFlag
from quakemag.waveforms.travel_times import LOCAL_KM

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
"""Fewer do not show the level of the noise."""
_MIN_ACCELEROMETER_PEAK = 5e-6
"""In m/s². It is two counts of a 24-bit recorder of ±2 g, and more than any record in cm/s² that is taken for nm/s²."""
SATURATED_MAGNITUDE = 7
"""A scale may read no higher than about this, however great the earthquake."""
_UNIT_BELOW_CATALOGUE = 2.5
"""Micrometres that are taken for nanometres cost 3 in magnitude, and larger units more. Sites differ by much less."""
_CLEAR_SIGNAL = 20
"""A peak of so many standard deviations of the noise is an earthquake's."""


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
    too_small_for_accelerometer = Phrase(
        "In the header’s unit the peak is only {size:.2g} m/s², which is too little for an accelerometer to record.",
        "按头段注明的单位，峰值仅为 {size:.2g} m/s²，加速度计无法记录如此微弱的地面运动。",
    )
    below_catalogue = Phrase(
        "The waves are clear but give about ML {magnitude:.1f}, against the catalogue’s {known:.1f}. The samples may "
        "be ground motion in a larger unit.",
        "波形清晰，但所得 ML 仅约 {magnitude:.1f}，而目录震级为 {known:.1f}。采样值可能是以更大的单位表示的地面运动。",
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
        flags = _check_size(peak, response.derivative)
        if flags or channel.typed:
            return flags
        return (
            _check_noise(sensor, channel, cut, peak)
            or _check_accelerometer(channel, peak)
            or _check_catalogue(sensor, cut, motion, Flag.UNIT)
        )
    if are_counts(samples):
        return _check_velocity(motion)
    peak = float(np.abs(samples).max())
    if peak < 1 and abs(response.evaluate(1.0)) > _MIN_DIGITISER_GAIN:
        return [QualityFlag(Flag.NOT_COUNTS, SampleUnitPhrases.not_counts(peak=peak))]
    return _check_catalogue(sensor, cut, motion, Flag.NOT_COUNTS) or _check_velocity(motion)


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
    derivative = channel.response.derivative
    size = _noise(sensor, cut) / abs(channel.response.gain)
    if peak <= _NOISELESS_PEAK * _MIN_PEAK[derivative] and size < _MIN_NOISE_SHARE * _MIN_PEAK[derivative]:
        return [QualityFlag(Flag.UNIT, SampleUnitPhrases.too_quiet(size=size, unit=_SI_UNITS[derivative]))]
    return []


def _check_accelerometer(channel: SensorChannel, peak: float) -> list[QualityFlag]:
    """Catch the same fault in a triggered or noisy record. Only a seismometer resolves so small an acceleration."""
    is_seismometer = channel.id.channel[1:2].upper() in ("H", "P")
    if channel.response.derivative != 2 or is_seismometer or peak >= _MIN_ACCELEROMETER_PEAK:
        return []
    return [QualityFlag(Flag.UNIT, SampleUnitPhrases.too_small_for_accelerometer(size=peak))]


def _check_catalogue(sensor: Sensor, cut: Cut, motion: GroundMotion, flag: Flag) -> list[QualityFlag]:
    """Give ``flag`` to a local earthquake's waves if they are too small for the catalogue's magnitude by a unit."""
    known, samples = sensor.origin.magnitude, cut.trace.samples
    if math.isnan(known) or sensor.path.epicentral_km >= LOCAL_KM or are_counts(samples):
        return []
    if np.ptp(samples) / 2 < _CLEAR_SIGNAL * _noise(sensor, cut):  # The origin may have missed the waves.
        return []
    scale = SCALES["ml-iaspei"]
    trace_nm, _ = motion.written_by(wood_anderson(scale.wood_anderson_damping))
    magnitude = float(scale.magnitudes_or_nan(float(np.ptp(trace_nm)) / 2, distance=sensor.path.hypocentral_km))
    if magnitude < min(known, SATURATED_MAGNITUDE) - _UNIT_BELOW_CATALOGUE:
        return [QualityFlag(flag, SampleUnitPhrases.below_catalogue(magnitude=magnitude, known=known))]
    return []


def _noise(sensor: Sensor, cut: Cut) -> float:
    """The standard deviation of the samples before P, or NaN if there are too few."""
    noise = cut.between(cut.start_s, sensor.path.first_s - 1)
    return float(noise.std(dtype=np.float64)) if len(noise) >= _FEWEST_NOISE_SAMPLES else math.nan
