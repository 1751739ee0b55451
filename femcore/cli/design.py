"""`femcore design`"""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from femcore.cli import shared
from femcore.errors import ModelError, unknown
from femcore.files import write_atomically

if TYPE_CHECKING:
    from femcore.analysis.design.sizing import Sizing


def add_arguments(parser: argparse.ArgumentParser) -> None:
    shared.add_model(parser)
    parser.add_argument(
        "--working",
        nargs="*",
        metavar="MEMBER",
        help="show how these members' utilisations come about; without a name, the worst member of each section",
    )
    parser.add_argument("--size", action="store_true", help="find the lightest profiles, and write them into MODEL")
    parser.add_argument("--dry-run", action="store_true", help="with --size: show them, and leave MODEL as it is")
    shared.add_plot(parser, "the frame in the colours of its utilisation")
    shared.add_output(parser)


def run(arguments: argparse.Namespace) -> int:
    import femcore
    from femcore.present import design_tables as tables

    if arguments.dry_run and not arguments.size:
        raise ModelError("--dry-run belongs to --size. Add that, or leave this out.")
    if arguments.size and arguments.set and not arguments.dry_run:
        raise ModelError("--set: the profiles would not suit the file's own parameters. Add --dry-run, or edit those.")
    model = shared.open_model(arguments)
    for name in arguments.working or ():
        if name not in model.members:
            raise unknown("--working", "member", name, model.members)
    as_read = Path(arguments.model).read_bytes() if arguments.size else b""
    with shared.solving():
        sizing = femcore.size(model) if arguments.size else None
        found = sizing.design if sizing else femcore.design(model)
        shared.warn(found.warnings, arguments.model)
        shown = [name for name in arguments.working or () if name in found.members]
        if arguments.working == []:
            shown = [member.name for member in tables.worst_of_each_section(found)]
        if sizing and found.passed and not arguments.dry_run:
            _write_profiles(Path(arguments.model), as_read, sizing)
        shared.deliver(
            arguments,
            (sizing or found).to_dict,
            lambda: [*(tables.sizing_tables(sizing) if sizing else ()), *tables.design_tables(found, shown)],
            lambda: femcore.plot.utilisation(found),
        )
    return 0 if found.passed else 1


def _write_profiles(path: Path, as_read: bytes, sizing: "Sizing") -> None:
    from femcore.model.reprofiling import with_profiles

    changed = {name: profile for name, profile in sizing.profiles.items() if profile != sizing.before[name]}
    if not changed:
        return
    if path.read_bytes() != as_read:
        raise ModelError(f"{path}: the file was changed while it was being sized, and is left so. Run this again.")
    write_atomically(path, with_profiles(path, changed))
    shared.say(f"{path}: wrote the profiles of {', '.join(changed)}.")
