"""Station coordinates as HYPO71's cards give them, and SEISAN's STATION0.HYP, which extends those.

Columns: 2-6 code, 7-8 degrees, 9-13 minutes, 14 N or S, 15-17 degrees, 18-22 minutes, 23 E or W, 24-27 elevation in m.
"""

import re

from quakemag.messages import Problem
from quakemag.readers.bulletins.bulletin import Bulletins
from quakemag.readers.lines import first_lines
from quakemag.readings import Stations

_MINUTES = r"[ 0-5][ \d](?:\.\d[ \d]|\d{3})|[ \d]\.\d{3}|60\.00"
_CARD = re.compile(
    rf"(?P<sign>[- *\d])(?P<code>(?! {{5}})[ -~]{{5}})(?P<latitude>[ \d]{{2}})(?P<latitude_minutes>{_MINUTES})"
    rf"(?P<north>[NS ])(?P<longitude>[ \d]\d\d|  [ \d])(?P<longitude_minutes>{_MINUTES})(?P<east>[EW])"
    r"(?P<elevation>(?=.{4}) {0,3}-?\d{1,4}?(?<=.{27})| *$| {4})",
    re.ASCII | re.IGNORECASE,
)


def is_station_card(line: str) -> bool:
    """Whether a line places a station, and names its hemisphere of longitude."""
    return _CARD.match(line) is not None


def detect(text: str) -> bool:
    """Whether station cards come first, or next after the program's settings."""
    lines = (line for line in first_lines(text) if not line.upper().startswith(("RESET", "HEAD", "#")))
    return is_station_card(next(lines, ""))


def read(file: str, text: str) -> tuple[Stations, list[Problem]]:
    """Read the cards up to the blank line that ends them. Of two with one code the first counts, as in SEISAN."""
    places: dict[str, tuple[float, float, float]] = {}
    problems = []
    for number, line in enumerate(text.split("\n"), 1):
        if places and not line.strip():
            break
        card = _CARD.match(line)
        if card and (place := _place(card)):
            places.setdefault(card["code"].strip(), place)
        elif card or places:
            problems.append(Problem(file, number, Bulletins.misaligned()))
    columns = dict(zip(("latitude", "longitude", "elevation_m"), zip(*places.values(), strict=True), strict=False))
    return Stations.of(len(places), code=list(places), **columns), problems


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
