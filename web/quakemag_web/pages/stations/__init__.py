"""The stations page: from a report to deviations and corrections."""

from collections.abc import Sequence

import numpy as np

from quakemag.messages import InputError, Message, Text, first_few
from quakemag.network import Deviations, StationMagnitudes
from quakemag.questions import Question
from quakemag.readers import READING_FIELDS, Report
from quakemag.readings import Motion, Readings
from quakemag.reports.deviations.frames import deviations_workbook
from quakemag.reports.deviations.wording import Terms
from quakemag_web.markup import Child, Markup, h, join
from quakemag_web.pages import Page
from quakemag_web.pages.stations.details import events_card, map_card, selection_card
from quakemag_web.pages.stations.filters import input_conditions, report_conditions
from quakemag_web.pages.stations.options import options, weights_box
from quakemag_web.pages.stations.results import attention, deviation_table, means_card
from quakemag_web.pages.stations.source import source
from quakemag_web.pages.stations.warnings import remedy_button
from quakemag_web.pages.stations.workspace import Workspace
from quakemag_web.translations.stations import ReportSource, Results
from quakemag_web.translations.upload import Uploading
from quakemag_web.widgets import button, card, fold, heading, note, number, stats
from quakemag_web.widgets.upload import answer_field, upload_layout, upload_problems

_NOTES_IN_VIEW = 2
_MOST_NAMES = 8


class StationsPage(Page):
    def render(self) -> Markup:
        workspace = self.session.shared(Workspace)
        report = workspace.report
        return join(
            heading(Terms.title, None if report else ReportSource.lead),
            source(workspace, with_paste=True),
            _analysis(workspace, report) if report else None,
        )


def _analysis(workspace: Workspace, report: Report) -> Child:
    """The answer and the summary keep their places whatever comes of it, so that a field being typed in stays put."""
    magnitudes = None
    try:
        workspace.settings()
        magnitudes = workspace.magnitudes(report)
        result = workspace.deviations(report)
    except InputError as error:
        is_question = isinstance(error, Question)
        unit = (
            h("div.fields", answer_field(workspace.upload, "amplitude_unit", Uploading.choose)) if is_question else None
        )
        refusal = h("div.stack", note(error.message, "warning"), unit, id="no-result")
        summary = _summary(workspace, report, magnitudes, [], is_refused=True, show_layout=not is_question)
        return h("div.stack", refusal, report_conditions(workspace), id="answer"), summary
    return (
        h("div.stack", attention(workspace, result, _downloads(workspace, report, result)), id="answer"),
        _summary(workspace, report, magnitudes, result.notes),
        h(
            "div.halves",
            h(
                "div.stack",
                deviation_table(workspace, result),
                events_card(workspace, result),
                selection_card(workspace, result),
            ),
            h("div.stack", means_card(workspace, result), map_card(workspace, result, workspace.stations(report))),
        ),
    )


def _summary(
    workspace: Workspace,
    report: Report,
    magnitudes: StationMagnitudes | None,
    remarks: Sequence[Message],
    *,
    is_refused: bool = False,
    show_layout: bool = True,
) -> Markup:
    upload, readings = workspace.upload, report.readings
    types = magnitudes.counts_by_type() if magnitudes else {}
    formats = dict.fromkeys((found.format, found.encoding) for found in report.sources)
    badges = [h("span.badge", name, f" · {encoding.upper()}" if encoding else None) for name, encoding in formats]
    doubts = magnitudes.doubts if magnitudes else ()
    warned = [doubt.message for doubt in doubts]
    messages = (*remarks, *(magnitudes.notes if magnitudes else ()), *report.notes)
    notes = [note(message) for message in messages if message not in warned]
    rest = notes[_NOTES_IN_VIEW:]
    layouts = [found.layout for found in report.sources if found.layout]
    return card(
        "summary",
        h("span.source-name", ", ".join(map(str, first_few([found.name for found in report.sources], _MOST_NAMES)))),
        _counts(readings, magnitudes),
        h(
            "div.stack.collapsible",
            None if any(doubt.slip for doubt in doubts) else _verdict(workspace, report),
            notes[:_NOTES_IN_VIEW],
            fold("reading-notes", ReportSource.notes(count=len(rest)), rest) if rest else None,
            upload_problems(upload, [*report.problems, *(magnitudes.problems if magnitudes else ())]),
            upload_layout(upload, layouts, READING_FIELDS) if show_layout and not workspace.is_handed_over else None,
            id="remarks",
        ),
        h("div.collapsible", weights_box(workspace, readings), id="weights"),
        options(workspace, readings, types, is_open=is_refused),
        actions=[h("span.badge.warning", ReportSource.simulated) if workspace.is_simulated else None, badges],
    )


def _counts(readings: Readings, magnitudes: StationMagnitudes | None) -> Markup:
    by_type = magnitudes.counts_by_type(with_value=True) if magnitudes else {}
    counts: list[tuple[Text, int]] = [
        (ReportSource.events, len(readings.events)),
        (ReportSource.stations, len(readings.stations)),
    ]
    for name, count in by_type.items():
        counts.append((ReportSource.magnitudes(type=name) if name else ReportSource.untyped_magnitudes, count))
    return stats((label, number(count, 0)) for label, count in counts)


def _verdict(workspace: Workspace, report: Report) -> Markup | None:
    """Amplitudes with no unit take many trials, and so are checked only on the check's own page."""
    check = workspace.check(report) if np.any(report.readings.motion != Motion.UNKNOWN) else None
    if check is None:
        return None
    text = h(
        "p.verdict",
        check.verdict,
        " ",
        (check.runners_up, " ") if check.runners_up else None,
        h("a", ReportSource.see_check, href="#check"),
        id="verdict",
    )
    remedy = remedy_button(workspace, report, check.doubt, "check") if check.doubt else None
    return note((text, h("div.row", remedy) if remedy else None), "info" if check.is_convincing else "warning")


def _downloads(workspace: Workspace, report: Report, result: Deviations) -> Child:
    session = workspace.session

    def workbook() -> None:
        from quakemag.exports.xlsx import MEDIA_TYPE, to_xlsx

        worksheets = deviations_workbook(result, session.language, report.notes)
        session.save("deviations.xlsx", to_xlsx(worksheets), MEDIA_TYPE)

    def printable() -> None:
        from quakemag.reports.deviations.printed import deviation_report

        check, stations = workspace.check(report, result.magnitude_type), workspace.stations(report)
        answers = [condition.text for condition in input_conditions(workspace)]
        document = deviation_report(
            result, check=check, stations=stations, language=session.language, notes=report.notes, answers=answers
        )
        session.save("deviations.html", document, "text/html")

    return (
        h("a.button", Results.corrections, href="#corrections"),
        button("download-workbook", Results.workbook, workbook),
        button("download-report", Results.report, printable),
    )
