"""RESP files: SEED's blockettes as text, each line named by its blockette and field."""

import math
import re
from collections.abc import Iterator
from functools import lru_cache, partial

from quakemag.messages import InputError
from quakemag.waveforms.io.trace import ChannelId
from quakemag.waveforms.responses import blockettes as kinds
from quakemag.waveforms.responses.fields import check_count, code, loose_number, number, numbers, time_s
from quakemag.waveforms.responses.filters import Real
from quakemag.waveforms.responses.inventory import Epoch, Inventory
from quakemag.waveforms.responses.left_out import LeftOut
from quakemag.waveforms.responses.stages import DOMAINS, SYMMETRIES, Assessed, Stage, listed, meaning
from quakemag.waveforms.responses.warnings import ResponseFaults, ResponseWarning, ResponseWarnings

_HEADING = re.compile(r"B05([02])F(\d\d)[^:\n]*:(.*)")
_LINE = re.compile(r"^[ \t]*B0([456]\d)F(\d\d)(?:-\d\d)?(.*)", re.MULTILINE)
_STAGE_LINE = re.compile(r"^[ \t]*B0(?:4\d|5[3-8]|6[012])F", re.MULTILINE)
_STAGE_FIELD = {kinds.POLES_ZEROS: 4, kinds.COEFFICIENTS: 4, kinds.POLYNOMIAL: 4, kinds.REFERENCE: 4}

Fields = dict[int, list[str]]


def detect(text: str) -> bool:
    return re.search(r"^[ \t]*B05[02]F\d\d\s", text[:20_000], re.MULTILINE) is not None


def read(file: str, text: str) -> Inventory:
    epochs, left_out = [], LeftOut(file)
    for start, heading, body in _channels(text):
        id = ChannelId(*(code(heading.get(field)) for field in ("016", "003", "203", "204")))
        try:
            if not id.channel:
                raise InputError(ResponseFaults.incomplete)
            span = time_s(heading.get("222"), -math.inf), time_s(heading.get("223"), math.inf)
        except InputError as error:
            left_out.add(id, error.message, partial(_line_at, text, start))
            continue
        fields = (("210", 90), ("211", 360), ("212", math.inf), ("214", 360), ("215", 90), ("218", math.inf))
        latitude, longitude, height_m, azimuth, dip, rate_hz = (loose_number(heading.get(f), top) for f, top in fields)
        describe = partial(_describe, body, rate_hz or math.nan)
        epochs.append(Epoch(id, *span, latitude, longitude, height_m, azimuth, dip, rate_hz, file, describe))
    return Inventory(tuple(epochs), left_out.problems())


def _line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def _channels(text: str) -> Iterator[tuple[int, dict[str, str], str]]:
    """Each epoch's position, the fields of blockettes 50 and 52, and the text of its stages."""
    lines = [m for m in _HEADING.finditer(text) if not text[text.rfind("\n", 0, m.start()) + 1 : m.start()].strip()]
    heading: dict[str, str] = {}
    start = lines[0].start() if lines else 0
    for line, following in zip(lines, [*lines[1:], None], strict=False):
        heading[line[1] + line[2]] = line[3].strip()
        end = following.start() if following else len(text)
        repeats = following and following[1] + following[2] in ("003", "204") and "204" in heading
        if not following or repeats or _STAGE_LINE.search(text, line.end(), end):
            yield start, heading, text[line.end() : end]
            start, heading = end, {field: value for field, value in heading.items() if field.startswith("0")}


@lru_cache(maxsize=64)
def _describe(text: str, rate_hz: float) -> Assessed:
    stages = kinds.Stages()
    referred = 0
    for written, fields in _blockettes(text):
        kind = kinds.DICTIONARY.get(written, written)
        if kind == kinds.REFERENCE:
            referred = int(_number(fields, 4))
        elif written in kinds.DICTIONARY:
            # A shared blockette has a key and a name in place of the stage's number, which moves its fields by one.
            shifted = {field - (kind != kinds.FIR): lines for field, lines in fields.items()}
            if kind in (kinds.POLES_ZEROS, kinds.COEFFICIENTS):
                shifted[3] = fields.get(5, [])
            stages.add(referred, kind, _part(kind, shifted))
        elif kind in kinds.DICTIONARY.values():
            stages.add(int(_number(fields, _STAGE_FIELD.get(kind, 3))), kind, _part(kind, fields))
    if 0 not in stages.numbered and not any(s.polynomial for group in stages.numbered.values() for s in group):
        # The sensitivity comes last, so the file may have been cut between two stages.
        digitised = any(stage.rate_hz for group in stages.numbered.values() for stage in group)
        response, warnings = stages.assess(rate_hz)
        if response:
            warnings += (ResponseWarning("gains", ResponseWarnings.no_sensitivity(), serious=not digitised),)
        return response, warnings
    return stages.assess(rate_hz)


def _blockettes(text: str) -> Iterator[tuple[int, Fields]]:
    """A blockette ends where another type begins, or its own first field comes again."""
    kind, first = "", ""
    fields: Fields = {}
    for written, field, rest in _LINE.findall(text):
        if written != kind or field == first:
            if fields:
                yield int(kind), fields
            kind, first, fields = written, field, {}
        fields.setdefault(int(field), []).append(rest)
    if fields:
        yield int(kind), fields


def _text(fields: Fields, field: int) -> str:
    if not fields.get(field):
        raise InputError(ResponseFaults.incomplete)
    return fields[field][0].partition(":")[2].strip()


def _number(fields: Fields, field: int, default: float | None = None) -> float:
    return number(_text(fields, field).upper().removesuffix("HZ"), default)


def _rows(fields: Fields, count_field: int, field: int, used: int, *, runs_on: bool = False) -> Real:
    """The first numbers of each row, after its index."""
    rows = [row.rpartition(":")[2].split() for row in fields.get(field, ())]
    counted = _number(fields, count_field, 0)
    if not (runs_on and 0 < len(rows) < counted):
        check_count(counted, len(rows))
    if any(len(row) <= used for row in rows):
        raise InputError(ResponseFaults.incomplete)
    return numbers([cell for row in rows for cell in row[1 : used + 1]]).reshape(-1, used)


def _part(kind: int, fields: Fields) -> Stage:
    if kind == kinds.GAIN:
        return Stage(gain=_number(fields, 4), gain_hz=_number(fields, 5, 0))
    if kind == kinds.DECIMATION:
        return Stage(rate_hz=_number(fields, 4), decimation=_number(fields, 5), correction_s=_number(fields, 8, 0))
    first = {kinds.FIR: 6, kinds.LIST: 4, kinds.GENERIC: 4}.get(kind, 5)
    takes, gives = (re.split(r"\s+-(?:\s|$)", _text(fields, field))[0] for field in (first, first + 1))
    part = Stage(takes, gives, polynomial=kind == kinds.POLYNOMIAL)
    if kind == kinds.POLES_ZEROS:
        part.domain = meaning(DOMAINS, _text(fields, 3))
        part.factor, part.factor_hz = _number(fields, 7, 0), _number(fields, 8, 0)
        part.roots = kinds.roots(_rows(fields, 9, 10, 2)), kinds.roots(_rows(fields, 14, 15, 2))
    elif kind == kinds.COEFFICIENTS:
        part.domain = meaning(DOMAINS, _text(fields, 3))
        part.numerator, part.denominator = _rows(fields, 7, 8, 1)[:, 0], _rows(fields, 10, 11, 1)[:, 0]
    elif kind == kinds.FIR:
        part.symmetry = meaning(SYMMETRIES, _text(fields, 5))
        part.numerator = _rows(fields, 8, 9, 1, runs_on=True)[:, 0]
    elif kind == kinds.LIST:  # Some programs number these rows, and some do not.
        rows = [row.split()[-5:] for row in fields.get(7, ())]
        check_count(5 * _number(fields, 6), sum(map(len, rows)))
        part.listed = listed(numbers([cell for row in rows for cell in row]).reshape(-1, 5)[:, [0, 1, 3]])
    return part
