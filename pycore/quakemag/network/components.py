"""Turns a station's component amplitudes into the amplitudes that a scale takes."""

from typing import Literal, NamedTuple

import numpy as np

from quakemag.grouping import Codes, Floats, Mask, rank_in_group
from quakemag.messages import Phrase
from quakemag.readings import Component, Readings, family_of
from quakemag.scales import Components, Scale
from quakemag.scales.horizontals import mean_amplitude, vector_sum

Combination = Literal["vector-sum", "mean", "geometric-mean", "mean-ratio", "separate"]
_VERTICAL_TYPES = ("MLv", "Ms_20", "Ms_BB", "mb_Lg")


class Combining:
    mean_ratio = Phrase("Mean of the two horizontals' A/T", "两水平分向 A/T 的平均")
    separate = Phrase("Each component by itself", "各分向分别计算")


COMBINATIONS: dict[Combination, Phrase] = {
    "vector-sum": Components.VECTOR_SUM.label,
    "mean": Components.MEAN.label,
    "geometric-mean": Components.GEOMETRIC_MEAN.label,
    "mean-ratio": Combining.mean_ratio,
    "separate": Combining.separate,
}


def own_combination(scale: Scale) -> Combination:
    """How the scale itself combines a north and an east amplitude."""
    return next((name for name in COMBINATIONS if name == scale.components), "separate")


class Combined(NamedTuple):
    """The amplitudes that count, with their periods.

    ``row`` and ``partner`` are the north and east readings of a pair, or both the same lone reading. ``unsuited`` marks
    a component that the scale does not take.
    """

    row: Codes
    partner: Codes
    amplitude: Floats
    period_s: Floats
    unsuited: Mask


def unsuited_components(scale: Scale, combination: Combination) -> list[Component]:
    """The components that the scale does not take by themselves. An unstated one is taken to be right."""
    horizontals = [Component.NORTH, Component.EAST]
    if scale.components is Components.VERTICAL:
        return horizontals
    unpaired = [] if combination == "separate" else horizontals
    return unpaired if scale.components is Components.UNKNOWN else [*unpaired, Component.VERTICAL]


def combine(
    group: Codes, component: Codes, amplitude: Floats, period_s: Floats, scale: Scale, combination: Combination
) -> Combined:
    """Pair the horizontals of each group, such as a station or a sensor, and keep the amplitudes that count.

    Unsuited components, such as a lone horizontal where a pair is needed, count only if the group has no other.
    """
    rows = np.flatnonzero(~np.isnan(amplitude))
    north = east = np.empty(0, dtype=np.intp)
    if combination != "separate":
        north, east = (rows[side] for side in pair_in_order(group[rows], component[rows]))
    single = np.setdiff1d(rows, np.concatenate([north, east]), assume_unique=True)
    pairs = _combine_pairs(amplitude[north], amplitude[east], period_s[north], period_s[east], combination)
    paired = Combined(north, east, *pairs, np.full(len(north), scale.components is Components.VERTICAL))
    unsuited = np.isin(component[single], unsuited_components(scale, combination))
    alone = Combined(single, single, amplitude[single], period_s[single], unsuited)
    both = Combined._make(map(np.concatenate, zip(paired, alone, strict=True)))
    counts = ~both.unsuited | ~np.isin(group[both.row], group[both.row[~both.unsuited]])
    return Combined._make(column[counts] for column in both)


def pair_in_order(group: Codes, component: Codes) -> tuple[Codes, Codes]:
    """The north and east rows of each pair: within a group, the first north with the first east, and so on."""
    north, east = (np.flatnonzero(component == side) for side in (Component.NORTH, Component.EAST))
    keys = [group[side].astype(np.int64) * len(component) + rank_in_group(group[side]) for side in (north, east)]
    _, in_north, in_east = np.intersect1d(keys[0], keys[1], assume_unique=True, return_indices=True)
    return north[in_north], east[in_east]


def _combine_pairs(
    north: Floats, east: Floats, north_s: Floats, east_s: Floats, combination: Combination
) -> tuple[Floats, Floats]:
    amplitude, period_s = vector_sum(north, east, north_s, east_s)
    if combination == "mean-ratio":
        return (north / north_s + east / east_s) / 2 * period_s, period_s
    return amplitude if combination == "vector-sum" else mean_amplitude(north, east, combination), period_s


def outranked(readings: Readings, group: Codes, counted: Mask) -> Mask:
    """Mark the reported magnitudes that stay out of their group's, as their amplitudes do when it is recomputed.

    These are a vertical ML beside a horizontal one, and the reverse for the types that are read on the vertical.
    Only ``counted`` readings can outrank others.
    """
    is_vertical = readings.component == Component.VERTICAL
    if not is_vertical.any():
        return np.zeros(len(readings), dtype=bool)
    on_vertical = np.array([name in _VERTICAL_TYPES or family_of(name) == "mb" for name in readings.types])
    on_horizontals = np.array([family_of(name) == "ML" for name in readings.types]) & ~on_vertical
    is_horizontal = np.isin(readings.component, (Component.NORTH, Component.EAST))
    unsuited = (on_horizontals[readings.type] & is_vertical) | (on_vertical[readings.type] & is_horizontal)
    is_reported = ~np.isnan(readings.reported)
    has_suited = np.bincount(group[counted & is_reported & ~unsuited], minlength=len(group)) > 0
    return np.asarray(is_reported & unsuited & has_suited[group])
