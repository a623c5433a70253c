"""Exploring plots with real input, maps, and the plot that stays in view while a slider moves."""

import math

import pytest

from quakemag_web.pages import ROUTES
from tests.browser.driver import FRAME, Visit
from tests.browser.remote import until

# Simulated: three stations on either side of the date line, in Fiji and Tonga.
STATIONS = {"SUVA": (-18.0, 178.0), "NEAR": (-18.0, 178.02), "TONG": (-21.2, -175.2)}
REPORT = "event,latitude,longitude,station,station_latitude,station_longitude,ML\n" + "".join(
    f"{event},-19.5,{179.5 + event / 100},{name},{latitude},{longitude},{3 + index / 5 + event % 3 / 10:.1f}\n"
    for event in range(12)
    for index, (name, (latitude, longitude)) in enumerate(STATIONS.items())
)
# What the next paint writes on a figure's canvas: each text, its left and right, and its middle.
WRITTEN = """name => {
    const view = Bokeh.index.get_one(Bokeh.documents[0].get_model_by_name(name));
    const context = view.canvas_view.primary.ctx, written = [];
    context.fillText = (text, x, y) => written.push([text, x, x + context.measureText(text).width, y]);
    view.invalidate_painters();
    view.paint();
    delete context.fillText;
    view.request_repaint();
    return written;
}"""
# Whether the map is bluer than it is red at a longitude and latitude.
IS_WATER = """([x, y]) => {
    const view = Bokeh.index.get_one(Bokeh.documents[0].get_model_by_name("map"));
    const [left, top] = [view.frame.x_scale.compute(x), view.frame.y_scale.compute(y)].map(at => at * devicePixelRatio);
    const [red, , blue] = view.canvas_view.primary.ctx.getImageData(left, top, 1, 1).data;
    return blue > red + 10;
}"""


class Figure:
    def __init__(self, visit, name):
        self.visit, self.name, self.tools = visit, name, f".chart:has(#plot-{name}) "
        visit.wait_for(f"#plot-{name} > div")
        visit.evaluate(f"document.querySelector('#plot-{name}').scrollIntoView({{block: 'center'}})")
        self.now()

    def now(self):
        self.visit.evaluate("new Promise(done => requestAnimationFrame(() => setTimeout(done, 60)))")
        return self.visit.evaluate(FRAME, self.name)

    def spot(self, across, down):
        left, top, width, height = self.now()["box"]
        return round(left + across * width), round(top + down * height)

    def spot_of(self, x, y):
        (west, east), (south, north) = (self.now()[axis] for axis in "xy")
        return self.spot((x - west) / (east - west), (north - y) / (north - south))

    def press(self, way):
        self.visit.click(f"{self.tools}[data-zoom={way}]")

    def written(self):
        self.now()
        return self.visit.evaluate(WRITTEN, self.name)


@pytest.fixture(scope="module")
def phone(browser, site_url):
    with browser.new_context(viewport={"width": 360, "height": 640}, has_touch=True, is_mobile=True) as context:
        visit = Visit(context, site_url).start()
        yield visit
        assert visit.complaints == []


def show_map(visit):
    visit.open("stations")
    visit.upload(("fiji.csv", REPORT.encode()))
    visit.evaluate("document.querySelectorAll('details').forEach(fold => { fold.open = true })")
    figure = Figure(visit, "map")
    until(lambda: visit.evaluate(IS_WATER, [181.5, -20.5]), "the sea", 20)
    return figure


def test_mouse_and_keyboard_zoom_pan_and_reset(engine_visit):
    visit = engine_visit.start("?lang=en#calculator")
    figure = Figure(visit, "calculator")
    figure.press("in")
    assert figure.now()["x"] == pytest.approx([45, 135])
    visit.drag(figure.spot(0.6, 0.5), figure.spot(0.55, 0.5), figure.spot(0.5, 0.5))
    assert figure.now()["x"] == pytest.approx([54, 144], abs=0.3)
    visit.press(f"{figure.tools}[data-zoom=in]", "ArrowRight")
    assert figure.now()["x"] == pytest.approx([72, 162], abs=0.3)

    visit.fill(amplitude=20)
    assert Figure(visit, "calculator").now()["x"] == pytest.approx([72, 162], abs=0.3)
    visit.press(f"{figure.tools}[data-zoom=in]", "0")
    assert figure.now()["x"] == [0, 180]
    visit.drag(figure.spot(0.1, 0.2), figure.spot(0.3, 0.5), figure.spot(0.5, 0.8), key="Shift")
    assert figure.now()["x"] == pytest.approx([18, 90], abs=0.5)
    figure.press("reset")

    show_map(visit)
    assert not visit.evaluate(IS_WATER, [177.8, -17.6])


def test_the_wheel_zooms_only_with_ctrl(visit):
    """WebKit's driver sends a wheel no keys, and has no touch."""
    visit.resize(1280, 600)
    visit.open("calculator")
    figure = Figure(visit, "calculator")
    visit.wheel(figure.spot(0.25, 0.5), -100, key="Control")
    low, high = until(lambda: figure.now()["x"] != [0, 180] and figure.now()["x"], "the wheel", 5)
    assert high - low < 170
    assert low + (high - low) / 4 == pytest.approx(45, abs=0.5)
    scrolled = visit.evaluate("scrollY")
    visit.wheel(figure.spot(0.5, 0.5), -100)
    until(lambda: visit.evaluate("scrollY") < scrolled, "the page to scroll", 5)
    assert figure.now()["x"] == [low, high]


def test_two_fingers_zoom_and_one_still_scrolls_the_page(phone):
    phone.open("compare")
    figure = Figure(phone, "compare")
    (first, last), scrolled = figure.now()["x"], phone.evaluate("scrollY")
    (x, y), width = figure.spot(0.5, 0.5), figure.now()["box"][2]
    phone.touch([(x - 30, y), (x - 60, y)], [(x + 30, y), (x + 60, y)])
    low, high = figure.now()["x"]
    assert high - low == pytest.approx((last - first) / 2)
    assert (phone.evaluate("scrollY"), phone.evaluate("visualViewport.scale")) == (scrolled, 1)
    phone.touch([(x + 40, y), (x - 40, y)])
    panned = figure.now()
    assert panned["x"][0] - low == pytest.approx(80 / width * (high - low), rel=0.05)
    phone.touch([(x, y + 50), (x, y - 50)])
    until(lambda: phone.evaluate("scrollY") > scrolled + 50, "the page to scroll", 5)
    assert (figure.now()["x"], figure.now()["y"]) == (panned["x"], panned["y"])


def test_a_zoomed_logarithmic_axis_keeps_round_ticks(visit):
    visit.open("attenuation")
    figure = Figure(visit, "models")
    assert [text for text, *_ in figure.written()][:5] == ["1", "2", "5", "10", "20"]
    figure.press("in")
    figure.press("in")
    assert [text for text, *_ in figure.written()][:4] == ["3", "4", "5", "6"]


def test_a_map_across_the_date_line_keeps_its_scale_and_its_labels_apart(visit):
    assert (
        visit.evaluate("performance.getEntriesByType('resource').some(({name}) => name.includes('basemap'))") is False
    )
    figure = show_map(visit)
    for change in (lambda: None, lambda: visit.resize(360, 740), lambda: figure.press("out")):
        change()
        shown, written = Figure(visit, "map").now(), figure.written()
        (west, east), (south, north), (*_, width, height) = shown["x"], shown["y"], shown["box"]
        assert 140 < west < 178 < 184.8 < east < 220
        squeeze = math.cos(math.radians((south + north) / 2))
        assert (east - west) * squeeze / width == pytest.approx((north - south) / height, rel=1e-3)
        texts = [text for text, *_ in written]
        assert "180°" in texts
        (km,) = (float(text.split()[0]) for text in texts if " km" in text)
        assert 25 < km / 111.2 / (north - south) * height <= 120
        one, other = (place for text, *place in written if text in ("SUVA", "NEAR"))
        assert one[1] <= other[0] or other[1] <= one[0] or abs(one[2] - other[2]) >= 10
    visit.resize(1280, 800)
    assert b"#dcecf5" in visit.download("#map-svg")[1]


def test_a_tap_opens_what_a_point_stands_for_and_back_returns(phone):
    figure = show_map(phone)
    x, y = figure.spot_of(184.8, -21.2)
    phone.touch([(x - 9, y - 9)] * 2, steps=0)
    phone.page.wait_for_selector("#page-station", timeout=10_000)
    phone.page.wait_for_url("**TONG*")
    phone.page.go_back()
    phone.wait_for("#page-stations")


@pytest.mark.parametrize("size", [(360, 640), (1280, 480)])
def test_the_plot_is_in_view_while_any_slider_moves(visit, size):
    move = """async slider => {
        const faults = [];
        for (const block of ["start", "center", "end"]) {
            document.querySelector("h1").dispatchEvent(new PointerEvent("pointerdown", {bubbles: true}));
            slider.scrollIntoView({block});
            slider.dispatchEvent(new Event("input", {bubbles: true}));
            const plot = (slider.closest(".workbench") ?? document).querySelector("[data-plot]");
            const [shown, own] = [plot, slider].map(part => part.getBoundingClientRect());
            if (shown.top < 0 || shown.bottom > innerHeight || shown.height < 200) faults.push(`${block}: no plot`);
            const onTop = document.elementFromPoint(own.left + own.width / 2, own.top + own.height / 2);
            if (onTop !== slider) faults.push(`${block}: covered`);
        }
        return faults;
    }"""
    visit.resize(*size)
    faults = {}
    for route in ROUTES:
        visit.open(route)
        for slider in visit.page.locator("#page input[type=range]:visible").all():
            faults[route, slider.get_attribute("name")] = slider.evaluate(move)
            visit.settle()
    assert {route for route, _ in faults} >= {"calculator", "compare", "nomogram", "conversions", "attenuation"}
    assert {slider: found for slider, found in faults.items() if found} == {}
    visit.resize(1280, 800)


def test_a_finger_drags_a_slider_under_its_held_plot_which_then_goes_back(phone):
    phone.open("calculator")
    slider, plot = phone.page.locator("#distance-slider"), phone.page.locator("#plot-calculator")
    slider.evaluate("slider => slider.scrollIntoView({block: 'center'})")
    box = slider.bounding_box()
    y = box["y"] + box["height"] / 2
    phone.touch([(box["x"] + 0.28 * box["width"], y), (box["x"] + 0.6 * box["width"], y)])
    phone.settle()
    distance = float(phone.page.input_value("#distance"))
    assert 100 < distance < 120
    assert phone.plotted("calculator", 2)["x"] == [distance]
    assert plot.get_attribute("data-docked").endswith(phone.text("#magnitude"))
    assert 0 <= plot.bounding_box()["y"] < 640 - 200
    # A warning appears above, and the page scrolls to make up for it.
    phone.page.press("#distance-slider", "End")
    phone.settle()
    phone.page.wait_for_timeout(200)
    assert plot.get_attribute("data-docked").endswith(phone.text("#magnitude"))
    phone.page.focus("#amplitude")
    assert plot.get_attribute("data-docked") is None


def test_a_zoomed_trace_is_thinned_again_and_keeps_its_zoom(visit):
    visit.open("waveforms")
    name = visit.page.locator("[data-plot][data-view]").first.get_attribute("data-plot")
    figure = Figure(visit, name)
    whole = figure.now()
    count = visit.evaluate("name => Bokeh.documents[0].get_model_by_name(name).renderers.length", name)

    def points_within(low, high):
        return sum(low <= (x or 0) <= high for index in range(count) for x in visit.plotted(name, index)["x"])

    first, last = whole["x"]
    middle = [first + 3 / 8 * (last - first), first + 5 / 8 * (last - first)]
    before = points_within(*middle)
    figure.press("in")
    figure.press("in")
    until(lambda: points_within(*middle) > 1.5 * before, "more of the samples", 20)
    assert (figure.now()["x"], figure.now()["y"]) == (pytest.approx(middle), whole["y"])


def test_where_a_slider_came_to_rest_is_kept_without_the_address(visit):
    visit.open("attenuation")
    visit.fill(**{"thickness-slider": 61})
    visit.page.wait_for_timeout(1500)
    visit.start().open("attenuation")
    assert visit.page.input_value("#thickness") == "61"


def test_the_single_file_has_the_base_map(new_visit, site):
    new_visit.url = f"{site.as_uri()}/"
    show_map(new_visit.start("quakemag-offline.html?lang=en"))
    assert new_visit.complaints == []
