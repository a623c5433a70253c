"""The options of the measurement: their form, and those in force as they stand beside the headline."""

import math
from functools import partial

from quakemag.messages import Text
from quakemag.scales import SCALES
from quakemag.waveforms.results import Measurements
from quakemag.waveforms.travel_times import USUAL_DEPTH_KM
from quakemag_web.markup import Markup, current, h
from quakemag_web.pages.waveforms.state import NUMBER_OPTIONS, MeasurementState
from quakemag_web.state.record_inputs import MEASURE_OPTIONS
from quakemag_web.translations.records import TypedValues
from quakemag_web.translations.waveforms import WaveformOptions, Waveforms
from quakemag_web.widgets import checkbox, fold, number_field, select
from quakemag_web.widgets.conditions import Condition, conditions
from quakemag_web.widgets.records import typed_conditions


def in_force(state: MeasurementState, measurements: Measurements | None) -> Markup:
    """Every option, typed value and edit that the magnitude depends on, each with one press to remove it."""
    options = state.options
    listed = [] if state.simulated else typed_conditions(state.session)
    listed += [
        Condition(name, _option_text(name, options[name]), partial(options.__setitem__, name, default))
        for name, default in MEASURE_OPTIONS.items()
        if options[name] != default and not (name == "province" and options["scale"])
    ]
    if measurements and measurements.rows:
        origin = measurements.origins[state.chosen(measurements).event]
        if not origin.has_determined_depth and all(each.key != "depth" for each in listed):
            depth_km = USUAL_DEPTH_KM if math.isnan(origin.depth_km) else origin.depth_km
            listed.append(Condition("depth", TypedValues.depth(depth=f"{depth_km:g}"), is_assumed=True))
        if count := state.applied_edits(measurements):
            listed.append(Condition("edits", Waveforms.edited(count=count), state.undo_all))
    return conditions(state.session, "in-force", listed)


def _option_text(name: str, value: str) -> Text:
    if name in NUMBER_OPTIONS:
        unit = "\xa0km" if name == "crust_km" else ""
        return WaveformOptions.set_to(name=getattr(WaveformOptions, name), value=value + unit)
    if name == "scale":
        return WaveformOptions.set_to(
            name=WaveformOptions.scale, value=SCALES[value].name if value in SCALES else value
        )
    if name == "province":
        return _standards().get(value, value)
    return WaveformOptions.on_vertical if name == "vertical" else WaveformOptions.no_picks


def _standards() -> dict[str, Text]:
    provinces = sorted((each for scale in SCALES.values() for each in scale.provinces), key=lambda each: each.en)
    named = {each.en: WaveformOptions.province(province=each.text(current().language)) for each in provinces}
    return {"": WaveformOptions.iaspei, **named}


def options_form(state: MeasurementState) -> Markup:
    options, error = state.options, state.job.latest_error
    errors = {error.field: error.message} if error else {}
    scales: dict[str, Text] = {"": WaveformOptions.by_distance, **{scale.id: scale.name for scale in SCALES.values()}}
    numbers = [
        number_field(
            options,
            name,
            getattr(WaveformOptions, name),
            unit="km" if name == "crust_km" else None,
            placeholder=None if MEASURE_OPTIONS[name] else WaveformOptions.scales_own,
            error=errors.get(name),
        )
        for name in NUMBER_OPTIONS
    ]
    return fold(
        "options",
        WaveformOptions.title,
        h(
            "div.fields",
            None if options["scale"] else select(options, "province", WaveformOptions.standard, _standards()),
            select(options, "scale", WaveformOptions.scale, scales),
            numbers,
        ),
        h(
            "div.row.switches",
            checkbox(options, "vertical", WaveformOptions.vertical),
            checkbox(options, "use_picks", WaveformOptions.use_picks),
        ),
        is_open=bool(errors.keys() & MEASURE_OPTIONS.keys()),
    )
