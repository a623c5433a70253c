"""Moment magnitude, solving backwards, uncertainty and the published magnitude."""

import math

import numpy as np
import pytest

from quakemag import InputError
from quakemag.scales import (
    MOMENT_MAGNITUDE,
    get_scale,
    magnitude_uncertainty,
    moment_magnitude_uncertainty,
    published_magnitude,
)
from quakemag.units import convert_motion

pytestmark = pytest.mark.filterwarnings("error")

STANDARD = get_scale("ms-gb17740")
READING = {"amplitude": 10, "period_s": 20, "distance": 50}
GB_TABLE_1 = [
    ({"depth_km": 15, "ml": 6.6, "ms_bb": 6.5}, 6.5, "Ms_BB"),
    ({"depth_km": 11, "ml": 4.3, "ms_bb": 4.0}, 4.3, "ML"),
    ({"depth_km": 570, "mb": 4.5}, 4.5, "mb"),
    ({"depth_km": 20, "ms_bb": 8.6, "mw": 9.0}, 9.0, "Mw"),
]


def test_moment_magnitude_in_both_units_and_directions():
    assert MOMENT_MAGNITUDE.magnitude(1e19) == pytest.approx(6.6)
    assert MOMENT_MAGNITUDE.magnitude([1e26, 1e29], unit="dyn-cm") == pytest.approx([6.6, 8.6])
    assert MOMENT_MAGNITUDE.moment_for([6.6, 8.6]) == pytest.approx([1e19, 1e22])
    assert moment_magnitude_uncertainty(1e19, 1e16).total == pytest.approx(math.log10(1.001) / 1.5, rel=1e-3)


@pytest.mark.parametrize("moment", [0, -1, math.nan, math.inf, "big", [1e19, 0]])
def test_an_impossible_moment_is_refused(moment):
    with pytest.raises(InputError) as raised:
        MOMENT_MAGNITUDE.magnitude(moment)
    assert raised.value.field == "moment"


def test_solving_backwards_gives_lahrs_tables():
    amplitudes_um = get_scale("ms-prague").amplitude_for([5, 6, 7], period_s=20, distance=[20, 50, 100])
    assert amplitudes_um == pytest.approx([6.939373, 15.16142, 47.97666], rel=1e-6)


@pytest.mark.parametrize("magnitude", [math.nan, math.inf, 1e4, -1e4, "six"])
def test_no_amplitude_gives_an_impossible_magnitude(magnitude):
    with pytest.raises(InputError) as raised:
        STANDARD.amplitude_for(magnitude, period_s=20, distance=50)
    assert raised.value.field == "magnitude"


def test_a_sine_waves_velocity_and_displacement():
    assert convert_motion(10.0, "um", "nm/s", period_s=20) == pytest.approx(1000 * math.pi)
    assert convert_motion(math.pi, "um/s", "wa-mm", period_s=2, gain=2800) == pytest.approx(2.8)
    for period_s in (None, 0, math.nan):
        with pytest.raises(InputError):
            convert_motion(1.0, "um", "um/s", period_s=period_s)


@pytest.mark.parametrize(
    ("id", "reading", "errors"),
    [
        ("ms-gb17740", (10, 20, 50, 10), (0.3, 1, 1, 0)),
        ("ml-hutton-boore", (1, 1, 30, 20), (0.02, 0.1, 2, 2)),
    ],
)
def test_uncertainty_agrees_with_a_simulation(id, reading, errors):
    scale, names = get_scale(id), ("amplitude", "period_s", "distance", "depth_km")
    draws = np.random.default_rng(1).normal(reading, errors, (50_000, 4)).T
    error_names = ("amplitude_error", "period_error_s", "distance_error", "depth_error_km")
    found = magnitude_uncertainty(scale, **dict(zip(names + error_names, reading + errors, strict=True)))
    assert found.total == pytest.approx(scale.magnitude(**dict(zip(names, draws, strict=True))).std(), rel=0.02)


def test_the_dominant_input_for_one_reading_and_for_several():
    found = magnitude_uncertainty(STANDARD, **READING, amplitude_error=1, period_error_s=1, distance_error=0.5)
    assert found.parts == pytest.approx({"amplitude": 0.04343, "period": 0.02171, "distance": 0.00721}, abs=1e-5)
    assert found.dominant == "amplitude"
    several = magnitude_uncertainty(STANDARD, **READING | {"distance": [50, 3]}, amplitude_error=1, distance_error=0.5)
    assert several.dominant.tolist() == ["amplitude", "distance"]


def test_a_velocity_carries_no_period_error_into_a_over_t():
    assert "period" not in magnitude_uncertainty(STANDARD, **READING, period_error_s=1, converted_motion=True).parts


def test_an_error_that_reaches_past_the_epicentre_uses_the_side_that_exists():
    found = magnitude_uncertainty(get_scale("ml-seiscomp"), 1, distance=0, distance_error=6)
    assert found.total == pytest.approx(6 * (2.8 - 1.3) / 60)


@pytest.mark.parametrize("error", [-1, math.nan, math.inf, 1e6])
def test_an_impossible_error_is_refused(error):
    with pytest.raises(InputError) as raised:
        magnitude_uncertainty(STANDARD, **READING, distance_error=error)
    assert raised.value.field == "distance_error"


@pytest.mark.parametrize(
    ("known", "magnitude", "kind"),
    [
        *GB_TABLE_1,
        ({"depth_km": 10, "ml": 4.5, "ms_bb": 4.2}, 4.2, "Ms_BB"),
        ({"depth_km": 60, "ml": 4.0, "mb_bb": 4.2}, 4.2, "mB_BB"),
        ({"depth_km": 10, "ml": 5.0, "mb": 5.1}, math.nan, "Ms_BB"),
        ({"ml": 3.0}, math.nan, ""),
    ],
)
def test_the_published_magnitude(known, magnitude, kind):
    published = published_magnitude(**known)
    assert (published.magnitude, published.magnitude_type) == (pytest.approx(magnitude, nan_ok=True), kind)


def test_the_standards_table_as_arrays():
    events, magnitudes, kinds = zip(*GB_TABLE_1, strict=True)
    columns = {name: [event.get(name, math.nan) for event in events] for name in set().union(*events)}
    published = published_magnitude(**columns)
    assert (tuple(published.magnitude), tuple(published.magnitude_type)) == (magnitudes, kinds)
