"""What the page shows for duration magnitude."""

import numpy as np

from quakemag.charts import Axis, Series
from quakemag.messages import InputError
from quakemag.scales import DURATION_MAGNITUDE, DurationScale
from quakemag.units import convert_distance
from quakemag_web.markup import Child, h
from quakemag_web.pages.calculator.choices import DISTANCE_UNITS
from quakemag_web.pages.calculator.form import LOCAL_DISTANCES
from quakemag_web.pages.calculator.mathml import typeset
from quakemag_web.pages.calculator.pictures import curve_chart, magnitude_axis
from quakemag_web.pages.calculator.questions import backwards_fold, figures
from quakemag_web.pages.calculator.reading import Fields
from quakemag_web.pages.calculator.views import View, headline, no_result
from quakemag_web.pages.calculator.working import Step, hypocentral_steps, sum_steps, working_card
from quakemag_web.translations.calculator import Pictures, Questions, Working
from quakemag_web.translations.reading import ReadingLabels
from quakemag_web.widgets import Slider, card, chart, fold, note, number

_DURATIONS_S = Slider(1, 1000)
_COEFFICIENTS = ("coefficient_a", "coefficient_b", "coefficient_c")


def duration_view(fields: Fields) -> View:
    for name in ("duration", "distance", "depth", *_COEFFICIENTS):
        fields.read(name, optional=name == "depth")
    if not fields.errors:
        try:
            return _answered(fields, DURATION_MAGNITUDE.with_coefficients(*(fields.typed[n] for n in _COEFFICIENTS)))
        except InputError as error:
            fields.errors[error.field or "duration"] = error.message
    return View(no_result(DURATION_MAGNITUDE.magnitude_type), _form(fields))


def _answered(fields: Fields, scale: DurationScale) -> View:
    duration_s, depth_km = fields.typed["duration"], fields.typed.get("depth")
    distance_km = convert_distance(fields.typed["distance"], fields.inputs["distance_unit"], "km")
    magnitude = scale.magnitude(duration_s, distance_km=distance_km, depth_km=depth_km)
    terms = scale.terms(duration_s, distance_km=distance_km, depth_km=depth_km)
    steps: list[Step] = [
        (Working.formula, [scale.equation]),
        *hypocentral_steps(distance_km, depth_km),
        *sum_steps(scale.magnitude_type, terms, magnitude),
    ]
    span_s = np.array([min(duration_s, _DURATIONS_S.low), max(duration_s, _DURATIONS_S.high)])
    line = Series("line", span_s, scale.magnitude(span_s, distance_km=distance_km, depth_km=depth_km), tip=scale.name)
    axes = Axis(Pictures.duration, log=True), Axis(magnitude_axis(scale.magnitude_type))
    curve = curve_chart(Pictures.by_duration, *axes, line, here=(duration_s, magnitude))

    def solve(target: float) -> str:
        return f"τ = {figures(scale.duration_for(target, distance_km=distance_km, depth_km=depth_km))} [s]"

    result = [
        headline(scale.magnitude_type, number(magnitude)),
        [note(warning, "warning") for warning in scale.warnings(depth_km=depth_km)],
    ]
    details = [
        working_card(scale, steps),
        card("curve", Pictures.by_duration, chart("calculator", curve)),
        card("questions", None, backwards_fold(fields, Questions.which_duration, solve)),
    ]
    return View(result, _form(fields), details)


def _form(fields: Fields) -> Child:
    inputs = fields.inputs
    distances = LOCAL_DISTANCES[inputs["distance_unit"]]
    return [
        fields.field("duration", unit="s", slider=_DURATIONS_S),
        fields.field("distance", unit_choice=("distance_unit", DISTANCE_UNITS), slider=distances),
        fields.field("depth", unit="km", slider=Slider(0, 100, 1), signed=True),
        fold(
            "coefficients",
            ReadingLabels.own_coefficients,
            h("p", typeset("Md = a + b lg τ + c R")),
            h("div.fields.narrow", [fields.field(name, signed=True) for name in _COEFFICIENTS]),
            is_open=any(name in inputs.changed for name in _COEFFICIENTS),
        ),
    ]
