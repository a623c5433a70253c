"""Streams XML into records that know their line.

The parser builds the tree without calling Python, so each record's line is first written into the text as an attribute.
"""

import gc
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from xml.etree.ElementTree import Element

from quakemag.files.xml_parser import XmlDamage, XmlParser, line_ends, plain_pieces
from quakemag.files.xml_shapes import RUN, Found, XmlShapes
from quakemag.steps import Steps

_CHUNK = 250_000
_LINE = "_line"
# Small, whole elements that no reader wants. Cutting them from the text is cheaper than building them.
_UNWANTED = re.compile(r"<(timeWindow|scalingTime|creationInfo|comment)>(?:[^<]*+<(?!/?\1>|!)){0,40}+[^<]*+</\1>")


class XmlRecord:
    """An element, with the text of its children by tag. What is missing is empty."""

    __slots__ = ("_element", "children", "id", "line", "tag")

    def __init__(self, element: Element, nesting: Mapping[str, Collection[str]], shapes: XmlShapes) -> None:
        self._element = element
        self.tag = element.tag
        self.id = element.get("publicID", "").strip()
        self.line = int(element.get(_LINE, 0))
        inside = nesting.get(self.tag)
        self.children = list(_records(element, inside, nesting, shapes)) if inside else []

    def __getitem__(self, tag: str) -> str:
        return self._element.findtext(tag, "").strip()

    def value(self, tag: str) -> str:
        """The text of a child's own child ``value``."""
        child = self._element.find(tag)
        return "" if child is None else child.findtext("value", "").strip()

    def attributes(self, tag: str) -> Mapping[str, str]:
        child = self._element.find(tag)
        return {} if child is None else child.attrib

    def texts(self, tag: str) -> list[str]:
        return [(child.text or "").strip() for child in self._element.findall(tag)]

    def pairs(self, tag: str, key: str, value: str) -> dict[str, str]:
        """From each child of this tag, the texts of two of its own."""
        children = self._element.findall(tag)
        return {child.findtext(key, "").strip(): child.findtext(value, "").strip() for child in children}

    def __setitem__(self, tag: str, text: str) -> None:
        self._element.insert(0, child := Element(tag))
        child.text = text

    def all(self, tag: str) -> list["XmlRecord"]:
        return [child for child in self.children if child.tag == tag]


class _ShapedRecord(XmlRecord):
    """One that was taken out of the text by its shape. It answers as if it had been parsed."""

    __slots__ = ("_shape", "_texts", "_values")

    def __init__(self, found: Found) -> None:
        shape, self._values, self.line = found
        self._shape, self._texts = shape, shape.texts
        self.tag, self.id, self.children = shape.tag, self._values[shape.id].strip(), []

    def __getitem__(self, tag: str) -> str:
        return self._values[self._texts.get(tag, -1)].strip()

    def value(self, tag: str, inner: str = "value") -> str:
        return self._values[self._shape.inner_texts.get((tag, inner), -1)].strip()

    def attributes(self, tag: str) -> Mapping[str, str]:
        places = self._shape.attributes.get(tag)
        return {name: self._values[place] for name, place in places.items()} if places else {}

    def texts(self, tag: str) -> list[str]:
        return [self[tag]] if tag in self._texts else []

    def pairs(self, tag: str, key: str, value: str) -> dict[str, str]:
        return {self.value(tag, key): self.value(tag, value)} if tag in self._texts else {}

    def __setitem__(self, tag: str, text: str) -> None:
        self._texts = self._texts | {tag: len(self._values)}
        self._values += text, ""


def stream(
    file: str,
    text: str,
    nesting: Mapping[str, Collection[str]],
    take: Callable[[XmlRecord], None],
    damaged: Callable[[XmlDamage], None],
    numerous: Collection[str] = (),
) -> Steps[None]:
    """Hand each outermost record to ``take``. ``nesting`` names the records inside each; ``""`` is the document.

    Where the text ends early or is damaged, an open record is handed over with those of its children that are whole.
    ``damaged`` is told of that first.
    Records of the ``numerous`` tags, which hold no others, are read more quickly where they are alike.
    """
    parser, shapes, outer = XmlParser(file), XmlShapes(numerous), nesting[""]
    for share, chunk in _chunks(file, text, nesting, shapes):
        with _collector_paused():
            parser.feed(chunk)
            if parser.damage:
                break
            for record in _records(_outermost(parser.root, outer, is_open=True), outer, nesting, shapes):
                take(record)
        yield share
    unfinished = parser.close(text)
    cut = next((element for element in reversed(unfinished) if element.tag in outer), None)
    whole = (element for element in _outermost(parser.root, outer, is_open=False) if element is not cut)
    with _collector_paused():
        for record in _records(whole, outer, nesting, shapes):
            take(record)
    if parser.damage:
        damaged(parser.damage)
    if cut is not None:
        if cut is not unfinished[0]:
            del cut[-1]
        if (record := XmlRecord(cut, nesting, shapes)).children:
            take(record)


def _records(
    elements: Iterable[Element], tags: Collection[str], nesting: Mapping[str, Collection[str]], shapes: XmlShapes
) -> Iterator[XmlRecord]:
    """The elements with one of these tags, as records."""
    for element in elements:
        if element.tag in tags:
            yield XmlRecord(element, nesting, shapes)
        elif element.tag == RUN:
            run = shapes.hand_over(element.get("number", ""))
            yield from [_ShapedRecord(found) for found in run if found[0].tag in tags]


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A tree has no cycles, yet Python would search it for them again and again as it grows."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def _chunks(
    file: str, text: str, nesting: Mapping[str, Collection[str]], shapes: XmlShapes
) -> Iterator[tuple[float, str]]:
    """The share done, and the next of the text's plain pieces, with each record's line written into it."""
    tags = "|".join(sorted({tag for inside in nesting.values() for tag in inside}))
    opening = re.compile(rf"(<(?:{tags})(?=[\s>/]))")
    line = 1
    for share, chunk in plain_pieces(file, text, tags, _CHUNK):
        pieces = opening.split(_UNWANTED.sub(line_ends, shapes.take_out(chunk, line)))
        for index in range(1, len(pieces), 2):
            line += pieces[index - 1].count("\n")
            pieces[index] += f' {_LINE}="{line}"'
        line += pieces[-1].count("\n")
        yield share, "".join(pieces)


def _outermost(root: Element, tags: Collection[str], *, is_open: bool) -> Iterator[Element]:
    """Takes the records out of the tree, in order. While it ``is_open``, the last branch may still grow, and stays."""
    waiting = [(root, is_open)]
    while waiting:
        element, may_grow = waiting.pop()
        if element.tag in tags or element.tag == RUN:
            if not may_grow:
                yield element
        elif len(element):
            *whole, last = element
            waiting += [(last, may_grow), *((child, False) for child in reversed(whole))]
            if may_grow:
                del element[:-1]
