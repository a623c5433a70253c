"""Files of miniSEED records of either version, full SEED volumes among them: finding the records, and decoding them."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from quakemag.files.limits import MOST_BYTES
from quakemag.files.stored import Stored
from quakemag.messages import Message
from quakemag.waveforms.io import encodings, mseed2, mseed3
from quakemag.waveforms.io.faults import MOST_SAMPLES, RecordFaults
from quakemag.waveforms.io.records import UNSTATED, Bytes, Records, Scan, rows, touching
from quakemag.waveforms.io.trace import ChannelId, Trace

_VOLUME = re.compile(rb"[\d ]{6}V[ *]0(?:05|08|10|11|12)[\d ]{4}")
_CONTROL = re.compile(rb"[\d ]{6}([VAST])[ *]")
_LEAST_RECORD_BYTES = 256
_TEXT_BYTES = bytes([*b"\0\t\n\r", *range(32, 256)])
"""All but the control characters, which no header has and any compressed samples do."""
_BLOCK_BYTES = 2**21
_MOST_RECORD_BYTES = 2**28
_BATCH_BYTES = 2**17
"""So much is decoded at a time, which keeps the work within the processor's cache."""
_FILLER = re.compile(rb"(?:[ \0\r\n\x1a]++|\d{6}[DRQM]?)*+")
"""Padding, and the blank records that keep a line open."""


class Block(NamedTuple):
    """A stretch of a file. The records' offsets count from its ``start``."""

    start: int
    content: bytes
    scan: Scan
    version: int

    def between(self) -> Iterator[tuple[int, bytes]]:
        """What belongs to no record, and where in the file it lies."""
        records = self.scan.records
        starts = np.append(0, records["offset"] + records["length"])
        ends = np.append(records["offset"], len(self.content))
        for start, end in zip(starts[ends > starts].tolist(), ends[ends > starts].tolist(), strict=True):
            yield self.start + start, self.content[start:end]


class Between:
    """Sorts what lies between records into the control headers of SEED volumes, padding, and stray bytes."""

    def __init__(self) -> None:
        self.stray_bytes, self.first = 0, 0
        self._headers, self._end = bytearray(), -1

    def take(self, block: Block) -> Iterator[bytes]:
        """Gives the headers of each volume once they are complete."""
        for start, content in block.between():
            if self._headers and start == self._end and len(self._headers) < MOST_BYTES:
                self._headers += content
            else:
                yield from self.close()
                if _VOLUME.match(content):
                    self._headers += content
                elif not _CONTROL.match(content) and not _FILLER.fullmatch(content):
                    self.first = self.first if self.stray_bytes else start
                    self.stray_bytes += len(content)
            self._end = start + len(content)

    def close(self) -> Iterator[bytes]:
        headers, self._headers = bytes(self._headers), bytearray()
        if headers:
            if damaged := mseed2.SIGNATURE.search(headers):  # The first records of data are not whole.
                self.first = self.first if self.stray_bytes else self._end - len(headers) + damaged.start()
                self.stray_bytes += len(headers) - damaged.start()
            yield headers


def begins(head: bytes) -> bool:
    """Whether a file begins with a record or a volume's header."""
    return bool(_VOLUME.match(head) or mseed2.SIGNATURE.match(head) or mseed3.SIGNATURE.match(head))


def detect(head: bytes) -> bool:
    """From a file's first bytes, even if its first record is damaged."""
    return begins(head) or (b"\0" in head and bool(mseed2.SIGNATURE.search(head) or mseed3.SIGNATURE.search(head)))


def promises_records(headers: bytes) -> bool:
    """Whether a volume is meant to hold waveforms: it lists their spans of time, or goes on with binary bytes."""
    has_spans = any(
        (mark := _CONTROL.match(headers, at)) and mark[1] == b"T" for at in range(0, len(headers), _LEAST_RECORD_BYTES)
    )
    return has_spans or len(headers.translate(None, _TEXT_BYTES)) > _LEAST_RECORD_BYTES


def station_headers(headers: bytes) -> bytes:
    """A volume's dictionaries and stations, without what is about the volume itself and its spans of time."""
    marks = [
        (at, match[1]) for at in range(0, len(headers), _LEAST_RECORD_BYTES) if (match := _CONTROL.match(headers, at))
    ]
    ends = [at for at, _ in marks[1:]] + [len(headers)]
    return b"".join(headers[at + 6 : end] for (at, kind), end in zip(marks, ends, strict=False) if kind in b"AS")


def blocks(file: str, stored: Stored, problems: list[Message]) -> Iterator[Block]:
    """The whole file, in stretches that end where a record ends. Joined files may mix the versions."""
    start, size = 0, _BLOCK_BYTES
    while content := stored.read(start, size):
        count, length = mseed3.claims(content)
        if count > MOST_SAMPLES:
            problems.append(RecordFaults.too_many(file=file, count=count, most=MOST_SAMPLES))
        elif size < length <= min(_MOST_RECORD_BYTES, stored.size - start):
            content = stored.read(start, size := length)
        final = start + len(content) >= stored.size or len(content) < size
        scan, version, end = _scan(content, final)
        if not (len(scan.records) or final or size >= _BLOCK_BYTES):
            size = _BLOCK_BYTES
            continue
        yield Block(start, content[:end], scan, version)
        # Where the versions take turns, a whole block would be scanned again for each.
        start, size = start + end, min(_BLOCK_BYTES, 4 * end)


def _scan(content: bytes, final: bool) -> tuple[Scan, int, int]:
    """The records of one version, that version, and how far the block is dealt with."""
    array = np.frombuffer(content, np.uint8)
    if mseed3.SIGNATURE.match(content):
        new = mseed3.scan(content)
        if new.records["length"].sum() == len(content):
            return new, 3, len(content)
    else:
        old = mseed2.scan(array, aligned=True, final=final)
        if old.records["length"].sum() == len(content):
            return old, 2, len(content)
        new = mseed3.scan(content)
    old = mseed2.scan(array, aligned=False, final=final)
    old_start, new_start = (
        int(scan.records["offset"][0]) if len(scan.records) else len(content) for scan in (old, new)
    )
    scan, version, other = (old, 2, new_start) if old_start <= new_start else (new, 3, old_start)
    records = scan.records[scan.records["offset"] < other]
    if final or other < len(content):
        end = other
    else:
        end = int(records["offset"][-1] + records["length"][-1]) if len(records) else len(content) // 2
    return Scan(records, scan.channels), version, end


def usable(file: str, scan: Scan, problems: list[Message], notes: list[Message]) -> Records:
    """The records that hold samples which can be decoded. The others are told of."""
    records = scan.records
    encoding, count = records["encoding"], records["count"]
    series = (count > 0) & (records["rate_hz"] > 0) & ~_IS_TEXT.take(encoding)
    read = _IS_READ.take(encoding)
    fits = (records["data_offset"] >= 40) & (
        count <= encodings.capacity(encoding, records["length"] - records["data_offset"])
    )
    good = series & read & fits
    if good.all():
        return records
    for index in np.unique(records["channel"][~good]).tolist():
        channel, own = scan.channels[index], records["channel"] == index
        if np.isnan(records["rate_hz"][own]).any():
            problems.append(RecordFaults.bad_rate(file=file, channel=str(channel)))
        elif (own & (count > 0) & ~series).any() or not count[own].any():
            notes.append(RecordFaults.no_samples(file=file, channel=str(channel)))
        for code in np.unique(encoding[own & series & ~read]).tolist():
            name = encodings.UNREAD.get(code, code)
            problems.append(RecordFaults.encoding(file=file, channel=str(channel), encoding=name))
        if (bad := own & series & read & ~fits).any():
            problems.append(_damaged(file, channel, records[bad]))
    return records[good]


_IS_TEXT, _IS_READ = (np.isin([*range(256), UNSTATED], codes) for codes in (encodings.TEXTS, encodings.READ))


def headers(file: str, id: ChannelId, content: bytes, version: int) -> Records:
    """Of one channel's records that were found before, and stand end to end. ``EOFError`` if they are not there."""
    array = np.frombuffer(content, np.uint8)
    scan = mseed3.scan(content, checked=True) if version == 3 else mseed2.scan(array, aligned=True, final=True)
    records = usable(file, scan, [], [])
    if records["length"].sum() != len(content) or set(scan.channels) != {id}:
        raise EOFError
    return records


def decode(file: str, id: ChannelId, content: bytes, records: Records, problems: list[Message]) -> list[Trace]:
    """A trace for each unbroken run of one channel's usable records, in their order."""
    array = np.frombuffer(content, np.uint8)
    traces, damaged = [], []
    kinds = records["encoding"] * 2 + records["big_endian"]
    for start, end in runs(kinds[1:] == kinds[:-1]) if len(records) else ():
        alike = records[start:end]
        samples, sound, unchecked = _unpack(array, alike)
        joined = touching(alike)
        if unchecked:
            problems.append(RecordFaults.unchecked(file=file, channel=str(id)))
        if not sound.all():
            damaged.append(alike[~sound])
            joined &= sound[1:] & sound[:-1]
        ends = alike["count"].cumsum()
        for first, stop in runs(joined):
            if sound[first]:
                own = samples[ends[first - 1] if first else 0 : ends[stop - 1]]
                traces.append(Trace(id, float(alike["start_s"][first]), float(alike["rate_hz"][first]), own, file))
    if damaged and not traces and (records["encoding"] == UNSTATED).all():
        problems.append(RecordFaults.no_encoding(file=file, channel=str(id)))
    elif damaged:
        problems.append(_damaged(file, id, np.concatenate(damaged)))
    return traces


def runs(joined: NDArray[np.bool_]) -> Iterable[tuple[int, int]]:
    """The start and stop of each run, given whether each item but the first belongs with the one before it."""
    return pairwise([0, *((~joined).nonzero()[0] + 1).tolist(), len(joined) + 1])


def _unpack(content: Bytes, records: Records) -> tuple[NDArray[Any], NDArray[np.bool_], bool]:
    starts, sizes = records["offset"] + records["data_offset"], records["length"] - records["data_offset"]
    encoding, big_endian = int(records["encoding"][0]), bool(records["big_endian"][0])
    width = int(sizes.max())
    parts, batch = [], max(1, _BATCH_BYTES // width)
    for first in range(0, len(records), batch):
        chosen = slice(first, first + batch)
        if (sizes[chosen] == width).all():
            data = rows(content, starts[chosen], width)
        else:
            data = np.zeros((len(sizes[chosen]), sizes[chosen].max()), np.uint8)
            for row, start, size in zip(data, starts[chosen].tolist(), sizes[chosen].tolist(), strict=True):
                row[:size] = content[start : start + size]
        parts.append(encodings.unpack(data, records["count"][chosen], encoding, big_endian))
    if len(parts) == 1:
        return parts[0]
    samples, sound, unchecked = zip(*parts, strict=True)
    return np.concatenate(samples), np.concatenate(sound), any(unchecked)


def _damaged(file: str, id: ChannelId, records: Records) -> Message:
    time = str(np.datetime64(int(records["start_s"].min()), "s")).replace("T", " ")
    return RecordFaults.bad_records(file=file, channel=str(id), count=len(records), time=time)
