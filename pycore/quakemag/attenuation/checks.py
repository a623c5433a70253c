"""How far a result can be trusted: other solvers, other spreading, and station deviations."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from quakemag.attenuation.direct import System, solve_direct
from quakemag.attenuation.fit import QFit, fit_q
from quakemag.attenuation.inversion import invert_region
from quakemag.attenuation.models import Spreading
from quakemag.attenuation.results import SOLVERS, InversionSettings, RegionResult, Solver
from quakemag.grouping import Codes, Floats, Names
from quakemag.options import as_instance
from quakemag.stations import find_stations
from quakemag.steps import Steps, portion

_EXPONENT_STEP = 0.2
_HINGE_STEP = 0.2


@dataclass(frozen=True)
class SpreadingTrial:
    """The fit of Q under another spreading.

    Parameters
    ----------
    varied : {"b1", "b2", "b3", "hinges"}
        What was changed.
    spreading : Spreading
        The spreading that was tried.
    fit : QFit or None
        ``None`` if the trial leaves too few frequencies with a positive c.
    """

    varied: str
    spreading: Spreading
    fit: QFit | None


@dataclass(frozen=True, eq=False)
class SiteComparison:
    """The stations that have both a site response, as its mean lg over the band, and a mean deviation."""

    station: Names
    lg_site: Floats
    mean_deviation: Floats

    @property
    def correlation(self) -> float:
        """NaN for fewer than three stations."""
        if len(self.station) < 3 or not (np.ptp(self.lg_site) and np.ptp(self.mean_deviation)):
            return np.nan
        return float(np.corrcoef(self.lg_site, self.mean_deviation)[0, 1])


def compare_solvers(result: RegionResult, settings: InversionSettings) -> Steps[Mapping[Solver, QFit | None]]:
    """Each solver's fit to the spectra of ``result``, which ``settings`` gave."""
    fits = {}
    for index, solver in enumerate(SOLVERS):
        if solver == settings.solver:
            fits[solver] = result.fit
        else:
            steps = invert_region(result.spectra, replace(settings, solver=solver), [], intervals=False)
            fits[solver] = (yield from portion(steps, index / len(SOLVERS), (index + 1) / len(SOLVERS))).fit
    return fits


def vary_spreading(result: RegionResult, settings: InversionSettings) -> Sequence[SpreadingTrial]:
    """Show how much Q depends on the assumed spreading.

    c moves by the least-squares response to the change in lg G, which for the direct solver is exact.

    Parameters
    ----------
    result : RegionResult
        Such as ``inversion.overall``.
    settings : InversionSettings
        The settings that gave it: ``inversion.settings``.

    Returns
    -------
    sequence of SpreadingTrial
        With each exponent 0.2 lower and higher, and with both hinges 20% nearer and farther.
    """
    base = as_instance(settings, InversionSettings, "settings").spreading
    distance_km = as_instance(result, RegionResult, "result").spectra.hypocentral_km
    trials = []
    for index, name in enumerate(("b1", "b2", "b3")):
        for step in (-_EXPONENT_STEP, _EXPONENT_STEP):
            b1, b2, b3 = np.clip(np.round(base.exponents + step * np.eye(3)[index], 9), -3, 3).tolist()
            trials.append((name, replace(base, exponents=(b1, b2, b3))))
    for factor in (1 - _HINGE_STEP, 1 + _HINGE_STEP):
        trials.append(("hinges", replace(base, hinges_km=(base.hinges_km[0] * factor, base.hinges_km[1] * factor))))
    system = System.of(result.spectra, base)

    def fit(spreading: Spreading) -> QFit | None:
        change = base.lg_factor(distance_km) - spreading.lg_factor(distance_km)
        c_per_km = result.c_per_km + solve_direct(system.with_level(change * system.weight)).c_per_km
        return fit_q(result.frequency_hz, c_per_km, result.in_band & (c_per_km > 0), settings.vs_km_s)

    return [SpreadingTrial(name, spreading, fit(spreading)) for name, spreading in trials]


def compare_sites(result: RegionResult, station: Names, mean_deviation: Floats, counts: Codes) -> SiteComparison:
    """Pair each site response with its station's mean deviation. A station's rows are pooled by their counts."""
    has_mean = ~np.isnan(mean_deviation)
    known, rows = sorted(set(station[has_mean])), []
    found = find_stations(result.stations, known, one_to_one=False)
    for name, lg_site, index in zip(result.stations, result.band_mean(result.lg_site), found, strict=True):
        if index is not None and not np.isnan(lg_site):
            own = (station == known[index]) & has_mean
            rows.append((name, lg_site, np.average(mean_deviation[own], weights=counts[own])))
    names, sites, deviations = np.array(rows, dtype=object).reshape(-1, 3).T
    return SiteComparison(names, sites.astype(float), deviations.astype(float))
