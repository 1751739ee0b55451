"""What the two commands share: choosing a subcommand, and turning errors into messages and exit statuses.

Each subcommand is a module with `add_arguments(parser)` and `run(arguments) -> int`. It is loaded only when chosen,
and imports the solver inside `run`, so that `--help` waits for neither numba nor numpy.
"""

import argparse
import atexit
import gc
import importlib
import io
import os
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from femcore import __version__
from femcore.cli.shared import say
from femcore.errors import ConvergenceError, FemcoreError, MechanismError

_DEBUG_HELP = "show the traceback of an error"


@dataclass(frozen=True)
class Program:
    """`commands` gives each subcommand's module, within `package`, and its summary."""

    name: str
    description: str
    statuses: str
    package: str
    commands: Mapping[str, tuple[str, str]]

    def main(self, argv: Sequence[str] | None) -> int:
        _keep_every_letter()
        if argv is None:
            _tune_own_process()
        arguments = argparse.Namespace(debug=False)
        try:
            status = self._dispatch(sys.argv[1:] if argv is None else argv, arguments)
            sys.stdout.flush()
            return status
        except KeyboardInterrupt:
            return 130
        except BrokenPipeError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains again on leaving
            return 141
        except Exception as error:
            if arguments.debug:
                import traceback

                traceback.print_exc()
            say(_message(error, arguments), self.name)
            return 3 if isinstance(error, MechanismError | ConvergenceError) else 2

    def _dispatch(self, words: Sequence[str], arguments: argparse.Namespace) -> int:
        description = f"{self.description} `{self.name} COMMAND --help` tells more."
        parser = argparse.ArgumentParser(prog=self.name, description=description, epilog=self.statuses)
        parser.add_argument("--version", action="version", version=f"femcore {__version__}")
        parser.add_argument("--debug", action="store_true", help=_DEBUG_HELP)
        choices = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
        for name, (_, summary) in self.commands.items():
            choices.add_parser(name, help=summary, add_help=False)
        if not words:
            parser.print_help(sys.stderr)
            return 2
        rest = parser.parse_known_args(words, arguments)[1]

        module_name, summary = self.commands[arguments.command]
        module = importlib.import_module(f"{self.package}.{module_name}")
        command = argparse.ArgumentParser(
            prog=f"{self.name} {arguments.command}",
            description=f"{summary[0].upper()}{summary[1:]}.",
            epilog=self.statuses,
        )
        module.add_arguments(command)
        command.add_argument("--debug", action="store_true", default=argparse.SUPPRESS, help=_DEBUG_HELP)
        return int(module.run(command.parse_intermixed_args(rest, arguments)))


def _keep_every_letter() -> None:
    """Windows gives a pipe a code page, which lacks most letters. A console that lacks one shows its number."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")


def _tune_own_process() -> None:
    # Spare it the search for cycles among numba's many lasting objects.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    # BLAS sees only small matrices here, and on a busy machine its threads wait for each other.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def _message(error: Exception, arguments: argparse.Namespace) -> str:
    """What went wrong, beginning with the file that it concerns."""
    if isinstance(error, OSError):
        return f"{error.filename or 'output'}: {error.strerror or error}."
    if isinstance(error, FemcoreError):
        message = str(error)
    elif isinstance(error, MemoryError):
        message = "there is not enough memory. Ask for fewer stations or fewer cases."
    else:
        message = f"an unexpected {type(error).__name__}: {error}. --debug shows the traceback."
    files = [getattr(arguments, key, None) for key in ("model", "output", "plot")]
    named = any(message.startswith(f"{file}:") for file in files if file)
    return f"{files[0]}: {message}" if files[0] and not named else message
