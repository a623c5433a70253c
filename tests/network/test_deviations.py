import pytest

from quakemag import InputError
from quakemag.network import Settings, deviations, station_magnitudes
from quakemag.network.examples import SIMULATED_BIASES, TEMPLATE_CSV, simulated_csv
from quakemag.readers import read
from tests.network.by_hand import yellowstone_table

SMALL = "event,station,type,mag\n1,B,ML,3.4\n1,A,ML,3.0\n1,C,Ml,3.2\n2,A,ML,2.0\n2,B,ML,2.6\n2,B,Ms,5\n3,C,ML,4\n"


def run(content, **settings):
    file = ("t.csv", content.encode()) if isinstance(content, str) else content
    return deviations(station_magnitudes(read(file).readings), Settings(**settings))


def test_a_table_small_enough_to_do_by_hand():
    result = run(SMALL, min_samples=2)
    table = result.stations
    assert result.events.magnitude == pytest.approx([3.2, 2.3])
    assert (list(table.station), list(table.n), list(table.enough_samples)) == (
        ["A", "B", "C"],
        [2, 2, 1],
        [True, True, False],
    )
    assert table.mean_deviation == pytest.approx([-0.25, 0.25, 0])
    assert table.correction == pytest.approx([0.25, -0.25, 0])
    assert table.sd == pytest.approx([0.0707107, 0.0707107, float("nan")], nan_ok=True)


def test_everything_read_is_used_or_excluded_for_a_reason():
    result = run(SMALL)
    assert (len(result.magnitudes), len(result.used)) == (7, 5)
    assert [(str(reason), count) for reason, count in result.excluded] == [
        ("Of another magnitude type", 1),
        ("Event has fewer than 2 stations", 1),
    ]
    assert "also has Ms" in str(result.notes[0])


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"min_stations": 4}, "fewer than 4 stations"),
        ({"magnitude_type": "mb"}, "There are: ML, Ms"),
        ({"min_samples": 0}, "1 or more"),
    ],
)
def test_too_little_data_is_an_error_that_says_what_is_missing(settings, cause):
    with pytest.raises(InputError, match=cause):
        run(SMALL, **settings)


def test_the_simulated_biases_are_recovered():
    table = run(("simulated.csv", simulated_csv(events=600))).stations
    assert table.mean_deviation == pytest.approx(SIMULATED_BIASES, abs=0.03)


def test_the_template_can_be_read_as_it_is():
    assert list(run(("template.csv", TEMPLATE_CSV)).stations.n) == [2, 2, 1]


def test_yellowstone_equals_an_independent_calculation(real_file):
    path = real_file("yellowstone/amplitudes.csv")
    table, expected = run(path).stations, yellowstone_table(path)
    assert (len(expected), list(table.station)) == (20, sorted(expected))
    for name, *values in zip(table.station, table.n, table.mean_deviation, table.sd, strict=True):
        assert values == pytest.approx(expected[name])
