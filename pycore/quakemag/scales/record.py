"""The record that describes a magnitude scale, and computes with it."""

from dataclasses import dataclass
from typing import Literal, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from quakemag.messages import InputError, Message, Phrase
from quakemag.scales.cautions import find_warnings, outside_limits
from quakemag.scales.faults import Fault, find_faults
from quakemag.scales.formula import (
    AmplitudeOverPeriod,
    DistanceDepthTable,
    Symbols,
    Term,
    WorkedTerm,
    write_number,
    write_sum,
)
from quakemag.scales.inputs import Inputs, Shapes, as_floats, gather, plain, power_of_ten
from quakemag.scales.kinds import AmplitudeKind, Components, DistanceKind, Quantities, Verification
from quakemag.scales.periods import PeriodTable
from quakemag.scales.ranges import Range
from quakemag.scales.tables import Floats
from quakemag.units import AmplitudeUnit, DistanceUnit

__all__ = ["Family", "Scale"]

Family = Literal["Ms", "ML", "mb"]


class Caveats:
    range_unknown = Phrase("The distances at which this formula holds are unknown.", "此公式适用的距离范围不详。")


@dataclass(frozen=True, kw_only=True)
class Scale:
    """A magnitude scale: the sum of the terms in ``formula``, with its units, limits and source.

    Every method takes the same inputs, as numbers or as arrays that broadcast together:

    - ``amplitude``, zero to peak, in ``amplitude_unit``;
    - ``period_s``, needed if ``uses_period``, and otherwise only compared with ``period_range_s``;
    - ``distance``, the epicentral distance, in ``distance_unit``;
    - ``depth_km`` below sea level, needed if ``needs_depth``.

    A hypocentral scale derives R from ``distance`` and ``depth_km``. Where the depth is ``None`` or NaN it uses
    ``distance`` as R, and warns. To give a known R without the warning, pass it with ``depth_km=0``.

    A range of ``None`` is one that the source does not state, and is never guessed.
    """

    id: str
    name: Phrase
    family: Family
    """Scales of one family measure the same waves, and can be compared."""
    magnitude_type: str
    """The name in bulletins, such as ``Ms_20``. Magnitudes of different types are not averaged together."""
    formula: tuple[Term, ...]
    amplitude_unit: AmplitudeUnit
    amplitude_kind: AmplitudeKind
    components: Components
    distance_unit: DistanceUnit
    distance_kind: DistanceKind = DistanceKind.EPICENTRAL
    distance_range: Range | None = None
    range_is_epicentral: bool = False
    """Set where the formula takes R but the source limits Δ."""
    plausible_distance_range: Range | None = None
    """Where the results make sense, as inferred here and not stated by the source."""
    period_range_s: Range | None = None
    depth_range_km: Range | None = None
    recommended_periods: PeriodTable | None = None
    provinces: tuple[Phrase, ...] = ()
    citation: str
    verification: Verification
    notes: tuple[Phrase, ...] = ()

    @property
    def uses_period(self) -> bool:
        return any(isinstance(term, AmplitudeOverPeriod) for term in self.formula)

    @property
    def needs_depth(self) -> bool:
        """Whether there is no magnitude without a depth."""
        return any(isinstance(term, DistanceDepthTable) for term in self.formula)

    @property
    def uses_depth(self) -> bool:
        """Whether the depth changes the magnitude."""
        return self.needs_depth or self.distance_kind is DistanceKind.HYPOCENTRAL

    @property
    def range_distance_kind(self) -> DistanceKind:
        """The distance that ``distance_range`` limits."""
        return DistanceKind.EPICENTRAL if self.range_is_epicentral else self.distance_kind

    @property
    def symbols(self) -> Symbols:
        amplitude = "Vmax" if self.amplitude_kind is AmplitudeKind.VELOCITY else "A"
        return Symbols(amplitude=amplitude, distance=self.distance_kind.symbol)

    @property
    def equation(self) -> str:
        """The formula as plain text: ``Ms = lg(A/T) + 1.66 lg Δ + 3.5``."""
        return f"{self.magnitude_type} = {write_sum(term.write(self.symbols) for term in self.formula)}"

    @property
    def written_ranges(self) -> tuple[str, ...]:
        """The ranges that the source states, as inequalities."""
        ranges = (
            (self.distance_range, self.range_distance_kind.symbol, self.distance_unit),
            (self.period_range_s, "T", "s"),
            (self.depth_range_km, "h", "km"),
        )
        return tuple(known.write(symbol, unit) for known, symbol, unit in ranges if known)

    @property
    def caveats(self) -> tuple[Phrase, ...]:
        """What to show with any result: the notes, after a statement that the range is unknown if it is."""
        return self.notes if self.distance_range else (Caveats.range_unknown, *self.notes)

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

    def _sum(self, inputs: Inputs) -> Floats:
        with np.errstate(all="ignore"):
            return np.asarray(sum(term.evaluate(inputs) for term in self.formula), dtype=np.float64)

    def _sum_or_raise(self, inputs: Inputs) -> Floats:
        magnitudes = self._sum(inputs)
        faults = find_faults(self, inputs, magnitudes, check_unused=True)
        if faults.any():
            raise Fault(int(faults[faults != Fault.NONE][0])).error()
        return magnitudes
