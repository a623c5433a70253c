"""The inversion page: from records or spectra to Q(f), sites and sources."""

from quakemag.attenuation import Spectra, SpectraReport
from quakemag.attenuation.columns import SPECTRA_FIELDS
from quakemag.attenuation.examples import TEMPLATE_CSV, simulated_spectra_csv
from quakemag.attenuation.selection import active_rules
from quakemag.messages import InputError, Text
from quakemag.reports.attenuation.sections import funnel_grid
from quakemag.reports.attenuation.wording import Topics
from quakemag_web.markup import Child, Markup, h, join
from quakemag_web.pages import Page
from quakemag_web.pages.inversion.conditions import inversion_conditions, lifting
from quakemag_web.pages.inversion.parts import grid
from quakemag_web.pages.inversion.results import answer, details, downloads, headline
from quakemag_web.pages.inversion.spectrum import spectrum_card
from quakemag_web.pages.inversion.state import EXAMPLE, RECORDS, SIMULATED, TABLE, InversionState
from quakemag_web.translations.inversion import FromRecords, Invert, Limiting
from quakemag_web.widgets import button, card, dropzone, fold, heading, note, segmented, stats
from quakemag_web.widgets.conditions import conditions
from quakemag_web.widgets.records import records_picker
from quakemag_web.widgets.upload import upload_error, upload_layout, upload_problems

_SOURCES = {TABLE: Invert.table, RECORDS: FromRecords.records, SIMULATED: FromRecords.simulated}


class InversionPage(Page):
    def render(self) -> Markup:
        state = self.session.shared(InversionState)
        state.follow()
        sources = {name: label for name, label in _SOURCES.items() if name in state.sources}
        pickers = _pickers(state)
        return join(
            heading(Invert.title, Invert.lead),
            fold("inversion-pickers", Invert.other_data, pickers) if state.spectra else pickers,
            segmented(state.choice, "source", Invert.source, sources) if len(sources) > 1 else None,
            upload_error(state.upload, SPECTRA_FIELDS),
            _outcome(state, state.spectra) if state.spectra else _waiting(state),
        )


def _pickers(state: InversionState) -> Markup:
    session, upload = state.session, state.upload
    spectra = dropzone(
        "spectra",
        Invert.choose,
        state.choose,
        h("p.hint", Invert.drop),
        button("example", Invert.example, lambda: upload.open([(EXAMPLE, simulated_spectra_csv())])),
        button("template", Invert.template, lambda: session.save("spectra-template.csv", TEMPLATE_CSV, "text/csv")),
        multiple=True,
    )
    records = records_picker(session, button("chain-example", FromRecords.example, lambda: state.use(SIMULATED)))
    return h(
        "div.two-up.pickers",
        h("div.stack", h("h2", Invert.from_spectra), spectra),
        h("div.stack", h("h2", FromRecords.from_records), records),
    )


def _waiting(state: InversionState) -> Child:
    if chain := state.chain:
        from quakemag_web.pages.inversion.records import without_spectra

        return without_spectra(state, chain)
    return _obstacle(state) if state.upload.files and not state.upload.error else None


def _outcome(state: InversionState, spectra: Spectra) -> Child:
    inversion, is_outdated = state.inversion, not state.is_current
    badge = h("span.badge.warning", Invert.simulated) if state.simulation_notes else None
    first = card(
        "result",
        Invert.result,
        h("div.stack.collapsible", _obstacle(state), _lapsed(state), id="obstacle"),
        headline(state, inversion) if inversion else None,
        conditions(state.session, "conditions", inversion_conditions(state, spectra)),
        answer(state, inversion) if inversion else None,
        actions=badge,
    )
    return h(
        "div.stack",
        h("div.workbench", first, _summary(state, spectra)),
        spectrum_card(state, spectra),
        h("div.stack", details(state, inversion), id="inversion-details", inert=is_outdated) if inversion else None,
        downloads(state),
        id="inversion-outcome",
        data_outdated=is_outdated,
    )


def _obstacle(state: InversionState) -> Child:
    """Why there is no result for the present settings: a refusal, a refused field, or an unfinished run."""
    if state.is_current:
        return _refusal(state, state.error) if state.error else None
    if state.is_running:
        return h("p.hint", Invert.earlier if state.inversion else Invert.inverting, id="outdated")
    said = note([(message, " ") for message in state.form.errors.values() or [Invert.unfinished()]], "warning")
    return h("div.row", said, None if state.form.errors else button("run", Invert.run, state.start), id="unfinished")


def _refusal(state: InversionState, error: InputError) -> Markup:
    """The error, with an offer to lift the rule that it blames."""
    settings, spectra, offer = state.settings(), state.spectra, None
    rules = active_rules(spectra, settings.rules) if spectra and settings else {}
    if rule := next((rule for rule in rules if rule == error.field), None):

        def lift() -> None:
            with state.session.undoable(Limiting.the_rule, with_defaults=True):
                lifting(state, rule)()

        name, label = ("any-magnitude", Invert.any_magnitude) if rule == "magnitudes" else ("lift-rule", Limiting.lift)
        offer = h("div.row", button(name, label, lift, style="primary"))
    return h("div.stack", note(error.message, "error"), offer, id="no-result")


def _lapsed(state: InversionState) -> Child:
    if not state.lapsed:
        return None
    forget = button("forget-lapsed", Limiting.forget_lapsed, state.forget_lapsed, style="quiet")
    return note(h("div.row", h("p", Limiting.lapsed(count=len(state.lapsed))), forget, id="lapsed-choices"), "warning")


def _summary(state: InversionState, spectra: Spectra) -> Markup:
    inversion, hz = state.inversion, spectra.frequency_hz
    used = f"{len(inversion.selection.spectra):,}" if inversion else "—"
    counts: dict[Text, str] = {
        Invert.used: f"{used} / {len(spectra):,}",
        Invert.frequencies(count=len(hz)): f"{hz[0]:.3g}–{hz[-1]:.3g} Hz",
    }
    title: Child = None
    about: Child = None
    if (chain := state.chain) and state.made:
        from quakemag_web.pages.inversion.records import about_records

        title, about = _SOURCES[state.source], about_records(state, chain, state.made)
    elif report := state.upload.result:
        title, about = ", ".join(name for name, _ in state.upload.files), _about_table(state, report)
    funnel = grid("funnel", Topics.selection, funnel_grid(inversion)) if inversion else None
    notes = [*state.simulation_notes, *(inversion.selection.notes if inversion else ())]
    return card(
        "summary",
        h("span.source-name", title),
        stats(counts.items()),
        state.form.render(spectra, funnel, needs_selection=state.error is not None, is_table=state.source == TABLE),
        about,
        [note(message) for message in notes],
    )


def _about_table(state: InversionState, report: SpectraReport) -> Child:
    return (
        upload_layout(state.upload, report.layouts, SPECTRA_FIELDS, ("distance_unit", "decimal_mark", "encoding")),
        upload_problems(state.upload, report.problems),
        [note(message) for message in report.notes],
    )
