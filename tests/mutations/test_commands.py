"""Every option of every command, read from its parser, with values that a user might mistype."""

import argparse
import contextlib
import importlib
from pathlib import Path
from random import Random

import pytest

import femcore
import femcore.cli
import validation.cli
from femcore.editor.server import Editor
from tests.mutations.harness import assert_clear, capped, seeds
from tests.mutations.test_files import drawing, workbook

MODEL = b"""\
parameters = { l = { value = 6, range = [4, 8] } }
sections = { s = { profile = "IPE 300", material = "S235" } }
nodes = { A = [0, 0], B = ["= l", 0] }
members = { AB = { nodes = ["A", "B"], section = "s" } }
supports = { A = "pinned", B = "roller" }
cases.q.loads = [{ type = "distributed", member = "AB", qy = -5 }, { type = "nodal", node = "B", fx = -50 }]
combinations = { ULS = { q = 1.5 } }
"""
# For each command, words with which it does its work. A new command needs an entry here.
WORKING = {
    "femcore new": "mono-pitch",
    "femcore examples": "portal-30m",
    "femcore edit": "m.toml --no-browser",
    "femcore solve": "m.toml",
    "femcore report": "m.toml --sections verdict",
    "femcore plot": "m.toml -o p.svg",
    "femcore buckle": "m.toml ULS",
    "femcore buckle-out-of-plane": "m.toml ULS",
    "femcore design": "m.toml",
    "femcore modes": "m.toml",
    "femcore collapse": "m.toml ULS",
    "femcore limit-load": "m.toml ULS",
    "femcore influence": "m.toml --path AB --member AB --at 2",
    "femcore sweep": "m.toml --vary l=5 --result weight",
    "femcore import-dxf": "hall.dxf",
    "femcore import-saf": "hall.xlsx",
    "femcore export-saf": "m.toml -o m.xlsx",
    "femcore schema": "",
    "crosscheck run": "fixity.partial_end_fixity",
    "crosscheck list": "fixity",
    "crosscheck show": "fixity.partial_end_fixity",
    "crosscheck eval": "fixity.partial_end_fixity",
    "crosscheck model": "m.toml",
    "crosscheck derive": "m.toml q.A.fy",
    "crosscheck formula": "m.toml q.A.fy 2.5*l",
    "crosscheck docs": "docs",
}
# These reach beyond the test's own folder and process, or run the whole suite. Their own tests cover them.
LEFT_OUT = ("femcore sweep --scheduler", "femcore edit --port", "crosscheck docs", "crosscheck run selection")
NUMBERS = ["0", "1", "2", "7", "-1", "0.001", "25", "1e3", "1e-30", "1e30", "999999999999", "nan", "inf", "2,5", "٣"]
TEXTS = [
    "",
    " ",
    "q",
    "ULS",
    "AB",
    "A",
    "l",
    "x",
    "ä",
    "*",
    "[",
    "=",
    "l=",
    "l=0",
    "l=7",
    "l=1e9",
    "l=1:9:1e-9",
    "q=nan",
]
TEXTS += ["AB:3", "AB:nan", "x=1e30", "y=0", "5 kN", "3ft", "10t", "1+2", "q.AB.M.max", "9^9^9", "x" * 5000]
FILES = ["m.toml", "missing/f.json", ".", "", "x" * 300 + ".json", "hall.dxf"]
FILES += [f"new.{ending}" for ending in ("toml", "json", "csv", "xlsx", "html", "svg", "py", "txt")]


def options():
    for name, program in (("femcore", femcore.cli), ("crosscheck", validation.cli)):
        for command, (module, _) in program._COMMANDS.items():
            parser = argparse.ArgumentParser(add_help=False)
            importlib.import_module(f"{program.__name__}.{module}").add_arguments(parser)
            for action in parser._actions:
                if not f"{name} {command} {(action.option_strings or [action.dest])[-1]}".startswith(LEFT_OUT):
                    yield f"{name} {command}", action


OPTIONS = Random(0).sample(found := list(options()), len(found))


def values_for(action, random):
    if action.choices:
        pool = list(action.choices)
    elif str(action.metavar).startswith(("FILE", "MODEL", "DRAWING", "WORKBOOK")):
        pool = FILES
    else:
        pool = NUMBERS * (8 if action.type else 3 if action.metavar == "X" else 1) + TEXTS
    return random.choices(pool, k=action.nargs if isinstance(action.nargs, int) else 1)


def mutated(command, action, random):
    words = WORKING[command].split()
    if not action.option_strings:
        at = min(random.randrange(2), len(words)) if action.dest != "model" else 0
        words[at : at + 1] = values_for(action, random)
        return words
    others = [other for name, other in OPTIONS if name == command and other.option_strings]
    for each in (action, *random.sample(others, random.choice([0, 1]))):
        words += [random.choice(each.option_strings), *values_for(each, random)]
    return words


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(Editor, "serve", lambda _: None)
    monkeypatch.setattr("webbrowser.open", lambda _: None)
    Path("m.toml").write_bytes(MODEL)
    Path("hall.dxf").write_bytes(b"".join(drawing()))
    Path("hall.xlsx").write_bytes(workbook("format-1.toml"))


def files():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def test_every_command_is_known_here():
    assert {command for command, _ in OPTIONS} == WORKING.keys() - set(LEFT_OUT)


@pytest.mark.parametrize("seed", seeds(20))
def test_a_mistyped_command_works_or_is_refused_and_loses_nothing(seed, capsys):
    command, action = OPTIONS[seed % len(OPTIONS)]
    program, *words = *command.split(), *mutated(command, action, Random(seed))
    before, status = files(), None
    with capped(), contextlib.suppress(SystemExit):  # argparse leaves so, with its own message
        status = (femcore.cli if program == "femcore" else validation.cli).main(words)
    out, err = capsys.readouterr()
    assert "an unexpected" not in err and "not enough memory" not in err, (words, err)
    if status not in (0, 1):
        assert err and files() == before, words
        if status:
            assert_clear(err[err.rindex(f"{program}: ") :][-2000:])
    elif not {"--size", "--force"} & set(words):
        assert files()[Path("m.toml")] == MODEL, words
        assert not {"nan", "NaN"} & set(out.replace(",", " ").split()), words
