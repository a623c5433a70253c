"""Where `measure` gives no magnitude, the options that it prints are added as they stand, and must then give it.

The simulated waveforms are of an ML 3. For the real ones, the agencies' magnitudes are the check.
"""

import csv
import io
import re
import shlex
from dataclasses import replace
from datetime import UTC, datetime

import numpy as np
import pytest

from quakemag.cli import main
from quakemag.waveforms import ChannelId, Origin
from quakemag.waveforms.synthetic import to_quakeml, to_stationxml
from tests.waveforms.io.writing import sac
from tests.waveforms.tampered import ORIGIN, RATE_HZ, START_S, STATION, _velocity, counts, files, network, record

P_S, S_S = 9.4, 16.1
GRAVITY = 9.80665
PLACE = b"network,station,latitude,longitude\nXX,ONE,25.5,100\n"
PZ = b"ZEROS 3\nPOLES 2\n-4.44 4.44\n-4.44 -4.44\nCONSTANT 1e9\n"


def in_sac(scale, code="HN", *, offsets=(0, 0, 0), early_s=0, header_scale=None, **header):
    """Ground motion in SI units times ``scale``. The header's origin is ``early_s`` before the true one.

    With a ``header_scale`` the samples are rounded to counts.
    """
    if header_scale:
        header["scale"] = header_scale
    zero = datetime.fromtimestamp(ORIGIN.time_s - early_s, UTC)
    header |= {"nzyear": zero.year, "nzjday": zero.timetuple().tm_yday, "nzhour": zero.hour, "nzmin": zero.minute}
    header |= {"nzsec": zero.second, "o": 0, "b": START_S + early_s, "a": P_S + early_s, "t0": S_S + early_s}
    header |= {"evla": 25, "evlo": 100, "evdp": 10, "stla": STATION.latitude, "stlo": 100}
    given = []
    for letter, offset in zip("ZNE", offsets, strict=True):
        motion = _velocity(letter, STATION, 3)
        if code != "HH":
            motion = np.fft.irfft(np.fft.rfft(motion) * 2j * np.pi * np.fft.rfftfreq(len(motion), 1 / RATE_HZ))
        samples = np.rint(motion * scale) if header_scale else motion * scale + offset
        given.append((f"{letter}.sac", sac(samples.tolist(), kcmpnm=code + letter, **header)))
    return given


def named(pattern, letters="ZNE", stations=(STATION,)):
    """The usual files, with the waveforms' ids made from a pattern such as ``XX.ONE..HH{}``."""
    ids = [ChannelId(*pattern.format(letter).split(".")) for letter in letters]
    records = [
        (f"{id.location}{id.channel}.mseed", record(counts(letter), id)) for id, letter in zip(ids, "ZNE", strict=False)
    ]
    return [*records, ("s.xml", to_stationxml(stations)), files()[2]]


@pytest.fixture
def folder(tmp_path):
    def write(given):
        for name, content in given:
            (tmp_path / name).write_bytes(content)
        return tmp_path

    return write


@pytest.fixture
def run(capsys):
    def measure(path, *options):
        """The magnitudes that there are, each printed step's options, and all the messages."""
        main(["measure", str(path), "--events", "--format", "csv", *options])
        printed, said = capsys.readouterr()
        magnitudes = [float(row["magnitude"]) for row in csv.DictReader(io.StringIO(printed)) if row["magnitude"]]
        return magnitudes, [shlex.split(step) for step in re.findall(r"[Uu]se (--.*)", said)], said

    return measure


@pytest.mark.parametrize(
    ("given", "options", "step"),
    [
        (lambda: in_sac(1, idep=8, offsets=(0.03, 0.02, -0.05)), [], "--sample-unit m/s2"),
        (lambda: in_sac(1 / GRAVITY, idep=8, offsets=(1, 0.002, 0.001)), [], "--sample-unit g"),
        (lambda: in_sac(1 / GRAVITY, idep=8, mag=3.1), [], "--sample-unit g"),
        (lambda: in_sac(100, mag=2.8), [], "--sample-unit cm/s2"),
        (lambda: in_sac(1e6, idep=8, mag=3.1), [], "--sample-unit um/s2"),
        (lambda: in_sac(1e6, "HH", idep=7, mag=3.1), [], "--sample-unit um/s"),
        (lambda: [*in_sac(1e6, "HH", kstnm="ONE", mag=3.1), files()[1]], [], "--sample-unit um/s"),
        (lambda: in_sac(1e9), ["--sensitivity", "1,nm/s"], "--sensitivity 1,nm/s2"),
        (lambda: in_sac(1, "HH"), [], "--sample-unit m/s"),
        (lambda: [*in_sac(1, "HH", kstnm="ONE"), files()[1]], [], "--sample-unit m/s"),
        (lambda: in_sac(1e9, "HH"), ["--sensitivity", "1"], "--sample-unit nm/s"),
        (lambda: in_sac(1), ["--sensitivity", "1"], "--sensitivity 1,m/s2"),
        (lambda: in_sac(1e9, "HH", idep=7, early_s=20), [], "--origin 2023-11-14T22:13:20.000Z,25,100,10"),
        (lambda: in_sac(1e9, "HH", idep=7, early_s=-12), [], "--origin 2023-11-14T22:13:20.000Z,25,100,10"),
        (lambda: in_sac(1, "HL", early_s=20), [], "--origin 2023-11-14T22:13:20.000Z,25,100,10 --sample-unit m/s2"),
        (lambda: named("XX.ONA.00.HH{}"), [], "--rename XX.ONA.00.HH?=XX.ONE.00.HH?"),
        (files, ["--min-snr", "1e9"], "--accept low-snr"),
    ],
    ids=[
        "an offset hides how small the samples are",
        "gravity shows g",
        "the catalogue shows g",
        "the catalogue shows gal",
        "micrometres under a header's nanometres",
        "the same for a seismometer",
        "micrometres taken for counts",
        "a velocity in nanometres for an accelerometer",
        "no response and no unit",
        "the response was removed already",
        "impossibly strong",
        "a velocity for an accelerometer",
        "early origin",
        "late origin",
        "origin and unit at once",
        "a station's last letter",
        "all flagged",
    ],
)
def test_the_first_step_gives_the_true_magnitude(folder, run, given, options, step):
    path = folder(given())
    before, steps, _ = run(path, *options)
    assert (before, " ".join(steps[0])) == ([], step)
    after, steps, _ = run(path, *options, *steps[0])
    assert (after, steps) == ([pytest.approx(3, abs=0.03)], [])


def test_a_unit_that_nothing_shows_is_asked_for_with_what_each_would_give(folder, run):
    before, steps, said = run(folder(in_sac(1 / GRAVITY, idep=8)))
    assert (before, [unit for _, unit in steps]) == ([], ["m/s2", "g", "cm/s2"])
    assert "cannot tell" in said
    assert "in g, the magnitude is about 3.0" in said


def test_strong_motion_in_gal_is_not_believed_to_be_in_nanometres(folder, run):
    """The samples are those of an ML 7 in cm/s², with too much noise for the check of the noise to tell."""
    path = folder(in_sac(1e6, idep=8))
    before, steps, _ = run(path)
    assert before == []
    assert ["--sample-unit", "cm/s2"] in steps
    assert run(path, "--sample-unit", "cm/s2")[:2] == ([pytest.approx(7, abs=0.03)], [])


def test_a_headers_unit_that_is_right_is_used_and_named(folder, run):
    magnitudes, steps, said = run(folder(in_sac(1e9, idep=8, mag=4.5)))
    assert (magnitudes, steps) == ([pytest.approx(3, abs=0.03)], [])
    assert "ground motion in nm/s2" in said


def test_a_headers_scale_is_offered_for_either_kind_of_sensor(folder, run):
    path = folder(in_sac(4e8, "HL", header_scale=4e8))
    before, steps, _ = run(path)
    assert (before, steps) == ([], [["--sensitivity", "*=4e+08,m/s2"], ["--sensitivity", "*=4e+08,m/s"]])
    assert run(path, *steps[0])[:2] == ([pytest.approx(3, abs=0.03)], [])


def test_a_unit_is_offered_only_for_the_channels_that_need_it(folder, run):
    path = folder([*files(), *in_sac(1, idep=8)])
    before, (step, *_), _ = run(path)
    assert (before, step) == ([pytest.approx(3, abs=0.02)], ["--sample-unit", "HN?=m/s2"])
    assert run(path, *step)[:2] == ([pytest.approx(3, abs=0.03)], [])


def test_a_lone_vertical_is_offered(folder, run):
    path = folder(named("XX.ONE.00.HH{}", "Z"))
    assert run(path)[:2] == ([], [["--vertical"]])
    assert len(run(path, "--vertical")[0]) == 1


@pytest.mark.parametrize(
    ("pattern", "letters"),
    [
        ("XX.ONE..HH{}", "ZNE"),
        ("XX.ONE.10.HH{}", "ZNE"),
        ("YY.ONE.00.HH{}", "ZNE"),
        (".ONE..{}", "ZNE"),
        ("XX.ONE.00.HH{}", "Z12"),
        ("XX.ONE.00.CH{}", "ZNE"),
    ],
)
def test_the_only_response_under_a_near_name_is_used_with_a_note(folder, run, pattern, letters):
    magnitudes, steps, said = run(folder(named(pattern, letters)))
    assert (magnitudes, steps) == ([pytest.approx(3, abs=0.02)], [])
    assert "that of XX.ONE.00.HHN, the only one that fits" in said


def test_of_two_near_names_neither_is_used_and_both_are_offered(folder, run):
    borehole = to_stationxml([replace(STATION, counts_per_m_s=1e10)]).replace(b'Code="00"', b'Code="10"')
    path = folder([*named("XX.ONE..HH{}"), ("borehole.xml", borehole)])
    before, steps, _ = run(path)
    assert before == []
    assert [run(path, *step)[0] for step in steps] == [[pytest.approx(3, abs=0.02)], [pytest.approx(2, abs=0.02)]]


def test_a_sensor_with_numbered_channels_is_as_likely_as_one_with_north_and_east(folder, run):
    borehole = to_stationxml([replace(STATION, counts_per_m_s=1e10)]).replace(b'Code="00"', b'Code="10"')
    borehole = borehole.replace(b'"HHN"', b'"HH1"').replace(b'"HHE"', b'"HH2"')
    path = folder([*named("XX.ONE..HH{}"), ("borehole.xml", borehole)])
    before, steps, _ = run(path)
    assert before == []
    assert [run(path, *step)[0] for step in steps] == [[pytest.approx(3, abs=0.02)], [pytest.approx(2, abs=0.02)]]


def test_one_step_renames_a_whole_network(folder, run):
    *records, (_, responses), events = network()
    given = [(f"{code}.xml", responses.replace(b'Code="00"', f'Code="{code}"'.encode())) for code in ("10", "20")]
    path = folder([*records, *given, events])
    before, steps, _ = run(path)
    assert (before, steps) == ([], [["--rename", f"*.*.00.HH?=*.*.{code}.HH?"] for code in ("10", "20")])
    assert run(path, *steps[0]) == ([pytest.approx(3, abs=0.02)], [], "")


def test_a_time_can_be_corrected_without_taking_a_guessed_name(folder, run):
    steps = run(folder([*in_sac(1e9, "HH", idep=7, early_s=20), *named("XX.ONA.00.HH{}")[:4]]))[1]
    assert [step[::2] for step in steps] == [["--origin"], ["--rename"]]


def test_noise_is_not_offered_for_a_magnitude_when_the_origin_misses_the_waves(folder, run):
    magnitudes, steps, said = run(folder(files()), "--origin", "2023-11-14T22:13:45,25,100,10")
    assert (magnitudes, steps) == ([], [])
    assert "Check the origin time" in said


@pytest.mark.parametrize(
    "given",
    [
        lambda: named("XX.ONE.00.HN{}"),
        lambda: [*named("XX.ONE.00.EH{}")[:3], files()[2], ("s.csv", PLACE), ("XX.ONE.00.BHN.pz", PZ)],
        lambda: named("XX.ONE..HH{}", stations=[replace(STATION, rate_hz=200)]),
        lambda: named("XX.ONE.00.EH{}"),
        lambda: [*named("XX.ONE.10.HH{}"), *named("XX.ONE.20.HH{}")[:3]],
    ],
    ids=[
        "another kind of sensor",
        "another band at an unknown rate",
        "another sampling rate",
        "a short-period sensor",
        "two sensors for one response",
    ],
)
def test_another_sensors_response_is_not_used_unasked(folder, run, given):
    magnitudes, _, said = run(folder(given()))
    assert magnitudes == []
    assert "Add the responses" in said


def test_a_response_that_belongs_to_another_recorded_sensor_is_not_lent(folder, run):
    said = run(folder([*files(), *named("XX.ONE.10.HH{}")]))[2]
    assert "Not measured: XX.ONE.10.HHE, XX.ONE.10.HHN, XX.ONE.10.HHZ. It has no response." in said


def test_missing_coordinates_are_asked_for(folder, run):
    assert "Add the stations’ coordinates" in run(folder(files()[::2]), "--sensitivity", "1e9")[2]


@pytest.mark.parametrize(
    "option",
    ["--sensitivity 1,g", "--sensitivity BH?=1e9", "--sample-unit TWO=g", "--accept TWO=clipped", "--rename EH?=HH?"],
)
@pytest.mark.parametrize("command", ["measure", "spectra"])
def test_an_option_that_matches_no_channel_is_an_error(folder, capsys, command, option):
    assert main([command, str(folder(files())), *option.split()]) == 2
    assert "matches no channel" in capsys.readouterr().err


@pytest.mark.parametrize("sensitivity", ["5", "HN?=5"])
def test_a_sensitivity_that_a_sample_unit_overrules_is_an_error(folder, capsys, sensitivity):
    assert main(["measure", str(folder(in_sac(1))), "--sample-unit", "m/s2", "--sensitivity", sensitivity]) == 2
    assert "matches no channel" in capsys.readouterr().err


def test_spectra_names_the_same_step(folder, capsys):
    path = str(folder(in_sac(1, idep=8)))
    assert main(["spectra", path]) == 2
    assert "Use --sample-unit m/s2\n" in capsys.readouterr().err
    assert main(["spectra", path, "--sample-unit", "m/s2"]) == 0


def test_a_question_about_a_list_names_the_option_that_answers_it(folder, run):
    origin = Origin("2023-11-04T22:13:20", 25, 100, 10)
    later_s = origin.time_s - ORIGIN.time_s
    records = [(letter, record(counts(letter), STATION.id(letter), later_s=later_s)) for letter in "NE"]
    events = b"date,time,latitude,longitude,depth\n04/11/2023,22:13:20,25,100,10\n"
    path = folder([*records, files()[1], ("events.csv", events)])
    assert run(path)[1] == [["--date-order", "dmy|mdy|ymd."]]
    assert run(path, "--date-order", "dmy")[0] == [pytest.approx(3, abs=0.02)]


def test_a_bad_cell_is_named_when_it_costs_the_event(folder, run):
    events = b"time,latitude,longitude,depth\n2023-11-14 22:13:20,about 25,100,10\n2023-12-01 00:00:00,25,100,10\n"
    assert "events.csv, line 2" in run(folder([*files()[:2], ("events.csv", events)]))[2]


def test_like_messages_are_folded_and_every_unreadable_file_is_named(folder, run):
    junk = [(f"junk{number}", bytes([0, 255, number]) * 300) for number in range(9)]
    given = [(name, content.replace(b'Code="00"', b'Code=""')) for name, content in network()]
    lines = run(folder([*given, *junk]))[2].splitlines()
    assert len(lines) == 2
    assert all(name in lines[0] for name, _ in junk)
    assert lines[1].endswith("(9 more like this.)")


@pytest.mark.parametrize("count", [0, 2], ids=["no waveforms", "no origin"])
def test_a_refusal_names_every_unreadable_file(folder, run, count):
    junk = [(f"junk{number}", bytes([0, 255, number]) * 300) for number in range(9)]
    said = run(folder([*files()[:count], *junk]))[2]
    assert [name for name, _ in junk if name not in said] == []


def test_files_may_follow_options(folder, capsys):
    first, second, third = (str(folder(files()) / name) for name in ("a.mseed", "s.xml", "e.xml"))
    assert main(["measure", first, "--scale", "ml-iaspei", second, "--format", "csv", third]) == 0
    mixed = capsys.readouterr()
    assert main(["measure", first, second, third, "--scale", "ml-iaspei", "--format", "csv"]) == 0
    assert capsys.readouterr() == mixed
    with pytest.raises(SystemExit, match="2"):
        main(["measure", first, "--no-such-option", second])


@pytest.mark.parametrize("command", ["readings", "check", "deviations", "calibrate", "spectra", "q"])
def test_every_command_takes_a_file_after_an_option(tmp_path, capsys, command):
    (first := tmp_path / "first.csv").write_text("event,station,magnitude\na,ONE,3\n")
    files_given = ["--lang", "en", "absent.csv"] if command == "q" else [str(first), "--lang", "en", "absent.csv"]
    assert main([command, *files_given]) == 2
    assert "absent.csv" in capsys.readouterr().err


def test_the_table_fits_a_hundred_columns_under_its_event(folder, capsys):
    origin = replace(ORIGIN, id="a-long-name-" * 6)
    given = [*files(np.clip(counts("N"), -300, 300), spans=[(-20, 18)])[:2], ("e.xml", to_quakeml([origin]))]
    main(["measure", str(folder(given)), "--min-snr", "1e9"])
    name, heading, columns, east, *rest = lines = capsys.readouterr().out.splitlines()
    assert max(map(len, lines)) <= 100
    assert (origin.id in name, heading) == (True, "2023-11-14T22:13:20.000Z  25.000°N 100.000°E  depth 10.0 km")
    assert columns.split()[:4] == ["channel", "type", "distance", "amplitude"]
    assert re.match(r"XX.ONE.00.HHE +ML +55.4 km +[\d,]+ nm ", east)
    assert {"clipped", "record-ends", "low-snr"} <= set(" ".join(rest).split())


@pytest.mark.parametrize(
    ("name", "published", "steps"),
    [
        ("samos_2020_clipped", 6.67, 0),
        ("byron_2019_fir", 4.31, 0),
        ("corinth_2010", 2.4, 0),
        ("illinois_2008", 5.4, 0),
        ("ridgecrest_2019_g", 7.1, 1),
        ("chile_2007_late_picks", 4.88, 1),
        ("seisan_1996", 3.2, 1),
    ],
)
def test_a_real_folder_gives_a_magnitude_at_once_or_after_one_step(real_file, run, name, published, steps):
    """The agencies' magnitudes are of other types or calibrations, so only a wrong unit or gain would show."""
    path = real_file(f"waveforms/{name}")
    magnitudes, offered, _ = run(path)
    if steps:
        assert (magnitudes, len(offered)) == ([], 1)
        magnitudes = run(path, *offered[0])[0]
    assert magnitudes == [pytest.approx(published, abs=0.6)]
