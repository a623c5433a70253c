"""The waveforms page: from records to an event's magnitude, with each reading shown on its trace."""

from urllib.parse import parse_qsl

from quakemag.waveforms.io.archive import Archive
from quakemag.waveforms.results import Measurements
from quakemag_web.markup import Markup, h, join
from quakemag_web.pages import Page
from quakemag_web.pages.waveforms.elsewhere import event_traces
from quakemag_web.pages.waveforms.reading import ReadingCard
from quakemag_web.pages.waveforms.result import result_card
from quakemag_web.pages.waveforms.section import readings_card, section_card
from quakemag_web.pages.waveforms.state import ExampleMeasurementState, MeasurementState
from quakemag_web.pages.waveforms.students import students_card
from quakemag_web.state.records import Records
from quakemag_web.state.session import Session
from quakemag_web.translations.waveforms import Waveforms
from quakemag_web.widgets import button, heading
from quakemag_web.widgets.records import records_picker

__all__ = ["WaveformsPage", "event_traces"]


class WaveformsPage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._records = session.shared(Records)
        self._reading = ReadingCard()
        self._example_over: object = None
        """The user's files for which the example is shown instead. Any change of them brings them back."""

    def open_query(self, query: str) -> None:
        """Another page's link names one reading, of the user's records or of the example."""
        for name, key in parse_qsl(query):
            if name in ("reading", "example"):
                self._example_over = self._records.files if name == "example" else None
                self.session.shared(ExampleMeasurementState if name == "example" else MeasurementState).choose(key)

    def render(self) -> Markup:
        records = self._records
        own = self._example_over is not records.files and bool(records.files or records.is_reading)
        own = own or (bool(records.inputs["not_kept"]) and not records.files)
        state = self.session.shared(MeasurementState if own else ExampleMeasurementState)
        switch = button("example", Waveforms.example if own else Waveforms.own, self._switch) if records.files else None
        picker = records_picker(self.session, switch)
        measurements, archive = state.measurements, state.archive
        return join(
            heading(Waveforms.title, Waveforms.lead),
            picker,
            result_card(state, measurements) if archive else None,
            self._traces(state, measurements or state.outdated, archive) if archive else None,
        )

    def _traces(self, state: MeasurementState, measurements: Measurements | None, archive: Archive) -> Markup | None:
        """The cards of traces and readings. While they are measured again they keep their place, veiled and inert."""
        if not (measurements and measurements.rows) or state.hides(measurements):
            return None
        view, is_current = state.view(measurements, archive, state.chosen(measurements)), state.job.is_current
        return h(
            "div.page.measured",
            h(
                "div.halves",
                section_card(state, measurements, archive, view.row),
                self._reading.render(state, measurements, view),
                id="traces",
            ),
            readings_card(state, measurements, view.row),
            students_card(self.session, view, is_current=is_current),
            id="measured",
            inert=not is_current,
        )

    def _switch(self) -> None:
        self._example_over = None if self._example_over is self._records.files else self._records.files
