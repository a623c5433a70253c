"""Magnitudes from amplitudes and durations, and why there is none where there is none."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from quakemag.grouping import Codes, Floats, Mask
from quakemag.messages import Message, Phrase
from quakemag.network.averages import average_stations, own_repeats
from quakemag.network.components import Combination, combine
from quakemag.questions import Question
from quakemag.readings import Component, Motion, Readings, family_of
from quakemag.scales import (
    DURATION_MAGNITUDE,
    AmplitudeKind,
    Components,
    DistanceKind,
    DurationScale,
    Fault,
    Scale,
    get_scale,
)
from quakemag.units import WOOD_ANDERSON_GAIN, convert_distance

_NO_SCALE_FOR = ("MLHF",)
_SEISCOMP_SCALES = ("ml-seiscomp", "mlv-seiscomp")
_USUAL = {"mb": "mb-iaspei", "mB_BB": "mb-bb-iaspei", "mb_Lg": "mb-lg", "Ms_20": "ms-20", "Ms_BB": "ms-bb"}
_DURATION_TYPES = ("Md", "Mc", "")
_KNOWN_TYPES = (*_DURATION_TYPES, "Mw")


class Computing:
    which_unit = Phrase("In what unit are the amplitudes?", "振幅的单位是什么？")
    out_of_range = Phrase(
        "Station magnitudes outside the scale's range, which are used all the same: {count:,}.",
        "有 {count:,} 个单台震级超出该标度的适用范围，仍予使用。",
    )
    unsuited = Phrase(
        "Station magnitudes computed from other components than the scale asks for ({components}): {count:,}.",
        "有 {count:,} 个单台震级所用分向与该标度的要求（{components}）不符。",
    )
    no_depth = Phrase(
        "Station magnitudes with no depth, so that the epicentral distance stands for the hypocentral: {count:,}.",
        "有 {count:,} 个单台震级缺少震源深度，已用震中距代替震源距。",
    )
    nothing_suits = Phrase(
        "“{scale}” needs amplitudes for {family}, and the file has none.",
        "“{scale}”需要用于 {family} 的振幅，而文件中没有。",
    )
    other_amplitudes = Phrase(
        "“{scale}” needs amplitudes for {family}, and the file has none for that. Its amplitudes are for {types}.",
        "“{scale}”需要用于 {family} 的振幅，而文件中的振幅用于 {types}。",
    )
    other_durations = Phrase(
        "“{scale}” needs coda lengths of type Md or Mc. Those in the file are listed under {types}.",
        "“{scale}”需要类型为 Md 或 Mc 的尾波持续时间，而文件中的持续时间列在 {types} 之下。",
    )
    no_durations = Phrase(
        "“{scale}” needs the lengths of codas, and the file has none.", "“{scale}”需要尾波持续时间，而文件中没有。"
    )
    other_instrument = Phrase(
        "A Wood-Anderson amplitude is not a DD-1 amplitude, so these magnitudes are approximate.",
        "伍德-安德森振幅与 DD-1 振幅并不相同，所得震级仅为近似值。",
    )
    not_computed = Phrase(
        "{type} cannot be computed for {count:,} of the station magnitudes. {reason}",
        "有 {count:,} 个单台震级无法计算 {type}。{reason}",
    )


class Blanks:
    other_type = Phrase("The scale is not for this type of reading.", "该标度不适用于此类型的读数。")
    no_unit = Phrase("The amplitude has no unit.", "振幅没有单位。")
    velocity = Phrase(
        "The amplitude is a velocity with no period, which gives no displacement.",
        "振幅为速度且没有周期，无法换算为位移。",
    )
    displacement = Phrase(
        "The amplitude is a displacement with no period, which gives no velocity.",
        "振幅为位移且没有周期，无法换算为速度。",
    )
    set_aside = Phrase("The readings that have an amplitude are set aside.", "带有振幅的读数均已弃用。")
    no_scale = Phrase("No magnitude is given, and no scale is chosen.", "文件未给出震级，也未选择标度。")
    no_duration = Phrase("The duration is missing.", "缺少持续时间。")
    impossible = Phrase("The duration, distance or depth is impossible.", "持续时间、距离或深度的数值不合理。")


REASONS: tuple[Phrase, ...] = (
    *(fault.reason for fault in Fault),
    *(reason for reason in vars(Blanks).values() if isinstance(reason, Phrase)),
)
"""Why a magnitude was not computed, by the codes of ``Computed.blank``."""
CODE = {reason: code for code, reason in enumerate(REASONS)}


@dataclass(frozen=True, eq=False)
class Computed:
    """One value for each group. ``blank`` indexes ``REASONS``; ``failed`` is where a measurement gave nothing."""

    magnitude: Floats
    blank: NDArray[np.int8]
    failed: Mask
    notes: list[Message]


def takes(scale: Scale | DurationScale, magnitude_type: str) -> bool:
    """Whether the scale is for readings of this type. One that is not stated can be any."""
    if isinstance(scale, DurationScale):
        return magnitude_type in _DURATION_TYPES
    return not magnitude_type or (
        magnitude_type.upper() not in _NO_SCALE_FOR and family_of(magnitude_type) == scale.family
    )


def suits(readings: Readings, scale: Scale | DurationScale) -> Mask:
    """Mark the readings of the types that the scale takes.

    A network's own label, such as Hypoinverse's My, says nothing, so such a type goes by what was measured for it:
    coda lengths, or Wood-Anderson amplitudes.
    """
    is_taken = np.array([takes(scale, name) for name in readings.types], dtype=bool)
    is_label = np.array([not family_of(name) and name not in _KNOWN_TYPES for name in readings.types], dtype=bool)
    if is_label.any() and (isinstance(scale, DurationScale) or scale.family == "ML"):
        fits = readings.duration_s > 0 if isinstance(scale, DurationScale) else readings.motion == Motion.WOOD_ANDERSON
        is_taken |= is_label & (np.bincount(readings.type[fits], minlength=len(is_label)) > 0)
    return is_taken[readings.type]


def types_with(readings: Readings, values: Floats) -> list[str]:
    """Name the types for which this column holds a value."""
    return [readings.types[code] or "M" for code in np.unique(readings.type[~np.isnan(values)])]


def usual_scale(readings: Readings, magnitude_type: str) -> Scale | DurationScale | None:
    """The scale that most agencies would use for the measurements of this type, if that is clear."""
    of_type = readings.type == list(readings.types).index(magnitude_type)
    if not (rows := of_type & ~np.isnan(readings.amplitude)).any():
        is_timed = takes(DURATION_MAGNITUDE, magnitude_type) and not np.isnan(readings.duration_s[of_type]).all()
        return DURATION_MAGNITUDE if is_timed else None
    if (readings.motion[rows] == Motion.WOOD_ANDERSON).any() and takes(local := get_scale("ml-iaspei"), magnitude_type):
        return local
    # Surface waves have periods of several seconds, and the S waves of ML much less.
    if family_of(magnitude_type) == "Ms" or (not magnitude_type and (readings.period_s[rows] >= 2).mean() > 0.5):
        # The Chinese Ms, which is 0.2 higher, is read on the horizontals only.
        is_vertical = magnitude_type == "Ms" and (readings.component[rows] == Component.VERTICAL).all()
        return get_scale(_USUAL.get(magnitude_type, "ms-prague" if is_vertical else "ms-gb17740"))
    if magnitude_type in _USUAL and (readings.motion[rows] != Motion.UNKNOWN).any():
        return get_scale(_USUAL[magnitude_type])
    return None


def compute(
    readings: Readings, group: Codes, counted: Mask, rows: Readings, scale: Scale, combination: Combination
) -> Computed:
    """Each group's magnitude from its ``counted`` amplitudes. ``rows`` has its event, station and distance."""
    measured = suits(readings, scale) & ~np.isnan(readings.amplitude)
    if measured.any() and (readings.motion[measured] == Motion.UNKNOWN).all():
        raise Question(Computing.which_unit(), "amplitude_unit")
    wanted = measured & counted
    amplitude = np.where(wanted, _in_scale_unit(readings, scale), np.nan)
    combined = combine(group, readings.component.astype(np.intp), amplitude, readings.period_s, scale, combination)
    owner = group[combined.row]
    distance_km, depth_km = (values[owner] for values in _distance_and_depth(rows, scale.distance_kind))
    inputs = {
        "period_s": combined.period_s,
        "distance": convert_distance(distance_km, "km", scale.distance_unit),
        "depth_km": depth_km,
    }
    magnitudes = scale.magnitudes_or_nan(combined.amplitude, **inputs)
    computed = average_stations(owner, magnitudes, len(rows), own_repeats(scale))

    blank = np.where(suits(rows, scale), Fault.AMPLITUDE_MISSING, CODE[Blanks.other_type]).astype(np.int8)
    blank[group[measured & ~counted]] = CODE[Blanks.set_aside]
    unconverted = np.flatnonzero(wanted & np.isnan(amplitude))
    blank[group[unconverted]] = _why_unconverted(readings.motion[unconverted])
    blank[owner] = scale.faults(combined.amplitude, **inputs)
    blank[~np.isnan(computed)] = Fault.NONE
    failed = (np.bincount(group[wanted], minlength=len(rows)) > 0) & np.isnan(computed)

    valued = ~np.isnan(magnitudes)
    doubts = {
        Computing.out_of_range: ~scale.in_range(combined.amplitude, **inputs),
        Computing.unsuited: combined.unsuited,
        Computing.no_depth: np.isnan(depth_km) & (scale.distance_kind is DistanceKind.HYPOCENTRAL),
    }
    notes = [
        phrase(count=count, components=scale.components.label)
        for phrase, doubtful in doubts.items()
        if (count := len(np.unique(owner[doubtful & valued])))
    ]
    notes += [
        Computing.not_computed(type=scale.magnitude_type, count=count, reason=reason)
        for reason in (Blanks.no_unit, Blanks.velocity, Blanks.displacement)
        if (count := int((blank == CODE[reason]).sum()))
    ]
    if not measured.any():
        others = types_with(readings, readings.amplitude)
        wording = Computing.other_amplitudes if others else Computing.nothing_suits
        notes.append(wording(scale=scale.name, family=scale.family, types=others))
    if scale.amplitude_kind is AmplitudeKind.DD1 and (readings.motion[wanted] == Motion.WOOD_ANDERSON).any():
        notes.append(Computing.other_instrument())
    return Computed(computed, blank, failed, notes)


def from_durations(readings: Readings, group: Codes, counted: Mask, rows: Readings, scale: DurationScale) -> Computed:
    """Each group's magnitude from its ``counted`` coda lengths. The arguments are those of ``compute``."""
    timed = suits(readings, scale) & ~np.isnan(readings.duration_s)
    owner = group[timed & counted]
    distance_km, depth_km = (values[owner] for values in _distance_and_depth(rows, DistanceKind.HYPOCENTRAL))
    each = scale.magnitudes_or_nan(readings.duration_s[timed & counted], distance_km=distance_km, depth_km=depth_km)
    computed = average_stations(owner, each, len(rows))
    blank = np.where(suits(rows, scale), CODE[Blanks.no_duration], CODE[Blanks.other_type]).astype(np.int8)
    blank[owner] = np.where(np.isnan(distance_km), Fault.DISTANCE_MISSING, CODE[Blanks.impossible])
    blank[~np.isnan(computed)] = Fault.NONE
    failed = (np.bincount(owner, minlength=len(rows)) > 0) & np.isnan(computed)
    notes = []
    if not timed.any():
        others = types_with(readings, readings.duration_s)
        notes.append((Computing.other_durations if others else Computing.no_durations)(scale=scale.name, types=others))
    if scale.coefficients[2] and (count := len(np.unique(owner[np.isnan(depth_km) & ~np.isnan(each)]))):
        notes.append(Computing.no_depth(count=count))
    if timed.any() and scale == DURATION_MAGNITUDE:
        notes += [caveat() for caveat in scale.caveats]
    return Computed(computed, blank, failed, notes)


def without_scale(readings: Readings, group: Codes, rows: Readings) -> Computed:
    """Nothing is computed. A group with no reported magnitude is told what it would take."""
    blank = np.where(np.isnan(rows.reported), CODE[Blanks.no_scale], Fault.NONE).astype(np.int8)
    notes = []
    if blank.any():
        wants_displacement = np.array([family_of(name) == "ML" for name in readings.types], dtype=bool)[readings.type]
        hopeless = wants_displacement & (readings.motion == Motion.VELOCITY) & np.isnan(readings.period_s)
        blank[group[hopeless & (blank[group] > 0)]] = CODE[Blanks.velocity]
        if count := int((blank == CODE[Blanks.velocity]).sum()):
            notes.append(Computing.not_computed(type="ML", count=count, reason=Blanks.velocity))
    return Computed(np.broadcast_to(np.nan, len(rows)), blank, np.zeros(len(rows), dtype=bool), notes)


def _why_unconverted(motion: NDArray[np.int8]) -> NDArray[np.intp]:
    causes = [motion == Motion.UNKNOWN, motion == Motion.VELOCITY]
    return np.select(causes, [CODE[Blanks.no_unit], CODE[Blanks.velocity]], CODE[Blanks.displacement])


def _in_scale_unit(readings: Readings, scale: Scale) -> Floats:
    """Velocity and displacement are exchanged as for a sine wave, V = 2πA/T."""
    motion, nanometres_per_unit = Motion.of_unit(scale.amplitude_unit, scale.wood_anderson_gain)
    is_velocity, per_second = readings.motion == Motion.VELOCITY, 2 * np.pi / readings.period_s
    factor = (
        np.where(is_velocity, 1, per_second) if motion is Motion.VELOCITY else np.where(is_velocity, 1 / per_second, 1)
    )
    if scale.id in _SEISCOMP_SCALES or scale.wood_anderson_gain != WOOD_ANDERSON_GAIN:
        # These scales take a trace as it stands, whichever gain drew it.
        factor = factor * np.nan_to_num(readings.trace_gain / scale.wood_anderson_gain, nan=1)
    if scale.components is Components.VERTICAL and "MLv" in readings.types:
        # SeisComP's MLv amplitude names no component, and has been doubled to stand for a horizontal one.
        is_doubled = (readings.type == list(readings.types).index("MLv")) & (readings.component == Component.UNSTATED)
        factor = np.where(is_doubled, factor / 2, factor)
    return np.where(readings.motion == Motion.UNKNOWN, np.nan, readings.amplitude * factor / nanometres_per_unit)


def _distance_and_depth(rows: Readings, kind: DistanceKind) -> tuple[Floats, Floats]:
    """The distance and depth in km to give a scale. A known hypocentral distance goes in with a depth of zero.

    For a hypocentral scale the station's height above sea level, if known, is added to the depth below it.
    """
    depth_km = rows.events.depth_km[rows.event]
    if kind is DistanceKind.HYPOCENTRAL:
        direct = ~np.isnan(rows.hypocentral_km)
        below_station_km = depth_km + np.nan_to_num(rows.stations.elevation_m[rows.station]) / 1000
        return np.where(direct, rows.hypocentral_km, rows.distance_km), np.where(direct, 0, below_station_km)
    with np.errstate(invalid="ignore"):
        derived_km = np.sqrt(rows.hypocentral_km**2 - depth_km**2)
    return np.where(np.isnan(rows.distance_km), derived_km, rows.distance_km), depth_km
