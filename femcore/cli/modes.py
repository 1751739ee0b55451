"""`femcore modes`"""

import argparse

from femcore.cli import shared
from femcore.errors import ModelError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    shared.add_model(parser)
    parser.add_argument(
        "--mass",
        action="append",
        default=[],
        metavar="CASE[=FACTOR]",
        help="count this case's downward loads as mass; may be given several times",
    )
    parser.add_argument("--preload", metavar="NAME", help="vibrate about this case or combination")
    shared.add_modes(parser)
    shared.add_output(parser)


def run(arguments: argparse.Namespace) -> int:
    import femcore
    from femcore.present.analysis_tables import modes_tables

    model = shared.open_model(arguments)
    masses = dict((text, 1.0) if text in model.cases else _case_and_factor(text) for text in arguments.mass)
    if len(masses) < len(arguments.mass):
        raise ModelError("--mass names a case twice. Name it once, with its whole factor.")
    with shared.solving():
        count = max(arguments.count, arguments.mode)
        found = femcore.modes(model, count, mass_cases=masses, preload=arguments.preload)
        shared.warn(found.warnings, arguments.model)
        return shared.deliver(
            arguments, found.to_dict, lambda: modes_tables(found), lambda: femcore.plot.vibration(found, arguments.mode)
        )


def _case_and_factor(text: str) -> tuple[str, float]:
    case, _, factor = text.rpartition("=")
    try:
        return (case, shared.finite_number(factor)) if case else (text, 1.0)
    except argparse.ArgumentTypeError as error:
        raise ModelError(f"--mass {case}: after the '=', {error}.") from None
