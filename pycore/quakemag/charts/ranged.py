"""A curve that is solid where its formula holds and dashed elsewhere."""

import numpy as np
from numpy.typing import NDArray

from quakemag.charts.spec import Series
from quakemag.messages import Text


def ranged_line(
    x: NDArray[np.float64], y: NDArray[np.float64], valid: NDArray[np.bool_], label: Text, colour: str
) -> list[Series]:
    """Always two series. The dashes reach the first valid point on either side, so that the line is unbroken."""
    dashed = ~valid
    dashed[1:] |= ~valid[:-1]
    dashed[:-1] |= ~valid[1:]
    return [
        Series("line", x, np.where(valid, y, np.nan), label=label, colour=colour),
        Series("line", x, np.where(dashed, y, np.nan), tip=label, colour=colour, dashed=True),
    ]
