"""From a sheet's lines to station magnitudes, event means, deviations and the magnitude to publish."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from quakemag.event_sheet import lines
from quakemag.event_sheet.entries import S_MINUS_P, Entry, entry_of
from quakemag.event_sheet.settings import SheetSettings, corrections_of
from quakemag.event_sheet.slips import Slip, find_slips
from quakemag.frames import Frame, Framed, of_each
from quakemag.grouping import Codes
from quakemag.messages import InputError, Message, Phrase
from quakemag.network.averages import average_stations, own_repeats, summarise_events
from quakemag.network.components import combine, own_combination, unsuited_components
from quakemag.options import as_instance, as_names
from quakemag.readings import Component
from quakemag.scales import PublishedMagnitude, Scale, published_magnitude
from quakemag.stations import StationId, unify_stations
from quakemag.units import TRACE_UNITS, convert_distance, convert_motion

_DIRECT_WAVES_KM, _CRUSTAL_WAVES_KM = 200.0, 1000.0
"""Beyond the first, Pn and Sn arrive before Pg and Sg. Beyond the second, S−P gives no distance."""
_SAME_DISTANCE = 0.02
"""The share by which a station's distances may differ through rounding, as when one is in degrees."""
_PAIR = "N+E"


class Sheets:
    other_event = Phrase("This line belongs to another event, {event}.", "此行属于另一个事件（{event}）。")
    trace = Phrase("A Wood-Anderson trace gives only ML.", "伍德-安德森记录只能用于测定 ML。")
    two_distances = Phrase(
        "Line {line} puts this station at another distance.", "此台站在第 {line} 行的震中距与此不同。"
    )
    above_source = Phrase(
        "S−P gives {distance:.1f} km, which is less than the depth. The station is taken to be above the source.",
        "由 S−P 得到的距离为 {distance:.1f} km，小于震源深度。已按台站位于震中处理。",
    )
    mantle_waves = Phrase(
        "At {distance:.0f} km the first waves are Pn and Sn. The distance holds only if the time is Sg−Pg.",
        "在 {distance:.0f} km 处初至波为 Pn 和 Sn。只有当到时差为 Sg−Pg 时，该距离才正确。",
    )
    too_far = Phrase(
        "S−P gives a distance only for waves in the crust, from 0 to {most:.0f} s. Give the distance instead.",
        "S−P 仅适用于地壳内的波，范围为 0–{most:.0f} s。请改为输入震中距。",
    )
    unsuited = Phrase(
        "Component {component} alone is not what this scale takes: {wanted}.",
        "单独的 {component} 分向不符合此标度的要求：{wanted}。",
    )


@dataclass(frozen=True)
class Row:
    """A reading, or a north and an east one that the scale combines.

    Attributes
    ----------
    lines, entries, station, component
        The line numbers, and the readings and station as written there. The component of a pair is ``N+E``.
    scale, amplitude, period_s, distance
        The amplitude and the epicentral distance are in the scale's units.
    magnitude, correction : float
        The row's own magnitude, and the station correction that it includes, which is NaN if there is none.
    station_id, station_magnitude
        The station's network and code, and its magnitude from all of its rows that count.
    deviation : float
        Station magnitude minus event magnitude. NaN if the row does not count.
    warnings : tuple of Message
        Why the magnitude may be wrong. It counts all the same.
    """

    lines: tuple[int, ...]
    station: str
    scale: Scale
    component: str
    amplitude: float
    period_s: float | None
    distance: float
    magnitude: float
    warnings: tuple[Message, ...] = ()
    deviation: float = math.nan
    correction: float = math.nan
    entries: tuple[Entry, ...] = ()
    station_id: StationId = StationId("", "")  # noqa: RUF009
    station_magnitude: float = math.nan

    @property
    def counts(self) -> bool:
        """Whether the row enters its station's magnitude."""
        return not math.isnan(self.deviation)

    @property
    def is_suited(self) -> bool:
        """Whether the component is one that the scale takes. An unstated one is taken to be."""
        unsuited = unsuited_components(self.scale, own_combination(self.scale))
        return self.component == _PAIR or Component.of_channel(self.component) not in unsuited


@dataclass(frozen=True)
class EventMean:
    """The mean ``magnitude`` of so many ``stations`` by one ``scale``, with their sample standard deviation ``sd``."""

    scale: Scale
    magnitude: float
    sd: float
    stations: int


@dataclass(frozen=True)
class EventSheet(Framed):
    """What ``work_out`` gives.

    Attributes
    ----------
    rows, problems
        Each line with a reading is in a ``Row``, or among the problems with its number and the reason.
    means, published
        An ``EventMean`` by magnitude type, and the magnitude to publish by GB 17740-2017.
    slips : sequence of Slip
        Readings that are far from the other stations'. They count all the same.
    """

    rows: Sequence[Row]
    means: Mapping[str, EventMean]
    published: PublishedMagnitude
    problems: Sequence[tuple[int, Message]]
    slips: Sequence[Slip] = ()

    def as_columns(self) -> Frame:
        scales = of_each([row.scale for row in self.rows], "magnitude_type", "amplitude_unit", "distance_unit")
        numbers = of_each(self.rows, "amplitude", "period_s", "distance", "magnitude", "deviation", "correction")
        return of_each(self.rows, "station", "component") | scales | numbers | of_each(self.rows, "station_magnitude")


def work_out(text: str | Sequence[str], settings: SheetSettings | None = None) -> EventSheet:
    """Compute one event's station and event magnitudes from typed lines, by the rules of ``station_magnitudes``.

    Parameters
    ----------
    text : str or list of str
        Lines of ``station [type] [component] amplitude [period] distance``, or a header and lines in its order. A
        value may carry its unit, as in ``250nm``. The period is in seconds. The distance may be a time: ``S-P=5.6``.
    settings : SheetSettings, optional
        The scales, depth and corrections, and the type and units of lines that state none.

    Returns
    -------
    EventSheet
        Each type has a mean of its own. A line that cannot be used is in ``problems``.

    Examples
    --------
    >>> settings = SheetSettings(scales={"ML": "ml-iaspei"}, amplitude_unit="nm")
    >>> sheet = work_out(["AAA N 1000 100", "AAA E 400 100", "BBB N 300 100", "BBB E 900 100"], settings)
    >>> round(sheet.means["ML"].magnitude, 2)
    3.08
    """
    settings = SheetSettings() if settings is None else as_instance(settings, SheetSettings, "settings")
    singles, problems = _read("\n".join(as_names(text, "text")), settings)
    by_type: dict[str, dict[StationId, list[Row]]] = defaultdict(dict)
    for row, station in zip(singles, unify_stations(row.station for row in singles), strict=True):
        own = by_type[row.entries[0].magnitude_type].setdefault(station, [])
        if own and not math.isclose(row.distance, own[0].distance, rel_tol=_SAME_DISTANCE):
            problems.append((row.lines[0], Sheets.two_distances(line=own[0].lines[0])))
        else:
            own.append(row)
    rows, means, slips = list[Row](), {}, []
    for name, stations in by_type.items():
        of_type, means[name], far = _average(name, stations, settings)
        rows += of_type
        slips += far
    known = {name.lower(): means[name].magnitude for name in ("ML", "Ms_BB", "mb", "mB_BB") if name in means}
    published = published_magnitude(depth_km=settings.depth_km, mw=settings.mw, **known)
    return EventSheet(rows, means, published, sorted(problems, key=lambda problem: problem[0]), slips)


def _average(
    magnitude_type: str, stations: Mapping[StationId, Sequence[Row]], settings: SheetSettings
) -> tuple[list[Row], EventMean, list[Slip]]:
    """The rows, mean and slips of one type, from each station's single readings. Its first gives its distance."""
    scale, corrections = settings.scale_for(magnitude_type), corrections_of(settings, magnitude_type, list(stations))
    singles = [
        _at_station(row, id, own[0].distance, correction, settings)
        for (id, own), correction in zip(stations.items(), corrections, strict=True)
        for row in own
    ]
    station = np.repeat(np.arange(len(stations)), [len(own) for own in stations.values()])
    rows, taken = _combine(singles, station, settings)
    repeats, each = own_repeats(scale), np.array([rows[index].magnitude for index in taken])
    magnitudes = average_stations(station[taken], each, len(stations), repeats)
    average, sd, count = summarise_events(np.zeros(len(stations), dtype=np.intp), magnitudes, 1)
    mean = EventMean(scale, average.item(), sd.item(), count.item())
    for index, row in rows.items():
        own = float(magnitudes[station[index]])
        counts = index in taken and (repeats == "median" or row.magnitude == own)
        rows[index] = replace(row, station_magnitude=own, deviation=own - mean.magnitude if counts else math.nan)

    correction_of = {row.station: row.correction for row in singles}
    slips = find_slips(
        [row.entries[0] for row in singles],
        (station, np.array([row.magnitude for row in singles])),
        magnitudes,
        lambda entry: measure(entry, settings, correction_of[entry.station]).magnitude,
    )
    return list(rows.values()), mean, slips


def _at_station(row: Row, id: StationId, distance: float, correction: float, settings: SheetSettings) -> Row:
    """The row with its station's id, distance and correction. It is measured again only if these change it."""
    placed = replace(row, station_id=id, distance=distance, correction=correction)
    return placed if distance == row.distance and math.isnan(correction) else _measured(placed, settings)


def _combine(singles: Sequence[Row], station: Codes, settings: SheetSettings) -> tuple[dict[int, Row], list[int]]:
    """The rows by index, with each pair in the place of its north reading, and the indices that the scale takes."""
    rows, scale = dict(enumerate(singles)), singles[0].scale
    component = np.array([Component.of_channel(row.component) for row in singles], dtype=np.intp)
    amplitude, period_s = np.array([(row.amplitude, row.period_s) for row in singles], dtype=np.float64).T
    combined = combine(station, component, amplitude, period_s, scale, own_combination(scale))
    for first, second, both, both_s, _ in zip(*(column.tolist() for column in combined), strict=True):
        if first != second:
            north, east = rows[first], rows.pop(second)
            pair = replace(
                north, lines=tuple(sorted({*north.lines, *east.lines})), entries=north.entries + east.entries
            )
            pair = replace(pair, component=_PAIR, amplitude=both, period_s=None if math.isnan(both_s) else both_s)
            rows[first] = _measured(pair, settings)
    return rows, combined.row.tolist()


def _read(text: str, settings: SheetSettings) -> tuple[list[Row], list[tuple[int, Message]]]:
    rows: list[Row] = []
    problems, event = [], ""
    for number, readings in lines.read_lines(text).items():
        try:
            if isinstance(readings, Message):
                raise InputError(readings)
            own_event = readings[0].get("event", "")
            if own_event and own_event != (event := event or own_event):
                raise InputError(Sheets.other_event(event=own_event))
            rows += [measure(entry, settings) for entry in entries_of(number, readings, settings)]
        except InputError as error:
            problems.append((number, error.message))
    return rows, problems


def entries_of(number: int, readings: Sequence[lines.Cells], settings: SheetSettings) -> list[Entry]:
    """The entries of one line. The settings give the type and units that it leaves out."""
    entries = []
    for part, cells in enumerate(readings):
        name = lines.magnitude_type(cells.get("type") or settings.magnitude_type)
        entry = entry_of(cells, name, settings.unit_for(name), settings.distance_unit)
        entries.append(replace(entry, line=number, part=part))
    return entries


def measure(entry: Entry, settings: SheetSettings, correction: float = math.nan) -> Row:
    """The row of one reading by itself, with this station correction. ``InputError`` names the field at fault."""
    scale = settings.scale_for(entry.magnitude_type)
    if entry.amplitude_unit in TRACE_UNITS and scale.family != "ML":
        raise InputError(Sheets.trace, field="amplitude")
    amplitude = convert_motion(
        entry.amplitude,
        entry.amplitude_unit,
        scale.amplitude_unit,
        period_s=entry.period_s,
        gain=scale.wood_anderson_gain,
    )
    if entry.distance_unit == S_MINUS_P:
        distance = convert_distance(_from_s_minus_p(entry.distance, settings)[0], "km", scale.distance_unit)
    else:
        distance = convert_distance(entry.distance, entry.distance_unit, scale.distance_unit)
    row = Row((entry.line,), entry.station, scale, entry.component, amplitude, entry.period_s, distance, math.nan)
    return _measured(replace(row, correction=correction, entries=(entry,)), settings)


def _from_s_minus_p(time_s: float, settings: SheetSettings) -> tuple[float, list[Message]]:
    """The epicentral distance in km, and any doubt of it."""
    hypocentral_km, depth_km = time_s * settings.s_minus_p_km_s, abs(settings.depth_km or 0)
    if not 0 < hypocentral_km <= _CRUSTAL_WAVES_KM:
        raise InputError(Sheets.too_far(most=_CRUSTAL_WAVES_KM / settings.s_minus_p_km_s), field="distance")
    if hypocentral_km < depth_km:
        return 0.0, [Sheets.above_source(distance=hypocentral_km)]
    doubts = [Sheets.mantle_waves(distance=hypocentral_km)] if hypocentral_km > _DIRECT_WAVES_KM else []
    return math.sqrt(hypocentral_km**2 - depth_km**2), doubts


def _measured(row: Row, settings: SheetSettings) -> Row:
    scale, depth_km, entry = row.scale, settings.depth_km, row.entries[0]
    magnitude = scale.magnitude(row.amplitude, period_s=row.period_s, distance=row.distance, depth_km=depth_km)
    warnings = scale.warnings(row.amplitude, period_s=row.period_s, distance=row.distance, depth_km=depth_km)
    if not row.is_suited:
        warnings.append(Sheets.unsuited(component=row.component, wanted=scale.components.label))
    if entry.distance_unit == S_MINUS_P:
        warnings += _from_s_minus_p(entry.distance, settings)[1]
    added = 0.0 if math.isnan(row.correction) else row.correction
    return replace(row, magnitude=magnitude + added, warnings=tuple(warnings))
