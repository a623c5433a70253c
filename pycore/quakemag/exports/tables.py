"""The columns of each table of results."""

from collections.abc import Sequence

import numpy as np

from quakemag.exports.sheet import Sheet
from quakemag.messages import Language
from quakemag.network import Deviations, StationMagnitudes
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
    names = ("station", "region", "n", "mean_deviation", "sd", "correction", "enough_samples")
    return {name: getattr(result.stations, name) for name in names}


def events_sheet(result: Deviations) -> Sheet:
    return {name: getattr(result.events, name) for name in ("event", "n", "magnitude", "sd")}


def problems_sheet(problems: Sequence[Problem], language: Language = "en") -> Sheet:
    return {
        "file": [problem.file for problem in problems],
        "line": [problem.line for problem in problems],
        "skipped": [not problem.kept for problem in problems],
        "reason": [problem.reason.text(language) for problem in problems],
    }
