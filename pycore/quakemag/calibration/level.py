"""The level of a set of corrections. Shared events fix only the differences between stations, so it is a choice."""

from collections.abc import Sequence

import numpy as np

from quakemag.calibration.equations import table_rows
from quakemag.calibration.phrases import Calibrating
from quakemag.grouping import Codes, Floats, Mask, group_mean
from quakemag.messages import InputError, Message, first_few
from quakemag.network import Deviations, Settings, StationMagnitudes, deviations
from quakemag.network.averages import average_events
from quakemag.network.deviations import StationTable
from quakemag.network.settings import parse_names
from quakemag.options import as_names
from quakemag.stations import select_stations

Level = str | Sequence[str]
"""``"average"``, ``"zero-sum"``, or the names of reference stations."""

AVERAGE, ZERO_SUM = "average", "zero-sum"

_TOLERANCE = 1e-7
_MOST_STEPS = 60
_MOST_NAMES = 8


def parse_level(level: Level) -> Level:
    """Check a level. Return ``"average"``, ``"zero-sum"``, or a tuple of names, which one string may hold."""
    if isinstance(level, str) and level.strip().lower() in (AVERAGE, ZERO_SUM):
        return level.strip().lower()
    if not (names := parse_names(",".join(as_names(level, "level")))):
        raise InputError(Calibrating.no_reference, field="level")
    return names


def describe_level(level: Level) -> str:
    return level if isinstance(level, str) else "reference " + " ".join(level)


def whole_report(result: Deviations, computed: StationMagnitudes | None = None) -> Deviations:
    """The report as corrections are applied to it, with no filter. ``computed`` replaces its magnitudes."""
    settings = Settings(
        magnitude_type=result.magnitude_type or None,
        source="computed" if computed or result.is_computed else "reported",
        min_stations=1,
        average=result.settings.average,
        regions=result.settings.regions,
    )
    return deviations(computed or result.magnitudes, settings)


class Levelling:
    """Sets the level of the corrections in a table of stations, region by region.

    ``solved`` marks the rows that have a correction, and ``saved`` those whose correction will be applied.
    """

    def __init__(self, table: StationTable, level: Level, solved: Mask, saved: Mask) -> None:
        self.table, self.level, self.saved = table, parse_level(level), saved
        self.regions, self.region = np.unique(table.region, return_inverse=True)
        self.reference = reference_rows(table, () if isinstance(self.level, str) else self.level, solved)
        self._has_reference = self._sum(self.reference) > 0

    @property
    def notes(self) -> list[Message]:
        lacking = self.regions[~self._has_reference & (self._sum(self.saved) > 0)]
        return [Calibrating.region_unheld(regions=list(lacking))] if self.reference.any() and lacking.size else []

    def levelled(self, correction: Floats, whole: Deviations) -> Floats:
        """Return the corrections at the level. At ``"average"`` they keep the mean event magnitude of ``whole``."""
        if self.level == ZERO_SUM:
            return correction
        by_reference = -self._sum(np.where(self.reference, correction, 0)) / np.maximum(self._sum(self.reference), 1)
        kept = self._keeping_mean(correction, whole) if not self._has_reference.all() else 0.0
        return np.asarray(correction + np.where(self._has_reference, by_reference, kept)[self.region])

    def weights(self, event: Codes, row: Codes) -> Floats:
        """Each station's share in its region's level, with a column for each region, where events are means.

        ``event`` and ``row`` give each reading's event and station. A sum of zero needs no weights.
        """
        share = np.bincount(row, 1 / np.bincount(event)[event], len(self.region))
        weight = np.where(self._has_reference[self.region], self.reference * (share > 0), share * self.saved)
        weights = np.zeros((len(weight), len(self.regions)))
        if self.level != ZERO_SUM:
            weights[np.arange(len(weight)), self.region] = weight / np.maximum(self._sum(weight), 1e-12)[self.region]
        return weights

    def _sum(self, values: Floats | Mask) -> Floats:
        return np.asarray(np.bincount(self.region, values, len(self.regions)), dtype=np.float64)

    def _keeping_mean(self, correction: Floats, whole: Deviations) -> Floats:
        """What to add in each region. A median is not linear in it, so it is found by the Illinois method."""
        row, count, events = table_rows(self.table, whole), len(self.regions), len(whole.events.n)
        applied = (row >= 0) & self.saved[row]
        added, region = np.where(applied, correction[row], 0), self.region[row]
        event_region = np.full(events, count, dtype=np.intp)
        event_region[whole.event[applied]] = region[applied]

        def mean_shift(offset: Floats) -> Floats:
            corrected = whole.magnitude + added + applied * offset[region]
            change = average_events(whole.event, corrected, events, whole.settings.average) - whole.events.magnitude
            return np.nan_to_num(group_mean(event_region, change, count + 1)[:count])

        # No magnitude rises once the largest correction is taken from all, and none falls without the smallest.
        own = [correction[self.saved & (self.region == place)] for place in range(count)]
        other, best = (np.array([-pick(some) if some.size else 0.0 for some in own]) for pick in (np.max, np.min))
        at_other, at_best = mean_shift(other), mean_shift(best)
        for _ in range(_MOST_STEPS):
            if not (unsettled := np.abs(at_best) > _TOLERANCE).any():
                break
            trial = best - unsettled * at_best * (best - other) / np.where(unsettled, at_best - at_other, 1)
            crossed = (at_trial := mean_shift(trial)) * at_best < 0
            other, at_other = np.where(crossed, best, other), np.where(crossed, at_best, at_other / 2)
            best, at_best = trial, at_trial
        return best


def reference_rows(table: StationTable, names: Sequence[str], solved: Mask) -> Mask:
    """Mark the rows of the reference stations. Each name must mean one station that has a correction."""
    reference = np.zeros(len(table.station), dtype=bool)
    for name in names:
        rows = np.array(select_stations(table.station, [name]), dtype=bool)
        if len(meant := sorted(set(table.station[rows]))) > 1:
            raise InputError(Calibrating.which_reference(name=name, stations=meant), field="level")
        if not (rows & solved).any():
            shown = first_few(list(dict.fromkeys(table.station[solved])), _MOST_NAMES)
            raise InputError(Calibrating.unknown_reference(name=name, stations=shown), field="level")
        reference |= rows & solved
    return reference
