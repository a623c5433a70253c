"""One event: its station magnitudes against distance and azimuth, and the choice of the readings that count."""

from functools import partial
from urllib.parse import parse_qsl, urlencode

import numpy as np

from quakemag.charts import Chart
from quakemag.grouping import Codes
from quakemag.messages import InputError, Text
from quakemag.network import StationMagnitudes
from quakemag.network.averages import AVERAGES
from quakemag.network.deviations import choose_type
from quakemag.network.one_event import OneEvent, one_event, types_of
from quakemag.readers import Report
from quakemag.readings import Events, Readings
from quakemag.reports.deviations.event import event_chart
from quakemag.reports.deviations.wording import Terms
from quakemag_web.markup import Child, Markup, h, join
from quakemag_web.pages import Page
from quakemag_web.pages.event.stations import StationList
from quakemag_web.pages.stations.choices import choices_card
from quakemag_web.pages.stations.filters import report_conditions
from quakemag_web.pages.stations.source import source
from quakemag_web.pages.stations.warnings import doubts_of
from quakemag_web.pages.stations.workspace import Workspace
from quakemag_web.state.derived import derive
from quakemag_web.state.session import Session
from quakemag_web.translations.event import Event
from quakemag_web.translations.stations import Options, ReportSource
from quakemag_web.widgets import Relay, button, card, chart, heading, note, number, segmented, select, stats

_MOST_IN_MENU = 400


class EventPage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.inputs = session.inputs("event", {"id": "", "type": "", "station": ""})
        self.workspace = session.shared(Workspace)
        self._asked_for = ""
        self._shown = "", ""
        """The id and key of the event that was last shown, by which it is found again after a renaming."""

    def query(self) -> str:
        return urlencode(self.inputs.changed)

    def open_query(self, query: str) -> None:
        given = dict(parse_qsl(query))
        for name in self.inputs.defaults:
            self.inputs[name] = given.get(name, "")
        self._asked_for = self.inputs["id"]
        self._show_station()

    def render(self) -> Markup:
        workspace, report = self.workspace, self.workspace.report
        try:
            content = self._event(report, workspace.magnitudes(report)) if report else None
        except InputError as error:
            content = note(error.message, "warning"), report_conditions(workspace)
        return join(
            heading(Event.title, None if report else Event.lead),
            source(workspace, with_choices=False),
            content,
            choices_card(workspace, report) if report else None,
        )

    def _show_station(self) -> None:
        """The list turns to the page that holds the chosen station."""
        self.workspace.tables["event-stations-page"] = self.workspace.tables["event-stations-search"] = ""

    def _place(self, events: Events, listed: Codes, whole: StationMagnitudes) -> tuple[int, bool]:
        """The place in ``listed`` of the event to show, and whether a link asked for one that the report lacks."""
        shown_id, shown_key = self._shown
        if shown_key and shown_id == self.inputs["id"] and shown_key in events.key[listed]:
            found = np.flatnonzero(events.key[listed] == shown_key)
        else:
            found = np.flatnonzero(events.id[listed] == self.inputs["id"])
        is_lost = not found.size and self._asked_for == self.inputs["id"] != ""
        place = int(found[0]) if found.size else _first_to_show(whole, listed)
        if not is_lost:
            self.inputs["id"], self._asked_for = events.id[listed[place]], ""
            self._shown = self.inputs["id"], events.key[listed[place]]
        return place, is_lost

    def _event(self, report: Report, whole: StationMagnitudes) -> Child:
        workspace, events = self.workspace, report.readings.events
        listed = derive(self.session, _with_readings, report.readings)
        place, is_lost = self._place(events, listed, whole)
        types = types_of(whole, int(listed[place]))
        wanted = self.inputs["type"], workspace.inputs["type"], choose_type(whole, None), types[0]
        kind = next(name for name in wanted if name in types)
        event = derive(self.session, one_event, whole, int(listed[place]), kind, workspace.settings())
        stations = StationList(workspace, report, event, self.inputs)

        kinds: dict[str, Text] = {name: name or ReportSource.untyped for name in types}
        shown = Relay("event-type", kind, partial(self.inputs.__setitem__, "type"))
        chooser = segmented(shown, "event-type", Options.type, kinds)
        is_warned = any(doubt.magnitude_type == kind and doubt.is_general for doubt in doubts_of(workspace, report))
        remarks: list[Text] = [Event.no_such_event(id=self.inputs["id"][:80])] if is_lost else []
        remarks += [] if is_warned else [doubt.message for doubt in event.magnitudes.doubts]
        remarks += [] if event.used.any() else [Event.none_used]
        remarks += [Event.untabulated(reason=event.why_untabulated)] if event.why_untabulated else []
        charts = derive(self.session, _charts, event, self.inputs["station"])
        figures = [
            card(
                f"{way}-card",
                drawing.title,
                chart(f"event-{way}", drawing, subject=f"{listed[place]} {kind}"),
                stations.chosen_box(way),
            )
            for way, drawing in charts.items()
            if drawing
        ]
        return (
            card(
                "event-head",
                None,
                h("div.event-choosers", self._stepper(events, listed, place), chooser if len(types) > 1 else None),
                h("div.event-answer", _headline(event, kind), _figures(event)),
                report_conditions(workspace),
                h(
                    "p.hint",
                    _origin(events.take(listed[place : place + 1]), event),
                    " ",
                    self._basis(event),
                    id="origin",
                ),
                [note(remark, "warning") for remark in remarks],
            ),
            h(
                "div.halves.event-body",
                h("div.stack.collapsible", figures, id="event-figures"),
                stations.render(),
                id="event-body",
            ),
        )

    def _stepper(self, events: Events, listed: Codes, place: int) -> Markup:
        """The menu holds the events on either side of this one. The events table can be searched for others."""
        start = max(0, min(place - _MOST_IN_MENU // 2, len(listed) - _MOST_IN_MENU))
        ids = events.id[listed[start : start + _MOST_IN_MENU]].tolist()

        def go(id: str) -> None:
            self.inputs["id"] = id
            self._show_station()

        def step(name: str, sign: str, label: Text, to: int) -> Markup:
            is_there = 0 <= to < len(listed)
            return button(
                name,
                sign,
                lambda: go(events.id[listed[to]]) if is_there else None,
                aria_label=label,
                aria_disabled=None if is_there else "true",
            )

        shown = Relay("event-id", events.id[listed[place]], go)
        return h(
            "div.stepper",
            select(shown, "event-id", Terms.event, dict(zip(ids, ids, strict=True))),
            step("previous-event", "‹", Event.previous, place - 1),
            step("next-event", "›", Event.next, place + 1),
        )

    def _basis(self, event: OneEvent) -> Text:
        average, scale = AVERAGES[self.workspace.settings().average], event.magnitudes.computed_by
        return Event.computed(average=average, scale=scale.name) if scale else Event.printed(average=average)


def _charts(event: OneEvent, station: str) -> dict[str, Chart | None]:
    return {way: event_chart(event, way, station) for way in ("distance", "azimuth")}


def _with_readings(readings: Readings) -> Codes:
    return np.flatnonzero(np.bincount(readings.event))


def _first_to_show(magnitudes: StationMagnitudes, listed: Codes) -> int:
    """The place in ``listed`` of the event with the most station magnitudes."""
    return int(np.bincount(magnitudes.rows.event, weights=magnitudes.has_value)[listed].argmax())


def _headline(event: OneEvent, kind: str) -> Markup:
    return h(
        "p.headline",
        h("span.symbol", kind or "M"),
        h("output", number(event.magnitude), id="event-magnitude", aria_live="off"),
    )


def _figures(event: OneEvent) -> Markup:
    beside = [
        (Terms.in_file, number(event.file_magnitude)),
        (Terms.difference, number(event.magnitude - event.file_magnitude, signed=True)),
    ]
    used = f"{int(event.used.sum()):,} / {len(event.used):,}"
    return stats(
        [*([] if np.isnan(event.file_magnitude) else beside), (Event.stations_used, used), (Terms.sd, number(event.sd))]
    )


def _origin(one: Events, event: OneEvent) -> Child:
    latitude, longitude = float(one.latitude[0]), (float(one.longitude[0]) + 180) % 360 - 180
    parts: list[Text] = [] if np.isnat(one.time[0]) else [str(one.time[0].astype("datetime64[s]")).replace("T", " ")]
    if not np.isnan(latitude + longitude):
        north, east = Event.north if latitude >= 0 else Event.south, Event.east if longitude >= 0 else Event.west
        parts.append(Event.place(latitude=abs(latitude), north=north, longitude=abs(longitude), east=east))
    if not np.isnan(one.depth_km[0]):
        depth = Event.assumed_depth if one.depth_assumed[0] else Event.depth
        parts.append(depth(depth=round(float(one.depth_km[0]), 1)))
    if not np.isnan(one.magnitude[0]) and one.magnitude[0] != event.file_magnitude:
        parts.append(Event.catalogued(type=one.magnitude_type[0] or "M", magnitude=round(float(one.magnitude[0]), 2)))
    return [(part, " ·") if place == len(parts) - 1 else (part, " · ") for place, part in enumerate(parts)]
