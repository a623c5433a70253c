"""Splits typed or pasted lines into named cells: by a header if there is one, and otherwise by position."""

import re
from collections.abc import Mapping, Sequence

from quakemag.messages import InputError, Message, Phrase
from quakemag.numbers import normalise, parse_number
from quakemag.readers.table.fields import READING_FIELDS
from quakemag.scales import SCALES
from quakemag.tables.fields import Field, candidates, split_unit, unit_of

Cells = dict[str, str]
Header = Mapping[str, tuple[int, str | None]]
"""By field: its column, and the unit that its heading names."""

MAX_LINES = 500
S_MINUS_P = "S-P="
"""Goes before a time in seconds that stands in place of a distance."""
TYPES = tuple(dict.fromkeys(scale.magnitude_type for scale in SCALES.values()))
COMPONENTS = {"N": "N", "NS": "N", "南北": "N", "E": "E", "EW": "E", "东西": "E", "Z": "Z", "UD": "Z", "垂直": "Z"}

_TYPE_SPELLINGS = {name.replace("_", "").lower(): name for name in TYPES}
_NUMBER_AND_UNIT = re.compile(r"(.*[\d.])\s*(\D+)")
_WRITTEN_OUT = re.compile(
    rf"(?:[^\t]+\t|\S+ )(?:{'|'.join(TYPES)})\s(?:[NEZ]\s)?\d\S*(?:m|m/s)\s\S+\s(?:\d\S*(?:km|deg)|{S_MINUS_P}\S+)"
)
"""A line with its type and units, as the row form writes it. It means the same under any header."""


class Lines:
    layout = Phrase(
        "Write the station, then the amplitude, the period and the distance. A type and a component may follow the "
        "station.",
        "请依次写台站、振幅、周期和震中距；台站之后可写震级类型和分向。",
    )
    unknown_type = Phrase(
        "“{text}” is not a magnitude type here. Use one of: {types}.", "不支持震级类型“{text}”。可用：{types}。"
    )
    unknown_component = Phrase(
        "“{text}” is not a component. Use N, E or Z.", "无法识别分向“{text}”，请使用 N、E 或 Z。"
    )
    two_columns = Phrase("Two columns give the same thing: {names}.", "有两列含义相同：{names}。")
    header_lacks = Phrase(
        "A header must name the station, the amplitude, and the epicentral distance or S−P.",
        "表头必须包含台站、振幅，以及震中距或 S−P。",
    )
    cell_count = Phrase(
        "The header has {expected} columns, and this line has {found}.", "表头有 {expected} 列，此行有 {found} 列。"
    )
    too_long = Phrase(
        "An event holds up to {limit} lines. Open longer reports on the stations page.",
        "每个事件最多 {limit} 行，更长的报告请在“台站偏差”页面打开。",
    )
    s_minus_p = Phrase("S−P time", "S−P 到时差")


_FIELDS = (*READING_FIELDS, Field("s_minus_p", Lines.s_minus_p, "sp sptime tstp sgpg 到时差 sp到时差"))


def read_lines(text: str, *, limit: int = MAX_LINES) -> dict[int, list[Cells] | Message]:
    """By line number: its readings, or why it has none. Blank lines, remarks after # and a header are passed over."""
    numbered = [(number, line) for number, line in enumerate(text.splitlines(), 1) if line.strip()[:1] not in ("", "#")]
    if len(numbered) > limit:
        raise InputError(Lines.too_long(limit=limit))
    first = split_cells(numbered[0][1]) if numbered else []
    header = read_header(first)
    found: dict[int, list[Cells] | Message] = {}
    for number, line in numbered[1:] if header else numbered:
        try:
            cells = split_cells(line)
            is_headed = header and not _WRITTEN_OUT.fullmatch(line)
            found[number] = by_header(cells, header, len(first)) if header and is_headed else by_position(cells)
        except InputError as error:
            found[number] = error.message
    return found


def split_cells(line: str) -> list[str]:
    """Split at tabs, semicolons, commas if one follows the first word, or else spaces. A unit stays with its number."""
    if "\t" in line:
        return [normalise(cell) for cell in line.split("\t")]
    line = normalise(line)
    if ";" in line or re.match(r"[^\s,]*\s*,|\D*,", line):
        return [cell.strip() for cell in line.split(";" if ";" in line else ",")]
    cells: list[str] = []
    for word in line.split():
        rest, unit = split_unit(word)
        if cells and unit and not rest and (word[0] in "([" or cells[-1][-1].isdecimal()):
            cells[-1] += f" {word}"
        else:
            cells.append(word)
    return cells


def read_header(cells: Sequence[str]) -> Header | None:
    """The columns that a header line names, or ``None`` if the line is not a header."""
    found = candidates(cells, _FIELDS, {})
    if len(found) < 2 or any(cell[:1].isdecimal() for cell in cells):
        return None
    header = {}
    for name, columns in found.items():
        field, _, unit = name.partition("_") if name.startswith("distance_") else (name, "", "")
        if len(columns) > 1:
            raise InputError(Lines.two_columns(names=[cells[column] for column in columns]))
        header[field] = (columns[0], unit or unit_of(cells[columns[0]]))
    has_amplitude = "amplitude" in header or {"amplitude_north", "amplitude_east"} <= header.keys()
    if not has_amplitude or "station" not in header or header.keys().isdisjoint({"distance", "s_minus_p"}):
        raise InputError(Lines.header_lacks)
    return header


def by_header(cells: Sequence[str], header: Header, width: int) -> list[Cells]:
    """One reading, or two where north and east have columns of their own."""
    if len(cells) < width or any(cells[width:]):
        raise InputError(Lines.cell_count(expected=width, found=len(cells)))
    named = {}
    for name, (column, unit) in header.items():
        if name.startswith("amplitude") and name != "amplitude_unit" and "amplitude_unit" in header:
            unit = cells[header["amplitude_unit"][0]] or unit
        is_bare_number = cells[column][-1:] in tuple("0123456789.")
        named[name] = f"{cells[column]} {unit}" if unit and is_bare_number else cells[column]
    if not named.get("distance"):
        named["distance"] = S_MINUS_P + named["s_minus_p"] if named.get("s_minus_p") else ""
    sides = {"N": "north", "E": "east"}
    pair = [
        named
        | {"component": letter, "amplitude": amplitude, "period": named.get(f"period_{side}", named.get("period", ""))}
        for letter, side in sides.items()
        if (amplitude := named.get(f"amplitude_{side}"))
    ]
    return pair or [named]


def by_position(cells: Sequence[str]) -> list[Cells]:
    """Station, optional type and component, amplitude, optional period, distance."""
    station, *rest = cells
    named = {"station": station}
    for name in ("type", "component"):
        is_word = bool(rest) and rest[0][:1].isalpha() and (name == "component" or rest[0].upper() not in COMPONENTS)
        if is_word or (len(rest) > 3 and not rest[0]):
            named[name] = rest.pop(0)
    while len(rest) > 3 and not rest[-1]:
        rest.pop()
    # A number and two more are likelier a reading without its station than a numbered station without its period.
    if len(rest) not in (2, 3) or (len(cells) == 3 and not any(map(str.isalpha, station))):
        raise InputError(Lines.layout)
    return [named | {"amplitude": rest[0], "period": rest[1] if len(rest) == 3 else "", "distance": rest[-1]}]


def known_type(text: str) -> str | None:
    """The magnitude type that the text spells. ``Ms(BB)``, ``MS_BB`` and ``msbb`` are one, but ``mB`` is not ``mb``."""
    return None if text == "mB" else _TYPE_SPELLINGS.get(re.sub(r"[\W_]", "", text).lower())


def magnitude_type(text: str) -> str:
    if (name := known_type(text)) is None:
        raise InputError(Lines.unknown_type(text=text, types=TYPES))
    return name


def component(text: str) -> str:
    """``N``, ``E``, ``Z`` or nothing, also from a channel's code."""
    name = text.upper()
    name = name[-1] if re.fullmatch("[BEHLS][HLN][NEZ]", name) else name
    if name and name not in COMPONENTS:
        raise InputError(Lines.unknown_component(text=text))
    return COMPONENTS.get(name, "")


def quantity(text: str, name: Phrase) -> tuple[float, str | None]:
    """A number, and its unit if one follows it."""
    if found := _NUMBER_AND_UNIT.fullmatch(text):
        rest, unit = split_unit(found[2])
        if unit and not rest:
            return parse_number(found[1], name), unit
    return parse_number(text, name), None
