"""An event's readings together: their traces by distance, and their table."""

import math
from dataclasses import replace
from functools import partial

from quakemag.charts import Series
from quakemag.charts.spec import HIGH
from quakemag.messages import Text
from quakemag.reports.waveforms.charts import record_section
from quakemag.reports.waveforms.tables import reading_columns
from quakemag.reports.waveforms.wording import flag_labels
from quakemag.scales.kinds import type_name
from quakemag.waveforms.io.archive import Archive
from quakemag.waveforms.results import Measurements
from quakemag.waveforms.rows import MeasuredRow
from quakemag_web.markup import Child, Markup, h, join
from quakemag_web.pages.waveforms.state import IN_SECTION, MeasurementState, first_used
from quakemag_web.state.zoom import zoom_of
from quakemag_web.translations.shell import Paging
from quakemag_web.translations.waveforms import Traces
from quakemag_web.widgets import Column, Relay, Tap, button, card, chart, segmented, table, tick_box
from quakemag_web.widgets.chart_files import chart_downloads
from quakemag_web.widgets.table import row_button


def section_card(state: MeasurementState, measurements: Measurements, archive: Archive, row: MeasuredRow) -> Markup:
    every, first = state.section(measurements, row)
    rows = every[first : first + IN_SECTION]
    subject, name = rows[0].key, row.scale.magnitude_type
    zoom = zoom_of(state.session, "section", subject)
    drawing = record_section(measurements, archive, row.event, name, zoom.visible, kept=state.outlines, rows=rows)
    (start_s, end_s), level = drawing.x.limits or row.window_s, rows.index(row)
    mark = Series("boxes", [end_s], [level + 0.5], [start_s], [level - 0.5], colour=HIGH, opacity=0.1, hover=False)

    def tapped(tap: Tap) -> None:
        state.choose(rows[min(max(round(tap.y), 0), len(rows) - 1)].key)

    def turn(name: str, label: Text, to: int) -> Markup:
        inside = 0 <= to < len(every)
        return button(name, label, partial(state.choose, every[to if inside else 0].key), disabled=not inside)

    pager = h(
        "div.pager",
        h("span", Paging.showing(first=first + 1, last=first + len(rows), total=len(every))),
        turn("section-nearer", Traces.nearer, first - IN_SECTION),
        turn("section-further", Traces.further, first + IN_SECTION),
    )
    return card(
        "section",
        Traces.section,
        _types(state, measurements, row),
        chart(
            "section",
            replace(drawing, series=[mark, *drawing.series]),
            caption=Traces.section_caption,
            tapped=tapped,
            viewed=zoom.viewed,
            subject=subject,
        ),
        pager if len(every) > IN_SECTION else None,
        chart_downloads(state.session, "section", drawing) if state.job.is_current else None,
    )


def _types(state: MeasurementState, measurements: Measurements, row: MeasuredRow) -> Markup | None:
    names = {each.type: type_name(each.type) for each in measurements.event_magnitudes if each.event == row.event}

    def choose(kind: str) -> None:
        """The same station stays in view if it has that type."""
        rows = [each for each in measurements.rows if (each.event, each.scale.magnitude_type) == (row.event, kind)]
        if rows:
            state.choose(first_used([each for each in rows if each.id[:2] == row.id[:2]] or rows).key)

    shown = Relay("type", row.scale.magnitude_type, choose)
    return segmented(shown, "type", Traces.type, names) if len(names) > 1 else None


def use_box(state: MeasurementState, name: str, row: MeasuredRow, text: Child, label: Text | None = None) -> Markup:
    """The box that says whether a reading is used. Setting it back to what the flags say removes the user's verdict."""

    def tick(is_ticked: bool) -> None:
        is_used_anyway = replace(row, edit=replace(row.edit, used=None)).used
        state.edit(row.key, replace(row.edit, used=None if is_ticked == is_used_anyway else is_ticked))

    return tick_box(name, text, row.used, tick, label=label, disabled=math.isnan(row.magnitude))


def readings_card(state: MeasurementState, measurements: Measurements, chosen: MeasuredRow) -> Markup:
    rows = [row for row in measurements.rows if row.event == chosen.event]
    columns = reading_columns(rows)

    def opener(at: int) -> Markup:
        row = rows[at]
        attributes = {"data_reveal": "reading", "aria_current": "true" if row is chosen else None}
        link = row_button("open-reading", row.key, str(row.id), state.choose, "link", **attributes)
        return join(link, h("span.flags", flag_labels(row)) if row.flags else None)

    def ticker(at: int) -> Markup:
        label = Traces.use_named(channel=f"{rows[at].id} {type_name(rows[at].scale.magnitude_type)}")
        return use_box(state, f"use-{at}", rows[at], None, label)

    channel = replace(columns.pop("channel"), cell=opener)
    del columns["flags"]  # They stand beside the channel, where a phone shows them without scrolling.
    if len({row.scale.magnitude_type for row in rows}) == 1:
        columns["magnitude"] = replace(columns["magnitude"], label=columns.pop("type").values[0])
    used = Column(Traces.used, [int(row.used) for row in rows], cell=ticker)
    paging = state.session.inputs("records-table", {})
    return card(
        "readings",
        Traces.readings,
        h("p.hint", Traces.readings_hint),
        table("readings-table", Traces.readings, [channel, used, *columns.values()], state=paging, rows=30),
    )
