"""Start-up against a bare Pyodide or another release, and the bytes before it: `python -m benchmarks.startup`."""

import argparse
import shutil
import statistics
import tempfile
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks import releases
from quakemag_web.site import DownloadSources
from quakemag_web.site.fetch import fetch
from quakemag_web.site.pins import PINS
from tests.browser.driver import CHROMIUM_FLAGS, START_MS, serving
from tests.browser.install import ADVICE, find_chromium

_BARE_PAGE = """<!doctype html><script src="pyodide.js"></script>
<script>loadPyodide().then(() => { document.documentElement.dataset.state = "ready" })</script>"""

_WATCH_FOR_READY = """new MutationObserver(() => {
    if (document.documentElement?.dataset.state === "ready") window.readyMs ??= performance.now();
}).observe(document, {subtree: true, attributeFilter: ["data-state"]})"""

_TEN_MEGABITS = {"offline": False, "latency": 40, "downloadThroughput": 1.25e6, "uploadThroughput": 1.25e6}


def write_bare_site(folder: Path) -> None:
    folder.mkdir()
    for path in fetch([pin for pin in PINS if pin.project == "pyodide"], DownloadSources(), print).values():
        shutil.copy(path, folder)
    (folder / "index.html").write_text(_BARE_PAGE)


def seconds_to_ready(page: Page, url: str) -> float:
    page.add_init_script(_WATCH_FOR_READY)
    page.goto(url)
    page.wait_for_selector("html[data-state=ready]", state="attached", timeout=START_MS)
    return float(page.evaluate("readyMs")) / 1000


def start_once(browser: Browser, url: str, link: dict | None = None) -> float:
    with browser.new_context() as context:
        page = context.new_page()
        if link:
            session = context.new_cdp_session(page)
            session.send("Network.enable")
            session.send("Network.emulateNetworkConditions", link)
        return seconds_to_ready(page, url)


def bytes_before_ready(page: Page) -> int:
    script = """() => [...performance.getEntriesByType("navigation"), ...performance.getEntriesByType("resource")]
        .filter((entry) => entry.name.startsWith("http") && entry.startTime < readyMs)
        .reduce((sum, entry) => sum + entry.encodedBodySize, 0)"""
    return int(page.evaluate(script))


def report(browser: Browser, root: str, rounds: int) -> None:
    print(f"Chromium {browser.version}\nround   bare s    app s    ratio   return s    ratio")
    ratios = []
    for number in range(1, rounds + 1):
        bare = start_once(browser, f"{root}bare/")
        with browser.new_context() as context:
            first = seconds_to_ready(page := context.new_page(), f"{root}now/?lang=en")
            downloaded = bytes_before_ready(page)
            page.wait_for_selector("#offline[data-offline=offline_ready]", timeout=START_MS)
            page.close()
            again = seconds_to_ready(context.new_page(), f"{root}now/?lang=en")
        ratios.append((first / bare, again / bare))
        print(f"{number:5} {bare:8.2f} {first:8.2f} {first / bare:8.2f} {again:10.2f} {again / bare:8.2f}")
    print(
        "Median ratio: {:.2f}, and {:.2f} on a return visit".format(*map(statistics.median, zip(*ratios, strict=True)))
    )
    print(f"Downloaded before ready: {downloaded / 1e6:.2f} MB")
    bare, app = (start_once(browser, root + path, _TEN_MEGABITS) for path in ("bare/", "now/?lang=en"))
    print(f"At 10 Mbit/s: bare {bare:.1f} s, the app {app:.1f} s, ratio {app / bare:.2f}")


def compare(browser: Browser, root: str, rounds: int) -> None:
    """First visits to two sites. They take turns to go first, and one round before these only warms up."""
    print(f"Chromium {browser.version}\nround  before s    now s    ratio")
    ratios = []
    for number in range(rounds + 1):
        order = ("before", "now") if number % 2 else ("now", "before")
        seconds = {name: start_once(browser, f"{root}{name}/?lang=en") for name in order}
        if number:
            ratios.append(seconds["now"] / seconds["before"])
            print(f"{number:5} {seconds['before']:9.2f} {seconds['now']:8.2f} {ratios[-1]:8.2f}")
    print(f"Median ratio: {statistics.median(ratios):.3f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=5)
    releases.add_options(parser, against=None)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright, serving(scratch) as root:
        releases.write_sites(options, Path(scratch))
        write_bare_site(Path(scratch, "bare"))
        if not (program := find_chromium(playwright)):
            raise SystemExit(ADVICE)
        browser = playwright.chromium.launch(executable_path=program, args=CHROMIUM_FLAGS)
        (compare if options.against else report)(browser, root, options.rounds)


if __name__ == "__main__":
    main()
