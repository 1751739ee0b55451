"""`femcore buckle`"""

import argparse

from femcore.cli import shared


def add_arguments(parser: argparse.ArgumentParser) -> None:
    shared.add_model(parser)
    shared.add_case(parser)
    shared.add_modes(parser)
    shared.add_output(parser)


def run(arguments: argparse.Namespace) -> int:
    import femcore
    from femcore.present.analysis_tables import buckling_tables

    model = shared.open_model(arguments)
    with shared.solving():
        found = femcore.buckle(model, shared.chosen_load(model, arguments), max(arguments.count, arguments.mode))
        shared.warn(found.warnings, arguments.model)
        return shared.deliver(
            arguments,
            found.to_dict,
            lambda: buckling_tables(found),
            lambda: femcore.plot.buckling(found, arguments.mode),
        )
