"""The calculator: one reading's magnitude, with its working."""

from collections.abc import Iterator

from quakemag.charts import PALETTE
from quakemag.messages import Text
from quakemag.scales import is_advice, write_sum
from quakemag.units import with_unit
from quakemag_web.markup import Child, Markup, h, join
from quakemag_web.pages import Page
from quakemag_web.pages.curves import distance_chart
from quakemag_web.pages.reading import STANDARD, Reading, ReadingForm
from quakemag_web.translations.calculator import Calculator
from quakemag_web.translations.reading import Form
from quakemag_web.widgets import card, chart, heading, note, number

_MS = join(h("i", "M"), h("sub", "s"))


class CalculatorPage(Page):
    def render(self) -> Markup:
        form = ReadingForm(self.session)
        details = _details(form, form.reading) if form.reading else None
        return join(
            heading(Calculator.title, Calculator.lead),
            h("div.workbench", _result(form.reading), form.render(), h("div.stack", details, id="details")),
        )


def _result(reading: Reading | None) -> Markup:
    if reading is None:
        return card("result", None, _headline("—"), h("p.hint", Form.incomplete))
    values = {"period_s": reading.period_s, "distance": reading.distance_deg}
    warnings = STANDARD.warnings(reading.amplitude_um, **values)
    warnings += reading.horizontals.warnings if reading.horizontals else ()
    sound = all(map(is_advice, warnings))
    badge = h("span.badge", Calculator.in_range) if sound else h("span.badge.warning", Calculator.out_of_range)
    return card(
        "result",
        None,
        _headline(number(STANDARD.magnitude(reading.amplitude_um, **values)), badge),
        [note(warning, "info" if is_advice(warning) else "warning") for warning in warnings],
    )


def _headline(value: str, badge: Child = None) -> Markup:
    return h("div.headline", h("span.symbol", _MS), h("output", value, id="magnitude"), badge)


def _details(form: ReadingForm, reading: Reading) -> Markup:
    steps = [h("li", h("span.hint", label), h("span.equation", line)) for label, line in _working(form, reading)]
    source = Calculator.source(
        citation=STANDARD.citation, ranges=STANDARD.written_ranges, checked=STANDARD.verification.label
    )
    curve = distance_chart(Calculator.plot, reading, {STANDARD: PALETTE[0]}, height=260)
    return join(
        card("working", Calculator.working, h("ol.working", steps), h("p.hint", source)),
        card("curve", Calculator.plot, chart("calculator", curve)),
    )


def _working(form: ReadingForm, reading: Reading) -> Iterator[tuple[Text, Child]]:
    terms = STANDARD.terms(reading.amplitude_um, period_s=reading.period_s, distance=reading.distance_deg)
    typed, amplitude_unit = reading.typed, form.inputs["amplitude_unit"]
    yield Calculator.formula, [_MS, f" = {write_sum(term.symbolic for term in terms)}"]
    amplitude = reading.horizontals.amplitude if reading.horizontals else typed["amplitude"]
    if combined := reading.horizontals:
        north, east = f"{typed['amplitude_north']:g}", f"{typed['amplitude_east']:g}"
        yield Calculator.vector_sum, f"A = √({north}² + {east}²) = {with_unit(amplitude, amplitude_unit)}"
        weighted = f"({typed['period_north']:g} × {north} + {typed['period_east']:g} × {east})/({north} + {east})"
        yield Calculator.weighted_period, f"T = {weighted} = {with_unit(reading.period_s, 's')}"
        if combined.time_gap_s is not None:
            relation = ">" if combined.warnings else "≤"
            yield Calculator.eighth, f"{combined.time_gap_s:g} s {relation} T/8 = {combined.time_limit_s:.3g} s"
    given = (
        ("A", with_unit(amplitude, amplitude_unit), with_unit(reading.amplitude_um, "um")),
        ("T", with_unit(reading.period_s, "s")),
        ("Δ", with_unit(typed["distance"], form.inputs["distance_unit"]), with_unit(reading.distance_deg, "deg")),
    )
    yield Calculator.units, ", ".join(" = ".join(dict.fromkeys(forms)) for forms in given)
    yield Calculator.numbers, [_MS, f" = {write_sum(term.substituted for term in terms)}"]
    total = h("b", number(sum(term.value for term in terms)))
    yield Calculator.result, [_MS, f" = {write_sum(number(term.value, 3) for term in terms)} = ", total]
