"""The event sheet's answers: the published magnitude, the means, and a table for each type."""

import math
from collections.abc import Callable, Sequence

from quakemag.event_sheet import EventMean, EventSheet, Row
from quakemag.event_sheet.notebook import distance_km
from quakemag.frames import Frame, of_each
from quakemag.messages import Language
from quakemag.scales import is_advice
from quakemag.scales.kinds import type_name
from quakemag.units import UNIT_SYMBOLS
from quakemag_web.markup import Child, Markup, h
from quakemag_web.pages.calculator.mathml import typeset
from quakemag_web.pages.sheet.values import Worked
from quakemag_web.state.session import Session
from quakemag_web.translations.calculator import Calculator
from quakemag_web.translations.sheet import Outcome, Sheet
from quakemag_web.widgets import Column, card, csv_button, note, number, stats, table

_NOTABLE_DEVIATION = 0.3


def summary(sheet: EventSheet | None, assumed: Markup) -> Child:
    if sheet is None:
        return [_headline(math.nan), assumed, h("p.hint", Calculator.incomplete)]
    magnitude, kind = float(sheet.published.magnitude), type_name(str(sheet.published.magnitude_type))
    if not sheet.rows and math.isnan(magnitude):
        return [_headline(math.nan), assumed, h("p.hint", Sheet.empty)]
    is_known = not math.isnan(magnitude)
    missing: Child = [" ", Outcome.not_measured(type=kind)] if kind and not is_known else None
    far = list(dict.fromkeys(slip.entry.station for slip in sheet.slips))
    doubtful = sum(row.counts and is_doubtful(row) for row in sheet.rows)
    return [
        _headline(magnitude, h("span.badge", Outcome.published(type=kind)) if is_known else None),
        assumed,
        h("p.hint", sheet.published.rule, missing, id="rule"),
        stats((Outcome.mean(type=type_name(name)), _mean(name, mean)) for name, mean in sheet.means.items()),
        note(Outcome.doubtful(count=doubtful), "warning") if doubtful else None,
        note(Outcome.slipped(stations=far), "warning") if far else None,
    ]


def tables(session: Session, worked: Worked, name: Callable[[Row], Child]) -> Child:
    """``name`` gives the first cell of a row."""
    sheet = worked.sheet
    if sheet is None or not sheet.rows:
        return None
    count = len(sheet.rows)
    depth: Frame = {"depth_km": [worked.settings.depth_km] * count, "depth_assumed": [worked.is_depth_assumed] * count}
    download = csv_button(
        session, "event-sheet", Outcome.download, lambda: {**_columns(sheet.rows, session.language), **depth}
    )
    return card(
        "magnitudes",
        None,
        [_table(mean, [row for row in sheet.rows if row.scale is mean.scale], name) for mean in sheet.means.values()],
        h("p.hint", Outcome.rules),
        h("div.actions", download),
    )


def _headline(magnitude: float, badge: Child = None) -> Markup:
    return h("div.headline", h("span.symbol", typeset("M")), h("output", number(magnitude, 1), id="published"), badge)


def _mean(name: str, mean: EventMean) -> Child:
    spread = Outcome.spread(sd=number(mean.sd), count=mean.stations) if mean.stations > 1 else Outcome.one_station
    return [h("output", number(mean.magnitude), id=f"mean-{name}"), " ", h("span.hint.spread", spread)]


def _table(mean: EventMean, rows: Sequence[Row], first_cell: Callable[[Row], Child]) -> Child:
    scale, name = mean.scale, type_name(mean.scale.magnitude_type)
    title = Outcome.table(type=name, scale=scale.name)
    amplitude = Outcome.amplitude(symbol=scale.symbols.amplitude, unit=UNIT_SYMBOLS[scale.amplitude_unit])
    amplitudes = [row.amplitude for row in rows]
    columns = [
        Column(Outcome.station, rows, cell=lambda index: [first_cell(rows[index]), _remarks(rows[index])]),
        Column(Outcome.distance(unit=UNIT_SYMBOLS[scale.distance_unit]), [row.distance for row in rows], 1),
        Column(amplitude, amplitudes, 0, cell=lambda index: f"{float(f'{amplitudes[index]:.4g}'):g}"),
        *([Column(Outcome.period, [row.period_s or math.nan for row in rows], 1)] if scale.uses_period else []),
        Column(name, [row.magnitude for row in rows], 2),
        Column(Outcome.deviation, rows, 2, cell=lambda index: _deviation(rows[index])),
    ]
    notes = [
        note(
            Outcome.row_note(station=row.station, lines=row.lines, text=text), "info" if is_advice(text) else "warning"
        )
        for row in rows
        for text in row.warnings
    ]
    return [h("h2", title), table(f"rows-{scale.magnitude_type}", title, columns), notes]


def _remarks(row: Row) -> Child:
    """Under a station's name: its correction, and its magnitude if that is the median of several rows."""
    remarks = [] if math.isnan(row.correction) else [Outcome.correction(value=number(row.correction, signed=True))]
    if row.counts and number(row.station_magnitude) != number(row.magnitude):
        remarks.append(Outcome.of_station(value=number(row.station_magnitude)))
    return [h("small.correction", remark) for remark in remarks]


def _deviation(row: Row) -> Child:
    if not row.counts:
        return h("span.hint", Outcome.not_counted)
    text = number(row.deviation, signed=True)
    return h("b.high" if row.deviation > 0 else "b.low", text) if abs(row.deviation) > _NOTABLE_DEVIATION else text


def is_doubtful(row: Row) -> bool:
    return not all(map(is_advice, row.warnings))


def _columns(rows: Sequence[Row], language: Language) -> Frame:
    return {
        **of_each(rows, "station"),
        "type": [row.scale.magnitude_type for row in rows],
        "scale": [row.scale.id for row in rows],
        **of_each(rows, "component", "amplitude"),
        "amplitude_unit": [row.scale.amplitude_unit for row in rows],
        **of_each(rows, "period_s"),
        "distance_km": [distance_km(row) for row in rows],
        **of_each(rows, "magnitude", "counts", "deviation"),
        "warnings": [" ".join(warning.text(language) for warning in row.warnings) for row in rows],
        **of_each(rows, "correction", "station_magnitude"),
    }
