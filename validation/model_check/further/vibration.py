"""The first natural frequency, by Rayleigh's quotient."""

import math

import numpy as np
from scipy.sparse.linalg import eigsh

import femcore
from classical.force_method import simpson_weights
from femcore.model.units import metres
from validation.model_check.further.finding import Finding, NotChecked
from validation.model_check.further.refinements import Refinements
from validation.model_check.hand.flexibility import Flexibility
from validation.model_check.page import Table, number, percent
from validation.model_check.proof.geometry import WEIGHT, Array

_GRAVITY = 9.80665


def check_frequency(refinements: Refinements) -> Finding:
    frame = refinements.statics.frame
    if not (frame.numbers[WEIGHT].any() or any(frame.model.masses.values())):
        raise NotChecked("the model has no mass")
    if not (frequencies := femcore.modes(frame.model, count=1).frequencies):
        raise NotChecked("no mass can move")
    published = frequencies[0]

    def work(flexibility: Flexibility) -> tuple[float, list[tuple[str, float, float, float]]]:
        masses, matrix = _masses(flexibility), flexibility.matrix
        sideways = np.append(
            np.tile([1.0, 0, 0], len(frame.nodes)), np.tile([1.0, 0], (len(masses) - 3 * len(frame.nodes)) // 2)
        )
        root = np.sqrt(masses)
        _, mode = eigsh(root[:, None] * matrix * root, k=1, which="LA", v0=root * np.cos(np.arange(len(root)) ** 2.0))
        shapes = {
            "the weights, acting sideways": masses * sideways,
            "the weights, acting downwards": masses * (1 - sideways),
            "its own inertia, after iterating": root * mode[:, 0],
        }
        rows = []
        for shape, forces in shapes.items():
            forces = forces * _GRAVITY / metres(frame.model.units) * (masses.sum() / 2 / (abs(forces).sum() or 1.0))
            moves = matrix @ forces
            if (kinetic := float(masses @ moves**2)) > 0 and (strain := float(forces @ moves)) > 0:
                rows.append((shape, strain, kinetic, math.sqrt(strain / kinetic) / (2 * math.pi)))
        return rows[-1][-1] / published - 1, rows

    passed, rows = refinements.settle(work)
    table = Table(
        "Rayleigh's quotient f = √(Σ F·u / Σ m·u²) / 2π, in Hz, with u by the force method",
        ["the forces F are", "Σ F·u", "Σ m·u²", "f", "against the solver"],
        [[*row, percent(row[-1] / published - 1, True)] for row in rows],
        "The mass is that of members and nodes, gathered at points. A poor shape gives too much; the last is judged.",
    )
    summary = f"{number(published, 4)} Hz; Rayleigh's quotient gives {number(rows[-1][-1], 4)} Hz."
    return Finding(passed, summary, [table], {"solver": published, "rayleigh": rows[-1][-1]})


def _masses(flexibility: Flexibility) -> Array:
    """At the place of each unit force."""
    frame, masses = flexibility.statics.frame, np.zeros(flexibility.size)
    for node, mass in frame.model.masses.items():
        masses[3 * frame.nodes[node] + np.arange(2)] = mass
    for part, points in flexibility.points.items():
        weights = simpson_weights(length=part.length, intervals=flexibility.chords) * part.section(points)[WEIGHT]
        masses[flexibility.places[part]] = weights.repeat(2) * metres(frame.model.units) / _GRAVITY
    return masses
