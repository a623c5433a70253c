"""Drives the app without a browser, and reads its markup."""

import json

from lxml import html

from quakemag_web.app import DROP, ROUTE, App
from quakemag_web.state.session import ChosenFile


def chosen(files):
    return [ChosenFile.of_bytes(name, data) for name, data in files]


class Screen:
    def __init__(self, address="", language="en", stored=None):
        """`stored` stands for the device's storage."""
        self.saved, self.stored = {}, {} if stored is None else stored
        self.app = App(
            language=language,
            save=lambda name, content, _: self.saved.update({name: content}),
            store=lambda part, *pieces: self.stored.update({part: b"".join(pieces)}),
        )
        self.app.restore(self.stored.get("inputs") or None, self.stored.get("files") or None)
        self.open(address)

    def open(self, address):
        self.app.handle(ROUTE, f"#{address}")
        return self.settle()

    def settle(self):
        self.view, self.charts = self.app.render()
        while self.app.session.task:
            while self.app.session.task:
                self.app.advance_task()
            self.view, self.charts = self.app.render()
        self.root = html.fromstring(f"<div>{''.join(self.view['regions'].values())}</div>")
        assert "fault in quakemag" not in self.text()
        assert "内部出错" not in self.text()
        ids = self.root.xpath("//@id")
        assert len(ids) == len(set(ids)), sorted({name for name in ids if ids.count(name) > 1})
        return self

    def fill(self, **values):
        for name, value in values.items():
            assert self.root.xpath("//*[@name=$name or @data-action=$name]", name=name), f"no control {name}"
            self.app.handle(name, str(value))
            self.settle()
        return self

    def click(self, name, value=""):
        return self.fill(**{name: value})

    def upload(self, *files, picker=None):
        """Each file is a name and its bytes."""
        picker = picker or self.root.xpath("//input[@type='file']/@name")[0]
        self.app.receive_files(picker, chosen(files))
        return self.settle()

    def drop(self, *files):
        """On no picker."""
        return self.upload(*files, picker=DROP)

    def tap(self, chart, x=None, y=None, *, series=None, mark=None):
        """On a mark, given by its series' place in the chart and its own in the series; or on a bare spot."""
        if x is None:
            place = self.charts[chart].series[series].coordinates()
            x, y = float(place["x"][mark]), float(place["y"][mark])
        return self._report(chart, "tap", {"x": x, "y": y, "series": series, "mark": mark})

    def zoom(self, chart, x_range):
        """`None` shows everything again."""
        return self._report(chart, "view", x_range)

    def _report(self, chart, kind, value):
        assert self.root.xpath(f"//*[@data-plot=$name and @data-{kind}]", name=chart), f"{chart} takes no {kind}"
        self.app.handle(f"{chart}:{kind}", json.dumps(value))
        return self.settle()

    def has(self, element_id):
        return bool(self.root.xpath("//*[@id=$name]", name=element_id))

    def text(self, element_id=None):
        return (self.root.get_element_by_id(element_id) if element_id else self.root).text_content()

    def items(self, element_id):
        """The text of each entry of a list, without its buttons."""
        return [entry.find("span").text_content() for entry in self.root.get_element_by_id(element_id)]

    def reloaded(self):
        """Another visit to the same address, which starts from what the device has kept."""
        return type(self)(self.view["address"], self.app.session.language, dict(self.stored))

    def value(self, element_id):
        return self.root.get_element_by_id(element_id).value

    def rows(self, table):
        return [[cell.text_content() for cell in row] for row in self.root.get_element_by_id(table).find("tbody")]
