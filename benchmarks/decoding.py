"""From a miniSEED file's bytes to its samples, against libmseed: ``python -m benchmarks.decoding FILE…``.

Each figure is our CPU time over theirs, the best of several runs in one process. "Decoding" is one pass over each
channel's records, headers and checks included, against libmseed's own (``pymseed``). "Archive" adds the index, the
joining and the cutting, which let a file be of any size; it is set against libmseed and against ``obspy.read``.
"""

import argparse
import io
import warnings
from importlib import import_module
from pathlib import Path

import numpy as np

from benchmarks.readers import cpu_seconds
from quakemag.files.stored import InMemory
from quakemag.waveforms.io import mseed
from quakemag.waveforms.io.archive import read_archive

TARGET = 2


def compare(content: bytes, runs: int) -> tuple[int, list[float]]:
    """The number of samples, and the seconds taken by decoding, the archive, libmseed and ObsPy."""
    pymseed, obspy = import_module("pymseed"), import_module("obspy")
    blocks = mseed.blocks("", InMemory(content), [])
    places = ((block, *place) for block in blocks for place in block.scan.records[["offset", "length"]].tolist())
    records = b"".join(block.content[offset : offset + length] for block, offset, length in places)

    def decoding() -> int:
        count = 0
        for block in mseed.blocks("", InMemory(records), []):
            found = mseed.usable("", block.scan, [], [])
            for number, id in enumerate(block.scan.channels):
                own = found.compress(found["channel"] == number)
                count += sum(len(trace.samples) for trace in mseed.decode("", id, block.content, own, []))
        return count

    def archive() -> int:
        opened = read_archive(("", records))
        return sum(len(trace.samples) for id in opened.channels() for trace in opened.traces(id))

    def libmseed() -> int:
        traces = pymseed.MS3TraceList(buffer=records, unpack_data=True)
        return sum(len(segment.np_datasamples) for trace in traces for segment in trace)

    def with_obspy() -> int:
        return sum(map(len, obspy.read(io.BytesIO(records), format="MSEED")))

    jobs = decoding, archive, libmseed, with_obspy
    (count,) = {job() for job in jobs}
    return count, np.min([[cpu_seconds(job) for job in jobs] for _ in range(runs)], axis=0).tolist()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
    parser.add_argument("--runs", type=int, default=15)
    args = parser.parse_args()
    warnings.simplefilter("ignore")
    print(f"{'file':<32}{'samples':>10}{'libmseed ms':>13}{'decoding':>10}{'archive':>9}{'to ObsPy':>10}")
    totals = np.zeros(4)
    for path in args.files:
        count, times = compare(path.read_bytes(), args.runs)
        totals += times
        _show(f"{path.parent.name}/{path.name}"[:31], f"{count:,}", *times)
    _show("all", "", *totals)
    return int(totals[0] > TARGET * totals[2])


def _show(name: str, count: str, decoding: float, archive: float, libmseed: float, obspy: float) -> None:
    ratios = f"{decoding / libmseed:>10.2f}{archive / libmseed:>9.2f}{archive / obspy:>10.2f}"
    print(f"{name:<32}{count:>10}{libmseed * 1000:>13.2f}{ratios}")


if __name__ == "__main__":
    raise SystemExit(main())
