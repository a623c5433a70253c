"""What an inversion found: Q first, then sites, sources, checks and downloads."""

from collections.abc import Callable
from functools import partial

import numpy as np

from quakemag.attenuation import Inversion, RegionResult
from quakemag.attenuation.checks import SiteComparison, compare_sites
from quakemag.frames import Frame
from quakemag.grouping import Floats, Names
from quakemag.messages import InputError, Text
from quakemag.numbers import parse_number
from quakemag.reports.attenuation import charts, frames, sections
from quakemag.reports.attenuation.sources import Brune, sources_section
from quakemag.reports.attenuation.wording import AttenuationTerms, Remarks, Topics, region_label, short_name
from quakemag.reports.document import html_report
from quakemag_web.markup import Child, Markup, h
from quakemag_web.pages.inversion.conditions import in_words, inversion_conditions
from quakemag_web.pages.inversion.parts import MOST_CHOICES, figure, grid
from quakemag_web.pages.inversion.sources import measured_magnitudes, sources_card
from quakemag_web.pages.inversion.state import InversionState
from quakemag_web.translations.inversion import FromRecords, Invert
from quakemag_web.translations.shell import Pages
from quakemag_web.widgets import Column, Relay, Tap, button, card, chart, csv_button, fold, note, number, select, table
from quakemag_web.widgets.chart_files import chart_downloads

_FRAME_LABELS = {
    "fit": Invert.fit,
    "frequencies": Topics.frequencies,
    "sites": Topics.sites,
    "sources": Topics.sources,
    "residuals": Topics.residuals,
    "spreading": AttenuationTerms.assumption,
}


def headline(state: InversionState, inversion: Inversion) -> Markup:
    law = None
    if fit := inversion.regions[state.region(inversion)].fit:
        power = h("i", "f"), h("sup", number(fit.eta, 3), id="eta")
        formula = h("output", h("span", number(fit.q0, 1), id="q0"), "\u2009", power)
        law = h("div.headline", h("span.symbol", h("i", "Q"), "(", h("i", "f"), ") ="), formula)
    regions = {name: region_label(name) for name in inversion.regions}
    return h("div.answer", law, select(state.view, "region", Invert.show, regions) if len(regions) > 1 else None)


def answer(state: InversionState, inversion: Inversion) -> Child:
    region = state.region(inversion)
    result = inversion.regions[region]
    return (
        grid("fits", Invert.fit, sections.fits_grid(inversion)),
        [note(message, "warning") for message in inversion.notes],
        None if np.isnan(result.q).all() else _q_chart(state, inversion, region),
        fold(
            "frequency-fold",
            Topics.frequencies,
            grid("frequencies", Topics.frequencies, sections.frequencies_grid(result)),
            is_open=result.fit is None,
        ),
    )


def _q_chart(state: InversionState, inversion: Inversion, region: str) -> Child:
    def tapped(tap: Tap) -> None:
        if tap.mark is not None:
            state.view["frequency"] = str(tap.x)

    drawing = charts.q_chart(inversion, region)
    caption = Remarks.intervals, " ", sections.describe_model(inversion.settings), " ", Invert.tap
    files = chart_downloads(state.session, "q", drawing) if state.is_current else None
    return chart("q", drawing, caption=caption, tapped=tapped, reveal="decay-card"), files


def _decay(state: InversionState, result: RegionResult) -> Child:
    """The frequency nearest to the one that was chosen, or else the first in the band."""
    hz, resolved = result.frequency_hz, np.flatnonzero(~np.isnan(result.c_per_km))
    try:
        wanted_hz = max(parse_number(state.view["frequency"], AttenuationTerms.frequency), 1e-9)
    except InputError:
        wanted_hz = hz[result.in_band.argmax()]
    column = int(resolved[np.abs(np.log(hz[resolved] / wanted_hz)).argmin()])
    choices = {str(hz[each]): f"{hz[each]:.3g}" for each in resolved}
    shown = Relay("frequency", str(hz[column]), partial(state.view.__setitem__, "frequency"))
    menu = select(shown, "frequency", AttenuationTerms.frequency, choices)
    return menu, figure(state, "decay", charts.decay_chart(result, column), Invert.decay, opens=state.open_named)


def details(state: InversionState, inversion: Inversion) -> Child:
    region = state.region(inversion)
    result, comparison = inversion.regions[region], _site_comparison(state, inversion.regions[region])
    if np.isnan(result.c_per_km).all():
        return None
    trials, solvers = state.trials(inversion, region), state.solvers.get(region)
    agreement = (
        grid("solvers", Topics.solvers, sections.solvers_grid(solvers))
        if solvers
        else h("div.row", button("compare", Invert.compare, lambda: state.compare(inversion)))
    )
    omitted = charts.omitted(len(result.spectra), charts.MOST_POINTS)
    residuals = charts.residuals_chart(result)
    paths = None
    if local := state.local:
        from quakemag_web.pages.inversion.records import paths_card

        paths = paths_card(state, local, inversion, result)
    first = [
        card("decay-card", Topics.decay, _decay(state, result)),
        card(
            "residual-card",
            Topics.residuals,
            figure(state, "residuals", residuals, Remarks.residuals, omitted, opens=state.open_named),
        ),
        card("site-card", Topics.sites, _curves(state, result, "station", result.stations, result.lg_site)),
        card("source-card", Topics.sources, _curves(state, result, "event", result.events, result.lg_source)),
    ]
    checks = [
        card(
            "spreading-card",
            Topics.spreading,
            [h("p", message) for message in sections.describe_spreading(trials)],
            grid("spreading", Topics.spreading, sections.spreading_grid(result, trials)),
        ),
        card("solver-card", Topics.solvers, agreement, h("p.hint", Remarks.solvers)),
    ]
    finding = card("deviation-card", Topics.deviations, _deviations(state, comparison)), paths
    return h("div.two-up", first), sources_card(state, result), h("div.two-up", finding), h("div.two-up", checks)


def _curves(state: InversionState, result: RegionResult, kind: str, names: Names, lg_values: Floats) -> Child:
    """Every station's or event's curve, with one picked out, and a table of their levels."""
    sources_chart = partial(charts.sources_chart, sources=state.fitted_sources(result)[0])
    label, level, remark, draw, opens = (
        (
            AttenuationTerms.station,
            AttenuationTerms.amplification,
            Remarks.sites,
            charts.sites_chart,
            state.open_station,
        )
        if kind == "station"
        else (AttenuationTerms.event, AttenuationTerms.source, Remarks.sources, sources_chart, state.open_event)
    )
    omitted = charts.omitted(len(names), charts.MOST_CURVES)
    choices = {name: short_name(name) for name in names[:MOST_CHOICES]}
    chosen, means = state.view[kind] if state.view[kind] in choices else names[0], 10 ** result.band_mean(lg_values)
    columns = [Column(label, names), Column(level, means, 2, cell=lambda row: f"{means[row]:.3g}".replace("nan", "—"))]
    return (
        select(state.view, kind, label, choices),
        figure(state, f"{kind}-curves", draw(result, chosen), remark, omitted, opens=opens),
        fold(f"{kind}-fold", level, table(f"{kind}-levels", level, columns, state=state.view, rows=10)),
    )


def _site_comparison(state: InversionState, result: RegionResult) -> SiteComparison | None:
    session = state.session
    if state.chain:
        return state.local.against_sites(result) if state.local else None
    if "report" not in session.files:
        return None
    from quakemag_web.pages.stations.workspace import Workspace

    workspace = session.shared(Workspace)
    if (report := workspace.report) is None:
        return None
    try:
        stations = workspace.deviations(report).stations
    except InputError:
        return compare_sites(result, np.empty(0, dtype=object), np.empty(0), np.empty(0, np.intp))
    return compare_sites(result, stations.station, stations.mean_deviation, stations.n)


def _deviations(state: InversionState, comparison: SiteComparison | None) -> Child:
    if comparison is None and state.chain:
        why = FromRecords.measuring if state.session.task else FromRecords.no_magnitudes
        return h("p.hint", why, " ", h("a", FromRecords.see_readings, href="#waveforms"))
    if comparison is None:
        return h("p.hint", Invert.load_report, " ", h("a", Pages.stations, href="#stations"))
    if not len(comparison.station):
        return h("p.hint", Invert.no_match)
    drawing, said = charts.deviations_chart(comparison), sections.describe_sites(comparison)
    return figure(state, "site-deviations", drawing, said, opens=state.open_station)


def downloads(state: InversionState) -> Markup | None:
    buttons = _inversion_downloads(state, state.inversion) if state.inversion and state.is_current else []
    if state.made and state.has_current_spectra:
        from quakemag_web.pages.inversion.records import record_downloads

        buttons[1:1] = record_downloads(state, state.made)
    return card("downloads", Invert.downloads, h("div.row", buttons)) if buttons else None


def _inversion_downloads(state: InversionState, inversion: Inversion) -> list[Markup]:
    session, result = state.session, inversion.regions[state.region(inversion)]

    def csv(name: str, label: Text, frame: Callable[[], Frame]) -> Markup:
        return csv_button(session, f"q-{name}", Invert.csv(table=label), frame)

    buttons = [csv(name, _FRAME_LABELS[name], partial(frame, inversion)) for name, frame in frames.FRAMES.items()]
    buttons.append(csv("selection", Topics.selection, lambda: frames.funnel_frame(inversion, session.language)))
    if (sources := state.fitted_sources(result)[0]) and len(sources.event):
        buttons.append(csv("brune", Brune.title, sources.as_columns))
    if state.solvers:
        buttons.append(csv("solvers", AttenuationTerms.solver, lambda: frames.solvers_frame(state.solvers)))
    if (comparison := _site_comparison(state, result)) and len(comparison.station):
        buttons.append(csv("deviations", AttenuationTerms.deviation, partial(frames.site_comparison_frame, comparison)))
    save = partial(state.compare, inversion, partial(_save_report, state, inversion))
    return [button("download-report", Invert.report, save, style="primary"), *buttons]


def _save_report(state: InversionState, inversion: Inversion) -> None:
    notes: list[Text] = [*state.simulation_notes]
    last = []
    if (sources := state.fitted_sources(inversion.overall)[0]) and len(sources.event):
        last.append(sources_section(sources, measured_magnitudes(state, sources)))
    if state.made:
        from quakemag.reports.attenuation.records import count_records
        from quakemag_web.pages.inversion.records import paths_sections

        notes += [*count_records(state.made), FromRecords.method(), *state.made.notes]
        last += paths_sections(state, state.local, inversion) if state.local else []
    elif state.upload.result:
        notes = [Invert.files(files=[name for name, _ in state.upload.files]), *notes, *state.upload.result.notes]
    if state.spectra:
        notes = [*in_words(inversion_conditions(state, state.spectra)), *notes]
    sites = _site_comparison(state, inversion.overall)
    parts = [*sections.report_sections(inversion, notes=notes, solvers=state.solvers, sites=sites), *last]
    state.session.save("attenuation.html", html_report(Invert.title, parts, state.session.language), "text/html")
