from xml.etree import ElementTree

import numpy as np
import pytest

from quakemag.charts import Axis, Chart, Series
from quakemag.charts.svg import to_svg
from quakemag.charts.ticks import ticks


def elements(chart, tag):
    return list(ElementTree.fromstring(to_svg(chart)).iter(f"{{http://www.w3.org/2000/svg}}{tag}"))


@pytest.mark.parametrize(("log", "x"), [(False, [0, 5, 10]), (True, [1, 10, 100])])
def test_equal_steps_are_drawn_equally_far_apart(log, x):
    chart = Chart("t", Axis("x", log=log), Axis("y"), [Series("points", x, [1, 2, 3])])
    across, down = np.diff(
        [[float(dot.get("cx")), float(dot.get("cy"))] for dot in elements(chart, "circle")], axis=0
    ).T
    assert across[0] == pytest.approx(across[1], abs=0.2)
    assert across[0] > 0 > down[0]


def test_a_missing_value_breaks_a_line():
    chart = Chart("t", Axis("x"), Axis("y"), [Series("line", range(5), [1, 2, np.nan, 3, 4])])
    assert [letter for letter in elements(chart, "path")[-1].get("d") if letter.isalpha()] == list("MLML")


def test_text_from_a_file_stays_text():
    chart = Chart("t", Axis("x"), Axis("y", categories=["<b>&\x01"]), [Series("boxes", 1, 0.4, 0, -0.4, label="a<")])
    assert {"<b>&", "a<"} <= {text.text for text in elements(chart, "text")}


def test_ticks_are_round():
    def labels(axis, limits, most):
        return [label for _, label in ticks(axis, limits, most)]

    assert labels(Axis(""), (-0.31, 0.42), 5) == ["−0.2", "0", "0.2", "0.4"]
    assert labels(Axis("", log=True), (1, 20), 6) == ["1", "2", "5", "10", "20"]
    assert labels(Axis("", log=True), (2e-5, 1e-3), 6) == ["2×10⁻⁵", "5×10⁻⁵", "10⁻⁴", "2×10⁻⁴", "5×10⁻⁴", "0.001"]
    year = np.array(["2022-12-20", "2023-12-20"], dtype="M8[ms]").astype(float)
    assert labels(Axis("", dates=True), year, 5) == ["2023-01", "2023-04", "2023-07", "2023-10"]
