"""Cables: each is in balance with its load, and hangs between its nodes as an elastic catenary."""

import numpy as np
from numpy.polynomial import legendre

import femcore
from validation.model_check.proof.findings import Ledger
from validation.model_check.proof.frame import Frame
from validation.model_check.proof.geometry import AXIAL, WEIGHT, Array, section_numbers
from validation.model_check.proof.joints import vectors
from validation.model_check.proof.loads import Loads
from validation.model_check.proof.tolerances import Allowance

_POINTS, _WEIGHTS = legendre.leggauss(20)


def check_cables(ledger: Ledger, frame: Frame, loads: Loads, result: "femcore.Result", tolerances: Allowance) -> Array:
    """Returns the cables' pull on each node."""
    pull, moved = np.zeros(len(frame.nodes), complex), vectors(result.displacements)
    for number, (name, member) in enumerate(frame.cables.items()):
        cable, (first, second) = result.member(name), (frame.nodes[node] for node in member.nodes)
        chord = frame.points[second] - frame.points[first]
        numbers = section_numbers(frame.sections[str(member.section)], shear=False)
        length = member.length or cable.unstressed_length or 0.0
        load = loads.on_cables[number] - 1j * loads.weight * numbers[WEIGHT]
        ends = np.array([0.0, cable.length])
        start, end = cable.N(ends) * np.exp(1j * cable.rz(ends)) * chord / abs(chord)
        pull[first] += start
        pull[second] -= end
        place, limit = f"cable '{name}'", tolerances.share * (abs(start) + abs(end)) + tolerances.floor.force
        ledger.enter_one("cables", "its end forces do not balance its load", start - end - load * length, limit, place)

        # Each unstressed element ds lies along the force there, and is (1 + strain + N/EA) ds long.
        strain = loads.cable_strain[number] + loads.cable_misfit[number] / length
        leaning = chord * np.exp(-1j * loads.sway)
        cuts, spanned = cable.breaks / cable.length * length, leaning + moved[second] - moved[first]
        limit = tolerances.share * (abs(spanned - chord) + 1e-2 * length) + tolerances.floor.shift
        if load or abs(start) > tolerances.floor.force:
            half = np.diff(cuts)[:, None] / 2
            force = start - load * (cuts[:-1, None] + half * (1 + _POINTS))
            miss = (force * ((1 + strain) / abs(force) + numbers[AXIAL]) * half * _WEIGHTS).sum() - spanned
        else:
            miss = max(abs(spanned) - (1 + strain) * length, 0.0)
        ledger.enter_one("cables", "under its force it does not span between its nodes", miss, limit, place)
    return pull
