import hashlib
import subprocess
import zipfile

import pytest

from quakemag_web.site import BuildError, DownloadSources, fetch
from quakemag_web.site.pins import Pin
from tests.browser.driver import serving

CONTENT = b"the right bytes"
PIN = Pin("thing", "1", "thing.whl", hashlib.sha256(CONTENT).hexdigest(), "pip", "container==1", True)


@pytest.fixture
def registry(monkeypatch):
    """Stands in for pip. It holds the members of one package, or has no such package while it is empty."""
    members = {}

    def download(pin, folder):
        if members:
            with zipfile.ZipFile(folder / "container.whl", "w") as archive:
                for name, content in members.items():
                    archive.writestr(name, content)
        return subprocess.CompletedProcess([], 0, "", "" if members else "No matching distribution")

    monkeypatch.setattr(fetch, "download_package", download)
    return members


@pytest.fixture
def distribution(tmp_path):
    folder = tmp_path / "distribution"
    folder.mkdir()
    with serving(folder) as url:
        yield folder, url


@pytest.fixture
def get(tmp_path, distribution, registry):
    def get(**options):
        sources = DownloadSources(cache=tmp_path / "cache", pyodide_url=distribution[1], **options)
        return fetch.fetch([PIN], sources, lambda _: None)[PIN.file]

    return get


def test_a_file_is_taken_out_of_its_container_and_then_from_the_cache(get, registry):
    registry["deep/inside/thing.whl"] = CONTENT
    assert get().read_bytes() == CONTENT
    registry.clear()
    assert get().read_bytes() == CONTENT


def test_a_damaged_cache_is_replaced(get, registry):
    registry["thing.whl"] = CONTENT
    get().write_bytes(b"damaged")
    assert get().read_bytes() == CONTENT


def test_a_given_folder_needs_no_registry(get, tmp_path):
    (tmp_path / "thing.whl").write_bytes(CONTENT)
    assert get(pyodide_dir=tmp_path).read_bytes() == CONTENT


def test_the_distribution_serves_when_the_registry_has_the_wrong_bytes(get, registry, distribution):
    registry["thing.whl"] = b"altered"
    (distribution[0] / "thing.whl").write_bytes(CONTENT)
    assert get().read_bytes() == CONTENT


def test_failure_names_every_source_and_caches_nothing(get, distribution, tmp_path):
    (distribution[0] / "thing.whl").write_bytes(b"altered")
    with pytest.raises(BuildError, match=r"(?s)thing\.whl.*No matching distribution.*SHA-256.*--pyodide-dir"):
        get()
    assert not list(tmp_path.glob("cache/**/*.whl"))
