"""The measured readings, for the report pages, which follow them as they are edited."""

from quakemag.messages import InputError
from quakemag_web.pages.waveforms.state import ExampleMeasurementState, MeasurementState
from quakemag_web.state.following import HandedReadings
from quakemag_web.state.records import Records
from quakemag_web.state.session import Session
from quakemag_web.translations.waveforms import Waveforms


def handed_readings(session: Session, *, example: bool) -> HandedReadings | None:
    """The readings as they now stand, or ``None`` until they are measured. Raises ``InputError`` if there are none."""
    state = session.shared(ExampleMeasurementState if example else MeasurementState)
    measurements, records = state.measurements, session.shared(Records)
    if measurements and measurements.rows:
        return HandedReadings(Waveforms.report.text(session.language), measurements.readings, example)
    if error := state.job.error:
        raise InputError(error.message)
    if measurements or not (example or records.files or records.is_reading):
        raise InputError(Waveforms.no_readings)
    return None
