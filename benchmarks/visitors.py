"""A slider's delay on a Panel server while ten other visitors upload a report: `python -m benchmarks.visitors FILE`.

The ten are Bokeh clients in one other process, which send what a browser does and draw nothing: ten browsers would
measure this machine, not the server. The eleventh is Chromium.
"""

import argparse
import base64
import json
import multiprocessing
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import numpy as np
from bokeh.util.token import generate_jwt_token, generate_session_id
from playwright.sync_api import Page, sync_playwright
from websocket import create_connection

from tests.browser.driver import CHROMIUM_FLAGS, ServedVisit
from tests.browser.install import ADVICE, find_chromium
from tests.browser.servers import quakemag_panel

_PIECE_BYTES = 2**20
_PATIENCE_S = 300

# From the input event to the frame after Python's answer has been merged into the page.
_MOVE_SLIDER = """async (slider, share) => {
    const root = slider.closest(".root");
    slider.value = +slider.min + (slider.max - slider.min) * share;
    const started = performance.now();
    slider.dispatchEvent(new Event("input", {bubbles: true}));
    await new Promise((answered) => {
        const watch = new MutationObserver(() => root.hasAttribute("data-busy") || answered(watch.disconnect()));
        watch.observe(root, {attributeFilter: ["data-busy"]});
    });
    await new Promise(requestAnimationFrame);
    return performance.now() - started;
}"""


class Visitor:
    """A session on the stations page, over Bokeh's protocol: each message is a header, metadata and content."""

    def __init__(self, url: str) -> None:
        token = generate_jwt_token(generate_session_id())
        address = f"{url.replace('http', 'ws')}workbench/ws"
        self._socket = create_connection(address, _PATIENCE_S, subprotocols=["bokeh", token], http_no_proxy=["*"])
        self._receive("ACK")
        self._send("PULL-DOC-REQ", {})
        roots = self._receive("PULL-DOC-REPLY")["doc"]["roots"]
        (self._component,) = (root["id"] for root in roots if root["name"].endswith("ReactiveESM"))
        self._event("document_ready", {})
        self._post(type="request", isFirst=True, request={"serial": 1, "events": [["#", "#stations"]]})
        self._answer("view")

    def seconds_to_table(self, report: Path) -> float:
        content, started = report.read_bytes(), time.perf_counter()
        self._post(type="upload", picker="report", files=[[report.name, len(content)]])
        for start in range(0, len(content), _PIECE_BYTES):
            self._answer("received")
            piece = base64.b64encode(content[start : start + _PIECE_BYTES]).decode()
            self._post(type="upload", picker="report", content=piece)
        while 'id="deviations"' not in self._answer("view")["view"]["regions"].get("page", ""):
            if time.perf_counter() - started > _PATIENCE_S:
                raise TimeoutError("The report gave no table of deviations.")
        return time.perf_counter() - started

    def _send(self, kind: str, content: dict) -> None:
        for part in ({"msgid": generate_session_id(), "msgtype": kind}, {}, content):
            self._socket.send(json.dumps(part))

    def _receive(self, kind: str) -> dict:
        while True:
            header, _, content = (json.loads(self._socket.recv()) for _ in range(3))
            for _ in range(2 * header.get("num_buffers", 0)):
                self._socket.recv()
            if header["msgtype"] == kind:
                return content

    def _event(self, name: str, values: dict) -> None:
        event = {"type": "event", "name": name, "values": {"type": "map", "entries": list(values.items())}}
        self._send("PATCH-DOC", {"events": [{"kind": "MessageSent", "msg_type": "bokeh_event", "msg_data": event}]})

    def _post(self, **message: object) -> None:
        text = json.dumps(message | {"from": self._component})
        self._event("data_event", {"model": {"id": self._component}, "data": text})

    def _answer(self, kind: str) -> dict:
        while True:
            for event in self._receive("PATCH-DOC")["events"]:
                if event["kind"] == "MessageSent":
                    answer = json.loads(dict(event["msg_data"]["values"]["entries"])["data"])
                    if answer["type"] == kind:
                        return answer


def upload_together(url: str, report: Path, count: int, connected) -> list[float]:
    visitors = [Visitor(url) for _ in range(count)]
    connected.set()
    with ThreadPoolExecutor(count) as threads:
        return list(threads.map(lambda visitor: visitor.seconds_to_table(report), visitors))


def move_ms(page: Page, number: int) -> float:
    page.wait_for_timeout(30)
    return page.locator("#page input[type=range]").first.evaluate(_MOVE_SLIDER, 0.3 + 0.4 * (number * 0.382 % 1))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("report", type=Path)
    parser.add_argument("--visitors", type=int, default=10)
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    spawning = multiprocessing.get_context("spawn")
    with (
        quakemag_panel() as url,
        spawning.Manager() as shared,
        ProcessPoolExecutor(1, spawning) as others,
        sync_playwright() as playwright,
    ):
        if not (program := find_chromium(playwright)):
            raise SystemExit(ADVICE)
        browser = playwright.chromium.launch(executable_path=program, args=CHROMIUM_FLAGS)
        page = ServedVisit(browser.new_context(), url).start().page
        alone_s = [Visitor(url).seconds_to_table(options.report) for _ in range(2)][-1]  # The first one warms up.
        idle, busy, uploads = [move_ms(page, number) for number in range(60)][10:], [], []
        for _ in range(options.rounds):
            connected = shared.Event()
            uploading = others.submit(upload_together, url, options.report, options.visitors, connected)
            connected.wait(_PATIENCE_S)
            while not uploading.done():
                busy.append(move_ms(page, len(busy)))
            uploads += uploading.result()
    print(f"{'Slider':24}{'moves':>8}{'median, ms':>12}{'95th, ms':>12}{'longest, ms':>12}")
    for name, times in (("alone", idle), (f"beside {options.visitors} uploads", busy)):
        print(f"{name:24}{len(times):8}" + "".join(f"{ms:12.0f}" for ms in np.percentile(times, [50, 95, 100])))
    print(f"From upload to table: {alone_s:.2f} s alone; together, median {np.median(uploads):.2f} s, ", end="")
    print(f"longest {max(uploads):.2f} s")


if __name__ == "__main__":
    main()
