"""Records, responses, stations and origins from any mix of files, with the samples left where they are until wanted."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from quakemag.files import File
from quakemag.files.listing import listed
from quakemag.files.objects import is_object
from quakemag.files.stored import Stored
from quakemag.messages import Message
from quakemag.questions import ReadOptions
from quakemag.readers.catalogue import Catalogue
from quakemag.readings import Picks, Stations
from quakemag.steps import Steps, finish, portion
from quakemag.waveforms.io.catalogues import merge_catalogues, stack
from quakemag.waveforms.io.index import Index
from quakemag.waveforms.io.scan import Gatherer
from quakemag.waveforms.io.trace import ChannelId, Trace
from quakemag.waveforms.responses import ANY, Epoch, Inventory
from quakemag.waveforms.responses.fields import code

__all__ = ["Archive", "open_archive", "read_archive"]

_FILE_BYTES = 50_000
"""Opening a file counts for so many bytes in the progress."""


@dataclass(frozen=True, eq=False)
class Archive:
    """Times are seconds since 1970, in UTC. A range of time includes both its ends."""

    _index: Index
    inventory: Inventory
    """With the places that station tables, bulletins and SAC headers give."""
    catalogue: Catalogue | None = None
    loose_picks: Picks = field(default_factory=lambda: Picks.of(0))
    """Those of SAC headers that follow no event of the catalogue."""
    problems: list[Message] = field(default_factory=list)
    """What could not be read. Damage within a record shows only on decoding, so ``traces`` may add to these."""
    notes: list[Message] = field(default_factory=list)

    @property
    def files(self) -> list[str]:
        """The names of those that hold records."""
        return self._index.names

    def channels(self, start_s: float = -math.inf, end_s: float = math.inf) -> list[ChannelId]:
        """Those with samples in that time, in the order of their names."""
        return self._index.channels(start_s, end_s)

    def spans(self, id: ChannelId, start_s: float = -math.inf, end_s: float = math.inf) -> list[tuple[float, float]]:
        """The first and last sample's time of each stretch that reaches into that time. Nothing is decoded."""
        spans: list[tuple[float, float]] = []
        for first_s, last_s, rate_hz in self._index.spans(id, start_s, end_s):
            if spans and first_s <= spans[-1][1] + 1.5 / rate_hz:
                spans[-1] = spans[-1][0], max(spans[-1][1], last_s)
            else:
                spans.append((first_s, last_s))
        return spans

    def rate_hz(self, id: ChannelId, start_s: float = -math.inf, end_s: float = math.inf) -> float:
        """The channel's highest in that time, or 0 if it has no samples there."""
        return max((rate_hz for _, _, rate_hz in self._index.spans(id, start_s, end_s)), default=0.0)

    @property
    def span_s(self) -> tuple[float, float] | None:
        """From the first sample of all to the last."""
        return self._index.span_s

    def traces(self, id: ChannelId, start_s: float = -math.inf, end_s: float = math.inf) -> list[Trace]:
        """The samples in that time, joined where they touch. A gap or a damaged record parts them."""
        found: list[Message] = []
        traces = self._index.traces(id, start_s, end_s, found)
        self._tell(found)
        return traces

    def part(self, ids: Iterable[ChannelId], start_s: float = -math.inf, end_s: float = math.inf) -> "Archive":
        """These channels in that time, with their responses: it pickles, and needs no file. It has no catalogue."""
        ids, found = list(ids), list[Message]()
        index = self._index.part(ids, start_s, end_s, found)
        self._tell(found)
        return Archive(index, self.inventory.only(id.station for id in ids))

    def _tell(self, found: list[Message]) -> None:
        for message in found:
            if message not in self.problems:
                self.problems.append(message)


def read_archive(*files: File, options: ReadOptions | None = None) -> Archive:
    """Open files, folders, archives and ObsPy's objects. Those that cannot be used are named in its ``problems``."""
    return finish(open_archive(files, options))


def as_archive(files: Sequence[File | Archive]) -> Archive:
    """One archive as it is, or else that of the files."""
    if len(files) == 1 and isinstance(files[0], Archive):
        return files[0]
    return read_archive(*files)  # type: ignore[arg-type]


def open_archive(files: Iterable[File], options: ReadOptions | None = None) -> Steps[Archive]:
    """``read_archive``, in steps that report progress. Only giving no file at all is an error."""
    members = []
    for member in listed([files] if isinstance(files, str) or is_object(files) else files):  # type: ignore[list-item]
        members.append(member)
        if len(members) % 1000 == 0:
            yield 0.0
    sizes = (member.content.size if isinstance(member.content, Stored) else 0 for member in members)
    shares = np.cumsum(np.fromiter(sizes, np.float64) + _FILE_BYTES)
    gatherer = Gatherer(int(shares[-1]) - _FILE_BYTES * len(members), options or ReadOptions())
    done = 0.0
    for member, share in zip(members, shares / shares[-1], strict=True):
        yield from portion(gatherer.gather(member), done, done := float(share))
        yield done
    return _assemble(gatherer)


def _assemble(found: Gatherer) -> Archive:
    placed = [epoch for file, stations in found.stations for epoch in _places(file, stations)]
    inventory = Inventory.join([*found.inventories, Inventory((*placed, *found.headers.epochs(found.in_counts)))])
    catalogue = merge_catalogues([*found.catalogues, *found.headers.origins()])
    picks = found.headers.picks(catalogue.events)
    catalogue = replace(catalogue, picks=stack(Picks, [catalogue.picks, picks.take(picks.event >= 0)]))
    problems = [*(error.message for error in found.failures), *found.problems]
    problems += [problem.message for problem in inventory.problems]
    notes = [*found.notes, *inventory.notes, *found.headers.notes]
    return Archive(
        found.index,
        inventory,
        catalogue if len(catalogue.events) else None,
        picks.take(picks.event < 0),
        _once(problems),
        _once(notes),
    )


def _places(file: str, stations: Stations) -> list[Epoch]:
    columns = (stations.network, stations.code, stations.latitude, stations.longitude, stations.elevation_m)
    return [
        Epoch(ChannelId(code(network) or ANY, code(name), ANY, ANY), -math.inf, math.inf, lat, lon, up, file=file)
        for network, name, lat, lon, up in zip(*(column.tolist() for column in columns), strict=True)
    ]


def _once(messages: list[Message]) -> list[Message]:
    return list({str(message): message for message in messages}.values())
