"""Instrument responses and channel coordinates, from any of the usual formats."""

from quakemag.waveforms.responses.formats import detect, read_inventory
from quakemag.waveforms.responses.inventory import ANY, Channel, Epoch, Inventory
from quakemag.waveforms.responses.response import Response, flat_response
from quakemag.waveforms.responses.warnings import ResponseWarning

__all__ = [
    "ANY",
    "Channel",
    "Epoch",
    "Inventory",
    "Response",
    "ResponseWarning",
    "detect",
    "flat_response",
    "read_inventory",
]
