"""What lies behind the deviation table: the funnel, the shares, the map, the events and the outliers."""

import json
from contextlib import nullcontext
from dataclasses import replace

import numpy as np

from quakemag import yunnan
from quakemag.messages import Text
from quakemag.network import Deviations
from quakemag.readings import Stations
from quakemag.reports.deviations.charts import Figures, map_chart
from quakemag.reports.deviations.frames import events_frame
from quakemag.reports.deviations.tables import event_columns, share_columns
from quakemag.reports.deviations.wording import Terms
from quakemag_web.markup import Markup, h
from quakemag_web.pages.stations.cells import event_link
from quakemag_web.pages.stations.workspace import Workspace
from quakemag_web.state.derived import derive
from quakemag_web.state.saved import read_pairs
from quakemag_web.translations.shell import Undoing
from quakemag_web.translations.stations import Results
from quakemag_web.widgets import Column, Relay, card, chart, checkbox, csv_button, fold, table
from quakemag_web.widgets.chart_files import chart_downloads
from quakemag_web.widgets.table import matching, row_button, search_field

_EVENT_ROWS = 10


def selection_card(workspace: Workspace, result: Deviations) -> Markup:
    read = left = len(result.magnitudes)

    def step(label: Text, count: str, remaining: int) -> Markup:
        return h(
            "li", h("span", label), h("b", count), h("span.funnel-bar", style=f"width:{100 * remaining / read:.1f}%")
        )

    steps = [step(Terms.read, f"{read:,}", read)]
    for reason, count in result.excluded:
        left -= count
        steps.append(step(reason, f"−{count:,}", left))
    steps.append(step(Terms.used, f"{len(result.used):,}", len(result.used)))
    return card(
        "selection",
        None,
        fold("funnel-fold", Terms.funnel(read=read, used=len(result.used)), h("ol.funnel", steps, id="funnel")),
        fold("shares-fold", Terms.shares, table("shares", Terms.shares, share_columns(result))),
        _outliers(workspace, result),
    )


def map_card(workspace: Workspace, result: Deviations, stations: Stations) -> Markup | None:
    if (drawing := derive(workspace.session, map_chart, result, stations)) is None:
        return None
    caption = Results.map_caption, (" ", Results.sketch) if result.settings.regions is yunnan.regions() else None
    return card(
        "map-card",
        Figures.map,
        chart("map", drawing, caption=caption),
        chart_downloads(workspace.session, "map", drawing),
    )


def events_card(workspace: Workspace, result: Deviations) -> Markup:
    ids, columns, state = result.events.event, event_columns(result), workspace.tables
    columns["event"] = replace(columns["event"], cell=lambda row: event_link(ids[row]))
    is_long = len(ids) > _EVENT_ROWS
    found = np.flatnonzero(matching("events", ids, state)) if is_long else None
    download = csv_button(workspace.session, "events", Results.download, lambda: events_frame(result))
    return card(
        "event-card",
        Terms.events,
        search_field("events", Results.find_event, state) if is_long else None,
        table("events", Terms.events, list(columns.values()), state=state, rows=_EVENT_ROWS, only=found),
        actions=download,
    )


def _outliers(workspace: Workspace, result: Deviations) -> Markup | None:
    outliers, inputs = result.outliers, workspace.inputs
    if not len(outliers.row):
        return None

    def toggle(pair: str) -> None:
        event, station = json.loads(pair)
        inputs["outlier_exceptions"] = json.dumps(sorted(read_pairs(inputs["outlier_exceptions"]) ^ {(event, station)}))

    def drop_all(value: str) -> None:
        with workspace.session.undoable(Undoing.choices) if inputs["outlier_exceptions"] else nullcontext():
            inputs["drop_outliers"], inputs["outlier_exceptions"] = value, ""

    def action(row: int) -> Markup:
        label = Results.put_back if outliers.left_out[row] else Results.leave_out
        return row_button("toggle-outlier", json.dumps([outliers.event[row], outliers.station[row]]), label, toggle)

    title = Results.outliers(count=len(outliers.row), left_out=int(outliers.left_out.sum()))
    columns = [
        Column(Terms.event, outliers.event, cell=lambda row: event_link(outliers.event[row], outliers.station[row])),
        Column(Terms.station, outliers.station),
        Column(Terms.magnitude, outliers.magnitude, 2),
        Column(Results.reason, outliers.magnitude - outliers.median, cell=outliers.reason),
        Column(Results.action, outliers.left_out, cell=action),
    ]
    return fold(
        "outlier-fold",
        title,
        checkbox(Relay("drop_outliers", inputs["drop_outliers"], drop_all), "drop_outliers", Results.drop_outliers),
        table("outliers", title, columns, state=workspace.tables, rows=10),
    )
