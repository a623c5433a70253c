"""One reading as it was written: read from a line's cells, and written back as a line."""

import re
from dataclasses import dataclass

from quakemag.event_sheet import lines
from quakemag.messages import InputError, Phrase
from quakemag.readings import COMPONENT_LETTERS, Component
from quakemag.scales import Quantities
from quakemag.stations import split_station, station_name

S_MINUS_P = "s-p"
"""The unit of a distance that is given as a time in seconds."""

_TIME = re.compile(r"s-?p\s*[=:]?\s*(.*)", re.IGNORECASE)


class Entries:
    no_station = Phrase("The station is missing.", "缺少台站。")
    remark = Phrase("A station's name cannot begin with #.", "台站名不能以 # 开头。")
    period_unit = Phrase("The period must be in seconds.", "周期的单位必须是秒。")
    time_unit = Phrase("S−P must be in seconds.", "S−P 的单位必须是秒。")


@dataclass(frozen=True, kw_only=True)
class Entry:
    """One reading as it was written.

    Attributes
    ----------
    station, magnitude_type, component : str
        The station's or channel's id, a type such as ``ML``, and ``N``, ``E``, ``Z`` or nothing.
    amplitude, amplitude_unit, period_s, distance, distance_unit
        The distance is epicentral, in ``km`` or ``deg``, or with the unit ``s-p`` a time in seconds.
    line, part : int
        The line's number, from 1, and the reading's place in that line, from 0.
    """

    station: str
    magnitude_type: str
    component: str = ""
    amplitude: float
    amplitude_unit: str
    period_s: float | None = None
    distance: float
    distance_unit: str
    line: int = 0
    part: int = 0

    @property
    def text(self) -> str:
        """A line that states its type and units, so that no setting or header changes its meaning."""
        distance = write_value(self.distance)
        cells = [
            self.station,
            self.magnitude_type,
            self.component,
            write_value(self.amplitude) + self.amplitude_unit,
            "-" if self.period_s is None else write_value(self.period_s),
            lines.S_MINUS_P + distance if self.distance_unit == S_MINUS_P else distance + self.distance_unit,
        ]
        return ("\t" if re.search(r"[\s,;]", self.station) else " ").join(filter(None, cells))


def write_value(value: float) -> str:
    return f"{value:.12g}"


def entry_of(cells: lines.Cells, magnitude_type: str, amplitude_unit: str, distance_unit: str) -> Entry:
    """Read one reading's cells, in these units unless they state their own. ``InputError`` names the field at fault."""
    station, written = split_station(cells["station"]), cells["station"]
    if not station.code or written.startswith("#"):
        raise InputError(Entries.remark if station.code else Entries.no_station, field="station")
    if not station.network:
        written = station_name(cells.get("network", ""), written)
    component = lines.component(cells.get("component", "")) or COMPONENT_LETTERS[Component.of_channel(station.channel)]
    amplitude, own_unit = _quantity(cells.get("amplitude", ""), Quantities.amplitude, "amplitude")
    period_s = None
    if cells.get("period", "") not in ("", "-"):
        period_s, period_unit = _quantity(cells["period"], Quantities.period, "period")
        if period_unit not in (None, "s"):
            raise InputError(Entries.period_unit, field="period")
    if (time := _TIME.fullmatch(cells["distance"])) or distance_unit == S_MINUS_P:
        distance, unit = _quantity(time[1] if time else cells["distance"], lines.Lines.s_minus_p, "distance")
        if unit not in (None, "s"):
            raise InputError(Entries.time_unit, field="distance")
        unit = S_MINUS_P
    else:
        distance, unit = _quantity(cells["distance"], Quantities.distance, "distance")
    return Entry(
        station=written,
        magnitude_type=magnitude_type,
        component=component,
        amplitude=amplitude,
        amplitude_unit=own_unit or amplitude_unit,
        period_s=period_s,
        distance=distance,
        distance_unit=unit or distance_unit,
    )


def _quantity(text: str, name: Phrase, field: str) -> tuple[float, str | None]:
    try:
        return lines.quantity(text, name)
    except InputError as error:
        raise InputError(error.message, field=field) from None
