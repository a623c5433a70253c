"""What an inversion is told, and what it finds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from quakemag.attenuation.fit import NO_FIT, QFit
from quakemag.attenuation.genetic import MISFITS, Misfit
from quakemag.attenuation.models import SHEAR_VELOCITY_KM_S, Spreading, exchange_q_and_c
from quakemag.attenuation.selection import Rules, Selection
from quakemag.attenuation.spectra import GROUND_MOTIONS, GroundMotion, Spectra
from quakemag.frames import Frame, Framed
from quakemag.grouping import Codes, Floats, Mask, Names
from quakemag.messages import InputError, Message, Phrase
from quakemag.options import as_count, as_instance, as_number, as_numbers, one_of
from quakemag.regions import ALL, Regions

Solver = Literal["direct", "robust", "genetic"]
SOLVERS: tuple[Solver, ...] = ("direct", "robust", "genetic")


class Statuses:
    fitted = Phrase("In the fit", "参与拟合")
    outside_band = Phrase("Outside the band", "在频带之外")
    not_positive = Phrase("c is not positive", "c 不为正")
    no_shared_events = Phrase("Not resolved: stations share too few events", "无法分辨：台站共同记录的事件太少")
    no_distance_spread = Phrase("Not resolved: too little spread in distance", "无法分辨：震源距的变化太小")


class Refusing:
    velocity = Phrase("The S-wave velocity must be between 0.1 and 10 km/s.", "S 波速度须在 0.1 至 10 km/s 之间。")
    band = Phrase("The band takes two frequencies, the lower one first.", "频带需要两个频率，较低的在前。")
    seed = Phrase("The seed must be 0 or more.", "随机数种子不能小于 0。")


@dataclass(frozen=True, kw_only=True)
class InversionSettings:
    """The model, the selection and the solver of an inversion for Q(f).

    Parameters
    ----------
    spreading : Spreading
        The geometrical spreading, which is held fixed.
    vs_km_s : float
        The S-wave velocity, from 0.1 to 10 km/s.
    band_hz : (float, float)
        The frequencies over which Q0 and η are fitted, the lower first.
    rules : Rules
        Which spectra are inverted.
    solver : {"direct", "robust", "genetic"}
        Least squares, Huber's M-estimate, or the Yunnan study's genetic algorithm.
    misfit : {"squares", "absolute"}
        What the genetic solver minimises.
    seed : int
        Of the genetic solver, 0 or more.
    motion : {"displacement", "velocity", "acceleration"}, optional
        What the amplitudes measure, if not what the file says. Only the source spectra depend on it.
    regions : Regions, optional
        Places events by their epicentres, instead of by the file's own regions.
    """

    spreading: Spreading = field(default_factory=Spreading)
    vs_km_s: float = SHEAR_VELOCITY_KM_S
    band_hz: tuple[float, float] = (1.0, 20.0)
    rules: Rules = field(default_factory=Rules)
    solver: Solver = "direct"
    misfit: Misfit = "squares"
    seed: int = 0
    motion: GroundMotion | None = None
    regions: Regions | None = None

    def __post_init__(self) -> None:
        as_instance(self.spreading, Spreading, "spreading")
        as_instance(self.rules, Rules, "rules")
        if self.regions is not None:
            as_instance(self.regions, Regions, "regions")
        vars(self).update(
            vs_km_s=as_number(self.vs_km_s, "vs"),
            band_hz=as_numbers(self.band_hz, 2, "band"),
            solver=one_of(self.solver, SOLVERS, "solver"),
            misfit=one_of(self.misfit, MISFITS, "misfit"),
            seed=as_count(self.seed, "seed"),
            motion=one_of(self.motion, (*GROUND_MOTIONS, None), "motion"),
        )
        if not 0.1 <= self.vs_km_s <= 10:
            raise InputError(Refusing.velocity, field="vs")
        if not 0 <= self.band_hz[0] < self.band_hz[1]:
            raise InputError(Refusing.band, field="band")
        if self.seed < 0:
            raise InputError(Refusing.seed, field="seed")


@dataclass(frozen=True, eq=False, kw_only=True)
class RegionResult(Framed):
    """The inversion of one region's spectra. The first axis of each array of numbers is the frequency.

    Parameters
    ----------
    spectra : Spectra
        The spectra that were inverted.
    vs_km_s : float
        The S-wave velocity that turns c into Q.
    fit : QFit or None
        Q0 and η, if two or more frequencies could be fitted.
    status : array of str
        ``fitted``, ``outside_band``, ``not_positive``, ``no_shared_events`` or ``no_distance_spread``.
    c_per_km, c_half_width : array of float
        The attenuation coefficient and the half width of its 95% interval, per km; NaN where it is not resolved.
    stations, lg_site : array of str, array of float
        The stations, and lg of each one's site response. The mean over the stations is 0.
    events, lg_source : array of str, array of float
        The events, and lg of each one's displacement spectrum at 1 km, in the file's unit.
    residual : array of float
        In lg amplitude, for each spectrum.
    in_band : array of bool
        Whether the frequency is in the band of the fit.
    """

    spectra: Spectra
    vs_km_s: float
    fit: QFit | None
    status: Names
    c_per_km: Floats
    c_half_width: Floats
    stations: Names
    lg_site: Floats
    events: Names
    lg_source: Floats
    residual: Floats
    in_band: Mask

    @property
    def frequency_hz(self) -> Floats:
        return self.spectra.frequency_hz

    @property
    def counts(self) -> Codes:
        return np.asarray((~np.isnan(self.spectra.amplitude)).sum(axis=0))

    @property
    def q(self) -> Floats:
        return exchange_q_and_c(self.c_per_km, self.frequency_hz, self.vs_km_s)

    @property
    def q_interval(self) -> Floats:
        """The lower and upper ends. The upper is NaN where the interval of c reaches zero."""
        ends = self.c_per_km + np.array([[1], [-1]]) * self.c_half_width
        return exchange_q_and_c(np.where(self.c_per_km > 0, ends, np.nan), self.frequency_hz, self.vs_km_s)

    def band_mean(self, values: Floats) -> Floats:
        """Return the mean over the band of each column of ``values``: ``lg_site``, ``lg_source`` or ``residual``."""
        known = ~np.isnan(values) & self.in_band[:, None]
        return np.asarray(
            np.where(known, values, 0).sum(axis=0) / np.where(known.any(axis=0), known.sum(axis=0), np.nan)
        )

    def as_columns(self) -> Frame:
        """Return a row for each frequency, with its Q."""
        names = ("frequency_hz", "n", "c_per_km", "q", "q_low", "q_high", "status")
        values = self.frequency_hz, self.counts, self.c_per_km, self.q, *self.q_interval, self.status
        return dict(zip(names, values, strict=True))


@dataclass(frozen=True, eq=False)
class Inversion(Framed):
    """What ``invert`` finds. ``overall`` is the result for all spectra together.

    Parameters
    ----------
    settings : InversionSettings
        The settings that were used.
    selection : Selection
        The spectra that were kept, and how many each rule removed.
    regions : mapping of str to RegionResult
        ``"all"`` first, and then each region that has enough spectra.
    notes : sequence of Message
        What limits the result.
    """

    settings: InversionSettings
    selection: Selection
    regions: Mapping[str, RegionResult]
    notes: Sequence[Message]

    @property
    def overall(self) -> RegionResult:
        return self.regions[ALL]

    def as_columns(self) -> Frame:
        """Return a row for each region, with its Q0 and η."""
        rows = []
        for region, result in self.regions.items():
            fit, counts = result.fit or NO_FIT, (len(result.events), len(result.stations), len(result.spectra))
            rows.append((region, fit.q0, *fit.q0_interval, fit.eta, *fit.eta_interval, *counts))
        names = ("region", "q0", "q0_low", "q0_high", "eta", "eta_low", "eta_high", "events", "stations", "spectra")
        return dict(zip(names, zip(*rows, strict=True), strict=True))
