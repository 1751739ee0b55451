"""The hand calculation from its first line to its last."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from classical.force_method import Force
from femcore.present.table import Heading
from validation.model_check.hand import books, comparing, drawing
from validation.model_check.hand.calculation import SMALL, Calculation, Quantity
from validation.model_check.hand.integrals import Integrals
from validation.model_check.hand.joints import order_of_working
from validation.model_check.hand.statics import State, Statics
from validation.model_check.page import Block, Figures, Table, number, numbers

MOST_WRITTEN = 12

_REACTIONS = {
    "fx": "the horizontal reaction: the support slides",
    "fy": "the vertical reaction: the support is taken away",
    "mz": "the moment at the support: it becomes a pin",
}
_CUTS = {
    "N": "the axial force: it is cut",
    "V": "the shear force: it slides across",
    "M": "the moment: it gets a hinge",
}


def working(calculation: Calculation, governing: Sequence[tuple[Quantity, str]]) -> Iterator[Block]:
    integrals, written = Integrals(calculation), calculation.count <= MOST_WRITTEN
    yield from _primary_structure(calculation, written)
    if written:
        yield from _unit_states(calculation, integrals)
        yield from _equations(calculation, integrals)
        yield (
            "Each case below is first put on the primary structure, as state 0. Its table lists that state's "
            "ordinates: M left, mid and right for the product table, M at each station for Simpson's rule, and the "
            "mean N. A row ε or κ is a free strain or curvature, whose weight is the length times "
            f"{integrals.symbol}. Where a load starts or ends within a stretch, the stretch is split there. Each piece "
            "has its own weights and equally spaced stations, at which the unit states' ordinates are interpolated."
        )
    for name in calculation.solutions:
        yield from _case(calculation, integrals, name, written)
    if governing:
        yield Heading("The governing combinations")
        yield from comparing.of_combinations(calculation, governing, integrals.digits)
    if tables := list(books.formulas(calculation)):
        yield Heading("The books' formulas")
        yield "`crosscheck show ID` explains the formula named [ID]. An error is measured against the force method."
        yield from tables


def meaning(statics: Statics, force: Force) -> str:
    if force.end:
        part = statics.named[force.part]
        return f"in {part.name} at {part.nodes[force.end == 'end']}, {_CUTS[force.quantity]}"
    return f"at {force.part}, {_REACTIONS[force.quantity]}"


def _primary_structure(calculation: Calculation, written: bool) -> Iterator[Block]:
    statics, forces, units = calculation.statics, calculation.redundants.forces, calculation.model.units
    yield Heading("The primary structure")
    yield (
        f"Units are {units.force} and {units.length}, and signs are the results'. x points right and y up, and couples "
        "turn anticlockwise. N is positive in tension, and M when it stretches the right-hand face of a member seen "
        f"from its start. A difference is the hand value less the solver's, as a share of the solver's, or of "
        f"{100 * SMALL:g} % of the largest value of its kind if that is more."
    )
    if written and (offsets := list(_offsets(calculation))):
        yield (
            "These ends lie off their nodes by (x; y), on rigid arms, so a force passed on there adds its moment "
            f"about the node: {', '.join(offsets)}."
        )
    if not forces:
        yield "The structure is statically determinate, so statics alone gives its forces."
    elif written:
        yield "These cuts leave a structure whose forces follow from statics. What each cut releases is a redundant X."
    else:
        yield (
            f"With {len(forces)} redundants, more than {MOST_WRITTEN}, the working is summed up. `--format json` gives "
            "every δ and every X."
        )
    yield Table(
        "Redundants", ["", "is", ""], [[f"X{i}", statics.path(f), meaning(statics, f)] for i, f in enumerate(forces, 1)]
    )
    caption = "The primary structure. An arrow shows a positive X as it acts on the member's end or the support's node."
    yield Figures([(caption if forces else "The structure.", partial(drawing.primary_structure, statics, forces))])
    if written and sum(part.is_bar for part in statics.parts) > 2:
        steps = order_of_working(statics, {force.part for force in forces if force.quantity == "N"})
        yield (
            "In every state the reactions and the forces in beams come first. A load along a bar goes to its ends as "
            f"on a simple beam. The bars then follow in this order. {'; '.join(steps).replace('j', 'J', 1)}."
        )


def _offsets(calculation: Calculation) -> Iterator[str]:
    frame, nodes = calculation.frame, list(calculation.frame.nodes)
    for member, side in np.argwhere(frame.arms.T):
        arm = frame.arms[side, member]
        yield f"{frame.names[member]} at {nodes[frame.ends[side, member]]} ({numbers([arm.real, arm.imag], 5)})"


def _unit_states(calculation: Calculation, integrals: Integrals) -> Iterator[Block]:
    c, forces = integrals.symbol, calculation.redundants.forces
    yield Heading("The unit states")
    loads = [f"X{i} = 1" for i in range(1, len(forces) + 1)]
    for move in calculation.movements:
        loads.append(
            f"a force of 1 {'upwards' if move.way == 'uy' else 'to the right'} at {move.where}, for the {move.name}"
        )
    states = [f"State {mark}: {load}" for mark, load in zip(integrals.marks, loads, strict=True)]
    yield f"Each acts alone on the primary structure. {'. '.join(states)}."
    yield Figures(
        [
            (caption, partial(drawing.diagram, calculation.statics, state, forces))
            for caption, state in zip(states, calculation.work.states, strict=True)
        ]
    )
    yield (
        f"δik = Σ ∫ (Mi·Mk/EI + Ni·Nk/EA{' + Vi·Vk/GAs' * calculation.model.analysis.shear}) ds is how far state k "
        f"moves the place of state i. Every δ is written times {c} = {number(integrals.reference, integrals.digits)}. "
        "On a prismatic stretch the product table [force_method.product_integral] gives, "
        "with the reduced length l' as the weight, "
        "l'/6·(Mi,left·(Mk,left + 2·Mk,mid) + Mi,right·(2·Mk,mid + Mk,right)), and l'·Ni·Nk with the mean N. "
        "Elsewhere Simpson's rule [force_method.simpson_weights] gives Σ w·Mi·Mk, and likewise for N. The drawings "
        "show M on the side that it stretches, and bars blue in tension and red in compression."
    )
    yield from integrals.members()
    yield from integrals.unit_states()


def _equations(calculation: Calculation, integrals: Integrals) -> Iterator[Block]:
    count, c, marks = calculation.count, integrals.symbol, integrals.marks
    if not count:
        return
    yield Heading("The equations")
    yield from integrals.flexibilities()
    yield "Every cut must close: Σ δik·Xk + δi0 = 0, where state 0 is the load on the primary structure."
    unknowns = [f"k = {mark}" for mark in marks[:count]]

    def matrix(title: str, values: np.ndarray) -> Table:
        values = np.where(abs(values) > 1e-10 * abs(values).max(axis=1, keepdims=True), values, 0.0)
        rows = [[f"i = {mark}", *row] for mark, row in zip(marks, values.tolist(), strict=False)]
        return Table(title, ["", *unknowns], rows, digits=integrals.digits)  # type: ignore[arg-type]

    inverse, strainless = calculation.work.inverse
    if count > 1:
        yield matrix(f"{c}·δik", calculation.work.flexibility[:, :count] * integrals.reference)
        yield matrix(f"Its inverse βik, with which Xi = -Σ βik·{c}·δk0", inverse / integrals.reference)
    if strainless.size:
        yield (
            "Some of these redundants strain only rigid members, so the equations leave them open. They are shared as "
            "if those members were elastic, with stiffnesses that all grow by one factor."
        )


def _case(calculation: Calculation, integrals: Integrals, name: str, written: bool) -> Iterator[Block]:
    solution, statics, digits = calculation.solutions[name], calculation.statics, integrals.digits
    yield Heading(f"Case {name!r}: {'agrees' if calculation.compare(name).passed else 'DISAGREES'}")
    if written:
        yield from _loads(calculation, solution.primary, digits)
        cuts = calculation.redundants.forces
        pictures = [
            (f"State 0: {name!r} on the primary structure", partial(drawing.diagram, statics, solution.primary, cuts))
        ]
        final = f"The result for {name!r}", partial(drawing.diagram, statics, solution.final, [])
        yield Figures([*pictures, final] if cuts else [final])
        if integrals.marks:
            yield integrals.load_terms(solution)
        yield from _solved(calculation, integrals, name)
    yield comparing.of_case(calculation, name, digits)


def _solved(calculation: Calculation, integrals: Integrals, name: str) -> Iterator[str]:
    count, solution, scale = calculation.count, calculation.solutions[name], integrals.reference

    def put(value: float, size: float = 0.0) -> str:
        text = number(value if abs(value) > 1e-9 * size else 0.0, integrals.digits)
        return f"({text})" if text.startswith("-") else text

    flexibility, terms = calculation.work.flexibility * scale, solution.terms * scale
    size, most = abs(terms).max(initial=0.0), abs(solution.values).max(initial=0.0)
    values = [put(value, most).strip("()") for value in solution.values]
    if count == 1 and flexibility[0, 0]:
        yield f"X1 = -δ10/δ11 = -{put(terms[0], size)}/{put(flexibility[0, 0])} = {values[0]}"
    elif count:
        yield ", ".join(f"X{i} = {value}" for i, value in enumerate(values, 1))
    for row, move in enumerate(calculation.movements, count):
        mark, added = integrals.marks[row], flexibility[row, :count] * solution.values
        size = abs(terms[row]) + abs(added).sum()
        formula = f"δ{mark}0 + Σ δ{mark}k·Xk" if count else f"δ{mark}0"
        summed = " + ".join(put(term, size) for term in (terms[row], *added))
        result = put(solution.displacements[row - count], size / scale).strip("()")
        yield f"{move.name} = {formula} = {f'({summed})' if count else summed}/{put(scale)} = {result}"


def _loads(calculation: Calculation, state: State, digits: int) -> Iterator[str]:
    """As statics takes them: gathered at the nodes, and one resultant for each beam."""
    frame, on_beams = calculation.frame, {}
    nodal = np.zeros((len(frame.nodes), 3)) if state.nodal is None else state.nodal.copy()
    for part, loads in state.loads.items():
        ends = np.array([part.start, part.end])
        if part.is_bar and not frame.arms[:, part.member].any():
            lumps = part.lumped(loads, ends)
            nodal[[frame.nodes[node] for node in part.nodes], :2] += np.column_stack([lumps.real, lumps.imag])
        else:
            (force,), (moment,) = part.loads_up_to(loads, ends[1:], True)
            on_beams[part.key] = np.array([force.real, force.imag, moment])
    at_nodes = dict(zip(frame.nodes, nodal, strict=True))
    noise = 1e-9 * max(abs(wrench).max() for wrench in (*at_nodes.values(), *on_beams.values()))
    for wrenches, words in (
        (at_nodes, "Loads at the nodes, with those of the bars (fx; fy; mz)"),
        (on_beams, "Loads on the beams (fx; fy; moment about the beam's start)"),
    ):
        alike = defaultdict(list)
        for name, wrench in wrenches.items():
            if abs(wrench).max() > noise:
                alike[numbers(np.where(abs(wrench) > noise, wrench, 0.0), digits)].append(name)
        if alike:
            listed = (f"({values}) at {', '.join(names)}" for values, names in alike.items())
            yield f"{words}: {'; '.join(listed)}."
