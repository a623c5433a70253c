"""The nomogram: a magnitude read off with a ruler."""

from dataclasses import replace

from quakemag.reports.nomogram import Alignment
from quakemag.scales import SCALES, Scale
from quakemag.scales.comparison import SineWave
from quakemag_web.markup import Markup, h, join
from quakemag_web.pages.compare.families import FAMILIES
from quakemag_web.pages.compare.motion import READING_DEFAULTS, MotionForm
from quakemag_web.pages.compare.remarks import doubts
from quakemag_web.pages.linked import LinkedPage
from quakemag_web.state.session import Session
from quakemag_web.translations.compare import ComparedReading
from quakemag_web.translations.nomogram import Nomogram
from quakemag_web.widgets import Relay, button, card, chart, heading, note, number, select, stats
from quakemag_web.widgets.chart_files import chart_downloads

_DEFAULTS = {"scale": "ms-gb17740", **READING_DEFAULTS}
_SCALES = {scale.id: scale for scale in SCALES.values() if scale.family in ("Ms", "ML")}


class NomogramPage(LinkedPage):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.inputs = session.inputs("nomogram", _DEFAULTS)

    @property
    def _scale(self) -> Scale:
        return _SCALES.get(self.inputs["scale"], _SCALES[_DEFAULTS["scale"]])

    def _reading(self) -> MotionForm:
        view = FAMILIES[self._scale.family]
        return MotionForm(self.inputs, view if self._scale.uses_depth else replace(view, depth_slider=None))

    def is_sound(self) -> bool:
        return self.inputs["scale"] in _SCALES and self._reading().is_sound

    def render(self) -> Markup:
        scale = self._scale
        reading, shown = self._reading(), Relay("scale", scale.id, self._choose)
        names = {id: Nomogram.option(family=other.family, name=other.name) for id, other in _SCALES.items()}
        form = card(
            "reading",
            ComparedReading.title,
            select(shown, "scale", Nomogram.scale, names),
            reading.render(),
            h("p.hint", ComparedReading.amplitude_hint),
            actions=button("example", ComparedReading.example, self.show_example, style="quiet"),
        )
        result = self._result(scale, reading.motion) if reading.motion else h("p.hint", ComparedReading.incomplete)
        why = card(
            "why", Nomogram.why, h("p", Nomogram.explanation), h("p.hint", scale.equation, " · ", scale.citation)
        )
        return join(heading(Nomogram.title, Nomogram.lead), h("div.workbench", card("chart", None, result), form, why))

    def _result(self, scale: Scale, motion: SineWave) -> Markup:
        alignment = Alignment.of(scale, motion)
        drawing, layout = alignment.chart(Nomogram.chart(name=scale.name)), alignment.layout
        magnitude = h("output", number(alignment.magnitude), id="magnitude")
        values = (f"{alignment.distance:.5g}", magnitude, f"{float(f'{alignment.amplitude:.3g}'):g}")
        return join(
            stats(zip(layout.headings, values, strict=True)),
            chart(
                "nomogram",
                drawing,
                caption=Nomogram.trace(gain=scale.wood_anderson_gain) if scale.amplitude_unit == "wa-mm" else None,
            ),
            [note(doubt, "warning") for doubt in doubts(scale, motion, alignment.magnitude)],
            chart_downloads(self.session, "nomogram", drawing, frame=layout.frame),
        )

    def _choose(self, id: str) -> None:
        """Another family reads other waves, so the reading starts afresh."""
        scale = _SCALES.get(id, self._scale)
        if scale.family != self._scale.family:
            for name, default in READING_DEFAULTS.items():
                self.inputs[name] = FAMILIES[scale.family].inputs.get(name, default)
        self.inputs["scale"] = scale.id
