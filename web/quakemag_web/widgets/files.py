"""Choosing, dropping and downloading files."""

from collections.abc import Callable, Sequence

from quakemag.frames import Frame, to_csv_file
from quakemag.messages import InputError, Text
from quakemag_web.markup import Child, Markup, current, h
from quakemag_web.state.session import ChosenFile, Session
from quakemag_web.translations.shell import Controls
from quakemag_web.widgets.controls import button

MAX_UPLOAD_BYTES = 256_000_000


def dropzone(
    name: str, label: Text, chosen: Callable[[Sequence[ChosenFile]], None], *children: Child, multiple: bool = False
) -> Markup:
    """A file picker. A file that is dropped on no picker goes where its content belongs: see ``drops``."""
    current().file_handlers[name] = chosen
    picker = h("label.button.primary", h("input", type="file", id=name, name=name, multiple=multiple), label)
    return h("div.dropzone", picker, *children)


def csv_button(session: Session, name: str, label: Text, frame: Callable[[], Frame], *, style: str = "") -> Markup:
    """Downloads ``name``.csv."""
    return button(
        f"download-{name}", label, lambda: session.save(f"{name}.csv", to_csv_file(frame()), "text/csv"), style=style
    )


def read_files(files: Sequence[ChosenFile]) -> list[tuple[str, bytes]]:
    """Each file's name and content. Too much is refused before any of it is read."""
    if sum(file.size for file in files) > MAX_UPLOAD_BYTES:
        largest = max(files, key=lambda file: file.size)
        raise InputError(Controls.too_large(file=largest.name, limit=MAX_UPLOAD_BYTES / 1e6))
    contents = []
    for file in files:
        try:
            contents.append((file.name, file.read()))
        except OSError as error:
            raise InputError(Controls.unreadable(file=file.name)) from error
    return contents
