"""The ``stamag`` table of CSS 3.0, as Antelope and the IDC keep it. It holds station magnitudes, and no origins."""

import math
import re
from collections import defaultdict

from quakemag.messages import Phrase
from quakemag.questions import ReadOptions
from quakemag.readers.bulletins import quantities
from quakemag.readers.bulletins.bulletin import Bulletin, Bulletins
from quakemag.readers.collect import BulletinOrigin, BulletinReading
from quakemag.readers.lines import LONGEST_LINE, take_lines
from quakemag.readers.result import Report
from quakemag.readings import SetAside, canonical_type
from quakemag.steps import Steps
from quakemag.units import KM_PER_DEGREE

# Blanks part all fields, and a dash fills an empty one. Those in brackets are not in every version of the table:
# magid [ampid] sta arid orid evid phase [delta] magtype magnitude uncertainty [magres magdef] …
_ROW = re.compile(
    r" *-?\d+ +(?:-?\d+ +)?(?P<station>[\w-]+) +-?\d+ +(?P<origin>-?\d+) +(?P<event>-?\d+) +[A-Za-z-]\S* +"
    r"(?:(?P<distance>-?\d+\.\d+) +)?(?P<type>[A-Za-z-]\S*) +(?P<magnitude>-?\d+\.\d+) +-?\d+\.\d+"
    r"(?: +-?\d+\.\d+ +(?P<defining>[dnDN-]))? +\S+ +\S",
    re.ASCII,
)


class StamagNotes:
    empty = Phrase(
        "Rows of {file} that hold only placeholders, and were left out: {count:,}.",
        "{file} 中有 {count:,} 行只含占位值，未予采用。",
    )


def detect(text: str) -> bool:
    lines = [line[:LONGEST_LINE] for line in text[:20_000].expandtabs().split("\n")[:20] if line.strip()]
    return sum(bool(_ROW.match(line)) for line in lines) > len(lines) / 2


def read(file: str, text: str, encoding: str, options: ReadOptions) -> Steps[Report]:
    out = Bulletin(file, options)
    events: dict[str, dict[tuple[str, int], list[BulletinReading]]] = defaultdict(lambda: defaultdict(list))

    def take(line: str, number: int) -> None:
        if not (row := _ROW.match(line)):
            out.skip(number, Bulletins.misaligned)
            return
        faults = len(out.problems)
        magnitude = out.number(row["magnitude"], quantities.MAGNITUDE, number)
        if len(out.problems) > faults:
            out.skip(number)
        elif math.isnan(magnitude):
            out.left_out[StamagNotes.empty] += 1
        elif row["event"] == row["origin"] == "-1":
            out.skip(number, Bulletins.no_event)
        else:
            distance = row["distance"] if row["distance"] and row["distance"][0] != "-" else ""
            entry = BulletinReading(
                *(number, "", row["station"].strip("-"), canonical_type(row["type"].strip("-")), magnitude),
                distance_km=out.number(distance, quantities.DISTANCE_DEG, number) * KM_PER_DEGREE,
                set_aside=SetAside.ZERO_WEIGHT if row["defining"] in ("n", "N") else SetAside.NO,
            )
            id = row["event"] if row["event"] != "-1" else f"orid {row['origin']}"
            events[id][entry.type, int(row["origin"])].append(entry)

    yield from take_lines(out.whole_lines(text, _ROW.match), take, out)
    for id, groups in events.items():
        # The table does not say which origin is preferred. The highest id is the latest.
        latest = dict(sorted(groups))
        entries = [entry for key in latest.items() for entry in groups[key]]
        out.left_out[Bulletins.other_origins] += sum(map(len, groups.values())) - len(entries)
        out.add_event(id, BulletinOrigin(), {}, sorted(entries, key=lambda entry: entry.line))
    return out.finish("CSS 3.0 stamag", encoding)
