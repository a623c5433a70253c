"""Which network magnitude each station magnitude went into, and whether the agency used it, in both kinds of XML."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from quakemag.files.xml_records import XmlRecord
from quakemag.readers.bulletins.xml_extension import STAND_IN_ENDING
from quakemag.readings import SetAside, canonical_type


def is_rejected(record: XmlRecord | None) -> bool:
    """A stand-in origin is marked as rejected for other programs, which says nothing against its readings."""
    return record is not None and record["evaluationStatus"] == "rejected" and not record.id.endswith(STAND_IN_ENDING)


class Averages:
    """The network magnitudes of one event. ``by_type`` has that of each type asked about, or None if it is in doubt."""

    def __init__(
        self,
        magnitudes: Sequence[XmlRecord],
        preferred_id: str,
        origins: Mapping[str, XmlRecord],
        origin_id: str,
        station_magnitudes: Sequence[XmlRecord],
    ) -> None:
        self.by_type: dict[str, XmlRecord | None] = {}
        self._magnitudes, self._preferred_id = magnitudes, preferred_id
        self._origins, self._origin_id = origins, origin_id
        self._lists = {
            magnitude: magnitude.pairs("stationMagnitudeContribution", "stationMagnitudeID", "weight")
            for magnitude in magnitudes
        }
        self._ids: dict[str, set[str]] = defaultdict(set)
        for each in station_magnitudes:
            self._ids[canonical_type(each["type"] or self.type_of(each))].add(each.id)
        self._verdicts: dict[str, tuple[SetAside, set[str] | None]] = {}

    def type_of(self, station_magnitude: XmlRecord) -> str:
        """That of a network magnitude which lists it."""
        id = station_magnitude.id
        return next((magnitude["type"] for magnitude, listed in self._lists.items() if id in listed), "")

    def verdict(self, name: str, station_magnitude: XmlRecord | None, amplitude: XmlRecord | None) -> SetAside:
        if name not in self._verdicts:
            origin_id = (station_magnitude and station_magnitude["originID"]) or self._origin_id
            self._verdicts[name] = self._judge(canonical_type(name), origin_id)
        of_all, used = self._verdicts[name]
        if station_magnitude and station_magnitude["passedQC"] in ("false", "0"):
            return SetAside.FAILED_CHECK
        if of_all or is_rejected(amplitude):
            return SetAside.REJECTED
        if station_magnitude and used is not None and station_magnitude.id not in used:
            return SetAside.ZERO_WEIGHT
        return SetAside.NO

    def _judge(self, name: str, origin_id: str) -> tuple[SetAside, set[str] | None]:
        """The verdict on all readings of a type, and those that have weight, if the file says."""
        ids = self._ids[name] - {""}
        owner = self._owner(name, origin_id, ids)
        # Another type that lists them, such as Mw(mB), is derived from their mean.
        self.by_type[name] = owner if owner and canonical_type(owner["type"])[:2].lower() == name[:2].lower() else None
        if is_rejected(owner) or is_rejected(self._origins.get(origin_id)):
            return SetAside.REJECTED, None
        used = {id for id, weight in self._lists[owner].items() if not _is_zero(weight)} if owner else set()
        # No mean can be taken with no weight at all, so such zeros are placeholders.
        return SetAside.NO, used if not ids.isdisjoint(used) else None

    def _owner(self, name: str, origin_id: str, ids: set[str]) -> XmlRecord | None:
        """The network magnitude that the station magnitudes with these ids went into, or None if that is in doubt."""
        listing = [each for each in self._magnitudes if not ids.isdisjoint(self._lists[each])]
        same = [each for each in self._magnitudes if canonical_type(each["type"]) == name]
        if listing:
            return self._best([each for each in listing if each in same] or listing)[-1]
        of_origin = [each for each in same if each["originID"] == origin_id]
        found = self._best(of_origin or [each for each in same if not each["originID"]])
        return found[0] if len(found) == 1 else None

    def _best(self, magnitudes: list[XmlRecord]) -> list[XmlRecord]:
        """Without those that are rejected, and then those that are not preferred, as long as any remain."""
        accepted = [each for each in magnitudes if not is_rejected(each)] or magnitudes
        return [each for each in accepted if each.id == self._preferred_id] or accepted


def _is_zero(weight: str) -> bool:
    try:
        return float(weight) == 0
    except ValueError:
        return False
