"""An event's stations, each with its tick box, and the readings and traces of the chosen one."""

from functools import partial

import numpy as np

from quakemag.frames import with_settings
from quakemag.grouping import Codes
from quakemag.messages import Text
from quakemag.network import Tick
from quakemag.network.choices import choices_of, file_verdicts, named_stations
from quakemag.network.one_event import OneEvent
from quakemag.readers import Report
from quakemag.readings import COMPONENT_LETTERS, Motion, SetAside
from quakemag.reports.deviations.addresses import station_address
from quakemag.reports.deviations.event import event_frame
from quakemag.reports.deviations.wording import Terms
from quakemag_web.markup import Child, Markup, h
from quakemag_web.pages.event.traces import traces
from quakemag_web.pages.stations.cells import deviation_cell
from quakemag_web.pages.stations.choices import station_box, undo_button
from quakemag_web.pages.stations.workspace import Workspace
from quakemag_web.state.records import has_records
from quakemag_web.state.session import Inputs
from quakemag_web.translations.event import Event
from quakemag_web.translations.stations import Results
from quakemag_web.translations.upload import Uploading
from quakemag_web.widgets import Column, button, card, csv_button, number, table, tick_box
from quakemag_web.widgets.table import matching, search_field

_ROWS = 25
_MOST_READINGS = 60
_UNITS = {Motion.DISPLACEMENT: "nm", Motion.VELOCITY: "nm/s"}


class StationList:
    def __init__(self, workspace: Workspace, report: Report, event: OneEvent, inputs: Inputs) -> None:
        self.workspace, self.report, self.event, self.inputs = workspace, report, event, inputs
        rows = self.rows = event.magnitudes.rows
        self.readings = event.magnitudes.readings
        self.id, self.type = rows.events.id[rows.event[0]], rows.types[rows.type[0]]
        self.names = rows.stations.name[rows.station]
        self.chosen = next(iter(np.flatnonzero(self.names == inputs["station"]).tolist()), None)
        self.is_left_out = named_stations(rows.stations.take(rows.station), workspace.log.choices.stations_left_out)

    def render(self) -> Markup:
        event, rows, session, state = self.event, self.rows, self.workspace.session, self.workspace.tables
        files = [rows.files[file] for file in np.unique(self.readings.file)]
        distance_km = rows.any_distance_km
        columns = [
            Column(Terms.station, self.names, cell=self._station_cell),
            *([] if np.isnan(distance_km).all() else [Column("km", distance_km, 0)]),
            Column(self.type or "M", event.value, 2),
            Column(
                Terms.deviation,
                event.deviation,
                2,
                cell=lambda row: deviation_cell(event.deviation[row], enough=event.used[row]),
            ),
            Column(Uploading.line, rows.line, 0, cell=lambda row: self._line(row, with_file=len(files) > 1)),
        ]
        nearest_first = np.lexsort((np.argsort(np.argsort(self.names)), distance_km))
        is_long = len(rows) > _ROWS
        shown = (
            nearest_first[matching("event-stations", self.names, state)[nearest_first]] if is_long else nearest_first
        )
        now = Event.now(
            type=self.type or "M", magnitude=number(event.magnitude), used=int(event.used.sum()), total=len(rows)
        )
        described = {"files": " ".join(files), **choices_of(self.readings).describe()}
        how = Event.how_with_traces if has_records(session) else Event.how
        return card(
            "event-stations-card",
            Event.stations,
            h("p.hint", how, (" ", Event.lines_of(file=files[0])) if len(files) == 1 else None),
            h("div.event-now", h("p", now, role="status", id="event-now"), undo_button(self.workspace)),
            h("div.collapsible", search_field("event-stations", Results.find_station, state) if is_long else None),
            table(
                "event-stations",
                Event.stations,
                columns,
                state=state,
                rows=_ROWS,
                only=shown,
                opened=None if self.chosen is None else (self.chosen, self._detail(self.chosen)),
                keyed=True,
            ),
            actions=csv_button(
                session,
                "event",
                Results.download,
                lambda: with_settings(event_frame(event, session.language), described),
            ),
        )

    def chosen_box(self, name: str) -> Markup:
        """The chosen station's tick box. It stands under a chart, so that a tapped point can be unticked there."""
        if (row := self.chosen) is None:
            return h("p.hint.under-chart", Event.tap)
        value, deviation = number(self.event.value[row]), number(self.event.deviation[row], signed=True)
        text = Event.chosen(station=self.names[row], magnitude=value, deviation=deviation)
        return h("div.under-chart", self._box(f"use-{name}", row, text))

    def _own(self, row: int) -> Codes:
        return np.flatnonzero(self.event.magnitudes.row_of == row)

    def _box(self, name: str, row: int, text: Child = None, reading: int = 0) -> Markup:
        station = self.names[row]
        verdict = self.readings.set_aside[self._own(row)[reading - 1]] if reading else self.rows.set_aside[row]
        return tick_box(
            name,
            text,
            bool(verdict == SetAside.NO),
            lambda used: self.workspace.log.tick(Tick(self.id, station, self.type, used, reading), self.readings),
            label=None if text else Event.use(station=station),
            disabled=bool(self.is_left_out[row]),
        )

    def _station_cell(self, row: int) -> Child:
        name, is_open = self.names[row], row == self.chosen
        toggle = partial(self.inputs.__setitem__, "station", "" if is_open else name)
        opener = button(f"open-{row}", name, toggle, style="opener", aria_expanded="true" if is_open else "false")
        remark = self._remark(row)
        return h(
            "div.station-cell",
            self._box(f"use-{row}", row),
            h("div", opener, h("span.remark", remark) if remark else None),
        )

    def _remark(self, row: int) -> Text | None:
        if self.is_left_out[row]:
            return Event.everywhere
        if reason := SetAside(int(self.rows.set_aside[row])).reason or self.event.why_unused[row]:
            return reason
        own = self._own(row)
        if count := int(np.count_nonzero(self.readings.set_aside[own])):
            return Event.partly(count=count, total=len(own))
        given = SetAside(int(file_verdicts(self.readings)[own].max()))
        return Event.overruled(reason=given.reason) if given else None

    def _line(self, row: int, *, with_file: bool) -> Child:
        lines = np.unique(self.readings.line[self._own(row)]).tolist()
        is_run = lines[-1] - lines[0] == len(lines) - 1
        more = "" if len(lines) == 1 else f"–{lines[-1]}" if is_run else f" (+{len(lines) - 1})"
        file = h("span.remark", self.rows.files[self.rows.file[row]]) if with_file else None
        return f"{lines[0]}{more}", file

    def _detail(self, row: int) -> Child:
        own, name = self._own(row)[:_MOST_READINGS], self.names[row]
        alone = self.event.magnitudes.each_alone(own)
        items = [
            h(
                "li",
                self._reading_box(row, place, index, alone[place - 1])
                if len(own) > 1
                else self._words(index, alone[0]),
            )
            for place, index in enumerate(own.tolist(), 1)
        ]
        azimuth_deg = self.rows.azimuth_deg[row]
        return (
            h("ul.readings", items, id="station-readings"),
            None if np.isnan(azimuth_deg) else h("p.hint", Event.azimuth, f" {azimuth_deg:.0f}°"),
            traces(self.workspace, self.report, self.rows, row),
            station_box(self.workspace, name),
            h("a", Event.station_page, href=f"#{station_address(name)}"),
        )

    def _reading_box(self, row: int, place: int, index: int, alone: float) -> Markup:
        return self._box(f"use-reading-{place}", row, self._words(index, alone), place)

    def _words(self, index: int, alone: float) -> Markup:
        """What the file says of one reading, and where."""
        readings = self.readings
        parts: list[Text] = [letter] if (letter := COMPONENT_LETTERS[readings.component[index]]) else []
        if not np.isnan(amplitude := readings.amplitude[index]):
            value, motion = f"{float(f'{amplitude:.4g}'):,.12g}", Motion(readings.motion[index])
            other = Event.wood_anderson if motion is Motion.WOOD_ANDERSON else Event.no_unit
            parts.append(f"{value} {_UNITS[motion]}" if motion in _UNITS else other(value=value))
        if not np.isnan(readings.period_s[index]):
            parts.append(f"{readings.period_s[index]:.3g} s")
        if not np.isnan(readings.duration_s[index]):
            parts.append(Event.coda(value=readings.duration_s[index]))
        values = ((Event.printed_value, readings.reported[index]), (Event.computed_value, alone))
        parts += [wording(value=number(value)) for wording, value in values if not np.isnan(value)]
        where: list[Text] = [Terms.place(file=readings.files[readings.file[index]], lines=str(readings.line[index]))]
        if reason := SetAside(int(file_verdicts(readings)[index])).reason:
            where.append(reason)
        return h("span", _dotted(parts), h("span.remark", _dotted(where)))


def _dotted(parts: list[Text]) -> Child:
    return [(" · " if place else "", part) for place, part in enumerate(parts)]
