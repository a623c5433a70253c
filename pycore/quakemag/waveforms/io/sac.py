"""SAC files (SAC Data File Format, IRIS): binary in either byte order and alphanumeric, header versions 6 and 7."""

import math
import re
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quakemag.files.encodings import decode
from quakemag.files.limits import MOST_BYTES, MOST_MEGABYTES, Limits
from quakemag.files.stored import InMemory, Stored
from quakemag.messages import InputError, Message
from quakemag.waveforms.io.faults import MOST_SAMPLES, RecordFaults
from quakemag.waveforms.io.records import SampleRun, code, day_start_s
from quakemag.waveforms.io.trace import ChannelId
from quakemag.waveforms.responses.elevation import sensor_elevation_m

HEADER_BYTES = 632
_TEXT_HEAD_BYTES = 4000
_UNDEFINED = -12345
_FLOATS = {
    "delta": 0,
    "scale": 3,
    "b": 5,
    "e": 6,
    "o": 7,
    "a": 8,
    **{f"t{n}": 10 + n for n in range(10)},
    "f": 20,
    "stla": 31,
    "stlo": 32,
    "stel": 33,
    "stdp": 34,
    "evla": 35,
    "evlo": 36,
    "evdp": 38,
    "mag": 39,
    "cmpaz": 57,
    "cmpinc": 58,
}
_FOOTER = ("delta", "b", "e", "o", "a", *(f"t{n}" for n in range(10)), "f", "evlo", "evla", "stlo", "stla", "sb", "sd")
"""Version 7 repeats these after the samples, in double precision."""
_VERSION, _COUNT, _FILE_TYPE, _QUANTITY, _ZERO_TIME, _MAGNITUDE_TYPE, _EVEN = 6, 9, 15, 16, 17, 25, 35
_WORDS = {"kstnm": 0, "khole": 24, "ka": 40, **{f"kt{n}": 48 + 8 * n for n in range(10)}, "kcmpnm": 160, "knetwk": 168}
_SPECTRA_AND_GRIDS, _ORIGIN_IS_ZERO = (2, 3, 51), 11
_UNITS = {6: "nm", 7: "nm/s", 8: "nm/s2"}
_MAGNITUDE_TYPES = {52: "mb", 53: "Ms", 54: "ML", 55: "Mw", 56: "Md"}
_DEEPEST_KM = 800
_FURTHEST_S = 1e10
"""A time over three centuries from the reference time is damage."""
_ALPHANUMERIC = re.compile(rb"(?:[ \t]*(?:\S+[ \t]+){4}\S+[ \t]*\n){14}(?:(?:[ \t]*-?\d++){5}[ \t]*\n){8}")


@dataclass(frozen=True)
class SacFile:
    """What a header says. Times are seconds since 1970, and what it leaves undefined is NaN or empty."""

    id: ChannelId
    start_s: float
    rate_hz: float
    count: int
    content: Stored
    """In binary form."""
    big_endian: bool
    unit: str
    scale: float
    station: tuple[float, float, float]
    """Latitude, longitude, and the sensor's elevation in m."""
    azimuth_deg: float
    dip_deg: float
    """Down from the horizontal, as in SEED."""
    origin_s: float
    hypocentre: tuple[float, float, float]
    """Latitude, longitude, and depth in km."""
    magnitude: float
    magnitude_type: str
    picks: tuple[tuple[str, float], ...]

    @property
    def run(self) -> SampleRun:
        sample_type = ">f4" if self.big_endian else "<f4"
        return SampleRun(self.id, self.start_s, self.rate_hz, self.count, self.content, HEADER_BYTES, sample_type)


def detect(head: bytes) -> bool:
    if _byte_order(head) is not None:
        return True
    try:
        return bool(_ALPHANUMERIC.match(decode("", head[:_TEXT_HEAD_BYTES])[0].encode()))
    except InputError:
        return False


def samples(content: bytes, big_endian: bool) -> NDArray[np.float32]:
    return np.frombuffer(content, ">f4" if big_endian else "<f4", len(content) // 4).astype(np.float32)


def read(file: str, content: Stored, problems: list[Message], notes: list[Message]) -> SacFile:
    """Only the header is read, unless the file is alphanumeric."""
    head = content.read(0, HEADER_BYTES)
    if (order := _byte_order(head)) is None:
        return read(file, _to_binary(file, content), problems, notes)
    if len(head) < HEADER_BYTES:
        raise InputError(RecordFaults.no_records(file=file))
    integers = np.frombuffer(head, f"{order}i4", 40, 280).tolist()
    stated, count = integers[_COUNT], min(integers[_COUNT], (content.size - HEADER_BYTES) // 4)
    if stated > MOST_SAMPLES:
        raise InputError(RecordFaults.too_many(file=file, count=stated, most=MOST_SAMPLES))
    if integers[_FILE_TYPE] in _SPECTRA_AND_GRIDS or (integers[_EVEN] == 0 and content.size >= len(head) + 8 * stated):
        raise InputError(RecordFaults.not_a_series(file=file))
    if count <= 0:
        raise InputError(RecordFaults.empty(file=file))
    values = _values(head, order, content.read(HEADER_BYTES + 4 * stated, 176) if integers[_VERSION] == 7 else b"")
    if not 1e-9 < values["delta"] < 1e9:
        raise InputError(RecordFaults.bad_header(file=file, field="DELTA"))
    if abs(values["b"]) > _FURTHEST_S:
        raise InputError(RecordFaults.bad_header(file=file, field="B"))
    zero_s = _reference_s(file, integers[:6], notes)
    if count < stated:
        problems.append(RecordFaults.cut_short(file=file, count=count, stated=stated))
    words = {name: _word(head[440 + at : 448 + at]) for name, at in _WORDS.items()}
    origin_s = 0.0 if math.isnan(values["o"]) and integers[_ZERO_TIME] == _ORIGIN_IS_ZERO else values["o"]
    depth = values["evdp"]  # Older programs wrote it in metres.
    return SacFile(
        id=ChannelId(words["knetwk"], *_station_and_location(words), words["kcmpnm"] or _direction(values)),
        start_s=zero_s + (0.0 if math.isnan(values["b"]) else values["b"]),
        rate_hz=_rate_hz(values["delta"]),
        count=count,
        content=content,
        big_endian=order == ">",
        unit=_UNITS.get(integers[_QUANTITY], ""),
        scale=values["scale"],
        station=(*_place(values["stla"], values["stlo"]), sensor_elevation_m(values["stel"], math.nan, values["stdp"])),
        azimuth_deg=values["cmpaz"],
        dip_deg=values["cmpinc"] - 90,
        origin_s=zero_s + origin_s if abs(origin_s) < _FURTHEST_S else math.nan,
        hypocentre=(*_place(values["evla"], values["evlo"]), depth / 1000 if abs(depth) > _DEEPEST_KM else depth),
        magnitude=values["mag"],
        magnitude_type=_MAGNITUDE_TYPES.get(integers[_MAGNITUDE_TYPE], ""),
        picks=_picks(values, words, zero_s),
    )


def _station_and_location(words: dict[str, str]) -> tuple[str, str]:
    """Some converters put the location code after the station's, as ``AGE  00``, and leave ``KHOLE`` empty."""
    location, joined = words["khole"].strip("-"), re.fullmatch(r"(\S+) +(\d\d)", words["kstnm"])
    return (joined[1], joined[2]) if joined and location in ("", joined[2]) else (words["kstnm"], location)


def _picks(values: dict[str, float], words: dict[str, str], zero_s: float) -> tuple[tuple[str, float], ...]:
    """The phase and the time since 1970 of each marker that is set and names a phase."""
    return tuple(
        (phase, zero_s + values[name])
        for name in ("a", *(f"t{n}" for n in range(10)))
        if abs(values[name]) < _FURTHEST_S and (phase := _phase(name, words[f"k{name}"]))
    )


def _byte_order(head: bytes) -> str | None:
    """The header's version tells it, and its true-or-false fields confirm it."""
    for order in "<>" if len(head) >= 440 else "":
        integers = np.frombuffer(head, f"{order}i4", 40, 280).tolist()
        if integers[_VERSION] in (6, 7) and integers[_EVEN] in (0, 1, _UNDEFINED):
            return order
    return None


def _values(head: bytes, order: str, footer: bytes) -> dict[str, float]:
    """A single-precision number is taken as the shortest decimal that gives it."""
    singles = np.frombuffer(head, f"{order}f4", 70)
    values = {name: float(str(singles[index])) for name, index in _FLOATS.items()}
    if len(footer) == 8 * len(_FOOTER):
        doubles = zip(_FOOTER, np.frombuffer(footer, f"{order}f8").tolist(), strict=True)
        # A program that knows only version 6 changes the header and leaves the footer stale.
        values |= {name: value for name, value in doubles if math.isclose(value, values.get(name, 0), rel_tol=1e-6)}
    return {name: value if math.isfinite(value) and value != _UNDEFINED else math.nan for name, value in values.items()}


def _rate_hz(delta_s: float) -> float:
    """A whole number, where the spacing is that to within its own precision."""
    rate_hz = 1 / delta_s
    return float(round(rate_hz)) if math.isclose(rate_hz, round(rate_hz), rel_tol=3e-7) else rate_hz


def _reference_s(file: str, parts: list[int], notes: list[Message]) -> float:
    year, day, hour, minute, second, millisecond = parts
    if _UNDEFINED in (year, day):
        notes.append(RecordFaults.no_date(file=file))
        return 0.0
    hour, minute, second, millisecond = (0 if part == _UNDEFINED else part for part in parts[2:])
    year += 1900 if 0 <= year < 100 else 0
    if not (1800 <= year <= 2200 and 0 <= day <= 366 and 0 <= hour <= 24 and 0 <= minute <= 60 and 0 <= second <= 60):
        raise InputError(RecordFaults.bad_header(file=file, field="KZDATE/KZTIME"))
    return float(day_start_s(year, day) + hour * 3600 + minute * 60 + second + millisecond / 1000)


def _word(raw: bytes) -> str:
    word = code(raw)
    return "" if word.startswith(str(_UNDEFINED)) else word


def _direction(values: dict[str, float]) -> str:
    """A name for a component that has none, so that a station's three are not taken for one."""
    if values["cmpinc"] != 90 or math.isnan(values["cmpaz"]):
        return "Z" if values["cmpinc"] in (0, 180) else ""
    azimuth_deg = round(values["cmpaz"]) % 360
    return {0: "N", 90: "E"}.get(azimuth_deg, "12"[azimuth_deg // 90 % 2])


def _place(latitude: float, longitude: float) -> tuple[float, float]:
    """Some programs write zeros for a place that they do not know."""
    known = abs(latitude) <= 90 and abs(longitude) <= 360 and (latitude, longitude) != (0, 0)
    return (latitude, longitude) if known else (math.nan, math.nan)


def _phase(marker: str, label: str) -> str:
    """A label such as ``IPU0`` has an onset, a polarity and a weight. Without one, A is P and T0 is S, as SAC picks."""
    if not label:
        return {"a": "P", "t0": "S"}.get(marker, "")
    picked = re.fullmatch(r"[IEie]?([PS][gnbGNB]?)[UDC+\- _?]?\d?", label)
    return picked[1].capitalize() if picked else label.upper() if label in ("p", "s") else label


def _to_binary(file: str, content: Stored) -> Stored:
    """30 lines of header, then the samples, and in version 7 the footer."""
    if content.size > MOST_BYTES:
        raise InputError(Limits.too_large(file=file, megabytes=MOST_MEGABYTES))
    *lines, rest = decode(file, content.whole())[0].encode().split(b"\n", 30)
    try:
        floats = np.array(b" ".join(lines[:14]).split(), np.float64)
        integers = np.array(re.findall(rb"-?\d+", b" ".join(lines[14:22])), np.float64).clip(-(2**31), 2**31 - 1)
        if len(lines) < 30 or len(floats) != 70 or len(integers) != 40 or integers[_VERSION] not in (6, 7):
            raise ValueError
        count, items = max(0, int(integers[_COUNT])), re.sub(rb"(?<=\d)-", b" -", rest).split()
        if len(items) < count and not rest[-1:].isspace():
            del items[-1:]  # It may be half a number.
        numbers: NDArray[Any] = np.array(items, np.float64)
    except ValueError:
        raise InputError(RecordFaults.no_records(file=file)) from None
    words = b"".join(line.ljust(24)[:24] for line in lines[22:])
    with np.errstate(over="ignore"):
        parts = (
            floats.astype("<f4"),
            integers.astype("<i4"),
            numbers[:count].astype("<f4"),
            numbers[count:].astype("<f8"),
        )
    binary = parts[0].tobytes() + parts[1].tobytes() + words + parts[2].tobytes() + parts[3].tobytes()
    if _byte_order(binary) is None:
        raise InputError(RecordFaults.no_records(file=file))
    return InMemory(binary)
