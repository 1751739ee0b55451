"""`crosscheck formula`: a verdict on a formula typed from a handbook."""

import argparse
import re
from pathlib import Path

from femcore.cli.shared import check_output, finite_number, load_model, solving
from femcore.files import write_atomically
from validation.cli import derive
from validation.cli.run import check_report_path
from validation.engine.discovery import InputError
from validation.report.records import to_json


def add_arguments(parser: argparse.ArgumentParser) -> None:
    derive.add_arguments(parser)
    parser.add_argument("expression", metavar="EXPRESSION", help='in the parameters of the model, such as "-q*l^2/8"')
    parser.add_argument(
        "--tolerance",
        type=finite_number,
        default=5.0,
        metavar="PERCENT",
        help="the largest error of an approximation (default: 5)",
    )
    parser.add_argument(
        "--report", type=Path, metavar="FILE.html", help="also write the verdict with plots of the error"
    )
    # Half of all formulas begin with a minus, and argparse would take them for options.
    as_option = parser._parse_optional
    vars(parser)["_parse_optional"] = lambda word: None if re.match(r"-(?!-|h$)", word) else as_option(word)


def run(arguments: argparse.Namespace) -> int:
    from validation.derivation import judge_formula
    from validation.derivation.wording import judgement_page, judgement_text

    if arguments.tolerance < 0:
        raise InputError("--tolerance: give a percentage of zero or more.")
    if arguments.report:
        check_report_path(arguments.report)
        check_output(str(arguments.report), arguments.model)
    model = load_model(arguments)
    with solving():
        found = judge_formula(model, arguments.path, arguments.expression, arguments.tolerance / 100)
    if arguments.report:
        write_atomically(arguments.report, judgement_page(model, arguments.expression, found))
    print(to_json(found.to_dict()) if arguments.format == "json" else judgement_text(model, found))
    return int(found.verdict == "wrong")
