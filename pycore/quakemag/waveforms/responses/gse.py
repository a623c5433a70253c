"""Responses in GSE2.0, GSE2.1 and IMS1.0: a CAL2 line, and stages from displacement in nm to counts."""

import math
import re
from dataclasses import replace
from functools import partial

import numpy as np

from quakemag.messages import InputError, Phrase
from quakemag.waveforms.io.trace import ChannelId
from quakemag.waveforms.responses.calibrations import Calibrations, as_named
from quakemag.waveforms.responses.fields import check_count, code, number, numbers, time_s
from quakemag.waveforms.responses.filters import Real
from quakemag.waveforms.responses.inventory import ANY, Epoch, Inventory
from quakemag.waveforms.responses.left_out import LeftOut
from quakemag.waveforms.responses.limits import check_roots, check_stages
from quakemag.waveforms.responses.stages import SYMMETRIES, Assessed, Stage, assess, listed, meaning
from quakemag.waveforms.responses.warnings import ResponseFaults

_CALIBRATION = re.compile(r"^CAL2 .{5} .{3} .*\d{4}/", re.MULTILINE)
_TIME = re.compile(r"(\d{4})/ ?(\d\d?)/ ?(\d\d?)(?: +(\d\d?): ?(\d\d?))?")
_STAGES = ("PAZ2", "FAP2", "GEN2", "DIG2", "FIR2")
_NORMALISED = 0.025
"""Stages this close to 1 count/nm at the calibration period give only the shape, as SEISAN takes them."""

Block = tuple[str, list[str]]
"""A stage's first line, and the numbers under it."""


class GseFaults:
    generic = Phrase(
        "It has a GEN2 stage, which gives corners and slopes but no phase. Give poles and zeros.",
        "其中含有 GEN2 级，只给出拐角和斜率，没有相位。请提供零极点。",
    )


def detect(text: str) -> bool:
    return _CALIBRATION.search(text, 0, 20_000) is not None


def read(file: str, text: str) -> Inventory:
    epochs, left_out = [], LeftOut(file)
    for line_number, line, blocks in _entries(text):
        # Columns 16-19 often hold something other than a location code.
        location = line[15:19].strip() if re.fullmatch(r"\d\d", line[15:19].strip()) else ANY
        id = ChannelId(ANY, code(line[5:10]), location, code(line[11:14]))
        try:
            epochs.append(_epoch(file, id, line, blocks))
        except InputError as error:
            left_out.add(id, error.message, line_number)
    return as_named(file, Calibrations(tuple(epochs), left_out.problems()))


def _entries(text: str) -> list[tuple[int, str, list[Block]]]:
    """Each CAL2 line, with its number and its stages. Comments are in brackets, and any other keyword ends a stage."""
    entries: list[tuple[int, str, list[Block]]] = []
    values: list[str] = []
    for line_number, line in enumerate(text.split("\n"), 1):
        if line.startswith("CAL2"):
            entries.append((line_number, line, []))
        if line[:1].isalpha():
            values = []
            if entries and line.startswith(_STAGES):
                entries[-1][2].append((line, values))
        elif not line.lstrip().startswith("("):
            values += line.split()
    return entries


def _epoch(file: str, id: ChannelId, line: str, blocks: list[Block]) -> Epoch:
    """From column 28: nm per count, the period at which that holds, perhaps the rate, the start and perhaps an end."""
    cells, times = _TIME.split(line[26:], maxsplit=1)[0].split(), _TIME.findall(line[26:])
    if len(cells) < 2 or not times:
        raise InputError(ResponseFaults.incomplete)
    nm_per_count, period_s, rate_hz = map(number, [*cells, "0"][:3])
    span = [time_s(f"{y}-{m}-{d}T{hour or 0}:{minute or 0}", 0) for y, m, d, hour, minute in times[:2]]
    rate_hz = rate_hz if rate_hz > 0 else math.nan
    describe = partial(_describe, blocks, nm_per_count, period_s, rate_hz)
    return Epoch(id, span[0], span[1] if span[1:] else math.inf, rate_hz=rate_hz, file=file, describe=describe)


def _describe(blocks: list[Block], nm_per_count: float, period_s: float, rate_hz: float) -> Assessed:
    """The stages are checked against the CAL2 line's sensitivity, or scaled to it where they give only a shape."""
    check_stages(len(blocks))
    at_hz = 1 / period_s if period_s > 0 else 1.0
    stages = [replace(_stage(*block), gain_hz=at_hz) for block in blocks]
    if not any(stage.roots or stage.listed for stage in stages):
        raise InputError(ResponseFaults.incomplete)
    stages[0].input_unit = "NM"
    stated = Stage("NM", gain=1 / nm_per_count if nm_per_count else None, gain_hz=at_hz)
    response, _ = assess(stages, None, rate_hz)
    counts_per_nm = float(abs(response.evaluate(at_hz))) * 2 * math.pi * at_hz * 1e-9 if response else math.nan
    reaches_counts = any(line.startswith("DIG2") or line.split()[2:3] == ["C"] for line, _ in blocks)
    if not reaches_counts or abs(counts_per_nm - 1) < _NORMALISED:
        stages[0].gain = None
    return assess(stages, stated, rate_hz)


def _stage(line: str, cells: list[str]) -> Stage:
    words = [*line.split(), *[""] * 6]
    if line.startswith("PAZ2"):
        pole_count, zero_count = (int(number(word)) for word in [*line[39:47].split(), "", ""][:2])
        check_roots(max(pole_count, zero_count))
        roots = [complex(*row) for row in _rows(cells, pole_count + zero_count, 2)]
        decimation = number(line[26:30], 0)  # Blank for an analogue filter.
        return Stage(
            gain=number(words[3]),
            domain="digital" if decimation > 1 else "rad/s",
            roots=(tuple(roots[pole_count:]), tuple(roots[:pole_count])),
            decimation=max(decimation, 1),
        )
    if line.startswith("FAP2"):
        return Stage(gain=1.0, listed=listed(_rows(cells, number(line[24:27]), 3)))
    if line.startswith("DIG2"):
        return Stage(gain=number(words[2]))
    if line.startswith("FIR2"):
        return Stage(
            gain=number(line[8:18]),
            decimation=max(number(line[19:23], 1), 1),
            correction_s=number(line[24:32], 0),
            symmetry=meaning(SYMMETRIES, line[33:34]),
            numerator=_rows(cells, number(line[35:39]), 1)[:, 0],
        )
    raise InputError(GseFaults.generic)


def _rows(cells: list[str], count: float, width: int) -> Real:
    check_count(int(count) * width, len(cells))
    return np.reshape(numbers(cells), (-1, width))
