"""Records that are taken by their shape are those that the parser gives, whatever is wrong with the text."""

import gc
import random

import pytest

from quakemag.files import xml_records
from quakemag.files.encodings import decode
from quakemag.messages import InputError
from quakemag.steps import finish

NESTING = {"": ("event", "pick", "amplitude"), "event": ("pick", "amplitude")}
AMPLITUDE = """<amplitude publicID="a{0}">
  <amplitude><value> {0}.5 </value><uncertainty>2</uncertainty></amplitude>
  <type>ML</type><unit/>
  <waveformID networkCode="XX"
     stationCode="S{0}" />
  <creationInfo><author>An agency</author></creationInfo>
</amplitude>
"""
PICK = '<pick x:id="1" publicID="p{0}"><time><value>{0}</value></time><type></type></pick>'
RECORDS = "".join(AMPLITUDE.format(number) + PICK.format(number) for number in range(40))
TEXT = f'<?xml version="1.0"?>\n<all>\n<event publicID="e">\n{RECORDS}<type>blast</type></event>\n{RECORDS}</all>\n'
INSERTS = [*"<>&\"'/ \n\t\x01é\ufffe", "&lt;", "&#65;", "]]>", "<!--", "-->", "<![CDATA[", "<?a ", "<a>", "</a>"]
INSERTS += ["<type>Md</type>", ' publicID="again"', '<_run number="0"/>', "<comment>", "</event>", "<event>"]


def answers(record):
    before = record["type"]
    record["originID"] = "given"
    children = [
        (record[tag], record.value(tag), record.texts(tag), {**record.attributes(tag), "_line": 0})
        for tag in ("type", "unit", "time", "waveformID", "originID", "absent")
        + ("amplitude",) * (record.tag != "event")
    ]
    pairs = record.pairs("time", "value", "absent")
    return record.tag, record.id, record.line, before, children, pairs, [answers(each) for each in record.children]


def read(text, numerous):
    told = []
    take, damaged = lambda record: told.append(answers(record)), lambda *fault: told.append(fault)
    finish(xml_records.stream("a.xml", text, NESTING, take, damaged, numerous))
    return told


@pytest.fixture(autouse=True)
def small_chunks(monkeypatch):
    monkeypatch.setattr(xml_records, "_CHUNK", 3000)


def test_most_records_that_are_alike_are_taken_by_shape():
    records = []
    finish(xml_records.stream("a.xml", TEXT, NESTING, records.append, print, ("pick", "amplitude")))
    assert sum(type(record) is not xml_records.XmlRecord for record in records) > 70
    last = records[-2]
    assert (last.id, last.line, last.value("amplitude")) == ("a39", 5 + 79 * 7, "39.5")
    assert last.attributes("waveformID") == {"networkCode": "XX", "stationCode": "S39"}


@pytest.mark.parametrize("insert", INSERTS, ids=ascii)
def test_an_altered_text_reads_as_by_the_parser_alone(insert):
    chance = random.Random(insert.encode())
    for _ in range(6):
        at = chance.randrange(len(TEXT) // 4, len(TEXT))
        at = TEXT.rfind(">", 0, at) + 1 if chance.random() < 0.5 else at
        text = TEXT[:at] + insert + TEXT[at + chance.choice((0, 0, 1, 30)) :]
        assert read(text, ("pick", "amplitude")) == read(text, ())


def test_a_text_that_is_cut_short_reads_as_by_the_parser_alone():
    for end in range(len(TEXT), len(TEXT) // 4, -397):
        assert read(TEXT[:end], ("pick", "amplitude")) == read(TEXT[:end], ())


def test_the_collector_is_on_again_after_a_refusal():
    with pytest.raises(InputError):
        read("<a>" * 100, ())
    assert gc.isenabled()


@pytest.mark.parametrize("end", ["\n", "\r", "\r\n", "\r\r\n"])
def test_line_ends_of_any_kind_mix(end):
    assert decode("a.txt", f"a{end}b\r\nc{end}".encode())[0] == "a\nb\nc\n"
