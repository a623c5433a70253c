from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

REAL_DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Keep the browser tests in one process, since they share a built site and each engine needs a core."""
    for item in items:
        if item.path.parent.name == "browser":
            item.add_marker(pytest.mark.xdist_group("browser"))


@pytest.fixture(scope="session")
def real_file():
    """Find one of the real files that belong to other people and are kept beside the checkout."""

    def find(name):
        path = REAL_DATA / name
        if not path.exists():
            pytest.skip(f"{name} is third-party data, expected in {REAL_DATA}")
        return path

    return find
