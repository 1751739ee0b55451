"""Nothing of the sources, of `classical` or of the generated docs is left out."""

import importlib
import inspect
import pkgutil
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import classical
from validation.engine.discovery import suite

HERE = Path(__file__).parent
DOCS = HERE.parents[1] / "docs" / "reference"
ENTRIES = suite()
MODULES = [module.name for module in pkgutil.iter_modules(classical.__path__) if not module.name.startswith("_")]


def test_every_required_id_has_a_check_of_its_kind():
    required = tomllib.loads((HERE / "required_checks.toml").read_text(encoding="utf-8"))
    kinds = {entry.check.id: entry.check.kind for entry in ENTRIES}
    assert len(required) == 211
    assert {id: kinds.get(id) for id in required} == required


def test_the_package_lists_its_subjects_and_loads_them_on_first_use():
    assert classical.__all__ == ["OutOfRangeError", *MODULES]
    script = "import sys, classical; assert 'classical.purlins' not in sys.modules; classical.purlins.gerber"
    subprocess.run([sys.executable, "-c", script], check=True)
    assert not hasattr(classical, "purlin")


def test_no_function_takes_a_synonym_of_the_common_keywords():
    synonyms = {"P", "M", "N", "V", "A", "position", "inertia", "stiffness", "thermal_strain", "panel", "GIt"}
    functions = {function for entry in ENTRIES for function in entry.check.functions}
    assert [function.__name__ for function in functions if synonyms & set(inspect.signature(function).parameters)] == []


@pytest.mark.parametrize("name", MODULES)
def test_every_public_function_is_checked_and_names_its_source(name):
    module = importlib.import_module(f"classical.{name}")
    functions = {
        key: value
        for key, value in vars(module).items()
        if not key.startswith("_") and inspect.isfunction(inspect.unwrap(value)) and value.__module__ == module.__name__
    }
    checked = {function for entry in ENTRIES for function in entry.check.functions}
    assert sorted(functions.keys() - set(module.__all__)) == [], "neither private nor in __all__"
    assert [key for key, function in functions.items() if function not in checked] == [], "under no check"
    assert [key for key, function in functions.items() if "Source:" not in (function.__doc__ or "")] == [], "no source"


def test_the_generated_docs_hold_no_more_than_the_suite():
    """That they hold no less, and the right figures, is tested with each check."""
    pages = {path.stem: path.read_text(encoding="utf-8") for path in (DOCS / "formulas").glob("*.md")}
    index = pages.pop("index", "")
    documented = {
        (subject, id.replace("\\", ""))
        for subject, text in pages.items()
        for id in re.findall(r"^### (.+)$", text.partition("## Checks")[2], re.MULTILINE)
    }
    assert documented == {(entry.subject, entry.check.id) for entry in ENTRIES}, "run `crosscheck docs docs/reference`"
    assert [subject for subject in pages if f"({subject}.md)" not in index] == []
    errata = (DOCS / "errata.md").read_text(encoding="utf-8")
    assert errata.count("\n### ") == sum(len(entry.check.errata) for entry in ENTRIES)
