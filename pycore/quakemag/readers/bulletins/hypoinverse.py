"""Hypoinverse archives, in the Y2000 layout and the one before it (Klein 2002, USGS Open-File Report 02-171).

Distances are in km, and Wood-Anderson amplitudes in mm on the trace. Most numbers have no decimal point.
"""

import math
from dataclasses import dataclass, field

import numpy as np

from quakemag.messages import Phrase
from quakemag.questions import ReadOptions
from quakemag.readers.bulletins import quantities
from quakemag.readers.bulletins.bulletin import Bulletin, Bulletins
from quakemag.readers.bulletins.hypoinverse_layouts import OLDER, Y2000, HypoinverseLayout, Measure
from quakemag.readers.collect import BulletinOrigin, BulletinReading, ReportedPick
from quakemag.readers.columns import fortran_number
from quakemag.readers.lines import take_lines
from quakemag.readers.result import Report
from quakemag.readings import Component, SetAside
from quakemag.steps import Steps
from quakemag.tables.dates import full_year

_PEAK_TO_PEAK, _ZERO_TO_PEAK, _WOOD_ANDERSON = "0", "1", "1"


class HypoinverseNotes:
    halved = Phrase(
        "Amplitudes in {file} that are peak to peak, and were halved: {count:,}.",
        "{file} 中有 {count:,} 个振幅为峰-峰值，已除以 2。",
    )
    other_instrument = Phrase(
        "Amplitudes in {file} that are not marked as Wood-Anderson mm, and are not used: {count:,}. "
        "Their printed magnitudes are.",
        "{file} 中有 {count:,} 个振幅未标明为伍德-安德森记录（mm），未予使用；其报告震级照常使用。",
    )


@dataclass
class _Event:
    layout: HypoinverseLayout
    id: str
    origin: BulletinOrigin
    magnitudes: dict[str, float]
    preferred: tuple[float, str] | None
    entries: list[BulletinReading] = field(default_factory=list)
    picks: list[ReportedPick] = field(default_factory=list)


def detect(text: str) -> bool:
    """A summary line and then a station's; or else nothing but summary lines."""
    lines = [line for line in text[:20_000].expandtabs().split("\n")[:40] if line.strip() and line[0] != "$"]
    for layout in (Y2000, OLDER):
        headers = [bool(layout.header.match(line) and line[22:30].strip()) for line in lines]
        if any(
            is_header and layout.station_line.match(line) for is_header, line in zip(headers, lines[1:], strict=False)
        ):
            return True
        if lines and all(headers) and len(lines[0]) > 80:
            return True
    return False


def read(file: str, text: str, encoding: str, options: ReadOptions) -> Steps[Report]:
    reader = _Reader(Bulletin(file, options))
    # An event ends with a line that has only its id.
    text = reader.out.whole_lines(text, lambda last: last.startswith(("$", " " * 5)) or len(last) > 99)
    yield from take_lines(text, reader.take, reader.out)
    reader.end_event()
    return reader.out.finish(reader.layout.name, encoding)


def _type_of(label: str, usual: str) -> str:
    """A label is the user's own letter. L and D are customary, and X is the program's name for any amplitude's."""
    letter = label.strip().lower()
    return "ML" if letter == "l" else f"M{letter}" if letter else usual


class _Reader:
    def __init__(self, out: Bulletin) -> None:
        self.out = out
        self.layout = Y2000
        self.event: _Event | None = None

    def take(self, line: str, number: int) -> None:
        line = line.ljust(180)
        if line[0] == "$":  # A shadow line, which the program only passes on.
            return
        if line[:5].isspace():
            if self.event:
                self.event.id = self.event.id or line[62:72].strip()  # 63-72
            self.end_event()
        elif self.event and self.event.layout.station_line.match(line) and not line[:10].replace(" ", "").isdigit():
            self._station(self.event, line, number)
        elif layout := next((each for each in (Y2000, OLDER) if each.header.match(line)), None):
            self.end_event()
            self.layout, self.event = layout, self._header(layout, line, number)
        else:
            if line[:10].replace(" ", "").isdigit():  # What follows a damaged summary is not the last event's.
                self.end_event()
            self.out.skip(number, Bulletins.misaligned if self.event else Bulletins.no_event)

    def end_event(self) -> None:
        if event := self.event:
            self.out.add_event(
                event.id, event.origin, event.magnitudes, event.entries, event.picks, magnitude=event.preferred
            )
        self.event = None

    def _number(self, text: str, decimals: int, quantity: quantities.Quantity, number: int) -> float:
        """Read a field as Fortran does, but a blank one or a placeholder is NaN."""
        value = fortran_number(text, decimals)
        if text.strip() and quantity.low <= value <= quantity.high:
            return value
        return self.out.number(text if math.isnan(value) or not text.strip() else f"{value:g}", quantity, number)

    def _time(self, minute: str, seconds: str, number: int) -> np.datetime64 | None:
        year, rest = full_year(int(minute[:-8])), minute[-8:]
        start = self.out.time((str(year), rest[:2], rest[2:4], rest[4:6], rest[6:], "0"), number)
        after_s = self._number(seconds, 2, quantities.SECONDS, number)
        return None if start is None or math.isnan(after_s) else start + np.timedelta64(round(after_s * 1000), "ms")

    def _header(self, layout: HypoinverseLayout, line: str, number: int) -> _Event:
        minute, rest = line[: layout.year_digits + 8], line[layout.year_digits + 8 :]
        origin = BulletinOrigin(time=self._time(minute, rest[:4], number))
        if rest[4:19].strip(" 0"):
            latitude, longitude = (
                fortran_number(degrees, 0) + fortran_number(minutes, 2) / 60
                for degrees, minutes in ((rest[4:6], rest[7:11]), (rest[11:14], rest[15:19]))
            )
            origin = origin._replace(
                latitude=self.out.number(str(-latitude if rest[6] in "Ss" else latitude), quantities.LATITUDE, number),
                longitude=self.out.number(
                    str(longitude if rest[14] in "Ee" else -longitude), quantities.LONGITUDE, number
                ),
                depth_km=self._number(rest[19:24], 2, quantities.DEPTH_KM, number),
            )
        places = [(line[label], line[value], layout.decimals) for label, value in layout.primary]
        places += [(line[column - 1], line[column : column + 3], 2) for column in layout.alternates]
        # A magnitude of 0 is none.
        *own, preferred = (
            (self._number(text, decimals, quantities.MAGNITUDE, number) or math.nan, _type_of(label, usual))
            for (label, text, decimals), usual in zip(places, ("Mx", "Md", "Mx", "Md", ""), strict=True)
        )
        magnitudes = {name: value for value, name in reversed(own) if not math.isnan(value)}
        return _Event(
            layout,
            line[layout.id].strip().lstrip("0"),
            origin,
            magnitudes,
            None if math.isnan(preferred[0]) else preferred,
        )

    def _station(self, event: _Event, line: str, number: int) -> None:
        layout, out = event.layout, self.out
        code, fifth, network, channel = (line[columns].strip() for columns in layout.codes)
        out.picks += 1
        if out.wants_picks:
            minute, p_remark, p_seconds, s_remark, s_seconds = (line[columns] for columns in layout.times)
            for phase, remark, seconds in (("P", p_remark, p_seconds), ("S", s_remark, s_seconds)):
                # A line for an amplitude alone may have a made-up P, with a weight code of 4 or more.
                is_weighted = phase == "S" or line[layout.times[1].stop + 1] in " 0123"
                if remark.strip() and is_weighted:
                    event.picks.append(ReportedPick(network, code + fifth, phase, self._time(minute, seconds, number)))
            return
        amplitude, by_amplitude = self._measure(layout.amplitude, layout, line, number)
        duration_s, by_coda = self._measure(layout.coda, layout, line, number)
        found = []
        if duration_s > 0 or not math.isnan(by_coda.reported):
            found.append(by_coda._replace(duration_s=duration_s))
        if amplitude > 0:
            by_amplitude = self._with_amplitude(by_amplitude, amplitude, layout, line)
        if by_amplitude.amplitude > 0 or not math.isnan(by_amplitude.reported):
            found.append(by_amplitude)
        for entry in found:
            event.entries.append(
                entry._replace(
                    network=network,
                    station=code + fifth,
                    component=Component.of_channel(channel),
                    distance_km=math.nan
                    if math.isnan(event.origin.latitude)
                    else self._number(line[layout.path[0]], 1, quantities.DISTANCE_KM, number),
                    azimuth_deg=self._number(line[layout.path[1]], 0, quantities.AZIMUTH_DEG, number),
                )
            )

    def _measure(
        self, columns: Measure, layout: HypoinverseLayout, line: str, number: int
    ) -> tuple[float, BulletinReading]:
        """The measured value, and an entry with its magnitude and verdict. Zero stands for what is missing."""
        is_coda = columns is layout.coda
        decimals, quantity = (0, quantities.DURATION_S) if is_coda else (layout.year_digits - 2, quantities.AMPLITUDE)
        value = self._number(line[columns.value], decimals, quantity, number)
        magnitude = self._number(line[columns.magnitude], layout.decimals, quantities.MAGNITUDE, number)
        name = _type_of(line[columns.label], "Md" if is_coda else "Mx")
        is_unused = line[columns.weight] in "456789" or line[columns.unused] == "X"
        verdict = SetAside.ZERO_WEIGHT if is_unused else SetAside.NO
        return value, BulletinReading(number, "", "", name, magnitude or math.nan, set_aside=verdict)

    def _with_amplitude(
        self, entry: BulletinReading, amplitude: float, layout: HypoinverseLayout, line: str
    ) -> BulletinReading:
        """Other amplitudes need the instrument's calibration, which the archive lacks."""
        unit, instrument = line[layout.unit].strip() or _PEAK_TO_PEAK, line[layout.instrument].strip(" 0")
        is_trace = instrument == _WOOD_ANDERSON or (not instrument and entry.type == "ML")
        if not (is_trace and unit in (_PEAK_TO_PEAK, _ZERO_TO_PEAK)):
            self.out.left_out[HypoinverseNotes.other_instrument] += 1
            return entry
        self.out.left_out[HypoinverseNotes.halved] += unit == _PEAK_TO_PEAK
        return entry._replace(
            type=entry.type if line[layout.amplitude.label].strip() else "ML",
            amplitude=amplitude / 2 if unit == _PEAK_TO_PEAK else amplitude,
            unit="wa-mm",
            period_s=self._number(line[layout.period], 2, quantities.PERIOD_S, entry.line),
        )
