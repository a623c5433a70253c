"""A set of station corrections, with all that they depend on."""

import math
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Literal, get_args

import numpy as np

from quakemag.calibration.amplitudes import amplitude_scale
from quakemag.calibration.curve import Curve
from quakemag.calibration.joint import Calibration, at_level, median_depth_km
from quakemag.calibration.level import AVERAGE, Level, Levelling, describe_level, parse_level, whole_report
from quakemag.calibration.phrases import Calibrating
from quakemag.frames import Frame, Framed, of_each
from quakemag.grouping import Codes, Floats, Mask
from quakemag.messages import InputError, Phrase
from quakemag.network import Deviations
from quakemag.network.averages import AVERAGES, Average
from quakemag.network.components import COMBINATIONS, Combination
from quakemag.network.deviations import sort_regions
from quakemag.numbers import parse_number
from quakemag.options import as_count, as_flag, as_instance, as_number, as_numbers, one_of
from quakemag.readings import Component, Motion, canonical_type
from quakemag.regions import ALL, Regions
from quakemag.scales import SCALES, Components, DurationScale, Scale, get_scale
from quakemag.scales.formula import LogAmplitude, Symbols, Term
from quakemag.scales.inputs import ScaleInputs
from quakemag.scales.ranges import Range
from quakemag.stations import station_name

Method = Literal["joint", "mean-deviation"]


class OwnScale:
    name = Phrase("The corrections' own curve", "校正值自带的量规函数")


@dataclass(frozen=True, kw_only=True)
class StationCorrection:
    """One station's correction. A number that is not known is NaN.

    Parameters
    ----------
    network, code : str
        The network's code, empty if it is unknown, and the station's.
    region : str
        The region of the events that the correction holds for, or ``"all"``.
    correction, error : float
        What is added to the station's magnitudes, and its standard error, in magnitude units.
    n : int
        The number of station magnitudes behind it.
    latitude, longitude, elevation_m : float
        The station's place, in degrees north, degrees east, and metres.
    """

    network: str = ""
    code: str
    region: str = ALL
    correction: float
    error: float = math.nan
    n: int = 0
    latitude: float = math.nan
    longitude: float = math.nan
    elevation_m: float = math.nan

    def __post_init__(self) -> None:
        for name in ("network", "code", "region"):
            as_instance(getattr(self, name), str, name)
        for name in ("error", "latitude", "longitude", "elevation_m"):
            if not isinstance(getattr(self, name), float):
                vars(self)[name] = as_number(getattr(self, name), name)
        vars(self).update(correction=as_number(self.correction, "correction"), n=as_count(self.n, "n"))

    @property
    def station(self) -> str:
        return station_name(self.network, self.code)


@dataclass(frozen=True, kw_only=True, eq=False)
class Corrections(Framed):
    """A set of station corrections, which hold only for the kind of magnitude that they were found from.

    ``Corrections.of`` makes one from a result, and ``read_corrections`` from a file.

    Parameters
    ----------
    stations : sequence of StationCorrection
        One for each station and region.
    method : {"mean-deviation", "joint"}
        How they were found.
    magnitude_type : str
        Such as ``"ML"``; empty if it is not stated.
    scale : str or Scale, optional
        The scale that gave the magnitudes. Its id is kept.
    curve : Curve, optional
        The calibration function that gave them instead. With neither, they were the reported magnitudes.
    components : {"vector-sum", "mean", "geometric-mean", "mean-ratio", "separate"}, optional
        How north and east amplitudes were combined.
    average : {"mean", "median", "trimmed"}
        How station magnitudes gave the event's.
    regions : Regions, optional
        The outlines of the regions that ``stations`` name.
    distance_span_km : (float, float), optional
        The distances of the nearest and the farthest reading.
    settings : mapping of str to str
        How the readings were selected.
    median_depth_km : float, optional
        Of the events, for a program that takes the curve by epicentral distance.
    """

    stations: Sequence[StationCorrection]
    method: Method = "mean-deviation"
    magnitude_type: str = ""
    scale: str | None = None
    curve: Curve | None = None
    components: Combination | None = None
    average: Average = "mean"
    regions: Regions | None = None
    distance_span_km: tuple[float, float] | None = None
    settings: Mapping[str, str] = field(default_factory=dict)
    median_depth_km: float | None = None

    def __post_init__(self) -> None:
        entries = self.stations if isinstance(self.stations, Iterable) else [self.stations]
        span_km, depth_km = self.distance_span_km, self.median_depth_km
        vars(self).update(
            stations=[as_instance(entry, StationCorrection, "stations") for entry in entries],
            method=one_of(self.method, get_args(Method), "method"),
            magnitude_type=as_instance(self.magnitude_type, str, "magnitude_type"),
            scale=self.scale.id if isinstance(self.scale, Scale | DurationScale) else self.scale,
            components=one_of(self.components, (*COMBINATIONS, None), "components"),
            average=one_of(self.average, AVERAGES, "average"),
            distance_span_km=None if span_km is None else as_numbers(span_km, 2, "distance_span_km"),
            median_depth_km=None if depth_km is None else as_number(depth_km, "median_depth_km"),
        )
        for name, kind in (("scale", str), ("curve", Curve), ("regions", Regions)):
            if getattr(self, name) is not None:
                as_instance(getattr(self, name), kind, name)
        if not isinstance(self.settings, Mapping):
            as_instance(self.settings, dict, "settings")
        for text in self.settings.values():
            as_instance(text, str, "settings")

    @property
    def region_names(self) -> list[str]:
        """The regions that have corrections of their own; empty if the corrections hold everywhere."""
        return sort_regions(np.array([entry.region for entry in self.stations if entry.region != ALL], dtype=object))

    @property
    def from_amplitudes(self) -> bool:
        """Whether they are for computed magnitudes. Reported ones already held the network's earlier corrections."""
        return bool(self.scale or self.curve)

    @property
    def magnitude_band(self) -> tuple[float, float]:
        """The event magnitudes that the corrections were found for, as far as ``settings`` says."""
        low, high = -math.inf, math.inf
        for name in ("magnitude_band", "table_band"):
            with suppress(ValueError):
                start, end = map(float, self.settings.get(name, "").split(".."))
                low, high = max(low, start), min(high, end)
        return low, high

    def by_station(self, region: str | None = None) -> list[StationCorrection]:
        """Return each station's correction for ``region``, or else the one that holds everywhere."""
        if region is not None:
            as_instance(region, str, "region")
        entries = [entry for name in (ALL, region) for entry in self.stations if entry.region == name]
        return list({entry.station: entry for entry in entries}.values())

    def typed(self, magnitude_type: str) -> "Corrections":
        """Return these corrections, as for ``magnitude_type`` if they state no type of their own."""
        return replace(self, magnitude_type=self.magnitude_type or magnitude_type)

    @classmethod
    def of(cls, result: Deviations | Calibration, *, thin: bool = False, level: Level = AVERAGE) -> "Corrections":
        """Collect the corrections of a result, to save, apply or export.

        Parameters
        ----------
        result : Deviations or Calibration
            Mean deviations, or a joint solution.
        thin : bool
            Also keep the stations that have fewer than ``min_samples`` samples.
        level : "average", "zero-sum", or station names
            The reference level of mean deviations, as in ``calibrate``; ``"zero-sum"`` leaves them as they are. A joint
            solution keeps the level that it was solved at.

        Returns
        -------
        Corrections
        """
        thin, level = as_flag(thin, "thin"), parse_level(level)
        if isinstance(result, Deviations):
            table, kept = result.stations, result.stations.enough_samples | thin
            levelling = Levelling(table, level, table.n > 0, kept)
            correction = levelling.levelled(table.correction, whole_report(result))
            return _collect(result, correction, table.sd / np.sqrt(table.n), table.n, kept, levelling.level)
        if level not in (as_instance(result, Calibration, "result").level, AVERAGE):
            raise InputError(Calibrating.other_level(level=describe_level(result.level)), field="level")
        kept = result.n > 0 if thin else result.enough_samples
        correction = result.correction if (kept == result.enough_samples).all() else at_level(result, kept)
        found = _collect(result.deviations, correction, result.error, result.n, kept, result.level)
        if result.curve is None:
            return replace(found, method="joint")
        # The scale no longer gives the magnitudes, but it still says which components are read.
        renamed = {"scale": "components_as"}
        settings = {renamed.get(name, name): text for name, text in found.settings.items() if name != "source"}
        return replace(
            found,
            method="joint",
            magnitude_type=found.magnitude_type or "ML",
            scale=None,
            curve=result.curve,
            components=result.combination,
            settings=settings | {"curve": f"solved, {result.solved}" if result.solved else "held fixed"},
        )

    def as_columns(self) -> Frame:
        return of_each(self.stations, "station", "region", "n", "correction", "error")


def _collect(
    result: Deviations, correction: Floats, error: Floats, n: Codes, enough: Mask, level: Level
) -> Corrections:
    if not enough.any():
        raise InputError(Calibrating.few_samples(needed=result.settings.min_samples, count=int(n.max())))
    magnitudes, settings, table = result.magnitudes, result.settings, result.stations
    rows, stations = magnitudes.rows, magnitudes.rows.stations.take(table.index)
    entries = [
        StationCorrection(
            network=stations.network[row],
            code=stations.code[row],
            region=table.region[row],
            correction=float(correction[row]),
            error=float(error[row]),
            n=int(n[row]),
            latitude=float(stations.latitude[row]),
            longitude=float(stations.longitude[row]),
            elevation_m=float(stations.elevation_m[row]),
        )
        for row in np.flatnonzero(enough)
    ]
    distance_km = np.fmax(rows.distance_km[result.used], rows.hypocentral_km[result.used])
    distance_km = distance_km[~np.isnan(distance_km)]
    scale = magnitudes.computed_by if result.is_computed else None
    return Corrections(
        stations=entries,
        magnitude_type=result.magnitude_type or canonical_type(settings.magnitude_type or ""),
        scale=scale.id if scale else None,
        components=magnitudes.combination if scale else None,
        average=settings.average,
        regions=settings.regions if isinstance(settings.regions, Regions) else None,
        distance_span_km=(float(distance_km.min()), float(distance_km.max())) if distance_km.size else None,
        settings=result.describe() | {"level": describe_level(level)} | _instrument(result),
        median_depth_km=median_depth_km(result),
    )


def _instrument(result: Deviations) -> dict[str, str]:
    """What is known of the amplitudes, for a program that measures its own."""
    rows, scale, used = result.magnitudes.rows, result.magnitudes.scale, result.used
    described = {"amplitudes": "wood-anderson"} if (rows.motion[used] == Motion.WOOD_ANDERSON).mean() > 0.5 else {}
    if not np.isnan(gain := rows.trace_gain[used]).all():
        described["trace_gain"] = f"{np.nanmedian(gain):g}"
    is_vertical = (rows.component[used] == Component.VERTICAL).mean() > 0.5
    if result.magnitude_type == "MLv" and (is_vertical or (scale and scale.components is Components.VERTICAL)):
        described["vertical"] = "undoubled"
    return described


@dataclass(frozen=True)
class _CurveTerm(Term):
    curve: Curve
    name = OwnScale.name

    def evaluate(self, inputs: ScaleInputs) -> Floats:
        return -self.curve.at(inputs.distance)

    def write(self, symbols: Symbols) -> str:
        return f"−lg A₀({symbols.distance})"


def own_scale(corrections: Corrections) -> Scale | None:
    """Return the scale that the corrections hold with, or ``None`` if it is unknown or takes no amplitude."""
    scale = SCALES.get(corrections.scale or "")
    if curve := corrections.curve:
        model = SCALES.get(corrections.settings.get("components_as", ""), get_scale("ml-iaspei"))
        scale = replace(
            amplitude_scale(model, curve.distance_kind),
            id="own-curve",
            name=OwnScale.name,
            formula=(LogAmplitude(), _CurveTerm(curve)),
            distance_range=Range(float(curve.distance_km[0]), float(curve.distance_km[-1])),
            citation="",
        )
    if scale is None:
        return None
    if scale.gamma_per_km is not None and "gamma_per_km" in corrections.settings:
        scale = scale.with_gamma(parse_number(corrections.settings["gamma_per_km"], "γ"))
    components = next((kind for kind in Components if kind == corrections.components), scale.components)
    return replace(scale, components=components, magnitude_type=corrections.magnitude_type or scale.magnitude_type)
