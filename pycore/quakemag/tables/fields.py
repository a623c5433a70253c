"""Which column holds which field, judged from the headers."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache, partial

from quakemag.messages import InputError, Phrase
from quakemag.numbers import normalise

_SIMPLIFIED = str.maketrans(
    "臺颱網級週時間發經緯類號編碼稱單區離東動圍頻譜訊噪聲儀測向",
    "台台网级周时间发经纬类号编码称单区离东动围频谱讯噪声仪测向",
)
_UNIT_SPELLINGS = {
    "wa-mm": r"wa\W?_?mm|mm\W?_?\(?wa\)?",
    "wa-m": r"wa\W?_?m|m\W?_?\(?wa\)?",
    **{f"{length}/s": rf"{length}(?:/s|/sec|_s|_per_s|ps)" for length in ("nm", "um", "mm")},
    "m/s": "m/s",
    "nm": "nm|nanomet(?:er|re)s?|纳米",
    "um": "um|microns?|micromet(?:er|re)s?|微米",
    "mm": "mm|millimet(?:er|re)s?|毫米",
    "km": "km|kilomet(?:er|re)s?|千米|公里",
    "m": "m|met(?:er|re)s?|米",
    "deg": "deg|degrees?|°[ne]?|度",
    "ms": r"(?<=[(\[])ms|msec|毫秒",
    "s": "s|secs?|seconds?|秒",
    "hz": "hz",
}
_UNIT_AT_END = {
    unit: re.compile(rf"(?:^|[\s_/(\[【,-]+|(?<=[一-鿿]))(?:in[ _])?(?:{spellings})[\s)\]】]*$")
    for unit, spellings in _UNIT_SPELLINGS.items()
}
_WHOLE_SWING = (
    r"peak[\W_]?(?:to|2)?[\W_]?(?:peak|trough)|(?<![a-z])(?:p-?2?-?p|p2t|pk-?pk|ptp)(?![a-z])"
    r"|峰\W?[峰谷]值?|[双雙](?=振幅)"
)
_HALF_SWING = re.compile(
    rf"(?:half(?:[\W_]+(?:of|the))*|1[/⁄]2|0\.5|半|二分之一)[\W_]*(?:{_WHOLE_SWING})"
    rf"|(?:{_WHOLE_SWING}) ?(?:/ ?2|的?一半|之半)"
    r"|(?:zero|0)[\W_]?(?:to|2)?[\W_]?(?:peak|pk?(?![a-z]))|[单半](?=振幅)|half(?=[\W_]?amp)"
)
_PEAK_TO_PEAK = re.compile(_WHOLE_SWING)
_WOOD_ANDERSON = re.compile(r"(?<![a-z])w-?a(?![a-z])|wood\W?_?anderson|伍德\W?安德森")
_GAIN = re.compile(r"(?:gain|放大倍数)?[\s_=:x×]*(?<![\d.])(2080|2800)(?![\d.])")
_LEFT_OVER = re.compile(r"[\s,;_]+(?=[)\]】]|$)|(?<=[(\[【])[\s,;]+")
_EMPTY_BRACKETS = re.compile(r"\s*[(\[【][)\]】]")
_REMARK = re.compile(r"[(\[【].*")


class Assigning:
    unknown_field = Phrase(
        "“{field}” is not a field. Use one of: {fields}.", "没有“{field}”这个字段。可用字段：{fields}。"
    )


@dataclass(frozen=True)
class Field:
    """``headers`` are the names it goes by, best first, separated by spaces, in lower case without punctuation."""

    name: str
    label: Phrase
    headers: str


@lru_cache(maxsize=4096)
def _fold(header: str) -> str:
    return normalise(header).casefold().replace("μ", "u").translate(_SIMPLIFIED)


def squeeze(header: str) -> str:
    """A header's letters and digits alone, in lower case."""
    return re.sub(r"[\W_]", "", _fold(header))


@cache
def split_unit(header: str) -> tuple[str, str | None]:
    """``Amp (nm)`` is ``amp`` and ``nm``, as is ``Amp (nm, half peak-to-peak)``."""
    folded = _fold(header)
    for text in dict.fromkeys((folded, _unqualified(folded))):
        for unit, pattern in _UNIT_AT_END.items():
            if found := pattern.search(text):
                return text[: found.start()], unit
    return folded, None


def _unqualified(folded: str) -> str:
    """Without the words that say how an amplitude was read."""
    bare = folded
    for words in (_HALF_SWING, _PEAK_TO_PEAK, _WOOD_ANDERSON, _GAIN):
        bare = words.sub("", bare)
    return folded if bare == folded else _EMPTY_BRACKETS.sub("", _LEFT_OVER.sub("", bare))


def is_peak_to_peak(header: str) -> bool:
    return bool(_PEAK_TO_PEAK.search(_HALF_SWING.sub("", _fold(header))))


def is_wood_anderson(header: str) -> bool:
    return bool(_WOOD_ANDERSON.search(_fold(header)))


def gain_of(header: str) -> float | None:
    """2080 or 2800, if the header names it."""
    return float(found[1]) if (found := _GAIN.search(_fold(header))) else None


def unit_of(header: str) -> str | None:
    return split_unit(header)[1]


def recogniser(fields: Sequence[Field]) -> Callable[[str], tuple[str, int] | None]:
    """Gives the field that a header names, and how far down that field's list of names it stands."""
    return partial(_look_up, names=_names(tuple(fields)))


def _look_up(header: str, names: Mapping[str, tuple[str, int]]) -> tuple[str, int] | None:
    return next((names[spelling] for spelling in _spellings(header) if spelling in names), None)


@cache
def _spellings(header: str) -> tuple[str, ...]:
    """As it stands, and then with less and less of what may be said about its values."""
    bare = _unqualified(_fold(header))
    return tuple(map(squeeze, (header, bare, split_unit(bare)[0], split_unit(header)[0], _REMARK.sub("", bare))))


@cache
def _names(fields: tuple[Field, ...]) -> dict[str, tuple[str, int]]:
    listed = {name: (field.name, rank) for field in fields for rank, name in enumerate(field.headers.split())}
    return {squeeze(field.name): (field.name, 0) for field in fields} | listed


def find_header(header: str, headers: Sequence[str]) -> int | None:
    """The column with this header: as written, or whatever its case and punctuation, or else with this number."""
    for same in (header.__eq__, lambda other: squeeze(other) == squeeze(header)):
        if matches := [index for index, other in enumerate(headers) if same(other)]:
            return matches[0]
    number = squeeze(header).removeprefix("no")
    return int(number) - 1 if number.isdecimal() and 0 < int(number) <= len(headers) else None


def check_fields(by_hand: Mapping[str, str], fields: Sequence[Field]) -> None:
    """Raise ``InputError`` if a column is assigned to a field that is not among these."""
    known = [field.name for field in fields]
    if unknown := [name for name in by_hand if name not in known]:
        raise InputError(Assigning.unknown_field(field=unknown[0], fields=known), field="columns")


def candidates(headers: Sequence[str], fields: Sequence[Field], by_hand: Mapping[str, str]) -> dict[str, list[int]]:
    """For each field, the columns that name it equally well. What is assigned by hand comes before all else."""
    check_fields(by_hand, fields)
    chosen = {
        name: [index]
        for name, header in by_hand.items()
        if header and (index := find_header(header, headers)) is not None
    }
    taken = {index for (index,) in chosen.values()}
    ranked: dict[str, dict[int, list[int]]] = {}
    for index, found in enumerate(map(recogniser(fields), headers)):
        if found and index not in taken and found[0] not in chosen and by_hand.get(found[0]) != "":
            ranked.setdefault(found[0], {}).setdefault(found[1], []).append(index)
    return chosen | {name: by_rank[min(by_rank)] for name, by_rank in ranked.items()}
