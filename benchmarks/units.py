"""How often a wrong unit is flagged, and a borrowed response is wrong, on real waveforms and inventories.

    python -m benchmarks.units FOLDER...

Each folder holds waveforms in counts, with their responses and events. Of its first event, each sensor that gives
unflagged readings is written as SAC files of ground motion in several units, under a header that says nanometres.
"""

import math
import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from datetime import UTC, datetime

import numpy as np

from quakemag.waveforms import Archive, Flag, Measurements, Origin, Row, measure, read_archive
from quakemag.waveforms.processing.orientation import is_seismic
from quakemag.waveforms.responses.fields import motion_unit
from quakemag.waveforms.responses.near_names import with_near_response
from quakemag.waveforms.responses.stages import GAINS_CONTRADICT
from tests.waveforms.io.writing import sac

UNITS = {1: ("nm/s", "um/s", "mm/s", "cm/s", "m/s"), 2: ("nm/s2", "um/s2", "cm/s2", "m/s2", "g")}
IDEP = {1: 7, 2: 8}
GAIN_AT_HZ = 3


def as_sac(archive: Archive, row: Row, origin: Origin, unit: str) -> bytes:
    """A reading's waveform in ``unit``, by its gain at one frequency."""
    trace = archive.traces(row.id, origin.time_s - 20, origin.time_s + row.window_s[1] + 30)[0]
    metres, derivative = motion_unit(unit)
    gain = abs(archive.inventory.find(row.id, origin.time_s).response.evaluate(GAIN_AT_HZ))
    gain /= (math.tau * GAIN_AT_HZ) ** (derivative - 1)
    zero = datetime.fromtimestamp(math.floor(origin.time_s), UTC)
    header = {"nzyear": zero.year, "nzjday": zero.timetuple().tm_yday, "nzhour": zero.hour, "nzmin": zero.minute}
    header |= {"nzsec": zero.second, "o": origin.time_s % 1, "b": trace.start_s - zero.timestamp()}
    header |= {"evla": origin.latitude, "evlo": origin.longitude, "evdp": origin.depth_km}
    header |= {"stla": row.path.place.latitude, "stlo": row.path.place.longitude, "kcmpnm": row.id.channel[:2] + "N"}
    if not math.isnan(origin.magnitude):
        header["mag"] = origin.magnitude
    samples = (trace.samples - trace.samples.mean()) / gain / metres
    return sac(samples.tolist(), delta=1 / trace.rate_hz, idep=IDEP[derivative], **header)


def unit_trials(archive: Archive, result: Measurements) -> Iterator[tuple[str, bool, bool]]:
    """Yield a unit, whether the event's magnitude was given, and whether the unit was doubted."""
    origin = result.origins[0]
    known = origin.magnitude if math.isfinite(origin.magnitude) else result.event_magnitudes[0].magnitude
    for row in {row.sensor: row for row in result.rows if row.event == 0 and row.used}.values():
        if row.id.channel[1:2] in ("H", "N") and archive.inventory.find(row.id, origin.time_s).response:
            for unit in UNITS[2 if row.id.channel[1] == "N" else 1]:
                for magnitude in (known, math.nan):
                    rows = measure(("a.sac", as_sac(archive, row, replace(origin, magnitude=magnitude), unit))).rows
                    yield unit, not math.isnan(magnitude), not rows or Flag.UNIT in rows[0].flags


def name_trials(archive: Archive, time_s: float) -> Iterator[tuple[str, str]]:
    """Yield what befalls each channel when its location code is changed, and when its own response is missing."""
    recorded = archive.channels()
    for id in filter(is_seismic, recorded):
        if not (own := archive.inventory.find(id, time_s).response):
            continue
        others = tuple(epoch for epoch in archive.inventory.epochs if epoch.id != id)
        trials = {
            "another location code": (archive.inventory, id._replace(location="" if id.location else "77")),
            "its response missing": (replace(archive.inventory, epochs=others), id),
        }
        for trial, (inventory, name) in trials.items():
            if (channel := inventory.find(name, time_s)).response:
                continue
            rate_hz = archive.rate_hz(id)
            lent = with_near_response(inventory, channel, time_s, rate_hz, {*recorded, name} - ({id} - {name}))
            if lent.response is None:
                yield trial, "offered" if lent.candidates else "none"
            else:
                ratio = abs(lent.response.evaluate(1.0) / own.evaluate(1.0))
                yield trial, "right" if 1 / GAINS_CONTRADICT < ratio < GAINS_CONTRADICT else "wrong"


def main(folders: list[str]) -> None:
    units, names = Counter(), Counter()
    for folder in folders:
        archive = read_archive(folder)
        result = measure(archive)
        units.update(unit_trials(archive, result))
        names.update(name_trials(archive, result.origins[0].time_s))
    for unit in np.concatenate(list(UNITS.values())):
        for has_magnitude, label in ((True, "with a magnitude"), (False, "without")):
            flagged, passed = units[unit, has_magnitude, True], units[unit, has_magnitude, False]
            print(f"{unit:6} {label:17} flagged {flagged} of {flagged + passed}")
    for (trial, outcome), count in sorted(names.items()):
        print(f"{trial}: {outcome} {count}")


if __name__ == "__main__":
    main(sys.argv[1:])
