import io

import numpy as np
import openpyxl
import pytest

from quakemag.attenuation import read_spectra
from quakemag.messages import InputError
from quakemag.readers import Question, ReadOptions
from tests.attenuation.simulate import long_csv, simulate, wide_csv

SPECTRA = simulate(events=5, stations=5, frequencies=4)[0]


def read(text, **options):
    return read_spectra(("a.csv", text.encode()), options=ReadOptions(**options))


@pytest.mark.parametrize(
    "file",
    [
        wide_csv(SPECTRA),
        wide_csv(SPECTRA, "Event ID,Sta,R (km)", "{} Hz"),
        wide_csv(SPECTRA, "事件,台站,震源距", "f_{}"),
        wide_csv(SPECTRA, column="Amp({}Hz)"),
        ("european.csv", wide_csv(SPECTRA)[1].replace(b",", b";").replace(b".", b",")),
        long_csv(SPECTRA),
        long_csv(SPECTRA, "事件编号,台站,震源距（km）,频率（Hz）,振幅"),
    ],
)
def test_every_layout_gives_the_same_spectra(file):
    found = read_spectra(file).spectra
    assert (found.event == SPECTRA.event).all() and (found.station == SPECTRA.station).all()
    for name in ("hypocentral_km", "frequency_hz", "amplitude"):
        assert getattr(found, name) == pytest.approx(getattr(SPECTRA, name))


def test_zeros_and_blanks_are_missing_and_a_bad_cell_spoils_only_itself():
    report = read("event,station,distance,1,2,4\n1,A,10,0,,5\n1,B,20,x,-1,6\n1,C,-5,1,1,1\n")
    np.testing.assert_allclose(report.spectra.amplitude, [[np.nan, np.nan, 5], [np.nan, np.nan, 6]])
    assert [(problem.line, problem.kept) for problem in report.problems] == [(3, True), (4, False)]


def test_a_repeated_frequency_begins_another_spectrum():
    report = read("event,station,distance,f,velocity\n1,A,10,1,5\n1,A,10,2,6\n1,A,10,1,7\n1,A,10,2,8\n")
    assert report.spectra.amplitude == pytest.approx(np.array([[5, 6], [7, 8]]))
    assert report.spectra.motion == "velocity"


@pytest.mark.parametrize(
    "text",
    [
        "event,station,distance,1,2,noise_1,noise_2\n1,A,10,10,30,1,3",
        "event,station,distance,1,2,snr (dB)\n1,A,10,10,30,20",
        "event,station,distance,freq,amp,noise\n1,A,10,1,10,1\n1,A,10,2,30,3",
    ],
)
def test_noise_becomes_a_ratio(text):
    assert read(text).spectra.signal_to_noise == pytest.approx(np.array([[10, 10]]))


@pytest.mark.parametrize(
    ("headers", "cells", "km"),
    [
        ("distance (m)", "5000", 5),
        ("epicentral distance,depth", "40,30", 50),
        ("epicentral distance (deg)", "1", 111.19),
        ("lat,lon,stla,stlo", "25,100,26,100", 111.19),
    ],
)
def test_distances_become_hypocentral_km(headers, cells, km):
    assert read(f"event,station,{headers},1,2\n1,A,{cells},3,4").spectra.hypocentral_km == pytest.approx([km], rel=1e-4)


def test_unknown_headers_are_asked_about_and_can_be_assigned():
    name, content = wide_csv(SPECTRA, "beben,ort,weg")
    with pytest.raises(Question) as asked:
        read_spectra((name, content))
    assert asked.value.layout.headers == ["beben", "ort", "weg"]
    found = read(content.decode(), columns={"event": "beben", "station": "ort", "hypocentral_km": "weg"}).spectra
    assert found.amplitude == pytest.approx(SPECTRA.amplitude)


def test_a_header_that_is_no_frequency_is_named():
    assert "not used: 2.O." in str(read("event,station,distance,1.0,2.O,4.0\n1,A,10,3,4,5").notes[0])


def test_a_workbook_is_read_past_its_sheet_of_notes():
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Measured by hand"])
    sheet = book.create_sheet("spectra")
    for row in (["event", "station", "distance", 0.5, 2], [1, "A", 10, 3e-9, 4e-9]):
        sheet.append(row)
    book.save(saved)
    spectra = read_spectra(("book.xlsx", saved.getvalue())).spectra
    assert spectra.frequency_hz.tolist() == [0.5, 2] and spectra.amplitude[0] * 1e9 == pytest.approx([3, 4])


def test_files_are_joined_and_raw_transforms_are_banded():
    header = "event,station,distance,frequency,amplitude\n"
    texts = [
        header + "".join(f"1,{name},10,{n * step},{1 / (n * step)}\n" for n in range(400)[1:])
        for name, step in (("A", 0.05), ("B", 0.07))
    ]
    spectra = read_spectra(*(("a.csv", text.encode()) for text in texts)).spectra
    high = (spectra.frequency_hz > 2) & (spectra.frequency_hz < 18)
    assert high.sum() == 19
    assert spectra.amplitude[:, high] * spectra.frequency_hz[high] == pytest.approx(np.ones((2, 19)), rel=0.02)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("event,station,distance,1,1\n1,A,10,3,4", "two columns for 1 Hz"),
        ("event,station,distance,1,2\n1,A,10,0,0", "no amplitude above zero"),
        ("event,station,distance,1,2\n" + "".join(f"1,A,10,-{n}.5,0.{n}\n" for n in range(9)), "logarithms"),
        ("event,station,ML\n1,A,3.0", "no column was recognised as Hypocentral"),
    ],
)
def test_what_is_not_spectra_is_refused_with_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)
