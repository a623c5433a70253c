"""Finds readings that disagree with the other stations, and the unit that would explain it."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from quakemag.event_sheet.entries import Entry
from quakemag.grouping import Codes, Floats
from quakemag.messages import InputError, Message, Phrase
from quakemag.network.outliers import find_outliers
from quakemag.numbers import number
from quakemag.units import UNIT_SYMBOLS, VELOCITY_UNITS

_FAR = 0.8
"""Sound stations seldom differ from their event by more, and a misplaced decimal point gives 1."""
_LEAST_FOR_UNIT = 1.3
"""A smaller offset is as well explained by a decimal point as by a unit."""
_CLOSE = 0.6
"""How near the other stations another unit must bring a reading, to be suggested."""


class Slipping:
    far = Phrase(
        "{offset} from the other stations. Check the decimal point, the unit and the distance.",
        "与其他台站相差 {offset}。请核对小数点、单位和震中距。",
    )
    amplitude = Phrase(
        "{offset} from the other stations. Is the amplitude in {unit}, not {written}? That would give {magnitude}.",
        "与其他台站相差 {offset}。振幅单位是否应为 {unit} 而非 {written}？那样震级为 {magnitude}。",
    )
    distance = Phrase(
        "{offset} from the other stations. Is the distance in {unit}, not {written}? That would give {magnitude}.",
        "与其他台站相差 {offset}。震中距单位是否应为{unit}而非{written}？那样震级为 {magnitude}。",
    )
    km = Phrase("km", "千米")
    deg = Phrase("degrees", "度")


@dataclass(frozen=True)
class Slip:
    """A reading that is far from the other stations.

    Attributes
    ----------
    entry, mended : Entry
        The reading, and the same in a unit that fits the other stations, or ``None`` if no unit does.
    offset, message
        Its magnitude minus theirs, and what to check.
    """

    entry: Entry
    offset: float
    message: Message
    mended: Entry | None = None


def find_slips(
    entries: Sequence[Entry], readings: tuple[Codes, Floats], stations: Floats, measure: Callable[[Entry], float]
) -> list[Slip]:
    """The outliers among readings of one type, given with their indices into ``stations`` and their magnitudes."""
    event = np.zeros(len(stations), dtype=np.intp)
    is_far, usual = find_outliers(event, stations, limit=_FAR, fewest_stations=2, readings=readings)
    far = np.flatnonzero(is_far).tolist()
    return [_explain(entries[at], float(readings[1][at]), float(usual[at]), measure) for at in far]


def _explain(entry: Entry, magnitude: float, usual: float, measure: Callable[[Entry], float]) -> Slip:
    offset = magnitude - usual
    trials = _in_other_units(entry, measure) if abs(offset) > _LEAST_FOR_UNIT else ()
    fitting = [(other, value) for other, value in trials if abs(value - usual) <= _CLOSE]
    if not fitting:
        return Slip(entry, offset, Slipping.far(offset=number(offset, 1, signed=True)))
    mended, value = min(fitting, key=lambda trial: abs(trial[1] - usual))
    phrase = Slipping.amplitude if mended.distance_unit == entry.distance_unit else Slipping.distance
    units = {"unit": changed_unit(mended, entry), "written": changed_unit(entry, mended)}
    return Slip(entry, offset, phrase(offset=number(offset, 1, signed=True), magnitude=number(value), **units), mended)


def changed_unit(entry: Entry, other: Entry) -> Phrase | str:
    """The unit in which ``entry`` differs from ``other``."""
    if entry.distance_unit == other.distance_unit:
        return UNIT_SYMBOLS[entry.amplitude_unit]
    return Slipping.km if entry.distance_unit == "km" else Slipping.deg


def _in_other_units(entry: Entry, measure: Callable[[Entry], float]) -> Iterator[tuple[Entry, float]]:
    units = ["nm/s", "um/s", "mm/s"] if entry.amplitude_unit in VELOCITY_UNITS else ["nm", "um", "mm"]
    if entry.amplitude_unit == "mm":  # A trace's mm are within 0.32 of µm, too near to tell them from any other unit.
        units.append("wa-mm")
    trials = [replace(entry, amplitude_unit=unit) for unit in units]
    if other := {"km": "deg", "deg": "km"}.get(entry.distance_unit):
        trials.append(replace(entry, distance_unit=other))
    for trial in trials:
        with suppress(InputError):
            yield trial, measure(trial)
