"""`crosscheck model --against`: another program's opinion, beside the classical checks."""

import argparse
from typing import Any

import femcore
from femcore.cli.shared import check_output, ending
from femcore.files import write_atomically


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--against", choices=("opensees", "pynite"), help="also solve the model in this program")
    parser.add_argument("--script", metavar="FILE.py", help="save the model as a script for that program")


def opinion_on(model: "femcore.Model", arguments: argparse.Namespace) -> Any:
    """The other program's, or None if none was asked for."""
    if arguments.script is not None:
        if not arguments.against or ending(arguments.script) != "py":
            raise femcore.ModelError("--script saves another program's input. Add --against, and end the name in .py.")
        check_output(arguments.script, arguments.model)
    if not arguments.against:
        return None
    from validation.peers import second_opinion

    opinion = second_opinion(model, arguments.against)
    if arguments.script:
        write_atomically(arguments.script, opinion.script)
    return opinion
