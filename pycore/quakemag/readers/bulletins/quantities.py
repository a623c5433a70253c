"""The numbers and amplitude names of the international bulletins."""

import re
from functools import lru_cache
from typing import NamedTuple

from quakemag.messages import Phrase
from quakemag.readings import Motion, family_of
from quakemag.units import KM_PER_DEGREE

# AMSG and the like are S amplitudes for focal mechanisms.
_AMPLITUDE_NAME = re.compile(r"I?([AV])(?!MS[GNB]$)(M[LSB].*)", re.IGNORECASE)
_OLDER_NAMES = {"AMPL": "AML", "AMPS": "AMS", "AMPB": "AMB"}


class Quantity(NamedTuple):
    """A number in a bulletin, and the limits beyond which it can only be a fault or a placeholder."""

    name: Phrase
    low: float
    high: float


class BulletinFields:
    time = Phrase("origin time", "发震时刻")
    latitude = Phrase("latitude", "纬度")
    longitude = Phrase("longitude", "经度")
    depth = Phrase("depth", "震源深度")
    magnitude = Phrase("magnitude", "震级")
    amplitude = Phrase("amplitude", "振幅")
    period = Phrase("period", "周期")
    distance = Phrase("distance", "震中距")
    duration = Phrase("coda length", "尾波持续时间")
    azimuth = Phrase("azimuth", "方位角")
    gain = Phrase("gain", "放大倍数")
    elevation = Phrase("elevation", "台站高程")


LATITUDE = Quantity(BulletinFields.latitude, -90, 90)
LONGITUDE = Quantity(BulletinFields.longitude, -180, 360)
DEPTH_KM = Quantity(BulletinFields.depth, -10, 900)
DEPTH_M = Quantity(BulletinFields.depth, -10e3, 900e3)
MAGNITUDE = Quantity(BulletinFields.magnitude, -8, 9.89)
AMPLITUDE = Quantity(BulletinFields.amplitude, 0, 1e15)
PERIOD_S = Quantity(BulletinFields.period, 0, 1e4)
DURATION_S = Quantity(BulletinFields.duration, 0, 1e4)
SECONDS = Quantity(BulletinFields.time, -100, 1000)
DISTANCE_DEG = Quantity(BulletinFields.distance, 0, 180)
DISTANCE_KM = Quantity(BulletinFields.distance, 0, 181 * KM_PER_DEGREE)
AZIMUTH_DEG = Quantity(BulletinFields.azimuth, -360, 360)
GAIN = Quantity(BulletinFields.gain, 1e-6, 1e9)
HEIGHT_M = Quantity(BulletinFields.elevation, -12_000, 9000)


@lru_cache(maxsize=256)
def measured_for(name: str) -> tuple[str, Motion]:
    """The magnitude type and motion that an IASPEI amplitude name such as ``IAML`` or ``IVMs_BB`` stands for.

    The type is empty for any other name.
    """
    name = _OLDER_NAMES.get(name, name)
    if not (match := _AMPLITUDE_NAME.fullmatch(name)):
        return "", Motion.DISPLACEMENT
    family = family_of(match[2]) or ""
    if match[1].upper() == "V":
        return {"Ms": "Ms_BB", "mb": "mB_BB"}.get(family, ""), Motion.VELOCITY
    if match[2].upper() == "MLHF":  # High-passed against microseisms, so that SEISAN keeps it out of ML.
        return "MLHF", Motion.WOOD_ANDERSON
    if family == "ML":
        return "ML", Motion.WOOD_ANDERSON
    return "Ms_20" if match[2].endswith("_20") else family, Motion.DISPLACEMENT
