"""Q0 and η from c(f), with 95% intervals from the jackknife over events.

Whole events are left out, because one event's errors are alike from one frequency to the next. Each replicate solves
again for sources, sites and c.
"""

import math
from dataclasses import dataclass

import numpy as np

from quakemag.attenuation.direct import NormalEquations, System
from quakemag.attenuation.models import QModel, exchange_q_and_c
from quakemag.grouping import Floats, Mask
from quakemag.steps import Steps

_MOST_REPLICATES = 100
NORMAL_QUANTILE = 1.959964


@dataclass(frozen=True)
class QFit:
    """The straight line through lg Q against lg f: Q = Q0 · f^η.

    Parameters
    ----------
    q0, eta : float
        Q at 1 Hz, and the exponent.
    q0_interval, eta_interval : (float, float)
        Their 95% intervals; NaN where too few events resolve c.
    """

    q0: float
    eta: float
    q0_interval: tuple[float, float] = (math.nan, math.nan)
    eta_interval: tuple[float, float] = (math.nan, math.nan)

    @property
    def model(self) -> QModel:
        return QModel(self.q0, self.eta)


NO_FIT = QFit(math.nan, math.nan)


def leave_events_out(system: System) -> Steps[Floats]:
    """How c changes without each event, or each group where there are many. NaN where it is then not resolved."""
    whole, groups = NormalEquations.of(system), min(len(system.events), _MOST_REPLICATES)
    (solution, full_spread), changes = whole.solve(), []
    for group in range(groups):
        part = NormalEquations.of(system.take(np.flatnonzero(system.event % groups == group)), system.patterns)
        rest, spread = (whole - part).solve()
        changes.append(np.where(spread > 1e-4 * full_spread, rest.c_per_km - solution.c_per_km, np.nan))
        yield (group + 1) / groups
    return np.array(changes)


def half_width(changes: Floats) -> Floats:
    """Return the half width of the 95% interval of each column, from its jackknife replicates."""
    count = len(changes)
    if count < 4:
        return np.full(changes.shape[1:], np.nan)
    return np.asarray(_student_quantile(count - 1) * np.sqrt((count - 1) * changes.var(axis=0)))


def fit_q(
    frequency_hz: Floats, c_per_km: Floats, used: Mask, vs_km_s: float, changes: Floats | None = None
) -> QFit | None:
    """Fit Q0 and η to the ``used`` frequencies, or return ``None`` if they are fewer than two."""
    if used.sum() < 2:
        return None
    line = np.linalg.pinv(np.vander(np.log(frequency_hz[used]), 2))
    eta, ln_q0 = (line @ np.log(exchange_q_and_c(c_per_km, frequency_hz, vs_km_s)[used])).tolist()
    if abs(ln_q0) > 100:
        return None
    if changes is None:
        return QFit(math.exp(ln_q0), eta)
    # δ ln Q = −δc / c, which holds up where a replicate's c falls below zero.
    eta_width, ln_q0_width = half_width((-changes[:, used] / c_per_km[used]) @ line.T).tolist()
    low, high = np.exp(np.clip([ln_q0 - ln_q0_width, ln_q0 + ln_q0_width], -700, 700)).tolist()
    return QFit(math.exp(ln_q0), eta, (low, high), (eta - eta_width, eta + eta_width))


def _student_quantile(degrees: int) -> float:
    """t at 0.975, from Abramowitz & Stegun 26.7.5. It is within 0.2% from 3 degrees of freedom up."""
    z = NORMAL_QUANTILE
    terms = (
        (z**3 + z) / 4,
        (5 * z**5 + 16 * z**3 + 3 * z) / 96,
        (3 * z**7 + 19 * z**5 + 17 * z**3 - 15 * z) / 384,
        (79 * z**9 + 776 * z**7 + 1482 * z**5 - 1920 * z**3 - 945 * z) / 92160,
    )
    return z + math.fsum(term / degrees**power for power, term in enumerate(terms, 1))
