"""Brackets, and the overhead cranes on them."""

from typing import Any

from femcore.templates.columns import shaft_offset
from femcore.templates.draft import Draft, Group, tidy
from femcore.templates.layout import Bay, Line
from femcore.templates.options import Options

BRACKET = 0.75  # from the column's axis to the rail
_KEYS = {  # of a crane in the model, by the option that gives each
    "crane_weight": "bridge",
    "crab_weight": "crab",
    "wheel_load": "wheel_load",
    "wheelbase": "wheelbase",
    "hook_approach": "approach",
    "hoisting_class": "hoisting_class",
    "hoisting_speed": "hoisting_speed",
    "runway": "runway",
}


def add_cranes(draft: Draft, bays: list[Bay], lines: list[Line]) -> None:
    for index, bay in enumerate(bays):
        if bay.crane:
            rails = [_add_bracket(draft, bays, lines, index, side) for side in (0, 1)]
            sides = [lines[index].letter, lines[index + 1].letter]
            weight = {"runway_weight": round(1 + 0.005 * bay.crane, 1)}
            draft.cranes[f"crane{bay.tag}"] = {"rails": rails, "sides": sides} | crane_keys(draft.options, bay) | weight
    if draft.cranes:
        draft.assume(
            f"A crane's rails are {BRACKET:g} m from the columns, at the level of the brackets. What its table does "
            "not give is guessed, as the report lists: add the maker's figures."
        )
        draft.assume("The rails' spread is not checked. Add the maker's limit on it to `limits`, as a `spread`.")
    if len(draft.cranes) > 1:
        draft.assume("All cranes may act at once, at this frame.")


def crane_keys(options: Options, bay: Bay) -> dict[str, Any]:
    given = {key: getattr(options, option) for option, key in _KEYS.items()}
    return {"capacity": tidy(bay.crane)} | {key: value for key, value in given.items() if value is not None}


def _add_bracket(draft: Draft, bays: list[Bay], lines: list[Line], index: int, side: int) -> str:
    """Returns the node of the rail."""
    bay, line = bays[index], lines[index + side]
    padded: list[Bay | None] = [None, *bays, None]
    offset = shaft_offset(draft, padded[index + side], padded[index + side + 1])
    rail = draft.node(bay.name("rail", line.letter), line.x + (-BRACKET if side else BRACKET), bay.rail)
    keys: dict[str, Any] = {"start": {"offset": [offset, 0]}} if offset else {}
    section = draft.section("bracket", Group("beam", 0.25), bay)
    draft.member(bay.name("bracket", line.letter), line.node(bay.rail), rail, section, **keys)
    return rail
