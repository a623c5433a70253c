import pytest

from quakemag.messages import InputError
from quakemag.scales.custom import coefficient_terms, custom_scale, parse_distance_table


def test_coefficients_can_restate_the_national_standard():
    terms = coefficient_terms(log_distance=1.66, linear_distance=0, constant=3.5)
    scale = custom_scale("Ms", terms, over_period=True, amplitude_unit="um", distance_unit="deg")
    assert scale.equation == "Ms = lg(A/T) + 1.66 lg Δ + 3.5"
    assert scale.magnitude(10, period_s=20, distance=50) == pytest.approx(6.0193, abs=1e-4)


@pytest.mark.parametrize(
    "text",
    [
        "60 2.8\n100 3",
        "km\t-logA0\r\n60\t2,8\r\n\r\n100\t3,0\r\n",
        "distance (km),R1\n60,2.8\n100,3.0",
        "60, 2.8\n100 , 3",
        "60;2,8\n100;3",
        "震中距，量规函数\n６０，２．８\n１００，３",
    ],
)
def test_a_table_as_people_paste_it(text):
    table = parse_distance_table(text)
    scale = custom_scale("ML", [table], over_period=False, amplitude_unit="wa-mm", distance_unit="km")
    assert scale.magnitude(1, distance=80) == pytest.approx(2.9)  # SeisComP's manual
    assert list(scale.in_range(1, distance=[59, 60, 100, 101])) == [False, True, True, False]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("10 2", "from 2 to 500"),
        ("\n".join(f"{km} 3" for km in range(501)), "from 2 to 500"),
        ("10 2\n\n10 3", "Line 3: each distance"),
        ("-5 2\n10 3", "Line 1: the distance cannot be negative"),
        ("10km 2\n20 3\n30 4", "Line 1: “10km” is not a number"),
        ("10,2,5\n20,3,0", "Line 1: give two numbers"),
        ("10 2\n1,000 5", "could be 1000 or 1.000"),
        ("10 2\n20 abs(3)", "not a number"),
        ("10 2\n20 1e300", "between"),
    ],
)
def test_a_doubtful_table_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_distance_table(text)
