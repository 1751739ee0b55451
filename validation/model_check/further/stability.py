"""The critical factor, by Rayleigh's quotient on a deflection line by hand, and by Horne's estimate."""

from collections.abc import Iterator
from typing import NamedTuple

import networkx as nx
import numpy as np

import femcore
from classical.sway import horne_factor
from validation.model_check.further.finding import Finding, NotChecked
from validation.model_check.further.refinements import AGREES, Refinements
from validation.model_check.hand.chords import Chords
from validation.model_check.hand.flexibility import Flexibility
from validation.model_check.hand.parts import Part
from validation.model_check.page import Table, number, percent
from validation.model_check.twins import in_envelope, spread

_NOTIONAL = 1 / 200  # of the vertical load
_MOST_OTHERS = 2000  # members times other combinations that are tried


class _Quotient(NamedTuple):
    strain: float
    load: float

    @property
    def factor(self) -> float:
        return self.strain / self.load if self.load > 0 else np.inf


def check_critical_factor(lines: Refinements, stability: "femcore.Stability", linear: "femcore.Results") -> Finding:
    """`linear` are the first-order results, whose axial forces are raised."""
    if stability.factor is None:
        raise NotChecked(f"there is none. {stability.reason}".removesuffix("."))
    claims = [(stability.factor, str(stability.by), False)]
    if stability.bar and stability.frame_factor:
        claims.append((stability.frame_factor, str(stability.frame_by), True))
    if any(name not in linear for _, name, _ in claims):
        raise NotChecked("the combination that governs holds a wheel train")
    headings = ["by", "under", "numerator", "denominator", "factor", "solver", "difference"]
    table = Table("The critical factor", headings)
    table.note = (
        "Rayleigh's quotient is ∫ (M²/EI + N²/EA) ds over ∫ -N·w'² ds, and no less than the critical factor. "
        "Its line w is the one that its own loads N·w' bring about again (Vianello), found by the force method."
    )
    passed, factors = True, []
    for published, name, straight in claims:
        agrees, (chords, shapes, least) = _rayleigh(lines, linear[name], published, straight)
        passed, method = passed and agrees, "Rayleigh" + ", bars kept straight" * straight
        factors.append(least.factor)
        table.rows.append([method, name, *least, least.factor, published, percent(least.factor / published - 1, True)])
        if not straight:
            lower = next(_lower_elsewhere(chords, shapes, linear, published), None)
    summary = (
        f"{number(stability.factor, 4)} under {stability.by!r}; Rayleigh's quotient gives {number(factors[0], 4)}."
    )
    figures = {"solver": stability.factor, "by": stability.by, "rayleigh": factors[0]}
    if lower:
        summary += f" Under {lower[0]!r} it gives {number(lower[1], 4)}, so the solver's factor is not the least."
    published, name, _ = claims[-1]
    if storey := min(_storeys(chords, linear[name]), key=lambda storey: storey[-1], default=None):
        column, height, drift, figures["horne"] = storey
        error = percent(storey[-1] / published - 1, True)
        table.rows.append([f"Horne, at {column}", name, height * _NOTIONAL, drift, storey[-1], published, error])
        table.note += (
            " Horne's estimate [stability.horne_factor] is h/200 over a column's drift, with each column pushed "
            "sideways by 1/200 of its compression. It leaves out the bowing of columns and the compression in "
            "rafters, and is not judged."
        )
        summary += f" Horne's estimate for the sway is {number(storey[-1], 3)}."
    return Finding(passed and not lower, summary, [table], figures)


def _rayleigh(
    lines: Refinements, result: "femcore.Result", published: float, straight: bool
) -> tuple[bool, tuple[Chords, list[np.ndarray], _Quotient]]:
    def work(flexibility: Flexibility) -> tuple[float, tuple[Chords, list[np.ndarray], _Quotient]]:
        chords = Chords(flexibility, straight_bars=straight)
        thrusts = chords.thrusts(result)
        shapes = chords.buckled(thrusts)
        quotients = [_Quotient(strain, float(thrusts @ slopes)) for strain, slopes in map(chords.line, shapes)]
        least = min(quotients, key=lambda quotient: quotient.factor, default=_Quotient(0.0, 0.0))
        return least.factor / published - 1, (chords, shapes, least)

    return lines.settle(work)


def _lower_elsewhere(
    chords: Chords, shapes: list[np.ndarray], linear: "femcore.Results", published: float
) -> Iterator[tuple[str, float]]:
    """Any line bounds the factor of any combination from above, so none may come out below the least."""
    frame = chords.flexibility.statics.frame
    model, trials = frame.model, [chords.line(shape) for shape in shapes]
    generated = any(case.kind for case in model.cases.values()) and in_envelope(model, "ULS", linear)
    names = generated or [name for name in linear if name not in model.cases or not len(model.combinations)]
    for name in spread(names, _MOST_OTHERS // len(frame.names)):
        thrusts = chords.thrusts(linear[name])
        factor = min((_Quotient(strain, float(thrusts @ slopes)).factor for strain, slopes in trials), default=np.inf)
        if factor < (1 - AGREES) * published:
            yield name, factor


def _storeys(chords: Chords, result: "femcore.Result") -> Iterator[tuple[str, float, float, float]]:
    """For each column in compression, between two levels that beams or bars hold: its height, drift and factor."""
    flexibility = chords.flexibility
    storeys, frame = _columns(flexibility.statics.parts), flexibility.statics.frame
    thrusts = chords.thrusts(result)
    upright = [part for storey in storeys for part in storey]
    couples = np.zeros(len(thrusts))
    for place, part in enumerate(chords.parts):
        couples[place] = -_NOTIONAL * thrusts[place] * (part in upright)
    sways = (flexibility.matrix @ (chords.pairs.T @ couples))[: 3 * len(frame.nodes) : 3]
    for storey in storeys:
        nodes = sorted((frame.nodes[n] for part in storey for n in part.nodes), key=lambda n: frame.points[n].imag)
        height, drift = (frame.points[nodes[-1]] - frame.points[nodes[0]]).imag, sways[nodes[-1]] - sways[nodes[0]]
        if drift > 1e-9 * height:
            factor = horne_factor(horizontal=_NOTIONAL, vertical=1.0, height=height, drift=drift)
            yield frame.names[storey[0].member], float(height), float(drift), float(factor)


def _columns(parts: list[Part]) -> list[list[Part]]:
    """The plumb parts that stand on the ground, gathered into storeys. A bracket begins no new storey."""
    frame, graph = parts[0].frame, nx.MultiGraph(part.nodes for part in parts)
    held = {node for part in parts for node in part.nodes if frame.ground[part.member]} | set(frame.supports)
    levels = set(held)
    for part in parts:
        if not part.is_column and all(graph.degree[node] > 1 or node in held for node in part.nodes):
            levels.update(part.nodes)
    storeys: list[list[Part]] = []
    below: dict[str, list[Part]] = {}
    for part in sorted((part for part in parts if part.is_column), key=lambda part: part.tips.imag.min()):
        lower, upper = part.nodes if part.tangents[0].imag > 0 else part.nodes[::-1]
        if lower in held or lower in below:
            if lower in levels:
                storeys.append([])
            below[upper] = storeys[-1] if lower in levels else below[lower]
            below[upper].append(part)
    return storeys
