"""`femcore plot`"""

import argparse
from itertools import chain, islice
from typing import TYPE_CHECKING

from femcore.cli import shared
from femcore.errors import ModelError, suggestion

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from femcore.builder import Model

_OF_THE_MODEL = ("structure", "mechanism")
_OF_ONE_STATE = ("deflected", "reactions")
_DIAGRAMS = ("M", "V", "N", "stress", "pressure", "deflection", "bending")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    shared.add_model(parser)
    pictures = (*_OF_THE_MODEL, "loads", *_DIAGRAMS, *_OF_ONE_STATE)
    parser.add_argument(
        "what",
        nargs="?",
        choices=pictures,
        metavar="WHAT",
        help=f"one of {', '.join(pictures)} (default: structure, or M with --case)",
    )
    parser.add_argument(
        "--case",
        metavar="NAME",
        help="a case, combination, envelope or wheel train (default for a diagram: what governs)",
    )
    parser.add_argument("-o", "--output", metavar="FILE", required=True, help="ending in .png, .svg or .pdf")


def run(arguments: argparse.Namespace) -> int:
    from femcore.present.drawing.figures import save_figure

    shared.check_picture(arguments.output, arguments.model)
    model = shared.load_model(arguments)
    shared.require_known(model, [] if arguments.case is None else [arguments.case])
    with shared.solving():
        figure = _picture(model, arguments.what or ("structure" if arguments.case is None else "M"), arguments)
    save_figure(figure, arguments.output)
    return 0


def _picture(model: "Model", what: str, arguments: argparse.Namespace) -> "Figure":
    from femcore import plot, solve
    from femcore.results.view import leading, view_of

    name = arguments.case
    if what in _OF_THE_MODEL:
        if name is not None:
            raise ModelError(f"the picture '{what}' shows no load. Leave out --case, or ask for 'loads'.")
        return plot.structure(model) if what == "structure" else plot.mechanism(model)
    if what not in _DIAGRAMS and name is None:
        name = shared.only_one(list(islice(chain(model.cases, model.moving, model.combinations), 100)))
    if what == "loads":
        return plot.loads(model, name)
    results = solve(model)
    shared.warn([*results.stability.warnings, *results.warnings], arguments.model)
    if name is None:
        sources = leading(results)
        if not sources:
            raise ModelError(f"there is no load case to draw. {suggestion('', [])}")
        if what in ("deflection", "bending"):
            sources.sort(key=lambda source: view_of(results).is_factored(source.name))
        return plot.diagram(sources[0], what)
    source = results.envelopes[name] if name in results.envelopes and name not in results else results[name]
    return plot.diagram(source, what) if what in _DIAGRAMS else getattr(plot, what)(source)
