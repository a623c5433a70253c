"""The headers of miniSEED 3 records (FDSN, 2023). Only a record whose CRC is right counts as one."""

import math
import re
import struct

import numpy as np

from quakemag.waveforms.io.crc import crc32c
from quakemag.waveforms.io.encodings import STEIM
from quakemag.waveforms.io.faults import MOST_SAMPLES
from quakemag.waveforms.io.records import RECORD, Scan, code, day_start_s
from quakemag.waveforms.io.trace import ChannelId

SIGNATURE = re.compile(rb"MS\x03.{8}[\0\1][\0-\x17][\0-\x3b][\0-\x3c]", re.DOTALL)
HEADER_BYTES = 40
_HEADER = struct.Struct("<4xIHHBBBBdIIxBHI")
_CRC = slice(28, 32)


def claims(content: bytes) -> tuple[int, int]:
    """The samples and the length of the record at the start, on its header's word. Zeros if there is none."""
    if len(content) < HEADER_BYTES or not SIGNATURE.match(content):
        return 0, 0
    *_, count, _, name_size, extra_size, data_size = _HEADER.unpack_from(content)
    return count, HEADER_BYTES + name_size + extra_size + data_size


def scan(content: bytes, *, checked: bool = False) -> Scan:
    """``checked`` records are known to be sound, and to follow one another."""
    found, sums, names = [], [], []
    position, budget = 0, 4 * len(content)
    while (match := SIGNATURE.search(content, position)) and (start := match.start()) + HEADER_BYTES <= len(content):
        nanosecond, year, day, hour, minute, second, encoding, rate, count, crc, name_size, extra_size, data_size = (
            _HEADER.unpack_from(content, start)
        )
        data_offset = HEADER_BYTES + name_size + extra_size
        end, position = start + data_offset + data_size, start + 1
        if end > len(content) or count > MOST_SAMPLES or end - start > budget:
            continue
        budget -= end - start  # Headers that overlap must not have the same bytes summed over and over.
        if checked:
            position = end
        start_s = day_start_s(year, day) + hour * 3600 + minute * 60 + second + nanosecond * 1e-9
        rate_hz = _rate_hz(rate)
        found.append((start, end - start, 0, count, data_offset, encoding, start_s, rate_hz, encoding in STEIM))
        sums.append(crc)
        names.append(content[start + HEADER_BYTES : start + HEADER_BYTES + name_size])
    records = np.array(found, RECORD)
    if found and not checked:
        blanked = [
            content[start : start + _CRC.start] + bytes(4) + content[start + _CRC.stop : start + length]
            for start, length, *_ in found
        ]
        sound = crc32c(blanked) == np.array(sums, np.uint32)
        records, names = records[sound], [name for name, kept in zip(names, sound, strict=True) if kept]
    numbers: dict[bytes, int] = {}
    records["channel"] = [numbers.setdefault(name, len(numbers)) for name in names]
    return Scan(records, [_channel(code(name)) for name in numbers])


def _rate_hz(stated: float) -> float:
    """A negative value is a period, and 0 marks what is not a series. An impossible value becomes NaN."""
    if 1e-9 < abs(stated) < 1e9:
        return stated if stated > 0 else -1 / stated
    return 0.0 if stated == 0 else math.nan


def _channel(identifier: str) -> ChannelId:
    """``FDSN:IU_COLA_00_L_H_Z``. Any other identifier stands as the station's code."""
    parts = identifier.partition("FDSN:")[2].split("_")
    if len(parts) != 6:
        return ChannelId("", identifier, "", "")
    network, station, location, *channel = parts
    return ChannelId(network, station, location, ("" if max(map(len, channel)) <= 1 else "_").join(channel))
