"""A magnitude scale, and computing with it."""

from dataclasses import dataclass, replace
from typing import Self, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from quakemag.grouping import Floats
from quakemag.messages import InputError, Message, Phrase
from quakemag.scales.cautions import find_warnings, outside_limits
from quakemag.scales.definition import Definition
from quakemag.scales.faults import Fault, find_faults
from quakemag.scales.formula import (
    Absorption,
    Symbols,
    WorkedTerm,
    write_number,
)
from quakemag.scales.inputs import ScaleInputs, Shapes, as_floats, gather, plain, power_of_ten
from quakemag.scales.kinds import Quantities

LARGEST_GAMMA_PER_KM = 0.1


class Gamma:
    impossible = Phrase("γ must lie between 0 and {most:g} per km.", "γ 必须在每千米 0 至 {most:g} 之间。")
    not_taken = Phrase("The scale {id} has no γ to set.", "标度 {id} 没有可设置的 γ。")


@dataclass(frozen=True, kw_only=True)
class Scale(Definition):
    """A magnitude scale: the sum of the terms in ``formula``, with its units, limits and source.

    Every method takes the same inputs, as numbers or as arrays that broadcast together:

    - ``amplitude``, zero to peak, in ``amplitude_unit``;
    - ``period_s``, needed if ``uses_period``, and otherwise only compared with ``period_range_s``;
    - ``distance``, the epicentral distance, in ``distance_unit``;
    - ``depth_km`` below sea level, needed if ``needs_depth``.

    A hypocentral scale derives R from ``distance`` and ``depth_km``. Where the depth is ``None`` or NaN it uses
    ``distance`` as R, and warns. To give a known R without the warning, pass it with ``depth_km=0``.
    """

    def with_gamma(self, gamma_per_km: float) -> Self:
        """The scale for a region with this attenuation coefficient."""
        if self.gamma_per_km is None:
            raise InputError(Gamma.not_taken(id=self.id), field="gamma")
        if not 0 <= gamma_per_km <= LARGEST_GAMMA_PER_KM:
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
        """The magnitude, in or out of range. A missing or impossible value raises ``InputError`` with its field."""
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
        """The amplitude that would give this magnitude. Exact, since every formula is lg A plus other terms."""
        of_unit_amplitude = self._sum_or_raise(gather(1, period_s, distance, depth_km, self.distance_kind))
        wanted = as_floats(magnitude, Quantities.magnitude, "magnitude")
        try:
            exponents = wanted - of_unit_amplitude
        except ValueError:
            raise InputError(Shapes.mismatch) from None
        return power_of_ten(exponents)

    def magnitudes_or_nan(
        self,
        amplitude: ArrayLike,
        *,
        period_s: ArrayLike | None = None,
        distance: ArrayLike,
        depth_km: ArrayLike | None = None,
    ) -> Floats:
        """Magnitudes for a whole table, with NaN wherever ``faults`` gives a reason. Unused inputs are ignored."""
        inputs = gather(amplitude, period_s, distance, depth_km, self.distance_kind)
        magnitudes = self._sum(inputs)
        return np.where(find_faults(self, inputs, magnitudes, check_unused=False), np.nan, magnitudes)

    def faults(
        self,
        amplitude: ArrayLike,
        *,
        period_s: ArrayLike | None = None,
        distance: ArrayLike,
        depth_km: ArrayLike | None = None,
    ) -> NDArray[np.int8]:
        """The ``Fault`` code of each reading: zero where ``magnitudes_or_nan`` gives a number."""
        inputs = gather(amplitude, period_s, distance, depth_km, self.distance_kind)
        return find_faults(self, inputs, self._sum(inputs), check_unused=False)

    def in_range(
        self,
        amplitude: ArrayLike,
        *,
        period_s: ArrayLike | None = None,
        distance: ArrayLike,
        depth_km: ArrayLike | None = None,
    ) -> NDArray[np.bool_]:
        """Which readings have a magnitude and break no known limit. Advice and a missing depth break none."""
        inputs = gather(amplitude, period_s, distance, depth_km, self.distance_kind)
        faults = find_faults(self, inputs, self._sum(inputs), check_unused=False)
        return np.asarray((faults == Fault.NONE) & ~outside_limits(self, inputs))

    def warnings(
        self,
        amplitude: ArrayLike,
        *,
        period_s: ArrayLike | None = None,
        distance: ArrayLike,
        depth_km: ArrayLike | None = None,
    ) -> list[Message]:
        """One message for each kind of doubt; ``is_advice`` tells the mild ones. Raises as ``magnitude`` does."""
        inputs = gather(amplitude, period_s, distance, depth_km, self.distance_kind)
        self._sum_or_raise(inputs)
        return find_warnings(self, inputs)

    def terms(
        self, amplitude: float, *, period_s: float | None = None, distance: float, depth_km: float | None = None
    ) -> tuple[WorkedTerm, ...]:
        """The working for one reading: terms whose values add up to its magnitude. Raises as ``magnitude`` does."""
        inputs = gather(amplitude, period_s, distance, depth_km, self.distance_kind)
        self._sum_or_raise(inputs)
        values = (inputs.amplitude, inputs.period_s, inputs.distance, inputs.depth_km)
        numbers = Symbols(*(write_number(float(value)) for value in values))
        return tuple(
            WorkedTerm(term, term.write(self.symbols), term.write(numbers), float(term.evaluate(inputs)))
            for term in self.formula
        )

    def _sum(self, inputs: ScaleInputs) -> Floats:
        with np.errstate(all="ignore"):
            return np.asarray(sum(term.evaluate(inputs) for term in self.formula), dtype=np.float64)

    def _sum_or_raise(self, inputs: ScaleInputs) -> Floats:
        magnitudes = self._sum(inputs)
        faults = find_faults(self, inputs, magnitudes, check_unused=True)
        if faults.any():
            raise Fault(int(faults[faults != Fault.NONE][0])).error()
        return magnitudes
