"""A magnitude scale, and computing with it."""

from dataclasses import dataclass, replace
from typing import Any, Self, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from quakemag.grouping import Floats
from quakemag.messages import InputError, Message, Phrase
from quakemag.scales.cautions import find_warnings, outside_limits
from quakemag.scales.definition import Definition, WoodAndersonFaults
from quakemag.scales.faults import Fault, find_faults
from quakemag.scales.formula import Absorption, WorkedTerm, sum_terms, work_terms
from quakemag.scales.inputs import ScaleInputs, as_floats, broadcast, gather, one_number, plain, power_of_ten
from quakemag.scales.kinds import Instrument, Quantities
from quakemag.units import TRACE_UNITS

LARGEST_GAMMA_PER_KM = 0.1


class Gamma:
    impossible = Phrase("γ must lie between 0 and {most:g} per km.", "γ 必须在每千米 0 至 {most:g} 之间。")
    not_taken = Phrase("The scale {id} has no γ to set.", "标度 {id} 没有可设置的 γ。")


@dataclass(frozen=True, kw_only=True)
class Scale(Definition):
    """A magnitude scale: the sum of the terms in ``formula``, with its units, limits and source.

    ``get_scale`` gives the published ones, and ``magnitude`` describes what a reading consists of. Each enum may be
    given as its value, such as ``"hypocentral"``. A range of ``None`` is one that the source does not state.

    Parameters
    ----------
    id : str
        The short name, such as ``ms-20``.
    name : Phrase
        The full name, in both languages.
    family : {"Ms", "ML", "mb", "mb_Lg"}
        Scales of one family measure the same waves, and can be compared.
    magnitude_type : str
        The name in bulletins, such as ``Ms_20``. Magnitudes of different types are not averaged together.
    formula : sequence of Term
        The terms, which add up to the magnitude.
    amplitude_unit : {"nm", "um", "mm", "m", "wa-mm", "wa-m", "nm/s", "um/s", "mm/s", "m/s"}
        The unit that the formula takes.
    amplitude_kind : AmplitudeKind
        What is measured.
    components : Components
        Which are read, and how two become one amplitude.
    distance_unit : {"km", "deg"}
        The unit that the formula takes.
    distance_kind : DistanceKind
        Whether the formula takes the epicentral distance Δ or the hypocentral R.
    distance_range, period_range_s, depth_range_km : Range, optional
        The source's limits, in ``distance_unit``, s and km.
    range_is_epicentral : bool
        Set where the formula takes R but the source limits Δ.
    plausible_distance_range : Range, optional
        Where the results make sense, in ``distance_unit``, as inferred here and not stated by the source.
    recommended_periods : PeriodTable, optional
        The periods at which the standard advises reading.
    provinces, notes : tuple of Phrase
        The provinces that use the scale, and what to show with any result.
    citation : str
        The source, in short. ``references`` gives it in full.
    verification : Verification
        How well the formula was checked against it.
    instrument : Instrument
        The seismograph that a record is made to simulate.
    rule : Rule
        How the amplitude is read off that seismogram.
    wood_anderson_gain, wood_anderson_damping : float
        The static magnification, and the damping as a share of critical, of the Wood-Anderson seismograph that the
        scale was derived with. The gain matters only where ``amplitude_unit`` is a length on its trace.
    """

    def with_wood_anderson(self, gain: float | None = None, damping: float | None = None) -> Self:
        """Adapt a scale to the Wood-Anderson seismograph that an agency simulates.

        Parameters
        ----------
        gain : float, optional
            The static magnification, such as 2080 or 2800. Only a scale that takes a trace amplitude has one.
        damping : float, optional
            As a share of critical damping, such as 0.7 or 0.8.

        Returns
        -------
        Scale
            A copy with these constants. One that is not given stays the scale's own.

        Examples
        --------
        >>> from quakemag.scales import get_scale
        >>> get_scale("ml-seiscomp").with_wood_anderson(gain=2800, damping=0.8).wood_anderson_gain
        2800
        """
        given = {"wood_anderson_gain": gain, "wood_anderson_damping": damping}
        changes: dict[str, Any] = {name: value for name, value in given.items() if value is not None}
        if changes and self.instrument is not Instrument.WOOD_ANDERSON:
            raise InputError(WoodAndersonFaults.other_instrument(id=self.id), field=next(iter(changes)))
        if gain is not None and self.amplitude_unit not in TRACE_UNITS:
            raise InputError(WoodAndersonFaults.no_gain(id=self.id), field="wood_anderson_gain")
        return replace(self, **changes) if changes else self

    def with_gamma(self, gamma_per_km: float) -> Self:
        """Adapt a scale such as ``mb-lg`` to a region's attenuation.

        Parameters
        ----------
        gamma_per_km : float
            The attenuation coefficient γ, from 0 to 0.1 per km.

        Returns
        -------
        Scale
            A copy with that γ.
        """
        if self.gamma_per_km is None:
            raise InputError(Gamma.not_taken(id=self.id), field="gamma")
        if not 0 <= one_number(gamma_per_km, "gamma") <= LARGEST_GAMMA_PER_KM:
            raise InputError(Gamma.impossible(most=LARGEST_GAMMA_PER_KM), field="gamma")
        terms = (replace(t, gamma_per_km=gamma_per_km) if isinstance(t, Absorption) else t for t in self.formula)
        return replace(self, formula=tuple(terms))

    @overload
    def magnitude(
        self, amplitude: float, *, period_s: float | None = None, distance: float, depth_km: float | None = None
    ) -> float: ...

    @overload
    def magnitude(
        self,
        amplitude: ArrayLike,
        *,
        period_s: ArrayLike | None = None,
        distance: ArrayLike,
        depth_km: ArrayLike | None = None,
    ) -> Floats: ...

    def magnitude(
        self,
        amplitude: ArrayLike,
        *,
        period_s: ArrayLike | None = None,
        distance: ArrayLike,
        depth_km: ArrayLike | None = None,
    ) -> float | Floats:
        """Compute the magnitude of a reading, or of arrays of readings that broadcast together.

        Parameters
        ----------
        amplitude : float or array
            Zero to peak, in ``amplitude_unit``.
        period_s : float or array, optional
            In s. It is needed if ``uses_period``, and otherwise only compared with ``period_range_s``.
        distance : float or array
            The epicentral distance, in ``distance_unit``.
        depth_km : float or array, optional
            In km below sea level, needed if ``needs_depth``. A hypocentral scale derives R from it; without it,
            ``distance`` stands for R, with a warning. To give a known R without the warning, pass ``depth_km=0``.

        Returns
        -------
        float or array
            The magnitude, in or out of range. A missing or impossible value raises ``InputError`` with its field.

        Examples
        --------
        >>> from quakemag.scales import get_scale
        >>> round(get_scale("ml-hutton-boore").magnitude(1, distance=100, depth_km=0), 2)
        3.0
        """
        return plain(self._sum_or_raise(gather(amplitude, period_s, distance, depth_km, self.distance_kind)))

    @overload
    def amplitude_for(
        self, magnitude: float, *, period_s: float | None = None, distance: float, depth_km: float | None = None
    ) -> float: ...

    @overload
    def amplitude_for(
        self,
        magnitude: ArrayLike,
        *,
        period_s: ArrayLike | None = None,
        distance: ArrayLike,
        depth_km: ArrayLike | None = None,
    ) -> Floats: ...

    def amplitude_for(
        self,
        magnitude: ArrayLike,
        *,
        period_s: ArrayLike | None = None,
        distance: ArrayLike,
        depth_km: ArrayLike | None = None,
    ) -> float | Floats:
        """Solve for the amplitude that gives a magnitude. Exact, since every formula is lg A plus other terms.

        Parameters
        ----------
        magnitude : float or array
            The magnitude wanted.
        period_s, distance, depth_km
            As in ``magnitude``.

        Returns
        -------
        float or array
            Zero to peak, in ``amplitude_unit``.
        """
        of_unit_amplitude = self._sum_or_raise(gather(1, period_s, distance, depth_km, self.distance_kind))
        wanted, of_unit_amplitude = broadcast(
            as_floats(magnitude, Quantities.magnitude, "magnitude"), of_unit_amplitude
        )
        return power_of_ten(wanted - of_unit_amplitude)

    def magnitudes_or_nan(
        self,
        amplitude: ArrayLike,
        *,
        period_s: ArrayLike | None = None,
        distance: ArrayLike,
        depth_km: ArrayLike | None = None,
    ) -> Floats:
        """Compute the magnitudes of a whole table, without raising for a faulty reading.

        Parameters
        ----------
        amplitude, period_s, distance, depth_km
            As in ``magnitude``. Those that the formula does not take are ignored.

        Returns
        -------
        array
            The magnitudes, with NaN wherever ``faults`` gives a reason.
        """
        inputs = gather(amplitude, period_s, distance, depth_km, self.distance_kind)
        magnitudes = sum_terms(self.formula, inputs)
        return np.where(find_faults(self, inputs, magnitudes, check_unused=False), np.nan, magnitudes)

    def faults(
        self,
        amplitude: ArrayLike,
        *,
        period_s: ArrayLike | None = None,
        distance: ArrayLike,
        depth_km: ArrayLike | None = None,
    ) -> NDArray[np.int8]:
        """Find why readings have no magnitude.

        Parameters
        ----------
        amplitude, period_s, distance, depth_km
            As in ``magnitude``.

        Returns
        -------
        array of int
            The ``Fault`` code of each reading: zero where ``magnitudes_or_nan`` gives a number.
        """
        inputs = gather(amplitude, period_s, distance, depth_km, self.distance_kind)
        return find_faults(self, inputs, sum_terms(self.formula, inputs), check_unused=False)

    def in_range(
        self,
        amplitude: ArrayLike,
        *,
        period_s: ArrayLike | None = None,
        distance: ArrayLike,
        depth_km: ArrayLike | None = None,
    ) -> NDArray[np.bool_]:
        """Tell which readings the scale holds for.

        Parameters
        ----------
        amplitude, period_s, distance, depth_km
            As in ``magnitude``.

        Returns
        -------
        array of bool
            True where there is a magnitude and no known limit is broken. Advice and a missing depth break none.
        """
        inputs = gather(amplitude, period_s, distance, depth_km, self.distance_kind)
        faults = find_faults(self, inputs, sum_terms(self.formula, inputs), check_unused=False)
        return np.asarray((faults == Fault.NONE) & ~outside_limits(self, inputs))

    def warnings(
        self,
        amplitude: ArrayLike,
        *,
        period_s: ArrayLike | None = None,
        distance: ArrayLike,
        depth_km: ArrayLike | None = None,
    ) -> list[Message]:
        """List the doubts about readings that have a magnitude.

        Parameters
        ----------
        amplitude, period_s, distance, depth_km
            As in ``magnitude``, and refused as there.

        Returns
        -------
        list of Message
            One for each kind of doubt. ``is_advice`` tells the mild ones.
        """
        inputs = gather(amplitude, period_s, distance, depth_km, self.distance_kind)
        self._sum_or_raise(inputs)
        return find_warnings(self, inputs)

    def terms(
        self, amplitude: float, *, period_s: float | None = None, distance: float, depth_km: float | None = None
    ) -> tuple[WorkedTerm, ...]:
        """Show the working for one reading.

        Parameters
        ----------
        amplitude, period_s, distance, depth_km
            As in ``magnitude``, but single numbers.

        Returns
        -------
        tuple of WorkedTerm
            Terms whose values add up to the magnitude.
        """
        inputs = gather(amplitude, period_s, distance, depth_km, self.distance_kind)
        self._sum_or_raise(inputs)
        return work_terms(self.formula, self.symbols, inputs)

    def _sum_or_raise(self, inputs: ScaleInputs) -> Floats:
        magnitudes = sum_terms(self.formula, inputs)
        faults = find_faults(self, inputs, magnitudes, check_unused=True)
        if faults.any():
            raise Fault(int(faults[faults != Fault.NONE][0])).error()
        return magnitudes
