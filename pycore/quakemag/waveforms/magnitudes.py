"""One event's rows of one type, taken together: their magnitudes, and the doubts that only a comparison shows."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from statistics import median

import numpy as np

from quakemag.grouping import Floats
from quakemag.messages import InputError, Phrase
from quakemag.network.components import combine_pairs, own_combination
from quakemag.readings import MAGNITUDE_LIMITS, Component
from quakemag.scales import Components, Scale, is_advice
from quakemag.scales.horizontals import PAIRED, PERIOD_SHARE_ALLOWED, Horizontals
from quakemag.waveforms.quality.clipping import weak
from quakemag.waveforms.quality.flags import Flag, QualityFlag
from quakemag.waveforms.rows import MeasuredRow

OUTLIER_LIMIT = 1.5
"""From the median of the stations. Sites alone reach about 1."""
SITE_LIMIT = 1.0
"""Between two sensors of one station, of which one may be down a borehole."""
_FEWEST_OTHERS = 3
_TOO_LARGE = {Flag.SPIKE, Flag.GAIN_MISMATCH, Flag.RESPONSE, Flag.OTHER_EVENT, Flag.GAP, Flag.OUT_OF_BAND}
"""The flags of a reading that may be far too large, and so cannot show another to be too small."""


class Judging:
    weak = Phrase(
        "It reads {ratio:.0f} times less than {other}, on the same sensor.",
        "读数仅为同一仪器 {other} 的 1/{ratio:.0f}。",
    )
    alone = Phrase(
        "The scale combines two horizontals, and the other has no reading.",
        "该标度需合成两个水平分向，而另一分向没有读数。",
    )
    partner = Phrase(
        "The magnitude also rests on {other}, which is flagged.", "该震级同时依据 {other}，而该通道已被标记为可疑。"
    )
    outlier = Phrase(
        "It is {offset:+.1f} from the other stations, which suggests a wrong gain.",
        "与其他台站相差 {offset:+.1f}，增益可能有误。",
    )
    other_sensor = Phrase(
        "It is {offset:+.1f} from the station's other sensor, so one of them has a wrong gain or has clipped.",
        "与同台另一仪器相差 {offset:+.1f}，其中之一增益有误或已限幅。",
    )
    impossible = Phrase(
        "No earthquake has a magnitude of {magnitude:.1f}. Check the response and its unit.",
        "地震震级不可能为 {magnitude:.1f}，请检查仪器响应及其单位。",
    )


def judge(rows: Sequence[MeasuredRow]) -> list[MeasuredRow]:
    """The same rows, in order, with ``magnitude``, ``shared_doubts`` and ``partner`` worked out afresh."""
    doubts: list[list[QualityFlag]] = [[] for _ in rows]
    amplitude, period_s = np.array([[row.amplitude, row.period_s] for row in rows]).T
    pairs, shares = _pairs(rows), np.array([row.share for row in rows])
    usual = amplitude / shares
    for one, other in (*pairs, *((second, first) for first, second in pairs)):
        if weak(usual[one], usual[other]) and not _TOO_LARGE & {each.flag for each in rows[other].own_doubts}:
            message = Judging.weak(ratio=usual[other] / usual[one], other=rows[other].id.channel)
            if not any(doubt.flag is Flag.DEAD for doubt in rows[one].own_doubts):
                doubts[one].append(QualityFlag(Flag.DEAD, message))
    partners = _combine(rows, pairs, amplitude, period_s, doubts)
    magnitudes = np.full(len(rows), np.nan)
    for scale in {row.scale.id: row.scale for row in rows}.values():
        of_scale = [index for index, row in enumerate(rows) if row.scale.id == scale.id]
        magnitudes[of_scale] = _magnitudes(
            scale,
            [rows[index] for index in of_scale],
            amplitude[of_scale],
            period_s[of_scale],
            [doubts[index] for index in of_scale],
        )
    _find_outliers(rows, (magnitudes - np.log10(shares)).tolist(), doubts)
    flagged = [bool(row.own_doubts or shared) for row, shared in zip(rows, doubts, strict=True)]
    for one, other in partners.items():
        if flagged[other] and not flagged[one]:
            doubts[one].append(QualityFlag(Flag.PARTNER, Judging.partner(other=rows[other].id.channel)))
    return [
        replace(
            row,
            magnitude=magnitude,
            shared_doubts=tuple(shared),
            partner=rows[partners[index]].key if index in partners else "",
        )
        for index, (row, magnitude, shared) in enumerate(zip(rows, magnitudes.tolist(), doubts, strict=True))
    ]


def _pairs(rows: Sequence[MeasuredRow]) -> list[tuple[int, int]]:
    """The two horizontals of each sensor that has a swing on both."""
    sensors = defaultdict(list)
    for index, row in enumerate(rows):
        if row.swing and row.component is not Component.VERTICAL:
            sensors[row.sensor].append(index)
    return [(both[0], both[1]) for both in sensors.values() if len(both) == 2]


def _combine(
    rows: Sequence[MeasuredRow],
    pairs: Sequence[tuple[int, int]],
    amplitude: Floats,
    period_s: Floats,
    doubts: Sequence[list[QualityFlag]],
) -> dict[int, int]:
    """Gives both rows of a pair the pair's amplitude and period, if the scale asks for that. Returns the partners."""
    partners: dict[int, int] = {}
    for one, other in pairs:
        if (scale := rows[one].scale).components not in PAIRED:
            continue
        partners |= {one: other, other: one}
        amplitude[[one, other]], period_s[[one, other]] = combine_pairs(
            amplitude[one], amplitude[other], period_s[one], period_s[other], own_combination(scale)
        )
        gap_s, limit_s = abs(rows[one].time_s - rows[other].time_s), PERIOD_SHARE_ALLOWED * period_s[one]
        if scale.components is Components.VECTOR_SUM and gap_s > limit_s * (1 + 1e-9):
            message = Horizontals.too_far_apart(gap=round(gap_s, 2), limit=round(float(limit_s), 2))
            for index in (one, other):
                doubts[index].append(QualityFlag(Flag.UNPAIRED, message))
    for index, row in enumerate(rows):
        if (
            row.swing
            and row.scale.components in PAIRED
            and row.component is not Component.VERTICAL
            and index not in partners
        ):
            doubts[index].append(QualityFlag(Flag.UNPAIRED, Judging.alone()))
    return partners


def _magnitudes(
    scale: Scale, rows: Sequence[MeasuredRow], amplitude: Floats, period_s: Floats, doubts: Sequence[list[QualityFlag]]
) -> Floats:
    distance, depth_km = np.array([[row.distance, row.path.depth_km] for row in rows]).T
    magnitudes = scale.magnitudes_or_nan(amplitude, period_s=period_s, distance=distance, depth_km=depth_km)
    in_range = scale.in_range(amplitude, period_s=period_s, distance=distance, depth_km=depth_km)
    for index in np.flatnonzero(~in_range & ~np.isnan(amplitude)).tolist():
        try:
            warnings = scale.warnings(
                amplitude[index], period_s=period_s[index], distance=distance[index], depth_km=depth_km[index]
            )
        except InputError as error:
            warnings = [error.message]
        doubts[index].extend(QualityFlag(Flag.OUT_OF_RANGE, warning) for warning in warnings if not is_advice(warning))
    for index in np.flatnonzero((magnitudes < MAGNITUDE_LIMITS[0]) | (magnitudes > MAGNITUDE_LIMITS[1])).tolist():
        doubts[index].append(QualityFlag(Flag.RESPONSE, Judging.impossible(magnitude=magnitudes[index])))
        magnitudes[index] = np.nan
    return magnitudes


def _find_outliers(
    rows: Sequence[MeasuredRow], magnitudes: Sequence[float], doubts: Sequence[list[QualityFlag]]
) -> None:
    """Against the other stations, if there are enough; or else between the sensors of one site."""
    stations = defaultdict(list)
    for index, row in enumerate(rows):
        if not row.own_doubts and not doubts[index]:
            stations[row.id[:2]].append(index)
    if len(stations) > _FEWEST_OTHERS:
        middle = median(median(magnitudes[index] for index in own) for own in stations.values())
        for index in (index for own in stations.values() for index in own):
            if abs(offset := magnitudes[index] - middle) > OUTLIER_LIMIT:
                doubts[index].append(QualityFlag(Flag.OUTLIER, Judging.outlier(offset=offset)))
        return
    for own in stations.values():
        for index in own:
            others = [
                magnitudes[index] - magnitudes[other] for other in own if rows[other].sensor != rows[index].sensor
            ]
            if others and abs(offset := min(others, key=abs)) > SITE_LIMIT:
                doubts[index].append(QualityFlag(Flag.OUTLIER, Judging.other_sensor(offset=offset)))
