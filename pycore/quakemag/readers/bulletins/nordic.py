"""SEISAN's Nordic and Nordic2 formats. Distances are in km, and amplitudes in nm or nm/s.

The only station magnitudes are Mw from spectra. Columns in comments count from 1, as in the SEISAN manual.
"""

import math
import re
from dataclasses import dataclass, field

import numpy as np

from quakemag.messages import Phrase
from quakemag.questions import ReadOptions
from quakemag.readers.bulletins import quantities
from quakemag.readers.bulletins.bulletin import Bulletin, Bulletins, OriginRules, Paths, with_station_paths
from quakemag.readers.bulletins.nordic_unnamed import with_types
from quakemag.readers.collect import BulletinOrigin, BulletinReading, ReportedPick, time_after
from quakemag.readers.lines import take_lines
from quakemag.readers.result import Report
from quakemag.readings import Component, Motion, SetAside
from quakemag.steps import Steps

# Year 2-5, month 7-8, day 9-10, hour 12-13, minute 14-15, seconds 17-20, and local, regional or distant in 22
_HEADER = re.compile(r" [ \d]{3}\d [ \d]\d[ \d]\d.[ \d]{4} [ \d.]{4}.[LRD ]")
_SIGN = r"(?m)^ STAT (?:SP IPHAS|COM NTLO )|^ [12]\d{3} [ \d]\d[ \d]\d.[ \d]{4} [ \d.]{4}.[LRD][^,;\t\n]{57}1 *$"
_OLD_TIME = re.compile(r"[ \d]{4}[ \d.]{6}")  # 19-28
_NEW_TIME = re.compile(r"[ A-Z][ \d]{3}\d [ \d.]{6}")  # 27-37, after a flag for automatic picks
_MAGNITUDE_TYPES = {"L": "ML", "b": "mb", "B": "mB", "s": "Ms", "S": "Ms_BB", "W": "Mw", "C": "Mc", "N": "mb_Lg"}
_MAGNITUDE_TYPES |= {"l": "ML", "w": "Mw", "c": "Mc", "G": "mb_Lg"}
# A station's spectrum: code in 7-10 (from 6 if it has five letters), component in 11-14, and Mw at the end
_SPECTRUM = re.compile(r" SPEC(?! ?(?:AVERAGE|SD  ))(.{9,16}?) ?MO(.{5}).* MW(.{4,6}?) ?3 *$")
_PUSHED_ALONG = re.compile(r"[ \d.]{2,5}\d [ \d]{2}\d *$")  # A distance and azimuth that end past 79


class NordicFaults:
    unknown_line = Phrase("The line fits neither a header nor a phase line.", "该行既不是事件头行，也不是震相行。")
    pushed_along = Phrase(
        "A value is too wide for its columns, and pushes the rest of the line along.",
        "某数值超出所在的列，使该行其余内容错位。",
    )
    no_moment = Phrase("The spectrum has no moment, so its Mw is no value.", "该谱没有地震矩，其 Mw 无效。")
    unnamed = Phrase(
        "Amplitudes in {file} on phases that name no magnitude, whose type was judged as SEISAN does, "
        "from phase, period and distance: {count:,}.",
        "{file} 中有 {count:,} 个振幅的震相名未指明震级类型，已参照 SEISAN 按震相、周期和震中距判定。",
    )
    spectra = Phrase(
        "Lines of type S (spectral parameters) in {file}, which are not read: {count:,}.",
        "{file} 中有 {count:,} 个 S 型行（谱参数），未予读取。",
    )


@dataclass
class _Event:
    id: str = ""
    origin: BulletinOrigin | None = None
    several_origins: bool = False
    has_phases: bool = False
    magnitudes: list[tuple[float, str, str]] = field(default_factory=list)
    """The value, the type and the agency."""
    codas: list[BulletinReading] = field(default_factory=list)
    unnamed: list[BulletinReading] = field(default_factory=list)
    """Amplitudes on phases that name no magnitude. Each has its phase in place of its type."""
    spectra: list[tuple[int, str, float]] = field(default_factory=list)
    """The line, the station with its component, and Mw."""
    entries: list[BulletinReading] = field(default_factory=list)
    picks: list[ReportedPick] = field(default_factory=list)
    paths: Paths = field(default_factory=dict)


def detect(text: str) -> bool:
    return re.search(_SIGN, text[:20_000]) is not None


def read(file: str, text: str, encoding: str, options: ReadOptions) -> Steps[Report]:
    text = text.expandtabs()
    compact = all(line[0][79:80] == "1" for line in re.finditer(".+", text) if line[0].strip())
    reader = _Reader(Bulletin(file, options), compact=compact)
    reader.out.ids_are_unique = False  # Events that were picked from one recording share an id.
    # A last line with no line end is whole if it reaches the azimuth, which ends in column 79.
    yield from take_lines(reader.out.whole_lines(text, lambda last: len(last) >= 79), reader.take, reader.out)
    reader.end_event()
    return reader.out.finish("Nordic2" if reader.has_nordic2 else "Nordic", encoding)


class _Reader:
    def __init__(self, out: Bulletin, *, compact: bool) -> None:
        """A compact file has one header line for each event, and nothing else."""
        self.out = out
        self.compact = compact
        self.event = _Event()
        self.has_nordic2 = False
        self._paths: dict[str, tuple[float, float]] = {}
        self.after_blank = False
        self.last_number = 0

    def take(self, line: str, number: int) -> None:
        self.after_blank |= number > self.last_number + 1
        self.last_number, line = number, line.ljust(80)
        kind = line[79]  # The type of line is in 80.
        if kind != " " and line[75] != " " and self.event.origin and _is_pushed_along(line):
            self.out.skip(number, NordicFaults.pushed_along)
        elif kind == "1" or (kind == " " and line[21] in "LRD" and _HEADER.match(line)):
            # More headers may follow the first; only a blank line or phases come between events.
            if self.after_blank or self.event.has_phases or self.compact:
                self.end_event()
            self._header(line, number)
        elif kind in " 4":
            self._phase(line, number)
        else:
            self._extra_line(kind, line, number)

    def _extra_line(self, kind: str, line: str, number: int) -> None:
        """A line that is neither a header nor a phase: a precise origin, an id or a spectrum."""
        if kind == "H" and self.event.origin and not self.event.several_origins:
            self._precise_origin(self.event.origin, line, number)
        elif kind == "I" and line[57:60] == "ID:":
            self.event.id = self.event.id or line[60:74].strip()  # 61-74
        elif kind == "3" and (spectrum := _SPECTRUM.match(line)):
            if not spectrum[2].strip(" -0."):
                self.out.skip(number, NordicFaults.no_moment)
            elif not math.isnan(value := self.out.number(spectrum[3], quantities.MAGNITUDE, number)):
                self.event.spectra.append((number, spectrum[1], value))
        elif kind == "S":
            self.out.left_out[NordicFaults.spectra] += 1

    def _time(self, line: str, seconds: str, number: int) -> np.datetime64 | None:
        year = line[1:5].strip()
        year = f"19{year:0>2}" if len(year) in (1, 2) else year  # SEISAN wrote two digits until 1999.
        return self.out.time((year, line[6:8], line[8:10], line[11:13], line[13:15], seconds), number)

    def _header(self, line: str, number: int) -> None:
        out, event = self.out, self.event
        if event.origin is None:
            event.origin = BulletinOrigin(
                line[45:48].strip(),  # The agency, 46-48
                self._time(line, line[16:20], number),
                latitude=out.number(line[23:30], quantities.LATITUDE, number),  # 24-30
                longitude=out.number(line[30:38], quantities.LONGITUDE, number),  # 31-38
                depth_km=out.number(line[38 : 44 if line[43].isdigit() else 43], quantities.DEPTH_KM, number),  # 39-43
                depth_assumed=line[43] == "F",
            )
        elif line[23:38].strip():
            event.several_origins = True
        end = 0
        for column in (55, 63, 71):  # Four columns of value, one of type and three of agency, from 56, 64 and 72
            start = max(column, end + 4) if line[end + 3].isalpha() else column
            end = start + 4 + (line[start + 4].isdigit() and start < 72)
            value, letter = out.number(line[start:end], quantities.MAGNITUDE, number), line[end].strip()
            if not math.isnan(value) and (value or letter):
                event.magnitudes.append((value, _MAGNITUDE_TYPES.get(letter, letter), line[end + 1 : end + 4].strip()))

    def _precise_origin(self, origin: BulletinOrigin, line: str, number: int) -> None:
        out = self.out
        place = {
            "latitude": out.number(line[23:32], quantities.LATITUDE, number),  # 24-32
            "longitude": out.number(line[33:43], quantities.LONGITUDE, number),  # 34-43
            "depth_km": out.number(line[44:52], quantities.DEPTH_KM, number),  # 45-52
        }
        time = self._time(line, line[16:22], number)  # Seconds 17-22
        if time is not None and not any(map(math.isnan, place.values())):
            self.event.origin = origin._replace(time=time, **place)  # type: ignore[arg-type]

    def _phase(self, line: str, number: int) -> None:
        out, event = self.out, self.event
        # Each line shows its own layout by where its time stands, since the line of headings is optional.
        if is_new := bool(_NEW_TIME.match(line, 25)):
            self.has_nordic2 = True
            network, channel, phase, weight = line[10:12].strip(), line[6:9], line[16:24], line[24]  # 11-12, 7-9, 17-25
            amplitude, period, coda = line[37:44], line[44:50], ""  # 38-44 and 45-50
            if phase[0] not in "AIV":  # The same columns hold polarity, duration or back azimuth for other phases.
                amplitude, coda = "", amplitude if phase.startswith("END") else ""
        elif line[0] == " " and _OLD_TIME.match(line, 18):
            # Phase 11-14 and weight 15; but a long name fills 11-18, and its weight moves to 9.
            phase, weight = (line[10:14], line[14]) if line[14] in " 0123456789" else (line[10:18], line[8])
            network, channel = "", line[6:8]  # 7-8
            coda, amplitude, period = line[29:33], line[33:40], line[40:45]  # 30-33, 34-40, and 42-45 or 41-45
        else:
            out.skip(number, NordicFaults.unknown_line)
            return
        event.has_phases = True
        out.picks += 1
        station = line[1:6].strip()  # 2-6
        if out.wants_picks:
            if event.origin and phase[0] in "PSLpsR":
                clock = (line[26:28], line[28:30], line[30:37]) if is_new else (line[18:20], line[20:22], line[22:28])
                event.picks.append(ReportedPick(network, station, phase.strip(), _pick_time(event.origin, clock)))
            return
        if amplitude.strip() or coda.strip(" 0."):
            path = self._path(line, number, network, station)
            verdict = SetAside.BY_ANALYST if weight == "4" else SetAside.NO
            self._measures(
                number, (network, station, channel), phase, (coda, amplitude, period), path, verdict, is_new=is_new
            )
        elif (network, station) not in event.paths:
            self._path(line, number, network, station)

    def _path(self, line: str, number: int, network: str, station: str) -> tuple[float, float]:
        """Read and keep the distance in km, in 71-75, and the azimuth, in 77-79, which a station's lines repeat."""
        out = self.out
        if not (path := self._paths.get(line[70:79])):
            faults = len(out.problems)
            distance = line[70 : 76 if line[76] == " " else 75]
            path = (
                out.number(distance, quantities.DISTANCE_KM, number),
                out.number(line[76:79], quantities.AZIMUTH_DEG, number),
            )
            if len(out.problems) == faults:
                self._paths[line[70:79]] = path
        if not math.isnan(path[0]):
            self.event.paths.setdefault((network, station), path)
        return path

    def _measures(
        self,
        number: int,
        stream: tuple[str, str, str],
        phase: str,
        texts: tuple[str, str, str],
        path: tuple[float, float],
        verdict: SetAside,
        *,
        is_new: bool,
    ) -> None:
        """Add a phase line's coda and amplitude. ``texts`` are those two and the period."""
        out, event = self.out, self.event
        (network, station, channel), (coda, amplitude, period) = stream, texts
        if event.origin is None:
            out.skip(number, Bulletins.no_event)
            return
        name, motion = quantities.measured_for(phase := phase.strip())
        if amplitude[0:1].strip() and coda[-1:].strip() and name:  # An amplitude phase has no coda: it runs over.
            coda, amplitude = "", coda + amplitude
        if period[0] != " " and period[1] == " ":
            amplitude, period = amplitude + period[0], period[1:]
        component = Component.of_channel(channel)
        if (duration_s := out.number(coda, quantities.DURATION_S, number) if coda.strip() else 0) > 0:
            # In the older format the weight is that of the arrival time, with which the coda shares its line.
            measure = math.nan, Motion.UNKNOWN, component, math.nan, *path, "", verdict if is_new else SetAside.NO
            event.codas.append(BulletinReading(number, network, station, "Mc", math.nan, *measure, duration_s))
        if (value := out.number(amplitude, quantities.AMPLITUDE, number)) > 0 or (value == 0 and name):
            period_s = out.number(period, quantities.PERIOD_S, number)
            measure = value, motion, component, period_s, *path, "nm/s" if motion is Motion.VELOCITY else "nm", verdict
            entry = BulletinReading(number, network, station, name or phase, math.nan, *measure)
            (event.entries if name else event.unnamed).append(entry)
        elif not duration_s > 0:
            out.skip(number)

    def end_event(self) -> None:
        event, self.event, self.after_blank = self.event, _Event(), False
        if event.origin is None:
            return
        # Magnitudes of other agencies rest on other readings.
        agencies = {"", event.origin.id, *(agency for _, _, agency in event.magnitudes[:1])}
        own = {name: value for value, name, agency in reversed(event.magnitudes) if agency in agencies}
        entries = event.entries + [_spectral(*spectrum, event.paths) for spectrum in event.spectra]
        if event.unnamed:
            typed = with_types(with_station_paths(event.unnamed, event.paths), entries, has_ml="ML" in own)
            self.out.left_out[NordicFaults.unnamed] += len(typed)
            self.out.left_out[Bulletins.unused] += len(event.unnamed) - len(typed)
            entries += typed
        entries = with_station_paths(entries + event.codas, event.paths)
        if event.several_origins:
            self.out.chose(event.id or str(event.origin.time), event.origin, OriginRules.first)
        types = {entry.type[:2] for entry in entries if entry.type != "Mc"}
        value, name, _ = max(event.magnitudes, key=lambda each: each[1][:2] in types, default=(math.nan, "", ""))
        self.out.add_event(event.id, event.origin, own, entries, event.picks, magnitude=(value, name))


def _pick_time(origin: BulletinOrigin, clock: tuple[str, str, str]) -> np.datetime64 | None:
    """From the hour, minute and second. One that is blank is zero, but if all are, the phase has no time."""
    parts = [part.replace(" ", "") for part in clock]
    return time_after(origin.time, ":".join(part or "0" for part in parts)) if any(parts) else None


def _is_pushed_along(line: str) -> bool:
    """A phase line whose azimuth has reached column 80, where it would pass for the type of the line."""
    timed = _NEW_TIME.match(line, 25) or (_OLD_TIME.match(line, 18) and line[21].isdigit())
    return bool(timed and _PUSHED_ALONG.search(line, 71))


def _spectral(line: int, channel: str, magnitude: float, paths: Paths) -> BulletinReading:
    """The station is the one of the phase lines whose code begins the text."""
    text = channel.lstrip()
    known = [name for name in paths if text.startswith(name[1]) and len(name[1]) >= len(channel[:5].strip())]
    network, station = min(known, key=lambda name: len(name[1]), default=("", channel[:5].strip()))
    return BulletinReading(line, network, station, "Mw", magnitude, component=Component.of_channel(channel[:9]))
