"""The public functions refuse what they do not understand, accept what is plainly meant, and give results that pickle.

All waveforms here are simulated.
"""

import doctest
import gzip
import inspect
import io
import math
import pickle
import re
import zipfile
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta, timezone
from importlib import import_module

import numpy as np
import obspy
import pytest

from quakemag import InputError, waveforms
from quakemag.scales import get_scale
from quakemag.steps import finish
from quakemag.waveforms import (
    ChannelId,
    Edit,
    MeasureSettings,
    Origin,
    OriginMissed,
    Sensitivity,
    measure,
    measure_steps,
    open_archive,
    parse_origin,
    read_archive,
    spectra,
)
from quakemag.waveforms.examples import example_files
from quakemag.waveforms.spectra import SpectraSettings, make_spectra, make_spectra_steps
from quakemag.waveforms.travel_times import Place, find_path

FILES = example_files()
TIME = datetime(2024, 3, 1, 6, 30, tzinfo=UTC)
ORIGIN = Origin(TIME.timestamp(), 25.6, 100.2, 11)
CHANNEL = read_archive(FILES[0]).channels()[0]


@pytest.fixture(scope="module")
def archive():
    return read_archive(*FILES)


def table(result):
    return result.to_pandas().to_csv()


@pytest.mark.parametrize(
    ("field", "call"),
    [
        ("use_picks", lambda _: MeasureSettings(use_picks="no")),
        ("vertical", lambda _: MeasureSettings(vertical="false")),
        ("min_snr", lambda _: MeasureSettings(min_snr="3")),
        ("shift_h", lambda _: MeasureSettings(shift_h=None)),
        ("province", lambda _: MeasureSettings(province=["Yunnan"])),
        ("origins", lambda _: MeasureSettings(origins=[3])),
        ("latitude", lambda _: MeasureSettings(origins=Origin(TIME, 100.2, 25.6, 11))),
        ("longitude", lambda _: MeasureSettings(origins=Origin(TIME, 25.6, math.nan, 11))),
        ("depth", lambda _: MeasureSettings(origins=Origin(TIME, 25.6, 100.2, 11_000))),
        ("sensitivities", lambda _: MeasureSettings(sensitivities={"HHZ": 1e9})),
        ("counts_per_unit", lambda _: Sensitivity("1e9")),
        ("channels", lambda _: Sensitivity(1e9, channels=["HHZ"])),
        ("time", lambda _: Origin("yesterday", 0, 0, 0)),
        ("time_s", lambda _: Origin(None, 0, 0, 0)),
        ("latitude", lambda _: Origin(TIME, "25N", 0, 0)),
        ("picks", lambda _: Origin(TIME, 0, 0, 0, picks=[("AAA", "P", 3)])),
        ("text", lambda _: parse_origin(None)),
        ("window_s", lambda _: Edit(window_s=(1, 2, 3))),
        ("swing_s", lambda _: Edit(swing_s="12")),
        ("used", lambda _: Edit(used="no")),
        ("band_hz", lambda _: SpectraSettings(band_hz="1,10")),
        ("piece_s", lambda _: SpectraSettings(piece_s="5")),
        ("matching", lambda _: SpectraSettings(matching={"shift_h": -8})),
        ("settings", lambda archive: measure(archive, settings=SpectraSettings())),
        ("settings", lambda archive: make_spectra(archive, settings=MeasureSettings())),
        ("edits", lambda archive: measure(archive, edits=[Edit()])),
        ("edits", lambda archive: measure(archive, edits={"key": {"used": True}})),
        ("executor", lambda archive: measure(archive, executor=4)),
        ("options", lambda _: read_archive(*FILES, options={})),
        ("id", lambda archive: archive.traces("SIM1")),
    ],
)
def test_an_option_that_is_not_understood_is_refused_by_name(field, call, archive):
    with pytest.raises(InputError) as refused:
        call(archive)
    assert refused.value.field == field


@pytest.mark.parametrize(
    "time",
    [
        TIME.replace(tzinfo=None),
        TIME.astimezone(timezone(timedelta(hours=8))),
        obspy.UTCDateTime(TIME),
        np.datetime64("2024-03-01T06:30"),
        "2024-03-01 14:30:00+08:00",
    ],
)
def test_any_kind_of_time_is_taken(time, archive):
    assert Origin(time, 25.6, 100.2, 11) == ORIGIN
    (trace,) = archive.traces(str(CHANNEL), time, TIME + timedelta(seconds=1))
    assert (trace.id, trace.start_s, trace.end_s) == (CHANNEL, ORIGIN.time_s, ORIGIN.time_s + 1)


def test_one_value_stands_for_a_list():
    theirs = obspy.core.event.Origin(time=obspy.UTCDateTime(TIME), latitude=25.6, longitude=100.2, depth=11_000)
    for origin in (ORIGIN, "2024-03-01T06:30:00,25.6,100.2,11", theirs, iter([ORIGIN])):
        assert MeasureSettings(origins=origin).origins == (ORIGIN,)
    scale = get_scale("ml-iaspei")
    assert MeasureSettings(scales=scale).given_scales == MeasureSettings(scales=scale.id).given_scales == (scale,)
    for sensitivity in (Sensitivity(1e9), 1e9, "1e9,m/s"):
        assert MeasureSettings(sensitivities=sensitivity).sensitivities == (Sensitivity(1e9),)
    assert Edit(window_s=np.array([1, 2])) == Edit(window_s=[1, 2]) == Edit((1.0, 2.0))


def test_a_list_of_files_stands_for_the_files(archive):
    assert table(measure(FILES)) == table(finish(measure_steps(FILES))) == table(measure(archive))
    assert table(make_spectra(FILES)) == table(finish(make_spectra_steps(FILES))) == table(make_spectra(archive))
    assert finish(open_archive(FILES[0])).channels() == archive.channels()


def test_one_path_stands_for_a_list(tmp_path, archive):
    (path := tmp_path / "a.mseed").write_bytes(FILES[0][1])
    assert finish(open_archive(path)).channels() == archive.channels()


def test_picks_and_sensitivities_match_stations_however_they_are_spelt():
    origin = Origin(TIME, 25.6, 100.2, 11, picks=[("xx", "aaa", "P", 5.0), ("YY", "AAA", "S", 8.0)])
    path = find_path(origin, Place(25.8, 100.2), ("XX", "AAA"))
    assert (path.picked, path.p_s) == ("P", 5.0)
    assert Sensitivity(1, channels="aaa.hhz").names(ChannelId("XX", "AAA", "00", "HHZ"))


@pytest.mark.parametrize("packing", ["plain", "gzip", "zip"])
def test_an_archive_survives_pickling(packing, tmp_path, archive):
    for name, content in FILES:
        if packing == "zip":
            with zipfile.ZipFile(zipped := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as writer:
                writer.writestr(name, content)
            content = zipped.getvalue()
        (tmp_path / name).write_bytes(gzip.compress(content) if packing == "gzip" else content)
    opened = read_archive(tmp_path)
    for _ in ("before use", "after use"):
        assert table(measure(pickle.loads(pickle.dumps(opened)))) == table(measure(opened)) == table(measure(archive))


def test_results_and_errors_survive_pickling(archive):
    measured, made = measure(archive, settings=MeasureSettings(scales="ml-iaspei")), make_spectra(archive)
    key, edit = measured.rows[-1].key, Edit(window_s=(40, 60))
    edited = measured.edited(archive, key, edit)
    for result in (measured, edited, made):
        assert table(pickle.loads(pickle.dumps(result))) == table(result)
    assert table(pickle.loads(pickle.dumps(measured)).edited(archive, key, edit)) == table(edited)
    with pytest.raises(OriginMissed) as missed:
        measure(archive, settings=MeasureSettings(origins="2024-03-01T14:30:00,25.6,100.2,11"))
    copy = pickle.loads(pickle.dumps(missed.value))
    assert (type(copy), copy.shift_h, copy.field, str(copy)) == (OriginMissed, -8, "shift_h", str(missed.value))


def test_a_waveform_too_long_to_send_gives_the_same_result_on_an_executor(archive, monkeypatch):
    monkeypatch.setattr("quakemag.waveforms.io.index.MOST_SAMPLES", 8000)
    with ThreadPoolExecutor(1) as executor:
        here, there = (measure(archive, executor=each) for each in (None, executor))
    assert here.rows
    assert here.skipped
    assert (table(there), there.skipped) == (table(here), here.skipped)


PUBLIC = [getattr(package, name) for package in (waveforms, spectra) for name in package.__all__]
OWN_MODULES = ("association", "edits", "io.archive", "io.trace", "measure", "origins", "settings", "spectra.")


@pytest.mark.parametrize(
    "public",
    [each for each in PUBLIC if each.__module__.removeprefix("quakemag.waveforms.").startswith(OWN_MODULES)],
    ids=lambda each: each.__name__,
)
def test_help_names_every_parameter(public):
    listed = re.findall(r"^\*?([\w, ]+?)(?: : .*)?$", inspect.getdoc(public).partition("-----\n")[2], re.MULTILINE)
    named = {name for line in listed for name in line.split(", ")}
    assert {name for name in inspect.signature(public).parameters if name[0] != "_"} <= named


@pytest.mark.parametrize(
    "name", ["measure", "origins", "settings", "io.archive", "spectra.compute", "spectra.settings"]
)
def test_the_examples_in_the_docstrings_hold(name):
    failed, attempted = doctest.testmod(import_module(f"quakemag.waveforms.{name}"))
    assert (failed, attempted > 0) == (0, True)
