import io
import json
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from quakemag_web.pages import ROUTES
from tests.web.driver import Screen

TABLE = b"x,y,z\n1,A,3.0\n1,B,3.4\n"
COLUMNS = {"report-column-0-0": "event", "report-column-0-1": "station", "report-column-0-2": "magnitude"}
# As release 0.1 wrote it. This must open in every later release.
VERSION_1 = {
    "inputs.json": '{"format": "quakemag-work", "version": 1, "language": "zh", "values": {"calculator": '
    '{"amplitude": "100"}, "stations": {"min_samples": "1"}, "report-answers": {"column:event": "x", '
    '"column:station": "y", "column:magnitude": "z"}}}',
    "index.json": '{"report": ["odd.csv"]}',
    "report/0": TABLE,
}


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def worked():
    return Screen().fill(amplitude=100).open("stations").upload(("odd.csv", TABLE)).fill(**COLUMNS, min_samples=1)


def assert_restored(screen):
    assert screen.open("calculator").text("magnitude") == "7.02"
    assert [row[:3] for row in screen.open("stations").rows("deviations")] == [["A", "1", "−0.20"], ["B", "1", "+0.20"]]


def test_inputs_settings_answers_and_the_upload_are_restored():
    assert_restored(Screen(stored=worked().stored))


def test_work_moves_to_another_device_as_a_file():
    saved = worked().open("device").click("save-work").saved["quakemag-work.zip"]
    other = Screen("device").upload(("work.zip", saved))
    assert_restored(other)
    assert_restored(Screen(stored=other.stored))


def test_version_1_opens_whole():
    screen = Screen("device").upload(("work.zip", zipped(VERSION_1)))
    assert screen.view["language"] == "zh-Hans"
    assert_restored(screen)


def test_clearing_asks_first_and_then_leaves_nothing():
    screen = worked().open("device").click("clear")
    assert screen.stored["files"]
    screen.click("clear")
    assert not any(screen.stored.values())
    assert "everything" in screen.stored
    assert not screen.open("stations").has("deviations")
    assert screen.open("calculator").text("magnitude") == "6.02"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "not work saved by quakemag"),
        (TABLE, "not work saved by quakemag"),
        (zipped(VERSION_1)[:-40], "damaged"),
        (zipped(VERSION_1 | {"index.json": '{"report": ["a", "b"]}'}), "damaged"),
        (zipped(VERSION_1 | {"inputs.json": '{"format": "quakemag-work", "version": 3}'}), "newer quakemag"),
    ],
)
def test_a_wrong_file_is_refused_and_nothing_is_lost(content, cause):
    screen = worked().open("device").upload(("work.zip", content))
    assert cause in screen.text()
    assert_restored(screen)


def test_unreadable_storage_gives_a_note_and_is_not_overwritten_unasked():
    stored = {"inputs": b'{"format": "quakemag-work", "version": 3}'}
    assert "could not be restored" in Screen(stored=stored).text()
    assert b'"version": 3' in stored["inputs"]


@pytest.mark.parametrize("page", ROUTES)
@settings(max_examples=12)
@given(data=st.data())
def test_a_page_opens_whatever_text_was_kept(page, data):
    names = sorted(set(Screen(page).root.xpath("//*/@name")))
    texts = st.sampled_from(["", "x", "-1", "0", "1e308", "nan", "1e-300", "２", "a,b"])
    odd = data.draw(st.dictionaries(st.sampled_from(names), texts, max_size=3)) if names else {}
    values = dict.fromkeys(Screen(page).app.session.values, odd)
    inputs = json.dumps({"format": "quakemag-work", "version": 1, "language": None, "values": values}).encode()
    assert Screen(page, stored={"inputs": inputs}).has(f"page-{page}")


def test_new_work_is_marked_so_that_release_0_2_refuses_it():
    """That release reads version 1. It would pass over today's ticks and units of single files without a word."""
    assert json.loads(worked().stored["inputs"])["version"] == 2
