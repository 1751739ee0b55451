"""Puts the report together."""

import os
import re
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING

from markupsafe import Markup

from femcore.analysis.static import solve
from femcore.builder import Model
from femcore.errors import ModelError, unknown
from femcore.files import write_atomically
from femcore.present import findings, summary
from femcore.present.drawing.scene import Scene
from femcore.present.html import Block, as_html, render
from femcore.present.report import inputs, loads, outputs
from femcore.present.report.calculation import Calculation
from femcore.present.report.equilibrium import equilibrium
from femcore.present.report.viewer import viewer
from femcore.present.table import Heading
from femcore.results.results import Results
from femcore.results.view import view_of

if TYPE_CHECKING:
    from femcore.analysis.design.verdict import Design

__all__ = ["report"]

# Each section's key, its title, and what writes it. One that has nothing to say is left out.
SECTIONS: dict[str, tuple[str, Callable[[Calculation], Sequence[Block]]]] = {
    "verdict": ("Verdict", outputs.verdict),
    "assumptions": ("Assumptions", inputs.assumptions),
    "structure": ("Structure", inputs.structure),
    "loads": ("Loads", loads.loads),
    "combinations": ("Combinations", loads.combinations),
    "stability": ("Stability in the plane", outputs.stability),
    "forces": ("Internal forces", outputs.forces),
    "members": ("Member checks", outputs.members),
    "serviceability": ("Serviceability", outputs.serviceability),
    "foundations": ("Loads on the foundations", outputs.foundations),
    "results": ("Single results", outputs.single_results),
    "equilibrium": ("Equilibrium check", equilibrium),
    "selector": ("Any result", viewer),
}
_AFTER_THE_OTHERS = ("combinations", "selector")  # they hold what the others cite
_CURE = "The model file and `femcore solve -o results.xlsx` hold every one."


def report(
    model: Model,
    path: str | os.PathLike[str] | None = None,
    *,
    results: Results | None = None,
    extra_sections: Iterable[tuple[str, str | Sequence[Block]]] = (),
    sections: Iterable[str] | None = None,
    cases: Iterable[str] = (),
    design: "Design | bool" = True,
) -> str:
    """The calculation as one self-contained HTML page, which is also written to `path` if that is given.

    `results` spares solving the model again, and a `design` checking it again; False leaves the checks out.
    `sections` chooses some by their keys, and `cases` names results to print in full. Each of `extra_sections` is a
    title, which is text, and a body. A body that is one string is HTML and is trusted: escape whatever it quotes.
    One that is a list holds paragraphs of text.
    """
    keys, names = chosen_sections(sections), [cases] if isinstance(cases, str) else list(cases)
    if results is None:
        results = solve(model)
    if any(view_of(each).data != view_of(model).data for each in (results, design) if not isinstance(each, bool)):
        raise ModelError(
            "report: these results belong to another model, or to this one before a change. Solve it anew."
        )
    calculation = Calculation(model, results, names, design)
    extra = [(title, [Markup(body)] if isinstance(body, str) else body) for title, body in extra_sections]
    page = _page(calculation, [key for key in SECTIONS if key in keys or (key == "results" and names)], extra)
    if path is not None:
        write_atomically(path, page)
    return page


def chosen_sections(keys: Iterable[str] | None) -> list[str]:
    chosen = list(SECTIONS if keys is None else [keys] if isinstance(keys, str) else keys)
    for key in chosen:
        if key not in SECTIONS:
            raise unknown("report", "section", key, SECTIONS)
    return chosen


def _page(calculation: Calculation, keys: list[str], extra: list[tuple[str, Sequence[Block]]]) -> str:
    model, structure = calculation.model, calculation.structure
    facts = summary.facts(model, calculation.results)
    written = {key: SECTIONS[key][1](calculation) for key in keys if key not in _AFTER_THE_OTHERS}
    every = [block for blocks in written.values() for block in blocks]
    # What is folded away is not printed, and so cites nothing.
    every += [
        Markup(re.sub("<details.*?</details>", "", block, flags=re.DOTALL)).striptags()
        if isinstance(block, Markup)
        else block
        for _, blocks in extra
        for block in blocks
    ]
    calculation.cited = summary.cited(structure, [*every, *(fact for _, fact in facts)])
    written |= {key: SECTIONS[key][1](calculation) for key in keys if key in _AFTER_THE_OTHERS}
    seen: set[bytes] = set()
    numbered = [(SECTIONS[key][0], _without_repeats(written[key], seen)) for key in keys if key != "selector"]
    data = structure.data
    values = {
        "title": model.title or "Plane frame",
        "credits": {key: text for key in ("project", "author", "date") if (text := getattr(data, key))},
        "alarm": as_html(each for each in findings.about_stability(calculation.results) if each.level == "fail"),
        "facts": facts,
        "sections": [(title, html) for title, blocks in numbered + extra if (html := as_html(blocks, cure=_CURE))],
        "selector": as_html(written.get("selector", ())),
    }
    return str(render("report.html", **values))


def _without_repeats(blocks: Sequence[Block], seen: set[bytes]) -> list[Block]:
    """Without the pictures that look like an earlier one, and then without the headings that head nothing."""
    kept: list[Block] = []
    for block in blocks:
        if isinstance(block, Scene):
            look = (block.all_points() / block.pt).round(1).tobytes() + repr([x.text for x in block.labels]).encode()
            if look in seen:
                continue
            seen.add(look)
        if getattr(block, "groups", block):
            kept.append(block)
    return [
        block
        for block, following in zip(kept, [*kept[1:], Heading()], strict=False)
        if not (isinstance(block, Heading) and isinstance(following, Heading))
    ]
