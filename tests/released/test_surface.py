"""What was released keeps working. The readings and spectra in the frozen folders are simulated."""

import json
import zipfile
from importlib import import_module
from pathlib import Path
from urllib.parse import parse_qsl

import pytest

from quakemag.calibration import read_corrections
from tests.released import surface
from tests.web.driver import Screen

FIRST = surface.INPUTS
RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/names.json"))


@pytest.fixture(scope="module")
def present():
    return surface.describe()


@pytest.mark.parametrize("part", ["names", "flags", "outputs", "inputs", "scales", "pages"])
@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_nothing_released_is_removed_or_changed(release, part, present):
    released = json.loads((release / f"{part}.json").read_text(encoding="utf-8"))
    assert released
    assert surface.breaks(part, released, present[part]) == []


@pytest.mark.parametrize(
    ("later", "is_break"),
    [
        (lambda a, b=1, c=2, *, d=3: None, False),
        (lambda a=0, b=1: None, False),
        (lambda a, b=2: None, True),
        (lambda a, b: None, True),
        (lambda a, c=2, b=1: None, True),
        (lambda a, *, b=1: None, True),
        (lambda x, b=1: None, True),
        (lambda a, b=1, *, c: None, True),
    ],
)
def test_a_changed_signature_is_a_break_and_a_widened_one_is_not(later, is_break):
    released = {"f": surface.parameters(lambda a, b=1: None)}
    assert surface.breaks("names", released, {"f": surface.parameters(later), "g": None}) == ["f"] * is_break


@pytest.mark.parametrize("line", (FIRST.parent / "0.2.0" / "manual_imports.txt").read_text().splitlines())
def test_what_a_released_manual_imported_is_still_there(line):
    _, module, _, names = line.split(maxsplit=3)
    assert all(hasattr(import_module(module), name) for name in names.split(", "))


def test_a_lost_name_column_or_choice_is_a_break():
    flag = {"nargs": None, "choices": ["a", "b"], "default": "a", "required": False}
    assert surface.breaks("names", {"f": None}, {}) == ["f"]
    assert surface.breaks("outputs", {"csv": ["a", "b"]}, {"csv": ["a", "c", "b"]}) == ["csv"]
    assert surface.breaks("outputs", {"csv": ["a", "b"]}, {"csv": ["a", "b", "c"]}) == []
    assert surface.breaks("flags", {"q --x": flag}, {"q --x": flag | {"choices": ["a"]}}) == ["q --x"]
    assert surface.breaks("flags", {"q --x": flag}, {"q --x": flag, "q --y": flag | {"required": True}}) == ["q --y"]


@pytest.mark.parametrize(
    ("link", "shown"),
    [
        # lg(10/20) + 1.66 lg 50 + 3.3
        ("calculator?scale=ms-prague&v=1", "5.82"),
        # lg(√(8² + 6²) / 19.14) + 1.66 lg 50 + 3.5
        ("calculator?components=two&v=1", "6.04"),
        ("compare?scales=ms-prague,ms-gb17740&amplitude=100&v=1", "6.82"),
        ("nomogram?amplitude=100&v=1", "7.02"),
        ("conversions?magnitude=4.25&v=1", "Tobyáš"),
        ("attenuation?q0=321&v=1", "321"),
    ],
)
def test_links_open_the_same_view(link, shown):
    screen = Screen(link)
    assert screen.view["address"] == link
    assert dict(parse_qsl(link.partition("?")[2])) == screen.app.page.inputs.changed | {"v": "1"}
    assert shown in screen.text()


def test_saved_work_opens_whole():
    screen = Screen("device").upload(("work.zip", (FIRST / "work.zip").read_bytes()), picker="work")
    with zipfile.ZipFile(FIRST / "work.zip") as archive:
        index = json.loads(archive.read("index.json"))
        files = {upload: [(names[0], archive.read(f"{upload}/0"))] for upload, names in index.items()}
    assert screen.open("calculator").text("magnitude") == "7.02"
    assert "6.17" in screen.open("sheet").text("mean-Ms")  # 6.02, and 0.30 more at the second station.
    assert "box" in screen.open("stations").text("by-region")
    assert screen.open("corrections").has("curve-card")
    assert all(name in screen.text() for name in ("corrections.json", "curve.csv", "STATION0.HYP"))
    assert screen.rows("corrected")
    assert "Region box" in screen.open("inversion").text()
    assert len(files) == 8
    assert {upload: list(screen.app.session.files[upload]) for upload in files} == files


def test_saved_corrections_keep_their_numbers():
    document = json.loads((FIRST / "corrections.json").read_text(encoding="utf-8"))
    corrections, notes = read_corrections(FIRST / "corrections.json")
    assert notes == []
    assert len(corrections.stations) > 10
    assert [entry.correction for entry in corrections.stations] == [row["correction"] for row in document["stations"]]
    assert corrections.curve.log_a0.tolist() == document["curve"]["log_a0"]
