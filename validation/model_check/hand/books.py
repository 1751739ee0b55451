"""The books' formulas for a hall or a part of it, each with its error against the force method."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import networkx as nx
import numpy as np

from classical import columns, elastic_weights, trusses
from classical.force_method import Force
from validation.model_check.hand.calculation import STATIONS, Calculation
from validation.model_check.hand.parts import BeddedPart, M, N, Part
from validation.model_check.hand.statics import State
from validation.model_check.page import Cell, Table, percent
from validation.model_check.proof.geometry import BENDING, Array

_ROUNDED = 5e-4  # of the structure's size: how far coordinates may be off
_SEGMENTS = 8  # into which the books cut a member


def formulas(calculation: Calculation) -> Iterator[Table]:
    for tables in (_elastic_weights, _pratt_trusses, _linked_columns):
        yield from (table for table in tables(calculation) if table.rows)


def _against(formula: float, exact: float, size: float) -> list[Cell]:
    """No error is given for a value that is next to nothing."""
    error = percent(formula / exact - 1, signed=True) if abs(exact) > 0.01 * size else None
    return [*(float(x) if abs(x) > 1e-9 * size else 0.0 for x in (formula, exact)), error]


def _only_forces(state: State) -> bool:
    return not (np.any(state.settlement) or any(own.strain or own.gradient for own in state.loads.values()))


def _elastic_weights(calculation: Calculation) -> Iterator[Table]:
    """A two-hinged frame that is one line of members."""
    statics, frame = calculation.statics, calculation.frame
    graph = nx.MultiGraph((*part.nodes, {"part": part}) for part in statics.parts)
    feet = sorted(frame.supports, key=lambda node: frame.points[frame.nodes[node]].real)
    pins = {Force(node, way) for node in feet for way in ("fx", "fy")}
    if calculation.count != 1 or len(feet) != 2 or set(statics.restraints) != pins or statics.give.any():
        return
    if any(degree != 2 - (node in feet) for node, degree in graph.degree) or not nx.is_connected(graph):
        return
    if (
        frame.arms.any()
        or frame.ground.any()
        or frame.rigid_bending.any()
        or any(s.angle for s in frame.supports.values())
    ):
        return
    line, nodes = [], nx.shortest_path(graph, *feet)
    for first, last in pairwise(nodes):
        part = graph[first][last][0]["part"]
        cuts = part.cuts()
        s = np.linspace(cuts[:-1], cuts[1:], _SEGMENTS if len(statics.parts) < 12 else 1, endpoint=False).T
        line.append((part, np.append(s, part.end), 1 if part.nodes[0] == first else -1))
    points = np.append(
        frame.points[frame.nodes[feet[0]]], np.concatenate([p.at(s)[0][::way][1:] for p, s, way in line])
    )
    if abs(points[-1].imag - points[0].imag) > _ROUNDED * frame.size or np.ptp(points.imag) < _ROUNDED * frame.size:
        return
    points[-1] = complex(points[-1].real, points[0].imag)
    EI = np.concatenate([1 / part.section((s[1:] + s[:-1]) / 2)[BENDING][::way] for part, s, way in line])
    note = (
        f"H = Σ w·M0 / Σ w·y, over {len(EI)} straight segments, each with the I of its middle and its loads at its "
        "ends. Axial strain is left out."
    )
    title = f"The thrust at {feet[1]} by Bleich's elastic weights [frame.two_hinged_elastic_weights]"
    table = Table(title, ["case", "formula", "force method", "error"], note=note)
    thrust = calculation.reaction(feet[1], "fx").place
    for name, solution in calculation.solutions.items():
        state = solution.primary
        if _only_forces(state) and state.nodal is not None and not state.nodal[:, 2].any():
            forces, at = np.zeros(len(points), complex), 0
            for (part, s, way), node in zip(line, nodes[1:], strict=True):
                forces[at : at + len(s)] += part.lumped(state.loads.get(part), s)[::way]
                at += len(s) - 1
                forces[at] += complex(*state.nodal[frame.nodes[node], :2])
            found = elastic_weights.two_hinged_frame(x=points.real, y=points.imag, I=EI, fx=forces.real, fy=forces.imag)
            exact = -calculation.hand[name][thrust]
            table.rows.append([name, *_against(float(found.thrust_right), exact, abs(forces).sum())])
    yield table


class _Pratt(NamedTuple):
    """`bars` holds those of each kind from left to right, with None for one that the truss does without."""

    upper: list[int]
    lower: list[int | None]
    bars: dict[str, list[Part | None]]
    dimensions: dict[str, float]


def _pratt_trusses(calculation: Calculation) -> Iterator[Table]:
    frame, bars = calculation.frame, [part for part in calculation.statics.parts if part.is_bar]
    graph = nx.Graph((*(frame.nodes[node] for node in bar.nodes), {"part": bar}) for bar in bars)
    for piece in nx.biconnected_components(graph):
        if not (truss := _as_pratt(frame.points, graph.subgraph(piece), _ROUNDED * frame.size)):
            continue
        first, last = (calculation.statics.node_names[truss.upper[end]] for end in (0, -1))
        note = (
            "Each case's strongest bar of each kind. The formula takes the truss as simply supported and under its "
            "vertical loads alone; the error is what the columns and the horizontal loads add."
        )
        title = f"The Pratt truss from {first} to {last} by Ritter's sections [truss.pin_joint_idealisation/limit]"
        table = Table(title, ["case", "bar", "formula", "force method", "error"], note=note)
        for name, solution in calculation.solutions.items():
            loads = _panel_loads(calculation, truss, solution.primary)
            if not _only_forces(solution.primary) or not loads[1:-1].any():
                continue
            found, exact = (
                trusses.pratt_truss(loads=loads, **truss.dimensions),
                calculation.sections(calculation.hand[name]),
            )
            for kind, row in truss.bars.items():
                forces = [(bar, value) for bar, value in zip(row, getattr(found, kind), strict=True) if bar]
                bar, value = max(forces, key=lambda pair: round(abs(pair[1]), 6))
                compared = _against(value, exact[N, bar.member, len(STATIONS) // 2], abs(loads).sum())
                table.rows.append([name * (kind == "top"), bar.name, *compared])
        yield table


def _as_pratt(points: Array, graph: nx.Graph, slack: float) -> _Pratt | None:
    panels = (len(graph) + 1) // 2 - 1 + (len(graph) % 4 == 0)
    if panels < 4 or panels % 2:
        return None
    x, y = points[list(graph)].real, points[list(graph)].imag
    length, bottom, posts = np.ptp(x) / panels, y.min(), defaultdict(list)
    for node in sorted(graph, key=lambda node: -points[node].imag):
        posts[round((points[node].real - x.min()) / length)].append(node)
    if sorted(posts) != list(range(panels + 1)):
        return None
    upper = [posts[k][0] for k in range(panels + 1)]
    lower = [posts[k][1] if len(posts[k]) == 2 else None for k in range(panels + 1)]
    end, middle = (points[upper[k]].imag - bottom for k in (0, panels // 2))
    k = np.arange(panels + 1)
    ideal = x.min() + k * length + 1j * (bottom + middle + (end - middle) * abs(2 * k / panels - 1))
    misses = [
        *(points[upper] - ideal),
        *(points[n] - complex(at.real, bottom) for n, at in zip(lower, ideal, strict=True) if n),
    ]

    def between(first: int | None, second: int | None) -> Part | None:
        return graph.edges[first, second]["part"] if graph.has_edge(first, second) else None

    half = panels // 2
    bars = {
        "top": [between(upper[k], upper[k + 1]) for k in range(panels)],
        "bottom": [between(lower[k], lower[k + 1]) for k in range(panels)],
        "diagonals": [between(upper[k + (k >= half)], lower[k + (k < half)]) for k in range(panels)],
    }
    whole = all(bars["top"]) and all(bars["diagonals"]) and all(bars["bottom"][1:-1])
    if not whole or max(map(abs, misses)) > slack or graph.number_of_edges() != 2 * len(graph) - 3:
        return None
    return _Pratt(upper, lower, bars, {"panel_length": length, "depth": middle, "end_depth": end})


def _panel_loads(calculation: Calculation, truss: _Pratt, state: State) -> Array:
    """Downwards. What stands on the truss, such as a lantern, passes its forces on."""
    frame, statics, nodes = calculation.frame, calculation.statics, {*truss.upper, *truss.lower}
    lifts = np.zeros(len(frame.nodes)) if state.nodal is None else state.nodal[:, 1].copy()
    for part in statics.parts:
        ends = [frame.nodes[node] for node in part.nodes]
        if part.is_bar and set(ends) <= nodes:
            lifts[ends] += part.lumped(state.loads.get(part), np.array([part.start, part.end])).imag
        else:
            axial, shear, _ = state.forces[statics.ends[part]].reshape(2, 3).T
            lifts[ends] += ((axial - 1j * shear) * part.tangents * [1, -1]).imag
    loads = -np.array(
        [lifts[up] + (0 if low is None else lifts[low]) for up, low in zip(truss.upper, truss.lower, strict=True)]
    )
    loads[[0, -1]] = 0.0  # these go straight into the columns
    return np.where(abs(loads) > 1e-9 * abs(state.forces).max(), loads, 0.0)


def _linked_columns(calculation: Calculation) -> Iterator[Table]:
    """Two clamped columns, whose heads a roof joins that passes no moment to them."""
    statics, frame, (cut, *_) = calculation.statics, calculation.frame, [*calculation.redundants.forces, Force("", "")]
    stacks = [_column_on(statics.parts, node) for node in frame.supports if Force(node, "mz") in statics.index]
    if cut.quantity != "V" or len(frame.supports) != 2 or len(stacks) != 2 or not all(stacks):
        return
    stacks.sort(key=lambda stack: stack[0].tips[0].real)
    heights = [float(np.ptp([part.tips.imag for part in stack])) for stack in stacks]
    heads = [stack[-1] for stack in stacks]
    if abs(heights[0] - heights[1]) > _ROUNDED * frame.size or statics.named[cut.part] not in heads:
        return
    EI = [1 / frame.numbers[BENDING, stack[0].member] for stack in stacks]
    stepped = any(len({frame.numbers[BENDING, part.member] for part in stack}) > 1 for stack in stacks)
    note = "The formula takes each column as prismatic, with the section at its foot, and the roof as rigid."
    title = f"The roof's push on {statics.named[cut.part].name}, after Bleich [column.fixed_pair_link_force]"
    table = Table(title, ["case", "formula", "force method", "error"], note=note + " These are stepped." * stepped)
    outwards = 1 if statics.named[cut.part] is heads[1] else -1
    for name, solution in calculation.solutions.items():
        if _only_forces(solution.primary):
            push, size = 0.0, 0.0
            for stack, inwards, ratio in zip(stacks, (1, -1), (EI[0] / EI[1], EI[1] / EI[0]), strict=True):
                levels, forces, couples = _loads_on_column(calculation, stack, solution.primary)
                loads = {
                    "levels": np.minimum(levels, heights[0]),
                    "horizontal": inwards * forces,
                    "couple": inwards * couples,
                }
                push += float(columns.link_force(height=heights[0], stiffness_ratio=ratio, **loads))
                size += abs(forces).sum() + abs(couples).sum() / heights[0]
            # V is positive where the part above pushes the part below to the right.
            table.rows.append([name, *_against(push, outwards * solution.values[0], size)])
    yield table


def _column_on(parts: Sequence[Part], node: str) -> list[Part]:
    """The plumb beams above a node, from the bottom up."""
    stack: list[Part] = []
    for part in sorted(parts, key=lambda part: part.tips.imag.min()):
        lower, upper = part.nodes if part.tangents[0].imag > 0 else part.nodes[::-1]
        if lower == node and part.is_column and not (part.is_bar or isinstance(part, BeddedPart)):
            stack, node = [*stack, part], upper
    return stack


def _loads_on_column(calculation: Calculation, stack: list[Part], state: State) -> tuple[Array, Array, Array]:
    """Levels, and there the forces to the right and the clockwise couples that give the column its moments."""
    levels, moments = [], []
    for part in stack:
        cuts = part.cuts(state.loads[part].breaks if part in state.loads else ())
        s = np.linspace(cuts[:-1], cuts[1:], _SEGMENTS + 1).T
        s, way = np.stack([s[:, :-1], s[:, 1:]], axis=-1).reshape(-1, 2), int(np.sign(part.tangents[0].imag))
        levels.append(part.at(s)[0].imag[::way, ::way])
        own = calculation.statics.along(state, part, s.ravel(), np.tile([True, False], len(s)))[M].reshape(-1, 2)
        moments.append(-way * own[::way, ::way])
    (low, high), (below, above) = np.concatenate(levels).T, np.concatenate(moments).T
    shears = (below - above) / (high - low)
    return high - low[0], shears - np.append(shears[1:], 0), above - np.append(below[1:], 0)
