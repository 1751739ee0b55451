"""`femcore import-dxf`"""

import argparse
import logging
import os

from femcore.cli import importing, shared


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "model", metavar="DRAWING", help="a DXF file of the members' axes, with a layer for each section"
    )
    shared.add_target(parser)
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
    parser.add_argument("--plane", metavar="AXIS=METRES", help="of a drawing in space, only this plane, as in z=6")


def run(arguments: argparse.Namespace) -> int:
    from femcore.exchange.dxf_import import model_from_drawing

    shared.check_target(arguments)
    logging.getLogger("ezdxf").setLevel(logging.CRITICAL)  # it logs each damaged tag to standard error
    model, found, notes = model_from_drawing(
        arguments.model, arguments.unit, arguments.tolerance, arguments.layer, arguments.material, arguments.plane
    )
    remarks = [
        f"From {os.path.basename(arguments.model)}, with ends joined within {arguments.tolerance:g} m.",
        found,
        "All joints are rigid. Add hinges, [supports] and [cases].",
    ]
    importing.write_model(arguments, model, remarks, notes)
    return 0
