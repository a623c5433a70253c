"""Writes corrections into a copy of a network's own fixed-column station file, and keeps track of what changes."""

import codecs
import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from quakemag.calibration.corrections import Corrections
from quakemag.files import File, load
from quakemag.messages import InputError, Message, Phrase
from quakemag.numbers import number
from quakemag.readers.columns import fortran_number

_WIDTH = 5


class Patching:
    none_listed = Phrase("{file} lists none of the corrected stations.", "{file} 中没有任何一个有校正值的台站。")
    not_listed = Phrase("Not in {file}, and so not written: {stations}.", "{file} 中没有以下台站，未写入：{stations}。")
    unreadable = Phrase(
        "{file}, line {line}: columns {first}–{last} should hold a correction, but hold “{text}”.",
        "{file} 第 {line} 行：第 {first}–{last} 列应为校正值，实际为“{text}”。",
    )
    tabs = Phrase(
        "{file}, line {line}: there is a tab, so the columns cannot be counted. Replace it with spaces.",
        "{file} 第 {line} 行含有制表符，无法确定列的位置。请改用空格。",
    )
    added = Phrase(
        "These corrections come from reported magnitudes, which held the earlier corrections, so they were added to "
        "those in {file}. Add them only once.",
        "这些校正值来自报告中的震级，其中已含原有校正值，因此已与 {file} 中的校正值相加。请勿重复叠加。",
    )
    replaced = Phrase(
        "These corrections come from amplitudes, so they replaced those in {file}.",
        "这些校正值由振幅求得，因此已替换 {file} 中的校正值。",
    )
    earlier = Phrase("The earlier corrections were: {stations}.", "原有的校正值为：{stations}。")
    kept = Phrase(
        "These have no new correction, and keep an earlier one that the calibration did not allow for: {stations}.",
        "以下台站没有新的校正值，仍保留原值，而本次标定并未计入这些原值：{stations}。",
    )
    too_large = Phrase(
        "Left as they are, because the sum would be more than the program takes: {stations}.",
        "以下台站相加后的校正值超出程序允许的范围，保持原样：{stations}。",
    )


@dataclass(frozen=True)
class ChangedLine:
    """``number`` counts from 1, in the patched file. ``before`` is ``None`` for a line that was added."""

    number: int
    before: str | None
    after: str

    def listing(self) -> list[str]:
        versions = (("-", self.before), ("+", self.after))
        return [f"{self.number:4d} {sign} {line}" for sign, line in versions if line is not None]


class Patch:
    """Every other byte stays, but for what Fortran cannot read: a byte-order mark, UTF-16 and no-break spaces.

    Corrections from reported magnitudes add to the earlier ones, and those from amplitudes replace them.
    """

    def __init__(self, file: File, corrections: Corrections) -> None:
        self.name, content = load(file)
        if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            content = content.decode("utf-16", errors="replace").encode()
        with suppress(UnicodeDecodeError):
            content = content.decode().replace("\xa0", " ").encode()
        raw = content.removeprefix(codecs.BOM_UTF8).splitlines(keepends=True)
        self.lines = [line.rstrip(b"\r\n").decode("latin-1") for line in raw]
        """As they were, with one character to a byte, which is how the programs count columns."""
        self.added: list[str] = []
        """Lines to put first."""
        self._endings = [line[len(text) :] for line, text in zip(raw, self.lines, strict=True)]
        self._replaced: dict[int, str] = {}
        self._adds = not corrections.from_amplitudes
        self._named: dict[Phrase, list[str]] = {Patching.earlier: [], Patching.kept: [], Patching.too_large: []}

    @property
    def content(self) -> bytes:
        first = (self._endings[0] if self._endings else b"") or b"\n"
        lines = [*self.added, *(self._replaced.get(index, line) for index, line in enumerate(self.lines))]
        endings = [first] * len(self.added) + self._endings
        return b"".join(line.encode("latin-1") + ending for line, ending in zip(lines, endings, strict=True))

    @property
    def changes(self) -> list[ChangedLine]:
        return [ChangedLine(place, None, line) for place, line in enumerate(self.added, 1)] + [
            ChangedLine(len(self.added) + index + 1, self.lines[index], line)
            for index, line in sorted(self._replaced.items())
        ]

    def replace(self, index: int, line: str) -> None:
        self._replaced[index] = line

    def number(self, index: int, start: int, *, needed: bool) -> float:
        """The F5.2 field after ``start`` columns. One that cannot be read is an error, if it is ``needed``."""
        line, place = self.lines[index].rstrip(), {"file": self.name, "line": index + 1}
        value = fortran_number(text := line[start : start + _WIDTH], 2)
        if needed and "\t" in line[: start + _WIDTH + 1]:
            raise InputError(Patching.tabs(**place), field="station_file")
        if needed and math.isnan(value):
            columns = {"first": start + 1, "last": start + _WIDTH}
            raise InputError(Patching.unreadable(text=text, **place, **columns), field="station_file")
        return 0.0 if math.isnan(value) else value

    def correct(
        self, index: int, start: int, name: str, earlier: float, correction: float | None, limit: float
    ) -> float | None:
        """Write a line's correction, and give the value that now stands there, or ``None`` if it is left alone."""
        named = f"{name} ({number(earlier, signed=True)})"
        if correction is None:
            self._named[Patching.kept] += [named] if earlier and not self._adds else []
            return None
        total = correction + earlier if self._adds else correction
        if abs(total) > limit:
            self._named[Patching.too_large].append(name)
            return None
        self._named[Patching.earlier] += [named] if earlier else []
        if round(total, 2) != earlier:
            self.replace(index, with_number(self.lines[index], start, total))
        return total

    def notes(self, *, absent: Sequence[str], matched: bool) -> list[Message]:
        """What was done. Raises ``InputError`` if no station was ``matched``."""
        if not matched:
            raise InputError(Patching.none_listed(file=self.name), field="station_file")
        listed = {**self._named, Patching.not_listed: absent}
        said = [phrase(file=self.name, stations=names) for phrase, names in listed.items() if names]
        return [(Patching.added if self._adds else Patching.replaced)(file=self.name), *said]


def with_number(line: str, start: int, value: float) -> str:
    """The line with an F5.2 field after ``start`` columns."""
    return f"{line[:start]:<{start}}{value:z{_WIDTH}.2f}{line[start + _WIDTH :]}"
