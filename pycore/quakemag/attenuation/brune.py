"""Brune's (1970) curve, Ω(f) = Ω0 / (1 + (f/fc)²), fitted to each event's source spectrum."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from quakemag.attenuation.fit import NORMAL_QUANTILE
from quakemag.attenuation.models import LG_E
from quakemag.attenuation.results import RegionResult
from quakemag.attenuation.spectra import number_names
from quakemag.frames import Frame, Framed, attributes
from quakemag.grouping import Codes, Floats, Names, group_first
from quakemag.messages import InputError, Message, Phrase
from quakemag.options import as_instance, as_number, one_of
from quakemag.scales.moment import MOMENT_MAGNITUDE

METRES = {"m": 1.0, "cm": 1e-2, "mm": 1e-3, "um": 1e-6, "nm": 1e-9}
NEAR_EDGE = 1.5
"""A corner within this factor of an end of the event's frequencies is not resolved."""
FEWEST_FREQUENCIES = 4

_REFERENCE_M = 1000.0
"""The distance at which the spreading is 1."""
_RADIUS_FACTOR = 0.3724
_BEYOND_BAND = 4.0
_LG_STEP = 0.002
_MOST_APART, _USUAL_MW = 1.5, (-2.0, 8.5)


class Fitting:
    density = Phrase("The density must be between 1,000 and 6,000 kg/m³.", "密度须在 1000 至 6000 kg/m³ 之间。")
    radiation = Phrase("The radiation factor must be above 0 and at most 1.", "辐射花样因子须大于 0 且不超过 1。")
    unit = Phrase(
        "In m·s, these amplitudes would give Mw near {mw:.1f}, so they seem to be in another unit. "
        "State the unit to get moments and stress drops.",
        "若振幅的单位是 m·s，Mw 约为 {mw:.1f}，看来并非该单位。请指明单位，以求地震矩和应力降。",
    )
    too_few = Phrase(
        "Events with fewer than {least} frequencies, which were not fitted: {count:,}.",
        "频率少于 {least} 个而未作拟合的事件：{count:,} 个。",
    )


@dataclass(frozen=True, kw_only=True)
class SourceSettings:
    """The constants that turn a source spectrum into a seismic moment.

    Parameters
    ----------
    density_kg_m3 : float
        At the source, from 1,000 to 6,000.
    radiation : float
        The S wave's radiation factor, averaged over directions: above 0 and at most 1.
    unit : {"m", "cm", "mm", "um", "nm"}, optional
        The amplitudes' unit of length. By default metres, unless the magnitudes that this gives are absurd.
    """

    density_kg_m3: float = 2700.0
    radiation: float = 0.63
    unit: str | None = None

    def __post_init__(self) -> None:
        if not 1000 <= as_number(self.density_kg_m3, "density") <= 6000:
            raise InputError(Fitting.density, field="density")
        if not 0 < as_number(self.radiation, "radiation") <= 1:
            raise InputError(Fitting.radiation, field="radiation")
        one_of(self.unit, (*METRES, None), "unit")


@dataclass(frozen=True, eq=False, kw_only=True)
class Sources(Framed):
    """Brune source parameters, with a value for each event.

    Parameters
    ----------
    settings : SourceSettings
        The constants that were used.
    event, magnitude, stations : array
        Each event's id, its magnitude as the spectra give it, and its number of spectra.
    lg_level : array of float
        lg Ω0 at 1 km, in the amplitudes' unit.
    corner_hz, moment_n_m, stress_drop_mpa : array of float
        In Hz, N·m and MPa. Each has three rows, as ``mw`` has: the value, and the ends of its 95% interval.
    flag : array of str
        ``corner-low`` or ``corner-high`` where the corner is near or beyond that end of the band, and otherwise empty.
    notes : sequence of Message
        What could not be fitted, and why.
    """

    settings: SourceSettings
    event: Names
    magnitude: Floats
    stations: Codes
    lg_level: Floats
    corner_hz: Floats
    moment_n_m: Floats
    stress_drop_mpa: Floats
    flag: Names
    notes: Sequence[Message]

    @property
    def mw(self) -> Floats:
        return _mw(np.log10(self.moment_n_m))

    def lg_curve(self, index: int, frequency_hz: Floats) -> Floats:
        """Return lg of the fitted Brune spectrum of the event at ``index``, at each ``frequency_hz``."""
        return np.asarray(self.lg_level[index] - np.log10(1 + (frequency_hz / self.corner_hz[0, index]) ** 2))

    def as_columns(self) -> Frame:
        frame: dict[str, Any] = attributes(self, "event", "stations", "magnitude")
        for name in ("mw", "moment_n_m", "corner_hz", "stress_drop_mpa"):
            frame |= zip((name, f"{name}_low", f"{name}_high"), getattr(self, name), strict=True)
        return frame | {"flag": self.flag}


def fit_sources(result: RegionResult, settings: SourceSettings | None = None) -> Sources:
    """Fit Brune's curve to each event's source spectrum, for its moment, corner frequency and stress drop.

    M0 = 4πρβ³·R0·Ω0/Rθφ; the radius is 0.3724β/fc, and the stress drop 7M0/(16r³). The intervals add the scatter
    between stations, the curve's misfit and the uncertainty of c. They take the spreading and the mean site as known.

    Parameters
    ----------
    result : RegionResult
        Such as ``invert(spectra).overall``. The amplitudes must be of both horizontals, without the free surface.
    settings : SourceSettings, optional
        The density, the radiation factor and the amplitudes' unit.

    Returns
    -------
    Sources
    """
    settings = SourceSettings() if settings is None else as_instance(settings, SourceSettings, "settings")
    spectra, notes = as_instance(result, RegionResult, "result").spectra, list[Message]()
    event = number_names(spectra.event)[1]
    usable = ~np.isnan(result.lg_source) & (result.c_per_km > 0)[:, None]
    scatter, known = _scatter(result), ~np.isnan(result.residual)
    counts = np.array([np.bincount(event, row, len(result.events)) for row in known])
    mean_km = np.bincount(event, spectra.hypocentral_km) / np.bincount(event)

    fitted = np.flatnonzero(usable.sum(axis=0) >= FEWEST_FREQUENCIES)
    values, widths = np.full((2, len(fitted), 3), np.nan)
    flag = np.full(len(fitted), "", dtype=object)
    for row, index in enumerate(fitted):
        own = usable[:, index]
        hz, share = result.frequency_hz[own], 1 / np.sqrt(np.maximum(counts[own, index], 1))
        through_c = np.nan_to_num(result.c_half_width[own]) * mean_km[index] * LG_E
        errors = NORMAL_QUANTILE**2 * scatter[np.ix_(own, own)] * np.outer(share, share) + np.outer(
            through_c, through_c
        )
        values[row], widths[row] = _fit(hz, result.lg_source[own, index], errors)
        if not hz[0] * NEAR_EDGE <= (corner_hz := 10 ** values[row, 1]) <= hz[-1] / NEAR_EDGE:
            flag[row] = "corner-low" if corner_hz < math.sqrt(hz[0] * hz[-1]) else "corner-high"
    if len(fitted) < len(result.events):
        notes.append(Fitting.too_few(least=FEWEST_FREQUENCIES, count=len(result.events) - len(fitted)))

    given = np.full(len(spectra), np.nan) if spectra.magnitude is None else spectra.magnitude
    magnitude = group_first(event, given, len(result.events))[fitted]
    to_moment = lg_moment_over_level(settings, result.vs_km_s)
    if settings.unit is None and len(fitted) and _are_absurd(mw := _mw(values[:, 0] + to_moment), magnitude):
        notes.append(Fitting.unit(mw=float(np.mean(mw))))
        to_moment = math.nan
    to_stress = to_moment - 3 * lg_corner_hz(0, 1, result.vs_km_s)
    level, corner, stress = (
        value + np.outer((0, -1, 1), width) for value, width in zip(values.T, widths.T, strict=True)
    )
    return Sources(
        settings=settings,
        event=result.events[fitted],
        magnitude=magnitude,
        stations=np.bincount(event)[fitted],
        lg_level=level[0],
        corner_hz=10**corner,
        moment_n_m=10 ** (level + to_moment),
        stress_drop_mpa=10 ** (stress + to_stress),
        flag=flag,
        notes=notes,
    )


def lg_moment_over_level(settings: SourceSettings, vs_km_s: float) -> float:
    """lg(M0/Ω0), with M0 in N·m."""
    stiffness = 4 * math.pi * settings.density_kg_m3 * (1000 * vs_km_s) ** 3
    return math.log10(stiffness * _REFERENCE_M * METRES[settings.unit or "m"] / settings.radiation)


def lg_corner_hz(lg_moment: float, stress_drop_mpa: float, vs_km_s: float) -> float:
    lg_radius_m = (math.log10(7 / 16 / (stress_drop_mpa * 1e6)) + lg_moment) / 3
    return math.log10(_RADIUS_FACTOR * 1000 * vs_km_s) - lg_radius_m


def _mw(lg_moment: Floats) -> Floats:
    return (lg_moment - MOMENT_MAGNITUDE.offset) / MOMENT_MAGNITUDE.divisor


def _are_absurd(mw: Floats, magnitude: Floats) -> bool:
    if (known := ~np.isnan(magnitude)).any():
        return bool(abs((mw - magnitude)[known].mean()) > _MOST_APART)
    return not _USUAL_MW[0] < mw.mean() < _USUAL_MW[1]


def _scatter(result: RegionResult) -> Floats:
    """The covariance between frequencies of one spectrum's error, pooled over all events."""
    known, residual = ~np.isnan(result.residual), np.nan_to_num(result.residual)
    unknowns = (~np.isnan(result.lg_source)).sum(axis=1) + (~np.isnan(result.lg_site)).sum(axis=1)
    scaled = residual / np.sqrt(np.maximum(known.sum(axis=1) - unknowns, 1))[:, None]
    return np.asarray(scaled @ scaled.T)


def _fit(hz: Floats, lg_source: Floats, errors: Floats) -> tuple[Floats, Floats]:
    """lg of Ω0, fc and Ω0·fc³, and the half widths of their intervals. Each span of lg f counts alike."""
    lg_hz = np.log10(hz)
    weight = np.gradient(lg_hz)
    weight /= weight.sum()
    reach = math.log10(_BEYOND_BAND)
    corner = float(lg_hz.mean())
    half_span = max(lg_hz[-1] - corner, corner - lg_hz[0]) + reach
    while True:  # Each grid spans two steps of the one before.
        corners = np.clip(corner + np.linspace(-half_span, half_span, 41), lg_hz[0] - reach, lg_hz[-1] + reach)
        levels = lg_source + np.log10(1 + 100 ** (lg_hz - corners[:, None]))
        best = int((((levels - (levels @ weight)[:, None]) ** 2) @ weight).argmin())
        corner, half_span = float(corners[best]), half_span / 20
        if half_span < _LG_STEP:
            break
    level = float(levels[best] @ weight)
    slopes = np.stack([np.ones(len(hz)), 2 / (1 + 100 ** (corner - lg_hz))])
    derived = np.array([[1, 0], [0, 1], [1, 3]])
    gain = derived @ np.linalg.pinv(slopes * weight @ slopes.T) @ (slopes * weight)
    misfit = float((levels[best] - level) ** 2 @ weight) * len(hz) / (len(hz) - 2)
    variance = ((gain @ (errors + NORMAL_QUANTILE**2 * misfit * np.eye(len(hz)))) * gain).sum(axis=1)
    return derived @ (level, corner), np.minimum(np.sqrt(variance), 10)
