"""The headers of a SEED volume, dataless or full (SEED manual 2.4, chapters 4 to 6)."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache, partial

from quakemag.messages import InputError, Problem
from quakemag.waveforms.io.trace import ChannelId
from quakemag.waveforms.responses import blockettes as kinds
from quakemag.waveforms.responses.elevation import sensor_elevation_m
from quakemag.waveforms.responses.fields import code, loose_number, number, numbers, time_s
from quakemag.waveforms.responses.filters import Real
from quakemag.waveforms.responses.inventory import ANY, Epoch, Inventory
from quakemag.waveforms.responses.left_out import LeftOut
from quakemag.waveforms.responses.stages import DOMAINS, SYMMETRIES, Assessed, Stage, listed, meaning
from quakemag.waveforms.responses.warnings import RecordProblem, ResponseFaults

_VOLUME = re.compile(rb"[\d ]{6}V[ *]0(?:05|10|11|12)[\d ]{4}")
_IDENTIFIER = re.compile(rb"0(?:05|08|10)[\d ]{4}[\d ]\d\.\d([\d ]\d)")
_RECORD = re.compile(rb"[\d ]{6}[AS][ *]")
_BLOCKETTE = re.compile(r"[ \r\n\0]*(0[0-7]\d)([ \d]{4})", re.ASCII)
_PADDING = " \r\n\0"
_UNITS, _STATION, _CHANNEL, _DAMAGE = 34, 50, 52, -1
_RECORD_HEAD = 8

Blockette = tuple[int, str]


def detect(content: bytes) -> bool:
    return _VOLUME.match(content[:20]) is not None


def read(file: str, content: bytes) -> Inventory:
    volume = _Volume(file)
    for record, kind, body in _blockettes(content):
        try:
            volume.take(record, kind, body)
        except InputError as error:
            volume.problems.append(RecordProblem(file, record, error.message))
    volume.close_channel()
    return Inventory(tuple(volume.epochs), (*volume.problems, *volume.left_out.problems()))


def _blockettes(content: bytes) -> Iterator[tuple[int, int, str]]:
    """Each blockette's record, type and body. A blockette runs on across records, whatever their marks say."""
    identifier = _IDENTIFIER.search(content[:4096])
    size = 2 ** min(max(int(identifier[1]), 8), 16) if identifier else 4096
    headers = _headers(content, size)
    if b"\n" in content[:size]:  # Line ends between blockettes may have pushed the records out of their places.
        headers = max(headers, _headers(bytes(content).translate(None, b"\r\n"), size), key=len)
    bodies, records = list(headers.values()), list(headers)
    text, width = b"".join(bodies).decode("latin-1"), size - _RECORD_HEAD
    position, end = 0, len(text.rstrip(_PADDING))
    while position < end:
        match = _BLOCKETTE.match(text, position)
        start = match.start(1) if match else position
        length = int(match[2].replace(" ", "") or 0) if match else 0
        if match and length >= 7 and start + length <= len(text):
            yield records[start // width], int(match[1]), text[start + 7 : start + length]
            position = start + length
            continue
        start = end - len(text[position:end].lstrip(_PADDING))
        yield records[start // width], _DAMAGE, "" if match and length >= 7 else "damaged"
        following = range((start // width + 1) * width, end, width)
        position = next((at for at in following if text.startswith("050", at)), end)


def _headers(content: bytes, size: int) -> dict[int, bytes]:
    """The bodies of the dictionary and station records, by their numbers."""
    return {
        start // size + 1: bytes(content[start + _RECORD_HEAD : start + size])
        for start in range(0, len(content), size)
        if _RECORD.match(content[start : start + _RECORD_HEAD])
    }


class _Fields:
    """Reads a blockette's fields in turn."""

    def __init__(self, body: str) -> None:
        self.body, self.position = body, 0

    def fixed(self, width: int) -> str:
        self.position += width
        if self.position > len(self.body):
            raise InputError(ResponseFaults.incomplete)
        return self.body[self.position - width : self.position]

    def variable(self) -> str:
        end = self.body.find("~", self.position)
        if end < 0:
            raise InputError(ResponseFaults.incomplete)
        return self.fixed(end + 1 - self.position)[:-1]

    def count(self, width: int) -> int:
        return max(int(number(self.fixed(width), 0)), 0)

    def rows(self, count: int, columns: int, width: int, used: int) -> Real:
        """The first ``used`` columns of a table of numbers. The others are errors, and often blank."""
        text = self.fixed(count * columns * width)
        starts = (row + column * width for row in range(0, len(text), columns * width) for column in range(used))
        return numbers([text[start : start + width] for start in starts]).reshape(count, used)


class _Volume:
    def __init__(self, file: str) -> None:
        self.file = file
        self.epochs: list[Epoch] = []
        self.problems: list[Problem] = []
        self.left_out = LeftOut(file, RecordProblem)
        self.station_m = math.nan
        self.units: dict[int, str] = {}
        self.dictionary: dict[int, list[Blockette]] = {}
        self.station: ChannelId | None = None
        self.channel: partial[Epoch] | None = None
        self.unit, self.rate_hz = "", math.nan
        self.response: list[Blockette] = []

    def take(self, record: int, kind: int, body: str) -> None:
        fields = _Fields(body)
        if kind == _DAMAGE:
            self.response.append((kind, ""))
            self.close_channel()
            self.station = None
            raise InputError(ResponseFaults.bad_record if body else ResponseFaults.ends_early)
        if kind == _UNITS:
            if self.station:  # The dictionaries of another volume.
                self.close_channel()
                self.station, self.units, self.dictionary = None, {}, {}
            key = fields.count(3)
            self.units[key] = fields.variable().strip()
        elif kind in kinds.DICTIONARY:
            key, _ = fields.count(4), fields.variable()
            self.dictionary.setdefault(key, []).append((kinds.DICTIONARY[kind], body[fields.position :]))
        elif kind == _STATION:
            self.close_channel()
            self.station = None
            self._open_station(fields)
        elif kind == _CHANNEL and self.station:
            self.close_channel()
            self._open_channel(self.station, fields, record)
        elif kind == kinds.REFERENCE:
            self._refer(fields)
        elif kind in kinds.DICTIONARY.values():
            self.response.append((kind, body))

    def _refer(self, fields: _Fields) -> None:
        """Puts the shared blockettes into the channel, each in the form that it would have had there."""
        self.response.append((_DAMAGE, ""))
        found = []
        for _ in range(fields.count(2)):
            stage = fields.fixed(2)
            for key in [fields.count(4) for _ in range(fields.count(2))]:
                if key not in self.dictionary:
                    raise InputError(ResponseFaults.missing_part(name=str(key)))
                for kind, body in self.dictionary[key]:
                    typed = kind in (kinds.POLES_ZEROS, kinds.COEFFICIENTS, kinds.POLYNOMIAL)
                    name = "~" if kind == kinds.FIR else ""
                    found.append((kind, body[:1] + stage + body[1:] if typed else stage + name + body))
        self.response[-1:] = found

    def _open_station(self, fields: _Fields) -> None:
        name, place = code(fields.fixed(5)), _place(fields)
        fields.fixed(7), fields.variable(), fields.fixed(9)
        span = _span(fields)
        network = code(fields.body[fields.position + 1 : fields.position + 3])
        self.station, self.station_m = ChannelId(network, name, ANY, ANY), place[2]
        self.epochs.append(Epoch(self.station, *span, *place, file=self.file))

    def _open_channel(self, station: ChannelId, fields: _Fields, record: int) -> None:
        id = station._replace(location=code(fields.fixed(2)), channel=code(fields.fixed(3)))
        try:
            fields.fixed(7), fields.variable()
            self.unit = self.units.get(fields.count(3), "")
            fields.fixed(3)
            latitude, longitude, own_m = _place(fields)
            place = latitude, longitude, sensor_elevation_m(self.station_m, own_m, loose_number(fields.fixed(5)))
            direction = loose_number(fields.fixed(5), 360), loose_number(fields.fixed(5), 90)
            fields.fixed(6)
            self.rate_hz = loose_number(fields.fixed(10)) or math.nan
            fields.fixed(14), fields.variable()
            self.channel = partial(Epoch, id, *_span(fields), *place, *direction, self.rate_hz, self.file)
        except InputError as error:
            self.left_out.add(id, error.message, record)

    def close_channel(self) -> None:
        if self.channel:
            describe = partial(_describe, tuple(self.response), self.units, self.rate_hz, self.unit)
            self.epochs.append(self.channel(describe if self.response else None))
        self.channel, self.response = None, []


def _place(fields: _Fields) -> tuple[float, float, float]:
    return loose_number(fields.fixed(10), 90), loose_number(fields.fixed(11), 360), loose_number(fields.fixed(7))


def _span(fields: _Fields) -> tuple[float, float]:
    return time_s(fields.variable(), -math.inf), time_s(fields.variable(), math.inf)


def _describe(response: tuple[Blockette, ...], units: dict[int, str], rate_hz: float, unit: str) -> Assessed:
    stages = kinds.Stages()
    for kind, body in response:
        stage_number, part, (takes, gives) = _part(kind, body)
        stages.add(stage_number, kind, replace(part, input_unit=units.get(takes, ""), output_unit=units.get(gives, "")))
    return stages.assess(rate_hz, unit)


@lru_cache(maxsize=256)
def _part(kind: int, body: str) -> tuple[int, Stage, tuple[int, int]]:
    """The stage's number, what the blockette says of it, and the keys of its units."""
    fields, part = _Fields(body), Stage(polynomial=kind == kinds.POLYNOMIAL)
    letter = fields.fixed(1) if kind in (kinds.POLES_ZEROS, kinds.COEFFICIENTS, kinds.POLYNOMIAL) else ""
    stage_number = fields.count(2)
    if kind == kinds.GAIN:
        return stage_number, Stage(gain=number(fields.fixed(12)), gain_hz=number(fields.fixed(12), 0)), (-1, -1)
    if kind == kinds.DECIMATION:
        part.rate_hz, part.decimation = number(fields.fixed(10), 0), fields.count(5)
        fields.fixed(16)
        part.correction_s = number(fields.fixed(11), 0)
        return stage_number, part, (-1, -1)
    if kind == kinds.FIR:
        fields.variable()
        part.symmetry = meaning(SYMMETRIES, fields.fixed(1))
    units = fields.count(3), fields.count(3)
    if kind == kinds.POLES_ZEROS:
        part.domain = meaning(DOMAINS, letter)
        part.factor, part.factor_hz = number(fields.fixed(12), 0), number(fields.fixed(12), 0)
        zeros, poles = (kinds.roots(fields.rows(fields.count(3), 4, 12, 2)) for _ in range(2))
        part.roots = zeros, poles
    elif kind == kinds.COEFFICIENTS:
        part.domain = meaning(DOMAINS, letter)
        part.numerator, part.denominator = (fields.rows(fields.count(4), 2, 12, 1)[:, 0] for _ in range(2))
    elif kind == kinds.FIR:  # Where a filter runs on into another blockette, the count may be that of the whole.
        count = fields.count(4)
        part.numerator = fields.rows(min(count, (len(body) - fields.position) // 14), 1, 14, 1)[:, 0]
    elif kind == kinds.LIST:
        part.listed = listed(fields.rows(fields.count(4), 5, 12, 4)[:, [0, 1, 3]])
    return stage_number, part, units
