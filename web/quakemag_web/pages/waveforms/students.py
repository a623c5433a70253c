"""The reading in view as every instrument would have written it. It is worked out only once it is asked for."""

from quakemag.reports.waveforms.instruments import describe, instruments_chart, written_by_all
from quakemag.waveforms.views import TraceView
from quakemag_web.markup import Child, Markup, h
from quakemag_web.pages.waveforms.section import Zoom
from quakemag_web.state.derived import derive
from quakemag_web.state.session import Session
from quakemag_web.translations.waveforms import Traces
from quakemag_web.widgets import card, chart, checkbox
from quakemag_web.widgets.chart_files import chart_downloads


class StudentsCard:
    def __init__(self, session: Session) -> None:
        self._session, self._inputs = session, session.inputs("waveforms-students", {"instruments": ""})
        self._zoom = Zoom()

    def render(self, view: TraceView) -> Markup:
        toggle = checkbox(self._inputs, "instruments", Traces.show_students(channel=str(view.row.id)))
        return card("students", Traces.students, toggle, self._compared(view) if self._inputs["instruments"] else None)

    def _compared(self, view: TraceView) -> Child:
        row = view.row
        written = derive(self._session, written_by_all, view)
        drawing = instruments_chart(view, written, self._zoom.of(row.key), self._session.language)
        drawn = chart(
            "instruments", drawing, caption=Traces.students_caption, viewed=self._zoom.viewed, subject=row.key
        )
        sights = [
            h("div", h("dt", h("b", name), h("span.hint", Traces.peak(value=peak))), h("dd", shows))
            for name, peak, shows in map(describe, written)
        ]
        return h(
            "div.halves",
            h("div.stack", drawn, chart_downloads(self._session, "instruments", drawing)),
            h("dl.sights", sights, id="sights"),
        )
