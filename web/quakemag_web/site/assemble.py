"""Puts the site's files together and writes them."""

import gzip
import hashlib
import shutil
from collections.abc import Mapping
from pathlib import Path

from quakemag.charts import basemap
from quakemag_web.scripts import STATIC
from quakemag_web.site.archives import read_members
from quakemag_web.site.bundle import make_packs
from quakemag_web.site.fetch import BuildError, DownloadSources, Report, fetch, write_whole
from quakemag_web.site.index import IndexPage
from quakemag_web.site.natural_earth import make_basemap
from quakemag_web.site.notices import licences_text
from quakemag_web.site.offline import installable_files, service_worker
from quakemag_web.site.pins import PINS

_MARKER = b'<meta name="generator" content="quakemag'
_LIBRARIES = (
    ("bokeh", "bokeh/server/static/js/bokeh.min.js"),
    ("bokeh", "bokeh/server/static/js/bokeh-widgets.min.js"),
    ("panel", "panel/dist/panel.min.js"),
    ("morphdom", "package/dist/morphdom-umd.min.js"),
)
# Panel's script asks for Bokeh's tables as it loads, though only a widget that is left out would use them.
_NO_TABLES = b'Bokeh.register_plugin({ tables() {} }, "tables", { "models/widgets/tables": "tables" }, {})'


def build_site(out: Path, *, sources: DownloadSources | None = None, report: Report = lambda _: None) -> None:
    """Write the whole site into ``out``, which must be new, empty or an earlier build."""
    _check_destination(out)
    sources = sources or DownloadSources()
    report("Checking third-party files")
    downloads = fetch(PINS, sources, report)
    assets = {f"{name}.pack": content for name, content in make_packs(downloads, sources.cache, report).items()}
    worker = [downloads["pyodide.js"], downloads["pyodide.asm.js"], STATIC / "runtime.js", STATIC / "worker.js"]
    assets["worker.script"] = _join([path.read_bytes() for path in worker])
    bokeh, *others = (_library(project, member, downloads) for project, member in _LIBRARIES)
    assets["libraries.script"] = _join([bokeh, _NO_TABLES, *others])
    assets[basemap.FILE] = make_basemap(downloads)
    write_whole(sources.cache / basemap.FILE, assets[basemap.FILE])

    paths = {name: _versioned(name, content) for name, content in assets.items()}
    manifest: dict[str, dict[str, object]] = {
        name: {"url": paths[name], "size": len(content)} for name, content in assets.items()
    }
    # The page loads every entry before it starts, but an entry's fallback only when that is needed.
    manifest["snapshot.pack"]["fallback"] = manifest.pop("fallback.pack")
    files = {paths[name]: content for name, content in assets.items()}
    files["licences.txt"] = licences_text(downloads).encode("utf-8-sig")
    files |= installable_files(STATIC)
    shell = IndexPage(manifest, for_maps={basemap.FILE: manifest.pop(basemap.FILE)})
    files["index.html"] = shell.hosted()
    files["sw.js"] = service_worker(STATIC, files, shell.build)
    size = sum(map(len, files.values()))
    files["quakemag-offline.html"] = shell.single_file(assets | {"licences.txt": files["licences.txt"]})

    shutil.rmtree(out / "assets", ignore_errors=True)
    (out / "assets").mkdir(parents=True)
    for name, content in files.items():
        (out / name).write_bytes(content)
    report(f"Built {out} ({size / 1e6:.1f} MB, and the same as one file)")


def _check_destination(out: Path) -> None:
    index = out / "index.html"
    if out.exists() and any(out.iterdir()) and not (index.exists() and _MARKER in index.read_bytes()):
        raise BuildError(f"{out} holds other files. Name a new or empty folder.")


def _library(project: str, member: str, downloads: Mapping[str, Path]) -> bytes:
    archive = next(downloads[pin.file] for pin in PINS if pin.project == project)
    return read_members(archive, member.__eq__)[member]


def _join(scripts: list[bytes]) -> bytes:
    """One script, compressed here because many static hosts do not compress what they serve."""
    joined = b"\n;\n".join(script.replace(b"//# sourceMappingURL=", b"// ") for script in scripts)
    return gzip.compress(joined, 6, mtime=0)


def _versioned(name: str, content: bytes) -> str:
    """A name that changes with the content, so that no cache can mix two builds.

    IIS serves only the extensions that it knows, and ``.bin`` is one.
    """
    return f"assets/{name.partition('.')[0]}.{hashlib.sha256(content).hexdigest()[:12]}.bin"
