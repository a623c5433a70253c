"""The site's container format, which ``runtime.js`` unpacks without copying.

A pack holds a four-byte little-endian length, a JSON list of ``[path, size]`` of that length, and the files one after
another. It is compressed here because many static hosts do not compress what they serve.
"""

import gzip
import io
import json
import tempfile
import zipfile
from collections.abc import Mapping
from pathlib import Path

from quakemag_web.site.node import run_script


def join_files(files: Mapping[str, bytes]) -> bytes:
    paths = sorted(files)
    index = json.dumps([[path, len(files[path])] for path in paths]).encode()
    return b"".join([len(index).to_bytes(4, "little"), index, *(files[path] for path in paths)])


def make_pack(files: Mapping[str, bytes]) -> bytes:
    """A pack in gzip, which is quick to make and which browsers read by themselves."""
    return gzip.compress(join_files(files), mtime=0)


def make_dense_pack(files: Mapping[str, bytes]) -> bytes:
    """A pack in Zstandard, after its full size in four bytes: slow to make, but a fifth smaller."""
    with tempfile.TemporaryDirectory() as scratch:
        source, result = Path(scratch, "source"), Path(scratch, "result")
        size = source.write_bytes(join_files(files))
        run_script("compress.mjs", source, result)
        return size.to_bytes(4, "little") + result.read_bytes()


def stored_zip(files: Mapping[str, bytes]) -> bytes:
    """An uncompressed zip with no time stamps, so that equal files give equal bytes."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for path in sorted(files):
            archive.writestr(zipfile.ZipInfo(path), files[path])
    return buffer.getvalue()
