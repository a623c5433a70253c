"""From seismograms to readings and spectra.

``measure("records/", "stations.xml", "event.xml")`` gives each channel's reading and each event's magnitude.
"""

import sys

from quakemag.waveforms.association import OriginMissed
from quakemag.waveforms.channel_options import AcceptedFlag, Rename, SampleUnit
from quakemag.waveforms.edits import Edit
from quakemag.waveforms.io import archive, trace
from quakemag.waveforms.io.archive import Archive, open_archive, read_archive
from quakemag.waveforms.io.trace import ChannelId, Trace
from quakemag.waveforms.measure import measure, measure_steps
from quakemag.waveforms.next_steps import NextStep
from quakemag.waveforms.origins import Origin, parse_origin
from quakemag.waveforms.quality.flags import Flag
from quakemag.waveforms.results import EventMagnitude, Measurements
from quakemag.waveforms.rows import MeasuredRow as Row
from quakemag.waveforms.settings import MeasureSettings, Sensitivity

__all__ = [
    "AcceptedFlag",
    "Archive",
    "ChannelId",
    "Edit",
    "EventMagnitude",
    "Flag",
    "MeasureSettings",
    "Measurements",
    "NextStep",
    "Origin",
    "OriginMissed",
    "Rename",
    "Row",
    "SampleUnit",
    "Sensitivity",
    "Trace",
    "measure",
    "measure_steps",
    "open_archive",
    "parse_origin",
    "read_archive",
]

# Programs copied from the manual of 0.2 import these two modules from here.
sys.modules[f"{__name__}.archive"] = archive
sys.modules[f"{__name__}.trace"] = trace
