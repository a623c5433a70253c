"""The filters and assumed values that a headline depends on, each with one press to remove it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from quakemag.messages import Text
from quakemag_web.markup import Markup, h
from quakemag_web.state.session import Session
from quakemag_web.translations.shell import Conditions
from quakemag_web.widgets.controls import button


@dataclass(frozen=True)
class Condition:
    """One filter or assumed value. ``text`` stands alone, with its value and unit, as in "Depth 12 km"."""

    key: str
    text: Text
    remove: Callable[[], None] | None = None
    is_assumed: bool = False
    """Whether it is a value that nobody gave."""
    field: str | None = None
    """For one that cannot be removed: the id of the field to give a value in, which a press then goes to."""


def conditions(session: Session, name: str, listed: Sequence[Condition]) -> Markup:
    """A row with the id ``name``, whose buttons are ``name``-``key``. A removal can be undone.

    With nothing listed it is an empty element, so that what follows it keeps its place.
    """

    def item(condition: Condition) -> Markup:
        text = Conditions.assumed(what=condition.text) if condition.is_assumed else condition.text
        control, id = None, f"{name}-{condition.key}"
        if remove := condition.remove:

            def pressed() -> None:
                with session.undoable(Conditions.named(what=condition.text)):
                    remove()

            label = Conditions.remove(what=condition.text)
            control = button(id, "×", pressed, aria_label=label, title=label)
        elif condition.field:
            label = Conditions.change_named(what=condition.text)
            control = button(id, Conditions.change, lambda: None, aria_label=label, data_focuses=condition.field)
        return h("li.assumed" if condition.is_assumed else "li", h("span", text), control)

    return h("ul.conditions", map(item, listed), id=name, aria_label=Conditions.title if listed else None)
