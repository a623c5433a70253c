"""The filters and assumed values that the inversion depends on, for beside its headline and atop its report."""

from collections.abc import Callable
from functools import partial

from quakemag.attenuation import InversionSettings, Spectra
from quakemag.attenuation.selection import RuleName, active_rules
from quakemag.messages import Text
from quakemag.numbers import write_number
from quakemag_web.pages.inversion.state import RECORDS, TABLE, InversionState
from quakemag_web.translations.inversion import Limiting, Setup
from quakemag_web.translations.shell import Conditions
from quakemag_web.widgets.conditions import Condition
from quakemag_web.widgets.records import typed_conditions
from quakemag_web.widgets.upload import answer_conditions

_USUAL = InversionSettings()


def lifting(state: InversionState, rule: RuleName) -> Callable[[], None]:
    """What takes a rule of selection out of force."""
    return partial(state.leave_out, frozenset()) if rule == "left_out" else partial(state.form.lift, rule)


def inversion_conditions(state: InversionState, spectra: Spectra) -> list[Condition]:
    """There are none while a field is refused, since there is then no result."""
    if (settings := state.settings()) is None:
        return []
    listed = [
        Condition(rule, Limiting.excluded(rule=reason), lifting(state, rule))
        for rule, reason in active_rules(spectra, settings.rules).items()
    ]
    (low, high), (near, far) = settings.band_hz, settings.spreading.hinges_km
    exponents = [write_number(exponent, "g") for exponent in settings.spreading.exponents]
    listed.append(Condition("band", Limiting.band(low=low, high=high), field="band_low"))
    if settings.regions:
        listed.append(Condition("regions", Limiting.regions, partial(state.form.lift, "regions")))
    if settings.motion:
        text = Limiting.motion(motion=getattr(Setup, settings.motion))
        listed.append(Condition("motion", text, partial(state.form.lift, "motion")))
    if settings.vs_km_s == _USUAL.vs_km_s:
        listed.append(Condition("vs", Limiting.velocity(vs=settings.vs_km_s), is_assumed=True, field="vs"))
    if settings.spreading == _USUAL.spreading:
        text = Limiting.spreading(exponents=exponents, near=near, far=far)
        listed.append(Condition("spreading", text, is_assumed=True, field="b1"))
    if state.source == RECORDS:
        return [*listed, *typed_conditions(state.session)]
    return [*listed, *answer_conditions(state.upload)] if state.source == TABLE else listed


def in_words(listed: list[Condition]) -> list[Text]:
    """A line for each, for a printed report."""
    return [Conditions.assumed(what=each.text) if each.is_assumed else each.text for each in listed]
