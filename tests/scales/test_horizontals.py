import math

import pytest

from quakemag import InputError
from quakemag.scales import combine_horizontals


def test_nmsop_exercise_3_1():
    combined = combine_horizontals(20.5, 12, 22, 20)
    assert combined.amplitude == pytest.approx(23.8, abs=0.05)
    assert combined.period_s == pytest.approx((22 * 20.5 + 20 * 12) / 32.5)
    assert combined.time_gap_s is None
    assert combined.warnings == ()


@pytest.mark.parametrize(("time_east_s", "warned"), [(0.1, False), (2.6, False), (2.7, True), (-2.5, True)])
def test_readings_may_be_an_eighth_of_a_period_apart(time_east_s, warned):
    combined = combine_horizontals(3, 4, 20, 20, time_north_s=0.1, time_east_s=time_east_s)
    assert (combined.amplitude, combined.period_s, combined.time_limit_s) == (5, 20, 2.5)
    assert combined.time_gap_s == pytest.approx(abs(time_east_s - 0.1))
    assert bool(combined.warnings) == warned


def test_one_time_alone_is_said_to_be_unchecked():
    (warning,) = combine_horizontals(3, 4, 20, 20, time_north_s=0).warnings
    assert "not checked" in warning.text()


@pytest.mark.parametrize("bad", [0, -1, math.nan, math.inf])
@pytest.mark.parametrize("field", ["amplitude_north", "amplitude_east", "period_north", "period_east"])
def test_impossible_values_name_their_component(field, bad):
    values = {"amplitude_north": 3, "amplitude_east": 4, "period_north": 20, "period_east": 20} | {field: bad}
    with pytest.raises(InputError) as raised:
        combine_horizontals(*values.values())
    assert raised.value.field == field


def test_a_time_must_be_finite():
    with pytest.raises(InputError) as raised:
        combine_horizontals(3, 4, 20, 20, time_north_s=0, time_east_s=math.nan)
    assert raised.value.field == "time_east"
