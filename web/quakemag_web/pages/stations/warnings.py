"""Where our magnitudes disagree with the file's own answers, with the one click that mends it."""

from collections.abc import Mapping

from quakemag.messages import InputError, Text, first_few
from quakemag.network.discrepancies import Discrepancy
from quakemag.network.known_offsets import KnownOffsets
from quakemag.questions import GAIN
from quakemag.readers import Report
from quakemag.reports.deviations.addresses import event_address
from quakemag.units import UNIT_SYMBOLS
from quakemag_web.markup import Child, Markup, h
from quakemag_web.pages.stations.workspace import Workspace
from quakemag_web.translations.event import Settling
from quakemag_web.translations.upload import Uploading
from quakemag_web.widgets import button, note

_MOST_NAMES = 3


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
    if workspace.is_handed_over:
        return None
    if workspace.no_remedy == doubt:
        return h("p", Settling.no_remedy)
    label = Settling.as_unit if slip.size > 1 else Settling.as_gain
    label = Settling.as_trace if slip.is_gain and doubt.offset > 0 else label
    return button(f"{name}-settle", label, lambda: workspace.settle(report, doubt))


def _settled(workspace: Workspace) -> Markup | None:
    """A note of the units and gains that remedies set, with a way back, so that nothing is rescaled silently."""
    upload = workspace.upload
    if upload.question or not (by_file := upload.by_file):
        return None

    def in_words(answers: Mapping[str, str]) -> list[Text]:
        unit, gain = answers.get("amplitude_unit", ""), answers.get(GAIN)
        return [UNIT_SYMBOLS.get(unit, unit), Settling.gain(gain=gain)] if gain else [UNIT_SYMBOLS.get(unit, unit)]

    def take_back() -> None:
        upload.answer_for(by_file, {"amplitude_unit": "", GAIN: ""})

    each = [Uploading.answered_for(files=file, answers=in_words(answers)) for file, answers in by_file.items()]
    said = Settling.settled(answers=first_few(each, _MOST_NAMES))
    return note(h("div.row", h("p.source-name", said), button("unsettle", Settling.undo, take_back)))
