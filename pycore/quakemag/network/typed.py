"""Settings as people type them, on the page or the command line."""

import re

import numpy as np

from quakemag.messages import InputError, Phrase, Text
from quakemag.network.settings import ANY, Span
from quakemag.numbers import normalise, parse_number


class Typed:
    not_a_day = Phrase("{name}: write the date as year-month-day.", "{name}：日期请写成“年-月-日”。")
    not_a_count = Phrase("{name}: enter a whole number, 1 or more.", "{name}：请输入不小于 1 的整数。")


def parse_span(low: str, high: str, name: Text) -> Span:
    """A blank end is unlimited."""
    return parse_number(low, name) if low.strip() else ANY[0], parse_number(high, name) if high.strip() else ANY[1]


def parse_count(text: str, name: Text) -> int:
    value = parse_number(text, name)
    if value < 1 or not value.is_integer():
        raise InputError(Typed.not_a_count(name=name))
    return int(min(value, 1e9))


def parse_names(text: str) -> tuple[str, ...]:
    return tuple(re.findall(r"[^\s,;、]+", normalise(text).upper()))


def parse_day(text: str, name: Text) -> np.datetime64 | None:
    if not text.strip():
        return None
    match = re.fullmatch(r"(\d{4})\D?(\d\d?)\D?(\d\d?)日?", normalise(text))
    try:
        return np.datetime64("{}-{:0>2}-{:0>2}".format(*match.groups()) if match else "invalid", "D")
    except ValueError:
        raise InputError(Typed.not_a_day(name=name)) from None
