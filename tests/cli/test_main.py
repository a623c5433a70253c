import csv
import io
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from quakemag.cli import main

TABLE = "Quake,Where,Size\n1,昆明,3.0\n1,B,3.4\n1,C,oops\n"
COLUMNS = ["--column", "station=Where", "--column", "magnitude=Size"]


@pytest.fixture
def table(tmp_path):
    (tmp_path / "t.csv").write_text(TABLE, encoding="utf-8")
    return str(tmp_path / "t.csv")


def test_deviations_as_csv_with_problems_on_standard_error(table, capsys):
    assert main(["deviations", table, *COLUMNS, "--format", "csv"]) == 0
    out, err = capsys.readouterr()
    first = next(csv.DictReader(io.StringIO(out)))
    expected = {
        "station": "B",
        "region": "all",
        "n": "1",
        "mean_deviation": "0.200000",
        "sd": "",
        "correction": "-0.200000",
    }
    assert first.items() >= (expected | {"enough_samples": "false"}).items()
    assert "t.csv, line 4" in err


def test_readings_as_json(table, capsys):
    assert main(["readings", table, *COLUMNS, "--format", "json"]) == 0
    rows = json.loads(capsys.readouterr().out)
    assert list(rows[0])[:7] == ["event", "network", "station", "type", "distance_km", "reported", "computed"]
    assert [(row["station"], row["reported"], row["computed"]) for row in rows] == [
        ("昆明", 3.0, None),
        ("B", 3.4, None),
    ]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["calc", "ms-gb17740", "--amplitude", "0", "--period", "20", "--distance", "50"], "above zero"),
        (["calc", "nonsense", "--amplitude", "1", "--distance", "50"], "ms-gb17740"),
        (["deviations", "absent.csv"], "absent.csv"),
        (["deviations", "TABLE"], "Use --column FIELD=HEADER"),
        (["deviations", "TABLE", "--column", "colour=Size"], "not a field"),
        (["deviations", "TABLE", "--column", "station=Nowhere", "--lang", "zh"], "没有“Nowhere”列"),
    ],
)
def test_bad_input_exits_2_with_one_message(arguments, cause, table, capsys):
    assert main([table if argument == "TABLE" else argument for argument in arguments]) == 2
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert cause in err


def test_chinese_survives_a_console_that_lacks_it(table):
    environment = os.environ | {"PYTHONIOENCODING": "cp1252", "PYTHONPATH": str(Path(__file__).parents[2] / "pycore")}
    command = [sys.executable, "-m", "quakemag", "deviations", table, *COLUMNS]
    assert "昆明".encode() in subprocess.run(command, env=environment, capture_output=True, check=True).stdout
