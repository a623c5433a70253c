"""NonLinLoc's hypocentre-phase files (``.hyp``), and its files of observations, whose lines the former repeat."""

import math
import re
from dataclasses import dataclass, field

from quakemag.messages import Phrase
from quakemag.questions import ReadOptions
from quakemag.readers.bulletins import quantities
from quakemag.readers.bulletins.bulletin import Bulletin, Bulletins
from quakemag.readers.collect import BulletinOrigin, ReportedPick
from quakemag.readers.lines import first_lines, seconds_after, take_lines
from quakemag.readers.result import Report
from quakemag.steps import Steps

_START = re.compile(r'NLLOC +"[^"]*" +"(\w+)"(?: +"([^"]*))?')
_GEOGRAPHIC = re.compile(r"GEOGRAPHIC +OT((?: +\S+){6}) +Lat +(\S+) +Long +(\S+) +Depth +(\S+)")
_MAGNITUDE = re.compile(r" (Mamp|Mdur) +(\S+) +[1-9]")
_TYPES = {"Mamp": "ML", "Mdur": "Md"}
_ARRIVAL = re.compile(r" *(\S+)(?: +\S+){3} +(\S+) +\S+ +(\d{4})(\d\d)(\d\d) +(\d{1,4}) +(\S+) +(?:GAU|BOX) ")
_WITH_NETWORK = re.compile(r"([A-Z\d]{1,2})[._]([A-Z\d]{2,})(?:[._].*)?")


class NonLinLocFaults:
    not_located = Phrase(
        "NonLinLoc marks this location as {status}, so it was left out. {reason}",
        "NonLinLoc 将此定位结果标记为 {status}，未予采用。{reason}",
    )
    on_a_grid = Phrase(
        "This location is in km on a local grid (TRANSFORM NONE), not in degrees. Give the origin's latitude and "
        "longitude.",
        "此定位结果是局部网格上以 km 为单位的坐标（TRANSFORM NONE），不是经纬度。请给出震中的纬度和经度。",
    )


@dataclass
class _Location:
    line: int
    geographic: tuple[int, str] | None = None
    magnitude: tuple[float, str] = math.nan, ""
    picks: list[ReportedPick] = field(default_factory=list)
    is_refused: bool = False


def detect(text: str) -> bool:
    """Whether the text begins with a location or an observation."""
    first = next((line for line in first_lines(text) if not line.startswith(("#", "PUBLIC_ID"))), "")
    return bool(_START.match(first) or _ARRIVAL.match(first))


def read(file: str, text: str, encoding: str, options: ReadOptions) -> Steps[Report]:
    """Read origins and picks. Picks that come with no usable location belong to no event yet."""
    reader = _Reader(Bulletin(file, options))
    yield from take_lines(text, reader.take, reader.out)
    reader.end_location()
    return reader.out.report("NonLinLoc", encoding)


class _Reader:
    def __init__(self, out: Bulletin) -> None:
        self.out = out
        self.location = _Location(0)

    def take(self, line: str, number: int) -> None:
        keyword, *rest = line.split()
        if keyword == "NLLOC":
            self.end_location()
            self.location = _Location(number)
            if (start := _START.match(line)) and start[1] != "LOCATED":
                self.location.is_refused = True
                self.out.skip(number, NonLinLocFaults.not_located(status=start[1], reason=start[2] or ""))
        elif keyword == "GEOGRAPHIC":
            self.location.geographic = number, line
        elif keyword in ("TRANSFORM", "TRANS") and rest[:1] == ["NONE"]:
            self.location.is_refused = True
            self.out.skip(number, NonLinLocFaults.on_a_grid)
        elif keyword == "QUALITY" and (found := _MAGNITUDE.search(line)):
            self.location.magnitude = self.out.number(found[2], quantities.MAGNITUDE, number), _TYPES[found[1]]
        elif arrival := _ARRIVAL.match(line):
            label, phase, *day, clock, seconds = arrival.groups()
            minute = self.out.time((*day, clock[:-2], clock[-2:], "0"), number)
            time = seconds_after(minute, self.out.number(seconds, quantities.SECONDS, number))
            network, station = codes.groups() if (codes := _WITH_NETWORK.fullmatch(label)) else ("", label)
            self.location.picks.append(ReportedPick(network, station, phase, time))

    def end_location(self) -> None:
        location, event = self.location, -1
        if location.line and not location.is_refused and (origin := self._origin(location)):
            event = self.out.event(str(origin.time), origin, *location.magnitude)
        for pick in location.picks:
            self.out.pick(event, pick)

    def _origin(self, location: _Location) -> BulletinOrigin | None:
        out, (number, line) = self.out, location.geographic or (location.line, "")
        if not (found := _GEOGRAPHIC.match(line)):
            out.skip(number, Bulletins.broken_off)
            return None
        *minute, seconds = found[1].split()
        return BulletinOrigin(
            "",
            seconds_after(out.time((*minute, "0"), number), out.number(seconds, quantities.SECONDS, number)),
            out.number(found[2], quantities.LATITUDE, number),
            out.number(found[3], quantities.LONGITUDE, number),
            out.number(found[4], quantities.DEPTH_KM, number),
        )
