"""What the two Chinese report formats share: the numbers that end a phase line, and what they mean."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from quakemag.messages import InputError, Phrase
from quakemag.readers.collect import BulletinOrigin, BulletinReading, Collector, ReportedPick, time_after
from quakemag.readers.columns import is_placeholder, whole
from quakemag.readings import Component, Motion, SetAside, canonical_type
from quakemag.units import convert_distance

NATIONAL_NETWORK = "CB"

_PHASES = {
    "SME": ("ML", Component.EAST),
    "SMN": ("ML", Component.NORTH),
    "SMZ": ("ML", Component.VERTICAL),
    "LE": ("Ms", Component.EAST),
    "LN": ("Ms", Component.NORTH),
    "LZ": ("Ms", Component.VERTICAL),
    "PMZ": ("mb", Component.VERTICAL),
}
_RECORDS = {"D": (Motion.DISPLACEMENT, 1.0), "SD": (Motion.DISPLACEMENT, 0.5), "V": (Motion.VELOCITY, 1.0)}
_VERDICTS = dict.fromkeys(("0", "0.0", "0.00"), SetAside.ZERO_WEIGHT)
_WORD = re.compile(r"\S+")
_NUMBER = re.compile(r"-?\d{0,12}\.\d{1,6}|-?\d{1,12}", re.ASCII)
_MAGNITUDE = re.compile(r"(?<= )([Mm][A-Za-z_0-9]{0,5})(?: *(-?\d{1,5}\.\d+)| *)$", re.ASCII)
_PLACE = slice(0, 8), slice(8, 17), slice(17, 21)
_RELOCATED_WITHIN = np.timedelta64(5, "s")
"""An id names only the minute, which two events can share."""
_MOST_DRIFT = 2
_LONGEST_MB_PERIOD_S = 2.5
_FARTHEST_KM = convert_distance(180.0, "deg", "km")


class ChineseReport:
    unknown_line = Phrase("Neither an event line nor a phase line.", "既不是事件行，也不是震相行。")
    bad_event = Phrase("The event's date or time cannot be read.", "无法读取该事件的日期或时刻。")
    bad_origin = Phrase(
        "The event's location or magnitude cannot be read. Its readings are used.",
        "无法读取该事件的位置或震级，其读数照常使用。",
    )
    no_event = Phrase("No readable event line stands before this reading.", "此读数之前没有可读取的事件行。")
    no_station = Phrase("This reading's station cannot be told.", "无法确定此读数所属的台站。")
    misplaced = Phrase("“{text}” is not a number in its proper columns.", "“{text}”不是位于规定列的数值。")
    impossible = Phrase("{value:g} is not a possible magnitude.", "{value:g} 不是可能的震级。")
    no_values = Phrase("An amplitude line with no amplitude or magnitude.", "振幅行中既无振幅也无震级。")
    no_type = Phrase(
        "An amplitude of {phase}, which is for no known magnitude.", "{phase} 震相的振幅不对应已知的震级。"
    )
    unknown_record = Phrase(
        "Record type “{record}” is unknown, so the amplitude is not used.", "记录类型“{record}”不明，未使用其振幅。"
    )
    cut_line = Phrase("The file ends in the middle of this line.", "文件在此行中途结束。")
    cut_short = Phrase(
        "{file} seems to have been cut short, so its last event may lack readings.",
        "{file} 似乎不完整，最后一个事件的读数可能不全。",
    )
    coarse = Phrase(
        "{file}: amplitudes printed with too few digits to recompute from, or paired with such a one: {count:,}. "
        "Their reported magnitudes are used.",
        "{file}：有 {count:,} 个振幅（含与之配对者）有效数字过少，不用于重算；其报告震级照常使用。",
    )
    vertical_unused = Phrase(
        "{file}: Ms readings of one horizontal and LZ, recomputed from the horizontal alone: {count:,}.",
        "{file}：有 {count:,} 个面波震级只有一个水平分向和 LZ，重算时仅用该水平分向。",
    )
    national_vertical = Phrase(
        "{file}: LZ readings of network CB, labelled Ms but kept apart as Ms7: {count:,}.",
        "{file}：CB 台网的 {count:,} 个 LZ 读数虽标为 Ms，已单列为 Ms7。",
    )
    halved = Phrase(
        "{file}: amplitudes of record type SD, which were halved: {count:,}.",
        "{file}：有 {count:,} 个记录类型为 SD 的振幅已除以 2。",
    )


@dataclass(slots=True)
class Values:
    """The end of a phase line, in the file's units."""

    distance: float = math.nan
    azimuth_deg: float = math.nan
    amplitude: float = math.nan
    period_s: float = math.nan
    steps: float = math.nan
    """The amplitude in units of its last printed decimal."""
    magnitude_type: str = ""
    magnitude: float = math.nan
    weight: str = ""


def is_amplitude_phase(phase: str) -> bool:
    return phase.upper() in _PHASES


def read_values(tail: str, ends: Sequence[int]) -> Values:
    """``ends`` says where in ``tail`` the residual, distance, azimuth, amplitude and period end.

    A number too wide for its field pushes the rest of the line along, so each is placed from the one before it.
    """
    values = Values()
    if ("M" in tail or "m" in tail) and (named := _MAGNITUDE.search(tail)):
        tail, values.magnitude_type = tail[: named.start()], canonical_type(named[1])
        values.magnitude = float(named[2] or "nan")
        if abs(values.magnitude) > 9 and is_placeholder(named[2]):
            values.magnitude = math.nan
        elif not -6 <= values.magnitude <= 11 and named[2]:
            raise InputError(ChineseReport.impossible(value=values.magnitude))
    texts, count, field, shift = ["nan"] * len(ends), len(ends), 0, 0
    for word in _WORD.finditer(tail):
        text, end = word[0], word.end()
        while field < count and ends[field] + shift + _MOST_DRIFT < end:
            field += 1
        if field == count or ends[field] + shift - _MOST_DRIFT > end or not _NUMBER.fullmatch(text):
            raise InputError(ChineseReport.misplaced(text=text[:30]))
        texts[field], shift = text, end - ends[field]
        field += 1
    # What is unknown is sometimes printed as -999 or -99999.
    numbers = map(float, ["nan" if text[0] == "-" else text for text in texts[1:]] if "-" in tail else texts[1:])
    values.distance, values.azimuth_deg, values.amplitude, values.period_s = numbers
    values.steps = float(texts[3].replace(".", ""))
    return values


def origin_time(date: str, time: str) -> np.datetime64:
    """From ``yyyy/mm/dd`` or ``yyyy-mm-dd``, and a time whose seconds may have been rounded up to 60."""
    try:
        hours, minutes, seconds = map(float, time.split(":"))
        day = np.datetime64("{}-{:0>2}-{:0>2}".format(*re.split("[/-]", date)), "ms")
    except ValueError:
        raise InputError(ChineseReport.bad_event) from None
    if hours > 23 or minutes > 59 or seconds > 60:
        raise InputError(ChineseReport.bad_event)
    return day + np.timedelta64(round(((hours * 60 + minutes) * 60 + seconds) * 1000), "ms")


def read_origin(tail: str, magnitudes: Sequence[str]) -> list[float] | None:
    """Latitude, longitude and depth from what follows the time, and then these magnitudes.

    Each is NaN if blank or marked unknown. ``None`` if they are garbled.
    """
    numbers = []
    fields = [whole(tail, field) for field in _PLACE] + list(magnitudes)
    for field, (low, high) in zip(
        fields, [(-90, 90), (-180, 360), (-9, 999), *[(-6, 9.89)] * len(magnitudes)], strict=True
    ):
        text = field.strip()
        if not text or ((text.startswith("-99") or is_placeholder(text)) and not low <= _number(text) <= high):
            numbers.append(math.nan)
        elif low <= (number := _number(text)) <= high:
            numbers.append(number)
        else:
            return None
    return numbers


def _number(text: str) -> float:
    return float(text) if _NUMBER.fullmatch(text) else math.nan


@dataclass(slots=True)
class _Row:
    line: int
    values: Values
    component: Component
    motion: Motion
    amplitude: float


class Phases:
    """Holds one event's amplitude lines until it ends, since what a line means depends on its partner."""

    def __init__(self, found: Collector, *, unit: str, least_steps: int) -> None:
        """An amplitude of under ``least_steps`` units in its last decimal is too coarse to use."""
        self._least_steps = least_steps
        self._found = found
        self._unit = unit
        self._event: int | None = None
        self._time: np.datetime64 | None = None
        self._rows: dict[tuple[str, str, str], list[_Row]] = {}
        self._events: dict[tuple[str, str], int] = {}
        self._latest: dict[str, tuple[int, np.datetime64, str]] = {}
        self.magnitudes: dict[str, float] = {}
        """The present event's own, by type."""
        self._namesakes = Counter[str]()
        self._counts = Counter[Phrase]()

    def begin_event(
        self, id: str, time: np.datetime64, origin: Sequence[float], magnitude_type: str, *, is_named: bool = False
    ) -> None:
        """An event that is printed twice stays one. Another with the same id gets a suffix.

        But where the file itself gives the id, as ``is_named`` says, one at much the same time is a relocation.
        """
        self.end_event()
        key = id, f"{time} {origin[:2]}"
        if key not in self._events:
            earlier, its_time, name = self._latest.get(id, (None, time, id))
            if is_named and earlier is not None and abs(time - its_time) <= _RELOCATED_WITHIN:
                self._found.supersede(earlier)
            else:
                self._namesakes[id] += 1
                name = id if self._namesakes[id] == 1 else f"{id}-{self._namesakes[id]}"
            latitude, longitude, depth_km, magnitude = origin
            kind = "" if math.isnan(magnitude) else magnitude_type
            self._events[key] = self._found.event(
                name, BulletinOrigin("", time, latitude, longitude, depth_km), magnitude, kind
            )
            self._latest[id] = self._events[key], time, name
        self._event, self._time = self._events[key], time
        self.magnitudes = {canonical_type(magnitude_type): origin[3]}

    def pick(self, network: str, code: str, phase: str, clock: str) -> None:
        """The name of a phase may follow its first motion and onset, as in ``-iP``."""
        if self._event is not None and not is_amplitude_phase(phase):
            self._found.pick(
                self._event, ReportedPick(network, code, phase.lstrip("+-ie"), time_after(self._time, clock))
            )

    def add(self, line: int, network: str, code: str, channel: str, phase: str, record: str, values: Values) -> None:
        """``values.distance`` must be in km by now. A line with no amplitude or magnitude is a pick, and is passed."""
        if math.isnan(values.amplitude) and math.isnan(values.magnitude):
            if is_amplitude_phase(phase):
                raise InputError(ChineseReport.no_values)
            return
        kind, component = _PHASES.get(phase.upper()) or ("", Component.of_channel(channel))
        if self._event is None:
            raise InputError(ChineseReport.no_event)
        if kind == "mb" and values.period_s > _LONGEST_MB_PERIOD_S:
            kind = "mB"
        kind = values.magnitude_type or kind
        if not kind:
            raise InputError(ChineseReport.no_type(phase=phase))
        if network == NATIONAL_NETWORK and (kind, component) == ("Ms", Component.VERTICAL):
            kind = "Ms7"
            self._counts[ChineseReport.national_vertical] += 1
        motion, factor = _RECORDS.get(record, (Motion.UNKNOWN, math.nan))
        if not math.isnan(values.amplitude):
            if record == "SD":
                self._counts[ChineseReport.halved] += 1
            if motion is Motion.UNKNOWN:
                reason = ChineseReport.unknown_record(record=record)
                self._found.problem(line, reason, kept=not math.isnan(values.magnitude))
        row = _Row(line, values, component, motion, values.amplitude * factor)
        self._rows.setdefault((network, code, kind), []).append(row)

    def end_event(self) -> None:
        for (network, code, kind), rows in self._rows.items():
            if kind == "Ms":
                self._drop_vertical(rows)
            # Half a pair would give a wrong magnitude, so a coarse amplitude takes its partners with it.
            if any(0 <= row.values.steps < self._least_steps for row in rows):
                self._counts[ChineseReport.coarse] += sum(not math.isnan(row.amplitude) for row in rows)
                for row in rows:
                    row.amplitude = math.nan
            for row in rows:
                self._emit(network, code, kind, row)
        self._event, self._rows = None, {}

    def finish(self) -> None:
        self.end_event()
        self._found.notes += [note(file=self._found.file, count=n) for note, n in self._counts.items() if n]

    def _drop_vertical(self, rows: list[_Row]) -> None:
        """Where LZ shares one printed Ms with a lone horizontal, that Ms is the horizontal's alone."""
        vertical = [row for row in rows if row.component is Component.VERTICAL]
        printed = {row.values.magnitude for row in rows if not math.isnan(row.values.magnitude)}
        if len(rows) == 2 and len(vertical) == len(printed) == 1:
            vertical[0].amplitude = math.nan
            self._counts[ChineseReport.vertical_unused] += 1

    def _emit(self, network: str, code: str, kind: str, row: _Row) -> None:
        values = row.values
        if self._event is not None and not (math.isnan(row.amplitude) and math.isnan(values.magnitude)):
            entry = BulletinReading(
                *(row.line, network, code, kind, values.magnitude),
                amplitude=row.amplitude,
                unit=f"{self._unit}/s" if row.motion is Motion.VELOCITY else self._unit,
                motion=row.motion,
                component=row.component,
                period_s=values.period_s,
                distance_km=values.distance if values.distance <= _FARTHEST_KM else math.nan,
                azimuth_deg=values.azimuth_deg,
                set_aside=_VERDICTS.get(values.weight, SetAside.NO),
            )
            self._found.reading(self._event, entry, self.magnitudes.get(kind, math.nan))
