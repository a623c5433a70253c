"""The app's charts as Bokeh figures, for a notebook or a dashboard. Bokeh is imported only when one is asked for.

Each function gives its figures by name, and leaves out those for which the data are lacking.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, get_args

import numpy as np

from quakemag.attenuation import Inversion, Sources
from quakemag.calibration import Calibration, Corrected, Curve
from quakemag.charts import PALETTE, Axis, Chart, Series
from quakemag.charts.ranged import ranged_line
from quakemag.files import File
from quakemag.files.listing import listed
from quakemag.messages import LANGUAGES, InputError, InputTypeError, Language, Message, Phrase, first_few, raised_as
from quakemag.network import Check, Deviations
from quakemag.network.check import disagreements
from quakemag.network.one_event import one_event
from quakemag.network.places import locate_stations
from quakemag.options import as_count, as_instance, as_number, one_of
from quakemag.readings import Readings
from quakemag.regions import ALL
from quakemag.reports.attenuation import charts as attenuation
from quakemag.reports.attenuation.sources import moments_chart
from quakemag.reports.calibration.change import frequency_chart
from quakemag.reports.calibration.sections import corrections_chart, curve_chart
from quakemag.reports.deviations import charts as deviations
from quakemag.reports.deviations.event import event_chart
from quakemag.reports.nomogram import FARTHEST, Alignment
from quakemag.reports.waveforms.charts import trace_chart
from quakemag.reports.waveforms.instruments import instruments_chart, written_by_all
from quakemag.scales import SCALES, Quantities, Scale
from quakemag.scales.catalogue import as_scale
from quakemag.scales.comparison import SineWave, curve
from quakemag.stations import find_stations
from quakemag.units import convert_distance
from quakemag.waveforms import Archive, Measurements

if TYPE_CHECKING:
    from quakemag.charts.standalone import Figure

__all__ = ["check_figures", "figures", "page_figures", "record_figures", "scale_figures"]

Charts = Mapping[str, Chart | None]

_MOST_NAMES_LISTED = 20


class Figuring:
    no_such = Phrase("The result holds no “{name}”. It has: {names}.", "结果中没有“{name}”。现有：{names}。")
    no_figures = Phrase("A {given} has no figures. Give one of: {kinds}.", "{given} 没有图件。可用：{kinds}。")
    not_taken = Phrase("The figures of a {given} take no {name}.", "{given} 的图件不使用 {name}。")
    no_scale = Phrase("Name at least one scale: {ids}.", "请至少指定一个震级标度：{ids}。")
    bad_width = Phrase("The width is in pixels, and cannot be negative.", "宽度以像素为单位，不能为负数。")
    by_distance = Phrase("The same ground motion at other distances", "同一地动在不同震中距的震级")
    distance = Phrase("Epicentral distance ({unit})", "震中距（{unit}）")


def figures(
    result: Deviations | Calibration | Corrected | Curve | Inversion | Sources,
    *,
    station: str | None = None,
    event: str | None = None,
    region: str = ALL,
    language: Language = "en",
    width: int | None = None,
) -> "dict[str, Figure]":
    """Draw a result.

    Parameters
    ----------
    result : Deviations, Calibration, Corrected, Curve, Inversion or Sources
        What to draw.
    station : str, optional
        For deviations or an inversion: a station's id, such as ``YN.MAS`` or ``MAS``.
    event : str, optional
        For deviations or an inversion: an event's id.
    region : str
        For an inversion: the region to draw.
    language : {"en", "zh"}
        Of the titles, axes and legends.
    width : int, optional
        In pixels. Without it, all but maps fill the room that they get.

    Returns
    -------
    dict of Figure
        - ``Deviations``: ``means`` and ``map``. With a ``station``, its ``distance``, ``azimuth``, ``magnitude``,
          ``time`` and ``histogram``; with an ``event``, ``event_distance`` and ``event_azimuth``.
        - ``Calibration``: ``corrections`` and ``curve``. ``Curve``: ``curve``. ``Corrected``: ``frequency``.
        - ``Inversion``: ``q``, ``sites``, ``sources`` and ``residuals``, on which a ``station`` and an ``event`` stand
          out; with both, ``spectrum``. ``Sources``: ``moments``.

    Examples
    --------
    >>> from quakemag.network import deviations, station_magnitudes
    >>> from quakemag.readers import read
    >>> day = read(("day.csv", b"event,station,ML\\n1,BAS,3.0\\n1,MAS,3.4\\n"))
    >>> figures(deviations(station_magnitudes(day.readings)))["means"].title.text
    'Mean deviation of each station'
    """
    charts: Charts
    event = None if event is None else str(event)
    match result:
        case Deviations():
            charts = _of_deviations(result, station, event)
        case Calibration():
            found = curve_chart(result.curve, solved=bool(result.solved)) if result.curve else None
            charts = {"corrections": corrections_chart(result), "curve": found}
        case Corrected():
            charts = {"frequency": frequency_chart(result)}
        case Curve():
            charts = {"curve": curve_chart(result, solved=False)}
        case Inversion():
            charts = _of_inversion(result, station, event, str(region))
        case Sources():
            charts = {"moments": moments_chart(result)}
        case _:
            kinds = [kind.__name__ for kind in (Deviations, Calibration, Corrected, Curve, Inversion, Sources)]
            raise InputTypeError(Figuring.no_figures(given=type(result).__name__, kinds=kinds), field="result")
    has_parts = isinstance(result, Deviations | Inversion)
    for name, is_given, is_taken in (
        ("station", station is not None, has_parts),
        ("event", event is not None, has_parts),
        ("region", region != ALL, isinstance(result, Inversion)),
    ):
        if is_given and not is_taken:
            raise InputError(Figuring.not_taken(given=type(result).__name__, name=name), field=name)
    return _draw(charts, language, width)


def check_figures(
    check: Check, readings: Readings, *, language: Language = "en", width: int | None = None
) -> "dict[str, Figure]":
    """Draw the check of a report.

    Parameters
    ----------
    check : Check
        The result of ``check_report``.
    readings : Readings
        Those that were checked.
    language, width
        As in ``figures``.

    Returns
    -------
    dict of Figure
        ``disagreements``: the computed minus the printed magnitudes, against distance.
    """
    check, readings = as_instance(check, Check, "check"), as_instance(readings, Readings, "readings")
    found = disagreements(readings, check.magnitude_type, check.matches[0], check.rules)
    return _draw({"disagreements": deviations.disagreements_chart(found)}, language, width)


def record_figures(
    measurements: Measurements, archive: Archive, key: str, *, language: Language = "en", width: int | None = None
) -> "dict[str, Figure]":
    """Draw the record behind one measurement.

    Parameters
    ----------
    measurements : Measurements
        The result of ``measure``.
    archive : Archive
        The records that were measured.
    key : str
        The ``key`` of one of ``measurements.rows``.
    language, width
        As in ``figures``.

    Returns
    -------
    dict of Figure
        ``trace``, with the swing that was read, and what other ``instruments`` would write.
    """
    as_instance(measurements, Measurements, "measurements")
    _place(key, [row.key for row in measurements.rows], "key")
    view = measurements.view(as_instance(archive, Archive, "archive"), key)
    instruments = instruments_chart(view, written_by_all(view), None, language)
    return _draw({"trace": trace_chart(view), "instruments": instruments}, language, width)


def scale_figures(
    *scales: Scale | str | Sequence[Scale | str],
    amplitude_um: float,
    period_s: float,
    distance_km: float,
    depth_km: float = 0,
    language: Language = "en",
    width: int | None = None,
) -> "dict[str, Figure]":
    """Draw what several scales make of one ground displacement.

    Parameters
    ----------
    *scales : Scale or str
        Scales or their ids, one by one or in a list.
    amplitude_um : float
        The displacement in µm, zero to peak.
    period_s : float
        Its period in s.
    distance_km, depth_km : float
        The epicentral distance and the focal depth, in km.
    language, width
        As in ``figures``.

    Returns
    -------
    dict of Figure
        Each scale's magnitude against ``distance``, and the first one's ``nomogram``.

    Examples
    --------
    >>> list(scale_figures("ms-prague", "ms-20", amplitude_um=10, period_s=20, distance_km=5000))
    ['distance', 'nomogram']
    """
    groups = (given if isinstance(given, Iterable) and not isinstance(given, str) else [given] for given in scales)
    chosen = [as_scale(scale) for group in groups for scale in group]
    if not chosen:
        raise InputError(Figuring.no_scale(ids=list(SCALES)), field="scales")
    with raised_as(InputTypeError):
        amplitude_um, distance_km = as_number(amplitude_um, "amplitude_um"), as_number(distance_km, "distance_km")
    first, unit = chosen[0], chosen[0].distance_unit
    here = SineWave(amplitude_um, period_s, float(convert_distance(distance_km, "km", unit)), depth_km, "um", unit)
    first.magnitude(here.amplitude_for(first), period_s=period_s, distance=here.distance, depth_km=depth_km)
    grid, series = np.geomspace(1, max(FARTHEST[unit], float(here.distance)), 200), []
    for index, scale in enumerate(chosen):
        along = curve(scale, SineWave(amplitude_um, period_s, grid, depth_km, "um", unit))
        colour = PALETTE[index % len(PALETTE)]
        series += ranged_line(grid, np.where(along.plausible, along.values, np.nan), along.valid, scale.name, colour)
        at = curve(scale, here)
        series.append(Series("points", here.distance, at.values if at.plausible else np.nan, colour=colour, size=11))
    x = Axis(Figuring.distance(unit=unit.replace("deg", "°")), log=unit == "km")
    charts = {
        "distance": Chart(Figuring.by_distance, x, Axis(Quantities.magnitude), series),
        "nomogram": Alignment.of(first, here).chart(first.name) if first.family in ("Ms", "ML") else None,
    }
    return _draw(charts, language, width)


def page_figures(
    address: str,
    *files: File,
    controls: Mapping[str, object] | None = None,
    language: Language = "en",
    width: int | None = None,
) -> "dict[str, Figure]":
    """Draw whatever a page of the app draws.

    Parameters
    ----------
    address : str
        Such as ``#conversions``, or a link that was copied from the app.
    *files : path or (name, bytes)
        Files to drop on the page.
    controls : mapping, optional
        Values to set then, by their names in the page. ``{"example": ""}`` presses the example's button.
    language, width
        As in ``figures``.

    Returns
    -------
    dict of Figure
        The page's charts, by their names in it.
    """
    from quakemag_web.app import App
    from quakemag_web.headless import page_charts

    one_of(language, LANGUAGES, "language")
    as_instance(address, str, "address")
    as_instance(controls or {}, Mapping, "controls")  # type: ignore[type-abstract]
    contents = []
    for name, content, _ in listed(files) if files else ():
        if isinstance(content, Message):
            raise InputError(content)
        contents.append((name, content.whole()))
    return _draw(page_charts(App(language=language), address, contents, controls or {}), language, width)


def _of_deviations(result: Deviations, station: str | None, event: str | None) -> Charts:
    rows = result.magnitudes.rows
    charts: dict[str, Chart | None] = {}
    if station is not None:
        names = rows.stations.name.tolist()
        station = _station(station, names)
        index = names.index(station)
        charts |= {way: deviations.station_chart(result, index, way) for way in get_args(deviations.Against)}
        charts["histogram"] = deviations.histogram_chart(result, index)
    if event is not None:
        index = _place(event, rows.events.id.tolist(), "event")
        one = one_event(result.magnitudes, index, result.magnitude_type, result.settings)
        charts["event_distance"] = event_chart(one, "distance", station or "")
        charts["event_azimuth"] = event_chart(one, "azimuth", station or "")
    return {
        "means": deviations.means_chart(result),
        "map": deviations.map_chart(result, locate_stations(rows)),
    } | charts


def _of_inversion(inversion: Inversion, station: str | None, event: str | None, region: str) -> Charts:
    _place(region, list(inversion.regions), "region")
    result = inversion.regions[region]
    if station is not None:
        station = _station(station, result.stations.tolist())
    if event is not None:
        _place(event, result.events.tolist(), "event")
    rows = np.flatnonzero((result.spectra.station == station) & (result.spectra.event == event)).tolist()
    return {
        "q": attenuation.q_chart(inversion, region),
        "sites": attenuation.sites_chart(result, station),
        "sources": attenuation.sources_chart(result, event),
        "residuals": attenuation.residuals_chart(result),
        "spectrum": attenuation.spectrum_chart(result.spectra, rows[0], result) if rows else None,
    }


def _station(name: str, names: Sequence[str]) -> str:
    """Return a station's name as the result has it, from any spelling of its id."""
    (found,) = find_stations([str(name)], names, one_to_one=False)
    return names[_place(name, names, "station") if found is None or name in names else found]


def _place(name: str, names: Sequence[str], field: str) -> int:
    """Return the index of a name, or refuse it and list the first of those that there are."""
    if name not in names:
        shown = first_few(names, _MOST_NAMES_LISTED)
        raise InputError(Figuring.no_such(name=name, names=shown), field=field)
    return names.index(name)


def _draw(charts: Charts, language: Language, width: int | None) -> "dict[str, Figure]":
    one_of(language, LANGUAGES, "language")
    if width is not None:
        with raised_as(InputTypeError):
            width = as_count(width, "width")
        if width < 0:
            raise InputError(Figuring.bad_width, field="width")
    try:
        from quakemag.charts.standalone import to_bokeh
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError("Figures need Bokeh: pip install bokeh", name=error.name) from error
    return {name: to_bokeh(chart, language, width) for name, chart in charts.items() if chart}
