"""The user's own scale, from coefficients or a table of distances. What is typed is only ever read as numbers."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from quakemag.grouping import Floats
from quakemag.messages import InputError, Phrase, Text
from quakemag.numbers import normalise, parse_number
from quakemag.scales.definition import Family
from quakemag.scales.formula import (
    AmplitudeOverPeriod,
    Constant,
    LinearDistance,
    LogAmplitude,
    LogDistance,
    Symbols,
    Term,
    TermNames,
)
from quakemag.scales.inputs import ScaleInputs
from quakemag.scales.kinds import AmplitudeKind, Components, DistanceKind, Verification
from quakemag.scales.ranges import Range
from quakemag.scales.record import Scale
from quakemag.units import AmplitudeUnit, DistanceUnit

__all__ = ["TypedTable", "coefficient_terms", "custom_scale", "parse_distance_table"]

CUSTOM_ID = "custom"
LARGEST_TERM = 1000.0
_MOST_ROWS = 500


class Custom:
    name = Phrase("Your formula", "自定义公式")
    line = Phrase("Line {line}", "第 {line} 行")
    two_numbers = Phrase(
        "Line {line}: give two numbers, a distance and its term.", "第 {line} 行：请给出两个数，即距离及其量规函数值。"
    )
    negative = Phrase("Line {line}: the distance cannot be negative.", "第 {line} 行：距离不能为负数。")
    not_rising = Phrase(
        "Line {line}: each distance must be greater than the one before.", "第 {line} 行：距离必须大于上一行的距离。"
    )
    too_large = Phrase("{name}: give a number between −1000 and 1000.", "{name}：请输入 −1000 至 1000 之间的数。")
    row_count = Phrase("The table needs from 2 to {most} rows.", "表格须有 2 至 {most} 行。")


@dataclass(frozen=True)
class TypedTable(Term):
    """A term at rising distances, linear between them. Beyond its ends it has no value."""

    distances: tuple[float, ...]
    values: tuple[float, ...]
    name = TermNames.calibration

    def evaluate(self, inputs: ScaleInputs) -> Floats:
        return np.asarray(np.interp(inputs.distance, self.distances, self.values, left=np.nan, right=np.nan))

    def write(self, symbols: Symbols) -> str:
        return f"σ({symbols.distance})"


def parse_term(text: str, name: Text, *, field: str) -> float:
    """A typed coefficient, which is refused if no magnitude formula could hold it."""
    value = parse_number(text, name, field=field)
    if abs(value) > LARGEST_TERM:
        raise InputError(Custom.too_large(name=name), field=field)
    return value


def parse_distance_table(text: str) -> TypedTable:
    """Lines of a distance and its term, parted by spaces, a tab, a semicolon or a comma. A heading may come first."""
    lines = [(number, line) for number, line in enumerate(map(normalise, text.splitlines()), 1) if line]
    if lines and not any(re.match(r"[+-]?[.,]?\d", cell) for cell in _cells(lines[0][1])):
        del lines[0]
    distances: list[float] = []
    values: list[float] = []
    for number, line in lines[: _MOST_ROWS + 1]:
        cells, place = _cells(line), Custom.line(line=number)
        if len(cells) != 2:
            raise InputError(Custom.two_numbers(line=number), field="table")
        distance = parse_number(cells[0], place, field="table")
        if distance < 0:
            raise InputError(Custom.negative(line=number), field="table")
        if distances and distance <= distances[-1]:
            raise InputError(Custom.not_rising(line=number), field="table")
        distances.append(distance)
        values.append(parse_term(cells[1], place, field="table"))
    if not 2 <= len(distances) <= _MOST_ROWS:
        raise InputError(Custom.row_count(most=_MOST_ROWS), field="table")
    return TypedTable(tuple(distances), tuple(values))


def _cells(line: str) -> list[str]:
    """A bare comma parts the cells only where nothing else does, and is otherwise a decimal mark."""
    cells = re.split(r"\s*;\s*|\s*,\s+|\s+,\s*|\s+", line)
    return cells if len(cells) > 1 else line.split(",")


def coefficient_terms(*, log_distance: float, linear_distance: float, constant: float) -> tuple[Term, ...]:
    """a lg Δ + b Δ + c, without the terms that are zero."""
    terms = {LogDistance: log_distance, LinearDistance: linear_distance, Constant: constant}
    return tuple(term(coefficient) for term, coefficient in terms.items() if coefficient)


def custom_scale(
    family: Family,
    terms: Sequence[Term],
    *,
    over_period: bool,
    amplitude_unit: AmplitudeUnit,
    distance_unit: DistanceUnit,
    distance_kind: DistanceKind = DistanceKind.EPICENTRAL,
) -> Scale:
    """lg A, or lg(A/T) if ``over_period``, plus the terms. A table's span is the scale's range."""
    spans = (Range(term.distances[0], term.distances[-1]) for term in terms if isinstance(term, TypedTable))
    return Scale(
        id=CUSTOM_ID,
        name=Custom.name,
        family=family,
        magnitude_type=family,
        formula=(AmplitudeOverPeriod() if over_period else LogAmplitude(), *terms),
        amplitude_unit=amplitude_unit,
        amplitude_kind=AmplitudeKind.WOOD_ANDERSON_TRACE if amplitude_unit == "wa-mm" else AmplitudeKind.DISPLACEMENT,
        components=Components.UNKNOWN,
        distance_unit=distance_unit,
        distance_kind=distance_kind,
        distance_range=next(spans, None),
        citation="",
        verification=Verification.UNSOURCED,
    )
