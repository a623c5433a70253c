"""A station's measured traces, for the page of one event."""

from functools import partial
from itertools import compress
from urllib.parse import urlencode

import numpy as np

from quakemag.reports.waveforms.charts import trace_chart
from quakemag.stations import select_stations, station_name
from quakemag.waveforms.results import Measurements
from quakemag_web.markup import Markup, h, join
from quakemag_web.pages.waveforms.state import ExampleMeasurementState, MeasurementState
from quakemag_web.state.derived import derive_as
from quakemag_web.state.session import Session
from quakemag_web.state.zoom import zoom_of
from quakemag_web.translations.waveforms import Traces
from quakemag_web.widgets import chart

_SAME_EVENT_S = 5
_MOST_TRACES = 4


def event_traces(
    session: Session, event_id: str, time_utc: np.datetime64, network: str, code: str, example: bool = False
) -> Markup | None:
    """The charts of that event at that station. ``None`` if the records hold none, or are still being measured."""
    state = session.shared(ExampleMeasurementState if example else MeasurementState)
    measurements, archive = state.measurements, state.archive
    if measurements is None or archive is None:
        return None
    event = _find_event(measurements, event_id, time_utc)
    rows = [row for row in measurements.rows if row.event == event]
    rows = list(compress(rows, select_stations([row.id for row in rows], [station_name(network, code)])))
    charts = []
    for number, row in enumerate(rows[:_MOST_TRACES]):
        zoom = zoom_of(session, f"event-trace-{number}", row.key)
        view = derive_as(session, (event_traces, number), (row,), partial(measurements.view, archive, row.key))
        drawing = trace_chart(view, visible=zoom.visible)
        link = h("a", Traces.open, href=f"#waveforms?{urlencode({'example' if example else 'reading': row.key})}")
        caption = drawing.title, " · ", link
        charts.append(chart(f"event-trace-{number}", drawing, caption=caption, viewed=zoom.viewed, subject=row.key))
    return join(charts) if charts else None


def _find_event(measurements: Measurements, event_id: str, time_utc: np.datetime64) -> int | None:
    """The index of the event's origin. It is found by time if there is one, since ids recur in unrelated files."""
    origins = measurements.origins
    if np.isnat(time_utc):
        return next((index for index, origin in enumerate(origins) if origin.name == event_id), None)
    time_s = float((time_utc - np.datetime64(0, "ms")) / np.timedelta64(1, "s"))
    apart_s, index = min((abs(origin.time_s - time_s), index) for index, origin in enumerate(origins))
    return index if apart_s <= _SAME_EVENT_S else None
