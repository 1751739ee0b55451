"""The slower answers, which are worked out in processes of their own."""

import multiprocessing
import os
import shutil
import signal
import subprocess
import sysconfig
import tempfile
import threading
import warnings
from functools import lru_cache
from pathlib import Path
from typing import Any

import femcore
from femcore.analysis.design.working import shown_utilisation
from femcore.editor.operations import edit
from femcore.editor.pictures import solved
from femcore.editor.source import Plain
from femcore.errors import FemcoreWarning, ModelError
from femcore.present.drawing import motions
from femcore.present.drawing.utilisation import utilisation_scene
from femcore.present.text import figure

_LONGEST_CHECK = 600  # seconds


def start_worker(can_wait: bool) -> None:
    """The process leaves Ctrl-C to the editor, and ends with it, even in a crash."""

    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(0)

    if hasattr(os, "nice"):
        os.nice(10 if can_wait else 2)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    warnings.simplefilter("ignore", FemcoreWarning)
    threading.Thread(target=end_with_parent, daemon=True).start()


def stability(text: str) -> Plain:
    found = solved(text).results.stability
    state = "fail" if found.buckles else "warning" if found.warnings else "none"
    short = "none" if found.factor is None else f"{found.factor:.3g}" + ": UNSTABLE" * found.buckles
    return {"state": state, "short": short, "sentences": [found.summary, *found.warnings, *found.notes]}


def design(text: str) -> Plain:
    found = _design(text)
    state = "fail" if not found.passed else "pass" if found.members else "warning"
    sentences = [*found.unchecked, *found.warnings, *found.assumptions]
    members = {
        name: f"utilisation {'' if each.complete else 'at least '}{shown_utilisation(each.utilisation)} "
        f"by {each.clause}, under {each.by}"
        for name, each in found.members.items()
    }
    return {"state": state, "short": found.verdict, "sentences": sentences, "members": members}


def show_slow(text: str, picture: str, loading: str = "", mode: int = 1, pt: float | None = None) -> Plain:
    """The scene of the utilisation, or of a mode of buckling or vibration."""
    found = solved(text)
    sketch = found.sketch(pt)
    if picture == "utilisation":
        return utilisation_scene(_design(text), sketch).to_dict()
    if picture == "buckling":
        return motions.buckling_scene(_buckling(text, found.chosen(loading), mode), mode, sketch).to_dict()
    permanent = [name for name, case in found.view.cases.items() if case.kind == "permanent"]
    scene = motions.vibration_scene(_vibration(text, tuple(permanent), mode), mode, sketch)
    scene.caption += " The mass is that of the members and the model's masses"
    scene.caption += f", and the loads of {', '.join(permanent)}." if permanent else " alone."
    return scene.to_dict()


def report(text: str) -> str:
    with tempfile.TemporaryDirectory() as folder:
        page = Path(folder, "report.html")
        femcore.report(solved(text).model, page)
        return page.read_text("utf-8")


def size(text: str) -> Plain:
    """The text with the lightest profiles that pass."""
    found = solved(text)
    sizing = femcore.size(found.model)
    if not sizing.design.passed:
        reasons = "\n\n".join([sizing.design.verdict, *sizing.design.unchecked])
        raise ModelError(f"No profiles were found that pass, so the model is left as it is. {reasons}")
    changed = {name: profile for name, profile in sizing.profiles.items() if profile != sizing.before[name]}
    steps = [{"do": "set", "path": ["sections", name, "profile"], "value": new} for name, new in changed.items()]
    lines = [f"{name}: {sizing.before[name]} → {profile}" for name, profile in changed.items()]
    weights = f"Weight: {figure(sizing.weight_before)} → {figure(sizing.weight)} {found.view.units.force}"
    lines = [*lines, weights] if changed else ["No section can be lighter."]
    return {"text": edit(text, steps)["text"], "output": "\n".join([*lines, sizing.design.verdict])}


def cross_check(text: str) -> Plain:
    """By the `crosscheck` command, since the solver may not know the hand formulas."""
    command = shutil.which("crosscheck", path=sysconfig.get_path("scripts")) or shutil.which("crosscheck")
    if command is None:
        raise ModelError("The command `crosscheck` was not found. Install femcore with pip, which brings it.")
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "model.toml").write_text(text, "utf-8")
        words = [command, "model", "model.toml", "--brief"]
        try:
            done = subprocess.run(words, cwd=folder, capture_output=True, encoding="utf-8", timeout=_LONGEST_CHECK)
        except subprocess.TimeoutExpired:
            raise ModelError("The check takes too long. Save, and run `crosscheck model` in a terminal.") from None
    messages = (line for line in done.stderr.splitlines(keepends=True) if ": at work for " not in line)
    return {"status": done.returncode, "output": done.stdout + "".join(messages)}


@lru_cache(2)
def _design(text: str) -> Any:
    return femcore.design(solved(text).model)


@lru_cache(2)
def _buckling(text: str, loading: str, count: int) -> Any:
    return femcore.buckle(solved(text).model, loading, count)


@lru_cache(2)
def _vibration(text: str, permanent: tuple[str, ...], count: int) -> Any:
    return femcore.modes(solved(text).model, count, mass_cases=dict.fromkeys(permanent, 1.0))
