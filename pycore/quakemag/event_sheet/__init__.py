"""One event's magnitudes from a few typed or pasted lines of readings.

>>> sheet = work_out("KMI Ms 10 20 50", SheetSettings(distance_unit="deg"))
>>> round(sheet.means["Ms"].magnitude, 2)
6.02
"""

from quakemag.event_sheet.entries import Entry
from quakemag.event_sheet.magnitudes import EventMean, EventSheet, Row, work_out
from quakemag.event_sheet.settings import SheetSettings
from quakemag.event_sheet.slips import Slip

__all__ = ["Entry", "EventMean", "EventSheet", "Row", "SheetSettings", "Slip", "work_out"]
