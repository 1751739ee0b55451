"""Second-order results, from the first-order ones by the amplification factor, and by summing its series."""

from functools import partial
from typing import NamedTuple

import numpy as np

import femcore
from classical.buckling import amplification
from validation.model_check.further.finding import Finding, NotChecked
from validation.model_check.further.refinements import Refinements
from validation.model_check.hand.chords import Chords
from validation.model_check.hand.flexibility import Flexibility
from validation.model_check.hand.parts import M
from validation.model_check.page import Cell, Table, percent, some_of
from validation.model_check.proof.geometry import Array
from validation.model_check.twins import in_envelope


class _Value(NamedTuple):
    """`start` is of first order, with the loads that stand in for the imperfections."""

    label: str
    start: float
    summed: float
    solver: float


def check_second_order(lines: Refinements, results: "femcore.Results", linear: "femcore.Results") -> Finding:
    frame = lines.statics.frame
    model = frame.model
    names = in_envelope(model, "ULS", results) or [name for name in results if name not in model.cases] or list(results)
    if not names:
        raise NotChecked("there is no result")
    measures = (
        lambda name: abs(results[name].end_forces[:, [2, 5]]).max(),
        lambda name: abs(results[name].displacements[:, 0]).max(),
        lambda name: abs(results[name].displacements - linear[name].displacements)[:, :2].max(),
    )
    chosen = list(dict.fromkeys(max(names, key=measure) for measure in measures))
    headings = ["result", "quantity", "first order", "αcr", "amplified", "error", "summed", "solver", "difference"]
    note = (
        "First order includes the forces N·φ that stand in for imperfections. The amplified value is that times "
        "1/(1 - 1/αcr) [buckling.amplification]; it holds only for the part that has the buckling mode's shape, and is "
        "not judged. The summed value adds the forces N·w' of each deflection in turn, each by the force method."
    )
    table, passed, worst = Table("Second order", headings, note=note), True, 0.0
    for name in chosen:
        agrees, (critical, values) = lines.settle(partial(_by_hand, name, results[name], linear[name]))
        factor = float(amplification(compression=1.0, critical_load=min(critical, 1e30))) if critical > 1 else np.nan
        passed = passed and agrees
        for label, start, summed, solver in values:
            worst = float(np.maximum(worst, abs(summed / solver - 1)))
            estimate: list[Cell] = [critical, start * factor, percent(start * factor / solver - 1, True)]
            table.rows.append([name, label, start, *estimate, summed, solver, percent(summed / solver - 1, True)])
    summary = (
        f"The largest end moment, sway and sag differ by {percent(worst)} at most from the amplification by hand "
        f"({some_of(len(chosen), len(results), 'result')}: those with the most moment, sway and gain)."
    )
    return Finding(passed, summary, [table], {"results": chosen, "largest_difference": worst})


def _by_hand(
    name: str, result: "femcore.Result", linear: "femcore.Result", flexibility: Flexibility
) -> tuple[float, tuple[float, list[_Value]]]:
    chords = Chords(flexibility)
    first, lean = chords.thrusts(linear), chords.imperfection(name)
    couples = chords.second_order(linear)
    quotients = [(strain, first @ slopes) for strain, slopes in map(chords.line, chords.buckled(first))]
    critical = min((strain / load for strain, load in quotients if load > 0), default=np.inf)
    values = _largest(flexibility, result, linear, chords.pairs.T @ np.column_stack([first * lean, couples]))
    differences = np.array([value.summed / value.solver - 1 for value in values] or [0.0])
    return float(differences[abs(differences).argmax()]), (float(critical), values)


def _largest(
    flexibility: Flexibility, result: "femcore.Result", linear: "femcore.Result", loads: Array
) -> list[_Value]:
    """`loads` has two columns: for the imperfections alone, and for the whole of the second order."""
    statics, frame = flexibility.statics, flexibility.statics.frame
    forces, moves = flexibility.end_forces @ loads, flexibility.matrix[: 3 * len(frame.nodes)] @ loads
    moments = [
        (f"{frame.names[part.member]}.M.{end}", frame.rows[part.member], 3 * side + M, statics.ends[part][3 * side + M])
        for part in statics.parts
        for side, end in enumerate(("start", "end"))
        if part.outer[side]
    ]
    label, row, column, place = max(moments, key=lambda moment: abs(result.end_forces[moment[1:3]]))
    found = []
    if abs(result.end_forces[row, column]) > 1e-6 * frame.size * abs(result.end_forces[:, 0]).max():
        start, summed = linear.end_forces[row, column] + forces[place]
        found.append(_Value(label, start, summed, result.end_forces[row, column]))
    for way, symbol in enumerate(("ux", "uy")):
        node = int(abs(result.displacements[:, way]).argmax())
        if abs(result.displacements[node, way]) > 0.05 * abs(result.displacements[:, :2]).max():
            start, summed = linear.displacements[node, way] + moves[3 * node + way]
            found.append(_Value(f"{statics.node_names[node]}.{symbol}", start, summed, result.displacements[node, way]))
    return found
