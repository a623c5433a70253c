"""A next step as the terminal words it: its message, and the options to add."""

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

from quakemag.messages import Message, Phrase

if TYPE_CHECKING:
    from quakemag.waveforms.next_steps import NextStep

OPTIONS = {
    "origins": "--origin",
    "shift_h": "--shift-hours",
    "vertical": "--vertical",
    "sensitivities": "--sensitivity",
    "sample_units": "--sample-unit",
    "renames": "--rename",
    "accepted": "--accept",
}
"""The command's option for each field of ``MeasureSettings`` that a step can set."""
REMEDIES = {
    "columns": "--column FIELD=HEADER",
    "amplitude_unit": "--amplitude-unit nm|um|mm|m|wa-mm|wa-m",
    "distance_unit": "--distance-unit km|deg|m",
    "depth_unit": "--depth-unit km|m",
    "date_order": "--date-order dmy|mdy|ymd",
    "decimal_mark": "--decimal-mark .|,",
    "scale": "--scale ID",
    "ignore_weights": "--ignore-weights",
    "magnitudes": "--magnitudes LO,HI|none",
    "max_depth": "--max-depth H|none",
    "min_snr": "--min-snr RATIO",
    "min_counts": "--min-stations N, --min-events N",
    "origin": "--origin TIME,LAT,LON,DEPTH",
}
"""The option that answers an error, by the error's field."""
_NEEDS_NO_QUOTES = re.compile(r"[\w.,:/=+-]*")


class StepPhrases:
    remedy = Phrase("{error} Use {option}.", "{error}请使用 {option}。")
    use = Phrase("{message} Use {options}", "{message}请使用 {options}")
    instead = Phrase(
        "{message} In place of the origin given, use {options}", "{message}请将原来的地震基本参数改为 {options}"
    )


def step_lines(steps: Sequence["NextStep"], *, has_origin: bool = False) -> list[Message]:
    """Word each step so that it ends in its options, ready to be copied. ``has_origin`` is whether one was typed."""
    lines = []
    for step in steps:
        replaces = has_origin and any(change.option == "origins" for change in step.changes)
        phrase = StepPhrases.instead if replaces else StepPhrases.use
        lines.append(phrase(message=step.message, options=options_of(step)) if step.changes else step.message)
    return lines


def options_of(step: "NextStep") -> str:
    """Return a step's options as they are typed. Double quotes keep wildcards from any shell, Windows' too."""
    words = []
    for option, value in step.changes:
        words += [OPTIONS[option], value if _NEEDS_NO_QUOTES.fullmatch(value) else f'"{value}"']
    return " ".join(filter(None, words))
