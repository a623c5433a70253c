import pytest
from playwright.sync_api import expect

from tests.browser.driver import shown_number


def test_the_iranian_spectra_give_their_known_q(visit, real_file):
    visit.open("attenuation")
    visit.upload(real_file("spectra/nw_iran.csv"))
    visit.click("#model summary")
    visit.click("#selection summary")
    visit.fill(b2=-0.2, r1=70, r2=150, band_low=0.4, band_high=15, min_stations=1, min_events=1)
    expect(visit.page.locator("#q0")).to_have_text("185.4")
    assert shown_number(visit.page.inner_text("#eta")) == pytest.approx(0.615, abs=0.001)
    assert len(visit.plotted("q", 2)["x"]) == 32
    assert b"\r\nall,185.3" in visit.download("#download-q-fit")[1]
    visit.click("#reset")
