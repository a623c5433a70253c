"""Start-up against a bare Pyodide, the bytes before it, and a slider's round trip: `python -m benchmarks.startup`."""

import argparse
import shutil
import statistics
import tempfile
from pathlib import Path

import numpy as np
from playwright.sync_api import Browser, Page, sync_playwright

from quakemag_web.site import Sources, build_site
from quakemag_web.site.fetch import fetch
from quakemag_web.site.pins import PINS
from tests.browser.driver import CHROMIUM_FLAGS, START_MS, serving
from tests.browser.install import ADVICE, find_chromium

_BARE_PAGE = """<!doctype html><script src="pyodide.js"></script>
<script>loadPyodide().then(() => { document.documentElement.dataset.state = "ready" })</script>"""

_WATCH_FOR_READY = """new MutationObserver(() => {
    if (document.documentElement?.dataset.state === "ready") window.readyMs ??= performance.now();
}).observe(document, {subtree: true, attributeFilter: ["data-state"]})"""

# From each input event until Python's answer is in the page, with a pause for painting between them.
_MOVE_SLIDER = """async (moves) => {
    const root = document.documentElement, times = [];
    for (let move = 0; move < moves; move++) {
        const slider = document.querySelector("#page input[type=range]");
        slider.value = +slider.min + (slider.max - slider.min) * (0.3 + 0.4 * move / moves);
        const started = performance.now();
        slider.dispatchEvent(new Event("input", {bubbles: true}));
        await new Promise((answered) => new MutationObserver((_, observer) => {
            if (!root.hasAttribute("data-busy")) answered(observer.disconnect());
        }).observe(root, {attributeFilter: ["data-busy"]}));
        times.push(performance.now() - started);
        await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted, 20)));
    }
    return times;
}"""


def write_bare_site(folder: Path) -> None:
    folder.mkdir()
    for path in fetch([pin for pin in PINS if pin.project == "pyodide"], Sources(), print).values():
        shutil.copy(path, folder)
    (folder / "index.html").write_text(_BARE_PAGE)


def seconds_to_ready(page: Page, url: str) -> float:
    page.add_init_script(_WATCH_FOR_READY)
    page.goto(url)
    page.wait_for_selector("html[data-state=ready]", state="attached", timeout=START_MS)
    return float(page.evaluate("readyMs")) / 1000


def start_once(browser: Browser, url: str) -> float:
    with browser.new_context() as context:
        return seconds_to_ready(context.new_page(), url)


def bytes_before_ready(page: Page) -> int:
    script = """() => [...performance.getEntriesByType("navigation"), ...performance.getEntriesByType("resource")]
        .filter((entry) => entry.name.startsWith("http") && entry.startTime < readyMs)
        .reduce((sum, entry) => sum + entry.encodedBodySize, 0)"""
    return int(page.evaluate(script))


def slider_times_ms(page: Page, route: str, moves: int) -> list[float]:
    page.evaluate("route => { location.hash = route }", route)
    page.wait_for_selector(f"html:not([data-busy]) #page-{route} canvas")
    page.wait_for_timeout(1000)
    times: list[float] = page.evaluate(_MOVE_SLIDER, moves)
    return times


def report(browser: Browser, root: str, rounds: int, moves: int) -> None:
    print(f"Chromium {browser.version}\nround   bare s    app s    ratio")
    ratios = []
    for number in range(1, rounds + 1):
        bare, app = start_once(browser, f"{root}bare/"), start_once(browser, f"{root}app/?lang=en")
        ratios.append(app / bare)
        print(f"{number:5} {bare:8.2f} {app:8.2f} {ratios[-1]:8.2f}")
    print(f"Median ratio: {statistics.median(ratios):.2f}")
    with browser.new_context() as context:
        page = context.new_page()
        seconds_to_ready(page, f"{root}app/?lang=en")
        print(f"Downloaded before ready: {bytes_before_ready(page) / 1e6:.1f} MB")
        for route in ("calculator", "compare"):
            median, slow = np.percentile(slider_times_ms(page, route, moves), [50, 95])
            print(f"Slider on {route}: median {median:.0f} ms, 95th percentile {slow:.0f} ms")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--moves", type=int, default=100, help="of each slider")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright, serving(scratch) as root:
        build_site(Path(scratch, "app"))
        write_bare_site(Path(scratch, "bare"))
        if not (program := find_chromium(playwright)):
            raise SystemExit(ADVICE)
        browser = playwright.chromium.launch(executable_path=program, args=CHROMIUM_FLAGS)
        report(browser, root, options.rounds, options.moves)


if __name__ == "__main__":
    main()
