"""How newly chosen files relate to the records that are held, which decides what stays."""

import math
import re
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from enum import Enum, auto
from itertools import product
from typing import TYPE_CHECKING

from quakemag.files.stored import InMemory, Stored

if TYPE_CHECKING:
    from quakemag.waveforms.io.archive import Archive

Span = tuple[float, float]
StoredFiles = dict[str, Stored]

NEAR_S = 600
"""Waveforms with less than this between them may be of one event: networks cut their records differently."""
_TOUCHING_S = 2
"""Consecutive files of a channel lie one sample apart."""
_SAME_SITE_DEG = 0.1
"""Files round a station's coordinates, and stations are moved a little. One code further apart is two stations."""
_COMPARED_BYTES = 2**16
_NUMBERED = re.compile(r"(.*) \(\d+\)")


class Relation(Enum):
    SAME_TIME = auto()
    """More of the same: other stations or channels, or no waveforms at all."""
    OTHER_TIME = auto()
    """Another event, at stations that the held files know or at a time that their catalogue lists."""
    REPEAT = auto()
    """Another version of the held waveforms: mostly the same channels, or a set of its own for their stations."""
    UNRELATED = auto()
    """They are of another time, and mostly of stations that the held files do not know."""


def relate(new: "Archive", held: "Archive") -> Relation:
    """Compare the newly chosen files with the held ones. Both hold waveforms."""
    if _repeats(new, held):
        return Relation.REPEAT
    times = stretches(new)
    if all(held.channels(start_s - _TOUCHING_S, end_s + _TOUCHING_S) for start_s, end_s in times):
        return Relation.SAME_TIME
    if _are_other_sites(new, held):
        return Relation.UNRELATED
    if are_near(times, stretches(held)) or _knows_stations_of(held, new) or _lists_event_of(held, new):
        return Relation.OTHER_TIME
    return Relation.UNRELATED


def stretches(archive: "Archive") -> list[Span]:
    """The spans of time in which any channel has samples, joined where they are less than ``NEAR_S`` apart."""
    joined: list[Span] = []
    for start_s, end_s in sorted(span for id in archive.channels() for span in archive.spans(id)):
        if joined and start_s <= joined[-1][1] + NEAR_S:
            joined[-1] = joined[-1][0], max(joined[-1][1], end_s)
        else:
            joined.append((start_s, end_s))
    return joined


def are_near(spans: Iterable[Span], others: Sequence[Span]) -> bool:
    """Whether any of ``spans`` comes within ``NEAR_S`` of any of ``others``."""
    return any(start <= last + NEAR_S and first <= end + NEAR_S for start, end in spans for first, last in others)


def write_spans(spans: Iterable[Span]) -> str:
    return " ".join(f"{start_s:.3f},{end_s:.3f}" for start_s, end_s in spans)


def read_spans(text: str) -> list[Span]:
    """The spans that ``write_spans`` wrote, in s since 1970. Damaged text gives none."""
    try:
        return [(float(start), float(end)) for start, end in (span.split(",") for span in text.split())]
    except ValueError:
        return []


def has_responses(archive: "Archive") -> bool:
    return any(epoch.describe for epoch in archive.inventory.epochs)


def _gives_as_much(new: "Archive", held: "Archive") -> bool:
    """Whether the new files have origins, coordinates and responses wherever the held ones have any."""

    def kinds(archive: "Archive") -> tuple[bool, ...]:
        return archive.catalogue is not None, bool(archive.inventory.epochs), has_responses(archive)

    return all(is_new or not is_held for is_new, is_held in zip(kinds(new), kinds(held), strict=True))


def _repeats(new: "Archive", held: "Archive") -> bool:
    """Whether the new files repeat a channel in over half of the held records of their time, counted by station."""
    times, new_times = stretches(held), stretches(new)
    recorded, repeated = set(), set()
    for id in held.channels():
        for start_s, end_s in held.spans(id):
            if not are_near([(start_s, end_s)], new_times):
                continue
            record = id[:2], bisect_right(times, (start_s, math.inf))
            recorded.add(record)
            for first_s, last_s in new.spans(id, start_s, end_s):
                # Consecutive files may share a few samples, which is no repeat.
                if min(end_s, last_s) - max(start_s, first_s) > min(end_s - start_s, last_s - first_s) / 2:
                    repeated.add(record)
    return len(repeated) > len(recorded) / 2


def _knows_stations_of(held: "Archive", new: "Archive") -> bool:
    """Whether the held files have waveforms or responses of at least half the new stations.

    Coordinates alone do not count: a worldwide list of stations holds many short codes by chance.
    """
    known = {id.station for id in held.channels()}
    known |= {epoch.id.station for epoch in held.inventory.epochs if epoch.describe}
    stations = {id.station for id in new.channels()}
    return len(stations & known) >= len(stations) / 2


def _are_other_sites(new: "Archive", held: "Archive") -> bool:
    """Whether the new files put most of their stations far from where the held ones put the same codes."""
    from quakemag.geography import distance_and_azimuth_deg

    def places(archive: "Archive", station: str) -> set[tuple[float, float]]:
        return {(each.latitude, each.longitude) for each in archive.inventory.of_station(station) if each.is_placed}

    def is_elsewhere(station: str) -> bool:
        pairs = product(places(new, station), places(held, station))
        apart_deg = [float(distance_and_azimuth_deg(*one, *other)[0]) for one, other in pairs]
        return min(apart_deg, default=0) > _SAME_SITE_DEG

    stations = {id.station for id in new.channels()}
    return sum(map(is_elsewhere, stations)) > len(stations) / 2


def _is_rival_set(chosen: StoredFiles, new: "Archive", files: StoredFiles, held: "Archive") -> bool:
    """Whether the chosen files are a set of their own, of other sensors at the held stations and time.

    Such a set has its origin and coordinates, and comes in a folder of its own or with more than waveforms. Bare
    waveforms from beside the held ones are the rest of that set, such as its accelerometers.
    """
    from quakemag.waveforms.processing.orientation import sensor_of

    def folders(names: Iterable[str]) -> set[str]:
        return {name.rpartition("/")[0] for name in names}

    if new.catalogue is None or not any(epoch.is_placed for epoch in new.inventory.epochs):
        return False
    held_ids = [id for span in stretches(new) for id in held.channels(*span)]
    if not new.files or not {id[:2] for id in new.channels()} <= {id[:2] for id in held_ids}:
        return False
    if set(map(sensor_of, new.channels())) & set(map(sensor_of, held_ids)):
        return False
    has_own_folder = folders(chosen).isdisjoint({"", *folders(files)})
    return has_own_folder or not chosen.keys() <= waveform_files(new)


def _lists_event_of(held: "Archive", new: "Archive") -> bool:
    from quakemag.waveforms.origins import origins_of

    return are_near(((origin.time_s, origin.time_s) for origin in origins_of(held.catalogue)), stretches(new))


def staying_files(
    files: StoredFiles, held: "Archive", chosen: StoredFiles, new: "Archive", relation: Relation
) -> tuple[StoredFiles, Relation]:
    """The held files that stay beside the chosen ones, and the relation once identical files are allowed for."""
    if relation is Relation.UNRELATED:
        return {}, relation
    if _is_rival_set(chosen, new, files, held):
        return {}, Relation.REPEAT
    if relation is Relation.SAME_TIME:
        return dict(files), relation
    old, fresh = files.keys() & waveform_files(held), chosen.keys() & waveform_files(new)
    copies = _copies(files, ((name, chosen[name]) for name in fresh))
    is_whole_set = chosen.keys() != fresh and _gives_as_much(new, held)
    if len(copies) == len(fresh):  # No waveform is new, but a corrected event or response may have come with them.
        is_all_known = len(_copies(files, chosen.items())) == len(chosen)
        replaces = is_whole_set and old <= set(copies.values()) and not is_all_known
        return ({} if replaces else dict(files)), Relation.SAME_TIME
    if relation is Relation.OTHER_TIME:
        return dict(files), relation
    if copies:  # The set was chosen again, with more in it.
        return dict(files), Relation.SAME_TIME
    if chosen.keys() != fresh or has_responses(new):
        return {}, relation
    if not all(new.spans(id, *span) for id in held.channels() for span in held.spans(id)):
        return dict(files), Relation.SAME_TIME  # Records that are not repeated may share files with those that are.
    return {name: content for name, content in files.items() if name not in old}, relation


def waveform_files(archive: "Archive | None") -> set[str]:
    """The names of the chosen files that hold waveforms. A zip's member is named by a path within the zip's name."""
    paths = [name.split("/") for name in archive.files] if archive else []
    return {"/".join(parts[:count]) for parts in paths for count in range(1, len(parts) + 1)}


def unreadable_files(archive: "Archive") -> set[str]:
    """The files of which nothing could be read, so that another of the same name may replace them."""
    from quakemag.waveforms.io.scan import ScanPhrases

    return {str(each.values["file"]) for each in archive.problems if each.phrase is ScanPhrases.unknown}


def add_files(files: StoredFiles, added: Iterable[tuple[str, Stored]], replaceable: Iterable[str] = ()) -> None:
    """Add files that are not there yet. A taken name gets a number, since every event's file may be data.mseed."""
    added = list(added)
    copies, free = _copies(files, added), set(replaceable)
    for name, content in added:
        if name in copies:
            files[copies[name]] = content  # The browser may no longer be able to read the earlier one.
            continue
        if name in files and files[name].size == content.size and _are_same(files[name], content):
            continue  # It came twice in one choice.
        base, number = base_name(name) if name in files else name, 1
        while name in files and name not in free:
            number += 1
            name = f"{base} ({number})"
        free.discard(name)
        files[name] = content


def _copies(files: StoredFiles, others: Iterable[tuple[str, Stored]]) -> dict[str, str]:
    """For each of ``others`` that is among ``files``, in whatever folder, its name there."""

    def looks(name: str, content: Stored) -> tuple[str, int]:
        return base_name(name).rpartition("/")[2], content.size

    alike: dict[tuple[str, int], list[str]] = {}
    for name, content in files.items():
        alike.setdefault(looks(name, content), []).append(name)
    return {
        name: known
        for name, content in others
        for known in alike.get(looks(name, content), ())
        if _are_same(files[known], content)
    }


def _are_same(one: Stored, other: Stored) -> bool:
    """Whether two files of one size are the same. Of those too large to hold, only the ends are compared."""
    if isinstance(one, InMemory) and isinstance(other, InMemory):
        return one.whole() == other.whole()
    try:
        starts = 0, max(one.size - _COMPARED_BYTES, 0)
        return all(one.read(start, _COMPARED_BYTES) == other.read(start, _COMPARED_BYTES) for start in starts)
    except OSError:
        return True  # The earlier one has changed on disk, so the later takes its place.


def base_name(name: str) -> str:
    """The name without the number that ``add_files`` gave it."""
    numbered = _NUMBERED.fullmatch(name)
    return numbered[1] if numbered else name


def with_newest_first(files: StoredFiles, chosen: StoredFiles, *archives: "Archive") -> StoredFiles:
    """The files with the chosen events, stations and responses ahead of the held ones, so that a correction counts.

    Those that hold waveforms in any of ``archives`` keep their places.
    """
    bases = {base_name(name) for archive in archives for name in waveform_files(archive)}
    waveforms = {name for name in files if base_name(name) in bases}
    leading = set(map(base_name, chosen))
    others = [name for name in files if name not in waveforms]
    newest_first = iter(sorted(others, key=lambda name: base_name(name) not in leading))
    names = [name if name in waveforms else next(newest_first) for name in files]
    return {name: files[name] for name in names}


def in_precedence(names: Iterable[str]) -> list[str]:
    """The names in the order in which to read them. The first to state a fact counts, so a later namesake leads."""
    namesakes: dict[str, list[str]] = {}
    for name in names:
        namesakes.setdefault(base_name(name), []).insert(0, name)
    return [name for alike in namesakes.values() for name in alike]
