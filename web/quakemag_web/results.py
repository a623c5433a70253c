"""What code can set in a session and read from it, for the parameters of ``Workbench``."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any, cast

from quakemag.messages import InputError, Text
from quakemag.network import Deviations
from quakemag.numbers import parse_number
from quakemag.readings import Readings
from quakemag.scales import SCALES
from quakemag.waveforms import Measurements
from quakemag_web.headless import Headless
from quakemag_web.pages import ROUTES
from quakemag_web.pages.calculator import CalculatorPage
from quakemag_web.pages.calculator.choices import are_on_offer
from quakemag_web.pages.calculator.reading import ReadingFields
from quakemag_web.pages.inversion.state import InversionState
from quakemag_web.pages.stations.workspace import Workspace
from quakemag_web.pages.waveforms.state import ExampleMeasurementState, MeasurementState
from quakemag_web.state.records import Records, has_records
from quakemag_web.state.session import Session

_FIELDS = {"amplitude": ("components", "one"), "period": ("components", "one"), "distance": ("coordinates", "")}
"""The calculator's number fields, each with the choice without which it would be hidden and have no effect."""


def set_calculator(session: Session, values: Mapping[str, Any]) -> None:
    """Choose the ``scale`` and then fill in the number fields, as far as ``values`` has them."""
    page = _calculator(session)
    if "scale" in values:
        page.choose_scale(values["scale"])
    for name, (choice, option) in _FIELDS.items():
        if name in values:
            page.inputs[name], page.inputs[choice] = f"{values[name]:.15g}", option


def read_session(session: Session) -> dict[str, Any]:
    """The calculator's inputs and all results, by the name of their parameter. This may start a long job."""
    readings, deviations = _report(session)
    inversion = session.shared(InversionState)
    if inversion.spectra is not None:
        inversion.follow()
    return {
        **_calculator_values(session),
        "readings": readings,
        "deviations": deviations,
        "measurements": _measurements(session),
        "inversion": inversion.inversion if inversion.inversion and inversion.is_current else None,
    }


class Complaints:
    """Follows the app's notice, and the errors that the last report, records and spectra left on their pages."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._known: list[object] = []
        self._source: object = None
        self._error: InputError | None = None

    def latest(self, notice: Text | None) -> InputError | None:
        """The one that came up last, unless it has been settled since."""
        shared = self._session.shared
        errors = shared(Workspace).upload.error, shared(Records).error, shared(InversionState).upload.error
        standing = [each for each in (*errors, notice) if each]
        for each in standing:
            if not any(each is known for known in self._known):
                self._source = each
                self._error = each if isinstance(each, InputError) else InputError(Headless.notice(text=each))
        self._known = list(standing)
        return self._error if any(each is self._source for each in standing) else None


def _calculator(session: Session) -> CalculatorPage:
    return cast(CalculatorPage, session.shared(ROUTES["calculator"].make))


def _calculator_values(session: Session) -> dict[str, Any]:
    """A field that holds no number is left out, so that a linked widget keeps its last value."""
    inputs = _calculator(session).inputs
    if not are_on_offer(inputs):  # Damaged saved work, which the page resets when it is next shown.
        return {}
    values: dict[str, Any] = {"scale": inputs["scale"], "magnitude": None}
    for name in _FIELDS:
        with suppress(InputError):
            values[name] = parse_number(inputs[name], name)
    if (scale := SCALES.get(inputs["scale"])) and (reading := ReadingFields(inputs, scale).reading):
        values["magnitude"] = float(reading.magnitude)
    return values


def _report(session: Session) -> tuple[Readings | None, Deviations | None]:
    workspace = session.shared(Workspace)
    if (report := workspace.report) is None:
        return None, None
    readings, deviations = None, None
    with suppress(InputError):  # The page says why.
        readings = workspace.readings(report)
        deviations = workspace.deviations(report)
    return readings, None if workspace.errors else deviations


def _measurements(session: Session) -> Measurements | None:
    """Of the user's records, or else of the example. Nothing is measured that no page has asked for."""
    state = session.shared(MeasurementState if has_records(session) else ExampleMeasurementState)
    if state.job.inputs is None:
        return None
    measurements = state.measurements
    return measurements if state.job.is_current else None
