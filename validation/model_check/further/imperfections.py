"""That an initial shape is the buckling mode that it names, by the lines at which Vianello's iteration ends."""

from functools import partial

import numpy as np

import femcore
from femcore.model import schema
from validation.model_check.further.finding import Finding, NotChecked
from validation.model_check.further.refinements import Refinements
from validation.model_check.hand.chords import Chords
from validation.model_check.hand.flexibility import Flexibility
from validation.model_check.page import Table, percent
from validation.model_check.proof.loads import read_case
from validation.model_check.twins import solve_quietly, twin_data

_REPEATED = 0.02  # of a critical factor: the hand's chords cannot tell nearer ones apart
_NEIGHBOURS = 6


def modes_named(model: "femcore.Model") -> list[schema.BucklingMode]:
    loads = (load for case in model.cases.values() for load in case.loads)
    return list(dict.fromkeys(load for load in loads if isinstance(load, schema.BucklingMode) and load.amplitude))


def check_modes(lines: Refinements, modes: list[schema.BucklingMode]) -> Finding:
    model = lines.statics.frame.model
    combinations = {load.case: dict(model.combinations[load.case]) for load in modes if load.case not in model.cases}
    linear = solve_quietly(femcore.Model.from_dict(twin_data(model, model.cases) | {"combinations": combinations}))
    note = (
        "The slopes of the initial shape are set beside those of the line that its own loads N·w' bring about again, "
        "found by the force method. The amplitude by hand is the largest ux or uy of that line, scaled to fit."
    )
    headings = ["mode", "of", "critical factor", "amplitude", "by hand", "difference of the slopes"]
    table, passed, worst = Table("Modes as imperfections", headings, note=note), True, 0.0
    for load in modes:
        agrees, (factor, amplitude, misfit) = lines.settle(partial(_by_hand, load, linear[load.case]))
        passed, worst = passed and agrees, max(worst, misfit, abs(amplitude / load.amplitude - 1))
        table.rows.append([str(load.mode), load.case, factor, load.amplitude, amplitude, percent(misfit)])
    summary = f"Shape and amplitude differ by {percent(worst)} at most from the buckling lines by hand."
    return Finding(passed, summary, [table], {"largest_difference": worst})


def _by_hand(
    load: schema.BucklingMode, linear: "femcore.Result", flexibility: Flexibility
) -> tuple[float, tuple[float, float, float]]:
    chords = Chords(flexibility)
    thrusts = chords.thrusts(linear)
    shapes = np.array(chords.buckled(thrusts, load.mode + _NEIGHBOURS)[::-1])
    if len(shapes) < load.mode:
        raise NotChecked(f"the chords by hand are too few for mode {load.mode}")
    factors = np.array([strain / (thrusts @ slopes) for strain, slopes in map(chords.line, shapes)])
    factor, weights = float(factors[load.mode - 1]), np.sqrt(chords.lengths)
    couples = shapes[abs(factors / factor - 1) <= _REPEATED].T
    given = weights * chords.mean_lean(read_case(flexibility.statics.frame, schema.Case(loads=(load,))))
    turns = weights[:, None] * (chords.matrix @ couples)[: chords.count]
    mix = np.linalg.lstsq(turns, given, rcond=None)[0]
    misfit = float(np.linalg.norm(turns @ mix - given) / np.linalg.norm(given))
    moves = flexibility.matrix @ (chords.pairs.T @ (couples @ mix)) / load.amplitude
    moves = np.delete(moves, np.arange(2, 3 * len(flexibility.statics.node_names), 3))
    share = max(moves.max(), abs(moves).max(), key=lambda peak: abs(peak - 1))  # the largest must be positive
    return max(misfit, share - 1, key=abs), (factor, float(share * load.amplitude), misfit)
