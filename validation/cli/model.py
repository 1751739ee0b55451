"""`crosscheck model`: a user's own model, checked by classical means."""

import argparse
import sys
import warnings
from dataclasses import replace
from pathlib import Path

import femcore
from femcore.cli.compiling import announce_compiling
from femcore.cli.shared import add_model, check_output, load_model
from femcore.cli.waiting import showing_progress
from femcore.present.text import printable
from validation.cli import _against, _shared
from validation.cli.run import check_report_path
from validation.model_check import check_model
from validation.report.records import to_json


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_model(parser)
    _shared.add_format(parser)
    parser.add_argument("--brief", action="store_true", help="print only the verdicts, without the working")
    parser.add_argument("--report", type=Path, metavar="FILE.html", help="also write the calculation with these checks")
    parser.add_argument("--working", action="store_true", help="unfold the hand calculation in the report, for print")
    _against.add_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    if arguments.report:
        check_report_path(arguments.report)
        check_output(str(arguments.report), arguments.model)
    model = load_model(arguments)
    with announce_compiling("crosscheck"), showing_progress("crosscheck"), warnings.catch_warnings():
        warnings.simplefilter("ignore", femcore.FemcoreWarning)
        results = femcore.solve(model)
        opinion = _against.opinion_on(model, arguments)
        check = replace(check_model(model, results), against=opinion)
        if arguments.report:
            femcore.report(model, arguments.report, results=results, extra_sections=check.sections(arguments.working))
        if arguments.format == "json":
            output = to_json(check.to_dict())
        else:
            output = check.summary() if arguments.brief else check.text()
    for note in results.warnings:
        print(printable(f"crosscheck: {arguments.model}: warning: {note}"), file=sys.stderr)
    print(output)
    return int(not check.passed)
