"""The fixed-width observation report (观测报告) of China's regional networks. Times are Beijing time.

No description has been published, so the layout is inferred from real files. Columns are counted from 1.
"""

import math
import re

from quakemag.messages import InputError, Phrase
from quakemag.questions import ReadOptions
from quakemag.readers.china.phases import (
    ChineseReport,
    Phases,
    is_amplitude_phase,
    origin_time,
    read_origin,
    read_values,
)
from quakemag.readers.collect import Collector
from quakemag.readers.columns import whole
from quakemag.readers.lines import LONGEST_LINE, take_lines
from quakemag.readers.result import Report
from quakemag.steps import Steps

# 1-2 network, 4-13 date, 15-24 time
_EVENT = re.compile(r" *(\w\w) (\d{4}[/-]\d\d?[/-]\d\d?) +(\d\d?:\d\d:\d\d(?:\.\d+)?)(?= |$)", re.ASCII)
_LIKE_AN_EVENT = re.compile(r"\d{4}[/-]\d|\d/\d\d |^.{50,70} eq ")
_PHASE = re.compile(
    r"(?: {0,4}(?P<network>\w\w?) +(?P<code>[\w-]{1,8}) +| {5,})"  # 1-2 and 4-8, on a station's first line only
    r"(?P<channel>[A-Za-z]\w\w| {3}(?<=^.{12})) .{4}"  # 10-12; then 14 onset and 16 first motion
    r"(?P<phase>\S{0,9}) {1,12}(?:(?P<weight>\d\.\d+) {1,4})?(?P<record>[A-Z]{1,2})? {0,4}"  # 18-24, 26-28, 30-31
    r"(?P<time>\d\d: {0,3}\d\d?: {0,3}\d\d?\.\d+)",  # 33-43
    re.ASCII,
)
# After the time: 44-50 residual, 51-57 distance in km, 58-63 azimuth, 64-73 amplitude in nm, 74-80 period.
# Then 82-84 magnitude type and 85-89 station magnitude.
_ENDS = tuple(column - 43 for column in (50, 57, 63, 73, 80))
_SECOND_MAGNITUDE = re.compile(r" *\d\.\d+ *", re.ASCII)
_PHASE_WIDTH, _EVENT_WIDTH = 89, 63
_HEAD_CHARACTERS = 50_000


class FixedWidth:
    format = Phrase("Chinese observation report", "观测报告（定宽文本）")
    broken_time = Phrase("The time “{text}” is broken. The reading is used.", "到时“{text}”有误，读数照常使用。")


def detect(text: str) -> bool:
    """Phase lines; or else event lines alone, as in a catalogue."""
    lines = [line[:LONGEST_LINE] for line in text[:_HEAD_CHARACTERS].expandtabs().split("\n") if line.strip()]
    events = sum(bool(event and _origin(line[event.end() :])) for line in lines for event in [_EVENT.match(line)])
    phases = sum(bool(phase and phase["record"]) for phase in map(_PHASE.match, lines))
    return bool(events and phases) or events + phases > 0.9 * len(lines)


def read(file: str, text: str, encoding: str, options: ReadOptions) -> Steps[Report]:
    reader = _Reader(file, options)
    cut = _is_cut(text[-LONGEST_LINE:].rpartition("\n")[2].expandtabs())
    if cut:
        text = reader.found.without_last_line(text, ChineseReport.cut_line)
    yield from take_lines(text, reader.take, reader.found)
    reader.phases.finish()
    if cut or reader.awaits_partner:
        reader.found.notes.append(ChineseReport.cut_short(file=file))
    return reader.found.report(FixedWidth.format, encoding)


def _is_cut(last: str) -> bool:
    """Whether a last line with no line end stops short, allowing for trailing spaces that were trimmed."""
    if not last or last.startswith("#"):
        return False
    if _EVENT.match(last):
        return len(last) < _EVENT_WIDTH
    phase = _PHASE.match(last)
    if not phase:
        return len(last) < 43 and bool(re.match(r" {1,9}$| {9}[A-Z]|[A-Z]{1,2}$|[A-Z]{2} ([A-Z0-9]|$)", last))
    tail = last[phase.end() :]
    if re.search(r" [Mm]\w* *-?\d+\.\d+ *$", tail):
        return False
    if len(last) >= _PHASE_WIDTH and last.endswith(" " * 9):
        return False
    # An amplitude line with no magnitude could have lost it; a pick may end with its time, residual or azimuth.
    return is_amplitude_phase(phase["phase"]) or not re.search(r"^$|\.\d\d$|\.\d +\d+\.\d$", tail)


def _origin(tail: str) -> list[float] | None:
    """After the time: 25-32 latitude, 33-41 longitude, 42-45 depth in km, 46-50 ML, 51-54 Ms. Any can be blank."""
    second = whole(tail, slice(26, 30))
    return read_origin(tail, [whole(tail, slice(21, 26)), second if _SECOND_MAGNITUDE.fullmatch(second) else ""])


class _Reader:
    def __init__(self, file: str, options: ReadOptions) -> None:
        self.found = Collector(file, options)
        self.phases = Phases(self.found, unit="nm", least_steps=1)
        self.awaits_partner = False
        self._station: tuple[str, str] | None = None
        self._distance_km = self._azimuth_deg = math.nan

    def take(self, line: str, number: int) -> None:
        line = line.rstrip()
        if phase := _PHASE.match(line):
            self._phase(number, phase, line[phase.end() :])
        elif event := _EVENT.match(line):
            self._event(number, event, line[event.end() :])
        else:
            # What follows a damaged event or station line must not fall to the one before it.
            if not line.startswith(("#", " " * 9)):
                self._station = None
                if _LIKE_AN_EVENT.search(line):
                    self.phases.end_event()
            raise InputError(ChineseReport.unknown_line)

    def _event(self, number: int, event: re.Match[str], tail: str) -> None:
        self.phases.end_event()
        self._station, self.awaits_partner = None, False
        time = origin_time(event[2], event[3])
        if (origin := _origin(tail)) is None:
            self.found.problem(number, ChineseReport.bad_origin, kept=True)
        *place, local, surface = origin or [math.nan] * 5
        magnitude, magnitude_type = (surface, "Ms") if math.isnan(local) else (local, "ML")
        stamp = re.sub("[-:T]", "", str(time)).removesuffix("0").removesuffix("0")
        self.phases.begin_event(f"{event[1]}.{stamp}", time, [*place, magnitude], magnitude_type)
        self.phases.magnitudes["Ms"] = surface

    def _phase(self, number: int, phase: re.Match[str], tail: str) -> None:
        if phase["code"]:
            self._station = phase["network"].upper(), phase["code"].upper()
            self._distance_km = self._azimuth_deg = math.nan
        if self.found.wants_picks:
            if self._station:
                self.phases.pick(*self._station, phase["phase"], phase["time"])
            return
        if len(tail) <= _ENDS[0] and not is_amplitude_phase(phase["phase"]) and " " not in phase["time"]:
            self.awaits_partner = False
            return  # A pick that ends with its residual.
        values = read_values(tail, _ENDS)
        values.weight = phase["weight"] or ""
        if not math.isnan(values.distance):
            self._distance_km, self._azimuth_deg = values.distance, values.azimuth_deg
        values.distance, values.azimuth_deg = self._distance_km, self._azimuth_deg
        self.awaits_partner = is_amplitude_phase(phase["phase"]) and math.isnan(values.magnitude)
        if self._station:
            self.phases.add(number, *self._station, phase["channel"], phase["phase"], phase["record"] or "", values)
        elif not (math.isnan(values.amplitude) and math.isnan(values.magnitude)):
            raise InputError(ChineseReport.no_station)
        if " " in phase["time"]:
            self.found.problem(number, FixedWidth.broken_time(text=phase["time"]), kept=True)
