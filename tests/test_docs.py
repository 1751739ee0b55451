"""Every example in the manual runs, in the order in which its page gives it, and the pictures are current."""

import importlib.util
import re
import tomllib
from pathlib import Path

import pytest

import benchmarks.cli
import femcore
import femcore.cli
import validation.cli
from docs.tools.drawings import DRAWINGS
from docs.tools.pages import DOCS, code_blocks, commands
from docs.tools.screenshots import SCREENSHOTS

ROOT = DOCS.parent
PAGES = [*sorted(ROOT.glob("*.md")), *sorted(DOCS.glob("*.md")), *sorted(DOCS.glob("*/*.md"))]
PROGRAMS = {"femcore": femcore.cli.main, "crosscheck": validation.cli.main}
# tests/validation runs the whole suite once; here a part of it stands in.
WHOLE_SUITE = re.compile(r"^crosscheck run(?= --|$)", re.M)
# To size all templates again would take long. These stand for the others.
QUICK_TEMPLATES = ("flat", "mono-pitch", "three-hinged", "foundation-beam")

pytestmark = pytest.mark.filterwarnings("ignore::femcore.FemcoreWarning")
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())


def run_commands(text, status):
    for program, *words in commands(WHOLE_SUITE.sub("crosscheck run fixity.", text)):
        if words[:2] == ["-m", "benchmarks"]:  # tests/test_benchmarks.py runs them
            assert {word for word in words[2:] if word[0] != "-"} <= set(benchmarks.cli.rows(0))
        elif program in PROGRAMS and can_run(words):
            assert PROGRAMS[program](words) == status, words


def can_run(words):
    """The editor would wait for its user; tests/editor starts it. OpenSeesPy is optional."""
    return words[0] != "edit" and ("opensees" not in words or importlib.util.find_spec("openseespy"))


def check_model(text):
    data, first_line = tomllib.loads(text), text.partition("\n")[0]
    if first_line != "# excerpt":
        assert femcore.solve(femcore.Model.from_dict(data))
    if first_line.endswith(".toml"):
        Path(first_line.removeprefix("# ")).write_text(text, encoding="utf-8")


def check_output(text, printed):
    """However the terminal's width breaks the lines."""
    for line in text.splitlines():
        if line.strip() != "...":
            assert " ".join(line.split()) in " ".join(printed.split()), f"{line}\nis not in\n{printed}"


@each_page
def test_the_examples_of_a_page_run(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "120")
    names, printed = {"__name__": "__main__"}, ""
    for language, text in code_blocks(page):
        if language == "python":
            exec(compile(text, str(page), "exec"), names)
        elif language == "toml":
            check_model(text)
        elif language in ("sh", "sh fails"):
            run_commands(text, status=1 if language == "sh fails" else 0)
        elif language == "output":
            check_output(text, printed)
        printed = capsys.readouterr().out or printed


def links(page):
    prose = re.sub(r"^```.*?^```|`[^`]*`", "", page.read_text(encoding="utf-8"), flags=re.S | re.M)
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)(?:#([^)\s]+))?\)", prose):
        yield (page.parent / file).resolve() if file else page, anchor


@each_page
def test_the_links_of_a_page_lead_somewhere(page):
    for target, anchor in links(page):
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings], anchor


def test_the_readme_leads_to_every_page():
    readme = ROOT / "README.md"
    assert {page.resolve() for page in PAGES if page != readme} <= {target for target, _ in links(readme)}


def test_every_picture_is_made_by_the_tools_and_is_shown():
    folder = (DOCS / "pictures").resolve()
    shown = {target.name for page in PAGES for target, _ in links(page) if target.parent == folder}
    assert shown == {*DRAWINGS, *SCREENSHOTS} == {path.name for path in folder.iterdir()}


@pytest.mark.parametrize(
    "name", [name for name in DRAWINGS if not name.startswith("template-") or name[9:-4] in QUICK_TEMPLATES]
)
def test_a_drawing_has_todays_labels(name):
    """Round-off may move a line or a label, so only the names and numbers are compared."""
    stored = (DOCS / "pictures" / name).read_text(encoding="utf-8")
    old, new = (set(re.findall(r">([^<]+)</text>", svg)) for svg in (stored, DRAWINGS[name]()))
    assert old == new, "run `make pictures`"
