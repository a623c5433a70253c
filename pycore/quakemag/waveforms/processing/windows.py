"""What a scale asks of a record: which instrument, components, window and periods. Times are after the origin."""

from dataclasses import dataclass

from quakemag.readings import Component
from quakemag.scales import (
    AmplitudeKind,
    Components,
    DistanceKind,
    Instrument,
    Range,
    Rule,
    Scale,
    get_scale,
    scale_for_province,
)
from quakemag.units import KM_PER_DEGREE
from quakemag.waveforms.processing.cut import Span
from quakemag.waveforms.processing.instruments import SEISMOGRAPHS, Seismograph, wood_anderson
from quakemag.waveforms.travel_times import LOCAL_KM, Path

SHALLOW_KM = 60
"""Deeper events make too little of surface waves for Ms."""
SLOWEST_KM_S = 2.5
"""Windows end with waves of this group velocity."""
_SLOWEST_NEEDED_KM_S = 2.75
"""Slower waves are seldom the largest, so a waveform may lack them."""
_TWENTY_SECONDS = Range(18, 22)
_USUAL_RULES = {"ML": Rule.LARGEST_S, "mb": Rule.LARGEST_P, "Ms": Rule.LARGEST_SURFACE, "mb_Lg": Rule.THIRD_LG}


@dataclass(frozen=True)
class Processing:
    low_hz: float
    """The filter rises from here to twice this."""
    taper_s: float
    noise_s: float
    """How much of the record before P is taken for noise."""
    margin_s: float
    """Kept before the noise and after the window, for the filters to settle in."""
    least_rate_hz: float


_NEAR = Processing(low_hz=0.05, taper_s=5, noise_s=10, margin_s=10, least_rate_hz=10)
PROCESSING = {
    Rule.LARGEST_S: _NEAR,
    Rule.THIRD_LG: Processing(low_hz=0.05, taper_s=5, noise_s=10, margin_s=10, least_rate_hz=5),
    Rule.LARGEST_P: Processing(low_hz=0.002, taper_s=30, noise_s=60, margin_s=200, least_rate_hz=5),
    Rule.LARGEST_SURFACE: Processing(low_hz=0.002, taper_s=30, noise_s=200, margin_s=300, least_rate_hz=0.9),
}


def rule_of(scale: Scale) -> Rule:
    """Return the scale's rule of reading, or the usual one of its family where its source gives none."""
    return _USUAL_RULES[scale.family] if scale.rule is Rule.NONE else scale.rule


def instrument_of(scale: Scale) -> Instrument:
    if scale.instrument is not Instrument.NONE:
        return scale.instrument
    if scale.amplitude_kind is AmplitudeKind.VELOCITY:
        return Instrument.VELOCITY
    if scale.family == "ML":
        return Instrument.DD1 if scale.amplitude_kind is AmplitudeKind.DD1 else Instrument.WOOD_ANDERSON
    return Instrument.WWSSN_LP if scale.family == "Ms" else Instrument.WWSSN_SP


def seismograph_of(scale: Scale) -> Seismograph:
    """Return the response of the scale's instrument. A Wood-Anderson has the scale's damping, and a gain of 1."""
    instrument = instrument_of(scale)
    if instrument is Instrument.WOOD_ANDERSON:
        return wood_anderson(scale.wood_anderson_damping)
    return SEISMOGRAPHS[instrument]


def periods_of(scale: Scale) -> Range:
    """A surface-wave scale that states no periods is read near 20 s."""
    return scale.period_range_s or (_TWENTY_SECONDS if rule_of(scale) is Rule.LARGEST_SURFACE else Range())


def components_of(scale: Scale) -> tuple[Component, ...]:
    """Where the source does not say, distant waves are read on the vertical."""
    unknown = scale.components is Components.UNKNOWN
    if scale.components is Components.VERTICAL or (unknown and scale.family != "ML"):
        return (Component.VERTICAL,)
    return Component.NORTH, Component.EAST


def window_of(rule: Rule, path: Path) -> Span:
    """Where the rule looks. A pick can widen a window but not narrow it."""
    if rule is Rule.LARGEST_S:
        return min(path.hypocentral_km / 4.7, path.s_s) - 1, slowest_s(path) + 15
    if rule is Rule.LARGEST_P:
        return path.p_s - 5, max(path.pp_s, min(path.p_s + 25, path.s_s - 2))
    if rule is Rule.THIRD_LG:
        return path.epicentral_km / 3.6, max(path.epicentral_km / 3.2, path.epicentral_km / 3.6 + 3)
    distance_km = path.distance_deg * KM_PER_DEGREE
    return distance_km / 4.5, max(distance_km / SLOWEST_KM_S, distance_km / 4.5 + 60)


def needed_of(rule: Rule, path: Path) -> Span:
    """The part of the window that a record must hold. The slowest surface waves, seldom the largest, may be missing."""
    start_s, end_s = window_of(rule, path)
    if rule is Rule.LARGEST_SURFACE:
        end_s = max(path.distance_deg * KM_PER_DEGREE / _SLOWEST_NEEDED_KM_S, start_s + 60)
    return start_s, end_s


def slowest_s(path: Path) -> float:
    """When the slowest S and Lg waves of a local event arrive."""
    return max(path.hypocentral_km / SLOWEST_KM_S, path.s_s)


def last_lg_s(path: Path) -> float:
    """By when the largest waves of a local event have set in."""
    return max(path.hypocentral_km / _SLOWEST_NEEDED_KM_S, path.s_s)


def noise_window_of(rule: Rule, path: Path) -> Span:
    end_s = path.first_s - (min(1 + 0.03 * path.first_s, 5) if path.epicentral_km <= LOCAL_KM else 8)
    return end_s - PROCESSING[rule].noise_s, end_s


def wanted_of(rule: Rule, path: Path, *spans: Span) -> Span:
    """How much of the record is worked on: the noise, the window and any other spans, with margins."""
    starts_s, ends_s = zip(noise_window_of(rule, path), window_of(rule, path), *spans, strict=True)
    return min(starts_s) - PROCESSING[rule].margin_s, max(ends_s) + PROCESSING[rule].margin_s


def distance_of(scale: Scale, path: Path) -> float:
    """The epicentral distance in the scale's unit."""
    return path.distance_deg if scale.distance_unit == "deg" else path.epicentral_km


def depth_of(scale: Scale, path: Path) -> float:
    """The depth in km to give the scale: from the sensor's level if it derives R, and else below sea level."""
    if scale.distance_kind is DistanceKind.HYPOCENTRAL:
        return abs(path.depth_km + path.place.elevation_km)
    return path.depth_km


def choose_scales(path: Path, province: str = "") -> list[Scale]:
    """ML within 1,000 km, and beyond it whatever holds at that distance and depth: IASPEI's, or GB 17740's."""
    if path.epicentral_km < LOCAL_KM:
        return [scale_for_province(province) if province else get_scale("ml-iaspei")]
    shallow = path.depth_km < SHALLOW_KM
    # IASPEI has no scale for a deep event within 20°.
    chinese = province or (not shallow and path.distance_deg < 20)
    body = ("mb-gb17740", "mb-bb-gb17740") if chinese else ("mb-iaspei", "mb-bb-iaspei")
    surface = ("ms-gb17740", "ms-bb-gb17740") if chinese else ("ms-20", "ms-bb")
    scales = map(get_scale, body + surface if shallow else body)
    return [scale for scale in scales if not (scale.distance_range or Range()).excludes(path.distance_deg)]
