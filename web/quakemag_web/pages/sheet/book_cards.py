"""What belongs to the whole notebook: its list of events with their exports, and the user's stations."""

from collections.abc import Callable
from functools import partial

from quakemag.event_sheet.notebook import NotedEvent, notebook_frame, notebook_readings
from quakemag.event_sheet.settings import USUAL_SCALES
from quakemag.frames import to_csv_file
from quakemag.messages import InputError
from quakemag.scales.kinds import type_name
from quakemag_web.markup import Child, Markup, h
from quakemag_web.pages.sheet.book import HANDED_NAME, Notebook
from quakemag_web.pages.sheet.draft import Draft
from quakemag_web.pages.sheet.values import Worked, title
from quakemag_web.state.session import Inputs, Session
from quakemag_web.translations.sheet import Book, Remembered, RowForm
from quakemag_web.widgets import Column, button, card, fold, note, number, number_field, table
from quakemag_web.widgets.upload import side_file


def events_card(session: Session, draft: Draft) -> Markup:
    """The newest comes first. Only the events in view are worked out."""
    book, events, correcting = draft.book, draft.book.events, draft.book.correcting
    places = list(reversed(range(len(events))))

    def turn(place: int) -> None:
        draft.put_away()
        book.open(place)

    def opener(row: int) -> Child:
        place, is_open = places[row], "true" if places[row] == book.place else None
        return button(
            f"event-{place}",
            title(events[place]),
            partial(turn, place),
            style="edit",
            aria_current=is_open,
            data_focuses="open-event",
        )

    def described(describe: Callable[[Worked], Child]) -> Callable[[int], Child]:
        return lambda row: describe(book.worked_out(places[row], correcting))

    columns = [
        Column(RowForm.event, places, cell=opener, sortable=False),
        Column(Book.stations, places, 0, cell=described(_station_count), sortable=False),
        Column(Book.magnitude, places, 2, cell=described(_magnitudes), sortable=False),
    ]

    def noted() -> list[NotedEvent]:
        draft.keep_if_whole()
        return book.noted(book.correcting)

    def to_deviations() -> None:
        from quakemag_web.pages.stations.workspace import Workspace

        noted()  # A fault is reported here, where it can be mended.
        session.shared(Workspace).follow("sheet")
        session.next_page = "stations"

    def save_csv() -> None:
        session.save("notebook.csv", to_csv_file(notebook_frame(noted(), session.language)), "text/csv")

    def save_quakeml() -> None:
        from quakemag.exports.quakeml import to_quakeml

        session.save("notebook.xml", to_quakeml(notebook_readings(noted(), HANDED_NAME)), "application/xml")

    unplaced = sum(not all(event.get(name) for name in ("time", "latitude", "longitude")) for event in events)
    return card(
        "events-card",
        Book.events,
        table("notebook-events", Book.events, columns, state=session.inputs("notebook-tables", {}), rows=10),
        h(
            "div.row",
            button("to-deviations", Book.to_deviations, to_deviations),
            button("download-notebook", "CSV", save_csv),
            button("download-quakeml", "QuakeML", save_quakeml),
        ),
        h("p.hint", Book.deviations_hint, [" ", Book.no_origin(count=unplaced)] if unplaced else None),
    )


def stations_card(book: Notebook) -> Markup:
    saved, notes = book.corrections.result or (None, [])
    name, remark = book.correcting.magnitude_type, None
    if saved and name not in USUAL_SCALES:
        remark = note(Remembered.other_type(type=name), "warning")
    elif saved and saved.settings and not saved.from_amplitudes:
        remark = note(Remembered.same_scale(type=type_name(name)))
    rows = [_station_row(book, place, station) for place, station in enumerate(book.stations)]
    return card(
        "stations-card",
        Remembered.title,
        side_file(book.corrections, Remembered.choose, Remembered.file_hint),
        remark,
        map(note, notes),
        fold(
            "my-stations",
            [Remembered.stations, f" ({len(rows)})"],
            h("p.hint", Remembered.hint if rows else Remembered.none),
            h("div.my-stations", rows),
        ),
    )


def _station_row(book: Notebook, place: int, station: str) -> Markup:
    name, error = f"correction-{place}", None
    typed = Inputs({}, {name: book.stations[station]})
    try:
        book.correction(station)
    except InputError as fault:
        error = fault.message

    def store() -> None:
        book.stations[station] = typed[name]
        book.record(typing=name)

    def forget() -> None:
        book.stations.pop(station, None)
        book.record(RowForm.deleted(reading=station))

    return h(
        "div",
        number_field(typed, name, station, signed=True, error=error, placeholder=Remembered.placeholder, changed=store),
        button(
            f"forget-{place}",
            Remembered.forget,
            forget,
            style="quiet",
            aria_label=Remembered.forget_named(station=station),
        ),
    )


def _station_count(worked: Worked) -> Child:
    return str(len({row.station_id for row in worked.sheet.rows})) if worked.sheet else "—"


def _magnitudes(worked: Worked) -> Child:
    sheet = worked.sheet
    means = [
        h("div", type_name(name), " ", number(mean.magnitude)) for name, mean in (sheet.means if sheet else {}).items()
    ]
    needs_a_look = bool(worked.errors or (sheet and (sheet.problems or sheet.slips)))
    return h("div.means", h("span.badge.warning", "!") if needs_a_look else None, h("div", means or "—"))
