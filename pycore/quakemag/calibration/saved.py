"""The corrections file. docs/corrections.md describes it; every version that was ever written must stay readable."""

import json
import math
from collections.abc import Callable
from dataclasses import asdict, fields, replace
from typing import Any

import numpy as np

from quakemag import __version__
from quakemag.calibration.corrections import Corrections, StationCorrection
from quakemag.calibration.curve import Curve
from quakemag.calibration.saved_table import read_corrections_table
from quakemag.files import File, load
from quakemag.files.encodings import decode
from quakemag.files.listing import only_file
from quakemag.messages import InputError, Message, Phrase
from quakemag.options import as_instance, as_number, one_of
from quakemag.regions import Regions, outlines_geojson

FORMAT, VERSION = "quakemag-corrections", 1


class Saved:
    other_format = Phrase("{file} is not a quakemag corrections file.", "{file} 不是 quakemag 的校正值文件。")
    newer = Phrase(
        "{file} is a corrections file of version {version}, and this quakemag reads up to version {known}. "
        "Update quakemag to open it.",
        "{file} 是第 {version} 版的校正值文件，当前 quakemag 最高支持第 {known} 版。请升级 quakemag 后再打开。",
    )
    damaged = Phrase("{file} is damaged: “{part}” is missing or wrong.", "{file} 已损坏：“{part}”缺失或有误。")
    broken = Phrase("{file} is not valid JSON at line {line}.", "{file} 第 {line} 行不是有效的 JSON。")
    twice = Phrase("{file} gives {station} more than one correction.", "{file} 中 {station} 有多个校正值。")


def write_corrections(corrections: Corrections) -> bytes:
    """Write a corrections file, which ``read_corrections`` and later releases can read.

    Parameters
    ----------
    corrections : Corrections
        Such as ``Corrections.of(result)``.

    Returns
    -------
    bytes
        The file's content: JSON in UTF-8.
    """
    regions = as_instance(corrections, Corrections, "corrections").regions
    document = {
        "format": FORMAT,
        "version": VERSION,
        "written_by": f"quakemag {__version__}",
        **{name: getattr(corrections, name) for name in ("method", "magnitude_type", "scale", "components", "average")},
        "distance_span_km": corrections.distance_span_km,
        **({} if corrections.median_depth_km is None else {"median_depth_km": corrections.median_depth_km}),
        "settings": dict(corrections.settings),
        "stations": [
            {name: plain_number(value) if isinstance(value, float) else value for name, value in asdict(entry).items()}
            for entry in corrections.stations
        ],
        "curve": corrections.curve and curve_document(corrections.curve),
        "regions": regions and outlines_geojson(regions),
    }
    return (json.dumps(document, indent=2, ensure_ascii=False) + "\n").encode()


def read_corrections(file: File) -> tuple[Corrections, list[Message]]:
    """Read saved corrections.

    Parameters
    ----------
    file : path or (name, bytes)
        A corrections file, the CSV of ``quakemag deviations``, or any table of ``station`` and ``correction``.

    Returns
    -------
    corrections : Corrections
    notes : list of Message
        What was left out or is not known.

    Examples
    --------
    >>> corrections, notes = read_corrections(("ours.csv", b"station,correction\\nYN.MAS,-0.2\\n"))
    >>> [(entry.station, entry.correction) for entry in corrections.stations]
    [('YN.MAS', -0.2)]
    """
    name, content = load(only_file(file))
    text = decode(name, content)[0]
    is_json = text.lstrip()[:1] in "{["
    corrections, notes = (_from_json(name, text), []) if is_json else read_corrections_table(name, text)
    seen = set()
    for entry in corrections.stations:
        if (entry.station, entry.region) in seen:
            raise InputError(Saved.twice(file=name, station=entry.station))
        seen.add((entry.station, entry.region))
    return corrections, notes


def plain_number(value: float) -> float | None:
    """Round a number to six decimals for JSON, where NaN is null."""
    return None if math.isnan(value) else round(float(value), 6) + 0.0


def curve_document(curve: Curve) -> dict[str, Any]:
    return {
        "distance_kind": curve.distance_kind.value,
        "coefficients": curve.coefficients and dict(zip("abc", curve.coefficients, strict=True)),
        "distance_km": curve.distance_km.tolist(),
        "log_a0": [plain_number(value) for value in curve.log_a0],
    }


def _from_json(file: str, text: str) -> Corrections:
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(Saved.broken(file=file, line=getattr(error, "lineno", 1))) from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(Saved.other_format(file=file))
    if isinstance(version := document.get("version"), int) and version > VERSION:
        raise InputError(Saved.newer(file=file, version=version, known=VERSION))
    readers: dict[str, Callable[[Any], Any]] = {
        "version": lambda value: one_of(value, [VERSION], "version"),
        "stations": lambda value: [_station(entry) for entry in value or None],  # type: ignore[union-attr]
        "curve": lambda value: None if value is None else _curve(value),
        "regions": lambda value: None if value is None else Regions.from_geojson(json.dumps(value), file),
    }
    document.setdefault("median_depth_km", None)
    corrections = Corrections(stations=[])
    for part in ("version", *(field.name for field in fields(Corrections))):
        try:
            value = readers[part](document[part]) if part in readers else document[part]
            if part != "version":
                corrections = replace(corrections, **{part: value})
        except (ValueError, TypeError, LookupError, AttributeError, OverflowError):
            raise InputError(Saved.damaged(file=file, part=part)) from None
    return corrections


def _station(entry: dict[str, Any]) -> StationCorrection:
    optional = ("error", "latitude", "longitude", "elevation_m")
    return StationCorrection(
        network=entry["network"],
        code=entry["code"],
        region=entry["region"],
        correction=entry["correction"],
        n=int(entry.get("n", 0)),
        **{name: as_number(entry[name], name) for name in optional if entry.get(name) is not None},
    )


def _curve(document: dict[str, Any]) -> Curve:
    distance_km, log_a0 = (
        np.array([as_number(value, name) for value in document[name]]) for name in ("distance_km", "log_a0")
    )
    if distance_km[0] < 0 or (np.diff(distance_km) <= 0).any():
        raise ValueError
    given = document["coefficients"]
    coefficients = None if given is None else (given["a"], given["b"], given["c"])
    return Curve(distance_km, log_a0, document["distance_kind"], coefficients)
