"""A column of dates and times, in their usual spellings."""

import contextlib
import re
from collections.abc import Sequence
from datetime import datetime, timedelta

import numpy as np
from numpy.typing import NDArray

from quakemag.numbers import normalise
from quakemag.questions import DATE_ORDERS

__all__ = ["DATE_ORDERS", "AmbiguousDate", "full_year", "join_date", "parse_dates"]

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_CLOCK = re.compile(
    r"(?P<before>上午|下午)? ?(?<!\d)(?P<h>\d\d?)[:时時](?P<m>\d\d?)"
    r"(?:[:分](?P<s>\d\d?(?:[.,]\d*)?)?秒?)? ?(?P<after>[ap]\.?m\.?)?"
    r" ?(?:z|utc|gmt)?(?:(?P<sign>[+-])(?P<zone_h>\d\d?):?(?P<zone_m>\d\d)?)?$"
)
_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?)?", re.ASCII)
_COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)(?:[ t_]?(\d\d)(\d\d)(\d\d(?:\.\d+)?)z?)?")
_COMPACT_DAY = re.compile(r"(\d{4})(\d\d)(\d\d)[ t_]+(?=\d\d?:)")
_COMPACT_CLOCK = re.compile(r"(\d\d)(\d\d)(\d\d(?:\.\d+)?)")
_SHARE_OF_DAY = re.compile(r"0[.,]\d+")
_MIDNIGHT = re.compile(r"[ T]0?0:00(?::00(?:\.0+)?)?$")
_NO_DAY = re.compile(r"^(?:1899[-/]12[-/]3[01]|1900[-/]0?1[-/]0?[01])[ T]")
_FLOAT = re.compile(r"\d{1,4}\.0+|\d\.\d+[eE][-+]\d\d", re.ASCII)
_SERIAL = re.compile(r"\d{5}(?:[.,]\d+)?")
_UNIX = re.compile(r"\d{9,10}(?:\.\d+)?|1\d{12}")
_SPREADSHEET_EPOCH = datetime(1899, 12, 30)
_LAST_SHORT_YEAR = 49


class AmbiguousDate(Exception):
    """Its argument can be read in more than one order."""


def parse_dates(cells: Sequence[str], order: str | None) -> NDArray[np.datetime64]:
    """NaT where a cell holds no date. A time with a zone is turned into UTC.

    Without ``order``, it is the one that fits the most cells; a tie between different readings is ambiguous.
    """
    if all(map(_ISO.fullmatch, cells)):
        with contextlib.suppress(ValueError):
            return np.array(cells, dtype="datetime64[ms]")
    options = [_readings(normalise(cell).lower()) for cell in cells]
    if order is None:
        counts = {name: sum(name in option for option in options) for name in DATE_ORDERS}
        order, *others = (name for name, count in counts.items() if count == max(counts.values()))
        for cell, option in zip(cells, options, strict=True):
            if any(option.get(other) != option.get(order) for other in others):
                raise AmbiguousDate(cell)
    return np.array([option.get(order) for option in options], dtype="datetime64[ms]")


def join_date(pieces: Sequence[str]) -> str:
    """One cell from several: a date, or year, month and day; then a time, or hour, minute and perhaps second."""
    if len(pieces) == 2 and _ISO.fullmatch(whole := f"{pieces[0]} {pieces[1]}"):
        return whole
    pieces = [normalise(piece) for piece in pieces]
    if not any(pieces):
        return ""
    plain = [_plain_number(piece) for piece in pieces]
    if len(pieces) > 2 and all(piece.isdigit() and len(piece) < 5 for piece in plain[:3]):
        date, first_of_clock = "{}年{}月{}日".format(*plain), 3
    else:
        date, first_of_clock = _MIDNIGHT.sub("", pieces[0]), 1
    is_clock_in_parts = len(pieces) > first_of_clock + 1
    clock = ":".join((plain if is_clock_in_parts else pieces)[first_of_clock:])
    # A spreadsheet holds a time of day as a share of one, and shows it on its first day if formatted as a date.
    clock = _NO_DAY.sub("", clock)
    if _SHARE_OF_DAY.fullmatch(clock):
        seconds = round(float(clock.replace(",", ".")) * 86_400, 2)
        clock = f"{seconds // 3600:.0f}:{seconds // 60 % 60:.0f}:{seconds % 60:.2f}"
    elif digits := _COMPACT_CLOCK.fullmatch(clock.zfill(6) if clock.isdigit() and len(clock) == 5 else clock):
        clock = ":".join(digits.groups())
    elif not is_clock_in_parts and not _CLOCK.match(clock.lower()) and _readings(clock.lower()):
        return clock  # A full date and time makes the other column redundant.
    if date.isdigit() and (day := _readings(date).get("ymd")):
        date = day.date().isoformat()
    return f"{date} {clock}".strip()


def _plain_number(text: str) -> str:
    """``2019.0`` or ``2.019e+03``, as programs write a table of floats, becomes ``2019``. Other text stays."""
    return f"{float(text):.6f}".rstrip("0").rstrip(".") if _FLOAT.fullmatch(text) else text


def full_year(year: int) -> int:
    """The year that two digits stand for, from 1950 to 2049. A longer one stays as it is."""
    if year > 99:
        return year
    return year + (2000 if year <= _LAST_SHORT_YEAR else 1900)


def _readings(cell: str) -> dict[str, datetime]:
    """The cell's meaning under each order in which it has one."""
    try:
        if compact := _COMPACT.fullmatch(cell):
            cell = "{}-{}-{} {}:{}:{}".format(*compact.groups("0"))
        elif compact := _COMPACT_DAY.match(cell):
            cell = "{}-{}-{} ".format(*compact.groups()) + cell[compact.end() :]
        elif _SERIAL.fullmatch(cell):
            seconds = round(float(cell.replace(",", ".")) * 86_400, 2)
            return dict.fromkeys(DATE_ORDERS, _SPREADSHEET_EPOCH + timedelta(seconds=seconds))
        elif _UNIX.fullmatch(cell):
            seconds = float(cell) / (1000 if len(cell) == 13 and cell.isdigit() else 1)
            return dict.fromkeys(DATE_ORDERS, datetime(1970, 1, 1) + timedelta(seconds=seconds))
        clock = _CLOCK.search(cell)
        time = _time_of_day(clock) if clock else timedelta()
        return {order: day + time for order, day in _days(cell[: clock.start()] if clock else cell).items()}
    except (ValueError, OverflowError):
        return {}


def _time_of_day(clock: re.Match[str]) -> timedelta:
    hours, minutes, seconds = int(clock["h"]), int(clock["m"]), float((clock["s"] or "0").replace(",", "."))
    if half := clock["before"] or clock["after"]:
        hours = hours % 12 + (12 if half[0] in "p下" else 0)
    if hours > 24 or minutes > 59 or seconds >= 61:
        raise ValueError(clock[0])
    zone = timedelta(hours=int(clock["zone_h"] or 0), minutes=int(clock["zone_m"] or 0))
    return timedelta(hours=hours, minutes=minutes, seconds=seconds) + (zone if clock["sign"] == "-" else -zone)


def _days(text: str) -> dict[str, datetime]:
    numbers = re.findall(r"\d+", text)
    month = next((index + 1 for index, name in enumerate(_MONTHS) if name in text), None)
    if month and len(numbers) == 2:
        numbers.insert(1, str(month))
        layouts = dict.fromkeys(DATE_ORDERS, "ymd" if len(numbers[0]) == 4 else "dmy")
    elif len(numbers) != 3:
        return {}
    elif len(numbers[0]) == 4 or "年" in text:
        layouts = dict.fromkeys(DATE_ORDERS, "ymd")
    else:
        layouts = {order: order for order in DATE_ORDERS}
    days = {}
    for order, layout in layouts.items():
        year, month_number, day = (int(numbers[layout.index(part)]) for part in "ymd")
        try:
            days[order] = datetime(full_year(year), month_number, day)
        except ValueError:
            continue
    return days
