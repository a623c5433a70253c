"""The conversions: published relations between magnitudes, with a converter."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quakemag.charts import INK, MUTED, PALETTE, Axis, Chart, Series
from quakemag.charts.ranged import ranged_line
from quakemag.frames import Frame
from quakemag.messages import Message, Text
from quakemag.numbers import parse_number
from quakemag.scales.conversions import CONVERSIONS, Conversion, Relations
from quakemag_web.markup import Child, Markup, h, join
from quakemag_web.pages.compare.motion import Form
from quakemag_web.pages.linked import LinkedPage
from quakemag_web.state.session import Inputs, Session
from quakemag_web.translations.compare import ComparedReading
from quakemag_web.translations.conversions import Converting
from quakemag_web.widgets import Column, Slider, button, card, chart, heading, note, number, number_field, select, table
from quakemag_web.widgets.chart_files import chart_downloads

_DEFAULTS = {"relation": "ml-ms-tobyas-mittag", "magnitude": "5"}
_MAGNITUDES = np.arange(40, 181) / 20
_ENERGY = "lg E"


class ConversionsPage(LinkedPage):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.inputs = session.inputs("conversions", _DEFAULTS)

    def is_sound(self) -> bool:
        return _Converter(self.inputs).is_sound

    def render(self) -> Markup:
        form = _Converter(self.inputs)
        relation, is_energy = form.relation, form.relation.target == _ENERGY
        known = not form.errors
        label = Converting.given(symbol=relation.source)
        converter = card(
            "converter",
            Converting.converter,
            h("div.headline", h("span.symbol", relation.target), h("output", number(form.result), id="converted")),
            h("p", _joules(form.result), id="energy") if is_energy and known else None,
            select(self.inputs, "relation", Converting.relation, {id: _label(c) for id, c in CONVERSIONS.items()}),
            number_field(
                self.inputs,
                "magnitude",
                label,
                live=True,
                slider=Slider(2, 9, 0.1),
                signed=True,
                error=form.errors.get("magnitude"),
            ),
            [note(warning, "warning") for warning in relation.warnings(form.given)],
            h("p.hint", [(remark, " ") for remark in relation.notes], _unknown(relation)),
            note(Relations.for_study),
            actions=button("example", ComparedReading.example, self.show_example, style="quiet"),
        )
        here = Series("points", form.given, form.result, tip=_label(relation), colour=INK, size=11)
        y = Axis(Converting.energy_axis, (7, 19)) if is_energy else Axis(Converting.converted_axis, (0, 10))
        drawing = Chart(Converting.plot, Axis(Converting.given_axis, (2, 9)), y, [*_curves(is_energy), here], 380)
        plot = card(
            "relations-plot",
            Converting.plot,
            chart("conversions", drawing, caption=Converting.caption),
            chart_downloads(self.session, "conversions", drawing, frame=_frame),
        )
        return join(
            heading(Converting.title, Converting.lead),
            h("div.workbench.form-first", plot, converter, card("records", Converting.records, _records())),
        )


class _Converter(Form):
    def __init__(self, inputs: Inputs) -> None:
        super().__init__(inputs)
        self.relation = CONVERSIONS[self.choice("relation", *CONVERSIONS)]
        self.given = self.number("magnitude", self._possible)
        self.result = self.relation.convert(self.given)

    def _possible(self, text: str) -> float:
        self.relation.convert(given := parse_number(text, self.relation.source))
        return given


def _label(relation: Conversion) -> Message:
    return Converting.label(source=relation.source, target=relation.target, name=relation.name)


def _unknown(relation: Conversion) -> Child:
    return None if relation.ranges else Converting.range_unknown


def _joules(lg_energy: float) -> Child:
    mantissa, exponent = f"{10**lg_energy:.1e}".split("e")
    return h("i", "E"), f" = {mantissa} × 10", h("sup", number(int(exponent), 0)), " J"


@cache
def _curves(is_energy: bool) -> tuple[Series, ...]:
    series = (
        [] if is_energy else [Series("line", (2, 9), (2, 9), label=Converting.equal, colour=MUTED, size=1, hover=False)]
    )
    for relation, colour in zip(CONVERSIONS.values(), PALETTE, strict=False):
        if (relation.target == _ENERGY) == is_energy:
            label = _label(relation) if relation.ranges else Converting.starred(label=_label(relation))
            series += ranged_line(
                _MAGNITUDES, relation.convert(_MAGNITUDES), relation.in_range(_MAGNITUDES), label, colour
            )
    return tuple(series)


def _frame() -> Frame:
    columns: dict[str, NDArray[Any]] = {"given_magnitude": _MAGNITUDES}
    for id, relation in CONVERSIONS.items():
        columns[id] = relation.convert(_MAGNITUDES)
        if relation.ranges:
            columns[f"{id}_outside_range"] = ~relation.in_range(_MAGNITUDES)
    return columns


def _records() -> Markup:
    relations = list(CONVERSIONS.values())

    def formula(row: int) -> Child:
        relation = relations[row]
        spans: Sequence[Text] = relation.written_ranges or [Converting.range_unknown]
        return [(h("p", text), h("p.hint", span)) for text, span in zip(relation.equations, spans, strict=True)]

    def source(row: int) -> Child:
        relation = relations[row]
        notes = [(" ", text) for text in relation.notes]
        return relation.references or relation.citation, h("p.hint", relation.verification.label, notes)

    columns = [Column(Converting.relation, relations, cell=formula), Column(Converting.source, relations, cell=source)]
    return table("relations", Converting.records, columns)
