"""Units, renaming, accepted flags and picks, through the library. The waveforms are simulated, of an ML 3."""

import pickle
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

from quakemag.messages import InputError
from quakemag.reports.waveforms.frames import events_frame
from quakemag.reports.waveforms.wording import channel_notes
from quakemag.waveforms import ChannelId, Edit, Flag, MeasureSettings, Rename, measure, read_archive
from tests.cli.test_next_steps import P_S, S_S, in_sac, named
from tests.waveforms.tampered import ORIGIN, counts, files


def measured(given, **settings):
    return measure(*given, settings=MeasureSettings(**settings))


@pytest.mark.parametrize(
    ("text", "new"),
    [
        ("EHN=HH1", "CL.AGE..HH1"),
        ("EH?=SH?", "CL.AGE..SHN"),
        ("EH*=SH*", "CL.AGE..SHN"),
        ("age=kmi", "CL.KMI..EHN"),
        ("AGE=SHE", "CL.SHE..EHN"),
        ("CL.AGE=HP.AGE", "HP.AGE..EHN"),
        ("AGE.EHN=AGE.HHN", "CL.AGE..HHN"),
        ("*=*.*.00.*", "CL.AGE.00.EHN"),
        ("CL.AGE..EHN=HP.KMI.10.BH1", "HP.KMI.10.BH1"),
        ("BH?=HH?", "CL.AGE..EHN"),
    ],
)
def test_renaming(text, new):
    assert str(Rename.parse(text).of(ChannelId("CL", "AGE", "", "EHN"))) == new


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("sample_units", "furlongs"),
        ("renames", "HHN"),
        ("renames", "HHN="),
        ("renames", "HHN=A.B.C.D.E"),
        ("renames", "HH?=HHN"),
        ("accepted", "ugly"),
        ("wood_anderson_damping", 7),
        ("wood_anderson_gain", 2800),
    ],
)
def test_a_senseless_option_is_refused_by_name(field, value):
    with pytest.raises(InputError) as refused:
        measured(files(), **{field: value})
    assert refused.value.field == field


def test_renamed_channels_can_be_viewed_edited_and_sent_to_workers():
    archive, settings = read_archive(*named("ZZ.OLD.10.EH{}")), MeasureSettings(renames="OLD=XX.ONE.00.HH?")
    result = pickle.loads(pickle.dumps(measure(archive, settings=settings)))
    assert [(str(row.id), row.magnitude) for row in result.rows] == [
        (str(row.id), row.magnitude) for row in measure(*files()).rows
    ]
    key = result.rows[0].key
    assert result.view(archive, key).row.key == key
    assert result.edited(archive, key, Edit(window_s=(30, 60))).row(key).magnitude < result.row(key).magnitude
    with ThreadPoolExecutor(1) as executor:
        assert (
            measure(archive, settings=settings, executor=executor).event_magnitudes[0][:3]
            == result.event_magnitudes[0][:3]
        )


def test_a_sac_header_follows_its_channel_to_the_new_name():
    result = measured(in_sac(1e9, "HH", idep=7), renames="STA=NEW")
    assert [(row.id.station, round(row.magnitude, 1), row.used) for row in result.rows] == [("NEW", 3, True)] * 2


def test_an_accepted_flag_shows_but_counts_only_where_it_is_accepted():
    east, north = measured(files(), min_snr=1e9, accepted="HHN=low-snr").rows
    assert (east.flags, east.used, north.flags, north.used) == ((Flag.LOW_SNR,), False, (Flag.LOW_SNR,), True)
    clipped = measured(files(np.clip(counts("N"), -3000, 3000)), min_snr=1e9, accepted=Flag.LOW_SNR)
    assert [row.used for row in clipped.rows] == [True, False]


def test_a_step_can_be_applied_to_the_settings():
    given, settings = in_sac(1, "HL", early_s=20, mag=3.25), MeasureSettings()
    after = settings.after(measure(*given).next_steps[0])
    result = measure(*given, settings=after)
    assert result.event_magnitudes[0].magnitude == pytest.approx(3, abs=0.03)
    assert (result.origins[0].time_s, result.origins[0].magnitude) == (ORIGIN.time_s, 3.25)


def test_a_corrected_origin_keeps_its_id_and_an_aftershock_does_not_take_it():
    typed = ["2023-11-14T22:13:21,25,100,10", "2023-11-14T22:14:00,25,100,10"]
    corrected, aftershock = measured(files(), origins=typed).origins
    assert (corrected.name, corrected.magnitude) == ("smi:local/one", 3)
    assert (aftershock.name, np.isnan(aftershock.magnitude)) == ("2023-11-14T22:14:00.000Z", True)


@pytest.mark.parametrize(
    ("changes", "is_assumed"), [({}, False), ({"depth_assumed": True}, True), ({"depth_km": None}, True)]
)
def test_an_assumed_depth_is_marked_in_the_tables(changes, is_assumed):
    result = measured(files(), origins=replace(ORIGIN, **changes))
    assert result.as_columns()["depth_assumed"] == [is_assumed] * 2
    assert events_frame(result)["depth_assumed"] == [is_assumed]
    assert result.readings.events.depth_assumed.tolist() == [changes.get("depth_assumed", False)]


def test_counts_overrule_a_header_that_claims_ground_motion():
    given = [*in_sac(1e9, "HH", idep=7, kstnm="ONE"), files()[1]]
    assert [row.approximate for row in measured(given).rows] == [True, True]
    assert [row.approximate for row in measured(given, sample_units="counts").rows] == [False, False]


@pytest.mark.parametrize(
    ("given", "settings", "said"),
    [
        (lambda: in_sac(1, "HH"), {"sample_units": "nm/s"}, "no sensor could record"),
        (lambda: in_sac(1e9, "HH"), {"sample_units": "m/s"}, "no earthquake produces"),
        (lambda: in_sac(1e5, idep=8), {}, "no site is so quiet"),
    ],
)
def test_impossible_motion_is_flagged_whoever_gave_the_unit(given, settings, said):
    row = measured(given(), **settings).rows[0]
    assert (Flag.UNIT in row.flags, said in " ".join(map(str, row.doubts))) == (True, True)


def picked(p_s, s_s):
    return replace(ORIGIN, picks=[("XX", "ONE", "P", p_s), ("XX", "ONE", "S", s_s)])


@pytest.mark.parametrize(
    ("origin", "is_flagged"),
    [
        (picked(P_S + 20, S_S + 20), True),
        (picked(P_S + 3, S_S + 4), False),
        (picked(P_S, S_S + 30), False),
        (picked(P_S + 20, S_S + 70), False),
        (picked(P_S + 600, S_S + 600), False),
    ],
    ids=["both late", "a slow crust", "one wrong pick", "no time fits", "another event's"],
)
def test_only_picks_that_agree_with_each_other_contradict_the_origin(origin, is_flagged):
    assert (Flag.ORIGIN_TIME in measured(files(), origins=origin).rows[0].flags) == is_flagged
    assert not measured(files(), origins=origin, use_picks=False).rows[0].flags


def test_picks_that_fit_no_origin_time_get_a_note():
    (note,) = channel_notes(measured(files(), origins=picked(P_S + 20, S_S + 70)))
    assert str(note).startswith("one: Most picks contradict the origin, and no other origin time fits")


@pytest.mark.parametrize("picks_ahead_h", [0, 8], ids=["in UTC", "in Beijing time"])
def test_a_typed_origin_that_is_shifted_keeps_the_files_picks(picks_ahead_h):
    marked = in_sac(1, "LH", kstnm="ONE")[0][1]
    hour_at = 70 * 4 + 2 * 4  # NZHOUR, the third integer of the header, after the year and the day.
    day, hour = divmod(22 + picks_ahead_h, 24)
    moved = marked[: hour_at - 4] + np.array([318 + day, hour], "<i4").tobytes() + marked[hour_at + 4 :]
    result = measured([*files()[:2], ("picks.sac", moved)], origins="2023-11-15T06:13:20,25,100,10", shift_h=-8)
    assert {row.path.picked for row in result.rows} == {"PS"}


def test_a_wood_anderson_gain_scales_the_trace_but_not_the_ground_amplitude():
    usual, nominal = (measured(files(), scales="ml-seiscomp", wood_anderson_gain=gain) for gain in (2080, 2800))
    assert nominal.rows[0].amplitude / usual.rows[0].amplitude == pytest.approx(2800 / 2080)
    assert nominal.readings.amplitude == pytest.approx(usual.readings.amplitude)


def test_a_damping_applies_to_the_scale_that_is_chosen_by_distance():
    assert measured(files(), wood_anderson_damping=0.8).rows[0].scale.wood_anderson_damping == 0.8
    with pytest.raises(InputError, match="No scale in use"):
        measured(files(), wood_anderson_damping=0.8, province="Yunnan")
