"""The periods at which a standard recommends reading surface waves."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from quakemag.grouping import Floats
from quakemag.scales.inputs import as_floats
from quakemag.scales.kinds import Quantities
from quakemag.scales.tables import read_table

__all__ = ["PeriodTable"]


@dataclass(frozen=True)
class PeriodTable:
    """The shortest and longest recommended period at each of several distances.

    Parameters
    ----------
    file : str
        The name of a CSV table in ``quakemag/scales/data``: distance in degrees, then both periods in s.
    """

    file: str

    def limits_s(self, distance_deg: ArrayLike) -> tuple[Floats, Floats]:
        """Look up the recommended periods. Between two rows, what either allows is allowed.

        Parameters
        ----------
        distance_deg : float or array
            The epicentral distance in degrees.

        Returns
        -------
        shortest_s, longest_s : array
            Periods in s, NaN beyond the table.
        """
        distances_deg, shortest_s, longest_s = read_table(self.file).values()
        wanted = as_floats(distance_deg, Quantities.distance, "distance")
        covered = (wanted >= distances_deg[0]) & (wanted <= distances_deg[-1])
        wanted = np.where(covered, wanted, distances_deg[0])
        before = np.searchsorted(distances_deg, wanted, side="right") - 1
        after = np.searchsorted(distances_deg, wanted, side="left")
        return (
            np.where(covered, np.minimum(shortest_s[before], shortest_s[after]), np.nan),
            np.where(covered, np.maximum(longest_s[before], longest_s[after]), np.nan),
        )
