"""Second-order theory for frames of straight members, with the combinations in the lanes of vector registers."""

import numpy as np

from femcore.analysis.non_linear.combined import Combinations, Outcome
from femcore.arrays import Floats, Ints, Records, superpose
from femcore.caching import cached_property
from femcore.kernels import records as r
from femcore.kernels.combinations import beams as b
from femcore.kernels.combinations.reading import Settled, Stations, read
from femcore.kernels.combinations.settling import ELEMENT, TERM, Combined, Linkage, settle
from femcore.kernels.records import State
from femcore.structure.structure import Frame
from femcore.system.condense import ALL_ROWS, FORCE_ROWS, Elements
from femcore.system.equations import STIFFENINGS
from femcore.system.solution import Solution, values_on

_NO_INTS = np.zeros(0, np.int64)
_NO_STATIONS = Stations(_NO_INTS, np.zeros(0), _NO_INTS, _NO_INTS)
_NO_VALUES, _NO_POLYNOMIALS = np.zeros((0, 0, 0)), np.zeros((0, 0, 0, 0))


def fits_lanes(frame: Frame) -> bool:
    p = frame.properties
    return not np.count_nonzero(p["ground"] + p["curvature"] + p["shear"] * (p["kind"] == r.SHAPED))


class Lanes:
    """What all combinations of the cases of `first` share. `elements` are those of first order."""

    def __init__(self, first: Solution, elements: Elements) -> None:
        self.first, self.beams, numbering = first, _beams(first), first.numbering
        self._released = np.isfinite(elements.geometry["joint"]).reshape(-1, 6)
        self._slots, self._slip_slots, count = _slots(numbering.unknowns, first.mesh.ends, self._released)
        self._axes = numbering.nodes["cos"] + 1j * numbering.nodes["sin"]
        self.linkage = self._linkage(elements, count)
        loads, nodes = first.problem.loads, len(first.mesh.frame.nodes)
        self._moves, self._nodal, self._feet = np.zeros((3, loads.cases, len(self.linkage.springs)))
        self._moves[:, self._slots] = _turned(first.state.moves, self._axes.conj())
        self._moves[:, self._slip_slots] = first.state.slips[:, self._released[self._released.any(axis=1)]]
        self._nodal[:, self._slots[:nodes]] = _turned(loads.nodal, self._axes[:nodes].conj())
        self._feet[:, self._slots[:nodes]] = loads.settlement
        self._feet *= self.linkage.springs

    def settle(self, factors: Floats, tolerance: float) -> Outcome | None:
        first, linkage, count = self.first, self.linkage, len(factors)
        norms, pull_of_feet = superpose(np.abs(factors), first.state.norms), factors @ self._feet
        scales = np.maximum([norms["move_scale"], norms["force_scale"]], 1e-300)
        rows = Combined(
            factors,
            np.column_stack([factors @ first.problem.loads.sway, *scales]),
            factors @ self._moves,
            factors @ self._nodal + pull_of_feet,
            superpose(factors, first.state.elements),
            np.empty((count, len(first.mesh.frame.members), 2)),
            np.empty(count),
        )
        settle(self.beams, linkage, tolerance, rows)
        if not (settled := rows.errors < np.inf).any():
            return None
        if not settled.all():
            rows = Combined(*(part[settled] for part in rows))
            norms, pull_of_feet = norms[settled], pull_of_feet[settled]
            scales, count = scales[:, settled], len(rows.moves)
        left = (rows.unbalance - linkage.springs * rows.moves)[:, : len(linkage.reach)]
        norms["move_scale"], norms["force_scale"] = scales
        norms["residual"] = (np.abs(left) / linkage.levers[: left.shape[1]]).max(axis=1, initial=0.0) / scales[1]
        slips = np.zeros((count, *first.state.slips.shape[1:]))
        slips[:, self._released[self._released.any(axis=1)]] = rows.moves[:, self._slip_slots]
        moves, unbalance = (
            _turned(each.take(self._slots, axis=1), self._axes) for each in (rows.moves, rows.unbalance - pull_of_feet)
        )
        state = State(moves, slips, rows.states, unbalance, np.zeros((count, 0)), norms)
        solution = CombinationsInLanes(self, rows.factors, state, max(float(rows.errors.max()), first.error))
        compression = np.maximum(-rows.ranges[..., 0].min(axis=0), 0.0)
        return Outcome(solution, settled, np.maximum(rows.ranges[..., 1].max(axis=0), compression), compression)

    def _linkage(self, elements: Elements, count: int) -> Linkage:
        mesh, geometry, released = self.first.mesh, elements.geometry, self._released
        chords, spans = (geometry["cos"] - 1j * geometry["sin"])[:, None], len(mesh.member_of)
        arms, tangents = (geometry[key].copy().view(complex)[..., 0] for key in ("arm", "tangent"))
        arms, axes = arms * chords, self._axes[mesh.ends] * chords
        # (elements, ends, slots of the node and of the joint, directions in chord axes)
        shares = np.zeros((len(geometry), 2, 6, 3))
        shifts = np.stack([axes, 1j * axes, 1j * arms, tangents, 1j * tangents], axis=2)
        shares[:, :, :5, 0], shares[:, :, :5, 1], shares[:, :, 2::3, 2] = shifts.real, shifts.imag, 1.0
        slips = np.full(released.shape, -1)
        slips[released] = self._slip_slots
        slots = np.concatenate([self._slots[mesh.ends], slips.reshape(-1, 2, 3)], axis=2)
        element, side, column, direction = place = np.nonzero(shares * (slots >= 0)[..., None])
        terms = np.empty(len(element), TERM)
        terms["row"], terms["slot"], terms["share"] = 3 * side + direction, slots[element, side, column], shares[place]

        table, bounds = np.zeros(len(geometry), ELEMENT), element.searchsorted(np.arange(len(geometry) + 1))
        table["terms"][:, 0], table["terms"][:, 1], table["turns"] = bounds[:-1], bounds[1:], slots[..., 2]
        table["arm"][..., 0], table["arm"][..., 1], table["length"] = arms.real, arms.imag, geometry["reach"][:, 0]
        table["compliance"][spans:] = elements.response.form["flexibility"][spans:].diagonal(axis1=1, axis2=2)
        if elements.stand_in:
            table["stand_in"] = elements.stand_in.form["flexibility"] / STIFFENINGS[0]

        springs, levers = np.zeros((2, self._slots.size + len(self._slip_slots)))
        springs[self._slots] = np.where(self._slots < count, self.first.numbering.nodes["spring"], 0.0)
        springs[self._slip_slots] = geometry["joint"].reshape(-1, 6)[released]
        lever = np.array([1.0, 1.0, mesh.frame.size])
        levers[self._slots], levers[self._slip_slots] = lever, lever[released.nonzero()[1] % 3]
        free = np.where(slots < count, slots, -1).reshape(len(slots), -1)
        last = np.arange(count + 1)
        np.maximum.at(last, free, free.max(axis=1, keepdims=True))
        reach = np.maximum.accumulate(last[:-1]) - np.arange(count) + 1
        return Linkage(table, terms, springs, levers, reach, mesh.frame.size)


def _slots(unknowns: Ints, ends: Ints, released: np.ndarray) -> tuple[Ints, Ints, int]:
    """Those of the nodes and of the slips, and how many are free. A slip goes before its element's unknowns."""
    keys = np.where(unknowns >= 0, unknowns, np.inf)
    of_slips = np.minimum(keys[ends].min(axis=(1, 2)), unknowns.size)[released.nonzero()[0]] - 0.5
    keys = np.append(keys, of_slips)
    slots = keys.argsort(kind="stable").argsort()
    return slots[: unknowns.size].reshape(-1, 3), slots[unknowns.size :], int(np.count_nonzero(keys < np.inf))


def _turned(values: Floats, axes: np.ndarray) -> Floats:
    """(cases, nodes, 3), with each node's first two turned by its complex unit."""
    if (axes == 1).all():
        return values
    turned = (values[..., 0] + 1j * values[..., 1]) * axes
    return np.stack([turned.real, turned.imag, values[..., 2]], axis=2)


def _beams(first: Solution) -> b.Beams:
    mesh, loads = first.mesh, first.problem.loads
    table, of_span, properties = mesh.pieces.table, mesh.pieces.of_span, mesh.frame.properties
    span = np.arange(len(of_span) - 1).repeat(of_span[1:] - of_span[:-1])
    pieces, shapes, shaped = np.empty(len(table), b.PIECE), np.zeros(len(table), r.SHAPE), table["series"] >= 0
    pieces["start"], pieces["end"], pieces["tapered"] = table["start"], table["end"], table["law"] != r.UNIFORM
    pieces["offset"] = table["start"] - mesh.span_starts[span]
    for key in ("axial", "bending"):
        pieces[key] = 1 - properties[f"rigid_{key}"][mesh.member_of[span]]
    shapes[shaped] = mesh.pieces.shapes.take(table["series"][shaped])
    values = np.zeros((loads.cases, len(table), b.LOAD_ROWS))
    b.tabulate_loads(mesh.spans, mesh.pieces, loads.on_members, shapes, values)
    by_piece = values.transpose(1, 0, 2)
    places = by_piece.nonzero()
    entries = np.empty(len(places[0]), b.LOAD)
    (entries["piece"], entries["case"], entries["row"]), entries["value"] = places, by_piece[places]
    return b.Beams(pieces, shapes, of_span, mesh.first_span, mesh.geometry, entries)


class CombinationsInLanes(Combinations):
    """Reads its results straight from the lanes, so that no question needs the polynomials of all combinations."""

    reads_cheaply = True

    def __init__(self, lanes: Lanes, factors: Floats, state: State, error: float) -> None:
        super().__init__(lanes.first, factors, state, error)
        self._beams = lanes.beams

    @cached_property
    def effects(self) -> Records:  # type: ignore[override]
        effects = np.zeros(len(self._factors) * len(self._beams.pieces), r.EFFECTS)
        effects["axial_force"] = self.forces[:, :, r.N].reshape(-1, r.TERMS)
        return effects

    @cached_property
    def end_forces(self) -> Floats:
        lengths, cases = self.mesh.frame.properties["length"], np.arange(len(self._factors))
        members, x = np.arange(len(lengths)).repeat(2), np.outer(lengths, [0.0, 1.0]).ravel()
        forces = self.values_at(cases, members, x, False, np.arange(FORCE_ROWS))
        return forces.transpose(0, 2, 1).reshape(len(cases), -1, 6) + 0.0

    def traced(self, cases: Ints, rows: int = ALL_ROWS, member: int | None = None) -> Floats:
        out = np.zeros((len(cases), len(self._beams.pieces), rows, r.TERMS))
        members = None if member is None else np.array([member])
        read(*self._on(members, cases, rows), out, _NO_STATIONS, _NO_VALUES, _NO_POLYNOMIALS)
        return out

    def values_at(self, cases: Ints, members: Ints, x: Floats, before: bool, rows: Ints) -> Floats:
        count = len(self._beams.pieces)
        identity = np.tile([0.0, 1.0], (1, count, 1, 1))  # the polynomial that gives a position's fraction of its piece
        fractions, found = values_on(self.mesh, identity, members, x, before, np.zeros(1, np.int64))
        order, out = found.argsort(), np.empty((len(cases), len(rows), len(x)))
        stations = Stations(found[order].searchsorted(np.arange(count + 1)), fractions[0, 0, order], order, rows)
        if len(x):
            read(*self._on(members, cases, int(rows.max()) + 1), _NO_POLYNOMIALS, stations, out, _NO_POLYNOMIALS)
        return out

    def peaks(self, cases: Ints, rows: int) -> Floats:
        out = np.zeros((rows, len(self.mesh.frame.members), 2, 3 + FORCE_ROWS))
        out[..., 0] = np.inf, -np.inf
        read(*self._on(None, cases, rows), _NO_POLYNOMIALS, _NO_STATIONS, _NO_VALUES, out)
        return out

    def _on(self, members: Ints | None, cases: Ints, rows: int) -> tuple[b.Beams, Settled]:
        """What `read` needs for some members, or for all."""
        beams, of_member = self._beams, self.mesh.pieces.of_member
        first, last = (0, len(of_member) - 1) if members is None else (int(members.min()), int(members.max()) + 1)
        start, end = beams.loads["piece"].searchsorted(of_member[[first, last]])
        settled = Settled(self._factors, self.state.elements, np.array(cases, np.int64), first, last, rows)
        return beams._replace(loads=beams.loads[start:end]), settled
