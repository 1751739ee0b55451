"""The loads of each case, and their sum for a combination."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

import femcore
from femcore.model import schema
from femcore.model.units import metres
from validation.model_check.proof.frame import Frame
from validation.model_check.proof.geometry import Array, cross
from validation.model_check.proof.spans import covered

# A force on a member, from `start` to `end`. A point load has start = end, its force in `first`, and a `couple`.
_FORCE = np.dtype(
    [("member", int), ("start", float), ("end", float), ("first", complex), ("last", complex), ("couple", float),
     ("local", bool), ("projected", bool)]
)  # fmt: skip

# The rows of `Loads.whole`: strain, expansion of the +y face over the -y face, and the bow's slope at the start.
STRAIN, GRADIENT, BOW = range(3)
_ASIDE = 1e-10  # of a member's length


@dataclass
class Loads:
    """`nodal` and `settlement` are (nodes, 3). `on_cables` is the load per unstressed length, weight aside.

    `couples` are distributed ones, from `first` to `last`, and so are the initial `slopes` of buckling modes. What lies
    on a rigid arm is in `nodal`.
    """

    nodal: Array
    settlement: Array
    whole: Array
    on_cables: Array
    cable_strain: Array
    cable_misfit: Array
    distributed: Array
    points: Array
    weight: float = 0.0
    sway: float = 0.0
    couples: Array = field(default_factory=lambda: np.zeros(0, _FORCE))
    slopes: Array = field(default_factory=lambda: np.zeros(0, _FORCE))

    def lean(self, frame: Frame, member: Array, s: Array | float, side: Array | float = 0.0) -> Array:
        """The initial slope at positions on members. Where it jumps, a `side` of -1 is before and of 1 after."""
        lean = self.whole[BOW, member] * (1 - 2 * s / frame.lengths[member]) - self.sway
        if not len(self.slopes):
            return np.asarray(lean)
        lean, member, s, side = map(np.array, np.broadcast_arrays(lean, member, s, side))
        for number in np.unique(member).tolist():
            rows, own = self.slopes[self.slopes["member"] == number, None], member == number
            share = (s[own] - rows["start"]) / (rows["end"] - rows["start"])
            aside = s[own] + _ASIDE * frame.lengths[number] * side[own]
            values = (rows["first"] + (rows["last"] - rows["first"]) * share).real
            lean[own] += values.sum(axis=0, where=(rows["start"] <= aside) & (aside < rows["end"]))
        return lean


def read_case(frame: Frame, case: schema.Case) -> Loads:
    at_nodes, none = np.zeros((len(frame.nodes), 3)), np.zeros(0, _FORCE)
    whole, on_cables = np.zeros((3, len(frame.names))), np.zeros(len(frame.cables), complex)
    strain, misfit = np.zeros((2, len(frame.cables)))
    loads = Loads(at_nodes, at_nodes.copy(), whole, on_cables, strain, misfit, none, none, float(case.self_weight))
    distributed: list[tuple[object, ...]] = []
    points: list[tuple[object, ...]] = []
    for load in case.loads:
        if isinstance(load, schema.NodalLoad):
            loads.nodal[[frame.nodes[node] for node in _each(load.node)]] += load.fx, load.fy, load.mz
        elif isinstance(load, schema.Settlement):
            loads.settlement[[frame.nodes[node] for node in _each(load.node)]] += load.ux, load.uy, load.rz
        elif isinstance(load, schema.Sway):
            loads.sway += _sway(frame, load)
        elif isinstance(load, schema.DistributedLoad):
            distributed += _distributed(frame, load, loads)
        elif isinstance(load, schema.PointLoad):
            for member in _members(frame, load.member):
                at, force = frame.position(member, load.at), complex(load.fx, load.fy)
                points.append((member, at, at, force, 0j, load.mz, load.axes == "local", False))
        elif isinstance(load, schema.BucklingMode):
            loads.slopes = np.append(loads.slopes, slopes_of(frame, load))
        elif isinstance(load, schema.AreaLoad):
            raise femcore.ModelError("an area load needs the model's spacing. Solve the model to see which.")
        else:
            _add_to_whole(frame, load, loads.whole)
            _lengthen_cables(frame, load, loads)
    loads.distributed, loads.points = np.array(distributed, _FORCE), np.array(points, _FORCE)
    return loads


def combine(frame: Frame, cases: Mapping[str, Loads], factors: Mapping[str, float]) -> Loads:
    total = read_case(frame, schema.Case())
    for name, factor in factors.items():
        for key in ("nodal", "settlement", "whole", "on_cables", "cable_strain", "cable_misfit", "weight", "sway"):
            setattr(total, key, getattr(total, key) + factor * getattr(cases[name], key))
        total.couples = np.append(total.couples, _scaled(cases[name].couples, factor))
        total.slopes = np.append(total.slopes, _scaled(cases[name].slopes, factor))
        total.distributed = np.append(total.distributed, _scaled(cases[name].distributed, factor))
        total.points = np.append(total.points, _scaled(cases[name].points, factor))
    return total


def slopes_of(frame: Frame, load: schema.BucklingMode) -> Array:
    """The solver's shape stands as a witness. A further check shows that it is that mode."""
    given = frame.model.mode_slopes(load)
    rows = np.zeros(len(given), _FORCE)
    rows["member"], rows["start"], rows["end"], rows["first"], rows["last"] = given.T  # no cable goes with a mode
    return rows


def tightened(frame: Frame, loads: Loads, result: "femcore.Result") -> Loads:
    """With the misfit of each tightened bar."""
    whole = loads.whole.copy()
    for bar in frame.tightened:
        whole[STRAIN, bar] += misfit_of(frame, bar, result)
    return replace(loads, whole=whole)


def misfit_of(frame: Frame, bar: int, result: "femcore.Result") -> float:
    """The strain of a tightened bar, whose published unstressed length stands as a witness."""
    unstressed = result.member(frame.names[bar]).unstressed_length or math.nan
    return float((unstressed - frame.lengths[bar]) / frame.lengths[bar])


def _scaled(forces: Array, factor: float) -> Array:
    forces = forces.copy()
    for key in ("first", "last", "couple"):
        forces[key] *= factor
    return forces


def _each(names: schema.Names) -> Iterable[str]:
    return (names,) if isinstance(names, str) else names


def _members(frame: Frame, names: schema.Names) -> list[int]:
    return [frame.index[name] for name in _each(names) if name not in frame.cables]


def _distributed(frame: Frame, load: schema.DistributedLoad, loads: Loads) -> list[tuple[object, ...]]:
    qx, qy, mz = (q if isinstance(q, tuple) else (q, q) for q in (load.qx, load.qy, load.mz))
    first, last = map(complex, qx, qy)
    for number, (name, cable) in enumerate(frame.cables.items()):
        if name in _each(load.member):
            chord = frame.points[frame.nodes[cable.nodes[1]]] - frame.points[frame.nodes[cable.nodes[0]]]
            loads.on_cables[number] += first * (chord / abs(chord) if load.axes == "local" else 1)
    rows: list[tuple[object, ...]] = []
    for member in _members(frame, load.member):
        on_member, on_arms = covered(frame, member, load.span)
        for ends, shares in on_member:
            forces = (first + (last - first) * share for share in shares)
            rows.append((member, *ends, *forces, 0.0, load.axes == "local", load.axes == "projected"))
            if any(mz):
                couples = (member, *ends, *(mz[0] + (mz[1] - mz[0]) * share for share in shares), 0.0, False, False)
                loads.couples = np.append(loads.couples, np.array([couples], _FORCE))
        for node, (near, far), shares in on_arms:  # by Simpson's rule
            points, share, way = np.linspace(near, far, 3), np.linspace(*shares, 3), far - near
            q = first + (last - first) * share
            projected = q.real * abs(way.imag) + 1j * q.imag * abs(way.real)
            force = {"global": q * abs(way), "local": q * way, "projected": projected}[load.axes]
            moment = cross(points, force) + (mz[0] + (mz[1] - mz[0]) * share) * abs(way)
            loads.nodal[node] += np.array([force.real, force.imag, moment]) @ [1 / 6, 4 / 6, 1 / 6]
    return rows


def _add_to_whole(frame: Frame, load: schema.TemperatureLoad | schema.Misfit | schema.Bow, whole: Array) -> None:
    members = _members(frame, load.member)
    if isinstance(load, schema.TemperatureLoad):
        whole[STRAIN, members] += frame.expansion[members] * load.uniform
        whole[GRADIENT, members] += frame.expansion[members] * load.gradient
    elif isinstance(load, schema.Misfit):
        whole[STRAIN, members] += load.elongation / frame.lengths[members]
    else:
        whole[BOW, members] += 4 / load.ratio if load.ratio else 4 * (load.amplitude or 0.0) / frame.lengths[members]


def _lengthen_cables(frame: Frame, load: schema.TemperatureLoad | schema.Misfit | schema.Bow, loads: Loads) -> None:
    for number, (name, cable) in enumerate(frame.cables.items()):
        if name in _each(load.member) and isinstance(load, schema.TemperatureLoad):
            loads.cable_strain[number] += (frame.sections[str(cable.section)].material.alpha or 0.0) * load.uniform
        elif name in _each(load.member) and isinstance(load, schema.Misfit):
            loads.cable_misfit[number] += load.elongation


def _sway(frame: Frame, load: schema.Sway) -> float:
    if not isinstance(load.angle, str):
        return load.angle
    height = (load.height or float(np.ptp(frame.points.imag))) * metres(frame.model.units)
    return float(np.clip(2 / math.sqrt(height), 2 / 3, 1)) * math.sqrt((1 + 1 / (load.columns or 1)) / 2) / 200
