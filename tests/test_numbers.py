import pytest
from hypothesis import given
from hypothesis import strategies as st

from quakemag import InputError
from quakemag.numbers import normalise, parse_number


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (" 10 ", 10),
        ("0.0", 0),
        ("+.5", 0.5),
        ("1E-3", 0.001),
        ("3,5", 3.5),
        ("0,125", 0.125),
        ("−0.4", -0.4),
        ("－０．２", -0.2),
        ("3。5", 3.5),
    ],
)
def test_numbers_as_people_type_them(text, expected):
    assert parse_number(text, "A") == expected


@pytest.mark.parametrize("text", ["ten", "nan", "inf", "1e999", "1_000", "0x10", "1.2.3", "1 2", "10³", "—", "5 km"])
def test_other_text_is_refused_with_its_field(text):
    with pytest.raises(InputError, match="is not a number") as raised:
        parse_number(text, "A", field="amplitude")
    assert raised.value.field == "amplitude"


def test_a_blank_asks_for_a_number():
    with pytest.raises(InputError, match="enter a number"):
        parse_number(" \u3000", "A")


def test_a_comma_that_could_mark_thousands_is_not_guessed():
    with pytest.raises(InputError, match=r"could be 1250 or 1\.250"):
        parse_number("1,250", "A")


def test_full_width_letters_are_folded():
    assert normalise(" ＭＡＳ\u3000") == "MAS"


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_every_finite_number_is_read_back(value):
    assert parse_number(repr(value), "A") == value
