"""The spectra that the user left out, which follow their event when its origin is corrected."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from quakemag.waveforms import Origin

Name = tuple[str, str]
"""A spectrum's event and station."""


class ExcludedSpectrum(NamedTuple):
    """A spectrum as it was named when it was left out.

    ``when`` is the ``time_s`` and ``reach_s`` of its event's ``EventAnchor``. It is empty for a table, which has no
    origins, and in work of earlier releases. The event is then known by its name alone.
    """

    event: str
    station: str
    when: tuple[float, ...] = ()

    @classmethod
    def of(cls, name: Name, origins: Sequence["Origin"]) -> "ExcludedSpectrum":
        """For a present spectrum. ``origins`` are in order of time."""
        origin = next((origin for origin in origins if origin.name == name[0]), None)
        if origin is None:
            return cls(*name)
        from quakemag.waveforms.saved_edits import EventAnchor

        anchor = EventAnchor.of(origin, origins)
        return cls(*name, (anchor.time_s, anchor.reach_s))

    def present_event(self, origins: Sequence["Origin"]) -> str | None:
        """The name that the event has among ``origins``, or ``None`` if it is not one of them."""
        if not self.when:
            return self.event
        from quakemag.waveforms.saved_edits import EventAnchor

        origin = EventAnchor(self.event, *self.when).find(origins)
        return origin.name if origin else None


def follow_left_out(
    text: str, stations: Mapping[str, Sequence[str]], origins: Sequence["Origin"]
) -> dict[ExcludedSpectrum, Name | None]:
    """Each saved choice, with the present name of its spectrum, or ``None`` if that is gone.

    ``stations`` holds each present event's stations.
    """
    names: dict[ExcludedSpectrum, Name | None] = {}
    for choice in _read(text):
        event = choice.present_event(origins)
        if event is None or choice.station not in stations.get(event, ()):
            names[choice] = None
        else:
            names[choice] = event, choice.station
    return names


def write_left_out(choices: Iterable[ExcludedSpectrum]) -> str:
    return json.dumps([[choice.event, choice.station, *choice.when] for choice in sorted(choices)])


def _read(text: str) -> list[ExcludedSpectrum]:
    """Damaged text gives none."""
    try:
        saved = json.loads(text)
        return [
            ExcludedSpectrum(str(event), str(station), tuple(map(float, when[:2]))) for event, station, *when in saved
        ]
    except (ValueError, TypeError, OverflowError, RecursionError):
        return []
