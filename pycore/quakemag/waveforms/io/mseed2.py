"""The headers of miniSEED 2 records (SEED Reference Manual 2.4, chapter 8), all of a block at once."""

import re

import numpy as np
from numpy.typing import NDArray

from quakemag.waveforms.io.records import RECORD, UNSTATED, Bytes, Records, Scan, code, day_start_s, rows
from quakemag.waveforms.io.trace import ChannelId

SIGNATURE = re.compile(rb"[\d \0]{6}[DRQM][ \0*].{12}(?:[\7\10].|.[\7\10])..[\0-\x17][\0-\x3b][\0-\x3c]", re.DOTALL)
"""A sequence number, a quality code, and after the channel's name a year and a time of day."""
_FIELDS = (
    *(("marks", "8u1"), ("name", "S12"), ("year", "u2"), ("day", "u2")),
    *(("hour", "u1"), ("minute", "u1"), ("second", "u1"), ("unused", "u1"), ("ticks", "u2")),
    *(("count", "u2"), ("factor", "i2"), ("multiplier", "i2"), ("activity", "u1"), ("flags", "3u1")),
    *(("correction", "i4"), ("data_offset", "u2"), ("blockette", "u2")),
)
_BIG = np.dtype(list(_FIELDS)).newbyteorder(">")
_LITTLE, _NATIVE = _BIG.newbyteorder("<"), _BIG.newbyteorder("=")
_HEADER_BYTES, _LEAST_BYTES, _MOST_EXPONENT, _MOST_BLOCKETTES = 48, 64, 20, 32
_TICK_S = 1e-4
_CORRECTION_APPLIED = 0x02
_QUALITY, _SEQUENCE = (np.isin(np.arange(256), list(allowed)) for allowed in (b"DRQM", b"0123456789 \0*"))


def scan(content: Bytes, *, aligned: bool, final: bool) -> Scan:
    """Records start at multiples of 64 bytes if ``aligned``, or else anywhere. More follows unless ``final``."""
    step = _LEAST_BYTES if aligned else 1
    starts = np.flatnonzero(_QUALITY.take(content[6 : max(0, len(content) - _HEADER_BYTES + 7) : step])) * step
    starts = starts[_SEQUENCE.take(content.take(starts + 7))]
    starts, headers, big = _headers(content, starts)
    records = np.zeros(len(starts), RECORD)
    records["offset"], records["big_endian"], records["encoding"] = starts, big, UNSTATED
    records["count"], records["data_offset"] = headers["count"], headers["data_offset"]
    records["start_s"], records["rate_hz"] = _start_s(headers), _rate_hz(headers)
    _read_blockettes(content, records, headers["blockette"].astype(np.intp), big)
    whole = _settle_lengths(records, len(content), final)
    if not whole.all():
        records, headers = records[whole], headers[whole]
    numbers: dict[bytes, int] = {}
    names = headers["name"]
    firsts = np.append(True, names[1:] != names[:-1])[: len(names)]
    found = [numbers.setdefault(name, len(numbers)) for name in names[firsts].tolist()]
    records["channel"] = np.array(found, np.intp)[firsts.cumsum() - 1]
    return Scan(records, [ChannelId(code(raw[10:]), code(raw[:5]), code(raw[5:7]), code(raw[7:10])) for raw in numbers])


def _headers(content: Bytes, starts: NDArray[np.intp]) -> tuple[NDArray[np.intp], Records, NDArray[np.bool_]]:
    """Those that are headers indeed. Only the date tells their byte order."""
    raw = rows(content, starts, _HEADER_BYTES)
    headers = raw.view(_BIG)[:, 0]
    big = _is_dated(headers)
    sound = big
    if not big.all():
        little = raw.view(_LITTLE)[:, 0]
        sound = big | _is_dated(little)
        headers = headers.astype(_NATIVE)
        headers[~big] = little[~big]
    sound = sound & (headers["hour"] < 24) & (headers["minute"] < 60) & (headers["second"] <= 60)
    sound &= _SEQUENCE.take(raw[:, :6]).all(axis=1)
    return (starts, headers, big) if sound.all() else (starts[sound], headers[sound], big[sound])


def _is_dated(headers: Records) -> NDArray[np.bool_]:

    year, day = headers["year"], headers["day"]
    dated: NDArray[np.bool_] = (year >= 1900) & (year <= 2100) & (day >= 1) & (day <= 366)
    return dated


def _start_s(headers: Records) -> NDArray[np.float64]:
    year, day, hour, minute = (headers[name].astype(np.int64) for name in ("year", "day", "hour", "minute"))
    correction = np.where(headers["activity"] & _CORRECTION_APPLIED, 0.0, headers["correction"])
    whole_s = day_start_s(year, day) + hour * 3600 + minute * 60 + headers["second"]
    start_s: NDArray[np.float64] = whole_s + (headers["ticks"] + correction) * _TICK_S
    return start_s


def _rate_hz(headers: Records) -> NDArray[np.float64]:
    """A negative factor or multiplier divides."""
    factor, multiplier = headers["factor"].astype(np.float64), headers["multiplier"].astype(np.float64)
    above = np.where(factor < 0, 1, factor) * np.maximum(multiplier, 1)
    rate_hz: NDArray[np.float64] = above / (np.maximum(-factor, 1) * np.maximum(-multiplier, 1))
    return rate_hz


def _read_blockettes(content: Bytes, records: Records, at: NDArray[np.intp], big: NDArray[np.bool_]) -> None:
    """Follow every record's chain together: 1000 has the layout, 1001 microseconds, and 100 the true rate."""
    index, least = np.arange(len(records)), np.full(len(records), _HEADER_BYTES)
    for _ in range(_MOST_BLOCKETTES):
        starts = records["offset"][index] + at
        going = (at >= least) & (starts + 8 <= len(content))
        if not going.any():
            return
        index, at, raw = index[going], at[going], rows(content, starts[going], 8)
        kind, following = np.where(big[index, None], raw.view(">u2"), raw.view("<u2")).T[:2]
        if (found := kind == 1000).any():
            rows_found, (encoding, order, exponent) = index[found], raw[found, 4:7].T.astype(np.intp)
            possible = (exponent >= 6) & (exponent <= _MOST_EXPONENT)
            records["length"][rows_found] = np.where(possible, 1 << np.minimum(exponent, _MOST_EXPONENT), 0)
            records["encoding"][rows_found] = encoding
            records["big_endian"][rows_found] = np.where(order > 1, big[rows_found], order)
        if (found := kind == 1001).any():
            records["start_s"][index[found]] += raw[found, 5].view(np.int8) * 1e-6
        if (found := kind == 100).any():
            rate_hz = np.where(big[index], raw.view(">f4")[:, 1], raw.view("<f4")[:, 1])
            found &= (rate_hz > 1e-9) & (rate_hz < 1e9)
            records["rate_hz"][index[found]] = rate_hz[found]
        least, at = at + 4, following.astype(np.intp)


def _settle_lengths(records: Records, size: int, final: bool) -> NDArray[np.bool_]:
    """Which records are whole. One that states no length reaches to the next, and one that runs into it is cut."""
    starts, lengths = records["offset"], records["length"]
    stated = lengths > 0
    real = np.ones(len(records), np.bool_)
    if not stated.all():  # Samples can look like a header, but hardly like one with a blockette 1000.
        real[1:] = stated[1:] | (starts[1:] >= np.maximum.accumulate(starts + lengths)[:-1])
    room = np.zeros(len(records), np.intp)
    room[real] = np.append(starts[real][1:], size) - starts[real]
    if not stated.all():
        exponent = np.log2(np.clip(room, 1, 2**_MOST_EXPONENT)).astype(np.intp)
        lengths[~stated] = 1 << exponent[~stated]
        real[-1] &= final or stated[-1]
    whole: NDArray[np.bool_] = real & (lengths <= room) & (lengths >= _LEAST_BYTES)
    return whole
