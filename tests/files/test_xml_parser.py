"""The same damage, done to each of the four kinds of XML. All the documents are invented."""

import pytest

from quakemag import InputError
from quakemag.files import xml_parser, xml_records
from quakemag.readers import read
from quakemag.waveforms import read_archive
from quakemag.waveforms.responses import read_inventory

CODES = ["AAA", "BBB", "CCC"]
STREAM = '<waveformID networkCode="XX" stationCode="{code}"/><type>ML</type>'
# What comes before the stations, one station, and what follows them
KINDS = {
    "QuakeML": (
        '<quakeml><eventParameters><event publicID="e">',
        f"<stationMagnitude>{STREAM}<mag><value>3</value></mag><note/></stationMagnitude>",
        "</event></eventParameters></quakeml>",
    ),
    "SCML": (
        '<seiscomp><EventParameters><origin publicID="o">',
        f"<stationMagnitude>{STREAM}<magnitude><value>3</value></magnitude><note/></stationMagnitude>",
        "</origin></EventParameters></seiscomp>",
    ),
    "StationXML": (
        '<FDSNStationXML><Network code="XX">',
        '<Station code="{code}"><Latitude>25</Latitude><note/></Station>',
        "</Network></FDSNStationXML>",
    ),
    "inventory": (
        '<seiscomp><Inventory><network code="XX">',
        '<station code="{code}"><latitude>25</latitude><note/></station>',
        "</network></Inventory></seiscomp>",
    ),
}


@pytest.fixture(params=KINDS)
def lines(request):
    """The declaration is on line 1, the root on line 2, and the stations on lines 3 to 5."""
    head, station, tail = KINDS[request.param]
    return ['<?xml version="1.0" encoding="UTF-8"?>', head, *(station.format(code=code) for code in CODES), tail]


def outcome(lines, encoding="utf-8"):
    """The stations that were read, and the lines at which reading stopped."""
    text = "\n".join(lines)
    if "stationMagnitude" not in text:
        inventory = read_inventory("a.xml", text.encode(encoding))
        return [epoch.id.station for epoch in inventory.epochs], [problem.line for problem in inventory.problems]
    report = read(("a.xml", text.encode(encoding)))
    return report.readings.stations.code.tolist(), [
        note.values["line"] for note in report.notes if "line" in note.values
    ]


@pytest.mark.parametrize("chunk", [1, 250_000])
@pytest.mark.parametrize(
    "note",
    [
        "<note>a&nbsp;b</note>",
        "<note>A & B; R&D &amp; &#233;</note>",
        '<!-- a -- b <!ENTITY c "d"> <open> -->',
        "<note><![CDATA[ <!-- & <open> ]]></note>",
        "<?style sheet?>",
    ],
)
def test_what_is_harmless_costs_nothing(lines, note, chunk, monkeypatch):
    monkeypatch.setattr(xml_records, "_CHUNK", chunk)
    assert outcome([line.replace("<note/>", note) for line in lines]) == (CODES, [])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "gb18030"])
def test_the_bytes_decide_the_encoding_and_not_the_declaration(lines, encoding):
    assert outcome([line.replace("<note/>", "<note>昆明地震台</note>") for line in lines], encoding) == (CODES, [])


def test_a_doctype_and_a_prefix(lines):
    prefixed = [line.replace("<", "<n:").replace("<n:/", "</n:") for line in lines[1:]]
    assert outcome(["", lines[0], '<!DOCTYPE a SYSTEM "missing.dtd">', *prefixed]) == (CODES, [])


def test_a_station_in_a_comment_is_not_read(lines):
    lines[3] = f"<!-- {lines[3]} -->"
    assert outcome(lines) == (["AAA", "CCC"], [])


@pytest.mark.parametrize("definition", ['"b"', 'SYSTEM "missing.txt"'])
def test_entities_are_refused(lines, definition):
    with pytest.raises(InputError, match=r"a\.xml defines XML entities"):
        outcome([lines[0], f"<!DOCTYPE r [<!ENTITY a {definition}>]>", *lines[1:]])


def test_endless_nesting_is_refused(lines):
    with pytest.raises(InputError, match="too deeply"):
        outcome([*lines[:4], "<a>" * 100])


@pytest.mark.parametrize("rest", ["<stat", "<stat\n\n", "<!-- never closed"])
def test_a_file_that_is_cut_short_gives_what_is_whole_and_names_its_last_line(lines, rest):
    codes, stops = outcome([*lines[:4], "<a/>" + rest])
    assert (codes, stops) == (["AAA", "BBB"], [5])


def test_damage_is_named_by_its_line_after_a_long_comment(lines):
    assert outcome([*lines[:4], "<!-- one\ntwo -->", "<a></b>", *lines[4:]]) == (["AAA", "BBB"], [7])


def test_cdata_is_text():
    root, damage = xml_parser.parse_tree("a", xml_parser.plain("a", "<a><![CDATA[x & <y>]]>&nbsp;&lt;</a>", "a"))
    assert (xml_parser.text_of(root[0], "a"), damage) == ("x & <y>&nbsp;<", None)


def test_an_origin_that_is_lost_to_damage_says_so():
    (problem,) = read_archive(("e.xml", b"<quakeml>\n<a></b><event/></quakeml>")).problems
    assert "holds no origin" in str(problem)
    assert "line 2: The XML is damaged" in str(problem)
