"""Bulletins in ISF (IMS1.0), and in its forerunner GSE2.0. Distances are in degrees, and amplitudes in nm.

Columns in comments count from 1, as in the standards.
"""

import html
import math
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field

from quakemag.messages import Phrase
from quakemag.questions import ReadOptions
from quakemag.readers.bulletins import quantities
from quakemag.readers.bulletins.bulletin import (
    RELOCATED_WITHIN,
    Bulletin,
    Bulletins,
    OriginRules,
    is_relocation,
    with_station_paths,
)
from quakemag.readers.bulletins.isf_layouts import AZIMUTH, DISTANCE, EVENT_MAGNITUDE, GSE, ISF
from quakemag.readers.collect import BulletinOrigin, BulletinReading, ReportedPick, time_after
from quakemag.readers.columns import is_placeholder, whole
from quakemag.readers.lines import take_lines
from quakemag.readers.result import Report
from quakemag.readings import Motion, canonical_type, family_of
from quakemag.steps import Steps
from quakemag.units import KM_PER_DEGREE

_SIGN = r"(?im)^ *(?:DATA_TYPE +BULLETIN\b|Date +Time +(?:Err +RMS +Latitude|Latitude +Longitude +Depth +Ndef) )"
_KEYWORD = re.compile(
    r"\s*(?:(?P<event>EVENT(?:\s+(?P<id>\S+)|\s*$))|(?P<origins>Date +Time )|(?P<magnitudes>Magnitude +Err )"
    r"|(?P<phases>Sta +Dist )|(?P<other>Year +Volume |Effects +Loc|Net +(?:Sta|Chan) )"
    r"|(?P<start>DATA_TYPE\b|BEGIN +(?:IMS|GSE|ISF))|(?P<stop>STOP\s*$))",
    re.IGNORECASE,
)
_NO_AMPLITUDE = ("-1", "-1.0", "-1.00")
_LATE_MAGNITUDE = re.compile(r" {1,7}(-?\d\.\d+)(?!\S)")  # Unlike the id that follows, it has a point.
_DATE = re.compile(r"\d{4}/[ \d]\d/[ \d]\d")
_ORIGIN_ID = re.compile(r"\(#OrigID +([^\s)]+)", re.IGNORECASE)


class IsfFaults:
    unknown_origin = Phrase(
        "The event has no origin {id}, so its main origin is used.",
        "该地震没有编号为 {id} 的定位结果，已改用其主要定位结果。",
    )
    only_a_limit = Phrase("The magnitude “{text}” is only a limit.", "震级“{text}”只是上限或下限。")
    misaligned = Phrase("The line does not fit the columns of a phase line.", "该行与震相行的列位置不符。")


@dataclass
class _Block:
    """Phase lines. Their distances hold for one origin."""

    origin_id: str = ""
    line: int = 0
    entries: list[BulletinReading] = field(default_factory=list)
    located: dict[str, tuple[str, int]] = field(default_factory=dict)
    """Each station's first line that has a distance, and its number."""
    follows: BulletinOrigin | None = None
    """The origin above it, where each relocation has phase lines of its own."""


@dataclass
class _Event:
    id: str = ""
    origins: list[BulletinOrigin] = field(default_factory=list)
    prime: BulletinOrigin | None = None
    magnitudes: list[tuple[str, float, str]] = field(default_factory=list)
    """The origin's id, the value and the type."""
    blocks: list[_Block] = field(default_factory=list)
    is_relocated: bool = False
    picks: dict[tuple[str, str], str] = field(default_factory=dict)
    """The time of day of each station's phase."""


def detect(text: str) -> bool:
    return re.search(_SIGN, text[:100_000]) is not None


def read(file: str, text: str, encoding: str, options: ReadOptions) -> Steps[Report]:
    if re.search(r"(?i)<pre\b", text[:100_000]):  # A saved web page, with links around events and stations.
        text = html.unescape(re.sub(r"</?[a-zA-Z][^<>\n]{0,500}>", "", text))
    reader = _Reader(Bulletin(file, options), unended_line=text.count("\n") + 1)
    yield from take_lines(text.replace("\xa0", " "), reader.take, reader.out)
    reader.end_event()
    if reader.awaits_stop:
        reader.out.cut_short(text.rstrip().count("\n") + 1)
    return reader.out.finish(reader.layout.name, encoding)


class _Reader:
    def __init__(self, out: Bulletin, unended_line: int) -> None:
        self.out, self.unended_line = out, unended_line
        out.fixes_unit = True
        self.layout = ISF
        self.event = _Event()
        self.block: Callable[[str, int], None] | None = None
        self.awaits_stop = self.after_phases = False

    def take(self, line: str, number: int) -> None:
        unended = number == self.unended_line
        if self.block == self._phase and not unended and line[30:34:3] == "::" and line[0].isalnum():
            self._phase(line, number)  # The commonest line, known by its time.
        elif keyword := _KEYWORD.match(line):
            self._keyword(keyword, line)
        elif line.lstrip().startswith("("):
            self._comment(line, number)
        elif self.block and unended and self._breaks_off(line):
            self.out.skip(number, Bulletins.broken_off)
            self.awaits_stop = True
        elif self.block:
            self.block(line, number)

    def _breaks_off(self, line: str) -> bool:
        if self.block == self._phase:
            last = self.layout.magnitudes[-1][1]
        else:
            last = self.layout.depth if self.block == self._origin else EVENT_MAGNITUDE
        return len(line) < int(last.stop)

    def _keyword(self, keyword: re.Match[str], line: str) -> None:
        self.block = None
        match keyword.lastgroup:
            case "event":
                self.end_event()
                self.event.id = keyword["id"] or ""
            case "origins":
                self.after_phases = bool(self.event.blocks)
                self.layout = ISF if "rms" in line.lower() else GSE
                self.block = self._origin
            case "magnitudes":
                self.block = self._magnitude
            case "phases":
                self.layout = GSE if "date" in line.lower() else ISF
                self.event.blocks.append(_Block(follows=self.event.origins[-1] if self.event.is_relocated else None))
                self.block = self._phase
            case "start" | "stop":
                self.end_event()
                self.awaits_stop = keyword.lastgroup == "start"

    def _comment(self, line: str, number: int) -> None:
        if self.block == self._origin and self.event.origins and line.lstrip().upper().startswith("(#PRIME"):
            self.event.prime = self.event.origins[-1]
        elif self.block == self._phase and (match := _ORIGIN_ID.search(line)):
            if self.event.blocks[-1].entries:
                self.event.blocks.append(_Block())
            self.event.blocks[-1].origin_id, self.event.blocks[-1].line = match[1], number

    def _origin(self, line: str, number: int) -> None:
        out, layout = self.out, self.layout
        if not _DATE.match(line):
            if layout is ISF:  # In GSE2.0, a line of errors and the region's name follow each origin.
                out.problem(number, Bulletins.bad_field(text=line[:22].strip(), name=quantities.BulletinFields.time))
            return
        origin = BulletinOrigin(
            line[layout.origin_id].strip(),
            # yyyy/mm/dd hh:mm:ss.ss in 1-22
            out.time((line[:4], line[5:7], line[8:10], line[11:13], line[14:16], line[17:22].rstrip("f")), number),
            out.number(whole(line, layout.latitude), quantities.LATITUDE, number),
            out.number(whole(line, layout.longitude), quantities.LONGITUDE, number),
            out.number(whole(line, layout.depth), quantities.DEPTH_KM, number),
            depth_assumed=line[layout.depth.stop : layout.depth.stop + 2].strip() == "f",
        )
        if self.after_phases:
            self._next_solution(origin)
        self.event.origins.append(origin)
        if layout is GSE:
            for start in (71, 82, 93):  # Two letters of type and four of value, from 72, 83 and 94
                self._add_magnitude(
                    origin.id, whole(line, slice(start + 2, start + 6)), line[start : start + 2], number
                )

    def _next_solution(self, origin: BulletinOrigin) -> None:
        """An origin after phase lines is a relocation, or else the line that names its event is missing."""
        event, self.after_phases = self.event, False
        before = event.origins[-1].time if event.origins else None
        within = RELOCATED_WITHIN if event.id else RELOCATED_WITHIN / 12
        if not is_relocation(before, origin.time, within):
            self.end_event()
            return
        event.is_relocated = True
        for block in event.blocks:
            block.follows = block.follows or event.prime or event.origins[-1]

    def _magnitude(self, line: str, number: int) -> None:
        # Origin 31-38; type 1-5
        self._add_magnitude(line[30:41].strip(), whole(line, EVENT_MAGNITUDE), line[:5], number)

    def _add_magnitude(self, origin_id: str, text: str, name: str, number: int) -> None:
        if not math.isnan(value := self.out.number(text, quantities.MAGNITUDE, number)) and (value or name.strip()):
            self.event.magnitudes.append((origin_id, value, canonical_type(name.strip())))

    def _phase(self, line: str, number: int) -> None:
        out, layout, block = self.out, self.layout, self.event.blocks[-1]
        if line.strip() == ".":  # Ends an event in GSE2.0.
            return
        time = line[layout.time]
        if line[5:6].strip() or (time[2:3] != ":" and not time.isspace()):
            out.skip(number, IsfFaults.misaligned)
            return
        out.picks += 1
        station = line[:5].strip()  # 1-5
        if out.wants_picks:
            if not quantities.measured_for(phase := line[layout.phase].strip())[0]:
                self.event.picks.setdefault((station, phase), time)
            return
        measured = line[layout.amplitude].strip() and whole(line, layout.amplitude).strip()
        if measured and (not measured.strip("0.") or measured in _NO_AMPLITUDE):
            measured = ""
        given = []
        for columns in layout.magnitudes:
            if line[columns[0].start : columns[1].stop].strip() and (found := _given(line, *columns)):
                given.append(found)
        if station not in block.located and not line[DISTANCE].isspace():
            block.located[station] = line, number
        if measured or given:
            self._readings(line, number, measured, given)

    def _readings(self, line: str, number: int, measured: str, given: list[tuple[str, str]]) -> None:
        """Add a phase line's amplitude, whose text is ``measured``, once for each ``given`` type and magnitude."""
        out, layout, block, station = self.out, self.layout, self.event.blocks[-1], line[:5].strip()
        distance_km, azimuth_deg = self._path(line, number)
        phase = line[layout.phase].strip()
        implied, motion = quantities.measured_for(phase)
        amplitude = out.number(measured, quantities.AMPLITUDE, number)
        period = whole(line, layout.period)
        period_s = math.nan if period.strip() in _NO_AMPLITUDE else out.number(period, quantities.PERIOD_S, number)
        count = len(block.entries)
        for name, text in given or [("Ms" if phase == "LR" else "", "")]:
            reported = self._station_magnitude(text, number)
            if not math.isnan(reported if text else amplitude):
                is_velocity = motion is Motion.VELOCITY or name.upper().endswith("_BB")
                # GSE2.0 has only two letters for a type.
                is_finer = implied in ("mb_Lg", "MLHF") and implied[:2] == canonical_type(name)
                block.entries.append(
                    BulletinReading(
                        *(number, "", station, implied if is_finer else name or implied, reported, amplitude),
                        motion=Motion.VELOCITY if is_velocity else motion,
                        unit="nm/s" if is_velocity else "nm",
                        period_s=period_s,
                        distance_km=distance_km,
                        azimuth_deg=azimuth_deg,
                    )
                )
        if len(block.entries) == count:
            out.skip(number)

    def _path(self, line: str, number: int) -> tuple[float, float]:
        distance_km = self.out.number(whole(line, DISTANCE), quantities.DISTANCE_DEG, number) * KM_PER_DEGREE
        return distance_km, self.out.number(whole(line, AZIMUTH), quantities.AZIMUTH_DEG, number)

    def _with_paths(self, block: _Block) -> list[BulletinReading]:
        lines = {entry.line for entry in block.entries}
        lacking = {entry.station for entry in block.entries if math.isnan(entry.distance_km + entry.azimuth_deg)}
        paths = {
            ("", entry.station): (entry.distance_km, entry.azimuth_deg)
            for entry in block.entries
            if not math.isnan(entry.distance_km)
        }
        for station in lacking & block.located.keys():
            if block.located[station][1] not in lines:  # Those have been read, and their faults listed.
                paths["", station] = self._path(*block.located[station])
        return with_station_paths(block.entries, paths) if lacking else block.entries

    def _station_magnitude(self, text: str, number: int) -> float:
        if text.startswith(("<", ">")):
            self.out.problem(number, IsfFaults.only_a_limit(text=text.strip()), kept=True)
            return math.nan
        return self.out.number(text, quantities.MAGNITUDE, number)

    def _chosen_solution(self, event: _Event, main: BulletinOrigin) -> tuple[BulletinOrigin, list[BulletinReading]]:
        """The main origin and its readings; or if only others have readings, the last of those."""
        named = {origin.id: origin for origin in event.origins if origin.id}
        for block in event.blocks:
            if block.origin_id and block.origin_id not in named:
                self.out.problem(block.line, IsfFaults.unknown_origin(id=block.origin_id), kept=True)
        owned = [
            (named.get(block.origin_id) or block.follows or main, block) for block in event.blocks if block.entries
        ]
        origin = main if not owned or any(owner is main for owner, _ in owned) else owned[-1][0]
        entries = []
        for owner, block in owned:
            if owner is origin:
                entries += self._with_paths(block)
            else:
                self.out.left_out[Bulletins.other_origins] += len(block.entries)
        return origin, entries

    def end_event(self) -> None:
        event, self.event = self.event, _Event()
        if not (event.origins or event.blocks):
            return
        main = event.prime or (event.origins[-1] if event.origins else BulletinOrigin())
        origin, entries = self._chosen_solution(event, main)
        if len(event.origins) > 1:
            usual = OriginRules.prime if event.prime else OriginRules.last
            self.out.chose(event.id, origin, usual if origin is main else OriginRules.of_readings)
        picks = [ReportedPick("", *name, time_after(origin.time, clock)) for name, clock in event.picks.items()]
        magnitude = _event_magnitude(event, origin, entries)
        self.out.add_event(event.id, origin, _own_magnitudes(event, origin), entries, picks, magnitude=magnitude)


def _given(line: str, name: slice, value: slice) -> tuple[str, str] | None:
    """The type and text of a station magnitude, unless it is a placeholder such as 0.0 with no type."""
    kind, text = line[name].strip(), whole(line, value).strip()
    if kind and not text and (late := _LATE_MAGNITUDE.match(line, value.start)):
        return kind, late[1]
    if not line[value].strip():
        return None
    if limit := line[name.stop : value.start].strip("-0123456789. "):
        if limit in "<>":
            return kind, limit + text
        kind += limit  # A name of six letters
    if (not kind and not text.strip("-0.")) or ("9" in text and is_placeholder(text)):
        return None
    return kind, text


def _own_magnitudes(event: _Event, origin: BulletinOrigin) -> dict[str, float]:
    """By type. Those of other origins rest on other readings, and of two of one type neither is sure to be ours."""
    own = {
        (name, value) for id, value, name in event.magnitudes if id == origin.id or (len(event.origins) == 1 and not id)
    }
    counts = Counter(name for name, _ in own)
    return {name: value for name, value in own if counts[name] == 1}


def _event_magnitude(event: _Event, origin: BulletinOrigin, entries: list[BulletinReading]) -> tuple[float, str]:
    """The origin's own if it has any, and of those the one whose family most station magnitudes have."""
    counts = Counter(family_of(entry.type) for entry in entries if entry.type and not math.isnan(entry.reported))
    _, value, name = max(
        event.magnitudes,
        key=lambda magnitude: (magnitude[0] == origin.id, counts[family_of(magnitude[2])]),
        default=("", math.nan, ""),
    )
    return value, name
