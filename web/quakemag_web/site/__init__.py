"""Builds the static site: fetch, verify, trim, compile, bundle, serve."""

from quakemag_web.site.assemble import build_site
from quakemag_web.site.fetch import BuildError, DownloadSources
from quakemag_web.site.serve import make_server

__all__ = ["BuildError", "DownloadSources", "build_site", "make_server"]
