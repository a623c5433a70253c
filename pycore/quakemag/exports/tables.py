"""The columns of each table of results."""

from collections.abc import Sequence

import numpy as np

from quakemag.exports.sheet import Sheet, with_settings
from quakemag.messages import Language
from quakemag.network import Check, Deviations, StationMagnitudes
from quakemag.network.check import Disagreements
from quakemag.readings import Problem


def readings_sheet(magnitudes: StationMagnitudes) -> Sheet:
    rows = magnitudes.rows
    return {
        "event": rows.events.id[rows.event],
        "network": rows.stations.network[rows.station],
        "station": rows.stations.code[rows.station],
        "type": np.array(rows.types, dtype=object)[rows.type],
        "distance_km": rows.distance_km,
        "reported": magnitudes.reported,
        "computed": magnitudes.computed,
        "file": np.array(rows.files, dtype=object)[rows.file],
        "line": rows.line,
    }


def stations_sheet(result: Deviations) -> Sheet:
    names = ("station", "region", "n", "mean_deviation", "sd", "correction", "enough_samples", "ci95")
    return with_settings({name: getattr(result.stations, name) for name in names}, result.describe())


def events_sheet(result: Deviations) -> Sheet:
    names = ("event", "n", "magnitude", "sd", "region")
    return with_settings({name: getattr(result.events, name) for name in names}, result.describe())


def outliers_sheet(result: Deviations) -> Sheet:
    return {name: getattr(result.outliers, name) for name in ("event", "station", "magnitude", "median", "left_out")}


def deviations_workbook(result: Deviations, language: Language = "en") -> dict[str, Sheet]:
    described = result.describe()
    return {
        "stations": stations_sheet(result),
        "events": events_sheet(result),
        "shares": {name: getattr(result.shares, name) for name in ("band", "n", "within_03", "within_06")},
        "outliers": outliers_sheet(result),
        "left out": {
            "reason": [reason.text(language) for reason, _ in result.excluded],
            "n": [count for _, count in result.excluded],
        },
        "settings": {"setting": list(described), "value": list(described.values())},
    }


def matches_sheet(check: Check) -> Sheet:
    names = ("combination", "assumed_unit", "n", "share", "offset")
    columns = {name: [getattr(match, name) for match in check.matches] for name in names}
    return {"scale": [match.scale.id for match in check.matches], **columns}


def disagreements_sheet(found: Disagreements, language: Language = "en") -> Sheet:
    slips = (found.slip(index) for index in range(len(found.row)))
    sheet = {name: np.asarray(values)[found.row] for name, values in readings_sheet(found.magnitudes).items()}
    causes = [slip.description.text(language) if slip else "" for slip in slips]
    scale = found.magnitudes.scale
    settings = {"scale": scale.id if scale else "", "components": str(found.magnitudes.combination)}
    return with_settings({**sheet, "difference": found.difference, "possible_cause": causes}, settings)


def problems_sheet(problems: Sequence[Problem], language: Language = "en") -> Sheet:
    return {
        "file": [problem.file for problem in problems],
        "line": [problem.line for problem in problems],
        "skipped": [not problem.kept for problem in problems],
        "reason": [problem.reason.text(language) for problem in problems],
    }
