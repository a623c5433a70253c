"""The user's choices of readings and stations, as they are shown and undone."""

from collections.abc import Callable
from dataclasses import replace

from quakemag.messages import first_few
from quakemag.readers import Report
from quakemag.reports.deviations.tables import tick_columns
from quakemag.reports.deviations.wording import Terms
from quakemag_web.markup import Markup, h
from quakemag_web.pages.stations.cells import event_link
from quakemag_web.pages.stations.workspace import Workspace
from quakemag_web.state.choice_log import ChoiceLog
from quakemag_web.translations.event import Choosing
from quakemag_web.translations.shell import Undoing
from quakemag_web.translations.stations import Results
from quakemag_web.widgets import Column, button, fold, note, table, tick_box

_MOST_NAMES = 5


def station_box(workspace: Workspace, station: str) -> Markup:
    log = workspace.log
    return tick_box(
        "leave-station-out",
        Choosing.leave_station_out(station=station),
        station in log.choices.stations_left_out,
        lambda is_left_out: log.leave_out(station, is_left_out=is_left_out),
    )


def undo_button(workspace: Workspace, name: str = "undo") -> Markup:
    """Undoes the last choice. It is never disabled, which would drop the keyboard's focus at the last step."""
    return button(name, Choosing.undo, workspace.log.undo, aria_disabled=None if workspace.log.can_undo else "true")


def choices_card(workspace: Workspace, report: Report) -> Markup:
    """The list of choices. With none it is an empty element, so that what follows it keeps its place."""
    log, choices = workspace.log, workspace.log.choices
    if not log.can_undo:
        return h("section.collapsible", id="choices")

    def take_back(name: str, what: str, pressed: Callable[[], None]) -> Markup:
        return button(name, Choosing.take_back, pressed, style="quiet", aria_label=Choosing.take_back_one(what=what))

    def clear() -> None:
        with workspace.session.undoable(Undoing.choices):
            log.clear()

    def station(place: int, name: str) -> Markup:
        back = take_back(f"station-back-{place}", name, lambda: log.leave_out(name, is_left_out=False))
        return h("div.row", h("p", Choosing.station_left_out(station=name)), back)

    ticks, columns = choices.ticks, tick_columns(workspace.readings(report))
    columns["event"] = replace(columns["event"], cell=lambda row: event_link(ticks[row].event))
    columns["action"] = Column(
        Results.action,
        ticks,
        cell=lambda row: take_back(f"tick-back-{row}", str(ticks[row]), lambda: log.forget(ticks[row])),
        sortable=False,
    )
    count = len(ticks) + len(choices.stations_left_out)
    return h(
        "section.card",
        _lapsed_note(log),
        fold(
            "choices-fold",
            Choosing.summary(count=count),
            h("p.hint", Choosing.kept),
            [station(place, name) for place, name in enumerate(choices.stations_left_out)],
            table("ticks", Terms.choices, list(columns.values()), state=workspace.tables, rows=10) if ticks else None,
            h(
                "div.row",
                undo_button(workspace, "undo-choice"),
                button("clear-choices", Choosing.take_all_back, clear) if count else None,
            ),
        ),
        id="choices",
    )


def _lapsed_note(log: ChoiceLog) -> Markup | None:
    """Names the choices whose readings the report no longer has, and which so do not count."""
    if not (lapsed := log.lapsed):
        return None
    said = Choosing.lapsed(count=len(lapsed), choices=first_few(lapsed, _MOST_NAMES))
    forget = button("forget-lapsed", Choosing.forget_lapsed, log.forget_lapsed, style="quiet")
    return note(h("div.row", h("p", said), forget, id="lapsed-choices"), "warning")
