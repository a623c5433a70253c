"""Station ids are printed, looked up, unified and selected by one set of rules."""

import pytest

from quakemag.stations import (
    StationId,
    as_station,
    find_stations,
    select_stations,
    selects_channel,
    station_name,
    unify_stations,
)

SPELLINGS = ["XX.AAA", "xx.aaa", "XX.AAA.00.BHZ", "XX.AAA..BHZ", "XX.AAA.BHZ", "XX_AAA_00_BHZ", "FDSN:XX_AAA__B_H_Z"]
BARE_SPELLINGS = ["AAA", "aaa.", "AAA.BHZ", "AAA.00.BHZ"]


def test_a_name_has_its_network_where_that_is_known():
    assert (station_name("XX", "AAA"), station_name("", "AAA")) == ("XX.AAA", "AAA")
    assert as_station(("xx", "aaa", "00", "BHZ")) == as_station("XX.AAA.00.BHZ") == StationId("XX", "AAA")


def test_codes_that_are_given_apart_are_not_parsed_again():
    assert as_station(("ABC", "SHZ")) == StationId("ABC", "SHZ")


@pytest.mark.parametrize("spelling", SPELLINGS + BARE_SPELLINGS)
def test_every_spelling_means_the_same_station_to_every_rule(spelling):
    assert find_stations([spelling], ["XX.BBB", "XX.AAA"]) == [1]
    assert find_stations(["XX.AAA"], ["XX.BBB", spelling]) == [1]
    assert unify_stations([spelling, "XX.AAA"]) == [StationId("XX", "AAA")] * 2
    assert select_stations([("XX", "BBB"), ("XX", "AAA"), ("", "AAA")], [spelling]) == [False, True, True]


@pytest.mark.parametrize(
    ("wanted", "known", "one_to_one", "shared"),
    [
        (["XX.AAA"], ["YY.AAA"], [None], [None]),
        (["AAA"], ["XX.AAA", "YY.AAA"], [None], [None]),
        (["AAA"], ["XX.AAA", "AAA"], [1], [1]),
        (["AAA", "AAA"], ["XX.AAA", "XX.AAA"], [0, 0], [0, 0]),
        (["XX.AAA", "YY.AAA"], ["AAA"], [None, None], [0, 0]),
        (["XX.AAA", "AAA"], ["XX.AAA"], [0, None], [0, 0]),
        (["XX.AAA"], ["YY.AAA", "AAA"], [None], [1]),
        (["AAA"], [], [None], [None]),
    ],
)
def test_the_code_alone_decides_only_where_it_is_unambiguous(wanted, known, one_to_one, shared):
    assert find_stations(wanted, known) == one_to_one
    assert find_stations(wanted, known, one_to_one=False) == shared


def test_a_bare_code_stays_apart_from_two_networks():
    assert [each.name for each in unify_stations(["AAA", "XX.AAA", "YY.AAA"])] == ["AAA", "XX.AAA", "YY.AAA"]


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        ([], []),
        (["AAA"], ["XX.AAA", "YY.AAA", "AAA"]),
        (["XX.AAA"], ["XX.AAA", "AAA"]),
        (["XX.*"], ["XX.AAA", "XX.ABC"]),
        (["A?C", "st. john"], ["XX.ABC", "St. John"]),
    ],
)
def test_stations_are_selected_by_name_or_pattern(names, expected):
    known = ["XX.AAA", "YY.AAA", "AAA", "XX.ABC", "St. John"]
    assert [name for name, chosen in zip(known, select_stations(known, names), strict=True) if chosen] == expected


@pytest.mark.parametrize(
    ("pattern", "at_00", "at_blank"),
    [
        *((each, True, True) for each in ("*", "xx.*", "XX.AAA", "AAA", "BH?", "*.BHZ", "AAA.BH?", "XX.AAA.BHZ")),
        *((each, True, False) for each in ("XX.AAA.00.BHZ", "*.00.*", "AAA.00.BHZ", "XX_AAA_00_BHZ")),
        *((each, False, True) for each in ("XX.AAA..BHZ", "XX.AAA.--.BHZ", "FDSN:XX_AAA__B_H_Z")),
        *((each, False, False) for each in ("", "XX", "YY.AAA", "AAA.BHN", "HH?", "BBB.BHZ")),
    ],
)
def test_channels_are_selected_by_name_or_pattern(pattern, at_00, at_blank):
    assert selects_channel(pattern, ("XX", "AAA", "00", "BHZ")) == at_00
    assert selects_channel(pattern, ("XX", "AAA", "", "BHZ")) == at_blank
