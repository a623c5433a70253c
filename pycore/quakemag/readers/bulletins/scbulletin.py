"""The text that SeisComP's ``scbulletin`` prints, in its long form (``-3``) and its short one (``-1``).

Distances are in degrees, or in km with ``-k``, which shows only in their decimals. Amplitudes are in SeisComP's units.
"""

import math
import re
from dataclasses import dataclass, field

from quakemag.messages import Phrase
from quakemag.questions import ReadOptions
from quakemag.readers.bulletins import quantities
from quakemag.readers.bulletins.bulletin import Bulletin, Bulletins
from quakemag.readers.bulletins.scml import USUAL_UNITS
from quakemag.readers.bulletins.xml_events import XmlNotes
from quakemag.readers.collect import BulletinOrigin, BulletinReading, ReportedPick, time_after
from quakemag.readers.lines import take_lines
from quakemag.readers.result import Report
from quakemag.readings import SetAside, canonical_type
from quakemag.steps import Steps
from quakemag.units import KM_PER_DEGREE

_SHORT_HEADINGS = r" *Stat +Net +Date +Time +Amp +Per +Res +Dist +Az +mb +ML +mB"
_SIGN = re.compile(rf"^(?: *\d+ (?:Network|Station) magnitudes:|{_SHORT_HEADINGS})", re.MULTILINE)
_SECTION = re.compile(
    r" *(?:(?P<event>Event:|(?:Autoloc a|A)lert (?P<id>\S+):)|(?P<origin>Origin(?: \(.*\))?:)"
    r"|\d+ (?:(?P<magnitudes>Network magnitudes)|(?P<picks>Phase arrivals)|(?P<readings>Station magnitudes)):"
    rf"|(?P<short>{_SHORT_HEADINGS})|(?P<other>No station magnitudes|RMS-ERR:))"
)
_FACT = re.compile(r" *(Public ID|Type|Date|Time|Latitude|Longitude|Depth|Status) {2,}(\S.*)")
_SHORT_ORIGIN = re.compile(
    r"(?P<type>\S+)=(?P<value>-?\d+\.\d+) +(?P<Date>\d{4}/\d\d/\d\d) +(?P<Time>[\d:.]+) +"
    r"(?P<Latitude>[\d.]+) (?P<north>[NS]) +(?P<Longitude>[\d.]+) (?P<east>[EW]) +(?P<Depth>-?[\d.]+) km"
)
_STATION = r" *(?P<station>\S+) +(?:(?P<network>\w{1,8}) +)?"
_PATH = r"(?P<distance>\d+(?:\.\d+)?) +(?P<azimuth>[\d.]+|N/A) +"
_PICK = re.compile(rf"{_STATION}{_PATH}(?P<phase>\S+) +(?P<time>\d\d:[\d:.]+)")
_READING = re.compile(
    rf"{_STATION}{_PATH}(?P<type>[A-Za-z]\S*) +(?P<value>\S+) +-?\d+\.\d+"
    r"(?: +(?P<amplitude>\S+))?(?: +(?P<period>\S+))? *$"
)
_SHORT_ROW = re.compile(
    rf"{_STATION}\d\d/\d\d/\d\d +(?P<time>[\d:.]+) +(?P<amplitude>\S+) +(?P<period>\S+) +\S+ +{_PATH}"
    r"(?P<mb>\S+) +(?P<ML>\S+) +(?P<mB>\S+) *$"
)
_SIGNS = {"N": "", "E": "", "S": "-", "W": "-"}
_KM_DECIMALS = (0, 3)
"""Degrees have 1 or 5."""
_SHORT_TYPE = re.compile(r" (?P<type>ML\w?)=-?\d")
_IN_ML_COLUMN = frozenset({"ML", "MLv", "MLh"})


class ScbulletinNotes:
    ml_column = Phrase(
        "The ML column of {file} was read as {types}. scbulletin -1 prints ML, MLv and MLh there alike, whatever their "
        "weight, and only the header can tell which. The long form, -3, gives each reading's type.",
        "{file} 的 ML 列已按 {types} 读取。scbulletin -1 将 ML、MLv 和 MLh 不论权重一律印在该列，"
        "只能由事件头判断类型。详细格式（-3）会给出每个读数的类型。",
    )


@dataclass
class _Event:
    facts: dict[str, tuple[str, int]] = field(default_factory=dict)
    """The text and line of each. The event's id comes before its origin's."""
    magnitudes: dict[str, float] = field(default_factory=dict)
    preferred: tuple[float, str] | None = None
    local_type: str = ""
    """What the short form's ML column holds, if the header says."""
    entries: list[BulletinReading] = field(default_factory=list)
    clocks: list[tuple[str, str, str, str]] = field(default_factory=list)

    def __getitem__(self, name: str) -> str:
        return self.facts.get(name, ("", 0))[0]


def detect(text: str) -> bool:
    return _SIGN.search(text, 0, 20_000) is not None


def read(file: str, text: str, encoding: str, options: ReadOptions) -> Steps[Report]:
    headed = {header["type"] for header in _SHORT_TYPE.finditer(text)} & _IN_ML_COLUMN
    reader = _Reader(Bulletin(file, options), usual_local_type=headed.pop() if len(headed) == 1 else "ML")
    yield from take_lines(reader.out.whole_lines(text, _is_whole), reader.take, reader.out)
    reader.end_event()
    if reader.has_doubled:
        reader.out.notes.append(XmlNotes.doubled(file=file))
    if reader.local_types:
        reader.out.notes.append(ScbulletinNotes.ml_column(file=file, types=sorted(reader.local_types)))
    return reader.out.finish("scbulletin", encoding)


def _is_whole(last: str) -> bool:
    """Nothing marks the end of an amplitude, so only a line that stops before it is known to be cut."""
    if row := _READING.match(last):
        return bool(row["amplitude"])
    return not re.match(_STATION + _PATH, last) or bool(_PICK.match(last))


class _Reader:
    def __init__(self, out: Bulletin, usual_local_type: str) -> None:
        """``usual_local_type`` is that of the short form's ML column, in events whose header does not say."""
        self.usual_local_type = usual_local_type
        self.local_types: set[str] = set()
        self.out = out
        self.event = _Event()
        self.section: str | None = None
        self.has_doubled = False

    def take(self, line: str, number: int) -> None:
        event = self.event
        if section := _SECTION.match(line):
            self.section = section.lastgroup
            if section["event"] or (section["origin"] and event["Date"]):
                self.end_event()
            if section["id"] and section["id"] != "...":
                self.event.facts["Public ID"] = section["id"], number
        elif self.section in ("event", "origin"):
            self._fact(line, number)
        elif self.section == "magnitudes":
            name, value, *_ = *line.split(), ""
            self._magnitude(name, value, number, is_preferred="preferred" in line)
        elif self.section == "picks" and (row := _PICK.match(line)):
            self.out.picks += 1
            event.clocks.append((row["network"] or "", row["station"], row["phase"], row["time"]))
        elif self.section == "readings" and (row := _READING.match(line)):
            self._reading(row, row["type"], row["value"], number)
        elif self.section == "short" and (row := _SHORT_ROW.match(line)):
            self._short_row(row, number)
        elif self.section in ("readings", "short") and not line.lstrip().startswith(("sta ", "#")):
            self.out.skip(number, Bulletins.misaligned)

    def _short_row(self, row: re.Match[str], number: int) -> None:
        """A magnitude of 0.0 stands for none, and the amplitude is that of mb."""
        self.out.picks += 1
        local_type = self.event.local_type or self.usual_local_type
        for column, name in (("mb", "mb"), ("ML", local_type), ("mB", "mB")):
            if row[column] != "0.0":
                self._reading(row, name, row[column], number, is_measured=column == "mb")
        if row["ML"] != "0.0":
            self.local_types.add(local_type)

    def _fact(self, line: str, number: int) -> None:
        if fact := _FACT.match(line):
            self.event.facts.setdefault(fact[1], (fact[2].strip(), number))
        elif short := _SHORT_ORIGIN.search(line):
            signs = {"Latitude": _SIGNS[short["north"]], "Longitude": _SIGNS[short["east"]]}
            for name in ("Date", "Time", "Latitude", "Longitude", "Depth"):
                self.event.facts[name] = signs.get(name, "") + short[name], number
            if short["type"] in _IN_ML_COLUMN:
                self.event.local_type = short["type"]
            if short["value"] != "0.0":
                self._magnitude(short["type"], short["value"], number, is_preferred=True)

    def _magnitude(self, name: str, text: str, number: int, *, is_preferred: bool) -> None:
        if not math.isnan(value := self.out.number(text, quantities.MAGNITUDE, number)):
            self.event.magnitudes.setdefault(canonical_type(name), value)
            if is_preferred:
                self.event.preferred = value, name

    def _reading(self, row: re.Match[str], name: str, text: str, number: int, *, is_measured: bool = True) -> None:
        out = self.out
        if math.isnan(reported := out.number(text, quantities.MAGNITUDE, number)):
            out.skip(number)
            return
        amplitude, period, azimuth = ((row[key] or "").replace("N/A", "") for key in ("amplitude", "period", "azimuth"))
        if len(row["distance"].partition(".")[2]) in _KM_DECIMALS:
            distance_km = out.number(row["distance"], quantities.DISTANCE_KM, number)
        else:
            distance_km = out.number(row["distance"], quantities.DISTANCE_DEG, number) * KM_PER_DEGREE
        entry = BulletinReading(
            *(number, row["network"] or "", row["station"], name, reported),
            distance_km=distance_km or math.nan,  # A station with no arrival is printed at zero.
            azimuth_deg=out.number(azimuth, quantities.AZIMUTH_DEG, number),
            set_aside=SetAside.REJECTED if self.event["Status"] == "rejected" else SetAside.NO,
        )
        if is_measured and amplitude:
            self.has_doubled |= name == "MLv"
            entry = entry._replace(
                amplitude=out.number(amplitude, quantities.AMPLITUDE, number) or math.nan,
                unit=USUAL_UNITS.get(name, ""),
                period_s=out.number(period, quantities.PERIOD_S, number),
            )
        self.event.entries.append(entry)

    def end_event(self) -> None:
        event, self.event = self.event, _Event()
        if not (event["Date"] or event.entries):
            return
        time = None
        if event["Date"]:
            parts = re.split(r"[-/: ]+", f"{event['Date']} {event['Time']}")
            time = self.out.time((*parts, *[""] * 5)[:6], event.facts["Date"][1])
        latitude, longitude, depth_km = (
            self.out.number(text.partition(" ")[0], quantity, number)
            for name, quantity in (
                ("Latitude", quantities.LATITUDE),
                ("Longitude", quantities.LONGITUDE),
                ("Depth", quantities.DEPTH_KM),
            )
            for text, number in [event.facts.get(name, ("", 0))]
        )
        self.out.add_event(
            event["Public ID"],
            BulletinOrigin("", time, latitude, longitude, depth_km, depth_assumed="(fixed)" in event["Depth"]),
            event.magnitudes,
            event.entries,
            [ReportedPick(*each[:3], time_after(time, each[3])) for each in event.clocks if self.out.wants_picks],
            magnitude=event.preferred,
            exists=event["Type"] != "not existing",
        )
