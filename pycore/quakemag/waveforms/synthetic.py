"""Simulated stations, written as real miniSEED, StationXML and QuakeML, so that examples take the path of real data."""

import math
import struct
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from html import escape
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quakemag.frames import of_each
from quakemag.grouping import Floats
from quakemag.quakeml import write_quakeml
from quakemag.readings import Events, Readings, Stations
from quakemag.waveforms.io.trace import ChannelId
from quakemag.waveforms.origins import Origin
from quakemag.waveforms.processing.ground_motion import fast_size
from quakemag.waveforms.quality.clipping import FULL_SCALE
from quakemag.waveforms.responses import Response
from quakemag.waveforms.responses.filters import PolesZeros

_DIRECTIONS = {"Z": (0, -90), "N": (0, 0), "E": (90, 0)}
"""Azimuth and dip."""
_RECORD_POWER, _DATA_OFFSET, _INTEGERS = 12, 64, 3
_SAMPLES_IN_A_RECORD = (2**_RECORD_POWER - _DATA_OFFSET) // 4


@dataclass(frozen=True)
class SimulatedStation:
    """A three-component seismometer, damped to 0.707, on a 24-bit digitiser."""

    code: str
    latitude: float
    longitude: float
    network: str = "XX"
    rate_hz: int = 100
    period_s: float = 60
    counts_per_m_s: float = 1e9

    def id(self, component: str) -> ChannelId:
        return ChannelId(self.network, self.code, "00", f"{'H' if self.rate_hz >= 80 else 'B'}H{component}")

    @property
    def poles(self) -> tuple[complex, complex]:
        part = math.tau / self.period_s / math.sqrt(2)
        return complex(-part, part), complex(-part, -part)

    @property
    def response(self) -> Response:
        return Response(self.counts_per_m_s, (PolesZeros((0j, 0j), self.poles),))

    def counts(self, velocity_m_s: Floats) -> NDArray[np.int32]:
        """Return the counts that the station records of a ground velocity in m/s, clipped at full scale."""
        size = fast_size(len(velocity_m_s) * 5 // 4)
        spectrum = np.fft.rfft(velocity_m_s, size) * self.response.evaluate(np.fft.rfftfreq(size, 1 / self.rate_hz))
        counts = np.rint(np.fft.irfft(spectrum, size)[: len(velocity_m_s)])
        return np.asarray(np.clip(counts, -FULL_SCALE, FULL_SCALE - 1), dtype=np.int32)

    def record(self, component: str, start_s: float, velocity_m_s: Floats) -> bytes:
        """Return those counts as miniSEED. ``component`` is Z, N or E, and ``start_s`` is seconds since 1970."""
        return to_miniseed(self.id(component), start_s, self.rate_hz, self.counts(velocity_m_s))


def to_miniseed(id: ChannelId, start_s: float, rate_hz: int, counts: NDArray[Any]) -> bytes:
    """Write counts as miniSEED 2: 32-bit integers in records of 4,096 bytes."""
    name = f"{id.station:5}{id.location:2}{id.channel:3}{id.network:2}".encode("ascii")
    records = []
    for number, first in enumerate(range(0, len(counts), _SAMPLES_IN_A_RECORD), 1):
        samples = counts[first : first + _SAMPLES_IN_A_RECORD]
        ticks = round((start_s + first / rate_hz) * 10_000)
        time = datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=ticks // 10_000)
        day = time.timetuple().tm_yday
        header = b"%06dD %s" % (number % 1_000_000, name)
        header += struct.pack(">HHBBBxH", time.year, day, time.hour, time.minute, time.second, ticks % 10_000)
        header += struct.pack(">Hhh3xB4xHH", len(samples), rate_hz, 1, 1, _DATA_OFFSET, 48)
        header += struct.pack(">HHBBBx", 1000, 0, _INTEGERS, 1, _RECORD_POWER)
        content = header.ljust(_DATA_OFFSET, b"\0") + samples.astype(">i4").tobytes()
        records.append(content.ljust(2**_RECORD_POWER, b"\0"))
    return b"".join(records)


def to_stationxml(stations: Sequence[SimulatedStation]) -> bytes:
    networks = "".join(
        f'<Network code="{escape(network)}">{"".join(_station(each) for each in stations if each.network == network)}'
        "</Network>\n"
        for network in dict.fromkeys(station.network for station in stations)
    )
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<FDSNStationXML xmlns="http://www.fdsn.org/xml/station/1" schemaVersion="1.1">'
        f"<Source>quakemag (simulated)</Source><Created>2000-01-01T00:00:00Z</Created>\n{networks}</FDSNStationXML>\n"
    ).encode()


def to_quakeml(origins: Sequence[Origin]) -> bytes:
    """Write the origins and their magnitudes, without picks."""
    events = Events.of(
        len(origins),
        id=[f"smi:local/{origin.id or round(origin.time_s)}" for origin in origins],
        time=[round(origin.time_s * 1000) for origin in origins],
        **of_each(origins, "latitude", "longitude", "depth_km", "magnitude", "magnitude_type"),
    )
    readings = Readings.of(0, events=events, stations=Stations.of(0), types=(), files=())
    return write_quakeml(readings, id="smi:local/simulated")


def _station(station: SimulatedStation) -> str:
    place = f"<Latitude>{station.latitude}</Latitude><Longitude>{station.longitude}</Longitude><Elevation>0</Elevation>"
    units = "<InputUnits><Name>m/s</Name></InputUnits><OutputUnits><Name>count</Name></OutputUnits>"
    at_hz = station.rate_hz / 10
    size = float(abs(station.response.evaluate(at_hz)))
    gain = f"<Value>{size}</Value><Frequency>{at_hz}</Frequency>"
    roots = "".join(
        f'<{tag} number="{number}"><Real>{root.real}</Real><Imaginary>{root.imag}</Imaginary></{tag}>'
        for tag, both in (("Zero", (0j, 0j)), ("Pole", station.poles))
        for number, root in enumerate(both)
    )
    response = (
        f'<Response><InstrumentSensitivity>{gain}{units}</InstrumentSensitivity><Stage number="1"><PolesZeros>{units}'
        "<PzTransferFunctionType>LAPLACE (RADIANS/SECOND)</PzTransferFunctionType>"
        f"<NormalizationFactor>{station.counts_per_m_s / size}</NormalizationFactor>"
        f"<NormalizationFrequency>{at_hz}</NormalizationFrequency>{roots}</PolesZeros>"
        f"<StageGain>{gain}</StageGain></Stage></Response>"
    )
    channels = "".join(
        f'<Channel code="{station.id(letter).channel}" locationCode="00" startDate="2000-01-01T00:00:00Z">{place}'
        f"<Depth>0</Depth><Azimuth>{azimuth}</Azimuth><Dip>{dip}</Dip><SampleRate>{station.rate_hz}</SampleRate>"
        f"{response}</Channel>\n"
        for letter, (azimuth, dip) in _DIRECTIONS.items()
    )
    return f'<Station code="{escape(station.code)}">{place}<Site><Name>Simulated</Name></Site>\n{channels}</Station>\n'
