"""Where the fields stand in Hypoinverse's two archive layouts. Columns count from 1, as in the manual."""

import re
from typing import NamedTuple

# Month, day, hour and minute. Fortran also takes a single digit on the left of its field.
_MINUTE = r"(?:[ 01]\d|\d )(?:[ 0-3]\d|\d )(?:[ 0-2][ \d]|\d )(?:[ 0-6][ \d]|\d )"
_PLACE = r"[ \d]{6}[ SNsn][ \d]{7}[ EWew][ \d]{4}"


def _at(first: int, last: int = 0) -> slice:
    return slice(first - 1, last or first)


_ABSENT = slice(0, 0)


class Measure(NamedTuple):
    """The columns of a station's amplitude or its coda."""

    value: slice
    weight: slice
    magnitude: slice
    label: slice
    unused: slice


class HypoinverseLayout(NamedTuple):
    name: str
    header: re.Pattern[str]
    station_line: re.Pattern[str]
    year_digits: int
    decimals: int
    """Of the primary magnitudes, and those of stations."""
    id: slice
    primary: tuple[tuple[slice, slice], tuple[slice, slice]]
    """The label and value of the event's magnitudes from amplitudes and from codas."""
    alternates: tuple[int, int, int]
    """Where the label stands before the alternate two, and before the preferred one."""
    codes: tuple[slice, slice, slice, slice]
    """Station, its fifth letter, network and channel."""
    times: tuple[slice, slice, slice, slice, slice]
    """The minute; P's remark and seconds; S's."""
    path: tuple[slice, slice]
    period: slice
    unit: slice
    instrument: slice
    amplitude: Measure
    coda: Measure


Y2000 = HypoinverseLayout(
    "Hypoinverse (Y2000)",
    re.compile(rf"(?:19|20)\d\d{_MINUTE}{_PLACE}", re.ASCII),
    re.compile(rf"\w.{{6}} .{{4}} .{{3}}[ \d](?:19|20)\d\d{_MINUTE}", re.ASCII),
    year_digits=4,
    decimals=2,
    id=_at(137, 146),
    primary=((_at(122), _at(37, 39)), (_at(118), _at(71, 73))),
    alternates=(130, 155, 147),
    codes=(_at(1, 5), _ABSENT, _at(6, 7), _at(10, 12)),
    times=(_at(18, 29), _at(14, 15), _at(30, 34), _at(47, 48), _at(42, 46)),
    path=(_at(75, 78), _at(92, 94)),
    period=_at(84, 86),
    unit=_at(62, 63),
    instrument=_at(114, 115),
    amplitude=Measure(_at(55, 61), _at(82), _at(98, 100), _at(111), _at(119)),
    coda=Measure(_at(88, 91), _at(83), _at(95, 97), _at(110), _at(120)),
)
OLDER = HypoinverseLayout(
    "Hypoinverse",
    re.compile(rf"[ \d]\d{_MINUTE}{_PLACE}", re.ASCII),
    re.compile(rf"[ \w]{{4}}.{{3}}[ \d].[ \d]\d{_MINUTE}[ \d.-]{{5}}", re.ASCII),
    year_digits=2,
    decimals=1,
    id=_at(129, 138),
    primary=((_at(114), _at(35, 36)), (_at(110), _at(68, 69))),
    alternates=(122, 146, 139),
    codes=(_at(1, 4), _at(95), _at(99, 100), _at(96, 98)),
    times=(_at(10, 19), _at(5, 6), _at(20, 24), _at(37, 38), _at(32, 36)),
    path=(_at(59, 62), _at(76, 78)),
    period=_at(68, 70),
    unit=_ABSENT,
    instrument=_ABSENT,
    amplitude=Measure(_at(45, 47), _at(66), _at(81, 82), _at(94), _ABSENT),
    coda=Measure(_at(72, 75), _at(67), _at(79, 80), _at(93), _ABSENT),
)
