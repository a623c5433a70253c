"""Named regions as polygons, and which one a point lies in."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from quakemag.grouping import Floats, Mask, Names
from quakemag.messages import InputError, InputTypeError, Phrase

__all__ = ["OUTSIDE", "Regions"]

ALL = "all"
"""The region of every event when there are no regions."""
OUTSIDE = "outside"
"""The region of a point that lies in none, or has no coordinates."""

_NAME_PROPERTIES = ("region", "name", "分区", "名称", "zone", "id")


class GeoJson:
    unreadable = Phrase("{file} is not valid GeoJSON: {reason}", "{file} 不是有效的 GeoJSON：{reason}")
    no_polygons = Phrase("{file} holds no polygons.", "{file} 中没有多边形。")
    not_degrees = Phrase(
        "{file}: region “{name}” is not in degrees of longitude and latitude, in that order.",
        "{file}：分区“{name}”的坐标不是按“经度, 纬度”顺序给出的度数。",
    )
    not_polygons = Phrase(
        "Each region must be a list of polygons, each a list of rings of longitudes and latitudes.",
        "每个分区必须是多边形的列表，每个多边形是由经度和纬度组成的环的列表。",
    )
    not_points = Phrase(
        "Latitude and longitude must be numbers, or arrays of one length.", "纬度和经度必须是数值或等长的数组。"
    )
    reserved = Phrase("{file}: a region cannot be named “{name}”.", "{file}：分区不能命名为“{name}”。")


@dataclass(frozen=True, eq=False)
class Regions:
    """Named regions, as polygons on the map.

    Parameters
    ----------
    polygons : mapping
        Each region's polygons, by its name. A polygon is its outline and then its holes, each as rows of longitude and
        latitude in degrees.

    Examples
    --------
    >>> square = [(100, 24), (102, 24), (102, 26), (100, 26)]
    >>> Regions({"west": [[square]]}).locate([25, 25], [101, 103]).tolist()
    ['west', 'outside']
    """

    polygons: Mapping[str, Sequence[Sequence[Floats]]]

    def __post_init__(self) -> None:
        try:
            polygons = {name: list(map(_rings, shapes)) for name, shapes in self.polygons.items()}
        except (ValueError, TypeError, AttributeError):
            raise InputTypeError(GeoJson.not_polygons, field="polygons") from None
        object.__setattr__(self, "polygons", polygons)

    @classmethod
    def from_geojson(cls, text: str | Mapping[str, Any], file: str = "GeoJSON") -> "Regions":
        """Read regions from GeoJSON.

        Parameters
        ----------
        text : str or mapping
            The document's text, or the document already parsed.
        file : str
            What to call it in an error.

        Returns
        -------
        Regions
            Named by each feature's ``region`` or ``name`` property, or else numbered from 1.
        """
        polygons: dict[str, list[list[Floats]]] = {}
        try:
            document = text if isinstance(text, Mapping) else json.loads(text)
            for number, feature in enumerate(document.get("features", [document]), 1):
                properties = {key.strip().lower(): value for key, value in (feature.get("properties") or {}).items()}
                name = next(
                    (properties[key] for key in _NAME_PROPERTIES if properties.get(key) not in (None, "")), number
                )
                for polygon in _polygons(feature.get("geometry", feature) or {}):
                    rings = _rings(polygon)
                    polygons.setdefault(f"{name:g}" if isinstance(name, float) else str(name).strip(), []).append(rings)
        except (ValueError, TypeError, AttributeError, KeyError, RecursionError) as error:
            raise InputError(GeoJson.unreadable(file=file, reason=str(error))) from error
        if not polygons:
            raise InputError(GeoJson.no_polygons(file=file))
        for name, shapes in polygons.items():
            if name in (OUTSIDE, ALL):
                raise InputError(GeoJson.reserved(file=file, name=name))
            if not all(len(ring) >= 3 and (np.abs(ring) <= (360, 90)).all() for rings in shapes for ring in rings):
                raise InputError(GeoJson.not_degrees(file=file, name=name))
        return cls(polygons)

    def locate(self, latitude: ArrayLike, longitude: ArrayLike) -> Names:
        """Find the region in which each point lies.

        Parameters
        ----------
        latitude, longitude : float or array
            In degrees north and east.

        Returns
        -------
        array of str
            The first region that holds each point, or ``OUTSIDE``.
        """
        try:
            y, x = np.broadcast_arrays(np.array(latitude, dtype=float, ndmin=1), np.asarray(longitude, dtype=float))
        except (TypeError, ValueError):
            raise InputTypeError(GeoJson.not_points) from None
        names = np.full(x.shape, OUTSIDE, dtype=object)
        for name, shapes in reversed(list(self.polygons.items())):
            for rings in shapes:
                names[np.logical_xor.reduce([_encloses(ring, x, y) for ring in rings])] = name
        return names


def _rings(polygon: Sequence[Any]) -> list[Floats]:
    """Return each ring of a polygon as rows of longitude and latitude, without any heights."""
    return [np.array([point[:2] for point in ring], dtype=float).reshape(len(ring), 2) for ring in polygon]


def _polygons(geometry: dict[str, Any]) -> Iterator[Any]:
    kind = str(geometry.get("type")).lower()
    if kind in ("polygon", "multipolygon"):
        yield from filter(None, [geometry["coordinates"]] if kind == "polygon" else geometry["coordinates"])
    for part in geometry.get("geometries", ()):
        yield from _polygons(part)


def _encloses(ring: Floats, x: Floats, y: Floats) -> Mask:
    """By the number of edges crossed on the way east. Longitudes are taken in the ring's own convention."""
    x = (x - ring[:, 0].min()) % 360 + ring[:, 0].min()
    inside = np.zeros(x.shape, dtype=bool)
    for (x1, y1), (x2, y2) in zip(ring.tolist(), np.roll(ring, 1, axis=0).tolist(), strict=True):
        if y1 != y2:
            inside ^= ((y1 > y) != (y2 > y)) & (x < x1 + (y - y1) * (x2 - x1) / (y2 - y1))
    return inside


def outlines_geojson(regions: Regions) -> dict[str, Any]:
    """Return the regions as a GeoJSON feature collection."""
    features = [
        {
            "type": "Feature",
            "properties": {"region": name},
            "geometry": {"type": "MultiPolygon", "coordinates": [[ring.tolist() for ring in part] for part in shapes]},
        }
        for name, shapes in regions.polygons.items()
    ]
    return {"type": "FeatureCollection", "features": features}
