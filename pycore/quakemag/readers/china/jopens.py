"""The phase file of JOPENS, the processing system of China's networks. Distances are in degrees.

No description has been published: the layout is that which public scripts read. The file states neither the zone of
its times nor the unit of its amplitudes.
"""

import math
import re

from quakemag.messages import Phrase
from quakemag.questions import ReadOptions
from quakemag.readers.bulletins import quantities
from quakemag.readers.bulletins.bulletin import Bulletin, Bulletins
from quakemag.readers.collect import BulletinOrigin, BulletinReading, ReportedPick, time_after
from quakemag.readers.lines import take_lines
from quakemag.readers.result import Report
from quakemag.readings import Component, Motion, canonical_type
from quakemag.steps import Steps
from quakemag.units import KM_PER_DEGREE

_SECTION = re.compile(r"^[ \t]*#[ \t]*(?:Phase\s+Arrivals|(?P<magnitudes>Station\s+Magnitudes)):", re.MULTILINE)
# Year, month, day, hour, minute, second; latitude, longitude and depth, each with its error; a number and its name
_ORIGIN = re.compile(r" *(\d{4}) +(\d\d?) +(\d\d?) +(\d\d?) +(\d\d?) +([\d.]+) +(\S+) +\S+ +(\S+) +\S+ +(\S+)(.*)")
_EVENT_MAGNITUDE = re.compile(r" +\S+ +(\S+) +([Mm]\w*)")
_ROW = re.compile(
    r" *(?P<network>\w*)[./](?P<station>\w+)(?: *[./][\w -]{0,8}[./](?P<channel>\w*))?"
    r" +(?P<distance>\S+) +(?P<azimuth>\S+) +"
    r"(?P<name>\S+) +(?:\d{4}[-/]\d\d[-/]\d\d[ T]+)?(?P<time>\d\d:[\d:.]+)(?P<rest>.*)"
)
# A whole row ends with a period of two decimals, or a pick's weight.
_WHOLE_LINE = re.compile(r" *#|.*:.*\.\d\d?( +\S+){2,3} +\d+\.\d\d *$|.* [01]\.0 *$")
_NO_VALUE = re.compile(r"^(?:N/A|NaN|null|-+)$", re.IGNORECASE)


class Jopens:
    format = Phrase("JOPENS phase file", "JOPENS 震相文件")
    no_magnitude = Phrase("The row has no magnitude.", "该行没有震级。")
    zone = Phrase(
        "{file} does not say whether its times are UTC or Beijing time. They were taken as UTC.",
        "{file} 未注明时刻为 UTC 还是北京时间，已按 UTC 读取。",
    )


def detect(text: str) -> bool:
    return _SECTION.search(text, 0, 20_000) is not None


def read(file: str, text: str, encoding: str, options: ReadOptions) -> Steps[Report]:
    reader = _Reader(Bulletin(file, options))
    yield from take_lines(reader.out.whole_lines(text, _WHOLE_LINE.match), reader.take, reader.out)
    reader.end_event()
    if reader.out.wants_picks:
        reader.out.notes.append(Jopens.zone(file=file))
    return reader.out.finish(Jopens.format, encoding)


class _Reader:
    def __init__(self, out: Bulletin) -> None:
        self.out = out
        self.origin: BulletinOrigin | None = None
        self.magnitudes: dict[str, float] = {}
        self.entries: list[BulletinReading] = []
        self.picks: list[ReportedPick] = []
        self.in_magnitudes = False

    def take(self, line: str, number: int) -> None:
        if section := _SECTION.match(line):
            self.in_magnitudes = bool(section["magnitudes"])
        elif origin := _ORIGIN.match(line):
            self._origin(origin, number)
        elif not (row := _ROW.match(line)):
            if not line.lstrip().startswith(("#", "id ")):
                self.out.skip(number, Bulletins.misaligned)
        elif self.origin is None:
            self.out.skip(number, Bulletins.no_event)
        elif self.in_magnitudes:
            self._reading(row, number)
        else:
            self.out.picks += 1
            if self.out.wants_picks:
                time = time_after(self.origin.time, row["time"])
                self.picks.append(ReportedPick(row["network"], row["station"], row["name"], time))

    def _origin(self, found: re.Match[str], number: int) -> None:
        self.end_event()
        out = self.out
        self.origin = BulletinOrigin(
            "",
            out.time(found.groups()[:6], number),
            out.number(found[7], quantities.LATITUDE, number),
            out.number(found[8], quantities.LONGITUDE, number),
            out.number(found[9], quantities.DEPTH_KM, number),
        )
        if named := _EVENT_MAGNITUDE.match(found[10]):  # With no name, the number may be the residual's rms.
            self.magnitudes[canonical_type(named[2])] = out.number(named[1], quantities.MAGNITUDE, number)

    def _reading(self, row: re.Match[str], number: int) -> None:
        out = self.out
        value, _, amplitude, period = [*(_NO_VALUE.sub("", cell) for cell in row["rest"].split()), "", "", "", ""][:4]
        if math.isnan(reported := out.number(value, quantities.MAGNITUDE, number)):
            out.skip(number, None if value else Jopens.no_magnitude if row["rest"].strip() else Bulletins.broken_off)
            return
        self.entries.append(
            BulletinReading(
                *(number, row["network"], row["station"], row["name"], reported),
                amplitude=out.number(amplitude, quantities.AMPLITUDE, number) or math.nan,
                motion=Motion.DISPLACEMENT,
                component=Component.of_channel(row["channel"] or ""),
                period_s=out.number(period, quantities.PERIOD_S, number),
                distance_km=out.number(row["distance"], quantities.DISTANCE_DEG, number) * KM_PER_DEGREE,
                azimuth_deg=out.number(row["azimuth"], quantities.AZIMUTH_DEG, number),
            )
        )

    def end_event(self) -> None:
        if self.origin:
            self.out.add_event("", self.origin, self.magnitudes, self.entries, self.picks)
        self.origin, self.magnitudes, self.entries, self.picks, self.in_magnitudes = None, {}, [], [], False
