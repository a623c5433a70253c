"""The one rule for an outlier: a magnitude that is far from the median of its event's station magnitudes."""

import numpy as np

from quakemag.grouping import Codes, Floats, Mask, group_median

# Averaging printed decimals rounds, and a value that is exactly on a limit must count as within it.
ROUNDING = 1e-9


def find_outliers(
    event: Codes,
    magnitudes: Floats,
    *,
    limit: float,
    fewest_stations: int,
    readings: tuple[Codes, Floats] | None = None,
) -> tuple[Mask, Floats]:
    """Which station magnitudes are outliers, and the magnitude that each was compared with.

    That is the median of the event's stations, which one wrong station cannot move. Of two stations either may be
    wrong, so each is compared with the other. An event with under ``fewest_stations`` has no outliers. With
    ``readings``, given as the index of each one's station and its own magnitude, these are tested instead.
    """
    sizes = np.bincount(event)
    usual = group_median(event, magnitudes, len(sizes))[event]
    usual = np.where(sizes[event] == 2, 2 * usual - magnitudes, usual)
    usual[sizes[event] < fewest_stations] = np.nan
    if readings is not None:
        station, magnitudes = readings
        usual = usual[station]
    return np.abs(magnitudes - usual) > limit + ROUNDING, usual
