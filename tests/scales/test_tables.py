import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import quakemag

PACKAGE = Path(quakemag.__file__).parent


@pytest.mark.parametrize("table", sorted((PACKAGE / "scales" / "data").iterdir()), ids=lambda path: path.name)
def test_each_table_opens_with_its_source(table):
    assert table.read_text(encoding="utf-8").startswith("# ")


def test_tables_are_read_late_and_from_a_zip(tmp_path):
    archive = shutil.make_archive(tmp_path / "core", "zip", PACKAGE.parent, PACKAGE.name)
    script = """
import sys
sys.path.insert(0, sys.argv[1])
from quakemag.scales import SCALES, tables
assert tables.__file__.startswith(sys.argv[1])
assert tables.read_table.cache_info().currsize == 0
print(SCALES["ml-richter"].magnitude(1, distance=100))
"""
    result = subprocess.run([sys.executable, "-c", script, archive], capture_output=True, text=True, check=True)
    assert float(result.stdout) == 3.0
