"""Where the fields stand in ISF and in GSE2.0. Columns in comments count from 1, as in the standards."""

from typing import NamedTuple

DISTANCE, AZIMUTH = slice(6, 12), slice(13, 18)  # 7-12 and 14-18
EVENT_MAGNITUDE = slice(6, 10)  # 7-10


class IsfLayout(NamedTuple):
    name: str
    latitude: slice
    longitude: slice
    depth: slice
    origin_id: slice
    phase: slice
    time: slice
    amplitude: slice
    period: slice
    magnitudes: tuple[tuple[slice, slice], ...]
    """The type and the value of each station magnitude."""


ISF = IsfLayout(
    "ISF / IMS1.0",
    latitude=slice(36, 44),  # 37-44
    longitude=slice(45, 54),  # 46-54
    depth=slice(71, 76),  # 72-76
    origin_id=slice(128, 139),  # 129-136, and to 139 in ISF 2
    phase=slice(19, 27),  # 20-27
    time=slice(28, 40),  # 29-40
    amplitude=slice(83, 92),  # 84-92
    period=slice(93, 98),  # 94-98
    magnitudes=((slice(103, 108), slice(109, 113)),),  # 104-108; 110-113, after a < or > in 109
)
GSE = IsfLayout(
    "GSE2.0",
    latitude=slice(25, 33),  # 26-33
    longitude=slice(34, 43),  # 35-43
    depth=slice(47, 52),  # 48-52
    origin_id=slice(114, 123),  # 115-122
    phase=slice(23, 30),  # 24-30
    time=slice(42, 52),  # 43-52
    amplitude=slice(94, 104),  # 95-103, and one further in some bulletins
    period=slice(104, 109),  # 105-109
    magnitudes=((slice(110, 112), slice(112, 116)), (slice(117, 119), slice(119, 123))),  # 111-116 and 118-123
)
