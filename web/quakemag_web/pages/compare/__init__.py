"""The comparison: one ground motion by several formulas."""

from quakemag.scales.comparison import SineWave
from quakemag_web.markup import Markup, h, join
from quakemag_web.pages.compare.choices import DEFAULTS, ComparisonForm
from quakemag_web.pages.compare.plot import Sweep
from quakemag_web.pages.compare.remarks import differences_table, measured
from quakemag_web.pages.linked import LinkedPage
from quakemag_web.state.session import Session
from quakemag_web.translations.compare import Compare, ComparedReading
from quakemag_web.widgets import button, card, chart, heading
from quakemag_web.widgets.chart_files import chart_downloads


class ComparePage(LinkedPage):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.inputs = session.inputs("compare", DEFAULTS)

    def is_sound(self) -> bool:
        return ComparisonForm(self.session, self.inputs).is_sound

    def render(self) -> Markup:
        choices = ComparisonForm(self.session, self.inputs)
        if motion := choices.reading.motion:
            plot, rest = self._results(choices, motion)
        else:
            plot, rest = card("curves", Compare.plot, h("p.hint", ComparedReading.incomplete)), h("div")
        form = card(
            "reading",
            ComparedReading.title,
            choices.family_control(),
            choices.reading.render(),
            h("p.hint", ComparedReading.amplitude_hint),
            choices.scale_controls(),
            actions=button("example", ComparedReading.example, self.show_example, style="quiet"),
        )
        return join(heading(Compare.title, Compare.lead), h("div.workbench", plot, form, rest))

    def _results(self, choices: ComparisonForm, motion: SineWave) -> tuple[Markup, Markup]:
        sweep = Sweep(choices, motion)
        drawing = sweep.chart()
        wild = [scale.name for scale in choices.scales if scale.plausible_distance_range]
        caption = (
            Compare.difference_caption if choices.as_differences else Compare.caption,
            (" ", Compare.may_leave(scales=wild)) if wild and len(choices.scales) > 1 else None,
        )
        plot = card(
            "curves",
            drawing.title,
            choices.plot_controls(),
            chart("compare", drawing, caption=caption),
            chart_downloads(self.session, "compare", drawing, frame=sweep.frame),
        )
        against = h("p.hint", Compare.difference_hint(scale=choices.scales[choices.reference].name))
        differences = card("comparison", Compare.at_reading, differences_table(sweep, motion), against)
        return plot, h("div.stack", measured(choices.scales), differences)
