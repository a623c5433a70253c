"""A slider's move until number and plot are painted, beside an earlier release: `python -m benchmarks.sliders`."""

import argparse
import tempfile
from pathlib import Path

import numpy as np
from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks import releases
from tests.browser.driver import CHROMIUM_FLAGS, Visit, serving
from tests.browser.install import ADVICE, find_chromium

_ROUTES = ("calculator", "compare", "attenuation")
_MOVES_IN_TURN = 10

# Notes the end of each frame that shows a stroke on a canvas, or Python's answer. It knows nothing of either release.
_WATCH_FRAMES = """{
    const nextFrame = requestAnimationFrame.bind(window), stroke = CanvasRenderingContext2D.prototype.stroke;
    const afterFrame = new MessageChannel(), awaited = new Set();
    let isInFrame = false;
    window.painted = {};
    window.requestAnimationFrame = (work) => nextFrame((time) => {
        isInFrame = true;
        afterFrame.port1.postMessage(null);
        work(time);
    });
    afterFrame.port2.onmessage = ({data}) => {
        isInFrame = false;
        if (awaited.delete(data)) painted[data] = performance.now();
    };
    window.changed = (part) => {
        if (awaited.has(part)) return;
        awaited.add(part);
        if (isInFrame) afterFrame.port1.postMessage(part);
        else nextFrame(() => afterFrame.port1.postMessage(part));
    };
    CanvasRenderingContext2D.prototype.stroke = function (...path) {
        changed("plot");
        stroke.apply(this, path);
    };
    new MutationObserver(() => document.documentElement.hasAttribute("data-busy") || changed("number"))
        .observe(document, {subtree: true, attributeFilter: ["data-busy"]});
}"""

# Each move begins at a random moment between two frames, and ends with the last frame that it changed.
_MOVE_SLIDER = """async (shares) => {
    const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms)), times = [];
    for (const share of shares) {
        const slider = document.querySelector("#page input[type=range]");
        slider.value = +slider.min + (slider.max - slider.min) * share;
        await pause(17 * Math.random());
        painted = {};
        const started = performance.now();
        slider.dispatchEvent(new Event("input", {bubbles: true}));
        while (!(painted.number && painted.plot)) {
            if (performance.now() - started > 10000) throw new Error("The number or the plot was never painted.");
            await pause(50);
        }
        await pause(40);
        times.push(Math.max(painted.number, painted.plot) - started);
    }
    return times;
}"""


def open_site(browser: Browser, url: str) -> Visit:
    context = browser.new_context(viewport={"width": 1280, "height": 1000})
    context.add_init_script(_WATCH_FRAMES)
    visit = Visit(context, url).start()
    visit.wait_for("[data-offline=offline_ready]")
    return visit


def move_times_ms(pages: list[Page], moves: int) -> list[list[float]]:
    """The pages take turns, so that a busy spell of the machine falls on both. The first turn only warms them up."""
    times: list[list[float]] = [[] for _ in pages]
    shares = 0.3 + 0.4 * (np.arange(moves + _MOVES_IN_TURN) * 0.382 % 1)
    for first in range(0, len(shares), _MOVES_IN_TURN):
        for page, own in zip(pages, times, strict=True):
            own += page.evaluate(_MOVE_SLIDER, shares[first : first + _MOVES_IN_TURN].tolist())
    return [own[_MOVES_IN_TURN:] for own in times]


def report(browser: Browser, root: str, moves: int) -> None:
    visits = [open_site(browser, f"{root}{name}/") for name in ("before", "now")]
    print(f"Chromium {browser.version}; median and 95th percentile of {moves} moves")
    print(f"{'':12}{'before, ms':>16}{'now, ms':>16}{'ratio':>16}")
    for route in _ROUTES:
        for visit in visits:
            visit.open(route)
            visit.page.wait_for_selector(f"#page-{route} canvas")
        before, now = np.percentile(move_times_ms([visit.page for visit in visits], moves), [50, 95], axis=1).T
        print(f"{route:12}{before[0]:8.1f}{before[1]:8.1f}{now[0]:8.1f}{now[1]:8.1f}", end="")
        print("".join(f"{ratio:8.2f}" for ratio in now / before))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    releases.add_options(parser, against="cbb3299")
    parser.add_argument("--moves", type=int, default=100, help="of each slider")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright, serving(scratch) as root:
        releases.write_sites(options, Path(scratch))
        if not (program := find_chromium(playwright)):
            raise SystemExit(ADVICE)
        browser = playwright.chromium.launch(executable_path=program, args=CHROMIUM_FLAGS)
        report(browser, root, options.moves)


if __name__ == "__main__":
    main()
