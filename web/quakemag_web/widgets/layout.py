"""Headings, cards, notes and figures that take no input."""

from collections.abc import Iterable
from typing import Literal

from quakemag.messages import Text
from quakemag_web.markup import Child, Markup, h


def heading(title: Text, lead: Child = None) -> Markup:
    return h("header.heading", h("h1", title, tabindex=-1), h("p", lead) if lead else None)


def card(name: str, title: Child, *children: Child, actions: Child = None) -> Markup:
    head = h("div.card-head", h("h2", title), h("div.actions", actions) if actions else None) if title else None
    return h("section.card", head, *children, id=name)


def fold(name: str, summary: Child, *children: Child, is_open: bool = False) -> Markup:
    """Content that is folded away. Once shown, it stays as the user leaves it, until ``is_open`` turns true."""
    return h("details", h("summary", summary), h("div.folded", *children), id=name, open=is_open, data_opened=is_open)


def note(text: Child, kind: Literal["info", "warning", "error"] = "info") -> Markup:
    return h(f"div.note.{kind}", text, role="alert" if kind == "error" else None)


def stats(items: Iterable[tuple[Text, Child]]) -> Markup:
    """A row of headline numbers, each with its label."""
    return h("dl.stats", [h("div", h("dt", label), h("dd", value)) for label, value in items])
