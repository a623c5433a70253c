import pytest

from tests.web.driver import Screen


def test_it_opens_on_a_worked_example():
    screen = Screen()
    assert screen.text("magnitude") == "6.02"
    assert "lg(10/20) + 1.66 lg 50 + 3.5" in screen.text("working")
    assert "calculator" in screen.charts


def test_other_units_give_the_same_magnitude():
    screen = Screen().fill(amplitude_unit="nm", amplitude=10_000, distance_unit="km", distance=50 * 111.19)
    assert screen.text("magnitude") == "6.02"
    assert "A = 10000 nm = 10 µm" in screen.text("working")


def test_north_and_east_are_combined_as_in_the_nmsop_exercise():
    screen = Screen().fill(components="two", amplitude_north=20.5, period_north=22, amplitude_east=12, period_east=20)
    assert "√(20.5² + 12²) = 23.75" in screen.text("working")
    assert "= 21.26" in screen.text("working")
    assert screen.text("magnitude") == "6.37"  # lg(23.754/21.262) + 2.8203 + 3.5


@pytest.mark.parametrize(
    ("north", "east", "warned"),
    [
        ("10:00:00", "10:00:02", False),
        ("10:00:00", "10:00:03", True),
        ("23:59:59", "00:00:01", False),
        ("5", "9", True),
    ],
)
def test_the_one_eighth_period_rule(north, east, warned):
    screen = Screen().fill(components="two", period_east=20, time_north=north, time_east=east)
    assert ("one eighth" in screen.text("result")) == warned
    assert screen.text("magnitude") == "6.02"


@pytest.mark.parametrize("field", ["amplitude", "period", "distance"])
@pytest.mark.parametrize("text", ["0", "-1", "abc", "", "nan", "1e999", "1,000", "<b>"])
def test_impossible_values_are_refused_beside_their_field(field, text):
    screen = Screen().fill(**{field: text})
    assert screen.text(f"{field}-error")
    assert screen.value(field) == text
    assert screen.text("magnitude") == "—"
    assert len(screen.root.find_class("field-error")) == 1


def test_a_bad_time_and_a_distance_beyond_the_antipode_are_refused():
    assert "not a time" in Screen().fill(components="two", time_east="10:61:00").text("time_east-error")
    assert "180°" in Screen().fill(distance=500).text("distance-error")


def test_a_value_out_of_range_is_shown_with_the_reason():
    screen = Screen().fill(distance=150)
    assert screen.text("magnitude") == "6.81"
    assert "2° < Δ < 130°" in screen.text("result")
