"""XML as a tree, built at the parser's own speed, and kept as far as it is whole.

As in ``files.xml_records``, the text is parsed inside an element of our own, where no entity can be defined.
"""

import re
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from quakemag.messages import Problem
from quakemag.waveforms.responses.warnings import ResponseFaults

_UNFINISHED = "unfinished element"
_ASIDE = re.compile(r"<(?:!--.*?-->|\?xml\s[^<>]*>|!DOCTYPE[^<>\[]*>)", re.DOTALL)
_BARE_AMPERSAND = re.compile(r"&(?!(?:#\d+|#x[0-9a-fA-F]+|amp|lt|gt|quot|apos);)")


def plain(text: str, root: str) -> str:
    """Without comments, the prolog, and the prefix of the root's namespace. Lines keep their numbers."""
    if prefix := re.search(rf"<([\w.-]+:){root}[\s>]", text[:20_000]):
        text = text.replace(f"<{prefix[1]}", "<").replace(f"</{prefix[1]}", "</")
    end = (
        len(text) if 0 <= (comment := _last(text, "<!--")) <= text.find("-->", comment) else _last(text, "<?xml") + 2000
    )
    text = _ASIDE.sub(lambda match: "\n" * match[0].count("\n"), text[:end]) + text[end:]
    return _BARE_AMPERSAND.sub("&amp;", text) if "&" in text else text


def _last(text: str, opening: str) -> int:
    """``rfind``, from the last place of the opening's rare second character, which is found far more quickly."""
    return text.rfind(opening, 0, text.rfind(opening[1]) + len(opening))


def parse(file: str, text: str) -> tuple[Element, list[Problem]]:
    """An element that holds the document, and the damage at which reading stopped, if there is any."""
    builder = TreeBuilder()
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = builder.start, builder.end
    parser.CharacterDataHandler = builder.data
    root = builder.start("", {})
    reason = None
    try:
        parser.Parse(b"<file>" + text.encode(errors="replace"))
        reason = ResponseFaults.ends_early()
        parser.Parse(b"</file>", True)
    except expat.ExpatError as error:
        while (element := builder.end("")) is not root:
            element.set(_UNFINISHED, "yes")
        return root, [
            Problem(file, error.lineno, reason or ResponseFaults.damaged(reason=expat.ErrorString(error.code)))
        ]
    return root, []


def is_whole(element: Element) -> bool:
    return _UNFINISHED not in element.attrib


def text_of(element: Element | None, *path: str) -> str:
    """The text at the end of a path of tags. It is empty if that is missing or was cut short."""
    for tag in path:
        element = None if element is None else element.find(tag)
    return (element.text or "").strip() if element is not None and is_whole(element) else ""


def line_of(text: str, *names: str) -> int:
    """Roughly where an element is: the line on which the last of these attribute values follows the others."""
    position = 0
    for name in names:
        position = max(position, text.find(f'"{name}"', position))
    return text.count("\n", 0, position) + 1
