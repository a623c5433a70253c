"""What surrounds every page: the masthead, the status bar and the footer."""

from collections.abc import Callable
from functools import cache, partial

from quakemag import __version__
from quakemag.messages import Language, Text
from quakemag_web.markup import Child, Markup, current, h, join
from quakemag_web.pages import SECTIONS, Route
from quakemag_web.state.session import Session
from quakemag_web.state.undo import UndoStep
from quakemag_web.translations.shell import Pages, Shell, Undoing
from quakemag_web.widgets import button

_LOGO = Markup('<svg viewBox="0 0 32 32" aria-hidden="true"><path d="M2 16h7l2-5 3 15 3.5-21 3 17 2-8 1.5 2h6"/></svg>')


def masthead(route: Route, choose_language: Callable[[Language], None]) -> Markup:
    other: Language = "zh" if current().language == "en" else "en"
    current().handlers["language"] = lambda _: choose_language(other)
    return _masthead(route, other)


@cache
def _masthead(route: Route, other: Language) -> Markup:
    return h(
        "div.bar",
        h("a.brand", _LOGO, "quakemag", href="#calculator"),
        h(
            "nav",
            [_link(routes[0], h("span", task), route in routes) for task, routes in SECTIONS.items()],
            aria_label=Shell.pages,
        ),
        h("a.language", Shell.language_name.text(other), href=f"?lang={other}", lang=other, data_action="language"),
    )


def page(route: Route, content: Markup) -> Markup:
    """A page's content under its heading, with tabs where its section has several pages."""
    return h("div.page", _tabs(route, current().language), content, id=f"page-{route.id}")


@cache
def _tabs(route: Route, _: Language) -> Markup | None:
    for task, routes in SECTIONS.items():
        if route in routes:
            tabs = [_link(other, other.tab or other.title, other is route) for other in routes]
            return h("nav.tabs", tabs, aria_label=task)
    return None


def status(session: Session, notice: Text | None, remark: Text | None) -> Markup:
    """``notice`` is of something wrong, and hides a ``remark``."""
    task, said = session.task, notice or remark
    return join(
        h(
            "div.toast.error" if notice else "div.toast",
            h("p", said),
            button("dismiss", Shell.dismiss, lambda: None),
            role="alert" if notice else "status",
        )
        if said
        else None,
        _undo_toast(session),
        h(
            "div.toast",
            h("p", task.label, id="task-label"),
            h("progress", max=1, value=f"{task.share:.3f}", aria_labelledby="task-label"),
            button("cancel", Shell.cancel, lambda: session.tasks.clear()),
            id="task",
            role="status",
        )
        if task
        else None,
    )


def _undo_toast(session: Session) -> Markup | None:
    """The offer to reverse the last action. Undo and Redo are one button, which so keeps the keyboard's focus."""
    if (step := session.history.announced) is None:
        return None
    is_undone = step in session.history.redoable
    said = Undoing.brought_back if is_undone else Undoing.brings_back
    label = Undoing.redo if is_undone else Undoing.undo
    return h(
        "div.toast.undo",
        h("p", said(what=step.what), id="undo-text"),
        button("undo-last", label, partial(session.reverse, step), style="primary", aria_describedby="undo-text"),
        button("dismiss-undo", Shell.dismiss, lambda: None),
        id="undo-toast",
        role="status",
    )


def _undo_steps(session: Session) -> Markup | None:
    """Every step that can be undone or redone now, for when the status bar no longer offers it."""

    def item(name: str, label: Text, said: Text, step: UndoStep) -> Markup:
        press = button(name, label, partial(session.reverse, step), aria_describedby=f"{name}-text")
        return h("li", press, h("span", said, id=f"{name}-text"))

    items = [
        item(f"undo-step-{number}", Undoing.undo, Undoing.brings_back(what=step.what), step)
        for number, step in enumerate(session.history.undoable)
    ]
    items += [
        item(f"redo-step-{number}", Undoing.redo, Undoing.redo_replaces(what=step.what), step)
        for number, step in enumerate(session.history.redoable)
    ]
    return h("ul", items, id="undo-steps", aria_label=Undoing.steps) if items else None


def footer(session: Session) -> Markup:
    licences = h("a", Shell.licences, href="licences.txt", target="_blank", id="licences")
    return h(
        "div.bar",
        _undo_steps(session),
        h("p", session.host.privacy),
        h("p.drop-hint", Shell.drop_anywhere),
        h(
            "p",
            h("a", Pages.device, href="#device"),
            (" · ", licences) if session.host.is_site else None,
            f" · quakemag {__version__}",
        ),
    )


def _link(route: Route, label: Child, is_current: bool) -> Markup:
    return h("a", label, href=f"#{route.id}", aria_current="page" if is_current else None)
