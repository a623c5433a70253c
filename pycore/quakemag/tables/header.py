"""Finds a table's delimiter and header."""

import itertools
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from quakemag.messages import InputError
from quakemag.numbers import normalise
from quakemag.questions import ReadOptions
from quakemag.tables.fields import Field, candidates, recogniser, split_unit, unit_of
from quakemag.tables.lines import SPACES, split_rows
from quakemag.tables.table import CHUNK_CHARACTERS, Table, Tables

_DELIMITERS = ("\t", ",", ";", "|", "，", "；", SPACES)
_HEAD_LINES = 80
_SAMPLE_ROWS = 5
_MOST_COLUMNS = 5000
_NUMERIC = re.compile(r"[+-]?\d*[.,]?\d+")


class _Candidate(NamedTuple):
    """A row that may be the header. It is the first of ``rows``, each of which has the index of its line."""

    named: int
    """How many fields it names, or 0 if fewer than two."""
    score: tuple[bool, int, int]
    delimiter: str
    rows: list[tuple[int, list[str]]]


def open_table(file: str, text: str, fields: Sequence[Field], options: ReadOptions) -> Table:
    """Of every delimiter and early line, the header is the one that names the most fields and fits the rows below."""
    head = text[:CHUNK_CHARACTERS].split("\n", _HEAD_LINES)[:_HEAD_LINES]
    best = max(_candidates(head, fields, options), key=lambda each: (each.named, each.score), default=None)
    has_plain_header = best and best.named and len(head) > 1 and ":" not in best.rows[0][1][0]
    if text[:CHUNK_CHARACTERS].lstrip()[:1] in "<{[" and not has_plain_header:
        raise InputError(Tables.markup(file=file))
    if best is None or (not best.named and len(best.rows) < 2):
        raise InputError(Tables.not_a_table(file=file))
    (line, headers), *body = _with_whole_header(best)
    names = [" ".join(header.split()) or f"№{index + 1}" for index, header in enumerate(headers)]
    names = [f"{name} (№{index + 1})" if name in names[:index] else name for index, name in enumerate(names)]
    found = candidates(names, fields, options.columns)
    return Table(
        file,
        options,
        names,
        [row for _, row in body[:_SAMPLE_ROWS]],
        {name: indices[0] for name, indices in found.items()},
        {name: indices for name, indices in found.items() if len(indices) > 1},
        fields,
        lambda: [(1, text)],
        best.delimiter,
        line + 1 + sum(header.count("\n") for header in headers),
    )


def _candidates(head: Sequence[str], fields: Sequence[Field], options: ReadOptions) -> Iterator[_Candidate]:
    """The early rows that name fields or have as many cells as most rows below them, under each delimiter."""
    recognise, whole_head = recogniser(fields), "".join(head)
    for delimiter in filter(whole_head.__contains__, _DELIMITERS):
        rows = [
            (line, [cell.strip() for cell in row]) for line, row in split_rows(head, delimiter) if "".join(row).strip()
        ]
        below = Counter(len(row) for _, row in rows)
        for place, (_, row) in enumerate(rows[: _HEAD_LINES // 2]):
            below[len(row)] -= 1
            filled = sum(map(bool, row))
            if not 2 <= filled <= _MOST_COLUMNS:
                continue
            fit = below[len(row)] / below.total() if below.total() else 1
            named = _count_named(row, recognise, options)
            if (named >= 2 and delimiter != SPACES) or fit > 0.7:
                score = delimiter != SPACES, round(fit), filled
                yield _Candidate(named if named >= 2 else 0, score, delimiter, rows[place:])


def _with_whole_header(best: _Candidate) -> list[tuple[int, list[str]]]:
    """Its rows, under a blank header if the first is data, or with a second row of units joined to the header."""
    (line, headers), *body = best.rows
    if not best.named and any(_NUMERIC.fullmatch(normalise(cell)) for cell in headers):
        return [(line - 1, [""] * len(headers)), *best.rows]
    if body and all(not split_unit(cell)[0].strip("-") for cell in body[0][1]):
        (line, units), *body = body
        paired = itertools.zip_longest(headers, units[: len(headers)], fillvalue="")
        headers = list(itertools.starmap(_with_unit, paired))
    return [(line, headers), *body]


def _with_unit(header: str, unit: str) -> str:
    is_news = unit.strip("-") and unit_of(unit) != unit_of(header)
    return f"{header} ({unit.strip('()[]')})" if is_news else header


def _count_named(row: Sequence[str], recognise: Callable[[str], tuple[str, int] | None], options: ReadOptions) -> int:
    words = [cell for cell in row if cell and len(cell) < 80 and not _NUMERIC.fullmatch(cell)]
    recognised = {found[0] for word in words if (found := recognise(word))}
    return len(recognised | {name for name, header in options.columns.items() if header and header in row})
