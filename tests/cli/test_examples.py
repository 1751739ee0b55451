"""`femcore examples`, in the repository and as a wheel lays it out."""

import runpy
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

import femcore
from femcore.cli import examples, main

ROOT = Path(__file__).parents[2]
FILES = sorted(path for path in (ROOT / "examples").iterdir() if path.is_file())


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_every_example_is_listed_in_one_line_and_written_as_it_is(capsys):
    assert main(["examples"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert len(lines) == len(FILES) and max(map(len, lines)) <= 80
    for name in (line.split()[0] for line in lines):
        assert main(["examples", name, "-o", name if name.endswith(".py") else f"{name}.toml"]) == 0
    assert [Path(file.name).read_bytes() for file in FILES] == [file.read_bytes() for file in FILES]


def test_an_example_goes_to_standard_output_or_into_json(capsys):
    assert main(["examples", "portal-30m.toml"]) == 0
    assert capsys.readouterr().out.encode() == (ROOT / "examples/portal-30m.toml").read_bytes()
    assert main(["examples", "portal-30m", "-o", "portal.json"]) == 0
    assert femcore.load("portal.json") == femcore.load(ROOT / "examples/portal-30m.toml")


@pytest.mark.parametrize(
    ("line", "cure"),
    [
        ("crane-hall -o mine.toml", "add --force"),
        ("crane-hal -o new.toml", "Did you mean 'crane-hall'"),
        ("../pyproject -o new.toml", "there is no example"),
        ("-o new.toml", "name the example"),
        ("my_checks -o new.toml", "End it in .py."),
        ("crane-hall -o nowhere/new.toml", "its folder does not exist"),
    ],
)
def test_a_refusal_writes_nothing(line, cure, capsys):
    Path("mine.toml").write_bytes(b"mine")
    assert main(["examples", *line.split()]) == 2
    assert cure in capsys.readouterr().err
    assert {path.name: path.read_bytes() for path in Path().iterdir()} == {"mine.toml": b"mine"}


def test_force_overwrites():
    Path("mine.toml").write_bytes(b"mine")
    assert main(["examples", "crane-hall", "-o", "mine.toml", "--force"]) == 0
    assert femcore.load("mine.toml").members


def test_the_examples_are_found_where_the_wheel_puts_them(tmp_path, monkeypatch):
    monkeypatch.setitem(
        sys.modules, "hatchling.builders.hooks.plugin.interface", SimpleNamespace(BuildHookInterface=object)
    )
    monkeypatch.setattr(subprocess, "run", lambda *_, **__: SimpleNamespace(returncode=0))  # in place of the compiler
    hook, wheel = runpy.run_path(str(ROOT / "build_support/wheel_hook.py"))["BuildKernels"](), {"force_include": {}}
    hook.root = ROOT
    hook.initialize("standard", wheel)
    hook.finalize("standard", wheel, "")
    for source, place in wheel["force_include"].items():
        Path(place).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(source, place)
    monkeypatch.setattr(examples, "__file__", str(tmp_path / "femcore/cli/examples.py"))
    for file in FILES:
        assert main(["examples", file.name, "-o", file.name]) == 0
