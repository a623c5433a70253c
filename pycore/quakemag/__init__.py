"""Earthquake magnitudes, station deviations and attenuation, on NumPy alone."""

from quakemag.messages import InputError, Message

__version__ = "0.1.0"
__all__ = ["InputError", "Message", "__version__"]
