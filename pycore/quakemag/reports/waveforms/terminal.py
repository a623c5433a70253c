"""The readings as a terminal shows them: a table for each event, under a heading."""

import math
from collections.abc import Iterator
from itertools import groupby

from quakemag.frames import Frame
from quakemag.messages import Message, Phrase
from quakemag.reports.waveforms.tables import amplitude_text, distance_text
from quakemag.waveforms.origins import Origin, write_time
from quakemag.waveforms.results import Measurements
from quakemag.waveforms.rows import MeasuredRow


class Headings:
    event = Phrase("{time}  {place}  depth {depth}", "{time}  {place}  深度 {depth}")
    named = Phrase("{name}\n{origin}", "{name}\n{origin}")
    unknown = Phrase("unknown", "未知")


def event_tables(measurements: Measurements) -> Iterator[tuple[Message, Frame]]:
    """Yield each event's heading, and its readings as text with the digits that matter. Flags come last."""
    for event, group in groupby(measurements.rows, key=lambda row: row.event):
        cells = [_cells(row) for row in group]
        yield _heading(measurements.origins[event]), {name: [each[name] for each in cells] for name in cells[0]}


def _heading(origin: Origin) -> Message:
    longitude = origin.longitude - 360 if origin.longitude > 180 else origin.longitude
    north, east = "S" if origin.latitude < 0 else "N", "W" if longitude < 0 else "E"
    place = f"{abs(origin.latitude):.3f}°{north} {abs(longitude):.3f}°{east}"
    depth = Headings.unknown if math.isnan(origin.depth_km) else f"{origin.depth_km:.1f} km"
    time = write_time(origin.time_s)
    heading = Headings.event(time=time, place=place, depth=depth)
    return heading if time.startswith(origin.id) else Headings.named(name=origin.id, origin=heading)


def _cells(row: MeasuredRow) -> dict[str, str]:
    return {
        "channel": str(row.id),
        "type": row.scale.magnitude_type,
        "distance": distance_text(row).replace("\xa0", " "),
        "amplitude": amplitude_text(row).replace("\xa0", " ") if row.swing else "",
        "period_s": _fixed(row.period_s, 2),
        "time_s": _fixed(row.time_s, 1),
        "magnitude": _fixed(row.magnitude, 2),
        "flags": " ".join(row.flags),
    }


def _fixed(value: float, decimals: int) -> str:
    return "" if math.isnan(value) else f"{value:z.{decimals}f}"
