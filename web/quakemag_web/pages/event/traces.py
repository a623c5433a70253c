"""A station's traces, from the waveforms page. That page is imported only once there are records."""

import numpy as np

from quakemag.readers import Report
from quakemag.readings import Readings
from quakemag_web.markup import Child, h
from quakemag_web.pages.stations.workspace import Workspace
from quakemag_web.state.records import has_records
from quakemag_web.translations.event import Event


def traces(workspace: Workspace, report: Report, rows: Readings, row: int) -> Child:
    """Simulated readings that another page handed over are looked for in the simulated records."""
    session, example = workspace.session, workspace.is_simulated and not workspace.is_example
    if not example and not has_records(session):
        return None
    from quakemag_web.pages.waveforms import event_traces

    event, station, file = rows.event[row], rows.station[row], rows.files[rows.file[row]]
    offset_h = next((source.utc_offset_h for source in report.sources if source.name == file), None) or 0
    time_utc = rows.events.time[event] - np.timedelta64(offset_h, "h")
    network, code = rows.stations.network[station], rows.stations.code[station]
    place = (rows.events.latitude[event], rows.events.longitude[event])
    shown = event_traces(session, rows.events.id[event], time_utc, network, code, example, place)
    return shown if shown or example else h("p.hint", h("a", Event.no_traces, href="#waveforms"))
