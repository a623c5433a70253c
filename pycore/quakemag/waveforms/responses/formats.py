"""Telling the formats apart by their content."""

from quakemag.files.encodings import decode
from quakemag.messages import MOST_CAUSES, InputError, in_a_row
from quakemag.waveforms.responses import gse, resp, sacpz, seed, seisan, seiscomp, stationxml
from quakemag.waveforms.responses.calibrations import as_named
from quakemag.waveforms.responses.inventory import Inventory
from quakemag.waveforms.responses.warnings import ResponseFaults

_HEAD_BYTES = 20_000
_TEXT_FORMATS = (
    (stationxml.detect, stationxml.read),
    (seiscomp.detect, seiscomp.read),
    (resp.detect, resp.read),
    (gse.detect, gse.read),
    (seisan.detect, seisan.read),
    (sacpz.detect, lambda file, text: as_named(file, sacpz.read(file, text))),
)


def detect(content: bytes) -> bool:
    """Whether a file holds responses or channel coordinates. Its first 20 kB are enough."""
    if seed.detect(content):
        return True
    try:
        head, _ = decode("", bytes(content[:_HEAD_BYTES]))
    except InputError:
        return False
    return any(is_format(head) for is_format, _ in _TEXT_FORMATS)


def read_inventory(name: str, content: bytes) -> Inventory:
    """Read what is whole, and list what is not in ``problems``. Raises ``InputError`` if nothing is."""
    if seed.detect(content):
        inventory = seed.read(name, content)
    else:
        text, _ = decode(name, bytes(content))
        read = next((read for is_format, read in _TEXT_FORMATS if is_format(text)), None)
        if read is None:
            raise InputError(ResponseFaults.unknown_format(file=name))
        inventory = read(name, text)
    if not inventory.epochs:
        causes = (problem.message for problem in inventory.problems[:MOST_CAUSES])
        raise InputError(in_a_row(ResponseFaults.nothing(file=name), causes))
    return inventory
