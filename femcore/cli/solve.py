"""`femcore solve`"""

import argparse
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from femcore.cli import shared
from femcore.errors import ModelError, unknown

if TYPE_CHECKING:
    from femcore.builder import Model
    from femcore.results.results import Results

_SHARES = {"start": 0.0, "mid": 0.5, "end": 1.0}
_FORMATS = ("table", "json", "csv", "xlsx", "dxf")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    shared.add_model(parser)
    parser.add_argument(
        "--case",
        action="append",
        metavar="NAME",
        help="only this case, combination, envelope or wheel train; may be given several times",
    )
    shared.add_stations(
        parser, "give values at N evenly spaced points of each member (default: 11, and none in tables)", None
    )
    parser.add_argument(
        "--at",
        action="append",
        default=[],
        metavar="MEMBER:X",
        help="give the forces at this section, with what governs; X is a length, start, mid or end; may be repeated",
    )
    parser.add_argument("--all", action="store_true", help="in tables, show each result by itself, and every row")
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
    if arguments.at and kind not in ("table", "json"):
        raise ModelError(f"--at gives a table or JSON, not {kind}. Leave it out, or use --stations.")
    model = shared.load_model(arguments)
    arguments.at = [_place(model, text) for text in arguments.at]
    shared.require_known(model, arguments.case or ())
    with shared.solving():
        results = femcore.solve(model)
        content = _content(kind, model, select(results, arguments.case) if arguments.case else results, arguments)
        shared.warn([*results.stability.warnings, *results.warnings], arguments.model)
    shared.emit(content, arguments.output)
    return 0


def _place(model: "Model", text: str) -> tuple[str, float]:
    from femcore.results.view import view_of

    structure, (name, colon, where) = view_of(model), text.rpartition(":")
    if colon and name not in structure.member_numbers:
        raise unknown("--at", "member", name, structure.member_numbers)
    if colon:
        length = structure.members[structure.member_numbers[name]].length
        with suppress(ValueError):
            x = length * _SHARES[where] if where in _SHARES else float(where)
            if 0 <= x <= length * (1 + 1e-3):  # a length copied from a table is rounded
                return name, min(x, length)
        raise ModelError(f"--at {text}: after the colon, give a position from 0 to {length:g}, or start, mid or end.")
    raise ModelError(f"--at {text}: give a member, a colon and a position, as in rafter:2.4 or rafter:end.")


def _sections(results: "Results", places: list[tuple[str, float]]) -> list[dict[str, Any]]:
    from femcore.results.view import ResultView

    return [
        {"result": view.name, "member": name, "side": side, "extreme": extreme or None, **peak.to_dict()}
        for view in map(ResultView, (*results.envelopes.values(), *results.values()))
        for name, x in places
        for side in ("before", "after")
        for extreme, peak in view.at(name, x, side).items()
    ]


def _content(kind: str, model: "Model", results: "Results", arguments: argparse.Namespace) -> str | bytes:
    if kind == "json":
        sections = {"sections": _sections(results, arguments.at)} if arguments.at else {}
        return shared.as_json(results.to_dict(arguments.stations or 11) | sections)
    if kind == "table":
        from femcore.present.summary import summary
        from femcore.present.terminal import render

        blocks = summary(model, results, arguments.all or bool(arguments.case), arguments.stations, arguments.at)
        return render(blocks, for_file=arguments.output is not None, whole=arguments.all or bool(arguments.stations))
    from femcore.exchange.files import encode

    return encode(results, kind, arguments.stations or 11, arguments.table, bool(arguments.case), arguments.dialect)
