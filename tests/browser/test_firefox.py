"""The main path in the system's Firefox. Playwright drives only its own build, so this speaks Marionette."""

import json
import socket
import subprocess
import time

import pytest

from tests.browser.driver import START_MS
from tests.browser.install import find_firefox

PREFERENCES = {
    "marionette.port": 0,
    "network.connectivity-service.enabled": False,
    "services.settings.server": "data:,",
}


def wait_for(condition):
    deadline = time.monotonic() + START_MS / 1000
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.1)
    return value


class Firefox:
    def __init__(self, stream):
        self.stream = stream
        self.receive()
        self.ask("NewSession")

    def receive(self):
        length = b"".join(iter(lambda: self.stream.read(1) or pytest.fail("Firefox has gone"), b":"))
        return json.loads(self.stream.read(int(length)))

    def ask(self, command, **parameters):
        message = json.dumps([0, 1, f"WebDriver:{command}", parameters]).encode()
        self.stream.write(b"%d:%s" % (len(message), message))
        self.stream.flush()
        *_, error, result = self.receive()
        assert error is None, error
        return result.get("value") if result else None

    def holds(self, expression):
        return wait_for(lambda: self.ask("ExecuteScript", script=f"return {expression}", args=[]))

    def act(self, command, selector, **parameters):
        (element,) = self.holds(f"document.querySelector({selector!r})").values()
        self.ask(command, id=element, **parameters)


@pytest.fixture(scope="module")
def firefox(tmp_path_factory):
    program, profile = (
        find_firefox() or pytest.skip("there is no Firefox on the PATH"),
        tmp_path_factory.mktemp("firefox"),
    )
    (profile / "user.js").write_text(
        "".join(f'user_pref("{name}", {json.dumps(value)});\n' for name, value in PREFERENCES.items())
    )
    with subprocess.Popen([program, "--headless", "--marionette", "--no-remote", "--profile", profile]) as process:
        try:
            port = wait_for(lambda: "".join(path.read_text() for path in profile.glob("MarionetteActivePort")))
            with socket.create_connection(("127.0.0.1", int(port)), START_MS / 1000) as connection:
                yield Firefox(connection.makefile("rwb"))
        finally:
            process.terminate()


@pytest.mark.parametrize("kind", ["hosted", "single file"])
def test_calculating_plotting_and_uploading(firefox, site, site_url, tmp_path, kind):
    firefox.ask(
        "Navigate", url=(site_url if kind == "hosted" else (site / "quakemag-offline.html").as_uri()) + "?lang=en"
    )
    state = firefox.holds("document.documentElement.dataset.state.replace('loading', '')")
    assert state == "ready", firefox.holds("document.getElementById('loading').innerText")
    firefox.act("ElementSendKeys", "#amplitude", text="0")
    assert firefox.holds("document.getElementById('magnitude').textContent == '7.02'")
    assert firefox.holds(
        "document.querySelector('#plot-calculator .bk-Figure, #plot-calculator .bk-Plot')?.offsetWidth > 200"
    )
    firefox.act("ElementClick", "nav a[href='#stations']")
    (tmp_path / "small.csv").write_text("event,station,ML\n1,A,3.0\n1,B,3.4\n")
    firefox.act("ElementSendKeys", "#report", text=str(tmp_path / "small.csv"))
    assert "+0.20" in firefox.holds("document.getElementById('deviations')?.textContent")
    if kind == "hosted":
        assert firefox.holds("document.getElementById('offline').textContent == 'Ready offline'")
