"""`femcore influence`"""

import argparse
from typing import TYPE_CHECKING, Any

from femcore.cli import shared
from femcore.errors import ModelError

if TYPE_CHECKING:
    from femcore.builder import Model


def add_arguments(parser: argparse.ArgumentParser) -> None:
    shared.add_model(parser)
    parser.add_argument(
        "--path",
        nargs="+",
        metavar="MEMBER",
        help="the members along which the load travels, or a wheel train's name (default: the only train's path)",
    )
    place = parser.add_mutually_exclusive_group(required=True)
    place.add_argument("--member", metavar="NAME", help="for N, V, M, ux, uy, rz or pressure in this member")
    place.add_argument(
        "--node", metavar="NAME", help="for the reaction fx, fy or mz, or for ux, uy or rz, at this node"
    )
    parser.add_argument("--at", metavar="POSITION", help='on the member: 2.5, "250 cm", fraction=0.4 or x=12')
    parser.add_argument("--quantity", metavar="NAME", help="default: M in a member, fy at a node")
    parser.add_argument(
        "--load",
        nargs=2,
        type=shared.finite_number,
        default=(0.0, -1.0),
        metavar=("FX", "FY"),
        help="the travelling force (default: 0 -1)",
    )
    shared.add_stations(parser, "ordinates on each member (default: 11)")
    shared.add_plot(parser, "the line")
    shared.add_output(parser)


def run(arguments: argparse.Namespace) -> int:
    import femcore
    from femcore.present.analysis_tables import influence_tables

    if (arguments.member is None) != (arguments.at is None):
        raise ModelError("--member and --at belong together. Give both, or --node alone.")
    model = shared.open_model(arguments)
    with shared.solving():
        line = femcore.influence(
            model,
            _path(model, arguments.path),
            arguments.quantity or ("fy" if arguments.member is None else "M"),
            member=arguments.member,
            at=arguments.at and _position(arguments.at),
            node=arguments.node,
            load=tuple(arguments.load),
        )
        shared.warn(line.warnings, arguments.model)
        return shared.deliver(
            arguments,
            lambda: line.to_dict(arguments.stations),
            lambda: influence_tables(line, arguments.stations),
            lambda: femcore.plot.influence(line),
        )


def _path(model: "Model", words: list[str] | None) -> Any:
    if words is None and len(model.moving) != 1:
        raise ModelError("say where the load travels: --path MEMBER MEMBER ...")
    words = words or list(model.moving)
    if len(words) == 1 and words[0] in model.moving and words[0] not in model.members:
        return model.moving[words[0]].path
    return [name for word in words for name in ([word] if word in model.members else word.split(",")) if name]


def _position(text: str) -> Any:
    key, _, value = text.rpartition("=")
    try:
        length: float | str = float(value)
    except ValueError:
        length = value  # with a unit
    return {key.strip(): length} if key else length
