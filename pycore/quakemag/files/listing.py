"""Whatever was given as files, one by one and unread: paths, folders, named bytes and other libraries' objects."""

import io
import os
import stat
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from quakemag.files.archives import Member, is_junk
from quakemag.files.objects import Tabular, Writable, is_object, written
from quakemag.files.stored import InMemory, OnDisk, Stored
from quakemag.messages import InputError, InputTypeError, Message, Phrase

File = str | os.PathLike[str] | tuple[str, bytes] | tuple[str, Stored] | Writable | Tabular
"""The path of a file or folder, a name and its content, a DataFrame, or an ObsPy Stream, Inventory or Catalog."""
Files = File | Iterable[File]
"""One file, or a list or any other collection of them."""
_BYTES = (bytes, bytearray, memoryview)


class Listing:
    several = Phrase("Give one file, not {count}.", "请只提供一个文件，现有 {count} 个。")
    no_files = Phrase("No file was given.", "未提供文件。")
    empty_folder = Phrase("The folder {file} holds no files.", "文件夹 {file} 中没有文件。")
    unreadable = Phrase("{file} cannot be read: {reason}.", "无法读取 {file}：{reason}。")
    not_a_file = Phrase(
        "A file must be given as a path, a (name, bytes) pair, a DataFrame, or an ObsPy Stream, Trace, Inventory, "
        "Catalog or Event; several may be in a list. This is of type {given}.",
        "文件必须是路径、(名称, 字节) 二元组、DataFrame，或 ObsPy 的 Stream、Trace、Inventory、Catalog、Event；"
        "多个文件可放在列表中。所给参数的类型是 {given}。",
    )
    text_content = Phrase(
        "The content of {file} must be bytes, not text. Give text.encode().",
        "{file} 的内容必须是字节，不能是文本。请使用 text.encode()。",
    )


def unreadable(file: str, error: OSError) -> Message:
    return Listing.unreadable(file=file, reason=error.strerror or str(error))


def each_file(given: Any) -> Iterator[File]:
    """Yield the files in one of ``Files``, or in a collection of those. Raises ``InputTypeError`` for anything else."""
    match given:
        case (str(name), str(text)) if "\n" in text:
            raise InputTypeError(Listing.text_content(file=name), field="files")
        case (str() | os.PathLike() as name, content) if isinstance(content, (*_BYTES, Stored)):
            yield os.fspath(name), content if isinstance(content, Stored) else InMemory(bytes(content))
        case _ if isinstance(given, str | os.PathLike) or is_object(given):
            yield given
        case Iterable() if not isinstance(given, (*_BYTES, Mapping, io.IOBase)):
            # Where files disagree the first one counts, so a set needs an order.
            for each in sorted(given, key=str) if isinstance(given, set | frozenset) else given:
                yield from each_file(each)
        case _:
            raise InputTypeError(Listing.not_a_file(given=type(given).__name__), field="files")


def only_file(given: File) -> File:
    """Return the file that was given, which may be alone in a list. Several are refused, since only one would count."""
    files = list(each_file(given))
    if len(files) != 1:
        raise InputError(Listing.several(count=len(files)), field="file")
    return files[0]


def listed(files: Iterable[File]) -> Iterator[Member]:
    """Yield at least one member, from all that ``each_file`` takes. A path that is not there is an ``OSError``."""
    nothing = True
    for file in each_file(files):
        for member in _members(file):
            nothing = False
            yield member
    if nothing:
        raise InputError(Listing.no_files)


def _members(file: File) -> Iterator[Member]:
    if isinstance(file, tuple):
        yield Member(file[0], file[1] if isinstance(file[1], Stored) else InMemory(file[1]))
    elif not isinstance(file, str | os.PathLike):
        yield from (Member(name, InMemory(content)) for name, content in written(file))
    elif (path := Path(file)).is_dir():
        path = path.resolve()
        inside = _walk(str(path.parent), path.name, set())
        yield next(inside, Member(path.name, Listing.empty_folder(file=path.name)))
        yield from inside
    elif path.is_file():
        yield Member(path.name, OnDisk(str(path.absolute().parent), path.name, path.stat().st_size))
    else:  # A pipe can be read only once.
        yield Member(path.name, InMemory(path.read_bytes()))


def _walk(base: str, folder: str, seen: set[Path]) -> Iterator[Member]:
    """Links are followed, but into no folder twice."""
    if (path := Path(base, folder).resolve()) in seen:
        return
    seen.add(path)
    try:
        names = sorted(os.listdir(path))  # noqa: PTH208
    except OSError as error:
        yield Member(folder, unreadable(folder, error))
        return
    for name in (f"{folder}/{name}" for name in names if not is_junk(name) and name != "__MACOSX"):
        try:
            status = os.stat(f"{base}/{name}")  # noqa: PTH116
        except OSError as error:
            yield Member(name, unreadable(name, error))
            continue
        if stat.S_ISDIR(status.st_mode):
            yield from _walk(base, name, seen)
        elif stat.S_ISREG(status.st_mode):
            yield Member(name, OnDisk(base, name, status.st_size))
