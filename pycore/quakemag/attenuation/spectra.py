"""S-wave amplitude spectra as arrays."""

from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from quakemag.frames import Frame, Framed, attributes
from quakemag.grouping import Codes, Floats, Mask, Names
from quakemag.messages import InputError, Phrase
from quakemag.options import one_of

GroundMotion = Literal["displacement", "velocity", "acceleration"]
GROUND_MOTIONS: tuple[GroundMotion, ...] = ("displacement", "velocity", "acceleration")
"""Each is the time derivative of the one before."""


class SpectraFaults:
    shape = Phrase("{name} must be an array of shape {shape}.", "{name} 必须是形状为 {shape} 的数组。")


@dataclass(frozen=True, eq=False, kw_only=True)
class Spectra(Framed):
    """S-wave amplitude spectra: one row for each spectrum, and one column for each frequency.

    Parameters
    ----------
    event, station : array of str
        Each spectrum's event id and station name.
    hypocentral_km : array of float
        Each spectrum's distance.
    frequency_hz : array of float
        The frequency of each column, in ascending order.
    amplitude : 2-D array of float
        In any one unit. A missing amplitude is NaN.
    motion : {"displacement", "velocity", "acceleration"}
        What the amplitudes measure.
    signal_to_noise : 2-D array of float, optional
        A ratio for each amplitude.
    magnitude, depth_km, latitude, longitude, region : array, optional
        Of each spectrum's event. Coordinates are in degrees.
    """

    event: Names
    station: Names
    hypocentral_km: Floats
    frequency_hz: Floats
    amplitude: Floats
    motion: GroundMotion = "displacement"
    signal_to_noise: Floats | None = None
    magnitude: Floats | None = None
    depth_km: Floats | None = None
    latitude: Floats | None = None
    longitude: Floats | None = None
    region: Names | None = None

    def __post_init__(self) -> None:
        one_of(self.motion, GROUND_MOTIONS, "motion")
        rows, columns = np.size(self.event), np.size(self.frequency_hz)
        shapes = {"frequency_hz": (columns,), "amplitude": (rows, columns), "signal_to_noise": (rows, columns)}
        for name, values in vars(self).items():
            if name == "motion" or values is None:
                continue
            shape = shapes.get(name, (rows,))
            try:
                array = np.asarray(values, dtype=object if name in ("event", "station", "region") else np.float64)
            except (TypeError, ValueError):
                array = None
            if array is None or array.shape != shape:
                raise InputError(SpectraFaults.shape(name=name, shape=str(shape)), field=name)
            vars(self)[name] = array

    def __len__(self) -> int:
        return len(self.event)

    def take(self, rows: Codes | Mask) -> "Spectra":
        """Return only the spectra in ``rows``, which are indices or a mask."""
        arrays: dict[str, Any] = {name: values for name, values in vars(self).items() if isinstance(values, np.ndarray)}
        return replace(self, **{name: values[rows] for name, values in arrays.items() if name != "frequency_hz"})

    def as_columns(self) -> Frame:
        """Return a row for each amplitude, in a column named for what it measures."""
        row, column = np.nonzero(~np.isnan(self.amplitude))
        labels = attributes(
            self, "event", "station", "hypocentral_km", "magnitude", "depth_km", "latitude", "longitude", "region"
        )
        cells = {self.motion: self.amplitude, "snr": self.signal_to_noise}
        return {
            **{name: values[row] for name, values in labels.items() if values is not None},
            "frequency_hz": self.frequency_hz[column],
            **{name: values[row, column] for name, values in cells.items() if values is not None},
        }


def number_names(names: Names) -> tuple[Names, Codes]:
    """The distinct names in order, and each row's index into them."""
    distinct, codes = np.unique(names.astype(str), return_inverse=True)
    return distinct.astype(object), codes
