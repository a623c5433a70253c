"""Applies the filters, counts what each one removes, and sums up the readings that were excluded at each station."""

from dataclasses import dataclass, field

import numpy as np

from quakemag.frames import Frame, Framed, attributes
from quakemag.grouping import Codes, Floats, Mask, Names
from quakemag.messages import InputError, Message, Phrase, in_a_row
from quakemag.network.averages import average_stations
from quakemag.network.choices import named_stations
from quakemag.network.magnitudes import StationMagnitudes
from quakemag.network.outliers import ROUNDING, find_outliers
from quakemag.network.settings import ANY, Settings, Span
from quakemag.readings import Readings, SetAside, station_ids
from quakemag.stations import find_stations


class Filters:
    other_type = Phrase("Of another magnitude type", "属于其他震级类型")
    no_magnitude = Phrase("No magnitude", "没有震级")
    network = Phrase("Not of network {networks}", "不属于 {networks} 台网")
    station = Phrase("Not among the chosen stations", "不在所选台站之列")
    distance = Phrase("Distance outside the range, or unknown", "震中距超出所选范围或不详")
    depth = Phrase("Depth outside the range, or unknown", "震源深度超出所选范围或不详")
    date = Phrase("Date outside the range, or unknown", "日期超出所选范围或不详")
    set_aside = Phrase("Set aside: {reason}", "已弃用：{reason}")
    outlier = Phrase("Outlier", "离群值")
    few_stations = Phrase("Event has fewer than {count} stations", "所属事件的台站数少于 {count}")
    band = Phrase("Event magnitude outside the band", "事件震级超出所选范围")
    table_band = Phrase("Event magnitude outside the table's band", "事件震级超出制表范围")
    nothing_left = Phrase(
        "No station magnitude is left for a deviation table. The most, {count:,} of {total:,}, were excluded by this "
        "rule: {reason}.",
        "没有可用于统计偏差的单台震级。排除最多的规则（{total:,} 个中的 {count:,} 个）：{reason}。",
    )
    also_excluded = Phrase("The rest: {rules}.", "其余：{rules}。")
    rule_count = Phrase("{reason} ({count:,})", "{reason}（{count:,} 个）")
    why_outlier = Phrase(
        "{offset:+.2f} from the event's median, {median:.2f}", "与事件震级中位数 {median:.2f} 相差 {offset:+.2f}"
    )


@dataclass
class Funnel:
    """The rows that are still kept, and how many each rule has excluded. A row counts under the first that applies."""

    keep: Mask
    excluded: list[tuple[Message, int]] = field(default_factory=list)

    def exclude(self, reason: Message | Phrase, unwanted: Mask, field: str | None = None) -> None:
        """Exclude rows. If none is left, raises ``InputError`` with the ``field`` that would bring the last back."""
        if count := int((self.keep & unwanted).sum()):
            self.keep = self.keep & ~unwanted
            self.excluded.append((reason() if isinstance(reason, Phrase) else reason, count))
            if not self.keep.any():
                raise InputError(self._why_empty(), field=field)

    def _why_empty(self) -> Message:
        """Name the rule that excluded the most, and then the others. Other magnitude types were never candidates."""
        rules = [rule for rule in self.excluded if rule[0].phrase is not Filters.other_type] or self.excluded
        (reason, count), *others = sorted(rules, key=lambda rule: -rule[1])
        chief = Filters.nothing_left(count=count, total=sum(count for _, count in rules), reason=reason)
        rest = [Filters.rule_count(reason=reason, count=count) for reason, count in others]
        return in_a_row(chief, [Filters.also_excluded(rules=rest)] if rest else [])


@dataclass(frozen=True, eq=False)
class Outliers(Framed):
    """Station magnitudes far from their event's median, whether or not they are left out."""

    row: Codes
    event: Names
    station: Names
    magnitude: Floats
    median: Floats
    left_out: Mask

    def reason(self, index: int) -> Message:
        return Filters.why_outlier(offset=self.magnitude[index] - self.median[index], median=self.median[index])

    def as_columns(self) -> Frame:
        return attributes(self, "event", "station", "magnitude", "median", "left_out")


def outside(values: Floats, span: Span) -> Mask:
    """An unknown value is outside any span but the unlimited one."""
    return ~((values >= span[0] - ROUNDING) & (values <= span[1] + ROUNDING)) & (span != ANY)


def filter_readings(funnel: Funnel, rows: Readings, settings: Settings) -> None:
    """The filters that do not depend on the magnitudes."""
    stations, events = rows.stations, rows.events
    if settings.networks:
        kept = {"", *map(str.upper, settings.networks)}
        others = np.array([network.upper() not in kept for network in stations.network])
        funnel.exclude(Filters.network(networks=settings.networks), others[rows.station])
    if settings.stations:
        funnel.exclude(Filters.station, ~named_stations(stations, settings.stations)[rows.station])
    funnel.exclude(Filters.distance, outside(rows.any_distance_km, settings.distance_km))
    funnel.exclude(Filters.depth, outside(events.depth_km, settings.depth_km)[rows.event])
    day, within = events.time.astype("datetime64[D]"), np.ones(len(events), dtype=bool)
    if settings.first_day is not None:
        within &= day >= settings.first_day
    if settings.last_day is not None:
        within &= day <= settings.last_day
    funnel.exclude(Filters.date, ~within[rows.event])


def filter_set_aside(funnel: Funnel, rows: Readings) -> None:
    for code in np.unique(rows.set_aside[rows.set_aside > 0]).tolist():
        remedy = None if code == SetAside.BY_USER else "ignore_weights"
        funnel.exclude(Filters.set_aside(reason=SetAside(code).reason), rows.set_aside == code, remedy)


def filter_outliers(funnel: Funnel, rows: Readings, values: Floats, settings: Settings) -> Outliers:
    """Mark outliers, and exclude those that the settings leave out. It takes three stations to tell which is off."""
    kept = np.flatnonzero(funnel.keep)
    marked, median = find_outliers(rows.event[kept], values[kept], limit=settings.outlier_limit, fewest_stations=3)
    row = kept[marked]
    ids, names = rows.events.id[rows.event[row]], rows.stations.name[rows.station[row]]
    pairs = list(settings.outlier_exceptions)
    found = find_stations((name for _, name in pairs), station_ids(rows.stations), one_to_one=False)
    exceptions = {(event, station) for (event, _), station in zip(pairs, found, strict=True)}
    excepted = np.array([pair in exceptions for pair in zip(ids, rows.station[row].tolist(), strict=True)], dtype=bool)
    left_out, unwanted = excepted != settings.drop_outliers, np.zeros(len(rows), dtype=bool)
    unwanted[row[left_out]] = True
    funnel.exclude(Filters.outlier, unwanted)
    return Outliers(row, ids, names, values[row], median[marked], left_out)


@dataclass(frozen=True, eq=False)
class SetAsideRows:
    """Station magnitudes with at least one reading set aside. ``event`` is into the events that are used."""

    row: Codes
    station: Codes
    event: Codes
    wholly: Mask
    by_user: Mask
    """Whether the user, and not the file, set them all aside."""
    deviation: Floats
    """Of what was set aside, from its event's magnitude."""


def set_aside_rows(
    magnitudes: StationMagnitudes, eligible: Mask, is_computed: bool, events: Codes, event_magnitude: Floats
) -> SetAsideRows:
    """Find what is set aside among the ``eligible`` rows of these ``events``, and how far off it was."""
    readings, rows = magnitudes.readings, magnitudes.rows
    aside = np.flatnonzero(readings.set_aside)
    place = np.full(len(rows.events), -1, dtype=np.intp)
    place[events] = np.arange(len(events))
    row_of = magnitudes.row_of[aside] if aside.size else aside
    counted = eligible[row_of] & (place[readings.event[aside]] >= 0)
    aside, (row, group) = aside[counted], np.unique(row_of[counted], return_inverse=True)
    each = magnitudes.each_alone(aside) if is_computed and aside.size else readings.reported[aside]
    wholly, event = rows.set_aside[row] > 0, place[rows.event[row]]
    own = (magnitudes.computed if is_computed else magnitudes.reported)[row]
    deviation = np.where(wholly, own, average_stations(group, each, len(row))) - event_magnitude[event]
    by_file = np.bincount(group[readings.set_aside[aside] != SetAside.BY_USER], minlength=len(row))
    return SetAsideRows(row, rows.station[row], event, wholly, by_file == 0, deviation)
