"""Whether corrections help: the scatter of events that took no part in finding them."""

from dataclasses import dataclass

import numpy as np

from quakemag.calibration.equations import Design, about_mean, constrained
from quakemag.calibration.level import Levelling
from quakemag.grouping import Floats, group_mean
from quakemag.network.deviations import correction_for
from quakemag.steps import Steps

FOLDS = 5
_SEED = 17740


@dataclass(frozen=True)
class Scatter:
    """The rms of station magnitude minus event mean, on events that took no part in finding the corrections.

    Where the curve is solved for, all three use the curve that the other events gave.

    Parameters
    ----------
    before, mean_deviation, joint : float
        In magnitude units: uncorrected, corrected by mean deviations, and corrected by the joint solution.
    """

    before: float
    mean_deviation: float
    joint: float

    def reduction(self, after: float) -> float:
        """Return the share by which the scatter falls from ``before`` to ``after``, both in magnitude units."""
        return 1 - after / self.before if self.before > 1e-9 else 0.0


def held_out_scatter(
    design: Design, equations: tuple[Floats, Floats], penalty: Floats, levelling: Levelling, deviation: Floats | None
) -> Steps[Scatter]:
    """Each fifth of the events in turn is corrected from the other four fifths.

    Only the stations that would be saved are. ``deviation`` is each reading's, if the event averages are not means.
    """
    corrected = levelling.saved
    stations, (matrix, right) = len(corrected), equations
    fold = (np.random.default_rng(_SEED).permutation(int(design.event.max()) + 1) % FOLDS)[design.event]
    station, squares = design.column[0], np.zeros(3)
    for number in range(FOLDS):
        held = fold == number
        held_matrix, held_right = design.take(held).normal_equations()
        system = constrained(matrix - held_matrix, stations, penalty)
        # A trace on the diagonal keeps a curve that only the held-out events determine from stopping the test.
        solution = np.linalg.solve(system + 1e-9 * np.eye(len(system)), right - held_right)
        plain = design.magnitudes(np.concatenate([np.zeros(stations), solution[stations:]]))
        deviations = about_mean(design.event, plain) if deviation is None else deviation
        by_mean = np.nan_to_num(correction_for(group_mean(station[~held], deviations[~held], stations)))
        weights = levelling.weights(design.event[~held], station[~held])
        seen = np.bincount(station[~held], minlength=stations) > 0
        for place, found in enumerate((np.zeros(stations), by_mean, solution[:stations])):
            correction = found - seen * (found @ weights)[levelling.region]
            left = about_mean(design.event[held], plain[held] + (correction * corrected)[station[held]])
            squares[place] += (left**2).sum()
        yield (number + 1) / FOLDS
    return Scatter(*np.sqrt(squares / len(station)).tolist())
