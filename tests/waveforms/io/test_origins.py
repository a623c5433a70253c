"""Origins and picks from location programs, JSON and bare lines. Texts and records here are invented unless named."""

import json
from pathlib import Path

import numpy as np
import obspy
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from quakemag.questions import ReadOptions
from quakemag.waveforms import read_archive
from quakemag.waveforms.origins import origins_of, parse_origin, parse_time, write_time
from tests.waveforms.io.test_damage import damaged
from tests.waveforms.io.writing import START_S, mseed2

NONLINLOC = Path(obspy.__file__).parent / "io/nlloc/tests/data"
TIME = "2019-07-06T03:19:53.040Z"
WHEN = obspy.UTCDateTime(START_S)


def archive_of(*texts, station=None, minutes=1, options=None):
    """With ``station``, a latitude and longitude, there is a record there from ``START_S``."""
    files = [(f"file{number}", text.encode()) for number, text in enumerate(texts)]
    if station:
        files.append(("stations.csv", "station,latitude,longitude\nSTA,{},{}\n".format(*station).encode()))
        files.append(("record", b"".join(mseed2(np.arange(6000 * minutes).tolist()))))
    return read_archive(*files, options=options)


def only_origin(archive):
    (origin,) = origins_of(archive.catalogue)
    return origin


def values(origin):
    return write_time(origin.time_s), *np.round([origin.latitude, origin.longitude, origin.depth_km], 4)


FLAT = {"time": TIME, "lat": 35.77, "lon": -117.6, "depth": 8}
SPELLINGS = [
    "2019-07-06T03:19:53.04 35.77 -117.6 8 7.1",
    "2019-07-06T03:19:53.04 -117.6 35.77 8.0 7.1\n",
    "# time lon lat\n\n2019/07/06 03:19:53.04, -117.6, 35.77, 8, 7.1, Ridgecrest\n",
    "ci38457511 2019 7 6 3 19 53.04 35.77 -117.6 8 7.1",
    "20190706031953.04\t35.77\t-117.6\t8\tMw7.1",
    "20190706 031953.04 35.77 -117.6 8 7.1 mw",
    "2019-07-06T11:19:53.04+08:00 117.6W 35.77N M 7.1 8 km",
    json.dumps(FLAT | {"mag": 7.1, "type": "earthquake"}, indent=1),
    json.dumps({"origin_time": TIME, "evla": 35.77, "evlo": -117.6, "evdp": 8, "magnitude": 7.1}),
    json.dumps({"originTime": 1562383193040, "latitude": 35.77, "lng": -117.6, "depthKm": 8, "mag": 7.1}),
    json.dumps({"event": {"origin": FLAT, "magnitude": {"value": 7.1, "type": "Mw"}}}),
    json.dumps({"count": 1, "events": [{"time": TIME, "location": FLAT, "mag": {"mag": 7.1}}]}),
    json.dumps({"hypocenter": {key: {"value": value} for key, value in FLAT.items()}, "mw": 7.1}),
    f"name = a\ntime = {TIME}\nlatitude = 35.77\nlongitude = -117.6\ndepth = 8000\nmagnitude = 7.1\n",
    "year,month,day,hour,minute,second,lon,lat,depth_km,mag\n2019,7,6,3,19,53.04,-117.6,35.77,8,7.1\n",
    "# YYYY MM DD HH MM SS.SS LAT LON DEP MAG\n2019 07 06 03 19 53.04 35.77 -117.6 8 7.1\n",
    "yr mo dy hr mn sc lat lon dep mag\n19 7 6 3 19 53.04 35.77 -117.6 8 7.1\n",
    "Date;Hr;Min;Sec;Lat;Lon;Depth;ML\n2019-07-06;3;19;53,04;35,770;-117,600;8,000;7,1\n",
    "day,month,year,time,lat,lon,depth,mag\n6,Jul,2019,03:19:53.04,35.77,-117.6,8,7.1\n",
    "year,doy,hour,min,sec,lat,lon,depth,mag\n2019,187,3,19,53.04,35.77,-117.6,8,7.1\n",
    "date,hhmm,sec,lat,lon,depth,mag\n20190706,319,53.04,35.77,-117.6,8,7.1\n",
    "20190706 0319 53.04 35N46.20 117W36.00   8.00 W 7.10 19  59  1.2  .16   .5  1.1 B1\n",
    " DATE    ORIGIN    LAT N    LONG W    DEPTH    MAG NO\n190706  319 53.04 35-46.20 117-36.00   8.00   7.10 19\n",
]


OTHER_ORDERS_AND_UNITS = [
    f"{TIME} 7.1 35.770 -117.600 8",
    f"{TIME} Mw7.1 35.770N 117.600W 8.0 Ridgecrest",
    "# time lat lon mag depth\n2019-07-06 03:19:53.04 35.77 -117.6 7.1 8",
    "# Magnitude over 3, lat 30-40, lon 110-120, depth 0-50\n2019-07-06 03:19:53.04 35.77 -117.6 8 7.1",
    "year,month,day,hour,minute,second,lon,lat,depth,mag\n2019.0,7.0,6.0,3.0,19.0,5.304E+01,-117.6,35.77,8,7.1\n",
    f"[event]\ntime = {TIME}\nlatitude = 35.77\nlongitude = -117.6\ndepth = 8\nmagnitude = 7.1\n",
    # NonLinLoc's imitation of HYPOELLIPSE.
    "20190706 0319 53.04  35 N 46.20  117 W 36.00   8.000 7.10  53 264\n",
    "190706  320 -6.96 35N46.20 117W36.00   8.00   7.10 19\n",
]


@pytest.mark.parametrize("text", [*SPELLINGS, *OTHER_ORDERS_AND_UNITS])
def test_one_origin_in_many_spellings(text):
    archive = archive_of(text)
    origin = only_origin(archive)
    assert (*values(origin), origin.magnitude) == (TIME, 35.77, -117.6, 8, 7.1)
    assert not archive.problems


def test_a_magnitude_that_a_comment_puts_first_is_no_latitude():
    archive = archive_of("# time mag lat lon depth\n2019-07-06 03:19:53.04 7.1 35.77 17.6 8")
    assert (archive.catalogue, archive.origin_choices) == (None, [])
    assert "line 2: The line is not a time followed by two coordinates" in str(*archive.problems)


def test_a_spreadsheets_error_among_the_parts_of_a_time_is_quoted_and_is_no_date():
    archive = archive_of("year,month,day,hour,minute,second,lon,lat\n2019,7,6,3,19,#DIV/0!,-117.6,35.77\n")
    assert archive.catalogue is None
    assert "“2019 7 6 3 19 #DIV/0!” is not a date" in str(*archive.problems)


def test_a_labelled_magnitude_is_no_depth():
    origin = only_origin(archive_of(f"{TIME} 35.77 -117.6 7.1 Mw"))
    assert (origin.magnitude, np.isnan(origin.depth_km)) == (7.1, True)


@pytest.mark.parametrize(("names", "latitude"), [("lat lon", 38), ("Longitude, Latitude,", 37.2)])
def test_a_comment_settles_it_where_both_are_near(names, latitude):
    line = WHEN.strftime("%Y-%m-%d %H:%M:%S 38.0 37.2 7 4.4")
    assert only_origin(archive_of(f"# time {names} depth\n{line}", station=(37.9, 37.3))).latitude == latitude


PYROCKO = (
    "name = a\ntime = 2019-07-06 03:19:53.040\nlatitude = 35.77\nlongitude = -117.6\nmoment = 1e+12\ndepth = 800\n"
)


@pytest.mark.parametrize(
    "text",
    [
        json.dumps(FLAT | {"depth": 800, "depth_unit": "m"}),
        json.dumps(FLAT | {"depth": {"value": 800, "units": "m"}}),
        json.dumps(FLAT | {"depth": {"value": 0.8, "unit": "km"}}),
        PYROCKO,
    ],
)
def test_a_shallow_depth_in_metres_is_not_taken_for_km(text):
    assert only_origin(archive_of(text)).depth_km == 0.8


def test_events_between_lines_of_dashes():
    later = PYROCKO.replace("= a", "= b").replace("07-06", "07-07").replace("800", "500")
    archive = archive_of(f"{PYROCKO}{'-' * 44}\n{later}{'-' * 44}\n")
    assert [origin.depth_km for origin in origins_of(archive.catalogue)] == [0.8, 0.5]


def test_malformed_json_is_told_with_its_place():
    text = json.dumps(FLAT, indent=1).replace("35.77,", "35.77")
    assert "file0 is not valid JSON: at line 4, column 2" in str(*archive_of(text).problems)


def test_obspys_json_has_metres_and_a_preferred_origin(tmp_path):
    (event,) = catalog = obspy.read_events()[:1]
    event.origins[0].depth = 500
    event.origins.insert(0, obspy.core.event.Origin(time=WHEN, latitude=1, longitude=2, depth=3))
    catalog.write(tmp_path / "event.json", "JSON")
    origin, expected = only_origin(read_archive(tmp_path)), event.preferred_origin()
    assert (origin.latitude, origin.depth_km, origin.magnitude) == (expected.latitude, 0.5, event.magnitudes[0].mag)


@pytest.mark.parametrize(
    "text",
    [
        "Data of the Ridgecrest earthquake\n\n2019-07-06T03:19:53 35.77 -117.6 8 7.1\n\nAsk us before use.\n",
        "2019-07-06T03:19:53 35.77 -117.6 8 7.1\nis what event.info should look like.\nUse UTC.\n",
        "A summary line is\n190706  319 53.04 35-46.20 117-36.00   8.00   7.10 19\nand comes first.\n",
        "Downloaded 2019-07-06T03:19:53 35.77 12.5 8 MB\n",
        "2019-07-06 03:19:53 INFO 35.77 12.5 8\n",
        "2019-07-06T03:19:53 3.0\n",
        "".join(f"2019-07-06T03:{minute}:00 12.6 23.1 40\n" for minute in (10, 20, 30, 40)),
        "STA 2019-07-06T00:00:00 35.77 -117.6 800\n",
        "Title: notes\nTime: 2019-07-06 03:19:53\nThe latitude and longitude are in the SAC headers.\n",
        '{"name": "settings", "data": [1, 2], "time": 5}',
    ],
)
def test_stray_text_is_named_and_is_no_origin(text):
    archive = archive_of(text)
    assert (archive.catalogue, archive.origin_choices) == (None, [])
    assert "file0 holds no records" in str(*archive.problems)


@pytest.mark.parametrize("written", ["38.40 21.97", "21.97 38.40"])
@pytest.mark.parametrize(("minutes", "reason"), [(1, "within the records"), (20, "near the stations")])
def test_the_stations_settle_which_is_the_latitude(written, minutes, reason):
    archive = archive_of(f"{WHEN} {written} 7 2.4", station=(38.3, 22.1), minutes=minutes)
    assert values(only_origin(archive))[1:] == (38.4, 21.97, 7)
    assert "latitude 38.4000, longitude 21.9700" in str(*archive.notes)
    assert reason in str(*archive.notes)


def test_where_only_nearness_settles_it_the_other_place_is_offered():
    archive = archive_of(f"{WHEN} 21.97 38.40 7 6.4", station=(38.3, 22.1), minutes=20)
    assert values(parse_origin(str(*archive.notes).rpartition(" ")[2]))[1:] == (21.97, 38.4, 7)


def test_a_distant_earthquake_is_not_moved_to_the_stations():
    """From 38° N 22° E, P needs 4.6 minutes to 22° N 38° E, and the record starts after 4."""
    archive = archive_of(f"{WHEN - 240} 22.0 38.0 10 6.0", station=(22.2, 38.1))
    assert values(only_origin(archive))[1:3] == (38, 22)


def test_where_both_are_near_it_asks_and_each_choice_can_be_typed():
    archive = archive_of(f"{WHEN} 38.0 37.2 7 4.4", station=(37.9, 37.3))
    assert archive.catalogue is None
    offered = str(archive.problems[0]).rpartition(": ")[2].split(" | ")
    expected = [(write_time(START_S), 38, 37.2, 7), (write_time(START_S), 37.2, 38, 7)]
    assert [values(parse_origin(text)) for text in offered] == expected == list(map(values, archive.origin_choices))


@pytest.mark.parametrize(("p_s", "latitude"), [(2.7, 38), (16.5, 37.2)])
def test_picks_settle_it_where_both_are_near(p_s, latitude):
    """The two places are 14 and 99 km from the station."""
    card = f"STA IPU0 {(WHEN + p_s).strftime('%y%m%d%H%M%S.%f')[:15]}\n"
    archive = archive_of(f"{WHEN} 38.0 37.2 7 4.4", card, station=(37.9, 37.3))
    assert only_origin(archive).latitude == latitude
    assert "picked P" in str(*archive.notes)


def test_another_files_origin_settles_it():
    archive = archive_of(f"{TIME} 21.97 38.4 7", f"time,lat,lon\n{TIME},38.41,21.96\n")
    assert values(only_origin(archive)) == (TIME, 38.4, 21.97, 7)


@pytest.mark.parametrize("heading", ["", " DATE    ORIGIN    LAT N    LONG W    DEPTH    MAG\n"])
@pytest.mark.parametrize(("north", "east"), [(1, 1), (1, -1), (-1, 1), (-1, -1)])
def test_the_stations_settle_hypo71s_hemispheres(heading, north, east):
    line = f"{WHEN.strftime('%y%m%d %H%M %S')}.00 38-24.00  21-30.00   7.11   2.40 19\n"
    archive = archive_of(heading + line, station=(38.3 * north, 21.6 * east))
    assert values(only_origin(archive))[1:] == (38.4 * north, 21.5 * east, 7.11)


def test_hypo71_years_blanks_and_the_default_west():
    text = (
        " 5 1 1 12 6  4.56 51 28.53   0E42.09   3.85        17  59  1.4  .03\n"
        "691005  612 60.00 51S 8.40   1 40.88    .82*  2.55 14  67   .4  .07\n"
        "691305  612 10.00 51S 8.40   1 40.88    .82   2.55 14  67   .4  .07\n"
    )
    archive = archive_of(text)
    first, second = origins_of(archive.catalogue)
    assert values(first) == ("2005-01-01T12:06:04.560Z", 51.4755, 0.7015, 3.85)
    assert (*values(second), second.magnitude) == ("1969-10-05T06:13:00.000Z", -51.14, -1.6813, 0.82, 2.55)
    assert np.isnan(first.magnitude)
    assert "line 3" in str(*archive.problems)


@pytest.mark.parametrize(
    ("place", "expected"), [("-39 -15.00-117 -6.00", (-39.25, -117.1)), ("  0 -15.00   0 -6.00", (-0.25, -0.1))]
)
def test_nonlinlocs_hypo71_lines_have_signed_minutes(place, expected):
    text = f"  DATE    ORIGIN    LAT      LONG      DEPTH    MAG\n 190706 0319 53.04{place}   8.00   7.10 53  4\n"
    assert values(only_origin(archive_of(text))) == (TIME, *expected, 8)


def test_each_hypo71_heading_holds_for_its_own_event():
    text = "".join(
        f"  DATE    ORIGIN    LAT {side}    LONG E    DEPTH    MAG\n 2406{day} 1854 42.92  0-30.00 110-60.00  39.54\n"
        for side, day in (("S", 21), ("N", 22))
    )
    assert [values(origin)[1:3] for origin in origins_of(archive_of(text).catalogue)] == [(-0.5, 111), (0.5, 111)]


PRINTED = """1 ***** PROGRAM: HYPO71PC *****
  I  ORIG  LAT N    LONG W     DEPTH  DM  RMS
  1 52.80 38-28.00 122-41.00    5.00   1 0.30

  DATE    ORIGIN    LAT N    LONG W    DEPTH    MAG NO DM GAP M  RMS  ERH  ERZ Q SQD
 691005 2359 57.83 38-28.59 122-41.94   8.41   1.81 19  1  59 1 0.16  0.5  1.1 B B|A

  STN  DIST AZM AIN PRMK HRMN P-SEC TPOBS TPCAL DLY/H1 P-RES P-WT AMX PRX CALX K XMAG RMK FMP FMAG SRMK S-SEC TSOBS
 SR01   1.2 281 171 IPD0 2359 59.60  1.77  1.80  0.00 -0.03  1.06   0  0  0.00 1                   ISU2 61.10  3.27
 SR02  12.5  11 120 EP 1  0 0  0.90  3.07  3.00  0.00  0.07  0.80   0  0  0.00 1
 SR03  22.5  11 120 EP 4  0 0  9.90 12.07  5.00  0.00  7.07  0.00   0  0  0.00 1
"""
CARDS = """RESET TEST(01)=0.1
  SR013828.50N12242.00W 150
  SR023835.00N12240.00W  20

SR01IPD0 691005235959.60       61.10ISU2
SR02EP 1 6910 6 0 0  100        0.00                             -0.10
SR03EP 9 691006000009.90       12.00ES 2
                 10
"""
PICKS = [("SR01", "P", 1.77), ("SR01", "S", 3.27), ("SR02", "P", 3.07)]


def picks_of(origin):
    return [(pick.station, pick.phase, round(pick.time_s, 2)) for pick in origin.picks]


def test_hypo71s_printout_over_midnight():
    origin = only_origin(archive_of(PRINTED))
    assert values(origin) == ("1969-10-05T23:59:57.830Z", 38.4765, -122.699, 8.41)
    assert picks_of(origin) == PICKS


def test_hypo71s_input_gives_stations_and_picks_that_wait_for_an_origin():
    archive = archive_of(CARDS)
    assert (archive.catalogue, len(archive.loose_picks), archive.problems) == (None, 3, [])
    assert picks_of(only_origin(archive_of(CARDS, PRINTED.split("\n")[5]))) == PICKS


def test_hypo71s_input_keeps_its_picks_however_long_its_model():
    model = "".join(f"{5 + layer / 10:7.2f}{layer:7.2f}\n" for layer in range(20))
    archive = archive_of(CARDS.replace("\n\n", f"\n\n{model}\n 001. 300.1500. 1.78    2    0\n"))
    assert (len(archive.loose_picks), len(archive.inventory.epochs), archive.problems) == (3, 2, [])


def test_an_s_in_the_next_minute_an_s_on_its_own_card_and_a_shifted_card():
    cards = "SR01IPD0 691005235959.60        1.10ISU2\nSR02ES 1 691006000003.00\nSR003IPD0 691005235959.90\n"
    archive = archive_of(cards, PRINTED.partition("\n\n  STN")[0].partition("\n\n")[2])
    assert picks_of(only_origin(archive)) == [*PICKS[:2], ("SR02", "S", 5.17)]
    assert "line 3: The line does not fit" in str(archive.problems[-1])


@pytest.mark.parametrize("name", ["nlloc.hyp", "nlloc_v7.hyp", "vanua.sum.grid0.loc.hyp"])
def test_nonlinloc_as_obspy_reads_it(name):
    ours, theirs = origins_of(read_archive(NONLINLOC / name).catalogue), obspy.read_events(NONLINLOC / name)
    for origin, event in zip(ours, theirs, strict=True):
        (expected,) = event.origins
        assert origin.time_s == pytest.approx(expected.time.timestamp, abs=1e-3)
        place = expected.latitude, expected.longitude, expected.depth / 1000
        assert (origin.latitude, origin.longitude, origin.depth_km) == pytest.approx(place, abs=1e-4)
        assert [pick[1:3] for pick in origin.picks] == [(p.waveform_id.station_code, p.phase_hint) for p in event.picks]
        times_s = [pick.time - expected.time for pick in event.picks]
        assert [pick.time_s for pick in origin.picks] == pytest.approx(times_s, abs=2e-3)


@pytest.mark.parametrize(("name", "cause"), [("nlloc_rejected.hyp", "REJECTED"), ("nlloc_custom.hyp", "local grid")])
def test_nonlinloc_locations_that_cannot_be_used_say_why_and_keep_their_picks(name, cause):
    archive = read_archive(NONLINLOC / name)
    assert archive.catalogue is None
    assert cause in str(*archive.problems)
    assert len(archive.loose_picks)


def test_corinth(real_file):
    folder = real_file("waveforms/corinth_2010")
    origin = only_origin(read_archive(folder))
    assert (*values(origin), origin.magnitude) == ("2010-01-20T08:10:41.270Z", 38.4035, 21.9708, 7.11, 2.4)
    assert {("EFP", "P", 1.91), ("EFP", "S", 3.28), ("LAKK", "P", 3.81)} <= set(picks_of(origin))


def test_illinois(real_file):
    origin = only_origin(read_archive(real_file("waveforms/illinois_2008")))
    assert (*values(origin), origin.magnitude) == ("2008-04-18T09:36:58.000Z", 38.4584, -87.8398, 15.8, 5.4)


def test_coordinates_settle_the_decimal_mark_of_a_station_list():
    archive = archive_of("network;station;latitude;longitude;elevation\nXX;AAA;25,310;100,120;1850\n")
    (epoch,) = archive.inventory.epochs
    assert (epoch.latitude, epoch.longitude, epoch.elevation_m, archive.problems) == (25.31, 100.12, 1850, [])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("station,latitude,longitude\nAAA,about 25,100\n", "“about 25” is not a number"),
        ("station,latitude,east\nAAA,25,100\n", "no column was recognised as Station longitude"),
        (f"time,latitude,longitude\n{TIME},about 25,100\n{TIME},25,100\n", "line 2: latitude: “about 25”"),
    ],
)
def test_the_fault_of_a_list_is_told(text, cause):
    assert cause in str(*archive_of(text).problems)


@pytest.mark.parametrize("header", ["", "time,lat,lon,depth\n"])
def test_a_lists_question_is_kept_and_can_be_answered(header):
    text = f"{header}06/07/2019 03:19:53.04,35.77,-117.6,8\n"
    assert [question.topic for question in archive_of(text).questions] == ["date_order"]
    assert only_origin(archive_of(text, options=ReadOptions(date_order="dmy"))).time_s == parse_time(TIME)


def test_a_column_that_is_assigned_for_one_list_does_not_spoil_the_other():
    stations, events = "who,latitude,longitude\nAAA,25,100\n", f"time,lat,lon,z\n{TIME},25,100,4\n"
    archive = archive_of(stations, events, options=ReadOptions(columns={"station": "who", "depth_km": "z"}))
    assert (only_origin(archive).depth_km, archive.inventory.epochs[0].id.station) == (4, "AAA")


TEXTS = [
    *(text.encode() for text in (*SPELLINGS, *OTHER_ORDERS_AND_UNITS, PYROCKO, PRINTED, CARDS)),
    (NONLINLOC / "nlloc.hyp").read_bytes(),
]


@settings(max_examples=300)
@given(damaged(TEXTS), st.booleans())
def test_damage_is_never_a_crash_and_never_an_impossible_origin(content, with_picks):
    archive = read_archive(("file", content), *([("cards", CARDS.encode())] if with_picks else []))
    origins = [*origins_of(archive.catalogue), *archive.origin_choices]
    assert origins or archive.problems or len(archive.loose_picks) or archive.inventory.epochs
    assert all(abs(origin.latitude) <= 90 and -180 <= origin.longitude <= 360 for origin in origins)
    assert all(message.text("zh") for message in (*archive.problems, *archive.notes))
