"""Where each channel's samples lie in the files, so that any stretch can be decoded when it is wanted."""

import math
from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from quakemag.files.listing import unreadable
from quakemag.files.stored import InMemory, OnDisk, Stored
from quakemag.messages import InputError, Message
from quakemag.waveforms.io import mseed
from quakemag.waveforms.io.faults import MOST_SAMPLES, RecordFaults
from quakemag.waveforms.io.records import RECORD, Records, SampleRun, touching
from quakemag.waveforms.io.segments import finite_parts, join, part_of, sample_range
from quakemag.waveforms.io.trace import ChannelId, Trace

_PIECE_BYTES = 2**17
_MOST_KEPT_RECORDS, _RECORDS_A_TABLE_COSTS, _CHECKED_BYTES = 100_000, 6, 48
_SAMPLE_TYPES = {0: "<f4", 1: ">f4", 4: "<i2", 5: ">i2", 6: "<i4", 7: ">i4"}
"""The kinds of piece that are plain samples. Kinds 2 and 3 are records of those versions of miniSEED."""
_KINDS = {sample_type: kind for kind, sample_type in _SAMPLE_TYPES.items()}


class Piece(NamedTuple):
    """An unbroken run of one channel in one file. ``end_s`` is the time of its last sample."""

    start_s: float
    end_s: float
    rate_hz: float
    file: int
    kind: int
    offset: int
    size: int
    places: int = -1
    """Where other channels' records lie between its own, the number of the list of its own."""


_WIDTH = len(Piece._fields)


class _Pieces:
    """One channel's, packed as numbers: an archive can have millions."""

    def __init__(self) -> None:
        self._numbers = array("d")
        self._bounds: tuple[array[float], array[float]] | None = None

    def add(self, piece: Piece) -> None:
        self._numbers.extend(piece)
        self._bounds = None

    @property
    def bounds(self) -> "tuple[array[float], array[float]]":
        """With the pieces in order of time: each one's start, and the latest end up to it."""
        if self._bounds is None:
            rows = np.frombuffer(self._numbers).reshape(-1, _WIDTH)
            rows[:] = rows[rows[:, 0].argsort(kind="stable")]
            self._bounds = self._numbers[::_WIDTH], array("d", np.maximum.accumulate(rows[:, 1]).tobytes())
        return self._bounds

    def within(self, start_s: float, end_s: float) -> Iterator[Sequence[float]]:
        """As rows, in order of time."""
        starts_s, reaches_s = self.bounds
        for index in range(bisect_left(reaches_s, start_s - 1e-6), bisect_right(starts_s, end_s + 1e-6)):
            if (row := self._numbers[index * _WIDTH : (index + 1) * _WIDTH])[1] >= start_s - 1e-6:
                yield row


class Index:
    """The files that hold waveforms, and for each channel the pieces of them in order of time."""

    def __init__(self) -> None:
        self.names: list[str] = []
        self._contents: list[Stored] = []
        self._channels: dict[ChannelId, _Pieces] = {}
        self._places: list[bytes] = []
        self._headers: dict[tuple[int, int], tuple[bytes, Records]] = {}
        """By file and offset, the first pieces' own first bytes and headers. Those of the rest are parsed again."""
        self._room = _MOST_KEPT_RECORDS

    def __getstate__(self) -> dict[str, object]:
        """A decompressor does not pickle, so a file from within an archive or a compressed file goes as its bytes."""
        contents = [each if isinstance(each, InMemory | OnDisk) else InMemory(each.whole()) for each in self._contents]
        return {**vars(self), "_contents": contents}

    def add_records(self, file: str, content: Stored, block: mseed.Block, records: Records) -> None:
        """``records`` are those of the block that can be used."""
        if not len(records):
            return
        records = records.take(records["channel"].argsort(kind="stable"))
        channel, starts, ends = records["channel"], records["offset"], records["offset"] + records["length"]
        filled = np.append(0, np.cumsum(records["length"]))
        joined = touching(records) & (channel[1:] == channel[:-1]) & (np.diff(filled[:-1] // _PIECE_BYTES) == 0)
        start_s, rate_hz = records["start_s"], records["rate_hz"]
        end_s, number = start_s + (records["count"] - 1) / rate_hz, self._number(file, content)
        for first, stop in mseed.runs(joined):
            offset, size, places = int(starts[first]), int(ends[stop - 1] - starts[first]), -1
            if size != filled[stop] - filled[first]:
                places = len(self._places)
                self._places.append((np.array([starts[first:stop], ends[first:stop]]) - offset).astype("u4").tobytes())
            times = start_s[first], end_s[stop - 1], rate_hz[first]
            piece = Piece(*times, number, block.version, block.start + offset, size, places)
            self._add(block.scan.channels[channel[first]], piece)
            if (room := self._room - stop + first - _RECORDS_A_TABLE_COSTS) > 0:
                own, self._room = _copy(records[first:stop]), room
                own["offset"] = filled[first:stop] - filled[first]
                self._headers[number, piece.offset] = block.content[offset : offset + _CHECKED_BYTES], own

    def add_run(self, file: str, run: SampleRun) -> None:
        """Take the plain samples of a SAC, SEISAN or K-NET channel."""
        times = run.start_s, run.start_s + (run.count - 1) / run.rate_hz, run.rate_hz
        number, size = self._number(file, run.content), run.count * np.dtype(run.sample_type).itemsize
        self._add(run.id, Piece(*times, number, _KINDS[run.sample_type], run.offset, size))

    def channels(self, start_s: float, end_s: float) -> list[ChannelId]:
        return sorted(id for id, pieces in self._channels.items() if any(pieces.within(start_s, end_s)))

    @property
    def span_s(self) -> tuple[float, float] | None:
        bounds = [pieces.bounds for pieces in self._channels.values()]
        return (min(starts[0] for starts, _ in bounds), max(ends[-1] for _, ends in bounds)) if bounds else None

    def spans(self, id: ChannelId, start_s: float, end_s: float) -> Iterator[Sequence[float]]:
        """The start, end and rate of each piece that reaches into that time."""
        return (row[:3] for row in self._rows(id, start_s, end_s))

    def traces(self, id: ChannelId, start_s: float, end_s: float, problems: list[Message]) -> list[Trace]:
        runs = []
        for pieces, contents in self._read(id, start_s, end_s, problems):
            piece, file, content = pieces[0], self.names[pieces[0].file], b"".join(contents)
            if piece.kind in _SAMPLE_TYPES:
                samples = np.frombuffer(content, _SAMPLE_TYPES[piece.kind])
                native = np.float32 if samples.dtype.kind == "f" else np.int32
                found = [Trace(id, piece.start_s, piece.rate_hz, samples.astype(native), file)]
            else:
                try:
                    records = self._known(pieces, contents)
                    records = mseed.headers(file, id, content, piece.kind) if records is None else records
                except EOFError:
                    problems.append(RecordFaults.changed(file=file))
                    continue
                if start_s > piece.start_s or end_s < max(each.end_s for each in pieces):
                    starts_s, lengths_s = records["start_s"], records["count"] / records["rate_hz"]
                    records = records.compress((starts_s + lengths_s >= start_s) & (starts_s <= end_s + 1e-6))
                found = mseed.decode(file, id, content, records, problems)
            for trace in found:
                parts = finite_parts(trace)
                if parts != [trace]:
                    problems.append(RecordFaults.not_numbers(file=file, channel=str(id)))
                runs += parts
        cut = ((run, sample_range(run.start_s, run.rate_hz, len(run.samples), start_s, end_s)) for run in join(runs))
        return [part_of(run, kept) for run, kept in cut if kept]

    def part(self, ids: Iterable[ChannelId], start_s: float, end_s: float, problems: list[Message]) -> "Index":
        """With its own copy of the bytes, still packed as the files have them."""
        part = Index()
        for id in ids:
            for pieces, contents in self._read(id, start_s, end_s, problems):
                number, offset = part._number(self.names[pieces[0].file], InMemory(b"".join(contents))), 0
                for piece, content in zip(pieces, contents, strict=True):
                    part._add(id, piece._replace(file=number, offset=offset, size=len(content), places=-1))
                    offset += len(content)
        return part

    def _rows(self, id: ChannelId, start_s: float, end_s: float) -> Iterable[Sequence[float]]:
        return self._channels[id].within(start_s, end_s) if id in self._channels else ()

    def _known(self, pieces: list[Piece], contents: list[bytes]) -> Records | None:
        """The headers of those pieces as they stand end to end, if they were kept and the file is as it was."""
        tables, offset = [], 0
        for piece, content in zip(pieces, contents, strict=True):
            start, records = self._headers.get((piece.file, piece.offset), (b"", None))
            if records is None or not content.startswith(start):
                return None
            if offset:
                records = _copy(records)
                records["offset"] += offset
            tables.append(records)
            offset += len(content)
        return (
            np.frombuffer(b"".join(table.view(np.uint8).data for table in tables), RECORD) if tables[1:] else tables[0]
        )

    def _number(self, file: str, content: Stored) -> int:
        if not self._contents or self._contents[-1] is not content:
            self.names.append(file)
            self._contents.append(content)
        return len(self.names) - 1

    def _add(self, id: ChannelId, piece: Piece) -> None:
        if id not in self._channels:
            self._channels[id] = _Pieces()
        self._channels[id].add(piece)

    def _read(
        self, id: ChannelId, start_s: float, end_s: float, problems: list[Message]
    ) -> Iterator[tuple[list[Piece], list[bytes]]]:
        """The bytes that cover that time. A file's records come together, so that their own times join them."""
        pieces = [Piece._make((*row[:3], *map(int, row[3:]))) for row in self._rows(id, start_s, end_s)]
        count = sum((min(piece.end_s, end_s) - max(piece.start_s, start_s)) * piece.rate_hz for piece in pieces)
        if count > MOST_SAMPLES:
            raise InputError(RecordFaults.too_long(channel=str(id), count=math.ceil(count), most=MOST_SAMPLES))
        pieces.sort(key=lambda piece: (piece.file, piece.kind))
        for (file, kind, _), group in groupby(pieces, key=_read_together):
            own = [_narrow(piece, start_s, end_s) if kind in _SAMPLE_TYPES else piece for piece in group]
            try:
                contents = [self._bytes(piece) for piece in own]
            except OSError as error:
                problems.append(unreadable(self.names[file], error))
            except EOFError:
                problems.append(RecordFaults.changed(file=self.names[file]))
            else:
                if all(contents):
                    yield own, contents

    def _bytes(self, piece: Piece) -> bytes:
        content = self._contents[piece.file].read(piece.offset, piece.size)
        if len(content) < piece.size:
            raise EOFError
        if piece.places < 0:
            return content
        starts, ends = np.frombuffer(self._places[piece.places], "u4").reshape(2, -1).tolist()
        return b"".join(content[start:end] for start, end in zip(starts, ends, strict=True))


def _copy(records: Records) -> Records:
    """NumPy would copy field by field."""
    return records.view(np.uint8).copy().view(RECORD)


def _read_together(piece: Piece) -> tuple[int, int, int]:
    """Equal for the records of one file. Plain samples carry no times, so each piece of them stands alone."""
    return piece.file, piece.kind, piece.offset if piece.kind in _SAMPLE_TYPES else 0


def _narrow(piece: Piece, start_s: float, end_s: float) -> Piece:
    """The part of a piece of plain samples that lies between two times."""
    width = np.dtype(_SAMPLE_TYPES[piece.kind]).itemsize
    kept = sample_range(piece.start_s, piece.rate_hz, piece.size // width, start_s, end_s)
    first_s, last_s = (piece.start_s + index / piece.rate_hz for index in (kept.start, kept.stop - 1))
    offset = piece.offset + width * kept.start
    return piece._replace(start_s=first_s, end_s=last_s, offset=offset, size=width * len(kept))
