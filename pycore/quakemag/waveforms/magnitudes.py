"""One event's rows of one type, taken together: their magnitudes, and the doubts that only a comparison shows."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from quakemag.grouping import Codes, Floats, Mask
from quakemag.messages import InputError, Phrase
from quakemag.network.components import Combined, combine, own_combination, pair_in_order
from quakemag.readings import MAGNITUDE_LIMITS, Component
from quakemag.scales import Components, Scale, is_advice
from quakemag.scales.horizontals import PAIRED, PERIOD_SHARE_ALLOWED, Horizontals
from quakemag.waveforms.processing.windows import depth_of
from quakemag.waveforms.quality.flags import Flag, QualityFlag
from quakemag.waveforms.quality.gain import check_gains, check_horizontals, disagree, network_magnitude, usual_amplitude
from quakemag.waveforms.rows import MeasuredRow, number_stations

Flags = Sequence[list[QualityFlag]]


class MagnitudePhrases:
    alone = Phrase(
        "The scale combines two horizontals, and the other has no reading.",
        "该标度需合成两个水平分向，而另一分向没有读数。",
    )
    partner = Phrase(
        "The magnitude also rests on {other}, which is flagged.", "该震级同时依据 {other}，而该通道已被标记为可疑。"
    )
    impossible = Phrase(
        "No earthquake has a magnitude of {magnitude:.1f}. Check the response and its unit.",
        "地震震级不可能为 {magnitude:.1f}，请检查仪器响应及其单位。",
    )


def judge(rows: Sequence[MeasuredRow]) -> list[MeasuredRow]:
    """The same rows, in order, with ``magnitude``, ``shared_doubts`` and ``partner`` worked out afresh."""
    doubts: Flags = [[] for _ in rows]
    sensor = np.unique([str(row.sensor) for row in rows], return_inverse=True)[1]
    component = np.array([row.component if row.swing else Component.UNSTATED for row in rows], dtype=np.intp)
    amplitude, period_s, share = np.array([[row.amplitude, row.period_s, row.share] for row in rows]).T
    magnitudes, partner = np.full(len(rows), np.nan), np.arange(len(rows))
    for scale in {row.scale.id: row.scale for row in rows}.values():
        of_scale = np.where([row.scale.id == scale.id for row in rows], amplitude, np.nan)
        combined = combine(sensor, component, of_scale, period_s, scale, own_combination(scale))
        partner[combined.row], partner[combined.partner] = combined.partner, combined.row
        magnitudes[combined.row] = magnitudes[combined.partner] = _magnitudes(scale, rows, combined, doubts)

    station, largest = number_stations(rows)[0], magnitudes - np.log10(share)
    _compare_horizontals(rows, pair_in_order(sensor, component), station, largest, doubts)
    sound = np.flatnonzero(_unflagged(rows, doubts) & ~np.isnan(largest))
    for index, flag in check_gains(station[sound], sensor[sound], largest[sound]):
        doubts[sound[index]].append(flag)
    is_sound = _unflagged(rows, doubts)
    for index in np.flatnonzero(is_sound & ~is_sound[partner]).tolist():
        doubts[index].append(QualityFlag(Flag.PARTNER, MagnitudePhrases.partner(other=rows[partner[index]].id.channel)))
    return [
        replace(row, magnitude=magnitude, shared_doubts=tuple(shared), partner="" if rows[at] is row else rows[at].key)
        for row, magnitude, shared, at in zip(rows, magnitudes.tolist(), doubts, partner.tolist(), strict=True)
    ]


def _unflagged(rows: Sequence[MeasuredRow], doubts: Flags) -> Mask:
    return np.array([row.is_sound(shared) for row, shared in zip(rows, doubts, strict=True)])


def _compare_horizontals(
    rows: Sequence[MeasuredRow], pairs: tuple[Codes, Codes], station: Codes, magnitudes: Floats, doubts: Flags
) -> None:
    """Add to ``doubts`` for each pair of horizontals that disagree. The sensors that agree help to settle it."""
    amplitudes = [usual_amplitude(row) for row in rows]
    disputes = [
        sorted(pair, key=amplitudes.__getitem__)
        for pair in zip(*pairs, strict=True)
        if disagree(amplitudes[pair[0]], amplitudes[pair[1]])
    ]
    if not disputes:
        return
    witnesses = _unflagged(rows, doubts) & ~np.isnan(magnitudes)
    witnesses[np.ravel(disputes)] = False
    magnitude = network_magnitude(station[witnesses], magnitudes[witnesses])
    for weak, strong in disputes:
        of_weak, of_strong = check_horizontals(rows[weak], rows[strong], magnitude)
        doubts[weak].extend(of_weak)
        doubts[strong].extend(of_strong)


def _magnitudes(scale: Scale, rows: Sequence[MeasuredRow], combined: Combined, doubts: Flags) -> Floats:
    """The magnitude of each combined amplitude. What is wrong with one is added to the ``doubts`` of its rows."""
    inputs = {
        "period_s": combined.period_s,
        "distance": np.array([rows[index].distance for index in combined.row]),
        "depth_km": np.array([depth_of(scale, rows[index].path) for index in combined.row]),
    }
    magnitudes = scale.magnitudes_or_nan(combined.amplitude, **inputs)
    in_range = scale.in_range(combined.amplitude, **inputs)
    for at, (one, other) in enumerate(zip(combined.row, combined.partner, strict=True)):
        flags = _check_pairing(rows[one], rows[other], combined.period_s[at])
        if not in_range[at]:
            try:
                warnings = scale.warnings(combined.amplitude[at], **{name: each[at] for name, each in inputs.items()})
            except InputError as error:
                warnings = [error.message]
            flags += [QualityFlag(Flag.OUT_OF_RANGE, warning) for warning in warnings if not is_advice(warning)]
        if magnitudes[at] < MAGNITUDE_LIMITS[0] or magnitudes[at] > MAGNITUDE_LIMITS[1]:
            flags.append(QualityFlag(Flag.RESPONSE, MagnitudePhrases.impossible(magnitude=magnitudes[at])))
            magnitudes[at] = np.nan
        for index in {one, other}:
            doubts[index].extend(flags)
    return magnitudes


def _check_pairing(row: MeasuredRow, partner: MeasuredRow, period_s: float) -> list[QualityFlag]:
    """Flag a horizontal that lacks the partner that its scale needs, or a vector sum of two different moments."""
    if partner is row and row.scale.components in PAIRED and row.component is not Component.VERTICAL:
        return [QualityFlag(Flag.UNPAIRED, MagnitudePhrases.alone())]
    gap_s, limit_s = abs(row.time_s - partner.time_s), PERIOD_SHARE_ALLOWED * float(period_s)
    if row.scale.components is Components.VECTOR_SUM and gap_s > limit_s * (1 + 1e-9):
        return [QualityFlag(Flag.UNPAIRED, Horizontals.too_far_apart(gap=round(gap_s, 2), limit=round(limit_s, 2)))]
    return []
