"""Station deviations, by the method of Xu, Yang & Qin (中国地震 36(1)).

An event's magnitude is the mean of its station magnitudes. A deviation is station minus event. A station's correction
is the negative of its mean deviation, and is added.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from quakemag.frames import Frame, Framed, attributes
from quakemag.grouping import Codes, Floats, Mask, Names, group_first, group_mean, group_rows, group_sd, half_width_95
from quakemag.messages import InputError, Message, Phrase
from quakemag.network.averages import summarise_events
from quakemag.network.choices import choices_of
from quakemag.network.computing import CODE, REASONS, Blanks, takes
from quakemag.network.discrepancies import file_magnitudes
from quakemag.network.magnitudes import StationMagnitudes
from quakemag.network.outliers import ROUNDING
from quakemag.network.selection import (
    Filters,
    Funnel,
    Outliers,
    SetAsideRows,
    filter_outliers,
    filter_readings,
    filter_set_aside,
    outside,
    set_aside_rows,
)
from quakemag.network.settings import Settings
from quakemag.options import as_instance
from quakemag.readings import Events, canonical_type
from quakemag.regions import ALL, OUTSIDE

__all__ = ["Deviations", "EventTable", "Settings", "Shares", "StationTable", "correction_for", "deviations"]

_BAND_EDGES = (2.0, 3.0, 5.0)


class Selecting:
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
    none_computed = Phrase("No station magnitude can be computed. {reason}", "无法计算任何单台震级。{reason}")
    outside_regions = Phrase(
        "Events outside every region, or with no location: {count:,}. They are tabulated apart.",
        "有 {count:,} 个事件不在任何分区内或没有震中位置，已单独列出。",
    )
    all_zero = Phrase(
        "Every deviation is zero. The magnitudes may be those of the events, not of the stations.",
        "所有偏差均为零。所读入的可能是事件震级，而不是单台震级。",
    )
    unstated = Phrase("type not stated", "类型未注明")


@dataclass(frozen=True, eq=False)
class StationTable(Framed):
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

    @property
    def ci95(self) -> Floats:
        """Half the width of the mean deviation's 95% confidence interval."""
        return half_width_95(self.sd, self.n)

    def as_columns(self) -> Frame:
        return attributes(
            self, "station", "region", "n", "mean_deviation", "sd", "correction", "enough_samples", "ci95"
        )


@dataclass(frozen=True, eq=False)
class ListedTable(StationTable):
    n_set_aside: Codes
    """In how many events the station had a reading set aside."""
    set_aside_deviation: Floats
    """How far those readings were from their events' magnitudes, on average."""

    def as_columns(self) -> Frame:
        return {**super().as_columns(), **attributes(self, "n_set_aside", "set_aside_deviation")}


@dataclass(frozen=True, eq=False)
class EventTable(Framed):
    """One row for each event that is used. ``index`` is into ``Readings.events``."""

    index: Codes
    event: Names
    n: Codes
    magnitude: Floats
    sd: Floats
    region: Names

    def as_columns(self) -> Frame:
        return attributes(self, "event", "n", "magnitude", "sd", "region")


@dataclass(frozen=True, eq=False)
class Shares(Framed):
    """The share of deviations within ±0.3 and ±0.6, by the study's bands of event magnitude and then for all."""

    band: Sequence[str]
    n: Sequence[int]
    within_03: Sequence[float]
    within_06: Sequence[float]

    def as_columns(self) -> Frame:
        return attributes(self, "band", "n", "within_03", "within_06")


@dataclass(frozen=True, eq=False)
class Deviations(Framed):
    """What ``deviations`` gives. ``to_pandas()`` lists the stations, and each table has a ``to_pandas()`` of its own.

    Attributes
    ----------
    magnitudes, settings, magnitude_type, is_computed
        The input, the type that was tabulated, and whether its magnitudes are the scale's and not the reported ones.
    stations, events, shares, outliers
        Tables: by station and region; by event; the shares of small deviations; and magnitudes far from their event's.
    used, magnitude, deviation, event : ndarray
        For each station magnitude that counts: its row in ``magnitudes``, its value, station minus event, and its row
        in ``events``.
    excluded : sequence of (Message, int)
        How many station magnitudes each filter removed. With those used, they add up to all that were read.
    notes : sequence of Message
        What was assumed, or looks wrong.
    eligible : ndarray of bool
        The rows of ``magnitudes`` that the type and the filters of readings let through, set aside or not.
    """

    magnitudes: StationMagnitudes
    settings: Settings
    magnitude_type: str
    is_computed: bool
    used: Codes
    magnitude: Floats
    deviation: Floats
    event: Codes
    events: EventTable
    shares: Shares
    outliers: Outliers
    excluded: Sequence[tuple[Message, int]]
    notes: Sequence[Message]
    eligible: Mask | None = field(default=None, repr=False)

    @cached_property
    def file_magnitude(self) -> Floats:
        """The file's own magnitude for each of ``events``, of the same type, where it gives one."""
        theirs = file_magnitudes(self.magnitudes.rows)[self.used]
        return group_first(self.event, theirs, len(self.events.n))

    @cached_property
    def set_aside(self) -> SetAsideRows:
        """The station magnitudes of ``events`` that are set aside, wholly or in part."""
        eligible = np.ones(len(self.magnitudes), dtype=bool) if self.eligible is None else self.eligible
        return set_aside_rows(self.magnitudes, eligible, self.is_computed, self.events.index, self.events.magnitude)

    @cached_property
    def listed(self) -> ListedTable:
        """``stations``, with what was set aside, and with a row of no samples where everything was."""
        return self.listed_overall if self.settings.regions is None else self._list(self.events.region)

    @cached_property
    def listed_overall(self) -> ListedTable:
        return self._list(np.full(len(self.events.n), ALL, dtype=object))

    @cached_property
    def region(self) -> Names:
        return self.events.region[self.event]

    @cached_property
    def station(self) -> Codes:
        """The index into ``Readings.stations`` of each station magnitude that counts."""
        return self.magnitudes.rows.station[self.used]

    @cached_property
    def stations(self) -> StationTable:
        return self.overall if self.settings.regions is None else self._tabulate(self.events.region)

    @cached_property
    def overall(self) -> StationTable:
        """One row for each station, whatever the regions."""
        return self._tabulate(np.full(len(self.events.n), ALL, dtype=object))

    def describe(self) -> dict[str, str]:
        """Return what produced this result, as text by name, to go with an export."""
        magnitudes = self.magnitudes
        described = {"files": " ".join(magnitudes.rows.files), **self.settings.describe()}
        described |= {"magnitude_type": self.magnitude_type, "source": "computed" if self.is_computed else "reported"}
        if self.is_computed and magnitudes.scale:
            described |= {"scale": magnitudes.scale.id, "components": str(magnitudes.combination)}
            described |= {"gamma_per_km": f"{gamma:g}"} if (gamma := magnitudes.scale.gamma_per_km) is not None else {}
        elif self.is_computed and (scale := magnitudes.duration_scale):
            described |= {"scale": scale.id, "coefficients": ",".join(f"{value:g}" for value in scale.coefficients)}
        return {name: text for name, text in described.items() if text} | choices_of(magnitudes.readings).describe()

    def _tabulate(self, event_regions: Names) -> StationTable:
        return self._cells(event_regions, self.station, self.event)[0]

    def _list(self, event_regions: Names) -> ListedTable:
        aside = self.set_aside
        station, event = self.station, self.event
        if aside.row.size:
            station, event = np.append(station, aside.station), np.append(event, aside.event)
        table, cell = self._cells(event_regions, station, event)
        cell, known, count = cell[len(self.used) :], ~np.isnan(aside.deviation), len(table.n)
        return ListedTable(
            **vars(table),
            n_set_aside=np.bincount(cell, minlength=count),
            set_aside_deviation=group_mean(cell[known], aside.deviation[known], count),
        )

    def _cells(self, event_regions: Names, station: Codes, event: Codes) -> tuple[StationTable, Codes]:
        """Tabulate station magnitudes by station and region, and give each one's row. The used ones must come first."""
        names = self.magnitudes.rows.stations.name
        places = {region: place for place, region in enumerate(sort_regions(event_regions))}
        region = np.array([places[name] for name in event_regions], dtype=np.intp)[event]
        cell, first = group_rows(np.argsort(np.argsort(names))[station], region)
        used = cell[: len(self.used)]
        index, counts = station[first], np.bincount(used, minlength=len(first))
        table = StationTable(
            index,
            names[index],
            event_regions[event[first]],
            counts,
            group_mean(used, self.deviation, len(first)),
            group_sd(used, self.deviation, len(first)),
            counts >= self.settings.min_samples,
        )
        return table, cell

    def as_columns(self) -> Frame:
        """Return the table of stations, with what was set aside."""
        return self.listed.as_columns()


def sort_regions(names: Names) -> list[str]:
    """The distinct names, with numbers in their natural order and ``OUTSIDE`` last."""
    return sorted(set(names), key=lambda name: (name == OUTSIDE, name.zfill(9) if name.isdigit() else name))


def correction_for(deviation: Floats) -> Floats:
    """What to add to a station's magnitudes. This is the one place where the sign flips."""
    return 0.0 - deviation


def choose_type(magnitudes: StationMagnitudes, asked: str | None) -> str:
    """The type that was asked for, or else the commonest that the scale applies to. An unstated type can be any."""
    counts, rows = magnitudes.counts_by_type(), magnitudes.rows
    if asked is None:
        valued = rows.type[~np.isnan(magnitudes.computed if magnitudes.computed_by else magnitudes.reported)]
        return rows.types[int(np.bincount(valued).argmax())] if valued.size else next(iter(counts), "")
    if canonical_type(asked) not in counts and list(counts) != [""]:
        raise InputError(Selecting.no_such_type(type=asked, types=[name or Selecting.unstated for name in counts]))
    return canonical_type(asked) if canonical_type(asked) in counts else ""


def uses_computed(magnitudes: StationMagnitudes, magnitude_type: str, source: str = "auto") -> bool:
    """Whether a type's computed magnitudes are used. A scale taken unasked leaves the other types as reported."""
    if source != "auto" or magnitudes.computed_by is None:
        return source == "computed"
    return not magnitudes.is_usual_scale or takes(magnitudes.computed_by, magnitude_type)


def deviations(magnitudes: StationMagnitudes, settings: Settings | None = None) -> Deviations:
    """Average each event's station magnitudes, and tabulate how far each station is from those averages.

    Stations are filtered first, so that each event's magnitude comes only from those that are kept.

    Parameters
    ----------
    magnitudes : StationMagnitudes
        From ``station_magnitudes``.
    settings : Settings, optional
        The type, filters, average and regions. By default, the commonest type, unfiltered, and the mean.

    Returns
    -------
    Deviations
        In magnitude units. If no station magnitude is left, ``InputError`` names the filter that removed the most.

    Examples
    --------
    >>> from quakemag.network import station_magnitudes
    >>> from quakemag.readers import read
    >>> readings = read(("day.csv", b"event,station,ML\\n1,BAS,3.0\\n1,MAS,3.4")).readings
    >>> deviations(station_magnitudes(readings)).stations.correction.round(2).tolist()
    [0.2, -0.2]
    """
    rows = as_instance(magnitudes, StationMagnitudes, "magnitudes").rows
    settings = Settings() if settings is None else as_instance(settings, Settings, "settings")
    magnitude_type = choose_type(magnitudes, settings.magnitude_type)
    is_computed = uses_computed(magnitudes, magnitude_type, settings.source)
    values = magnitudes.computed if is_computed else magnitudes.reported

    funnel = Funnel(np.ones(len(rows), dtype=bool))
    funnel.exclude(Filters.other_type, rows.type != list(rows.types).index(magnitude_type))
    if np.isnan(values[funnel.keep]).all():
        _refuse_blanks(magnitudes, funnel.keep, is_computed)
    funnel.exclude(Filters.no_magnitude, np.isnan(values))
    filter_readings(funnel, rows, settings)
    eligible = funnel.keep
    filter_set_aside(funnel, rows)
    outliers = filter_outliers(funnel, rows, values, settings)
    kept = funnel.keep
    averages, spread, sizes = summarise_events(rows.event[kept], values[kept], len(rows.events), settings.average)
    funnel.exclude(Filters.few_stations(count=settings.min_stations), sizes[rows.event] < settings.min_stations)

    deviation = values - averages[rows.event]
    funnel.exclude(Filters.band, outside(averages, settings.magnitude_band)[rows.event])
    shares = _shares(averages[rows.event[funnel.keep]], deviation[funnel.keep])
    funnel.exclude(Filters.table_band, outside(averages, settings.table_band)[rows.event])

    used = np.flatnonzero(funnel.keep)
    event, first = group_rows(rows.event[used])
    index = rows.event[used[first]]
    values, deviation = values[used], deviation[used]
    regions = _regions(rows.events.take(index), settings)
    events = EventTable(index, rows.events.id[index], sizes[index], averages[index], spread[index], regions)

    notes = []
    others = [name or Selecting.unstated for name in magnitudes.counts_by_type() if name != magnitude_type]
    if others and not settings.magnitude_type:
        notes.append(Selecting.type_chosen(type=magnitude_type or Selecting.unstated, others=others))
    if count := int((regions == OUTSIDE).sum()):
        notes.append(Selecting.outside_regions(count=count))
    if np.abs(deviation).max() < ROUNDING and len(used) > len(index):
        notes.append(Selecting.all_zero())
    return Deviations(
        magnitudes=magnitudes,
        settings=settings,
        magnitude_type=magnitude_type,
        is_computed=is_computed,
        used=used,
        magnitude=values,
        deviation=deviation,
        event=event,
        events=events,
        shares=shares,
        outliers=outliers,
        excluded=funnel.excluded,
        notes=notes,
        eligible=eligible,
    )


def _refuse_blanks(magnitudes: StationMagnitudes, rows: Mask, is_computed: bool) -> None:
    """Say why none of these rows has a magnitude, if that is known."""
    code = 0 if magnitudes.blank is None else int(np.bincount(magnitudes.blank[rows]).argmax())
    if code == CODE[Blanks.velocity] or (code and is_computed):
        raise InputError(Selecting.none_computed(reason=REASONS[code]))
    if not is_computed or magnitudes.computed_by is None:
        raise InputError(Selecting.choose_scale, field="scale")


def _regions(events: Events, settings: Settings) -> Names:
    if settings.regions is None:
        return np.full(len(events), ALL, dtype=object)
    if settings.regions == "column":
        return np.where(events.region == "", OUTSIDE, events.region)
    return settings.regions.locate(events.latitude, events.longitude)


def _shares(event_magnitude: Floats, deviation: Floats) -> Shares:
    low, middle, high = _BAND_EDGES
    band = np.searchsorted([low - ROUNDING, middle - ROUNDING, high + ROUNDING], event_magnitude)
    labels = (f"M < {low}", f"{low} ≤ M < {middle}", f"{middle} ≤ M ≤ {high}", f"M > {high}")
    size = np.abs(deviation)
    size -= ROUNDING
    groups = {label: rows for index, label in enumerate(labels) if (rows := band == index).any()}
    groups[ALL] = np.ones(len(size), dtype=bool)
    within = ([float((size <= limit)[rows].mean()) for rows in groups.values()] for limit in (0.3, 0.6))
    return Shares(list(groups), [int(rows.sum()) for rows in groups.values()], *within)
