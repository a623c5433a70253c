"""Readings that the report pages take from another page, and that follow it when it changes."""

from importlib import import_module
from typing import Literal, NamedTuple

from quakemag.readings import Readings
from quakemag_web.state.session import Session

SourcePage = Literal["waveforms", "inversion", "sheet"]
"""The id of a page whose module ``handing`` has a function ``handed_readings(session, *, example)``."""


class HandedReadings(NamedTuple):
    """A page's readings as they now stand. ``name`` stands for a file's name."""

    name: str
    readings: Readings
    simulated: bool


def readings_of(session: Session, page: SourcePage, *, example: bool) -> HandedReadings | None:
    """The page's readings, or ``None`` while they are being computed. Raises ``InputError`` if it has none."""
    module = import_module(f"quakemag_web.pages.{page}.handing")
    found: HandedReadings | None = module.handed_readings(session, example=example)
    return found
