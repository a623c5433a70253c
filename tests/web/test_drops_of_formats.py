"""A file of a location program, of SEISAN or of K-NET goes to the waveforms page, even when it is dropped alone."""

import pytest

from tests.waveforms.io.test_origins import CARDS, NONLINLOC, PRINTED, SPELLINGS
from tests.waveforms.io.test_other_formats import KNET
from tests.waveforms.io.test_seisan import CONSTANTS, GSE, STATION0, seisan
from tests.web.driver import Screen

FILES = {
    "bare line": SPELLINGS[0].encode(),
    "bare lines": f"{SPELLINGS[0]}\n{SPELLINGS[1]}".encode(),
    "nested JSON": SPELLINGS[10].encode(),
    "names and values": SPELLINGS[13].encode(),
    "date in columns": SPELLINGS[14].encode(),
    "HYPO71 summary": SPELLINGS[-1].encode(),
    "HYPO71 printout": PRINTED.encode(),
    "HYPO71 phases": CARDS.partition("\n\n")[2].encode(),
    "NonLinLoc": (NONLINLOC / "nlloc.hyp").read_bytes(),
    "SEISAN waveforms": seisan(),
    "SEISAN CAL": CONSTANTS.encode(),
    "GSE CAL": GSE.encode(),
    "STATION0.HYP": STATION0.encode(),
    "K-NET": KNET.read_bytes(),
}


@pytest.mark.parametrize("kind", FILES)
def test_it_goes_to_the_waveforms_page(kind):
    assert Screen("learn").drop(("file.dat", FILES[kind])).view["page"] == "waveforms"
