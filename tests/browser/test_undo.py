"""Filters beside the headline, and Undo, in each engine."""

from tests.web.test_filters import JANUARY, MARCH

FILTERS = "[...document.querySelectorAll('#filters li span')].map(each => each.innerText)"
IS_IN_VIEW = """id => {
    const {left, right, top, bottom} = document.getElementById(id).getBoundingClientRect();
    return left >= 0 && top >= 0 && right <= innerWidth && bottom <= innerHeight;
}"""
# The controls that are still under the offer when they have been scrolled to.
HIDDEN_BY_THE_OFFER = """[...document.querySelectorAll(':is(#page, #footer) :is(a, button, summary, select)')]
    .filter(control => {
        control.scrollIntoView({block: 'nearest', behavior: 'instant'});
        const [box, offer] = [control, document.getElementById('undo-toast')].map(each => each.getBoundingClientRect());
        const isFolded = control.closest('details:not([open]) > :not(summary)');
        return !isFolded && box.bottom > offer.top && box.top < offer.bottom;
    })
    .map(control => control.id || control.textContent)"""


def test_a_second_report_is_seen_whole_and_undo_brings_back_the_first_with_its_filter(engine_visit):
    visit = engine_visit.start("?lang=zh")
    visit.resize(360, 740)
    visit.open("stations")
    visit.upload(JANUARY)
    visit.click("#options > summary")
    visit.fill(networks="YN")
    assert visit.evaluate(FILTERS) == ["仅 YN 台网"]

    visit.upload(MARCH)
    assert (visit.evaluate(FILTERS), visit.rows("events")[0][2]) == ([], "4.20")
    assert "january.csv" in visit.text("#undo-text")
    assert visit.evaluate(IS_IN_VIEW, "undo-last") and not visit.scrolls_sideways()

    visit.click("#undo-last")
    assert (visit.evaluate(FILTERS), visit.rows("events")[0][1]) == (["仅 YN 台网"], "2")
    visit.click("#filters-networks")
    assert visit.rows("events")[0][1] == "7"


def test_undo_is_the_keyboards_next_stop_after_the_page_and_keeps_the_focus_as_redo(visit):
    visit.open("stations")
    visit.upload(JANUARY)
    visit.upload(MARCH)
    visit.press("#undo-steps button", "Shift+Tab")
    visit.page.keyboard.press("Shift+Tab")
    for name in ("january.csv", "march.csv"):
        assert visit.evaluate("document.activeElement.id") == "undo-last"
        visit.page.keyboard.press("Enter")
        visit.settle()
        assert name in visit.text("#summary h2")


def test_the_offer_to_undo_hides_no_control_on_a_phone(engine_visit):
    visit = engine_visit.start()
    visit.resize(360, 640)
    visit.open("stations")
    visit.upload(JANUARY)
    visit.upload(MARCH)
    assert visit.evaluate(IS_IN_VIEW, "undo-toast")
    assert visit.evaluate(HIDDEN_BY_THE_OFFER) == []
