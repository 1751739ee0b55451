"""The `crosscheck` commands, on a small suite with known faults."""

import json
import re
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from validation.cli import _shared, docs, main
from validation.engine.discovery import suite

EXAMPLE = Path(__file__).parents[2] / "examples" / "my_checks.py"

BEAMS = '''"""Simple beams."""
from dataclasses import dataclass
import numpy as np
from validation import Check, Choice, Erratum, Evidence

@dataclass
class Forces:
    M: float
    V: float

def uniform(*, q, l, fixed=False):
    """M = q*l^2/8 [sagging]. Source: statics."""
    if np.any(np.asarray(l) <= 0):
        raise ValueError("l must be greater than zero")
    return Forces(np.asarray(q) * np.asarray(l) ** 2 / (12 if fixed else 8), np.asarray(q) * l / 2)

def point(*, P, l):
    """M = P*l/4."""
    return P * l / 4

def erratum(place, unsafe):
    return Erratum(place=place, reads="l/9", right="l/8", unsafe=unsafe, nature="error",
                   evidence=lambda: Evidence("M", 8, 9, 9))

CHECKS = [
    Check(id="beam.exact", title="<script>[/bold]", formula=lambda l: uniform(q=8, l=l).M, twin=lambda l: l * l,
          ranges={"l": (1, 2)}, functions=[uniform, point], sort="quadrature",
          errata=[erratum("eq. (1)", False), erratum("eq. (2) <b>", True)]),
    Check(id="beam.rough", kind="approximate", formula=lambda l, f: 1 - l / 100, twin=lambda l, f: 1,
          ranges={"l": (1, 3), "f": Choice([lambda: 0, "<i>"])}, band=(-0.04, 0), unsafe="low"),
]
'''
TROUBLE = """from validation import Check
CHECKS = [
    Check(id="raises", formula=lambda x: print("noise") or 1 / (x - 1), twin=lambda x: 1, ranges={"x": (1, 2)}),
    Check(id="nan", formula=lambda: float("nan"), twin=lambda: 1),
    Check(id="optional", formula=lambda: 1, twin=lambda: 1, needs="no_such_module"),
]
"""


@pytest.fixture
def crosscheck(tmp_path, monkeypatch, capsys):
    """Runs a command in a scratch folder, with BEAMS as the suite. Returns status, output and messages."""
    (tmp_path / "toy").mkdir()
    (tmp_path / "toy" / "beams.py").write_text(BEAMS)
    (tmp_path / "toy" / "_helper.py").write_text("")
    (tmp_path / "trouble.py").write_text(TROUBLE)
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    for module in (_shared, docs):
        monkeypatch.setattr(module, "suite", lambda: suite("toy"))
    yield lambda *words: (main(words), *capsys.readouterr())
    for name in [name for name in sys.modules if name.partition(".")[0] == "toy"]:
        del sys.modules[name]


def records(output):
    return {record["id"]: record for record in json.loads(output)["checks"]}


def test_run_as_json(crosscheck):
    status, output, messages = crosscheck("run", "--format", "json")
    exact, rough = records(output).values()
    assert (status, messages) == (0, "")
    assert (exact["kind"], exact["passed"], exact["samples"], exact["twin"]) == ("exact", True, 52, "quadrature")
    assert rough["worst_error"] == rough["error"]["unsafe"] == pytest.approx(0.03)
    assert rough["error"]["worst"]["parameters"]["l"] == 3


def test_workers_give_the_same_results(crosscheck):
    here, there = (records(crosscheck("run", "--format", "json", "--jobs", jobs)[1]) for jobs in "12")
    assert list(here.items()) == list(there.items())


def test_run_as_a_table(crosscheck):
    output = crosscheck("run")[1]
    for text in ("quadrature", "-3 % to -1 %", "UNSAFE by up to 3 %", "at l = 3", "2 passed, 0 failed, 0 skipped"):
        assert text in output


@pytest.mark.parametrize("command", ["run", "list"])
@pytest.mark.parametrize("pattern", ["beam.r", "*ough"])
def test_selection(crosscheck, command, pattern):
    assert list(records(crosscheck(command, pattern, "--format", "json")[1])) == ["beam.rough"]


def test_a_check_that_raises_fails_and_a_skipped_one_never_passes(crosscheck):
    status, output, messages = crosscheck("run", "trouble.py", "--format", "json", "--report", "r.html")
    found = records(output)
    assert status == 1 and "Traceback" not in messages
    assert [record["passed"] for record in found.values()] == [False, False, False]
    assert re.fullmatch(r"ZeroDivisionError: .* \(in the formula at x = 1; line 3\)", found["raises"]["faults"][0])
    assert found["nan"]["worst_error"] is None
    assert found["optional"]["skipped"] == "pip install no_such_module"
    assert "Traceback" in crosscheck("run", "trouble.py", "--debug")[2]
    status, output, _ = crosscheck("run", "trouble.py", "optional")
    assert status == 0 and "0 passed, 0 failed, 1 skipped" in output and "pip install no_such_module" in output


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("run beam.exakt", "Did you mean 'beam.exact'?"),
        ("show beam", "no check matches 'beam'"),
        ("run absent.py", "absent.py: there is no such file"),
        ("run toy/_helper.py", "CHECKS = ["),
        ("run --report trouble.py", "ends in .html"),
        ("run --report absent/r.html", "no folder 'absent'"),
        ("eval beam.exact q=1", "needs l"),
        ("eval beam.exact q=1 l=2 E=3", "does not take E"),
        ("eval beam.exact q=1 l=-2", "l must be greater than zero"),
        ("eval beam.exact q=1 q=2 l=2", "q is given twice"),
        ("eval beam.exact q=1 l=2 fixed=no", "true or false"),
        ("eval beam.exact point q=1 l=2", "needs P"),
        ("eval beam.exact pont P=1 l=2", "'pont' is neither"),
        ("eval beam.exact P=2*3 l=2", "beams.point: "),
        ("eval beam.rough l=2", "no function"),
    ],
)
def test_bad_input(crosscheck, words, message):
    status, output, messages = crosscheck(*words.split())
    assert (status, output) == (2, "")
    assert message in messages and "Traceback" not in messages


def test_a_broken_file_is_named_with_its_line(crosscheck):
    Path("broken.py").write_text("import math\nmath.sqr(2)\n")
    status, _, messages = crosscheck("run", "broken.py")
    assert status == 2 and re.search(r"broken.py: AttributeError.*line 2", messages)
    assert "Traceback" in crosscheck("--debug", "run", "broken.py")[2]


def test_an_id_used_twice_is_an_error(crosscheck):
    Path("toy/more.py").write_text(BEAMS)
    status, _, messages = crosscheck("list")
    assert status == 2 and "toy.more: the id 'beam.exact' is already used in toy.beams" in messages


def test_show(crosscheck):
    status, output, _ = crosscheck("show", "beam.exact")
    assert status == 0 and output.index("eq. (2)") < output.index("eq. (1)")
    for text in ("M = q*l^2/8 [sagging]", "<script>[/bold]", "quadrature", "exact to 1e-09", "8 by the text, 9 corr"):
        assert text in output


def test_eval_chooses_the_function_by_the_names_given(crosscheck):
    assert crosscheck("eval", "beam.exact", "P=10", "l=6")[1] == "toy.beams.point(P=10, l=6)\n  result = 15\n"
    assert "  M = [2, 8]\n  V = [4, 8]\n" in crosscheck("eval", "beam.exact", "q=4", "l=2,4")[1]
    output = crosscheck("eval", "beam.exact", "uniform", "q=3", "--format", "json", "l=2", "fixed=true")[1]
    assert json.loads(output)["results"] == {"toy.beams.uniform": {"M": 1, "V": 3}}


def test_the_page_is_self_contained_and_escaped(crosscheck):
    assert crosscheck("run", "--report", "r.html")[0] == 0
    page = Path("r.html").read_text(encoding="utf-8")
    assert not re.search(r"<script|<i>|\(2\) <b>|src=|<link|url\(|href=\"[^#]", page)
    assert "&lt;script&gt;" in page and page.index("eq. (2)") < page.index("eq. (1)")
    assert all(f'id="{target}"' in page for target in re.findall(r'href="#(.*?)"', page))
    plots = [ElementTree.fromstring(svg) for svg in re.findall(r"<svg.*?</svg>", page)]
    labels = ["formula against quadrature", "formula against solver", "error, % against l", "error, % against f"]
    assert [plot.get("aria-label") for plot in plots] == labels
    # The error falls steadily with l, and a page's y runs downwards.
    heights = [int(pair.split(",")[1]) for pair in plots[2].find("*[@class='curve']").get("points").split()]
    assert len(heights) == 13 and heights == sorted(set(heights))
    assert not list(Path().glob(".*part"))


def test_docs_replace_only_their_own_pages(crosscheck):
    assert crosscheck("docs", "manual")[0] == 0
    page = Path("manual/formulas/beams.md").read_text(encoding="utf-8")
    assert "M = q*l^2/8 [sagging]" in page and "\\<script>" in page and "| value | -3 % to -1 % |" in page
    errata = Path("manual/errata.md").read_text(encoding="utf-8")
    assert errata.index("eq. (2)") < errata.index("## Other real errors") < errata.index("eq. (1)")
    Path("manual/formulas/gone.md").write_text(page, encoding="utf-8")
    Path("manual/formulas/mine.md").write_text("mine")
    assert crosscheck("docs", "manual")[0] == 0
    assert sorted(path.stem for path in Path("manual/formulas").iterdir()) == ["beams", "index", "mine"]
    Path("manual/errata.md").write_text("mine")
    assert crosscheck("docs", "manual")[0] == 2 and Path("manual/errata.md").read_text() == "mine"


@pytest.mark.parametrize(("needs", "expected"), [("None", 1), ("'no_such_module'", 2)])
def test_docs_are_written_only_if_every_check_passes(crosscheck, needs, expected):
    check = f"Check(id='bad', formula=lambda: 1, twin=lambda: 2, needs={needs})"
    Path("toy/more.py").write_text(f"from validation import Check\nCHECKS = [{check}]")
    assert crosscheck("docs", "manual")[0] == expected and not Path("manual").exists()


def test_the_tutorial_catches_the_misprint(crosscheck):
    status, output, _ = crosscheck("run", str(EXAMPLE), "--format", "json", "--report", "r.html")
    printed, *others = found = records(output).values()
    assert status == 1 and [record["verdict"] for record in found] == ["wrong", "approximate", "exact"]
    assert all(record["passed"] for record in others)
    # By unit loads: half the suspended beam's own sag at ratio 2, less half the rise of the hinge.
    exact = 5 / 384 * (7 / 8) ** 4 / 2 - (1 / 96 / 8 - 7 / 16 / 8**3 / 3 - 1 / 8**4 / 8) / 2
    assert printed["error"]["unsafe"] == pytest.approx(1 - (0.0076 / 2 - 0.0007) / exact)
    assert printed["error"]["worst"]["parameters"]["ratio"] == 2
    assert Path("r.html").read_text(encoding="utf-8").count('aria-label="error, % against') == 3 * 4
