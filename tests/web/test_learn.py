import pytest

from quakemag_web.pages.learn import LESSONS
from tests.web.driver import Screen

# What each link must show, worked by hand from the published formulas and tables.
CLAIMS = {
    "china": [["5.82", "6.02", "+0.20"]],
    "agencies": [["+0.20"], ["−0.17"]],
    "units": [["6.02"], ["3.02"]],
    "regions": [["4.55", "4.04", "4.84"], ["4.20", "4.40"]],
    "step": [["7.02"], ["6.3 × 1013 J"], ["2.0 × 1015 J"]],
    "range": [["5.85", "9.77"], ["6.62", "6.63"]],
}


def results(screen):
    if screen.has("differences"):
        return [cell for row in screen.rows("differences") for cell in row[1:]]
    return [screen.text("energy").removeprefix("E = ") if screen.has("energy") else screen.text("magnitude")]


@pytest.mark.parametrize("language", ["en", "zh"])
@pytest.mark.parametrize("name", LESSONS)
def test_each_link_opens_undamaged_and_shows_what_its_text_claims(name, language):
    screen = Screen("learn", language)
    text, links = screen.text(f"lesson-{name}"), screen.root.get_element_by_id(f"lesson-{name}").xpath(".//@href")
    for link, claims in zip(links, CLAIMS[name], strict=True):
        screen.open(link.removeprefix("#"))
        assert screen.view["regions"]["status"] == Screen("learn", language).view["regions"]["status"]
        assert set(claims) <= set(results(screen))
        assert all(claim.lstrip("+−") in text for claim in claims)
