"""`femcore sweep`"""

import argparse
from collections import Counter
from typing import TYPE_CHECKING, Any

from femcore.cli import shared
from femcore.present.text import counted, spelt

if TYPE_CHECKING:
    from femcore.sweeps.plan import Plan, Row

_OK_IS_NO_VERDICT = (
    '"ok" means only that the results were found. In first order, stability was not checked: '
    "add --result buckle.NAME for the critical factor of a case, a combination or an envelope."
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", metavar="SOURCE", help="a model file, or the name of a template")
    parser.add_argument(
        "--vary",
        action="append",
        required=True,
        metavar="NAME=VALUES",
        help="a parameter, or a path such as nodes.B.y; and a,b,c or FIRST:LAST:STEP, or LOW:HIGH for "
        "--samples. May be given several times",
    )
    parser.add_argument("--set", action="append", default=[], metavar="NAME=VALUE", help="a value for all variants")
    parser.add_argument(
        "--result",
        action="append",
        required=True,
        metavar="[COLUMN=]PATH",
        help='weight, CASE.MEMBER.M.max, CASE.NODE.ux, "ULS.*.stress.abs", buckle.CASE, modes.1, collapse.CASE or '
        "section.NAME. May be given several times",
    )
    parser.add_argument("--samples", type=shared.whole_number(1), metavar="N", help="N random variants, not the grid")
    parser.add_argument("--seed", type=shared.whole_number(0), help="of the random sample (default: 0)")
    parser.add_argument("-o", "--output", metavar="FILE", help="write this .csv or .xlsx file, or resume it")
    parser.add_argument(
        "--format", choices=("table", "csv", "json"), help="of standard output (default: table, or nothing with -o)"
    )
    parser.add_argument("--workers", type=shared.whole_number(1), metavar="N", help="processes (default: one a core)")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on the Dask cluster at this address")
    parser.add_argument("--quiet", action="store_true", help="show no progress bar")


def run(arguments: argparse.Namespace) -> int:
    from femcore.sweeps.running import carry_out

    plan, kind = _plan(arguments), arguments.format or (None if arguments.output else "table")
    rows: list[Row] = []
    statuses: Counter[str] = Counter()

    def take(row: "Row") -> None:
        statuses["ok with a warning" if row["status"] == "ok" and row["message"] else row["status"]] += 1
        if kind:
            rows.append(row)

    try:
        with shared.solving():
            earlier = carry_out(
                plan, take, arguments.output, arguments.workers, None, arguments.scheduler, not arguments.quiet
            )
    except KeyboardInterrupt:
        if arguments.output:
            shared.say(f"interrupted. The same command goes on where {arguments.output} ends.")
        raise
    if kind:
        shared.emit(_content(kind, plan, sorted(rows, key=lambda row: row["variant"])), None)
    tally = ", ".join(f"{count:,} {status}" for status, count in statuses.most_common())
    resumed = f" {earlier:,} were there already." if earlier else ""
    place = f" in {arguments.output}" if arguments.output else ""
    shared.say(f"{counted(plan.count, 'variant')}{place}: {tally}.{resumed}")
    if any(status.startswith("ok") for status in statuses):
        if not any(path.startswith("buckle.") for path in plan.recipe.results.values()):
            shared.say(_OK_IS_NO_VERDICT)
        return 0
    return 3 if statuses["mechanism"] or statuses["unconverged"] else 2


def _plan(arguments: argparse.Namespace) -> "Plan":
    from femcore.sweeps.plan import make_plan
    from femcore.sweeps.ranges import read_value

    fixed = {name: read_value(name, word) for name, word in shared.pairs("--set", arguments.set).items()}
    results = shared.pairs("--result", arguments.result)
    return make_plan(
        arguments.source, shared.pairs("--vary", arguments.vary), results, fixed, arguments.samples, arguments.seed
    )


def _content(kind: str, plan: "Plan", rows: list["Row"]) -> str | bytes:
    from femcore.sweeps import record
    from femcore.sweeps.running import Sweep

    if kind == "json":
        return shared.as_json(Sweep(plan.columns, rows, plan.units).to_dict())
    if kind == "csv":
        return record.heading_line(plan) + b"".join(record.row_line(plan, row) for row in rows)
    return _table(plan, rows)


def _table(plan: "Plan", rows: list["Row"]) -> str:
    from femcore.present.table import Column, Table
    from femcore.present.terminal import render

    def cell(name: str, value: Any) -> Any:
        return value if value is None or name in plan.recipe.results else spelt(value)

    names = plan.columns[:-1]
    columns = [Column(name, None if any(isinstance(row[name], str) for row in rows) else "") for name in names]
    table = Table(f"In {plan.units['force']} and {plan.units['length']}", columns)
    for row in rows:
        table.add([cell(name, row[name]) for name in names])
    notes = [f"Variant {row['variant']}: {row['message']}" for row in rows if row["message"]]
    return render([table, *notes], whole=True)
