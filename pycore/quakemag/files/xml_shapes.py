"""Takes the small records that a program writes by the thousand out of XML, which is far quicker than parsing them.

A record's shape is its markup, without the texts and the attributes' values. Shapes are learnt from the document
itself, and only from well-formed samples. A record that fits one, with nothing but plain ASCII in its blanks, is
well-formed too. Everything else stays in the text for the parser, which alone reports damage.
"""

import re
from collections import Counter
from collections.abc import Collection
from itertools import count
from typing import NamedTuple

RUN = "_run"
"""The tag of the empty element that stands for neighbouring records which were taken out."""

_MISSES_PER_SAMPLE, _MOST_SAMPLES, _MOST_TAGS = 24, 8, 120
_PLAIN = r"[ !#-%'-;=?-~]*+"
_NAME = r"[A-Za-z][\w.:-]{0,60}+"
_ATTRIBUTE = re.compile(rf'([ \t\n]++({_NAME})=)"{_PLAIN}"', re.ASCII)
_TAG = re.compile(
    rf'<(?P<name>{_NAME})(?P<attributes>(?:[ \t\n]++{_NAME}="{_PLAIN}"){{0,12}}+)(?P<end> ?/?>)'
    rf"(?:(?<!/>)(?P<text>{_PLAIN})</(?P=name)>)?|</(?P<closed>{_NAME})>",
    re.ASCII,
)
_BLANKS = re.compile(r"[ \t\n]{0,200}+")
_SPECIAL = re.compile(r"<[!?_]")


class Shape(NamedTuple):
    """The numbers are places among the groups of ``pattern``. The last group is always empty."""

    tag: str
    pattern: re.Pattern[str]
    line_ends: int
    id: int
    texts: dict[str, int]
    """By the tag of a child."""
    inner_texts: dict[tuple[str, str], int]
    """By the tags of a child and of its own child."""
    attributes: dict[str, dict[str, int]]
    """By the tag of a child, and the attribute's name."""


Found = tuple[Shape, tuple[str, ...], int]
"""A record's shape, what fills its blanks, and its line."""


class XmlShapes:
    """For one document, whose records of these tags hold no other records."""

    def __init__(self, tags: Collection[str]) -> None:
        self._opening = re.compile(rf"<({'|'.join(tags)})\s") if tags else None
        self._known: dict[str, list[Shape]] = {tag: [] for tag in tags}
        self._misses: Counter[str] = Counter()
        self._runs: dict[str, list[Found]] = {}
        self._numbers = map(str, count())

    def take_out(self, text: str, line: int) -> str:
        """The next piece of the document, which starts on that line, with a ``RUN`` for each run. Lines stay."""
        if _SPECIAL.search(text):  # Within a processing instruction, what looks like a record is none.
            self._opening = None
        kept: list[str] = []
        run: list[Found] = []
        searched = taken = 0
        while self._opening and (opening := self._opening.search(text, searched)):
            start, searched = opening.span()
            for shape in self._known[opening[1]]:
                if match := shape.pattern.match(text, start):
                    break
            else:
                self._miss(opening[1], text, start)
                continue
            between = text[taken:start]
            line_ends = between.count("\n")
            if not run or between.strip(" \t\n"):
                run = self._runs[number := next(self._numbers)] = []
                kept += between, f'<{RUN} number="{number}"/>', "\n" * shape.line_ends
            else:
                kept.append("\n" * (line_ends + shape.line_ends))
            run.append((shape, match.groups(), line + line_ends))
            line += line_ends + shape.line_ends
            searched = taken = match.end()
        return "".join((*kept, text[taken:]))

    def hand_over(self, number: str) -> list[Found]:
        """The records of a run, which are then forgotten."""
        return self._runs.pop(number, [])

    def _miss(self, tag: str, text: str, start: int) -> None:
        """Learning a shape costs as much as parsing dozens of records, so only a few are sampled."""
        self._misses[tag] += 1
        samples, rest = divmod(self._misses[tag], _MISSES_PER_SAMPLE)
        if not rest and samples <= _MOST_SAMPLES and (shape := _learn(tag, text, start)):
            self._known[tag].append(shape)


def _learn(record_tag: str, text: str, start: int) -> Shape | None:
    """That of the record which starts here, if it is well-formed and plain, has an id, and repeats no child."""
    pattern, position, groups = "", start, count()
    path: list[str] = []
    texts: dict[tuple[str, ...], int] = {}
    attributes: dict[tuple[str, ...], dict[str, int]] = {}
    for _ in range(_MOST_TAGS):
        if not (tag := _TAG.match(text, position)):
            return None
        if tag["closed"]:
            if path.pop() != tag["closed"]:
                return None
            pattern += re.escape(tag[0])
        else:
            own, named = (*path, tag["name"]), _ATTRIBUTE.findall(tag["attributes"])
            if own in texts or len({name for _, name in named}) < len(named):
                return None
            attributes[own] = {name: next(groups) for _, name in named}
            pattern += re.escape(f"<{tag['name']}")
            pattern += "".join(f'{re.escape(lead)}"({_PLAIN})"' for lead, _ in named) + re.escape(tag["end"])
            texts[own] = -1 if tag["text"] is None else next(groups)
            if tag["text"] is not None:
                pattern += f"({_PLAIN})" + re.escape(f"</{tag['name']}>")
            elif "/" not in tag["end"]:
                path.append(tag["name"])
        if not path:
            break
        position = blanks.end() if (blanks := _BLANKS.match(text, tag.end())) else tag.end()
        pattern += text[tag.end() : position]
    if path or "publicID" not in attributes[record_tag,]:
        return None
    return _shape(record_tag, pattern, texts, attributes)


def _shape(
    record_tag: str, pattern: str, texts: dict[tuple[str, ...], int], attributes: dict[tuple[str, ...], dict[str, int]]
) -> Shape:
    """``texts`` and ``attributes`` give the pattern's groups by the path of tags, which starts with the record's."""
    return Shape(
        record_tag,
        re.compile(f"{pattern}()"),
        pattern.count("\n"),
        attributes[record_tag,]["publicID"],
        {own[1]: place for own, place in texts.items() if len(own) == 2},
        {(own[1], own[2]): place for own, place in texts.items() if len(own) == 3},
        {own[1]: places for own, places in attributes.items() if len(own) == 2},
    )
