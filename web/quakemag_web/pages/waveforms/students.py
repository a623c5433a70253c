"""The reading in view as every instrument would have written it. It is worked out only once it is asked for."""

from quakemag.reports.waveforms.instruments import describe, instruments_chart, written_by_all
from quakemag.waveforms.views import TraceView
from quakemag_web.markup import Child, Markup, h
from quakemag_web.state.derived import derive_as
from quakemag_web.state.session import Session
from quakemag_web.state.zoom import zoom_of
from quakemag_web.translations.waveforms import Traces
from quakemag_web.widgets import card, chart, checkbox
from quakemag_web.widgets.chart_files import chart_downloads


def students_card(session: Session, view: TraceView, *, is_current: bool) -> Markup:
    inputs = session.inputs("waveforms-students", {"instruments": ""})
    toggle = checkbox(inputs, "instruments", Traces.show_students(channel=str(view.row.id)))
    compared = _compared(session, view, is_current=is_current) if inputs["instruments"] else None
    return card("students", Traces.students, toggle, compared)


def _compared(session: Session, view: TraceView, *, is_current: bool) -> Child:
    zoom = zoom_of(session, "instruments", view.row.key)
    written = derive_as(session, written_by_all, (view.row.key, view.row.swing), lambda: written_by_all(view))
    drawing = instruments_chart(view, written, zoom.visible, session.language)
    drawn = chart("instruments", drawing, caption=Traces.students_caption, viewed=zoom.viewed, subject=view.row.key)
    sights = [
        h("div", h("dt", h("b", name), h("span.hint", Traces.peak(value=peak))), h("dd", shows))
        for name, peak, shows in map(describe, written)
    ]
    return h(
        "div.halves",
        h("div.stack", drawn, chart_downloads(session, "instruments", drawing) if is_current else None),
        h("dl.sights", sights, id="sights"),
    )
