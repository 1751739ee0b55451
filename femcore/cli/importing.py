"""What the commands that write a model from another program's file have in common."""

import argparse
import textwrap
from collections.abc import Sequence
from typing import TYPE_CHECKING

from femcore.cli import shared
from femcore.files import write_atomically
from femcore.present.text import counted, printable

if TYPE_CHECKING:
    from femcore.builder import Model


def write_model(arguments: argparse.Namespace, model: "Model", remarks: Sequence[str], notes: Sequence[str]) -> None:
    """The remarks and the warning `notes` go to standard error, and stay at the head of a TOML file."""
    from femcore.model.writing import to_json, to_toml

    if shared.ending(arguments.output) == "json":
        text = to_json(model.to_dict())
    else:
        lines = (
            line for each in (*remarks, *notes) for line in textwrap.wrap(printable(each), 118, subsequent_indent="  ")
        )
        text = "".join(f"# {line}\n" for line in lines) + f"\n{to_toml(model.to_dict())}"
    if arguments.output is None:
        shared.emit(text.encode(), None)
    else:
        write_atomically(arguments.output, text, overwrite=arguments.force)
    shared.warn(notes, arguments.model)
    shared.say(f"{counted(len(model.nodes), 'node')} and {counted(len(model.members), 'member')}. {' '.join(remarks)}")
