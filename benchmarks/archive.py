"""Whether an archive's time is proportional to its size, and its memory flat: ``python -m benchmarks.archive``.

Simulated Steim 2 records of 79 events at 47 stations, and of ten times as many events, are opened and then decoded
event by event. Each case runs in a new process; memory is the rise of its peak resident size after the imports.
"""

import argparse
import io
import multiprocessing
import re
import tempfile
import time
import zipfile
from collections.abc import Iterator
from importlib import import_module
from itertools import cycle
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from quakemag.waveforms.io.archive import read_archive

EVENTS, STATIONS = 79, 47
LAYOUTS = ("one file", "a file for each channel", "one file, zipped")
_RATE_HZ, _SAMPLES, _DAY_S = 50, 6000, 86_400
_FIRST_S = 1_577_836_800  # 2020-01-01


def channel_records(events: int) -> Iterator[tuple[str, bytes]]:
    """A few traces in turn, too many for a zip to notice the repeats, under each event's date and channel's name."""
    traces = cycle([_records(seed) for seed in range(8)])
    for event in range(events):
        date = time.gmtime(_FIRST_S + event * _DAY_S)
        for name in (f"S{station:04}00BH{component}" for station in range(STATIONS) for component in "ZNE"):
            records = next(traces)
            records[:, 8:18] = np.frombuffer(name.encode(), np.uint8)
            records[:, 20:24] = np.array([date.tm_year, date.tm_yday], ">u2").view(np.uint8)
            yield f"{event}/{name}.mseed", records.tobytes()


def _records(seed: int) -> NDArray[np.uint8]:
    obspy, written = import_module("obspy"), io.BytesIO()
    samples = np.random.default_rng(seed).normal(0, 100, _SAMPLES).astype(np.int32)
    header = {"network": "XX", "sampling_rate": _RATE_HZ, "starttime": obspy.UTCDateTime(_FIRST_S)}
    obspy.Trace(samples, header).write(written, format="MSEED", encoding="STEIM2", reclen=512)
    return np.frombuffer(written.getvalue(), np.uint8).reshape(-1, 512).copy()


def write(folder: Path, layout: str, events: int) -> None:
    if layout == LAYOUTS[1]:
        for name, content in channel_records(events):
            (folder / name).parent.mkdir(exist_ok=True)
            (folder / name).write_bytes(content)
        return
    with (folder / "all.mseed").open("wb") as file:
        file.writelines(content for _, content in channel_records(events))
    if layout == LAYOUTS[2]:
        with zipfile.ZipFile(folder / "all.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            archive.write(folder / "all.mseed", "all.mseed")
        (folder / "all.mseed").unlink()


def run(folder: Path, events: int) -> tuple[float, float]:
    """CPU seconds, and megabytes."""
    before, start = _peak_mb(), time.process_time()
    archive, count = read_archive(folder), 0
    for event in range(events):
        span = _FIRST_S + event * _DAY_S, _FIRST_S + event * _DAY_S + 3600
        count += sum(len(trace.samples) for id in archive.channels(*span) for trace in archive.traces(id, *span))
    if count != events * STATIONS * 3 * _SAMPLES or archive.problems:
        raise AssertionError((count, archive.problems))
    return time.process_time() - start, _peak_mb() - before


def _peak_mb() -> float:
    """Linux's own figure: that of ``getrusage`` starts from the parent's peak."""
    return int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]) / 1024


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--layout", type=int, choices=range(len(LAYOUTS)), action="append")
    args = parser.parse_args()
    print(f"{'layout':<26}{'events':>7}{'MB of files':>13}{'s':>8}{'ms an event':>13}{'MB of memory':>14}")
    slowest = 0.0
    for layout in [LAYOUTS[number] for number in args.layout] if args.layout else LAYOUTS:
        each_ms = []
        for events in (EVENTS, 10 * EVENTS):
            with tempfile.TemporaryDirectory() as name, multiprocessing.get_context("spawn").Pool(1) as pool:
                write(Path(name), layout, events)
                size_mb = sum(path.stat().st_size for path in Path(name).rglob("*") if path.is_file()) / 1e6
                seconds, memory_mb = pool.apply(run, (Path(name), events))
            each_ms.append(1000 * seconds / events)
            print(f"{layout:<26}{events:>7}{size_mb:>13.0f}{seconds:>8.1f}{each_ms[-1]:>13.1f}{memory_mb:>14.0f}")
        slowest = max(slowest, each_ms[1] / each_ms[0])
    return int(slowest > 1.5)


if __name__ == "__main__":
    raise SystemExit(main())
