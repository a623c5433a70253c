"""The quakemag web app: the Panel component ``Workbench``, and the builder that turns it into static files."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from quakemag_web.workbench import Workbench

__all__ = ["Workbench"]


def __getattr__(name: str) -> object:
    """Import ``Workbench`` only when it is asked for, since building the site needs no Panel."""
    if name != "Workbench":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    try:
        from quakemag_web.workbench import Workbench
    except ModuleNotFoundError as error:
        if (error.name or "").partition(".")[0] in ("bokeh", "panel", "param"):
            error.add_note('Workbench needs Panel and Bokeh: pip install "quakemag[panel]"')
        raise
    return Workbench
