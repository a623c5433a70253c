"""Bytes to ML beside ObsPy, on the same files in one run. The figures are ratios of CPU time.

    python -m benchmarks.waveforms [FOLDER…]

Without a folder it writes a simulated event of 150 channels: Steim 2, and StationXML with FIR stages. A folder must
hold miniSEED, StationXML and origins. Both programs parse the same files, and read the horizontals in the same windows.
Origins that are not in QuakeML are given to both.
"""

import os

# Idle BLAS threads spin, which would count as CPU time.
os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

import copy
import gc
import io
import math
import sys
import time
import warnings
from functools import partial
from operator import itemgetter
from pathlib import Path

import numpy as np
import obspy
from obspy.geodetics import gps2dist_azimuth

from quakemag.waveforms import MeasureSettings, measure, read_archive
from quakemag.waveforms.examples import EXAMPLE_ORIGIN, local_velocity
from quakemag.waveforms.origins import Origin, origins_of
from quakemag.waveforms.synthetic import to_quakeml
from quakemag.waveforms.travel_times import Place, find_path

WOOD_ANDERSON = {"poles": [-5.49779 + 5.60886j, -5.49779 - 5.60886j], "zeros": [0j], "gain": 1, "sensitivity": 1}
REPEATS, TARGET = 5, 10


def simulated_files(stations=50):
    """Each station has the response of BW.RJOB, from ObsPy's example inventory, with a gain of its own."""
    origin, random = EXAMPLE_ORIGIN, np.random.default_rng(1)
    inventory = obspy.read_inventory().select(station="RJOB", time=obspy.UTCDateTime(2010, 1, 1))
    model, stream = inventory[0].stations.pop(), obspy.Stream()
    for number in range(stations):
        station = copy.deepcopy(model)
        station.code = f"S{number:03}"
        place = origin.latitude + random.uniform(-1.2, 1.2), origin.longitude + random.uniform(-1.2, 1.2)
        for each in (station, *station):
            each.latitude, each.longitude = place
        for channel in station:
            factor, response = random.uniform(0.9, 1.1), channel.response
            response.response_stages[0].stage_gain *= factor
            response.instrument_sensitivity.value *= factor
            velocity = local_velocity(find_path(origin, Place(*place)), 3, channel.sample_rate, random)
            header = {"network": "BW", "station": station.code, "channel": channel.code}
            header |= {"sampling_rate": channel.sample_rate, "starttime": obspy.UTCDateTime(origin.time_s - 20)}
            stream += obspy.Trace((velocity * response.instrument_sensitivity.value).astype(np.int32), header)
        inventory[0].stations.append(station)
    records, responses = io.BytesIO(), io.BytesIO()
    stream.write(records, "MSEED", encoding="STEIM2", reclen=512)
    inventory.write(responses, "STATIONXML")
    return [("a.mseed", records.getvalue()), ("a.xml", responses.getvalue()), ("event.xml", to_quakeml([origin]))]


def ours(files, origins):
    rows = measure(*files, settings=MeasureSettings(scales=["ml-iaspei"], origins=origins)).rows
    return {(row.event, str(row.id)): row.magnitude for row in rows}


def is_quakeml(content):
    return b"quakeml" in content[:1000]


def their_origins(content):
    for event in obspy.read_events(io.BytesIO(content), "QUAKEML"):
        origin = event.preferred_origin() or event.origins[-1]
        yield Origin(origin.time.timestamp, origin.latitude, origin.longitude, origin.depth / 1000)


def theirs(files, origins, *, shortcut):
    """The largest sample stands in for the half swing, which saves ObsPy some work and reads a little higher."""
    stream, inventory, found = obspy.Stream(), obspy.Inventory(), {}
    for name, content in files:
        if name.endswith("seed"):
            stream += obspy.read(io.BytesIO(content), "MSEED")
        elif is_quakeml(content):
            origins = [*origins, *their_origins(content)]
        else:
            inventory += obspy.read_inventory(io.BytesIO(content), "STATIONXML")
    for event, origin in enumerate(sorted(origins, key=lambda each: each.time_s)):
        start = obspy.UTCDateTime(origin.time_s)
        for trace in stream.slice(start - 30, start + 300).select(component="[NE12]"):
            trace, nyquist = trace.copy(), trace.stats.sampling_rate / 2
            place = inventory.get_coordinates(trace.id, start)
            metres = gps2dist_azimuth(origin.latitude, origin.longitude, place["latitude"], place["longitude"])[0]
            distance_km, band = math.hypot(metres / 1000, origin.depth_km), (0.05, 0.1, 0.8 * nyquist, 0.9 * nyquist)
            trace.detrend("linear")
            if shortcut:
                response = inventory.get_response(trace.id, start)
                stage, sensitivity = response.get_paz(), response.instrument_sensitivity
                zeros = [*stage.zeros, *[0j] * ("2" in sensitivity.input_units)]
                gain = sensitivity.value * (1e9 if sensitivity.input_units.lower().startswith("nm") else 1)
                sensor = {"poles": stage.poles, "zeros": zeros, "gain": stage.normalization_factor, "sensitivity": gain}
                trace.simulate(paz_remove=sensor, paz_simulate=WOOD_ANDERSON, pre_filt=band)
            else:
                trace.remove_response(inventory, output="VEL", pre_filt=band, water_level=None)
                trace.simulate(paz_simulate=WOOD_ANDERSON)
            peak_nm = 1e9 * abs(trace.slice(start + distance_km / 4.7 - 1, start + distance_km / 2.5 + 15).max())
            found[event, trace.id] = math.log10(peak_nm) + 1.11 * math.log10(distance_km) + 0.00189 * distance_km - 2.09
    return found


def forget():
    """Each run starts as a new process would, but for its imports."""
    for name, module in list(sys.modules.items()):
        if name.startswith("quakemag.waveforms"):
            for value in vars(module).values():
                getattr(value, "cache_clear", lambda: None)()


def timed(work):
    forget()
    gc.collect()  # Neither program pays for clearing away what the other left.
    start = time.process_time()
    result = work()
    return time.process_time() - start, result


def compare(name, files):
    """Prints a row, and gives the ratio to the usual recipe. The programs take turns, and the best runs count."""
    given = [] if any(is_quakeml(content) for _, content in files) else origins_of(read_archive(*files).catalogue)
    files = [
        (name, content)
        for name, content in files
        if name.endswith("seed") or b"FDSNStationXML" in content[:1000] or is_quakeml(content)
    ]
    works = partial(ours, files, given), *(partial(theirs, files, given, shortcut=short) for short in (False, True))
    runs = [[timed(work) for work in works] for _ in range(REPEATS)]
    (own_s, own), (usual_s, usual), (shortcut_s, _) = (min(each, key=itemgetter(0)) for each in zip(*runs, strict=True))
    apart = np.median([own[key] - usual[key] for key in own.keys() & usual.keys()])
    print(
        f"{name:20} {len(own):8} {own_s:9.3f} {usual_s:7.3f} {usual_s / own_s:6.1f} "
        f"{shortcut_s:10.3f} {shortcut_s / own_s:6.1f} {apart:+14.3f}"
    )
    return usual_s / own_s


def main():
    warnings.simplefilter("ignore")
    print(f"{'':20} readings  ours (s)   usual  ratio   shortcut  ratio  ML less theirs")
    ratios = [
        compare(folder.name, [(path.name, path.read_bytes()) for path in sorted(folder.iterdir())])
        for folder in map(Path, sys.argv[1:])
    ]
    return int(min(ratios or [compare("simulated", simulated_files())]) < TARGET)


if __name__ == "__main__":
    raise SystemExit(main())
