"""A set of station corrections, with all that they depend on."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from quakemag.calibration.curve import Curve
from quakemag.calibration.joint import Calibration, at_level, median_depth_km
from quakemag.calibration.level import AVERAGE, Level, Levelling, describe_level, whole_report
from quakemag.calibration.phrases import Calibrating
from quakemag.frames import Frame, Framed, of_each
from quakemag.grouping import Codes, Floats, Mask
from quakemag.messages import InputError, Phrase
from quakemag.network import Deviations
from quakemag.network.averages import Average
from quakemag.network.components import Combination
from quakemag.network.deviations import sort_regions
from quakemag.numbers import parse_number
from quakemag.readings import Component, Motion, canonical_type
from quakemag.regions import ALL, Regions
from quakemag.scales import SCALES, Components, Scale, get_scale
from quakemag.scales.formula import LogAmplitude, Symbols, Term
from quakemag.scales.inputs import ScaleInputs
from quakemag.scales.ranges import Range

Method = Literal["joint", "mean-deviation"]


@dataclass(frozen=True, kw_only=True)
class StationCorrection:
    """``correction`` is added to the station's magnitudes for events in ``region``. What is unknown is NaN."""

    network: str = ""
    code: str
    region: str = ALL
    correction: float
    error: float = math.nan
    n: int = 0
    latitude: float = math.nan
    longitude: float = math.nan
    elevation_m: float = math.nan

    @property
    def station(self) -> str:
        return f"{self.network}.{self.code}" if self.network else self.code


@dataclass(frozen=True, kw_only=True, eq=False)
class Corrections(Framed):
    """They hold only for the magnitudes that they were found from.

    Those came from ``curve``, or else from the scale with the id ``scale``, or else stood in the report.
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
    """The nearest and farthest reading."""
    settings: Mapping[str, str] = field(default_factory=dict)
    """How the readings were selected, for people to read."""
    median_depth_km: float | None = None
    """Of the events, for a program that takes the curve by epicentral distance."""

    @property
    def region_names(self) -> list[str]:
        """Empty if the corrections hold everywhere."""
        return sort_regions(np.array([entry.region for entry in self.stations if entry.region != ALL], dtype=object))

    @property
    def from_amplitudes(self) -> bool:
        """If not, they are for reported magnitudes, which held whatever corrections the network already had."""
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
        """One for each station that has a correction for ``region``, or else one that holds everywhere."""
        entries = [entry for name in (ALL, region) for entry in self.stations if entry.region == name]
        return list({entry.station: entry for entry in entries}.values())

    def typed(self, magnitude_type: str) -> "Corrections":
        """The same, for this magnitude type if none is stated."""
        return replace(self, magnitude_type=self.magnitude_type or magnitude_type)

    @classmethod
    def of(cls, result: Deviations | Calibration, *, thin: bool = False, level: Level = AVERAGE) -> "Corrections":
        """From mean deviations or a joint solution. Stations with too few samples are left out, unless ``thin``.

        ``level`` is for mean deviations, and is as in ``calibrate``; ``"zero-sum"`` leaves them as they are. A joint
        solution keeps the level that it was solved at.
        """
        if isinstance(result, Deviations):
            table, kept = result.stations, result.stations.enough_samples | thin
            levelling = Levelling(table, level, table.n > 0, kept)
            correction = levelling.levelled(table.correction, whole_report(result))
            return _collect(result, correction, table.sd / np.sqrt(table.n), table.n, kept, levelling.level)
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


class OwnScale:
    name = Phrase("The corrections' own curve", "校正值自带的量规函数")


@dataclass(frozen=True)
class _CurveTerm(Term):
    curve: Curve
    name = OwnScale.name

    def evaluate(self, inputs: ScaleInputs) -> Floats:
        return -self.curve.at(inputs.distance)

    def write(self, symbols: Symbols) -> str:
        return f"−lg A₀({symbols.distance})"


def own_scale(corrections: Corrections) -> Scale | None:
    """``None`` where they are for reported magnitudes, or for a scale that takes no amplitude."""
    scale = SCALES.get(corrections.scale or "")
    if curve := corrections.curve:
        model = SCALES.get(corrections.settings.get("components_as", ""), get_scale("ml-iaspei"))
        scale = replace(
            get_scale("ml-hutton-boore"),
            id="own-curve",
            name=OwnScale.name,
            formula=(LogAmplitude(), _CurveTerm(curve)),
            components=model.components,
            distance_kind=curve.distance_kind,
            distance_range=Range(float(curve.distance_km[0]), float(curve.distance_km[-1])),
            citation="",
        )
    if scale is None:
        return None
    if scale.gamma_per_km is not None and "gamma_per_km" in corrections.settings:
        scale = scale.with_gamma(parse_number(corrections.settings["gamma_per_km"], "γ"))
    components = next((kind for kind in Components if kind == corrections.components), scale.components)
    return replace(scale, components=components, magnitude_type=corrections.magnitude_type or scale.magnitude_type)
