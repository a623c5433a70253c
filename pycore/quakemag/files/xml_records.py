"""Streams XML into records that know their line.

The text is parsed as the content of an element of our own, where XML allows no DTD. So no entity can be defined,
expanded or fetched, and documents that were joined into one file can be read in turn. The parser builds the tree
without calling Python, for speed, so each record's line is first written into the text as an attribute.
"""

import gc
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from quakemag.files.xml_shapes import RUN, Found, XmlShapes
from quakemag.messages import InputError, Phrase
from quakemag.steps import Steps

_CHUNK = 250_000
_DEEPEST = 60
_LINE = "_line"
_PROLOG = re.compile(r"<\?xml\s[^<>]*>|<!DOCTYPE[^<>\[]*>")
# Small, whole elements that no reader wants. Cutting them from the text is cheaper than building them.
_UNWANTED = re.compile(r"<(timeWindow|scalingTime|creationInfo|comment)>(?:[^<]*+<(?!/?\1>|!)){0,40}+[^<]*+</\1>")
_BARE_AMPERSAND = re.compile(r"&(?!#?\w{1,32};)")


class XmlFaults:
    entities = Phrase(
        "{file} defines XML entities, which no data file needs and which can be used to do harm. It was not read.",
        "{file} 定义了 XML 实体。数据文件无需使用实体，且实体可能被恶意利用，故未读取。",
    )
    too_deep = Phrase(
        "{file} nests its elements too deeply to be a data file (line {line}).",
        "{file} 的元素嵌套过深（第 {line} 行），不是数据文件。",
    )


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


def has_root(text: str, *names: str) -> bool:
    """Whether the text is markup, with one of these elements near its start."""
    head = text[:20_000].lstrip()
    pattern = rf"<(?:!DOCTYPE\s+)?(?:[\w.-]+:)?(?:{'|'.join(names)})[\s>/]"
    return head.startswith("<") and re.search(pattern, head) is not None


def stream(
    file: str,
    text: str,
    nesting: Mapping[str, Collection[str]],
    take: Callable[[XmlRecord], None],
    damaged: Callable[[int, str | None], None],
    numerous: Collection[str] = (),
) -> Steps[None]:
    """Hand each outermost record to ``take``. ``nesting`` names the records inside each; ``""`` is the document.

    Where the text ends early or is damaged, an open record is handed over with those of its children that are whole.
    ``damaged`` is first told the line, and the parser's reason unless the text only ends early.
    Records of the ``numerous`` tags, which hold no others, are read more quickly where they are alike.
    """
    builder, shapes, outer = TreeBuilder(), XmlShapes(numerous), nesting[""]
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = builder.start, builder.end
    parser.CharacterDataHandler = builder.data
    root = builder.start("", {})
    parser.Parse("<file>")
    try:
        for share, chunk in _chunks(file, text, nesting, shapes):
            with _collector_paused():
                parser.Parse(chunk.encode(errors="replace"))
                if _is_too_deep(root):
                    raise InputError(XmlFaults.too_deep(file=file, line=parser.CurrentLineNumber))
                for record in _records(_outermost(root, outer, is_open=True), outer, nesting, shapes):
                    take(record)
            yield share
        fault: tuple[int, str | None] | None = None
        try:
            parser.Parse("</file>", True)
        except expat.ExpatError:
            fault = text.rstrip().count("\n") + 1, None
    except expat.ExpatError as error:
        fault = error.lineno, expat.ErrorString(error.code)
    unfinished = list(iter(lambda: builder.end(""), root))
    cut = next((element for element in reversed(unfinished) if element.tag in outer), None)
    whole = (element for element in _outermost(root, outer, is_open=False) if element is not cut)
    with _collector_paused():
        for record in _records(whole, outer, nesting, shapes):
            take(record)
    if fault:
        damaged(*fault)
    if cut is not None:
        if cut is not unfinished[0]:
            del cut[-1]
        if (record := XmlRecord(cut, nesting, shapes)).children:
            take(record)


def _records(
    elements: Iterable[Element], tags: Collection[str], nesting: Mapping[str, Collection[str]], shapes: XmlShapes
) -> Iterator[XmlRecord]:
    """Those with one of these tags."""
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
    """The share done, and the next piece: without prolog or the records' prefix, and with each record's line."""
    tags = "|".join(sorted({tag for inside in nesting.values() for tag in inside}))
    opening = re.compile(rf"(<(?:{tags})(?=[\s>/]))")
    first = re.search(rf"<([\w.-]{{1,40}}:)?(?:{tags})[\s>/]", text)
    start, line = 0, 1
    while start < len(text):
        end = text.find("<", start + _CHUNK)
        end = end if end > 0 else len(text)
        chunk = text[start:end]
        if "!" in chunk or "?xml" in chunk:
            chunk = _PROLOG.sub(_line_ends, chunk)
            if "<!ENTITY" in chunk:
                raise InputError(XmlFaults.entities(file=file))
        if first and first[1]:
            chunk = chunk.replace(f"<{first[1]}", "<").replace(f"</{first[1]}", "</")
        chunk = _UNWANTED.sub(_line_ends, shapes.take_out(chunk, line))
        pieces = opening.split(_BARE_AMPERSAND.sub("&amp;", chunk) if "&" in chunk else chunk)
        for index in range(1, len(pieces), 2):
            line += pieces[index - 1].count("\n")
            pieces[index] += f' {_LINE}="{line}"'
        line += pieces[-1].count("\n")
        start = end
        yield start / len(text), "".join(pieces)


def _line_ends(match: re.Match[str]) -> str:
    return "\n" * match[0].count("\n")


def _is_too_deep(element: Element) -> bool:
    for _ in range(_DEEPEST):
        if not len(element):
            return False
        element = element[-1]
    return True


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
