"""An event's inputs, and what is worked out from them."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import TYPE_CHECKING

import numpy as np

from quakemag.event_sheet import EventSheet, SheetSettings, work_out
from quakemag.event_sheet.notebook import NotedEvent
from quakemag.event_sheet.settings import S_MINUS_P_KM_S, USUAL_SCALES
from quakemag.messages import InputError, Message, Text
from quakemag.numbers import normalise, parse_number
from quakemag.scales import SCALES, Fault, Quantities
from quakemag.scales.faults import EARTH_RADIUS_KM, HIGHEST_GROUND_KM
from quakemag.scales.kinds import type_name
from quakemag.stations import select_stations
from quakemag.units import UNIT_SYMBOLS
from quakemag_web.pages.sheet.keys import event_key, line_keys
from quakemag_web.translations.sheet import Book, Remembered, Sheet

if TYPE_CHECKING:
    from quakemag.calibration import Corrections

EXAMPLE = """\
STA1 ML 12 0.4 45
STA2 ML N 4.6 0.5 110
STA2 ML E 3.4 0.5 110
STA3 ML 7.5 0.6 180
STA4 ML 1.1 0.7 260
STA4 ML 1.5 0.8 260
STA4 Ms 3.1 5 260
STA5 Ms 1.9 6 420
"""

DEFAULTS = {
    "readings": EXAMPLE,
    "type": "ML",
    "amplitude_unit": "um",
    "distance_unit": "km",
    "depth": "12",
    **{f"scale_{name}": scale for name, scale in USUAL_SCALES.items()},
    "number": "1",
    "zone": "0",
    "speed": f"{S_MINUS_P_KM_S:g}",
}
OWN = ("readings", "mw", "name", "number", "time", "latitude", "longitude", "region", "key", "line_keys")
"""The inputs that a new event does not take over from the one before."""
GIVEN, ASSUMED = "given", "assumed"
"""The values of the input ``depth_is``. Where it is empty, as in older work, only the default depth is assumed."""

_NUMBERS: dict[str, tuple[Text, float, float]] = {
    "depth": (Quantities.depth, -HIGHEST_GROUND_KM, EARTH_RADIUS_KM),
    "mw": ("Mw", -math.inf, math.inf),
    "speed": (Book.speed, 1, 20),
    "latitude": (Book.latitude, -90, 90),
    "longitude": (Book.longitude, -180, 360),
}
_TIME = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d(\.\d+)?)?")


@cache
def menus() -> dict[str, Mapping[str, Text]]:
    scales: dict[str, Mapping[str, Text]] = {
        f"scale_{name}": {scale.id: scale.name for scale in SCALES.values() if scale.magnitude_type == name}
        for name in USUAL_SCALES
    }
    return scales | {
        "type": {name: type_name(name) for name in USUAL_SCALES},
        "amplitude_unit": {unit: UNIT_SYMBOLS[unit] for unit in ("nm", "um", "mm", "wa-mm")},
        "distance_unit": {"km": "km", "deg": Sheet.degrees},
        "zone": {"0": "UTC", "8": Book.beijing},
    }


@dataclass(frozen=True)
class NotebookCorrections:
    """The user's corrections: those of a file, and those typed for ML, which come first."""

    saved: "Corrections | None" = None
    typed: tuple[tuple[str, float], ...] = ()

    @property
    def magnitude_type(self) -> str:
        return (self.saved and self.saved.magnitude_type) or "ML"


@dataclass(frozen=True)
class Worked:
    """``sheet`` is ``None`` while an input that the magnitudes depend on has an error."""

    values: Mapping[str, str]
    numbers: Mapping[str, float]
    time: np.datetime64
    settings: SheetSettings
    errors: Mapping[str, Message]
    region: str | None = None
    sheet: EventSheet | None = field(default=None, repr=False)

    @property
    def is_example(self) -> bool:
        return self.values["readings"] == EXAMPLE

    @property
    def is_depth_assumed(self) -> bool:
        """Whether there is a depth that was not given for this event: the default, or that of the event before."""
        usual = ASSUMED if self.values["depth"] == DEFAULTS["depth"] else GIVEN
        return "depth" in self.numbers and (self.values.get("depth_is") or usual) == ASSUMED

    def with_text(self, text: str) -> "Worked":
        if not self.errors.keys().isdisjoint({"depth", "mw", "speed"}):
            return self
        try:
            return replace(self, sheet=work_out(text, self.settings))
        except InputError as error:
            return replace(self, sheet=None, errors={**self.errors, "readings": error.message})

    def noted(self) -> NotedEvent:
        """Raises ``InputError`` if any input has an error."""
        if self.errors or self.sheet is None:
            raise InputError(Book.faulty(event=title(self.values), reason=next(iter(self.errors.values()))))
        unnamed = f"invented-{self.values['number']}" if self.is_example else self.values["number"]
        name = self.values.get("name", "").strip() or unnamed
        return NotedEvent(
            name=name,
            sheet=self.sheet,
            time=self.time,
            latitude=self.numbers.get("latitude", math.nan),
            longitude=self.numbers.get("longitude", math.nan),
            depth_km=self.numbers.get("depth", math.nan),
            depth_assumed=self.is_depth_assumed,
            key=event_key(self.values),
            line_keys=line_keys(self.values),
        )

    def cautions(self, correcting: NotebookCorrections) -> list[Message]:
        """Why the corrections may not hold for this event."""
        saved, mean = correcting.saved, self.sheet.means.get(correcting.magnitude_type) if self.sheet else None
        if saved is None or mean is None:
            return []
        if saved.region_names and self.region is None:
            return [Remembered.region_needed()]
        low, high = saved.magnitude_band
        return [] if low <= round(mean.magnitude, 1) <= high else [Remembered.band(low=low, high=high)]


def title(changed: Mapping[str, str]) -> Text:
    values = DEFAULTS | dict(changed)
    unnamed = Book.example if values["readings"] == EXAMPLE else Book.numbered(number=values["number"])
    return values.get("name", "").strip() or values.get("time", "").replace("T", " ") or unnamed


def prepare(changed: Mapping[str, str], correcting: NotebookCorrections) -> Worked:
    """Parse an event's inputs, without working out its sheet. ``changed`` has those that are not the defaults."""
    values = DEFAULTS | {name: text for name, text in changed.items() if text in menus().get(name, (text,))}
    numbers, errors = {}, dict[str, Message]()
    time: np.datetime64 = np.datetime64("NaT", "ms")
    for name, (label, low, high) in _NUMBERS.items():
        try:
            if values.get(name, "").strip():
                numbers[name] = bounded(values[name], label, low, high)
        except InputError as error:
            errors[name] = Fault.DEPTH_IMPOSSIBLE.reason() if name == "depth" and error.field else error.message
    if typed := normalise(values.get("time", "")):
        try:
            time = np.datetime64(typed if _TIME.fullmatch(typed) else "invalid", "ms")
            time -= np.timedelta64(int(values["zone"]), "h")
        except ValueError:
            errors["time"] = Book.not_a_time()
    settings = SheetSettings(
        magnitude_type=values["type"],
        amplitude_unit=values["amplitude_unit"],
        distance_unit=values["distance_unit"],
        scales={name: values[f"scale_{name}"] for name in USUAL_SCALES},
        depth_km=numbers.get("depth"),
        mw=numbers.get("mw"),
        s_minus_p_km_s=numbers.get("speed", S_MINUS_P_KM_S),
    )
    region = _region(correcting.saved, values.get("region", ""), numbers)
    return Worked(values, numbers, time, _corrected(settings, correcting, region), errors, region)


def bounded(text: str, label: Text, low: float, high: float) -> float:
    if not low <= (value := parse_number(text, label)) <= high:
        raise InputError(Book.within(name=label, low=low, high=high), field="range")
    return value


def _region(saved: "Corrections | None", chosen: str, numbers: Mapping[str, float]) -> str | None:
    """Where the epicentre lies, if the corrections have outlines, and otherwise the one that was chosen."""
    if saved and saved.regions and {"latitude", "longitude"} <= numbers.keys():
        return str(saved.regions.locate([numbers["latitude"]], [numbers["longitude"]])[0])
    return chosen if saved and chosen in saved.region_names else None


def _corrected(settings: SheetSettings, correcting: NotebookCorrections, region: str | None) -> SheetSettings:
    corrections, scales, name = dict[str, dict[str, float]](), {}, correcting.magnitude_type
    if correcting.saved and name in USUAL_SCALES:
        from quakemag.calibration.corrections import own_scale

        corrections[name] = {entry.station: entry.correction for entry in correcting.saved.by_station(region)}
        scales = {name: scale} if (scale := own_scale(correcting.saved.typed(name))) else {}
    saved = corrections.get("ML", {})
    replaced = select_stations(saved, (station for station, _ in correcting.typed))
    from_file = {station: saved[station] for station, is_typed in zip(saved, replaced, strict=True) if not is_typed}
    return replace(settings, corrections=corrections | {"ML": from_file | dict(correcting.typed)}, own_scales=scales)
