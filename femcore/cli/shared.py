"""What the commands have in common: options, streams and the care for files."""

import argparse
import math
import os
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, islice
from typing import TYPE_CHECKING, Any

from femcore.cli.compiling import announce_compiling
from femcore.cli.waiting import showing_progress
from femcore.errors import FemcoreWarning, ModelError, suggestion, unknown
from femcore.files import write_atomically
from femcore.present.text import printable

if TYPE_CHECKING:
    from femcore.builder import Model
    from femcore.present.table import Table

PICTURE_FORMATS = ("png", "svg", "pdf")


def add_model(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("model", metavar="MODEL", help="a model file, in TOML or JSON")
    parser.add_argument(
        "--set", action="append", default=[], metavar="NAME=VALUE", help="another value for a parameter of the model"
    )


def add_output(parser: argparse.ArgumentParser, formats: Sequence[str] = ("table", "json")) -> None:
    parser.add_argument("--format", choices=formats, help="default: by the ending of FILE, or else table")
    parser.add_argument("-o", "--output", metavar="FILE", help="write to this file in place of standard output")


def add_target(parser: argparse.ArgumentParser, what: str = "the model") -> None:
    """For a file that the user will go on to edit, which is overwritten only on request."""
    parser.add_argument("-o", "--output", metavar="FILE", help=f"write {what} to this file, not to standard output")
    parser.add_argument("--force", action="store_true", help="overwrite FILE if it exists")


def add_plot(parser: argparse.ArgumentParser, what: str) -> None:
    parser.add_argument("--plot", metavar="FILE", help=f"also draw {what}, as .png, .svg or .pdf")


def add_case(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "name", nargs="?", metavar="NAME", help="a case, a combination or an envelope; not needed if there is only one"
    )
    parser.add_argument("--case", metavar="NAME", help="the same, as an option")


def add_modes(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--count", type=whole_number(1), default=3, metavar="N", help="how many modes (default: 3)")
    add_plot(parser, "a mode")
    parser.add_argument("--mode", type=whole_number(1), default=1, metavar="N", help="the mode to draw (default: 1)")


def add_stations(parser: argparse.ArgumentParser, what: str, default: int | None = 11) -> None:
    parser.add_argument("--stations", type=whole_number(2), default=default, metavar="N", help=what)


def whole_number(least: int) -> Callable[[str], int]:
    def read(text: str) -> int:
        if not text.isdecimal() or int(text) < least:
            raise argparse.ArgumentTypeError(f"give a whole number of at least {least}, not '{text}'")
        return int(text)

    return read


def finite_number(text: str) -> float:
    try:
        if math.isfinite(value := float(text)):
            return value
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"give a number, not '{text}'")


def say(message: str, program: str = "femcore") -> None:
    print(f"{program}:", "\n".join(map(printable, message.split("\n"))), file=sys.stderr)


def warn(notes: Iterable[str], model_path: str) -> None:
    for note in notes:
        say(f"{model_path}: warning: {note}")


@contextmanager
def solving() -> Iterator[None]:
    """Announces compiling, shows progress, and holds back the Python warnings that `warn` gives in plainer form."""
    with announce_compiling(), showing_progress("femcore"), warnings.catch_warnings():
        warnings.simplefilter("ignore", FemcoreWarning)
        yield


def ending(path: str | None) -> str:
    return os.path.splitext(path or "")[1][1:].lower()


def check_output(path: str | None, model_path: str) -> None:
    """Refuse, before any work is done, to write results over a model or where there is no folder."""
    if path is None:
        return
    if not path:
        raise ModelError("the name of the output file is empty. Give one, or leave the option out.")
    if os.path.exists(path) and os.path.exists(model_path) and os.path.samefile(path, model_path):
        raise ModelError(f"{path}: this is the model itself. Give the output another name.")
    if ending(path) == "toml":
        raise ModelError(f"{path}: this is the name of a model file. Give the output another ending.")
    if not os.path.isdir(os.path.dirname(path) or "."):
        raise ModelError(f"{path}: its folder does not exist. Create the folder, or choose another.")


def check_target(arguments: argparse.Namespace, endings: Sequence[str] = ("toml", "json")) -> None:
    """Refuse, before any work is done, the file of `add_target` if it is taken or has the wrong ending."""
    if (target := arguments.output) is None:
        return
    if ending(target) not in endings:
        raise ModelError(f"{target}: the name does not tell the file's format. End it in .{' or .'.join(endings)}.")
    if os.path.lexists(target) and not arguments.force:
        raise ModelError(f"{target}: the file exists already. Choose another name, or add --force.")


def check_picture(path: str | None, model_path: str) -> None:
    check_output(path, model_path)
    if path is not None and ending(path) not in PICTURE_FORMATS:
        raise ModelError(f"{path}: the name does not tell the picture's format. End it in .png, .svg or .pdf.")


def chosen_format(arguments: argparse.Namespace, formats: Sequence[str] = ("table", "json")) -> str:
    implied = ending(arguments.output)
    if (
        arguments.format is None
        and implied in ("csv", "xlsx", "dxf", "html", *PICTURE_FORMATS)
        and implied not in formats
    ):
        raise ModelError(f"{arguments.output}: this command writes {' or '.join(formats)}, not {implied}. Rename it.")
    return str(arguments.format or (implied if implied in formats else "table"))


def open_model(arguments: argparse.Namespace) -> "Model":
    """The model of a command that takes `-o` and `--plot`, whose files are checked first."""
    check_output(arguments.output, arguments.model)
    check_picture(arguments.plot, arguments.model)
    chosen_format(arguments)
    if arguments.plot and arguments.output and os.path.realpath(arguments.plot) == os.path.realpath(arguments.output):
        raise ModelError(f"{arguments.plot}: -o and --plot name the same file. Give each its own.")
    return load_model(arguments)


def load_model(arguments: argparse.Namespace) -> "Model":
    """The model that `add_model` asks for, with the values of `--set`."""
    import femcore

    model, values = femcore.load(arguments.model), pairs("--set", arguments.set)
    return model.with_parameters(**values) if values else model


def pairs(option: str, words: list[str]) -> dict[str, str]:
    """Each word is parted at its first = outside double quotes. A result without one names its own column."""
    found = {}
    for word in words:
        cut = next((i for i, letter in enumerate(word) if letter == "=" and word.count('"', 0, i) % 2 == 0), None)
        if cut == 0 or (cut is None and option != "--result"):
            raise ModelError(f"{option} {word}: give a name, = and what it stands for, as in span=24.")
        name, value = (word, word) if cut is None else (word[:cut].strip(), word[cut + 1 :].strip())
        if name in found:
            raise ModelError(f"{option} {name}: it is given twice. Keep one.")
        found[name] = value
    return found


def chosen_load(model: "Model", arguments: argparse.Namespace) -> str:
    """The case or combination that `add_case` asks for, which may be left out if there is no choice."""
    given = {arguments.name, arguments.case} - {None}
    if len(given) > 1:
        raise ModelError("two cases are named, one of them with --case. Name one.")
    return given.pop() if given else only_one([*model.cases, *islice(model.combinations, 100)])


def require_known(model: "Model", names: Iterable[str]) -> None:
    tables = (model.cases, model.envelopes, model.moving, model.combinations)
    for name in names:
        if not any(name in table for table in tables):
            raise unknown("--case", "case, combination, envelope or train", name, islice(chain(*tables), 5000))


def only_one(names: Sequence[str]) -> str:
    if len(names) != 1:
        raise ModelError(f"name a case or combination with --case. {suggestion('', names)}")
    return names[0]


def as_json(data: Any) -> bytes:
    import msgspec

    return msgspec.json.encode(data, enc_hook=lambda array: array.tolist()) + b"\n"


def emit(content: str | bytes, path: str | None) -> None:
    """To the file, whole or not at all; or to standard output."""
    if path is not None:
        write_atomically(path, content)
    elif isinstance(content, bytes) and hasattr(sys.stdout, "buffer"):
        sys.stdout.flush()
        rest = memoryview(content)
        while rest:  # an unbuffered stream may take only a part
            rest = rest[sys.stdout.buffer.write(rest) :]
    else:
        sys.stdout.write(content.decode() if isinstance(content, bytes) else content)


def deliver(
    arguments: argparse.Namespace,
    data: Callable[[], Any],
    tables: Callable[[], Sequence["Table | str"]],
    picture: Callable[[], Any],
) -> int:
    """Make all that `--format`, `-o` and `--plot` ask for, and only then write any of it."""
    if chosen_format(arguments) == "json":
        content: str | bytes = as_json(data())
    else:
        from femcore.present.terminal import render

        content = render(tables(), for_file=arguments.output is not None)
    if arguments.plot:
        from femcore.present.drawing.figures import save_figure

        save_figure(picture(), arguments.plot)
    emit(content, arguments.output)
    return 0
