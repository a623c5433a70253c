"""Saved edits find their readings again after an origin is corrected, and no others."""

import pytest

from quakemag.waveforms.edits import Edit
from quakemag.waveforms.origins import Origin
from quakemag.waveforms.saved_edits import EventAnchor, SavedEdit, follow_origins, read_edits, write_edits

START_S = 1_700_000_000
EDIT = Edit((10, 20), 12.5, used=False)


def origin(later_s, name=""):
    return Origin(START_S + later_s, 25, 100, 10, name)


def saved(event, others=(), channel="XX.A..HHN"):
    anchor = EventAnchor.of(event, sorted([event, *others], key=lambda each: each.time_s))
    return read_edits(write_edits([SavedEdit.of(f"{event.name} {channel} ml-iaspei", EDIT, anchor)]))


@pytest.mark.parametrize("channel", ["XX.A..HHN", ".HYA..S Z"])
@pytest.mark.parametrize("name", ["", "Dali 2023.1 (2)"])
@pytest.mark.parametrize("later_s", [0.1, -60, 61.5])
def test_an_edit_stays_on_its_samples(later_s, name, channel):
    corrected = origin(later_s, name)
    (moved,) = follow_origins(saved(origin(0, name), channel=channel), [corrected]).values()
    assert moved.key == f"{corrected.name} {channel} ml-iaspei"
    assert moved.edit.window_s == pytest.approx((10 - later_s, 20 - later_s))
    assert (moved.edit.swing_s, moved.edit.used) == (pytest.approx(12.5 - later_s), False)


def test_an_edit_does_not_pass_to_the_next_event_when_its_own_has_gone():
    aftershock = origin(40)
    assert follow_origins(saved(origin(0), [aftershock]), [aftershock]) == {}


def test_an_edit_does_not_pass_to_a_namesake_of_another_hour():
    assert follow_origins(saved(origin(0, "1")), [origin(3600, "1")]) == {}


@pytest.mark.parametrize("text", ["", "[]", '{"a": 1}', '{"a": {"origin_s": []}}', '{"a": {"window_s": [2, 1]}}'])
def test_damaged_text_gives_no_edits(text):
    assert read_edits(text) == []
