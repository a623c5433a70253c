"""Numbers as people type and read them."""

import math
import re
import unicodedata

from quakemag.messages import InputError, Phrase, Text

_DASHES = str.maketrans(dict.fromkeys("−‐‑‒–—―", "-") | {"。": "."})
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?", re.IGNORECASE | re.ASCII)
_COMMA_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_SUPERSCRIPTS = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹]")


class Numbers:
    empty = Phrase("{name}: enter a number.", "{name}：请输入数值。")
    not_a_number = Phrase("{name}: “{text}” is not a number.", "{name}：“{text}”不是数值。")
    ambiguous_comma = Phrase(
        "{name}: “{text}” could be {whole} or {decimal}. Write it without the comma.",
        "{name}：“{text}”可能是 {whole}，也可能是 {decimal}。请不要使用逗号。",
    )


def normalise(text: str) -> str:
    """Trim, and turn full-width characters and every kind of dash into their ASCII forms."""
    if text.isascii():
        return text.strip()
    # NFKC would read 10³ as 103.
    folded = text if _SUPERSCRIPTS.search(text) else unicodedata.normalize("NFKC", text)
    return folded.translate(_DASHES).strip()


def parse_number(text: str, name: Text, *, field: str | None = None) -> float:
    """The finite number in one typed value. A decimal comma is taken unless it could mark thousands."""
    cleaned = normalise(text)
    if not cleaned:
        raise InputError(Numbers.empty(name=name), field=field)
    with_point = cleaned.replace(",", ".")
    if _COMMA_EITHER_WAY.fullmatch(cleaned):
        message = Numbers.ambiguous_comma(name=name, text=cleaned, whole=cleaned.replace(",", ""), decimal=with_point)
        raise InputError(message, field=field)
    if not _NUMBER.fullmatch(cleaned) or not math.isfinite(float(with_point)):
        raise InputError(Numbers.not_a_number(name=name, text=text.strip()), field=field)
    return float(with_point)


def write_number(value: float, style: str = "g") -> str:
    """Format a number in a ``format`` style, six figures by default, with a true minus sign, or a dash for NaN."""
    return "—" if math.isnan(value) else format(value, style).replace("-", "−")


def number(value: float, decimals: int = 2, *, signed: bool = False) -> str:
    """Write a number to fixed decimals, with thousands marked and no negative zero. ``signed`` adds a plus sign."""
    sign = "+" if signed and round(float(value), decimals) else ""
    return write_number(value, f"{sign}z,.{decimals}f")
