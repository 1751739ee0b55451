"""`crosscheck model --against`: the classical checks, and another program's opinion beside them."""

import argparse
from dataclasses import replace

import femcore
from femcore.cli.shared import check_output, ending
from femcore.files import write_atomically
from validation.model_check import ModelCheck, check_model


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--against", choices=("opensees", "pynite"), help="also solve the model in this program")
    parser.add_argument("--script", metavar="FILE.py", help="save the model as a script for that program")


def checked(model: "femcore.Model", results: "femcore.Results", arguments: argparse.Namespace) -> ModelCheck:
    if arguments.script is not None:
        if not arguments.against or ending(arguments.script) != "py":
            raise femcore.ModelError("--script saves another program's input. Add --against, and end the name in .py.")
        check_output(arguments.script, arguments.model)
    if not arguments.against:
        return check_model(model, results)
    from validation.peers import second_opinion

    opinion = second_opinion(model, arguments.against)
    if arguments.script:
        write_atomically(arguments.script, opinion.script)
    return replace(check_model(model, results), against=opinion)
