import numpy as np

from quakemag.messages import InputError, Phrase, translate


class Examples:
    magnitude = Phrase("M<sub>S</sub>", "面波震级 M<sub>S</sub>")
    below = Phrase("{name} < {limit:.1f}", "{name}小于 {limit:.1f}")
    stations = Phrase("Stations: {names}", "台站：{names}")


class Borrower:
    borrowed = Examples.magnitude


def test_a_key_is_where_the_phrase_was_first_defined():
    assert Examples.stations(names=[]).key == "Examples.stations"
    assert Borrower.borrowed.key == "Examples.magnitude"


def test_values_follow_the_language_and_numbers_keep_their_format():
    message = Examples.below(name=Examples.magnitude, limit=np.float64(4.54))
    assert str(message) == "MS < 4.5"
    assert message.text("zh") == "面波震级 MS小于 4.5"
    assert message.html() == "M<sub>S</sub> &lt; 4.5"


def test_lists_are_joined_as_each_language_does():
    message = Examples.stations(names=["MAS", "BAS"])
    assert (message.text("en"), message.text("zh")) == ("Stations: MAS, BAS", "台站：MAS、BAS")


def test_text_from_a_file_is_never_markup_or_a_template():
    message = Examples.stations(names=["<b>{x}</b>", np.str_("<i>")])
    assert message.text() == "Stations: <b>{x}</b>, <i>"
    assert message.html() == "Stations: &lt;b&gt;{x}&lt;/b&gt;, &lt;i&gt;"


def test_a_plain_string_is_the_same_in_every_language():
    assert translate("<b>{x}</b>", "zh") == "<b>{x}</b>"
    assert translate(Examples.magnitude, "zh") == "面波震级 MS"


def test_an_input_error_carries_its_message_and_field():
    error = InputError(Examples.magnitude, field="scale")
    assert isinstance(error, ValueError)
    assert (str(error), error.message.text("zh"), error.field) == ("MS", "面波震级 MS", "scale")
