"""One record's traces again, to show where its spectrum was taken from."""

from collections.abc import Sequence
from dataclasses import dataclass

from quakemag.waveforms.association import find_sensors, neighbours_of
from quakemag.waveforms.io.archive import Archive
from quakemag.waveforms.renaming import renamed
from quakemag.waveforms.spectra.analysis import Velocity, horizontals_of, velocity_of
from quakemag.waveforms.spectra.records import Record
from quakemag.waveforms.spectra.results import RecordSpectra
from quakemag.waveforms.travel_times import Path


@dataclass(frozen=True, eq=False)
class RecordView:
    record: Record
    path: Path
    horizontals: Sequence[Velocity]


def view_record(made: RecordSpectra, archive: Archive, record: Record) -> RecordView | None:
    """``None`` if it has no horizontal that can be turned into ground motion."""
    origin, settings = made.origins[record.event], made.settings
    archive = renamed(archive, settings.matching.renames)
    neighbours = neighbours_of(origin, made.origins)
    for sensor in find_sensors(archive, origin, settings.matching, [], neighbours=neighbours):
        if sensor.id == record.sensor:
            found = (velocity_of(sensor, channel, archive, settings) for channel in horizontals_of(sensor))
            if horizontals := [each for each in found if each]:
                return RecordView(record, sensor.path, horizontals)
    return None
