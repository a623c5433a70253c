"""The event's magnitude, what stands in its way, and where the readings can go next."""

import math
from collections import defaultdict

from quakemag.messages import Message, Text
from quakemag.reports.waveforms.frames import events_frame, measurements_frame
from quakemag.reports.waveforms.wording import WaveformVerdicts, not_measured, verdicts
from quakemag.scales import SCALES
from quakemag.scales.kinds import type_name
from quakemag.waveforms.association import Association
from quakemag.waveforms.origins import Origin, write_time
from quakemag.waveforms.results import Measurements
from quakemag.waveforms.rows import Skipped
from quakemag_web.markup import Child, Markup, current, h
from quakemag_web.pages.waveforms.state import OPTIONS, MeasurementState, first_used
from quakemag_web.translations.waveforms import WaveformOptions, Waveforms
from quakemag_web.widgets import Relay, button, card, checkbox, csv_button, fold, note, number, number_field, select
from quakemag_web.widgets.records import messages, origin_form, refusal, sensitivity_form, shift_offer


def result_card(state: MeasurementState, measurements: Measurements | None) -> Markup:
    session, error = state.session, state.job.latest_error
    field = error.field if error else None
    outcome: Child = h("p.hint", Waveforms.measuring)
    if state.job.is_stopped:
        outcome = h("div.row", h("p", Waveforms.stopped), button("measure", Waveforms.measure, state.job.start))
    elif error:
        outcome = refusal(session, error)
    elif measurements:
        outcome = _magnitudes(state, measurements) if measurements.rows else note(WaveformVerdicts.nothing, "warning")
    skipped = measurements.skipped if measurements else ()
    lacks_response = bool(measurements and not measurements.rows) and any(map(_lacks_response, skipped))
    forms = (
        origin_form(session, is_open=field in ("origin", "time", "shift_h")),
        sensitivity_form(session, is_open=lacks_response),
    )
    return card(
        "result",
        Waveforms.result,
        h("div.stack", outcome, id="outcome"),
        _remarks(state, measurements),
        h("div.row", _exports(state, measurements), id="exports") if measurements and measurements.rows else None,
        h("div.settings", None if state.simulated else forms, _options(state), id="settings"),
        actions=h("span.badge.warning", Waveforms.simulated) if state.simulated else None,
    )


def _lacks_response(skipped: Skipped) -> bool:
    """Whether the channel was skipped for want of a response. The reason may be followed by a cause."""
    reason = skipped.reason.values.get("first", skipped.reason)
    return isinstance(reason, Message) and reason.phrase is Association.no_response


def _magnitudes(state: MeasurementState, measurements: Measurements) -> Child:
    event = state.chosen(measurements).event
    origin = measurements.origins[event]
    headlines = [
        h(
            "div.headline",
            h("span.symbol", type_name(each.type)),
            h("output", number(each.magnitude, 2), id=f"magnitude-{each.type}"),
        )
        for each in measurements.event_magnitudes
        if each.event == event
    ]
    names = {row.scale.id: row.scale.name for row in measurements.rows if row.event == event}
    known = not (math.isnan(origin.magnitude) or state.simulated)
    return (
        _events(state, measurements, event),
        h("div.magnitudes.several" if len(headlines) > 1 else "div.magnitudes", headlines),
        h("div", [h("p", verdict) for verdict in verdicts(measurements, event)], id="verdicts"),
        h(
            "div.hint",
            h("p", _where(origin), id="origin"),
            h(
                "p",
                Waveforms.scales(names=list(names.values())),
                (" ", Waveforms.catalogue(type=origin.magnitude_type or "M", magnitude=origin.magnitude))
                if known
                else None,
            ),
        ),
        note(Waveforms.truth(magnitude=origin.magnitude)) if state.simulated else None,
    )


def _where(origin: Origin) -> Text:
    place = {"latitude": origin.latitude, "longitude": origin.longitude, "depth": number(origin.depth_km, 0)}
    return Waveforms.origin(time=_time(origin), **place)


def _time(origin: Origin) -> str:
    return write_time(round(origin.time_s, 1))[:-3].replace("T", " ")


def _events(state: MeasurementState, measurements: Measurements, event: int) -> Markup | None:
    sizes = defaultdict(list)
    for each in measurements.event_magnitudes:
        sizes[each.event].append(f"{type_name(each.type)} {number(each.magnitude, 1)}")
    if len(sizes) < 2:
        return None
    choices = {str(at): f"{_time(measurements.origins[at])} · {', '.join(found)}" for at, found in sizes.items()}

    def choose(chosen: str) -> None:
        if rows := [row for row in measurements.rows if str(row.event) == chosen]:
            state.choose(first_used(rows).key)

    return h("div.events", select(Relay("event", str(event), choose), "event", Waveforms.event, choices))


def _remarks(state: MeasurementState, measurements: Measurements | None) -> Markup | None:
    session, archive = state.session, state.archive
    source = measurements or archive
    if source is None:
        return None
    told = str(state.job.latest_error or "")
    problems, notes = [each for each in source.problems if str(each) not in told], source.notes
    skipped = not_measured(measurements.skipped) if measurements else []
    offer = shift_offer(session, measurements.offered_shift_h) if measurements else None
    parts = (
        messages(session, "skipped", Waveforms.skipped(count=len(skipped)), skipped),
        messages(session, "problems", Waveforms.problems(count=len(problems)), problems),
        messages(session, "notes", Waveforms.notes(count=len(notes)), notes, serious=offer is not None),
        offer,
    )
    return h("div.stack", parts, id="remarks") if any(parts) else None


def _exports(state: MeasurementState, measurements: Measurements) -> Child:
    session, language = state.session, current().language

    def quakeml() -> None:
        from quakemag.exports.quakeml import measurements_to_quakeml

        session.save("readings.xml", measurements_to_quakeml(measurements), "application/xml")

    def deviations() -> None:
        from quakemag_web.pages.stations.workspace import Workspace

        name = Waveforms.report.text(language)
        session.shared(Workspace).hand_over(name, measurements.readings, simulated=state.simulated)
        session.next_page = "stations"

    edits = len(measurements.edits)
    return (
        csv_button(session, "readings", Waveforms.csv, lambda: measurements_frame(measurements, language)),
        csv_button(session, "events", Waveforms.events_csv, lambda: events_frame(measurements))
        if len(measurements.origins) > 1
        else None,
        button("download-quakeml", "QuakeML", quakeml),
        button("to-deviations", Waveforms.deviations, deviations),
        button("undo-all", Waveforms.undo_all(count=edits), state.undo_all, style="quiet") if edits else None,
    )


def _options(state: MeasurementState) -> Markup:
    options, error, language = state.options, state.job.latest_error, current().language
    errors = {error.field: error.message} if error else {}
    scales: dict[str, Text] = {"": WaveformOptions.by_distance, **{scale.id: scale.name for scale in SCALES.values()}}
    provinces = sorted((each for scale in SCALES.values() for each in scale.provinces), key=lambda each: each.en)
    standards: dict[str, Text] = {"": WaveformOptions.iaspei}
    standards |= {each.en: WaveformOptions.province(province=each.text(language)) for each in provinces}
    return fold(
        "options",
        WaveformOptions.title,
        h(
            "div.fields",
            None if options["scale"] else select(options, "province", WaveformOptions.standard, standards),
            select(options, "scale", WaveformOptions.scale, scales),
            number_field(options, "min_snr", WaveformOptions.min_snr, error=errors.get("min_snr")),
            number_field(options, "crust_km", WaveformOptions.crust_km, unit="km", error=errors.get("crust_km")),
        ),
        h(
            "div.row.switches",
            checkbox(options, "vertical", WaveformOptions.vertical),
            checkbox(options, "use_picks", WaveformOptions.use_picks),
        ),
        is_open=bool(errors.keys() & OPTIONS.keys()),
    )
