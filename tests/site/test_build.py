import pytest

from quakemag_web.scripts import STATIC
from quakemag_web.site import BuildError, DownloadSources, build_site, fetch
from quakemag_web.site.archives import read_members
from quakemag_web.site.pins import PINS


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    build_site(folder)
    return folder


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_a_second_build_needs_no_network_and_leaves_no_stale_file(built, monkeypatch):
    first = contents(built)
    (built / "assets" / "old.pack").write_bytes(b"stale")
    monkeypatch.setattr(fetch._Downloads, "find", lambda *_: pytest.fail("it went beyond the cache"))
    build_site(built)
    assert contents(built) == first


def test_every_part_has_its_licence(built):
    text = (built / "licences.txt").read_text(encoding="utf-8-sig")
    assert [pin.project for pin in PINS if f"=\n{pin.project}" not in text] == []
    for wording in (
        "Mozilla Public License",
        "made with Natural Earth",
        "PYTHON SOFTWARE FOUNDATION",
        "NumPy Developers",
        "quakemag contributors",
    ):
        assert wording in text


def test_the_components_copy_of_morphdom_is_the_pinned_one():
    (archive,) = fetch.fetch([pin for pin in PINS if pin.project == "morphdom"], DownloadSources(), print).values()
    pinned = read_members(archive, "package/dist/morphdom-umd.min.js".__eq__)
    assert list(pinned.values()) == [(STATIC / "vendor/morphdom.js").read_bytes()]


def test_a_folder_of_other_files_is_left_alone(tmp_path):
    (tmp_path / "index.html").write_text("mine")
    with pytest.raises(BuildError, match="holds other files"):
        build_site(tmp_path)
    assert (tmp_path / "index.html").read_text() == "mine"
