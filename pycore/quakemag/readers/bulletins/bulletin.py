"""What the readers of the international bulletins share: checked fields, and the account of what was read."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from datetime import datetime, timedelta

import numpy as np

from quakemag.files.xml_parser import XmlDamage
from quakemag.messages import Message, Phrase, Text, first_few
from quakemag.questions import ReadOptions
from quakemag.readers.bulletins.quantities import BulletinFields, Quantity
from quakemag.readers.collect import BulletinOrigin, BulletinReading, Collector, ReportedPick
from quakemag.readers.columns import is_placeholder
from quakemag.readers.lines import LONGEST_LINE
from quakemag.readers.result import Report
from quakemag.readings import SetAside, canonical_type, family_of

RELOCATED_WITHIN = np.timedelta64(60, "s")
"""Two solutions with one id are one event if their times are this close."""
_EXAMPLES = 3
_ALSO_CALLED = {"Ms_20": "Ms", "mB_BB": "mB", "Mc": "Md", "Md": "Mc"}
"""What a file may call the event's magnitude, where its readings are of these types."""


class Bulletins:
    bad_field = Phrase("“{text}” is not a possible {name}.", "“{text}”不是有效的{name}。")
    no_station = Phrase("The reading names no station.", "该读数没有台站代码。")
    no_event = Phrase("The reading belongs to no event.", "该读数不属于任何地震事件。")
    misaligned = Phrase("The line does not fit the columns of its section.", "该行与所在部分的列位置不符。")
    broken_off = Phrase("The line breaks off.", "该行不完整。")
    cut_short = Phrase(
        "{file} seems to be cut short at line {line}. What comes before was read.",
        "{file} 似乎在第 {line} 行被截断，已读取此前的内容。",
    )
    malformed = Phrase("The XML is damaged here ({reason}).", "此处 XML 已损坏（{reason}）。")
    stopped = Phrase(
        "{file} is damaged at line {line}. What comes before was read, and the rest was not.",
        "{file} 在第 {line} 行损坏，仅读取了此前的内容。",
    )
    picks = Phrase("Phase picks in {file}: {count:,}.", "{file} 中有 {count:,} 条震相到时。")
    nameless = Phrase(
        "Readings in {file} that name no station, and so were left out: {count:,}.",
        "{file} 中有 {count:,} 条读数没有台站代码，未予采用。",
    )
    unused = Phrase(
        "Amplitudes in {file} that were left out, as no station magnitude rests on them: {count:,}.",
        "{file} 中有 {count:,} 个振幅未用于测定单台震级，未予采用。",
    )
    unused_codas = Phrase(
        "Coda lengths in {file} that were left out, as no station magnitude rests on them: {count:,}.",
        "{file} 中有 {count:,} 个尾波持续时间未用于测定单台震级，未予采用。",
    )
    other_origins = Phrase(
        "Readings in {file} that were left out, as they belong to other origins of the same events: {count:,}.",
        "{file} 中有 {count:,} 条读数属于同一地震的其他定位结果，未予采用。",
    )
    repeated = Phrase(
        "Repeats of events in {file}, which were left out: {count:,}.",
        "{file} 中有 {count:,} 个重复的地震，未重复计入。",
    )
    not_existing = Phrase(
        "Events that {file} marks as not existing, whose readings are set aside: {count:,}.",
        "{file} 中有 {count:,} 个事件标记为不存在，其读数已弃用。",
    )
    origins = Phrase(
        "Events in {file} with several origins, where {rule} was used: {count:,} ({examples}).",
        "{file} 中有 {count:,} 个地震有多个定位结果，采用了{rule}（{examples}）。",
    )


class OriginRules:
    preferred = Phrase("the preferred one", "首选结果")
    prime = Phrase("the one marked #PRIME", "标有 #PRIME 的结果")
    of_readings = Phrase("the one that the readings refer to", "读数所对应的结果")
    of_magnitude = Phrase("that of the preferred magnitude", "首选震级所对应的结果")
    first = Phrase("the first", "第一个结果")
    last = Phrase("the last", "最后一个结果")


Paths = dict[tuple[str, str], tuple[float, float]]
"""The distance and azimuth of each station, by network and code."""


class Bulletin(Collector):
    """Takes whole events, and ends with notes on whatever was chosen or left out."""

    def __init__(self, file: str, options: ReadOptions) -> None:
        super().__init__(file, options)
        self.picks = 0
        self.left_out: Counter[Phrase] = Counter()
        self._entries: list[tuple[int, BulletinReading]] = []
        self._contents: dict[str, set[tuple[str, tuple[str, ...]]]] = {}
        self._latest: dict[str, tuple[int, BulletinOrigin, list[BulletinReading]]] = {}
        self._last: tuple[int, BulletinOrigin, list[BulletinReading]] = 0, BulletinOrigin(), []
        self.ids_are_unique = True
        """Where they are not, a relocation is known by its having the same amplitudes."""
        self._magnitudes: list[Mapping[str, float]] = []
        self._choices: dict[Phrase, list[str]] = {}

    def number(self, text: str, quantity: Quantity, line: int) -> float:
        """NaN for a blank or a placeholder, and also for a bad value, which is listed."""
        if not text or text.isspace():
            return math.nan
        name, low, high = quantity
        try:
            if low <= (value := float(text)) <= high and "_" not in text:
                return value
        except ValueError:
            pass
        if not is_placeholder(text):
            self.bad_field(text, name, line)
        return math.nan

    def time(self, parts: tuple[str, ...], line: int) -> np.datetime64 | None:
        """From year, month, day, hour, minute and second. The last three may be blank, or run over."""
        try:
            hours, minutes, seconds = (float(part.strip() or 0) for part in parts[3:])
            if 0 <= hours <= 48 and 0 <= minutes <= 60 and 0 <= seconds < 100:
                day = datetime(int(parts[0]), int(parts[1]), int(parts[2]))
                return np.datetime64(day + timedelta(hours=hours, minutes=minutes, seconds=seconds), "ms")
        except (ValueError, OverflowError):
            pass
        self.bad_field(" ".join(part.strip() for part in parts), BulletinFields.time, line)
        return None

    def bad_field(self, text: str, name: Phrase, line: int) -> None:
        self.problem(line, Bulletins.bad_field(text=text.strip()[:40], name=name), kept=True)

    def skip(self, line: int, reason: Message | Phrase | None = None) -> None:
        """List a line as skipped: for this reason, or else for the bad fields just found in it."""
        if reason:
            self.problem(line, reason)
            return
        faults = []
        while self.problems and self.problems[-1].line == line and self.problems[-1].kept:
            faults.append(self.problems.pop().reason)
        for fault in reversed(faults):
            self.problem(line, fault)

    def whole_lines(self, text: str, is_whole: Callable[[str], object]) -> str:
        """The text, without a last line that has no line end and stops short."""
        last = text[text.rfind("\n") + 1 :]
        if not last.strip() or is_whole(last[:LONGEST_LINE]):
            return text
        self.cut_short(text.count("\n") + 1)
        return self.without_last_line(text, Bulletins.broken_off)

    def cut_short(self, line: int) -> None:
        self.notes.append(Bulletins.cut_short(file=self.file, line=line))

    def damaged_xml(self, damage: XmlDamage) -> None:
        line, reason = damage
        if reason is None:
            self.cut_short(line)
        else:
            self.skip(line, Bulletins.malformed(reason=reason))
            self.notes.append(Bulletins.stopped(file=self.file, line=line))

    def chose(self, event_id: str, origin: BulletinOrigin, rule: Phrase) -> None:
        """Record which of an event's several origins is used."""
        self._choices.setdefault(rule, []).append(f"{event_id} → {origin.id}" if origin.id else event_id)

    def add_event(
        self,
        id: str,
        origin: BulletinOrigin,
        magnitudes: Mapping[str, float],
        entries: list[BulletinReading],
        picks: Iterable[ReportedPick] = (),
        *,
        magnitude: tuple[float, str] | None = None,
        exists: bool = True,
    ) -> None:
        """``magnitudes`` are those that the entries were averaged into, by type. ``magnitude`` is the catalogue's.

        An event that is repeated, as where downloads overlap, counts once, and so does one that is relocated.
        Others get ids of their own.
        """
        id = id or (f"{self.file} #{len(self._events) + 1}" if origin.time is None else str(origin.time))
        content = f"{origin.id} {origin.time} {origin[2:]}", tuple([entry.station for entry in entries])
        if content in (contents := self._contents.setdefault(id, set())):
            self.left_out[Bulletins.repeated] += 1
            return
        contents.add(content)
        name = id if len(contents) == 1 else f"{id} ({len(contents)})"
        if (earlier := self._earlier_solution(id, origin, entries)) is not None:
            if not (entries or self.wants_picks):
                self.left_out[Bulletins.repeated] += 1
                return
            self.supersede(earlier)
            name = self._events[earlier][0]
        if not exists:
            self.left_out[Bulletins.not_existing] += 1
            entries = [entry._replace(set_aside=SetAside.NOT_EXISTING) for entry in entries]
        magnitude = magnitude or next(((value, kind) for kind, value in magnitudes.items()), (math.nan, ""))
        self._latest[id] = self._last = len(self._events), origin, entries
        self._magnitudes.append(magnitudes)
        event = self.event(name, origin, *magnitude)
        for pick in picks:
            self.pick(event, pick)
        for entry in () if self.wants_picks else entries:
            if entry.station:
                self._entries.append((event, entry))
            else:
                self.skip(entry.line, Bulletins.no_station)
                self.left_out[Bulletins.nameless] += 1

    def _earlier_solution(self, id: str, origin: BulletinOrigin, entries: list[BulletinReading]) -> int | None:
        """The index of the event that this one relocates, if there is one."""
        earlier, was, had = self._latest.get(id, (0, BulletinOrigin(), []))
        if is_relocation(was.time, origin.time) and (self.ids_are_unique or _same_amplitudes(entries, had)):
            return earlier
        # An id that is made from the origin time changes with a relocation, but the amplitudes do not.
        earlier, was, had = self._last
        if self.ids_are_unique or len(entries) < 2 or len(entries) != len(had):
            return None
        is_measured = all(entry.is_measured for entry in entries)
        return (
            earlier if is_measured and is_relocation(was.time, origin.time) and _same_amplitudes(entries, had) else None
        )

    def finish(self, format_name: Text, encoding: str) -> Report:
        self._entries = [(event, entry) for event, entry in self._entries if event not in self._superseded]
        for event, entry in self._usable():
            magnitudes, name = self._magnitudes[event], canonical_type(entry.type)
            event_magnitude = magnitudes.get(name, magnitudes.get(_ALSO_CALLED.get(name, name), math.nan))
            # M is QuakeML's name for an unspecified type. An empty one would suit every scale.
            self.reading(event, entry if name or entry.is_listed else entry._replace(type="M"), event_magnitude)
        if self.wants_picks:
            self.left_out = Counter({key: self.left_out[key] for key in (Bulletins.repeated, Bulletins.not_existing)})
        elif not self._readings:
            self.notes.append(Bulletins.picks(file=self.file, count=self.picks))
        self.notes += [phrase(file=self.file, count=count) for phrase, count in self.left_out.items() if count]
        for rule, events in self._choices.items():
            examples = first_few(events, _EXAMPLES)
            self.notes.append(Bulletins.origins(file=self.file, rule=rule, count=len(events), examples=examples))
        return self.report(format_name, encoding)

    def _usable(self) -> list[tuple[int, BulletinReading]]:
        """An amplitude that the agency made no magnitude of is not mixed in with those that it did.

        It counts where the file has no magnitudes of its family, or where its station's magnitude lacks an amplitude.
        """
        families = {name: family_of(name) or canonical_type(name) for name in {each.type for _, each in self._entries}}
        reported = [(event, entry) for event, entry in self._entries if not math.isnan(entry.reported)]
        if len(reported) in (0, len(self._entries)) and (reported or "" not in families):
            return self._entries
        reported_families = {families[entry.type] for _, entry in reported}
        lacking = _without_measurements(reported, families)
        usable = []
        for event, entry in self._entries:
            key = event, entry.network, entry.station, families[entry.type]
            if entry.is_listed or not math.isnan(entry.reported) or (entry.type and key[-1] not in reported_families):
                usable.append((event, entry))
            elif entry.type and key in lacking:
                usable.append((event, entry._replace(type=lacking[key])))
            else:
                self.left_out[Bulletins.unused_codas if entry.duration_s > 0 else Bulletins.unused] += 1
        return usable


def _without_measurements(
    reported: list[tuple[int, BulletinReading]], families: Mapping[str, str]
) -> dict[tuple[int, str, str, str], str]:
    """By event, network, station and family, the type of the station magnitudes that have no amplitude or coda."""
    lacking, measured = {}, set()
    for event, entry in reported:
        key = event, entry.network, entry.station, families[entry.type]
        lacking[key] = entry.type
        if entry.is_measured:
            measured.add(key)
    return {key: name for key, name in lacking.items() if key not in measured}


def is_relocation(
    one: np.datetime64 | None, other: np.datetime64 | None, within: np.timedelta64 = RELOCATED_WITHIN
) -> bool:
    """Whether two origin times are both known, and close enough to be solutions for one event."""
    return one is not None and other is not None and bool(abs(one - other) <= within)


def _same_amplitudes(*solutions: list[BulletinReading]) -> bool:
    ours, theirs = ({(each.station, f"{each.amplitude} {each.duration_s}") for each in some} for some in solutions)
    return bool(ours) and ours == theirs


def path_of(paths: Paths, network: str, station: str) -> tuple[float, float]:
    """A station's distance in km and azimuth in degrees, or NaN for both.

    Codes clash between networks, so a code alone is matched only to a line that names no network.
    """
    return paths.get((network, station)) or paths.get(("", station)) or (math.nan, math.nan)


def with_station_paths(entries: list[BulletinReading], paths: Paths) -> list[BulletinReading]:
    """Give each entry that lacks them the distance and azimuth from its station's other lines."""
    filled = []
    for entry in entries:
        if math.isnan(entry.distance_km):
            entry = entry._replace(distance_km=path_of(paths, entry.network, entry.station)[0])
        if math.isnan(entry.azimuth_deg):
            entry = entry._replace(azimuth_deg=path_of(paths, entry.network, entry.station)[1])
        filled.append(entry)
    return filled
