"""A table of station coordinates."""

import numpy as np

from quakemag.messages import InputError, Problem
from quakemag.questions import ReadOptions
from quakemag.readers.neighbours import north_or_east
from quakemag.readers.origins import station_cards
from quakemag.readers.table.columns import find_station_ids
from quakemag.readers.table.fields import FIELDS
from quakemag.readers.table.lengths import elevations_m
from quakemag.readers.table.station_ids import row_station_ids
from quakemag.readings import Stations
from quakemag.steps import Steps
from quakemag.tables import Field, open_table

STATION_FIELDS = (
    FIELDS["network"],
    Field("station", FIELDS["station"].label, f"{FIELDS['station'].headers} code name"),
    *(
        Field(name, field.label, f"{field.headers} {FIELDS[name].headers}")
        for name in ("latitude", "longitude")
        for field in [FIELDS[f"station_{name}"]]
    ),
    Field("elevation_m", FIELDS["elevation_m"].label, f"{FIELDS['elevation_m'].headers} ele altitude alt height"),
)


def is_station_list(file: str, text: str) -> bool:
    """Whether the text is meant as one: a table of numbers that names two of station, latitude and longitude."""
    try:
        table = open_table(file, text, STATION_FIELDS, ReadOptions())
    except InputError:
        return False
    has_numbers = any(character.isdigit() for row in table.sample for cell in row for character in cell)
    return has_numbers and len(table.columns.keys() & {"station", "latitude", "longitude"}) >= 2


def read_station_list(file: str, text: str, options: ReadOptions) -> Steps[tuple[Stations, list[Problem]]]:
    """Read a table of stations, or SEISAN's or HYPO71's station cards, and list the lines that cannot be used."""
    if station_cards.detect(text):
        return station_cards.read(file, text)
    table = open_table(file, text, STATION_FIELDS, options)
    find_station_ids(table)
    table.require(["station"], ["latitude"], ["longitude"])
    cells = yield from table.load()
    written, ids = row_station_ids(cells)
    stations = Stations.of(
        len(cells),
        network=np.array([id.network for id in ids], dtype=object)[written],
        code=np.array([id.code for id in ids], dtype=object)[written],
        latitude=north_or_east(cells, "latitude", required=True),
        longitude=north_or_east(cells, "longitude", required=True),
        elevation_m=elevations_m(cells, []),
    )
    good, problems = cells.finish()
    # A list of channels or of epochs names a station many times. Its last place is kept.
    last = {name: row for row, name in zip(np.flatnonzero(good), stations.name[good], strict=True)}
    return stations.take(np.array(list(last.values()), dtype=np.intp)), problems
