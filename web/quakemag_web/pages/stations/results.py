"""The deviation table, its chart, and the event magnitudes."""

import numpy as np

from quakemag.charts import HIGH, INK, LOW, MUTED, Axis, Chart, Series
from quakemag.exports.tables import events_sheet, stations_sheet
from quakemag.network import Deviations
from quakemag_web.markup import Markup, h, join
from quakemag_web.pages.stations.workspace import Workspace
from quakemag_web.translations.stations import Results
from quakemag_web.widgets import Column, card, chart, csv_button, note, number, table

_MOST_BARS = 80


def results(workspace: Workspace, result: Deviations) -> Markup:
    session, stations, events = workspace.session, result.stations, result.events

    def mean(row: int) -> Markup:
        value = stations.mean_deviation[row]
        tone = "thin" if not stations.enough_samples[row] else "high" if value > 0.2 else "low" if value < -0.2 else ""
        return h(f"b.{tone}" if tone in ("high", "low") else f"span.{tone}", number(value, signed=True))

    station_columns = [
        Column(
            Results.station,
            stations.station,
            cell=lambda row: stations.station[row] + " *" * (not stations.enough_samples[row]),
        ),
        Column(Results.count, stations.n, 0),
        Column(Results.mean, stations.mean_deviation, 2, cell=mean),
        Column(Results.sd, stations.sd, 2),
        Column(Results.correction, stations.correction, 2, signed=True),
    ]
    event_columns = [
        Column(Results.event, events.event),
        Column(Results.event_stations, events.n, 0),
        Column(Results.magnitude, events.magnitude, 2),
        Column(Results.sd, events.sd, 2),
    ]
    funnel = [Results.used(used=len(result.used), read=len(result.magnitudes))]
    funnel += [Results.excluded(reason=reason, count=count) for reason, count in result.excluded]
    too_few = None if stations.enough_samples.all() else (" ", Results.too_few(count=result.settings.min_samples))
    caption = Results.largest_only(count=_MOST_BARS) if len(stations.n) > _MOST_BARS else None
    return join(
        [note(message) for message in result.notes],
        h(
            "div.halves",
            card(
                "deviation-card",
                Results.table,
                table("deviations", Results.table, station_columns, state=workspace.tables),
                h("p.hint", Results.method, too_few),
                h("p.hint", [(line, " ") for line in funnel], id="funnel"),
                actions=csv_button(session, "deviations", Results.download, lambda: stations_sheet(result)),
            ),
            card("chart-card", Results.chart, chart("deviations", _chart(result), caption=caption)),
        ),
        card(
            "event-card",
            Results.events,
            table("events", Results.events, event_columns, state=workspace.tables, rows=10),
            actions=csv_button(session, "events", Results.download, lambda: events_sheet(result)),
        ),
    )


def _chart(result: Deviations) -> Chart:
    stations = result.stations
    rows = np.argsort(-np.abs(stations.mean_deviation))[:_MOST_BARS]
    rows = rows[np.argsort(-stations.mean_deviation[rows])]
    mean, sd, enough, place = (
        stations.mean_deviation[rows],
        stations.sd[rows],
        stations.enough_samples[rows],
        np.arange(len(rows)),
    )
    names = [name[:16] for name in stations.station[rows]]
    bars = [
        Series(
            "boxes",
            mean[shown],
            place[shown] + 0.34,
            0,
            place[shown] - 0.34,
            label=label if shown.any() else None,
            colour=colour,
            names=np.array(names)[shown].tolist(),
        )
        for shown, label, colour in (
            (enough & (mean >= 0), Results.reads_high, HIGH),
            (enough & (mean < 0), Results.reads_low, LOW),
            (~enough, Results.few_samples, MUTED),
        )
    ]
    spread = Series(
        "segments", mean + sd, place, mean - sd, place, label=Results.spread, colour=INK, size=1, hover=False
    )
    return Chart(
        Results.chart,
        Axis(Results.axis),
        Axis("", categories=names),
        [*bars, spread],
        70 + 24 * len(rows) if len(rows) < 30 else 70 + 17 * len(rows),
    )
