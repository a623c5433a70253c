"""ObsPy's and pandas's objects as the files that they would write. Neither library is imported here."""

import io
import sys
import warnings
from collections.abc import Iterator
from typing import Any, Protocol

_LONGEST_CODES = {"network": 2, "station": 5, "location": 2, "channel": 3}
"""The characters that miniSEED 2 has room for."""


class Writable(Protocol):
    """An ObsPy ``Stream``, ``Trace``, ``Inventory``, ``Catalog`` or ``Event``."""

    def write(self, target: Any, /, format: Any) -> Any: ...


class Tabular(Protocol):
    """A pandas ``DataFrame``."""

    def to_csv(self) -> Any: ...


def is_object(given: object) -> bool:
    """Whether this is a DataFrame, or an ObsPy object that can stand for a file."""
    is_obspy = _is(given, "obspy", "Stream", "Trace", "Inventory") or _is(given, "obspy.core.event", "Catalog", "Event")
    return _is(given, "pandas", "DataFrame") or is_obspy


def _is(given: object, module: str, *classes: str) -> bool:
    """``isinstance``, with no import: nothing can be of a class whose module is not loaded."""
    return isinstance(given, tuple(getattr(sys.modules.get(module), name, ()) for name in classes))


def written(given: Any) -> Iterator[tuple[str, bytes]]:
    """Yield the name and content of each file that one of these objects would write."""
    if _is(given, "pandas", "DataFrame"):
        # An index with a name is a column that was moved there; one without is only the rows' numbers.
        named = any(name is not None and name not in given.columns for name in given.index.names)
        yield "DataFrame", given.to_csv(index=named, lineterminator="\n").encode()
    elif _is(given, "obspy.core.event", "Catalog", "Event"):
        yield "Catalog", _write(given, "QUAKEML")
    elif _is(given, "obspy", "Inventory"):
        yield "Inventory", _write(given, "STATIONXML")
    elif _is(given, "obspy", "Stream"):
        for trace in given:
            yield from written(trace)
    else:
        for part in given.copy().split():  # Without the gaps that merging has masked.
            if len(part):
                yield f"Stream/{part.id}", _write_trace(part)


def _write_trace(trace: Any) -> bytes:
    """SAC keeps its header's coordinates and picks, and codes that are too long for miniSEED."""
    if "sac" in trace.stats or any(len(trace.stats[code]) > most for code, most in _LONGEST_CODES.items()):
        return _write(trace, "SAC")
    whole = trace.data.dtype.kind == "i" and trace.data.dtype.itemsize <= 4
    trace.data = trace.data.astype("int32" if whole else "float64")
    return _write(trace, "MSEED", encoding="INT32" if whole else "FLOAT64", reclen=4096)


def _write(given: Any, format: str, **options: object) -> bytes:
    target = io.BytesIO()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # They speak of a file that nobody else will see.
        given.write(target, format=format, **options)
    return target.getvalue()
