"""What surrounds every page: the masthead, the status bar and the footer."""

from collections.abc import Callable

from quakemag import __version__
from quakemag.messages import Language, Text
from quakemag_web.markup import Markup, current, h, join
from quakemag_web.pages import ROUTES, Route
from quakemag_web.session import Session
from quakemag_web.translations.shell import Pages, Shell
from quakemag_web.widgets import button

_LOGO = Markup('<svg viewBox="0 0 32 32" aria-hidden="true"><path d="M2 16h7l2-5 3 15 3.5-21 3 17 2-8 1.5 2h6"/></svg>')


def masthead(route: Route, choose_language: Callable[[Language], None]) -> Markup:
    other: Language = "zh" if current().language == "en" else "en"
    current().handlers["language"] = lambda _: choose_language(other)
    sections = [section for section in ROUTES.values() if section.parent is None and section.in_masthead]
    return h(
        "div.bar",
        h("a.brand", _LOGO, "quakemag", href="#calculator"),
        h(
            "nav",
            [_link(section, section.title, section.id == route.section) for section in sections],
            aria_label=Shell.pages,
        ),
        h("a.language", Shell.language_name.text(other), href=f"?lang={other}", lang=other, data_action="language"),
    )


def page(route: Route, content: Markup) -> Markup:
    """A page's content under its heading, with tabs where its section has several pages."""
    siblings = [other for other in ROUTES.values() if other.section == route.section]
    tabs = [_link(other, other.tab or other.title, other is route) for other in siblings]
    return h(
        "div.page",
        h("nav.tabs", tabs, aria_label=ROUTES[route.section].title) if len(tabs) > 1 else None,
        content,
        id=f"page-{route.id}",
    )


def status(session: Session, notice: Text | None) -> Markup:
    task = session.task
    return join(
        h("div.toast.error", h("p", notice), button("dismiss", Shell.dismiss, lambda: None), role="alert")
        if notice
        else None,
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


def footer() -> Markup:
    return h(
        "div.bar",
        h("p", Shell.privacy),
        h(
            "p",
            h("a", Pages.device, href="#device"),
            " · ",
            h("a", Shell.licences, href="licences.txt", target="_blank", id="licences"),
            f" · quakemag {__version__}",
        ),
    )


def _link(route: Route, label: Text, is_current: bool) -> Markup:
    return h("a", label, href=f"#{route.id}", aria_current="page" if is_current else None)
