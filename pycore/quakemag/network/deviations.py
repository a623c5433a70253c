"""Station deviations, by the method of Xu, Yang & Qin (中国地震 36(1)).

An event's magnitude is the mean of its station magnitudes. A deviation is station minus event. A station's correction
is the negative of its mean deviation, and is added.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from quakemag.grouping import Codes, Floats, Mask, Names, group_mean, group_rows, group_sd
from quakemag.messages import InputError, Message, Phrase
from quakemag.network.magnitudes import StationMagnitudes
from quakemag.readings import canonical_type


class Selecting:
    other_type = Phrase("Of another magnitude type", "属于其他震级类型")
    no_magnitude = Phrase("No magnitude", "没有震级")
    few_stations = Phrase("Event has fewer than {count} stations", "所属事件的台站数少于 {count}")
    no_such_type = Phrase(
        "There are no {type} magnitudes. There are: {types}.", "没有 {type} 震级。现有的类型：{types}。"
    )
    type_chosen = Phrase(
        "Types are never averaged together. This is {type}, the commonest; the file also has {others}.",
        "不同类型的震级不会混合平均。当前为数量最多的 {type}；文件中还有 {others}。",
    )
    choose_scale = Phrase(
        "These readings have no magnitudes. Choose a scale to compute them from the amplitudes.",
        "这些读数没有震级。请选择一个震级标度，由振幅计算。",
    )
    nothing_left = Phrase(
        "No station magnitude is left for a deviation table. The last {count:,} were left out: {reason}.",
        "没有可用于统计偏差的单台震级。最后 {count:,} 个被排除的原因：{reason}。",
    )
    unstated = Phrase("type not stated", "类型未注明")
    at_least_one = Phrase("The minimum counts must be 1 or more.", "最少台站数和最少样本数不能小于 1。")


@dataclass(frozen=True, kw_only=True)
class Settings:
    magnitude_type: str | None = None
    """By default, the commonest."""
    source: Literal["auto", "reported", "computed"] = "auto"
    """``auto`` takes computed magnitudes if there is a scale, and reported ones if not."""
    min_stations: int = 2
    """For an event to count. With one station, the deviation is zero whatever the station does."""
    min_samples: int = 10
    """For a station's mean to be marked as resting on enough samples."""

    def __post_init__(self) -> None:
        if min(self.min_stations, self.min_samples) < 1:
            raise InputError(Selecting.at_least_one)


@dataclass(frozen=True, eq=False)
class StationTable:
    """One row for each station and region, in the order of their names. ``index`` is into ``Readings.stations``."""

    index: Codes
    station: Names
    region: Names
    n: Codes
    mean_deviation: Floats
    sd: Floats
    enough_samples: Mask

    @property
    def correction(self) -> Floats:
        return correction_for(self.mean_deviation)


@dataclass(frozen=True, eq=False)
class EventTable:
    """One row for each event that is used. ``index`` is into ``Readings.events``."""

    index: Codes
    event: Names
    n: Codes
    magnitude: Floats
    sd: Floats


@dataclass(frozen=True, eq=False)
class Deviations:
    """``used`` indexes the rows of ``magnitudes``; ``magnitude`` and ``deviation`` have one value for each of those."""

    magnitudes: StationMagnitudes
    settings: Settings
    magnitude_type: str
    used: Codes
    magnitude: Floats
    deviation: Floats
    stations: StationTable
    events: EventTable
    excluded: Sequence[tuple[Message, int]]
    """How many station magnitudes each filter removed. With those used, they add up to all that were read."""
    notes: Sequence[Message]


def correction_for(deviation: Floats) -> Floats:
    """What to add to a station's magnitudes. This is the one place where the sign flips."""
    return 0.0 - deviation


def choose_type(magnitudes: StationMagnitudes, asked: str | None) -> str:
    """The type that was asked for, or else the commonest that the scale applies to. An unstated type can be any."""
    counts, rows = magnitudes.counts_by_type(), magnitudes.rows
    if asked is None:
        computed = rows.type[~np.isnan(magnitudes.computed)]
        return rows.types[int(np.bincount(computed).argmax())] if computed.size else next(iter(counts), "")
    if canonical_type(asked) not in counts and list(counts) != [""]:
        raise InputError(Selecting.no_such_type(type=asked, types=[name or Selecting.unstated for name in counts]))
    return canonical_type(asked) if canonical_type(asked) in counts else ""


def deviations(magnitudes: StationMagnitudes, settings: Settings | None = None) -> Deviations:
    """Event magnitudes and station deviations. Raises ``InputError`` if no station magnitude is left."""
    settings, rows = settings or Settings(), magnitudes.rows
    magnitude_type = choose_type(magnitudes, settings.magnitude_type)
    computed = settings.source == "computed" or (settings.source == "auto" and magnitudes.scale is not None)
    values = magnitudes.computed if computed else magnitudes.reported
    keep, excluded = np.ones(len(rows), dtype=bool), []

    def exclude(reason: Message, unwanted: Mask) -> None:
        if count := int((keep & unwanted).sum()):
            keep[unwanted] = False
            excluded.append((reason, count))
            if not keep.any():
                raise InputError(Selecting.nothing_left(count=count, reason=reason))

    exclude(Selecting.other_type(), rows.type != list(rows.types).index(magnitude_type))
    if magnitudes.scale is None and np.isnan(values[keep]).all():
        raise InputError(Selecting.choose_scale, field="scale")
    exclude(Selecting.no_magnitude(), np.isnan(values))
    sizes = np.bincount(rows.event[keep], minlength=len(rows.events))
    exclude(Selecting.few_stations(count=settings.min_stations), sizes[rows.event] < settings.min_stations)

    used = np.flatnonzero(keep)
    magnitude, (event, first) = values[used], group_rows(rows.event[used])
    means, index = group_mean(event, magnitude, len(first)), rows.event[used[first]]
    events = EventTable(index, rows.events.id[index], np.bincount(event), means, group_sd(event, magnitude, len(first)))
    deviation = magnitude - means[event]

    alphabetical = np.argsort(np.argsort(rows.stations.name))
    cell, first = group_rows(alphabetical[rows.station[used]])
    index, counts = rows.station[used[first]], np.bincount(cell)
    stations = StationTable(
        index,
        rows.stations.name[index],
        np.full(len(first), "all", dtype=object),
        counts,
        group_mean(cell, deviation, len(first)),
        group_sd(cell, deviation, len(first)),
        counts >= settings.min_samples,
    )
    others = [name or Selecting.unstated for name in magnitudes.counts_by_type() if name != magnitude_type]
    notes = (
        [Selecting.type_chosen(type=magnitude_type, others=others)] if others and not settings.magnitude_type else []
    )
    return Deviations(
        magnitudes, settings, magnitude_type, used, magnitude, deviation, stations, events, excluded, notes
    )
