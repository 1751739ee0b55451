"""Puts the report together."""

import os
from collections.abc import Callable, Iterable, Sequence

from markupsafe import Markup

from femcore.analysis.static import solve
from femcore.builder import Model
from femcore.errors import ModelError
from femcore.files import write_atomically
from femcore.present import summary
from femcore.present.html import Block, as_html, render
from femcore.present.report import inputs, outputs
from femcore.present.report.calculation import Calculation
from femcore.present.report.equilibrium import equilibrium
from femcore.results.results import Results
from femcore.results.view import view_of

__all__ = ["report"]

# Each section's key, its title, and what writes it. One that has nothing to say is left out.
SECTIONS: dict[str, tuple[str, Callable[[Calculation], Sequence[Block]]]] = {
    "summary": ("Governing results", outputs.governing),
    "input": ("Input", inputs.given),
    "signs": ("Units and signs", inputs.conventions),
    "diagrams": ("Diagrams", outputs.diagrams),
    "tables": ("Tables", outputs.tables),
    "equilibrium": ("Equilibrium check", equilibrium),
}
_CURE = "The model file and `femcore solve -o results.xlsx` hold every one."


def report(
    model: Model,
    path: str | os.PathLike[str] | None = None,
    *,
    results: Results | None = None,
    extra_sections: Iterable[tuple[str, str | Sequence[Block]]] = (),
) -> str:
    """The calculation as one self-contained HTML page, which is also written to `path` if that is given.

    `results` spares solving the model again. Each of `extra_sections` is a title, which is text, and a body. A body
    that is one string is HTML and is trusted: escape whatever it quotes. One that is a list holds paragraphs of text.
    """
    if results is None:
        results = solve(model)
    elif view_of(results).data != view_of(model).data:
        raise ModelError(
            "report: these results belong to another model, or to this one before a change. Solve it anew."
        )
    calculation = Calculation(model, results)
    written = [(title, write(calculation)) for title, write in SECTIONS.values()]
    written += [(title, [Markup(body)] if isinstance(body, str) else body) for title, body in extra_sections]
    sections = [(title, content) for title, blocks in written if (content := as_html(blocks, cure=_CURE))]
    facts = summary.facts(model, results)
    page = str(render("report.html", title=model.title or "Plane frame", facts=facts, sections=sections))
    if path is not None:
        write_atomically(path, page)
    return page
