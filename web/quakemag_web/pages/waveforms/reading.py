"""One reading on its trace, where the window can be moved and another swing chosen."""

import math
from dataclasses import replace
from typing import NamedTuple
from urllib.parse import urlencode

from quakemag.messages import InputError, Message, Text, in_a_row
from quakemag.numbers import parse_number
from quakemag.readings import Component
from quakemag.reports.waveforms.charts import trace_chart
from quakemag.reports.waveforms.tables import amplitude_text, distance_text
from quakemag.reports.waveforms.wording import WaveformTerms, kind_label
from quakemag.scales.kinds import type_name
from quakemag.waveforms.edits import Edit
from quakemag.waveforms.results import Measurements
from quakemag.waveforms.rows import MeasuredRow
from quakemag.waveforms.views import TraceView
from quakemag_web.markup import Child, Markup, h
from quakemag_web.pages.waveforms.section import use_box
from quakemag_web.pages.waveforms.state import MeasurementState
from quakemag_web.state.session import Inputs
from quakemag_web.state.zoom import zoom_of
from quakemag_web.translations.waveforms import Traces, Waveforms
from quakemag_web.widgets import Relay, Slider, Tap, button, card, chart, note, number, number_field, select, stats
from quakemag_web.widgets.chart_files import chart_downloads

_REACH = 0.012
"""A tap picks the largest swing within this share of the span in view, which is about a finger's width."""
_ENDS = {"window_start": Traces.start, "window_end": Traces.end}


class _Typing(NamedTuple):
    """The end of the window that is being typed, and the reading's edit before the typing and after its last entry."""

    end: str
    before: Edit
    after: Edit


class ReadingCard:
    def __init__(self) -> None:
        self._shown = Inputs({"kind": ""}, {})
        self._window = Inputs({}, {})
        """The window's ends as they are being typed. They are reset when the reading's window changes otherwise."""
        self._followed: tuple[str, tuple[float, float]] = ("", (0, 0))
        self._typing: _Typing | None = None
        self._slider = Slider(0, 1, 0.1)
        self._errors: dict[str, Message] = {}

    def render(self, state: MeasurementState, measurements: Measurements, view: TraceView) -> Markup:
        row = view.row
        kind = self._shown["kind"] if self._shown["kind"] in view.kinds else view.measured_kind
        zoom = zoom_of(state.session, "trace", row.key)
        drawing = trace_chart(view, kind, zoom.visible)

        def tapped(tap: Tap) -> None:
            start_s, end_s = zoom.visible or drawing.x.limits or row.window_s
            _read_swing(state, row, view.swing_near(tap.x, _REACH * (end_s - start_s)))

        def step(name: str, label: Text, by: int) -> Markup:
            return button(name, label, lambda: _read_swing(state, row, view.swing_beside(by)), disabled=not row.swing)

        on_own = kind == view.measured_kind
        is_edited = row.edit != Edit()
        return card(
            "reading",
            Traces.reading,
            h("div.pair", _channels(state, measurements, row), self._kinds(view)),
            chart(
                "trace",
                drawing,
                caption=Traces.tap if on_own else Traces.other_kind(kind=kind_label(view.measured_kind)),
                tapped=tapped if on_own else None,
                viewed=zoom.viewed,
                subject=row.key,
            ),
            h("div", _figures(measurements, row), id="figures", role="status"),
            use_box(state, "use-reading", row, Traces.use),
            h("div.window", self._window_fields(state, view)),
            h(
                "div.row",
                step("earlier-swing", Traces.earlier, -1),
                step("later-swing", Traces.later, 1),
                button("undo-edit", Traces.undo, lambda: self._undo(state, row), disabled=not is_edited),
            ),
            h(
                "div.stack",
                [note(doubt, "warning") for doubt in row.doubts],
                [note(remark) for remark in row.remarks],
                h("p", h("a", Traces.calculator, href=f"#{calculator_address(measurements, row)}", id="to-calculator"))
                if row.swing
                else None,
                id="reading-remarks",
            ),
            chart_downloads(state.session, "trace", drawing) if state.job.is_current else None,
            actions=h("span.badge", Traces.edited) if is_edited else None,
        )

    def _kinds(self, view: TraceView) -> Markup:
        own = view.measured_kind
        kinds: dict[str, Text] = {"": Traces.measured_on(kind=kind_label(own))}
        kinds |= {kind: kind_label(kind) for kind in view.kinds if kind != own}
        return select(self._shown, "kind", Traces.kind, kinds)

    def _window_fields(self, state: MeasurementState, view: TraceView) -> Child:
        row = view.row
        if (row.key, row.window_s) != self._followed:
            if row.key != self._followed[0]:  # The trace grows with the window, but a slider must keep still.
                curve = view.curve()
                step = 0.1 if curve.end_s - curve.start_s < 400 else 1
                self._slider = Slider(math.floor(curve.start_s), math.ceil(curve.end_s), step)
            self._followed, self._errors, self._typing = (row.key, row.window_s), {}, None
            self._window = Inputs({name: f"{at_s:.1f}" for name, at_s in zip(_ENDS, row.window_s, strict=True)}, {})
        return [
            number_field(
                self._window,
                name,
                label,
                unit="s",
                slider=self._slider,
                error=self._errors.get(name),
                changed=lambda name=name: self._move(state, row, name),  # type: ignore[misc]
            )
            for name, label in _ENDS.items()
        ]

    def _move(self, state: MeasurementState, row: MeasuredRow, changed: str) -> None:
        """Apply the typed window, in which the scale's rule picks the peak again.

        A refused entry restores the window from before the typing, or ``7x`` would leave 7 in force, and its
        error says which window that is. Any other edit of the reading, such as an untick, ends the typing.
        """
        typing = self._typing
        before = typing.before if typing and (typing.end, typing.after) == (changed, row.edit) else row.edit
        try:
            start_s, end_s = (parse_number(self._window[name], label, field=name) for name, label in _ENDS.items())
            after = replace(row.edit, window_s=(start_s, end_s), swing_s=None)
            state.edit(row.key, after)
            self._errors = {}
        except InputError as error:
            after = before
            state.edit(row.key, before)
            start_s, end_s = (state.measurements.row(row.key) if state.measurements else row).window_s
            message = in_a_row(error.message, [Traces.window_in_force(start=start_s, end=end_s)])
            self._errors = {error.field if error.field in _ENDS else changed: message}
        self._followed, self._typing = (row.key, (start_s, end_s)), _Typing(changed, before, after)

    def _undo(self, state: MeasurementState, row: MeasuredRow) -> None:
        with state.session.undoable(Waveforms.the_edits):
            state.edit(row.key, Edit())
        self._followed = (row.key, (0, 0))


def _read_swing(state: MeasurementState, row: MeasuredRow, time_s: float | None) -> None:
    if time_s is not None:
        state.edit(row.key, replace(row.edit, swing_s=time_s))


def _channels(state: MeasurementState, measurements: Measurements, row: MeasuredRow) -> Markup:
    rows, _ = state.section(measurements, row)
    choices = {each.key: f"{each.id} · {distance_text(each)}" for each in rows}
    return select(Relay("channel", row.key, state.choose), "channel", Traces.channel, choices)


def _figures(measurements: Measurements, row: MeasuredRow) -> Markup:
    kind = row.scale.magnitude_type
    name = type_name(kind)
    event = next(each for each in measurements.event_magnitudes if (each.event, each.type) == (row.event, kind))
    return stats(
        [
            (Traces.pair(type=name) if row.partner else name, h("span", number(row.magnitude, 2), id="own-magnitude")),
            (Traces.event_now(type=name), number(event.magnitude, 2)),
            (WaveformTerms.amplitude, h("span", amplitude_text(row), id="amplitude")),
            (Traces.period, f"{number(row.period_s, 2)}\xa0s"),
            (Traces.swing_at, h("span", f"{number(row.time_s, 2)}\xa0s", id="swing-time")),
        ]
    )


def calculator_address(measurements: Measurements, row: MeasuredRow) -> str:
    """The link that opens this reading in the calculator, with both horizontals if the magnitude is their pair's."""
    scale = row.scale
    values = {"scale": scale.id, "amplitude_unit": scale.amplitude_unit, "distance_unit": scale.distance_unit}
    numbers = {"amplitude": row.amplitude, "period": row.period_s, "distance": row.distance, "depth": row.path.depth_km}
    if row.partner:
        values["components"] = "two"
        for each in (row, measurements.row(row.partner)):
            side = "north" if each.component is Component.NORTH else "east"
            numbers |= {f"amplitude_{side}": each.amplitude, f"period_{side}": each.period_s}
    values |= {name: f"{value:.5g}".replace("+", "") for name, value in numbers.items()}
    return f"calculator?{urlencode(values | {'v': '1'}, safe='/')}"
