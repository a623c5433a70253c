"""Time and memory from a folder of records to spectra, at the Yunnan study's size and at ten times it.

Run ``python benchmarks/spectra.py [TIMES ...]``. Each size runs in a process of its own. The records are simulated: 79
events at 47 stations, two horizontals at 50 Hz. Larger sizes repeat them later, on 0.2 GB of disk each.
"""

import json
import resource
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from itertools import islice
from pathlib import Path

import numpy as np

from quakemag.attenuation import invert
from quakemag.waveforms.io.archive import read_archive
from quakemag.waveforms.spectra import make_spectra, make_spectra_steps
from quakemag.waveforms.spectra.examples import EXAMPLE_Q, SimulatedNetwork
from quakemag.waveforms.synthetic import to_quakeml

STUDY = SimulatedNetwork(event_count=79, station_count=47)
RECORD_BYTES, YEAR_OFFSET = 4096, 20
FOUR_YEARS_S = 1461 * 86_400


def write_copy(folder: Path, copy: int) -> None:
    """The first copy is simulated. Each other is four years later than the one before."""
    own = folder / str(copy)
    own.mkdir()
    if copy == 0:
        for name, content in STUDY.files():
            (own / name).write_bytes(content)
        return
    for path in (folder / "0").glob("*.mseed"):
        records = np.fromfile(path, ">u2").reshape(-1, RECORD_BYTES // 2)
        records[:, YEAR_OFFSET // 2] += 4 * copy
        records.tofile(own / path.name)
    later = [replace(each, time_s=each.time_s + copy * FOUR_YEARS_S, id=f"{each.id}-{copy}") for each in STUDY.origins]
    (own / "events.xml").write_bytes(to_quakeml(later))


def peak_mb() -> float:
    status = Path("/proc/self/status")
    if status.exists():  # There getrusage would also count the parent process.
        return int(status.read_text().split("VmHWM:")[1].split()[0]) / 1e3
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6


def run(folder: Path) -> dict[str, float]:
    started = time.process_time()
    made = make_spectra(read_archive(folder))
    figures = {"records": len(made.records), "seconds": time.process_time() - started, "peak": peak_mb()}
    fit = invert(made.spectra).overall.fit
    assert fit is not None
    return figures | {"q0": fit.q0, "with_q": peak_mb()}


def side_by_side(small: Path, large: Path) -> float:
    """A record's time in the large archive over that in the small one. They take turns, so other load cancels out."""
    runs, seconds = [make_spectra_steps(read_archive(folder)) for folder in (small, large)], [0.0, 0.0]
    for turn in range(31):
        for index, steps in enumerate(runs):
            started = time.process_time()
            list(islice(steps, STUDY.station_count))
            seconds[index] += (time.process_time() - started) * bool(turn)  # The first turn also matches the events.
    return seconds[1] / seconds[0]


def main(sizes: list[int]) -> None:
    print(f"True Q0: {EXAMPLE_Q.q0:g}")
    with tempfile.TemporaryDirectory() as name:
        folder, first_s = Path(name), None
        for copy in range(max(sizes)):
            write_copy(folder, copy)
            if copy + 1 in sizes:
                found = json.loads(subprocess.check_output([sys.executable, __file__, "--run", name]))
                each_s = found["seconds"] / found["records"]
                first_s = first_s or each_s
                disk_mb = sum(path.stat().st_size for path in folder.glob("*/*")) / 1e6
                print(
                    f"×{copy + 1}: {found['records']:,} records, {disk_mb:,.0f} MB on disk; {found['seconds']:.1f} s, "
                    f"{each_s / first_s:.2f} times the first for each record; peak {found['peak']:.0f} MB, "
                    f"{found['with_q']:.0f} MB with the inversion; Q0 {found['q0']:.1f}",
                    flush=True,
                )
        ratio = side_by_side(folder / "0", folder)
        print(f"Taking turns, a record of the largest takes {ratio:.2f} times as long as one of the smallest")


if __name__ == "__main__":
    if sys.argv[1:2] == ["--run"]:
        print(json.dumps(run(Path(sys.argv[2]))))
    else:
        main([int(size) for size in sys.argv[1:]] or [1, 10])
