"""The report's magnitudes after correction: by a saved set, or else by the set that was found from it."""

from quakemag.calibration import Corrected, Corrections, apply_corrections
from quakemag.calibration.apply import apply_to_source
from quakemag.messages import InputError, Message
from quakemag.readers import Report
from quakemag.regions import Regions
from quakemag.reports.calibration.change import change_sentences, frequency_chart
from quakemag.reports.calibration.frames import corrected_events_frame, corrected_stations_frame
from quakemag.reports.calibration.sections import Words
from quakemag_web.markup import Child, Markup, h
from quakemag_web.pages.stations.workspace import Workspace
from quakemag_web.state.derived import derive
from quakemag_web.state.upload import Upload
from quakemag_web.translations.corrections import Reusing
from quakemag_web.widgets import Column, card, chart, csv_button, note, table
from quakemag_web.widgets.upload import side_file

_FEWEST_TO_PLOT = 5


def applying(workspace: Workspace, saved: Upload[tuple[Corrections, list[Message]]], own: Corrections | None) -> Markup:
    report, (corrections, notes) = workspace.report, saved.result or (own, [])
    outcome: Child = None
    if corrections and report is None:
        outcome = note(Reusing.report_needed)
    elif corrections and report:
        try:
            is_own = corrections is own
            corrected = (
                derive(workspace.session, apply_to_source, corrections, workspace.deviations(report))
                if is_own
                else _corrected(workspace, report, corrections)
            )
            origin = Reusing.saved(file=saved.files[0][0]) if saved.files else Reusing.own()
            outcome = _results(workspace, corrected, origin, is_own=is_own)
        except InputError as error:
            outcome = h("div", note(error.message, "error"), id="apply-error")
    return card("apply", Reusing.title, side_file(saved, Reusing.choose, Reusing.hint), map(note, notes), outcome)


def _corrected(workspace: Workspace, report: Report, corrections: Corrections) -> Corrected:
    """The scale and regions that are chosen for the report count where the corrections leave them open."""
    try:
        result = workspace.deviations(report)
    except InputError:
        return derive(workspace.session, apply_corrections, corrections, workspace.readings(report))
    regions = result.settings.regions
    return derive(
        workspace.session,
        apply_corrections,
        corrections,
        workspace.readings(report),
        scale=result.magnitudes.computed_by
        if result.is_computed and not (corrections.curve or corrections.scale)
        else None,
        magnitude_type=result.settings.magnitude_type if not corrections.magnitude_type else None,
        regions=regions if isinstance(regions, Regions) else None,
    )


def _results(workspace: Workspace, corrected: Corrected, origin: Message, *, is_own: bool) -> Child:
    session, events, after = workspace.session, corrected.before.events, corrected.event_magnitude
    columns = [
        Column(Reusing.event, events.event),
        Column(Reusing.stations, events.n, 0),
        Column(Reusing.before, events.magnitude, 2),
        Column(Reusing.after, after, 2),
        Column(Reusing.change, after - events.magnitude, 2, signed=True),
    ]
    scatter = corrected.scatter
    return (
        [note(message, "warning") for message in corrected.warnings],
        h("p.source-name", origin, " ", Words.applied(before=scatter[0], after=scatter[1]) if scatter else None),
        None if is_own else [h("p", sentence) for sentence in change_sentences(corrected)],
        None if is_own or len(after) < _FEWEST_TO_PLOT else chart("applied-frequency", frequency_chart(corrected)),
        map(note, corrected.notes),
        table("corrected", Reusing.events, columns, state=workspace.tables, rows=10),
        h(
            "div.row",
            csv_button(session, "corrected-events", Reusing.download_events, lambda: corrected_events_frame(corrected)),
            csv_button(
                session, "corrected-stations", Reusing.download_stations, lambda: corrected_stations_frame(corrected)
            ),
        ),
    )
