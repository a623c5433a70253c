"""The card that a reading is typed in. Nothing above the fields changes its height, so they stay under the thumb."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from quakemag.event_sheet import Entry, Row, Slip
from quakemag.event_sheet.entries import S_MINUS_P
from quakemag.event_sheet.magnitudes import measure
from quakemag.event_sheet.slips import changed_unit
from quakemag.messages import InputError, Text
from quakemag.scales.kinds import type_name
from quakemag.stations import as_station, find_stations
from quakemag.units import UNIT_SYMBOLS, VELOCITY_UNITS
from quakemag_web.markup import Child, Markup, current, h, join
from quakemag_web.pages.sheet.assumptions import assumed_depth
from quakemag_web.pages.sheet.draft import Draft, name_of
from quakemag_web.pages.sheet.results import is_doubtful
from quakemag_web.pages.sheet.values import Worked, menus, title
from quakemag_web.translations.sheet import Outcome, Remembered, RowForm, Sheet
from quakemag_web.widgets import button, note, number, number_field, segmented, select
from quakemag_web.widgets.conditions import conditions
from quakemag_web.widgets.controls import bind, options

_NOTES_SHOWN = 5
_CELLS = ("station", "amplitude", "period", "distance")
_COMPONENTS: dict[str, Text] = {"": "–", "N": "N", "E": "E", "Z": "Z"}
_DISTANCE_UNITS: dict[str, Text] = {"km": "km", "deg": Sheet.degrees, S_MINUS_P: RowForm.s_minus_p}


@dataclass(frozen=True)
class Shown:
    """The open event, with the form's reading in it as ``entry`` if that is whole, and else with the ``error``."""

    worked: Worked
    entry: Entry | None
    error: InputError | None

    @classmethod
    def of(cls, draft: Draft) -> "Shown":
        prepared = draft.book.prepared()
        try:
            return cls(*draft.preview(prepared), None)
        except InputError as error:
            return cls(prepared.with_text(prepared.values["readings"]), None, error)


def slot(name: str, *children: Child) -> Markup:
    """A place for what comes and goes. An element put in before the focused one would take the focus from it."""
    content = join(*children)
    return h("div.stack", content, id=name, hidden=not content)


def row_form(draft: Draft, shown: Shown) -> Markup:
    book, old = draft.book, draft.old

    def step(move: Callable[[], None]) -> None:
        if draft.old:
            draft.clear()
        move()

    return h(
        "section.card",
        _event_bar(draft),
        _live(draft, shown),
        conditions(draft.session, "form-assumed", assumed_depth(book, shown.worked)),
        slot("chips-slot", _chips(draft, shown)),
        h("form", _fields(draft, shown), _buttons(draft, shown, old), method="dialog", aria_label=RowForm.title),
        slot("row-notes", _notes(draft, shown)),
        h(
            "div.last-step",
            h("p.hint", RowForm.editing(reading=name_of(old)) if old else book.status, role="status", id="last-step"),
            button(
                "undo",
                RowForm.undo,
                partial(step, book.undo),
                style="quiet",
                aria_disabled=None if book.can_undo else "true",
            ),
            button(
                "redo",
                RowForm.redo,
                partial(step, book.redo),
                style="quiet",
                aria_disabled=None if book.can_redo else "true",
            ),
        ),
        id="row-form",
    )


def first_cell(draft: Draft, shown: Shown, row: Row) -> Child:
    """A row's station, with a button for each of its readings."""

    def opener(entry: Entry, label: Child) -> Child:
        if entry == shown.entry:
            return h("span.typing", label, title=RowForm.not_added)
        name, spoken = f"edit-{entry.line}-{entry.part}", RowForm.edit(reading=name_of(entry))
        return button(
            name, label, partial(draft.edit, entry), style="edit", aria_label=spoken, data_focuses="row_amplitude"
        )

    slips = shown.worked.sheet.slips if shown.worked.sheet else ()
    is_marked = is_doubtful(row) or any(slip.entry in row.entries for slip in slips)
    first, *others = row.entries
    return h(
        "span.reading",
        opener(first, name_of(first)),
        [opener(other, f"+{other.component}") for other in others],
        h("span.badge.warning", "!") if is_marked else None,
    )


def _event_bar(draft: Draft) -> Markup:
    book = draft.book

    def turn(place: str) -> None:
        draft.put_away()
        book.open(int(place))

    def start() -> None:
        draft.put_away()
        book.add({"readings": ""})

    current().handlers["open-event"] = turn
    titles = {str(place): title(values) for place, values in reversed(list(enumerate(book.events)))}
    menu = h("select", options(titles, str(book.place)), id="open-event", name="open-event", aria_label=RowForm.event)
    return h("div.event-bar", menu, button("new-event", RowForm.new_event, start, data_focuses="row_station"))


def _live(draft: Draft, shown: Shown) -> Markup:
    sheet, name = shown.worked.sheet, draft.inputs["row_type"]
    means = sheet.means if sheet else {}
    mean = means.get(name) or next(iter(means.values()), None)
    correction = next((row.correction for row in (sheet.rows if sheet else ()) if shown.entry in row.entries), math.nan)
    own = measure(shown.entry, shown.worked.settings, correction).magnitude if shown.entry else math.nan
    count = mean.stations if mean else 0
    label = RowForm.stations(count=count) if count > 1 else RowForm.one_station if count else RowForm.event
    kind = type_name(mean.scale.magnitude_type if mean else name)
    return h(
        "dl.live",
        h(
            "div",
            h("dt", label),
            h("dd", h("small", kind), " ", h("output", number(mean.magnitude if mean else math.nan), id="live-event")),
        ),
        h("div", h("dt", RowForm.this_reading), h("dd", h("output", number(own), id="live-reading"))),
    )


def _chips(draft: Draft, shown: Shown) -> Child:
    """A button for each remembered station. Those that the event has are ticked."""
    if not draft.book.stations:
        return None
    rows = shown.worked.sheet.rows if shown.worked.sheet else ()
    read = find_stations(
        draft.book.stations, [row.station_id for row in rows if row.entries != (shown.entry,)], one_to_one=False
    )
    chosen = as_station(draft.inputs["row_station"]).name
    chips = [
        button(
            f"station-{place}",
            station,
            partial(draft.choose_station, station),
            style="chip" if read[place] is None else "chip.read",
            aria_pressed=str(station == chosen).lower(),
            data_focuses="row_amplitude",
        )
        for place, station in enumerate(draft.book.stations)
    ]
    return h("div.station-chips", chips, role="group", aria_label=Remembered.stations, id="station-chips")


def _fields(draft: Draft, shown: Shown) -> Markup:
    inputs, error = draft.inputs, shown.error
    errors = {error.field: error.message} if error and draft.was_refused else {}
    scale, unit = shown.worked.settings.scale_for(inputs["row_type"]), inputs["row_amplitude_unit"]
    offered = ["nm/s", "um/s", "mm/s"] if scale.amplitude_unit in VELOCITY_UNITS else ["nm", "um", "mm"]
    if scale.family == "ML":
        offered.append("wa-mm")
    units = {name: UNIT_SYMBOLS.get(name, name) for name in (*offered, unit)}
    return h(
        "div.row-fields",
        _station_field(draft, errors.get("station")),
        h(
            "div.field",
            h("span.label", RowForm.component),
            segmented(inputs, "row_component", RowForm.component, _COMPONENTS),
        ),
        number_field(
            inputs,
            "row_amplitude",
            RowForm.amplitude,
            unit_choice=("row_amplitude_unit", units),
            error=errors.get("amplitude"),
            live=True,
        ),
        number_field(
            inputs,
            "row_period",
            RowForm.period,
            unit="s",
            error=errors.get("period"),
            live=True,
            placeholder=None if scale.uses_period else RowForm.optional,
        ),
        number_field(
            inputs,
            "row_distance",
            RowForm.distance,
            unit_choice=("row_distance_unit", _DISTANCE_UNITS),
            error=errors.get("distance"),
            live=True,
        ),
        select(inputs, "row_type", Sheet.usual_type, menus()["type"], changed=draft.type_changed),
    )


def _station_field(draft: Draft, error: Text | None) -> Markup:
    bind(draft.inputs, "row_station", draft.station_changed)
    entry = h(
        "input",
        type="text",
        id="row_station",
        name="row_station",
        value=draft.inputs["row_station"],
        autocapitalize="characters",
        autocomplete="off",
        autocorrect="off",
        spellcheck="false",
        aria_invalid="true" if error else None,
        aria_describedby="row_station-error" if error else None,
    )
    problem = h("p.field-error", error, id="row_station-error", role="alert") if error else None
    return h("div.field", h("label", Outcome.station, for_="row_station"), entry, problem)


def _buttons(draft: Draft, shown: Shown, old: Entry | None) -> Markup:
    following, at_fault = "amplitude" if draft.continues else "station", shown.error.field if shown.error else None
    # A field that is empty here may have been filled by the time of the press, which does not wait for an answer.
    if at_fault and at_fault in _CELLS and (draft.was_refused or draft.inputs[f"row_{at_fault}"]):
        following = at_fault
    label = RowForm.save if old else RowForm.add
    current().handlers["add-reading"] = lambda _: draft.commit()
    return h(
        "div.row-buttons",
        button("delete-reading", RowForm.delete, draft.delete, data_focuses="undo", hidden=not old),
        button("cancel-edit", RowForm.cancel, draft.clear, data_focuses="add-reading", hidden=not old),
        h(
            "button.primary",
            label,
            type="submit",
            id="add-reading",
            data_action="add-reading",
            data_focuses=None if old else f"row_{following}",
        ),
    )


def _notes(draft: Draft, shown: Shown) -> Child:
    """Why the reading gives no magnitude, which lines are left out, and which readings are far from the rest."""
    sheet, error, inputs = shown.worked.sheet, shown.error, draft.inputs
    is_filled = all(inputs[f"row_{name}"].strip() for name in ("station", "amplitude", "distance"))
    notes: list[Child] = []
    if error and (error.field not in _CELLS if draft.was_refused else is_filled):
        notes.append(note(error.message, "error") if draft.was_refused else h("p.hint", error.message))
    if sheet is None:
        return notes
    slips = sorted(sheet.slips, key=lambda slip: (slip.entry != shown.entry, -abs(slip.offset)))
    notes += [_slip(draft, shown, slip) for slip in slips[:_NOTES_SHOWN]]
    notes += [note(Outcome.left_out(line=line, reason=why), "warning") for line, why in sheet.problems[:_NOTES_SHOWN]]
    if (hidden := len(sheet.problems) - _NOTES_SHOWN) > 0:
        notes.append(note(Outcome.more_left_out(count=hidden), "warning"))
    return notes


def _slip(draft: Draft, shown: Shown, slip: Slip) -> Markup:
    entry, mended, remedy = slip.entry, slip.mended, None
    if mended:
        mend = partial(draft.use_units, mended) if entry == shown.entry else partial(draft.mend, entry, mended)
        label = RowForm.use_unit(unit=changed_unit(mended, entry))
        remedy = button(f"mend-{entry.line}-{entry.part}", label, mend, data_focuses="add-reading")
    return note(h("div.slip", h("p", RowForm.about(reading=name_of(entry), text=slip.message)), remedy), "warning")
