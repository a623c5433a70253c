"""The filters, choices and assumed values behind a deviation table, in words, for the page and the printed report."""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from quakemag.messages import Message, Phrase, first_few
from quakemag.network import Deviations, Settings, StationMagnitudes
from quakemag.network.averages import AVERAGES
from quakemag.network.choices import Choices, choices_of, file_verdicts
from quakemag.network.components import COMBINATIONS, own_combination
from quakemag.network.settings import ANY, SPANS
from quakemag.readers.bulletins.scbulletin import ScbulletinNotes
from quakemag.readers.bulletins.xml_events import XmlNotes
from quakemag.readers.china.jopens import Jopens
from quakemag.readers.placeholders import Placeholders
from quakemag.readers.table.lengths import Lengths
from quakemag.readers.table.verdicts import Weights
from quakemag.readings import Readings, SetAside
from quakemag.regions import Regions

_MOST_NAMES = 8


class InForce:
    title = Phrase("Filters and assumed values", "筛选条件与假定值")
    no_filter = Phrase("No filter is applied.", "未设置筛选条件。")
    assumed = Phrase("{what} (assumed)", "{what}（假定）")
    magnitude_type = Phrase("Only {type}", "仅 {type}")
    networks = Phrase("Only network {names}", "仅 {names} 台网")
    stations = Phrase("Only stations {names}", "仅台站 {names}")
    magnitude_band = Phrase("Event magnitude {span}", "事件震级 {span}")
    table_band = Phrase("Tabulated for magnitude {span}", "制表震级 {span}")
    distance_km = Phrase("Distance {span} km", "震中距 {span} km")
    depth_km = Phrase("Depth {span} km", "震源深度 {span} km")
    days = Phrase("Dates {span}", "日期 {span}")
    between = Phrase("{low} to {high}", "{low} 至 {high}")
    at_least = Phrase("≥ {low}", "≥ {low}")
    at_most = Phrase("≤ {high}", "≤ {high}")
    min_stations = Phrase("Events at {count:,} or more stations", "每个事件至少 {count:,} 个台站")
    min_samples = Phrase("Stations judged on {count:,} or more samples", "每个台站至少 {count:,} 个样本")
    drop_outliers = Phrase("Outliers beyond {limit:g} excluded", "剔除偏离超过 {limit:g} 的离群值")
    outliers_excluded = Phrase("Outliers excluded one by one: {count:,}", "逐个剔除的离群值：{count:,} 个")
    outliers_kept = Phrase("Outliers put back: {count:,}", "已恢复的离群值：{count:,} 个")
    average = Phrase("Event magnitude by: {average}", "事件震级取{average}")
    regions = Phrase("By region: {names}", "按分区统计：{names}")
    file_regions = Phrase("By the file's regions", "按文件中的分区统计")
    scale = Phrase("Computed by {scale}", "按 {scale} 计算")
    combination = Phrase("Horizontals: {way}", "水平分向：{way}")
    with_gamma = Phrase("{scale}, γ = {gamma:g} per km", "{scale}，γ = {gamma:g}/km")
    with_coefficients = Phrase("{scale}, coefficients {values}", "{scale}，系数 {values}")
    ignore_weights = Phrase("Readings that the agency rejected are used", "采用机构已弃用的读数")
    stations_left_out = Phrase("Stations excluded: {names}", "已剔除台站：{names}")
    unticked = Phrase("Readings excluded by hand: {count:,}", "人工剔除的读数：{count:,} 个")
    unticked_in_measuring = Phrase(
        "Readings excluded by hand when they were measured: {count:,}", "测量时人工剔除的读数：{count:,} 个"
    )
    ticked = Phrase("Readings put back by hand: {count:,}", "人工恢复的读数：{count:,} 个")
    depth = Phrase(
        "Depth {depths} km for {count:,} of {total:,} events", "{total:,} 个事件中有 {count:,} 个深度取 {depths} km"
    )
    unit = Phrase("{file}: {type} amplitudes in {unit}", "{file}：{type} 振幅单位为 {unit}")
    metres = Phrase("{file}: “{column}” in metres", "{file}：“{column}”的单位为米")
    weight_codes = Phrase("{file}: “{column}” as HYPO71's weight codes", "{file}：“{column}”为 HYPO71 权重代码")
    ml_column = Phrase("{file}: the ML column as {types}", "{file}：ML 列为 {types}")
    placeholders = Phrase(
        "{file}: placeholders as missing magnitudes: {count:,}", "{file}：{count:,} 个占位值按缺测处理"
    )
    utc = Phrase("{file}: times in UTC", "{file}：时刻为 UTC")


_ASSUMED_IN_READING = {
    XmlNotes.by_convention: InForce.unit,
    Lengths.metres: InForce.metres,
    Lengths.low_stations: InForce.metres,
    Weights.codes: InForce.weight_codes,
    ScbulletinNotes.ml_column: InForce.ml_column,
    Placeholders.of_stations: InForce.placeholders,
    Jopens.zone: InForce.utc,
}
"""The readers' notes that tell of a value which the file does not state, and the short form of each."""


def settings_in_words(settings: Settings) -> dict[str, Message]:
    """Each setting that is not at its default, by its name. The two days are together under ``days``."""
    usual, words = Settings(), {}
    if settings.magnitude_type:
        words["magnitude_type"] = InForce.magnitude_type(type=settings.magnitude_type)
    for name in ("networks", "stations"):
        if names := getattr(settings, name):
            words[name] = getattr(InForce, name)(names=first_few(names, _MOST_NAMES))
    if settings.first_day is not None or settings.last_day is not None:
        ends = (None if day is None else str(day) for day in (settings.first_day, settings.last_day))
        words["days"] = InForce.days(span=_span(*ends))
    for name in SPANS:
        if (span := getattr(settings, name)) != ANY:
            ends = (None if math.isinf(end) else f"{end:g}".replace("-", "−") for end in span)
            words[name] = getattr(InForce, name)(span=_span(*ends))
    for name in ("min_stations", "min_samples"):
        if (count := getattr(settings, name)) != getattr(usual, name):
            words[name] = getattr(InForce, name)(count=count)
    return words | _method_in_words(settings)


def _method_in_words(settings: Settings) -> dict[str, Message]:
    words = {}
    if settings.drop_outliers:
        words["drop_outliers"] = InForce.drop_outliers(limit=settings.outlier_limit)
    if settings.outlier_exceptions:
        phrase = InForce.outliers_kept if settings.drop_outliers else InForce.outliers_excluded
        words["outlier_exceptions"] = phrase(count=len(settings.outlier_exceptions))
    if settings.average != Settings.average:
        words["average"] = InForce.average(average=AVERAGES[settings.average])
    if isinstance(settings.regions, Regions):
        words["regions"] = InForce.regions(names=first_few(list(settings.regions.polygons), _MOST_NAMES))
    elif settings.regions:
        words["regions"] = InForce.file_regions()
    return words


def _span(low: str | None, high: str | None) -> Message:
    if low is None:
        return InForce.at_most(high=high)
    return InForce.at_least(low=low) if high is None else InForce.between(low=low, high=high)


def scale_in_words(magnitudes: StationMagnitudes) -> dict[str, Message]:
    """The ``scale`` that computed the magnitudes, if one did, and the ``combination`` if it is not the scale's own."""
    if duration := magnitudes.duration_scale:
        values = [f"{value:g}" for value in duration.coefficients]
        return {"scale": InForce.scale(scale=InForce.with_coefficients(scale=duration.name, values=values))}
    if (scale := magnitudes.scale) is None:
        return {}
    gamma = scale.gamma_per_km
    words = {
        "scale": InForce.scale(scale=scale.name if gamma is None else InForce.with_gamma(scale=scale.name, gamma=gamma))
    }
    if magnitudes.combination and magnitudes.combination != own_combination(scale):
        words["combination"] = InForce.combination(way=COMBINATIONS[magnitudes.combination])
    return words


def choices_in_words(choices: Choices) -> dict[str, Message]:
    """The user's verdicts, under ``ignore_weights``, ``stations_left_out``, ``unticked`` and ``ticked``."""
    words = {"ignore_weights": InForce.ignore_weights()} if choices.ignore_weights else {}
    if choices.stations_left_out:
        words["stations_left_out"] = InForce.stations_left_out(names=first_few(choices.stations_left_out, _MOST_NAMES))
    if count := sum(not tick.used for tick in choices.ticks):
        words["unticked"] = InForce.unticked(count=count)
    if count := sum(tick.used for tick in choices.ticks):
        words["ticked"] = InForce.ticked(count=count)
    return words


def unticked_in_measuring(readings: Readings) -> Message | None:
    """How many readings came excluded by the user who measured them, and have not been put back since, if any."""
    is_excluded = (file_verdicts(readings) == SetAside.BY_USER) & (readings.set_aside != SetAside.NO)
    count = int(is_excluded.sum())
    return InForce.unticked_in_measuring(count=count) if count else None


def assumed_in_reading(notes: Iterable[Message]) -> list[Message]:
    """The values that the readers assumed, from a report's notes. One that several files share is given once."""
    alike: dict[str, list[Message]] = {}
    for note in notes:
        if short := _ASSUMED_IN_READING.get(note.phrase):
            alike.setdefault(str(_of_files(short(**note.values), [])), []).append(short(**note.values))
    return [_of_files(group[0], [each.values["file"] for each in group]) for group in alike.values()]


def _of_files(message: Message, files: Sequence[object]) -> Message:
    return Message(message.phrase, {**message.values, "file": first_few(files, _MOST_NAMES)})


def assumed_depth(readings: Readings) -> Message | None:
    """The depths that nobody gave, if any event has one."""
    events = readings.events
    is_assumed = (events.depth_assumed > 0) & ~np.isnan(events.depth_km)
    if not (count := int(is_assumed.sum())):
        return None
    depths = [f"{depth:g}" for depth in np.unique(events.depth_km[is_assumed]).tolist()]
    return InForce.depth(depths=first_few(depths, _MOST_NAMES), count=count, total=len(events))


def conditions_in_words(result: Deviations, notes: Iterable[Message] = ()) -> list[Message]:
    """Every filter, choice and assumed value behind a result. ``notes`` are those of the report that was read."""
    magnitudes, readings = result.magnitudes, result.magnitudes.readings
    scale = scale_in_words(magnitudes) if result.is_computed else {}
    assumed = assumed_in_reading(notes)
    if scale and magnitudes.is_usual_scale:
        assumed.append(scale.pop("scale"))
    if depth := assumed_depth(readings):
        assumed.append(depth)
    chosen = settings_in_words(result.settings) | scale | choices_in_words(choices_of(readings))
    if unticked := unticked_in_measuring(readings):
        chosen["unticked_in_measuring"] = unticked
    return [*chosen.values(), *(InForce.assumed(what=value) for value in assumed)]
