"""Drives the built site as a user does."""

import contextlib
import threading
from pathlib import Path

from playwright.sync_api import expect

from quakemag_web.site import make_server

START_MS = 120_000
CHROMIUM_FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
ROWS = "rows => rows.map(row => [...row.cells].map(cell => cell.innerText.trim()))"
PLOTTED = """name => {
    const source = Bokeh.documents[0].get_model_by_name(name);
    return Object.fromEntries(source.columns().map(key => [key, Array.from(source.get_column(key))]));
}"""
# A figure's x and y ranges, and its frame in the window as left, top, width and height.
FRAME = """name => {
    const view = Bokeh.index.get_one(Bokeh.documents[0].get_model_by_name(name));
    const [{x_range: x, y_range: y}, {bbox}, {left, top}] = [view.model, view.frame, view.el.getBoundingClientRect()];
    return {x: [x.start, x.end], y: [y.start, y.end], box: [left + bbox.left, top + bbox.top, bbox.width, bbox.height]};
}"""
expect.set_options(timeout=30_000)


@contextlib.contextmanager
def serving(folder):
    with make_server(folder) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/"
        finally:
            server.shutdown()


class Visit:
    """One tab. `complaints` collects console errors and requests that leave the site's folder."""

    def __init__(self, context, url):
        self.url, self.complaints = url, []
        self.page = context.new_page()
        self.page.set_default_timeout(60_000)
        self.page.on("console", lambda message: message.type == "error" and self.complaints.append(message.text))
        self.page.on("pageerror", lambda error: self.complaints.append(str(error)))
        context.on("request", self._check_request)

    def _check_request(self, request):
        if not request.url.startswith((self.url, "blob:", "data:")):
            self.complaints.append(f"request to {request.url}")

    def start(self, address="?lang=en", state="ready"):
        self.page.goto(self.url + address)
        return self._started(state)

    def reload(self):
        self.page.reload()
        self._started("ready").settle()

    def _started(self, state):
        self.page.wait_for_selector("html:not([data-state=loading])", timeout=START_MS)
        assert self.page.get_attribute("html", "data-state") == state, self.page.inner_text("#loading")
        return self

    def evaluate(self, script, argument=None):
        return self.page.evaluate(script, argument)

    def wait_for(self, selector):
        self.page.wait_for_selector(selector, state="attached", timeout=START_MS)

    def text(self, selector):
        return self.page.inner_text(selector)

    def resize(self, width, height):
        self.page.set_viewport_size({"width": width, "height": height})
        return width

    def screenshot(self, path):
        self.page.screenshot(path=path)

    def settle(self):
        """Wait until Python has answered everything, and no long job is running."""
        self.page.wait_for_selector("html:not([data-busy]):not(:has(#task))")

    def open(self, address):
        self.page.evaluate("address => { location.hash = address }", address)
        self.page.wait_for_selector(f"#page-{address.partition('?')[0]}")
        self.settle()

    def fill(self, **values):
        """Set controls by name: fields, sliders, menus, radio buttons and checkboxes."""
        for name, value in values.items():
            control = self.page.locator(f"[name='{name}']").first
            kind = control.evaluate("control => control.type")
            if kind == "select-one":
                control.select_option(value)
            elif kind == "radio":
                self.page.check(f"[name='{name}'][value='{value}']")
            elif kind == "checkbox":
                control.set_checked(bool(value))
            else:
                control.fill(str(value))
            self.settle()

    def click(self, selector):
        self.page.click(selector)
        self.settle()

    def drag(self, *spots, key=None):
        """Press the mouse at the first spot of the window and release it at the last, with `key` held."""
        with self._holding(key):
            self.page.mouse.move(*spots[0])
            self.page.mouse.down()
            for spot in spots[1:]:
                self.page.mouse.move(*spot)
            self.page.mouse.up()

    def wheel(self, spot, pixels, key=None):
        with self._holding(key):
            self.page.mouse.move(*spot)
            self.page.mouse.wheel(0, pixels)

    def press(self, selector, key):
        self.page.press(selector, key)

    @contextlib.contextmanager
    def _holding(self, key):
        if key:
            self.page.keyboard.down(key)
        yield
        if key:
            self.page.keyboard.up(key)

    def touch(self, *paths, steps=8):
        """Each finger goes from one spot to another."""
        session = self.page.context.new_cdp_session(self.page)
        for step in range(steps + 1):
            spots = [[a + (b - a) * step / max(steps, 1) for a, b in zip(*path, strict=True)] for path in paths]
            fingers = [{"x": x, "y": y, "id": index} for index, (x, y) in enumerate(spots)]
            kind = "touchMove" if step else "touchStart"
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
        session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        session.detach()

    def upload(self, *files, picker="input[type=file]"):
        """Each file is a path, or a name and its bytes."""
        pairs = [(file.name, file.read_bytes()) if isinstance(file, Path) else file for file in files]
        payloads = [{"name": name, "mimeType": "", "buffer": content} for name, content in pairs]
        self.page.locator(picker).first.set_input_files(payloads)
        self.settle()

    def download(self, selector):
        with self.page.expect_download() as started:
            self.page.click(selector)
        return started.value.suggested_filename, started.value.path().read_bytes()

    def rows(self, table):
        return self.page.locator(f"#{table} tbody tr").evaluate_all(ROWS)

    def plotted(self, chart, series):
        """The data that BokehJS holds for one series of a chart that is on show."""
        expect(self.page.locator(f"#plot-{chart} canvas").first).to_be_visible()
        return self.page.evaluate(PLOTTED, f"{chart}-{series}")

    def scrolls_sideways(self):
        return self.page.evaluate("document.documentElement.scrollWidth > document.documentElement.clientWidth")


class ServedVisit(Visit):
    """A tab that shows the component, on a server or in a notebook. Selectors reach into its shadow root."""

    def start(self, address="?lang=en", state="ready"):
        self.page.goto(self.url + address)
        self.wait_for(f".root[data-state={state}]")
        return self

    def settle(self):
        expect(self.page.locator(".root[data-busy], #task")).to_have_count(0, timeout=START_MS)


def shown_number(text):
    return float(text.replace("−", "-").replace(",", ""))
