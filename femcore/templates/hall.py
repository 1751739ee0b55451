"""Puts a hall together from its parts, and writes it out with its comments."""

from collections.abc import Mapping
from functools import partial
from typing import Any, NamedTuple

from femcore.eurocode.cranes import GAMMA
from femcore.model.units import GRAVITY
from femcore.model.writing import to_toml
from femcore.templates.catalogue import TEMPLATES, find_template
from femcore.templates.columns import add_columns
from femcore.templates.cranes import add_cranes
from femcore.templates.draft import Draft
from femcore.templates.layout import LEAN_TO, Bay, Line, lay_out
from femcore.templates.loads import site_table
from femcore.templates.options import PARAMETERS, Options, read_options
from femcore.templates.restraints import limit_table, restraint_table
from femcore.templates.roofs import add_roof
from femcore.templates.runway_girder import choose_girder, runway_tables
from femcore.templates.sizing import choose_sections
from femcore.templates.theory import state_theory, theory_tables

_REMARKS = {
    "assumptions = [": "yours to check against the site and its codes; `femcore new --help` lists the options",
    "[rules]": "the cases' kinds generate the combinations of EN 1990, and their envelopes",
}
_REMARKS_ON_FRAMES = {
    "[nodes]": "a column's foot is A0 and its head A",
    "[restraints]": "what holds the frame out of its plane",
    "[site]": "gives the cases of snow, wind and cranes, which the report derives and draws",
    "[cases.dead]": "the site adds roofing, cladding and runway girders",
}


class Hall(NamedTuple):
    """`data` is the model's dictionary, and `text` the same as TOML with comments."""

    data: dict[str, Any]
    text: str
    warnings: list[str]


def compose(template: str, parameters: Mapping[str, Any]) -> Hall:
    name = find_template(template)
    given = {key: value for key, value in parameters.items() if value is not None}
    options = read_options(_presets(name, given) | given)
    bays, lines = lay_out(options)
    draft = Draft(options)
    heading: dict[str, Any] = {"title": _title(name, bays), "units": {"force": "kN", "length": "m"}}
    if name == "runway":
        tables = heading | runway_tables(draft, bays)
        sizes = choose_girder(draft, tables)
    else:
        tables = heading | _frame_tables(draft, bays, lines)
        theory = partial(theory_tables, draft, lines, tables["cases"])
        sizes = choose_sections(draft, tables, theory)
        tables |= theory(sizes.critical_factor)
        state_theory(draft, sizes.critical_factor)
        draft.assume(
            f"As generated, the largest utilisation of `femcore design` is about {sizes.utilisation:.2f}. The sections "
            "are a first choice and not the lightest, which `femcore design --size` looks for."
        )
    warnings = [f"The sections are too light: {'; '.join(sizes.shortfalls)}."] if sizes.shortfalls else []
    warnings += draft.warnings
    data = tables | {"sections": sizes.sections, "assumptions": [*draft.assumptions, *warnings]}
    return Hall(data, _text(_command(name, options, given), data), warnings)


def _presets(template: str, given: Mapping[str, Any]) -> dict[str, Any]:
    """Those for each bay are repeated or cut to the number of bays that the user asks for."""
    asked, presets = read_options(given), TEMPLATES[template].presets
    counts = [len(getattr(asked, key)) for key in given if PARAMETERS[key].metadata["per_bay"]]
    count = asked.bays or max(counts, default=1)
    if count == 1 and not asked.bays:
        return presets
    fitted = {key: _for_bays(value, count) for key, value in presets.items() if isinstance(value, list)}
    return presets | fitted | {"bays": count}


def _for_bays(values: list[Any], count: int) -> list[Any]:
    """The outer bays keep their values, and all between take the middle one's."""
    first, middle, last = values
    return [middle] if count == 1 else [first, middle] if count == 2 else [first, *[middle] * (count - 2), last]


def _frame_tables(draft: Draft, bays: list[Bay], lines: list[Line]) -> dict[str, Any]:
    """The model without its sections."""
    draft.assume("The hall is closed. Dimensions are to the members' axes.")
    add_columns(draft, bays, lines)
    roofs = [add_roof(draft, *parts) for parts in zip(bays, lines, lines[1:], strict=False)]
    skin = draft.walls.get(lines[0].letter, []).copy()
    for roof, right in zip(roofs, lines[1:], strict=True):
        wall = draft.walls.get(right.letter, [])
        skin += roof + (wall if right.roofs[1] > right.roofs[0] else wall[::-1])
    add_cranes(draft, bays, lines)
    gamma = {"gamma": {"crane": GAMMA}} if draft.cranes else {}
    return {
        "spacing": draft.options.spacing,
        "sections": {},
        "nodes": draft.nodes,
        "members": draft.members,
        "supports": draft.supports,
        "restraints": restraint_table(draft, bays, lines, roofs),
        "site": site_table(draft, skin),
        "cases": {"dead": {"kind": "permanent", "self_weight": True}},
        "rules": {"ultimate": "6.10", "serviceability": ["characteristic"], **gamma},
        "limits": limit_table(draft, bays, roofs),
    }


def _title(template: str, bays: list[Bay]) -> str:
    kind = TEMPLATES[template].title
    if template == "runway":
        kind, bays = f"{kind} of a bay", [bay for bay in bays if bay.crane][:1]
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
    return " ".join(f'"{word}"' if " " in word else word for word in words)  # as every system's prompt reads it


def _spelt(key: str, value: float | str) -> str:
    if isinstance(value, str):
        return value
    if key == "crane" and value:
        tonnes = round(value / float(GRAVITY), 9)
        return f"{tonnes:g}t" if tonnes == round(tonnes, 2) else f"{value:.12g}kN"
    return f"{value:.12g}"


def _text(command: str, data: dict[str, Any]) -> str:
    remarks = _REMARKS | (_REMARKS_ON_FRAMES if "site" in data else {})
    lines = (f"{line}  # {remarks[line]}" if line in remarks else line for line in to_toml(data).splitlines())
    return "\n".join([f"# {command}", "", *lines]) + "\n"
