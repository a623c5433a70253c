"""Origins with no header, one to a line: a time, two coordinates, a depth in km, and perhaps a magnitude and a name.

Such a file does not say which coordinate is the latitude, unless they have letters such as ``38.46N`` or a comment
names the columns.
"""

import math
import re
from collections.abc import Sequence
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from quakemag.messages import Phrase
from quakemag.numbers import normalise
from quakemag.questions import Question, ReadOptions
from quakemag.readers.bulletins.bulletin import Bulletin
from quakemag.readers.bulletins.quantities import DEPTH_KM, MAGNITUDE, BulletinFields
from quakemag.readers.collect import BulletinOrigin
from quakemag.readers.lines import first_lines, take_lines
from quakemag.readers.origins.placing import OpenPlace, Placing, left_open
from quakemag.readers.result import Report
from quakemag.steps import Steps
from quakemag.tables.cells import Cell
from quakemag.tables.dates import AmbiguousDate, join_date, parse_dates

_NUMBER = r"[-+]?\d+(?:\.\d*)?"
_ZONE = r"(?: ?(?:Z|UTC|GMT))?(?:[-+]\d\d:?\d\d)?"
_LINE = re.compile(
    # An id has a number in it, which a station's code or a word of prose has not.
    r"(?:(?P<id>[A-Za-z_]*\d{3}[\w.-]*|\d\d?|(?:ev|eq|event)_?\d\d?) )??"
    rf"(?P<time>(?:\d{{1,4}}[-/.]\d\d?[-/.]\d{{1,4}}|\d{{8}})[T_ ]\d\d?:\d\d?:\d\d?(?:\.\d*)?{_ZONE}"
    r"|(?:19|20)\d\d(?: \d\d?){5}(?:\.\d*)?"
    r"|(?:19|20)\d{6}[T_ ]?\d{6}(?:\.\d+)?Z?)"
    # A magnitude before the coordinates shows by its having one decimal, where they have three or more.
    r"(?: (?P<leading_type>M[a-z_]{0,4})? ?(?P<leading>\d\.\d)(?=(?: [-+]?\d+\.\d{3,}[NSEW]?){2} [-+]?\d))?"
    r" (?P<first>[-+]?\d{1,3}\.\d+) ?°? ?(?P<first_side>[NSEW])?"
    r" (?P<second>[-+]?\d{1,3}\.\d+) ?°? ?(?P<second_side>[NSEW])?"
    rf" (?:(?P<early_type>M[a-z_]{{0,4}})[ =]?)?(?P<depth>{_NUMBER})(?: ?km| ?(?P<only_type>M[wlsbdc]\w?)$)?"
    rf"(?: (?:(?P<type>M[a-z_]{{0,4}})[ =]?)?(?P<magnitude>{_NUMBER})(?: ?km)?(?: ?(?P<late_type>M[wlsbdc]\w?))?)?"
    r"(?: .*)?",
    re.IGNORECASE | re.ASCII,
)
_SEPARATORS = re.compile(r"[\s,;|]+")
_NAMES = re.compile(r"(?<![a-z])(?:ev?)?(lat|lon|dep|mag)", re.IGNORECASE)
_LEAST_SHARE = 0.75
"""Of the lines that are not comments. A text that only quotes an origin has more prose than that."""
_LEAST_LOG_LINES = 4
"""So many lines at even intervals are a recorder's log, not earthquakes."""


class BareLines:
    format = Phrase("Origins without a header", "无表头的地震基本参数")
    not_an_origin = Phrase(
        "The line is not a time followed by two coordinates and a depth.", "该行不是“时刻、两个坐标、深度”的形式。"
    )


class _Entry(NamedTuple):
    id: str
    time: str
    first: float
    second: float
    has_sides: bool
    """Whether letters settle that ``first`` is the latitude."""
    depth_km: float
    magnitude: float
    magnitude_type: str


def detect(text: str) -> bool:
    """Whether the first line that is not a comment gives an origin, and so do most of the others."""
    entries = [_entry(line) for line in first_lines(text)[:200] if not _is_comment(line)]
    found = [entry for entry in entries if entry]
    if not entries or not entries[0] or len(found) < _LEAST_SHARE * len(entries):
        return False
    steps = np.diff(parse_dates([entry.time for entry in found], "ymd"))
    return len(found) < _LEAST_LOG_LINES or not (steps == steps[0]).all()


def read(file: str, text: str, encoding: str, options: ReadOptions) -> Steps[Report]:
    """Read the origins, whose times are UTC unless they state an offset."""
    out, entries = Bulletin(file, options), dict[int, _Entry]()

    names = _named_columns(text)

    def take(line: str, number: int) -> None:
        if entry := _entry(line, names):
            entries[number] = entry
        elif not _is_comment(line):
            out.skip(number, BareLines.not_an_origin)

    yield from take_lines(text, take, out)
    try:
        times = parse_dates([entry.time for entry in entries.values()], options.date_order)
    except AmbiguousDate as error:
        raise Question(Cell.which_order(file=file, text=str(error)), "date_order") from None
    for (number, entry), time in zip(entries.items(), times, strict=True):
        if np.isnat(time):
            out.bad_field(entry.time, BulletinFields.time, number)
            out.skip(number)
        else:
            origin = BulletinOrigin("", time, entry.first, entry.second, entry.depth_km)
            out.event(entry.id or str(time), origin, entry.magnitude, entry.magnitude_type)
    has_sides = any(entry.has_sides for entry in entries.values())
    longitude_first = _comes_before("lon", "lat", names)
    placings = [Placing()] if has_sides else [Placing(longitude_first), Placing(not longitude_first)]
    return left_open(out.report(BareLines.format, encoding), OpenPlace(file, placings, presumed=bool(names)))


def _named_columns(text: str) -> list[str]:
    """The order of ``lat``, ``lon``, ``dep`` and ``mag`` in the last opening comment to name both coordinates.

    A comment with a digit in it describes a selection, such as "lat 30-40", and not the columns.
    """
    comments = [line for line in takewhile(_is_comment, first_lines(text)) if not any(map(str.isdigit, line))]
    orders = [[name.lower() for name in _NAMES.findall(comment)] for comment in comments]
    return next((names for names in reversed(orders) if "lat" in names and "lon" in names), [])


def _comes_before(one: str, other: str, names: Sequence[str]) -> bool:
    return one in names and other in names[names.index(one) :]


def _is_comment(line: str) -> bool:
    return line.lstrip().startswith(("#", "%"))


def _entry(line: str, names: Sequence[str] = ()) -> _Entry | None:
    """The line's values, or ``None`` if it has another form or they are impossible. ``names`` are a comment's."""
    found = _LINE.fullmatch(_SEPARATORS.sub(" ", normalise(line).replace('"', "")).strip())
    if not found or (_comes_before("mag", "lat", names) and not found["leading"]):
        return None
    depth_km, magnitude = _depth_and_magnitude(found, magnitude_first=_comes_before("mag", "dep", names))
    first, second = _coordinates(found)
    smaller, larger = sorted((abs(first), abs(second)))
    if smaller > 90 or larger > 360 or depth_km < DEPTH_KM.low or depth_km > DEPTH_KM.high:
        return None
    pieces = found["time"].split()
    return _Entry(
        found["id"] or "",
        join_date(pieces) if len(pieces) == 6 or pieces[0].isdigit() else found["time"],
        first,
        second,
        bool(found["first_side"] or found["second_side"]),
        depth_km,
        magnitude if MAGNITUDE.low <= magnitude <= MAGNITUDE.high else math.nan,
        next(filter(None, found.group("leading_type", "early_type", "only_type", "type", "late_type")), ""),
    )


def _depth_and_magnitude(found: re.Match[str], *, magnitude_first: bool) -> tuple[float, float]:
    """Either may be NaN. The depth comes first, unless a comment, a label or the size of the next number says not."""
    first, second = float(found["depth"]), float(found["magnitude"] or "nan")
    if found["leading"]:
        return first, float(found["leading"])
    if magnitude_first or found["early_type"] or found["only_type"] or second > MAGNITUDE.high >= first:
        return second, first
    return first, second


def _coordinates(found: re.Match[str]) -> tuple[float, float]:
    """In degrees north and east, with the latitude first if letters say which it is."""
    sides = [(found[f"{name}_side"] or "").upper() for name in ("first", "second")]
    first, second = (
        -abs(float(found[name])) if side in ("S", "W") else float(found[name])
        for name, side in zip(("first", "second"), sides, strict=True)
    )
    if sides[0] in ("E", "W") or sides[1] in ("N", "S"):
        first, second = second, first
    return first, second
