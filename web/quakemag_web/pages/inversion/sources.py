"""Source parameters, and the constants that they rest on."""

from quakemag.attenuation import RegionResult, Sources
from quakemag.attenuation.brune import METRES
from quakemag.grouping import Floats
from quakemag.messages import Text
from quakemag.reports.attenuation.sources import Brune, describe_sources, moments_chart, source_columns
from quakemag_web.markup import Markup, h
from quakemag_web.pages.inversion.parts import figure
from quakemag_web.pages.inversion.state import TABLE, InversionState
from quakemag_web.translations.inversion import Setup
from quakemag_web.widgets import card, fold, note, number_field, select, table


def measured_magnitudes(state: InversionState, sources: Sources) -> Floats | None:
    local = state.local
    return local.of_events(sources.event) if local else None


def sources_card(state: InversionState, result: RegionResult) -> Markup:
    sources, error = state.fitted_sources(result)
    inputs = state.source_inputs
    errors = {error.field: error.message} if error else {}
    units: dict[str, Text] = {"": Setup.usual_unit, **{name: f"{name.replace('u', 'µ')}·s" for name in METRES}}
    fields = h(
        "div.fields",
        select(inputs, "unit", Setup.unit, units) if state.source == TABLE else None,
        number_field(inputs, "density", Setup.density, unit="kg/m³", error=errors.get("density")),
        number_field(inputs, "radiation", Setup.radiation, error=errors.get("radiation")),
    )
    constants = fold("source-constants", Setup.constants, fields, is_open=sources is None)
    if sources is None:
        return card("brune-card", Brune.title, constants)
    drawing = moments_chart(sources, measured_magnitudes(state, sources))
    return card(
        "brune-card",
        Brune.title,
        h(
            "div.two-up",
            h("div.stack", figure(state, "moments", drawing, opens=state.open_event)) if drawing else None,
            table("brune", Brune.title, source_columns(sources), state=state.view, rows=10),
        ),
        constants,
        [note(message, "warning") for message in sources.notes],
        h("p.hint", describe_sources(sources)),
    )
