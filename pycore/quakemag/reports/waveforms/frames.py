"""The columns of each table of measurements."""

from quakemag.frames import Frame, with_settings
from quakemag.messages import Language
from quakemag.waveforms.origins import write_time
from quakemag.waveforms.results import Measurements
from quakemag.waveforms.rows import row_columns


def measurements_frame(measurements: Measurements, language: Language = "en") -> Frame:
    """One row for each channel and type."""
    return with_settings(
        row_columns(measurements.rows, measurements.origins, language), measurements.settings.describe()
    )


def events_frame(measurements: Measurements) -> Frame:
    """One row for each event and type."""
    found = measurements.event_magnitudes
    origins = [measurements.origins[each.event] for each in found]
    frame = {
        "event": [origin.name for origin in origins],
        "origin_time": [write_time(origin.time_s) for origin in origins],
        **{name: [getattr(origin, name) for origin in origins] for name in ("latitude", "longitude", "depth_km")},
        **{
            name: [getattr(each, name) for each in found] for name in ("type", "magnitude", "sd", "stations", "flagged")
        },
        "depth_assumed": [not origin.has_determined_depth for origin in origins],
    }
    return with_settings(frame, measurements.settings.describe())
