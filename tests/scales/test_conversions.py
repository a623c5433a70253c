import doctest
import math
from pathlib import Path

import numpy as np
import pytest

from quakemag.messages import InputError
from quakemag.scales.conversions import CONVERSIONS, get_conversion


@pytest.mark.parametrize(("ms", "mw"), [(5, 5.43), (6, 6.10), (7, 6.95), (8, 8.03)])
def test_di_giacomos_quoted_values(ms, mw):
    assert get_conversion("ms-mw-di-giacomo").convert(ms) == pytest.approx(mw, abs=0.005)


@pytest.mark.parametrize(
    ("id", "given", "by_hand"),
    [
        ("ml-ms-tobyas-mittag", 6, 5.5),
        ("ms-ml-tobyas-mittag", 2.6, 4),
        ("ml-ms-guo", 5, 4.57),
        ("ms-mw-scordilis", 6.1, 6.157),
        ("ms-mw-scordilis", 6.2, 6.218),
        ("ms-mw-scordilis", 8, 8),
        ("mb-mw-scordilis", 5, 5.28),
        ("ms-energy-gutenberg-richter", 8, 16.8),
    ],
)
def test_each_relation_worked_by_hand(id, given, by_hand):
    assert get_conversion(id).convert(given) == pytest.approx(by_hand)


def test_tobyas_and_mittag_round_trips():
    local = np.random.default_rng(1).uniform(0, 8, 50)
    surface = get_conversion("ml-ms-tobyas-mittag").convert(local)
    assert get_conversion("ms-ml-tobyas-mittag").convert(surface) == pytest.approx(local)


@pytest.mark.parametrize("conversion", CONVERSIONS.values(), ids=list(CONVERSIONS))
def test_arrays_match_numbers_and_every_relation_is_for_study(conversion):
    converted = conversion.convert([[4, 7], [math.nan, 5]])
    assert type(conversion.convert(7)) is float
    assert converted[0, 1] == pytest.approx(conversion.convert(7))
    assert math.isnan(converted[1, 0])
    assert conversion.in_range([5, math.nan]).tolist() == [True, False]
    assert conversion.warnings(5) == []
    assert "For study only" in str(conversion.caveats[0])


def test_the_edges_of_a_range_and_the_gap_between_two():
    scordilis = get_conversion("ms-mw-scordilis")
    assert scordilis.in_range([2.9, 3, 6.1, 6.15, 6.2, 8.2, 8.3]).tolist() == [0, 1, 1, 0, 1, 1, 0]
    assert [str(warning) for warning in scordilis.warnings([5, 8.3, 9])] == [
        "Ms 8.3 is outside this relation's range: 3.0 ≤ Ms ≤ 6.1, 6.2 ≤ Ms ≤ 8.2."
    ]


@pytest.mark.parametrize("magnitude", [65, math.inf, "six", [5, -99]])
def test_an_impossible_magnitude_is_refused(magnitude):
    with pytest.raises(InputError, match="from −10 to 12"):
        get_conversion("ml-ms-guo").convert(magnitude)


def test_an_unknown_id_lists_the_known_ones():
    with pytest.raises(InputError, match="ml-ms-guo"):
        get_conversion("guo")


def test_the_manual_agrees_with_the_records():
    manual = Path(__file__).parents[2] / "docs" / "conversions.md"
    assert [line for line in manual.read_text(encoding="utf-8").splitlines() if line.startswith("| `")] == [
        f"| `{id}` | {'; '.join(record.equations)} | {'; '.join(record.written_ranges) or 'unknown'} |"
        for id, record in CONVERSIONS.items()
    ]
    assert doctest.testfile(str(manual), module_relative=False, encoding="utf-8").failed == 0
