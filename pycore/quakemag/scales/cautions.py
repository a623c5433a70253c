"""Warnings about readings that have a magnitude, but a doubtful one."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from quakemag.grouping import Floats
from quakemag.messages import Message, Phrase
from quakemag.options import as_instance
from quakemag.scales.definition import Definition
from quakemag.scales.formula import DistanceDepthTable, DistanceTable
from quakemag.scales.inputs import ScaleInputs
from quakemag.scales.kinds import DistanceKind, Quantities
from quakemag.scales.ranges import Range
from quakemag.units import with_unit

__all__ = ["find_warnings", "is_advice", "outside_limits"]


class Cautions:
    out_of_range = Phrase(
        "{name} {value} is outside this scale's range, {range}.", "{name} {value} 超出此震级标度的适用范围（{range}）。"
    )
    implausible = Phrase(
        "{name} {value}: this formula gives plausible magnitudes only for {range}. That limit is inferred, and is "
        "not the authors' statement.",
        "{name} {value}：此公式仅在 {range} 时给出合理的震级。该界限系推断所得，并非原作者给出。",
    )
    beyond_table = Phrase(
        "{name} {value} is beyond the calibration table, {range}, so the value at its edge was used.",
        "{name} {value} 超出量规函数表的范围（{range}），已改用表的端点值。",
    )
    depth_missing = Phrase(
        "The focal depth is missing, so the distance was used as the hypocentral distance.",
        "缺少震源深度，已将所给距离作为震源距使用。",
    )


class Advice:
    period = Phrase(
        "At {distance} the standard recommends a period of {shortest:g}–{longest:g} s; this one is {period}.",
        "震中距为 {distance} 时，标准推荐的周期为 {shortest:g}～{longest:g} s，当前为 {period}。",
    )


def is_advice(message: Message | Phrase) -> bool:
    """Tell a recommendation from a warning that a limit is broken.

    Parameters
    ----------
    message : Message
        One of those from ``Scale.warnings``.

    Returns
    -------
    bool
        True if the magnitude is valid all the same.
    """
    phrase = message if isinstance(message, Phrase) else as_instance(message, Message, "message").phrase
    return phrase == Advice.period


@dataclass(frozen=True, eq=False)
class _Limit:
    phrase: Phrase
    name: Phrase
    symbol: str
    unit: str
    values: Floats
    range: Range


def outside_limits(scale: Definition, inputs: ScaleInputs) -> NDArray[np.bool_]:
    """Which readings break any limit of the scale."""
    outside = np.zeros(inputs.distance.shape, dtype=np.bool_)
    for limit in _limits(scale, inputs):
        outside |= limit.range.excludes(limit.values)
    return outside


def find_warnings(scale: Definition, inputs: ScaleInputs) -> list[Message]:
    """One message for each kind of doubt, quoting the first reading that raises it. Advice comes last."""
    warnings = []
    for limit in _limits(scale, inputs):
        outside = limit.values[limit.range.excludes(limit.values)]
        if outside.size:
            value, written_range = with_unit(outside[0], limit.unit), limit.range.write(limit.symbol, limit.unit)
            warnings.append(limit.phrase(name=limit.name, value=value, range=written_range))
    if scale.distance_kind is DistanceKind.HYPOCENTRAL and np.isnan(inputs.depth_km).any():
        warnings.append(Cautions.depth_missing())
    return warnings + _period_advice(scale, inputs)


def _limits(scale: Definition, inputs: ScaleInputs) -> Iterator[_Limit]:
    kind = scale.range_distance_kind
    distances = inputs.distance if kind is scale.distance_kind else inputs.given_distance
    distance = (kind.label, kind.symbol, scale.distance_unit, distances)
    depth = (Quantities.depth, "h", "km", inputs.depth_km)
    if scale.distance_range:
        yield _Limit(Cautions.out_of_range, *distance, scale.distance_range)
    if scale.plausible_distance_range:
        yield _Limit(Cautions.implausible, *distance, scale.plausible_distance_range)
    if scale.period_range_s:
        yield _Limit(Cautions.out_of_range, Quantities.period, "T", "s", inputs.period_s, scale.period_range_s)
    if scale.depth_range_km:
        yield _Limit(Cautions.out_of_range, *depth, scale.depth_range_km)
    for term in scale.formula:
        if isinstance(term, DistanceTable | DistanceDepthTable):
            yield _Limit(Cautions.beyond_table, *distance, term.distance_span)
        if isinstance(term, DistanceDepthTable):
            yield _Limit(Cautions.beyond_table, *depth, Range(high=float(term.depths_km[-1])))


def _period_advice(scale: Definition, inputs: ScaleInputs) -> list[Message]:
    if scale.recommended_periods is None:
        return []
    shortest_s, longest_s = scale.recommended_periods.limits_s(inputs.distance)
    unusual = (inputs.period_s < shortest_s) | (inputs.period_s > longest_s)
    if not unusual.any():
        return []
    return [
        Advice.period(
            distance=with_unit(inputs.distance[unusual][0], scale.distance_unit),
            shortest=float(shortest_s[unusual][0]),
            longest=float(longest_s[unusual][0]),
            period=with_unit(inputs.period_s[unusual][0], "s"),
        )
    ]
