"""`crosscheck show`: one check and those named after it, or one function and its checks, in full."""

import argparse
import inspect

from validation.cli import _shared
from validation.engine.runner import Options
from validation.report.records import record, to_json
from validation.report.terminal import print_details
from validation.report.wording import Result, signature


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("id", metavar="ID", help="a check's id or a function's name, from `crosscheck list`")
    _shared.add_seed(parser)
    _shared.add_format(parser)


def run(arguments: argparse.Namespace) -> int:
    options = Options(arguments.seed, debug=arguments.debug)
    entries, function = _shared.named(arguments.id)
    results = _shared.run_with_progress(entries, options)
    if arguments.format == "json":
        print(to_json({"checks": [record(result) | _statement(result) for result in results]}))
    else:
        print_details(results, function)
    return _shared.exit_status(results)


def _statement(result: Result) -> dict[str, object]:
    check = result.check
    functions = {signature(function): inspect.getdoc(function) for function in check.functions}
    return {"title": check.title, "source": check.source, "twin_text": check.twin_text, "functions": functions}
