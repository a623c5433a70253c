"""The ``quakemag`` command. Results go to standard output and problems to standard error; bad input exits with 2."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from copy import copy
from typing import Any

from quakemag import __version__
from quakemag.cli import calc, calibrate, check, deviations, measure, q, readings, site, spectra
from quakemag.cli.next_steps import REMEDIES, StepPhrases
from quakemag.messages import LANGUAGES, InputError, Message, Phrase

__all__ = ["main"]

_COMMANDS = (calc, readings, check, deviations, calibrate, measure, spectra, q, site)


class Command:
    system = Phrase("{file}: {reason}", "{file}：{reason}")


class _CommandParser(argparse.ArgumentParser):
    """Takes files before, between and after a command's options."""

    _is_intermixing = False

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> tuple[Any, list[str]]:
        if self._is_intermixing:  # Intermixed parsing calls this method in turn.
            return super().parse_known_args(args, namespace)
        parsed, left_over = super().parse_known_args(args, copy(namespace))
        if not left_over:
            return parsed, left_over
        self._is_intermixing = True
        try:
            return self.parse_known_intermixed_args(args, namespace)
        finally:
            self._is_intermixing = False


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="quakemag", description="An earthquake-magnitude workbench.")
    parser.add_argument("--version", action="version", version=f"quakemag {__version__}")
    subparsers: Any = parser.add_subparsers(required=True, metavar="COMMAND", parser_class=_CommandParser)
    for command in _COMMANDS:
        command.register(subparsers)
    for subparser in subparsers.choices.values():
        subparser.add_argument("--lang", choices=LANGUAGES, default="en", help="the language of messages")
    _write_utf8()
    args = parser.parse_args(argv)
    try:
        args.run(args)
        sys.stdout.flush()
    except BrokenPipeError:
        # The reader has what it wanted. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130
    except InputError as error:
        message = _with_remedy(error) if hasattr(args, "files") else error.message
    except OSError as error:
        message = Command.system(file=error.filename or "quakemag", reason=error.strerror or str(error))
    else:
        return 0
    print(f"quakemag: {message.text(args.lang)}", file=sys.stderr)
    return 2


def _with_remedy(error: InputError) -> Message:
    """The error's message, followed by the option that answers it if there is one."""
    option = REMEDIES.get(error.field or "")
    if (shift_h := getattr(error, "shift_h", None)) is not None:
        option = f"--shift-hours {shift_h:g}"
    return StepPhrases.remedy(error=error.message, option=option) if option else error.message


def _write_utf8() -> None:
    """Redirected output on Windows defaults to a code page that lacks µ, Δ or Chinese."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
