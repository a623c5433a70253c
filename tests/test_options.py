import pickle
from datetime import UTC, date, datetime, timedelta, timezone

import numpy as np
import pytest
from obspy import UTCDateTime

from quakemag import InputError, options
from quakemag.questions import Answers, Layout, Question


@pytest.mark.parametrize(
    ("check", "value", "expected"),
    [
        (options.as_names, "YN", ("YN",)),
        (options.as_names, "", ()),
        (options.as_names, np.array(["YN", "SC"]), ("YN", "SC")),
        (options.as_number, np.float32(2.5), 2.5),
        (options.as_count, 5.0, 5),
        (options.as_flag, np.True_, True),
    ],
)
def test_what_is_plainly_meant_is_accepted(check, value, expected):
    assert check(value, "option") == expected


@pytest.mark.parametrize(
    ("check", "value"),
    [
        (options.as_names, 5),
        (options.as_names, ["YN", None]),
        (options.as_number, "2.5"),
        (options.as_number, float("nan")),
        (options.as_number, 10**400),
        *((lambda value, name: options.as_numbers(value, 2, name), each) for each in (b"ab", {1, 2}, np.array(1.0))),
        (options.as_count, 2.5),
        (options.as_flag, "no"),
        (options.as_datetime, "yesterday"),
        (options.as_datetime, 5),
        (options.as_datetime, np.datetime64("NaT", "s")),
    ],
)
def test_anything_else_is_refused_by_name(check, value):
    with pytest.raises(InputError, match="option") as refusal:
        check(value, "option")
    assert refusal.value.field == "option"


def test_an_unknown_choice_is_refused_with_the_choices():
    with pytest.raises(InputError, match=r"curve cannot be 'node'\. Use one of: nodes, parametric\."):
        options.one_of("node", ("nodes", "parametric"), "curve")


@pytest.mark.parametrize(
    "time",
    [
        datetime(2023, 5, 23),
        date(2023, 5, 23),
        datetime(2023, 5, 23, 8, tzinfo=timezone(timedelta(hours=8))),
        np.datetime64("2023-05-23T00:00:00.000000000"),
        UTCDateTime(2023, 5, 23),
        "2023-05-23T08:00+08:00",
    ],
)
def test_every_kind_of_time_gives_the_same_instant(time):
    assert options.as_datetime(time, "time") == datetime(2023, 5, 23, tzinfo=UTC)


def test_a_question_survives_pickling():
    layout = Layout("day.csv", ["a"], [["1"]], [None])
    copy = pickle.loads(pickle.dumps(Question(Answers.gain(), "columns", layout)))
    assert (type(copy), str(copy), copy.topic, copy.field, copy.layout) == (
        Question,
        "Gain",
        "columns",
        "columns",
        layout,
    )
