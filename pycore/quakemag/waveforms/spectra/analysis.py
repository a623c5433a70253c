"""One sensor's record of one event, from counts to its S-wave spectrum, or to the reason why it has none."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from quakemag.grouping import Floats
from quakemag.messages import InputError, Message, Phrase
from quakemag.readings import Component
from quakemag.scales import Rule
from quakemag.waveforms.association import Sensor, SensorChannel
from quakemag.waveforms.io.archive import Archive
from quakemag.waveforms.processing.cut import Cut, Span, cut, indices
from quakemag.waveforms.processing.ground_motion import GroundMotion
from quakemag.waveforms.processing.windows import PROCESSING
from quakemag.waveforms.quality.checks import check_waveform
from quakemag.waveforms.quality.flags import Flag, QualityFlag
from quakemag.waveforms.quality.gain import blame_horizontals, disagree
from quakemag.waveforms.quality.noise import find_low_snr
from quakemag.waveforms.quality.other_events import find_late_peak
from quakemag.waveforms.spectra.lag_windows import noise_power, signal_energy
from quakemag.waveforms.spectra.records import Reasons, Record
from quakemag.waveforms.spectra.settings import SpectraSettings, highest_hz
from quakemag.waveforms.spectra.windows import EDGE_S, FADE_S, LEAST_NOISE_S, Plan, find_window, plan_windows
from quakemag.waveforms.travel_times import LOCAL_KM

FREE_SURFACE = 2
"""The free surface doubles the amplitude of an S wave."""
_NOISE_MARGIN = 1.3
"""A frequency helps to place the window only if its energy is this many times the noise's, which itself scatters."""
_ONE_SIDED_RATIO = 3
"""A pulse that makes one horizontal over this many times the other is not shared by both, as an S wave is."""
_CLEAR_POWER_RATIO = 3
"""Only waves with this many times the power of the noise show whether they are still arriving."""
_STILL_ARRIVING = 0.15
"""So much of the energy in a short record's last tenth shows that more was to come."""


class RecordPhrases:
    in_channel = Phrase("{channel}: {message}", "{channel}：{message}")
    too_far = Phrase(
        "It is {distance:,.0f} km away, beyond {most:,.0f} km.", "震中距为 {distance:,.0f} km，超过 {most:,.0f} km。"
    )
    no_horizontal = Phrase("The sensor has no usable horizontal channel.", "该仪器没有可用的水平分向。")
    no_record = Phrase("It has no record of the S waves.", "没有 S 波的记录。")
    low_rate = Phrase(
        "{rate:g} samples a second are too few for any frequency of the band.",
        "每秒 {rate:g} 个采样点不足以分辨频带内的任何频率。",
    )
    rates_differ = Phrase("The two horizontals have different sampling rates.", "两个水平分向的采样率不同。")
    no_noise = Phrase(
        "Less than {least:g} s of unbroken record comes before P, so the noise is not known.",
        "P 波之前的连续记录不足 {least:g} s，无法得知噪声水平。",
    )
    intruder = Phrase("The waves of {event} arrive at the same time.", "{event} 的地震波同时到达。")
    still_arriving = Phrase(
        "The record stops at {time:.1f} s, while the S waves are still strong.",
        "记录在 {time:.1f} s 处中止，此时 S 波仍很强。",
    )
    only_noise = Phrase("The S waves are no stronger than the noise at any frequency.", "各频率上 S 波均不高于噪声。")
    one_horizontal = Phrase(
        "There is only one horizontal, so it was multiplied by √2.", "只有一个水平分向，已将其乘以 √2。"
    )


@dataclass(frozen=True, eq=False)
class Velocity:
    """One channel's ground velocity in m/s, at the samples of its ``cut``."""

    channel: SensorChannel
    cut: Cut
    motion: GroundMotion

    @cached_property
    def samples(self) -> Floats:
        return self.motion.velocity()

    def weighted(self, frequency_hz: Floats, weight: Floats) -> "Velocity":
        spectrum = self.motion.spectrum * np.interp(self.motion.frequency_hz, frequency_hz, weight)
        return replace(self, motion=replace(self.motion, spectrum=spectrum))

    def between(self, span: Span) -> Floats:
        return self.samples[indices(self.cut.start_s, self.cut.trace.rate_hz, span)]

    def half_range(self, span: Span) -> float:
        samples = self.between(span)
        return float(np.ptp(samples)) / 2 if len(samples) else math.nan

    def snr(self, span: Span, noise_s: Span) -> float:
        """The amplitude in ``span`` over that of as much noise as ML takes. NaN if there is no noise."""
        noise = self.half_range((max(noise_s[0], noise_s[1] - PROCESSING[Rule.LARGEST_S].noise_s), noise_s[1]))
        return self.half_range(span) / noise if noise > 0 else math.nan


class _Unusable(Exception):
    def __init__(self, reason: Phrase, detail: Message) -> None:
        self.reason, self.detail = reason, detail


def horizontals_of(sensor: Sensor) -> list[SensorChannel]:
    return [channel for channel in sensor.channels if channel.component is not Component.VERTICAL]


def velocity_of(sensor: Sensor, channel: SensorChannel, archive: Archive, settings: SpectraSettings) -> Velocity | None:
    plan, time_s = plan_windows(sensor, settings.piece_s), sensor.origin.time_s
    traces = archive.traces(channel.id, time_s + plan.wanted_s[0], time_s + plan.wanted_s[1])
    piece = cut(traces, time_s, plan.wanted_s, (plan.rise_s[0], plan.needed_end_s))
    if piece is None:
        return None
    spare = plan.noise_within(piece.start_s, sensor.path.first_s)[0], plan.needed_end_s
    motion = GroundMotion.of(piece, channel.response, low_hz=settings.lowest_hz / 2, taper_s=EDGE_S, spare=spare)
    return Velocity(channel, piece, motion)


def analyse(event: int, sensor: Sensor, archive: Archive, settings: SpectraSettings) -> Record:
    """Return the S-wave spectrum of one sensor, or a ``Record`` that gives the reason why it has none."""
    record = Record(event=event, sensor=sensor.id, hypocentral_km=sensor.path.hypocentral_km)
    try:
        return _analyse(record, sensor, archive, settings)
    except _Unusable as fault:
        return replace(record, reason=fault.reason, remarks=(fault.detail,))
    except InputError as error:
        return replace(record, reason=Reasons.unreadable, remarks=(error.message,))


def _analyse(record: Record, sensor: Sensor, archive: Archive, settings: SpectraSettings) -> Record:
    plan = plan_windows(sensor, settings.piece_s)
    both = _good_horizontals(sensor, plan, archive, settings)
    rate_hz, frequency_hz = both[0].cut.trace.rate_hz, settings.frequency_hz

    noise_s = plan.noise_within(max(each.cut.start_s for each in both), sensor.path.first_s)
    before = _together(both, noise_s)
    if before.shape[1] < max(LEAST_NOISE_S * rate_hz, 4):
        raise _Unusable(Reasons.no_noise, RecordPhrases.no_noise(least=LEAST_NOISE_S))
    noise_per_s = noise_power(before, rate_hz, settings.piece_s, frequency_hz)

    last_s = min(each.cut.end_s for each in both)
    counted_end_s = min(plan.counted_end_s, max(last_s - EDGE_S, plan.needed_end_s))
    waves = _together(both, counted_s := (plan.rise_s[0], counted_end_s))
    times_s = plan.rise_s[0] + np.arange(waves.shape[1]) / rate_hz

    # The window is found in the frequencies that stand above the noise, so that microseisms do not set its length.
    counted = signal_energy(
        waves * plan.taper(times_s, counted_end_s - FADE_S), rate_hz, settings.piece_s, frequency_hz
    )
    noise_share = noise_per_s * len(times_s) / rate_hz / np.maximum(counted, 1e-300)
    weight = np.nan_to_num(1 - _NOISE_MARGIN * noise_share).clip(0)
    clear = [each.weighted(frequency_hz, weight) for each in both] if weight.any() else both
    power, noise_before = ((_together(clear, span) ** 2).sum(axis=0) for span in (counted_s, noise_s))
    window = find_window(
        power, times_s, plan, noise=noise_before.mean(), energy_share=settings.energy_share, least_s=settings.piece_s
    )
    waves = waves[:, : len(window.taper)] * window.taper
    _check(sensor, both, (plan.start_s, window.end_s), noise_s, archive, settings)
    cut_short = counted_end_s < plan.counted_end_s - 1 and power.mean() > _CLEAR_POWER_RATIO * noise_before.mean()
    if cut_short and window.late_share > _STILL_ARRIVING:
        _refuse(both[0].channel, [QualityFlag(Flag.RECORD_ENDS, RecordPhrases.still_arriving(time=last_s))])

    noise = noise_per_s * float(window.taper @ window.taper) / rate_hz
    signal = signal_energy(waves, rate_hz, settings.piece_s, frequency_hz) - noise
    if not (signal > 0).any():
        raise _Unusable(Flag.LOW_SNR.label, RecordPhrases.only_noise())
    # Scaled to the whole energy: a window that is stretched to one piece holds more than others, which would bias Q.
    scale = math.sqrt(2 / len(both) / window.share) / FREE_SURFACE
    remarks = [RecordPhrases.one_horizontal()] if len(both) == 1 else []
    remarks += {str(remark): remark for each in both for remark in each.channel.remarks}.values()
    return replace(
        record,
        rate_hz=rate_hz,
        window_s=(plan.start_s, window.end_s),
        noise_s=noise_s,
        amplitude=scale * np.sqrt(np.where(signal > 0, signal, np.nan)),
        noise=scale * np.sqrt(noise),
        remarks=tuple(remarks),
    )


def _good_horizontals(sensor: Sensor, plan: Plan, archive: Archive, settings: SpectraSettings) -> list[Velocity]:
    if sensor.path.epicentral_km > LOCAL_KM:
        raise _Unusable(Reasons.too_far, RecordPhrases.too_far(distance=sensor.path.epicentral_km, most=LOCAL_KM))
    if not (channels := horizontals_of(sensor)):
        raise _Unusable(Reasons.no_horizontal, RecordPhrases.no_horizontal())
    if plan.intruder and not all(Flag.OTHER_EVENT in channel.accepted for channel in channels):
        raise _Unusable(Flag.OTHER_EVENT.label, RecordPhrases.intruder(event=plan.intruder))
    both = []
    for channel in channels:
        if (velocity := velocity_of(sensor, channel, archive, settings)) is None:
            raise _Unusable(
                Flag.GAP.label, RecordPhrases.in_channel(channel=channel.id.channel, message=RecordPhrases.no_record)
            )
        if highest_hz(rate_hz := velocity.cut.trace.rate_hz) < settings.frequency_hz[0]:
            raise _Unusable(Flag.LOW_RATE.label, RecordPhrases.low_rate(rate=rate_hz))
        _refuse(channel, velocity.cut.flags)  # No window can be placed on a broken waveform.
        both.append(velocity)
    if not math.isclose(both[0].cut.trace.rate_hz, both[-1].cut.trace.rate_hz, rel_tol=1e-4):
        raise _Unusable(Flag.UNPAIRED.label, RecordPhrases.rates_differ())
    return both


def _check(
    sensor: Sensor, both: Sequence[Velocity], span: Span, noise_s: Span, archive: Archive, settings: SpectraSettings
) -> None:
    """Refuse horizontals that fail, in the S window ``span``, the checks that an amplitude must pass."""
    weak, strong = (choose(both, key=lambda each: each.half_range(span)) for choose in (min, max))
    for each in both:
        is_shared = each.half_range(span) <= _ONE_SIDED_RATIO * weak.half_range(span)
        _refuse(each.channel, _flags_of(sensor, each, span, may_be_sharp=is_shared))
    min_snr = settings.matching.min_snr
    if disagree(weak.half_range(span), strong.half_range(span)):
        of_weak, of_strong = blame_horizontals(
            (weak.channel.id.channel, weak.half_range(span)),
            (strong.channel.id.channel, strong.half_range(span)),
            vertical=_vertical_amplitude(sensor, span, noise_s, archive, settings),
            is_silent=weak.snr(span, noise_s) < min_snr <= strong.snr(span, noise_s),
        )
        _refuse(weak.channel, of_weak)
        _refuse(strong.channel, of_strong)
    clearest = max(both, key=lambda each: each.snr(span, noise_s))
    _refuse(clearest.channel, find_low_snr(clearest.snr(span, noise_s), min_snr))
    peak_s = span[0] + int(np.abs(strong.between(span)).argmax()) / strong.cut.trace.rate_hz
    _refuse(strong.channel, find_late_peak(sensor.path, span[0], peak_s, strong.half_range(span), strong.half_range))


def _flags_of(sensor: Sensor, velocity: Velocity, span: Span, *, may_be_sharp: bool = False) -> list[QualityFlag]:
    """A step rings on for long once the response is removed, so spikes are sought from P onwards."""
    from_p = min(sensor.path.first_s, span[0]), span[1]
    return check_waveform(
        sensor, velocity.channel, velocity.cut, velocity.motion, span=span, spike_span=from_p, may_be_sharp=may_be_sharp
    )


def _vertical_amplitude(
    sensor: Sensor, span: Span, noise_s: Span, archive: Archive, settings: SpectraSettings
) -> float:
    """The vertical's amplitude in ``span``, in m/s. NaN if there is none, or it has a fault itself."""
    for channel in sensor.channels:
        if channel.component is Component.VERTICAL and (vertical := velocity_of(sensor, channel, archive, settings)):
            low_snr = find_low_snr(vertical.snr(span, noise_s), settings.matching.min_snr)
            if all(each.flag in channel.accepted for each in (*_flags_of(sensor, vertical, span), *low_snr)):
                return vertical.half_range(span)
    return math.nan


def _refuse(channel: SensorChannel, flags: Sequence[QualityFlag]) -> None:
    """Leave the record out for the first of these flags that the user has not accepted."""
    for flag, message in flags:
        if flag not in channel.accepted:
            raise _Unusable(flag.label, RecordPhrases.in_channel(channel=channel.id.channel, message=message))


def _together(both: Sequence[Velocity], span: Span) -> Floats:
    """A row for each component. A slight offset between their samples does not change the energy."""
    rows = [each.between(span) for each in both]
    count = min(map(len, rows))
    return np.array([row[:count] for row in rows])
