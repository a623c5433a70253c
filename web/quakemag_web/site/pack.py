"""The site's container format, which ``worker.js`` unpacks without copying.

A pack is gzip of: a four-byte little-endian length, a JSON list of ``[path, size]`` of that length, and the files one
after another. It is compressed here because many static hosts do not compress what they serve.
"""

import gzip
import io
import json
import zipfile
from collections.abc import Mapping


def make_pack(files: Mapping[str, bytes]) -> bytes:
    paths = sorted(files)
    index = json.dumps([[path, len(files[path])] for path in paths]).encode()
    return gzip.compress(b"".join([len(index).to_bytes(4, "little"), index, *(files[path] for path in paths)]), mtime=0)


def stored_zip(files: Mapping[str, bytes]) -> bytes:
    """An uncompressed zip with no time stamps, so that equal files give equal bytes."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for path in sorted(files):
            archive.writestr(zipfile.ZipInfo(path), files[path])
    return buffer.getvalue()
