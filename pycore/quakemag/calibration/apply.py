"""Applies a set of corrections to a report, and sums up how its event magnitudes change."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from quakemag.calibration.amplitudes import amplitudes_of
from quakemag.calibration.corrections import Corrections
from quakemag.calibration.equations import about_mean
from quakemag.calibration.phrases import Calibrating
from quakemag.frames import Frame, Framed
from quakemag.grouping import Codes, Floats, Mask, Names, group_rows
from quakemag.messages import InputError, Message, Phrase, first_few
from quakemag.network import Deviations, Settings, StationMagnitudes, deviations, station_magnitudes
from quakemag.network.averages import average_events
from quakemag.network.choices import choices_of, file_verdicts, named_stations
from quakemag.network.magnitudes import combine_readings
from quakemag.network.outliers import ROUNDING
from quakemag.network.selection import outside
from quakemag.network.settings import parse_scale
from quakemag.options import as_instance
from quakemag.readings import Readings, station_ids
from quakemag.regions import ALL, OUTSIDE, Regions
from quakemag.scales import SCALES, DurationScale, Scale
from quakemag.scales.catalogue import as_scale
from quakemag.stations import as_station, find_stations

_MOST_NAMES = 15


class Applying:
    other_type = Phrase(
        "The corrections are for {made}, but these magnitudes are {used}.",
        "校正值针对 {made}，而当前震级为 {used}。",
    )
    other_scale = Phrase(
        "The corrections were found with {made}, but are applied to {used}. They may not hold.",
        "校正值是用{made}求得的，现在却用于{used}，可能并不适用。",
    )
    other_band = Phrase(
        "The corrections were found for magnitudes {low:g} to {high:g}. Events outside that, corrected too: {count:,}.",
        "校正值是针对 {low:g} 至 {high:g} 级的事件求得的。有 {count:,} 个事件超出此范围，同样作了校正。",
    )
    reported = Phrase("the magnitudes in the report", "报告中给出的震级")
    by_scale = Phrase("magnitudes by {scale}", "按 {scale} 计算的震级")
    by_curve = Phrase("magnitudes by their own curve", "按其自带量规函数计算的震级")
    recomputed = Phrase(
        "The station magnitudes were recomputed from the amplitudes, to match the corrections: {basis}.",
        "为与校正值一致，单台震级已由振幅重新计算：{basis}。",
    )
    beyond = Phrase(
        "Station magnitudes left out because their amplitude or distance is missing or out of range: {count:,}.",
        "有 {count:,} 个单台震级因振幅或距离缺失、或超出范围而未使用。",
    )
    regions_needed = Phrase(
        "The corrections are by region ({regions}) but carry no outlines, and the report names no regions. "
        "Choose the regions.",
        "校正值按分区给出（{regions}）但不含边界，报告中也没有分区名。请选择分区。",
    )
    uncorrected = Phrase(
        "Station magnitudes with no correction, which are used as they are: {count:,}, from {stations}.",
        "有 {count:,} 个单台震级没有校正值，按原值使用，来自：{stations}。",
    )
    set_aside = Phrase(
        "Station magnitudes that are set aside or left out, and so enter no event: {count:,}.",
        "有 {count:,} 个单台震级已被弃用或剔除，不参与事件震级的计算。",
    )
    with_weights = Phrase(
        "The corrections were found without the readings that the file sets aside, but here those are used.",
        "求校正值时未使用文件中已弃用的读数，而此处使用了它们。",
    )
    without_weights = Phrase(
        "The corrections were found with the readings that the file sets aside, but here those are not used.",
        "求校正值时使用了文件中已弃用的读数，而此处未使用它们。",
    )
    left_out_then = Phrase(
        "These stations were left out when the corrections were found, but count here: {stations}.",
        "求校正值时剔除了以下台站，而此处计入了它们：{stations}。",
    )
    none_match = Phrase(
        "None of the corrections fits a station and region of this report.", "没有任何校正值与此报告的台站和分区相符。"
    )


@dataclass(frozen=True, eq=False)
class Change:
    """The magnitudes of the same events, before and after correction.

    Parameters
    ----------
    event : array of str
        The events' ids.
    before, after : array of float
        Their magnitudes.
    """

    event: Names
    before: Floats
    after: Floats

    @property
    def mean_shift(self) -> float:
        return float(np.mean(self.after - self.before))

    @property
    def largest(self) -> tuple[str, float]:
        """The event that changes most, and by how much."""
        row = int(np.abs(self.after - self.before).argmax())
        return self.event[row], float(self.after[row] - self.before[row])

    def frequency(self) -> tuple[Floats, Codes, Codes]:
        """Return magnitudes in steps of 0.1, and the number of events at or above each, before and after."""
        both = np.concatenate([self.before, self.after]) + ROUNDING
        steps = np.arange(np.floor(both.min() * 10), np.floor(both.max() * 10) + 1) / 10
        return steps, _at_or_above(self.before, steps), _at_or_above(self.after, steps)


def _at_or_above(magnitudes: Floats, steps: Floats) -> Codes:
    return len(magnitudes) - np.searchsorted(np.sort(magnitudes), steps - ROUNDING)


@dataclass(frozen=True, eq=False)
class Corrected(Framed):
    """A report with corrections applied. See ``station_magnitude``, ``event_magnitude`` and ``change``.

    Parameters
    ----------
    corrections : Corrections
        The set that was applied.
    before : Deviations
        The uncorrected magnitudes.
    correction : array of float
        What was added to each station magnitude of ``before``; NaN where the set has no correction.
    warnings, notes : sequence of Message
        Reasons why the corrections may not suit this report, and remarks on what was done.
    printed : Deviations, optional
        The reported magnitudes, where those of ``before`` were computed in their place.
    """

    corrections: Corrections
    before: Deviations
    correction: Floats
    warnings: Sequence[Message]
    notes: Sequence[Message]
    printed: Deviations | None = None

    @property
    def change(self) -> Change:
        """The change in the event magnitudes that the station corrections make."""
        return Change(self.before.events.event, self.before.events.magnitude, self.event_magnitude)

    @property
    def change_from_printed(self) -> Change | None:
        """The change from the reported magnitudes, which includes the effect of the curve or scale."""
        if self.printed is None:
            return None
        events = self.printed.events
        _, old, new = np.intersect1d(events.index, self.before.events.index, assume_unique=True, return_indices=True)
        return Change(events.event[old], events.magnitude[old], self.event_magnitude[new]) if old.size else None

    @cached_property
    def station_magnitude(self) -> Floats:
        return self.before.magnitude + np.nan_to_num(self.correction)

    @cached_property
    def event_magnitude(self) -> Floats:
        """The corrected magnitude of each of ``before.events``."""
        before = self.before
        return average_events(before.event, self.station_magnitude, len(before.events.n), before.settings.average)

    @cached_property
    def scatter(self) -> tuple[float, float] | None:
        """The rms of station minus event mean, before and after, if any event has two stations."""
        event, shared = self.before.event, self.before.events.n[self.before.event] > 1
        if not shared.any():
            return None
        before, after = (
            about_mean(event, values)[shared] for values in (self.before.magnitude, self.station_magnitude)
        )
        return float(np.sqrt(np.mean(before**2))), float(np.sqrt(np.mean(after**2)))

    def as_columns(self) -> Frame:
        """Return a row for each station magnitude, before and after its correction."""
        before = self.before
        return {
            "event": before.events.event[before.event],
            "station": before.magnitudes.rows.stations.name[before.station],
            "region": before.region,
            "uncorrected": before.magnitude,
            "correction": self.correction,
            "corrected": self.station_magnitude,
        }


def apply_corrections(
    corrections: Corrections,
    readings: Readings,
    *,
    scale: Scale | DurationScale | str | None = None,
    magnitude_type: str | None = None,
    regions: Regions | None = None,
) -> Corrected:
    """Correct every station magnitude of one type, and average the events as the corrections' own were.

    Parameters
    ----------
    corrections : Corrections
        From ``Corrections.of`` or ``read_corrections``. A station that has none is used as it is.
    readings : Readings
        The report to correct.
    scale : Scale, DurationScale or str, optional
        A scale, or its id, to compute the station magnitudes by. By default they are recomputed by the corrections'
        own curve or scale where the amplitudes allow, and are otherwise taken as reported.
    magnitude_type : str, optional
        The type to correct. By default, that of the corrections.
    regions : Regions, optional
        Outlines, for corrections by region that carry none.

    Returns
    -------
    Corrected

    Examples
    --------
    >>> from quakemag.calibration import StationCorrection
    >>> from quakemag.readers import read
    >>> readings = read(("day.csv", b"event,station,ML\\n1,BAS,3.0\\n1,MAS,3.4\\n")).readings
    >>> ours = Corrections(stations=[StationCorrection(code="MAS", correction=-0.2)])
    >>> apply_corrections(ours, readings).event_magnitude.round(2).tolist()
    [3.1]
    """
    as_instance(corrections, Corrections, "corrections")
    as_instance(readings, Readings, "readings")
    if not isinstance(scale, DurationScale | None):
        scale = parse_scale(scale) if isinstance(scale, str) else as_scale(scale)
    if magnitude_type is None and corrections.magnitude_type and corrections.magnitude_type in readings.types:
        magnitude_type = corrections.magnitude_type
    made = Applying.by_curve() if corrections.curve else _basis(corrections.scale)
    regions_used = _regions(corrections, readings, regions)
    settings = Settings(
        magnitude_type=magnitude_type, min_stations=1, average=corrections.average, regions=regions_used
    )

    notes, warnings = [], []
    if scale is None and (matching := _as_calibrated(corrections, readings)):
        before = deviations(matching, replace(settings, source="computed"))
        notes += [Applying.recomputed(basis=made), *matching.notes]
        lacking = _of_type(before) & (matching.rows.set_aside == 0) & np.isnan(matching.computed)
        notes += [Applying.beyond(count=int(lacking.sum()))] if lacking.any() else []
    else:
        magnitudes = station_magnitudes(
            readings, scale, combination=corrections.components, magnitude_type=magnitude_type
        )
        before = deviations(magnitudes, settings)
        used = _basis(magnitudes.computed_by.id if magnitudes.computed_by else None)
        notes += magnitudes.notes
        warnings += [Applying.other_scale(made=made, used=used)] if used != made and corrections.settings else []
    warnings += _other_magnitudes(corrections, before) + _other_choices(corrections, readings)
    if count := int(((before.magnitudes.rows.set_aside != 0) & _of_type(before)).sum()):
        notes.append(Applying.set_aside(count=count))

    correction = _look_up(corrections, before)
    if (lacking := np.isnan(correction)).all():
        raise InputError(Applying.none_match)
    if lacking.any():
        names = sorted(before.magnitudes.rows.stations.name[np.unique(before.station[lacking])])
        notes.append(Applying.uncorrected(count=int(lacking.sum()), stations=first_few(names, _MOST_NAMES)))
    return Corrected(corrections, before, correction, warnings, notes, _printed(readings, before))


def apply_to_source(corrections: Corrections, result: Deviations) -> Corrected:
    """Correct the whole of the report that ``result``, and so the corrections, came from."""
    magnitudes = result.magnitudes
    scale = magnitudes.computed_by if result.is_computed and corrections.curve is None else None
    return apply_corrections(
        corrections, magnitudes.readings, scale=scale, magnitude_type=result.magnitude_type or None
    )


def _regions(corrections: Corrections, readings: Readings, given: Regions | None) -> Regions | Literal["column"] | None:
    """Choose how events are placed in the corrections' regions: by outlines, or else by the report's own names."""
    if given is not None:
        as_instance(given, Regions, "regions")
    if not corrections.region_names:
        return None
    if outlines := corrections.regions or given:
        return outlines
    if not any(readings.events.region) and corrections.region_names != [OUTSIDE]:
        raise InputError(Applying.regions_needed(regions=corrections.region_names), field="regions")
    return "column"


def _other_magnitudes(corrections: Corrections, before: Deviations) -> list[Message]:
    """Warn where the magnitudes are of another type or size than those that the corrections were found for."""
    made, used, warnings = corrections.magnitude_type, before.magnitude_type, []
    if made and used and made != used:
        warnings.append(Applying.other_type(made=made, used=used))
    low, high = corrections.magnitude_band
    if count := int(outside(before.events.magnitude, (low, high)).sum()):
        warnings.append(Applying.other_band(low=low, high=high, count=count))
    return warnings


def _printed(readings: Readings, before: Deviations) -> Deviations | None:
    if not before.is_computed or np.isnan(readings.reported).all():
        return None
    try:
        return deviations(
            combine_readings(readings),
            replace(before.settings, source="reported", magnitude_type=before.magnitude_type),
        )
    except InputError:
        return None


def _of_type(result: Deviations) -> Mask:
    rows = result.magnitudes.rows
    return np.asarray(rows.type == list(rows.types).index(result.magnitude_type))


def _other_choices(corrections: Corrections, readings: Readings) -> list[Message]:
    """Warn where other readings count than did when the corrections were found."""
    made, used = corrections.settings, choices_of(readings)
    if not made:
        return []
    warnings = []
    if ("ignore_weights" in made) != used.ignore_weights and file_verdicts(readings).any():
        warnings.append(Applying.with_weights() if used.ignore_weights else Applying.without_weights())
    counted = readings.stations.take(np.unique(readings.station[readings.set_aside == 0]))
    if (back := named_stations(counted, made.get("stations_left_out", "").split())).any():
        warnings.append(Applying.left_out_then(stations=list(counted.name[back])))
    return warnings


def _basis(scale: str | None) -> Message:
    return Applying.by_scale(scale=scale) if scale else Applying.reported()


def _as_calibrated(corrections: Corrections, readings: Readings) -> StationMagnitudes | None:
    """Station magnitudes by the corrections' own curve or scale, if they have one and the report has amplitudes."""
    curve, scale, settings = corrections.curve, None, corrections.settings
    with suppress(InputError):  # A scale that this version does not know.
        scale = parse_scale(corrections.scale or "", settings.get("coefficients", ""), settings.get("gamma_per_km", ""))
    if curve:
        model = SCALES.get(settings.get("components_as", ""))
        measured = amplitudes_of(readings, curve.distance_kind, model, corrections.components)
        magnitudes = measured.by(curve)
        if np.isnan(magnitudes.computed).all() and not np.isnan(measured.log_mm).all():
            raise InputError(Calibrating.left_out(count=len(magnitudes)))
    elif scale:
        magnitudes = station_magnitudes(readings, scale, combination=corrections.components)
    else:
        return None
    return None if np.isnan(magnitudes.computed).all() else magnitudes


def _look_up(corrections: Corrections, before: Deviations) -> Floats:
    """Return each station magnitude's correction: its region's, or else one for all regions, or else NaN."""
    known = [as_station((entry.network, entry.code)) for entry in corrections.stations]
    values = {
        (station, entry.region): entry.correction for station, entry in zip(known, corrections.stations, strict=True)
    }
    found = find_stations(station_ids(before.magnitudes.rows.stations), known)

    def value(station: int, region: str) -> float:
        if (index := found[station]) is None:
            return np.nan
        return values.get((known[index], region), values.get((known[index], ALL), np.nan))

    region = np.unique(before.events.region, return_inverse=True)[1][before.event]
    cell, first = group_rows(before.station, region)
    return np.array(list(map(value, before.station[first], before.region[first])))[cell]
