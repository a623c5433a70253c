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
    """The id of the field to give another value in, which a press on Change goes to."""
    show_field: Callable[[], None] | None = None
    """Brings that field into view, if it is folded away or on another page."""
    is_refused: bool = False
    """Whether it was typed but cannot be read, and so has no effect."""


def conditions(session: Session, name: str, listed: Sequence[Condition]) -> Markup:
    """A row with the id ``name``, whose buttons are ``name``-``key``. A removal can be undone.

    With nothing listed it is an empty element, so that what follows it keeps its place.
    """

    def item(condition: Condition) -> Markup:
        text = Conditions.assumed(what=condition.text) if condition.is_assumed else condition.text
        id = f"{name}-{condition.key}"
        change = _change_button(f"{id}-change" if condition.remove else id, condition) if condition.field else None
        remove = _remove_button(session, id, condition.text, condition.remove) if condition.remove else None
        tag = "li.refused" if condition.is_refused else "li.assumed" if condition.is_assumed else "li"
        return h(tag, h("span", text), change, remove)

    return h("ul.conditions", map(item, listed), id=name, aria_label=Conditions.title if listed else None)


def _change_button(id: str, condition: Condition) -> Markup:
    label = Conditions.change_named(what=condition.text)
    if condition.show_field:
        return button(id, Conditions.change, condition.show_field, aria_label=label, data_reveal=condition.field)
    return button(id, Conditions.change, lambda: None, aria_label=label, data_focuses=condition.field)


def _remove_button(session: Session, id: str, text: Text, remove: Callable[[], None]) -> Markup:
    def pressed() -> None:
        with session.undoable(Conditions.named(what=text), with_defaults=True):
            remove()

    label = Conditions.remove(what=text)
    return button(id, "×", pressed, aria_label=label, title=label)
