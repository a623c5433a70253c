"""Several files' origins and picks as one catalogue, in which each earthquake stands once."""

from collections.abc import Sequence
from dataclasses import replace

from quakemag.readers.catalogue import Catalogue
from quakemag.readers.merge import first_of_each, stack
from quakemag.readers.same_events import FileEvents, match_events
from quakemag.readings import Events, Picks, Stations


def merge_catalogues(catalogues: Sequence[Catalogue]) -> Catalogue:
    """Join events as ``read`` does: the first file gives the origin, later ones fill its blanks, and all give picks."""
    matches = match_events([FileEvents(each.events, utc_offset_h=0, for_records=True) for each in catalogues])
    picks = [
        replace(catalogue.picks, event=numbers[catalogue.picks.event])
        for catalogue, numbers in zip(catalogues, matches.numbers, strict=True)
    ]
    return Catalogue(
        first_of_each(stack(Events, [each.events for each in catalogues]), matches.all_numbers),
        stack(Picks, picks),
        stack(Stations, [each.stations for each in catalogues]),
    )
