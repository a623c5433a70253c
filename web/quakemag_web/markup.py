"""Builds HTML in the reader's language. Text is always escaped; only ``Markup`` passes as it is."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import cache, lru_cache
from html import escape

from quakemag.charts import Chart
from quakemag.messages import Language, Message, Phrase, Text, translate
from quakemag_web.state.session import ChosenFile, Session

_VOID = frozenset({"br", "col", "hr", "img", "input"})
_WORDED = (Phrase, Message)
_MOST_DRAWN = 500


class Markup(str):
    """Text that is already HTML."""

    __slots__ = ()


Child = Text | None | Iterable["Child"]
Attribute = Text | float | bool | None
Drawn = dict[tuple[str, Language], tuple[tuple[object, ...], Markup]]
"""The facts and the markup that ``as_before`` last had, by name and language."""


@dataclass
class Rendering:
    """What one pass over the page collects beside its markup: each control's handler, and the charts."""

    language: Language
    drawn: Drawn = field(default_factory=dict)
    handlers: dict[str, Callable[[str], None]] = field(default_factory=dict)
    file_handlers: dict[str, Callable[[Sequence[ChosenFile]], None]] = field(default_factory=dict)
    charts: dict[str, Chart] = field(default_factory=dict)
    followed: str | None = None
    """Set by a handler, to open that address."""


_current: ContextVar[Rendering] = ContextVar("rendering")


def last_drawn(_: Session) -> Drawn:
    """For ``session.shared``: markup holds the names in a visitor's files, so each session keeps its own."""
    return {}


@contextmanager
def rendering(language: Language, drawn: Drawn | None = None) -> Iterator[Rendering]:
    token = _current.set(Rendering(language, {} if drawn is None else drawn))
    try:
        yield _current.get()
    finally:
        _current.reset(token)


def current() -> Rendering:
    return _current.get()


def join(*children: Child) -> Markup:
    """The children, one after another. ``None`` is nothing, and lists are flattened."""
    return Markup(_children(children))


def h(tag: str, /, *children: Child, **attributes: Attribute) -> Markup:
    """An element. ``"p.hint.wide"`` sets classes; ``aria_label`` becomes ``aria-label`` and ``for_`` ``for``."""
    opening, closing = _tags(tag)
    for key, value in attributes.items():
        if value is None or value is False:
            continue
        if isinstance(value, _WORDED):
            value = translate(value, _current.get().language)
        opening += _attribute(key, value)
    return Markup(f"{opening}>{_children(children)}{closing}" if closing else f"{opening}>")


# A page is rendered at every move of a slider, and nearly all of it from the same pieces as before.


def as_before(name: str, facts: tuple[object, ...], draw: Callable[[], Markup]) -> Markup:
    """What ``draw`` last gave under this name, if ``facts`` are the same. They must hold all that it depends on."""
    shown = _current.get()
    key = name, shown.language
    if (last := shown.drawn.get(key)) is None or last[0] != facts:
        if len(shown.drawn) >= _MOST_DRAWN:
            shown.drawn.clear()
        last = shown.drawn[key] = facts, draw()
    return last[1]


@lru_cache(maxsize=512)
def _tags(tag: str) -> tuple[str, str]:
    name, _, classes = tag.partition(".")
    opening = f'<{name} class="{classes.replace(".", " ")}"' if classes else f"<{name}"
    return opening, "" if name in _VOID else f"</{name}>"


@lru_cache(maxsize=2048, typed=True)
def _attribute(key: str, value: str | float) -> str:
    name = key.rstrip("_").replace("_", "-")
    return f" {name}" if value is True else f' {name}="{escape(str(value))}"'


@cache
def _phrase(wording: str) -> str:
    return Phrase(wording, wording).html()


def _children(children: Iterable[Child]) -> str:
    parts = []
    for child in children:
        if isinstance(child, str):
            parts.append(child if isinstance(child, Markup) else escape(child))
        elif isinstance(child, Phrase):
            parts.append(_phrase(getattr(child, _current.get().language)))
        elif isinstance(child, Message):
            parts.append(child.html(_current.get().language))
        elif child is not None:
            parts.append(_children(child))
    return "".join(parts)
