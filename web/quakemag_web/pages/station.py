"""One station's deviations, against distance, azimuth, magnitude and time, and event by event."""

from dataclasses import replace
from typing import get_args
from urllib.parse import parse_qs, urlencode

import numpy as np

from quakemag.charts import Chart
from quakemag.messages import InputError, Text
from quakemag.network import Deviations, needing_attention
from quakemag.reports.deviations.charts import Against, Figures, histogram_chart, station_chart
from quakemag.reports.deviations.tables import station_event_columns
from quakemag.reports.deviations.wording import Terms
from quakemag_web.markup import Child, Markup, h, join
from quakemag_web.pages import Page
from quakemag_web.pages.stations.cells import event_link
from quakemag_web.pages.stations.choices import choices_card, station_box
from quakemag_web.pages.stations.filters import report_conditions
from quakemag_web.pages.stations.source import source
from quakemag_web.pages.stations.workspace import Workspace
from quakemag_web.state.derived import derive
from quakemag_web.state.session import Session
from quakemag_web.translations.stations import OneStation
from quakemag_web.widgets import card, chart, heading, note, number, select, stats, table


class StationPage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.inputs = session.inputs("station", {"name": ""})
        self.workspace = session.shared(Workspace)

    def query(self) -> str:
        return urlencode(self.inputs.changed)

    def open_query(self, query: str) -> None:
        self.inputs["name"] = parse_qs(query).get("name", [""])[0]
        self._first_page()

    def render(self) -> Markup:
        workspace, report = self.workspace, self.workspace.report
        try:
            content = self._station(workspace.deviations(report)) if report else None
        except InputError as error:
            content = note(error.message, "warning"), report_conditions(workspace)
        return join(
            heading(OneStation.title, OneStation.lead),
            source(workspace, with_choices=False),
            content,
            choices_card(workspace, report) if report else None,
        )

    def _first_page(self) -> None:
        self.workspace.tables["station-events-page"] = ""

    def _station(self, result: Deviations) -> Child:
        listed, everyone = result.listed_overall, result.magnitudes.rows.stations.name
        found = derive(self.session, needing_attention, result)
        if self.inputs["name"] not in everyone:
            self.inputs["name"] = found[0].station if found else listed.station[int(np.argmax(listed.n))]
        name = self.inputs["name"]
        names = sorted({*listed.station, name})
        chooser = select(
            self.inputs, "name", Terms.station, dict(zip(names, names, strict=True)), changed=self._first_page
        )
        head = h("div.fields", chooser), station_box(self.workspace, name)
        in_force = report_conditions(self.workspace)
        if name not in listed.station:
            return card("station-card", None, head, note(OneStation.no_samples(type=result.magnitude_type)), in_force)
        row = listed.station.tolist().index(name)
        charts = derive(self.session, _charts, result, int(listed.index[row]))
        lacking = [getattr(Figures, against) for against in get_args(Against) if against not in charts]
        figures: list[tuple[Text, str]] = [
            (Terms.count, number(listed.n[row], 0)),
            (Terms.mean, number(listed.mean_deviation[row], signed=True)),
            (Terms.ci, "—" if np.isnan(listed.ci95[row]) else f"± {number(listed.ci95[row])}"),
            (Terms.sd, number(listed.sd[row])),
            (Terms.correction, number(listed.correction[row], signed=True)),
        ]
        if listed.n_set_aside[row]:
            figures.append((Terms.set_aside, number(listed.n_set_aside[row], 0)))
            figures.append((Terms.set_aside_off, number(listed.set_aside_deviation[row], signed=True)))
        columns = station_event_columns(result, int(listed.index[row]))
        ids = columns["event"].values
        columns["event"] = replace(columns["event"], cell=lambda place: event_link(ids[place], name))
        events = table(
            "station-events", OneStation.events, list(columns.values()), state=self.workspace.tables, rows=10
        )
        return (
            card(
                "station-card",
                None,
                head,
                stats(figures),
                in_force,
                [note(Terms.finding(station=name, finding=f.message), "warning") for f in found if f.station == name],
                h("p.hint", OneStation.lacking(quantities=lacking)) if lacking else None,
            ),
            h(
                "div.halves",
                [card(f"{way}-card", c.title, chart(f"station-{way}", c, subject=name)) for way, c in charts.items()],
                card("station-events-card", OneStation.events, events),
            ),
        )


def _charts(result: Deviations, station: int) -> dict[str, Chart]:
    charts = {against: station_chart(result, station, against) for against in get_args(Against)}
    charts["histogram"] = histogram_chart(result, station)
    return {name: drawing for name, drawing in charts.items() if drawing}
