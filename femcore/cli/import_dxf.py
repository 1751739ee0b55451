"""`femcore import-dxf`"""

import argparse
import os

from femcore.cli import shared
from femcore.errors import ModelError
from femcore.files import write_atomically
from femcore.present.text import counted, printable


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "model", metavar="DRAWING", help="a DXF file of the members' axes, with a layer for each section"
    )
    parser.add_argument("-o", "--output", metavar="FILE", help="write the model to this file, not to standard output")
    parser.add_argument("--unit", help="of the drawing: mm, cm, dm, m, in or ft (default: the one that it states)")
    parser.add_argument(
        "--tolerance",
        type=shared.finite_number,
        default=0.001,
        metavar="METRES",
        help="join ends that are no further apart than this (default: 0.001)",
    )
    parser.add_argument("--layer", action="append", metavar="NAME", help="only this layer; may be given several times")
    parser.add_argument("--material", default="S235", help="a built-in material for all sections (default: S235)")
    parser.add_argument("--force", action="store_true", help="overwrite FILE if it exists")


def run(arguments: argparse.Namespace) -> int:
    from femcore.exchange.dxf_import import model_from_drawing
    from femcore.model.writing import to_json, to_toml

    target = arguments.output
    if target is not None:
        if shared.ending(target) not in ("toml", "json"):
            raise ModelError(f"{target}: the name does not tell the file's format. End it in .toml or .json.")
        if os.path.exists(target) and not arguments.force:
            raise ModelError(f"{target}: the file exists already. Choose another name, or add --force.")
    model, notes = model_from_drawing(
        arguments.model, arguments.unit, arguments.tolerance, arguments.layer, arguments.material
    )
    remarks = [
        f"From {os.path.basename(arguments.model)}, with ends joined within {arguments.tolerance:g} m.",
        "All joints are rigid. Add hinges, [supports] and [cases].",
        *notes,
    ]
    comments = "".join(f"# {printable(remark)}\n" for remark in remarks)
    text = to_json(model.to_dict()) if shared.ending(target) == "json" else f"{comments}\n{to_toml(model.to_dict())}"
    if target is None:
        shared.emit(text.encode(), None)
    else:
        write_atomically(target, text, overwrite=arguments.force)
    shared.warn(notes, arguments.model)
    shared.say(
        f"{counted(len(model.nodes), 'node')} and {counted(len(model.members), 'member')}. {' '.join(remarks[:2])}"
    )
    return 0
