"""The measured readings, for the report pages, which follow them as they are edited."""

from dataclasses import replace

import numpy as np

from quakemag.messages import InputError
from quakemag.readings import Readings
from quakemag.waveforms.results import Measurements
from quakemag_web.pages.waveforms.state import ExampleMeasurementState, MeasurementState
from quakemag_web.state.derived import derive
from quakemag_web.state.following import HandedReadings
from quakemag_web.state.records import Records
from quakemag_web.state.session import Session
from quakemag_web.translations.waveforms import Waveforms


def handed_readings(session: Session, *, example: bool) -> HandedReadings | None:
    """The readings as they now stand, or ``None`` until they are measured. Raises ``InputError`` if there are none."""
    state = session.shared(ExampleMeasurementState if example else MeasurementState)
    measurements, records = state.measurements, session.shared(Records)
    if measurements and measurements.rows:
        is_depth_assumed = not example and bool(records.inputs["depth_assumed"])
        readings = derive(session, _identified, measurements, is_depth_assumed=is_depth_assumed)
        return HandedReadings(Waveforms.report.text(session.language), readings, example)
    if error := state.job.error:
        raise InputError(error.message)
    if measurements or not (example or records.files or records.is_reading):
        raise InputError(Waveforms.no_readings)
    return None


def _identified(measurements: Measurements, *, is_depth_assumed: bool) -> Readings:
    """The readings, with any assumed depth marked."""
    readings = measurements.readings
    events = readings.events
    if is_depth_assumed:
        events = replace(events, depth_assumed=np.ones(len(events), np.int8))
    return replace(readings, events=events)
