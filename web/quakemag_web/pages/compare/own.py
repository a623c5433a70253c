"""The form for the user's own formula."""

from functools import partial

from quakemag.messages import InputError, Text
from quakemag.scales import DistanceKind, Scale, Term
from quakemag.scales.custom import coefficient_terms, custom_scale, parse_distance_table, parse_term
from quakemag.units import UNIT_SYMBOLS
from quakemag_web.markup import Child, Markup, h, join
from quakemag_web.pages.compare.families import FamilyView
from quakemag_web.pages.compare.motion import Form
from quakemag_web.state.derived import derive
from quakemag_web.state.session import Inputs, Session
from quakemag_web.translations.compare import Own
from quakemag_web.widgets import number_field, segmented, select
from quakemag_web.widgets.controls import text_area

OWN_DEFAULTS = {
    "own": "",
    "own_amplitude": "ratio",
    "own_unit": "um",
    "own_distance": "epicentral",
    "own_log": "1.5",
    "own_linear": "0",
    "own_constant": "3.7",
    "own_table": "",
}
_KINDS: dict[str, Text] = {"": Own.none, "coefficients": Own.coefficients, "table": Own.table}
_AMPLITUDE_TERMS = {"ratio": "lg(A/T)", "plain": "lg A"}
_COEFFICIENTS = {"own_log": "a", "own_linear": "b", "own_constant": "c"}


class OwnForm(Form):
    """Reads and draws the form. ``scale`` is the formula, or ``None`` if there is none or it is refused."""

    def __init__(self, session: Session, inputs: Inputs, view: FamilyView) -> None:
        super().__init__(inputs)
        self._session, self.view = session, view
        self.kind = self.choice("own", *_KINDS)
        self.over_period = self.choice("own_amplitude", *_AMPLITUDE_TERMS) == "ratio" and view.periods_s is not None
        unit = view.own_units[view.own_units.index(self.choice("own_unit", *view.own_units))]
        self.distance_kind = DistanceKind[self.choice("own_distance", *self._distance_kinds).upper()]
        self.scale: Scale | None = None
        if (terms := self._terms()) is not None:
            self.scale = custom_scale(
                view.family,
                terms,
                over_period=self.over_period,
                amplitude_unit=unit,
                distance_unit=view.distance_unit,
                distance_kind=self.distance_kind,
            )

    @property
    def _distance_kinds(self) -> dict[str, Text]:
        kinds = DistanceKind if self.view.distance_unit == "km" else [DistanceKind.EPICENTRAL]
        return {kind.value: kind.label for kind in kinds}

    def _terms(self) -> tuple[Term, ...] | None:
        if self.kind == "coefficients":
            a, b, c = (self.number(n, partial(parse_term, name=letter, field=n)) for n, letter in _COEFFICIENTS.items())
            return None if self.errors else coefficient_terms(log_distance=a, linear_distance=b, constant=c)
        if self.kind == "table" and self.inputs["own_table"].strip():
            try:
                return (derive(self._session, parse_distance_table, self.inputs["own_table"]),)
            except InputError as error:
                self.errors["own_table"] = error.message
        return None

    def render(self) -> Markup:
        kinds = segmented(self.inputs, "own", Own.title, _KINDS)
        return join(h("fieldset", h("legend", Own.title), kinds), self._fields() if self.kind else None)

    def _fields(self) -> Child:
        inputs, view, symbol = self.inputs, self.view, self.distance_kind.symbol
        rest = f"σ({symbol})" if self.kind == "table" else f"a lg {symbol} + b {symbol} + c"
        equation = f"{view.family} = {_AMPLITUDE_TERMS['ratio' if self.over_period else 'plain']} + {rest}"
        unit = Own.in_degrees if view.distance_unit == "deg" else Own.in_kilometres
        return (
            h("p", h("span.own-equation", equation), " ", h("span.hint", unit(symbol=symbol))),
            self._table() if self.kind == "table" else self._coefficients(),
            h(
                "div.side-by-side",
                select(inputs, "own_unit", Own.unit, {unit: UNIT_SYMBOLS[unit] for unit in view.own_units}),
                select(inputs, "own_distance", Own.distance, self._distance_kinds)
                if view.periods_s is None
                else select(inputs, "own_amplitude", Own.amplitude_term, _AMPLITUDE_TERMS),
            ),
        )

    def _coefficients(self) -> Markup:
        fields = [
            number_field(self.inputs, name, letter, signed=True, live=True, error=self.errors.get(name))
            for name, letter in _COEFFICIENTS.items()
        ]
        return h("div.side-by-side", fields)

    def _table(self) -> Markup:
        example = "10  2.0\n100  3.4\n600  4.9" if self.view.family == "ML" else "10  5.2\n50  6.3\n130  7.0"
        area = text_area(
            self.inputs, "own_table", Own.table_label, placeholder=example, error=self.errors.get("own_table")
        )
        return join(area, h("p.hint", Own.table_hint))
