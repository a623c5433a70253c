import argparse
import json

import pytest

from quakemag import InputError
from quakemag.cli.calc import register
from quakemag.scales import SCALES

EXAMPLE = "calc ms-gb17740 --amplitude 10 --period 20 --distance 50"


@pytest.fixture
def run(capsys):
    parser = argparse.ArgumentParser()
    register(parser.add_subparsers())

    def run(command, language="en"):
        args = parser.parse_args(command.split(), argparse.Namespace(lang=language))
        args.run(args)
        return capsys.readouterr()

    return run


def test_json_gives_the_magnitude_and_warnings(run):
    result = json.loads(run(f"{EXAMPLE} --format json").out)
    assert result["magnitude"] == pytest.approx(6.0193, abs=5e-5)
    assert result["warnings"] == []


def test_the_answer_comes_first_and_then_the_working(run):
    out, err = run(EXAMPLE)
    assert out.startswith("Ms 6.02 ")
    assert "= lg(10/20) + 1.66 lg 50 + 3.5\n   = −0.3010 + 2.8203 + 3.5000\n   = 6.0193\n" in out
    assert err == ""


def test_out_of_range_is_answered_with_a_warning_in_the_readers_language(run):
    out, err = run(f"{EXAMPLE} --distance 1", "zh")
    assert out.startswith("Ms 3.20  中国国家标准")
    assert err.startswith("警告：震中距 1° 超出")


def test_other_units_are_converted(run):
    command = f"{EXAMPLE} --amplitude 0.01 --amplitude-unit mm --distance 5559.5 --distance-unit km"
    assert run(command).out.startswith("Ms 6.02 ")


def test_a_depth_makes_the_distance_hypocentral(run):
    command = "calc ml-hutton-boore --amplitude 1000 --amplitude-unit nm --distance 10 --format json"
    deep, unknown = (json.loads(run(command + depth).out) for depth in (" --depth 30", ""))
    assert (deep["magnitude"], unknown["magnitude"]) == pytest.approx((2.63, 2.04), abs=0.005)
    assert deep["warnings"] == []
    assert "depth is missing" in unknown["warnings"][0]


@pytest.mark.parametrize("text", ["ten", "nan", "inf", "0", "-1"])
@pytest.mark.parametrize("field", ["amplitude", "period", "distance", "gain"])
def test_bad_values_are_refused_by_name(run, field, text):
    with pytest.raises(InputError, match=f"(?i){field}"):
        run(f"{EXAMPLE} --{field} {text}")


def test_a_missing_period_is_asked_for(run):
    with pytest.raises(InputError, match="needs the period"):
        run("calc ms-prague --amplitude 10 --distance 50")


def test_scales_are_listed_by_id(run):
    assert [line.split()[0] for line in run("scales").out.splitlines()] == [*SCALES, "md", "mw"]
    assert [scale["id"] for scale in json.loads(run("scales --format json").out)] == [*SCALES, "md", "mw"]


def test_moment_magnitude(run):
    assert run("calc mw --moment 1e19").out.startswith("Mw 6.60 ")
    result = json.loads(run("calc Mw --moment 1e26 --moment-unit dyn-cm --format json").out)
    assert (result["magnitude"], result["warnings"]) == (pytest.approx(6.6), [])


@pytest.mark.parametrize(
    ("command", "complaint"),
    [
        ("calc mw --amplitude 1", "needs --moment"),
        ("calc mw --moment 1e19 --distance 5", "not take --distance"),
        ("calc md --duration 10", "needs --distance"),
        ("calc md --duration 10 --distance 5 --amplitude 1", "not take --amplitude"),
        (f"{EXAMPLE} --gamma 0.001", "no γ"),
        ("calc mw --moment 0", "above zero"),
        ("calc ms-20 --amplitude 1", "needs --distance"),
        (f"{EXAMPLE} --moment 1", "not take --moment"),
    ],
)
def test_each_scale_takes_its_own_options(run, command, complaint):
    with pytest.raises(InputError, match=complaint):
        run(command)


def test_duration_magnitude_takes_a_networks_coefficients(run):
    assert run("calc md --duration 100 --distance 80 --depth 60").out.startswith("Md 3.48 ")
    result = json.loads(run("calc Mc --duration 100 --coefficients=-3,2.6,0 --format json").out)
    assert (result["magnitude"], result["warnings"]) == (pytest.approx(2.2), [])


def test_mb_lg_takes_a_regions_gamma_and_the_source_is_given_in_full(run):
    out = run("calc mb-lg --amplitude 1000 --distance 1000 --gamma 0.002").out
    assert out.startswith("mb_Lg 5.49 ")
    assert "doi:10.2312/GFZ.NMSOP-2_DS_3.1" in out


@pytest.mark.parametrize(("option", "expected"), [("", 3.3272), ("--gain 2080.0", 3.1981)])
def test_ground_motion_is_converted_with_the_scales_own_gain_unless_one_is_typed(run, option, expected):
    """Kim's ML = lg A + 1.55 lg 100 − 0.22, where 1,000 nm is 2.8 mm at his gain of 2800, and 2.08 mm at 2080."""
    printed = run(f"calc ml-kim --amplitude 1000 --amplitude-unit nm --distance 100 --format json {option}")
    assert json.loads(printed.out)["magnitude"] == pytest.approx(expected, abs=1e-4)
