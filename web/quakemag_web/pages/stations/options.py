"""The folded form of the method and filters."""

from collections.abc import Callable, Iterable

import numpy as np

from quakemag.messages import Text
from quakemag.network.averages import AVERAGES
from quakemag.network.components import COMBINATIONS
from quakemag.network.computing import takes
from quakemag.network.settings import SPANS
from quakemag.readers.table.station_list import STATION_FIELDS
from quakemag.readings import Readings
from quakemag.scales import DURATION_MAGNITUDE, SCALES
from quakemag_web.markup import Markup, h
from quakemag_web.pages.stations.form import COEFFICIENTS, label, use_preset
from quakemag_web.pages.stations.workspace import Workspace
from quakemag_web.state.session import Inputs
from quakemag_web.translations.shell import Undoing
from quakemag_web.translations.stations import Options, ReportSource
from quakemag_web.widgets import button, checkbox, fold, number_field, select
from quakemag_web.widgets.upload import side_file, upload_problems


def weights_box(workspace: Workspace, readings: Readings) -> Markup | None:
    count = int(np.count_nonzero(readings.set_aside))
    return checkbox(workspace.inputs, "ignore_weights", Options.ignore_weights(count=count)) if count else None


def _scale_settings(workspace: Workspace) -> list[Markup]:
    """A field that is left blank keeps the value that it shows in grey."""
    inputs, scale = workspace.inputs, SCALES.get(workspace.inputs["scale"])
    defaults = {} if scale is None or scale.gamma_per_km is None else {"gamma": scale.gamma_per_km}
    if inputs["scale"] == DURATION_MAGNITUDE.id:
        defaults = dict(zip(COEFFICIENTS, DURATION_MAGNITUDE.coefficients, strict=True))
    return [
        number_field(inputs, name, label(name), placeholder=f"{value:g}", signed=True, error=workspace.errors.get(name))
        for name, value in defaults.items()
    ]


def options(workspace: Workspace, readings: Readings, types: Iterable[str], *, is_open: bool) -> Markup:
    inputs, errors = workspace.inputs, workspace.errors
    kinds: dict[str, Text] = {
        "": Options.commonest,
        **{name: name or ReportSource.untyped for name in [*types, inputs["type"]] if name},
    }
    scales: dict[str, Text] = {"": Options.printed}
    suitable = [scale for scale in SCALES.values() if any(takes(scale, name) for name in readings.types)]
    is_timed = inputs["scale"] == DURATION_MAGNITUDE.id or not np.isnan(readings.duration_s).all()
    scales |= {s.id: Options.computed(scale=s.name) for s in suitable}
    scales |= {DURATION_MAGNITUDE.id: Options.computed(scale=DURATION_MAGNITUDE.name)} if is_timed else {}
    regions: dict[str, Text] = {
        "": Options.no_regions,
        "yunnan": Options.yunnan_regions,
        "column": Options.column_regions,
    }
    if workspace.regions.files:
        regions["own"] = Options.own_regions(file=workspace.regions.files[0][0])
    combinations: dict[str, Text] = {
        "": Options.own_components,
        **{str(name): text for name, text in COMBINATIONS.items()},
    }

    def span(name: str) -> Markup:
        ends = [
            number_field(inputs, f"{name}_{end}", label(end), signed=name != "day", letters=name == "day")
            for end in ("low", "high")
        ]
        error = h("p.field-error", errors[name], role="alert", id=f"{name}-error") if name in errors else None
        return h("fieldset.span", h("legend", label(name)), ends, error)

    def replace_settings(change: Callable[[Inputs], None]) -> None:
        with workspace.session.undoable(Undoing.settings):
            change(inputs)

    station_list = workspace.station_list
    return fold(
        "options",
        Options.changed(count=len(inputs.changed)) if inputs.changed else Options.title,
        h(
            "div.row",
            button("preset", Options.preset, lambda: replace_settings(use_preset)),
            button("reset", Options.reset, lambda: replace_settings(Inputs.reset)),
        ),
        h(
            "div.fields",
            select(inputs, "type", Options.type, kinds),
            select(inputs, "scale", Options.magnitudes, scales),
            select(inputs, "components", Options.components, combinations) if inputs["scale"] in SCALES else None,
            _scale_settings(workspace),
            select(inputs, "average", Options.average, {str(name): text for name, text in AVERAGES.items()}),
            select(inputs, "regions", Options.regions, regions),
            [
                number_field(inputs, name, label(name), error=errors.get(name))
                for name in ("min_stations", "min_samples", "outlier_limit")
            ],
            [
                number_field(inputs, name, label(name), placeholder=Options.everything, letters=True)
                for name in ("networks", "stations")
            ],
        ),
        h("div.fields", [span(name) for name in (*SPANS, "day")]),
        h(
            "div.halves",
            h("div.stack", side_file(workspace.regions, Options.choose_regions, Options.regions_hint)),
            h("div.stack", side_file(station_list, Options.choose_stations, Options.stations_hint, STATION_FIELDS)),
        ),
        upload_problems(station_list, station_list.result[1]) if station_list.result else None,
        is_open=workspace.take_form_request() or is_open,
    )
