"""Joint calibration of stations and the distance curve, and sets of corrections to save and apply."""

from quakemag.calibration.apply import Change, Corrected, apply_corrections
from quakemag.calibration.corrections import Corrections, StationCorrection
from quakemag.calibration.curve import Curve
from quakemag.calibration.curve_file import read_curve
from quakemag.calibration.held_out import Scatter
from quakemag.calibration.joint import Calibration, calibrate
from quakemag.calibration.saved import read_corrections, write_corrections

__all__ = [
    "Calibration",
    "Change",
    "Corrected",
    "Corrections",
    "Curve",
    "Scatter",
    "StationCorrection",
    "apply_corrections",
    "calibrate",
    "read_corrections",
    "read_curve",
    "write_corrections",
]
