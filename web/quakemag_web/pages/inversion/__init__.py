"""The inversion page: from records or spectra to Q(f), sites and sources."""

from quakemag.attenuation import Spectra, SpectraReport
from quakemag.attenuation.columns import SPECTRA_FIELDS
from quakemag.attenuation.examples import TEMPLATE_CSV, simulated_spectra_csv
from quakemag.messages import InputError, Text
from quakemag.reports.attenuation.sections import funnel_grid
from quakemag.reports.attenuation.wording import Topics
from quakemag_web.markup import Child, Markup, h, join
from quakemag_web.pages import Page
from quakemag_web.pages.inversion.parts import grid
from quakemag_web.pages.inversion.results import answer, details, downloads
from quakemag_web.pages.inversion.spectrum import spectrum_card
from quakemag_web.pages.inversion.state import EXAMPLE, RECORDS, SIMULATED, TABLE, InversionState
from quakemag_web.translations.inversion import FromRecords, Invert
from quakemag_web.widgets import button, card, dropzone, fold, heading, note, segmented, stats
from quakemag_web.widgets.records import records_picker
from quakemag_web.widgets.upload import upload_error, upload_layout, upload_problems

_SOURCES = {TABLE: Invert.table, RECORDS: FromRecords.records, SIMULATED: FromRecords.simulated}


class InversionPage(Page):
    def render(self) -> Markup:
        bench = self.session.shared(InversionState)
        bench.follow()
        sources = {name: label for name, label in _SOURCES.items() if name in bench.sources}
        pickers = _pickers(bench)
        return join(
            heading(Invert.title, Invert.lead),
            fold("inversion-pickers", Invert.other_data, pickers) if bench.spectra else pickers,
            segmented(bench.choice, "source", Invert.source, sources) if len(sources) > 1 else None,
            upload_error(bench.upload, SPECTRA_FIELDS),
            _outcome(bench, bench.spectra) if bench.spectra else _waiting(bench),
        )


def _pickers(bench: InversionState) -> Markup:
    session, upload = bench.session, bench.upload
    spectra = dropzone(
        "spectra",
        Invert.choose,
        upload.choose,
        h("p.hint", Invert.drop),
        button("example", Invert.example, lambda: upload.open([(EXAMPLE, simulated_spectra_csv())])),
        button("template", Invert.template, lambda: session.save("spectra-template.csv", TEMPLATE_CSV, "text/csv")),
        multiple=True,
    )
    records = records_picker(session, button("chain-example", FromRecords.example, lambda: bench.use(SIMULATED)))
    return h(
        "div.two-up.pickers",
        h("div.stack", h("h2", Invert.from_spectra), spectra),
        h("div.stack", h("h2", FromRecords.from_records), records),
    )


def _waiting(bench: InversionState) -> Child:
    if chain := bench.chain:
        from quakemag_web.pages.inversion.records import without_spectra

        return without_spectra(bench, chain)
    return _state(bench) if bench.upload.files and not bench.upload.error else None


def _outcome(bench: InversionState, spectra: Spectra) -> Child:
    inversion, state = bench.inversion, _state(bench)
    badge = h("span.badge.warning", Invert.simulated) if bench.simulation_notes else None
    first = card("result", Invert.result, state, answer(bench, inversion) if inversion else None, actions=badge)
    return (
        h("div.workbench", first, _summary(bench, spectra)),
        spectrum_card(bench, spectra),
        details(bench, inversion) if inversion else None,
        downloads(bench),
    )


def _state(bench: InversionState) -> Child:
    """Whatever stands between the settings and the result."""
    if bench.is_current:
        return _refusal(bench, bench.error) if bench.error else None
    if bench.session.task and not bench.form.errors:
        return None if bench.inversion else h("p.hint", Invert.inverting)
    causes = [(message, " ") for message in bench.form.errors.values() or [Invert.unfinished()]]
    said = note((causes, Invert.earlier if bench.inversion else None), "warning")
    return h("div.row", said, None if bench.form.errors else button("run", Invert.run, bench.start), id="unfinished")


def _refusal(bench: InversionState, error: InputError) -> Markup:
    """The study's range of magnitudes is the rule that most often leaves nothing."""
    settings, magnitude = bench.form.read(), bench.spectra.magnitude if bench.spectra else None
    limits = settings.rules.magnitude_range if settings else None
    outside = limits and magnitude is not None and ((magnitude < limits[0]) | (magnitude > limits[1])).any()
    offer = h("div.row", button("any-magnitude", Invert.any_magnitude, bench.form.take_any_magnitude, style="primary"))
    return h("div.stack", note(error.message, "error"), offer if outside else None, id="no-result")


def _summary(bench: InversionState, spectra: Spectra) -> Markup:
    inversion, hz = bench.inversion, spectra.frequency_hz
    used = f"{len(inversion.selection.spectra):,}" if inversion else "—"
    counts: dict[Text, str] = {
        Invert.used: f"{used} / {len(spectra):,}",
        Invert.frequencies(count=len(hz)): f"{hz[0]:.3g}–{hz[-1]:.3g} Hz",
    }
    title: Child = None
    about: Child = None
    if (chain := bench.chain) and bench.made:
        from quakemag_web.pages.inversion.records import about_records

        title, about = _SOURCES[bench.source], about_records(bench, chain, bench.made)
    elif report := bench.upload.result:
        title, about = ", ".join(name for name, _ in bench.upload.files), _about_table(bench, report)
    funnel = grid("funnel", Topics.selection, funnel_grid(inversion)) if inversion else None
    notes = [*bench.simulation_notes, *(inversion.selection.notes if inversion else ())]
    return card(
        "summary",
        h("span.source-name", title),
        stats(counts.items()),
        bench.form.render(spectra, funnel, needs_selection=bench.error is not None, is_table=bench.source == TABLE),
        about,
        [note(message) for message in notes],
    )


def _about_table(bench: InversionState, report: SpectraReport) -> Child:
    return (
        upload_layout(bench.upload, report.layouts, SPECTRA_FIELDS, ("distance_unit", "decimal_mark", "encoding")),
        upload_problems(bench.upload, report.problems),
        [note(message) for message in report.notes],
    )
