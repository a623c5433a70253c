"""Changes to a sheet's text that leave its other lines as they were typed."""

from contextlib import suppress
from dataclasses import replace

from quakemag.event_sheet import lines
from quakemag.event_sheet.entries import Entry
from quakemag.event_sheet.magnitudes import entries_of
from quakemag.event_sheet.settings import SheetSettings
from quakemag.messages import InputError, Message
from quakemag.stations import unify_stations

_MOST_TO_SPLIT = 5000


def with_added(text: str, entry: Entry) -> str:
    return "".join(f"{line}\n" for line in (*text.rstrip("\r\n").splitlines(), entry.text))


def with_replaced(text: str, old: Entry, new: Entry | None, settings: SheetSettings) -> str:
    """The text with the reading ``old`` replaced by ``new``, or deleted if that is ``None``.

    A new distance goes to the station's other readings too. A line that held two readings becomes a line for each.
    """
    by_line = entries_by_line(text, settings)
    names = [old.station, (new or old).station, *(entry.station for line in by_line.values() for entry in line)]
    station = dict(zip(names, unify_stations(names), strict=True))
    moved = new if new and station[new.station] == station[old.station] and _distance(new) != _distance(old) else None

    def changed(entry: Entry) -> Entry | None:
        if entry == old:
            return new
        if moved and station[entry.station] == station[old.station]:
            return replace(entry, distance=moved.distance, distance_unit=moved.distance_unit)
        return entry

    written = [[line] for line in text.splitlines()]
    for number, entries in by_line.items():
        if (kept := list(map(changed, entries))) != entries:
            written[number - 1] = [entry.text for entry in kept if entry]
    return "".join(f"{line}\n" for group in written for line in group)


def entries_by_line(text: str, settings: SheetSettings) -> dict[int, list[Entry]]:
    """By line number, the readings that can be read, whether or not they give a magnitude."""
    found = {}
    with suppress(InputError):
        for number, readings in lines.read_lines(text).items():
            with suppress(InputError):
                found[number] = [] if isinstance(readings, Message) else entries_of(number, readings, settings)
    return found


def split_events(text: str) -> list[tuple[lines.Cells, str]]:
    """Where a header has an event column: each event's first cells, and its lines under that header.

    A line that names no event stays with the one before it.
    """
    try:
        found, written = lines.read_lines(text, limit=_MOST_TO_SPLIT), text.splitlines()
    except InputError:
        return []
    first = min(found, default=1)
    events: dict[str, tuple[lines.Cells, list[str]]] = {}
    current: list[str] = []
    for number, line in enumerate(written[first - 1 :], first):
        if isinstance(readings := found.get(number), list) and (name := readings[0].get("event")):
            current = events.setdefault(name, (readings[0], [] if events else current))[1]
        current.append(line)
    return [(cells, "".join(f"{line}\n" for line in (*written[: first - 1], *own))) for cells, own in events.values()]


def _distance(entry: Entry) -> tuple[float, str]:
    return entry.distance, entry.distance_unit
