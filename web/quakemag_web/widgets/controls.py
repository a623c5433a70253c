"""Buttons and choices."""

from collections.abc import Callable, Mapping

from quakemag.messages import Phrase, Text
from quakemag_web.markup import Child, Markup, as_before, current, h, join
from quakemag_web.state.session import Inputs

Changed = Callable[[], None] | None


def bind(inputs: Inputs, name: str, changed: Changed = None) -> None:
    """Keep the control's value in ``inputs``, and call ``changed`` when it is a new one."""

    def store(value: str) -> None:
        if value != inputs[name]:
            inputs[name] = value
            if changed:
                changed()

    current().handlers[name] = store


def button(name: str, label: Child, pressed: Callable[[], None], *, style: str = "", disabled: bool = False) -> Markup:
    """``style`` is ``primary``, ``quiet`` or nothing."""
    current().handlers[name] = lambda _: pressed()
    return h(f"button.{style}", label, type="button", id=name, data_action=name, disabled=disabled)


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
    """Its value is ``"1"`` or empty."""
    bind(inputs, name, changed)
    return h(
        "label.check", h("input", type="checkbox", id=name, name=name, checked=bool(inputs[name])), h("span", label)
    )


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
