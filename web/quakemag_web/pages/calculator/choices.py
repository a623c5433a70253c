"""The calculator's inputs: their defaults, what each menu offers, and what a change of scale does to them."""

import math
from collections.abc import Collection, Mapping
from functools import cache

from quakemag.messages import Phrase, Text
from quakemag.scales import DURATION_MAGNITUDE, MOMENT_MAGNITUDE, MOMENT_UNITS, SCALES, Scale
from quakemag.scales.horizontals import PAIRED
from quakemag.units import UNIT_SYMBOLS, convert_motion, exchanges_motion
from quakemag_web.pages.calculator.reading import ReadingFields
from quakemag_web.state.session import Inputs
from quakemag_web.translations.reading import Menus, ReadingLabels

DEFAULTS = {
    "scale": "ms-gb17740",
    "province": "",
    "components": "one",
    "amplitude": "10",
    "amplitude_unit": "um",
    "period": "20",
    "distance": "50",
    "distance_unit": "deg",
    "depth": "",
    "amplitude_north": "8",
    "amplitude_east": "6",
    "period_north": "20",
    "period_east": "18",
    "time_north": "",
    "time_east": "",
    "peak_to_peak": "",
    "gain": "2080",
    "coordinates": "",
    "event_latitude": "",
    "event_longitude": "",
    "station_latitude": "",
    "station_longitude": "",
    "moment": "1e18",
    "moment_unit": "N-m",
    "target": "6",
    "error_amplitude": "20",
    "error_amplitude_unit": "percent",
    "error_period": "10",
    "error_period_unit": "percent",
    "error_distance": "2",
    "error_distance_unit": "percent",
    "error_depth": "5",
    "error_moment": "30",
    "station": "",
    "region": "1",
    "gamma": f"{SCALES['mb-lg'].gamma_per_km:g}",
    "duration": "60",
    **{f"coefficient_{name}": f"{value:g}" for name, value in zip("abc", DURATION_MAGNITUDE.coefficients, strict=True)},
}
DISTANCE_UNITS: dict[str, Text] = {"deg": ReadingLabels.degrees, "km": "km"}
PROVINCES = {province.en: (province, scale) for scale in SCALES.values() for province in scale.provinces}

_EXAMPLES = {"Ms": (10.0, 20.0, 50.0), "ML": (1.0, 0.5, 100.0), "mb": (0.1, 1.0, 50.0), "mb_Lg": (1.0, 1.0, 300.0)}
"""By family: the amplitude in µm, the period, and the distance in the unit of that family's scales."""
_EXAMPLE_DEPTH_KM = "10"


@cache
def scale_menu() -> dict[Phrase, dict[str, Text]]:
    groups: dict[Phrase, dict[str, Text]] = {}
    for scale in SCALES.values():
        group = {"Ms": Menus.surface, "ML": Menus.local, "mb": Menus.body, "mb_Lg": Menus.body}[scale.family]
        groups.setdefault(Menus.local_china if is_chinese_table(scale) else group, {})[scale.id] = scale.name
    return groups | {
        Menus.duration: {DURATION_MAGNITUDE.id: DURATION_MAGNITUDE.name},
        Menus.moment: {MOMENT_MAGNITUDE.id: MOMENT_MAGNITUDE.name},
    }


def is_chinese_table(scale: Scale) -> bool:
    return scale.id.startswith("ml-china-")


def amplitude_units(scale: Scale) -> dict[str, str]:
    trace = ("wa-mm",) if scale.family == "ML" else ()
    return {unit: UNIT_SYMBOLS[unit] for unit in ("nm", "um", "mm", *trace, "nm/s", "um/s", "mm/s")}


def are_on_offer(inputs: Inputs) -> bool:
    """Whether every menu and switch holds one of its choices."""
    scale = SCALES.get(inputs["scale"])
    if scale is None and inputs["scale"] not in (DURATION_MAGNITUDE.id, MOMENT_MAGNITUDE.id):
        return False
    offers: Mapping[str, Collection[str]] = {
        "province": ("", *(province.en for province in scale.provinces)) if scale else ("",),
        "components": ("one", "two") if scale and scale.components in PAIRED else ("one",),
        "amplitude_unit": amplitude_units(scale) if scale else UNIT_SYMBOLS,
        "distance_unit": DISTANCE_UNITS,
        "moment_unit": MOMENT_UNITS,
        **dict.fromkeys(("peak_to_peak", "coordinates"), ("", "1")),
        **dict.fromkeys(("error_amplitude_unit", "error_period_unit", "error_distance_unit"), ("percent", "own")),
        "region": ("1", "2", "3"),
    }
    return all(inputs[name] in offer for name, offer in offers.items())


def show_example(inputs: Inputs, scale_id: str) -> None:
    """An ordinary reading for the scale, in its own units."""
    inputs.reset()
    inputs["scale"] = scale_id
    if scale_id == DURATION_MAGNITUDE.id:
        inputs["distance_unit"], inputs["depth"] = "km", _EXAMPLE_DEPTH_KM
    if (scale := SCALES.get(scale_id)) is None:
        return
    amplitude_um, period_s, distance = _EXAMPLES[scale.family]
    amplitude = convert_motion(amplitude_um, "um", scale.amplitude_unit, period_s=period_s)
    inputs["amplitude"] = "1" if scale.amplitude_unit == "wa-mm" else _write(float(f"{amplitude:.3g}"))
    inputs["amplitude_unit"], inputs["distance_unit"] = scale.amplitude_unit, scale.distance_unit
    inputs["period"] = _write(period_s)
    inputs["distance"] = _write(scale.plausible_distance_range.low + 10 if scale.plausible_distance_range else distance)
    inputs["depth"] = _EXAMPLE_DEPTH_KM if scale.uses_depth else ""
    if scale.components in PAIRED and scale.family == "ML":
        inputs["amplitude_north"], inputs["amplitude_east"] = "1.2", "0.8"


def carry_over(fields: ReadingFields, scale: Scale) -> None:
    """Keep a reading for another scale of its family. One in the old scale's unit is put in the new one's."""
    inputs, reading = fields.inputs, fields.reading
    inputs["scale"] = scale.id
    if scale.amplitude_unit != fields.scale.amplitude_unit:
        for name in ("error_amplitude", "error_amplitude_unit"):
            inputs[name] = DEFAULTS[name]
    leaves_pair = inputs["components"] == "two" and scale.components not in PAIRED
    if leaves_pair:
        inputs["components"] = "one"
    if reading is None or inputs["components"] == "two":
        return
    period_s = reading.place["period_s"]
    amplitude = fields.as_typed(reading.amplitude, period_s)
    if leaves_pair:
        inputs["amplitude"] = _write(amplitude)
        inputs["period"] = _write(period_s) if period_s else inputs["period"]
    units = fields.unit, scale.amplitude_unit
    if fields.unit == fields.scale.amplitude_unit != scale.amplitude_unit and (
        period_s or not exchanges_motion(*units)
    ):
        gain = (scale if scale.amplitude_unit == "wa-mm" else fields.scale).wood_anderson_gain
        inputs["amplitude"] = _write(convert_motion(amplitude, *units, period_s=period_s, gain=gain))
        inputs["amplitude_unit"] = scale.amplitude_unit


def _write(value: float) -> str:
    """Six figures, or four where the others are only the rounding of an earlier conversion."""
    short = float(f"{value:.4g}")
    return f"{short if math.isclose(short, value, rel_tol=1e-5) else value:.6g}"
