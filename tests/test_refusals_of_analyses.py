"""The options of deviations, calibration and attenuation are checked, and their results survive pickling.

The reports and spectra here are simulated.
"""

import inspect
import pickle
import re
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta, timezone
from importlib import import_module

import numpy as np
import pytest

from quakemag import InputError, attenuation, calibration, network, readings
from quakemag.attenuation import (
    InversionSettings,
    QModel,
    Rules,
    SourceSettings,
    Spectra,
    Spreading,
    fit_sources,
    invert,
    read_spectra,
    read_spectra_steps,
    vary_spreading,
)
from quakemag.attenuation.examples import TEMPLATE_CSV, simulated_spectra_csv
from quakemag.attenuation.selection import select
from quakemag.calibration import (
    Corrections,
    Curve,
    StationCorrection,
    apply_corrections,
    calibrate,
    read_corrections,
    read_curve,
    write_corrections,
)
from quakemag.network import (
    Choices,
    Settings,
    Tick,
    check_report,
    deviations,
    needing_attention,
    station_magnitudes,
    yunnan_settings,
)
from quakemag.network.examples import simulated_csv
from quakemag.readers import read
from quakemag.readings import Component, Events, Motion, Readings, Stations, canonical_type, family_of
from quakemag.scales import DistanceKind, get_scale
from quakemag.steps import finish
from tests.calibration.simulate import analyse, chain_csv

RESULT, READINGS = analyse(chain_csv(events=60))
OURS = Corrections(stations=[StationCorrection(code="S1", correction=-0.25)])
TEMPLATE = ("spectra.csv", TEMPLATE_CSV)
SPECTRA = read_spectra(TEMPLATE).spectra
DAYS = read(
    (
        "days.csv",
        b"event,origin time,network,station,ML\n"
        b"1,2023-12-18 23:59:00,YN,AAA,3.0\n1,2023-12-18 23:59:00,YN,BBB,3.2\n1,2023-12-18 23:59:00,SC,CCC,3.7\n"
        b"2,2023-12-19 00:01:00,YN,AAA,4.0\n2,2023-12-19 00:01:00,YN,BBB,4.4\n",
    )
).readings


def event_magnitudes(chosen=DAYS, **settings):
    return deviations(station_magnitudes(chosen), Settings(**settings)).events.magnitude.round(6).tolist()


@pytest.fixture(scope="module")
def inversion():
    return invert(read_spectra(("simulated.csv", simulated_spectra_csv())).spectra)


def with_option(function, *arguments, **usual):
    return lambda **option: function(*arguments, **usual | option)


WRONG_OPTIONS = [
    (
        Settings,
        {
            "magnitude_type": ["ML"],
            "source": "Computed",
            "networks": 7,
            "stations": [1],
            "distance_km": 300,
            "depth_km": (0, "30"),
            "first_day": "yesterday",
            "last_day": 2023,
            "outlier_limit": "1",
            "drop_outliers": "no",
            "outlier_exceptions": ["AAA"],
            "min_stations": 2.5,
            "average": "Median",
            "magnitude_band": (2, np.nan),
            "table_band": (1, 2, 3),
            "regions": "yunan",
            "min_samples": "10",
        },
    ),
    (Choices, {"ignore_weights": "no", "ticks": ["AAA"], "stations_left_out": [3]}),
    (with_option(Tick, event="1", station="AAA", type="ML", used=True), {"used": "no", "reading": -1, "type": None}),
    (with_option(check_report, readings=READINGS), {"readings": RESULT, "magnitude_type": "Ms"}),
    (needing_attention, {"result": READINGS}),
    (
        with_option(calibrate, result=RESULT),
        {
            "result": READINGS,
            "readings": DAYS,
            "curve": "node",
            "anchor": (100, -3),
            "combination": "vector_sum",
            "level": 0,
            "distance_kind": "Epicentral",
        },
    ),
    (with_option(calibrate, RESULT, curve="nodes"), {"anchor": 100, "curve": get_scale("ms-prague")}),
    (
        with_option(apply_corrections, corrections=OURS, readings=READINGS),
        {"corrections": (OURS, []), "readings": RESULT, "scale": "ml", "magnitude_type": 1, "regions": "west"},
    ),
    (write_corrections, {"corrections": RESULT}),
    (with_option(Corrections.of, result=calibrate(RESULT)), {"result": OURS, "thin": "no", "level": "zero-sum"}),
    (
        with_option(Corrections, stations=[]),
        {
            "stations": {"AAA": 0.1},
            "method": "mean_deviation",
            "magnitude_type": None,
            "scale": 3,
            "curve": "nodes",
            "components": "vector_sum",
            "average": "average",
            "regions": "column",
            "distance_span_km": 100,
            "settings": {"min_stations": 2},
            "median_depth_km": "10",
        },
    ),
    (
        with_option(StationCorrection, code="AAA", correction=0.1),
        {"network": None, "code": 1, "region": 1, "correction": np.nan, "error": "0.1", "n": 1.5, "latitude": "25"},
    ),
    (with_option(Curve, [10, 100], [-2, -3]), {"distance_kind": "epi", "coefficients": (1, 2)}),
    (with_option(Curve.parametric, 1, 0, 3), {"span_km": (300, 10)}),
    (
        InversionSettings,
        {"spreading": (1, 0, 0.5), "rules": None, "solver": None, "misfit": "l1", "seed": 0.5, "motion": "vel"},
    ),
    (InversionSettings, {"regions": "column"}),
    (
        Rules,
        {
            "magnitude_range": 3,
            "max_depth_km": "30",
            "min_signal_to_noise": np.nan,
            "min_stations": 2.5,
            "min_events": None,
            "left_out": "AAA",
        },
    ),
    (SourceSettings, {"unit": "metres", "radiation": "0.6"}),
    (with_option(QModel, q0=100, eta=0.5), {"q0": "100", "eta": None}),
    (with_option(invert, spectra=SPECTRA), {"spectra": read_spectra(TEMPLATE), "settings": Rules()}),
    (with_option(read_spectra, TEMPLATE), {"options": {"encoding": "gbk"}}),
    (fit_sources, {"result": SPECTRA}),
    (with_option(vary_spreading, result=SPECTRA, settings=InversionSettings()), {"result": SPECTRA, "settings": None}),
    (with_option(replace, SPECTRA), {"motion": "Velocity", "amplitude": [1, 2], "hypocentral_km": ["near", "far"]}),
    (with_option(Stations.of, 2), {"code": ["A", "B", "C"], "latitude": "north"}),
    (with_option(replace, DAYS), {"events": ["1", "2"], "stations": None}),
    (with_option(Motion.of_unit, "wa-mm"), {"gain": "2080"}),
    (Component.of_channel, {"channel": 1}),
    (family_of, {"magnitude_type": None}),
]


@pytest.mark.parametrize(
    ("call", "name", "value"), [(call, *option) for call, options in WRONG_OPTIONS for option in options.items()]
)
def test_an_option_that_is_not_understood_is_refused_by_name(call, name, value):
    with pytest.raises(InputError) as caught:
        call(**{name: value})
    assert caught.value.field == name
    assert caught.value.message.text("zh") != caught.value.message.text("en")


@pytest.mark.parametrize(
    ("call", "said"),
    [
        (lambda: Settings(source="Computed"), "auto, reported, computed"),
        (lambda: calibrate(RESULT, curve="node"), "nodes, parametric"),
        (lambda: Events.of(1, depth=5), "depth_km"),
        (lambda: canonical_type(3), "str"),
        (lambda: Curve([100, 10], [-3, -2]), "ascending"),
        (lambda: Curve([10, 100], [-3]), "one finite lg A₀ for each"),
        (lambda: Spreading("1,0,0.5"), "3 numbers"),
        (lambda: Spreading(hinges_km=70), "2 numbers"),
        (lambda: InversionSettings(band_hz="1,20"), "2 numbers"),
        (lambda: InversionSettings(vs_km_s="3.5"), "finite number"),
        (lambda: SourceSettings(density_kg_m3=None), "finite number"),
    ],
)
def test_a_refusal_says_what_is_wanted(call, said):
    with pytest.raises(InputError, match=said):
        call()


def test_one_string_is_one_name_or_a_typed_list():
    assert event_magnitudes(networks="YN") == event_magnitudes(networks=["yn"]) == [3.1, 4.2]
    assert event_magnitudes(networks="YN,SC") == [3.3, 4.2]
    assert event_magnitudes(stations="AAA CCC.BHZ") == [3.35]
    assert event_magnitudes(Choices(stations_left_out="CCC").apply(DAYS)) == [3.1, 4.2]
    assert Readings.of(0, events=Events.of(0), stations=Stations.of(0), types="ML", files="a.csv").types == ["ML"]


@pytest.mark.parametrize("station", ["SC.CCC", "ccc", "SC.CCC.00.BHZ"])
def test_a_tick_takes_any_spelling_of_its_station_and_type(station):
    assert event_magnitudes(Choices(ticks=Tick(1, station, "ml", False)).apply(DAYS)) == [3.1, 4.2]


def test_a_list_stands_for_a_tuple():
    assert Settings(distance_km=[0, 300], networks=["YN"]) == Settings(distance_km=(0, 300), networks=("YN",))
    assert Settings(outlier_exceptions=[["1", "AAA"]]) == Settings(outlier_exceptions=("1", "AAA"))
    assert Settings(depth_km=np.array([0, np.inf])).describe()["depth_km"] == "0..inf"
    assert Spreading([1, 0, 0.5], np.array([67.5, 112.5])) == Spreading()
    assert hash(InversionSettings(band_hz=[1, 20], rules=Rules(magnitude_range=[3, 4.5]))) == hash(InversionSettings())


def test_a_day_is_taken_as_written_on_the_reports_own_clock():
    beijing = timezone(timedelta(hours=8))
    days = [
        "2023-12-19",
        date(2023, 12, 19),
        np.datetime64("2023-12-19T12:00"),
        datetime(2023, 12, 19, 12),
        datetime(2023, 12, 19, tzinfo=UTC),
        datetime(2023, 12, 19, tzinfo=beijing),  # In UTC this is still the 18th.
        import_module("obspy").UTCDateTime(2023, 12, 19),
    ]
    assert [event_magnitudes(first_day=day) for day in days] == [[4.2]] * len(days)
    assert event_magnitudes(last_day=datetime(2023, 12, 18)) == [3.3]


def test_a_scale_may_be_given_by_its_id():
    scale = get_scale("ml-hutton-boore")
    by_id, by_scale = (apply_corrections(OURS, READINGS, scale=each) for each in (scale.id, scale))
    assert by_id.before.is_computed and by_id.event_magnitude.tolist() == by_scale.event_magnitude.tolist()
    assert replace(OURS, scale=scale).scale == scale.id
    assert Curve.of_scale(scale.id).at(100) == pytest.approx(-3)
    assert calibrate(RESULT, curve=scale.id).curve.coefficients == pytest.approx((1.11, 0.00189, 3))


def test_a_curve_is_solved_from_the_results_own_readings_in_a_distance_given_by_name():
    curve = calibrate(RESULT, curve="parametric", anchor=[100, -3], distance_kind="hypocentral").curve
    assert curve.distance_kind is DistanceKind.HYPOCENTRAL
    assert curve.coefficients == pytest.approx((1.5, 0.001, 3), abs=0.1)


@pytest.mark.parametrize("reader", [read_corrections, read_curve, read_spectra])
def test_what_is_not_a_file_is_refused(reader):
    with pytest.raises(InputError, match="of type int"):
        reader(3)


@pytest.mark.parametrize(
    ("reader", "content"),
    [(read_corrections, b"station,correction\nAAA,0.1\nBBB,0.2\n"), (read_curve, b"km,logA0\n10,-2\n100,-3\n")],
)
def test_a_reader_of_one_file_takes_a_list_of_one_and_refuses_two(reader, content):
    assert len(reader([("a.csv", content)])[0].to_pandas()) == 2
    with pytest.raises(InputError, match="one file, not 2"):
        reader([("a.csv", content), ("b.csv", content)])


def test_spectra_come_from_one_file_or_a_list_of_them():
    assert len(read_spectra([TEMPLATE, TEMPLATE]).spectra) == 4
    assert len(finish(read_spectra_steps(TEMPLATE)).spectra) == 2


def test_spectra_are_built_from_lists():
    listed = Spectra(event=["1"], station=["AAA"], hypocentral_km=[40], frequency_hz=[1, 2], amplitude=[[0.8, 0.6]])
    assert listed.as_columns()["displacement"].tolist() == [0.8, 0.6]


def test_a_spectrum_is_left_out_by_any_spelling_of_its_station():
    rules = Rules(min_stations=1, min_events=1, left_out=("example-1", "xx.aaa.00.BHZ"))
    assert select(SPECTRA, rules).spectra.station.tolist() == ["BBB"]


def copied(result):
    return pickle.loads(pickle.dumps(result))


def test_result_tables_survive_pickling(inversion):
    solved = calibrate(RESULT, curve="nodes")
    corrections = Corrections.of(solved)
    chosen = Choices(ticks=Tick("1", "CCC", "ML", False)).apply(DAYS)
    tables = [chosen, DAYS.events, DAYS.stations, check_report(READINGS), solved, solved.curve, corrections]
    tables += [apply_corrections(corrections, READINGS), read_spectra(TEMPLATE), inversion, inversion.overall]
    for table in [*tables, fit_sources(inversion.overall)]:
        assert copied(table)._repr_html_() == table._repr_html_()
    assert write_corrections(copied(corrections)) == write_corrections(corrections)
    assert copied(chosen).choices == chosen.choices


def test_settings_findings_and_verdicts_survive_pickling(inversion):
    findings = needing_attention(deviations(station_magnitudes(read(("a.csv", simulated_csv(events=80))).readings)))
    trials = vary_spreading(inversion.overall, inversion.settings)
    for result in (findings, inversion.settings, SourceSettings(), Settings(first_day="2023-12-19")):
        assert result and copied(result) == result
    assert repr(copied(trials)) == repr(trials)
    assert copied(yunnan_settings()).describe()["regions"] == "yunnan 1 2 3"
    computed = station_magnitudes(READINGS, get_scale("ml-hutton-boore")).computed
    check = check_report(replace(READINGS, amplitude=READINGS.amplitude * 2080, reported=computed))
    assert "gain is left in" in str(check.verdict)
    assert str(copied(check).verdict) == str(check.verdict)


PUBLIC = [
    *(getattr(module, name) for module in (attenuation, calibration, readings) for name in module.__all__),
    *(Settings, yunnan_settings, Choices, Tick, check_report, needing_attention, network.Check, network.Finding),
]
PUBLIC = [
    each for each in PUBLIC if callable(each) and each not in (readings.Problem, Motion, Component, readings.SetAside)
]


@pytest.mark.parametrize("public", PUBLIC, ids=lambda each: each.__name__)
def test_a_docstring_describes_every_parameter(public):
    described = inspect.getdoc(public).partition("----------\n")[2]
    headings = " ".join(line.partition(" : ")[0] for line in described.splitlines() if not line.startswith(" "))
    assert set(inspect.signature(public).parameters) <= set(re.findall(r"\w+", headings))
    assert inspect.isclass(public) or "Returns\n" in inspect.getdoc(public)
