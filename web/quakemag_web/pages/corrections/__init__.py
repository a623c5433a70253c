"""The corrections page: whether corrections help, what they are, and how to take them elsewhere."""

from quakemag.calibration import Calibration, Corrections, Curve, read_corrections, read_curve
from quakemag.calibration.curve import REFERENCE_KM
from quakemag.calibration.joint import Form, calibration_steps, has_amplitudes
from quakemag.calibration.level import AVERAGE, ZERO_SUM, Level, parse_level, reference_rows
from quakemag.messages import InputError, Message, Text
from quakemag.network import Deviations
from quakemag.numbers import parse_number
from quakemag.readers import Report
from quakemag.reports.calibration.sections import Words
from quakemag.scales import DistanceKind
from quakemag.steps import Steps
from quakemag_web.markup import Child, Markup, h, join
from quakemag_web.pages import Page
from quakemag_web.pages.corrections.applying import applying
from quakemag_web.pages.corrections.change import change_card, level_fields
from quakemag_web.pages.corrections.downloads import DEFAULTS, downloads
from quakemag_web.pages.corrections.results import answer, corrections_cards, curve_card
from quakemag_web.pages.stations.filters import report_conditions
from quakemag_web.pages.stations.source import source
from quakemag_web.pages.stations.workspace import Workspace
from quakemag_web.state.derived import Job, derive
from quakemag_web.state.session import Session
from quakemag_web.state.upload import Upload, at_once
from quakemag_web.translations.corrections import Solving
from quakemag_web.translations.shell import Pages
from quakemag_web.widgets import button, card, fold, heading, note, number_field, select
from quakemag_web.widgets.upload import side_file

_MOST_AT_ONCE = 150_000
"""More station magnitudes than this are solved as a long job, which can be cancelled."""

_CURVES: dict[str, Text] = {
    "": Solving.as_they_stand,
    "nodes": Solving.nodes,
    "parametric": Solving.parametric,
    "file": Solving.own_curve,
}
_FORMS: dict[str, Form] = {"nodes": "nodes", "parametric": "parametric"}
_DISTANCES = {kind.value: kind for kind in (DistanceKind.HYPOCENTRAL, DistanceKind.EPICENTRAL)}


class CorrectionsPage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.inputs = session.inputs("corrections", DEFAULTS | {"level": AVERAGE})
        self.curve_file = Upload(session, "curve-file", at_once(read_curve))
        self.saved = Upload(session, "saved-corrections", at_once(read_corrections))
        self.station_files = {
            target: Upload(session, name, at_once(lambda file: file))
            for target, name in (("seisan", "station-file"), ("hypoinverse", "hypoinverse-file"))
        }
        self._solving = Job(session, Solving.solving, _solve)

    def render(self) -> Markup:
        workspace = self.session.shared(Workspace)
        report = workspace.report
        body, found = self._body(workspace, report) if report else (None, None)
        reuse = applying(workspace, self.saved, found)
        return join(
            heading(Solving.title, Solving.lead),
            source(workspace),
            (reuse, body) if self.saved.files else (body, reuse),
        )

    def _body(self, workspace: Workspace, report: Report) -> tuple[Child, Corrections | None]:
        try:
            result = workspace.deviations(report)
        except InputError as error:
            refusal = h("div", note((error.message, " ", _settings_link()), "warning"), id="no-result")
            return (refusal, report_conditions(workspace)), None
        anchor, anchor_error = self._anchor()
        level, level_error = self._level(result)
        if anchor_error and has_amplitudes(result):
            outcome: Calibration | Markup = h("div", note(anchor_error, "warning"), id="no-result")
        else:
            outcome = self._calibration(result, anchor, level)
        basis = Solving.basis(count=len(result.used), events=len(result.events.n), type=result.magnitude_type)
        first = card(
            "answer",
            Words.question,
            answer(outcome) if isinstance(outcome, Calibration) else outcome,
            h("p.hint", basis, " ", _settings_link()),
            report_conditions(workspace),
            self._curve_options(anchor_error) if has_amplitudes(result) else None,
        )
        if not isinstance(outcome, Calibration) or not outcome.enough_samples.any():
            return (first, level_fields(self.inputs, level_error) if self.inputs["level"] != AVERAGE else None), None
        found = self._corrections(outcome)
        return (
            first,
            change_card(self.session, self.inputs, outcome, found, level_error),
            None if level_error else downloads(self.session, self.inputs, found, self.station_files),
            corrections_cards(workspace, outcome),
            curve_card(self.session, outcome),
        ), found

    def _anchor(self) -> tuple[tuple[float, float] | None, Message | None]:
        if not self.inputs["anchor"].strip() or self.inputs["curve"] not in _FORMS:
            return None, None
        try:
            value = parse_number(self.inputs["anchor"], Solving.anchor)
        except InputError as error:
            return None, error.message
        return ((REFERENCE_KM, -value), None) if 0 < value < 10 else (None, Solving.anchor_range())

    def _level(self, result: Deviations) -> tuple[Level, Message | None]:
        """While the reference stations are not known ones, the average is kept, and nothing can be downloaded."""
        if self.inputs["level"] != "reference":
            return ZERO_SUM if self.inputs["level"] == ZERO_SUM else AVERAGE, None
        try:
            level = parse_level([self.inputs["reference"]])
            reference_rows(result.stations, level, result.stations.n > 0)
        except InputError as error:
            return AVERAGE, error.message
        return level, None

    def _calibration(
        self, result: Deviations, anchor: tuple[float, float] | None, level: Level
    ) -> Calibration | Markup:
        """The solved calibration, or what to show while there is none."""
        choice = self.inputs["curve"] if has_amplitudes(result) else ""
        curve: Curve | Form | None = _FORMS.get(choice)
        if choice == "file":
            if (content := self.curve_file.result) is None:
                return note(Solving.curve_needed)
            curve = content[0]
        job = self._solving
        job.prepare(result, curve, anchor, level, _DISTANCES.get(self.inputs["curve-distance"]))
        if len(result.used) <= _MOST_AT_ONCE and not job.is_current:
            job.finish()
        if job.error:
            return h("div", note(job.error.message, "warning"), id="no-result")
        if job.value is None:
            return h("div.row", h("p", Solving.large), button("solve", Solving.solve, job.start, style="primary"))
        return job.value

    def _corrections(self, calibration: Calibration) -> Corrections:
        by_mean = self.inputs["method"] == "mean-deviation" and calibration.curve is None
        origin = calibration.deviations if by_mean else calibration
        return derive(self.session, Corrections.of, origin, level=calibration.level)

    def _curve_options(self, error: Message | None) -> Markup:
        choice, content = self.inputs["curve"], self.curve_file.result
        anchor = number_field(self.inputs, "anchor", Solving.anchor, error=error, placeholder=Solving.anchor_hint)
        kinds: dict[str, Text] = {"": Solving.usual_distance, **{name: kind.label for name, kind in _DISTANCES.items()}}
        distance = select(self.inputs, "curve-distance", Solving.distance, kinds)
        return fold(
            "curve-options",
            Solving.options,
            h("p.hint", Solving.curve_hint),
            h(
                "div.fields",
                select(self.inputs, "curve", Words.curve, _CURVES),
                (distance, anchor) if choice in _FORMS else None,
            ),
            side_file(self.curve_file, Solving.choose_curve, Solving.curve_format) if choice == "file" else None,
            [note(message) for message in content[1]] if content and choice == "file" else None,
            is_open=bool(choice),
        )


def _solve(
    result: Deviations,
    curve: Curve | Form | None,
    anchor: tuple[float, float] | None,
    level: Level,
    kind: DistanceKind | None,
) -> Steps[Calibration]:
    return calibration_steps(result, result.magnitudes.readings, curve, anchor=anchor, level=level, distance_kind=kind)


def _settings_link() -> Markup:
    return h("a", Pages.deviations, href="#stations")
