"""HYPO71's summary lines, printed output and phase cards (Lee and Lahr 1975, USGS Open-File Report 75-311).

The program has many descendants, which shift columns and widen the year, so summary lines are matched by their pattern.
The hemisphere stands in the heading above each event, in letters, in minus signs (NonLinLoc's), or nowhere.
"""

import math
import re

import numpy as np

from quakemag.questions import ReadOptions
from quakemag.readers.bulletins import quantities
from quakemag.readers.bulletins.bulletin import Bulletin, Bulletins
from quakemag.readers.collect import BulletinOrigin, ReportedPick, time_after
from quakemag.readers.lines import first_lines, seconds_after, take_lines
from quakemag.readers.origins import station_cards
from quakemag.readers.origins.placing import OpenPlace, Placing, left_open
from quakemag.readers.result import Report
from quakemag.steps import Steps
from quakemag.tables.dates import full_year

_MINUTES = r"[0-5]?\d?\.\d{1,3}|60\.00"
_SUMMARY = re.compile(
    r" {0,3}?(?P<date>\d{8}|[ \d]{5}\d)[ *](?P<hour>[ \d]\d) ?(?P<minute>[ \d]\d) {0,3}(?P<second>-?\d{0,2}\.\d{1,3})"
    r" {0,3}(?P<latitude>-?\d\d?)(?P<north> ?[-NS]| ) {0,2}"
    rf"(?P<latitude_minutes>{_MINUTES})(?P<north_after>[NS]?)"
    r" {0,4}(?P<longitude>-?\d{1,3})(?P<east> ?[-EW]| ) {0,2}"
    rf"(?P<longitude_minutes>{_MINUTES})(?P<east_after>[EW]?)"
    r"[ *]{1,6}(?P<depth>-?\d{0,3}\.\d{1,3})"
    # One descendant puts the depth's error, as 00.0, before the magnitude.
    r"(?:(?: \d\d\.\d(?= ))?[ *A-Z]{1,6}(?P<magnitude>-?\d?\.\d\d?))?",
    re.ASCII | re.IGNORECASE,
)
_MARKED_EAST = re.compile(r"\.\d\d[ \d]{3}\dE[ \d]\d\.\d\d ")
_LIKE_A_SUMMARY = re.compile(r" ?\d[ \d]{5,7} [ \d]{4}.{5,9}\d[-NS ][ \d]\d\.")
_HEADING = re.compile(r".? *DATE +ORIGIN +LAT *([NS]?) +LONG? *([EW]?) +DEPTH", re.IGNORECASE)
_ARRIVALS_HEADING = re.compile(r" *STN +DIST +AZM +AIN +PRMK")
_PRINTED_ARRIVAL = re.compile(
    r" *(?P<station>\S+) +\d*\.\d +\d+ +-?\d+ [IE ?](?P<phase>[PS]).(?P<weight>[\d ]) "
    r"(?P<hour>[ \d]\d)(?P<minute>[ \d]\d) *(?P<second>\d*\.\d\d)"
    r"(?:.{40,80} [IE ]S.[\d ] *(?P<s_second>\d*\.\d\d))?"
)
_PHASE_CARD = re.compile(r"\w[\w .-]{3}[IEie ][PSps ].[\d ].[ \d]{9}\d[ \d.]{4}\d", re.ASCII)
_LIKE_A_PHASE_CARD = re.compile(r"\w[\w .-]{2,6}[IE ][PS].{2,4}\d{6}", re.ASCII | re.IGNORECASE)
_END_CARD = re.compile(r" {17}[ \d]{1,2}(?: |$)")
_WEIGHTED = " 0123"
"""A P with a higher code may be made up, or be on another clock and serve only for S − P."""


def detect(text: str) -> bool:
    """Whether the text is printed output, an input file, or mostly cards. A manual that quotes a line is none."""
    lines = [line for line in first_lines(text) if not _END_CARD.match(line)]
    cards = sum(bool(_SUMMARY.match(f" {line}") or _PHASE_CARD.match(line)) for line in lines)
    headings = sum(bool(_HEADING.match(line)) for line in lines)
    is_printed = headings > 0 and any(map(_ARRIVALS_HEADING.match, lines))
    return cards > 0 and (is_printed or station_cards.detect(text) or 2 * (cards + headings) > len(lines))


def read(file: str, text: str, encoding: str, options: ReadOptions) -> Steps[Report]:
    """Read origins and picks. The picks of phase cards belong to no event yet."""
    reader = _Reader(Bulletin(file, options), marks_east=bool(_MARKED_EAST.search(text)))
    yield from take_lines(text, reader.take, reader.out)
    return left_open(reader.out.report("HYPO71", encoding), reader.finish())


class _Reader:
    def __init__(self, out: Bulletin, *, marks_east: bool) -> None:
        self.out, self.marks_east = out, marks_east
        self._events: dict[tuple[str, ...], int] = {}
        self._current: tuple[int, np.datetime64] | None = None
        self._heading = "", ""
        self._marks: set[str] = set()

    def take(self, line: str, number: int) -> None:
        if summary := _SUMMARY.match(f" {line}"):
            self._summary(summary, number)
        elif _PHASE_CARD.match(line):
            self._phase_card(line.ljust(80), number)
        elif heading := _HEADING.match(line):
            self._heading, self._current = (heading[1].upper(), heading[2].upper()), None
        elif arrival := _PRINTED_ARRIVAL.match(line):
            self._printed_arrival(arrival)
        elif _LIKE_A_SUMMARY.match(line):
            self._current = None
            self.out.skip(number, Bulletins.misaligned)
        elif _LIKE_A_PHASE_CARD.match(line):
            self.out.skip(number, Bulletins.misaligned)

    def finish(self) -> OpenPlace:
        """The coordinates as the headings sign them; and, where no line has a mark of its own, their mirror images."""
        north = [1] if self._marks & {"N", "S"} else [1, -1]
        east = [1] if self._marks & {"E", "W"} else [1, -1]
        placings = [Placing(north=one, east=other) for one in north for other in east]
        return OpenPlace(self.out.file, placings, presumed=all(self._heading))

    def _minute(self, date: str, hour: str, minute: str, number: int) -> np.datetime64 | None:
        date = date.replace(" ", "0")
        return self.out.time((str(full_year(int(date[:-4]))), date[-4:-2], date[-2:], hour, minute, "0"), number)

    def _summary(self, line: re.Match[str], number: int) -> None:
        out, self._current = self.out, None
        time = seconds_after(self._minute(line["date"], line["hour"], line["minute"], number), float(line["second"]))
        latitude = out.number(self._degrees(line, "latitude", "north", "NS"), quantities.LATITUDE, number)
        longitude = out.number(self._degrees(line, "longitude", "east", "EW"), quantities.LONGITUDE, number)
        if time is None or math.isnan(latitude + longitude):
            out.skip(number)
            return
        # Printed output gives a solution again in its closing summary.
        key = str(time), line["latitude_minutes"], line["longitude_minutes"]
        if key not in self._events:
            depth_km = out.number(line["depth"], quantities.DEPTH_KM, number)
            magnitude = out.number(line["magnitude"], quantities.MAGNITUDE, number) or math.nan  # 0 is none.
            origin = BulletinOrigin("", time, latitude, longitude, depth_km)
            self._events[key] = out.event(str(time), origin, magnitude, "")
        self._current = self._events[key], time

    def _degrees(self, line: re.Match[str], name: str, side: str, letters: str) -> str:
        """Signed degrees. ``letters`` are those of the positive hemisphere and of the negative one."""
        positive, negative = letters[0], letters[1]
        # A dash that touches the degrees only parts them from the minutes.
        has_minus = line[name].startswith("-") or line[side] == " -"
        mark = negative if has_minus else (line[f"{side}_after"] or line[side][-1]).upper()
        if mark in (positive, negative):
            self._marks.add(mark)
        elif negative in self._heading or (negative == "W" and self.marks_east):
            mark = negative  # Where the east is marked, the format's default is the west.
        degrees = abs(int(line[name])) + float(line[f"{name}_minutes"]) / 60
        return str(-degrees if mark == negative else degrees)

    def _phase_card(self, line: str, number: int) -> None:
        minute = self._minute(line[9:15], line[15:17], line[17:19], number)  # 10-19
        correction_s = self._seconds(line[65:70], number) if "." in line[65:70] else 0.0  # 66-70
        station, phase, weight = line[:4].strip(), line[5].upper().strip() or "P", line[7]
        first_s = self._seconds(line[19:24], number)  # 20-24
        if weight in _WEIGHTED:
            self.out.pick(-1, ReportedPick("", station, phase, seconds_after(minute, first_s + correction_s)))
        if weight != "9" and line[31:36].strip(" 0."):  # 32-36. Programs write an S of zero where there is none.
            s_s = self._seconds(line[31:36], number)
            if s_s < first_s:  # It is in the next minute, and was not counted on past 60.
                s_s += 60
            self.out.pick(-1, ReportedPick("", station, "S", seconds_after(minute, s_s + correction_s)))

    def _seconds(self, text: str, number: int) -> float:
        """Two decimals are implied where there is no point."""
        return self.out.number(f"{int(text) / 100}" if text.strip().isdecimal() else text, quantities.SECONDS, number)

    def _printed_arrival(self, line: re.Match[str]) -> None:
        if self._current is None:
            return
        event, origin_time = self._current
        minute = time_after(origin_time, f"{line['hour']}:{line['minute']}")
        if line["weight"] in _WEIGHTED or line["phase"] == "S":
            time = seconds_after(minute, float(line["second"]))
            self.out.pick(event, ReportedPick("", line["station"], line["phase"], time))
        if line["s_second"] and line["weight"] != "9":
            self.out.pick(event, ReportedPick("", line["station"], "S", seconds_after(minute, float(line["s_second"]))))
