"""Which files of the standard library and of each package the browser needs."""

import re

_UNUSED = re.compile(
    r"""
      \.(pyi|pyx|pxd|pyc|ts|map|h|c|a|f|f90|md|typed)$
    | x86_64-linux-gnu\.so$
    | \.data/ | (^|/)(tests|__pycache__)/
    | \.dist-info/(?!METADATA$)
    | ^bokeh/(server|sphinxext|sampledata|command|client)/ | ^bokeh/_sri/(?!3\.9\.)
    | ^numpy/(f2py|distutils|testing|_pyinstaller|_core/(include|lib)|random/(_examples|lib))/
    | ^numpy/_core/_(multiarray|operand_flag|rational|struct_ufunc|umath)_tests\.
    | ^panel/(dist|command|chat|template|pane|widgets|layout|theme)/
    | ^panel/(auth|interact|links|param|pipeline)\.py$ | ^panel/package-lock\.json$
    | ^panel/io/(admin|application|compile|convert|django|fastapi|handlers|jupyter_\w+|liveness|rest|server)\.py$
    | ^panel/io/pyodide\.py$
    | ^packaging/(?!(__init__|version|_structures)\.py$)
    | ^pyviz_comms/labextension/static/
    | ^quakemag/cli/
    | ^quakemag_web/(site/|static/|served/|hosts/(remote|uploads)\.py|(scripts|results)\.py)
    """,
    re.VERBOSE,
)

# Networks, processes, terminals, sound, debuggers and documentation tools have no use in a worker.
# The modules in the last two lines are frozen into the interpreter.
_UNUSED_STANDARD = re.compile(
    r"""(
      cgi | cgitb | ftplib | http/(server|cookiejar) | imaplib | mailbox | mailcap | netrc | nntplib | poplib | smtplib
    | socketserver | telnetlib | wsgiref | xmlrpc | xdrlib
    | multiprocessing | concurrent/futures/process | pipes | pty | tty | crypt | dbm | shelve
    | aifc | chunk | sndhdr | sunau | wave | imghdr
    | bdb | pdb | doctest | trace | tabnanny | pyclbr | modulefinder | pickletools | compileall | zipapp
    | optparse | pydoc | rlcompleter | antigravity | this | __phello__ | __hello__
    | _pyio | _pydatetime | _aix_support | _osx_support
    | _collections_abc | _sitebuiltins | abc | codecs | genericpath | io | ntpath | os | posixpath | runpy | site | stat
    | zipimport | importlib/_bootstrap | importlib/_bootstrap_external
    )(/|\.py$)""",
    re.VERBOSE,
)


def is_needed(path: str) -> bool:
    """Whether a file, named by its path in site-packages, goes into the bundle."""
    return not _UNUSED.search(path)


def is_needed_from_standard_library(path: str) -> bool:
    return not _UNUSED_STANDARD.match(path)
