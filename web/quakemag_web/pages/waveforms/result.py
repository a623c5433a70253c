"""The event's magnitude, what stands in its way, and where the readings can go next."""

import math
from collections import defaultdict
from functools import partial
from typing import cast

from quakemag.messages import Text, first_few
from quakemag.reports.waveforms.frames import events_frame, measurements_frame
from quakemag.reports.waveforms.wording import WaveformVerdicts, channel_notes, not_measured, verdicts
from quakemag.scales.kinds import type_name
from quakemag.waveforms.channel_responses import ChannelResponses
from quakemag.waveforms.origins import Origin, write_time
from quakemag.waveforms.quality.flags import Flag
from quakemag.waveforms.results import Measurements
from quakemag.waveforms.rows import Skipped
from quakemag.waveforms.travel_times import USUAL_DEPTH_KM
from quakemag_web.markup import Child, Markup, current, h
from quakemag_web.pages.waveforms.options import in_force, options_form
from quakemag_web.pages.waveforms.state import MeasurementState, first_used
from quakemag_web.state.derived import derive
from quakemag_web.state.record_sets import are_near
from quakemag_web.state.records import Records
from quakemag_web.translations.records import Holding
from quakemag_web.translations.waveforms import Waveforms
from quakemag_web.widgets import Relay, button, card, csv_button, note, number, select
from quakemag_web.widgets.records import (
    channels_form,
    messages,
    next_steps,
    open_question,
    origin_form,
    refusal,
    sensitivity_form,
)

_MOST_NAMED = 6


def result_card(state: MeasurementState, measurements: Measurements | None) -> Markup:
    """``measurements`` are those for the present inputs, or ``None`` while there are none."""
    job = state.job
    shown = measurements or state.outdated
    has_rows = bool(shown and shown.rows and not state.hides(shown))
    return card(
        "result",
        Waveforms.result,
        h("div.stack", _outcome(state, measurements), id="outcome", aria_busy="true" if job.is_running else None),
        in_force(state, shown if has_rows else None),
        _remarks(state, shown),
        h("div.row", _exports(state, measurements), id="exports") if has_rows else None,
        h("div.settings", None if state.simulated else _forms(state, shown), options_form(state), id="settings"),
        actions=h("span.badge.warning", Waveforms.simulated) if state.simulated else None,
    )


def _outcome(state: MeasurementState, measurements: Measurements | None) -> Child:
    if state.job.is_stopped:
        return h("div.row", h("p", Waveforms.stopped), button("measure", Waveforms.measure, state.job.start))
    if state.job.error:
        return refusal(state.session, state.job.error)
    if measurements is None:
        if (outdated := state.outdated) and outdated.rows:
            blank = h("div.headline", h("span.symbol", type_name(outdated.types[0])), h("output", "…"))
            return h("div.magnitudes", blank), h("p.hint.placeholder", Waveforms.measuring_again)
        return h("p.hint", Waveforms.measuring)
    steps = None if state.simulated else next_steps(state.session, measurements.next_steps)
    if _lacks_origin(state, measurements):
        return _nothing_added(state, measurements)
    if state.hides(measurements):
        return _nothing_added(state, measurements), steps
    return _magnitudes(state, measurements) if measurements.rows else note(WaveformVerdicts.nothing, "warning"), steps


def _nothing_added(state: MeasurementState, measurements: Measurements) -> Markup:
    """In place of an earlier event's magnitude: why the records that were added last have none."""
    spans = state.added_spans
    phrase = Waveforms.added_without_origin if _lacks_origin(state, measurements) else Waveforms.added_without_reading
    earlier = partial(state.session.shared(Records).inputs.reset, "added_spans")
    return h(
        "div.stack",
        note(phrase(start=_time(spans[0][0]), end=_time(spans[-1][1])), "warning"),
        h("div.row", button("earlier-events", Waveforms.earlier_events, earlier)),
        id="no-result",
        role="status",
    )


def _lacks_origin(state: MeasurementState, measurements: Measurements) -> bool:
    """Whether records were added in whose time no event began, other than those that the earlier records gave."""
    with_rows = {row.event for row in measurements.rows}
    times_s = [(each.time_s, each.time_s) for at, each in enumerate(measurements.origins) if at not in with_rows]
    return bool(state.added_spans) and not state.rows_added(measurements) and not are_near(times_s, state.added_spans)


def _forms(state: MeasurementState, measurements: Measurements | None) -> Child:
    """The forms for what the files leave out. One that is needed now is open."""
    field = state.job.latest_error.field if state.job.latest_error else None
    needs_origin = field in ("origin", "time", "shift_h") or bool(measurements and _lacks_origin(state, measurements))
    needs_gain = bool(measurements and not measurements.rows and any(map(_lacks_response, measurements.skipped)))
    return (
        origin_form(state.session, is_open=needs_origin),
        sensitivity_form(state.session, is_open=needs_gain or field == "sensitivities"),
        channels_form(state.session, is_open=field in ("sample_units", "renames", "accepted")),
    )


def _lacks_response(skipped: Skipped) -> bool:
    return skipped.reason.phrase in (ChannelResponses.no_response, ChannelResponses.no_response_because)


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
    depth = number(USUAL_DEPTH_KM if math.isnan(origin.depth_km) else origin.depth_km, 0)
    return Waveforms.origin(
        time=_time(origin.time_s), latitude=origin.latitude, longitude=origin.longitude, depth=depth
    )


def _time(time_s: float) -> str:
    return write_time(round(time_s, 1))[:-3].replace("T", " ")


def _events(state: MeasurementState, measurements: Measurements, event: int) -> Markup | None:
    sizes = defaultdict(list)
    for each in measurements.event_magnitudes:
        sizes[each.event].append(f"{type_name(each.type)} {number(each.magnitude, 1)}")
    if len(sizes) < 2:
        return None
    origins = measurements.origins
    choices = {str(at): f"{_time(origins[at].time_s)} · {', '.join(found)}" for at, found in sizes.items()}

    def choose(chosen: str) -> None:
        if rows := [row for row in measurements.rows if str(row.event) == chosen]:
            state.choose(first_used(rows).key)

    return h("div.events", select(Relay("event", str(event), choose), "event", Waveforms.event, choices))


def _remarks(state: MeasurementState, measurements: Measurements | None) -> Markup | None:
    session, archive = state.session, state.archive
    source = measurements or archive
    if source is None or archive is None:
        return None
    told = " ".join(map(str, [state.job.error or "", *filter(None, [open_question(archive)])]))
    problems = [each for each in source.problems if str(each) not in told]
    notes = [*source.notes, *(derive(session, channel_notes, measurements) if measurements else ())]
    skipped = not_measured(measurements.skipped) if measurements else []
    is_shift_offered = measurements is not None and measurements.offered_shift_h is not None
    parts = (
        _unapplied(state, measurements) if measurements and state.job.is_current else None,
        _overlaps(state, measurements) if measurements and state.job.is_current else None,
        messages(session, "skipped", Waveforms.skipped(count=len(skipped)), skipped),
        messages(session, "problems", Waveforms.problems(count=len(problems)), problems),
        messages(session, "notes", Waveforms.notes(count=len(notes)), notes, serious=is_shift_offered),
    )
    return h("div.stack", parts, id="remarks") if any(parts) else None


def _unapplied(state: MeasurementState, measurements: Measurements) -> Markup | None:
    if not (edits := state.unapplied_edits(measurements)):
        return None
    named = first_few([f"{each.channel} {each.scale}" for each in edits], _MOST_NAMED)
    discard = button("discard-edits", Waveforms.discard, partial(state.discard, edits))
    text = Waveforms.unapplied(count=len(edits), readings=named)
    return h("div.note.warning.offer", h("p", text), discard, id="unapplied-edits")


def _overlaps(state: MeasurementState, measurements: Measurements) -> Markup | None:
    """The first files that disagree about a reading's samples, each with a button to remove it."""
    records = state.session.shared(Records)
    for row in measurements.rows:
        for doubt in row.own_doubts:
            if doubt.flag is Flag.OVERLAP and not row.used:
                files = [name for name in cast(list[str], doubt.message.values["files"]) if name in records.files]
                buttons = [
                    button(f"remove-overlap-{at}", Holding.remove_named(name=name), partial(records.remove, name))
                    for at, name in enumerate(files[:_MOST_NAMED])
                ]
                if len(buttons) > 1:
                    return h("div.note.warning.offer", h("p", doubt.message), buttons, id="overlaps")
    return None


def _exports(state: MeasurementState, measurements: Measurements | None) -> Child:
    """The downloads. While there is no current result they only keep their place."""
    if measurements is None:
        labels = Waveforms.csv, "QuakeML", Waveforms.deviations
        return [h("button", label, type="button", disabled=True) for label in labels]
    session, language = state.session, current().language

    def quakeml() -> None:
        from quakemag.exports.quakeml import measurements_to_quakeml

        session.save("readings.xml", measurements_to_quakeml(measurements), "application/xml")

    def deviations() -> None:
        from quakemag_web.pages.stations.workspace import Workspace

        session.shared(Workspace).follow("waveforms", example=state.simulated)
        session.next_page = "stations"

    edits = state.applied_edits(measurements)
    return (
        csv_button(session, "readings", Waveforms.csv, lambda: measurements_frame(measurements, language)),
        csv_button(session, "events", Waveforms.events_csv, lambda: events_frame(measurements))
        if len(measurements.origins) > 1
        else None,
        button("download-quakeml", "QuakeML", quakeml),
        button("to-deviations", Waveforms.deviations, deviations),
        button("undo-all", Waveforms.undo_all(count=edits), state.undo_all, style="quiet") if edits else None,
    )
