import math

import numpy as np
import pytest

from quakemag.attenuation import YUNNAN_MODELS, QModel, Spreading
from quakemag.messages import InputError
from tests.attenuation.simulate import spreading


def test_c_is_for_a_power_of_e():
    assert YUNNAN_MODELS["1"].c_per_km(1) == pytest.approx(0.003572, abs=5e-7)
    assert 10 ** QModel(100, 0.5).lg_absorption(4, 70) == pytest.approx(math.exp(-math.pi * 4 * 70 / (200 * 3.5)))


def test_the_three_segments_join():
    r = np.geomspace(1, 900, 50)
    assert 10 ** Spreading.for_crust(45).lg_factor(r) == pytest.approx(spreading(r))
    assert Spreading((1, -1, 2), (10, 100)).lg_factor([10, 100, 1000]) == pytest.approx([-1, 0, -2])


@pytest.mark.parametrize(
    "make", [lambda: Spreading(hinges_km=(130, 70)), lambda: Spreading((1, math.nan, 0)), lambda: QModel(0, 0.5)]
)
def test_impossible_models_are_refused(make):
    with pytest.raises(InputError):
        make()
