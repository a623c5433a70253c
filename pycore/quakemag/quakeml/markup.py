"""QuakeML's elements, ids and names, in forms that its schema always accepts."""

import math
import re
from collections.abc import Iterable, Sequence
from html import escape
from itertools import count

import numpy as np

PREFIX = "smi:local/quakemag"
LONGEST_CODE, LONGEST_TYPE = 8, 32
"""The schema's limits on a network, station, location or channel code, and on a type or a phase."""

_NAMESPACE = "urn:quakemag:quakeml:1"
# The schema's \w has no underscore, which it allows everywhere but at the start.
_ID = re.compile(r"(smi|quakeml):[A-Za-z\d][\w\-.*()~']{2,}/[\w\-.*()~'][\w\-.*()+?~'=,;/&]*", re.ASCII)
_NOT_IN_ID = re.compile(r"[^\w\-.*()]", re.ASCII)
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def event_ids(names: Sequence[str]) -> list[str]:
    """Return a distinct id for each event. A name that QuakeML allows as an id is kept."""
    ids: dict[str, None] = {}
    for place, name in enumerate(names, 1):
        id = name if _ID.fullmatch(name) else f"{PREFIX}/{id_part(name.replace(':', '')) or 'event'}"
        while id in ids:
            id = f"{id};{place}"
        ids[id] = None
    return list(ids)


def id_part(text: str) -> str:
    """Spell a text for an id. Any other character than plain ASCII becomes its code point, as in ``~4E3D``."""
    return _NOT_IN_ID.sub(lambda match: f"~{ord(match[0]):04X}", text)


def short_names(names: Iterable[str], longest: int, blank: str = "") -> dict[str, str]:
    """Map each name to one of at most ``longest`` characters. Those that must change stay distinct, as ``LONGNA~1``.

    ``blank`` stands for an empty name.
    """
    wanted = {name: _NOT_XML.sub("", name).strip() or blank for name in names}
    short = {name: name for name, plain in wanted.items() if name == plain and len(name) <= longest}
    taken, numbers = set(short), count(1)
    for name in [name for name in wanted if name not in short]:
        candidate = wanted[name]
        while candidate in taken or len(candidate) > longest:
            ending = f"~{next(numbers)}"
            candidate = wanted[name][: longest - len(ending)] + ending
        short[name] = candidate
        taken.add(candidate)
    return short


def timestamp(time: np.datetime64, later_s: float = 0) -> str:
    return f"{time + np.timedelta64(round(later_s * 1000), 'ms')}Z"


def comment(words: str) -> str:
    return tag("comment", text("text", words))


def quantity(name: str, value: float | str, **more: float) -> str:
    """Write a value with any uncertainties, or nothing if it is unknown."""
    written = text("value", value)
    return written and tag(name, written, *(text(key, each) for key, each in more.items()))


def text(name: str, value: float | str) -> str:
    """Write an element that holds a value, or nothing if the value is empty or not finite."""
    written = _spelt(value)
    return f"<{name}>{written}</{name}>" if written else ""


def tag(name: str, *children: str, id: str = "") -> str:
    """Write an element around its children. An element with an id starts a new line."""
    if id:
        return f'\n<{name} publicID="{_spelt(id)}">{"".join(children)}</{name}>'
    return f"<{name}>{''.join(children)}</{name}>"


def empty_tag(name: str, /, **attributes: float | str | None) -> str:
    """Write an element that has only attributes. Those that are ``None`` or not finite are left out."""
    given = {key: _spelt(value) for key, value in attributes.items() if value is not None}
    written = [f' {key}="{value}"' for key, value in given.items() if value or isinstance(attributes[key], str)]
    return f"<{name}{''.join(written)}/>"


def extension(**attributes: float | str | None) -> str:
    """Write what QuakeML has no place for, in a namespace that other programs pass over. It must be the last child."""
    return empty_tag("quakemag", xmlns=_NAMESPACE, **attributes)


def _spelt(value: float | str) -> str:
    if isinstance(value, str):
        return escape(_NOT_XML.sub("", value))
    return f"{value:.10g}" if math.isfinite(value) else ""
