"""SEISAN's response format (SEISAN manual, appendix C): instrument constants, a table, or poles and zeros.

A CAL file is 13 lines of 80 characters. End to end, they are also the header of a channel in a waveform file.
"""

import math
import re
from functools import partial

import numpy as np

from quakemag.messages import InputError, Problem
from quakemag.waveforms.io.trace import ChannelId
from quakemag.waveforms.responses.calibrations import Calibrations, named_channel, seisan_channel
from quakemag.waveforms.responses.fields import code, loose_number, number, time_s
from quakemag.waveforms.responses.inventory import ANY, Epoch, Inventory
from quakemag.waveforms.responses.limits import check_roots
from quakemag.waveforms.responses.stages import Assessed, Stage, assess, listed
from quakemag.waveforms.responses.warnings import ResponseFaults

HEADER_CHARACTERS = 1040
_WIDTH, _LINES = 80, 13
_START = re.compile(r"\w[\w -]{4}.{4}[ 01][ \d]\d.[ \d]{3}.[ \d]\d.[ \d]\d [ \d]\d [ \d]\d.*\n.*\n[-+ .\dEe]{16}")
_G_M_S2 = 9.81
"""As SEISAN converts an accelerometer's volts per g."""
_MOST_DECIBELS = 400
_UNPAIRED = 0.01
"""Complex poles come in conjugate pairs, so their imaginary parts cancel to within this share of their sizes."""


def detect(text: str) -> bool:
    return _START.match(text) is not None


def read(file: str, text: str) -> Inventory:
    lines = text.split("\n", _LINES)[:_LINES]
    header = "".join(line[:_WIDTH].ljust(_WIDTH) for line in lines).ljust(HEADER_CHARACTERS)
    try:
        id, start_s = named_channel(file) or (seisan_channel(header[:5], header[5:9]), start_time_s(header))
    except InputError as error:
        return Inventory(problems=(Problem(file, 1, error.message),))
    response = Epoch(id, start_s, file=file, describe=partial(describe, header))
    return Calibrations((response, *station_place(file, header)))


def start_time_s(header: str) -> float:
    """The time in columns 10-35, in seconds since 1970. The year counts from 1900."""
    year = 1900 + int(number(header[9:12].replace(" ", "0")))
    month, day, hour, minute = (header[start : start + 2].replace(" ", "0") for start in (17, 20, 23, 26))
    return time_s(f"{year}-{month}-{day}T{hour}:{minute}", 0) + number(header[29:35], 0)


def station_place(file: str, header: str) -> list[Epoch]:
    """The station's coordinates in columns 52-75, if they are given."""
    latitude, longitude = loose_number(header[51:59], 90), loose_number(header[60:69], 360)
    if math.isnan(latitude + longitude) or latitude == longitude == 0:
        return []
    id = ChannelId(ANY, code(header[:5]), ANY, ANY)
    return [Epoch(id, latitude=latitude, longitude=longitude, elevation_m=loose_number(header[70:75]), file=file)]


def has_response(header: str) -> bool:
    """Whether a waveform's header has any number where the response belongs."""
    return re.search("[1-9]", header[2 * _WIDTH : 3 * _WIDTH]) is not None


def describe(header: str) -> Assessed:
    """The response in a header. Column 78 says in which form it is."""
    if header[77] == "P":
        return assess([_poles_and_zeros(header)], None)
    per_metre = _fields(header, 2)[5]  # The gain at 1 Hz.
    if header[77] == "T":
        return assess([_table(header, per_metre)], None)
    return assess([_constants(header)], Stage("M", gain=per_metre, gain_hz=1.0))


def _fields(header: str, line: int) -> list[float]:
    """The ten numbers of a line, which is counted from 0."""
    return [number(header[start : start + 8], 0) for start in range(line * _WIDTH, (line + 1) * _WIDTH, 8)]


def _constants(header: str) -> Stage:
    """A seismometer or an accelerometer, an amplifier, up to seven Butterworth filters and a recorder."""
    period_s, damping, generator, decibels, counts_per_volt, _, *filters = _fields(header, 2) + _fields(header, 3)
    if abs(decibels) > _MOST_DECIBELS or min(period_s, damping, *filters[::2]) < 0:
        raise InputError(ResponseFaults.incomplete)
    gain = generator * 10 ** (decibels / 20) * counts_per_volt
    if not gain:
        raise InputError(ResponseFaults.no_gain)
    zeros, poles, factor = list[complex](), list[complex](), 1.0
    if header[5] == "A" or not period_s:
        unit, gain = "M/S**2", gain / _G_M_S2
    else:
        spread = complex(damping**2 - 1) ** 0.5
        unit, zeros = "M/S", [0j, 0j]
        poles = [2 * math.pi / period_s * (side * spread - damping) for side in (1, -1)]
    for corner_hz, signed_order in zip(filters[::2], filters[1::2], strict=True):
        order, corner = abs(int(signed_order)) if corner_hz else 0, 2 * math.pi * corner_hz
        check_roots(len(poles) + order)
        poles += [corner * 1j ** (1 + (2 * index + 1) / order) for index in range(order)]
        if signed_order < 0:  # A high-pass filter.
            zeros += [0j] * order
        else:
            factor *= corner**order
    return Stage(unit, gain=gain, gain_hz=1.0, domain="rad/s", roots=(tuple(zeros), tuple(poles)), factor=factor)


def _table(header: str, per_metre: float) -> Stage:
    """Three blocks of three lines: frequencies, amplitudes of displacement relative to that at 1 Hz, and phases."""
    rows = np.concatenate([np.transpose([_fields(header, first + line) for line in range(3)]) for first in (4, 7, 10)])
    rows = rows[(rows[:, 0] > 0) & (rows[:, 1] > 0)]
    if len(rows) < 2:
        raise InputError(ResponseFaults.incomplete)
    return Stage("M", gain=per_metre, listed=listed(rows))


def _poles_and_zeros(header: str) -> Stage:
    """Their counts and the constant in counts/m; then the poles and the zeros, in fields of 11, seven to a line."""
    pole_count, zero_count = (int(number(header[start : start + 5])) for start in (161, 166))
    constant, *cells = [
        header[line * _WIDTH + start : line * _WIDTH + start + 11]
        for line in range(2, _LINES)
        for start in range(0, 77, 11)
    ][1:]
    if min(pole_count, zero_count) < 0 or 2 * (pole_count + zero_count) > len(cells):
        raise InputError(ResponseFaults.incomplete)
    parts = [number(cell) for cell in cells[: 2 * (pole_count + zero_count)]]
    roots = [complex(real, imaginary) for real, imaginary in zip(parts[::2], parts[1::2], strict=True)]
    poles, zeros = tuple(roots[:pole_count]), tuple(roots[pole_count:])
    if abs(sum(pole.imag for pole in poles)) > _UNPAIRED * sum(map(abs, poles)):
        raise InputError(ResponseFaults.incomplete)
    return Stage("M", gain=number(constant), domain="rad/s", roots=(zeros, poles))
