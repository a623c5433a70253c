"""The net under a misread: our event magnitudes against the file's own."""

from dataclasses import replace

import numpy as np
import pytest

from quakemag.network import Choices, Tick, station_magnitudes
from quakemag.network.known_offsets import remedy
from quakemag.network.magnitudes import with_usual_scales
from quakemag.readers import read
from quakemag.readings import Motion
from tests.network.made_up import at_100_km, readings

TRUE = [1.9, 2.1, 2.4, 2.8]


def one_event(values, theirs=2.3, **columns):
    return readings([(1, f"S{n}", value) for n, value in enumerate(values)], event_magnitude=theirs, **columns)


def doubts(found):
    return [str(doubt.message) for doubt in station_magnitudes(found).doubts]


@pytest.mark.parametrize(
    ("values", "theirs"),
    [(TRUE, 2.3), (TRUE, 2.2), ([3.0, 3.1, 3.2, 3.4, 4.5], 3.2), ([3.1], 3.6)],
    ids=["mean", "rounded median", "median", "one of many stations"],
)
def test_what_rounding_and_averaging_explain_is_no_doubt(values, theirs):
    assert doubts(one_event(values, theirs)) == []


@pytest.mark.parametrize(
    ("values", "theirs", "cause"),
    [
        ([4.0, 4.0, 4.0, 5.0, 4.0], 4.7, "lost their decimals"),
        ([5.8, 5.9, 5.7, 5.8, -0.4], 5.82, "pull the mean"),
        (TRUE, 2.7, "a column is misread"),
    ],
)
def test_a_difference_is_given_its_likely_cause(values, theirs, cause):
    (message,) = doubts(one_event(values, theirs))
    assert cause in message and f"{theirs:.2f}" in message


def test_one_bad_event_among_many_is_named_unless_the_user_has_been_at_it():
    rows = [(f"E{event}", f"S{n}", value) for event in range(9) for n, value in enumerate(TRUE)]
    found = readings(rows, event_magnitude=np.repeat([2.3] * 8 + [3.3], 4))
    (message,) = doubts(found)
    assert "1 of 9 events: E8 (2.30 against 3.30)" in message
    assert doubts(Choices(ticks=(Tick("E8", "S0", "ML", False),)).apply(found)) == []


def test_the_catalogues_magnitude_counts_only_if_it_is_of_the_same_type():
    found = one_event(TRUE, np.nan)
    for kind, count in (("Ml", 1), ("Mw", 0)):
        events = replace(found.events, magnitude=np.array([4.0]), magnitude_type=np.array([kind], dtype=object))
        assert len(doubts(replace(found, events=events))) == count


@pytest.mark.parametrize("printed", [TRUE, [np.nan] * 4], ids=["station magnitudes", "only the event's"])
@pytest.mark.parametrize(
    ("true_unit", "stated_unit"),
    [("wa-m", "m"), ("wa-mm", "mm"), ("wa-mm", "m"), ("nm", "um"), ("um", "nm"), ("nm", "m"), ("nm", "wa-mm")],
)
def test_a_wrong_unit_is_found_with_the_one_that_mends_it(true_unit, stated_unit, printed):
    nanometres = {"nm": 1, "um": 1e3, "mm": 1e6, "m": 1e9, "wa-mm": 1e6 / 2080, "wa-m": 1e9 / 2080}
    right = one_event(printed, **at_100_km(TRUE))
    bare = replace(right, amplitude=right.amplitude / nanometres[true_unit])
    wrong = replace(bare, amplitude=bare.amplitude * nanometres[stated_unit])
    (doubt,) = station_magnitudes(wrong).doubts
    assert remedy(doubt.slip, doubt.offset, "ML", wrong, bare) == {"amplitude_unit": true_unit}
    assert station_magnitudes(right).doubts == []


def test_a_blank_has_its_true_reason():
    columns = at_100_km(TRUE) | {
        "motion": [Motion.WOOD_ANDERSON, Motion.UNKNOWN, Motion.VELOCITY, Motion.WOOD_ANDERSON]
    }
    found = station_magnitudes(one_event([np.nan] * 4, np.nan, **columns | {"distance_km": [100, 100, 100, np.nan]}))
    reasons = [str(problem.reason) for problem in found.problems]
    assert [why and str(why) for why in found.why_blank] == [None, *reasons]
    assert all(word in reason for word, reason in zip(("no unit", "velocity", "distance"), reasons, strict=True))


@pytest.mark.parametrize(
    "name",
    [
        *("china/changning_2019_csf.txt", "china/gansu_2023.txt", "china/yunnan_2018.dat", "gse2/two_events.txt"),
        *("isf/antelope_relocations.txt", "isf/ipe_2024.txt", "isf/isc_1967.isf", "isf/isc_tunisia.dat"),
        *("nordic/bergen_nordic2.sfile", "nordic/colombia_older.out", "nordic/venezuela_spec.out"),
        *("other/hypoinverse.arc", "quakeml/usgs_2013.quakeml", "scml/ga_2017.xml", "scml/geonet_2016.xml"),
    ],
)
def test_sound_real_files_are_compared_and_raise_no_alarm(name, real_file):
    found = read(real_file(name)).readings
    assert list(with_usual_scales(station_magnitudes(found)).doubts) == []
    assert station_magnitudes(replace(found, event_magnitude=found.event_magnitude + 0.6)).doubts


def test_yellowstones_rows_with_a_correction_in_place_of_the_magnitude_are_caught(real_file):
    # In event 60037062 the column SML holds 0.17, 0.06 … and the magnitudes, about 2.3, stand under SnrE.
    (doubt,) = station_magnitudes(read(real_file("yellowstone/amplitudes.csv")).readings).doubts
    assert (doubt.events[0], doubt.is_general) == ("60037062", False)


def test_a_local_scale_far_beyond_its_range_proves_no_slip():
    assert doubts(one_event(TRUE, **at_100_km(TRUE) | {"distance_km": 1200})) == []
