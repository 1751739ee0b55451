"""Recognises a textbook system in a user's model, and compares the solver's results with its hand formulas."""

from collections.abc import Iterable
from dataclasses import replace

import femcore
from validation.model_check.textbook.arches import match_arch
from validation.model_check.textbook.beams import match_beam
from validation.model_check.textbook.chain import Chain, require_one_line
from validation.model_check.textbook.comparing import ROUND_OFF, ROUNDED, compare, neglected_strains
from validation.model_check.textbook.frames import match_frame
from validation.model_check.textbook.parts import read_part
from validation.model_check.textbook.recognition import CaseCheck, Recognition
from validation.model_check.textbook.rings import match_ring
from validation.model_check.textbook.sheet import SYMBOL, Block, NoMatch, NotCovered, Sheet, System

__all__ = ["Recognition", "recognise"]

_MOST_MEMBERS = 500


def recognise(model: "femcore.Model", results: "femcore.Results") -> Recognition:
    """Compare each load case that the formulas cover with `results`, or say why the model or the case has none."""
    try:
        system, tolerance = _match_closely(model)
    except NoMatch as reason:
        return Recognition(reason=str(reason))
    sheets, cases = {}, {}
    for name in model.cases:
        try:
            sheets[name] = system.work(name)
        except NotCovered as reason:
            cases[name] = CaseCheck(name, reason=str(reason))
    for name, comparisons in compare(model, results, system, sheets, tolerance).items():
        cases[name] = CaseCheck(name, sheets[name].blocks, comparisons)
    others = {"combinations": len(results) > len(cases), "wheel trains": model.moving}
    return Recognition(
        system=system.name,
        description=f"Units are {model.units.force} and {model.units.length}. {system.description}",
        neglects=neglected_strains(model, system),
        constants=_used(system.constants, sheets.values()),
        cases=[cases[name] for name in model.cases],
        not_compared=[what for what, present in others.items() if present],
        tolerance=tolerance,
    )


def _match_closely(model: "femcore.Model") -> tuple[System, float]:
    """The system, and how far its results may be off: exactly if it fits, or else with rounded coordinates."""
    try:
        return _match(model, rounded=False), ROUND_OFF
    except NoMatch:
        return _match(model, rounded=True), ROUNDED


def _match(model: "femcore.Model", rounded: bool) -> System:
    if len(model.members) > _MOST_MEMBERS:
        raise NoMatch(f"it has {len(model.members):,} members, and no more than {_MOST_MEMBERS} are looked through")
    if model.analysis.order != 1:
        theory = "by second-order theory" if model.analysis.order == 2 else "with large displacements"
        raise NoMatch(f"it is solved {theory}, and the formulas are of first order")
    if model.links:
        raise NoMatch(f"it has a link, {next(iter(model.links))!r}")
    parts = [read_part(model, name) for name in model.members]
    require_one_line(parts)
    straight = [part for part in parts if part.shape == "straight"]
    if len(straight) == len(parts):
        chain = Chain(model, parts, rounded)
        return match_beam(chain) if len(chain.sides) == 1 else match_frame(chain)
    chain = Chain(model, [part for part in parts if part.shape != "straight"], rounded)
    if chain.closed and straight:
        raise NoMatch("the members form separate structures")
    return match_ring(chain) if chain.closed else match_arch(chain, straight)


def _used(constants: Sheet, sheets: Iterable[Sheet]) -> list[Block]:
    """The system's dimensions, and those of its derived constants that the working needs."""
    formulas = (step.formula for sheet in sheets for block in sheet.blocks for step in block.steps)
    needed = set(SYMBOL.findall(" ".join(formulas)))
    blocks = []
    for block in reversed(constants.blocks):
        steps = []
        for step in reversed(block.steps):
            if step.symbol in needed or not step.formula:
                steps.append(step)
                needed.update(SYMBOL.findall(step.formula))
        if steps:
            blocks.append(replace(block, steps=steps[::-1]))
    return blocks[::-1]
