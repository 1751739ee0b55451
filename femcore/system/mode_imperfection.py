"""A buckling mode as an imperfection: its slopes become member loads, which every theory knows already."""

from dataclasses import replace

import numpy as np

from femcore.arrays import Floats, Records, as_points
from femcore.errors import ModelError, unknown
from femcore.kernels import records as r
from femcore.kernels.polynomials import find_extremes
from femcore.model.limits import MAX_MODE_IMPERFECTIONS, check_count
from femcore.model.schema import BucklingMode
from femcore.structure.structure import Frame, Structure, load_rows
from femcore.system.axial_forces import axial_forces
from femcore.system.critical import Stressed
from femcore.system.mechanism import require_sound
from femcore.system.solution import Problem, Solution

_STRETCHES = 6  # of linear slope on each piece of the mode, which leaves about 1e-5 of its effect
_GAUSS = (1 + np.array([-1, 1]) / np.sqrt(3)) / 2
_LONG_ARM = 0.1  # of its member, along it


def with_modes(structure: Structure) -> Structure:
    """With the modes that its cases name among its loads."""
    tables, modes = [structure.loads.table], dict[tuple[str, int], Solution]()
    named = [
        (number, f"cases.{name}.loads[{index}]", load)
        for number, (name, case) in enumerate(structure.data.cases.items())
        for index, load in enumerate(case.loads)
        if isinstance(load, BucklingMode)
    ]
    check_count("cases", len(named), MAX_MODE_IMPERFECTIONS, "modes as imperfections", "The first few govern.")
    slopes: dict[BucklingMode, Records] = {}
    for number, place, load in named:
        if (load.case, load.mode) not in modes:
            modes[load.case, load.mode] = _mode(structure, load, place)
        slopes[load] = _slopes(modes[load.case, load.mode], load.amplitude)
        tables.append(slopes[load].copy())
        tables[-1]["case"] = number
    return replace(structure, loads=structure.loads.with_table(np.concatenate(tables)), mode_slopes=slopes)


def _mode(structure: Structure, load: BucklingMode, place: str) -> Solution:
    if load.case not in structure.cases and load.case not in structure.combinations:
        raise unknown(
            f"{place}.case", "case or combination", load.case, [*structure.cases, *structure.data.combinations]
        )
    _refuse_what_cannot_follow(structure.frame, place)
    require_sound(structure)
    first = Problem(
        structure.frame, structure.supports, structure.loads_of(load.case, "a mode as imperfection")
    ).solve()
    spectrum = Stressed(first.problem, axial_forces(first)).modes(load.mode)
    if spectrum is None or len(spectrum.modes) < load.mode:
        raise ModelError(
            f"{place}: '{load.case}' has no buckling mode {load.mode}. Name a load that compresses members."
        )
    return spectrum.modes[load.mode - 1].solution


def _refuse_what_cannot_follow(frame: Frame, place: str) -> None:
    geometry = frame.geometry[: len(frame.members)]
    along = np.abs((as_points(geometry["arm"]) * (geometry["cos"] - 1j * geometry["sin"])[:, None]).real).max(axis=1)
    parts = [f"cable '{frame.element_names[cable]}'" for cable in frame.cables]
    long_arms = np.flatnonzero(along > _LONG_ARM * frame.properties["length"])
    parts += [f"the long rigid offset of '{frame.element_names[member]}'" for member in long_arms]
    for part in parts:
        raise ModelError(f"{place}: {part} cannot take the shape of a mode. Use a sway and bows instead.")


def _slopes(mode: Solution, amplitude: float) -> Records:
    """Of the axis, fitted by a line on each stretch. The largest ux or uy is the amplitude, as `buckle` scales it."""
    frame, pieces, series = mode.mesh.frame, mode.mesh.pieces, mode.polynomials[0]
    start, end = pieces.table["start"][:, None], pieces.table["end"][:, None]
    member = np.arange(len(frame.members)).repeat(np.diff(pieces.of_member))
    fractions, terms = ((np.arange(_STRETCHES)[:, None] + _GAUSS) / _STRETCHES).ravel(), series.shape[2]
    rates = (series[:, r.UX, 1:] + 1j * series[:, r.UY, 1:]) * np.arange(1, terms) / (end - start)
    at = start + (end - start) * fractions
    tangents = np.array([as_points(frame.tangents(own, s)) for own, s in zip(member.tolist(), at, strict=True)])
    slopes = (rates @ np.vander(fractions, terms - 1, increasing=True).T / tangents).imag * amplitude / _peak(mode)
    near, far = slopes.reshape(-1, 2).T
    edges = start + (end - start) * np.linspace(0, 1, _STRETCHES + 1)
    edges[:, -1:] = end
    mean, rise = (near + far) / 2, (far - near) * np.sqrt(3) / 2
    values = np.column_stack([mean - rise, mean + rise, 0 * mean, 0 * mean])
    ends = edges[:, :-1].ravel(), edges[:, 1:].ravel()
    return load_rows(member.repeat(_STRETCHES), r.IMPERFECTION, *ends, values, r.GLOBAL)


def _peak(mode: Solution) -> float:
    pieces, peaks = mode.mesh.pieces, list[Floats]()
    for row in (r.UX, r.UY):
        out = np.zeros((len(mode.mesh.frame.members), 2, 3 + len(r.QUANTITIES)))
        find_extremes(pieces.table, mode.polynomials, pieces.of_member, row, out)
        peaks.append(out[:, :, 0].ravel())
    values = np.concatenate([*peaks, mode.displacements[0, :, :2].ravel()])
    return float(values[np.abs(values).argmax()])
