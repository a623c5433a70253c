"""Least squares for lg A − lg G = source + site − c·R·lg e, at every frequency at once.

Subtracting each event's mean removes the sources. That leaves one small system for each frequency, in the sites and c,
whose size does not grow with the events. Frequencies that lack the same amplitudes share one matrix.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from quakemag.attenuation.models import LG_E, Spreading
from quakemag.attenuation.spectra import Spectra, number_names
from quakemag.grouping import Codes, Floats, Names

# Settles the trade-off between sites and sources, at the sites' smallest norm, and is too small to move the fit.
_RIDGE = 1e-9
_MOST_CELLS = 2_000_000


@dataclass(frozen=True, eq=False)
class System:
    """``level`` is lg A − lg G and ``weight`` is 0 where that is missing: both by frequency, then by spectrum."""

    events: Names
    stations: Names
    event: Codes
    station: Codes
    path: Floats
    """−R·lg e: what a unit of c adds to each spectrum's level."""
    level: Floats
    weight: Floats

    @classmethod
    def of(cls, spectra: Spectra, spreading: Spreading) -> "System":
        (events, event), (stations, station) = number_names(spectra.event), number_names(spectra.station)
        level = np.ascontiguousarray(np.log10(spectra.amplitude.T) - spreading.lg_factor(spectra.hypocentral_km))
        given = np.isfinite(level)
        return cls(
            events, stations, event, station, -LG_E * spectra.hypocentral_km, np.where(given, level, 0), given * 1.0
        )

    def take(self, rows: Codes) -> "System":
        """These spectra alone, with the same stations."""
        kept, event = np.unique(self.event[rows], return_inverse=True)
        columns = self.station[rows], self.path[rows], self.level[:, rows], self.weight[:, rows]
        return System(self.events[kept], self.stations, event, *columns)

    def with_level(self, level: Floats) -> "System":
        return replace(self, level=level)

    def event_means(self, values: Floats) -> Floats:
        return self._sums(self._event_cells, values, len(self.events)) / self._event_weight

    def station_sums(self, values: Floats) -> Floats:
        return self._sums(self._station_cells, values, len(self.stations))

    def centre(self, values: Floats) -> Floats:
        """Each value less its event's mean."""
        return np.asarray(values - self.event_means(values)[:, self.event])

    def misfit(self, c_per_km: Floats, lg_site: Floats) -> Floats:
        """The residuals k: each station's estimate of the source, less the event's mean. 0 where missing."""
        return self.centre(self.level - lg_site[:, self.station] - c_per_km[:, None] * self.path) * (self.weight > 0)

    def _sums(self, cells: Codes, values: Floats, count: int) -> Floats:
        sums = np.bincount(cells, (self.weight * values).ravel(), len(self.weight) * count)
        return np.asarray(sums.reshape(-1, count), dtype=np.float64)

    @cached_property
    def _event_cells(self) -> Codes:
        return (np.arange(len(self.weight))[:, None] * len(self.events) + self.event).ravel()

    @cached_property
    def _station_cells(self) -> Codes:
        return (np.arange(len(self.weight))[:, None] * len(self.stations) + self.station).ravel()

    @cached_property
    def _event_weight(self) -> Floats:
        return np.maximum(self._sums(self._event_cells, np.ones(1), len(self.events)), 1e-300)

    @cached_property
    def patterns(self) -> tuple[Codes, Codes]:
        """Each frequency's pattern of weights, and the first frequency of each pattern."""
        seen: dict[bytes, int] = {}
        first = [seen.setdefault(weights.tobytes(), index) for index, weights in enumerate(self.weight)]
        distinct, pattern = np.unique(first, return_inverse=True)
        return pattern, distinct

    def site_matrices(self, frequencies: Codes) -> Floats:
        """For each of these: diag(nj) − Σi wi·wiᵀ / ni, where wi has event i's weight at each station."""
        count = len(self.stations)
        matrices, step = np.zeros((len(frequencies), count, count)), max(_MOST_CELLS // (count * len(frequencies)), 1)
        weight = self.weight[frequencies]
        scaled = weight / np.sqrt(self._event_weight[frequencies])[:, self.event]
        for start in range(0, len(self.events), step):
            rows, size = (
                (self.event >= start) & (self.event < start + step),
                min(step, len(self.events) - start) * count,
            )
            cells = np.arange(len(frequencies))[:, None] * size + ((self.event - start) * count + self.station)[rows]
            table = np.bincount(cells.ravel(), scaled[:, rows].ravel(), len(frequencies) * size)
            blocks = table.reshape(len(frequencies), -1, count)
            matrices -= blocks.transpose(0, 2, 1) @ blocks
        matrices[:, np.arange(count), np.arange(count)] += self.station_sums(np.ones(1))[frequencies]
        return matrices


@dataclass(frozen=True, eq=False)
class Solution:
    """By frequency; ``lg_site`` then by station."""

    c_per_km: Floats
    lg_site: Floats


@dataclass(frozen=True, eq=False)
class NormalEquations:
    """Sums over events, so that those of some events can be taken from those of all."""

    pattern: Codes
    matrices: Floats
    """By pattern."""
    by_station: Floats
    """By frequency and station: the sums of the centred path and level."""
    totals: Floats
    """By frequency: the sums of path × path and path × level."""

    @classmethod
    def of(cls, system: System, patterns: tuple[Codes, Codes] | None = None) -> "NormalEquations":
        pattern, first = patterns or system.patterns
        columns = system.centre(system.path), system.centre(system.level)
        weighted = system.weight * columns[0]
        return cls(
            pattern,
            system.site_matrices(first),
            np.stack([system.station_sums(column) for column in columns], axis=-1),
            np.stack([(weighted * column).sum(axis=1) for column in columns], axis=-1),
        )

    def __sub__(self, part: "NormalEquations") -> "NormalEquations":
        return NormalEquations(
            self.pattern, self.matrices - part.matrices, self.by_station - part.by_station, self.totals - part.totals
        )

    def solve(self) -> tuple[Solution, Floats]:
        """Also the sum of squares of the paths that neither sources nor sites explain, on which c rests."""
        count = self.matrices.shape[1]
        matrices = self.matrices + _RIDGE * np.eye(count)
        if len(matrices) == len(self.pattern):
            sites = np.linalg.solve(matrices, self.by_station)
        else:
            sites = np.empty_like(self.by_station)
            for index, matrix in enumerate(matrices):
                sides = self.by_station[self.pattern == index].transpose(1, 0, 2).reshape(count, -1)
                sites[self.pattern == index] = np.linalg.solve(matrix, sides).reshape(count, -1, 2).transpose(1, 0, 2)
        spread, covariance = (self.totals - (self.by_station[..., :1] * sites).sum(axis=1)).T
        c_per_km = np.where(spread > 1e-2, covariance / np.maximum(spread, 1e-2), 0)
        return Solution(c_per_km, sites[..., 1] - c_per_km[:, None] * sites[..., 0]), spread


def solve_direct(system: System) -> Solution:
    """c is 0 at a frequency that does not resolve it."""
    return NormalEquations.of(system).solve()[0]
