"""`femcore buckle-out-of-plane`"""

import argparse

from femcore.cli import shared


def add_arguments(parser: argparse.ArgumentParser) -> None:
    shared.add_model(parser)
    shared.add_case(parser)
    shared.add_modes(parser)
    shared.add_output(parser)


def run(arguments: argparse.Namespace) -> int:
    import femcore
    from femcore.present.design_tables import out_of_plane_tables

    model = shared.open_model(arguments)
    with shared.solving():
        count = max(arguments.count, arguments.mode)
        found = femcore.buckle_out_of_plane(model, shared.chosen_load(model, arguments), count)
        shared.warn(found.warnings, arguments.model)
        return shared.deliver(
            arguments,
            found.to_dict,
            lambda: out_of_plane_tables(found),
            lambda: femcore.plot.out_of_plane(found, arguments.mode),
        )
