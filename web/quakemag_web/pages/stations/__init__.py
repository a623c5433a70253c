"""The stations page: from a report to deviations and corrections."""

from quakemag.messages import InputError, Text
from quakemag.network import StationMagnitudes
from quakemag.readers import READING_FIELDS, Question, Report
from quakemag.scales import SCALES
from quakemag_web.markup import Child, Markup, h, join
from quakemag_web.pages import Page
from quakemag_web.pages.stations.results import results
from quakemag_web.pages.stations.source import EXAMPLE, source
from quakemag_web.pages.stations.workspace import Workspace
from quakemag_web.translations.stations import Options, Source
from quakemag_web.widgets import card, fold, heading, note, number, number_field, select, stats
from quakemag_web.widgets.upload import upload_layout, upload_problems


class StationsPage(Page):
    def render(self) -> Markup:
        workspace = self.session.shared(Workspace)
        upload = workspace.upload
        return join(
            heading(Source.title, Source.lead),
            source(workspace),
            _report(workspace, upload.result) if upload.result else None,
        )


def _report(workspace: Workspace, report: Report) -> Child:
    workspace.read_settings()
    magnitudes, outcome = None, None
    try:
        magnitudes = workspace.magnitudes(report)
        outcome = results(workspace, workspace.deviations(report))
    except InputError as error:
        outcome = h("div", note(error.message, "warning" if isinstance(error, Question) else "error"), id="no-result")
    upload, readings = workspace.upload, report.readings
    counts = [(Source.events, len(readings.events)), (Source.stations, len(readings.stations))]
    counts += [(Source.magnitudes, len(magnitudes))] if magnitudes else []
    summary = card(
        "summary",
        h("span.source-name", ", ".join(source.name for source in report.sources)),
        stats((label, number(count, 0)) for label, count in counts),
        [note(message) for message in (*report.notes, *(magnitudes.notes if magnitudes else ()))],
        upload_problems(upload, [*report.problems, *(magnitudes.problems if magnitudes else ())]),
        upload_layout(upload, [source.layout for source in report.sources if source.layout], READING_FIELDS),
        _options(workspace, magnitudes),
        actions=h("span.badge.warning", Source.simulated) if report.sources[0].name == EXAMPLE else None,
    )
    return summary, outcome


def _options(workspace: Workspace, magnitudes: StationMagnitudes | None) -> Markup:
    inputs = workspace.inputs
    types: dict[str, Text] = (
        {name: name or Source.untyped for name in magnitudes.counts_by_type()} if magnitudes else {}
    )
    scales: dict[str, Text] = {"": Options.printed}
    scales |= {scale.id: Options.computed(scale=scale.name) for scale in SCALES.values()}
    fields = [
        select(inputs, "type", Options.type, types) if len(types) > 1 else None,
        select(inputs, "scale", Options.magnitudes, scales),
        number_field(inputs, "min_stations", Options.min_stations, error=workspace.errors.get("min_stations")),
        number_field(inputs, "min_samples", Options.min_samples, error=workspace.errors.get("min_samples")),
    ]
    return fold("options", Options.title, h("div.fields", fields))
