"""Made-up reports with the traps of real ones. Each right value follows from the numbers in the file."""

import math
from pathlib import Path

import numpy as np
import pytest

from quakemag import InputError
from quakemag.cli import main
from quakemag.network import station_magnitudes
from quakemag.network.check import check_report
from quakemag.readers import read
from quakemag.readers.columns import fortran_number

FAULTS = Path(__file__).parent / "faults"
THREE = [FAULTS / f"three_warnings_{number}.xml" for number in range(3)]
ISC = "EVENTID,REPORTER,STA,LAT,LON,ELEV,CHN,DIST,BAZ,ISCPHASE,REPPHASE,DATE,TIME,RES,TDEF,AMPLITUDE,PER,"
ISC += "AUTHOR,DATE,TIME,LAT,LON,DEPTH,AUTHOR,TYPE,MAG\n"
ISC += "7,XX,AAA,1,2,3,BHZ,0.9,0,IAML,IAML,2020-01-01,00:01:00,,,480770,0.3,ISC,2020-01-01,00:00:00,1,1,5,ISC,ML,3.0\n"


def changed(name, *replacements):
    text = (FAULTS / name).read_text()
    for old, new in replacements:
        assert old in text
        text = text.replace(old, new)
    return read((name, text.encode()))


def table(*events, header="event,station,ML"):
    rows = [f"{id},S{number},{value}" for id, values in enumerate(events) for number, value in enumerate(values)]
    return read(("day.csv", "\n".join([header, *rows, ""]).encode()))


def said(report):
    return " ".join(map(str, report.notes))


@pytest.mark.parametrize("placeholder", ["0.0", "-1", "-9", "-9.9", "9.99", "-999", "-9999.9"])
def test_a_placeholder_is_no_magnitude(placeholder):
    xml = changed("ingv_zero_placeholder.xml", (">0.0<", f">{placeholder}<"))
    for report in (xml, table([2.9, 3.1, placeholder])):
        assert report.readings.reported.mean() == pytest.approx(3.0)
        assert "placeholder" in said(report) and not report.problems


@pytest.mark.parametrize(
    "values",
    [[0.0, 0.3, -0.2], [0.0, 2.0], [0.0, 0.5, 1.2, 1.9], [0.0, 0.7, 0.9], [0.0], [0.0, 0.0], [-1.0, -0.6, 0.0]],
)
def test_a_zero_among_small_magnitudes_is_a_value(values):
    assert table(values, [3.0, 0.0, 3.2]).readings.reported.tolist() == [*values, 3.0, 3.2]


def test_a_file_that_surely_has_placeholders_is_judged_more_strictly():
    report = table([3.0, 3.2, 0, 0, 0], [0.7, 0.9, 0], [0.1, 0.3, 0])
    assert report.readings.reported.tolist() == [3.0, 3.2, 0.7, 0.9, 0.1, 0.3, 0]


def test_the_files_own_magnitude_decides_where_the_stations_cannot():
    events = ["0.0,2.5", "0.0,2.5"], ["0.0,0.1", "1.4,0.1"], ["3.0,0.0", "3.2,0.0"]
    readings = table(*events, header="event,station,station ML,event ML").readings
    assert readings.reported.tolist() == [0.0, 1.4, 3.0, 3.2]
    assert readings.events.magnitude == pytest.approx([2.5, 0.1, math.nan], nan_ok=True)
    assert table([0, 0, 0], [2.0, 2.2]).readings.reported.tolist() == [2.0, 2.2]


def test_of_two_readings_a_zero_is_named_if_the_files_own_magnitude_bears_out_the_other():
    report = table(["0.0,2.1", "2.1,2.1"], ["0.0,0.9", "1.8,0.9"], header="event,station,station ML,event ML")
    assert len(report.readings) == 4 and "kept: 1 (lines 2)" in said(report)


def test_a_far_zero_that_stays_is_named():
    report = table([0.0, 2.0, 2.2], [0.0, 0.4, 0.5])
    assert len(report.readings) == 6 and "but were kept: 1 (lines 2)" in said(report)


def test_a_file_of_tiny_events_keeps_its_zeros():
    assert table([0, 0, 0], [0.1, -0.1, 0.2]).readings.reported.tolist() == [0, 0, 0, 0.1, -0.1, 0.2]


def test_an_events_ml_of_zero_is_not_judged_by_a_small_mw():
    events = ["1.1,0.0", "1.2,0.0"], ["4.1,0.0", "4.2,0.0"]
    readings = table(*events, header="event,station,station Mw,event ML").readings
    assert readings.events.magnitude == pytest.approx([0, math.nan], nan_ok=True)


def test_a_placeholder_beside_two_amplitudes_is_counted_once():
    header = "event,station,ML,amplitude_north_nm,amplitude_east_nm"
    assert "missing: 1 (lines 4)" in said(table(["3.0,5,6", "3.1,5,6", "0.0,5,6"], header=header))


def test_the_amplitude_beside_a_placeholder_is_kept():
    report = table(
        ["3.0,480.77,100", "3.0,480.77,100", "0.0,480.77,100"], header="event,station,ML,amplitude_nm,distance_km"
    )
    found = station_magnitudes(report.readings, "ml-iaspei")
    assert (found.computed.round(2).tolist(), np.isnan(found.reported).tolist()) == ([3] * 3, [False, False, True])


def test_placeholders_in_other_columns_are_no_errors():
    header = "event,station,ML,amplitude_nm,period,distance_km,azimuth,depth_km"
    report = table(["3.0,-999,-1,-999,-999,-999", "3.2,500,0.3,100,10,5"], header=header)
    assert not report.problems and np.isnan(report.readings.amplitude).tolist() == [True, False]


def test_a_period_of_zero_beside_a_magnitude_is_none():
    report = table(["3.0,400,0.0", "3.2,500,0.3"], header="event,station,ML,amplitude_nm,period")
    assert not report.problems and report.readings.period_s == pytest.approx([math.nan, 0.3], nan_ok=True)


def test_a_reported_vertical_ml_counts_only_by_itself():
    readings = read(FAULTS / "table_vertical.csv").readings
    assert station_magnitudes(readings).reported == pytest.approx([3.2] * 3)
    assert check_report(readings).share == 1
    assert station_magnitudes(readings.take(np.array([2]))).reported.tolist() == [2.7]
    for name, value in (("mb", 2.7), ("MLv", 2.7), ("Ms", 3.0)):
        other = changed("table_vertical.csv", (",ML,", f",{name},")).readings
        assert station_magnitudes(other).reported.tolist() == [value] * 3


def test_scbulletins_ml_column_is_of_the_headers_type_and_is_compared_with_it():
    readings = changed("scbulletin1_mlv.txt", ("MLv=3.1", "M=3.1"), ("MLv=3.2", "MLv=4.2")).readings
    assert list(readings.types) == ["MLv"]
    assert "3.20 against 4.20" in str(station_magnitudes(readings).doubts[0].message)
    assert list(changed("scbulletin1_mlv.txt", ("MLv=", "MLh=")).readings.types) == ["MLh"]
    unknown = changed("scbulletin1_mlv.txt", ("MLv=", "mb="))
    assert list(unknown.readings.types) == ["ML"] and "prints ML, MLv and MLh there alike" in said(unknown)


@pytest.mark.parametrize(
    ("field", "value"), [("12  ", 0.12), (" 1 2", 0.12), ("- 25", -0.25), ("1.5 ", 1.5), ("    ", 0), ("1_2", math.nan)]
)
def test_fortran_ignores_blanks(field, value):
    assert fortran_number(field, 2) == pytest.approx(value, nan_ok=True)


def test_left_justified_fields_of_hypoinverse():
    header = (FAULTS / "y2000_left_justified.arc").read_text().split("\n")[0].replace("202103141020", "20213 145 20")
    stations = (FAULTS / "y2000_coda_label_y.arc").read_text().split("\n", 1)[1].replace("  35 ", " 3 5 ")
    readings = read(("a.arc", f"{header}\n{stations}".encode())).readings
    assert (readings.events.latitude[0], readings.events.longitude[0]) == pytest.approx((25.02, 12.11))
    assert str(readings.events.time[0]).startswith("2021-03-14T05:20") and readings.duration_s.tolist() == [35] * 3


def test_codas_are_found_under_any_label():
    report = read(FAULTS / "y2000_coda_label_y.arc")
    assert not report.problems
    expected = -0.87 + 2 * math.log10(35) + 0.0035 * math.hypot(30, 8.5)
    assert station_magnitudes(report.readings, "md").computed == pytest.approx([expected] * 3, abs=0.01)
    other = changed("y2000_coda_label_y.arc", ("  Y\n", "  L\n")).readings
    assert "listed under ML" in said(station_magnitudes(other, "md"))


def test_files_of_one_kind_get_one_diagnosis_which_mends_them(capsys):
    (doubt,) = station_magnitudes(read(*THREE).readings).doubts
    assert doubt.slip.is_gain and doubt.files == tuple(path.name for path in THREE)
    assert main(["readings", *map(str, THREE), str(FAULTS / "table_vertical.csv")]) == 0
    assert capsys.readouterr().err.count("use --unit-of '*.xml=wa-m'") == 1
    assert main(["readings", *map(str, THREE), str(FAULTS / "table_vertical.csv"), "--unit-of", "*.xml=wa-m"]) == 0
    assert "Warning" not in capsys.readouterr().err


def test_one_file_of_several_has_its_own_unit_and_gain():
    files = [(f"{name}.csv", f"event,station,amplitude_nm,distance_km\n{name},A,2.8,100\n".encode()) for name in "ab"]
    report = read(files, by_file={"b.csv": {"amplitude_unit": "wa-mm", "wood_anderson_gain": 2800}, "c.csv": {}})
    assert report.readings.amplitude == pytest.approx([2.8, 1000]) and "c.csv, but no such file" in said(report)
    with pytest.raises(InputError, match="by_file cannot be 'unit'"):
        read(files, by_file={"b.csv": {"unit": "nm"}})


def test_a_small_file_beside_a_large_one_is_named(real_file):
    files = real_file("china/gansu_2023.txt"), real_file("quakeml/ingv.xml")
    assert [doubt.files for doubt in station_magnitudes(read(*files).readings).doubts] == [("ingv.xml",)]
    assert not station_magnitudes(read(*files, by_file={"ingv.xml": {"amplitude_unit": "wa-m"}}).readings).doubts


def test_a_unit_that_the_format_fixes_is_not_doubted():
    (doubt,) = station_magnitudes(read(("isc.csv", ISC.encode())).readings).doubts
    assert doubt.offset == pytest.approx(3, abs=0.01) and doubt.slip is None and "unit" not in str(doubt.message)


def test_a_scale_takes_ground_motion_at_its_own_gain_and_a_trace_as_it_stands():
    for header, value, expected in (("WA amp (mm)", 10, 3.88), ("amplitude_nm", 1000, math.log10(2.8) + 2.88)):
        readings = table([f"{value},100"], header=f"event,station,{header},distance_km").readings
        assert station_magnitudes(readings, "ml-kim").computed == pytest.approx([expected], abs=0.005)


@pytest.mark.parametrize(
    ("replacements", "cause"),
    [
        ([], "amplitudes for MN, but no scale"),
        ([("MN<", "ML<"), ("<distance>2</distance>", "")], "ML amplitudes have no distances"),
        ([("MN<", "ML<"), ("<period><value>0.3</value></period>", "")], "velocity with no period"),
        ([("genericAmplitude", "other")], "MN magnitudes have no amplitudes"),
    ],
)
def test_a_check_says_what_is_really_missing(replacements, cause):
    with pytest.raises(InputError, match=cause):
        check_report(changed("nuttli.xml", *replacements).readings)


def test_a_depth_that_scbulletin_calls_fixed_is_assumed():
    text = (FAULTS.parent / "bulletins" / "faults" / "scbulletin.txt").read_text()
    for ending, expected in (("", 0), ("   (fixed)", 1)):
        events = read(("a.txt", text.replace(" 8 km", f" 8 km{ending}").encode())).readings.events
        assert (events.depth_km[0], events.depth_assumed[0]) == (8, expected)


def test_a_jopens_table():
    assert read(FAULTS / "jopens_table.tsv").readings.reported.tolist() == [2.5, 2.6, 2.7]


@pytest.mark.parametrize(
    "replacements",
    [
        [],
        [("<preferredOriginID>smi:x/o2</preferredOriginID>", "")],
        [("<type>ML</type><originID>smi:x/o1</originID>", "<type>ML</type>")],
    ],
)
def test_the_preferred_magnitudes_origin_comes_before_the_last(replacements):
    readings = changed("magnitude_on_other_origin.xml", *replacements).readings
    assert readings.reported.tolist() == [3] * 3 and readings.distance_km == pytest.approx([100] * 3, abs=0.1)
