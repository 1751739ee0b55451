"""Puts a hall together from its parts, and writes it out with its comments."""

import shlex
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from femcore.model.units import GRAVITY
from femcore.model.writing import to_toml
from femcore.templates import loads, sizing
from femcore.templates.catalogue import TEMPLATES, find_template
from femcore.templates.columns import add_columns
from femcore.templates.cranes import add_cranes
from femcore.templates.draft import Draft
from femcore.templates.layout import LEAN_TO, Bay, lay_out
from femcore.templates.options import PARAMETERS, Options, read_options
from femcore.templates.roofs import add_roof

_HEADING_REMARKS = {
    "assumptions = [": "yours to check against the site and its codes; `femcore new --help` lists the options",
    "[nodes]": "a column's foot is A0 and its head A",
    "[rules]": "the cases' kinds generate the combinations of EN 1990, and their envelopes",
}


class Hall(NamedTuple):
    """`data` is the model's dictionary, and `text` the same as TOML with comments."""

    data: dict[str, Any]
    text: str
    warnings: list[str]


def compose(template: str, parameters: Mapping[str, Any]) -> Hall:
    name = find_template(template)
    given = {key: value for key, value in parameters.items() if value is not None}
    options = read_options(TEMPLATES[name].presets | given)
    bays, lines = lay_out(options)
    draft = Draft(options)
    add_columns(draft, bays, lines)
    for bay, left, right in zip(bays, lines, lines[1:], strict=False):
        add_roof(draft, bay, left, right)
    loads.add_dead(draft)
    loads.add_snow(draft)
    loads.add_wind(draft)
    add_cranes(draft, bays, lines)
    tables = _tables(draft, _title(TEMPLATES[name].title, bays))
    sizes = sizing.choose_sections(draft, tables)
    warnings = [f"The sections are too light: {'; '.join(sizes.shortfalls)}."] if sizes.shortfalls else []
    data = tables | {"sections": sizes.sections, "assumptions": [*_assumptions(draft), *warnings]}
    lines = [f"# {_command(name, options, given)}", "", *_with_remarks(to_toml(data), draft)]
    return Hall(data, "\n".join(lines) + "\n", warnings)


def _tables(draft: Draft, title: str) -> dict[str, Any]:
    return {
        "title": title,
        "units": {"force": "kN", "length": "m"},
        "sections": {},
        "nodes": draft.nodes,
        "members": draft.members,
        "supports": draft.supports,
        "cases": {name: case.keys | {"loads": [load for load, _ in case.loads]} for name, case in draft.cases.items()},
        "rules": {"ultimate": "6.10", "serviceability": ["characteristic"]},
    }


def _title(kind: str, bays: list[Bay]) -> str:
    spans = [f"{bay.span:.4g}" for bay in bays if bay.roof != LEAN_TO]
    width = f"{len(spans)} × {spans[0]}" if len(spans) > 1 and len(set(spans)) == 1 else " + ".join(spans)
    cranes = [f"{bay.crane / float(GRAVITY):.3g} t" for bay in bays if bay.crane]
    return f"{kind}, {width} m" + (f", crane{'s' * (len(cranes) > 1)} of {', '.join(cranes)}" if cranes else "")


def _command(name: str, options: Options, given: Mapping[str, Any]) -> str:
    """The command that writes this file. It is spelt from the values as read, so it holds no stray text."""
    words = ["femcore", "new", name]
    for key in (key for key in PARAMETERS if key in given):
        value, flag = getattr(options, key), key.replace("_", "-")
        if isinstance(value, bool):
            words.append(f"--{'' if value else 'no-'}{flag}")
        else:
            items = value if isinstance(value, tuple) else (value,)
            words += [f"--{flag}", "+".join(_spelt(key, item) for item in items)]
    return shlex.join(words)


def _spelt(key: str, value: float | str) -> str:
    if isinstance(value, str):
        return value
    if key == "crane" and value:
        tonnes = round(value / float(GRAVITY), 9)
        return f"{tonnes:g}t" if tonnes == round(tonnes, 2) else f"{value:.12g}kN"
    return f"{value:.12g}"


def _assumptions(draft: Draft) -> list[str]:
    ratios = sizing.RATIOS
    rails = f" (height/{ratios['rail sway']} at a crane rail)" if any(draft.options.crane) else ""
    return [
        f"This is an inner frame of a closed hall, one every {draft.options.spacing:g} m, held out of its plane. "
        "Dimensions are to the members' axes. The theory is of first order, without imperfections.",
        *draft.assumptions,
        f"Sections that you did not name are a first guess, not a code check. They aim at stresses within "
        f"{sizing.STRESS_SHARE:g} fy under ULS, and at a sag within span/{ratios['sag']} and a sway within "
        f"height/{ratios['sway']}{rails} under SLS.",
    ]


def _with_remarks(text: str, draft: Draft) -> Iterator[str]:
    """The file has one load a line, indented, in the order of the draft's."""
    headings = _HEADING_REMARKS | {f"[cases.{name}]": case.remark for name, case in draft.cases.items()}
    beside_loads = (remark for case in draft.cases.values() for _, remark in case.loads)
    for line in text.splitlines():
        remark = next(beside_loads) if line.startswith("    {") else headings.get(line)
        yield f"{line}  # {remark}" if remark else line
