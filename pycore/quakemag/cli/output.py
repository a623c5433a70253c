"""Printing tables and problems."""

import argparse
import json
import sys
import unicodedata
from collections.abc import Iterable, Sequence
from typing import Any

from quakemag.frames import Frame, rows_of, to_csv, write_cell
from quakemag.messages import Language, Message, Phrase, Problem

_MOST_PROBLEMS = 200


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
        lines = [list(frame), *([_readable(value) for value in row] for row in rows)]
        widths = [max(map(_width, column)) for column in zip(*lines, strict=True)]
        for line in lines:
            print("  ".join(map(_padded, line, widths, is_text)).rstrip())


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
