"""Several files' origins and picks as one catalogue, in which each earthquake stands once."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from quakemag.geography import distance_and_azimuth_deg
from quakemag.readers.catalogue import Catalogue
from quakemag.readings import Events, Picks, Stations

_SAME_MS, _SAME_DEG = 5000, 0.5
"""How far two solutions for one event may differ."""
Columns = TypeVar("Columns", Events, Picks, Stations)


def stack(kind: type[Columns], parts: Sequence[Columns]) -> Columns:
    columns = [kind.of(0).columns(), *(part.columns() for part in parts)]
    return kind(**{name: np.concatenate([part[name] for part in columns]) for name in columns[0]})


def merge_catalogues(catalogues: Sequence[Catalogue]) -> Catalogue:
    """The first file to give an event gives its origin, and all give their picks. One file's events stay apart."""
    events = stack(Events, [catalogue.events for catalogue in catalogues])
    times_ms = events.time.astype(np.int64).tolist()
    known: dict[int, list[int]] = defaultdict(list)
    kept: dict[int, int] = {}
    picks, first = [], 0
    for catalogue in catalogues:
        numbers = []
        for row in range(first, first + len(catalogue.events)):
            slot = times_ms[row] // _SAME_MS
            near = sorted(
                (abs(times_ms[other] - times_ms[row]), other)
                for step in (-1, 0, 1)
                for other in known[slot + step]
                if other < first
            )
            same = next((other for apart, other in near if apart <= _SAME_MS and _is_near(events, row, other)), row)
            if same == row:
                known[slot].append(row)
            numbers.append(kept.setdefault(same, len(kept)))
        picks.append(replace(catalogue.picks, event=np.array(numbers, np.intp)[catalogue.picks.event]))
        first += len(numbers)
    stations = stack(Stations, [catalogue.stations for catalogue in catalogues])
    return Catalogue(events.take(np.array(list(kept), np.intp)), stack(Picks, picks), stations)


def _is_near(events: Events, one: int, other: int) -> bool:
    latitude, longitude = events.latitude, events.longitude
    apart_deg, _ = distance_and_azimuth_deg(latitude[one], longitude[one], latitude[other], longitude[other])
    return bool(apart_deg <= _SAME_DEG)
