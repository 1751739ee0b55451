"""Lists what a release promises. To record a new release: python -m tests.public_names > tests/fixtures/NAME.json"""

import contextlib
import dis
import importlib
import inspect
import io
import json
import re
import types

import femcore.cli
import validation.cli
from femcore.analysis.design.limits import LimitCheck
from femcore.analysis.design.verdict import MemberDesign
from femcore.analysis.design.working import Check, Step

MODULES = [
    "femcore",
    "classical",
    "validation",
    "validation.derivation",
    "validation.peers",
    "validation.model_check.textbook",
]
MODULES += [f"femcore.eurocode.{name}" for name in ("cranes", "snow", "wind")]
# Records that users get as results, and never import.
RETURNED = {
    "Design.members": MemberDesign,
    "Design.limits": LimitCheck,
    "Design.members.checks": Check,
    "Design.members.checks.working": Step,
}
PROGRAMS = {"femcore": femcore.cli, "crosscheck": validation.cli}


def arguments(function):
    """Each as "name", with * if it is keyword-only and ? if it is optional."""
    parameters = inspect.signature(function).parameters.values()
    return [
        p.name
        + "*" * (p.kind in (p.KEYWORD_ONLY, p.VAR_KEYWORD))
        + "?" * (p.default is not p.empty or p.kind in (p.VAR_KEYWORD, p.VAR_POSITIONAL))
        for p in parameters
        if p.name not in ("self", "cls")
    ]


def set_up(cls):
    """The attributes that its `__init__` assigns."""
    code = getattr(vars(cls).get("__init__"), "__code__", None)
    return [step.argval for step in dis.get_instructions(code) if step.opname == "STORE_ATTR"] if code else []


def walk(path, value, found):
    found[path] = arguments(value) if inspect.isfunction(value) or inspect.ismethod(value) else None
    if isinstance(value, types.ModuleType):
        for name in value.__all__:
            walk(f"{path}.{name}", getattr(value, name), found)
    elif inspect.isclass(value):
        own = [
            base for base in value.__mro__ if base.__module__.split(".")[0] in ("femcore", "classical", "validation")
        ]
        for name in sorted(
            {name for base in own for name in (*vars(base), *inspect.get_annotations(base), *set_up(base))}
        ):
            if not name.startswith("_"):
                member = getattr(value, name, None)
                walk(f"{path}.{name}", member if inspect.isroutine(member) else None, found)


def public_names():
    found = {}
    for package in MODULES:
        walk(package, importlib.import_module(package), found)
    for path, record in RETURNED.items():
        walk(f"femcore.{path}", record, found)
    for program, module in PROGRAMS.items():
        for command in module._COMMANDS:
            with contextlib.redirect_stdout(io.StringIO()) as text, contextlib.suppress(SystemExit):
                module.main([command, "--help"])
            for flag in re.findall(r"(?:^  |, )(--?[a-z][\w-]*)", text.getvalue(), re.M):
                found[f"{program} {command} {flag}"] = None
    return found


if __name__ == "__main__":
    print(
        "{\n" + ",\n".join(f"{json.dumps(name)}: {json.dumps(entry)}" for name, entry in public_names().items()) + "\n}"
    )
