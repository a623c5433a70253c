"""What a table's ids, headers and columns mean. All inputs are made up."""

import math
from pathlib import Path

import numpy as np
import pytest

from quakemag import InputError
from quakemag.network import station_magnitudes
from quakemag.readers import Question, ReadOptions, read
from quakemag.readers.table.station_list import read_station_list
from quakemag.readings import Component, Motion, SetAside
from quakemag.scales import get_scale
from quakemag.stations import split_station
from quakemag.steps import finish
from tests.readers.table.test_tables import read_text

DATA = Path(__file__).parent / "data"


def names(readings):
    return list(readings.stations.name[readings.station])


def types(readings):
    return [readings.types[code] for code in readings.type]


def said(report):
    return [note.key for note in report.notes]


@pytest.mark.parametrize(
    ("text", "network", "expected"),
    [
        ("mas", "yn", ("YN", "MAS", "", "")),
        ("MAS.", "", ("", "MAS", "", "")),
        ("YN.MAS..", "", ("YN", "MAS", "", "")),
        ("YN.MAS.00.BHZ", "YN", ("YN", "MAS", "00", "BHZ")),
        ("YN.MAS.--.BHZ", "", ("YN", "MAS", "", "BHZ")),
        (".MAS..BHZ", "YN", ("YN", "MAS", "", "BHZ")),
        ("YN.MAS.00", "", ("YN", "MAS", "00", "")),
        ("YN.MAS.BHZ", "", ("YN", "MAS", "", "BHZ")),
        ("MAS.00.BHZ", "YN", ("YN", "MAS", "00", "BHZ")),
        ("MAS.BHZ", "", ("", "MAS", "", "BHZ")),
        ("YN.BHZ", "", ("YN", "BHZ", "", "")),
        ("CL.AGE.00.EHH shortp", "", ("CL", "AGE", "00", "EHH")),
        ("FDSN:YN_MAS_00_B_H_Z", "", ("YN", "MAS", "00", "BHZ")),
        ("YN_MAS__BHZ", "", ("YN", "MAS", "", "BHZ")),
        ("ＹＮ．ＭＡＳ", "", ("YN", "MAS", "", "")),
        ("St. John", "", ("", "ST. JOHN", "", "")),
        ("WELL_2", "", ("", "WELL_2", "", "")),
    ],
)
def test_a_station_is_named_in_many_ways(text, network, expected):
    assert split_station(text, network) == expected


def test_a_stations_channels_are_one_station():
    readings = read(DATA / "table_seed_ids.csv").readings
    rows = station_magnitudes(readings).rows
    assert list(readings.stations.name) == ["XX.AAA", "XX.BBB", "XX.CCC", "XX.DDD"]
    assert rows.reported[:4] == pytest.approx([1.92, 2.1, 2.4, 2.8])
    assert list(readings.component[:2]) == [Component.EAST, Component.NORTH]


def test_a_dot_at_the_end_makes_no_second_station():
    assert list(read(DATA / "table_trailing_dot.csv").readings.stations.name) == ["MAS", "BAS"]


def test_full_ids_name_the_stations_under_any_header():
    assert names(read_text("event,ID,ML\n1,XX.AAA..HHZ,2\n").readings) == ["XX.AAA"]


def test_a_station_list_of_channels():
    text = "seed_id,lat,lon,elev\nXX.AAA.00.HHE,10,20,300\nXX.AAA.00.HHN,10,20,300\nSUM.,11,21,5\nMean,10.5,20.5,9\n"
    stations, problems = finish(read_station_list("s.csv", text, ReadOptions()))
    assert (list(stations.name), list(stations.elevation_m)) == (["XX.AAA", "SUM"], [300, 5])
    assert [(problem.line, problem.reason.key) for problem in problems] == [(5, "StationIds.totals")]


@pytest.mark.parametrize(
    "row", ["E1,Total,5.1", "E1,MEAN,2.5", "E1,合计,5", "E1,平均值,2.5", "Total,2,2.5", ",Avg,2.5", "E1,ALL,2"]
)
def test_a_totals_row_is_not_a_station(row):
    report = read_text(f"event,station,ML\nE1,AAA,2.4\nE1,BBB,2.7\n{row}\n")
    assert names(report.readings) == ["AAA", "BBB"]
    assert [(problem.line, problem.reason.key) for problem in report.problems] == [(4, "StationIds.totals")]


def test_a_station_may_be_called_like_a_total():
    assert names(read_text("event,station,ML\n1,SUM,2\n1,ALL,2\n1,XX.MEAN,3\n").readings) == ["SUM", "ALL", "XX.MEAN"]


def test_half_a_swing_is_not_halved_again():
    readings = read(DATA / "table_half_peak_to_peak.csv").readings
    assert station_magnitudes(readings, get_scale("ml-iaspei")).computed[:4] == pytest.approx(
        [1.9, 2.1, 2.4, 2.8], abs=0.005
    )


@pytest.mark.parametrize(
    ("header", "nanometres", "motion"),
    [
        ("Amplitude (nm; 1/2 p-p)", 2.08, Motion.DISPLACEMENT),
        ("half peak-to-trough amplitude [nm]", 2.08, Motion.DISPLACEMENT),
        ("amp_half_p2p_nm", 2.08, Motion.DISPLACEMENT),
        ("振幅（nm，峰峰值的一半）", 2.08, Motion.DISPLACEMENT),
        ("Amplitude (zero-to-peak; nm)", 2.08, Motion.DISPLACEMENT),
        ("Amplitude (nm; peak-to-peak)", 1.04, Motion.DISPLACEMENT),
        ("Peak to trough amplitude (um)", 1040, Motion.DISPLACEMENT),
        ("Amplitude (nm; WA)", 2.08, Motion.WOOD_ANDERSON),
        ("WA amplitude (mm)", 1000, Motion.WOOD_ANDERSON),
        ("amp_wa_mm", 1000, Motion.WOOD_ANDERSON),
        ("Wood-Anderson amplitude (m)", 1e6, Motion.WOOD_ANDERSON),
        ("amplitude (wa-m)", 1e6, Motion.WOOD_ANDERSON),
        ("amplitude (mm WA; gain 2800)", 2.08e6 / 2800, Motion.WOOD_ANDERSON),
    ],
)
def test_a_header_says_how_amplitudes_were_read(header, nanometres, motion):
    readings = read_text(f"event\tstation\tRhyp\t{header}\n1\tA\t100\t2.08\n").readings
    assert (readings.amplitude[0], readings.motion[0]) == (pytest.approx(nanometres), motion)


def test_the_user_overrides_the_unit_and_the_gain():
    text = "event,station,Rhyp,amplitude (m)\n1,A,100,0.0028\n"
    assert read_text(text, amplitude_unit="wa-m", wood_anderson_gain=2800).readings.amplitude == pytest.approx([1000])
    assert ReadOptions.of_answers({"wood_anderson_gain": "2800", "encoding": ""}, {}) == ReadOptions(
        wood_anderson_gain=2800
    )
    with pytest.raises(InputError, match="above zero"):
        ReadOptions(wood_anderson_gain=0)


def test_gutenbergs_magnitude_takes_the_vector_sum():
    found = station_magnitudes(read(DATA / "gutenberg_pair.csv").readings, get_scale("ms-gutenberg"))
    assert found.computed == pytest.approx([5.78], abs=0.005)


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        ("weight", ["1", "0", "0.5", ""], [0, SetAside.ZERO_WEIGHT, 0, 0]),
        ("weight", ["0", "0", "0", "0"], [0, 0, 0, 0]),
        ("wt", ["0", "4", "2", "0"], [0, SetAside.BY_ANALYST, 0, 0]),
        ("Used", ["True", "False", "", "no"], [0, SetAside.BY_ANALYST, 0, SetAside.BY_ANALYST]),
        ("是否使用", ["是", "否", "是", "是"], [0, SetAside.BY_ANALYST, 0, 0]),
        ("evaluation_status", ["final", "rejected", "", "confirmed"], [0, SetAside.REJECTED, 0, 0]),
        ("outlier", ["0", "1", "0.0", "FALSE"], [0, SetAside.FLAGGED, 0, 0]),
        ("flags", ["", "clipped", "ok", "-"], [0, SetAside.FLAGGED, 0, 0]),
        (
            "set_aside",
            ["", "weight 0", "未通过质量检查", "noisy"],
            [0, SetAside.ZERO_WEIGHT, SetAside.FAILED_CHECK, SetAside.FLAGGED],
        ),
        ("flags,set_aside", [",", "gap,", "gap,gap", ","], [0, 0, SetAside.FLAGGED, 0]),
    ],
)
def test_a_tables_own_verdicts_are_kept(header, cells, expected):
    rows = "".join(f"1,S{index},2.{index},{cell}\n" for index, cell in enumerate(cells))
    assert list(read_text(f"event,station,ML,{header}\n{rows}").readings.set_aside) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("event,station,ML,event_magnitude\n1,A,2,2.2\n", [2.2]),
        ("event,station,station_magnitude,magnitude\n1,A,2,2.2\n", [2.2]),
        ("event,station,ML,event_Mw\n1,A,2,2.2\n", [math.nan]),
        ("event,station,ML,Ms,EqML\n1,A,2,3,2.2\n", [2.2, math.nan]),
        ("event,station,ML,Ms,catmag\n1,A,2,3,2.2\n", [math.nan, math.nan]),
        ("event,station,type,reported,file_event_magnitude\n1,A,ML,2,2.2\n1,A,Ms,3,3.1\n", [2.2, 3.1]),
    ],
)
def test_the_files_event_magnitude_goes_to_readings_of_its_type(text, expected):
    assert read_text(text).readings.event_magnitude == pytest.approx(expected, nan_ok=True)


def test_a_magnitude_that_no_station_departs_from_is_the_events():
    rows = "".join(f"{event},S{index},{event}.5,{10 + index},100\n" for event in (2, 3) for index in range(4))
    report = read_text(f"event,station,magnitude,amp (nm),Rhyp\n{rows}")
    assert np.isnan(report.readings.reported).all()
    assert (list(report.readings.event_magnitude), said(report)) == ([2.5] * 4 + [3.5] * 4, ["TableReading.events_own"])
    assert said(read_text(f"event,station,magnitude,x,Rhyp\n{rows}")) == ["TableReading.all_alike"]


@pytest.mark.parametrize(
    ("text", "kinds", "durations_s"),
    [
        ("event,station,coda (s),distance_km\n1,A,60,50\n", ["Md"], [60]),
        ("event,station,ML,duration\n1,A,2,60\n1,B,2.1,\n", ["ML", "ML", "Md"], [math.nan, math.nan, 60]),
        ("event,station,ML,Mc,duration\n1,A,2,2.2,60\n", ["ML", "Mc"], [math.nan, 60]),
        ("event,station,type,magnitude,duration\n1,A,Md,2,60\n", ["Md"], [60]),
    ],
)
def test_durations(text, kinds, durations_s):
    readings = read_text(text).readings
    assert (types(readings), readings.duration_s) == (kinds, pytest.approx(durations_s, nan_ok=True))


@pytest.mark.parametrize(
    "text",
    [
        "station,ML\nA,2\nB,2.2\nC,2.1\n",
        "station,channel,ML,remark\nA,HHN,2,x\nA,HHE,2.2,y\nB,HHE,2.1,z\n",
        "station,time,ML\nA,2021-03-04T05:06:07,2\nB,2021-03-04T05:06:19,2.2\nC,2021-03-04T05:06:40,2.1\n",
    ],
)
def test_a_table_of_one_event_needs_no_event_column(text):
    report = read(("quake 7.csv", text.encode()))
    assert (list(report.readings.events.id), len(report.readings)) == (["quake 7"], 3)
    assert said(report) == ["TableRows.one_event"]


def test_stations_that_come_again_raise_the_question_of_the_event():
    text = "ref,station,ML\nx,A,2\nx,B,2.2\ny,A,3\n"
    with pytest.raises(Question, match="more than once"):
        read_text(text)
    assert len(read_text(text, columns={"event": "ref"}).readings.events) == 2
    assert len(read_text(text, columns={"event": ""}).readings.events) == 1


def test_coordinates_that_go_with_the_station_are_the_stations():
    readings = read_text("station,lat,lon,ML\nA,10,20,2\nB,11,21,2.2\n").readings
    assert (list(readings.stations.latitude), np.isnan(readings.events.latitude[0])) == ([10, 11], True)


def with_depths(*depths, measure="amp (nm)", distance=150):
    rows = "".join(f"{index},A,2,{distance},{depth}\n" for index, depth in enumerate(depths))
    return f"event,station,{measure},distance_km,depth\n{rows}"


def test_depths_in_metres_are_judged_as_a_whole():
    report = read_text(with_depths(8000, 650, 12000))
    assert (list(report.readings.events.depth_km), said(report)) == ([8, 0.65, 12], ["Lengths.metres"])
    assert list(read_text(with_depths(8, 650, 9999)).readings.events.depth_km[:2]) == [8, 650]
    assert list(read_text(with_depths("500 m", "700m")).readings.events.depth_km) == pytest.approx([0.5, 0.7])


@pytest.mark.parametrize("text", [with_depths(300, 650, 1200), with_depths(300, 650, 700, distance=4)])
def test_depths_in_doubt_are_asked_for_or_left_out(text):
    with pytest.raises(Question, match="km or in metres") as asked:
        read_text(text)
    assert asked.value.topic == "depth_unit"
    assert read_text(text, depth_unit="m").readings.events.depth_km[0] == pytest.approx(0.3)
    report = read_text(text.replace("amp (nm)", "ML"))
    assert (np.isnan(report.readings.events.depth_km).all(), said(report)) == (True, ["Lengths.unused"])


def test_distances_in_metres_are_judged_as_a_whole():
    text = "station,amp (nm),hypo_dist\nA,1,15000\nB,1,48000\nC,1,90000\n"
    assert list(read_text(text).readings.hypocentral_km) == [15, 48, 90]
    with pytest.raises(Question, match="km or in metres"):
        read_text(text.replace("48000", "4800"))
    assert read_text(text.replace("48000", "4800"), distance_unit="m").readings.hypocentral_km[1] == 4.8


@pytest.mark.parametrize("text", ["E1,AAA,2.1\nE1,BBB,2.3\n", "2021 03 04 AAA 2.1\n2021 03 04 BBB 2.3\n"])
@pytest.mark.parametrize("language", ["en", "zh"])
def test_a_file_with_no_header_is_told_so(text, language):
    with pytest.raises(Question) as asked:
        read_text(text)
    message = asked.value.message.text(language)
    assert "№" not in message
    assert "event,station,magnitude" in message
    assert "AAA 2.1" in message


def test_columns_can_be_assigned_by_number():
    assert names(
        read_text("E1,AAA,2.1\nE1,BBB,2.3\n", columns={"station": "2", "magnitude": "3", "event": "1"}).readings
    ) == ["AAA", "BBB"]


def test_a_time_in_short_headers_and_degrees_west():
    text = "yyyy,mm,dd,hh,mi,ss,Lat (S),Lon (W),station,ML\n2021,5,4,8,15,20.1,33.1,71.5,AAA,2\n"
    events = read_text(text).readings.events
    assert (str(events.time[0]), events.latitude[0], events.longitude[0]) == ("2021-05-04T08:15:20.100", -33.1, -71.5)
