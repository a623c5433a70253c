"""Seismograms with their readings marked. Times are seconds after the origin."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from quakemag.charts.spec import HIGH, INK, LOW, MUTED, PALETTE, Axis, Chart, Limits, Series
from quakemag.messages import Phrase
from quakemag.reports.waveforms.thinning import thin
from quakemag.reports.waveforms.wording import kind_label
from quakemag.scales.kinds import type_name
from quakemag.steps import Steps, finish
from quakemag.waveforms.edits import Edit
from quakemag.waveforms.io.archive import Archive
from quakemag.waveforms.results import Measurements
from quakemag.waveforms.rows import MeasuredRow
from quakemag.waveforms.views import COUNTS, TraceView, Waveform

Outline = tuple[NDArray[Any], NDArray[Any]]
"""The times and values of a trace, thinned for keeping."""
Outlines = dict[tuple[str, Edit], Outline]

_COLUMNS = 900
_KEPT_COLUMNS = 6000
_SECTION_COLUMNS = 24_000
"""The number of columns that a record section draws, for all its traces together."""
_HALF_HEIGHT = 0.46
_ARRIVALS = {"P": PALETTE[2], "S": PALETTE[3]}


class TraceLabels:
    time = Phrase("Time after the origin (s)", "发震后时间（s）")
    section = Phrase("Records for {type}, by distance", "{type} 所用记录（按震中距排列）")
    trace = Phrase("{channel}: {kind}", "{channel}：{kind}")
    counts = Phrase("Counts", "计数值")
    window = Phrase("Window", "量取时窗")
    swing = Phrase("Measured peak", "量取的波峰")
    used = Phrase("In use", "已使用")
    left_out = Phrase("Left out", "未使用")


def section_rows(measurements: Measurements, event: int, type: str) -> list[MeasuredRow]:
    """Return the rows of one event and magnitude type, in the order in which a record section stacks them."""
    return [row for row in measurements.rows if row.event == event and row.scale.magnitude_type == type]


def outline_steps(
    measurements: Measurements, archive: Archive, rows: Sequence[MeasuredRow], kept: Outlines
) -> Steps[None]:
    """Make ``kept`` hold the thinned traces of exactly these rows. Only the missing ones are simulated."""
    keys = {_outline_key(row): row for row in rows}
    for key in kept.keys() - keys.keys():
        del kept[key]
    for index, (key, row) in enumerate(keys.items()):
        if key not in kept:
            curve = measurements.view(archive, row.key).curve()
            times_s = sample_times_s(curve)
            points = thin(times_s, curve.samples, _KEPT_COLUMNS)
            kept[key] = times_s[points], curve.samples[points].astype(np.float32)
            yield (index + 1) / len(keys)


def record_section(
    measurements: Measurements,
    archive: Archive,
    event: int,
    type: str,
    visible: Limits | None = None,
    *,
    kept: Outlines | None = None,
    rows: Sequence[MeasuredRow] | None = None,
) -> Chart:
    """One trace under another, each scaled to its own peak. Pass the same ``kept`` to draw it again quickly."""
    rows, kept = section_rows(measurements, event, type) if rows is None else rows, {} if kept is None else kept
    finish(outline_steps(measurements, archive, rows, kept))
    columns = min(_COLUMNS, max(_SECTION_COLUMNS // max(len(rows), 1), 200))
    lines: dict[bool, list[NDArray[Any]]] = {True: [np.empty((2, 0))], False: [np.empty((2, 0))]}
    swings, ends_s = [], []
    for level, row in enumerate(rows):
        times_s, values = kept[_outline_key(row)]
        scale, points = _HALF_HEIGHT / (float(np.abs(values).max()) or 1), thin(times_s, values, columns, visible)
        # The axis runs downwards, and ground motion upwards.
        lines[row.used] += [np.array([times_s[points], level - scale * values[points]]), np.full((2, 1), np.nan)]
        ends_s += [times_s[0], times_s[-1]]
        if swing := row.swing:
            swings.append((swing.first_s, level - scale * swing.first, swing.second_s, level - scale * swing.second))
    levels = np.arange(len(rows))
    spans = (levels - _HALF_HEIGHT, levels + _HALF_HEIGHT)
    traces = [
        Series("line", x, y, label=label, colour=colour, size=1, hover=False)
        for used, label, colour in ((True, TraceLabels.used, INK), (False, TraceLabels.left_out, MUTED))
        for x, y in [np.hstack(lines[used])]
    ]
    return Chart(
        TraceLabels.section(type=type_name(type)),
        Axis(TraceLabels.time, (float(min(ends_s)), float(max(ends_s))) if rows else None),
        Axis("", categories=_short_names(rows)),
        [_windows(rows, *spans), *traces, *_arrivals(rows, *spans), *_swings(swings)],
        height=min(90 + 44 * len(rows), max(620, 90 + 22 * len(rows))),
        zoom="x",
    )


def trace_chart(view: TraceView, kind: str | None = None, visible: Limits | None = None) -> Chart:
    """Chart one trace as ``kind``. The measured peak is marked only if it was read on that kind of trace."""
    row, kind = view.row, kind or view.measured_kind
    curve = view.curve(kind)
    times_s = sample_times_s(curve)
    points = thin(times_s, curve.samples, _COLUMNS, visible)
    low, high = float(curve.samples.min()), float(curve.samples.max())
    margin = 0.08 * (high - low) or 1.0
    low, high = low - margin, high + margin
    swing = row.swing if kind == view.measured_kind else None
    return Chart(
        TraceLabels.trace(channel=str(row.id), kind=kind_label(kind)),
        Axis(TraceLabels.time, (curve.start_s, curve.end_s)),
        Axis(TraceLabels.counts if curve.unit == COUNTS else curve.unit, (low, high)),
        [
            _windows([row], low, high),
            Series("line", times_s[points], curve.samples[points], colour=INK, size=1, hover=False),
            *_arrivals([row], low, high),
            *_swings([(swing.first_s, swing.first, swing.second_s, swing.second)] if swing else []),
        ],
        zoom="x",
    )


def _outline_key(row: MeasuredRow) -> tuple[str, Edit]:
    return row.key, replace(row.edit, used=None)


def sample_times_s(curve: Waveform) -> NDArray[np.float64]:
    """Return the time of each sample, in s after the origin."""
    return curve.start_s + np.arange(len(curve.samples)) / curve.rate_hz


def _short_names(rows: Sequence[MeasuredRow]) -> list[str]:
    """Label the rows by station and channel, or by their full ids if two labels would be the same."""
    names = [f"{row.id.station} {row.id.channel}" for row in rows]
    return names if len(set(names)) == len(names) else [str(row.id) for row in rows]


def _windows(rows: Sequence[MeasuredRow], low: Any, high: Any) -> Series:
    starts_s, ends_s = np.array([row.window_s for row in rows]).reshape(-1, 2).T
    return Series("boxes", ends_s, high, starts_s, low, label=TraceLabels.window, colour=LOW, opacity=0.12, hover=False)


def _arrivals(rows: Sequence[MeasuredRow], low: Any, high: Any) -> list[Series]:
    """A pick is drawn solid, and a prediction dashed."""
    series = []
    for wave, colour in _ARRIVALS.items():
        times_s = np.array([row.path.p_s if wave == "P" else row.path.s_s for row in rows])
        picked = np.array([wave in row.path.picked for row in rows], dtype=bool)
        for dashed in (False, True):
            shown = picked != dashed
            ends = (np.broadcast_to(end, len(rows))[shown] for end in (high, low))
            x = times_s[shown]
            label = wave if dashed != picked.all() else None
            series.append(
                Series(
                    "segments",
                    x,
                    next(ends),
                    x,
                    next(ends),
                    label=label,
                    colour=colour,
                    size=1.5,
                    dashed=dashed,
                    hover=False,
                )
            )
    return series


def _swings(swings: Sequence[tuple[float, float, float, float]]) -> list[Series]:
    first_s, first, second_s, second = np.array(swings).reshape(-1, 4).T
    times_s, values = np.concatenate([first_s, second_s]), np.concatenate([first, second])
    return [
        Series("segments", second_s, second, first_s, first, label=TraceLabels.swing, colour=HIGH, size=2, hover=False),
        Series("points", times_s, values, colour=HIGH, size=6, hover=False),
    ]
