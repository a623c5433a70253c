"""A station's measured traces, for the page of one event."""

import math
from dataclasses import replace
from functools import partial
from itertools import compress
from urllib.parse import urlencode

import numpy as np

from quakemag.readers.same_events import FileEvents, match_events
from quakemag.readings import Events
from quakemag.reports.waveforms.charts import trace_chart
from quakemag.stations import select_stations, station_name
from quakemag_web.markup import Markup, h, join
from quakemag_web.pages.waveforms.state import ExampleMeasurementState, MeasurementState
from quakemag_web.state.derived import derive_as
from quakemag_web.state.session import Session
from quakemag_web.state.zoom import zoom_of
from quakemag_web.translations.waveforms import Traces
from quakemag_web.widgets import chart

Place = tuple[float, float]
"""An epicentre's latitude and longitude."""
_MOST_TRACES = 4


def event_traces(
    session: Session,
    event_id: str,
    time_utc: np.datetime64,
    network: str,
    code: str,
    example: bool = False,
    place: Place | None = None,
) -> Markup | None:
    """The charts of that event at that station. ``None`` if the records hold none, or are still being measured."""
    state = session.shared(ExampleMeasurementState if example else MeasurementState)
    measurements, archive = state.measurements, state.archive
    if measurements is None or archive is None or not measurements.rows:
        return None
    event = _find_event(measurements.readings.events, event_id, time_utc, place)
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


def _find_event(own: Events, event_id: str, time_utc: np.datetime64, place: Place | None) -> int | None:
    """The event's index among the measured ones, by the rule that joins the events of different files."""
    if place is None or math.isnan(sum(place)):  # The station has its record, so the time alone is compared.
        own, place = replace(own, latitude=np.zeros(len(own)), longitude=np.zeros(len(own))), (0, 0)
    wanted = Events.of(1, id=[event_id], time=[time_utc], latitude=[place[0]], longitude=[place[1]])
    files = [FileEvents(own, 0, for_records=True), FileEvents(wanted, 0, for_records=not np.isnat(time_utc))]
    number = int(match_events(files).all_numbers[-1])
    return number if number < len(own) else None
