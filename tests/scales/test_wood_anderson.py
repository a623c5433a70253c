"""The Wood-Anderson's gain and damping belong to the scale. NMSOP-2, DS 3.1 gives both sets of constants."""

import math

import pytest

from quakemag import InputError
from quakemag.scales import SCALES, Components, get_scale
from quakemag.scales.comparison import SineWave, curve
from quakemag.waveforms.processing.windows import seismograph_of


def test_the_scales_that_were_derived_with_the_nominal_response():
    constants = {id: (scale.wood_anderson_gain, scale.wood_anderson_damping) for id, scale in SCALES.items()}
    nominal = dict.fromkeys(("ml-kim", "ml-kim-vertical", "ml-stange"), (2800, 0.8))
    assert {id: each for id, each in constants.items() if each != (2080, 0.7)} == nominal
    assert get_scale("ml-stange").components is Components.VERTICAL


@pytest.mark.parametrize(("id", "pole"), [("ml-iaspei", -5.49779 + 5.60886j), ("ml-kim", -6.2832 + 4.7124j)])
def test_the_poles_are_the_published_ones(id, pole):
    assert seismograph_of(get_scale(id)).poles == pytest.approx((pole, pole.conjugate()), abs=1e-4)


def test_ground_motion_is_magnified_by_the_scales_own_gain():
    micrometre = SineWave(1, 0.5, 100, distance_unit="km")
    assert curve(get_scale("ml-kim"), micrometre).values == pytest.approx(math.log10(2.8) + 3.1 - 0.22)
    measured = get_scale("ml-kim").with_wood_anderson(gain=2080)
    assert curve(measured, micrometre).values == pytest.approx(math.log10(2.08) + 3.1 - 0.22)
    assert measured.wood_anderson_damping == 0.8


@pytest.mark.parametrize(
    ("id", "given", "hint"),
    [
        ("ml-iaspei", {"gain": 2800}, "ml-hutton-boore"),
        ("ml-china-r13", {"damping": 0.8}, "not read on a Wood-Anderson"),
        ("ml-kim", {"gain": 0}, "above zero"),
        ("ml-kim", {"gain": "2800"}, "number"),
        ("ml-kim", {"damping": 80}, "0.7 and 0.8"),
        ("ml-kim", {"damping": math.nan}, "0.7 and 0.8"),
    ],
)
def test_a_constant_that_cannot_apply_is_refused(id, given, hint):
    with pytest.raises(InputError, match=hint) as raised:
        get_scale(id).with_wood_anderson(**given)
    assert raised.value.field == f"wood_anderson_{next(iter(given))}"
