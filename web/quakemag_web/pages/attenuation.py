"""The attenuation page: published models of Q(f) and the user's own, and what they do to amplitude and magnitude."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from quakemag import yunnan
from quakemag.attenuation.finding import stations_reading_low
from quakemag.attenuation.models import SHEAR_VELOCITY_KM_S, YUNNAN_MODELS, QModel, Spreading
from quakemag.charts import INK, MUTED, PALETTE, Axis, Chart, Series
from quakemag.messages import InputError, Message, Text
from quakemag.numbers import parse_number
from quakemag.reports.attenuation.wording import AttenuationTerms, Topics
from quakemag_web.markup import Child, Markup, h, join
from quakemag_web.pages.linked import LinkedPage
from quakemag_web.state.session import ChosenFile, Session
from quakemag_web.translations.attenuation import Explore
from quakemag_web.widgets import (
    Column,
    Slider,
    button,
    card,
    chart,
    dropzone,
    heading,
    note,
    number,
    number_field,
    select,
    table,
)
from quakemag_web.widgets.chart_files import chart_downloads

_DEFAULTS = {"through": "2", "against": "1", "frequency": "2", "distance": "200", "thickness": "45"}
_DEFAULTS |= {"q0": "400", "eta": "0.4"}
# Each field's unit, its slider, and what may be typed.
_FIELDS = {
    "frequency": ("Hz", Slider(1, 20), (0.01, 100)),
    "distance": ("km", Slider(10, 600, 5), (1, 2000)),
    "thickness": ("km", Slider(20, 70, 1), (1, 100)),
    "q0": (None, Slider(30, 1500), (1, 100_000)),
    "eta": (None, Slider(0, 1.2, 0.01), (-1, 2)),
}
_NAMES: dict[str, Text] = {**yunnan.REGION_NAMES, "own": Explore.own}
_COLOURS = dict(zip(_NAMES, (*PALETTE[1:4], PALETTE[0]), strict=True))
_FAINTEST = 1e-8


@dataclass(frozen=True)
class _Path:
    models: Mapping[str, QModel]
    through: str
    against: str
    hz: float
    km: float
    spreading: Spreading

    def bias(self, name: str) -> float:
        return self.models[name].magnitude_bias(self.models[self.against], self.hz, self.km)


class AttenuationPage(LinkedPage):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.inputs = session.inputs("attenuation", _DEFAULTS)

    def is_sound(self) -> bool:
        return not self._read()[1] and {self.inputs["through"], self.inputs["against"]} <= _NAMES.keys()

    def _read(self) -> tuple[dict[str, float], dict[str, Message]]:
        values, errors = {}, {}
        for name, (_, _, (low, high)) in _FIELDS.items():
            try:
                values[name] = parse_number(self.inputs[name], getattr(Explore, name))
                if not low <= values[name] <= high:
                    raise InputError(Explore.within(name=getattr(Explore, name), low=low, high=high))
            except InputError as error:
                errors[name] = error.message
        return values, errors

    def render(self) -> Markup:
        inputs, (values, errors) = self.inputs, self._read()

        def show_own() -> None:
            if inputs["against"] != "own":
                inputs["through"] = "own"

        def field(name: str) -> Markup:
            unit, slider, _ = _FIELDS[name]
            label, changed = getattr(Explore, name), show_own if name in ("q0", "eta") else None
            return number_field(
                inputs, name, label, unit=unit, slider=slider, error=errors.get(name), live=True, changed=changed
            )

        form = card(
            "path",
            Explore.path,
            [select(inputs, name, getattr(Explore, name), _NAMES) for name in ("through", "against")],
            map(field, ("frequency", "distance", "thickness")),
            h("fieldset", h("legend", Explore.own), field("q0"), field("eta")),
            h("div.row", button("example", Explore.example, self.show_example)),
        )
        first, rest = card("answer", Explore.bias, h("p.hint", Explore.incomplete)), None
        if not errors:
            through, against = (
                inputs[key] if inputs[key] in _NAMES else _DEFAULTS[key] for key in ("through", "against")
            )
            models = {**YUNNAN_MODELS, "own": QModel(values["q0"], values["eta"])}
            spreading = Spreading.for_crust(values["thickness"])
            path = _Path(models, through, against, values["frequency"], values["distance"], spreading)
            first, rest = self._answer(path), self._models(path)
        hint = Explore.have_spectra, " ", h("a", Explore.from_records, href="#inversion")
        return join(
            heading(Explore.title, Explore.lead),
            dropzone("spectra", Explore.invert, self._invert, h("p.hint", hint), multiple=True),
            h("div.workbench", first, form),
            h("div.two-up", rest, _finding()),
        )

    def _invert(self, files: Sequence[ChosenFile]) -> None:
        from quakemag_web.pages.inversion.state import InversionState

        self.session.shared(InversionState).choose(files)
        self.session.next_page = "inversion"

    def _answer(self, path: _Path) -> Markup:
        bias, (near, far), drawing = path.bias(path.through), path.spreading.hinges_km, _amplitude_chart(path)
        names = {"through": _NAMES[path.through], "against": _NAMES[path.against]}
        ratio = f"{10**bias:.3g}" if abs(bias) < 4 else f"10^{number(bias, 0)}"
        symbol = h("span.symbol", "Δ", h("i", "M"), h("sub", "L"))
        return card(
            "answer",
            Explore.bias,
            h("div.headline", symbol, h("output", number(bias, signed=True), id="bias")),
            h("p", Explore.bias_said(hz=path.hz, km=path.km, ratio=ratio, **names)),
            None if 1 <= path.hz <= 20 else note(Explore.extrapolated, "warning"),
            chart("amplitude", drawing, caption=Explore.segments(near=near, far=far, vs=SHEAR_VELOCITY_KM_S)),
            chart_downloads(self.session, "amplitude", drawing),
        )

    def _models(self, path: _Path) -> Markup:
        hz, models = np.geomspace(min(1, path.hz), max(20, path.hz), 20), path.models
        q = [float(model.q(path.hz)) for model in models.values()]
        series = [Series("line", hz, models[key].q(hz), label=_NAMES[key], colour=_COLOURS[key]) for key in models]
        series.append(Series("points", path.hz, q, colours=list(_COLOURS.values()), size=9))
        drawing = Chart(
            Topics.q, Axis(AttenuationTerms.frequency, log=True), Axis(AttenuationTerms.q, log=True), series, 260
        )
        columns = [
            Column(Explore.model, list(_NAMES.values())),
            Column(AttenuationTerms.q0, [model.q0 for model in models.values()], 1),
            Column("η", [model.eta for model in models.values()], 4),
            Column(Explore.q_at(hz=path.hz), q, 0),
            Column(Explore.bias_column, list(map(path.bias, models)), 2, signed=True),
        ]
        return card(
            "model-card",
            Topics.q,
            chart("models", drawing),
            chart_downloads(self.session, "q-models", drawing),
            table("models", Topics.q, columns),
            h("p.hint", Explore.bias_caption(against=_NAMES[path.against])),
        )


def _amplitude_chart(path: _Path) -> Chart:
    km = np.union1d(np.geomspace(min(10, path.km), max(400, path.km), 60), [path.km, *path.spreading.hinges_km])
    spread = path.spreading.lg_factor(km)
    through, against = (path.models[key].lg_absorption(path.hz, km) for key in (path.through, path.against))
    totals = 10 ** (spread + np.array([through, against]))
    colours = [_COLOURS[path.through], _COLOURS[path.against]]
    series = [
        Series("line", km, 10**through, label=Explore.absorption, colour=MUTED, dashed=True),
        Series("line", km, 10**spread, label=Explore.spreading, colour=INK, dashed=True),
        Series("line", km, totals[0], label=Explore.both(model=_NAMES[path.through]), colour=colours[0], size=3),
        Series("line", km, totals[1], label=Explore.both(model=_NAMES[path.against]), colour=colours[1]),
        Series("points", path.km, totals[:, km == path.km][:, 0], colours=colours, size=10),
    ]
    y = Axis(Explore.relative, (max(totals.min() / 2, _FAINTEST), 2), log=True)
    return Chart(Explore.amplitude, Axis(AttenuationTerms.distance), y, series, 360)


def _finding() -> Child:
    regions = sorted(YUNNAN_MODELS, key=lambda region: YUNNAN_MODELS[region].q0)

    def shares(label: Text, *, own_events_only: bool) -> Column:
        counts = [stations_reading_low(region, own_events_only=own_events_only) for region in regions]
        said = [Explore.share(share=one.low / one.stations, low=one.low, stations=one.stations) for one in counts]
        return Column(label, said, 0, cell=said.__getitem__)

    columns = [
        Column(AttenuationTerms.region, [_NAMES[region] for region in regions]),
        Column(AttenuationTerms.q0, [YUNNAN_MODELS[region].q0 for region in regions], 1),
        shares(Explore.low_all, own_events_only=False),
        shares(Explore.low_own, own_events_only=True),
    ]
    return card(
        "finding-card",
        Explore.finding,
        h("p", Explore.claim),
        table("finding", Explore.finding, columns),
        h("p.hint", Explore.caveat),
        h("p.hint", yunnan.CITATION),
    )
