"""What the readers accept as files and options, and what comes back from another process."""

import doctest
import io
import pickle
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import pandas as pd
import pytest

from quakemag import InputError, questions
from quakemag.readers import Question, ReadOptions, pipeline, read, read_steps
from quakemag.steps import finish
from quakemag.units import DISPLACEMENT_UNITS, DISTANCE_UNITS, VELOCITY_UNITS

TABLE = "a.csv", b"event,station,ML\n1,AAA,3.1\n1,BBB,x\n"
NO_UNIT = "b.csv", b"event,station,amplitude,distance_km\n1,AAA,3,80\n"


@pytest.mark.parametrize("module", [questions, pipeline])
def test_the_examples(module):
    failed, attempted = doctest.testmod(module)
    assert attempted
    assert not failed


@pytest.mark.parametrize(
    ("name", "value", "said"),
    [
        ("amplitude_unit", "microns", ", ".join(DISPLACEMENT_UNITS + VELOCITY_UNITS) + r"\.$"),
        ("amplitude_span", "peak_to_peak", "zero-to-peak, peak-to-peak"),
        ("distance_unit", "degrees", ", ".join((*DISTANCE_UNITS, "m"))),
        ("depth_unit", "KM", "km, m"),
        ("date_order", "DMY", "dmy, mdy, ymd"),
        ("decimal_mark", "comma", "Use one of"),
        ("encoding", "chinese-ish", "not a known text encoding"),
        ("encoding", "hex", "not a known text encoding"),
        ("encoding", 8, "not a known text encoding"),
        ("wood_anderson_gain", "2800", "number"),
        ("wood_anderson_gain", 0, "above zero"),
        ("columns", ["station"], "Mapping"),
    ],
)
def test_an_option_that_is_not_understood_is_refused(name, value, said):
    with pytest.raises(InputError, match=said) as raised:
        ReadOptions(**{name: value})
    assert raised.value.field == name


def test_columns_by_number_and_unknown_fields_whatever_the_format():
    report = read(("a.csv", b"event,who,ML\n1,AAA,3.1\n"), options=ReadOptions(columns={"station": 2}))
    assert report.readings.stations.code.tolist() == ["AAA"]
    with pytest.raises(InputError, match="staton"):
        read(("a.xml", b"<quakeml/>"), options=ReadOptions(columns={"staton": "A"}))
    with pytest.raises(InputError, match="ReadOptions, not dict"):
        read(TABLE, options={"amplitude_unit": "nm"})


def test_files_in_any_collection(tmp_path):
    paths = [tmp_path / "a.csv", tmp_path / "b.csv"]
    for path, code in zip(paths, ("AAA", "BBB"), strict=True):
        path.write_text(f"event,station,ML\n1,{code},3\n")
    pairs = [(path.name, bytearray(path.read_bytes())) for path in paths]
    for given in (paths, tuple(map(str, paths)), set(paths), iter(paths), [paths[:1], paths[1]], pairs, tuple(pairs)):
        assert read(given).readings.stations.code.tolist() == ["AAA", "BBB"]
    for one in (str(paths[0]), pairs[0], pd.read_csv(paths[0])):
        assert len(finish(read_steps(one)).readings) == 1


class DataFrame:
    """It has only the name of pandas's class."""

    __module__ = "pandas"


@pytest.mark.parametrize("given", [None, 3, b"a,b", {"a.csv": b""}, io.BytesIO(b"a,b"), ReadOptions(), DataFrame()])
def test_what_is_no_file_is_named(given):
    with pytest.raises(InputError, match=f"a path, .* of type {type(given).__name__}") as raised:
        read(TABLE, given)
    assert isinstance(raised.value, TypeError)


def test_text_in_place_of_bytes():
    with pytest.raises(InputError, match=r"a\.csv must be bytes"):
        read(("a.csv", TABLE[1].decode()))


def test_a_report_survives_pickling():
    report = read(TABLE)
    copy = pickle.loads(pickle.dumps(report))
    assert copy.readings.reported.tolist() == [3.1]
    assert [problem.line for problem in copy.problems] == [3]
    assert (copy.sources, copy.problems, copy.notes) == (report.sources, report.problems, report.notes)


def test_a_question_reaches_the_caller_and_the_pool_lives_on():
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        with pytest.raises(Question, match="in what unit") as raised:
            pool.submit(read, NO_UNIT).result()
        report = pool.submit(read, NO_UNIT, options=ReadOptions(amplitude_unit="um")).result()
    assert (raised.value.topic, raised.value.layout.headers[2]) == ("amplitude_unit", "amplitude")
    assert "单位" in raised.value.message.text("zh")
    assert report.readings.amplitude.tolist() == [3000]
