"""The deviation table worked out with the standard library alone, to check against."""

import csv
import statistics
from collections import defaultdict


def deviation_table(rows, min_stations=2):
    """From (event, station, magnitude) rows to each station's count, mean deviation and standard deviation."""
    events, stations = defaultdict(lambda: defaultdict(list)), defaultdict(list)
    for event, station, magnitude in rows:
        events[event][station].append(magnitude)
    for readings in events.values():
        magnitudes = {station: statistics.median(values) for station, values in readings.items()}
        for station, magnitude in magnitudes.items() if len(magnitudes) >= min_stations else ():
            stations[station].append(magnitude - statistics.fmean(magnitudes.values()))
    return {
        name: (len(values), statistics.fmean(values), statistics.stdev(values)) for name, values in stations.items()
    }


def yellowstone_table(path):
    """In three events of ML 1.5 to 2.1, a station magnitude of 0.0 stands for none: the amplitudes give far more."""
    with_placeholders = ("60062042", "60110577", "60171687")
    with path.open(newline="") as file:
        return deviation_table(
            (row["Evid"], f"{row['Net']}.{row['Sta']}", float(row["SML"]))
            for row in csv.DictReader(file)
            if float(row["SML"]) or row["Evid"] not in with_placeholders
        )


def assert_same_table(rows, expected_path):
    """Rows of our CSV against a file of station, n, mean_deviation and sd to four decimals."""
    with expected_path.open(newline="") as file:
        expected = {row["station"]: row for row in csv.DictReader(file)}
    assert sorted(row["station"] for row in rows) == sorted(expected)
    for row in rows:
        for name in ("n", "mean_deviation", "sd"):
            ours, theirs = row[name], expected[row["station"]][name]
            assert (not ours and theirs in ("", "nan")) or abs(float(ours) - float(theirs)) < 6e-5, (row, name)
