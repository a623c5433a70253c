"""A number field, with its unit and a slider tied to it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from quakemag.messages import InputError, Text
from quakemag.numbers import parse_number
from quakemag_web.markup import Markup, as_before, current, h
from quakemag_web.state.session import Inputs
from quakemag_web.translations.shell import Controls
from quakemag_web.widgets.controls import Changed, bind, options


@dataclass(frozen=True)
class Slider:
    """A slider's span, in the field's unit. It does not limit what can be typed.

    Without a ``step`` it is logarithmic, and its position is lg of the value.
    """

    low: float
    high: float
    step: float | None = None

    def position(self, value: float) -> float:
        within = min(max(value, self.low), self.high)
        return within if self.step else round(math.log10(within), 2)

    def text(self, position: float) -> str:
        value, digits = (position, 9) if self.step else (10**position, 3)
        if value >= 1e9:
            return f"{value:.{digits}g}".replace("+", "")
        return str(np.format_float_positional(value, precision=digits, fractional=False, trim="-"))


def number_field(
    inputs: Inputs,
    name: str,
    label: Text,
    *,
    unit: Text | None = None,
    unit_choice: tuple[str, Mapping[str, Text]] | None = None,
    slider: Slider | None = None,
    error: Text | None = None,
    placeholder: Text | None = None,
    signed: bool = False,
    letters: bool = False,
    live: bool = False,
    changed: Changed = None,
) -> Markup:
    """``unit_choice`` is the name of the input that holds the unit, and the units on offer.

    Phones show their decimal keypad, unless the value may hold ``letters`` or other signs. That keypad may have no
    minus, so on a touch screen a ``signed`` field gets a button for it.

    A number takes effect when the typing pauses or the field is left (``static/typing.js``). A ``live`` field
    answers each key that leaves a complete number, which suits a result that is at hand and replaces nothing.
    """
    bind(inputs, name, changed)
    if unit_choice:
        bind(inputs, unit_choice[0], changed)
    if slider:
        store = current().handlers[name]
        current().handlers[f"{name}-slider"] = lambda position: store(slider.text(float(position)))
    menu = unit_choice and (unit_choice[0], dict(unit_choice[1]), inputs[unit_choice[0]])
    facts = name, inputs[name], label, unit, menu, slider, error, placeholder, signed, letters, live
    return as_before(name, facts, lambda: _field(*facts))


def _field(
    name: str,
    text: str,
    label: Text,
    unit: Text | None,
    menu: tuple[str, Mapping[str, Text], str] | None,
    slider: Slider | None,
    error: Text | None,
    placeholder: Text | None,
    signed: bool,
    letters: bool,
    live: bool,
) -> Markup:
    unit_markup = h("span.unit", unit, id=f"{name}-unit") if unit else None
    if menu:
        chooser = options(*menu[1:])
        unit_markup = h("select.unit", chooser, id=f"{name}-unit", name=menu[0], aria_label=Controls.unit(name=label))
    negate = h("button.negate", "±", type="button", data_negates=name, aria_label=Controls.negate(name=label))
    entry = h(
        "input",
        type="text",
        inputmode=None if letters else "decimal",
        autocomplete="off",
        spellcheck="false",
        id=name,
        name=name,
        value=text,
        placeholder=placeholder,
        data_number="live" if live else "paused",
        aria_invalid="true" if error else None,
        aria_describedby=f"{name}-error" if error else f"{name}-unit" if unit_markup else None,
    )
    return h(
        "div.field.quantity",
        h("label", label, for_=name),
        h("div.entry", negate if signed else None, entry, unit_markup),
        _slider(text, name, label, slider) if slider else None,
        h("p.field-error", error, id=f"{name}-error", role="alert") if error else None,
        id=f"{name}-field",
    )


def _slider(text: str, name: str, label: Text, slider: Slider) -> Markup:
    try:
        position = slider.position(parse_number(text, label))
    except InputError:
        position = slider.position(slider.low)
    return h(
        "input",
        type="range",
        id=f"{name}-slider",
        name=f"{name}-slider",
        min=slider.position(slider.low),
        max=slider.position(slider.high),
        step=slider.step or 0.01,
        value=position,
        aria_label=Controls.slider(name=label),
        aria_valuetext=text,
    )
