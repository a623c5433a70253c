"""The user's work in the form in which it is kept, on the device or in a file.

It has two parts, since inputs change at every keystroke and files seldom:

- ``inputs``: JSON of ``format``, ``version``, ``language`` (null if none was chosen) and ``values`` by group and name;
- ``files``: a zip whose ``index.json`` lists each upload's file names, and whose ``<upload>/<n>`` hold their bytes.
  The index comes first and uncompressed, for ``static/shelf.js`` to read.

A saved-work file is the second part with the first added as ``inputs.json``.
"""

import io
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from quakemag.messages import LANGUAGES, InputError, Language
from quakemag_web.translations.device import Saving

FORMAT, VERSION = "quakemag-work", 2
"""Version 2 added anchors to ticks, answers for single files, and readings that follow a page. A reader of version 1
would pass over these and show other magnitudes, so it must refuse the work. Version 1 is still read."""
MOST_BYTES = 300_000_000

Uploads = Mapping[str, Sequence[tuple[str, bytes]]]


@dataclass(frozen=True)
class Work:
    language: Language | None = None
    values: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    files: Uploads = field(default_factory=dict)

    def inputs_part(self) -> bytes:
        values = {group: names for group, names in self.values.items() if names}
        return json.dumps({"format": FORMAT, "version": VERSION, "language": self.language, "values": values}).encode()

    def files_part(self) -> list[bytes]:
        """The zip of the uploads, in pieces to be joined. The pieces refer to the uploads, so nothing is copied."""
        pieces = _Pieces()
        self._zip(pieces, {}, compress=False)
        return list(pieces.by_start.values())

    def to_file(self) -> bytes:
        buffer = io.BytesIO()
        self._zip(buffer, {"inputs.json": self.inputs_part()}, compress=True)
        return buffer.getvalue()

    def _zip(self, buffer: Any, members: Mapping[str, bytes], *, compress: bool) -> None:
        import zipfile

        with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED if compress else zipfile.ZIP_STORED) as archive:
            index = {upload: [name for name, _ in files] for upload, files in self.files.items()}
            contents = {
                f"{upload}/{n}": file[1] for upload, files in self.files.items() for n, file in enumerate(files)
            }
            for name, content in {**members, "index.json": json.dumps(index).encode(), **contents}.items():
                archive.writestr(name, content)


class _Pieces:
    """A file that only refers to what is written to it. ``zipfile`` goes back solely to write a header over again."""

    def __init__(self) -> None:
        self.by_start: dict[int, bytes] = {}
        self._position = 0

    def write(self, piece: bytes) -> int:
        self.by_start[self._position] = piece
        self._position += len(piece)
        return len(piece)

    def seek(self, position: int) -> None:
        self._position = position

    def tell(self) -> int:
        return self._position

    def flush(self) -> None:
        pass


def read_work(inputs: bytes | None, files: bytes | None) -> Work:
    """Read work from its two parts. Without ``inputs``, they are looked for in ``files``, as in a saved-work file."""
    members = _unzip(files) if files else {}
    try:
        document = json.loads(members["inputs.json"] if inputs is None else inputs)
        if document["format"] != FORMAT:
            raise ValueError(document["format"])
        if document["version"] > VERSION:
            raise InputError(Saving.newer)
        values = {
            str(group): {name: str(text) for name, text in names.items()} for group, names in document["values"].items()
        }
        uploads = {
            upload: [(str(name), members[f"{upload}/{n}"]) for n, name in enumerate(names)]
            for upload, names in json.loads(members.get("index.json", b"{}")).items()
        }
        return Work(document["language"] if document["language"] in LANGUAGES else None, values, uploads)
    except InputError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        raise InputError(Saving.unreadable) from error


def read_pairs(text: str) -> frozenset[tuple[str, str]]:
    """The pairs of event and station in an input that holds them as a JSON list. Damaged text gives none."""
    try:
        return frozenset((str(event), str(station)) for event, station in json.loads(text))
    except (ValueError, TypeError, RecursionError):
        return frozenset()


def _unzip(content: bytes) -> dict[str, bytes]:
    import zipfile
    import zlib

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MOST_BYTES:
                raise InputError(Saving.too_large(limit=MOST_BYTES / 1e6))
            return {name: archive.read(name) for name in archive.namelist()}
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError) as error:
        raise InputError(Saving.unreadable) from error
