"""What stands in the way of a result, and the next steps, each with one press."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial, reduce
from typing import TYPE_CHECKING

from quakemag.messages import InputError, Message, Text
from quakemag.reports.columns import Column
from quakemag_web.markup import Markup, h
from quakemag_web.state.records import Records
from quakemag_web.state.session import Session
from quakemag_web.translations.records import Offers
from quakemag_web.widgets.controls import button
from quakemag_web.widgets.layout import fold, note
from quakemag_web.widgets.records.in_force import flag_label, unit_label
from quakemag_web.widgets.table import table

if TYPE_CHECKING:
    from quakemag.waveforms.next_steps import NextStep

_IN_VIEW = 3
_SHIFTS = {"0": Offers.as_utc, "-8": Offers.as_beijing, "8": Offers.records_as_beijing}


def messages(
    session: Session, name: str, summary: Text, listed: Sequence[Message], *, serious: bool = True
) -> Markup | None:
    """A list of messages, with like ones as one. It is in view if they are few and serious, or else folded away."""
    if not listed:
        return None
    from quakemag.waveforms.folding import fold_messages

    listed = fold_messages(listed)
    if serious and len(listed) <= _IN_VIEW:
        return h("div.stack", [note(message, "warning") for message in listed], id=name)
    column = Column(summary, listed, cell=listed.__getitem__, sortable=False)
    rows = table(f"{name}-table", summary, [column], state=session.inputs("tables", {}), rows=10)
    return fold(name, h("span.high", summary) if serious else summary, rows)


def refusal(session: Session, error: InputError) -> Markup:
    """Why the records gave no result, with any steps that would help."""
    steps = next_steps(session, getattr(error, "steps", ()), said=str(error.message))
    return h("div.stack", note(error.message, "warning"), steps, id="no-result", role="status")


def next_steps(session: Session, steps: "Sequence[NextStep]", *, said: str = "") -> Markup | None:
    """Each step's message, unless it is within ``said``, and its button.

    The buttons are ``next-step-0`` and so on, but the first for a shift of time is ``accept-shift``.
    """
    if not steps:
        return None
    records = session.shared(Records)
    shifts = [step for step in steps if step.changes and step.changes[0].option == "shift_h"]
    # Where there is a choice, as of units, no button must look like the right one.
    style = "primary" if sum(bool(step.changes) for step in steps) == 1 else ""

    def offer(number: int, step: "NextStep") -> Markup:
        name = "accept-shift" if shifts and step is shifts[0] else f"next-step-{number}"
        take = partial(records.take_step, step, records.archive)
        pressed = button(name, _label(step), take, style=style) if step.changes else None
        return h("li", None if str(step.message) in said else h("p", step.message), pressed)

    return h("ul.next-steps", [offer(number, step) for number, step in enumerate(steps)], id="next-steps")


def _label(step: "NextStep") -> Text:
    """All that a press does, with a part for each option that it changes."""
    values = defaultdict(list)
    for option, value in step.changes:
        values[option].append(value)
    parts = [_change_label(option, given) for option, given in values.items()]
    return reduce(lambda first, second: Offers.both(first=first, second=second), parts)


def _change_label(option: str, values: Sequence[str]) -> Text:
    channels, _, first = values[0].rpartition("=")
    given = list(dict.fromkeys(value.rpartition("=")[2] for value in values))
    match option:
        case "shift_h":
            return _SHIFTS.get(first) or Offers.shift(hours=first)
        case "sample_units":
            return Offers.unit(unit=list(map(unit_label, given)))
        case "sensitivities":
            return Offers.sensitivity(unit=unit_label(first.partition(",")[2] or "m/s"))
        case "accepted":
            return Offers.accept(flag=list(map(flag_label, given)))
        case "renames":
            return Offers.rename(old=channels, new=first) if len(values) == 1 else Offers.renames
        case _:
            return {"vertical": Offers.vertical, "origins": Offers.origin}.get(option, Offers.other)
