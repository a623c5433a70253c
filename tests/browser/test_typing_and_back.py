"""A number takes effect when it is complete, and Back returns to the same place, in every engine."""

from tests.browser.remote import until

# Types into a field with no time between the keys, and gives the values that were reported meanwhile.
TYPE = """([id, text]) => {
    const [field, screen, reported] = [document.getElementById(id), quakemagScreen, []];
    field.focus();
    field.select();
    const send = screen.send;
    screen.send = (name, value, options) => (reported.push(value), send.call(screen, name, value, options));
    for (const key of text) document.execCommand("insertText", false, key);
    delete screen.send;
    return reported;
}"""


def has(visit, id):
    return visit.evaluate("id => document.getElementById(id) !== null", id)


def scroll(visit, top):
    """Returns once the browser has announced it, as it has by the time that a user presses Back."""
    visit.evaluate("top => { addEventListener('scroll', () => (window.seen = scrollY)); scrollTo(0, top) }", top)
    until(lambda: abs((visit.evaluate("window.seen") or 0) - top) < 2, "the page to scroll")


def go(visit, steps, page):
    visit.evaluate("steps => history.go(steps)", steps)
    visit.wait_for(f"#page-{page}")
    visit.settle()


def test_numbers_and_places(engine_visit):
    visit = engine_visit.start("?lang=en#calculator")
    assert visit.evaluate(TYPE, ["amplitude", "1.0e2"]) == ["1", "1.0", "1.0e2"]
    visit.settle()
    assert visit.text("#magnitude") == "7.02"

    visit.resize(360, 640)
    visit.open("inversion")
    visit.click("#example")
    before = float(visit.text("#q0"))
    visit.click("#conditions-vs")
    assert visit.evaluate("document.activeElement.id") == "vs"
    assert visit.evaluate(TYPE, ["vs", "1.75"]) == []
    visit.settle()
    assert abs(float(visit.text("#q0")) - 2 * before) < 0.2  # Q is inversely proportional to the velocity.
    visit.evaluate(TYPE, ["vs", "7"])
    visit.settle()
    visit.press("#vs", "x")
    visit.settle()
    assert has(visit, "vs-error") and not has(visit, "q0") and not has(visit, "download-report")
    visit.fill(vs=3.5)

    scroll(visit, 1500)
    visit.open("sheet")
    assert visit.evaluate("scrollY") == 0
    scroll(visit, 400)
    go(visit, -1, "inversion")
    assert abs(visit.evaluate("scrollY") - 1500) < 2 and visit.evaluate("document.getElementById('model').open")
    go(visit, 1, "sheet")
    assert abs(visit.evaluate("scrollY") - 400) < 2
    visit.open("inversion")
    assert visit.evaluate("scrollY") == 0
