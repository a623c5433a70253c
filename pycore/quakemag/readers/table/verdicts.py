"""Which rows of a table its maker did not use: columns of weights, ticks, flags and reasons."""

from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.typing import NDArray

from quakemag.grouping import Floats
from quakemag.messages import Message, Phrase
from quakemag.readings import SetAside
from quakemag.tables import Cells
from quakemag.tables.fields import squeeze

_NO = frozenset({"0", "00", "false", "f", "no", "n", "off", "否", "不", "未使用", "不使用", "不用"})
_NOTHING = _NO | {"", "ok", "good", "none", "nan", "na", "null", "used", "无", "正常"}
_REJECTED = frozenset({"rejected", "reject", "excluded", "unused", "notused", "bad", "弃用", "剔除"})
_UNUSED_CODES = (4, 9)


class Weights:
    codes = Phrase(
        "{file}: “{column}” was taken as HYPO71's codes, in which 0 is full weight and 4 or 9 is none.",
        "{file}：“{column}”已按 HYPO71 的权重代码读取：0 为全权重，4 或 9 为不使用。",
    )
    all_zero = Phrase(
        "{file}: “{column}” is 0 in every row, so it sets no reading aside.",
        "{file}：“{column}”各行均为 0，未据此弃用任何读数。",
    )


def row_verdicts(cells: Cells, notes: list[Message]) -> NDArray[np.int8]:
    """A ``SetAside`` for each row. Flags count only without a ``set_aside`` column, which may have overruled them."""
    judges: dict[str, Callable[[str], SetAside]] = {
        "set_aside": _reason,
        "used": lambda text: SetAside.BY_ANALYST if squeeze(text) in _NO or text in ("×", "✗") else SetAside.NO,
        "status": lambda text: SetAside.REJECTED if squeeze(text) in _REJECTED else SetAside.NO,
    }
    if "set_aside" not in cells:
        judges["flags"] = _reason
    verdicts = _by_weight(cells, notes) if "weight" in cells else np.broadcast_to(np.int8(0), len(cells))
    for field, judge in judges.items():
        if field in cells:
            codes, texts = cells.text(field)
            own = np.array([judge(text) for text in texts], dtype=np.int8)[codes]
            verdicts = np.where(own, own, verdicts)
    return verdicts


def row_ticks(cells: Cells, field: str) -> Floats:
    """1 for each row that says yes in this column, and 0 for the others."""
    if field not in cells:
        return np.broadcast_to(0.0, len(cells))
    codes, texts = cells.text(field)
    return np.array([_is_ticked(text) for text in texts], dtype=float)[codes]


def _is_ticked(text: str) -> bool:
    return squeeze(text) not in _NOTHING or text in ("*", "×", "✗", "✓", "√")


def _reason(text: str) -> SetAside:
    if not _is_ticked(text):
        return SetAside.NO
    return next((reason for words, reason in _own_words().items() if squeeze(text).startswith(words)), SetAside.FLAGGED)


@cache
def _own_words() -> dict[str, SetAside]:
    """Each reason as it is written here, so that it reads back as itself."""
    phrases = {reason: reason.reason for reason in SetAside if reason.reason}
    return {squeeze(text): reason for reason, said in phrases.items() for text in (reason.name, said.en, said.zh)}


def _by_weight(cells: Cells, notes: list[Message]) -> NDArray[np.int8]:
    weights = cells.numbers("weight", essential=False, within=(0, np.inf))
    distinct, names = set(np.unique(weights[~np.isnan(weights)])), {"file": cells.layout.file}
    unused = weights == 0
    if distinct == {0}:
        notes.append(Weights.all_zero(**names, column=cells.headers["weight"]))
        unused[:] = False
    elif 0 in distinct and distinct <= {0, 1, 2, 3, *_UNUSED_CODES} and max(distinct) > 1:
        notes.append(Weights.codes(**names, column=cells.headers["weight"]))
        return np.where(np.isin(weights, _UNUSED_CODES), SetAside.BY_ANALYST, SetAside.NO).astype(np.int8)
    return np.where(unused, SetAside.ZERO_WEIGHT, SetAside.NO).astype(np.int8)
