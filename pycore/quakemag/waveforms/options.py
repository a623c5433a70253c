"""What the settings of waveforms need beside ``quakemag.options``: pairs of numbers, and one value for a list."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from quakemag.messages import InputError, Phrase
from quakemag.options import as_number


class PairFaults:
    not_a_pair = Phrase("{name} must be two numbers, not {value}.", "{name} 必须是两个数值，不能是 {value}。")


def as_items(value: object) -> tuple[Any, ...]:
    """Return a collection as a tuple. A string or any other single value is one item, and ``None`` or "" is none."""
    if isinstance(value, str):
        return (value,) if value else ()
    if isinstance(value, Iterable) and not isinstance(value, Mapping):
        return tuple(value)
    return () if value is None else (value,)


def as_float(value: object, name: str) -> float:
    """As ``as_number``, but NaN and infinity pass, to mean "unknown" or to meet a message that gives the range."""
    return float(value) if isinstance(value, float | np.floating) else as_number(value, name)


def as_pair(value: object, name: str) -> tuple[float, float]:
    """Return two numbers, from a tuple, a list or an array."""
    if len(items := as_items(value)) != 2:
        raise InputError(PairFaults.not_a_pair(name=name, value=repr(value)), field=name)
    return as_float(items[0], name), as_float(items[1], name)


def store(frozen: object, **checked: object) -> None:
    """Replace fields of a frozen dataclass by their checked values, in its ``__post_init__``."""
    for name, value in checked.items():
        object.__setattr__(frozen, name, value)
