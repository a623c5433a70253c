import math

import numpy as np
import pytest

from quakemag import InputError
from quakemag.units import convert_amplitude, convert_distance, hypocentral_km, with_unit


def test_distances():
    assert convert_distance(50, "deg", "km") == pytest.approx(5559.5)
    assert convert_distance(np.array([111.19, 0]), "km", "deg") == pytest.approx([1, 0])


@pytest.mark.parametrize(
    ("value", "from_unit", "to_unit", "expected"),
    [
        (1, "um", "nm", 1000),
        (1, "um", "mm", 0.001),
        (1, "m", "um", 1e6),
        (1, "wa-mm", "nm", 480.769),
        (1000, "nm", "wa-mm", 2.08),
        (1, "mm/s", "nm/s", 1e6),
        (1, "um/s", "m/s", 1e-6),
    ],
)
def test_amplitudes(value, from_unit, to_unit, expected):
    assert convert_amplitude(value, from_unit, to_unit) == pytest.approx(expected)


def test_ignoring_the_gain_costs_thirteen_hundredths():
    trace_mm = convert_amplitude(1000, "nm", "wa-mm", gain=2800)
    assert convert_amplitude(trace_mm, "wa-mm", "nm", gain=2800) == pytest.approx(1000)
    assert math.log10(convert_amplitude(trace_mm, "wa-mm", "nm") / 1000) == pytest.approx(0.13, abs=0.005)


def test_what_cannot_be_converted():
    with pytest.raises(InputError, match="displacement and the other a velocity"):
        convert_amplitude(1, "um", "um/s")
    with pytest.raises(InputError, match=r"“counts”.*wa-mm"):
        convert_amplitude(1, "counts", "um")
    with pytest.raises(InputError, match=r"“miles”.*km, deg"):
        convert_distance(1, "km", "miles")


@pytest.mark.parametrize("gain", [0, -2080, math.nan, math.inf])
def test_impossible_gains(gain):
    with pytest.raises(InputError) as raised:
        convert_amplitude(1, "wa-mm", "nm", gain=gain)
    assert raised.value.field == "gain"


def test_depth_and_elevation_are_both_measured_from_sea_level():
    assert hypocentral_km(1, -1.5, station_elevation_km=2) == pytest.approx(1.118, abs=5e-4)
    assert hypocentral_km(np.array([3.0, 0.0]), 4) == pytest.approx([5, 4])


def test_values_are_written_with_their_symbols():
    assert [with_unit(50, "deg"), with_unit(0.5, "um/s"), with_unit(-1.5, "km")] == ["50°", "0.5 µm/s", "−1.5 km"]
