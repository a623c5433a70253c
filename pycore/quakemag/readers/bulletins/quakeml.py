"""QuakeML 1.2. Distances are in degrees, depths in metres, and amplitudes in the unit that each one states."""

from quakemag.files.xml_parser import has_root
from quakemag.files.xml_records import XmlRecord, stream
from quakemag.questions import ReadOptions
from quakemag.readers.bulletins.bulletin import Bulletin, Bulletins
from quakemag.readers.bulletins.quantities import DEPTH_M
from quakemag.readers.bulletins.xml_events import NUMEROUS, EventReader, Parts, XmlDialect, by_id
from quakemag.readers.result import Report
from quakemag.steps import Steps

_PARTS = ("origin", "magnitude", "stationMagnitude", "amplitude", "pick")
_NESTING = {
    "": ("event", *_PARTS),
    "event": _PARTS,
    "origin": ("arrival",),
}
_DIALECT = XmlDialect(
    magnitude="mag",
    amplitude="genericAmplitude",
    depth=DEPTH_M,
    depth_units_per_km=1000,
    usual_units={},
    combines_horizontals=False,
)


def detect(text: str) -> bool:
    return has_root(text, "quakeml", "eventParameters")


def read(file: str, text: str, encoding: str, options: ReadOptions) -> Steps[Report]:
    out = Bulletin(file, options)
    reader = EventReader(out, _DIALECT)

    def take(event: XmlRecord) -> None:
        if event.tag != "event":
            out.skip(event.line, Bulletins.no_event)
            return
        origins, magnitudes, station_magnitudes, amplitudes, picks = map(event.all, _PARTS)
        out.picks += len(picks)
        parts = Parts(event, origins, magnitudes, station_magnitudes, amplitudes, by_id(amplitudes), by_id(picks))
        reader.add(parts)

    yield from stream(file, text, _NESTING, take, out.damaged_xml, NUMEROUS)
    return out.finish("QuakeML", encoding)
