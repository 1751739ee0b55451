"""`femcore new`"""

import argparse
from typing import Any

from femcore.cli import shared
from femcore.errors import ModelError, listing
from femcore.files import write_atomically
from femcore.templates.catalogue import TEMPLATES
from femcore.templates.options import PARAMETERS

_GROUPS = {
    "shape": "Lengths are in m, or have a unit: 80ft. Options with ... take a value for each bay: 18+24+18.",
    "structure": None,
    "crane": None,
    "loads": "Area loads are in kN/m2 unless they have a unit, as in 20psf.",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "femcore new TEMPLATE [--span SPAN] [--eaves EAVES] [other options] [-o FILE]"
    parser.add_argument("template", nargs="?", metavar="TEMPLATE", help=", ".join(TEMPLATES))
    parser.add_argument("--list", action="store_true", help="describe the templates")
    shared.add_target(parser)
    groups = {name: parser.add_argument_group(name, remark) for name, remark in _GROUPS.items()}
    for name, parameter in PARAMETERS.items():
        about, default = parameter.metadata, parameter.default
        keys: dict[str, Any] = {"metavar": "X", "nargs": "+" if about["per_bay"] else None}
        if isinstance(default, bool):
            keys = {"action": argparse.BooleanOptionalAction}
        usual = f" (default: {default})" if default and not about["per_bay"] else ""
        groups[about["group"]].add_argument(f"--{name.replace('_', '-')}", help=about["meaning"] + usual, **keys)


def run(arguments: argparse.Namespace) -> int:
    if arguments.list:
        shared.emit("".join(f"{name:17}{template.summary}\n" for name, template in TEMPLATES.items()), None)
        return 0
    if arguments.template is None:
        raise ModelError(f"name a template first, as in `femcore new gable --span 24`: {listing(TEMPLATES, 20)}.")
    target = arguments.output
    shared.check_target(arguments)
    from femcore.model.writing import to_json
    from femcore.templates.hall import compose

    with shared.solving():
        hall = compose(arguments.template, {name: getattr(arguments, name) for name in PARAMETERS})
    shared.warn(hall.warnings, target or arguments.template)
    if target is None:
        shared.emit(hall.text.encode(), None)
        return 0
    as_json = shared.ending(target) == "json"
    write_atomically(target, to_json(hall.data) if as_json else hall.text, overwrite=arguments.force)
    shared.say(f"wrote {target}. Its top says what was assumed. Next: femcore report {target}")
    return 0
