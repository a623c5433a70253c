"""A simulated network and its earthquakes, whose Q, sites and sources are known."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from quakemag.attenuation.brune import SourceSettings, lg_corner_hz, lg_moment_over_level
from quakemag.attenuation.models import SHEAR_VELOCITY_KM_S, QModel, Spreading
from quakemag.grouping import Floats
from quakemag.scales.moment import MOMENT_MAGNITUDE
from quakemag.waveforms.origins import Origin, parse_time
from quakemag.waveforms.processing.ground_motion import fast_size
from quakemag.waveforms.spectra.analysis import FREE_SURFACE
from quakemag.waveforms.synthetic import SimulatedStation, to_quakeml, to_stationxml
from quakemag.waveforms.travel_times import Place, find_path

EXAMPLE_Q = QModel(180, 0.55)
EXAMPLE_STRESS_DROP_MPA = 3.0

_CENTRE, _REACH_DEG = (25.4, 101.0), 1.15
_FIRST_S = parse_time("2024-01-05T03:20:00")
_BEFORE_S = 20
_NOISE_M_S = 4e-8
_SMOOTHING_HZ = 0.25


@dataclass(frozen=True)
class SimulatedNetwork:
    """Brune sources, seen through the default spreading and ``EXAMPLE_Q``. One channel of the first event is dead."""

    event_count: int = 12
    station_count: int = 9
    rate_hz: int = 50

    @cached_property
    def stations(self) -> list[SimulatedStation]:
        return [
            SimulatedStation(f"SIM{number:02}", *place, rate_hz=self.rate_hz)
            for number, place in enumerate(_places(self.station_count, 0), 1)
        ]

    @cached_property
    def origins(self) -> list[Origin]:
        """Each with its true Mw."""
        random = np.random.default_rng(1)
        return [
            Origin(
                _FIRST_S + 90_000 * number,
                *place,
                depth_km=round(random.uniform(6, 18)),
                id=f"simulated-{number:02}",
                magnitude=round(random.uniform(3.1, 4.3), 1),
                magnitude_type="Mw",
            )
            for number, place in enumerate(_places(self.event_count, 1), 1)
        ]

    @cached_property
    def lg_sites(self) -> Floats:
        """The same at all frequencies, with a mean of 0."""
        return np.random.default_rng(2).permutation(np.linspace(-0.25, 0.25, self.station_count))

    def files(self) -> Iterator[tuple[str, bytes]]:
        """StationXML, QuakeML, and then miniSEED for each event."""
        yield "simulated-stations.xml", to_stationxml(self.stations)
        yield "simulated-events.xml", to_quakeml(self.origins)
        for event, origin in enumerate(self.origins):
            yield f"{origin.id}.mseed", b"".join(self._records(event))

    def _records(self, event: int) -> Iterator[bytes]:
        origin, random = self.origins[event], np.random.default_rng((3, event))
        for index, station in enumerate(self.stations):
            for component, velocity in zip("NE", self._horizontals(origin, index, random), strict=True):
                alive = (event, index, component) != (0, 1, "E")
                yield station.record(component, origin.time_s - _BEFORE_S, velocity * alive)

    def _horizontals(self, origin: Origin, station: int, random: np.random.Generator) -> Floats:
        """Velocity in m/s: bursts of noise for P and S, given the spectrum that the model predicts."""
        path = find_path(origin, Place(self.stations[station].latitude, self.stations[station].longitude))
        km, rate_hz = path.hypocentral_km, self.rate_hz
        count = fast_size(round((_BEFORE_S + km / 2.5 + 25) * rate_hz))
        times_s, hz = np.arange(count) / rate_hz - _BEFORE_S, np.fft.rfftfreq(count, 1 / rate_hz).clip(1e-6)
        lg_moment = math.log10(MOMENT_MAGNITUDE.moment_for(origin.magnitude))
        corner_hz = 10 ** lg_corner_hz(lg_moment, EXAMPLE_STRESS_DROP_MPA, SHEAR_VELOCITY_KM_S)
        lg_level = lg_moment - lg_moment_over_level(SourceSettings(), SHEAR_VELOCITY_KM_S) + self.lg_sites[station]
        lg_path = Spreading().lg_factor(km) + EXAMPLE_Q.lg_absorption(hz, km) + random.normal(0, 0.02)
        displacement = FREE_SURFACE / math.sqrt(2) * 10 ** (lg_level + lg_path) / (1 + (hz / corner_hz) ** 2)
        smoothing = np.hanning(2 * round(_SMOOTHING_HZ / hz[1]) + 1)

        def burst(start_s: float) -> Floats:
            since = np.maximum(times_s - start_s, 0) / (0.8 + km / 70)
            samples = random.normal(size=(2, count)) * since * np.exp(-since)
            for _ in range(2):  # Flattening the spectrum spreads the burst, so its start is cut again.
                spectra = np.fft.rfft(samples * (since > 0))
                power = [np.convolve(np.abs(row) ** 2, smoothing / smoothing.sum(), "same") for row in spectra]
                samples = np.fft.irfft(spectra := spectra / np.sqrt(power), count)
            return np.fft.irfft(spectra * displacement * 2 * np.pi * hz * rate_hz, count)

        return 0.15 * burst(path.p_s) + burst(path.s_s) + random.normal(0, _NOISE_M_S, (2, count))


def _places(count: int, turn: float) -> list[tuple[float, float]]:
    """Spread evenly over a disc, as a sunflower's seeds are."""
    numbers = np.arange(count)
    offsets = _REACH_DEG * np.sqrt((numbers + 0.5) / count) * np.exp(2.39996j * (numbers + turn / 2))
    return [(round(_CENTRE[0] + each.real, 3), round(_CENTRE[1] + each.imag, 3)) for each in offsets.tolist()]
