"""Further questions about a reading: what would give another magnitude, and how sure this one is."""

from collections.abc import Callable, Mapping

from quakemag.messages import InputError, Text
from quakemag.scales import Quantities, Uncertainty, magnitude_uncertainty
from quakemag.units import UNIT_SYMBOLS
from quakemag_web.markup import Child, Markup, h
from quakemag_web.pages.calculator.mathml import typeset
from quakemag_web.pages.calculator.reading import Fields, Reading, ReadingFields
from quakemag_web.translations.calculator import Questions
from quakemag_web.widgets import fold, number


def backwards_fold(fields: Fields, summary: Text, solve: Callable[[float], str]) -> Markup:
    """``solve`` writes the equation that answers a magnitude."""
    answer = None
    try:
        if (target := fields.read("target")) is not None:
            answer = typeset(solve(target))
    except InputError as error:
        fields.errors["target"] = error.message
    return fold(
        "backwards",
        summary,
        h("div.fields.answered", fields.field("target", signed=True), h("output", answer, id="solved", for_="target")),
        is_open="target" in fields.inputs.changed,
    )


def amplitude_fold(fields: ReadingFields, reading: Reading) -> Markup:
    scale = fields.scale

    def solve(magnitude: float) -> str:
        amplitude = scale.amplitude_for(magnitude, **reading.place)
        as_typed = fields.as_typed(amplitude, reading.place["period_s"])
        answer = f"{scale.symbols.amplitude} = {figures(amplitude)} [{UNIT_SYMBOLS[scale.amplitude_unit]}]"
        if fields.unit == scale.amplitude_unit and fields.peaks == 1:
            return answer
        symbol = "2" * (fields.peaks == 2) + fields.symbol
        return f"{answer} ⇒ {symbol} = {figures(as_typed)} [{UNIT_SYMBOLS[fields.unit]}]"

    return backwards_fold(fields, Questions.which_amplitude, solve)


def figures(value: float) -> str:
    """Four significant figures."""
    return f"{float(f'{value:.4g}'):g}".replace("-", "−")


def uncertainty_fold(
    fields: Fields, entries: Mapping[str, Callable[[], Markup]], find: Callable[[], Uncertainty]
) -> Markup:
    """``entries`` draw the field for each input's error, and ``find`` is called if all of those hold numbers."""
    answer = None
    try:
        if None not in [fields.read(f"error_{name}") for name in entries]:
            answer = _budget(find())
    except InputError as error:
        fields.errors[f"error_{(error.field or '').removesuffix('_error')}"] = error.message
    return fold(
        "uncertainty",
        Questions.how_sure,
        h("div.fields.narrow", [draw() for draw in entries.values()]),
        answer,
        is_open=any(name.startswith("error_") for name in fields.inputs.changed),
    )


def reading_uncertainty_fold(fields: ReadingFields, reading: Reading) -> Markup:
    scale, place = fields.scale, reading.place
    sizes: dict[str, tuple[float, str]] = {
        "amplitude": (reading.amplitude, scale.amplitude_unit),
        "distance": (place["distance"], scale.distance_unit),
    }
    if scale.uses_period != fields.converts_motion:
        sizes["period"] = (place["period_s"] or 0, "s")

    def entry(name: str) -> Callable[[], Markup]:
        if name == "depth":
            return lambda: fields.field("error_depth", unit="km")
        units = {"percent": "%", "own": UNIT_SYMBOLS[sizes[name][1]]}
        return lambda: fields.field(f"error_{name}", unit_choice=(f"error_{name}_unit", units))

    def error(name: str) -> float:
        is_share = name in sizes and fields.inputs[f"error_{name}_unit"] == "percent"
        return fields.typed.get(f"error_{name}", 0) * (sizes[name][0] / 100 if is_share else 1)

    def find() -> Uncertainty:
        return magnitude_uncertainty(
            scale,
            reading.amplitude,
            **place,
            amplitude_error=error("amplitude"),
            period_error_s=error("period"),
            distance_error=error("distance"),
            depth_error_km=error("depth"),
            converted_motion=fields.converts_motion,
        )

    names: list[str] = [name for name in ("amplitude", "period", "distance") if name in sizes]
    names += ["depth"] * (scale.uses_depth and place["depth_km"] is not None)
    return uncertainty_fold(fields, {name: entry(name) for name in names}, find)


def _budget(found: Uncertainty) -> Child:
    total = float(found.total)
    bars = [
        h(
            "li",
            h("span", getattr(Quantities, name)),
            h("span.error-bar", h("span", style=f"width:{100 * part / total:.0f}%")),
            h("span.numeric", f"±{number(float(part), 3)}"),
        )
        for name, part in (found.parts.items() if total and len(found.parts) > 1 else ())
    ]
    verdict = Questions.dominant(name=getattr(Quantities, str(found.dominant))) if bars else None
    return [
        h("p.verdict", h("output", f"±{number(total)}", id="total-error"), h("span", verdict, id="dominant")),
        h("ul.budget", bars) if bars else None,
        h("p.hint", Questions.only_reading_errors),
    ]
