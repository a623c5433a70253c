"""The columns of each table of results."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from quakemag.frames import Frame, with_settings
from quakemag.grouping import Floats, Names
from quakemag.messages import Language, Message, Problem
from quakemag.network import Deviations, StationMagnitudes
from quakemag.network.check import Disagreements
from quakemag.network.choices import file_verdicts
from quakemag.network.computing import REASONS
from quakemag.network.discrepancies import file_magnitudes
from quakemag.readings import COMPONENT_LETTERS, Readings, SetAside
from quakemag.reports.deviations.conditions import conditions_in_words


def readings_frame(magnitudes: StationMagnitudes, language: Language = "en") -> Frame:
    rows, row_of = magnitudes.rows, magnitudes.row_of
    blanks = {phrase: phrase.text(language) for phrase in REASONS}
    remarks = [blanks[reason] if reason else "" for reason in magnitudes.why_blank]
    return {
        **_magnitude_columns(rows, magnitudes.computed),
        "set_aside": _verdicts(rows, language),
        "n_readings": np.bincount(row_of, minlength=len(rows)),
        "n_set_aside": np.bincount(row_of[magnitudes.readings.set_aside > 0], minlength=len(rows)),
        "file_event_magnitude": file_magnitudes(rows),
        "remark": np.array(remarks, dtype=object),
    }


def channels_frame(magnitudes: StationMagnitudes, language: Language = "en") -> Frame:
    """Each reading as the file gives it, with what the scale makes of it alone."""
    readings = magnitudes.readings
    computed = magnitudes.each_alone(np.arange(len(readings)))
    return {
        **_magnitude_columns(readings, computed),
        "set_aside": _verdicts(readings, language),
        "component": np.array(COMPONENT_LETTERS, dtype=object)[readings.component],
    }


def _magnitude_columns(rows: Readings, computed: Floats) -> Frame:
    return {
        "event": rows.events.id[rows.event],
        "network": rows.stations.network[rows.station],
        "station": rows.stations.code[rows.station],
        "type": np.array(rows.types, dtype=object)[rows.type],
        "distance_km": rows.distance_km,
        "reported": rows.reported,
        "computed": computed,
        "file": np.array(rows.files, dtype=object)[rows.file],
        "line": rows.line,
    }


def _verdicts(rows: Readings, language: Language) -> Names:
    reasons = [code.reason.text(language) if code.reason else "" for code in SetAside]
    return np.array(reasons, dtype=object)[rows.set_aside]


def stations_frame(result: Deviations) -> Frame:
    return with_settings(result.as_columns(), result.describe())


def events_frame(result: Deviations) -> Frame:
    return with_settings(_event_columns(result), result.describe())


def _event_columns(result: Deviations) -> Frame:
    return {**result.events.as_columns(), "file_magnitude": result.file_magnitude}


def set_aside_frame(result: Deviations, language: Language = "en") -> Frame:
    """The readings of the result's type that are set aside, or that are used though the file sets them aside."""
    readings = result.magnitudes.readings
    given = file_verdicts(readings)
    of_type = readings.type == list(readings.types).index(result.magnitude_type)
    rows = np.flatnonzero(of_type & ((readings.set_aside > 0) | (given > 0)))
    chosen = readings.take(rows)
    return {
        **_magnitude_columns(chosen, result.magnitudes.each_alone(rows)),
        "used": chosen.set_aside == SetAside.NO,
        "reason": _verdicts(
            replace(chosen, set_aside=np.where(chosen.set_aside, chosen.set_aside, given[rows])), language
        ),
    }


def deviations_workbook(
    result: Deviations, language: Language = "en", notes: Iterable[Message] = ()
) -> dict[str, Frame]:
    """The worksheets, by name. ``notes`` are those of the report that was read, and tell what it assumed."""
    described, events, used = result.describe(), result.magnitudes.readings.events, result.events.index
    depths = {"depth_km": events.depth_km[used], "depth_assumed": events.depth_assumed[used].astype(bool)}
    return {
        "stations": stations_frame(result),
        "events": with_settings({**_event_columns(result), **depths}, described),
        "shares": result.shares.as_columns(),
        "outliers": result.outliers.as_columns(),
        "set aside": set_aside_frame(result, language),
        "left out": {
            "reason": [reason.text(language) for reason, _ in result.excluded],
            "n": [count for _, count in result.excluded],
        },
        "settings": {"setting": list(described), "value": list(described.values())},
        "conditions": {"condition": [each.text(language) for each in conditions_in_words(result, notes)]},
    }


def disagreements_frame(found: Disagreements, language: Language = "en") -> Frame:
    slips = (found.slip(index) for index in range(len(found.row)))
    frame = _magnitude_columns(found.magnitudes.rows.take(found.row), found.magnitudes.computed[found.row])
    causes = [slip.description.text(language) if slip else "" for slip in slips]
    scale = found.magnitudes.scale
    settings = {"scale": scale.id if scale else "", "components": str(found.magnitudes.combination)}
    settings |= {" ".join(rule.names): f"{rule.match.scale.id} {rule.match.combination}" for rule in found.rules[1:]}
    return with_settings({**frame, "difference": found.difference, "possible_cause": causes}, settings)


def problems_frame(problems: Sequence[Problem], language: Language = "en") -> Frame:
    return {
        "file": [problem.file for problem in problems],
        "line": [problem.line for problem in problems],
        "skipped": [not problem.kept for problem in problems],
        "reason": [problem.reason.text(language) for problem in problems],
    }
