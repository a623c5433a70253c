"""Readings that another page made, in a form that can be kept as the report's file."""

import json
from typing import Any

import numpy as np

from quakemag.messages import InputError
from quakemag.readers import Report
from quakemag.readers.result import Source as ReadSource
from quakemag.readings import Events, Readings, Stations
from quakemag_web.translations.stations import ReportSource

_START = b'{"format": "quakemag-readings", "version": 1, '
_SIMULATED = _START + b'"simulated": true'


def pack(readings: Readings, *, simulated: bool) -> bytes:
    """The readings as JSON. Columns go by name, so one added in a later version is blank in older saved work."""

    def columns(table: Readings | Events | Stations) -> dict[str, list[Any]]:
        return {
            name: (values.astype(str) if values.dtype.kind == "M" else values).tolist()
            for name, values in table.columns().items()
        }

    document = {"simulated": simulated, "types": list(readings.types), "files": list(readings.files)}
    tables = {"events": columns(readings.events), "stations": columns(readings.stations), "readings": columns(readings)}
    return _START + json.dumps(document | tables).encode()[1:]


def is_packed(content: bytes) -> bool:
    return content[: len(_START)] == _START


def is_simulated(content: bytes) -> bool:
    return content[: len(_SIMULATED)] == _SIMULATED


def unpack(name: str, content: bytes) -> Report:
    try:
        document = json.loads(content)
        events = Events.of(len(document["events"]["id"]), **document["events"])
        stations = Stations.of(len(document["stations"]["code"]), **document["stations"])
        columns = {key: values for key, values in document["readings"].items() if key in Readings.__dataclass_fields__}
        indexed = {"events": events, "stations": stations, "types": document["types"], "files": document["files"]}
        readings = Readings.of(len(columns["event"]), **indexed, **columns)
        for key, table in indexed.items():
            np.arange(len(table))[getattr(readings, key.removesuffix("s"))]
    except (ValueError, LookupError, TypeError, AttributeError) as error:
        raise InputError(ReportSource.damaged(file=name)) from error
    return Report(readings, [ReadSource(name, ReportSource.handed_over, None)])
