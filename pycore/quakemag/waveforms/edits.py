"""What the user has changed in a measurement, as plain data that can be saved."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from quakemag.messages import InputError, Phrase
from quakemag.options import as_flag, as_float, as_instance, as_numbers

__all__ = ["Edit", "from_plain", "to_plain"]

FURTHEST_S = 6 * 3600
"""From the origin. It bounds how much of a record one reading can ask for."""


class EditPhrases:
    bad_window = Phrase("The window must end after it starts.", "时窗的终点必须晚于起点。")
    bad_time = Phrase(
        "A time must be a number of seconds within {hours:g} hours of the origin.",
        "时刻必须是以秒计的数值，且距发震时刻不超过 {hours:g} 小时。",
    )
    unreadable = Phrase("The saved edits cannot be read.", "无法读取已保存的修改。")


@dataclass(frozen=True)
class Edit:
    """A user's change to one reading. What is ``None`` is left to the scale's rule and the flags.

    Parameters
    ----------
    window_s : (float, float), optional
        The start and end of the window in which to read, in seconds after the origin.
    swing_s : float, optional
        Read the peak and trough whose zero crossing is nearest to this many seconds after the origin, window or not.
    used : bool, optional
        Count the reading despite its flags, or exclude it.
    """

    window_s: tuple[float, float] | None = None
    swing_s: float | None = None
    used: bool | None = None

    def __post_init__(self) -> None:
        if self.window_s is not None:
            vars(self).update(window_s=as_numbers(self.window_s, 2, "window_s", each=as_float))
        if self.swing_s is not None:
            vars(self).update(swing_s=as_float(self.swing_s, "swing_s"))
        if self.used is not None:
            vars(self).update(used=as_flag(self.used, "used"))
        for field, times_s in (("window", self.window_s or ()), ("swing", (self.swing_s or 0,))):
            if not all(abs(time_s) <= FURTHEST_S for time_s in times_s):
                raise InputError(EditPhrases.bad_time(hours=FURTHEST_S / 3600), field=field)
        if self.window_s and self.window_s[0] >= self.window_s[1]:
            raise InputError(EditPhrases.bad_window, field="window")

    @property
    def moves_reading(self) -> bool:
        """Whether it sets the window or the peak."""
        return self.window_s is not None or self.swing_s is not None


Edits = Mapping[str, Edit]
"""By the key of a row."""


def as_edits(edits: Edits | None) -> dict[str, Edit]:
    """Return a checked copy of the option ``edits``."""
    given = dict(edits) if isinstance(edits, Mapping) else as_instance({} if edits is None else edits, dict, "edits")
    return {as_instance(key, str, "edits"): as_instance(edit, Edit, "edits") for key, edit in given.items()}


def to_plain(edits: Edits) -> dict[str, dict[str, Any]]:
    """Return the edits as dicts and lists, ready for JSON."""
    return {
        key: {name: list(value) if isinstance(value, tuple) else value for name, value in given.items()}
        for key, edit in edits.items()
        if (given := {name: value for name, value in vars(edit).items() if value is not None})
    }


def from_plain(data: Any) -> dict[str, Edit]:
    """Return the edits that ``to_plain`` wrote. Fields that a later release added are ignored."""
    try:
        return {str(key): _edit(**given) for key, given in data.items()}
    except (AttributeError, TypeError, ValueError):
        raise InputError(EditPhrases.unreadable) from None


def _edit(window_s: Any = None, swing_s: Any = None, used: Any = None, **_later: Any) -> Edit:
    start_s, end_s = window_s or (0, 0)
    return Edit(
        (float(start_s), float(end_s)) if window_s else None,
        None if swing_s is None else float(swing_s),
        None if used is None else bool(used),
    )
