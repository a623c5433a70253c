"""Reading times as people type them: seconds, or a time of day."""

import re

from quakemag.messages import InputError, Phrase, Text
from quakemag.numbers import normalise, parse_number

DAY_S = 86_400
_CLOCK = re.compile(r"(?:([01]?\d|2[0-3]):)?([0-5]?\d):([0-5]?\d(?:[.,]\d*)?)", re.ASCII)


class Clock:
    not_a_time = Phrase(
        "{name}: “{text}” is not a time. Write hh:mm:ss.s, mm:ss.s or seconds.",
        "{name}：“{text}”不是有效时刻。请写成“时:分:秒”“分:秒”或秒数。",
    )


def parse_time_s(text: str, name: Text, *, near_s: float | None = None) -> float:
    """Seconds from ``hh:mm:ss.s``, ``mm:ss.s`` or a plain number.

    A time of day is put on whichever day brings it closest to ``near_s``, so that readings may straddle midnight.
    """
    if ":" not in normalise(text):
        return parse_number(text, name)
    match = _CLOCK.fullmatch(normalise(text))
    if not match:
        raise InputError(Clock.not_a_time(name=name, text=text.strip()))
    hours, minutes, seconds = match.groups()
    time_s = int(hours or 0) * 3600 + int(minutes) * 60 + float(seconds.replace(",", "."))
    return time_s + DAY_S * round((near_s - time_s) / DAY_S) if hours and near_s is not None else time_s
