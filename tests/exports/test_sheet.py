import numpy as np

from quakemag.exports.sheet import to_csv_file


def test_csv_opens_safely_in_excel():
    sheet = {
        "name": ["=1+1", "-A", "昆明,1"],
        "value": np.array([-0.4, np.nan, -1e-17]),
        "ok": np.array([True, False, True]),
    }
    expected = "\ufeffname,value,ok\r\n'=1+1,-0.400000,true\r\n'-A,,false\r\n\"昆明,1\",0.000000,true\r\n"
    assert to_csv_file(sheet) == expected.encode()
