"""The published tables in ``data/``, each read when first needed. A table's first lines state its source."""

from collections.abc import Mapping
from functools import cache
from types import MappingProxyType

import numpy as np

from quakemag.grouping import Floats
from quakemag.options import one_of

__all__ = ["read_table"]


@cache
def read_table(file: str) -> Mapping[str, Floats]:
    """The read-only columns of a table, by heading and in order. The first is the distance."""
    from importlib.resources import files

    folder = files("quakemag.scales") / "data"
    if not (folder / file).is_file():
        one_of(file, sorted(table.name for table in folder.iterdir()), "file")
    text = (folder / file).read_text(encoding="utf-8")
    headings, *rows = (line.split(",") for line in text.splitlines() if line and not line.startswith("#"))
    cells = np.array(rows, dtype=np.float64)
    cells.flags.writeable = False
    return MappingProxyType(dict(zip(headings, cells.T, strict=True)))
