"""What SAC headers tell besides their samples: places, directions, units, origins and picks."""

import math
from bisect import bisect_right
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from quakemag.grouping import Floats
from quakemag.messages import Message, Phrase
from quakemag.readers.catalogue import Catalogue
from quakemag.readings import Events, Picks, Stations
from quakemag.waveforms.io import sac
from quakemag.waveforms.io.trace import ChannelId
from quakemag.waveforms.responses import Epoch, ResponseWarning, flat_response
from quakemag.waveforms.responses.stages import Assessed

_SAMPLED = 4096
_LEAST_NM = {"nm": 1e-2, "nm/s": 0.3, "nm/s2": 10}
"""The ground is nowhere so quiet. A record that moves by less is guessed to be in metres, and is flagged."""
_ROUNDING = 0.05
"""Single precision leaves counts this near to whole numbers, on average. Ground motion is a quarter away."""
_LEAST_SENSITIVITY = 1e4
_LONGEST_TRAVEL_S = 3600


class SacHeaders:
    ground_motion = Phrase(
        "The SAC header says that the samples are ground motion in {unit}, so no response was removed.",
        "SAC 头段表明采样值是以 {unit} 为单位的地面运动，因此未再扣除仪器响应。",
    )
    metres = Phrase(
        "The SAC header says nanometres, but the samples are too small for that. Their unit was guessed to be {unit}.",
        "SAC 头段注明单位为纳米，但采样值过小，暂且推测其单位为 {unit}。",
    )
    mixed = Phrase(
        "This channel’s files differ in their unit; some hold ground motion in {unit}. Give them separately.",
        "该通道各文件的单位不一致，部分文件是以 {unit} 为单位的地面运动。请分别处理。",
    )
    scale = Phrase(
        "The response is approximate: the SAC header’s SCALE, taken as {scale:.4g} counts per {unit}.",
        "仪器响应为近似值：取 SAC 头段的 SCALE，即每 {unit} 为 {scale:.4g} counts。",
    )
    counts = Phrase(
        "SAC files whose header says ground motion but whose samples are whole counts, and were taken as counts: "
        "{count:,}.",
        "有 {count:,} 个 SAC 文件的头段注明为地面运动，但采样值是整数计数，已按计数处理。",
    )


class _Sensor(NamedTuple):
    """None stands for NaN, so that equal sensors compare equal."""

    place: tuple[float | None, ...]
    unit: str
    scale: float | None


class HeaderFacts:
    """Gathers them file by file, keeping once what many files repeat."""

    def __init__(self) -> None:
        self._sensors: dict[ChannelId, dict[_Sensor, tuple[float, float, str]]] = {}
        self._origins: dict[tuple[int, float, float], tuple[Any, ...]] = {}
        self._picks: dict[tuple[str, str], dict[tuple[str, int], None]] = {}
        self._mislabelled = 0

    def add(self, file: str, header: sac.SacFile) -> None:
        unit = header.unit and _true_unit(header)
        self._mislabelled += bool(header.unit and not unit)
        place = tuple(None if math.isnan(v) else v for v in (*header.station, header.azimuth_deg, header.dip_deg))
        sensor = _Sensor(place, unit, header.scale if header.scale >= _LEAST_SENSITIVITY else None)
        known, end_s = self._sensors.setdefault(header.id, {}), header.start_s + header.count / header.rate_hz
        first_s, last_s, file = known.get(sensor, (header.start_s, end_s, file))
        known[sensor] = min(first_s, header.start_s), max(last_s, end_s), file
        latitude, longitude, depth_km = header.hypocentre
        if not math.isnan(header.origin_s + latitude):
            key = round(header.origin_s), round(latitude, 2), round(longitude, 2)
            if not any((key[0] + step, *key[1:]) in self._origins for step in (-1, 0, 1)):
                origin = latitude, longitude, depth_km, header.magnitude, header.magnitude_type
                self._origins[key] = (round(header.origin_s * 1000), *origin)
        for phase, time_s in header.picks:
            self._picks.setdefault(header.id[:2], {})[phase, round(time_s * 1000)] = None

    @property
    def notes(self) -> list[Message]:
        return [SacHeaders.counts(count=self._mislabelled)] if self._mislabelled else []

    def epochs(self, in_counts: set[ChannelId]) -> list[Epoch]:
        """``in_counts`` are the channels that also have records in other formats."""
        epochs = []
        for id, known in self._sensors.items():
            mixed = len({sensor.unit for sensor in known}) > 1 or id in in_counts
            for sensor, (start_s, end_s, file) in known.items():
                span = (start_s - _LONGEST_TRAVEL_S, end_s) if len(known) > 1 else (-math.inf, math.inf)
                latitude, longitude, elevation_m, azimuth, dip = (math.nan if v is None else v for v in sensor.place)
                describe = partial(_assess, id, sensor, mixed) if sensor.unit or sensor.scale else None
                place = latitude, longitude, elevation_m, azimuth, dip
                overrides = bool(sensor.unit)
                epochs.append(
                    Epoch(id, *span, *place, file=file, describe=describe, overrides=overrides, in_header=True)
                )
        return epochs

    def origins(self) -> list[Catalogue]:
        """One for each origin, since files may disagree about one earthquake."""
        names = ("time", "latitude", "longitude", "depth_km", "magnitude", "magnitude_type")
        return [
            Catalogue(Events.of(1, **dict(zip(names, origin, strict=True))), Picks.of(0), Stations.of(0))
            for origin in sorted(self._origins.values(), key=lambda origin: origin[0])
        ]

    def picks(self, events: Events) -> Picks:
        """Each belongs to the last event before it, or to −1 if there is none within an hour."""
        order = np.argsort(events.time, kind="stable")
        times_ms = events.time[order].astype(np.int64).tolist()
        found = []
        for (network, station), picks in self._picks.items():
            for phase, time_ms in picks:
                last = bisect_right(times_ms, time_ms) - 1
                near = last >= 0 and time_ms - times_ms[last] < _LONGEST_TRAVEL_S * 1000
                found.append((order[last] if near else -1, network, station, phase, time_ms))
        names = ("event", "network", "station", "phase", "time")
        return Picks.of(len(found), **dict(zip(names, zip(*found, strict=True), strict=False)))


def bend_like_counts(samples: Floats) -> bool:
    """Whether the second differences of the samples are whole numbers, as those of counts are, even detrended."""
    bends = np.abs(np.diff(samples, 2))
    off_whole = np.abs(bends - bends.round())
    # The quiet parts of ground motion bend by nearly 0, which is whole too, so the rest must also agree alone.
    large = off_whole[bends > 0.5]
    return bool(len(large) and max(off_whole.mean(), large.mean()) < _ROUNDING)


def _true_unit(header: sac.SacFile) -> str:
    """The header's unit; that in metres if the samples are too small for it; or "" if they are mislabelled counts."""
    first = max(0, (header.count - _SAMPLED) // 2)
    content = header.content.read(sac.HEADER_BYTES + 4 * first, 4 * min(_SAMPLED, header.count))
    stored = sac.samples(content, header.big_endian)
    samples = stored[np.isfinite(stored)].astype(np.float64)
    if not np.diff(samples, 2).any() or bend_like_counts(samples):
        return ""
    return header.unit if np.ptp(samples) / 2 > _LEAST_NM[header.unit] else header.unit.removeprefix("n")


def _assess(id: ChannelId, sensor: _Sensor, mixed: bool) -> Assessed:
    if not sensor.unit:
        kind = id.channel[1:2]
        unit, scale = "m/s2" if kind == "N" else "m/s", sensor.scale or math.nan
        is_guess = kind not in ("H", "N")  # Other codes are used for seismometers and accelerometers alike.
        message = SacHeaders.scale(scale=scale, unit=unit)
        return flat_response(scale, unit), (
            ResponseWarning("guessed-unit" if is_guess else "approximate", message, is_guess),
        )
    if mixed:
        warning = ResponseWarning("unit", SacHeaders.mixed(unit=sensor.unit))
    elif sensor.unit.startswith("n"):
        warning = ResponseWarning("approximate", SacHeaders.ground_motion(unit=sensor.unit), serious=False)
    else:
        warning = ResponseWarning("guessed-unit", SacHeaders.metres(unit=sensor.unit))
    return flat_response(1.0, sensor.unit), (warning,)
