"""Runs all checks on every case and combination."""

from collections.abc import Iterator, Mapping

import numpy as np

import femcore
from femcore.errors import listing
from femcore.progress import counted_off
from validation.model_check.page import some_of
from validation.model_check.proof.cables import check_cables
from validation.model_check.proof.deformed import DeformedProof
from validation.model_check.proof.findings import Ledger, Proof
from validation.model_check.proof.frame import Frame
from validation.model_check.proof.geometry import Array
from validation.model_check.proof.joints import Joints
from validation.model_check.proof.loads import Loads, combine, read_case, tightened
from validation.model_check.proof.loops import Loops
from validation.model_check.proof.members import Members
from validation.model_check.proof.pieces import Pieces, cut
from validation.model_check.proof.sharing import MOST_UNKNOWNS, Sharing
from validation.model_check.proof.sums import STATIONS, Sums
from validation.model_check.proof.tolerances import Scales, Tolerances, scales_of
from validation.model_check.twins import spread

# The edge of contact is found by iteration. The forces depend only on the square of its error.
_EDGE_OF_CONTACT = 1e-5
_PROVED_IN_FULL = 20  # combinations of a linear model


def prove(model: "femcore.Model", results: "femcore.Results") -> Proof:
    """Check equilibrium and compatibility of every case and combination, from the model and the results alone."""
    prover = _Prover(model)
    factors = {name: {name: 1.0} for name in model.cases} | _combinations(model, results)
    standing = [name for name, parts in factors.items() if all(part in model.cases for part in parts)]
    _require_same_model(prover.frame, standing, results)
    with np.errstate(all="ignore"):  # what is not finite fails its check
        solved = [name for name in standing if name in results]
        ledgers = _ledgers(prover, {name: factors[name] for name in solved}, results)
    counts = {"nodes": len(model.nodes), "members": len(model.members), "loops": len(prover.loops)}
    left_open = tuple(_left_open(prover, standing, results))
    if summed := sum("sums" in ledger.worst for ledger in ledgers):
        left_open += (
            f"The curves between stations in {summed:,} combinations. These are shown to be sums of the proved cases, "
            f"at the nodes, the links and {len(STATIONS)} stations of each member.",
        )
    return Proof(prover.frame.linear, counts, ledgers, left_open, _extent(model, [each.result for each in ledgers]))


def _ledgers(
    prover: "_Prover", factors: Mapping[str, Mapping[str, float]], results: "femcore.Results"
) -> tuple[Ledger, ...]:
    """The cases come first. Of many linear combinations, a few are proved like them, and the rest as their sums."""
    combinations = [name for name in factors if name not in prover.cases]
    summed = set(combinations) - set(spread(combinations, _PROVED_IN_FULL)) if prover.frame.linear else set()
    ledgers: dict[str, Ledger] = {}
    sums = None
    for name in counted_off(list(factors), "results proved", len(factors)):
        as_sum = None
        if name in summed:
            sums = sums or Sums(prover.frame.model, {c: results[c] for c in prover.cases if not ledgers[c].failed})
            as_sum = sums.check(name, factors[name], results[name])
        ledgers[name] = as_sum or prover.check(name, factors[name], results[name])
    return tuple(ledgers.values())


def _combinations(model: "femcore.Model", results: "femcore.Results") -> dict[str, Mapping[str, float]]:
    """All that the model lists. Of those that are too many to list, the ones that the results hold."""
    every = model.combinations
    if all(isinstance(names, tuple) for names in model.envelopes.values()):
        return dict(every)
    return {name: every[name] for name in results if name in every}


class _Prover:
    """Holds what all results of one model share."""

    def __init__(self, model: "femcore.Model") -> None:
        self.frame = frame = Frame(model)
        self.cases = {name: read_case(frame, case) for name, case in model.cases.items()}
        self.loops = Loops(frame)
        self.sharing = Sharing(frame) if frame.linear else None
        self._pieces = cut(frame, self.cases.values()) if frame.linear else None
        self._scales: dict[str, Scales] = {}

    def check(self, name: str, factors: Mapping[str, float], result: "femcore.Result") -> Ledger:
        frame, ledger = self.frame, Ledger(name)
        loads = self.cases.get(name) or combine(frame, self.cases, factors)
        loads = tightened(frame, loads, result) if frame.tightened else loads
        if frame.large:
            proof = DeformedProof(frame, loads, result, ledger)
            proof.check(self._pieces_for(loads, result))
            _check_pretension(ledger, frame, result, np.full(len(frame.names), proof.floor.force))
            return ledger
        members = Members(frame, self._pieces or self._pieces_for(loads, result), loads, result)
        tolerances = Tolerances(frame, members, self._scales_for(name, factors, scales_of(frame, members, result)))
        joints = Joints(frame, loads, result, members, tolerances)
        joints.check_nodes(ledger, check_cables(ledger, frame, loads, result, tolerances))
        self.loops.check(ledger, members, joints, tolerances, result.displacements[:, 2])
        _check_members(ledger, frame, members, tolerances)
        joints.check_laws(ledger)
        _check_pretension(ledger, frame, result, tolerances.members.force)
        if self.sharing:
            self.sharing.check(ledger, members, tolerances)
        return ledger

    def _pieces_for(self, loads: Loads, result: "femcore.Result") -> list[Pieces]:
        """Where the ground lets go, and how fast an axial force bends a member, depend on the result."""
        frame = self.frame
        return cut(frame, [loads], {index: result.member(name).breaks for name, index in frame.index.items()})

    def _scales_for(self, name: str, factors: Mapping[str, float], own: Scales) -> Scales:
        """A sum of results has the round-off of its parts, even where they cancel."""
        if name in self.cases or not self.frame.linear:
            self._scales[name] = own
            return own
        parts = sum(abs(factor) * np.array(self._scales[case]) for case, factor in factors.items())
        return Scales(*np.maximum(own, parts).tolist())


def _check_pretension(ledger: Ledger, frame: Frame, result: "femcore.Result", limits: Array) -> None:
    for bar in frame.tightened:
        wanted = frame.model.members[frame.names[bar]].pretension
        if wanted and wanted.case == ledger.result:
            miss, limit = result.end_forces[frame.rows[bar], 0] - wanted.force, limits[bar]
            ledger.enter_one("members", "N is not its pretension", miss, limit, frame.member_place(bar))


def _check_members(ledger: Ledger, frame: Frame, members: Members, tolerances: Tolerances) -> None:
    equations = (
        ("members", "N and V do not balance its load"),
        ("members", "M does not follow from V"),
        ("displacements", "ux and uy do not follow from its strains"),
        ("displacements", "rz does not follow from its curvature"),
    )
    for (check, fault), miss, limit in zip(equations, members.misses, tolerances.members, strict=True):
        ledger.enter(check, fault, miss, limit, frame.member_place)
    if frame.ground.any() or members.pressure_miss.any():
        share = np.where(frame.lifts, _EDGE_OF_CONTACT, tolerances.share)
        limit = frame.ground * (share * members.largest_shift + tolerances.floor.shift)
        ledger.enter(
            "ground", "the pressure is not k times the sinking", members.pressure_miss, limit, frame.member_place
        )


def _require_same_model(frame: Frame, standing: list[str], results: "femcore.Results") -> None:
    shapes = (len(frame.nodes), 3), (len(frame.model.members), 6)
    same_names = set(results) == set(standing) if frame.linear else set(results) <= set(standing)
    first = next(iter(results.values()), None)
    if not same_names or (first and (first.displacements.shape, first.end_forces.shape) != shapes):
        raise femcore.ModelError(
            "results: they have other nodes, members or cases than the model. Solve the model again, and check those."
        )


def _extent(model: "femcore.Model", proved: list[str]) -> str:
    cases = sum(name in model.cases for name in proved)
    counts = (cases, len(model.cases), "case"), (len(proved) - cases, len(model.combinations), "combination")
    extent = " and ".join(some_of(*count) for count in counts if count[1])
    return extent + ", and for nothing that holds a wheel train" * bool(model.moving)


def _left_open(prover: _Prover, standing: list[str], results: "femcore.Results") -> Iterator[str]:
    frame, model = prover.frame, prover.frame.model
    if standing:
        yield "The extremes, the edge stresses and the deflections from the chord, which are read off these results."
    if not frame.linear:
        yield "That the state is stable and the only one: a non-linear problem may have several that fit its equations."
    if unsolved := [name for name in standing if name not in results]:
        yield f"The cases {listing(unsolved)}, which have no result by themselves."
    if any(len(case.slopes) for case in prover.cases.values()):
        yield "That an initial shape is the buckling mode that it names: a further check does that."
    if frame.cables:
        yield "The values between the ends of a cable, its sag, and that a pretension is met."
    if prover.sharing is None and (frame.rigid_axial.any() or frame.rigid_bending.any()):
        yield "How rigid members share a redundant force in a non-linear result."
    if prover.sharing and prover.sharing.too_large:
        yield f"How rigid members share a redundant force: more than {MOST_UNKNOWNS} of their forces take part."
    if prover.sharing and any(frame.rigid_axial[member] or frame.rigid_bending[member] for member in frame.inner):
        yield "How rigid members share a redundant force that passes through a node on one of them."
    if apart := frame.links_across_gaps():
        yield (
            f"The balance of moments across the links {listing(apart)}. Their nodes lie apart, and a link acts as if "
            "they lay at one point, so the couple of its force reaches no support."
        )
    if model.moving:
        yield f"The wheel trains {listing(model.moving)}, and the combinations and envelopes that hold them."
    if model.envelopes:
        yield f"The envelopes {listing(model.envelopes)}: only the cases and combinations in them."
