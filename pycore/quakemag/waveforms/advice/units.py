"""The likely unit of samples that are ground motion, where the files do not state it or state it wrongly."""

import math
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from statistics import median

import numpy as np

from quakemag.grouping import Floats
from quakemag.messages import InputError, Message, Phrase, in_a_row
from quakemag.waveforms.advice.patterns import patterns_for
from quakemag.waveforms.association import HORIZON_S, find_sensors
from quakemag.waveforms.channel_options import SampleUnit
from quakemag.waveforms.io.archive import Archive
from quakemag.waveforms.io.sac_headers import bend_like_counts
from quakemag.waveforms.io.trace import ChannelId
from quakemag.waveforms.next_steps import NextStep, SettingChange
from quakemag.waveforms.origins import Origin
from quakemag.waveforms.processing.amplitudes import read_sensor
from quakemag.waveforms.processing.windows import choose_scales
from quakemag.waveforms.responses import Channel
from quakemag.waveforms.responses.fields import MotionUnit, motion_unit
from quakemag.waveforms.rows import MeasuredRow
from quakemag.waveforms.settings import MeasureSettings

_USUAL_UNITS = (
    ("m", "nm", "cm", "mm", "um"),
    ("m/s", "nm/s", "cm/s", "um/s", "mm/s"),
    ("m/s2", "g", "cm/s2", "nm/s2", "um/s2"),
)
"""Of displacement, velocity and acceleration, the commonest first."""
_DERIVATIVES = {"H": (1,), "P": (1,), "N": (2,)}
"""What a sensor records, by the middle letter of its code. Others, such as L, are used for both."""
_UNITS = {name: unit for names in _USUAL_UNITS for name in names if (unit := motion_unit(name))}
_GRAVITY = _UNITS["g"].metres
_GRAVITY_TOLERANCE = 0.05
"""An accelerometer's gain and zero are seldom further out than this share of gravity."""
_HORIZONTAL_SHARE = 0.2
"""Of gravity: the most that a horizontal shows, on a sensor that is tilted by 11°."""
_LIKELY_MAGNITUDES = (-1, 8.5)
"""A unit that gives a magnitude beyond these is not offered."""
_NEAR_CATALOGUE = 0.5
"""Units are a factor of ten or more apart, so at most one of a kind comes this near to the catalogue's magnitude."""
_MOST_SENSORS = 5
"""The median of so many, the nearest, is enough to tell units apart."""
_MOST_OFFERED = 3
_SAMPLED_S = 120


class UnitAdvice:
    unknown = Phrase(
        "The samples of {count:,} channels seem to be ground motion, in a unit that is not known.",
        "有 {count:,} 个通道的采样值似为地面运动，但单位不明。",
    )
    by_gravity = Phrase(
        "It is probably {unit}, since the vertical’s offset is then the Earth’s gravity.",
        "单位很可能是 {unit}，因为此时垂直向的零点偏移恰为重力加速度。",
    )
    by_catalogue = Phrase(
        "It is probably {unit}, which gives a magnitude of about {magnitude:.1f}, against the catalogue’s {known:.1f}.",
        "单位很可能是 {unit}，由此得到的震级约为 {magnitude:.1f}，目录震级为 {known:.1f}。",
    )
    ask = Phrase("The files cannot tell which, so ask whoever made them.", "从文件本身无法判断，请向数据提供者核实。")
    if_unit = Phrase(
        "If the samples are in {unit}, the magnitude is about {magnitude:.1f}.",
        "若采样值的单位为 {unit}，震级约为 {magnitude:.1f}。",
    )


def is_ground_motion(archive: Archive, id: ChannelId, origin: Origin) -> bool:
    """Whether a channel's samples are not counts, even with their mean or trend removed."""
    samples = _samples(archive, id, origin)
    return bool(np.diff(samples, 2).any()) and not bend_like_counts(samples)


def unit_steps(
    archive: Archive,
    origin: Origin,
    settings: MeasureSettings,
    channels: Sequence[Channel],
    others: Collection[ChannelId],
) -> list[NextStep]:
    """Offer the likely units of ``channels``, the likeliest first. ``others`` are the channels to leave as they are.

    The channels are of one kind of sensor. A few of them are measured on trial, to see what magnitude each unit gives.
    """
    ids = [channel.id for channel in channels]
    magnitudes: dict[str, float] = {}
    for derivative in _derivatives(channels[0]):
        in_si = _trial_magnitude(archive, origin, settings, ids, _USUAL_UNITS[derivative][0])
        magnitudes |= {name: in_si + math.log10(_UNITS[name].metres) for name in _USUAL_UNITS[derivative]}
    likely = {
        name: value for name, value in magnitudes.items() if _LIKELY_MAGNITUDES[0] < value < _LIKELY_MAGNITUDES[1]
    }
    if not likely:
        return []
    offers = _offers(likely, origin.magnitude, _unit_by_gravity(archive, ids, origin))
    offers[0] = offers[0][0], in_a_row(UnitAdvice.unknown(count=len(ids)), [offers[0][1]])
    prefixes = patterns_for(ids, others)
    return [
        NextStep(message, tuple(SettingChange("sample_units", prefix + unit) for prefix in prefixes))
        for unit, message in offers
    ]


def _offers(magnitudes: dict[str, float], known: float, by_gravity: str) -> list[tuple[str, Message]]:
    """Units with the reason for each: one if there is evidence for it, and otherwise the commonest few."""
    if by_gravity in magnitudes:
        return [(by_gravity, UnitAdvice.by_gravity(unit=by_gravity))]
    names = list(magnitudes)
    if not math.isnan(known):
        # Of those that are about as near, the commoner unit comes first.
        names.sort(key=lambda name: round(abs(magnitudes[name] - known) / (2 * _NEAR_CATALOGUE)))
    first, *rest = names[:_MOST_OFFERED]
    if abs(magnitudes[first] - known) <= _NEAR_CATALOGUE:
        return [(first, UnitAdvice.by_catalogue(unit=first, magnitude=magnitudes[first], known=known))]
    offers = [(name, UnitAdvice.if_unit(unit=name, magnitude=magnitudes[name])) for name in (first, *rest)]
    return [(first, in_a_row(UnitAdvice.ask(), [offers[0][1]])), *offers[1:]]


def _derivatives(channel: Channel) -> tuple[int, ...]:
    """Whether the samples may be displacement (0), velocity (1) or acceleration (2), by their header or code."""
    if channel.response and channel.response.approximate:
        return (channel.response.derivative,)
    return _DERIVATIVES.get(channel.id.channel[1:2], (2, 1))


def _trial_magnitude(
    archive: Archive, origin: Origin, settings: MeasureSettings, ids: Collection[ChannelId], unit: str
) -> float:
    """The median magnitude at the nearest sensors if their samples are in ``unit``, whatever the flags; or NaN."""
    trial = replace(settings, sample_units=[SampleUnit(unit)])
    sensors = [each for each in find_sensors(archive, origin, trial, []) if each.channels[0].id in ids]
    magnitudes = []
    for sensor in sensors[:_MOST_SENSORS]:
        for scale in (settings.given_scales or choose_scales(sensor.path, settings.province))[:1]:
            with suppress(InputError):
                rows = read_sensor(0, sensor, scale, archive.traces, trial, {})
                magnitudes += [_magnitude(row) for row in rows if isinstance(row, MeasuredRow)]
    return median([each for each in magnitudes if math.isfinite(each)] or [math.nan])


def _magnitude(row: MeasuredRow) -> float:
    inputs = {"period_s": row.period_s, "distance": row.distance, "depth_km": row.path.depth_km}
    return float(row.scale.magnitudes_or_nan(row.amplitude, **inputs))


def _unit_by_gravity(archive: Archive, ids: Collection[ChannelId], origin: Origin) -> str:
    """The unit in which a vertical accelerometer's offset is the Earth's gravity, or "" if there is none.

    An offset of 1 could be chance, so the station's horizontals must have much less.
    """
    station = [id for id in ids if id[:2] == next(iter(ids))[:2]]
    offsets = {id.channel[-1:]: abs(float(np.median(_samples(archive, id, origin)))) for id in station}
    vertical = offsets.pop("Z", 0)
    if max(offsets.values(), default=0) > _HORIZONTAL_SHARE * vertical:
        return ""
    return next((name for name in _USUAL_UNITS[2] if _is_gravity(vertical, _UNITS[name])), "")


def _is_gravity(offset: float, unit: MotionUnit) -> bool:
    return math.isclose(offset * unit.metres, _GRAVITY, rel_tol=_GRAVITY_TOLERANCE)


def _samples(archive: Archive, id: ChannelId, origin: Origin) -> Floats:
    """The finite samples of a channel's first minutes after the origin, or one zero if there are none."""
    found = [np.zeros(0)]
    for start_s, _ in archive.spans(id, origin.time_s, origin.time_s + HORIZON_S)[:1]:
        start_s = max(start_s, origin.time_s)
        with suppress(InputError):
            traces = archive.traces(id, start_s, start_s + _SAMPLED_S)
            found += [
                trace.samples[np.isfinite(trace.samples)] for trace in traces if trace.samples.dtype.kind in "iuf"
            ]
    samples = np.concatenate(found)
    return samples if len(samples) else np.zeros(1)
