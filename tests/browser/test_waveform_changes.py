"""A second set of records after the first, a corrected origin and Undo, in the built site."""

import pytest

from tests.browser.test_waveforms_page import magnitude


@pytest.mark.parametrize(
    ("engine_visit", "language"), [("chromium", "en"), ("webkit", "zh")], indirect=["engine_visit"]
)
def test_the_antilles_after_sichuan_on_a_phone(engine_visit, language, real_file):
    visit = engine_visit
    visit.resize(360, 900)
    visit.start(f"?lang={language}#waveforms").settle()
    visit.upload(real_file("waveforms/sichuan_2023/SC.202305230113.0001.seed"))
    visit.fill(origin_time="2023-05-22 17:14:19.8", origin_latitude="31.31", origin_longitude="103.43")
    visit.click("#use-origin")
    visit.click("#options summary")
    visit.fill(province="Sichuan")
    assert magnitude(visit) == pytest.approx(1.98, abs=0.03)
    visit.click("#use-reading")
    edited = magnitude(visit)
    visit.click("#in-force-depth")
    assert visit.evaluate("() => document.activeElement.id") == "origin_depth"
    visit.fill(origin_time="2023-05-22 17:14:19.9")
    visit.click("#use-origin")
    assert "17:14:19.9" in visit.text("#origin")
    assert magnitude(visit) == edited
    assert "2" in visit.text("#undo-all")  # GB 17740 joins the two horizontals, which are unticked together.
    assert not visit.scrolls_sideways()

    visit.upload(*sorted(real_file("waveforms/antilles_2010").iterdir()))
    visit.wait_for("#records-arrival")
    assert magnitude(visit) == pytest.approx(3.83, abs=0.03)
    visit.click("#undo-last")
    visit.wait_for("#in-force-origin")
    assert magnitude(visit) == edited
