"""Records, responses, stations and origins from any mix of files, with the samples left where they are until wanted."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from quakemag.files.listing import Files, each_file, listed
from quakemag.files.stored import Stored
from quakemag.messages import InputError, Message
from quakemag.options import as_instance
from quakemag.questions import Question, ReadOptions
from quakemag.readers.catalogue import Catalogue
from quakemag.readers.merge import stack
from quakemag.readings import Events, Picks, Stations
from quakemag.steps import Steps, finish, portion
from quakemag.waveforms.io import knet
from quakemag.waveforms.io.catalogues import assign_picks, merge_catalogues
from quakemag.waveforms.io.epicentres import settle_epicentres
from quakemag.waveforms.io.index import Index
from quakemag.waveforms.io.scan import Scanner, ScanPhrases
from quakemag.waveforms.io.trace import ChannelId, Span, Trace
from quakemag.waveforms.origins import Origin, as_time_s
from quakemag.waveforms.responses import ANY, Epoch, Inventory
from quakemag.waveforms.responses.calibrations import Calibrations, until_replaced
from quakemag.waveforms.responses.fields import code

__all__ = ["Archive", "open_archive", "read_archive"]

_FILE_BYTES = 50_000
"""Opening a file counts for so many bytes in the progress."""


@dataclass(frozen=True, eq=False)
class Archive:
    """What ``read_archive`` found in the files. Samples are decoded only when ``traces`` asks for them.

    The methods take a ``ChannelId`` or its text, and times as seconds since 1970 in UTC, a ``datetime``, a
    ``UTCDateTime`` or text. A range of time includes both its ends.

    Attributes
    ----------
    inventory : Inventory
        The responses, with the coordinates that station tables, bulletins and SAC headers give.
    catalogue : Catalogue or None
        The events and their picks.
    loose_picks : Picks
        The picks of SAC headers and phase files that follow no event of the catalogue.
    problems : list of Message
        What could not be read. Damage within a record shows only on decoding, so ``traces`` may add to these.
    notes : list of Message
        What was assumed in reading.
    questions : list of Question
        What station and event lists leave open, which ``ReadOptions`` can answer. Each is among the problems too.
    origin_choices : list of Origin
        Where a file leaves an origin open, and the records do not settle it: its possible readings, of which one is to
        be given as the origin.
    """

    _index: Index
    inventory: Inventory
    catalogue: Catalogue | None = None
    loose_picks: Picks = field(default_factory=lambda: Picks.of(0))
    problems: list[Message] = field(default_factory=list)
    notes: list[Message] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    origin_choices: list[Origin] = field(default_factory=list)

    @property
    def files(self) -> list[str]:
        """The names of the files that hold waveforms."""
        return list(dict.fromkeys(self._index.names))

    def channels(self, start_s: float = -math.inf, end_s: float = math.inf) -> list[ChannelId]:
        """List the channels that have samples in a span of time.

        Parameters
        ----------
        start_s, end_s : float
            The span of time, in s since 1970.

        Returns
        -------
        list of ChannelId
            In the order of their ids.
        """
        return self._index.channels(*_as_span(start_s, end_s))

    def spans(self, id: ChannelId, start_s: float = -math.inf, end_s: float = math.inf) -> list[tuple[float, float]]:
        """Find a channel's stretches that reach into a span of time, without decoding them.

        Parameters
        ----------
        id : ChannelId or str
            The channel.
        start_s, end_s : float
            The span of time, in s since 1970.

        Returns
        -------
        list of (float, float)
            The first and last sample's time of each, in s since 1970.
        """
        spans: list[tuple[float, float]] = []
        for first_s, last_s, rate_hz in self._index.spans(_as_id(id), *_as_span(start_s, end_s)):
            if spans and first_s <= spans[-1][1] + 1.5 / rate_hz:
                spans[-1] = spans[-1][0], max(spans[-1][1], last_s)
            else:
                spans.append((first_s, last_s))
        return spans

    def rate_hz(self, id: ChannelId, start_s: float = -math.inf, end_s: float = math.inf) -> float:
        """Find a channel's highest sampling rate in a span of time.

        Parameters
        ----------
        id : ChannelId or str
            The channel.
        start_s, end_s : float
            The span of time, in s since 1970.

        Returns
        -------
        float
            In Hz, or 0 if it has no samples there.
        """
        return max((rate_hz for _, _, rate_hz in self._index.spans(_as_id(id), *_as_span(start_s, end_s))), default=0.0)

    @property
    def span_s(self) -> tuple[float, float] | None:
        """The times of the first and the last sample of all, or ``None`` if there are no waveforms."""
        return self._index.span_s

    def traces(self, id: ChannelId, start_s: float = -math.inf, end_s: float = math.inf) -> list[Trace]:
        """Decode a channel's samples in a span of time.

        Parameters
        ----------
        id : ChannelId or str
            The channel.
        start_s, end_s : float
            The span of time, in s since 1970.

        Returns
        -------
        list of Trace
            Joined where they touch. A gap or a damaged record parts them.
        """
        found: list[Message] = []
        traces = self._index.traces(_as_id(id), *_as_span(start_s, end_s), found)
        self._tell(found)
        return traces

    def part(
        self, ids: Iterable[ChannelId], start_s: float = -math.inf, end_s: float = math.inf, *, responses: bool = True
    ) -> "Archive":
        """Copy some channels in a span of time.

        Parameters
        ----------
        ids : iterable of ChannelId or str
            The channels.
        start_s, end_s : float
            The span of time, in s since 1970.
        responses : bool
            Whether to keep their stations' responses.

        Returns
        -------
        Archive
            It needs no file, and has no events.
        """
        ids, found = [_as_id(id) for id in ([ids] if isinstance(ids, str | ChannelId) else ids)], list[Message]()
        index = self._index.part(ids, *_as_span(start_s, end_s), found)
        self._tell(found)
        return Archive(index, self.inventory.only(id.station for id in ids) if responses else Inventory())

    def _tell(self, found: list[Message]) -> None:
        for message in found:
            if message not in self.problems:
                self.problems.append(message)


def read_archive(*files: Files, options: ReadOptions | None = None) -> Archive:
    """Open waveforms, responses, station lists and events, without decoding any samples yet.

    Parameters
    ----------
    *files : path, (name, bytes), ObsPy object, or list of these
        In any mix, told apart by content. A folder or a zip or tar archive stands for its files.
    options : ReadOptions, optional
        How to read tables of events and stations, where they are ambiguous.

    Returns
    -------
    Archive
        Files that cannot be used are named in its ``problems``.

    Examples
    --------
    >>> from quakemag.waveforms.examples import example_files  # Simulated.
    >>> archive = read_archive(*example_files())
    >>> len(archive.channels()), len(archive.catalogue.events), archive.problems
    (18, 1, [])
    """
    return finish(open_archive(each_file(files), options))


def as_archive(files: Sequence[Files | Archive]) -> Archive:
    """Return a lone ``Archive`` as it is, and otherwise read the files."""
    if len(files) == 1 and isinstance(files[0], Archive):
        return files[0]
    return read_archive(*files)  # type: ignore[arg-type]


def open_archive(files: Files, options: ReadOptions | None = None) -> Steps[Archive]:
    """Do what ``read_archive`` does, in steps between which a program can show progress or stop.

    Parameters
    ----------
    files : list of files, or one file
        As for ``read_archive``. Giving none is an error.
    options : ReadOptions, optional
        As for ``read_archive``.

    Returns
    -------
    generator
        It yields the share of the work done, from 0 to 1, and returns the ``Archive``.
    """
    options = as_instance(ReadOptions() if options is None else options, ReadOptions, "options")
    members = []
    for member in listed(each_file(files)):
        members.append(member)
        if len(members) % 1000 == 0:
            yield 0.0
    sizes = (member.content.size if isinstance(member.content, Stored) else 0 for member in members)
    shares = np.cumsum(np.fromiter(sizes, np.float64) + _FILE_BYTES)
    scanner = Scanner(int(shares[-1]) - _FILE_BYTES * len(members), options)
    done = 0.0
    for member, share in zip(members, shares / shares[-1], strict=True):
        yield from portion(scanner.scan(member), done, done := float(share))
        yield done
    return _assemble(scanner)


def _as_id(id: object) -> ChannelId:
    codes = id.split(".") if isinstance(id, str) else id
    if isinstance(codes, tuple | list) and len(codes) == len(ChannelId._fields):
        return ChannelId(*codes)
    raise InputError(ScanPhrases.not_a_channel(value=repr(id)), field="id")


def _as_span(start: object, end: object) -> Span:
    """Either end may be infinite."""
    return (
        start if isinstance(start, float) else as_time_s(start, "start_s"),
        end if isinstance(end, float) else as_time_s(end, "end_s"),
    )


def _assemble(found: Scanner) -> Archive:
    inventory = _inventory(found)
    requests = {event: knet.ask_for_seconds(event) for event in found.knet_events.values()}
    timed = [Catalogue(event, Picks.of(0), Stations.of(0)) for event, request in requests.items() if not request]
    settled = settle_epicentres([*found.catalogues, *found.headers.origins(), *timed], found.index, inventory)
    catalogue = merge_catalogues(settled.catalogues)
    picks = assign_picks(stack(Picks, [catalogue.picks, found.headers.picks(Events.of(0))]), catalogue.events)
    catalogue = replace(catalogue, picks=picks.take(picks.event >= 0))
    problems = [request for request in requests.values() if request and not len(catalogue.events)]
    problems += [*settled.questions, *(error.message for error in found.failures), *found.problems]
    problems += [problem.message for problem in inventory.problems]
    notes = [*settled.notes, *found.notes, *inventory.notes, *found.headers.notes]
    return Archive(
        found.index,
        inventory,
        catalogue if len(catalogue.events) else None,
        picks.take(picks.event < 0),
        distinct(problems),
        distinct(notes),
        [error for error in found.failures if isinstance(error, Question)],
        settled.choices,
    )


def _inventory(found: Scanner) -> Inventory:
    """Of two places for a station the first counts, so lists come before CAL files and the headers of waveforms."""
    placed = Inventory(tuple(epoch for file, stations in found.stations for epoch in _places(file, stations)))
    calibrations = until_replaced([each for each in found.inventories if isinstance(each, Calibrations)])
    others = [each for each in found.inventories if not isinstance(each, Calibrations)]
    from_files = Inventory.join([*others, placed, calibrations])
    in_headers = (*found.headers.epochs(found.in_counts), *found.seisan_headers.epochs(from_files.epochs))
    return Inventory.join([from_files, Inventory(in_headers)])


def _places(file: str, stations: Stations) -> list[Epoch]:
    columns = (stations.network, stations.code, stations.latitude, stations.longitude, stations.elevation_m)
    return [
        Epoch(ChannelId(code(network) or ANY, code(name), ANY, ANY), -math.inf, math.inf, lat, lon, up, file=file)
        for network, name, lat, lon, up in zip(*(column.tolist() for column in columns), strict=True)
    ]


def distinct(messages: Iterable[Message]) -> list[Message]:
    """Return the messages in order, without those that repeat an earlier one's text."""
    return list({str(message): message for message in messages}.values())
