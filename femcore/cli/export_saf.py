"""`femcore export-saf`"""

import argparse

from femcore.cli import shared
from femcore.errors import ModelError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    shared.add_model(parser)
    parser.add_argument("-o", "--output", metavar="FILE", required=True, help="the workbook, as .xlsx or .saf")
    shared.add_stations(parser, "results at N points of each member (default: 11)")
    parser.add_argument("--no-results", action="store_true", help="write the model without solving it")


def run(arguments: argparse.Namespace) -> int:
    from femcore.exchange.saf.exporting import to_saf

    shared.check_output(arguments.output, arguments.model)
    if shared.ending(arguments.output) not in ("xlsx", "saf"):
        raise ModelError(f"{arguments.output}: a SAF file is a workbook. End its name in .xlsx or .saf.")
    model = shared.load_model(arguments)
    with shared.solving():
        content, notes = to_saf(model, not arguments.no_results, arguments.stations)
    shared.emit(content, arguments.output)
    shared.warn(notes, arguments.model)
    return 0
