import pytest
from playwright.sync_api import expect

from quakemag_web.pages import ROUTES


@pytest.mark.parametrize("language", ["en", "zh"])
def test_no_page_scrolls_sideways_on_a_phone(visit, language):
    visit.page.set_viewport_size({"width": 360, "height": 740})
    if language == "zh":
        visit.click("a.language")
    for page in ROUTES:
        visit.open(page)
        if visit.page.locator("#example").count():
            visit.click("#example")
        expect(visit.page.locator("h1")).to_be_visible()
        assert not visit.scrolls_sideways(), page
