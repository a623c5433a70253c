"""The reading's fields, and the ground motion that they give."""

import math
from collections.abc import Callable

from quakemag.messages import InputError, Message, Phrase, Text
from quakemag.numbers import parse_number
from quakemag.scales import Fault
from quakemag.scales.comparison import SineWave
from quakemag.scales.faults import ANTIPODE_DEG, EARTH_RADIUS_KM, HIGHEST_GROUND_KM
from quakemag.units import UNIT_SYMBOLS, convert_amplitude, convert_distance
from quakemag_web.markup import Markup, join
from quakemag_web.pages.compare.families import FamilyView
from quakemag_web.state.session import Inputs
from quakemag_web.translations.compare import ComparedReading
from quakemag_web.widgets import Slider, number_field

READING_DEFAULTS = {
    "amplitude": "10",
    "amplitude_unit": "um",
    "period": "20",
    "distance": "50",
    "distance_unit": "deg",
    "depth": "10",
}
_AMPLITUDE_UNITS: dict[str, Text] = {unit: UNIT_SYMBOLS[unit] for unit in ("nm", "um", "mm")}
_DISTANCE_UNITS: dict[str, Text] = {"deg": ComparedReading.degrees, "km": "km"}
_SMALLEST, _LARGEST = 1e-9, 1e9


class Form:
    """Reads inputs that may hold any text. ``errors`` says, by name, why any was refused."""

    def __init__(self, inputs: Inputs) -> None:
        self.inputs = inputs
        self.errors: dict[str, Message] = {}
        self.has_unknown_choice = False

    @property
    def is_sound(self) -> bool:
        return not self.errors and not self.has_unknown_choice

    def choice(self, name: str, *choices: str) -> str:
        """The input, or the first choice if it is none of them."""
        if self.inputs[name] in choices:
            return self.inputs[name]
        self.has_unknown_choice = True
        return choices[0]

    def number(self, name: str, read: Callable[[str], float]) -> float:
        """NaN if ``read`` refuses the text."""
        try:
            return read(self.inputs[name])
        except InputError as error:
            self.errors[name] = error.message
            return math.nan

    def positive(self, name: str, label: Text, fault: Fault) -> float:
        def read(text: str) -> float:
            if (value := parse_number(text, label)) <= 0:
                raise fault.error()
            if not _SMALLEST <= value <= _LARGEST:
                raise InputError(ComparedReading.extreme(name=label))
            return value

        return self.number(name, read)


class MotionForm(Form):
    """``motion`` is ``None`` if any of its fields is refused."""

    def __init__(self, inputs: Inputs, view: FamilyView) -> None:
        super().__init__(inputs)
        self.view = view
        self.amplitude_unit = self.choice("amplitude_unit", "um", *_AMPLITUDE_UNITS)
        self.distance_unit = self.choice("distance_unit", view.distance_unit, *_DISTANCE_UNITS)
        amplitude = self.positive("amplitude", ComparedReading.amplitude, Fault.AMPLITUDE_IMPOSSIBLE)
        period_s = (
            self.positive("period", ComparedReading.period, Fault.PERIOD_IMPOSSIBLE) if view.period_slider else math.nan
        )
        distance = self.positive("distance", ComparedReading.distance, Fault.DISTANCE_ZERO)
        if convert_distance(distance, self.distance_unit, "deg") > ANTIPODE_DEG:
            self.errors["distance"] = Fault.DISTANCE_TOO_FAR.reason()
        depth_km = self.number("depth", _depth_km) if view.depth_slider else math.nan
        motion = SineWave(amplitude, period_s, distance, depth_km, self.amplitude_unit, self.distance_unit)
        self.motion = None if self.errors else motion

    @property
    def amplitude_slider(self) -> Slider:
        span = self.view.amplitude_slider_um
        return Slider(*(convert_amplitude(um, "um", self.amplitude_unit) for um in (span.low, span.high)))

    def render(self) -> Markup:
        view, distances = self.view, self.view.distance_slider
        if self.distance_unit != view.distance_unit:
            ends = (distances.low, distances.high)
            distances = Slider(*(0.999 * convert_distance(end, view.distance_unit, self.distance_unit) for end in ends))
        return join(
            self._field("amplitude", ComparedReading.amplitude, self.amplitude_slider, _AMPLITUDE_UNITS),
            self._field("period", ComparedReading.period, view.period_slider, "s"),
            self._field("distance", ComparedReading.distance, distances, _DISTANCE_UNITS),
            self._field("depth", ComparedReading.depth, view.depth_slider, "km"),
        )

    def _field(self, name: str, label: Phrase, slider: Slider | None, units: str | dict[str, Text]) -> Markup | None:
        if slider is None:
            return None
        unit, choice = (units, None) if isinstance(units, str) else (None, (f"{name}_unit", units))
        error = self.errors.get(name)
        return number_field(
            self.inputs, name, label, unit=unit, unit_choice=choice, slider=slider, error=error, live=True
        )


def _depth_km(text: str) -> float:
    if not -HIGHEST_GROUND_KM <= (depth_km := parse_number(text, ComparedReading.depth)) <= EARTH_RADIUS_KM:
        raise Fault.DEPTH_IMPOSSIBLE.error()
    return depth_km
