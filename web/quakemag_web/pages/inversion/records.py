"""The parts of the inversion page that only records have. It is loaded only when there are some."""

from collections.abc import Sequence

import numpy as np

from quakemag.attenuation import Inversion, RegionResult
from quakemag.grouping import Floats
from quakemag.reports.attenuation import record_charts, records
from quakemag.reports.attenuation.record_charts import Recorded
from quakemag.reports.attenuation.wording import AttenuationTerms, short_name
from quakemag.reports.document import Section
from quakemag.waveforms.spectra import Record, RecordSpectra
from quakemag.waveforms.spectra.ml_comparison import LocalMagnitudes
from quakemag_web.markup import Child, Markup, h
from quakemag_web.pages.inversion.chain import OPTIONS, Chain
from quakemag_web.pages.inversion.parts import SPECTRUM_CARD, figure, grid
from quakemag_web.pages.inversion.state import RECORDS, SIMULATED, InversionState
from quakemag_web.state.derived import derive, derive_as
from quakemag_web.state.zoom import zoom_of
from quakemag_web.translations.inversion import FromRecords, Invert
from quakemag_web.widgets import Column, button, card, chart, csv_button, fold, note, number_field, table
from quakemag_web.widgets.records import channels_form, messages, origin_form, refusal, sensitivity_form
from quakemag_web.widgets.table import row_button

_UNITS = {"piece_s": "s", "energy_share": "%", "crust_km": "km"}


def without_spectra(state: InversionState, chain: Chain) -> Child:
    if chain.job.is_stopped:
        again = button("make-spectra", FromRecords.make, chain.job.start)
        return h("div.row", note(FromRecords.unfinished, "warning"), again, id="unfinished")
    if chain.job.error is None:
        return h("p.hint", FromRecords.making) if chain.job.is_running else None
    return card("summary", FromRecords.records, refusal(state.session, chain.job.error), _forms(state, chain))


def about_records(state: InversionState, chain: Chain, made: RecordSpectra) -> Child:
    total, *_ = derive(state.session, records.count_records, made)
    return (
        _forms(state, chain),
        h("p", total, id="record-count"),
        _left_out(state, made) if made.left_out else None,
        messages(state.session, "record-problems", FromRecords.problems(count=len(made.problems)), made.problems),
        messages(state.session, "record-notes", FromRecords.notes(count=len(made.notes)), made.notes, serious=False),
    )


def _forms(state: InversionState, chain: Chain) -> Child:
    at_fault, reason = (chain.job.error.field, chain.job.error.message) if chain.job.error else (None, None)
    fields = [
        number_field(
            chain.options,
            name,
            getattr(FromRecords, name),
            unit=_UNITS[name],
            error=reason if at_fault == name else None,
        )
        for name in OPTIONS
    ]
    own = (
        origin_form(state.session, is_open=at_fault in ("origin", "time")),
        sensitivity_form(state.session),
        channels_form(state.session),
    )
    return (
        fold(
            "windows",
            FromRecords.windows,
            h("div.pairs", fields),
            h("p.hint", FromRecords.method),
            is_open=at_fault in OPTIONS,
        ),
        own if state.source == RECORDS else None,
    )


def _left_out(state: InversionState, made: RecordSpectra) -> Markup:
    rows = derive_as(state.session, _left_out, (made,), lambda: list(made.left_out))

    def show(row: str) -> None:
        if row.isdecimal() and int(row) < len(rows):
            state.open(*made.name_of(rows[int(row)]))

    def opener(row: int) -> Markup:
        return row_button("show-record", str(row), str(rows[row].sensor), show, data_reveal=SPECTRUM_CARD)

    language = state.session.language
    columns = [
        Column(FromRecords.sensor, [str(each.sensor) for each in rows], cell=opener),
        Column(AttenuationTerms.left_out, [each.reason.text(language) if each.reason else "" for each in rows]),
        Column(AttenuationTerms.event, [short_name(made.origins[each.event].name) for each in rows]),
    ]
    reasons = [FromRecords.reason(reason=reason, count=count) for reason, count in made.reasons]
    listed = table("left-out", AttenuationTerms.left_out, columns, state=state.view, rows=10)
    return fold("left-out-fold", FromRecords.left_out(reasons=reasons), listed)


def record_parts(
    state: InversionState, chain: Chain, made: RecordSpectra, chosen: tuple[str, str]
) -> tuple[Floats | None, Child, Child]:
    """The noise at the spectra's frequencies, the traces, and what there is to say of the station's records."""
    own = sorted((made.records[at] for at in made.by_name[chosen]), key=lambda each: each.reason is not None)
    record, traces = own[0], None
    if view := chain.view(made, record):
        subject = " ".join(chosen)
        zoom = zoom_of(state.session, "spectrum-traces", subject)
        drawing = record_charts.traces_chart(view, zoom.visible)
        caption = record_charts.describe_traces(view)
        traces = chart("spectrum-traces", drawing, caption=caption, viewed=zoom.viewed, subject=subject)
    kept = np.isin(made.settings.frequency_hz, made.spectra.frequency_hz)
    return None if record.noise is None else record.noise[kept], traces, _remarks(made, own)


def _remarks(made: RecordSpectra, own: Sequence[Record]) -> Child:
    return [
        note(records.describe_left_out(made, each), "warning") if each.reason else list(map(note, each.remarks))
        for each in own
    ]


def paths_card(
    state: InversionState, local: LocalMagnitudes, inversion: Inversion, result: RegionResult
) -> Markup | None:
    if not (comparison := state.against_q(local, inversion, result)):
        return None

    def hand_over() -> None:
        from quakemag_web.pages.stations.workspace import Workspace

        is_simulated = state.source == SIMULATED
        state.session.shared(Workspace).follow("inversion" if is_simulated else "waveforms", example=is_simulated)
        state.session.next_page = "stations"

    drawing, shares = record_charts.paths_chart(comparison), local.reading_low(inversion)
    return card(
        "path-card",
        Recorded.paths,
        figure(state, "path-deviations", drawing, Recorded.said(hz=comparison.frequency_hz), opens=state.open_named),
        grid("reading-low", Recorded.low, record_charts.low_grid(inversion, shares))
        if shares
        else h("p.hint", FromRecords.by_region),
        h("div.row", button("open-deviations", FromRecords.open_deviations, hand_over)),
    )


def paths_sections(state: InversionState, local: LocalMagnitudes, inversion: Inversion) -> list[Section]:
    if not (comparison := state.against_q(local, inversion, inversion.overall)):
        return []
    grids = [record_charts.low_grid(inversion, shares)] if (shares := local.reading_low(inversion)) else []
    said = Recorded.said(hz=comparison.frequency_hz)
    return [Section(Recorded.paths, [record_charts.paths_chart(comparison), said, *grids])]


def record_downloads(state: InversionState, made: RecordSpectra) -> list[Markup]:
    session = state.session
    prefix = "simulated-" if state.source == SIMULATED else ""

    def save_spectra() -> None:
        text = "".join(records.spectra_csv(made, state.left_out))
        session.save(f"{prefix}s-spectra.csv", text.encode("utf-8-sig"), "text/csv")

    label = Invert.csv(table=FromRecords.each_record)
    return [
        button("download-spectra", Invert.csv(table=FromRecords.spectra), save_spectra),
        csv_button(session, "q-records", label, lambda: records.records_frame(made, session.language)),
    ]
