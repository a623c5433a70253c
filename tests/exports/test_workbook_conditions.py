"""A workbook says what was assumed, since it is passed on without the notes that were on the screen."""

import openpyxl
import pytest

from quakemag.cli import main


@pytest.mark.parametrize(
    ("language", "depth", "placeholder"), [("en", "Depth", "placeholder"), ("zh", "深度", "占位值")]
)
def test_an_assumed_depth_and_a_placeholder_are_marked(tmp_path, language, depth, placeholder):
    rows = ["event,depth_km,depth_assumed,station,ML"]
    for event in ("1,10,true", "2,7,false"):
        rows += [f"{event},S{number},{value}" for number, value in enumerate([3.0, 3.1, 3.2, 3.1, 3.0, 0.0])]
    (tmp_path / "day.csv").write_text("\n".join(rows))
    assert main(["deviations", str(tmp_path / "day.csv"), "--xlsx", str(tmp_path / "a.xlsx"), "--lang", language]) == 0
    workbook = openpyxl.load_workbook(tmp_path / "a.xlsx")
    events = {name: values for name, *values in zip(*workbook["events"].values, strict=True)}
    assert (events["depth_km"], events["depth_assumed"]) == ([10, 7], [True, False])
    conditions = [text for (text,) in workbook["conditions"].values]
    assert any(depth in text and "10" in text for text in conditions)
    assert any(placeholder in text for text in conditions)
