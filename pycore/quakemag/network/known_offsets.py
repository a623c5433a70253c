"""The usual mistakes in a magnitude, known by the offset that they cause, and the reading option that undoes each."""

import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from quakemag.messages import Phrase
from quakemag.readings import Motion, Readings
from quakemag.units import DISPLACEMENT_UNITS, TRACE_UNITS, VELOCITY_UNITS, WOOD_ANDERSON_GAIN

NOMINAL_GAIN = 2800
BARE_UNIT = "nm"
"""Read with this unit, a file's amplitudes are its bare numbers."""


class KnownOffsets:
    unit = Phrase("a unit slip between nm, µm and mm (3.0)", "nm、µm、mm 之间的单位错误（3.0）")
    two_units = Phrase("a unit slip between nm and mm (6.0)", "nm 与 mm 之间的单位错误（6.0）")
    three_units = Phrase("a unit slip between nm and m (9.0)", "nm 与 m 之间的单位错误（9.0）")
    trace_for_metres = Phrase(
        "Wood-Anderson trace mm taken for ground metres, or the reverse (6.32)",
        "伍德-安德森记录的 mm 与地动位移的 m 混用（6.32）",
    )
    trace_for_nanometres = Phrase(
        "ground nm taken for Wood-Anderson trace mm, or the reverse (2.68)",
        "地动位移的 nm 与伍德-安德森记录的 mm 混用（2.68）",
    )
    gain_left_in = Phrase(
        "the Wood-Anderson gain left in, or taken out twice (3.32)", "伍德-安德森放大倍数未扣除或重复扣除（3.32）"
    )
    peak_to_peak = Phrase("peak-to-peak taken for zero-to-peak, or the reverse (0.30)", "峰-峰值与单振幅混用（0.30）")
    prague = Phrase("China's Ms against the Moscow–Prague one (0.2)", "中国面波震级与莫斯科–布拉格公式之差（0.2）")
    nominal_gain = Phrase(
        "a Wood-Anderson gain of 2800 against 2080 (0.13)", "伍德-安德森放大倍数 2800 与 2080 之差（0.13）"
    )


@dataclass(frozen=True)
class KnownOffset:
    """A usual mistake, the offset in magnitude that it causes, and the only family of scales that it can affect."""

    size: float
    description: Phrase
    family: str | None = None

    @property
    def is_gain(self) -> bool:
        return self.description == KnownOffsets.gain_left_in


SLIPS = (
    KnownOffset(3.0, KnownOffsets.unit),
    KnownOffset(6.0, KnownOffsets.two_units),
    KnownOffset(math.log10(WOOD_ANDERSON_GAIN), KnownOffsets.gain_left_in, "ML"),
    KnownOffset(9.0, KnownOffsets.three_units),
    KnownOffset(3 + math.log10(WOOD_ANDERSON_GAIN), KnownOffsets.trace_for_metres, "ML"),
    KnownOffset(6 - math.log10(WOOD_ANDERSON_GAIN), KnownOffsets.trace_for_nanometres, "ML"),
    KnownOffset(math.log10(2), KnownOffsets.peak_to_peak),
    KnownOffset(0.2, KnownOffsets.prague, "Ms"),
    KnownOffset(math.log10(NOMINAL_GAIN / WOOD_ANDERSON_GAIN), KnownOffsets.nominal_gain, "ML"),
)


def recognise_slip(difference: float, family: str, tolerance: float) -> KnownOffset | None:
    """Return the known offset within ``tolerance`` of a difference. For those above 1, within 0.3."""
    nearest = min(
        (slip for slip in SLIPS if slip.family in (None, family)), key=lambda slip: abs(abs(difference) - slip.size)
    )
    return nearest if abs(abs(difference) - nearest.size) <= (0.3 if nearest.size > 1 else tolerance) else None


def remedy(
    slip: KnownOffset,
    offset: float,
    magnitude_type: str,
    readings: Readings,
    bare: Readings,
    files: Collection[str] = (),
) -> Mapping[str, str]:
    """Return the read options that would undo ``offset``, if any.

    ``bare`` is the same files read with ``bare_units``. Only ``files`` are judged, if any are named.
    """
    (now, motion), (number, _) = (_typical(each, magnitude_type, files) for each in (readings, bare))
    wanted = now - number - math.copysign(slip.size, offset)
    units = VELOCITY_UNITS if motion == Motion.VELOCITY else DISPLACEMENT_UNITS
    ways = [(unit, WOOD_ANDERSON_GAIN) for unit in units] + [
        (unit, NOMINAL_GAIN) for unit in TRACE_UNITS if unit in units
    ]
    for unit, gain in ways:
        if abs(math.log10(Motion.of_unit(unit, gain)[1]) - wanted) < 0.02:
            is_gain = unit in TRACE_UNITS and (gain == NOMINAL_GAIN or slip.size < 1)
            return {"amplitude_unit": unit} | ({"wood_anderson_gain": f"{gain:g}"} if is_gain else {})
    return {}


def bare_units(files: Iterable[str]) -> dict[str, dict[str, str]]:
    """Return the ``by_file`` option under which the amplitudes of these files are their bare numbers."""
    return {file: {"amplitude_unit": BARE_UNIT} for file in files}


def _typical(readings: Readings, magnitude_type: str, files: Collection[str]) -> tuple[float, int]:
    """lg of the median amplitude of one type, and what most of them measure."""
    of_type = np.array([name in (magnitude_type, "") for name in readings.types], dtype=bool)[readings.type]
    rows = of_type & (readings.amplitude > 0)
    if files:
        rows &= np.isin(readings.files, list(files))[readings.file]
    if not rows.any():
        return math.nan, Motion.UNKNOWN
    return float(np.median(np.log10(readings.amplitude[rows]))), int(np.bincount(readings.motion[rows]).argmax())
