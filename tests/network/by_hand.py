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
    with path.open(newline="") as file:
        return deviation_table(
            (row["Evid"], f"{row['Net']}.{row['Sta']}", float(row["SML"])) for row in csv.DictReader(file)
        )
