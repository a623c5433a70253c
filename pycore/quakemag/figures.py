"""The app's charts as Bokeh figures, for a notebook or a dashboard. Bokeh is imported only when one is asked for.

Each function gives its figures by name, and leaves out those for which the data are lacking. Without a ``width`` in
pixels, all but maps fill the room that they get.
"""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, get_args

import numpy as np

from quakemag.attenuation import Inversion, Sources
from quakemag.calibration import Calibration, Corrected, Curve
from quakemag.charts import PALETTE, Axis, Chart, Series
from quakemag.charts.ranged import ranged_line
from quakemag.files import File
from quakemag.files.listing import listed
from quakemag.messages import InputError, Language, Message, Phrase
from quakemag.network import Check, Deviations
from quakemag.network.check import disagreements
from quakemag.network.one_event import one_event
from quakemag.network.places import locate_stations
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
from quakemag.scales import Scale, get_scale
from quakemag.scales.comparison import SineWave, curve
from quakemag.units import convert_distance
from quakemag.waveforms import Archive, Measurements

if TYPE_CHECKING:
    from quakemag.charts.standalone import Figure

__all__ = ["check_figures", "figures", "page_figures", "record_figures", "scale_figures"]

Charts = Mapping[str, Chart | None]


class Figuring:
    no_such = Phrase("The result holds no “{name}”.", "结果中没有“{name}”。")
    by_distance = Phrase("The same ground motion at other distances", "同一地动在不同震中距的震级")
    distance = Phrase("Epicentral distance ({unit})", "震中距（{unit}）")
    magnitude = Phrase("Magnitude", "震级")


def figures(
    result: Deviations | Calibration | Corrected | Curve | Inversion | Sources,
    *,
    station: str | None = None,
    event: str | None = None,
    region: str = ALL,
    language: Language = "en",
    width: int | None = None,
) -> "dict[str, Figure]":
    """A result's figures.

    - ``Deviations``: ``means`` and ``map``. With a ``station``, its ``distance``, ``azimuth``, ``magnitude``, ``time``
      and ``histogram``; with an ``event``, ``event_distance`` and ``event_azimuth``.
    - ``Calibration``: ``corrections`` and ``curve``. ``Curve``: ``curve``. ``Corrected``: ``frequency``.
    - ``Inversion``, for one ``region``: ``q``, ``sites``, ``sources`` and ``residuals``, on which a ``station`` and an
      ``event`` stand out; with both, ``spectrum``. ``Sources``: ``moments``.
    """
    charts: Charts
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
            charts = _of_inversion(result, station, event, region)
        case Sources():
            charts = {"moments": moments_chart(result)}
        case _:
            raise TypeError(f"A {type(result).__name__} has no figures.")
    return _draw(charts, language, width)


def check_figures(
    check: Check, readings: Readings, *, language: Language = "en", width: int | None = None
) -> "dict[str, Figure]":
    """``disagreements``: the computed minus the printed magnitudes of the readings that were checked."""
    found = disagreements(readings, check.magnitude_type, check.matches[0], check.rules)
    return _draw({"disagreements": deviations.disagreements_chart(found)}, language, width)


def record_figures(
    measurements: Measurements, archive: Archive, key: str, *, language: Language = "en", width: int | None = None
) -> "dict[str, Figure]":
    """For the row with that ``key``: its ``trace`` with the swing, and what other ``instruments`` would write."""
    view = measurements.view(archive, key)
    instruments = instruments_chart(view, written_by_all(view), None, language)
    return _draw({"trace": trace_chart(view), "instruments": instruments}, language, width)


def scale_figures(
    *scales: Scale | str,
    amplitude_um: float,
    period_s: float,
    distance_km: float,
    depth_km: float = 0,
    language: Language = "en",
    width: int | None = None,
) -> "dict[str, Figure]":
    """For a ground displacement: each scale's magnitude against ``distance``, and the first one's ``nomogram``."""
    chosen = [get_scale(scale) if isinstance(scale, str) else scale for scale in scales]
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
        "distance": Chart(Figuring.by_distance, x, Axis(Figuring.magnitude), series),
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
    """Whatever a page of the app draws, at an address such as ``#conversions`` or a link that was copied from it.

    ``files`` are dropped on it. ``controls`` are then set by their names in the page, as ``{"example": ""}`` presses
    the example's button.
    """
    from quakemag_web.app import App
    from quakemag_web.headless import page_charts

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
        index = _place(station, rows.stations.name.tolist())
        charts |= {way: deviations.station_chart(result, index, way) for way in get_args(deviations.Against)}
        charts["histogram"] = deviations.histogram_chart(result, index)
    if event is not None:
        index = _place(event, rows.events.id.tolist())
        one = one_event(result.magnitudes, index, result.magnitude_type, result.settings)
        charts["event_distance"] = event_chart(one, "distance", station or "")
        charts["event_azimuth"] = event_chart(one, "azimuth", station or "")
    return {
        "means": deviations.means_chart(result),
        "map": deviations.map_chart(result, locate_stations(rows)),
    } | charts


def _of_inversion(inversion: Inversion, station: str | None, event: str | None, region: str) -> Charts:
    _place(region, list(inversion.regions))
    result = inversion.regions[region]
    for name, names in ((station, result.stations), (event, result.events)):
        if name is not None:
            _place(name, names.tolist())
    rows = np.flatnonzero((result.spectra.station == station) & (result.spectra.event == event)).tolist()
    return {
        "q": attenuation.q_chart(inversion, region),
        "sites": attenuation.sites_chart(result, station),
        "sources": attenuation.sources_chart(result, event),
        "residuals": attenuation.residuals_chart(result),
        "spectrum": attenuation.spectrum_chart(result.spectra, rows[0], result) if rows else None,
    }


def _place(name: str, names: Sequence[str]) -> int:
    if name not in names:
        raise InputError(Figuring.no_such(name=name))
    return names.index(name)


def _draw(charts: Charts, language: Language, width: int | None) -> "dict[str, Figure]":
    try:
        from quakemag.charts.standalone import to_bokeh
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError("Figures need Bokeh: pip install bokeh", name=error.name) from error
    return {name: to_bokeh(chart, language, width) for name, chart in charts.items() if chart}
