"""Checks of the options that the public functions take.

An option that is not understood raises ``InputError``, with the option's name as ``field`` and the choices in the
message. It is never ignored. What people plainly mean is accepted: one string for a list of them, or any kind of time.
"""

import math
from collections.abc import Callable, Iterable, Mapping, Set
from datetime import UTC, date, datetime
from numbers import Real
from typing import Any, TypeVar

import numpy as np

from quakemag.messages import InputError, Phrase

_Choice = TypeVar("_Choice")
_Kind = TypeVar("_Kind")


class OptionFaults:
    unknown = Phrase("{name} cannot be {value}. Use one of: {choices}.", "{name} 不能是 {value}。可选：{choices}。")
    not_names = Phrase(
        "{name} must be a string or a list of strings, not {value}.",
        "{name} 必须是字符串或字符串列表，不能是 {value}。",
    )
    not_a_number = Phrase("{name} must be a finite number, not {value}.", "{name} 必须是有限的数值，不能是 {value}。")
    not_numbers = Phrase(
        "{name} must be {count} numbers, not {value}.", "{name} 必须是 {count} 个数值，不能是 {value}。"
    )
    not_a_count = Phrase("{name} must be a whole number, not {value}.", "{name} 必须是整数，不能是 {value}。")
    not_a_time = Phrase(
        "{name} must be a datetime, a UTCDateTime or a time in ISO 8601, not {value}.",
        "{name} 必须是 datetime、UTCDateTime 或 ISO 8601 格式的时间，不能是 {value}。",
    )
    wrong_type = Phrase(
        "{name} must be of type {wanted}, not {given}.", "{name} 必须是 {wanted} 类型，不能是 {given}。"
    )


def one_of(value: object, choices: Iterable[_Choice], name: str) -> _Choice:
    """Return the choice that equals ``value``. If none does, refuse the option ``name`` and list the choices."""
    listed = list(choices)
    for choice in listed:
        if not isinstance(value, np.ndarray) and value == choice:
            return choice
    shown = [str(getattr(choice, "value", choice)) for choice in listed]
    raise InputError(OptionFaults.unknown(name=name, value=repr(value), choices=shown), field=name)


def as_flag(value: object, name: str) -> bool:
    """Return ``value`` as a bool. Text is refused, since ``"no"`` would count as true."""
    return one_of(value, (True, False), name)


def as_items(value: object) -> tuple[Any, ...]:
    """Return a collection as a tuple. A string or any other single value is one item, and ``None`` or "" is none."""
    if isinstance(value, str):
        return (value,) if value else ()
    if isinstance(value, np.ndarray):
        return tuple(np.atleast_1d(value))
    if isinstance(value, Iterable) and not isinstance(value, Mapping | bytes):
        return tuple(value)
    return () if value is None else (value,)


def as_names(value: object, name: str) -> tuple[str, ...]:
    """Return a collection of strings as a tuple. One string is one name, and not a list of its letters."""
    names = as_items(value)
    if not all(isinstance(each, str) for each in names):
        raise InputError(OptionFaults.not_names(name=name, value=repr(value)), field=name)
    return tuple(map(str, names))


def as_limit(value: object, name: str) -> float:
    """Return a Python or NumPy number as a float. Infinity means no limit. Text, bools and NaN are refused."""
    try:
        number = float(value) if isinstance(value, Real) and not isinstance(value, bool) else math.nan
    except OverflowError:
        number = math.nan
    if math.isnan(number):
        raise InputError(OptionFaults.not_a_number(name=name, value=repr(value)), field=name)
    return number


def as_number(value: object, name: str) -> float:
    """Return a finite Python or NumPy number as a float. Text and bools are refused."""
    number = as_limit(value, name)
    if math.isinf(number):
        raise InputError(OptionFaults.not_a_number(name=name, value=repr(value)), field=name)
    return number


def as_float(value: object, name: str) -> float:
    """As ``as_number``, but NaN and infinity pass, to mean "unknown" or to meet a message that gives the range."""
    return float(value) if isinstance(value, float | np.floating) else as_number(value, name)


def as_numbers(
    value: object, count: int, name: str, *, each: Callable[[object, str], float] = as_number
) -> tuple[float, ...]:
    """Return ``count`` numbers from a tuple, a list or an array. ``each`` checks every one of them."""
    items = as_items(value)
    if len(items) != count or isinstance(value, Set):  # A set has no order.
        raise InputError(OptionFaults.not_numbers(name=name, count=count, value=repr(value)), field=name)
    return tuple(each(item, name) for item in items)


def as_count(value: object, name: str) -> int:
    """Return a whole number, such as ``5`` or ``5.0``, as an int."""
    number = as_number(value, name)
    if not number.is_integer():
        raise InputError(OptionFaults.not_a_count(name=name, value=repr(value)), field=name)
    return int(number)


def as_instance(value: object, kind: type[_Kind], name: str) -> _Kind:
    """Return ``value`` if it is of the class ``kind``, and refuse it otherwise."""
    if not isinstance(value, kind):
        raise InputError(
            OptionFaults.wrong_type(name=name, wanted=kind.__name__, given=type(value).__name__), field=name
        )
    return value


def as_datetime(value: Any, name: str) -> datetime:
    """Return a ``datetime``, ``date``, ``numpy.datetime64``, ObsPy ``UTCDateTime`` or ISO 8601 text as a ``datetime``.

    A time that states no zone is taken as UTC. One that states a zone keeps it.
    """
    time = getattr(value, "datetime", value)  # A UTCDateTime has this attribute.
    if isinstance(time, np.datetime64):
        time = time.astype("datetime64[us]").item()
    if isinstance(time, date):
        time = time.isoformat()
    try:
        parsed = datetime.fromisoformat(time.strip())
    except (AttributeError, TypeError, ValueError):
        raise InputError(OptionFaults.not_a_time(name=name, value=repr(value)), field=name) from None
    return parsed if parsed.tzinfo else parsed.replace(tzinfo=UTC)
