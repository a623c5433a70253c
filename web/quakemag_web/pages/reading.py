"""The surface-wave reading that the calculator and the comparison share: its form, and its values."""

from dataclasses import dataclass
from typing import Any

from quakemag.clock import parse_time_s
from quakemag.messages import InputError, Message, Phrase, Text
from quakemag.numbers import parse_number
from quakemag.scales import CombinedHorizontals, Fault, combine_horizontals, get_scale
from quakemag.units import UNIT_SYMBOLS, convert_amplitude, convert_distance
from quakemag_web.markup import Markup, h
from quakemag_web.session import Session
from quakemag_web.translations.reading import Form
from quakemag_web.widgets import Slider, button, card, fold, number_field, segmented

STANDARD = get_scale("ms-gb17740")

_DEFAULTS = {
    "components": "one",
    "amplitude": "10",
    "period": "20",
    "distance": "50",
    "amplitude_unit": "um",
    "distance_unit": "deg",
    "amplitude_north": "8",
    "amplitude_east": "6",
    "period_north": "20",
    "period_east": "18",
}
_AMPLITUDE_UNITS = {unit: UNIT_SYMBOLS[unit] for unit in ("nm", "um", "mm")}
_DISTANCE_UNITS: dict[str, Text] = {"deg": Form.degrees, "km": "km"}
_DISTANCE_SLIDERS = {"deg": Slider(1, 180, 0.5), "km": Slider(100, 20_000, 50)}


@dataclass(frozen=True)
class Reading:
    """In the standard's units. ``typed`` holds each field's number as it was given."""

    amplitude_um: float
    period_s: float
    distance_deg: float
    typed: dict[str, float]
    horizontals: CombinedHorizontals | None


class ReadingForm:
    """Reads the inputs once. ``reading`` is ``None`` if any is refused, and ``errors`` then says why, by field."""

    def __init__(self, session: Session) -> None:
        self.inputs = session.inputs("reading", _DEFAULTS)
        self.errors: dict[str, Message] = {}
        self._suffixes = ("_north", "_east") if self.inputs["components"] == "two" else ("",)
        self.reading = self._read()

    def _read(self) -> Reading | None:
        typed: dict[str, float] = {}
        for suffix in self._suffixes:
            self._positive(typed, f"amplitude{suffix}", Fault.AMPLITUDE_IMPOSSIBLE)
            self._positive(typed, f"period{suffix}", Fault.PERIOD_IMPOSSIBLE)
            if suffix and self.inputs[name := f"time{suffix}"].strip():
                try:
                    typed[name] = parse_time_s(self.inputs[name], _label(name), near_s=typed.get("time_north"))
                except InputError as error:
                    self.errors[name] = error.message
        self._positive(typed, "distance", Fault.DISTANCE_ZERO)
        if self.errors:
            return None
        horizontals = None
        if "amplitude" in typed:
            amplitude, period_s = typed["amplitude"], typed["period"]
        else:
            horizontals = combine_horizontals(
                *(typed[name] for name in ("amplitude_north", "amplitude_east", "period_north", "period_east")),
                time_north_s=typed.get("time_north"),
                time_east_s=typed.get("time_east"),
            )
            amplitude, period_s = horizontals.amplitude, horizontals.period_s
        amplitude_um = convert_amplitude(amplitude, self.inputs["amplitude_unit"], "um")
        distance_deg = convert_distance(typed["distance"], self.inputs["distance_unit"], "deg")
        try:
            STANDARD.magnitude(amplitude_um, period_s=period_s, distance=distance_deg)
        except InputError as error:
            self.errors["distance" if error.field == "distance" else f"{error.field}{self._suffixes[0]}"] = (
                error.message
            )
            return None
        return Reading(amplitude_um, period_s, distance_deg, typed, horizontals)

    def _positive(self, typed: dict[str, float], name: str, fault: Fault) -> None:
        try:
            typed[name] = parse_number(self.inputs[name], _label(name))
            if typed[name] <= 0:
                raise fault.error()
        except InputError as error:
            self.errors[name] = error.message

    def render(self) -> Markup:
        inputs = self.inputs
        amplitudes = Slider(*(convert_amplitude(um, "um", inputs["amplitude_unit"]) for um in (0.01, 10_000.0)))
        fields = []
        for suffix in self._suffixes:
            amplitude_units = ("amplitude_unit", _AMPLITUDE_UNITS)
            fields.append(self._field(f"amplitude{suffix}", unit_choice=amplitude_units, slider=amplitudes))
            fields.append(self._field(f"period{suffix}", unit="s", slider=Slider(1, 40, 0.5)))
        distances = _DISTANCE_SLIDERS[inputs["distance_unit"]]
        times = [self._field(f"time{end}", placeholder=Form.time_format, signed=True) for end in self._suffixes if end]
        return card(
            "reading",
            Form.title,
            segmented(inputs, "components", Form.components, {"one": Form.one_amplitude, "two": Form.north_and_east}),
            fields,
            self._field("distance", unit_choice=("distance_unit", _DISTANCE_UNITS), slider=distances),
            fold("times", Form.times, times, is_open=bool(inputs["time_north"] or inputs["time_east"]))
            if times
            else None,
            h("p.hint", Form.amplitude_hint),
            actions=button("example", Form.example, inputs.reset, style="quiet"),
        )

    def _field(self, name: str, **options: Any) -> Markup:
        return number_field(self.inputs, name, _label(name), error=self.errors.get(name), **options)


def _label(name: str) -> Phrase:
    label: Phrase = getattr(Form, name)
    return label
