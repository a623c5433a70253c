"""The calculator: one reading's magnitude by any scale, with its working."""

from quakemag.scales import DURATION_MAGNITUDE, SCALES
from quakemag_web.markup import Child, Markup, current, h, join, rendering
from quakemag_web.pages.calculator import choices
from quakemag_web.pages.calculator.reading import Fields, ReadingFields
from quakemag_web.pages.calculator.views import View, amplitude_view, moment_view
from quakemag_web.pages.linked import LinkedPage
from quakemag_web.state.session import Session
from quakemag_web.translations.calculator import Calculator
from quakemag_web.translations.reading import Menus, ReadingLabels
from quakemag_web.widgets import button, card, heading, select
from quakemag_web.widgets.controls import grouped_select


class CalculatorPage(LinkedPage):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.inputs = session.inputs("calculator", choices.DEFAULTS)
        self._judged: tuple[dict[str, str], bool] = ({}, True)

    def is_sound(self) -> bool:
        if self._judged[0] != self.inputs.changed:
            if not self._is_on_offer():
                return False
            with rendering(self.session.language):
                self._view()
        return self._judged[1]

    def render(self) -> Markup:
        if not self._is_on_offer():
            self.inputs.reset()
        view, inputs = self._view(), self.inputs
        example = button(
            "example",
            ReadingLabels.example,
            lambda: self.show_example(lambda: choices.show_example(inputs, inputs["scale"])),
            style="quiet",
        )
        return join(
            heading(Calculator.title, Calculator.lead),
            h(
                "div.workbench",
                card("result", None, view.result),
                card("reading", ReadingLabels.title, self._menus(), view.form, actions=example),
                h("div.stack", view.details, id="details"),
            ),
        )

    def _is_on_offer(self) -> bool:
        if station := self.inputs["station"]:
            from quakemag_web.pages.calculator.correction import stations

            if station not in stations():
                return False
        return choices.are_on_offer(self.inputs)

    def _view(self) -> View:
        """Also notes whether any field was refused, so that writing the address need not read them again."""
        inputs = self.inputs
        scale = SCALES.get(inputs["scale"])
        fields = ReadingFields(inputs, scale) if scale else Fields(inputs)
        if isinstance(fields, ReadingFields):
            view = amplitude_view(fields)
        elif inputs["scale"] == DURATION_MAGNITUDE.id:
            from quakemag_web.pages.calculator.duration import duration_view

            view = duration_view(fields)
        else:
            view = moment_view(fields)
        self._judged = (dict(inputs.changed), not fields.errors)
        return view

    def _menus(self) -> Child:
        inputs = self.inputs
        menus = [grouped_select(inputs, "scale", Menus.scale, choices.scale_menu())]
        current().handlers["scale"] = self.choose_scale
        if (scale := SCALES.get(inputs["scale"])) and choices.is_chinese_table(scale):
            provinces = {"": Menus.by_province} | {key: name for key, (name, _) in sorted(choices.PROVINCES.items())}
            menus.append(select(inputs, "province", Menus.province, provinces))
            current().handlers["province"] = self._choose_province
        return menus

    def _choose_province(self, name: str) -> None:
        if name in choices.PROVINCES:
            self.choose_scale(choices.PROVINCES[name][1].id)
        self.inputs["province"] = name

    def choose_scale(self, scale_id: str) -> None:
        """A reading stays within its family. Another family has the reading last given to it, or its example."""
        inputs = self.inputs
        if scale_id == inputs["scale"]:
            return
        previous, scale = SCALES.get(inputs["scale"]), SCALES.get(scale_id)
        if previous is None or scale is None or previous.family != scale.family:
            self._put_aside(previous.family if previous else inputs["scale"])
            self._take_up(scale.family if scale else scale_id, scale_id)
            return
        inputs["province"] = ""
        choices.carry_over(ReadingFields(inputs, previous), scale)

    def _put_aside(self, family: str) -> None:
        self.session.values[f"calculator-{family}"] = dict(self.inputs.changed)

    def _take_up(self, family: str, scale_id: str) -> None:
        inputs = self.inputs
        inputs.reset()
        inputs.changed.update(self.session.values.get(f"calculator-{family}", {}))
        kept, scale = SCALES.get(inputs["scale"]), SCALES.get(scale_id)
        is_kept = inputs["scale"] == scale_id or (kept and scale and kept.family == scale.family)
        if is_kept and self._is_on_offer():
            self.choose_scale(scale_id)
        else:
            choices.show_example(inputs, scale_id)
