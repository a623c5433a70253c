"""Where the noise and the S waves are taken from. Times are seconds after the origin."""

import math
from dataclasses import dataclass

import numpy as np

from quakemag.grouping import Floats
from quakemag.waveforms.association import Sensor
from quakemag.waveforms.processing.cut import Span

EDGE_S = 2.0
"""The taper at a record's ends."""
LEAST_NOISE_S = 1.0
_NOISE_S = 30.0
_LEAD_S, _CLEAR_OF_P_S, FADE_S = 1.0, 2.0, 1.0
_MODEL_ERROR = 0.03
"""Of a travel time that is predicted rather than picked."""


@dataclass(frozen=True)
class Plan:
    noise_s: Span
    rise_s: Span
    """The S window fades in over this."""
    needed_end_s: float
    """The Lg waves have passed by then. A record that breaks off sooner is of no use."""
    counted_end_s: float
    """The energy is counted until then, if the record goes on so long."""
    intruder: str = ""
    """Another event whose waves come with this one's."""

    @property
    def start_s(self) -> float:
        return self.rise_s[1]

    @property
    def wanted_s(self) -> Span:
        return self.noise_s[0] - EDGE_S, self.counted_end_s + EDGE_S

    def taper(self, times_s: Floats, end_s: float) -> Floats:
        """1 from the start to ``end_s``, fading outside."""
        rise = (times_s - self.rise_s[0]) / (self.rise_s[1] - self.rise_s[0])
        return np.asarray(np.sin(np.pi / 2 * np.minimum(rise, (end_s - times_s) / FADE_S + 1).clip(0, 1)) ** 2)

    def noise_within(self, first_s: float, p_s: float) -> Span:
        """With little record before P, the noise comes closer to P and to the record's start."""
        room_s = max(p_s - first_s, 0)
        start_s = max(self.noise_s[0], first_s + min(EDGE_S, room_s / 5))
        return start_s, max(self.noise_s[1], p_s - room_s / 5)


def plan_windows(sensor: Sensor, piece_s: float) -> Plan:
    path = sensor.path
    lead_s = _LEAD_S + _MODEL_ERROR * path.s_s * ("S" not in path.picked)
    between_s = max(path.s_s - path.p_s, 0.5)
    start_s = path.s_s - min(lead_s, between_s / 2)
    rise_s = start_s - min(FADE_S, between_s / 4), start_s
    noise_end_s = path.first_s - _CLEAR_OF_P_S - _MODEL_ERROR * path.first_s * ("P" not in path.picked)
    noise_start_s = noise_end_s - max(_NOISE_S, 2 * piece_s)
    needed_end_s = max(path.hypocentral_km / 3, path.s_s) + 3
    counted_end_s = max(2 * path.hypocentral_km / 3.5 + 20, needed_end_s, start_s + piece_s + FADE_S)
    intruder = ""
    for name, first_s, last_s in sensor.others:
        if first_s > needed_end_s + _CLEAR_OF_P_S:
            counted_end_s = min(counted_end_s, first_s - _CLEAR_OF_P_S)
        elif last_s < noise_end_s - LEAST_NOISE_S:
            noise_start_s = max(noise_start_s, last_s, noise_end_s - piece_s if last_s > noise_start_s else -math.inf)
        else:
            intruder = name
    return Plan((noise_start_s, noise_end_s), rise_s, needed_end_s, counted_end_s, intruder)


@dataclass(frozen=True, eq=False)
class Window:
    taper: Floats
    """From the first sample that was given. It is shorter than they are."""
    end_s: float
    share: float
    """Of the counted energy, what lies under the taper."""
    late_share: float
    """What comes in the last tenth of the time that was counted."""


def find_window(
    power: Floats, times_s: Floats, plan: Plan, *, noise: float, energy_share: float, least_s: float
) -> Window:
    """``power`` is the squared velocity from the start of the rise, and ``noise`` its mean before P."""
    excess = (power - noise) * plan.taper(times_s, math.inf) ** 2
    gathered = np.cumsum(excess)
    total = float(gathered.max())
    end_s = float(times_s[np.argmax(gathered >= energy_share * total)]) if total > 0 else plan.needed_end_s
    end_s = min(max(end_s, plan.start_s + least_s), float(times_s[-1]) - FADE_S)
    taper = plan.taper(times_s[times_s < end_s + FADE_S], end_s)
    share = float((power[: len(taper)] - noise) @ taper**2) / total if total > 0 else energy_share
    late_share = float(excess[len(excess) * 9 // 10 :].sum()) / total if total > 0 else 0.0
    return Window(taper, end_s, min(max(share, energy_share), 1.0), late_share)
