"""The controls that every page of seismograms shares: the picker, the forms, and the next steps."""

from quakemag_web.widgets.records.advice import messages, next_steps, refusal
from quakemag_web.widgets.records.forms import channels_form, origin_form, sensitivity_form
from quakemag_web.widgets.records.in_force import typed_conditions
from quakemag_web.widgets.records.picker import open_question, records_picker

__all__ = [
    "channels_form",
    "messages",
    "next_steps",
    "open_question",
    "origin_form",
    "records_picker",
    "refusal",
    "sensitivity_form",
    "typed_conditions",
]
