"""`femcore import-saf`"""

import argparse
import os
import sys

from femcore.cli import importing, shared
from femcore.present.text import counted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("model", metavar="WORKBOOK", help="a SAF file, as SCIA, RFEM and others export it")
    shared.add_target(parser)
    parser.add_argument(
        "--plane", metavar="AXIS=METRES", help="the frame's plane, as in y=5; not needed if there is one"
    )
    parser.add_argument("--list", action="store_true", help="only list the planes that hold frames")
    parser.add_argument(
        "--format",
        choices=("table", "json"),
        default="table",
        help="of the list, or with -o of the account of the import",
    )


def run(arguments: argparse.Namespace) -> int:
    from femcore.errors import ModelError
    from femcore.exchange.saf.comparison import comparison_table
    from femcore.exchange.saf.importing import list_frames, read_frame
    from femcore.present.terminal import render

    as_json = arguments.format == "json"
    if arguments.list:
        frames = list_frames(arguments.model)
        lines = "".join(f"{plane}: {counted(len(members), 'member')}\n" for plane, members in frames.items())
        shared.emit(shared.as_json({"planes": frames}) if as_json else lines or "No plane holds a frame.\n", None)
        return 0
    if as_json and arguments.output is None:
        raise ModelError("--format json prints the account of the import. Add -o FILE for the model.")
    shared.check_target(arguments)
    with shared.solving():
        model, found, notes, differences = read_frame(arguments.model, arguments.plane)
    importing.write_model(arguments, model, [f"From {os.path.basename(arguments.model)}.", found], notes)
    if as_json:
        shared.emit(shared.as_json({"notes": notes, "differences": [each._asdict() for each in differences]}), None)
    elif differences:
        (sys.stdout if arguments.output else sys.stderr).write(render([comparison_table(differences)]))
    return 0
