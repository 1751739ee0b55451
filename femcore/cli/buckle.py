"""`femcore buckle`"""

import argparse

from femcore.cli import shared


def add_arguments(parser: argparse.ArgumentParser) -> None:
    shared.add_model(parser)
    shared.add_case(parser)
    parser.add_argument(
        "--constant",
        action="append",
        default=[],
        metavar="NAME",
        help="hold this case or combination while the rest is raised; may be given several times",
    )
    shared.add_modes(parser)
    shared.add_output(parser)


def run(arguments: argparse.Namespace) -> int:
    import femcore
    from femcore.present.analysis_tables import buckling_tables

    model = shared.open_model(arguments)
    with shared.solving():
        name, count = shared.chosen_load(model, arguments), max(arguments.count, arguments.mode)
        found = femcore.buckle(model, name, count, constant=arguments.constant)
        shared.warn(found.warnings, arguments.model)
        return shared.deliver(
            arguments,
            found.to_dict,
            lambda: buckling_tables(found),
            lambda: femcore.plot.buckling(found, arguments.mode),
        )
