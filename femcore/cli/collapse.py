"""`femcore collapse`"""

import argparse

from femcore.cli import shared


def add_arguments(parser: argparse.ArgumentParser) -> None:
    shared.add_model(parser)
    shared.add_case(parser)
    parser.add_argument(
        "--no-interaction", dest="interaction", action="store_false", help="bending alone: N does not lower Mp"
    )
    shared.add_plot(parser, "the hinges")
    shared.add_output(parser)


def run(arguments: argparse.Namespace) -> int:
    import femcore
    from femcore.present.analysis_tables import collapse_tables

    model = shared.open_model(arguments)
    with shared.solving():
        found = femcore.collapse(model, shared.chosen_load(model, arguments), interaction=arguments.interaction)
        shared.warn(found.warnings, arguments.model)
        return shared.deliver(
            arguments, found.to_dict, lambda: collapse_tables(found), lambda: femcore.plot.collapse(found)
        )
