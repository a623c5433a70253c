"""The open event's own inputs: its name, origin and scales, and its readings as lines."""

import re
from functools import partial

import numpy as np

from quakemag.event_sheet.editing import split_events
from quakemag.event_sheet.lines import Cells
from quakemag.event_sheet.settings import USUAL_SCALES
from quakemag.messages import Text
from quakemag.scales.kinds import type_name
from quakemag.tables.dates import AmbiguousDate, parse_dates
from quakemag_web.markup import Child, Markup, current, h
from quakemag_web.pages.sheet.book import Notebook
from quakemag_web.pages.sheet.draft import Draft
from quakemag_web.pages.sheet.row_form import slot
from quakemag_web.pages.sheet.values import ASSUMED, DEFAULTS, EXAMPLE, GIVEN, Worked, menus, title
from quakemag_web.state.session import Inputs
from quakemag_web.translations.reading import ReadingLabels
from quakemag_web.translations.sheet import Assuming, Book, Remembered, Sheet
from quakemag_web.widgets import Relay, button, card, fold, number_field, select
from quakemag_web.widgets.controls import bind, text_area


def event_card(draft: Draft, worked: Worked) -> Markup:
    book, errors = draft.book, worked.errors

    def field(name: str, label: Text, unit: str | None = None, *, signed: bool = False) -> Markup:
        typed = partial(book.record, typing=name)
        return number_field(
            book.event,
            name,
            label,
            unit=unit,
            signed=signed,
            letters=name == "name",
            error=errors.get(name),
            changed=typed,
        )

    def scale_menu(name: str) -> Child:
        label = Sheet.scale(type=type_name(name))
        if name in worked.settings.own_scales:
            return h("p.hint", Remembered.own_scale(type=type_name(name), scale=worked.settings.scale_for(name).name))
        return _menu(book, f"scale_{name}", label)

    def delete() -> None:
        said = Book.deleted(event=title(book.event.changed))
        if draft.old:
            draft.clear()
        book.delete()
        book.status = said

    others = [name for name in USUAL_SCALES if name != "ML" and len(menus()[f"scale_{name}"]) > 1]
    return card(
        "event-card",
        Book.about,
        h("div.pairs", field("name", Book.name), _depth_field(book, worked)),
        scale_menu("ML"),
        slot("region-slot", _region_menu(book, worked)),
        fold(
            "origin",
            Book.origin,
            h("div.fields", _time_field(book, errors.get("time")), _menu(book, "zone", Book.zone)),
            h(
                "div.pairs",
                field("latitude", Book.latitude, "°N", signed=True),
                field("longitude", Book.longitude, "°E", signed=True),
            ),
            is_open=not errors.keys().isdisjoint({"time", "latitude", "longitude"}),
        ),
        fold(
            "more",
            Sheet.more,
            field("mw", Sheet.mw),
            field("speed", Book.speed, "km"),
            map(scale_menu, others),
            is_open=bool(book.event["mw"]) or "speed" in errors,
        ),
        actions=button("delete-event", Book.delete, delete, style="quiet", data_focuses="undo"),
    )


def lines_card(draft: Draft, worked: Worked) -> Markup:
    book, events = draft.book, split_events(draft.book.text)

    def show_example() -> None:
        draft.put_away()
        book.add({name: DEFAULTS[name] for name in DEFAULTS if name != "number"})

    def clear() -> None:
        if draft.old:
            draft.clear()
        book.write("")
        book.record()

    def split() -> None:
        if len(found := split_events(book.text)) > 1:
            book.add(*({"readings": text, **_origin(cells)} for cells, text in found), in_place=True)

    guide: list[Text] = [
        Sheet.help_cells,
        Sheet.help_types(types=list(menus()["type"].values())),
        Sheet.help_components,
    ]
    return card(
        "sheet-form",
        Sheet.readings,
        text_area(
            Relay("readings", book.event["readings"], book.type_lines),
            "readings",
            Sheet.columns,
            placeholder=EXAMPLE.partition("\n")[0],
            error=worked.errors.get("readings"),
        ),
        h("div.row", button("split", Sheet.split(count=len(events)), split, style="primary"))
        if len(events) > 1
        else None,
        h(
            "fieldset",
            h("legend", Sheet.for_lines),
            h(
                "div.fields.narrow",
                _menu(book, "amplitude_unit", Sheet.amplitude_unit),
                _menu(book, "distance_unit", Sheet.distance_unit),
                _menu(book, "type", Sheet.usual_type),
            ),
        ),
        fold("help", Sheet.help, [h("p.hint", line) for line in guide]),
        actions=[
            button("example", Sheet.example, show_example, style="quiet"),
            button("clear", Sheet.clear, clear, style="quiet"),
        ],
    )


def _depth_field(book: Notebook, worked: Worked) -> Markup:
    """An assumed depth stands only as a placeholder, so that whatever is typed is a depth that was given."""
    is_assumed = worked.is_depth_assumed
    field = number_field(
        Inputs({"depth": "" if is_assumed else book.event["depth"]}, {}),
        "depth",
        ReadingLabels.depth,
        unit="km",
        signed=True,
        error=worked.errors.get("depth"),
        placeholder=Assuming.placeholder(km=worked.numbers["depth"]) if is_assumed else None,
    )
    current().handlers["depth"] = book.give_depth
    return field


def _menu(book: Notebook, name: str, label: Text) -> Markup:
    return select(book.event, name, label, menus()[name], changed=book.record)


def _region_menu(book: Notebook, worked: Worked) -> Child:
    """Only where the corrections are by region, and the epicentre does not settle it."""
    saved = book.correcting.saved
    if not (saved and saved.region_names) or (saved.regions and {"latitude", "longitude"} <= worked.numbers.keys()):
        return None
    choices: dict[str, Text] = {"": Remembered.choose_region, **{name: name for name in saved.region_names}}
    return select(book.event, "region", Remembered.region, choices, changed=book.record)


def _time_field(book: Notebook, error: Text | None) -> Markup:
    bind(book.event, "time", partial(book.record, typing="time"))
    entry = h(
        "input",
        type="datetime-local",
        step=1,
        max="9999-12-31T23:59:59",
        id="time",
        name="time",
        value=book.event["time"],
    )
    problem = h("p.field-error", error, id="time-error", role="alert") if error else None
    return h("div.field", h("label", Book.time, for_="time"), entry, problem)


def _origin(cells: Cells) -> dict[str, str]:
    """An event's inputs from the columns of a pasted table. A time that states a zone becomes UTC."""
    names = {"name": "event", "latitude": "latitude", "longitude": "longitude", "depth": "depth_km"}
    values = {name: re.sub(" (km|deg)$", "", cells[column]) for name, column in names.items() if cells.get(column)}
    if "depth" in values:
        is_assumed = cells.get("depth_assumed", "").lower() in ("true", "yes", "1", "是")
        values["depth_is"] = ASSUMED if is_assumed else GIVEN
    written = " ".join(filter(None, (cells.get("date"), cells.get("time"))))
    try:
        time = parse_dates([written], None)[0]
    except AmbiguousDate:
        return values
    zone = {"zone": "0"} if re.search(r":\d\d(\.\d+)? ?(Z|UTC|[+-]\d\d(:?\d\d)?)$", written) else {}
    return values if np.isnat(time) else values | zone | {"time": str(time).removesuffix(".000")}
