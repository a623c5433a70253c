"""The type of a Nordic amplitude whose phase names no magnitude."""

from quakemag.readers.collect import BulletinReading
from quakemag.readings import Motion, family_of

_LOCAL_KM, _LONGEST_BODY_S, _SHORTEST_SURFACE_S = 1500, 5, 10


def with_types(unnamed: list[BulletinReading], named: list[BulletinReading], *, has_ml: bool) -> list[BulletinReading]:
    """Older files name no amplitude phases, and SEISAN went by phase, period and distance.

    They are used only where the event has no named amplitude of that family. The oldest files have the amplitude for
    ML on any line, such as that of P.
    """
    judged = [(_judge(entry), entry) for entry in unnamed]
    if has_ml and all(name != "ML" for name, _ in judged):
        judged = [("ML" if _is_local(entry) and entry.type[:1] in "PS" else name, entry) for name, entry in judged]
    families = {family_of(entry.type) for entry in named}
    return [
        entry._replace(type=name, motion=Motion.WOOD_ANDERSON if name == "ML" else entry.motion)
        for name, entry in judged
        if name and name not in families
    ]


def _is_local(entry: BulletinReading) -> bool:
    return not (entry.distance_km > _LOCAL_KM or entry.period_s >= _LONGEST_BODY_S)


def _judge(entry: BulletinReading) -> str:
    phase = entry.type
    is_open = phase in ("", "AMP") or phase.startswith("L")
    if _is_local(entry):
        return "ML" if is_open or phase in ("S", "Sg", "SG") else ""
    if entry.period_s > _SHORTEST_SURFACE_S:
        return "Ms" if is_open else ""
    return "mb" if entry.period_s < _LONGEST_BODY_S and phase in ("", "AMP", "P") else ""
