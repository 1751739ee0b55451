"""`femcore edit`"""

import argparse
import warnings
from itertools import chain, count
from pathlib import Path

from femcore.cli import shared
from femcore.cli.compiling import announce_compiling
from femcore.errors import FemcoreWarning, ModelError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "model", nargs="?", metavar="MODEL", help="a model file, which need not exist yet (default: a new hall.toml)"
    )
    parser.add_argument("--port", type=int, default=0, metavar="N", help="default: any that is free")
    parser.add_argument("--no-browser", action="store_true", help="only print the address")


def run(arguments: argparse.Namespace) -> int:
    from femcore.editor.document import Document
    from femcore.editor.server import Editor

    path = Path(arguments.model or _free_name())
    if not path.exists() and shared.ending(str(path)) not in ("toml", "json"):
        raise ModelError(f"{path}: there is no such file. End the name of a new one in .toml or .json.")
    editor = Editor(Document(path), arguments.port)
    print(editor.address, flush=True)
    shared.say(f"editing {path}. Keep the address to yourself. Ctrl-C stops the editor.")
    if not arguments.no_browser:
        import threading
        import webbrowser

        threading.Thread(target=webbrowser.open, args=[editor.address], daemon=True).start()
    with announce_compiling(), warnings.catch_warnings():
        warnings.simplefilter("ignore", FemcoreWarning)  # the page lists them
        editor.serve()
    return 0


def _free_name() -> str:
    names = chain(["hall.toml"], (f"hall-{number}.toml" for number in count(2)))
    return next(name for name in names if not Path(name).exists())
