"""What a source states about a magnitude scale."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, get_args

from quakemag.messages import InputError, Phrase
from quakemag.options import as_flag, as_instance, one_of
from quakemag.scales.formula import Absorption, AmplitudeOverPeriod, DistanceDepthTable, Symbols, Term, write_sum
from quakemag.scales.inputs import one_number
from quakemag.scales.kinds import AmplitudeKind, Components, DistanceKind, Instrument, Rule, Verification
from quakemag.scales.periods import PeriodTable
from quakemag.scales.ranges import Range
from quakemag.scales.references import Cited
from quakemag.units import WOOD_ANDERSON_DAMPING, WOOD_ANDERSON_GAIN, AmplitudeUnit, DistanceUnit, Units

Family = Literal["Ms", "ML", "mb", "mb_Lg"]

_CHOICES: dict[str, Iterable[object]] = {
    "family": get_args(Family),
    "amplitude_unit": get_args(AmplitudeUnit),
    "amplitude_kind": AmplitudeKind,
    "components": Components,
    "distance_unit": get_args(DistanceUnit),
    "distance_kind": DistanceKind,
    "verification": Verification,
    "instrument": Instrument,
    "rule": Rule,
}

_DAMPINGS = 0.1, 2.0
"""Beyond these a seismograph rings, or hardly follows the ground. The value is then a slip, such as a percentage."""


class WoodAndersonFaults:
    bad_damping = Phrase(
        "The Wood-Anderson damping must be between {least:g} and {most:g}. The usual values are 0.7 and 0.8.",
        "伍德-安德森地震仪的阻尼必须在 {least:g} 至 {most:g} 之间，常用值为 0.7 和 0.8。",
    )
    other_instrument = Phrase(
        "The scale {id} is not read on a Wood-Anderson seismograph.", "标度 {id} 不在伍德-安德森记录上量取。"
    )
    no_gain = Phrase(
        "The scale {id} takes ground motion, so it has no Wood-Anderson gain to set. Choose one that takes a trace "
        "amplitude, such as ml-hutton-boore.",
        "标度 {id} 采用地动位移，没有可设置的伍德-安德森放大倍数。请选用采用记录振幅的标度，如 ml-hutton-boore。",
    )


class Caveats:
    range_unknown = Phrase("The distances at which this formula holds are unknown.", "此公式适用的距离范围不详。")


@dataclass(frozen=True, kw_only=True)
class Definition(Cited):
    """The fields of a ``Scale``, which describes them, and what follows from them without a reading."""

    id: str
    name: Phrase
    family: Family
    magnitude_type: str
    formula: tuple[Term, ...]
    amplitude_unit: AmplitudeUnit
    amplitude_kind: AmplitudeKind
    components: Components
    distance_unit: DistanceUnit
    distance_kind: DistanceKind = DistanceKind.EPICENTRAL
    distance_range: Range | None = None
    range_is_epicentral: bool = False
    plausible_distance_range: Range | None = None
    period_range_s: Range | None = None
    depth_range_km: Range | None = None
    recommended_periods: PeriodTable | None = None
    provinces: tuple[Phrase, ...] = ()
    citation: str
    verification: Verification
    notes: tuple[Phrase, ...] = ()
    instrument: Instrument = Instrument.NONE
    rule: Rule = Rule.NONE
    wood_anderson_gain: float = WOOD_ANDERSON_GAIN
    wood_anderson_damping: float = WOOD_ANDERSON_DAMPING

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            object.__setattr__(self, name, one_of(getattr(self, name), choices, name))
        for name in ("distance_range", "plausible_distance_range", "period_range_s", "depth_range_km"):
            if getattr(self, name) is not None:
                as_instance(getattr(self, name), Range, name)
        as_flag(self.range_is_epicentral, "range_is_epicentral")
        if not 0 < one_number(self.wood_anderson_gain, "wood_anderson_gain") < math.inf:
            raise InputError(Units.bad_gain, field="wood_anderson_gain")
        least, most = _DAMPINGS
        if not least <= one_number(self.wood_anderson_damping, "wood_anderson_damping") <= most:
            raise InputError(WoodAndersonFaults.bad_damping(least=least, most=most), field="wood_anderson_damping")
        terms = self.formula if isinstance(self.formula, Iterable) else [self.formula]
        object.__setattr__(self, "formula", tuple(terms))
        for term in self.formula:
            as_instance(term, Term, "formula")  # type: ignore[type-abstract]

    @property
    def gamma_per_km(self) -> float | None:
        """The regional attenuation coefficient, where the formula leaves one to the user."""
        return next((term.gamma_per_km for term in self.formula if isinstance(term, Absorption)), None)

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
