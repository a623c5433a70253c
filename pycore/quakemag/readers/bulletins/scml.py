"""SeisComP XML, of any schema version. Distances are in degrees, and depths in km.

Picks, amplitudes, origins and events stand side by side. Magnitudes of both kinds are inside their origin.
"""

import re
from collections import defaultdict
from collections.abc import Sequence

from quakemag.files.xml_parser import has_root
from quakemag.files.xml_records import XmlRecord, stream
from quakemag.messages import Phrase
from quakemag.questions import ReadOptions
from quakemag.readers.bulletins.bulletin import Bulletin, Bulletins
from quakemag.readers.bulletins.quantities import DEPTH_KM
from quakemag.readers.bulletins.xml_events import NUMEROUS, EventReader, Parts, XmlDialect, by_id
from quakemag.readers.result import Report
from quakemag.steps import Steps, portion
from quakemag.units import WOOD_ANDERSON_GAIN

USUAL_UNITS = dict.fromkeys(("ML", "MLv", "MLh", "MLc"), "wa-mm") | {"mb": "nm", "mB": "nm/s", "Ms_20": "nm"}
_SCHEMA = re.compile(r"seiscomp3?-schema/0\.(\d{1,3})\b")
_LAST_WITH_NOMINAL_GAIN = 12
"""Schema 0.12 is that of SeisComP 5."""
_NESTING = {
    "": ("pick", "amplitude", "origin", "event"),
    "origin": ("arrival", "stationMagnitude", "magnitude", "networkMagnitude"),
}
_DIALECT = XmlDialect(
    magnitude="magnitude",
    amplitude="amplitude",
    depth=DEPTH_KM,
    depth_units_per_km=1,
    usual_units=USUAL_UNITS,
    combines_horizontals=True,
)
_EVENTS_PER_STEP = 50


class SeisComP:
    nominal_gain = Phrase(
        "the default of SeisComP up to version 5, whose schema the file has",
        "文件格式属 SeisComP 5 及更早版本，此为其默认值",
    )
    measured_gain = Phrase(
        "the default of SeisComP from version 6, whose schema the file has",
        "文件格式属 SeisComP 6 及更新版本，此为其默认值",
    )


def detect(text: str) -> bool:
    return has_root(text, "seiscomp")


def read(file: str, text: str, encoding: str, options: ReadOptions) -> Steps[Report]:
    out = Bulletin(file, options)
    if schema := _SCHEMA.search(text, 0, 20_000):
        is_old = int(schema[1]) <= _LAST_WITH_NOMINAL_GAIN
        out.gain = (2800.0, SeisComP.nominal_gain) if is_old else (WOOD_ANDERSON_GAIN, SeisComP.measured_gain)
    records: defaultdict[str, list[XmlRecord]] = defaultdict(list)
    parsing = stream(file, text, _NESTING, lambda record: records[record.tag].append(record), out.damaged_xml, NUMEROUS)
    yield from portion(parsing, 0, 0.8)
    out.picks = len(records["pick"])
    picks, amplitudes = by_id(records["pick"]), by_id(records["amplitude"])
    amplitudes_of_pick = defaultdict(list)
    for amplitude in amplitudes.values():
        amplitudes_of_pick[amplitude["pickID"]].append(amplitude)
    reader = EventReader(out, _DIALECT)
    events = _events(records["event"], records["origin"])
    claimed = set()
    for index, (event, origins) in enumerate(events, 1):
        if index % _EVENTS_PER_STEP == 0:
            yield 0.8 + 0.2 * index / len(events)
        for origin in origins:
            for child in origin.children:
                child["originID"] = origin.id
        magnitudes = [each for origin in origins for each in origin.all("magnitude") + origin.all("networkMagnitude")]
        station_magnitudes = [each for origin in origins for each in origin.all("stationMagnitude")]
        own = [each for pick in _pick_ids(origins) for each in amplitudes_of_pick[pick]]
        claimed |= {each.id for each in own} | {each["amplitudeID"] for each in station_magnitudes}
        reader.add(Parts(event, origins, magnitudes, station_magnitudes, own, amplitudes, picks))
    out.left_out[Bulletins.unused] += len(amplitudes.keys() - claimed)
    return out.finish("SeisComP XML", encoding)


def _pick_ids(origins: Sequence[XmlRecord]) -> list[str]:
    ids = (arrival["pickID"] for origin in origins for arrival in origin.all("arrival"))
    return list(dict.fromkeys(filter(None, ids)))


def _events(events: Sequence[XmlRecord], origins: Sequence[XmlRecord]) -> list[tuple[XmlRecord, list[XmlRecord]]]:
    """Each event with its origins. Origins that no event claims are one event if they share a pick."""
    named = by_id(origins)
    groups = []
    for event in events:
        ids = dict.fromkeys([*event.texts("originReference"), event["preferredOriginID"]])
        groups.append((event, [named[id] for id in ids if id in named]))
    claimed = {origin.id for _, members in groups for origin in members}
    group_of_pick = {pick: members for _, members in groups for pick in _pick_ids(members)}
    for origin in origins:
        if origin.id in claimed or named.get(origin.id, origin) is not origin:
            continue
        picks = _pick_ids([origin])
        if shared := next((group_of_pick[pick] for pick in picks if pick in group_of_pick), None):
            shared.append(origin)
        elif picks or origin.all("stationMagnitude") or not events:  # Not the centroid of a moment tensor.
            shared = [origin]
            groups.append((origin, shared))
        group_of_pick |= dict.fromkeys(picks, shared or [])
    return groups
