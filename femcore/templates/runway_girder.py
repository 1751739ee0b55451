"""The runway girder of a hall's crane, under its wheel train."""

import math
from itertools import pairwise
from typing import Any

from femcore.analysis.design.checking import design_structure
from femcore.analysis.linear import solve_linear
from femcore.builder import Model, structure_of
from femcore.errors import ModelError
from femcore.eurocode import cranes as rules
from femcore.model.site import Crane
from femcore.site.cranes import data_sheet
from femcore.templates.cranes import BRACKET, crane_keys
from femcore.templates.draft import Draft, Group, tidy
from femcore.templates.layout import Bay
from femcore.templates.sections import choices, section_table
from femcore.templates.sizing import Sizes

_STRESS_SHARE = 0.6  # of fy: the rest is for the lateral forces
_SAG_RATIO = 600
_RAIL = 0.3  # kN/m
_USUAL_SPANS = 4
_MOST_SPANS = 25


def runway_tables(draft: Draft, bays: list[Bay]) -> dict[str, Any]:
    """The model without its sections, for the first bay that has a crane."""
    options, bay = draft.options, next((bay for bay in bays if bay.crane), None)
    if bay is None:
        raise ModelError("crane: a runway needs one. Give what it lifts, as in 10t.")
    count = round(options.length / options.spacing) if options.length else _USUAL_SPANS
    if not 1 <= count <= _MOST_SPANS:
        raise ModelError(f"length: that makes {count} spans of {options.spacing:g} m. Give 1 to {_MOST_SPANS} spans.")
    nodes = [draft.node(chr(ord("A") + i), i * options.spacing, 0) for i in range(count + 1)]
    section = draft.section("girder", Group("girder", options.spacing / 30, options.rafter))
    girders = [draft.member(f"span{i}", *ends, section) for i, ends in enumerate(pairwise(nodes), 1)]
    if options.runway == "simple":
        for girder in girders[:-1]:
            draft.hinge(girder, "end")
    given = Crane(("", ""), **crane_keys(options, bay))
    crane, phi2, figures = data_sheet(given, bay.span - 2 * BRACKET, "crane")
    if crane.wheelbase >= count * options.spacing:
        raise ModelError(f"length: the crane's wheelbase of {crane.wheelbase:g} m does not fit on the runway.")
    wheel = rules.wheel_loads(crane, *rules.group_factors(1, phi2)).near
    listed = (f"{each.what[0].lower()}{each.what[1:]} {each.value:.4g} {each.unit}".strip() for each in figures)
    marks = (" (guessed)" * ("guessed" in each.source) for each in figures)
    draft.assume(f"The crane: {'; '.join(map(str.__add__, listed, marks))}.")
    draft.assume(
        f"Each wheel carries {wheel:.4g} kN, by group 1 of EN 1991-3 with the hook at its nearest. End stops keep both "
        "on the girder. The lateral forces, torsion, the wheels' local stresses and fatigue are not in this plane "
        "model. Of the hall's options, only the crane's, the span, the spacing and the length bear on it."
    )
    draft.assume(
        f"The girder is chosen to pass `femcore design` with stresses within {_STRESS_SHARE:g} fy, which leaves room "
        f"for the lateral forces. The rail weighs {_RAIL:g} kN/m."
    )
    if options.runway != "simple":
        draft.assume("A continuous girder bears harder on its brackets. Give the hall `--runway continuous`.")
    wheels = [{"offset": offset, "fy": round(-wheel, 2)} for offset in (0, tidy(crane.wheelbase))]
    rail = {"type": "distributed", "member": girders, "qy": -_RAIL}
    return {
        "sections": {},
        "nodes": draft.nodes,
        "members": draft.members,
        "supports": dict.fromkeys(nodes, "roller") | {nodes[0]: "pinned"},
        "cases": {"dead": {"kind": "permanent", "self_weight": True, "loads": [rail]}},
        "moving": {"crane": {"kind": "crane", "path": girders, "wheels": wheels, "stay_on": True}},
        "limits": {girder: {"sag": girder, "ratio": _SAG_RATIO} for girder in girders},
        "rules": {"serviceability": ["characteristic"], "gamma": {"crane": rules.GAMMA}},
    }


def choose_girder(draft: Draft, tables: dict[str, Any]) -> Sizes:
    """The lightest that meets the limits, found by bisection."""
    ladder = choices(draft.groups["girder"])
    low, high, uses = 0, len(ladder) - 1, {}
    while high not in uses or low < high:
        middle = (low + high) // 2
        uses[middle] = _use(tables | {"sections": section_table(draft, {"girder": ladder[middle]})})
        low, high = (low, middle) if uses[middle] <= 1 else (min(middle + 1, high), high)
    shortfalls = [f"section 'girder' takes {uses[high]:.2f} times what the template allows"] * (uses[high] > 1)
    return Sizes(section_table(draft, {"girder": ladder[high]}), shortfalls)


def _use(tables: dict[str, Any]) -> float:
    model = Model.from_dict(tables)
    envelope = solve_linear(structure_of(model), []).envelopes["ULS"]
    edges = (envelope.member(span).extreme("stress_bottom") for span in list(model.members)[:2])  # these govern
    strength = model.section_properties("girder").material.fy or math.inf
    use = max(abs(edge.largest.value) for edge in edges) / (_STRESS_SHARE * strength)
    return use if use > 1 else max(use, design_structure(structure_of(model)).utilisation)
