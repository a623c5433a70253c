"""Where our magnitudes disagree with the file's own answers, with the one click that mends it."""

import json

from quakemag.messages import InputError, Text
from quakemag.network.discrepancies import Discrepancy
from quakemag.network.known_offsets import KnownOffsets
from quakemag.readers import Report
from quakemag.reports.deviations.addresses import event_address
from quakemag.units import UNIT_SYMBOLS
from quakemag_web.markup import Child, Markup, h
from quakemag_web.pages.stations.workspace import SETTLED, Workspace
from quakemag_web.translations.event import Settling
from quakemag_web.widgets import button, note


def doubts_of(workspace: Workspace, report: Report) -> list[Discrepancy]:
    try:
        return list(workspace.magnitudes(report).doubts)
    except InputError:
        return []


def warnings(workspace: Workspace, report: Report) -> Markup:
    shown = [warning(workspace, report, doubt, f"doubt-{n}") for n, doubt in enumerate(doubts_of(workspace, report))]
    return h("div.stack.collapsible", shown, _settled(workspace), id="warnings", aria_live="polite")


def warning(workspace: Workspace, report: Report, doubt: Discrepancy, name: str) -> Markup:
    action = remedy_button(workspace, report, doubt, name)
    links = [
        h("a", Settling.see(event=id), href=f"#{event_address(id, '', doubt.magnitude_type)}")
        for id in doubt.events[:1]
    ]
    return h(
        "div",
        note((h("p", doubt.message), h("div.row", action or links) if action or links else None), "warning"),
        id=name,
    )


def remedy_button(workspace: Workspace, report: Report, doubt: Discrepancy, name: str) -> Child:
    """The button that rereads the files in another unit or gain, if that can explain the discrepancy.

    A small offset other than the gain's comes from the scale or from how the amplitudes were read, so it has none.
    """
    if (slip := doubt.slip) is None or not (slip.size > 1 or slip.description is KnownOffsets.nominal_gain):
        return None
    if workspace.no_remedy == doubt:
        return h("p", Settling.no_remedy)
    label = Settling.as_unit if slip.size > 1 else Settling.as_gain
    label = Settling.as_trace if slip.is_gain and doubt.offset > 0 else label
    return button(f"{name}-settle", label, lambda: workspace.settle(report, doubt))


def _settled(workspace: Workspace) -> Markup | None:
    """A note of the unit and gain that a remedy set, with Undo, so that nothing is rescaled silently."""
    upload = workspace.upload
    unit, gain = (upload.answers.get(name, "") for name in ("amplitude_unit", "wood_anderson_gain"))
    if not workspace.tables[SETTLED] or unit not in UNIT_SYMBOLS:
        return None

    def undo() -> None:
        before, workspace.tables[SETTLED] = json.loads(workspace.tables[SETTLED]), ""
        upload.answer(**before)

    answers: list[Text] = [UNIT_SYMBOLS[unit], *([Settling.gain(gain=gain)] if gain else [])]
    return note(h("div.row", h("p", Settling.settled(answers=answers)), button("unsettle", Settling.undo, undo)))
