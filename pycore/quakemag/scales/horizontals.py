"""Two horizontal readings as one: surface waves by the rules of GB 17740, and local events by a mean."""

import math
from dataclasses import dataclass
from typing import cast

import numpy as np

from quakemag.messages import InputError, Message, Phrase
from quakemag.scales.faults import Fault
from quakemag.scales.inputs import one_number
from quakemag.scales.kinds import Components
from quakemag.units import Values

__all__ = ["CombinedHorizontals", "combine_horizontals"]

PAIRED = frozenset({Components.VECTOR_SUM, Components.MEAN, Components.GEOMETRIC_MEAN})
"""The rules that make one amplitude of a north and an east one."""

PERIOD_SHARE_ALLOWED = 1 / 8
# Subtracting two clock times rounds; a gap of exactly T/8 must not be reported for that.
_TIME_TOLERANCE_S = 1e-6


class Horizontals:
    too_far_apart = Phrase(
        "The two components were read {gap:g} s apart; the standard allows one eighth of the period, {limit:g} s.",
        "两分向的读数时刻相差 {gap:g} s，超过标准允许的八分之一周期（{limit:g} s）。",
    )
    one_time = Phrase(
        "Only one component has a reading time, so the one-eighth-period rule was not checked.",
        "仅有一个分向给出了读数时刻，未检查八分之一周期规则。",
    )
    bad_time = Phrase("The reading time must be a finite number.", "读数时刻必须是有限数值。")


@dataclass(frozen=True)
class CombinedHorizontals:
    """Two horizontal readings as one.

    Attributes
    ----------
    amplitude, period_s : float
        The vector sum, in the unit given, and its weighted period in s.
    time_gap_s, time_limit_s : float
        How far apart the readings were (``None`` without both times) and may be, in s.
    warnings : tuple of Message
        Whether the one-eighth-period rule is broken, or could not be checked.
    """

    amplitude: float
    period_s: float
    time_gap_s: float | None
    time_limit_s: float
    warnings: tuple[Message, ...]


def vector_sum(north: Values, east: Values, period_north_s: Values, period_east_s: Values) -> tuple[Values, Values]:
    """The amplitude and its weighted period, for numbers or arrays, unchecked."""
    # Written as a step from one period to the other, so that equal periods come back exactly.
    period_s = period_north_s + (period_east_s - period_north_s) * (east / (north + east))
    return cast("Values", np.hypot(north, east)), period_s


def mean_amplitude(north: Values, east: Values, rule: Components | str) -> Values:
    """The geometric mean if that is the rule, and otherwise the arithmetic one."""
    return north**0.5 * east**0.5 if rule == Components.GEOMETRIC_MEAN else (north + east) / 2


def combine_horizontals(
    amplitude_north: float,
    amplitude_east: float,
    period_north_s: float,
    period_east_s: float,
    *,
    time_north_s: float | None = None,
    time_east_s: float | None = None,
) -> CombinedHorizontals:
    """Combine two horizontal readings by GB 17740: A = √(AN² + AE²) and T = (TN·AN + TE·AE)/(AN + AE).

    Parameters
    ----------
    amplitude_north, amplitude_east : float
        Zero to peak, in any one unit.
    period_north_s, period_east_s : float
        In s.
    time_north_s, time_east_s : float, optional
        When each was read, in s from any one origin.

    Returns
    -------
    CombinedHorizontals
        With a warning if the readings are over T/8 apart. An impossible value raises ``InputError`` with the field
        ``amplitude_north``, ``period_east``, ``time_north`` and so on.

    Examples
    --------
    >>> combine_horizontals(3, 4, 20, 20).amplitude
    5.0
    """
    for field, value, fault in (
        ("amplitude_north", amplitude_north, Fault.AMPLITUDE_IMPOSSIBLE),
        ("amplitude_east", amplitude_east, Fault.AMPLITUDE_IMPOSSIBLE),
        ("period_north", period_north_s, Fault.PERIOD_IMPOSSIBLE),
        ("period_east", period_east_s, Fault.PERIOD_IMPOSSIBLE),
    ):
        if not 0 < one_number(value, field) < math.inf:
            raise InputError(fault.reason, field=field)
    for field, time_s in (("time_north", time_north_s), ("time_east", time_east_s)):
        if time_s is not None and not math.isfinite(one_number(time_s, field)):
            raise InputError(Horizontals.bad_time, field=field)

    amplitude, period_s = map(float, vector_sum(amplitude_north, amplitude_east, period_north_s, period_east_s))
    limit_s = period_s * PERIOD_SHARE_ALLOWED
    gap_s = None
    warnings = []
    if time_north_s is not None and time_east_s is not None:
        gap_s = abs(time_north_s - time_east_s)
        if gap_s > limit_s + _TIME_TOLERANCE_S:
            warnings.append(Horizontals.too_far_apart(gap=gap_s, limit=limit_s))
    elif time_north_s is not None or time_east_s is not None:
        warnings.append(Horizontals.one_time())
    return CombinedHorizontals(amplitude, period_s, gap_s, limit_s, tuple(warnings))
