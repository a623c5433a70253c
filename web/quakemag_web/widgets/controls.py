"""Buttons and choices."""

from collections.abc import Callable, Mapping

from quakemag.messages import Phrase, Text
from quakemag_web.markup import Attribute, Child, Markup, as_before, current, h, join
from quakemag_web.state.session import Inputs

Changed = Callable[[], None] | None


class Relay(Inputs):
    """For a control whose value is derived and not stored: it shows ``value``, and passes a new one to ``chosen``."""

    def __init__(self, name: str, value: str, chosen: Callable[[str], None]) -> None:
        super().__init__({name: value}, {})
        self._chosen = chosen

    def __setitem__(self, name: str, value: str) -> None:
        super().__setitem__(name, value)
        self._chosen(value)


def bind(inputs: Inputs, name: str, changed: Changed = None) -> None:
    """Keep the control's value in ``inputs``, and call ``changed`` when it is a new one."""

    def store(value: str) -> None:
        if value != inputs[name]:
            inputs[name] = value
            if changed:
                changed()

    current().handlers[name] = store


def button(name: str, label: Child, pressed: Callable[[], None], *, style: str = "", **attributes: Attribute) -> Markup:
    """A button that calls ``pressed``. ``style`` is a class, such as ``primary`` or ``quiet``."""
    current().handlers[name] = lambda _: pressed()
    return h(f"button.{style}", label, type="button", id=name, data_action=name, **attributes)


def options(choices: Mapping[str, Text], chosen: str) -> list[Markup]:
    return [h("option", label, value=value, selected=value == chosen) for value, label in choices.items()]


def select(inputs: Inputs, name: str, label: Child, choices: Mapping[str, Text], *, changed: Changed = None) -> Markup:
    bind(inputs, name, changed)
    entries = as_before(name, (*choices.items(), inputs[name]), lambda: join(options(choices, inputs[name])))
    return h("div.field", h("label", label, for_=name), h("select", entries, id=name, name=name))


def grouped_select(inputs: Inputs, name: str, label: Child, groups: Mapping[Phrase, Mapping[str, Text]]) -> Markup:
    """A menu whose choices stand under headings."""
    bind(inputs, name)
    facts = *((title, *choices.items()) for title, choices in groups.items()), inputs[name]
    drawn = (h("optgroup", options(choices, inputs[name]), label=title) for title, choices in groups.items())
    entries = as_before(name, facts, lambda: join(drawn))
    return h("div.field", h("label", label, for_=name), h("select", entries, id=name, name=name))


def segmented(
    inputs: Inputs, name: str, label: Text, choices: Mapping[str, Text], *, changed: Changed = None
) -> Markup:
    """A few choices side by side, as radio buttons."""
    bind(inputs, name, changed)
    radios = [
        h("label", h("input", type="radio", name=name, value=value, checked=value == inputs[name]), h("span", text))
        for value, text in choices.items()
    ]
    return h("div.segmented", radios, id=name, role="radiogroup", aria_label=label)


def checkbox(inputs: Inputs, name: str, label: Child, *, changed: Changed = None) -> Markup:
    """A tick box whose value is kept in ``inputs``, as ``"1"`` or empty."""
    bind(inputs, name, changed)
    return _box(name, label, checked=bool(inputs[name]))


def tick_box(
    name: str,
    text: Child,
    is_ticked: bool,
    changed: Callable[[bool], None],
    *,
    label: Text | None = None,
    disabled: bool = False,
) -> Markup:
    """A tick box whose state is derived and not stored. ``label`` names one without ``text`` for screen readers."""
    current().handlers[name] = lambda value: changed(bool(value)) if bool(value) != is_ticked else None
    return _box(name, text, checked=is_ticked, disabled=disabled, aria_label=label)


def _box(name: str, text: Child, **attributes: Attribute) -> Markup:
    box = h("input", type="checkbox", id=name, name=name, **attributes)
    return h("label.check", box, h("span", text) if text else None)


def text_area(
    inputs: Inputs, name: str, label: Child, *, placeholder: Text, error: Text | None = None, changed: Changed = None
) -> Markup:
    """Lines of values. It grows with them, within limits."""
    bind(inputs, name, changed)
    area = h(
        "textarea.lines",
        # A parser drops a newline that follows the opening tag, which must not be the user's own.
        "\n" * inputs[name].startswith("\n") + inputs[name],
        id=name,
        name=name,
        rows=min(max(inputs[name].count("\n") + 1, 6), 16),
        wrap="off",
        autocapitalize="off",
        autocomplete="off",
        spellcheck="false",
        placeholder=placeholder,
        aria_invalid="true" if error else None,
        aria_describedby=f"{name}-error" if error else None,
    )
    problem = h("p.field-error", error, id=f"{name}-error", role="alert") if error else None
    return h("div.field", h("label", label, for_=name), area, problem)
