"""CSF 1.0, the exchange format of the China Earthquake Networks Center. Times are Beijing time.

The layout is inferred from real files. Columns are counted from 1.
"""

import contextlib
import math
import re

import numpy as np

from quakemag.messages import InputError, Phrase
from quakemag.questions import ReadOptions
from quakemag.readers.china.phases import (
    NATIONAL_NETWORK,
    ChineseReport,
    Phases,
    Values,
    is_amplitude_phase,
    origin_time,
    read_origin,
    read_values,
)
from quakemag.readers.collect import Collector
from quakemag.readers.lines import LONGEST_LINE, take_lines
from quakemag.readers.result import Report
from quakemag.readings import canonical_type
from quakemag.steps import Steps
from quakemag.units import KM_PER_DEGREE

_SIGNATURE = re.compile(
    r"^ *(?:VI0 .{0,60}CSF_Ver|HBO Net_code|DBO +\w+ +\d{4}[-/]\d\d|DPB \w\w .{26,30}\d{4}[-/]\d\d)", re.MULTILINE
)
# 5-6 network, 8-17 date, 19-29 time
_ORIGIN = re.compile(r"DBO +(\w{1,2}) +(\d{4}[-/]\d\d?[-/]\d\d?) +(\d\d?:\d\d:\d\d(?:\.\d+)?)(?= |$)", re.ASCII)
# 52-55 magnitude name and 56-60 value, which a Chinese character may follow at once. The rms comes next.
_EVENT_MAGNITUDE = re.compile(r"([Mm]\w*) +(-?\d+\.\d+)", re.ASCII)
_EVENT_ID = re.compile(r"\b\w\w\.\d{8,14}\.\w+", re.ASCII)
# 5-6 network, 8-12 station, and the name; then latitude, longitude and elevation in m
_SITE = re.compile(r"DSB +(\w+) +(\w+) .*? (-?\d\d?\.\d{2,}) +(-?\d{1,3}\.\d{2,})(?: +(-?\d{1,4}(?:\.\d+)?)(?= |$))?")
_PHASE = re.compile(
    r"DPB (?P<network>\w[\w ]) (?P<code>[\w -]{5}\w{0,3}) (?P<channel>[\w ]{3})"  # 5-6, 8-12, 14-16
    r" . . (?P<phase>.{7}\S{0,3}) (?P<weight>[\d ]) (?P<record>[A-Z ]{2})"  # 18, 20, 22-28, 30, 32-33
    r"(?P<time> \d{4}[-/]\d\d[-/]\d\d \d\d:\d\d:\d\d\.\d+)?",  # 35-44, 46-56
    re.ASCII,
)
# After the time: 57-64 residual, 65-71 distance, 72-77 azimuth, 78-87 amplitude in µm, 88-94 period.
# Then 96-100 magnitude name and 101-106 station magnitude.
_ENDS = tuple(column - 56 for column in (64, 71, 77, 87, 94))
_BLANK_TIME_WIDTHS = (23, 13)
"""Where there is no time, some rows leave room for the date too, and others do not."""
_OTHER_RECORDS = ("VI0", "VI1", "HSB", "HBO", "HEO", "HMB", "HPB")
_CREDIT = re.compile(r"[（(].{0,40}提供[）)]")
_NAME_AND_VALUE_WIDTH = 9
_HEAD_CHARACTERS = 50_000
_LEAST_STEPS = 10
"""Below 0.10 µm, two decimals can be wrong by over 5%."""


class Csf:
    format = Phrase("CSF observation report", "CSF 观测报告")
    bad_phase = Phrase("The station, channel and phase are not in their columns.", "台站、通道和震相不在规定的列。")


def detect(text: str) -> bool:
    return bool(_SIGNATURE.search(text, 0, _HEAD_CHARACTERS))


def read(file: str, text: str, encoding: str, options: ReadOptions) -> Steps[Report]:
    reader = _Reader(file, options)
    cut = _is_cut(text[-LONGEST_LINE:].rpartition("\n")[2].lstrip())
    if cut:
        text = reader.found.without_last_line(text, ChineseReport.cut_line)
    yield from take_lines(text, reader.take, reader.found)
    reader.finish()
    # A whole volume from the national centre ends with a credit to it.
    if cut or ("VI1 Net_code CC" in text[:1000] and text.rstrip().rpartition("\n")[2].lstrip().startswith("D")):
        reader.found.notes.append(ChineseReport.cut_short(file=file))
    return reader.found.report(Csf.format, encoding)


def _is_cut(last: str) -> bool:
    """Whether a last line with no line end stops short of a phase row's full width, or of a printed magnitude."""
    if not last.startswith("DPB"):
        return last in ("D", "DP", "DB", "DE", "DM") or (last.startswith(("DBO", "DEO")) and len(last) < 60)
    head = _PHASE.match(last)
    if head and head["time"] and not is_amplitude_phase(head["phase"].strip()) and len(last) == head.end() + _ENDS[2]:
        return False  # A pick, with its trailing spaces trimmed.
    return not (re.search(r" [Mm]\w* +-?\d+\.\d+ *$", last) or (len(last) in (96, 106) and last.endswith(" " * 12)))


class _Reader:
    def __init__(self, file: str, options: ReadOptions) -> None:
        self.found = Collector(file, options)
        self._phases = Phases(self.found, unit="um", least_steps=_LEAST_STEPS)
        self._origin: tuple[str, np.datetime64, list[float], str] | None = None
        """The last DBO line, until it is known whether a DEO line names it."""
        self._sites: dict[tuple[str, str], tuple[float, float, float]] = {}

    def take(self, line: str, number: int) -> None:
        line = line.strip()
        if line.startswith("DPB"):
            self._begin_event()
            self._phase(number, line)
        elif line.startswith("DBO"):
            self._begin_event()
            self._phases.end_event()
            self._read_origin(number, line)
        elif line.startswith("DEO"):
            if self._origin is None:  # Its DBO line was lost, so what follows is not the last event's.
                self._phases.end_event()
            named = _EVENT_ID.search(line)
            self._begin_event(named[0] if named else None)
        elif line.startswith("DMB"):
            self._begin_event()
            if (given := _EVENT_MAGNITUDE.match(line[3:].lstrip())) and 0 < float(given[2]) < 9.9:
                self._phases.magnitudes.setdefault(canonical_type(given[1]), float(given[2]))
        elif line.startswith("DSB"):
            if (site := _SITE.match(line)) and abs(float(site[3])) <= 90 and abs(float(site[4])) <= 360:
                self._sites[site[1].upper(), site[2].upper()] = float(site[3]), float(site[4]), float(site[5] or "nan")
        elif not line.startswith(_OTHER_RECORDS) and not _CREDIT.fullmatch(line):
            if re.match(r".{4,9}\d{4}-\d\d-\d\d \d\d:", line) and not line.startswith("#"):
                self._begin_event()
                self._phases.end_event()
            raise InputError(ChineseReport.unknown_line)

    def finish(self) -> None:
        self._begin_event()
        self._phases.finish()
        self.found.place_known(self._sites)

    def _read_origin(self, number: int, line: str) -> None:
        head = _ORIGIN.match(line)
        if not head:
            raise InputError(ChineseReport.bad_event)
        time, tail = origin_time(head[2], head[3]), line[head.end() :]
        magnitude = _EVENT_MAGNITUDE.search(tail, 19, 36)
        if magnitude and magnitude.start(2) - magnitude.start() >= _NAME_AND_VALUE_WIDTH:
            magnitude = None
        # 30-37 latitude, 38-46 longitude, 47-50 depth in km
        origin = read_origin(tail, [magnitude[2] if magnitude else ""])
        if origin is None:
            self.found.problem(number, ChineseReport.bad_origin, kept=True)
        stamp = re.sub("[-:T]", "", str(time))[:-1]
        self._origin = f"{head[1]}.{stamp}", time, origin or [math.nan] * 4, magnitude[1] if magnitude else ""

    def _begin_event(self, id: str | None = None) -> None:
        if self._origin:
            own_id, time, origin, magnitude_type = self._origin
            self._phases.begin_event(id or own_id, time, origin, magnitude_type, is_named=bool(id))
            self._origin = None

    def _phase(self, number: int, line: str) -> None:
        head = _PHASE.match(line.ljust(33))
        if not head or not head["code"].strip():
            raise InputError(Csf.bad_phase)
        network, phase, record = head["network"].strip().upper(), head["phase"].strip(), head["record"].strip()
        tail = line[head.end() :]
        if self.found.wants_picks:
            self._phases.pick(network, head["code"].strip().upper(), phase, (head["time"] or "")[12:])
            return
        if head["time"] and len(tail) <= _ENDS[2] and not is_amplitude_phase(phase):
            return  # A pick: it ends with the azimuth.
        values = read_values(tail, _ENDS) if head["time"] else _untimed_values(tail)
        values.weight = head["weight"].strip()
        if network == NATIONAL_NETWORK:  # Its distances are degrees, and its amplitudes displacements though marked V.
            values.distance *= KM_PER_DEGREE
            record = "D"
        self._phases.add(number, network, head["code"].strip().upper(), head["channel"], phase, record, values)


def _untimed_values(tail: str) -> Values:
    usual, narrow = ([end + width for end in _ENDS] for width in _BLANK_TIME_WIDTHS)
    with contextlib.suppress(InputError):
        return read_values(tail, usual)
    return read_values(tail, narrow)
