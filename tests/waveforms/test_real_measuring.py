"""Ten real sets against amplitudes that were worked out with ObsPy 1.5.2, and against analysts' readings."""

import csv
import io
import math
from functools import cache

import pytest

from quakemag.cli import main
from quakemag.scales import Instrument
from quakemag.waveforms import Flag, MeasureSettings, OriginMissed, measure, parse_origin, read_archive
from quakemag.waveforms.origins import write_time
from quakemag.waveforms.processing.instruments import SEISMOGRAPHS, Seismograph
from quakemag.waveforms.processing.peaks import Swings

SICHUAN = "2023-05-22T17:14:19.9,31.31,103.43,10"
LOCAL_SETS = [
    *("sichuan_2023", "valais_2019", "norway_2021", "antilles_2010"),
    *("washington_2017", "zagreb_2020_nm", "hawaii_2019_clipped", "germany_q"),
]
DISTANT_SCALES = {
    "mb": "mb-iaspei",
    "mb GB": "mb-gb17740",
    "mB_BB": "mb-bb-iaspei",
    "Ms_20": "ms-20",
    "Ms_BB": "ms-bb",
    "Ms GB": "ms-gb17740",
}
archive_at = cache(read_archive)


@pytest.fixture
def expected(real_file):
    def rows(name, **wanted):
        found = csv.DictReader(io.StringIO(real_file(f"waveforms/expected/{name}.csv").read_text(encoding="utf-8")))
        return [row for row in found if wanted.items() <= row.items()]

    return rows


@pytest.fixture
def measured(real_file):
    def run(name, *scales, **settings):
        origins = [parse_origin(SICHUAN)] if name == "sichuan_2023" else []
        archive = archive_at(real_file(f"waveforms/{name}"))
        return measure(archive, settings=MeasureSettings(scales=scales, origins=origins, **settings))

    return run


@pytest.fixture
def command(real_file, capsys):
    def run(name, *options):
        origin = ["--origin", SICHUAN] if name == "sichuan_2023" else []
        assert main(["measure", str(real_file(f"waveforms/{name}")), *origin, *options, "--format", "csv"]) == 0
        printed = capsys.readouterr()
        return list(csv.DictReader(io.StringIO(printed.out))), printed.err

    return run


def channel_of(row):
    return ".".join(row[name] for name in ("network", "station", "location", "channel"))


def ml_added(short_km, long_km):
    """What IASPEI's ML gains when R grows from one length to another."""
    return 1.11 * math.log10(long_km / short_km) + 0.00189 * (long_km - short_km)


def test_the_instruments_have_the_known_gains(expected):
    names = {"wood_anderson": "wood-anderson", "dd1": "dd-1", "sk_horizontal": "sk"}
    names |= {"wwssn_sp": "wwssn-sp", "wwssn_lp": "wwssn-lp"}
    for row in expected("instruments"):
        gains = {column: SEISMOGRAPHS[Instrument(name)].gain(float(row["period_s"])) for column, name in names.items()}
        assert gains == pytest.approx({column: float(row[column]) for column in names}, rel=1e-4)


@pytest.mark.parametrize("name", LOCAL_SETS)
def test_the_command_gives_the_known_ml_of_every_channel(name, command, expected):
    horizontals, verticals = command(name)[0], command(name, "--vertical")[0]
    known = {(row["origin"][:19], row["channel"]): row for row in expected("local", set=name)}
    found = {(row["origin_time"][:19], channel_of(row)): row for row in horizontals + verticals}
    assert found.keys() == known.keys()
    assert not any(row["channel"].endswith("Z") for row in horizontals)
    for key, row in found.items():
        assert (row["type"], row["unit"]) == ("ML", "nm")
        assert float(row["amplitude"]) == pytest.approx(float(known[key]["wa_half_swing_nm"]), rel=0.04)
        # The known R ends at sea level. The next test holds ours to the stations' elevations.
        added = ml_added(float(known[key]["hypocentral_km"]), float(row["hypocentral_km"]))
        assert float(row["magnitude"]) == pytest.approx(float(known[key]["ml_iaspei"]) + added, abs=0.02)
        assert float(row["distance_km"]) == pytest.approx(float(known[key]["epicentral_km"]), abs=0.02)
        assert float(row["period_s"]) == pytest.approx(float(known[key]["wa_period_s"]), rel=0.06)
        assert float(row["time_s"]) == pytest.approx(float(known[key]["wa_time_s"]), abs=0.05)


@pytest.mark.parametrize(("name", "most"), [("valais_2019", 0.12), ("hawaii_2019_clipped", 0.06), ("germany_q", 0)])
def test_the_stations_elevations_raise_the_known_ml(name, most, measured, expected, real_file):
    obspy = pytest.importorskip("obspy")
    files = [file for file in real_file(f"waveforms/{name}").glob("*.xml") if b"FDSNStationXML" in file.read_bytes()]
    networks = [network for file in files for network in obspy.read_inventory(file)]
    elevations_km = {station.code: station.elevation / 1000 for network in networks for station in network}
    known = {(row["origin"][:19], row["channel"]): row for row in expected("local", set=name)}
    result, added = measured(name), []
    for row in result.rows:
        origin = result.origins[row.event]
        answer = known[write_time(origin.time_s)[:19], str(row.id)]
        distance_km = math.hypot(float(answer["epicentral_km"]), origin.depth_km + elevations_km[row.id.station])
        assert row.path.hypocentral_km == pytest.approx(distance_km, abs=0.06)
        added.append(ml_added(float(answer["hypocentral_km"]), distance_km))
    assert max(added) == pytest.approx(most, abs=0.01)


@pytest.mark.parametrize("name", [name for name in LOCAL_SETS if "clipped" not in name])
def test_dd1_amplitudes_are_the_known_ones(name, measured, expected):
    known = {(row["origin"][:19], row["channel"]): row for row in expected("local", set=name)}
    for vertical in (False, True):
        result = measured(name, "ml-china-r13", vertical=vertical)
        for row in result.rows:
            answer = known.pop((write_time(result.origins[row.event].time_s)[:19], str(row.id)))
            assert row.amplitude == pytest.approx(float(answer["dd1_half_swing_um"]), rel=0.04)
    assert not known


def test_chinas_ml_averages_north_and_east(command, expected):
    rows, remarks = command("sichuan_2023", "--province", "四川")
    known = {row["station"]: float(row["ml_r13_trace"]) for row in expected("sichuan_ml_gb")}
    assert len(rows) == 10
    assert [float(row["magnitude"]) for row in rows] == pytest.approx([known[row["station"]] for row in rows], abs=0.02)
    assert "ML 1.98" in remarks


@pytest.mark.parametrize("name", ["fukushima_2021", "tohoku_2011"])
@pytest.mark.parametrize("label", DISTANT_SCALES)
def test_distant_readings_are_the_known_ones(name, label, measured, expected):
    result = measured(name, DISTANT_SCALES[label])
    known = expected("teleseismic", set=name, scale=label)
    sound = {str(row.id): row for row in result.rows if not row.flags}
    assert len(sound) == len(known) * (2 if label == "Ms GB" else 1)
    for answer in known:
        rows = [sound[answer["channel"].replace("[NE]", letter)] for letter in ("NE" if label == "Ms GB" else "Z")]
        nanometres = math.hypot(*(row.amplitude for row in rows)) * (1000 if "GB" in label else 1)
        assert nanometres == pytest.approx(float(answer["ground_amplitude"]), rel=0.04)
        assert rows[0].time_s == pytest.approx(float(answer["time_s"]), abs=0.5)
        assert rows[0].distance == pytest.approx(float(answer["distance_deg"]), abs=0.002)
        assert [row.magnitude for row in rows] == pytest.approx([float(answer["magnitude"])] * len(rows), abs=0.02)


def test_distant_scales_are_chosen_by_what_each_record_can_give(command):
    rows, remarks = command("fukushima_2021")
    assert [(row["station"], row["type"]) for row in rows] == [
        *(("KBS", "mb"), ("KBS", "mB_BB"), ("DAG", "mb"), ("DAG", "mB_BB"), ("KONO", "Ms_20"), ("KONO", "Ms_BB"))
    ]
    assert "IU.KONO.10.LHZ. A sampling rate of 1 Hz is too low for mb." in remarks


@pytest.mark.parametrize(
    ("name", "flagged"),
    [
        *((name, set()) for name in ("sichuan_2023", "valais_2019", "norway_2021", "antilles_2010", "germany_q")),
        ("fukushima_2021", set()),
        ("washington_2017", {("SP2", "BHE", "ML", "dead")}),
        ("zagreb_2020_nm", {("KOGS", channel, "ML", "gain-mismatch") for channel in ("HNE", "HNN")}),
        ("tohoku_2011", {("BFO", "BHZ", name, "record-ends") for name in ("Ms_20", "Ms_BB")}),
    ],
)
def test_only_the_doubtful_readings_are_flagged(name, flagged, command):
    rows = command(name)[0]
    assert {(row["station"], row["channel"], row["type"], row["flags"]) for row in rows if row["flags"]} == flagged
    assert all(bool(row["flags"]) == bool(row["set_aside"]) for row in rows)


def test_every_channel_that_nears_full_scale_is_clipped(measured, expected):
    rows = [row for vertical in (False, True) for row in measured("hawaii_2019_clipped", vertical=vertical).rows]
    known = {row["channel"] for row in expected("local", set="hawaii_2019_clipped") if int(row["max_counts"]) > 7.8e6}
    assert len(known) == 17
    assert {str(row.id) for row in rows if Flag.CLIPPED in row.flags and not row.used} == known
    assert not any(Flag.GAP in row.flags for row in rows)


def test_a_station_without_coordinates_is_named(command):
    rows, remarks = command("norway_2021")
    assert {row["station"] for row in rows} == {"AKN", "HYA", "MOL", "SKAR"}
    assert "NS.ODLO.00.HHZ. It has no coordinates." in remarks


def test_an_origin_in_beijing_time_is_offered_the_shift(real_file):
    archive = archive_at(real_file("waveforms/sichuan_2023"))
    typed = [parse_origin("2023-05-23 01:14:19.9,31.31,103.43,10")]
    with pytest.raises(OriginMissed, match="Beijing time") as missed:
        measure(archive, settings=MeasureSettings(origins=typed))
    shifted = measure(archive, settings=MeasureSettings(origins=typed, shift_h=missed.value.shift_h))
    assert shifted.origins == [parse_origin(SICHUAN)]


@pytest.mark.parametrize(
    ("name", "scale", "reading"),
    [
        ("norway_2021", "ml-iaspei", "IAML"),
        ("fukushima_2021", "mb-iaspei", "IAmb"),
        ("fukushima_2021", "mb-bb-iaspei", "IVmB_BB"),
    ],
)
def test_analysts_are_met_within_seven_hundredths(name, scale, reading, measured, expected):
    ours = {str(row.id): row.amplitude for row in measured(name, scale, vertical=True).rows}
    theirs = expected("agency", set=name, reading=reading)
    assert theirs
    for row in theirs:
        assert abs(math.log10(ours[row["channel"]] / float(row["agency_amplitude"]))) < 0.07


@pytest.mark.parametrize(("reading", "within"), [("MLv", 0.01), ("MLh", 0.07)])
def test_the_swiss_amplitudes_differ_by_their_instrument_and_rule(reading, within, real_file, measured, expected):
    """They use a gain of 2800 (0.13) and a damping of 0.8, and for MLv twice the peak rather than the half swing."""
    archive = archive_at(real_file("waveforms/valais_2019"))
    result = measured("valais_2019", vertical=reading == "MLv")
    for theirs in expected("agency", set="valais_2019", reading=reading):
        row = next(row for row in result.rows if str(row.id) == theirs["channel"])
        motion = result.view(archive, row.key)._simulated.motion
        samples, rate_hz = motion.written_by(Seismograph(2, (-6.283 + 4.712j, -6.283 - 4.712j), 2800e-6))
        swings = Swings.of(samples, motion.start_s, rate_hz).within(*row.window_s)
        ours_mm = 2 * abs(swings.first).max() if reading == "MLv" else swings.amplitude.max()
        assert abs(math.log10(ours_mm / float(theirs["agency_amplitude"]))) < within


def test_raw_counts_bear_out_our_surface_waves_at_kono(real_file, measured, expected):
    """The analyst's are 3.3 times smaller, for a reason that is not known. The sensor is flat in velocity at 18 s."""
    obspy = pytest.importorskip("obspy")
    folder = real_file("waveforms/fukushima_2021")
    counts = obspy.read(folder / "data.mseed").select(station="KONO")[0].data
    gain = obspy.read_inventory(folder / "RESP.IU.KONO.10.LHZ")[0][0][0].response.instrument_sensitivity.value
    (ours,) = measured("fukushima_2021", "ms-bb").rows
    (theirs,) = expected("agency", reading="IVMs_BB")
    assert ours.amplitude == pytest.approx((counts.max() - counts.min()) / 2 / gain * 1e9, rel=0.05)
    assert ours.amplitude / float(theirs["agency_amplitude"]) == pytest.approx(3.3, abs=0.1)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("germany_q", []),
        ("germany_q", ["--scale", "ml-china-r1"]),
        ("washington_2017", []),
        ("tohoku_2011", []),
        ("tohoku_2011", ["--province", "Yunnan"]),
    ],
)
def test_the_table_reads_back_to_the_same_event_magnitudes(name, options, real_file, capsys, tmp_path):
    def run(*arguments):
        assert main([*map(str, arguments), "--format", "csv"]) == 0
        return capsys.readouterr().out

    folder, table = real_file(f"waveforms/{name}"), tmp_path / "measured.csv"
    table.write_text(run("measure", folder, *options), encoding="utf-8")
    events = list(csv.DictReader(io.StringIO(run("measure", folder, *options, "--events"))))
    for kind in {row["type"] for row in events}:
        back = csv.DictReader(io.StringIO(run("deviations", table, "--events", "--min-stations", 1, "--type", kind)))
        ours = {row["event"]: float(row["magnitude"]) for row in events if row["type"] == kind}
        assert {row["event"]: float(row["magnitude"]) for row in back} == pytest.approx(ours, abs=1e-5)
    if name == "germany_q":
        assert len(list(csv.DictReader(io.StringIO(run("deviations", table))))) == 5
