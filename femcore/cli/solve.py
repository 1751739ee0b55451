"""`femcore solve`"""

import argparse
from typing import TYPE_CHECKING

from femcore.cli import shared
from femcore.errors import ModelError

if TYPE_CHECKING:
    from femcore.builder import Model
    from femcore.results.results import Results

_FORMATS = ("table", "json", "csv", "xlsx", "dxf")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    shared.add_model(parser)
    parser.add_argument(
        "--case",
        action="append",
        metavar="NAME",
        help="only this case, combination, envelope or wheel train; may be given several times",
    )
    parser.add_argument(
        "--stations",
        type=shared.whole_number(2),
        metavar="N",
        help="give values at N evenly spaced points of each member (default: 11, and none in tables)",
    )
    parser.add_argument("--all", action="store_true", help="in tables, leave out no combination and no row")
    parser.add_argument("--table", metavar="NAME", help="in CSV, only this table, such as reactions or members")
    parser.add_argument(
        "--dialect",
        choices=("plain", "excel", "excel-semicolon"),
        default="plain",
        help="of CSV: excel marks the file as UTF-8; excel-semicolon also has semicolons and decimal commas",
    )
    shared.add_output(parser, _FORMATS)


def run(arguments: argparse.Namespace) -> int:
    import femcore
    from femcore.results.view import select

    kind = shared.chosen_format(arguments, _FORMATS)
    shared.check_output(arguments.output, arguments.model)
    if kind in ("xlsx", "dxf") and arguments.output is None:
        raise ModelError(f"--format {kind} needs a file. Add -o results.{kind}.")
    if arguments.table and kind != "csv":
        raise ModelError("--table picks one table of a CSV file. Add --format csv.")
    if arguments.dialect != "plain" and kind != "csv":
        raise ModelError("--dialect is that of a CSV file. Add --format csv.")
    model = shared.load_model(arguments)
    shared.require_known(model, arguments.case or ())
    with shared.solving():
        results = femcore.solve(model)
        content = _content(kind, model, select(results, arguments.case) if arguments.case else results, arguments)
    shared.warn(results.warnings, arguments.model)
    shared.emit(content, arguments.output)
    return 0


def _content(kind: str, model: "Model", results: "Results", arguments: argparse.Namespace) -> str | bytes:
    if kind == "json":
        return shared.as_json(results.to_dict(arguments.stations or 11))
    if kind == "table":
        from femcore.present.summary import summary
        from femcore.present.terminal import render

        blocks = summary(model, results, everything=arguments.all or bool(arguments.case), stations=arguments.stations)
        return render(blocks, for_file=arguments.output is not None, whole=arguments.all or bool(arguments.stations))
    from femcore.exchange.files import encode

    return encode(results, kind, arguments.stations or 11, arguments.table, bool(arguments.case), arguments.dialect)
