"""SEISAN's waveform files (SEISAN manual, appendix B).

They are Fortran records: twelve or more lines of 80 characters, then for each channel a header and its samples. Each
record lies between two markers of its length, of 4 or 8 bytes in either order. Version 6 on the PC begins with ``K``,
and has markers of one byte around blocks of up to 128.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from quakemag.files.limits import MOST_BYTES, MOST_MEGABYTES, Limits
from quakemag.files.stored import InMemory, Stored
from quakemag.messages import InputError, Message, Phrase
from quakemag.waveforms.io.faults import RecordFaults
from quakemag.waveforms.io.records import SampleRun, code
from quakemag.waveforms.io.trace import ChannelId
from quakemag.waveforms.responses.fields import loose_number
from quakemag.waveforms.responses.seisan import HEADER_CHARACTERS, start_time_s

_LINE_BYTES, _BLOCK_BYTES = 80, 128
_LEAST_CHANNEL_LINES, _CHANNELS_IN_A_LINE = 10, 3
_LARGEST_GAIN = 1e28
"""Times the largest count, this still fits a float of 32 bits."""


class SeisanFaults:
    damaged = Phrase(
        "{file} is damaged or cut short: {count} of its {stated} channels are whole.",
        "{file} 已损坏或不完整：应有 {stated} 个通道，其中 {count} 个完整。",
    )
    bad_channel = Phrase(
        "{file}: {channel} has an impossible time, rate, length or gain in its header, and was left out.",
        "{file}：{channel} 头段中的时刻、采样率、长度或增益无效，未予使用。",
    )
    scaled = Phrase(
        "{file} has samples with a gain factor, which was applied. SEISAN writes one after processing: if the "
        "instrument was removed, give the samples' unit.",
        "{file} 的采样值带有增益因子，已乘入。SEISAN 在处理波形后才写入该因子：如已扣除仪器响应，请给出采样值的单位。",
    )
    uncertain_time = Phrase("{file} marks the time of {channel} as uncertain.", "{file} 注明 {channel} 的时间不可靠。")


class _Framing(NamedTuple):
    marker_bytes: int
    order: Literal["little", "big"]


class SeisanChannel(NamedTuple):
    """A channel's samples, and its header, which may hold coordinates and a response."""

    run: SampleRun
    header: str


def detect(head: bytes) -> bool:
    """Whether a file begins with two records of one line each."""
    return _is_blocked(head) or _framing(head) is not None


def _is_blocked(head: bytes) -> bool:
    return head[:2] == b"KP" and head[82:84] == b"PP"


def _framing(head: bytes) -> _Framing | None:
    for framing in (_Framing(4, "little"), _Framing(4, "big"), _Framing(8, "little"), _Framing(8, "big")):
        marker = _LINE_BYTES.to_bytes(*framing)
        if head.startswith(marker) and head.startswith(marker * 2, len(marker) + _LINE_BYTES):
            return framing
    return None


def read(file: str, content: Stored, problems: list[Message], notes: list[Message]) -> Iterator[SeisanChannel]:
    """Yield the channels up to any damage. Samples stay in the file, unless it is in blocks or they have a gain."""
    framing = _framing(content.read(0, 200))
    records = _Records(content, framing) if framing else _Records(_unblocked(file, content), _Framing(0, "little"))
    stated = whole = 0
    try:
        count = loose_number(records.text(_LINE_BYTES)[30:33])
        if not count >= 1:
            raise InputError(RecordFaults.no_records(file=file))
        stated = int(count)
        for _ in range(1 + max(_LEAST_CHANNEL_LINES, math.ceil(stated / _CHANNELS_IN_A_LINE))):
            records.skip(_LINE_BYTES)
        while whole < stated:
            header = records.text(HEADER_CHARACTERS)
            run = _run(file, header, records, problems, notes)
            whole += 1
            if run:
                yield SeisanChannel(run, header)
    except EOFError:
        problems.append(SeisanFaults.damaged(file=file, count=whole, stated=stated))


def _run(
    file: str, header: str, records: "_Records", problems: list[Message], notes: list[Message]
) -> SampleRun | None:
    """Pass over one channel's samples, and say where they lie if its header can be used."""
    # Columns 17 and 20 are the network, 1-5 the station, 8 and 13 the location, and 6, 7 and 9 the channel.
    codes = header[16] + header[19], header[:5], header[7] + header[12], header[5:7] + header[8]
    id = ChannelId(*(code(each.encode("latin-1")) for each in codes))
    rate_hz, stated = loose_number(header[36:43]), loose_number(header[43:50], 1e7)
    count, width = int(stated) if stated > 0 else 0, 4 if header[76] == "4" else 2
    offset, size = records.skip(count * width)
    if size in (2 * count, 4 * count) and count:  # Some converters leave column 77 blank.
        width = size // count
    gain = loose_number(header[147:159], _LARGEST_GAIN) if header[75] == "G" else 1.0
    try:
        start_s = start_time_s(header)
    except InputError:
        start_s = math.nan
    if not (1e-9 < rate_hz < 1e9 and 0 < count * width <= size and abs(gain) > 0 and abs(start_s) < 1e11):
        problems.append(SeisanFaults.bad_channel(file=file, channel=str(id)))
        return None
    if header[28] == "E":
        notes.append(SeisanFaults.uncertain_time(file=file, channel=str(id)))
    sample_type = f"{'<' if records.framing.order == 'little' else '>'}i{width}"
    run = SampleRun(id, start_s, rate_hz, count, records.content, offset, sample_type)
    if gain == 1:
        return run
    _check_size(file, records.content)
    notes.append(SeisanFaults.scaled(file=file))
    scaled = np.frombuffer(records.content.read(offset, count * width), sample_type) * gain
    return replace(run, content=InMemory(scaled.astype("<f4").tobytes()), offset=0, sample_type="<f4")


class _Records:
    """Goes through the records in turn. One that is not whole raises ``EOFError``."""

    def __init__(self, content: Stored, framing: _Framing) -> None:
        self.content, self.framing, self._position = content, framing, 0

    def skip(self, expected: int) -> tuple[int, int]:
        """Pass the next record, and give its offset and size. Without markers, its size is the ``expected`` one."""
        width, order = self.framing
        marker = self.content.read(self._position, width) if width else b""
        offset, size = self._position + width, int.from_bytes(marker, order) if width else expected
        self._position = offset + size + width
        if self._position > self.content.size or (width and self.content.read(offset + size, width) != marker):
            raise EOFError
        return offset, size

    def text(self, expected: int) -> str:
        """The next record, which must have this many characters."""
        offset, size = self.skip(expected)
        if size != expected:
            raise EOFError
        return self.content.read(offset, size).decode("latin-1").replace("\0", " ")


def _unblocked(file: str, content: Stored) -> Stored:
    """The bytes of a file of version 6 without its markers, up to the first block that is not whole."""
    _check_size(file, content)
    blocked, plain, position = content.whole(), bytearray(), 1
    while position < len(blocked):
        # A marker of 129 is a full block that the record goes on from.
        end = position + 1 + min(blocked[position], _BLOCK_BYTES)
        if end >= len(blocked) or blocked[end] != blocked[position]:
            break
        plain += blocked[position + 1 : end]
        position = end + 1
    return InMemory(bytes(plain))


def _check_size(file: str, content: Stored) -> None:
    if content.size > MOST_BYTES:
        raise InputError(Limits.too_large(file=file, megabytes=MOST_MEGABYTES))
