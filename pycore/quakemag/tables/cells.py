"""A table's cells as text, numbers and dates, with a record of the rows at fault."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from quakemag.grouping import Codes, Floats, Mask, group_rows
from quakemag.messages import InputError, Message, Phrase, Problem
from quakemag.numbers import normalise
from quakemag.questions import Layout, Question, ReadOptions
from quakemag.tables.dates import AmbiguousDate, join_date, parse_dates
from quakemag.tables.fields import split_unit
from quakemag.tables.numerals import UNREADABLE, AmbiguousNumber, decimal_marks, parse_numbers
from quakemag.tables.texts import Column

_UNTIDY = re.compile(r"[^!-~]")
_INVISIBLE = dict.fromkeys(map(ord, "\0\u200b\u200e\u200f\u2060"))


class Cell:
    blank = Phrase("{column} is blank.", "{column}为空。")
    not_a_number = Phrase("{column}: “{text}” is not a number.", "{column}：“{text}”不是数值。")
    not_positive = Phrase("{column}: {text} must be above zero.", "{column}：{text} 必须大于零。")
    impossible = Phrase("{column}: {text} is not a possible value.", "{column}：{text} 不是可能的取值。")
    not_a_date = Phrase("{column}: “{text}” is not a date.", "{column}：“{text}”不是日期。")
    rest_used = Phrase("{reason} The rest of the row is used.", "{reason}此行其余内容照常使用。")
    which_mark = Phrase(
        "{file}: is the mark in “{text}” ({column}) a decimal mark, or does it group thousands?",
        "{file}：“{text}”（{column}）中的符号是小数点还是千位分隔符？",
    )
    which_order = Phrase(
        "{file}: in what order does “{text}” give the day, month and year?",
        "{file}：“{text}”中日、月、年的顺序是什么？",
    )
    no_good_rows = Phrase(
        "{file} has no row that can be used. Line {line}: {reason}", "{file} 中没有可用的行。第 {line} 行：{reason}"
    )


def split_quantity(cell: str) -> tuple[str, str | None]:
    """``50km`` is ``50`` and ``km``."""
    return split_unit.__wrapped__(re.sub(r"(?<=\d)(?=[^\d\s.,eE+-])", " ", cell, count=1))


@dataclass
class Cells:
    """Reading a column notes its bad cells. ``finish`` then says which rows are good, and why the others are not."""

    layout: Layout
    options: ReadOptions
    delimiter: str
    headers: Mapping[str, str]
    columns: Mapping[str, Column]
    """By field: each row's index into the column's distinct texts, and those texts."""
    lines: Codes
    problems: list[Problem]
    units: Mapping[str, str]

    def __post_init__(self) -> None:
        self._faults: dict[int, tuple[bool, Message]] = {}
        self._parsed: dict[str, Floats] = {}

    def __len__(self) -> int:
        return len(self.lines)

    def __contains__(self, field: str) -> bool:
        return field in self.columns

    def take(self, rows: Mask) -> "Cells":
        """Only these rows. Call it before any column is read."""
        columns = {field: (codes[rows], texts) for field, (codes, texts) in self.columns.items()}
        return replace(self, columns=columns, lines=self.lines[rows])

    def text(self, field: str, *, required: bool = False, tidy: Callable[[str], str] = str) -> tuple[Codes, list[str]]:
        """Each row's index into a list of distinct, trimmed names. An absent column is all blank."""
        if field not in self:
            return np.broadcast_to(np.intp(0), len(self)), [""]
        codes, texts = self.columns[field]
        tidied = list(texts)
        if _UNTIDY.search("".join(tidied)):
            tidied = [" ".join(normalise(text).translate(_INVISIBLE).split()) for text in tidied]
        tidied = tidied if tidy is str else list(map(tidy, tidied))
        names = list(dict.fromkeys(tidied))
        if len(names) < len(tidied):
            places = {name: place for place, name in enumerate(names)}
            codes = np.array([places[name] for name in tidied], dtype=np.intp)[codes]
        if required and "" in names:
            self.refuse(codes == names.index(""), field, Cell.blank)
        return codes.astype(np.intp, copy=False), names

    def numbers(
        self,
        field: str,
        *,
        required: Mask | bool = False,
        essential: Mask | bool = True,
        positive: bool = False,
        within: tuple[float, float] = (-np.inf, np.inf),
        placeholders: Sequence[float] = (),
    ) -> Floats:
        """A column's numbers, with NaN where a cell is blank, is bad, or holds one of the ``placeholders``.

        A bad cell spoils its row if ``essential``, and a blank one if ``required``.
        """
        if field not in self:
            return np.broadcast_to(np.nan, len(self))
        codes, values = self.columns[field][0], self._bounded_numbers(field, within).copy()
        values[np.isin(values, placeholders)] = np.nan
        if (blank := np.isnan(values)).any():
            self.refuse(blank[codes] & required, field, Cell.blank)
        for bad, phrase in (
            (values == UNREADABLE, Cell.not_a_number),
            ((values <= 0) & positive, Cell.not_positive),
            ((values < within[0]) | (values > within[1]), Cell.impossible),
        ):
            if bad.any():
                self.refuse(bad[codes], field, phrase, essential=essential)
                values[bad] = np.nan
        return values[codes]

    def _bounded_numbers(self, field: str, within: tuple[float, float]) -> Floats:
        """In a column that cannot reach 1,000 no mark groups thousands, which settles it for later columns too."""
        try:
            return self.distinct_numbers(field)
        except Question:
            marks = {mark for text in self.columns[field][1] for mark in ".," if mark in text}
            if max(map(abs, within)) >= 1000 or len(marks) != 1:
                raise
        self.options = replace(self.options, decimal_mark=marks.pop())
        return self.distinct_numbers(field)

    def distinct_numbers(self, field: str) -> Floats:
        """The value of each of a column's distinct texts, by which to judge the whole. No fault is noted."""
        if field not in self._parsed:
            texts = self.columns[field][1]
            values = self._parse(field, texts)
            if field in self.units and (values == UNREADABLE).any():
                quantities = zip(texts, map(split_quantity, texts), strict=True)
                values = self._parse(
                    field, [n if unit == self.units[field] else text for text, (n, unit) in quantities]
                )
            self._parsed = {field: values}
        return self._parsed[field]

    def _parse(self, field: str, texts: Sequence[str]) -> Floats:
        try:
            return parse_numbers(texts, mark=self.options.decimal_mark, marks_elsewhere=self._marks)
        except AmbiguousNumber as error:
            message = Cell.which_mark(file=self.layout.file, text=str(error), column=self.headers[field])
            raise Question(message, "decimal_mark", self.layout) from None

    def dates(self, *fields: str, required: bool = False) -> NDArray[np.datetime64]:
        """From one column, or from those of a date and a time together, each whole or in parts from the largest."""
        present = [self.columns[field] for field in fields if field in self]
        if not present:
            return np.broadcast_to(np.datetime64("NaT", "ms"), len(self))
        group, first = group_rows(*(codes for codes, _ in present))
        parts = [np.array([text.strip() for text in texts], object)[codes[first]].tolist() for codes, texts in present]
        texts = parts[0] if len(parts) == 1 else [join_date(pieces) for pieces in zip(*parts, strict=True)]
        try:
            times = parse_dates(texts, self.options.date_order)
        except AmbiguousDate as error:
            raise Question(
                Cell.which_order(file=self.layout.file, text=str(error)), "date_order", self.layout
            ) from None
        # A column with no dates at all holds something else, such as times of day.
        if required or not np.isnat(times).all():
            bad = np.isnat(times) & (required | np.array([bool(text) for text in texts], dtype=bool))
            named = [field for field in fields if field in self]
            # Of a date in many columns, any may be at fault, so all are quoted.
            quoted = named if len(named) > 2 else named[:1]
            self.refuse(bad[group], quoted, Cell.not_a_date, essential=required)
        return times[group]

    def refuse(self, rows: Mask, field: str | list[str], phrase: Phrase, *, essential: Mask | bool = True) -> None:
        """Note a fault in these rows of one field, or of several. ``phrase`` may use ``{column}`` and ``{text}``."""
        fields = [field] if isinstance(field, str) else field
        columns = [self.columns[name] for name in fields]
        spoils = np.broadcast_to(essential, len(self))
        for row in np.flatnonzero(rows).tolist():
            if row not in self._faults or (spoils[row] and not self._faults[row][0]):
                header = " ".join(self.headers[name] for name in fields).strip()
                text = " ".join(texts[codes[row]].strip() for codes, texts in columns)
                self._faults[row] = bool(spoils[row]), phrase(column=header, text=text[:60])

    def finish(self) -> tuple[Mask, list[Problem]]:
        """Which rows can be used, and every problem in the order of the file. Having no good row is an error."""
        good, problems = np.ones(len(self), dtype=bool), list(self.problems)
        for row, (spoils, reason) in self._faults.items():
            good[row] = not spoils
            said = reason if spoils else Cell.rest_used(reason=reason)
            problems.append(Problem(self.layout.file, int(self.lines[row]), said, kept=not spoils))
        problems.sort(key=lambda problem: problem.line)
        if not good.any():
            raise InputError(Cell.no_good_rows(file=self.layout.file, line=problems[0].line, reason=problems[0].reason))
        return good, problems

    def release(self, *fields: str) -> None:
        """Lets go of these fields' texts, or all, since a large table's weigh as much as what is made of them."""
        gone: Column = np.empty(0, np.intp), ()
        self.columns = {name: gone if name in fields or not fields else own for name, own in self.columns.items()}
        self._parsed.clear()

    @cached_property
    def _marks(self) -> set[str]:
        marks = decimal_marks(normalise(cell) for row in self.layout.sample for cell in row)
        return marks or (
            {"."} if self.delimiter == "," and not any("," in "".join(r) for r in self.layout.sample) else set()
        )
