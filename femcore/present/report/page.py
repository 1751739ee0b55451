"""Puts the report together."""

import os
from collections.abc import Iterable, Sequence
from importlib import resources
from typing import NamedTuple

from femcore import __version__
from femcore.analysis.static import solve
from femcore.builder import Model, structure_of
from femcore.errors import ModelError
from femcore.files import write_atomically
from femcore.present import digest, result_tables
from femcore.present.drawing.diagrams import diagram_scene, telling
from femcore.present.drawing.loading import loads_scene, structure_scene
from femcore.present.drawing.motions import deflected_scene
from femcore.present.drawing.sketch import Sketch
from femcore.present.drawing.svg import to_figure_element
from femcore.present.parameter_tables import parameter_tables
from femcore.present.report import inputs
from femcore.present.report.equilibrium import equilibrium
from femcore.present.report.viewer import viewer
from femcore.present.selection import is_for_service, is_minor, leading
from femcore.present.survey import Survey
from femcore.present.table import Heading, Table, as_html, safe
from femcore.results.envelope import Envelope
from femcore.results.result import Result
from femcore.results.results import Results

__all__ = ["report"]

_MOST_ROWS = 600
_MOST_COMBINATIONS = 3000
_MOST_LOAD_PICTURES = 40
_NO_CODE_CHECKS = (
    "This is a structural analysis, not a design: it makes no code checks of strength, stability or serviceability."
)


class _Section(NamedTuple):
    title: str
    html: str


def report(
    model: Model,
    path: str | os.PathLike[str] | None = None,
    *,
    results: Results | None = None,
    extra_sections: Iterable[tuple[str, str]] = (),
) -> str:
    """The calculation as one self-contained HTML page, which is also written to `path` if that is given.

    `results` spares solving the model again. Each of `extra_sections` is a title, which is text, and a body, which
    is HTML and is trusted: escape whatever it quotes.
    """
    if results is None:
        results = solve(model)
    elif results._structure.data != structure_of(model).data:
        raise ModelError(
            "report: these results belong to another model, or to this one before a change. Solve it anew."
        )
    writer = _Writer(model, results)
    sections = [*writer.sections(), *(_Section(*section) for section in extra_sections)]
    page = _page(model.title or "Plane frame", writer.summary(), sections)
    if path is not None:
        write_atomically(path, page)
    return page


class _Writer:
    def __init__(self, model: Model, results: Results) -> None:
        self.model, self.results, self.structure = model, results, results._structure
        self.sketch = Sketch(self.structure)
        self._surveys: dict[tuple[type, str], Survey] = {}
        self.leading = [self._survey(source) for source in leading(results)]
        others = [self._survey(source) for source in digest.in_full(results, everything=False)]
        self.detailed = [survey for survey in others if not is_minor(results, survey.source.name)]
        self.governing = [result_tables.governing(survey) for survey in self.leading]
        self.details = [
            result_tables.details(survey, not is_for_service(results, survey.source.name)) for survey in self.detailed
        ]

    def summary(self) -> str:
        facts = "".join(
            f"<div><dt>{name}</dt><dd>{safe(fact)}</dd></div>" for name, fact in digest.facts(self.model, self.results)
        )
        warnings = "".join(f'<p class="warning"><b>Warning.</b> {safe(note)}</p>' for note in self.results.warnings)
        return f'<dl class="facts">{facts}</dl>{warnings}<p class="scope">{_NO_CODE_CHECKS}</p>'

    def sections(self) -> list[_Section]:
        given = [_Section("Input", self._input()), _Section("Units and signs", inputs.conventions(self.structure))]
        if not self.leading:
            return [_Section("Governing results", "<p>The structure is stable. It has no load case yet.</p>"), *given]
        return [
            _Section("Governing results", self._governing()),
            *given,
            _Section("Diagrams", self._diagrams()),
            _Section("Tables", self._tables()),
            _Section("Equilibrium check", equilibrium(self.results, _MOST_ROWS)),
        ]

    def _survey(self, source: Result | Envelope) -> Survey:
        key = (type(source), source.name)
        if key not in self._surveys:
            self._surveys[key] = Survey(self.structure, source)
        return self._surveys[key]

    def _heading(self, survey: Survey) -> list[str]:
        return [
            Heading(digest.title_of(self.structure, survey.source)),
            *digest.describe(self.structure, survey.source),
        ]

    def _governing(self) -> str:
        parts = []
        for survey, table in zip(self.leading, self.governing, strict=True):
            parts.append(_html(self._heading(survey)))
            if survey is self.leading[0]:
                parts.append(to_figure_element(diagram_scene(self.sketch, survey, telling(self.sketch, survey))))
            parts.append(_html([table]))
        return "\n".join([*parts, _html([digest.governing_combinations(self.structure, self.governing)])])

    def _input(self) -> str:
        parts = [to_figure_element(structure_scene(self.sketch)), _html(inputs.structure_tables(self.structure))]
        parts.insert(1, _html(parameter_tables(self.structure.data)))
        names = [*self.structure.cases, *self.structure.data.moving]
        for number, name in enumerate(names):
            parts.append(_html(inputs.load_heading(self.structure, name)))
            if number < _MOST_LOAD_PICTURES:
                parts.append(to_figure_element(loads_scene(self.sketch, name)))
            parts.append(_html([inputs.load_table(self.structure, name)]))
        return "\n".join([*parts, _html(inputs.combination_tables(self.structure), _MOST_COMBINATIONS)])

    def _diagrams(self) -> str:
        tables = [self.governing, *self.details]
        governing = [name for each in tables for name in digest.governing_names(self.structure, each)]
        parts = [viewer(self.sketch, self.results, self.leading, governing)]
        for survey in self.detailed:
            quantities = [q for q in ("M", "V", "N", "pressure") if survey.shown(q, survey.largest(q))]
            if is_for_service(self.results, survey.source.name):
                quantities = [quantity for quantity in quantities if quantity == "pressure"]
            scenes = [diagram_scene(self.sketch, survey, quantity) for quantity in quantities]
            if (moved := self._most_displaced(survey)) is not None:
                scenes.append(deflected_scene(self.sketch, moved))
            figures = "".join(map(to_figure_element, scenes))
            parts += [_html(self._heading(survey)[:1]), figures]
        return "\n".join(parts)

    def _most_displaced(self, survey: Survey) -> Survey | None:
        """The result itself; of an envelope, the one that moves most, unless it has pictures of its own."""
        if not survey.is_envelope:
            return survey
        peaks = (each.largest for quantity in ("ux", "uy") for each in survey.extremes(quantity).values())
        name = max(peaks, key=lambda peak: abs(peak.value)).by
        found = self._survey(self.results[name]) if name is not None and name in self.results else None
        return None if found in self.detailed else found

    def _tables(self) -> str:
        blocks: list[Table | str] = []
        for survey, tables in zip(self.detailed, self.details, strict=True):
            blocks += [*self._heading(survey), *tables]
        if len(self.results) + len(self.results.envelopes) > len(self.detailed):
            blocks.insert(0, "The selector under Diagrams gives the tables of the other results.")
        return _html(blocks)


def _html(blocks: Sequence[Table | str], most_rows: int = _MOST_ROWS) -> str:
    return as_html(blocks, most_rows, "The model file and `femcore solve -o results.xlsx` hold every one.")


def _page(title: str, summary: str, sections: list[_Section]) -> str:
    files = resources.files(__package__)
    numbered = list(enumerate(sections, 1))
    links = "".join(f'<a href="#section-{number}">{safe(section.title)}</a>' for number, section in numbered)
    body = "\n".join(
        f'<section id="section-{number}"><h2><span>{number}</span> {safe(name)}</h2>\n{html}\n</section>'
        for number, (name, html) in numbered
    )
    return f"""<!DOCTYPE html>
<html lang="en-GB">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="femcore {__version__}">
<link rel="icon" href="data:,">
<title>{safe(title)}</title>
<style>
{files.joinpath("page.css").read_text("utf-8")}</style>
</head>
<body>
<nav>{links}</nav>
<main>
<header><p class="kind">Structural analysis · femcore {__version__}</p><h1>{safe(title)}</h1>{summary}</header>
{body}
</main>
<script>
{files.joinpath("viewer.js").read_text("utf-8")}</script>
</body>
</html>
"""
