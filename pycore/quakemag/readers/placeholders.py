"""Numbers that files write in place of a magnitude that was not computed."""

from dataclasses import replace

import numpy as np

from quakemag.grouping import Codes, Floats, Mask, group_first, group_median, group_rows
from quakemag.messages import Message, Phrase, first_few
from quakemag.readings import Readings

NEGATIVE_NINES = tuple(-float(f"{'9' * digits}.{'9' * decimals}") for digits in range(1, 7) for decimals in range(5))
"""−9, −9.9, −999.99 and the like."""
NOT_POSITIVE = (-1.0, *NEGATIVE_NINES)
"""Placeholders for what cannot be negative: an amplitude, a period, a duration or a distance."""
NEVER_MAGNITUDES = (*NEGATIVE_NINES, 9.9, 9.99, 99.9, 99.99, 999.0, 999.9, 9999.0)

_POSSIBLE_MAGNITUDES = (0.0, -1.0, -0.99)
"""Placeholders that could also be true values. The last is ``-99`` in a Fortran field with two implied decimals."""
_FAR, _FAR_FROM_FEW = 1.0, 2.5
"""How far from zero an event must be for these to be placeholders: with four readings or more, and with three.

Of two readings either may be the wrong one. The error rates are in docs/bulletins.md.
"""
_AGREES = 0.15
"""Of two readings, a zero is doubted only if the file's own magnitude is this close to the other."""
_SPREADS = 4
"""It must also be this many standard deviations of its other station magnitudes from zero."""
_SD_PER_MEDIAN_DEVIATION = 1.483
_PROOF, _FEWEST_TO_PROVE, _FAR_IF_PROVEN = 2.0, 3, 0.6
"""A file with three placeholders in events of 2.0 or more surely uses them, so there an event of 0.6 is enough."""
_FEWEST_ALL_ZERO = 3
"""This many stations do not all give exactly 0.0, unless the file has other magnitudes under ``_NEAR_ZERO``."""
_NEAR_ZERO = 0.25
_MOST_LINES = 8


class Placeholders:
    of_stations = Phrase(
        "Station magnitudes in {file} that are placeholders, such as 0.0 in a far larger event, and were taken as "
        "missing: {count:,} (lines {lines}).",
        "{file} 中有 {count:,} 个单台震级为占位值（如较大地震中的 0.0），已按缺测处理（第 {lines} 行）。",
    )
    doubtful = Phrase(
        "Station magnitudes in {file} of exactly 0.0 or −1 that lie far below their event's, but were kept: {count:,} "
        "(lines {lines}). If they stand for no value, blank them.",
        "{file} 中有 {count:,} 个单台震级恰为 0.0 或 −1，远低于所属地震的震级，但仍予保留（第 {lines} 行）。"
        "如其表示缺测，请将其留空。",
    )
    of_events = Phrase(
        "Events in {file} whose own magnitude is a placeholder, and was taken as missing: {count:,}.",
        "{file} 中有 {count:,} 个地震的台网震级为占位值，已按缺测处理。",
    )


def without_placeholders(readings: Readings) -> tuple[Readings, list[Message]]:
    """Blank the placeholders among one file's magnitudes, and say so. A reading that has nothing else is dropped."""
    suspects = (*NEVER_MAGNITUDES, *_POSSIBLE_MAGNITUDES)
    columns = readings.reported, readings.event_magnitude, readings.events.magnitude
    if not any(np.isin(values, suspects).any() for values in columns):
        return readings, []
    blanked, doubtful = _of_stations(readings)
    found = (Placeholders.of_stations, blanked), (Placeholders.doubtful, doubtful)
    notes = [_note(wording, readings, rows) for wording, rows in found if rows.any()]
    readings = replace(readings, reported=np.where(blanked, np.nan, readings.reported))
    readings, events = _without_those_of_events(readings)
    if events:
        notes.insert(0, Placeholders.of_events(file=readings.files[0], count=events))
    if blanked.any():
        readings = readings.take(~blanked | (readings.amplitude > 0) | (readings.duration_s > 0))
    return readings, notes


def _note(wording: Phrase, readings: Readings, rows: Mask) -> Message:
    """A magnitude that stands beside two amplitudes on one line is counted once."""
    first = group_rows(readings.line[rows], readings.event[rows], readings.station[rows], readings.type[rows])[1]
    lines = first_few(np.unique(readings.line[rows]).tolist(), _MOST_LINES)
    return wording(file=readings.files[0], count=len(first), lines=lines)


def _of_stations(readings: Readings) -> tuple[Mask, Mask]:
    """Mark the station magnitudes that are placeholders, and those that may be but are kept.

    Each is judged by the other station magnitudes of its event and type, and by the file's own magnitude.
    """
    reported = readings.reported
    never, suspect = np.isin(reported, NEVER_MAGNITUDES), np.isin(reported, _POSSIBLE_MAGNITUDES)
    group, first = group_rows(readings.event, readings.type)
    values = np.where(never | suspect, np.nan, reported)
    others = group_median(group, values, len(first))
    sd = _SD_PER_MEDIAN_DEVIATION * group_median(group, np.abs(values - others[group]), len(first))
    sizes = np.bincount(group[~np.isnan(reported) & ~never], minlength=len(first))
    own = group_first(group, readings.event_magnitude, len(first))
    own = np.where(np.isin(own, (*NEVER_MAGNITUDES, *_POSSIBLE_MAGNITUDES)), np.nan, own)
    limit = np.select([np.isnan(others) | (sizes > 3), sizes == 3], [_FAR, _FAR_FROM_FEW], np.inf)
    # Where the file's own magnitude is near zero, it is the others that are outlying.
    usual = np.where(np.isnan(others) | (np.abs(own) < _FAR_IF_PROVEN), own, others)[group]
    certain = _is_far(reported, usual, np.fmax(limit, _SPREADS * sd)[group])
    proofs = readings.type[certain & (usual >= _PROOF)]
    is_proven = np.bincount(proofs, minlength=len(readings.types)) >= _FEWEST_TO_PROVE
    likely = is_proven[readings.type] & _is_far(reported, usual, _FAR_IF_PROVEN)
    reaches_zero = np.bincount(readings.type[np.abs(values) < _NEAR_ZERO], minlength=len(readings.types)) > 0
    all_zero = np.isnan(usual) & (reported == 0) & (is_proven | ~reaches_zero)[readings.type]
    all_zero &= _station_counts(group, readings.station, all_zero)[group] >= _FEWEST_ALL_ZERO
    blanked = never | certain | likely | all_zero
    is_telling = (sizes >= 3) | (np.abs(own - others) <= _AGREES)
    return blanked, ~blanked & is_telling[group] & _is_far(reported, np.fmax(usual, own[group]), _FAR)


def _without_those_of_events(readings: Readings) -> tuple[Readings, int]:
    """Blank the file's own magnitudes where they are placeholders. Also return the number of such events.

    Stations of another type count only from afar, since an event of ML 0.0 can well have an Mw of 1.
    """
    events, given = readings.events, readings.event_magnitude
    group, first = group_rows(readings.event, readings.type)
    of_type = group_median(group, readings.reported, len(first))[group]
    in_rows = np.isin(given, NEVER_MAGNITUDES) | _is_far(given, of_type, _FAR)
    own_type, types = events.magnitude_type[readings.event], np.array(readings.types, dtype=object)[readings.type]
    is_alike = (own_type == types) | (own_type == "") | (types == "")
    of_alike = group_median(readings.event, np.where(is_alike, readings.reported, np.nan), len(events))
    of_any = group_median(readings.event, readings.reported, len(events))
    in_events = np.isin(events.magnitude, NEVER_MAGNITUDES) | _is_far(events.magnitude, of_alike, _FAR)
    in_events |= np.isnan(of_alike) & _is_far(events.magnitude, of_any, _FAR_FROM_FEW)
    count = len(np.union1d(readings.event[in_rows], np.flatnonzero(in_events)))
    events = replace(events, magnitude=np.where(in_events, np.nan, events.magnitude))
    return replace(readings, events=events, event_magnitude=np.where(in_rows, np.nan, given)), count


def _is_far(values: Floats, usual: Floats, limit: Floats | float) -> Mask:
    """Mark the possible placeholders that cannot belong to an event whose ``usual`` magnitude is as given."""
    return np.asarray((np.isin(values, _POSSIBLE_MAGNITUDES) & (usual >= limit)) | ((values == 0) & (usual <= -limit)))


def _station_counts(group: Codes, station: Codes, chosen: Mask) -> Codes:
    """The number of different stations among the chosen rows of each group."""
    first = group_rows(group[chosen], station[chosen])[1]
    return np.bincount(group[chosen][first], minlength=len(group))
