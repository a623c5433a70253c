"""One event's magnitudes from a few typed or pasted lines of readings.

>>> sheet = work_out("KMI Ms 10 20 50", SheetSettings(distance_unit="deg"))
>>> round(sheet.means["Ms"].magnitude, 2)
6.02
"""

from quakemag.event_sheet.magnitudes import EventMean, EventSheet, Row, SheetSettings, work_out

__all__ = ["EventMean", "EventSheet", "Row", "SheetSettings", "work_out"]
