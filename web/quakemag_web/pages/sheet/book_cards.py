"""What belongs to the whole notebook: its list of events with their exports, and the user's stations."""

from collections.abc import Callable
from functools import partial

from quakemag.event_sheet.notebook import NotedEvent, notebook_frame, notebook_readings
from quakemag.event_sheet.settings import USUAL_SCALES
from quakemag.frames import to_csv_file
from quakemag.messages import InputError
from quakemag.scales.kinds import type_name
from quakemag_web.markup import Child, Markup, h
from quakemag_web.pages.sheet.book import Notebook
from quakemag_web.pages.sheet.draft import Draft
from quakemag_web.pages.sheet.values import EXAMPLE, NotebookCorrections, Worked, title
from quakemag_web.state.session import Inputs, Session
from quakemag_web.translations.sheet import Book, Remembered, RowForm, Sheet
from quakemag_web.widgets import Column, button, card, fold, note, number, number_field, table
from quakemag_web.widgets.upload import side_file

_HANDED_OVER = "field-notebook"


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

    def to_deviations() -> None:
        from quakemag_web.pages.stations.workspace import Workspace

        noted = _noted(draft, NotebookCorrections())
        is_invented = all(values.get("readings", EXAMPLE).strip() in ("", EXAMPLE.strip()) for values in book.events)
        session.shared(Workspace).hand_over(_HANDED_OVER, notebook_readings(noted, _HANDED_OVER), simulated=is_invented)
        session.next_page = "stations"

    def save_csv() -> None:
        session.save(
            "notebook.csv", to_csv_file(notebook_frame(_noted(draft, book.correcting), session.language)), "text/csv"
        )

    def save_quakeml() -> None:
        from quakemag.exports.quakeml import to_quakeml

        noted = _noted(draft, book.correcting)
        session.save("notebook.xml", to_quakeml(notebook_readings(noted, _HANDED_OVER)), "application/xml")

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


def _noted(draft: Draft, correcting: NotebookCorrections) -> list[NotedEvent]:
    """The events that have readings. The example is among them only if there are no others."""
    draft.put_away()
    worked = [draft.book.worked_out(place, correcting) for place in range(len(draft.book.events))]
    filled = [one for one in worked if one.values["readings"].strip()]
    filled = [one for one in filled if not one.is_example] or filled
    for one in filled:
        if one.sheet and one.sheet.problems:
            line, reason = one.sheet.problems[0]
            raise InputError(Book.faulty(event=title(one.values), reason=Book.on_line(line=line, reason=reason)))
    if not (noted := [event for one in filled if (event := one.noted()).sheet.rows]):
        raise InputError(Sheet.empty)
    return noted


def _station_count(worked: Worked) -> Child:
    return str(len({row.station_id for row in worked.sheet.rows})) if worked.sheet else "—"


def _magnitudes(worked: Worked) -> Child:
    sheet = worked.sheet
    means = [
        h("div", type_name(name), " ", number(mean.magnitude)) for name, mean in (sheet.means if sheet else {}).items()
    ]
    needs_a_look = bool(worked.errors or (sheet and (sheet.problems or sheet.slips)))
    return h("div.means", h("span.badge.warning", "!") if needs_a_look else None, h("div", means or "—"))
