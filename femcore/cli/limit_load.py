"""`femcore limit-load`"""

import argparse

from femcore.cli import shared


def add_arguments(parser: argparse.ArgumentParser) -> None:
    shared.add_model(parser)
    shared.add_case(parser)
    parser.add_argument("--node", help="the node whose displacement is shown (default: the one that moves most)")
    parser.add_argument("--direction", choices=("ux", "uy", "rz"), help="which of its displacements")
    shared.add_plot(parser, "the load path and its shapes")
    shared.add_output(parser)


def run(arguments: argparse.Namespace) -> int:
    import femcore
    from femcore.present.analysis_tables import limit_load_tables

    model, shown = shared.open_model(arguments), {"node": arguments.node, "direction": arguments.direction}
    with shared.solving():
        found = femcore.limit_load(model, shared.chosen_load(model, arguments))
        shared.warn(found.warnings, arguments.model)
        return shared.deliver(
            arguments,
            lambda: found.to_dict(**shown),
            lambda: limit_load_tables(found, **shown),
            lambda: femcore.plot.load_path(found, **shown),
        )
