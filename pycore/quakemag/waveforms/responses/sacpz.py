"""SAC poles and zeros: displacement in metres to counts, in rad/s. Comments or the file name give the channel."""

import math
import re
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from quakemag.messages import InputError, Problem
from quakemag.waveforms.io.trace import ChannelId
from quakemag.waveforms.responses.fields import check_count, code, loose_number, motion_unit, number, time_s
from quakemag.waveforms.responses.filters import PolesZeros
from quakemag.waveforms.responses.inventory import ANY, Epoch, Inventory, ready
from quakemag.waveforms.responses.limits import MOST_ROOTS
from quakemag.waveforms.responses.response import Response
from quakemag.waveforms.responses.stages import GAINS_CONTRADICT, Assessed
from quakemag.waveforms.responses.warnings import ResponseFaults, ResponseWarning, ResponseWarnings

_KEYWORD = re.compile(
    r"^[ \t]*(ZEROS|POLES|CONSTANT)[ \t]+([-+.\d]\S*)[ \t]*(?:[*#].*)?$", re.MULTILINE | re.IGNORECASE
)
_COMMENT = re.compile(
    r"[*#]\s*(NETWORK|STATION|LOCATION|CHANNEL|COMPONENT|START|EFFECTIVE|END(?:DATE)?|LATITUDE|LAT-SEED|LONGITUDE"
    r"|LONG-SEED|ELEVATION|ELEV-SEED|DIP|AZIMUTH|SAMPLE RATE|RATE|INPUT UNIT|SENSITIVITY)\b\s*(\([^()]*\))?\s*:?(.*)",
    re.IGNORECASE,
)
_SYNONYMS = {
    "COMPONENT": "CHANNEL",
    "EFFECTIVE": "START",
    "ENDDATE": "END",
    "LAT-SEED": "LATITUDE",
    "LONG-SEED": "LONGITUDE",
    "ELEV-SEED": "ELEVATION",
    "RATE": "SAMPLE RATE",
}
_NAME_WORDS = {"SAC", "PZ", "PZS", "SACPZ", "SACPZS", "PAZ", "POLEZERO", "POLEZEROS", "TXT", "RESP", "DAT"}
_NAME_TIME = re.compile(r"(?<=[_.])\d{4}\.\d{3}(?:\.\d\d){0,3}(?:\.\d+)?|(?<=[_.])\d{4}-\d\d-\d\d(?:T[\d:.]+\d)?")
_CHANNEL_CODE = re.compile(r"[A-Z][HLNPG][ZNE123RTUVW]")
_LEAST_GAIN = 100.0
"""In counts per m/s. A real channel has more, and one described in nanometres has less."""
_SENSITIVITY = re.compile(r"(\S+)\s*\((?:COUNTS?\s*/\s*)?(.+)\)", re.IGNORECASE)
_PER_DECADE = 20
_BAND_HZ = np.logspace(-2, 2, 4 * _PER_DECADE + 1)
_FLAT_DECADES = 0.5
"""A response stays within 25% of its sensitivity over at least this. One that lacks a zero does over 0.2 decades."""
_SEISMOMETER_ZEROS, _ACCELEROMETER_ZEROS = 3, 2
"""At the origin, in a response to displacement."""
_NEAR_ORIGIN = 0.01
"""In rad/s: a corner at ten minutes, beyond any band that is measured."""
_HIGHEST_CORNER = 100
"""In rad/s, which is 16 Hz. A seismometer's own corner lies below it."""


@dataclass
class _Entry:
    line: int
    comments: dict[str, str] = field(default_factory=dict)
    counts: dict[str, str] = field(default_factory=dict)
    rows: dict[str, list[str]] = field(default_factory=dict)


def detect(text: str) -> bool:
    head = text[:20_000].upper()
    return ("POLES" in head or "ZEROS" in head) and len({match[1] for match in _KEYWORD.finditer(head)}) >= 2


def read(file: str, text: str) -> Inventory:
    epochs, problems, notes = [], [], []
    by_name, name_times = _from_name(file)
    for entry in _entries(text):
        comments = entry.comments
        named = bool(code(comments.get("STATION")))
        keys = ("NETWORK", "STATION", "LOCATION", "CHANNEL")
        fallback = ChannelId(ANY, ANY, ANY, by_name.channel) if named else by_name
        id = ChannelId(*(code(comments[key]) if key in comments else fallback[i] for i, key in enumerate(keys)))
        id = id if named else id._replace(station=by_name.station)
        try:
            start, end = (comments.get(key, name_times[i]) for i, key in enumerate(("START", "END")))
            span = time_s(start, -math.inf), time_s(end, math.inf)
            assessed = _assess(entry, file, id.channel)
        except InputError as error:
            problems.append(Problem(file, entry.line, ResponseFaults.left_out(channel=str(id), reason=error.message)))
            continue
        limits = {"LATITUDE": 90, "LONGITUDE": 360, "ELEVATION": 1e5, "AZIMUTH": 360, "DIP": 180, "SAMPLE RATE": 1e9}
        latitude, longitude, height_m, azimuth, dip, rate_hz = (
            loose_number(comments.get(key), top) for key, top in limits.items()
        )
        if "DIP" in comments and _dip_is_from_vertical(comments, id.channel, dip):
            dip -= 90
        epochs.append(
            Epoch(id, *span, latitude, longitude, height_m, azimuth, dip, rate_hz, file, partial(ready, *assessed))
        )
        if not named and not by_name.network.strip(ANY):
            notes.append(ResponseFaults.unnamed(file=file, channel=str(id)))
    return Inventory(tuple(epochs), tuple(problems), tuple(notes[:1]))


def _dip_is_from_vertical(comments: dict[str, str], channel: str, dip_deg: float) -> bool:
    """Some programs write SAC's inclination, which is 0 upwards, under the name of SEED's dip."""
    if comments["DIP KIND"] in ("(SEED)", "(CMPINC)"):
        return comments["DIP KIND"] == "(CMPINC)"
    return dip_deg in (0, 180) if channel.endswith("Z") else dip_deg == 90


def _entries(text: str) -> list[_Entry]:
    """An entry ends where a keyword comes again, or a comment that names something follows its numbers."""
    entries = [_Entry(1)]
    listing: list[str] = []
    for line_number, line in enumerate(map(str.strip, text.split("\n")), 1):
        entry = entries[-1]
        if comment := _COMMENT.match(line):
            key, kind = comment[1].upper(), (comment[2] or "").upper()
            if entry.counts:
                entries.append(entry := _Entry(line_number))
            if kind != "(NSCL)":
                entry.comments[_SYNONYMS.get(key, key)] = comment[3].strip()
                entry.comments[f"{key} KIND"] = kind
        elif keyword := _KEYWORD.match(line):
            key = keyword[1].upper()
            if key in entry.counts:
                entries.append(entry := _Entry(line_number))
            entry.counts[key] = keyword[2]
            listing = entry.rows[key] = []
        elif line and line[0] not in "*#":
            listing.append(line)
    return [entry for entry in entries if entry.counts or entry.comments]


def _assess(entry: _Entry, file: str, channel: str) -> Assessed:
    def roots(key: str) -> tuple[complex, ...]:
        rows = [re.split(r"[*#]", row)[0].replace(", ", " ").split() for row in entry.rows.get(key, ())]
        counted = int(number(entry.counts.get(key), 0))
        if any(len(row) != 2 for row in rows):
            raise InputError(ResponseFaults.incomplete)
        if key == "POLES" or not len(rows) <= counted <= MOST_ROOTS:
            check_count(counted, len(rows))
        return (*(complex(number(real), number(imaginary)) for real, imaginary in rows), *[0j] * (counted - len(rows)))

    if "CONSTANT" not in entry.counts or len(entry.counts) < 2:
        raise InputError(ResponseFaults.incomplete)
    unit_name = entry.comments.get("INPUT UNIT")
    unit = motion_unit(unit_name or "M")
    if unit is None:
        return None, (ResponseWarning("not-ground-motion", ResponseWarnings.not_ground_motion(unit=unit_name)),)
    constant = number(entry.counts["CONSTANT"])
    if not constant:
        raise InputError(ResponseFaults.no_gain)
    shape = PolesZeros(roots("ZEROS"), roots("POLES"))
    response, warnings = Response(constant / unit.metres, (shape,), unit.derivative), []
    missing = _missing_zeros(response, entry.comments.get("SENSITIVITY", ""))
    if missing:
        response = replace(response, derivative=response.derivative + missing)
        phrase = ResponseWarnings.zero_added if missing > 0 else ResponseWarnings.zero_dropped
        warnings.append(ResponseWarning("repaired", phrase(file=file), serious=False))
    elif missing is None and unit.derivative == 0:
        warnings += _check_zeros(shape, file, channel)
    if (gain := float(abs(response.evaluate(1.0)))) < _LEAST_GAIN:
        warnings.append(ResponseWarning("unit", ResponseWarnings.tiny_gain(gain=gain)))
    return response, tuple(warnings)


def _missing_zeros(response: Response, comment: str) -> int | None:
    """How many more zeros at the origin make the response flat at the sensitivity of a comment like ``6e8 (M/S)``.

    It is ``None`` if there is no such comment, or if no number of zeros fits it.
    """
    stated = _SENSITIVITY.fullmatch(comment)
    unit = motion_unit(stated[2]) if stated else None
    if not (stated and unit and (sensitivity := abs(loose_number(stated[1])) / unit.metres) > 0):
        return None
    for derivative in sorted(range(3), key=lambda each: abs(each - response.derivative)):
        counts = np.abs(replace(response, derivative=derivative).evaluate(_BAND_HZ))
        ratio = counts * (2 * np.pi * _BAND_HZ) ** (1 - unit.derivative) / sensitivity
        if np.count_nonzero((ratio < GAINS_CONTRADICT) & (ratio > 1 / GAINS_CONTRADICT)) > _FLAT_DECADES * _PER_DECADE:
            return derivative - response.derivative
    return None


def _check_zeros(shape: PolesZeros, file: str, channel: str) -> list[ResponseWarning]:
    """Warn of a response to displacement that has the zeros of one to velocity or acceleration."""
    sensor = channel[1] if len(channel) == 3 else ""
    if sensor == "N":
        needed = _ACCELEROMETER_ZEROS
    elif any(abs(pole) < _HIGHEST_CORNER for pole in shape.poles):  # Such a corner shows a seismometer, named or not.
        needed = _SEISMOMETER_ZEROS
    else:  # A seismometer may be described as flat in velocity at all periods.
        needed = 1 if sensor == "H" else 0
    count = sum(abs(zero) < _NEAR_ORIGIN for zero in shape.zeros)
    if count >= needed:
        return []
    return [ResponseWarning("unit", ResponseWarnings.lacks_zero(file=file, count=count, needed=needed))]


def _from_name(file: str) -> tuple[ChannelId, list[str]]:
    """The channel and times in names such as ``SAC_PZs_IU_ANMO_BHZ_00_2002.323_2008.182`` and ``IU.ANMO.00.BHZ.pz``."""
    name = re.split(r"[/\\]|: | › ", file)[-1].upper()
    times = [*_NAME_TIME.findall(name), "", ""]
    words = [word for word in re.split(r"[._\s]+", _NAME_TIME.sub("", name)) if word and word not in _NAME_WORDS]
    at = next((i for i in range(len(words) - 1, 0, -1) if _CHANNEL_CODE.fullmatch(words[i])), len(words))
    if at == 1 == len(words) - 1 and len(words[0]) <= 2 and len(words[1]) == 3 and words[1][0] not in "BHSEL":
        at = 2  # A network, and a station whose name is like a channel's.
    before, after = words[:at], words[at + 1 :]
    location = after[0] if after and len(after[0]) <= 2 else ANY
    if len(before) > 1 and len(before[-1]) <= 2 and (len(before) > 2 or len(before[0]) > 2):
        location = before.pop()
    network = before[-2] if len(before) > 1 and len(before[-2]) <= 2 else ANY
    channel = words[at] if at < len(words) else ANY
    return ChannelId(network, before[-1] if before else "", code(location), channel), times[:2]
