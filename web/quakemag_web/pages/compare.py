"""The comparison: one reading by several formulas."""

from quakemag.charts import PALETTE
from quakemag.scales import get_scale, is_advice
from quakemag_web.markup import Child, Markup, h, join
from quakemag_web.pages import Page
from quakemag_web.pages.curves import distance_chart
from quakemag_web.pages.reading import Reading, ReadingForm
from quakemag_web.translations.compare import Compare
from quakemag_web.translations.reading import Form
from quakemag_web.widgets import Column, card, chart, heading, table

_SCALES = [get_scale(name) for name in ("ms-gb17740", "ms-prague", "ms-chen-1", "ms-chen-2", "ms-chen-3")]


class ComparePage(Page):
    def render(self) -> Markup:
        form = ReadingForm(self.session)
        plot, differences = h("p.hint", Form.incomplete), None
        if form.reading:
            curves = distance_chart(Compare.plot, form.reading, dict(zip(_SCALES, PALETTE, strict=False)), height=340)
            plot = chart("compare", curves, caption=Compare.caption)
            differences = card("comparison", Compare.differences, _differences(form.reading))
        return join(
            heading(Compare.title, Compare.lead),
            h("div.workbench", card("curves", Compare.plot, plot), form.render(), h("div.stack", differences)),
        )


def _differences(reading: Reading) -> Markup:
    values = {"period_s": reading.period_s, "distance": reading.distance_deg}
    magnitudes = [scale.magnitude(reading.amplitude_um, **values) for scale in _SCALES]

    def describe(row: int) -> Child:
        scale = _SCALES[row]
        warnings = [warning for warning in scale.warnings(reading.amplitude_um, **values) if not is_advice(warning)]
        unknown = None if scale.distance_range else (" · ", Compare.range_unknown)
        return scale.name, h("p.hint", scale.equation, unknown), [h("p.hint.high", warning) for warning in warnings]

    columns = [
        Column(Compare.formula, _SCALES, cell=describe),
        Column(Compare.magnitude, magnitudes, 2),
        Column(Compare.difference, [magnitude - magnitudes[0] for magnitude in magnitudes], 2, signed=True),
    ]
    return table("differences", Compare.differences, columns)
