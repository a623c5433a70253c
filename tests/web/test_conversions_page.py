import numpy as np

from tests.web.driver import Screen


def test_the_converter_goes_both_ways_and_its_link_reopens():
    screen = Screen("conversions")
    assert screen.text("converted") == "4.05"
    assert "For study only" in screen.text("converter")
    screen.fill(relation="ms-ml-tobyas-mittag", magnitude="4.05")
    assert Screen(screen.view["address"]).text("converted") == "5.00"


def test_a_magnitude_out_of_range_is_converted_with_a_warning_and_an_impossible_one_is_not():
    screen = Screen("conversions").fill(relation="mb-mw-scordilis", magnitude=7)
    assert screen.text("converted") == "6.98"
    assert "3.5 ≤ mb ≤ 6.2" in screen.text("converter")
    assert screen.fill(magnitude=70).has("magnitude-error")
    assert screen.text("converted") == "—"


def test_energy_is_given_in_joules():
    screen = Screen("conversions").fill(relation="ms-energy-gutenberg-richter", magnitude=6)
    assert screen.text("energy") == "E = 6.3 × 1013 J"


def test_a_curve_is_solid_over_its_published_range():
    (curve,) = (s for s in Screen("conversions").charts["conversions"].legend if str(s.label).startswith("mb"))
    assert curve.x[np.isfinite(curve.y)][[0, -1]].tolist() == [3.5, 6.2]
