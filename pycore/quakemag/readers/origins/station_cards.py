"""Station coordinates as HYPO71's cards give them, and SEISAN's STATION0.HYP, which extends those.

Columns: 2-6 code, 7-8 degrees, 9-13 minutes, 14 N or S, 15-17 degrees, 18-22 minutes, 23 E or W, 24-27 elevation in m.
"""

import re

from quakemag.messages import Phrase, Problem
from quakemag.readers.bulletins.bulletin import Bulletins
from quakemag.readers.lines import first_lines
from quakemag.readings import Stations

_MINUTES = r"[ 0-5][ \d]\.[ \d]{2}|[ 0-5][ \d]{3}\d|[ \d]\.\d{3}|60\.00|60000"
_CARD = re.compile(
    rf"(?P<sign>[- *\d])(?P<code>(?! {{5}})[ -~]{{5}})(?P<latitude>[ \d]{{2}})(?P<latitude_minutes>{_MINUTES})"
    rf"(?P<north>[NS ])(?P<longitude>[ \d]\d\d|  [ \d])(?P<longitude_minutes>{_MINUTES})(?P<east>[EW ])"
    r"(?P<elevation>.{4})(?!\d)",
    re.ASCII | re.IGNORECASE,
)
_CARD_COLUMNS = 27
_PREAMBLE = re.compile(r"RESET|HEAD| *[#!]", re.IGNORECASE)
_ELEVATION = re.compile(r" *(?:[-+]?\d+\.?\d*)? *")


class StationCards:
    no_hemisphere = Phrase(
        "The longitude has no E or W in column 23. HYPO71 reads a blank as west, and SEISAN as east. Add the letter.",
        "经度在第 23 列没有 E 或 W。HYPO71 将空白视为西经，SEISAN 则视为东经。请补上该字母。",
    )


def detect(text: str) -> bool:
    """Whether station cards come first, or next after the program's settings."""
    card = _card(next((line for line in first_lines(text) if not _PREAMBLE.match(line)), ""))
    if card is None:
        return False
    # Without a hemisphere, only a name and the decimal points tell a card from a row of any numbers.
    has_points = "." in card["latitude_minutes"] and "." in card["longitude_minutes"]
    return card["east"] != " " or (has_points and card["code"].lstrip()[0].isalpha())


def read(file: str, text: str) -> tuple[Stations, list[Problem]]:
    """Read every card. Of two with one code the first counts, as in SEISAN. A blank line ends each run of cards."""
    places: dict[str, tuple[float, float, float]] = {}
    problems, is_among_cards = [], False
    for number, line in enumerate(text.split("\n"), 1):
        card = _card(line)
        is_among_cards = card is not None or (is_among_cards and bool(line.partition("!")[0].strip()))
        if card and card["east"] == " ":
            problems.append(Problem(file, number, StationCards.no_hemisphere()))
        elif card and (place := _place(card)):
            places.setdefault(card["code"].strip(), place)
        elif is_among_cards:
            problems.append(Problem(file, number, Bulletins.misaligned()))
    columns = dict(zip(("latitude", "longitude", "elevation_m"), zip(*places.values(), strict=True), strict=False))
    return Stations.of(len(places), code=list(places), **columns), problems


def _card(line: str) -> re.Match[str] | None:
    """The line's fields, if it is a card. A comment begins with ``!``."""
    card = _CARD.match(line.partition("!")[0].ljust(_CARD_COLUMNS))
    return card if card and _ELEVATION.fullmatch(card["elevation"]) else None


def _place(card: re.Match[str]) -> tuple[float, float, float] | None:
    """Degrees north, degrees east and metres, or ``None`` if there is no such place."""
    latitude, longitude = (_degrees(card[name], card[f"{name}_minutes"]) for name in ("latitude", "longitude"))
    if latitude > 90 or longitude > 360:
        return None
    elevation_m = float(card["elevation"].strip() or "nan")
    return (
        -latitude if card["north"] in "Ss" else latitude,
        -longitude if card["east"] in "Ww" else longitude,
        -elevation_m if card["sign"] == "-" else elevation_m,  # The field has no room for −1000.
    )


def _degrees(degrees: str, minutes: str) -> float:
    """Minutes without a point have three decimals."""
    in_minutes = float(minutes.replace(" ", "0")) / (1 if "." in minutes else 1000)
    return int(degrees.strip() or 0) + in_minutes / 60
