"""Printing tables and problems."""

import argparse
import json
import sys
import textwrap
import unicodedata
from collections.abc import Collection, Iterable, Sequence
from itertools import zip_longest
from typing import Any

from quakemag.frames import Frame, rows_of, to_csv, write_cell
from quakemag.messages import Language, Message, Phrase, Problem

_MOST_PROBLEMS = 200
_COLUMNS = 100


class Output:
    more = Phrase("… and {count:,} more lines with problems.", "……另有 {count:,} 行存在问题。")


def add_format(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--format", choices=("table", "csv", "json"), default="table", help="default: table")


def records(frame: Frame) -> list[dict[str, Any]]:
    """Return a frame's rows as JSON objects."""
    return [dict(zip(frame, row, strict=True)) for row in rows_of(frame)]


def print_json(document: object) -> None:
    print(json.dumps(document, indent=2, ensure_ascii=False))


def print_frame(frame: Frame, style: str) -> None:
    if style == "csv":
        sys.stdout.write(to_csv(frame))
    elif style == "json":
        print_json(records(frame))
    else:
        frame = {name: values for name, values in frame.items() if name != "settings"}
        rows = list(rows_of(frame))
        is_text = [any(isinstance(row[index], str) for row in rows[:1]) for index in range(len(frame))]
        for line in _aligned([list(frame), *([_readable(value) for value in row] for row in rows)], is_text):
            print(line)


def print_wrapped(frame: Frame, text_columns: Collection[str]) -> None:
    """Print a table of ready-made cells whose last column is words. Those that pass 100 columns go on further lines."""
    *names, last = frame
    cells = [names, *([_readable(cell) for cell in row[:-1]] for row in rows_of(frame))]
    starts = _aligned(cells, [name in text_columns for name in names])
    indent = max(map(_width, starts)) + 2
    for start, words in zip(starts, [last, *frame[last]], strict=True):
        wrapped = textwrap.wrap(words, max(_COLUMNS - indent, 1), break_long_words=False, break_on_hyphens=False)
        for left, right in zip_longest([start], wrapped, fillvalue=""):
            print((_padded(left, indent, True) + right).rstrip())


def _aligned(lines: Sequence[Sequence[str]], is_text: Sequence[bool]) -> list[str]:
    widths = [max(map(_width, column)) for column in zip(*lines, strict=True)]
    return ["  ".join(map(_padded, line, widths, is_text)).rstrip() for line in lines]


def print_remarks(problems: Sequence[Problem], notes: Iterable[Message], language: Language) -> None:
    messages = [problem.message for problem in problems[:_MOST_PROBLEMS]]
    if len(problems) > _MOST_PROBLEMS:
        messages.append(Output.more(count=len(problems) - _MOST_PROBLEMS))
    for message in (*messages, *notes):
        print(message.text(language), file=sys.stderr)


def _readable(value: object) -> str:
    text = f"{value:z.3f}" if isinstance(value, float) else write_cell(value)
    return text if text.isprintable() else repr(text)[1:-1]


def _padded(cell: str, width: int, is_text: bool) -> str:
    padding = " " * (width - _width(cell))
    return cell + padding if is_text else padding + cell


def _width(text: str) -> int:
    return len(text) if text.isascii() else sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in text)
