"""The words in which a scale is described, each with its label in both languages."""

from enum import StrEnum
from typing import Self

from quakemag.messages import Phrase
from quakemag.options import one_of

__all__ = ["AmplitudeKind", "Components", "DistanceKind", "Instrument", "Quantities", "Rule", "Verification"]


class Quantities:
    """The name of each quantity in a reading, in both languages."""

    amplitude = Phrase("Amplitude", "振幅")
    period = Phrase("Period", "周期")
    distance = Phrase("Distance", "距离")
    epicentral_distance = Phrase("Epicentral distance", "震中距")
    hypocentral_distance = Phrase("Hypocentral distance", "震源距")
    depth = Phrase("Focal depth", "震源深度")
    magnitude = Phrase("Magnitude", "震级")
    moment = Phrase("Seismic moment", "地震矩")
    gain = Phrase("Wood-Anderson gain", "伍德-安德森放大倍数")
    duration = Phrase("Duration", "持续时间")
    gamma = Phrase("Attenuation coefficient γ", "衰减系数 γ")


class Kinds:
    displacement = Phrase("Ground displacement", "地动位移")
    velocity = Phrase("Ground velocity", "地动速度")
    dd1 = Phrase("Ground displacement on a simulated DD-1 seismograph", "仿真 DD-1 记录的地动位移")
    wood_anderson_trace = Phrase("Wood-Anderson trace amplitude", "伍德-安德森地震仪记录振幅")
    wood_anderson_ground = Phrase(
        "Displacement through a Wood-Anderson response of gain 1", "仿真伍德-安德森记录的位移（放大倍数为 1）"
    )

    vector_sum = Phrase("Vector sum of the two horizontals", "两水平分向的矢量和")
    mean = Phrase("Arithmetic mean of the two horizontals", "两水平分向的算术平均")
    geometric_mean = Phrase("Geometric mean of the two horizontals", "两水平分向的几何平均")
    horizontal = Phrase("Horizontal", "水平向")
    vertical = Phrase("Vertical", "垂直向")
    unknown_components = Phrase("Component unknown", "分向不详")

    wood_anderson = Phrase("Wood-Anderson", "伍德-安德森")
    dd1_instrument = Phrase("DD-1", "DD-1")
    sk = Phrase("SK (Kirnos)", "基式（SK）")
    wwssn_sp = Phrase("WWSSN short-period", "WWSSN 短周期")
    wwssn_lp = Phrase("WWSSN long-period", "WWSSN 长周期")
    broadband = Phrase("Broadband velocity", "宽频带速度")
    no_instrument = Phrase("No instrument is prescribed", "未规定仪器")

    largest_s = Phrase("The largest swing of the S or Lg waves, as written", "S 波或 Lg 波的最大摆动，按记录量取")
    largest_p = Phrase("The largest swing of the P waves, as ground motion", "P 波的最大摆动，换算为地面运动")
    largest_surface = Phrase(
        "The largest swing of the surface waves, as ground motion", "面波的最大摆动，换算为地面运动"
    )
    third_lg = Phrase(
        "The third largest swing between 3.6 and 3.2 km/s, as ground motion",
        "群速度 3.6 至 3.2 km/s 之间的第三大摆动，换算为地面运动",
    )
    no_rule = Phrase("No way of reading is prescribed", "未规定量取方法")

    checked = Phrase("Two independent sources agree.", "经两个独立来源核对一致。")
    partly_checked = Phrase("Only partly checked against a second source.", "仅有部分内容经第二个来源核对。")
    one_source = Phrase("Taken from one source only.", "仅依据单一来源。")
    unsourced = Phrase(
        "Commonly quoted, but not confirmed from the original publication.", "常被引用，但未能以原始文献核实。"
    )
    reconstructed = Phrase(
        "A reconstruction tested against real bulletins; no printed copy was found.",
        "未找到正式刊印本；此表为重建结果，已用实际观测报告检验。",
    )


class _Labelled(StrEnum):
    label: Phrase

    def __new__(cls, value: str, label: Phrase) -> Self:
        member = str.__new__(cls, value)
        member._value_ = value
        member.label = label
        return member

    @classmethod
    def _missing_(cls, value: object) -> Self:
        return one_of(value, cls, cls.__name__)


class AmplitudeKind(_Labelled):
    """What is measured, and through which instrument. Every amplitude is zero to peak."""

    DISPLACEMENT = "displacement", Kinds.displacement
    VELOCITY = "velocity", Kinds.velocity
    DD1 = "dd-1", Kinds.dd1
    WOOD_ANDERSON_TRACE = "wood-anderson-trace", Kinds.wood_anderson_trace
    WOOD_ANDERSON_GROUND = "wood-anderson-ground", Kinds.wood_anderson_ground


class Components(_Labelled):
    """Which components are read, and how two become one amplitude."""

    VECTOR_SUM = "vector-sum", Kinds.vector_sum
    MEAN = "mean", Kinds.mean
    GEOMETRIC_MEAN = "geometric-mean", Kinds.geometric_mean
    HORIZONTAL = "horizontal", Kinds.horizontal
    VERTICAL = "vertical", Kinds.vertical
    UNKNOWN = "unknown", Kinds.unknown_components


class DistanceKind(_Labelled):
    """Along the surface from the epicentre (Δ), or straight from the focus (R)."""

    EPICENTRAL = "epicentral", Quantities.epicentral_distance
    HYPOCENTRAL = "hypocentral", Quantities.hypocentral_distance

    @property
    def symbol(self) -> str:
        return "R" if self is DistanceKind.HYPOCENTRAL else "Δ"


class Instrument(_Labelled):
    """The seismograph that a record is made to simulate before it is read."""

    WOOD_ANDERSON = "wood-anderson", Kinds.wood_anderson
    DD1 = "dd-1", Kinds.dd1_instrument
    SK = "sk", Kinds.sk
    WWSSN_SP = "wwssn-sp", Kinds.wwssn_sp
    WWSSN_LP = "wwssn-lp", Kinds.wwssn_lp
    VELOCITY = "velocity", Kinds.broadband
    NONE = "none", Kinds.no_instrument


class Rule(_Labelled):
    """Which swing is read, of those whose period the scale allows.

    All but ``LARGEST_S`` are divided by the instrument's gain at that period.
    """

    LARGEST_S = "largest-s", Kinds.largest_s
    LARGEST_P = "largest-p", Kinds.largest_p
    LARGEST_SURFACE = "largest-surface", Kinds.largest_surface
    THIRD_LG = "third-lg", Kinds.third_lg
    NONE = "none", Kinds.no_rule


class Verification(_Labelled):
    """How well the formula was checked against its source."""

    CHECKED = "checked", Kinds.checked
    PARTLY_CHECKED = "partly-checked", Kinds.partly_checked
    ONE_SOURCE = "one-source", Kinds.one_source
    UNSOURCED = "unsourced", Kinds.unsourced
    RECONSTRUCTED = "reconstructed", Kinds.reconstructed


def type_name(magnitude_type: str) -> str:
    """``Ms_BB`` as ``Ms(BB)``."""
    name, _, variant = magnitude_type.partition("_")
    return f"{name}({variant})" if variant else name
