"""The Panel component from Python: its parameters, its results, and what a page may send it."""

import asyncio
import base64
import doctest
import json
import math
import threading
from types import SimpleNamespace

import obspy
import pandas
import panel as pn
import pytest
from bokeh.document import Document
from bokeh.models import Plot

from quakemag import InputError
from quakemag.attenuation.examples import simulated_spectra_csv
from quakemag.charts import basemap
from quakemag.cli import main
from quakemag.waveforms.examples import EXAMPLE_MAGNITUDE, example_files
from quakemag_web import Workbench, served, workbench
from quakemag_web.hosts.remote import ServerHost
from quakemag_web.hosts.uploads import HELD_UPLOADS

DAY = pandas.DataFrame({"event": [1, 1], "station": ["BAS", "MAS"], "ML": [3.0, 3.4]})


class Browser:
    """Stands in for the component's script. Long jobs are finished as code would have them."""

    def __init__(self, bench):
        self.bench, self.model, self.messages = bench, bench.get_root(Document()), []
        display = bench.screen.displays[self.model.id]
        display.send = lambda text: self.messages.append(json.loads(text))
        display.host.run = lambda work, then, is_long=False: (work(), then())

    def post(self, **message):
        self.bench.screen.receive(message | {"from": self.model.id})
        return self.messages[-1]

    def act(self, name, value):
        return self.post(type="request", request={"serial": 1, "events": [[name, value]]})

    def upload(self, picker, name, content):
        if self.post(type="upload", picker=picker, files=[[name, len(content)]])["wantsMore"]:
            self.post(type="upload", picker=picker, content=base64.b64encode(content).decode())

    @property
    def status(self):
        return [each for each in self.messages if each["type"] == "view"][-1]["view"]["regions"]["status"]


def test_the_docstring_example_runs():
    outcome = doctest.testmod(workbench)
    assert (outcome.failed, outcome.attempted > 0) == (0, True)


def test_the_calculator_follows_its_parameters_and_they_follow_the_page():
    bench, seen = Workbench(amplitude=100), []
    assert bench.magnitude == pytest.approx(math.log10(100 / 20) + 1.66 * math.log10(50) + 3.5)
    browser = Browser(bench)
    bench.param.watch(lambda event: seen.append(event.new), ["distance", "page", "language"])
    browser.act("distance", "100")
    browser.act("distance", "1oo")
    assert bench.magnitude is None
    browser.act("language", "")
    browser.act("#", "#compare")
    assert seen == [100, "zh", "compare"]
    bench.param.update(page="calculator", scale="ml-richter", amplitude=1, distance=100)
    assert browser.messages[-1]["view"]["page"] == "calculator"
    assert (bench.scale, bench.amplitude, bench.distance) == ("ml-richter", 1, 100)
    with pytest.raises(ValueError, match="nowhere"):
        bench.page = "nowhere"
    with pytest.raises(TypeError, match="onstant"):
        bench.magnitude = 1


def test_a_widget_that_was_given_as_a_parameter_outlasts_typing_on_the_page():
    slider = pn.widgets.FloatSlider(start=1, end=1000, value=100)
    bench = Workbench(amplitude=slider)
    Browser(bench).act("amplitude", "5")
    slider.value = 1000
    assert round(bench.magnitude, 2) == 8.02


def test_a_setting_on_the_page_reaches_the_watched_deviations():
    bench, seen = Workbench(data=DAY), []
    assert bench.deviations.stations.correction == pytest.approx([0.2, -0.2])
    bench.param.watch(lambda event: seen.append(event.new), "deviations")
    browser = Browser(bench)
    browser.act("#", "#stations")
    assert seen == []
    browser.act("min_stations", "many")
    assert seen == [None]


def test_paths_obspy_objects_and_spectra_go_to_their_pages(tmp_path):
    for name, content in example_files():
        (tmp_path / name).write_bytes(content)
    bench = Workbench(data=tmp_path)
    assert bench.page == "waveforms"
    assert bench.measurements.event_magnitudes[0].magnitude == pytest.approx(EXAMPLE_MAGNITUDE, abs=0.02)
    origin = obspy.core.event.Origin(time="2009-08-24T00:20:05", latitude=47.7, longitude=12.7, depth=5000)
    bench = Workbench(data=[obspy.read(), obspy.read_inventory(), obspy.core.event.Event(origins=[origin])])
    assert set(bench.measurements.to_pandas()["station"]) == {"RJOB"}
    bench.data = ("spectra.csv", simulated_spectra_csv())
    assert (bench.page, bench.inversion is None) == ("inversion", False)


@pytest.mark.parametrize("content", [b"\0\1\2" * 99, b"event,station,ML\n"])
@pytest.mark.parametrize("page", ["stations", "calculator"])
def test_data_that_cannot_be_read_is_refused_and_loses_nothing(content, page):
    bench = Workbench(data=DAY, page=page)
    with pytest.raises(InputError, match=r"odd\.dat"):
        bench.data = ("odd.dat", content)
    assert "odd.dat" in str(bench.error)
    assert len(bench.readings) == 2
    bench.data = DAY
    assert bench.error is None


def test_each_document_gets_figures_of_its_own_and_no_way_to_name_a_path():
    bench = Workbench()
    models = [bench.get_root(Document()) for _ in range(2)]
    figures = [list(model.select({"type": Plot})) for model in models]
    assert [[figure.name for figure in own] for own in figures] == [["calculator"]] * 2
    assert figures[0] != figures[1]
    assert not {"data", "upload_limit_mb"} & set(models[0].data.properties())


def test_a_visitor_cannot_replace_the_base_map_of_all(monkeypatch):
    monkeypatch.setattr(basemap, "use", lambda _: pytest.fail("it was replaced"))
    browser = Browser(Workbench())
    browser.upload("#basemap", "map", b"\0\1\2" * 99)
    assert "map" in browser.status


def test_uploads_stop_at_their_stated_size_and_at_what_a_visit_may_hold(monkeypatch):
    browser, held = Browser(Workbench(upload_limit_mb=0.001)), []
    monkeypatch.setattr(browser.bench.screen.app, "receive_files", lambda _, files: held.extend(files))
    browser.post(type="upload", picker="report", files=[["a", 3]])
    assert (
        browser.post(type="upload", picker="report", content=base64.b64encode(b"four").decode())["wantsMore"] is False
    )
    assert "did not arrive whole" in browser.status
    for _ in range(HELD_UPLOADS + 1):
        browser.upload("report", "a", bytes(1000))
    assert len(held) == HELD_UPLOADS
    assert "can hold at most" in browser.status
    held.clear()
    browser.upload("report", "a", b"again")
    assert [file.read() for file in held] == [b"again"]


def test_the_command_listens_on_loopback_unless_told_otherwise(monkeypatch):
    calls = []
    monkeypatch.setattr(served, "serve", lambda *arguments: calls.append(arguments))
    assert main(["panel"]) == main(["panel", "--port=80", "--", "--basic-auth", "users.json"]) == 0
    assert calls == [("127.0.0.1", 5006, []), ("127.0.0.1", 80, ["--basic-auth", "users.json"])]
    assert main(["panel", "--upload-limit=0"]) == 2


def test_a_server_works_on_a_thread_but_touches_the_document_only_from_its_loop():
    async def visit():
        answered, may_finish = asyncio.Event(), threading.Event()

        def work():
            threads["work"] = threading.current_thread()
            may_finish.wait()

        def add_next_tick_callback(change):
            threads["document"] = threading.current_thread()
            change()

        context = SimpleNamespace(destroyed=False)
        document = SimpleNamespace(session_context=context, add_next_tick_callback=add_next_tick_callback)
        ServerHost(document, 1).run(work, answered.set)
        may_finish.set()
        await asyncio.wait_for(answered.wait(), 30)
        threads["loop"] = threading.current_thread()

    threads = {}
    # On a thread of its own, since Playwright may have left a loop running on this one.
    server = threading.Thread(target=asyncio.run, args=[visit()])
    server.start()
    server.join()
    assert threads["work"] is not threads["loop"] is threads["document"]
