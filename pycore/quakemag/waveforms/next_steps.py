"""What to do when a measurement gives no magnitude, as data that a terminal prints and a page offers as one press."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from quakemag.messages import InputError, Message

__all__ = ["NextStep"]

Option = Literal["origins", "shift_h", "vertical", "sensitivities", "sample_units", "renames", "accepted"]
"""The fields of ``MeasureSettings`` that a step can set."""


class SettingChange(NamedTuple):
    """A field of ``MeasureSettings``, and its value as it would be typed. For ``vertical`` that is empty."""

    option: Option
    value: str = ""


@dataclass(frozen=True)
class NextStep:
    """Why something was not measured or does not count, and what to do about it.

    Parameters
    ----------
    message : Message
        The cause and the remedy. It names no option of the command and no control of the page.
    changes : tuple of (option, value)
        What carries it out: ``MeasureSettings.after`` applies them. There are none where only the user can supply
        what is missing, such as a file.
    """

    message: Message
    changes: tuple[SettingChange, ...] = ()


class StepNeeded(InputError):
    """Nothing can be measured until one of ``steps`` is taken."""

    def __init__(self, message: Message, steps: tuple[NextStep, ...] = (), *, field: str | None = None) -> None:
        super().__init__(message, field=field)
        self.steps = steps
