"""What the app holds on to, since the browser never takes Python's memory back."""

import gc
import io
import weakref
import zipfile

from quakemag_web.pages.stations.workspace import Workspace
from quakemag_web.state.saved import Work
from tests.web.driver import Screen


def test_the_stored_zip_refers_to_the_uploads_and_is_an_ordinary_one(monkeypatch):
    monkeypatch.setattr(zipfile.time, "time", lambda: 1.7e9)
    content, expected = b"event,station,ML\n" * 100, io.BytesIO()
    with zipfile.ZipFile(expected, "w") as archive:
        archive.writestr("index.json", '{"report": ["empty", "a.csv"]}')
        archive.writestr("report/0", b"")
        archive.writestr("report/1", content)
    pieces = Work(files={"report": [("empty", b""), ("a.csv", content)]}).files_part()
    assert b"".join(pieces) == expected.getvalue()
    assert any(piece is content for piece in pieces)


def test_a_new_filter_frees_the_old_result_without_waiting_for_the_collector(monkeypatch):
    monkeypatch.setattr("quakemag_web.pages.stations.workspace._MANY_MAGNITUDES", 0)
    screen = Screen("stations").click("example")
    workspace = screen.app.session.shared(Workspace)
    old = weakref.ref(workspace.deviations(workspace.upload.result))
    gc.disable()
    try:
        screen.fill(min_stations=7)
        assert old() is None
    finally:
        gc.enable()


def test_clearing_everything_frees_the_report_and_all_that_pages_derived_from_it():
    screen = Screen("stations").click("example")
    for page in ("station", "event", "check", "corrections", "yunnan"):
        screen.open(page)
    readings = weakref.ref(screen.app.session.shared(Workspace).upload.result.readings)
    screen.open("device").click("clear").click("clear")
    gc.collect()
    assert readings() is None
