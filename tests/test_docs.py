"""Every example in the manual runs, in the order in which its page gives it."""

import re
import shlex
import shutil
import tomllib
from pathlib import Path

import pytest

import femcore
import femcore.cli
import validation.cli

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), *sorted(ROOT.glob("docs/*/*.md"))]
COMMANDS = {"femcore": femcore.cli.main, "crosscheck": validation.cli.main}
# tests/validation runs the whole suite once; here a part of it stands in.
WHOLE_SUITE = re.compile(r"^crosscheck run(?= --|$)")

pytestmark = pytest.mark.filterwarnings("ignore::femcore.FemcoreWarning")


def run_commands(text):
    for line in text.replace("\\\n", " ").splitlines():
        words = shlex.split(WHOLE_SUITE.sub("crosscheck run fixity.", line.split(" #")[0].strip()))
        if words and words[0] in COMMANDS:
            finds_a_misprint = "examples/my_checks.py" in words
            assert COMMANDS[words[0]](words[1:]) == (1 if finds_a_misprint else 0), line


def check_model(text):
    data, first_line = tomllib.loads(text), text.partition("\n")[0]
    if first_line != "# excerpt":
        assert femcore.solve(femcore.Model.from_dict(data))
    if first_line.endswith(".toml"):
        Path(first_line.removeprefix("# ")).write_text(text, encoding="utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_the_examples_of_a_page_run(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "__main__"}
    for language, text in re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(encoding="utf-8"), re.S | re.M):
        if language == "python":
            exec(compile(text, str(page), "exec"), names)
        elif language == "toml":
            check_model(text)
        elif language == "sh":
            run_commands(text)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_the_links_of_a_page_lead_somewhere(page):
    prose = re.sub(r"^```.*?^```|`[^`]*`", "", page.read_text(encoding="utf-8"), flags=re.S | re.M)
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)(?:#([^)\s]+))?\)", prose):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings], anchor
