"""`femcore examples`"""

import argparse
from pathlib import Path

from femcore.cli import shared
from femcore.errors import ModelError, unknown
from femcore.files import write_atomically

# A model goes by the name of its file without the ending, and a Python script by the whole name.
EXAMPLES = {
    "crane-hall": "a gable hall of 24 m with a crane of 10 t, ready to design",
    "portal-30m": "a haunched portal of 30 m whose member checks are published",
    "welded-frame-30m": "a welded frame with tapered columns",
    "frame-hall-19m": "a two-hinged gable frame of stepped stiffness (Bleich)",
    "workshop-frame-20m": "a workshop frame with fixed feet (Bleich)",
    "roof-truss-27m": "a three-hinged roof truss with a tie (Bleich)",
    "tied-arch-30m": "a concrete arch with a steel tie (Beyer)",
    "crane-runway-15t": "a runway of six spans under moving wheels (Bleich)",
    "guyed-mast-130m": "a mast on pretensioned cables (Bleich)",
    "lightest_hall.py": "a script that searches for a hall's lightest profiles",
    "my_checks.py": "your own hand formula, checked with `crosscheck run`",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", metavar="NAME", help="the example to write; without it, all are listed")
    shared.add_target(parser, "the example")


def run(arguments: argparse.Namespace) -> int:
    target = arguments.output
    if arguments.name is None:
        if target is not None:
            raise ModelError(f"name the example to write, as in `femcore examples crane-hall -o {target}`.")
        shared.emit("".join(f"{name:20}{summary}\n" for name, summary in EXAMPLES.items()), None)
        return 0
    source = _file(arguments.name)
    is_script = source.suffix == ".py"
    shared.check_target(arguments, ("py",) if is_script else ("toml", "json"))
    content: str | bytes = source.read_bytes()
    if target is None:
        shared.emit(content, None)
        return 0
    if shared.ending(target) == "json":
        from femcore.builder import load
        from femcore.model.writing import to_json

        content = to_json(load(source).to_dict())
    write_atomically(target, content, overwrite=arguments.force)
    shared.say(f"wrote {target}. " + ("Its top says how to run it." if is_script else f"Next: femcore solve {target}"))
    return 0


def _file(name: str) -> Path:
    package = Path(__file__).parents[1]
    # A wheel carries the examples inside the package. In the repository they stand beside it.
    folder = package / "examples" if (package / "examples").is_dir() else package.parent / "examples"
    for known in EXAMPLES:
        file = folder / (known if known.endswith(".py") else f"{known}.toml")
        if name in (file.name, file.stem):
            return file
    raise unknown("examples", "example", name, EXAMPLES)
