"""The XML front end, for bulletins and inventories alike: ``plain_pieces`` prepares a text and ``XmlParser`` parses it.

The text is already decoded, so a declaration's encoding is ignored. It is parsed as the content of an element of our
own, where XML allows no DTD. So no entity can be defined, expanded or fetched, and documents that were joined into one
file are read in turn. An ``&`` that begins none of XML's own references, as in ``A & B`` or ``&nbsp;``, is plain text.
"""

import html
import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from quakemag.messages import InputError, Phrase

_HEAD_CHARACTERS = 20_000
_DEEPEST = 60
"""Several times the depth of any schema that is read here."""
_UNFINISHED = "unfinished element"
_NOT_AN_ELEMENT = re.compile(r"<(?:!|\?xml\s)")
_ASIDE = re.compile(
    r"<(?:!--.*?(?:-->|\Z)|!\[CDATA\[(?P<text>.*?)(?:\]\]>|\Z)|\?xml\s[^<>]*>|!DOCTYPE[^<>\[]*>|(?P<entity>!ENTITY))",
    re.DOTALL,
)
_BARE_AMPERSAND = re.compile(r"&(?!(?:#\d+|#x[0-9a-fA-F]+|amp|lt|gt|quot|apos);)")


class XmlFaults:
    entities = Phrase(
        "{file} defines XML entities, which no data file needs and which can be used to do harm. It was not read.",
        "{file} 定义了 XML 实体。数据文件无需使用实体，且实体可能被恶意利用，故未读取。",
    )
    too_deep = Phrase(
        "{file} nests its elements too deeply to be a data file (line {line}).",
        "{file} 的元素嵌套过深（第 {line} 行），不是数据文件。",
    )


class XmlDamage(NamedTuple):
    """The line at which parsing stopped, and the parser's reason, which is ``None`` if the text only ends early."""

    line: int
    reason: str | None


def has_root(text: str, *names: str) -> bool:
    """Whether the text is markup, with one of these elements near its start."""
    head = text[:_HEAD_CHARACTERS].lstrip()
    pattern = rf"<(?:!DOCTYPE\s+)?(?:[\w.-]+:)?(?:{'|'.join(names)})[\s>/]"
    return head.startswith("<") and re.search(pattern, head) is not None


def plain_pieces(file: str, text: str, tags: str, size: int) -> Iterator[tuple[float, str]]:
    """Yield the share done and the next ``size`` characters or so, as nothing but elements and their text.

    Comments and declarations go, and so does the namespace prefix of the first element whose name matches the pattern
    ``tags``. Lines keep their numbers. Raises ``InputError`` if the text defines an entity.
    """
    first = re.search(rf"<([\w.-]{{1,40}}:)?(?:{tags})[\s>/]", text)
    start = 0
    while start < len(text):
        end = text.find("<", start + size)
        piece, start = _without_asides(file, text, start, end if end > 0 else len(text))
        if first and first[1]:
            piece = piece.replace(f"<{first[1]}", "<").replace(f"</{first[1]}", "</")
        yield start / len(text), _BARE_AMPERSAND.sub("&amp;", piece) if "&" in piece else piece


def plain(file: str, text: str, root: str) -> str:
    """Return the whole text as one of ``plain_pieces``."""
    return "".join(piece for _, piece in plain_pieces(file, text, root, len(text)))


def _without_asides(file: str, text: str, start: int, end: int) -> tuple[str, int]:
    """The text between two places, and where it ends: past ``end`` if a comment or a CDATA section runs over that."""
    last = max(_last(text, opening, start, end) for opening in ("<!", "<?xml"))
    parts: list[str] = []
    for opening in _NOT_AN_ELEMENT.finditer(text, start, min(last + len("<?xml "), end)):
        if opening.start() >= start and (aside := _ASIDE.match(text, opening.start())):
            if aside["entity"]:
                raise InputError(XmlFaults.entities(file=file))
            parts += text[start : aside.start()], html.escape(aside["text"]) if aside["text"] else line_ends(aside)
            start = aside.end()
    return "".join((*parts, text[start:end])), max(start, end)


def _last(text: str, opening: str, start: int, end: int) -> int:
    """``rfind``, from the last place of the opening's rare second character, which is found far more quickly."""
    rare = text.rfind(opening[1], start, end)
    return text.rfind(opening, start, min(rare + len(opening), end))


def line_ends(match: re.Match[str]) -> str:
    """What stands in for a text that is cut out, so that later lines keep their numbers."""
    return "\n" * match[0].count("\n")


class XmlParser:
    """Builds a tree under ``root`` without calling Python, for speed. It stops at the first ``damage``."""

    def __init__(self, file: str) -> None:
        self._file = file
        self._builder = builder = TreeBuilder()
        self._parser = parser = expat.ParserCreate("utf-8")
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = builder.start, builder.end
        parser.CharacterDataHandler = builder.data
        self.root = builder.start("", {})
        self.damage: XmlDamage | None = None
        parser.Parse(b"<file>")

    def feed(self, piece: str) -> None:
        """Parse the next of ``plain_pieces``. Raises ``InputError`` if its elements nest too deeply."""
        try:
            self._parser.Parse(piece.encode(errors="replace"))
        except expat.ExpatError as error:
            self.damage = XmlDamage(error.lineno, expat.ErrorString(error.code))
            return
        element = self.root
        for _ in range(_DEEPEST):
            if not len(element):
                return
            element = element[-1]
        raise InputError(XmlFaults.too_deep(file=self._file, line=self._parser.CurrentLineNumber))

    def close(self, text: str) -> list[Element]:
        """End the whole ``text``, and return the elements that were left open, the innermost first."""
        if not self.damage:
            try:
                self._parser.Parse(b"</file>", True)
            except expat.ExpatError:
                self.damage = XmlDamage(text.rstrip().count("\n") + 1, None)
        return list(iter(lambda: self._builder.end(""), self.root))


def parse_tree(file: str, text: str) -> tuple[Element, XmlDamage | None]:
    """Return an element that holds all of a ``plain`` text up to its damage, and that damage if there is any."""
    parser = XmlParser(file)
    parser.feed(text)
    for element in parser.close(text):
        element.set(_UNFINISHED, "yes")
    return parser.root, parser.damage


def is_whole(element: Element) -> bool:
    """Whether an element of ``parse_tree`` ended before any damage."""
    return _UNFINISHED not in element.attrib


def text_of(element: Element | None, *path: str) -> str:
    """The text at the end of a path of tags. It is empty if that is missing or was cut short."""
    for tag in path:
        element = None if element is None else element.find(tag)
    return (element.text or "").strip() if element is not None and is_whole(element) else ""
