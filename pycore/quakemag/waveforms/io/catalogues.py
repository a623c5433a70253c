"""Several files' origins and picks as one catalogue, in which each earthquake stands once."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from quakemag.readers.catalogue import Catalogue
from quakemag.readers.merge import first_of_each, stack
from quakemag.readers.same_events import FileEvents, match_events
from quakemag.readings import Events, Picks, Stations

_LONGEST_TRAVEL = np.timedelta64(1, "h")
"""No phase that is picked for a magnitude arrives later."""


def assign_picks(picks: Picks, events: Events) -> Picks:
    """Give each pick of no event (−1) to the last event before it, if there is one within an hour."""
    if not len(events):
        return picks
    order = np.argsort(events.time, kind="stable")
    last = np.searchsorted(events.time[order], picks.time, side="right") - 1
    is_near = (last >= 0) & (picks.time - events.time[order[last]] < _LONGEST_TRAVEL)
    return replace(picks, event=np.where((picks.event < 0) & is_near, order[last], picks.event))


def merge_catalogues(catalogues: Sequence[Catalogue]) -> Catalogue:
    """Join events as ``read`` does: the first file gives the origin, later ones fill its blanks, and all give picks."""
    matches = match_events([FileEvents(each.events, utc_offset_h=0, for_records=True) for each in catalogues])
    picks = [
        replace(catalogue.picks, event=np.append(numbers, -1)[catalogue.picks.event])
        for catalogue, numbers in zip(catalogues, matches.numbers, strict=True)
    ]
    return Catalogue(
        first_of_each(stack(Events, [each.events for each in catalogues]), matches.all_numbers),
        stack(Picks, picks),
        stack(Stations, [each.stations for each in catalogues]),
    )
