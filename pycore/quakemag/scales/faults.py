"""Why a reading has no magnitude: the values that are impossible, as opposed to out of range."""

from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from quakemag.grouping import Floats
from quakemag.messages import InputError, Phrase
from quakemag.scales.definition import Definition
from quakemag.scales.inputs import ScaleInputs
from quakemag.units import convert_distance

__all__ = ["Fault", "find_faults"]

ANTIPODE_DEG = 180.0
EARTH_RADIUS_KM = 6371.0
HIGHEST_GROUND_KM = 9.0


class Faults:
    none = Phrase("The reading can be used.", "该读数可用。")
    amplitude_missing = Phrase("The amplitude is missing.", "缺少振幅。")
    amplitude_impossible = Phrase("The amplitude must be a finite number above zero.", "振幅必须是大于零的有限数值。")
    period_missing = Phrase("This scale needs the period.", "此震级标度需要周期。")
    period_impossible = Phrase("The period must be a finite number above zero.", "周期必须是大于零的有限数值。")
    distance_missing = Phrase("The distance is missing.", "缺少距离。")
    distance_negative = Phrase("The distance cannot be negative.", "距离不能为负数。")
    distance_too_far = Phrase(
        "The distance cannot exceed 180° (20,014 km). Check its unit.", "距离不能超过 180°（20014 km），请检查单位。"
    )
    depth_missing = Phrase("This scale needs the focal depth.", "此震级标度需要震源深度。")
    depth_impossible = Phrase(
        "The focal depth must lie inside the Earth, from −9 to 6371 km below sea level. Check its unit.",
        "震源必须位于地球内部，即海平面以下 −9 至 6371 km，请检查深度单位。",
    )
    distance_zero = Phrase("This formula needs a distance above zero.", "此公式要求距离大于零。")
    distance_singular = Phrase("This formula has no value at this distance.", "此公式在该距离处无定义。")


class Fault(IntEnum):
    """The reason that a reading has no magnitude. ``NONE`` is zero, so an array of faults is true where one is."""

    NONE = 0
    AMPLITUDE_MISSING = 1
    AMPLITUDE_IMPOSSIBLE = 2
    PERIOD_MISSING = 3
    PERIOD_IMPOSSIBLE = 4
    DISTANCE_MISSING = 5
    DISTANCE_NEGATIVE = 6
    DISTANCE_TOO_FAR = 7
    DEPTH_MISSING = 8
    DEPTH_IMPOSSIBLE = 9
    DISTANCE_ZERO = 10
    DISTANCE_SINGULAR = 11

    @property
    def reason(self) -> Phrase:
        phrase: Phrase = getattr(Faults, self.name.lower())
        return phrase

    @property
    def field(self) -> str | None:
        """``amplitude``, ``period``, ``distance`` or ``depth``."""
        return self.name.partition("_")[0].lower() if self else None

    def error(self) -> InputError:
        """Make the exception for this fault.

        Returns
        -------
        InputError
            With the fault's ``reason`` and ``field``.
        """
        return InputError(self.reason, field=self.field)


def find_faults(scale: Definition, inputs: ScaleInputs, magnitudes: Floats, *, check_unused: bool) -> NDArray[np.int8]:
    """Each reading's first fault. A period or depth that the formula does not take is checked only if asked."""
    impossible_period = (inputs.period_s <= 0) | np.isinf(inputs.period_s)
    impossible_depth = (inputs.depth_km < -HIGHEST_GROUND_KM) | (inputs.depth_km > EARTH_RADIUS_KM)
    undefined = ~np.isfinite(magnitudes)
    found = {
        Fault.AMPLITUDE_MISSING: np.isnan(inputs.amplitude),
        Fault.AMPLITUDE_IMPOSSIBLE: (inputs.amplitude <= 0) | np.isinf(inputs.amplitude),
        Fault.PERIOD_MISSING: np.isnan(inputs.period_s) & scale.uses_period,
        Fault.PERIOD_IMPOSSIBLE: impossible_period & (scale.uses_period or check_unused),
        Fault.DISTANCE_MISSING: np.isnan(inputs.given_distance),
        Fault.DISTANCE_NEGATIVE: inputs.given_distance < 0,
        Fault.DISTANCE_TOO_FAR: inputs.given_distance > convert_distance(ANTIPODE_DEG, "deg", scale.distance_unit),
        Fault.DEPTH_MISSING: np.isnan(inputs.depth_km) & scale.needs_depth,
        Fault.DEPTH_IMPOSSIBLE: impossible_depth & (scale.uses_depth or check_unused),
        Fault.DISTANCE_ZERO: undefined & (inputs.distance == 0),
        Fault.DISTANCE_SINGULAR: undefined,
    }
    faults = np.zeros(magnitudes.shape, dtype=np.int8)
    for fault, where in reversed(found.items()):
        faults[where] = fault.value
    return faults
