"""Records written from the format manuals, a sample at a time, sharing nothing with the readers."""

import struct
from datetime import UTC, datetime, timedelta

START = datetime(2023, 5, 22, 17, 12, 58, tzinfo=UTC)
START_S = START.timestamp()
# The frame's two bits, the word's two, how many differences, and the bits of each: the fullest first.
STEIM = {
    10: [(1, None, 4, 8), (2, None, 2, 16), (3, None, 1, 32)],
    11: [(3, 2, 7, 4), (3, 1, 6, 5), (3, 0, 5, 6), (1, None, 4, 8), (2, 3, 3, 10), (2, 2, 2, 15), (2, 1, 1, 30)],
}
PLAIN = {1: "h", 3: "i", 4: "f", 5: "d", 13: "H", 14: "H", 16: "H", 30: "H", 32: "h"}


def steim(samples, before, frames, encoding, order):
    """The frames, and how many of the samples they hold."""
    differences = [now - then for then, now in zip([before, *samples], samples, strict=False)]
    words, done = [], 0
    while done < len(samples) and len(words) < 15 * frames - 2:
        for packing in STEIM[encoding]:
            nibble, top, count, bits = packing
            group = differences[done : done + count]
            if len(group) == count and all(-(2 ** (bits - 1)) <= value < 2 ** (bits - 1) for value in group):
                break
        if top is None:
            word = struct.pack(f"{order}{count}{ {8: 'b', 16: 'h', 32: 'i'}[bits] }", *group)
        else:
            packed = sum((value % 2**bits) << bits * place for place, value in enumerate(reversed(group)))
            word = struct.pack(f"{order}I", top << 30 | packed)
        words.append((nibble, word))
        done += count
    words = [(0, struct.pack(f"{order}i", value)) for value in (samples[0], samples[done - 1])] + words
    words += [(0, bytes(4))] * (15 * frames - len(words))
    data = b""
    for first in range(0, len(words), 15):
        frame = words[first : first + 15]
        data += struct.pack(f"{order}I", sum(nibble << 28 - 2 * place for place, (nibble, _) in enumerate(frame)))
        data += b"".join(word for _, word in frame)
    return data, done


def payloads(samples, size, encoding, order):
    """Each record's data, with the index of its first sample and their number."""
    samples, first = list(samples), 0
    while first < len(samples):
        if encoding in STEIM:
            rest = samples[first : first + 2 * size]
            data, count = steim(rest, samples[first - 1] if first else 0, size // 64, encoding, order)
        elif encoding in PLAIN:
            count = min(size // struct.calcsize(PLAIN[encoding]), len(samples) - first)
            data = struct.pack(f"{order}{count}{PLAIN[encoding]}", *samples[first : first + count])
        else:
            count, ends = min(size // 3, len(samples) - first), "big" if order == ">" else "little"
            data = b"".join(value.to_bytes(3, ends, signed=True) for value in samples[first : first + count])
        yield data, first, count
        first += count


def mseed2(
    samples,
    name="XX.STA.00.HHZ",
    *,
    after_s=0,
    rate=100,
    encoding=11,
    length=512,
    order=">",
    data_order=None,
    stated=True,
    correction=(0, 0),
    microseconds=0,
):
    """A list of records. `correction` is in 0.1 ms, with the activity flags."""
    network, station, location, channel = name.split(".")
    records, data_order = [], data_order or order
    for number, (data, first, count) in enumerate(payloads(samples, length - 64, encoding, data_order)):
        time = START + timedelta(seconds=after_s + first / rate)
        header = f"{number + 1:06}D {station:5}{location:2}{channel:3}{network:2}".encode()
        clock = time.year, time.timetuple().tm_yday, time.hour, time.minute, time.second, time.microsecond // 100
        header += struct.pack(f"{order}HHBBBxHHhh", *clock, count, rate if rate >= 1 else -round(1 / rate), 1)
        header += struct.pack(f"{order}BxxBiHH", correction[1], 2 * stated, correction[0], 64, 48 * stated)
        if stated:
            header += struct.pack(f"{order}HHBbxB", 1001, 56, 100, microseconds, 0)
            header += struct.pack(f"{order}HHBBBx", 1000, 0, encoding, data_order == ">", length.bit_length() - 1)
        records.append((header.ljust(64, b"\0") + data).ljust(length, b"\0"))
    return records


def crc32c(content):
    crc = 0xFFFFFFFF
    for byte in content:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ (0x82F63B78 if crc & 1 else 0)
    return crc ^ 0xFFFFFFFF


def mseed3(samples, name="FDSN:XX_STA_00_H_H_Z", *, rate=100.0, encoding=11, size=448, count=None):
    records, extra = [], b'{"FDSN":{}}'
    for data, first, held in payloads(samples, size, encoding, ">" if encoding in STEIM else "<"):
        time = START + timedelta(seconds=first / rate if rate > 0 else -first * rate)
        clock = time.microsecond * 1000, time.year, time.timetuple().tm_yday, time.hour, time.minute, time.second
        head = b"MS\3\0" + struct.pack("<IHHBBBBdI", *clock, encoding, rate, count or held)
        rest = struct.pack("<BBHI", 1, len(name), len(extra), len(data)) + name.encode() + extra + data
        records.append(head + struct.pack("<I", crc32c(head + bytes(4) + rest)) + rest)
    return records


FLOATS = {
    "delta": 0,
    "scale": 3,
    "b": 5,
    "o": 7,
    "a": 8,
    "t0": 10,
    "t1": 11,
    "stla": 31,
    "stlo": 32,
    "stel": 33,
    "stdp": 34,
}
FLOATS |= {"evla": 35, "evlo": 36, "evdp": 38, "mag": 39, "cmpaz": 57, "cmpinc": 58}
INTEGERS = {"nzyear": 0, "nzjday": 1, "nzhour": 2, "nzmin": 3, "nzsec": 4, "nzmsec": 5, "nvhdr": 6, "npts": 9}
INTEGERS |= {"iftype": 15, "idep": 16, "iztype": 17, "imagtyp": 25, "leven": 35}
WORDS = {"kstnm": 0, "khole": 3, "ka": 5, "kt0": 6, "kt1": 7, "kcmpnm": 20, "knetwk": 21}
FOOTER = ["delta", "b", "e", "o", "a", *(f"t{n}" for n in range(10)), "f", "evlo", "evla", "stlo", "stla", "sb", "sd"]


def sac(samples, *, order="<", text=False, **given):
    header = {"delta": 0.01, "b": 0, "nvhdr": 6, "npts": len(samples), "iftype": 1, "leven": 1}
    header |= {"nzyear": 2023, "nzjday": 142, "nzhour": 17, "nzmin": 12, "nzsec": 58, "nzmsec": 0}
    header |= {"knetwk": "XX", "kstnm": "STA", "khole": "00", "kcmpnm": "HHZ", **given}
    floats, integers, words = [-12345.0] * 70, [-12345] * 40, ["-12345"] * 24
    for places, values in ((FLOATS, floats), (INTEGERS, integers), (WORDS, words)):
        for name in places.keys() & header.keys():
            values[places[name]] = header[name]
    footer = [header.get(name, -12345) for name in FOOTER] if header["nvhdr"] == 7 else []
    if text:
        parts = [(floats, "#15.7g", 5), (integers, "10", 5), (words, "8", 3), (samples, "#15.7g", 5), (footer, "", 1)]
        return "".join(
            "".join(format(value, style) for value in values[first : first + width]) + "\n"
            for values, style, width in parts
            for first in range(0, len(values), width)
        ).encode()
    content = struct.pack(f"{order}70f40i", *floats, *integers) + "".join(f"{word:8}" for word in words).encode()
    return content + struct.pack(f"{order}{len(samples)}f{len(footer)}d", *samples, *footer)
