"""Real folders, as their owners keep them, give the same magnitude in the built site as in the library."""

import pytest

from quakemag.waveforms import MeasureSettings, measure
from tests.browser.driver import shown_number


def expected(folder, **settings):
    (event,) = measure(folder, settings=MeasureSettings(**settings)).event_magnitudes
    return pytest.approx(event.magnitude, abs=0.006)


@pytest.mark.parametrize("engine_visit", ["chromium", "webkit"], indirect=True)
def test_a_bare_origin_and_then_a_seisan_tree(engine_visit, real_file):
    visit, illinois, tree = engine_visit, real_file("waveforms/illinois_2008"), real_file("waveforms/seisan_1996")
    visit.start("#waveforms")
    visit.upload(*illinois.iterdir())
    visit.wait_for("#records-clear")
    visit.settle()
    assert shown_number(visit.text("#magnitude-ML")) == expected(illinois)
    visit.upload(*(path for path in tree.rglob("*") if path.is_file()))
    visit.wait_for("#next-steps button")
    visit.click("#next-steps button")
    visit.settle()
    assert shown_number(visit.text("#magnitude-ML")) == expected(tree, vertical=True)
