"""`crosscheck derive`: the closed formula for one result of a parametric model."""

import argparse

from femcore.cli.shared import add_model, load_model, solving
from validation.cli import _shared
from validation.report.records import to_json


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_model(parser)
    parser.add_argument(
        "path",
        metavar="PATH",
        help="CASE.NODE.fx (or fy, mz, ux, uy, rz), or CASE.MEMBER.M.start (or N, V, ux, uy; mid, end)",
    )
    _shared.add_format(parser)


def run(arguments: argparse.Namespace) -> int:
    from validation.derivation import derive
    from validation.derivation.wording import formula_text

    model = load_model(arguments)
    with solving():
        formula = derive(model, arguments.path)
    print(to_json(formula.to_dict()) if arguments.format == "json" else formula_text(model, formula))
    return 0
