"""Readings to station magnitudes: one for each event, station and type."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from quakemag.frames import Frame, Framed
from quakemag.grouping import Codes, Floats, Mask, group_first, group_rows, rank_in_group
from quakemag.messages import Message, Phrase, Problem
from quakemag.network.averages import average_stations
from quakemag.network.components import COMBINATIONS, Combination, outranked, own_combination
from quakemag.network.computing import REASONS, Computed, compute, from_durations, takes, usual_scale, without_scale
from quakemag.network.discrepancies import Discrepancy, amplitude_doubts, event_doubts, scale_doubts
from quakemag.network.settings import parse_scale
from quakemag.options import as_flag, as_instance, one_of
from quakemag.questions import Question
from quakemag.readings import Motion, Readings, SetAside, canonical_type, family_of
from quakemag.scales import DurationScale, Scale, get_scale

_PROBES = ("ml-iaspei", "ms-20", "mb-gb17740", "mb-lg")
_MOST_PROBED = 2000
_FEWEST_PROBED_PER_FILE = 10
"""So that a small file beside a large one is not passed over."""


class Magnitudes:
    default_scale = Phrase(
        "The file gives no {type} station magnitudes, so they were computed: {scale}, {equation}.",
        "文件未给出 {type} 单台震级，已由读数计算：{scale}，{equation}。",
    )


@dataclass(frozen=True, eq=False)
class StationMagnitudes(Framed):
    """What ``station_magnitudes`` gives: a row for each event, station and type. ``to_pandas()`` lists them.

    Attributes
    ----------
    readings, rows : Readings
        All readings, and the first of each row. A reading that is set aside counts only if its row has no other, and
        ``rows.set_aside`` then gives the reason.
    reported, computed : ndarray
        The median of the file's magnitudes, and the scale's magnitude. Where that is NaN, ``why_blank`` says why.
    blank : ndarray or None
        The codes behind ``why_blank``.
    scale, duration_scale, combination, is_usual_scale
        The scale of amplitudes or of durations, how horizontals were combined, and whether the scale was taken unasked.
    problems : sequence of Problem
        The lines whose amplitude gave no magnitude.
    notes, doubts
        Messages on what was assumed, and where the result disagrees with the file. The doubts also end the notes.
    """

    readings: Readings
    rows: Readings
    computed: Floats
    scale: Scale | None = None
    combination: Combination | None = None
    problems: Sequence[Problem] = ()
    notes: Sequence[Message] = ()
    doubts: Sequence[Discrepancy] = ()
    blank: NDArray[np.int8] | None = None
    is_usual_scale: bool = False
    duration_scale: DurationScale | None = None

    @property
    def computed_by(self) -> Scale | DurationScale | None:
        return self.scale or self.duration_scale

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def reported(self) -> Floats:
        return self.rows.reported

    @property
    def has_value(self) -> Mask:
        """False where there is an amplitude, but neither a reported nor a computed magnitude."""
        return ~(np.isnan(self.reported) & np.isnan(self.computed))

    @cached_property
    def row_of(self) -> Codes:
        """The row that each of the ``readings`` belongs to."""
        return _grouped(self.readings)[0]

    @property
    def why_blank(self) -> list[Phrase | None]:
        """For each row, why no magnitude was computed where one was wanted."""
        reasons = np.array([None, *REASONS[1:]], dtype=object)
        return [None] * len(self) if self.blank is None else list(reasons[self.blank])

    def counts_by_type(self, *, with_value: bool = False) -> dict[str, int]:
        """Return the number of rows of each type, the commonest first; ``with_value``, only those with a magnitude."""
        types = self.rows.type[self.has_value] if as_flag(with_value, "with_value") else self.rows.type
        counts = np.bincount(types, minlength=len(self.rows.types))
        return {self.rows.types[code]: int(counts[code]) for code in np.argsort(-counts, kind="stable") if counts[code]}

    def each_alone(self, chosen: Codes) -> Floats:
        """Return the magnitude of each reading by itself, set aside or not. ``chosen`` indexes ``readings``."""
        readings, row = self.readings.take(chosen), self.row_of[chosen]
        alone, everything = np.arange(len(chosen)), np.ones(len(chosen), dtype=bool)
        try:
            return _compute(readings, alone, everything, self.rows.take(row), self.computed_by, "separate").magnitude
        except Question:  # None of these has a unit.
            return np.full(len(chosen), np.nan)

    def as_columns(self) -> Frame:
        rows = self.rows.as_columns()
        first, last = ("event", "network", "station", "type", "distance_km", "reported"), ("set_aside", "file", "line")
        return {name: rows[name] for name in first} | {"computed": self.computed} | {name: rows[name] for name in last}


def station_magnitudes(
    readings: Readings,
    scale: Scale | DurationScale | str | None = None,
    *,
    combination: Combination | None = None,
    magnitude_type: str | None = None,
) -> StationMagnitudes:
    """Give each event, station and type one reported and one computed magnitude, and check them against the file.

    Of a station's repeated amplitudes the largest magnitude counts for Ms, and otherwise the median. A vertical
    ML, reported or computed, counts only where the station has no horizontal one.

    Parameters
    ----------
    readings : Readings
        Such as ``read(file).readings``.
    scale : Scale, DurationScale or str, optional
        A scale or its id, for the types that it takes. Without one, magnitudes are computed only if the file reports
        none: by the usual scale, which a note names.
    combination : {"vector-sum", "mean", "geometric-mean", "mean-ratio", "separate"}, optional
        How north and east amplitudes are combined. By default, as the scale says.
    magnitude_type : str, optional
        Without a scale, the type to compute if the file reports none of it. By default, the commonest.

    Returns
    -------
    StationMagnitudes

    Examples
    --------
    >>> from quakemag.readers import read
    >>> table = b"event,station,component,amplitude_nm,distance_km\\n1,AAA,N,1000,100\\n1,AAA,E,400,100"
    >>> station_magnitudes(read(("day.csv", table)).readings, "ml-iaspei").computed.round(2).tolist()
    [3.12]
    """
    as_instance(readings, Readings, "readings")
    if not isinstance(scale, Scale | DurationScale | None):
        scale = parse_scale(as_instance(scale, str, "scale"))
    if combination is not None:
        combination = one_of(combination, COMBINATIONS, "combination")
    if magnitude_type is not None:
        _check_type(as_instance(magnitude_type, str, "magnitude_type"), readings)
    notes = []
    is_usual = scale is None and (scale := default_scale(readings, magnitude_type)) is not None
    if scale and is_usual:
        notes.append(Magnitudes.default_scale(type=scale.magnitude_type, scale=scale.name, equation=scale.equation))
    found = with_doubts(combine_readings(readings, scale, combination))
    return replace(found, notes=[*notes, *found.notes], is_usual_scale=is_usual)


def _check_type(magnitude_type: str, readings: Readings) -> None:
    """Refuse what is no magnitude type. A usual one that these readings lack is for ``deviations`` to refuse."""
    name = canonical_type(magnitude_type)
    if name and any(readings.types) and not family_of(name):
        one_of(name, dict.fromkeys([*filter(None, readings.types), "Md", "Mc", "Mw"]), "magnitude_type")


def with_doubts(found: StationMagnitudes) -> StationMagnitudes:
    """Add the doubts that come of comparing the result with the file's own station and event magnitudes."""
    doubts = event_doubts(found.readings, found.rows, found.reported, None)
    if scale := found.computed_by:
        of_stations = scale_doubts(found.rows, found.computed, found.scale) if found.scale else []
        doubts += of_stations or event_doubts(found.readings, found.rows, found.computed, scale)
    else:
        doubts += _probe_amplitudes(found.readings)
    return replace(found, notes=[*found.notes, *(doubt.message for doubt in doubts)], doubts=doubts)


def combine_readings(
    readings: Readings, scale: Scale | DurationScale | None = None, combination: Combination | None = None
) -> StationMagnitudes:
    """``station_magnitudes``, but it takes no scale unasked and makes no comparison with the file."""
    if scale and list(readings.types) == [""] and np.isnan(readings.reported).all():
        readings = replace(readings, types=[scale.magnitude_type])
    group, first = _grouped(readings)
    set_aside, counted = _verdicts(readings, group, len(first))
    known = {
        name: group_first(group, getattr(readings, name), len(first))
        for name in ("distance_km", "hypocentral_km", "azimuth_deg", "event_magnitude")
        if len(first) < len(group)
    }
    in_median = counted & ~outranked(readings, group, counted)
    reported = readings.reported if in_median.all() else np.where(in_median, readings.reported, np.nan)
    rows = replace(readings.take(first), reported=average_stations(group, reported, len(first)), set_aside=set_aside)
    rows = replace(rows, **known)  # type: ignore[arg-type]
    of_amplitudes, of_durations = (None, scale) if isinstance(scale, DurationScale) else (scale, None)
    combination = (combination or own_combination(of_amplitudes)) if of_amplitudes else None
    found = _compute(readings, group, counted, rows, scale, combination or "separate")
    problems = [
        Problem(
            rows.files[rows.file[row]],
            int(rows.line[row]),
            REASONS[found.blank[row]](),
            not np.isnan(rows.reported[row]),
        )
        for row in np.flatnonzero(found.failed)
    ]
    return StationMagnitudes(
        readings,
        rows,
        found.magnitude,
        of_amplitudes,
        combination,
        problems,
        found.notes,
        blank=found.blank,
        duration_scale=of_durations,
    )


def in_reported_median(readings: Readings) -> Mask:
    """Mark the readings whose reported magnitudes enter their station's, whether or not that is set aside."""
    group, first = _grouped(readings)
    counted = _verdicts(readings, group, len(first))[1]
    return counted & ~np.isnan(readings.reported) & ~outranked(readings, group, counted)


def with_usual_scales(magnitudes: StationMagnitudes) -> StationMagnitudes:
    """Compute each type that has no magnitudes at all by its own usual scale, for a listing of every type."""
    readings, valued = magnitudes.readings, magnitudes.counts_by_type(with_value=True)
    for name in magnitudes.counts_by_type():
        if (
            name in valued
            or not default_scale(readings, name)
            or (magnitudes.computed_by and takes(magnitudes.computed_by, name))
        ):
            continue
        own = np.flatnonzero(magnitudes.rows.type == list(readings.types).index(name))
        part = readings.take(readings.type == list(readings.types).index(name))
        if (part.motion[~np.isnan(part.amplitude)] == Motion.UNKNOWN).any():
            continue
        other = station_magnitudes(part, magnitude_type=name)
        assert magnitudes.blank is not None and other.blank is not None
        computed, blank = magnitudes.computed.copy(), magnitudes.blank.copy()
        computed[own], blank[own] = other.computed, other.blank
        problems, notes = [*magnitudes.problems, *other.problems], [*magnitudes.notes, *other.notes]
        doubts = [*magnitudes.doubts, *other.doubts]
        magnitudes = replace(magnitudes, computed=computed, blank=blank, problems=problems, notes=notes, doubts=doubts)
    return magnitudes


def _compute(
    readings: Readings,
    group: Codes,
    counted: Mask,
    rows: Readings,
    scale: Scale | DurationScale | None,
    combination: Combination,
) -> Computed:
    if scale is None:
        return without_scale(readings, group, rows)
    if isinstance(scale, DurationScale):
        return from_durations(readings, group, counted, rows, scale)
    return compute(readings, group, counted, rows, scale, combination)


def _grouped(readings: Readings) -> tuple[Codes, Codes]:
    return group_rows(readings.event, readings.station, readings.type)


def _verdicts(readings: Readings, group: Codes, count: int) -> tuple[NDArray[np.int8], Mask]:
    """Why each group is set aside, if it is, and the readings that its value comes from.

    A group is set aside with the last of its readings, or with the last of those that carry a reported magnitude.
    """
    is_used = readings.set_aside == SetAside.NO
    if is_used.all():
        return np.broadcast_to(np.int8(SetAside.NO), count), is_used
    is_reported = ~np.isnan(readings.reported)
    deciding = is_reported | (np.bincount(group[is_reported], minlength=count) == 0)[group]
    reason = np.zeros(count, dtype=np.int8)
    np.maximum.at(reason, group[deciding], readings.set_aside[deciding])
    reason[group[deciding & is_used]] = SetAside.NO
    return reason, is_used | (reason > 0)[group]


def default_scale(readings: Readings, asked: str | None) -> Scale | DurationScale | None:
    """The usual scale for the type asked for, or the commonest measured. ``None`` if the file reports that type."""
    types = list(readings.types)
    printed = np.bincount(readings.type[~np.isnan(readings.reported)], minlength=len(types))
    reported = [name for name, count in zip(types, printed, strict=True) if count]
    if asked and (name := canonical_type(asked)) in types:
        scale = None if name in reported else usual_scale(readings, name)
        return scale if scale and not any(takes(scale, other) for other in reported) else None
    # A station Mw comes from a spectrum, and says nothing of the amplitudes beside it.
    if set(reported) - {"Mw"}:
        return None
    measured = readings.type[~np.isnan(readings.amplitude)]
    if not measured.size and not reported:
        measured = readings.type[~np.isnan(readings.duration_s)]
    return usual_scale(readings, types[int(np.bincount(measured).argmax())]) if measured.size else None


def _probe_amplitudes(readings: Readings) -> list[Discrepancy]:
    """Whether the amplitudes behind printed magnitudes are wrong by orders of magnitude, judged on a sample."""
    measured, doubts = np.flatnonzero(readings.motion != Motion.UNKNOWN), []
    for scale in map(get_scale, _PROBES) if measured.size else ():
        is_taken = np.array([bool(name) and takes(scale, name) for name in readings.types], dtype=bool)
        if (rows := measured[is_taken[readings.type[measured]]]).size:
            is_sampled = np.arange(len(rows)) % (len(rows) // _MOST_PROBED + 1) == 0
            if len(readings.files) > 1:
                is_sampled |= rank_in_group(readings.file[rows]) < _FEWEST_PROBED_PER_FILE
            sample = readings.take(rows[is_sampled])
            with suppress(Question):
                found = combine_readings(sample, scale)
                doubts += amplitude_doubts(found.rows, found.computed, scale)
    return doubts
