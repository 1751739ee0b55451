"""`femcore report`"""

import argparse
import os

from femcore.cli import shared
from femcore.errors import ModelError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    shared.add_model(parser)
    parser.add_argument("-o", "--output", metavar="FILE", help="default: the model's name, ending in .html")
    parser.add_argument(
        "--sections",
        metavar="KEYS",
        help="only these, parted by commas: verdict, assumptions, structure, loads, combinations, stability, forces, "
        "members, serviceability, foundations, results, equilibrium, selector",
    )
    parser.add_argument(
        "--case", action="append", default=[], metavar="NAME", help="also print this result in full; may be repeated"
    )
    parser.add_argument("--no-design", action="store_true", help="leave out the member checks")


def run(arguments: argparse.Namespace) -> int:
    import femcore

    if arguments.output is None:
        arguments.output = os.path.splitext(arguments.model)[0] + ".html"
    shared.check_output(arguments.output, arguments.model)
    if shared.ending(arguments.output) == "pdf":
        raise ModelError(f"{arguments.output}: the report is HTML. End its name in .html, and print that to PDF.")
    model = shared.load_model(arguments)
    shared.require_known(model, arguments.case)
    sections = None if arguments.sections is None else [key.strip() for key in arguments.sections.split(",")]
    with shared.solving():
        results = femcore.solve(model)
        femcore.report(
            model,
            arguments.output,
            results=results,
            sections=sections,
            cases=arguments.case,
            design=not arguments.no_design,
        )
    shared.warn([*results.stability.warnings, *results.warnings], arguments.model)
    shared.say(f"wrote {arguments.output}")
    return 0
