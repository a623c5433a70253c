"""The stations that need attention: those that read high or low, scatter widely, or changed their level in time."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from quakemag.grouping import Codes, Floats, group_mean, group_rows, rank_in_group
from quakemag.messages import Message, Phrase
from quakemag.network.deviations import Deviations
from quakemag.options import as_instance

__all__ = ["Finding", "needing_attention"]

LARGE_BIAS = 0.25
_SCATTER_RATIO = 1.75
_FEWEST_FOR_SCATTER = 20
_FEWEST_SET_ASIDE = 3
SMALLEST_STEP = 0.2
_STEP_T = 4.0
_MOST_CORRELATION = 0.9
_FEWEST_EACH_SIDE = 8
_CELL_SIZES_DEG = (1, 2, 4, 1000)


class Attention:
    high = Phrase(
        "reads high by {size:.2f} ± {ci:.2f}, over {n:,} events.", "偏高 {size:.2f} ± {ci:.2f}（{n:,} 个事件）。"
    )
    low = Phrase(
        "reads low by {size:.2f} ± {ci:.2f}, over {n:,} events.", "偏低 {size:.2f} ± {ci:.2f}（{n:,} 个事件）。"
    )
    step = Phrase(
        "changed by {size:+.2f} around {date}, an amplitude factor of {factor:.2g}. Check its gain and sensor.",
        "在 {date} 前后突变 {size:+.2f}，相当于振幅变为原来的 {factor:.2g} 倍。请检查增益和地震计。",
    )
    set_aside = Phrase(
        "is mostly set aside: in {count:,} of {total:,} events, where it read {size:+.2f} from the event.",
        "的读数大多被弃用：{total:,} 个事件中有 {count:,} 个，这些读数与事件震级相差 {size:+.2f}。",
    )
    set_aside_once = Phrase(
        "has a reading set aside in its only event, {size:+.2f} from the event.",
        "在其唯一的事件中有读数被弃用，与事件震级相差 {size:+.2f}。",
    )
    partly_set_aside = Phrase(
        "has a reading set aside in {count:,} of {total:,} events, {size:+.2f} from the event. Check its channels.",
        "在 {total:,} 个事件中有 {count:,} 个存在被弃用的读数，与事件震级相差 {size:+.2f}。请检查其各通道。",
    )
    scatter = Phrase(
        "scatters widely: {sd:.2f}, against {usual:.2f} at a typical station.",
        "离散度偏大：标准差 {sd:.2f}，一般台站为 {usual:.2f}。",
    )


@dataclass(frozen=True)
class Finding:
    """One thing about a station that is worth a look.

    Parameters
    ----------
    station : str
        ``NET.STA``, or the code alone.
    kind : {"step", "high", "low", "scatter", "set-aside"}
        A change of level in time, a bias, a wide scatter, or readings that the agency mostly rejects.
    size : float
        The step, the mean deviation or the standard deviation, in magnitude units.
    message : Message
        The rest of a sentence that begins with the station's name.
    time : datetime64, optional
        The origin time of the first event after a step.
    """

    station: str
    kind: Literal["step", "high", "low", "scatter", "set-aside"]
    size: float
    message: Message
    time: np.datetime64 | None = None


def needing_attention(result: Deviations) -> list[Finding]:
    """List the stations that read high or low, scatter widely, or changed their level in time.

    Parameters
    ----------
    result : Deviations
        From ``deviations``.

    Returns
    -------
    list of Finding
        Steps first, then stations that are mostly rejected, then biases, then wide scatter; the largest first in each.
    """
    as_instance(result, Deviations, "result")
    table, steps, biases, scatters = result.overall, [], [], []
    well_sampled = table.n >= _FEWEST_FOR_SCATTER
    usual_sd = float(np.median(table.sd[well_sampled])) if well_sampled.any() else np.inf
    by_station = np.split(np.argsort(result.station, kind="stable"), np.cumsum(np.bincount(result.station)))
    for row, (name, mean, ci) in enumerate(zip(table.station, table.mean_deviation, table.ci95, strict=True)):
        if step := find_step(result, by_station[table.index[row]]):
            time, size = step
            message = Attention.step(size=size, date=str(time.astype("datetime64[D]")), factor=10**size)
            steps.append(Finding(name, "step", size, message, time))
        if table.enough_samples[row] and abs(mean) >= max(LARGE_BIAS, ci) and not np.isnan(ci):
            message = (Attention.high if mean > 0 else Attention.low)(size=abs(mean), ci=ci, n=int(table.n[row]))
            biases.append(Finding(name, "high" if mean > 0 else "low", float(mean), message))
        elif not step and well_sampled[row] and table.sd[row] > _SCATTER_RATIO * usual_sd:
            sd = float(table.sd[row])
            scatters.append(Finding(name, "scatter", sd, Attention.scatter(sd=sd, usual=usual_sd)))
    often, seldom = _mostly_set_aside(result)
    kinds = steps, often, biases, scatters, seldom
    return [finding for kind in kinds for finding in sorted(kind, key=lambda f: -abs(f.size))]


def _mostly_set_aside(result: Deviations) -> tuple[list[Finding], list[Finding]]:
    """Find the stations that the file mostly rejects: those with several such events, and those with one or two.

    A trimmed mean rejects good readings too, so one or two count only if they are outliers.
    """
    aside, names = result.set_aside, result.magnitudes.rows.stations.name
    judged = ~aside.by_user & ~np.isnan(aside.deviation)
    station, count = aside.station[judged], len(names)
    some, whole = (np.bincount(part, minlength=count) for part in (station, station[aside.wholly[judged]]))
    total, size = (
        np.bincount(result.station, minlength=count) + whole,
        group_mean(station, aside.deviation[judged], count),
    )
    often: list[Finding] = []
    seldom: list[Finding] = []
    for index in np.flatnonzero(2 * some > total):
        is_whole, is_far = 2 * whole[index] > total[index], abs(size[index]) > result.settings.outlier_limit
        if is_far or (some[index] >= _FEWEST_SET_ASIDE and (is_whole or abs(size[index]) >= LARGE_BIAS)):
            wording = Attention.set_aside if is_whole else Attention.partly_set_aside
            wording = Attention.set_aside_once if total[index] == 1 else wording
            message = wording(count=int(some[index]), total=int(total[index]), size=size[index])
            findings = often if some[index] >= _FEWEST_SET_ASIDE else seldom
            findings.append(Finding(names[index], "set-aside", float(size[index]), message))
    return often, seldom


def find_step(result: Deviations, rows: Codes) -> tuple[np.datetime64, float] | None:
    """Look for a step among one station's ``rows``. Return the time of the first event after it, and its size."""
    events = result.magnitudes.rows.events
    time = events.time[result.events.index[result.event[rows]]]
    dated = np.flatnonzero(~np.isnat(time) & (result.events.n[result.event[rows]] > 1))
    order = dated[np.argsort(time[dated])]
    if len(order) < 2 * _FEWEST_EACH_SIDE:
        return None
    rows, time = rows[order], time[order]
    index, sizes = result.events.index[result.event[rows]], result.events.n[result.event[rows]]
    # A station is part of its event's mean, which hides 1/n of any change.
    deviation = result.deviation[rows] * (sizes / (sizes - 1) if result.settings.average == "mean" else 1)
    found = _best_step(deviation, _source_areas(events.latitude[index], events.longitude[index]))
    return None if found is None else (time[found[0]], found[1])


def _source_areas(latitude: Floats, longitude: Floats) -> Codes:
    """Cells of the finest grid that leaves two events to a cell, on average."""
    for size in _CELL_SIZES_DEG:
        row, column = (np.nan_to_num((degrees + 360) // size).astype(np.intp) for degrees in (latitude, longitude))
        area, first = group_rows(row, column)
        if 2 * len(first) <= len(area):
            break
    return area


def _best_step(deviation: Floats, area: Codes) -> tuple[int, float] | None:
    """The index and size of the step that best fits a time series, if it is large and significant.

    Each source area has its own level, since a swarm in a new place changes the path and not the station.
    """
    counts = np.bincount(area)
    residual = deviation - group_mean(area, deviation, len(counts))[area]
    # The sum of squares of "is before the step", with each area's mean removed, as the step moves along.
    leverage = np.cumsum(1 - (2 * rank_in_group(area) + 1) / counts[area])
    usable = leverage >= _FEWEST_EACH_SIDE / 2
    freedom = len(deviation) - len(counts) - 1
    if not usable.any():
        return None
    size = np.where(usable, -np.cumsum(residual) / np.maximum(leverage, 1), 0)
    explained = size**2 * leverage
    best = int(explained.argmax())
    is_after = (np.arange(len(area)) > best).astype(np.float64)
    left = residual - size[best] * (is_after - group_mean(area, is_after, len(counts))[area])
    variance = left @ left / freedom * _inflation(left, freedom)
    # The limit allows for trying every date, and grows where the variance is itself uncertain.
    if explained[best] < variance * (_STEP_T * (1 + 5 / freedom)) ** 2 or abs(size[best]) < SMALLEST_STEP:
        return None
    return best + 1, float(size[best])


def _inflation(residual: Floats, freedom: int) -> float:
    """(1 + ρ)/(1 − ρ): how much more a mean varies where each value is correlated by ρ with the one before.

    Fitting a step and the areas' levels takes some of the correlation out of the residuals, and that is put back.
    """
    count, lagged = len(residual), float(residual[1:] @ residual[:-1]) / max(float(residual @ residual), 1e-12)
    correlation = min(max((lagged + 5 / count) * count / freedom, 0), _MOST_CORRELATION)
    return (1 + correlation) / (1 - correlation)
