"""The QuakeML 1.2 writer, for exports and simulated events. Amplitudes are in metres or m/s, and times in UTC."""

from quakemag.quakeml.writer import ReadingDetail, write_quakeml

__all__ = ["ReadingDetail", "write_quakeml"]
