"""Reading members of wheels and npm packages, without unpacking them to disk."""

import tarfile
import zipfile
from collections.abc import Callable
from pathlib import Path


def read_members(archive: Path, wanted: Callable[[str], bool]) -> dict[str, bytes]:
    """The wanted files of a zip or tar archive, by their path inside it."""
    if archive.suffix == ".tgz":
        with tarfile.open(archive) as tar:
            streams = ((member.name, tar.extractfile(member)) for member in tar if wanted(member.name))
            return {name: stream.read() for name, stream in streams if stream is not None}
    with zipfile.ZipFile(archive) as zipped:
        return {name: zipped.read(name) for name in zipped.namelist() if not name.endswith("/") and wanted(name)}
