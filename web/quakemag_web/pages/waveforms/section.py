"""An event's readings together: their traces by distance, and their table."""

import math
from dataclasses import replace
from functools import partial

from quakemag.charts import Series
from quakemag.charts.spec import HIGH, Limits
from quakemag.messages import Text
from quakemag.reports.waveforms.charts import record_section
from quakemag.reports.waveforms.tables import reading_columns
from quakemag.reports.waveforms.wording import flag_labels
from quakemag.scales.kinds import type_name
from quakemag.waveforms.io.archive import Archive
from quakemag.waveforms.results import Measurements
from quakemag.waveforms.rows import MeasuredRow
from quakemag_web.markup import Markup, current, h, join
from quakemag_web.pages.waveforms.state import IN_SECTION, MeasurementState, first_used
from quakemag_web.state.session import Inputs
from quakemag_web.translations.shell import Paging
from quakemag_web.translations.waveforms import Traces
from quakemag_web.widgets import Column, Tap, button, card, chart, segmented, table
from quakemag_web.widgets.chart_files import chart_downloads


class Zoom:
    """The span of time that a chart shows, for as long as it shows the same subject."""

    def __init__(self) -> None:
        self._subject = ""
        self._visible: Limits | None = None

    def of(self, subject: str) -> Limits | None:
        if subject != self._subject:
            self._subject, self._visible = subject, None
        return self._visible

    def viewed(self, visible: Limits | None) -> None:
        self._visible = visible


class SectionCard:
    def __init__(self) -> None:
        self._zoom = Zoom()

    def render(self, bench: MeasurementState, measurements: Measurements, archive: Archive, row: MeasuredRow) -> Markup:
        every, first = bench.section(measurements, row)
        rows = every[first : first + IN_SECTION]
        subject, name = rows[0].key, row.scale.magnitude_type
        visible = self._zoom.of(subject)
        drawing = record_section(measurements, archive, row.event, name, visible, kept=bench.outlines, rows=rows)
        (start_s, end_s), level = drawing.x.limits or row.window_s, rows.index(row)
        mark = Series("boxes", [end_s], [level + 0.5], [start_s], [level - 0.5], colour=HIGH, opacity=0.1, hover=False)

        def tapped(tap: Tap) -> None:
            bench.choose(rows[min(max(round(tap.y), 0), len(rows) - 1)].key)

        def turn(name: str, label: Text, to: int) -> Markup:
            inside = 0 <= to < len(every)
            return button(name, label, partial(bench.choose, every[to * inside].key), disabled=not inside)

        pager = h(
            "div.pager",
            h("span", Paging.showing(first=first + 1, last=first + len(rows), total=len(every))),
            turn("section-nearer", Traces.nearer, first - IN_SECTION),
            turn("section-further", Traces.further, first + IN_SECTION),
        )
        return card(
            "section",
            Traces.section,
            _types(bench, measurements, row),
            chart(
                "section",
                replace(drawing, series=[mark, *drawing.series]),
                caption=Traces.section_caption,
                tapped=tapped,
                viewed=self._zoom.viewed,
                subject=subject,
            ),
            pager if len(every) > IN_SECTION else None,
            chart_downloads(bench.session, "section", drawing),
        )


def _types(bench: MeasurementState, measurements: Measurements, row: MeasuredRow) -> Markup | None:
    names = {each.type: type_name(each.type) for each in measurements.event_magnitudes if each.event == row.event}
    shown = Inputs({"type": row.scale.magnitude_type}, {})

    def choose() -> None:
        """The same station stays in view if it has that type."""
        rows = [
            each for each in measurements.rows if (each.event, each.scale.magnitude_type) == (row.event, shown["type"])
        ]
        if rows:
            bench.choose(first_used([each for each in rows if each.id[:2] == row.id[:2]] or rows).key)

    return segmented(shown, "type", Traces.type, names, changed=choose) if len(names) > 1 else None


def tick_box(bench: MeasurementState, name: str, row: MeasuredRow, label: Text | None = None) -> Markup:
    """Ticking a reading back to what its flags say takes the user's verdict away."""

    def tick(value: str) -> None:
        used = None if bool(value) != bool(row.flags) else bool(value)
        bench.edit(row.key, replace(row.edit, used=used))

    current().handlers[name] = tick
    blank = math.isnan(row.magnitude)
    return h("input", type="checkbox", id=name, name=name, checked=row.used, disabled=blank, aria_label=label)


def readings_card(bench: MeasurementState, measurements: Measurements, chosen: MeasuredRow) -> Markup:
    rows = [row for row in measurements.rows if row.event == chosen.event]
    columns = reading_columns(rows)
    current().handlers["open-reading"] = bench.choose

    def opener(at: int) -> Markup:
        row = rows[at]
        action = {"data_action": "open-reading", "data_value": row.key, "data_reveal": "reading"}
        link = h("button.link", str(row.id), type="button", aria_current="true" if row is chosen else None, **action)
        return join(link, h("span.flags", flag_labels(row)) if row.flags else None)

    def ticker(at: int) -> Markup:
        label = Traces.use_named(channel=f"{rows[at].id} {type_name(rows[at].scale.magnitude_type)}")
        return h("label.check", tick_box(bench, f"use-{at}", rows[at], label))

    channel = replace(columns.pop("channel"), cell=opener)
    del columns["flags"]  # They stand beside the channel, where a phone shows them without scrolling.
    if len({row.scale.magnitude_type for row in rows}) == 1:
        columns["magnitude"] = replace(columns["magnitude"], label=columns.pop("type").values[0])
    used = Column(Traces.used, [int(row.used) for row in rows], cell=ticker)
    state = bench.session.inputs("records-table", {})
    return card(
        "readings",
        Traces.readings,
        h("p.hint", Traces.readings_hint),
        table("readings-table", Traces.readings, [channel, used, *columns.values()], state=state, rows=30),
    )
