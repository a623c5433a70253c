"""The fields of an amplitude reading: those that the scale needs, with the rest folded away."""

from quakemag.messages import Text
from quakemag.scales.horizontals import PAIRED
from quakemag.units import VELOCITY_UNITS, convert_amplitude, convert_distance
from quakemag_web.markup import Child, h
from quakemag_web.pages.calculator.choices import DISTANCE_UNITS, amplitude_units
from quakemag_web.pages.calculator.reading import COORDINATES, ReadingFields, label
from quakemag_web.translations.reading import ReadingLabels
from quakemag_web.widgets import Slider, checkbox, fold, number_field, segmented

_AMPLITUDES_UM = {"Ms": (0.01, 10_000.0), "ML": (0.001, 1000.0), "mb": (0.001, 1000.0), "mb_Lg": (0.001, 1000.0)}
_PERIODS = {
    "Ms": Slider(1, 40, 0.5),
    "ML": Slider(0.05, 3, 0.05),
    "mb": Slider(0.1, 10, 0.1),
    "mb_Lg": Slider(0.5, 1.5, 0.05),
}
_GAMMAS = Slider(0, 0.01, 0.0001)
_DISTANCES = {"deg": Slider(1, 180, 0.5), "km": Slider(100, 20_000, 50)}
LOCAL_DISTANCES = {"deg": Slider(0.05, 9, 0.05), "km": Slider(1, 1000, 1)}


def reading_form(fields: ReadingFields) -> list[Child]:
    inputs, scale = fields.inputs, fields.scale
    sides = {"one": ReadingLabels.one_amplitude, "two": ReadingLabels.north_and_east}
    period = fields.field("period", unit="s", slider=_PERIODS[scale.family]) if fields.takes_period else None
    return [
        segmented(inputs, "components", ReadingLabels.components, sides) if scale.components in PAIRED else None,
        [_component(fields, side) for side in fields.sides],
        period if not fields.period_each else None,
        fields.field("gain", unit="×") if fields.takes_gain else None,
        _distance(fields),
        _depth(fields) if scale.uses_depth else None,
        fields.field("gamma", unit="/km", slider=_GAMMAS) if scale.gamma_per_km is not None else None,
        _options(fields),
    ]


def _component(fields: ReadingFields, side: str) -> Child:
    name, family = f"amplitude{side}", fields.scale.family
    base = "um/s" if fields.unit in VELOCITY_UNITS else "um"
    span = (float(f"{convert_amplitude(end, base, fields.unit):.0e}") for end in _AMPLITUDES_UM[family])
    amplitude = number_field(
        fields.inputs,
        name,
        _amplitude_label(fields, side),
        live=True,
        unit_choice=("amplitude_unit", amplitude_units(fields.scale)),
        slider=Slider(*span),
        error=fields.errors.get(name),
    )
    return [amplitude, fields.field(f"period{side}", unit="s", slider=_PERIODS[family]) if fields.period_each else None]


def _amplitude_label(fields: ReadingFields, side: str) -> Text:
    if fields.peaks == 1:
        return ReadingLabels.velocity if not side and fields.symbol == "V" else label(f"amplitude{side}")
    return (
        ReadingLabels.peak_to_peak_label(name=label(f"amplitude{side}"))
        if side
        else ReadingLabels.double(symbol=fields.symbol)
    )


def _distance(fields: ReadingFields) -> Child:
    if fields.inputs["coordinates"]:
        units = ("°N", "°E") * 2
        entries = [fields.field(name, unit=unit, signed=True) for name, unit in zip(COORDINATES, units, strict=True)]
        return h("div.pairs", entries)
    slider = (LOCAL_DISTANCES if fields.scale.distance_unit == "km" else _DISTANCES)[fields.inputs["distance_unit"]]
    return fields.field("distance", unit_choice=("distance_unit", DISTANCE_UNITS), slider=slider)


def _depth(fields: ReadingFields) -> Child:
    slider = Slider(0, 700, 5) if fields.scale.needs_depth else Slider(0, 100, 1)
    return fields.field("depth", unit="km", slider=slider, signed=True)


def _options(fields: ReadingFields) -> Child:
    inputs = fields.inputs
    times = ("time_north", "time_east") if fields.period_each else ()
    checks_depth = fields.takes_depth and not fields.scale.uses_depth
    names = ("peak_to_peak", "coordinates", *times, *("depth",) * checks_depth)

    def suggest_coordinates() -> None:
        """Two points on the equator, as far apart as the distance was, so that the result stays on show."""
        if "distance" in fields.typed and not any(inputs[name] for name in COORDINATES):
            distance_deg = convert_distance(fields.typed["distance"], inputs["distance_unit"], "deg")
            for name, value in zip(COORDINATES, (0, 0, 0, distance_deg), strict=True):
                inputs[name] = f"{value:.5g}"

    return fold(
        "options",
        ReadingLabels.options,
        checkbox(inputs, "peak_to_peak", ReadingLabels.peak_to_peak),
        checkbox(inputs, "coordinates", ReadingLabels.coordinates, changed=suggest_coordinates),
        fields.field("depth", unit="km", placeholder=ReadingLabels.only_checked, signed=True) if checks_depth else None,
        [fields.field(name, placeholder=ReadingLabels.time_format, letters=True) for name in times],
        is_open=any(inputs[name] for name in names),
    )
