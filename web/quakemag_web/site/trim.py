"""Which files of each package the browser needs."""

import re

_UNUSED = re.compile(
    r"""
      \.(pyi|pyx|pxd|pyc|ts|map|h|c|a|f|f90|md|typed)$
    | x86_64-linux-gnu\.so$
    | \.data/ | (^|/)(tests|__pycache__)/
    | \.dist-info/(?!METADATA$)
    | ^bokeh/(server/static|sphinxext|sampledata)/
    | ^numpy/(f2py|distutils|testing|_pyinstaller|_core/include|random/_examples)/
    | ^panel/dist/
    | ^pyviz_comms/labextension/static/
    | ^quakemag/cli/
    | ^quakemag_web/(site|static)/
    """,
    re.VERBOSE,
)


def is_needed(path: str) -> bool:
    """Whether a file, named by its path in site-packages, goes into the bundle."""
    return not _UNUSED.search(path)
