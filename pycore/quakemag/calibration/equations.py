"""Least squares for station and distance terms, with the event magnitudes eliminated.

Reading i of event e gives ``value[i] + Σ weight[t, i] · x[column[t, i]] = M[e]``. The best M[e] is the event's mean,
so subtracting event means leaves a system that is only as large as x, however many events there are.
"""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from quakemag.calibration.phrases import Calibrating
from quakemag.grouping import Codes, Floats, Mask, group_mean, group_rows
from quakemag.messages import InputError, Message
from quakemag.network import Deviations
from quakemag.network.deviations import StationTable
from quakemag.regions import ALL

_BLOCK = 20_000
"""About how many readings are worked on at once."""
_LEAST_LINK = 1e-7
"""Two stations that share an event of n stations are linked by 1/n. Anything smaller is rounding."""


@dataclass(frozen=True, eq=False)
class Design:
    """Readings in the order of their events. ``column`` and ``weight`` have a row for each term of the sum."""

    event: Codes
    value: Floats
    column: Codes
    weight: Floats
    unknowns: int

    def take(self, rows: Mask | slice) -> "Design":
        return Design(self.event[rows], self.value[rows], self.column[:, rows], self.weight[:, rows], self.unknowns)

    def magnitudes(self, solution: Floats) -> Floats:
        return sum(
            (weight * solution[column] for column, weight in zip(self.column, self.weight, strict=True)), self.value
        )

    def normal_equations(self) -> tuple[Floats, Floats]:
        """The matrix and the right-hand side. Those of separate events add up."""
        size = self.unknowns
        half, right = np.zeros(size * size), np.zeros(size)
        edges = np.unique(np.searchsorted(self.event, self.event[::_BLOCK])).tolist()
        for start, end in pairwise([*edges, len(self.event)]):
            self.take(slice(start, end))._accumulate(half, right)
        square = half.reshape(size, size)
        return square + square.T, right

    def _accumulate(self, half: Floats, right: Floats) -> None:
        event = self.event - self.event[0]
        sizes, terms = np.bincount(event), list(zip(self.column, self.weight, strict=True))
        share, later_in_event = 1 / sizes[event], np.cumsum(sizes)[event] - 1 - np.arange(len(event))
        rows, offset = np.arange(len(event)), 0
        # Each pass pairs every reading with the one that stands `offset` places after it in the same event.
        while rows.size:
            factor = -share[rows] if offset else (1 - share) / 2
            partners = [(column[rows + offset], weight[rows + offset]) for column, weight in terms]
            for column, weight in terms:
                start, scaled = column[rows] * self.unknowns, factor * weight[rows]
                for other_column, other_weight in partners:
                    np.add.at(half, start + other_column, scaled * other_weight)
            offset += 1
            rows = rows[later_in_event[rows] >= offset]
        np.add.at(right, self.column.ravel(), (self.weight * -about_mean(event, self.value)).ravel())


def about_mean(event: Codes, values: Floats) -> Floats:
    """Each value minus the mean of its event."""
    return values - group_mean(event, values, 0)[event]


def linked_groups(matrix: Floats) -> Codes:
    """For each station of a normal matrix, the first station that a chain of shared events joins it to."""
    linked, group = np.abs(matrix) > _LEAST_LINK, np.full(len(matrix), -1, dtype=np.intp)
    for first in range(len(matrix)):
        reached = np.array([first])
        while (reached := reached[group[reached] < 0]).size:
            group[reached] = first
            reached = np.flatnonzero(linked[reached].any(axis=0))
    return group


def constrained(matrix: Floats, stations: int, penalty: Floats) -> Floats:
    """The matrix with each linked group of stations made to sum to zero, and ``penalty`` on the distance terms."""
    group, result = linked_groups(matrix[:stations, :stations]), matrix.copy()
    result[:stations, :stations] += group[:, None] == group
    result[stations:, stations:] += penalty
    return result


def linked_readings(
    result: Deviations, value: Floats, notes: list[Message]
) -> tuple[Codes, Design, tuple[Floats, Floats]]:
    """Set up the equations for each region's largest group of stations that shared events link.

    Return the rows of ``value`` that are used, their design and its normal equations. ``notes`` gets what is left out.
    """
    table, cell = result.stations, table_rows(result.stations, result)
    event, usable = result.event, ~np.isnan(value)
    alone = usable & (np.bincount(event, usable)[event] < 2)
    left_out = ((Calibrating.left_out, ~usable), (Calibrating.alone, alone))
    notes += [phrase(count=int(which.sum())) for phrase, which in left_out if which.any()]
    rows = np.flatnonzero(usable & ~alone)
    if not rows.size:
        raise InputError(notes[-1] if not usable.any() else Calibrating.no_shared_events)
    rows = rows[np.argsort(event[rows], kind="stable")]
    design = Design(event[rows], value[rows], cell[rows][None], np.ones((1, len(rows))), len(table.n))
    equations = design.normal_equations()

    group = linked_groups(equations[0])
    # The most stations win, and then the most readings.
    size = np.bincount(group, minlength=len(group)) + np.bincount(group[cell[rows]], minlength=len(group)) / len(rows)
    linked = np.zeros(len(group), dtype=bool)
    for region in set(table.region[np.unique(cell[rows])]):
        linked |= group == np.argmax(np.where(table.region == region, size, -1))
    if (apart := ~linked & (np.bincount(cell[usable], minlength=len(group)) > 0)).any():
        names = [
            station if region == ALL else Calibrating.in_region(station=station, region=region)
            for station, region in zip(table.station[apart], table.region[apart], strict=True)
        ]
        notes.append(Calibrating.disconnected(stations=names))
        rows, design = rows[linked[cell[rows]]], design.take(linked[cell[rows]])
        equations = equations[0] * np.outer(linked, linked), equations[1] * linked
    return rows, replace(design, event=group_rows(design.event)[0]), equations


def table_rows(table: StationTable, result: Deviations) -> Codes:
    """For each station magnitude that ``result`` uses, its row in a table of the same report's stations, or −1."""
    rows = result.magnitudes.rows
    station, region = result.station, result.events.region
    cell = np.full(len(station), -1, dtype=np.intp)
    for name in set(table.region):
        by_station = np.full(len(rows.stations), -1, dtype=np.intp)
        by_station[table.index[table.region == name]] = np.flatnonzero(table.region == name)
        cell = np.where((region == name)[result.event], by_station[station], cell)
    return cell
