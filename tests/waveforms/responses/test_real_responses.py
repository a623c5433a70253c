"""Real files, against values from ObsPy's evalresp."""

import csv
import pickle
import warnings
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from quakemag.messages import InputError
from quakemag.waveforms.io.trace import ChannelId
from quakemag.waveforms.responses import detect, read_inventory

obspy = pytest.importorskip("obspy")
OBSPY = Path(obspy.__file__).parent


@cache
def inventory_of(path):
    assert detect(path.read_bytes())
    return pickle.loads(pickle.dumps(read_inventory(path.name, path.read_bytes())))


def test_known_amplitudes_and_phases(real_file):
    rows = list(csv.DictReader(real_file("waveforms/expected/responses.csv").read_text().splitlines()))
    assert len(rows) > 250
    for row in rows:
        id = ChannelId(*(row["channel"] or "NZ.CRLZ.10.HHZ").split("."))
        time_s = obspy.UTCDateTime(row["start"] or 0).timestamp + 1
        channel = inventory_of(real_file(f"waveforms/{row['file']}")).find(id, time_s)
        expected = float(row["counts_per_m_per_s"]) * np.exp(1j * np.radians(float(row["phase_deg"])))
        # Zagreb's stages repeat the digitiser's gain, so there the stated sensitivity is trusted.
        excess = float(row["stages_over_sensitivity"]) if "zagreb" in row["file"] else 1
        assert channel.response.evaluate(float(row["frequency_hz"])) == pytest.approx(expected / excess, rel=1e-3), row
        assert [doubt.code for doubt in channel.doubts if doubt.serious] == ["gains"] * (excess > 1), row


@pytest.mark.parametrize(
    "name",
    [
        "io/xseed/tests/data/RESP.regression_1",  # Shared blockettes.
        "io/xseed/tests/data/RESP.regression_2",
        "io/xseed/tests/data/6D6-Trillium-250sps.resp",
        "io/xseed/tests/data/arclink_full.seed",
        "io/xseed/tests/data/AI.ESPZ._.BHE.dataless",
        "io/xseed/tests/data/BN.LPW._.BHE.dataless",
        "io/xseed/tests/data/G.SPB.dataless",
        "io/xseed/tests/data/UP_BACU_HH.dataless",
        "io/seiscomp/tests/data/EB_response_sc3ml",
        "core/tests/data/XM.05.seed",
        "core/tests/data/IU_ULN_00_LH1.xml",
        "core/tests/data/IM_IL31__BHZ.xml",  # A list of values, through which ObsPy draws a spline.
        "signal/tests/data/RESP.NZ.CRLZ.10.HHZ.mac",
    ],
)
def test_the_files_that_obspy_installs(name):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        network = obspy.read_inventory(OBSPY / name)[0]
        for theirs in network[0].channels[:3]:
            id = ChannelId(network.code, network[0].code, theirs.location_code, theirs.code)
            ours = inventory_of(OBSPY / name).find(id, theirs.start_date.timestamp + 1)
            # So many frequencies that the FIR stages are interpolated.
            hz = np.linspace(0.002, 0.4, 20_000) * theirs.sample_rate
            expected = theirs.response.get_evalresp_response_for_frequencies(hz[::500].copy(), "VEL")
            assert ours.response.evaluate(hz)[::500] == pytest.approx(expected, rel=3e-3 if "IL31" in name else 1e-3)
            if "resp" not in name.lower():
                assert (ours.latitude, ours.longitude, ours.dip_deg) == (theirs.latitude, theirs.longitude, theirs.dip)


def test_a_seiscomp_inventory_agrees_with_its_stationxml(real_file):
    first, second = (inventory_of(real_file(f"waveforms/valais_2019/inventory.{kind}")) for kind in ("scml", "xml"))
    epochs = [epoch for epoch in second.epochs if epoch.describe]
    assert len(epochs) == 12
    for epoch in epochs:
        one, other = (each.find(epoch.id, epoch.start_s + 1) for each in (first, second))
        assert one.response.evaluate([0.1, 1, 30]) == pytest.approx(other.response.evaluate([0.1, 1, 30]), rel=1e-3)
        assert (one.latitude, one.azimuth_deg, one.doubts) == (other.latitude, other.azimuth_deg, ())


def test_a_barometer_is_refused():
    channel = inventory_of(OBSPY / "io/xseed/tests/data/RESP.SG.ST..LDO").epochs[0]
    assert channel.assessed[0] is None
    assert "“HPA”, which is not ground motion" in channel.assessed[1][0].message.text()


def test_line_ends_between_blockettes(real_file):
    content = real_file("waveforms/formats/response/IUANMO.dataless").read_bytes()
    changed = content.replace(b"~011", b"~\n011").replace(b"0580", b"\n0580")
    assert len(changed) > len(content)
    id = ChannelId("IU", "ANMO", "00", "LHZ")
    one, other = (read_inventory("a", each).find(id, 1.25e9).response for each in (content, changed))
    assert one == other is not None


FORMATS = [
    "formats/response/IUANMO.xml",
    "formats/response/IUANMO.resp",
    "formats/response/IUANMO.dataless",
    "formats/response/IU_ANMO_BH.sacpz",
    "valais_2019/inventory.scml",
]


@pytest.mark.parametrize("name", FORMATS)
def test_a_file_cut_anywhere_gives_the_right_response_or_says_why_not(real_file, name):
    path = real_file(f"waveforms/{name}")
    content, whole, kept = path.read_bytes(), inventory_of(path), 0
    for end in [*range(0, len(content), len(content) // 97), len(content) - 1]:
        try:
            part = read_inventory(path.name, content[:end])
        except InputError:
            continue
        for epoch in part.epochs:
            channel = part.find(epoch.id, epoch.start_s + 1)
            if channel.response and not any(doubt.serious for doubt in channel.doubts):
                right = whole.find(epoch.id, epoch.start_s + 1).response
                within = 0.05 if channel.doubts else 1e-4
                assert channel.response.evaluate(0.1) == pytest.approx(right.evaluate(0.1), rel=within), end
                kept += 1
    assert kept


@pytest.mark.parametrize("name", FORMATS)
@settings(max_examples=60)
@given(st.lists(st.tuples(st.floats(0, 1), st.sampled_from([b"", b"9", b"-", b"\n", b"e99", b"\0", b"<", b"~", b"0"]))))
def test_mangled_bytes_raise_nothing_but_an_input_error(real_file, name, changes):
    content = bytearray(real_file(f"waveforms/{name}").read_bytes())
    for share, new in changes:
        at = int(share * 7919 % 1 * len(content))
        content[at : at + max(len(new), 1)] = new
    try:
        inventory = read_inventory("a", bytes(content))
    except InputError as error:
        assert error.message.text("zh")
        return
    for epoch in inventory.epochs:
        response = inventory.find(epoch.id, epoch.start_s + 1).response
        assert response is None or np.isfinite(response.evaluate([0, 0.1, 1])).all()
