"""The reading in the row form: a new one, or one that is being edited."""

import json
from contextlib import suppress

from quakemag.event_sheet import Entry
from quakemag.event_sheet.editing import entries_by_line, with_added, with_replaced
from quakemag.event_sheet.entries import entry_of, write_value
from quakemag.event_sheet.magnitudes import measure
from quakemag.event_sheet.settings import USUAL_SCALES
from quakemag.messages import InputError
from quakemag.numbers import normalise
from quakemag.scales import Components
from quakemag.stations import split_station, unify_stations
from quakemag.units import TRACE_UNITS, VELOCITY_UNITS
from quakemag_web.pages.sheet.book import Notebook
from quakemag_web.pages.sheet.values import Worked
from quakemag_web.state.session import Session
from quakemag_web.translations.sheet import RowForm

_DEFAULTS = {"row_type": "ML", "row_amplitude_unit": "um", "row_distance_unit": "km"}
_TYPED = ("station", "amplitude", "period", "distance")


class Draft:
    """Its inputs are ``row_`` and the name of a cell. They are kept, so a reload loses no half-typed reading."""

    def __init__(self, session: Session) -> None:
        self.session, self.book = session, session.shared(Notebook)
        self.inputs = session.inputs("notebook-row", _DEFAULTS)
        if self.inputs["row_type"] not in USUAL_SCALES:
            self.inputs.reset()
        self.was_refused = False
        """Whether Add was pressed in vain, after which errors stand beside their fields."""

    @property
    def old(self) -> Entry | None:
        """The reading that is being edited, as long as the event still has it."""
        if not self.inputs["editing"]:
            return None
        return next((entry for entry in self.book.entries if _key(entry) == self.inputs["editing"]), None)

    def type_changed(self) -> None:
        scale, unit = (
            self.book.prepared().settings.scale_for(self.inputs["row_type"]),
            self.inputs["row_amplitude_unit"],
        )
        length = "um" if unit in TRACE_UNITS and scale.family != "ML" else unit.removesuffix("/s")
        self.inputs["row_amplitude_unit"] = f"{length}/s" if scale.amplitude_unit in VELOCITY_UNITS else length

    def entry(self, worked: Worked) -> Entry:
        """Raises ``InputError``, with the field at fault, unless it gives a magnitude."""
        inputs = self.inputs
        cells = {name: normalise(inputs[f"row_{name}"]) for name in (*_TYPED, "component")}
        entry = entry_of(cells, inputs["row_type"], inputs["row_amplitude_unit"], inputs["row_distance_unit"])
        measure(entry, worked.settings)
        return entry

    def preview(self, worked: Worked) -> tuple[Worked, Entry]:
        """The event as it would be with this reading, and the reading as it stands there. Raises as ``entry`` does."""
        entry = self.entry(worked)
        text = self._text_with(entry, worked)
        found = [one for line in entries_by_line(text, worked.settings).values() for one in line]
        worked = worked.with_text(text)
        if worked.sheet is None:
            raise InputError(next(iter(worked.errors.values())))
        placed = next((one for one in reversed(found) if one.text == entry.text), entry)
        if reason := dict(worked.sheet.problems).get(placed.line):
            raise InputError(reason, field="distance")
        return worked, placed

    def commit(self) -> None:
        """After a north reading, the form stands ready for the east one."""
        worked, old = self.book.prepared(), self.old
        try:
            entry = self.preview(worked)[1]
        except InputError:
            self.was_refused = True
            return
        if old:
            self.book.replace(old, entry)
        else:
            self.book.write(with_added(self.book.text, entry))
            self.book.remember([entry.station])
        self.book.record((RowForm.saved if old else RowForm.added)(reading=name_of(entry)))
        kept = {name: self.inputs[f"row_{name}"] for name in _TYPED} if self.continues else {}
        self.clear()
        if kept:
            self._fill(**kept | {"amplitude": "", "component": "E"})
            self.inputs["offered"] = self._cells
        elif entry.component == "E":
            self._fill(component="N")

    @property
    def continues(self) -> bool:
        """Whether the same station's east reading follows this one."""
        vertical = self.book.prepared().settings.scale_for(self.inputs["row_type"]).components is Components.VERTICAL
        return self.inputs["row_component"] == "N" and not vertical and self.old is None

    def put_away(self) -> None:
        """Before the user turns to another event: a whole reading is added, and a half-typed one stays in the form."""
        self.keep_if_whole()
        if self.old or not self._is_half_typed:
            self.discard()
        elif self.inputs["row_distance"] == self.inputs["offered_distance"]:
            self._fill(distance="")  # It was the station's distance from this event.

    @property
    def _is_half_typed(self) -> bool:
        """Whether the form holds anything but what it offered by itself for an east reading."""
        return self._cells not in (json.dumps([""] * len(_TYPED)), self.inputs["offered"])

    @property
    def _cells(self) -> str:
        return json.dumps([self.inputs[f"row_{name}"] for name in _TYPED])

    def discard(self) -> None:
        """Empty the form, so that Undo can bring back what was typed in it."""
        if not self._is_half_typed:
            self.clear()
            return
        with self.session.undoable(RowForm.half_typed, "notebook-row"):
            self.clear()

    def keep_if_whole(self) -> None:
        """Add the reading in the form if it is whole, since it has counted while it was typed."""
        with suppress(InputError):
            self.preview(self.book.prepared())
            status, unchanged = self.book.status, self.old and self.old.text == self.entry(self.book.prepared()).text
            if unchanged:
                self.clear()
            else:
                self.commit()
            self.book.status = status

    def edit(self, entry: Entry) -> None:
        self.keep_if_whole()
        self.discard()
        # Adding the last one may have moved this one's line.
        alike = [one for one in self.book.entries if one.text == entry.text]
        entry = entry if entry in alike or not alike else alike[0]
        self.inputs["editing"], self.book.status = _key(entry), None
        self._fill(
            station=entry.station,
            type=entry.magnitude_type,
            component=entry.component,
            amplitude=write_value(entry.amplitude),
            amplitude_unit=entry.amplitude_unit,
            period="" if entry.period_s is None else write_value(entry.period_s),
            distance=write_value(entry.distance),
            distance_unit=entry.distance_unit,
        )

    def delete(self) -> None:
        if old := self.old:
            self.book.replace(old, None)
            self.book.record(RowForm.deleted(reading=name_of(old)))
        self.clear()

    def mend(self, old: Entry, new: Entry) -> None:
        """Put a unit right in a reading that is already in the event."""
        self.book.replace(old, new)
        self.book.record(RowForm.saved(reading=name_of(old)))

    def use_units(self, entry: Entry) -> None:
        self._fill(amplitude_unit=entry.amplitude_unit, distance_unit=entry.distance_unit)

    def choose_station(self, station: str) -> None:
        self._fill(station=station)
        self.station_changed()

    def station_changed(self) -> None:
        """A station that the event already has brings its distance, which goes again if the name is typed on."""
        inputs = self.inputs
        if self.old or inputs["row_distance"] not in ("", inputs["offered_distance"]):
            return
        known = self.book.entries if self.book.text else []
        typed, *stations = unify_stations([inputs["row_station"], *(entry.station for entry in known)])
        same = known[stations.index(typed)] if typed in stations else None
        inputs["offered_distance"] = inputs["row_distance"] = write_value(same.distance) if same else ""
        inputs["row_distance_unit"] = same.distance_unit if same else inputs["row_distance_unit"]

    def clear(self) -> None:
        """The type, component and units stay for the next reading."""
        for name in (*(f"row_{cell}" for cell in _TYPED), "editing", "offered", "offered_distance"):
            self.inputs.changed.pop(name, None)
        self.was_refused = False

    def _fill(self, **cells: str) -> None:
        for name, text in cells.items():
            self.inputs[f"row_{name}"] = text

    def _text_with(self, entry: Entry, worked: Worked) -> str:
        if old := self.old:
            return with_replaced(self.book.event["readings"], old, entry, worked.settings)
        return with_added(self.book.text, entry)


def name_of(entry: Entry) -> str:
    """A reading's station and component. A channel's whole id would leave no room for the table on a phone."""
    id = split_station(entry.station)
    return f"{id.name if id.channel else entry.station} {entry.component}".strip()


def _key(entry: Entry) -> str:
    return f"{entry.line} {entry.part} {entry.text}"
