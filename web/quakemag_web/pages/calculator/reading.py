"""From what was typed to a reading in the scale's own units."""

import math
from dataclasses import dataclass
from typing import Any, TypedDict

from quakemag.clock import parse_time_s
from quakemag.geography import distance_and_azimuth_deg
from quakemag.messages import InputError, Message, Phrase
from quakemag.numbers import parse_number
from quakemag.scales import CombinedHorizontals, Components, Fault, Scale, combine_horizontals
from quakemag.scales.horizontals import mean_amplitude
from quakemag.units import VELOCITY_UNITS, Units, convert_distance, convert_motion, exchanges_motion
from quakemag_web.markup import Markup
from quakemag_web.state.session import Inputs
from quakemag_web.translations.reading import ReadingLabels
from quakemag_web.widgets import number_field

COORDINATES = {"event_latitude": 90, "event_longitude": 360, "station_latitude": 90, "station_longitude": 360}
"""The largest size of each, in degrees."""


class ScaleArguments(TypedDict):
    """What a scale's methods take beside the amplitude."""

    period_s: float | None
    distance: float
    depth_km: float | None


class Fields:
    """Reads number fields, keeping each one's value in ``typed`` or the reason that it was refused in ``errors``."""

    def __init__(self, inputs: Inputs) -> None:
        self.inputs = inputs
        self.typed: dict[str, float] = {}
        self.errors: dict[str, Message] = {}

    def read(self, name: str, *, optional: bool = False, unless_positive: Phrase | None = None) -> float | None:
        if optional and not self.inputs[name].strip():
            return None
        try:
            value = parse_number(self.inputs[name], label(name))
            if unless_positive and value <= 0:
                raise InputError(unless_positive)
        except InputError as error:
            self.errors[name] = error.message
            return None
        self.typed[name] = value
        return value

    def field(self, name: str, **options: Any) -> Markup:
        return number_field(self.inputs, name, label(name), error=self.errors.get(name), live=True, **options)


def label(name: str) -> Phrase:
    phrase: Phrase = getattr(ReadingLabels, name)
    return phrase


@dataclass(frozen=True)
class Reading:
    """``components`` are the one or two amplitudes before they are combined: zero to peak, in the scale's unit."""

    amplitude: float
    place: ScaleArguments
    components: tuple[float, ...]
    horizontals: CombinedHorizontals | None
    magnitude: float


class ReadingFields(Fields):
    """The fields that a scale needs. ``reading`` is ``None`` if any of them is refused."""

    def __init__(self, inputs: Inputs, scale: Scale) -> None:
        inputs = Inputs({**inputs.defaults, "gain": f"{scale.wood_anderson_gain:g}"}, inputs.changed)
        super().__init__(inputs)
        self.scale, self.unit = scale, inputs["amplitude_unit"]
        self.symbol = "V" if self.unit in VELOCITY_UNITS else "A"
        self.sides = ("_north", "_east") if inputs["components"] == "two" else ("",)
        self.converts_motion = exchanges_motion(self.unit, scale.amplitude_unit)
        self.needs_period = scale.uses_period or self.converts_motion
        self.takes_period = self.needs_period or scale.period_range_s is not None
        self.period_each = len(self.sides) == 2 and scale.components is Components.VECTOR_SUM and self.takes_period
        self.takes_depth = scale.uses_depth or scale.depth_range_km is not None
        self.takes_gain = (self.unit == "wa-mm") != (scale.amplitude_unit == "wa-mm")
        self.peaks = 2 if inputs["peak_to_peak"] else 1
        self._read_fields()
        self.gain = self.typed.get("gain", scale.wood_anderson_gain)
        self.reading = None
        try:
            self.reading = None if self.errors else self._reading()
        except InputError as error:
            self.errors[self._field_at_fault(error.field or "amplitude")] = error.message

    def as_typed(self, amplitude: float, period_s: float | None) -> float:
        """An amplitude in the scale's unit, as the user would have read it."""
        own = self.scale.amplitude_unit
        return self.peaks * convert_motion(amplitude, own, self.unit, period_s=period_s, gain=self.gain)

    def _read_fields(self) -> None:
        for side in self.sides:
            self.read(f"amplitude{side}", unless_positive=Fault.AMPLITUDE_IMPOSSIBLE.reason)
        for side in (self.sides if self.period_each else ("",)) if self.takes_period else ():
            self.read(f"period{side}", optional=not self.needs_period, unless_positive=Fault.PERIOD_IMPOSSIBLE.reason)
        for name in ("time_north", "time_east") if self.period_each else ():
            try:
                if self.inputs[name].strip():
                    self.typed[name] = parse_time_s(self.inputs[name], label(name), near_s=self.typed.get("time_north"))
            except InputError as error:
                self.errors[name] = error.message
        if self.inputs["coordinates"]:
            for name, limit in COORDINATES.items():
                if abs(self.read(name) or 0) > limit:
                    self.errors[name] = ReadingLabels.off_the_globe(name=label(name), limit=limit)
        else:
            self.read("distance")
        if self.takes_depth:
            self.read("depth", optional=not self.scale.needs_depth)
        if self.takes_gain:
            self.read("gain", unless_positive=Units.bad_gain)
        if self.scale.gamma_per_km is not None:
            self.read("gamma")

    def _reading(self) -> Reading:
        if "gamma" in self.typed:
            self.scale = self.scale.with_gamma(self.typed["gamma"])
        scale, typed = self.scale, self.typed
        period_s = None if self.period_each else typed.get("period")
        components = tuple(
            convert_motion(
                typed[f"amplitude{side}"] / self.peaks,
                self.unit,
                scale.amplitude_unit,
                period_s=typed.get(f"period{side}", period_s),
                gain=self.gain,
            )
            for side in self.sides
        )
        amplitude, horizontals = components[0], None
        if self.period_each:
            horizontals = combine_horizontals(
                components[0],
                components[1],
                typed["period_north"],
                typed["period_east"],
                time_north_s=typed.get("time_north"),
                time_east_s=typed.get("time_east"),
            )
            amplitude, period_s = horizontals.amplitude, horizontals.period_s
        elif len(components) == 2 and scale.components is Components.VECTOR_SUM:
            amplitude = math.hypot(*components)
        elif len(components) == 2:
            amplitude = mean_amplitude(components[0], components[1], scale.components)
        distance = convert_distance(*self.given_distance(), scale.distance_unit)
        place = ScaleArguments(period_s=period_s, distance=distance, depth_km=typed.get("depth"))
        return Reading(amplitude, place, components, horizontals, scale.magnitude(amplitude, **place))

    def given_distance(self) -> tuple[float, str]:
        """With its unit."""
        if self.inputs["coordinates"]:
            return float(distance_and_azimuth_deg(*(self.typed[name] for name in COORDINATES))[0]), "deg"
        return self.typed["distance"], self.inputs["distance_unit"]

    def _field_at_fault(self, name: str) -> str:
        if name == "distance" and self.inputs["coordinates"]:
            return "station_longitude"
        return name if name in self.typed else f"{name}{self.sides[0]}"
