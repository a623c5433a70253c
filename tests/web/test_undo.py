"""Whatever replaces or clears the user's work can be undone, and the Undo touches nothing else."""

import pytest

from quakemag.waveforms.examples import example_files
from quakemag_web.app import App
from quakemag_web.markup import last_drawn
from quakemag_web.state import records, undo
from tests.attenuation.simulate import simulate, wide_csv
from tests.web.driver import Screen
from tests.web.test_drops import REGIONS, RELEASED, STATIONS, held

FIRST = ("first.csv", b"event,station,ML\n1,A,3.0\n1,B,3.2\n1,C,4.0\n")
SECOND = ("second.csv", b"event,station,ML\n1,A,5.0\n1,B,5.2\n1,C,6.0\n")


def magnitude(screen):
    return screen.open("event").text("event-magnitude")


@pytest.fixture
def screen():
    """The first report without its station C, which leaves (3.0 + 3.2) / 2."""
    return Screen("event").upload(FIRST).fill(**{"use-2": ""})


def test_a_first_file_loses_nothing_and_so_offers_no_undo():
    screen = Screen("stations").upload(FIRST)
    assert not screen.has("undo-toast") and not screen.has("undo-steps")


@pytest.mark.parametrize(
    "replace",
    [
        lambda screen: screen.click("example"),
        lambda screen: screen.upload(SECOND),
        lambda screen: screen.open("learn").drop(SECOND),
    ],
    ids=["example", "picker", "drop"],
)
def test_a_replaced_report_comes_back_with_its_choices_and_filters(screen, replace):
    before = screen.open("stations").fill(stations="A B C").text("page-stations")
    assert "Undo brings back first.csv" in replace(screen).text("undo-toast")
    assert screen.click("undo-last").text("page-stations") == before
    assert magnitude(screen) == magnitude(screen.reloaded()) == "3.10"


def test_undo_takes_back_the_new_reports_choices_and_redo_returns_them(screen):
    screen.upload(SECOND).fill(**{"use-0": ""})
    assert magnitude(screen.click("undo-step-0")) == "3.10"
    assert magnitude(screen.click("redo-step-0")) == "5.60"


def test_undo_leaves_later_work_that_is_not_about_the_report(screen):
    screen.upload(SECOND).open("stations").fill(min_samples=3).upload(("list.csv", STATIONS), picker="station-list")
    screen.open("calculator").fill(amplitude=77).click("undo-step-0")
    assert screen.value("amplitude") == "77"
    assert screen.open("stations").value("min_samples") == "3"
    assert held(screen) == {"report": ["first.csv"], "station-list": ["list.csv"]}


def test_an_older_step_can_be_undone_past_a_later_one_that_has_nothing_to_do_with_it(screen):
    screen.upload(SECOND).open("stations").upload(("list.csv", STATIONS), picker="station-list")
    screen.click("station-list-remove")
    assert screen.items("undo-steps") == ["Undo brings back list.csv.", "Undo brings back first.csv."]
    assert held(screen.click("undo-step-1")) == {"report": ["first.csv"]}
    assert "list.csv" in screen.click("undo-step-0").text("options")


def test_opening_saved_work_can_be_undone(screen):
    screen.drop(("work.zip", (RELEASED / "work.zip").read_bytes())).open("stations")
    assert magnitude(screen.click("undo-step-0")) == "3.10"
    assert held(screen.reloaded()) == {"report": ["first.csv"]}


@pytest.mark.parametrize("action", ["preset", "reset", "filters-min_stations", "clear-choices", "filters-unticked"])
def test_replaced_settings_and_choices_come_back(screen, action):
    before = screen.open("stations").fill(min_stations=1).text("page-stations")
    assert screen.click(action).text("page-stations") != before
    assert screen.click("undo-last").text("page-stations") == before


def test_the_removal_of_a_default_can_be_undone_too():
    screen = Screen("sheet")
    before = screen.text("result")
    assert screen.click("assumed-depth").text("result") != before
    assert screen.click("undo-last").text("result") == before


def test_clearing_everything_leaves_nothing_to_undo(screen):
    assert not screen.upload(SECOND).open("device").click("clear").click("clear").has("undo-steps")


def test_the_steps_are_limited_in_number_and_size_but_the_last_is_always_kept(monkeypatch):
    def steps_left(sizes):
        session, count = App().session, 0
        for number, size in enumerate(sizes):
            with session.undoable("a file"):
                session.files["report"] = [(str(number), bytes(size))]
        while session.history.undoable:
            session.reverse(session.history.undoable[0])
            count += 1
        return count

    assert steps_left([10] * 50) == undo.MOST_STEPS
    monkeypatch.setattr(undo, "MOST_BYTES", 250)
    assert steps_left([100] * 6) == 2
    assert steps_left([1000] * 6) == 1


def test_visitors_share_no_markup():
    screen = Screen("station").upload(("a.csv", b"event,station,ML\n1,SECRET,3.0\n1,B,3.2\n"))
    other = Screen("station")
    assert "SECRET" in str(screen.app.session.shared(last_drawn))
    assert "SECRET" not in str(other.app.session.shared(last_drawn))


def test_a_report_that_came_back_in_place_of_its_copy_keeps_its_filter_when_it_is_read_again(screen):
    screen.open("stations").fill(stations="A B").upload(FIRST).click("undo-last")
    assert "Only stations A, B" in screen.fill(**{"report-encoding": "utf-8"}).items("filters")


def test_undoing_a_table_of_spectra_leaves_the_regions_that_were_chosen_since():
    first, second = (wide_csv(simulate(events=events, stations=5, frequencies=4)[0]) for events in (6, 7))
    screen = Screen("inversion").drop(("first.csv", first[1])).drop(("second.csv", second[1]))
    screen.app.session.files["spectra-regions"] = [("regions.json", REGIONS)]
    screen.app.session.values["spectra-options"] = {"window_s": "9"}
    kept = screen.click("undo-step-0").reloaded().app.session
    assert [files[0][0] for files in kept.files.values()] == ["first.csv", "regions.json"]
    assert kept.values["spectra-options"] == {"window_s": "9"}


@pytest.mark.parametrize(("is_site", "steps"), [(True, 2), (False, 1)], ids=["on a disk", "on a server"])
def test_large_waveforms_count_towards_the_limit_where_they_are_in_memory(is_site, steps, monkeypatch):
    monkeypatch.setattr(records, "MOST_KEPT_BYTES", 1000)
    monkeypatch.setattr(undo, "MOST_BYTES", 10_000)
    screen = Screen("waveforms").drop(*example_files())
    monkeypatch.setattr(screen.app.session.host, "is_site", is_site)
    screen.click("records-clear").drop(FIRST).drop(SECOND)
    assert len(screen.items("undo-steps")) == steps


@pytest.mark.parametrize("link", ["calculator?amplitude=1000&v=1", "calculator?amplitude=10"], ids=["whole", "cut"])
def test_values_that_a_link_replaced_come_back(link):
    screen = Screen("calculator").fill(amplitude=100)
    assert not screen.open(screen.view["address"]).has("undo-last")
    assert screen.open(link).text("magnitude") != "7.02"
    assert screen.click("undo-last").text("magnitude") == "7.02"


def test_undo_after_two_links_gives_the_typed_reading_and_nothing_of_theirs():
    screen = Screen("calculator").fill(amplitude=100)
    screen.open("calculator?amplitude=1000&v=1").open("calculator?amplitude=5&distance=30&v=1")
    assert screen.click("undo-step-0").text("magnitude") == "7.02"


def test_a_link_that_only_adds_to_the_typed_values_leaves_them_the_users():
    screen = Screen("calculator").fill(amplitude=100)
    screen.open("calculator?amplitude=100&distance=30&v=1").open("calculator?amplitude=5&v=1")
    assert screen.click("undo-last").value("amplitude") == "100"
