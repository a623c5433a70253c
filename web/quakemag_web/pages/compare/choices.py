"""Which scales are compared and how, read from the page's inputs."""

from functools import partial

from quakemag.charts import INK, PALETTE
from quakemag.messages import Text
from quakemag.scales import SCALES, Scale
from quakemag_web.markup import Markup, h, join
from quakemag_web.pages.compare.families import FAMILIES
from quakemag_web.pages.compare.motion import READING_DEFAULTS, Form, MotionForm
from quakemag_web.pages.compare.own import OWN_DEFAULTS, OwnForm
from quakemag_web.state.session import Inputs, Session
from quakemag_web.translations.compare import Compare
from quakemag_web.widgets import Relay, checkbox, fold, segmented, select

DEFAULTS = {
    "scales": "ms-gb17740,ms-prague,ms-chen-1,ms-chen-2,ms-chen-3",
    "against": "distance",
    "show": "magnitudes",
    "reference": "",
    **READING_DEFAULTS,
    **OWN_DEFAULTS,
}
_SHOWN: dict[str, Text] = {"magnitudes": Compare.magnitudes, "differences": Compare.differences}
_COLOURS = (*PALETTE, "#aa4499", "#117733", "#7b3294", "#a6761d", "#1b6b6b", "#b2182b", "#cc6677", "#6b4226", "#5f7f9f")
_COMPARABLE = {id for id, scale in SCALES.items() if scale.family in FAMILIES}


class ComparisonForm(Form):
    """Reads and draws the comparison's inputs. The first scale sets the family, and is the default reference."""

    def __init__(self, session: Session, inputs: Inputs) -> None:
        super().__init__(inputs)
        self._session = session
        ids = inputs["scales"].split(",")
        known = [SCALES[id] for id in dict.fromkeys(ids) if id in _COMPARABLE] or [next(iter(SCALES.values()))]
        self.published = [scale for scale in known if scale.family == known[0].family]
        self.has_unknown_choice = [scale.id for scale in self.published] != ids
        self.view = FAMILIES[known[0].family]
        self.reading, self.own = MotionForm(inputs, self.view), OwnForm(session, inputs, self.view)
        self.scales: list[Scale] = [*self.published, *filter(None, [self.own.scale])]
        self.colours = [_COLOURS[index % len(_COLOURS)] for index in range(len(self.published))]
        self.colours += [INK] if self.own.scale else []
        self.against = self.choice("against", *self._axes)
        self.as_differences = self.choice("show", *_SHOWN) == "differences"
        self.choice("reference", "", "custom", *(scale.id for scale in self.published))
        self.reference = next((i for i, scale in enumerate(self.scales) if scale.id == inputs["reference"]), 0)

    @property
    def is_sound(self) -> bool:
        return super().is_sound and self.reading.is_sound and self.own.is_sound

    @property
    def _axes(self) -> dict[str, Text]:
        axes: dict[str, Text] = {"distance": Compare.distance, "amplitude": Compare.amplitude}
        return axes if self.view.periods_s is None else axes | {"period": Compare.period}

    def family_control(self) -> Markup:
        shown = Relay("family", self.view.family, self._start)
        labels = {family: view.label for family, view in FAMILIES.items()}
        return segmented(shown, "family", Compare.family, labels)

    def plot_controls(self) -> Markup:
        return h(
            "div.plot-controls",
            segmented(self.inputs, "show", Compare.show, _SHOWN),
            h("div", h("span.hint", Compare.against), segmented(self.inputs, "against", Compare.against, self._axes)),
        )

    def scale_controls(self) -> Markup:
        family = [scale for scale in SCALES.values() if scale.family == self.view.family]
        ticked = Inputs({f"scale-{scale.id}": "1" for scale in self.published}, {})
        boxes = [checkbox(ticked, f"scale-{s.id}", s.name, changed=partial(self._toggle, s.id)) for s in family]
        shown = Relay("reference", self.scales[self.reference].id, partial(self.inputs.__setitem__, "reference"))
        return join(
            fold("scales", Compare.scales(count=len(self.published), total=len(family)), h("div", boxes)),
            select(shown, "reference", Compare.reference, {s.id: s.name for s in self.scales}),
            self.own.render(),
        )

    def _start(self, family: str) -> None:
        """Another family reads other waves, so the reading starts afresh. A pasted table is kept, switched off."""
        kept = {name: self.inputs[name] for name in ("show", "own_table")}
        self.inputs.reset()
        for name, value in {**FAMILIES.get(family, self.view).inputs, **kept}.items():
            self.inputs[name] = value

    def _toggle(self, id: str) -> None:
        """Add the scale to the comparison or remove it, unless it is the only one."""
        ids = [scale.id for scale in ComparisonForm(self._session, self.inputs).published]
        if ids == [id]:
            return
        self.inputs["scales"] = ",".join([other for other in ids if other != id] if id in ids else [*ids, id])
        if self.inputs["reference"] == id:
            self.inputs["reference"] = ""
