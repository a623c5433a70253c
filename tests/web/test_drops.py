"""A file that is dropped on any page goes, by its content, to the page that can use it."""

import gzip
import io
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from quakemag.waveforms.examples import example_files
from tests.web.driver import Screen

ROOT = Path(__file__).parents[2]
RELEASED = ROOT / "tests/released/cbb3299"
REPORT = (ROOT / "tests/readers/china/data/plain.txt").read_bytes()
TABLE = "事件,台站,震级\n1,BAS,3.0\n1,MAS,3.4\n1,TNC,3.2\n"
STATIONS = b"station,latitude,longitude\nBAS,25.1,99.1\nMAS,24.4,98.6\n"
CURVE = b"distance,-lgA0\n10,1.5\n100,3.0\n300,4.0\n"
REGIONS = (ROOT / "pycore/quakemag/yunnan/data/yunnan_regions.geojson").read_bytes()
CORRECTIONS = (RELEASED / "corrections.json").read_bytes()


def zipped(*files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files:
            archive.writestr(name, content)
    return buffer.getvalue()


def held(screen):
    return {upload: [name for name, _ in files] for upload, files in screen.app.session.files.items()}


@pytest.mark.parametrize(
    ("content", "page", "upload"),
    [
        (REPORT, "stations", "report"),
        (gzip.compress(REPORT), "stations", "report"),
        (TABLE.encode("gbk"), "stations", "report"),
        ((TABLE + "2,BAS,3.0\n" * 6000).encode("utf-16"), "stations", "report"),
        ((RELEASED / "spectra.csv").read_bytes(), "inversion", "spectra"),
        (CORRECTIONS, "corrections", "saved-corrections"),
        (b"station,correction\nBAS,0.2\n", "corrections", "saved-corrections"),
        (CURVE, "corrections", "curve-file"),
        (REGIONS, "stations", "regions-file"),
        (STATIONS, "stations", "station-list"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_each_kind_finds_its_page_whatever_it_is_called(content, page, upload):
    screen = Screen("learn").drop(("file.dat", content))
    assert (screen.view["page"], held(screen)) == (page, {upload: ["file.dat"]})


def test_records_take_all_that_comes_with_them():
    files = [("stations.csv", STATIONS), *example_files()]
    screen = Screen("compare").drop(*((f"night/{name}", content) for name, content in files))
    assert (screen.view["page"], len(held(screen)["records"])) == ("waveforms", len(files))
    screen = Screen("stations").drop(("night.zip", zipped(*files)))
    assert (screen.view["page"], held(screen)) == ("waveforms", {"records": ["night.zip"]})


def test_a_page_keeps_what_it_can_use_itself():
    assert Screen("check").drop(("a", REPORT)).view["page"] == "check"
    assert held(Screen("waveforms").drop(("a", REPORT))) == {"records": ["a"]}
    assert held(Screen("waveforms").drop(("a", TABLE.encode()))) == {"report": ["a"]}
    assert held(Screen("sheet").drop(("a", CORRECTIONS))) == {"notebook-corrections": ["a"]}


def test_a_mixed_folder_is_shared_out_and_what_is_left_is_named():
    files = {"list.csv": STATIONS, "day.csv": TABLE.encode(), "photo.jpg": b"\xff\xd8\xff\0\0", ".DS_Store": b"\0"}
    screen = Screen("learn").drop(*files.items())
    assert (screen.view["page"], held(screen)) == ("stations", {"report": ["day.csv"], "station-list": ["list.csv"]})
    assert "list.csv was opened as station coordinates. Not used: photo.jpg." in screen.text()


def test_saved_work_is_opened():
    screen = Screen("learn").drop(("work", (RELEASED / "work.zip").read_bytes()))
    assert screen.view["page"] == "device"
    assert "report" in held(screen)


def test_a_table_with_unknown_headers_is_asked_about():
    assert Screen("learn").drop(("a.csv", b"foo,bar,baz\n1,A,3.0\n1,B,3.1\n")).has("report-question")


@pytest.mark.parametrize(
    ("files", "said"),
    [
        ([("photo.jpg", b"\xff\xd8\xff\0\0")], "photo.jpg: not recognised"),
        ([("empty", b"")], "empty: not recognised"),
        ([], "holds no files"),
        ([("cut.json", CORRECTIONS[:200])], "cut.json"),
    ],
)
def test_what_cannot_be_used_is_named_and_changes_nothing(files, said):
    screen = Screen("learn").drop(*files)
    assert said in screen.root.xpath("//*[@class='toast error']")[0].text_content()
    assert held(screen) == {}


def test_real_files_find_their_pages(real_file):
    for name, page in (("spectra/nw_iran.csv", "inversion"), ("quakeml/usgs_2013.quakeml", "stations")):
        assert Screen("learn").drop((name, real_file(name).read_bytes())).view["page"] == page


def test_the_detectors_wait_for_the_first_drop():
    script = "import sys; from quakemag_web.app import App; App().render(); print(*sys.modules)"
    command = [sys.executable, "-c", f"import sys; sys.path[:0] = {sys.path!r}; {script}"]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    assert "quakemag_web.pages.calculator" in loaded
    assert not {"quakemag_web.drops", "quakemag.readers", "quakemag.waveforms"} & set(loaded)


def test_a_mixed_drop_says_which_page_took_which():
    spectra = ("s.csv", (RELEASED / "spectra.csv").read_bytes())
    screen = Screen("learn").drop(("day.csv", TABLE.encode()), *example_files(), spectra)
    assert (screen.view["page"], list(map(len, held(screen).values()))) == ("waveforms", [1, 1, 3])
    assert (
        "The page “Measure magnitudes” took simulated.mseed, simulated-stations.xml, simulated-event.xml. "
        "The page “Stations” took day.csv. The page “Invert spectra” took s.csv."
    ) in screen.text()


def test_a_file_that_fails_on_a_page_out_of_sight_is_named():
    screen = Screen("learn", "zh").drop(("day.csv", TABLE.encode()), ("cut.json", CORRECTIONS[:200]))
    said = screen.root.xpath("//*[@class='toast error']")[0].text_content()
    assert "cut.json" in said and "“台站偏差”页面已接收 day.csv" in said


def test_what_comes_with_saved_work_is_said_to_be_unused():
    screen = Screen("learn").drop(("day.csv", TABLE.encode()), ("work", (RELEASED / "work.zip").read_bytes()))
    assert "work was opened as saved work. Not used: day.csv." in screen.text()


def test_many_reports_that_come_with_waveforms_are_all_read():
    days = [(f"{day}.csv", f"event,station,ML\n{day},A,3.0\n{day},B,3.2\n".encode()) for day in range(12)]
    kept = held(Screen("learn").drop(*example_files(), *days))
    assert (kept["report"], len(kept["records"])) == ([name for name, _ in days], 3)
