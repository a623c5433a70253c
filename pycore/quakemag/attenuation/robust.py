"""Huber's M-estimate, by reweighted least squares: a wild amplitude counts by its size and not by its square."""

from dataclasses import replace

import numpy as np

from quakemag.attenuation.direct import Solution, System, solve_direct
from quakemag.grouping import Floats, group_median
from quakemag.steps import Steps

_TUNING = 1.345
"""In standard deviations. It keeps 95% of the efficiency of least squares on normal errors (Huber 1981)."""
_SD_PER_MEDIAN_DEVIATION = 1.4826
_MOST_ROUNDS = 40


def solve_robust(system: System) -> Steps[tuple[Solution, Floats]]:
    """Also residuals of which least squares has the variance of this estimate: Huber's pseudo-observations."""
    given, weighted, solution = system.weight > 0, system, solve_direct(system)
    for done in range(_MOST_ROUNDS):
        residual = weighted.misfit(solution.c_per_km, solution.lg_site)
        limit = _TUNING * _scale(residual)[:, None]
        weighted = replace(system, weight=given * limit / np.maximum(np.abs(residual), limit))
        before, solution = solution, solve_direct(weighted)
        yield (done + 1) / _MOST_ROUNDS
        if np.allclose(solution.c_per_km, before.c_per_km, rtol=1e-4, atol=1e-8):
            break
    residual = weighted.misfit(solution.c_per_km, solution.lg_site)
    within = np.maximum((given & (np.abs(residual) <= limit)).sum(axis=1), 1) / np.maximum(given.sum(axis=1), 1)
    return solution, residual * weighted.weight / within[:, None]


def _scale(residual: Floats) -> Floats:
    """From the median size of the residuals, apart from those that a lone source or site term makes zero."""
    frequency, row = np.nonzero(np.abs(residual) > 1e-6)
    median = group_median(frequency, np.abs(residual[frequency, row]), len(residual))
    return np.asarray(np.fmax(_SD_PER_MEDIAN_DEVIATION * median, 1e-6))
