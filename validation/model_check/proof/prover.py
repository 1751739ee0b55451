"""Runs all checks on every case and combination."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

import femcore
from femcore.errors import listing
from femcore.progress import counted_off
from validation.model_check.page import some_of
from validation.model_check.proof.batch import Batch
from validation.model_check.proof.cables import check_cables
from validation.model_check.proof.deformed import DeformedProof
from validation.model_check.proof.findings import Ledger, Ledgers, Proof
from validation.model_check.proof.frame import Frame
from validation.model_check.proof.geometry import Array
from validation.model_check.proof.joints import Joints
from validation.model_check.proof.loads import combine, read_case, tightened
from validation.model_check.proof.loops import Loops
from validation.model_check.proof.members import Members
from validation.model_check.proof.pieces import Pieces, cut, is_fine
from validation.model_check.proof.sharing import MOST_UNKNOWNS, Sharing
from validation.model_check.proof.sums import STATIONS, Sums
from validation.model_check.proof.tolerances import Scales, Tolerances, scales_of
from validation.model_check.twins import spread

# The edge of contact is found by iteration. The forces depend only on the square of its error.
_EDGE_OF_CONTACT = 1e-5
_PROVED_IN_FULL = 20  # combinations of a linear model
_POINTS_AT_ONCE = 32_000  # on all members in a batch of results: enough to spread numpy's fixed costs

_Factors = Sequence[Mapping[str, float]]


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
    sums = None
    for name in counted_off(list(factors), "results proved", len(factors)):
        as_sum, result = None, results[name]
        if name in summed:
            if sums is None:
                prover.finish()
                proved = {case: results[case] for case in prover.cases if not prover.ledgers[case].failed}
                sums = Sums(prover.frame.model, proved)
            as_sum = sums.check(name, factors[name], result)
        if as_sum:
            prover.ledgers[name] = as_sum
            result.release()
        else:
            prover.add(name, factors[name], result)
    prover.finish()
    return tuple(prover.ledgers[name] for name in factors)


def _combinations(model: "femcore.Model", results: "femcore.Results") -> dict[str, Mapping[str, float]]:
    """All that the model lists. Of those that are too many to list, the ones that the results hold."""
    every = model.combinations
    if all(isinstance(names, tuple) for names in model.envelopes.values()):
        return dict(every)
    return {name: every[name] for name in results if name in every}


class _Prover:
    """Holds what all results of one model share. Those that break at the same places are checked in batches."""

    def __init__(self, model: "femcore.Model") -> None:
        self.frame = frame = Frame(model)
        self.cases = {name: read_case(frame, case) for name, case in model.cases.items()}
        self.loops = Loops(frame)
        self.sharing = Sharing(frame) if frame.linear else None
        self.ledgers: dict[str, Ledger] = {}
        self._waiting: dict[str, tuple[Mapping[str, float], femcore.Result]] = {}
        self._scales: dict[str, Array] = {}
        self._fine = [] if frame.linear else np.flatnonzero(is_fine(frame)).tolist()
        self._breaks: dict[int, list[float]] = {}
        self._cut_for = set(self.cases) if frame.linear else set()
        self._pieces = cut(frame, self.cases.values()) if frame.linear else None

    def add(self, name: str, factors: Mapping[str, float], result: "femcore.Result") -> None:
        """Its ledger is there after `finish` at the latest."""
        # Where the ground lets go, and how fast an axial force bends a member, depend on the result.
        breaks = {index: result.member(self.frame.names[index]).breaks.tolist() for index in self._fine}
        if breaks != self._breaks:
            self.finish()
            self._breaks, self._cut_for, self._pieces = breaks, set(), None
        self._waiting[name] = factors, result
        points = sum(pieces.s.size for pieces in self._pieces or ()) or _POINTS_AT_ONCE
        if self.frame.large or (len(self._waiting) + 1) * points > _POINTS_AT_ONCE:
            self.finish()

    def finish(self) -> None:
        if not self._waiting:
            return
        ledgers, (factors, results) = Ledgers(self._waiting), zip(*self._waiting.values(), strict=True)
        if self._pieces is None or not all(self._cut_for.issuperset(each) for each in factors):
            self._cut_for.update(*factors)
            self._pieces = cut(self.frame, (self.cases[case] for case in self._cut_for), self._breaks)
        if self.frame.large:
            self._check_deformed(ledgers.each[0], self._pieces, factors[0], results[0])
        else:
            self._check(ledgers, self._pieces, factors, Batch(self.frame, self.cases, factors, results))
        self.ledgers.update(zip(self._waiting, ledgers.each, strict=True))
        self._waiting.clear()
        for result in results:
            result.release()

    def _check(self, ledgers: Ledgers, pieces: list[Pieces], factors: _Factors, batch: Batch) -> None:
        frame = self.frame
        members = Members(frame, pieces, batch)
        tolerances = Tolerances(frame, members, self._scales_for(factors, scales_of(frame, members, batch)))
        joints = Joints(frame, batch, members, tolerances)
        pulls = np.zeros((len(batch), len(frame.nodes)), complex)
        for number, ledger in enumerate(ledgers.each if frame.cables else ()):
            loads = combine(frame, self.cases, factors[number])
            pulls[number] = check_cables(ledger, frame, loads, batch.results[number], tolerances.of_one(number))
        joints.check_nodes(ledgers, pulls)
        self.loops.check(ledgers, members, joints, tolerances, batch.displacements[..., 2])
        _check_members(ledgers, frame, members, tolerances)
        joints.check_laws(ledgers)
        for ledger, result, limits in zip(ledgers.each, batch.results, tolerances.members.force, strict=True):
            _check_pretension(ledger, frame, result, limits)
        if self.sharing:
            self.sharing.check(ledgers, members, tolerances)

    def _check_deformed(
        self, ledger: Ledger, pieces: list[Pieces], factors: Mapping[str, float], result: "femcore.Result"
    ) -> None:
        frame = self.frame
        proof = DeformedProof(frame, tightened(frame, combine(frame, self.cases, factors), result), result, ledger)
        proof.check(pieces)
        _check_pretension(ledger, frame, result, np.full(len(frame.names), proof.floor.force))

    def _scales_for(self, factors: _Factors, own: Scales) -> Scales:
        """A sum of results has the round-off of its parts, even where they cancel."""
        if not self.frame.linear:
            return own
        rows = np.hstack(own)
        for name, parts, row in zip(self._waiting, factors, rows, strict=True):
            if name in self.cases:
                self._scales[name] = row
            else:
                row[:] = np.maximum(row, sum(abs(factor) * self._scales[case] for case, factor in parts.items()))
        return Scales(*rows.T[..., None])


def _check_pretension(ledger: Ledger, frame: Frame, result: "femcore.Result", limits: Array) -> None:
    for bar in frame.tightened:
        wanted = frame.model.members[frame.names[bar]].pretension
        if wanted and wanted.case == ledger.result:
            miss, limit = result.end_forces[frame.rows[bar], 0] - wanted.force, limits[bar]
            ledger.enter_one("members", "N is not its pretension", miss, limit, frame.member_place(bar))


def _check_members(ledgers: Ledgers, frame: Frame, members: Members, tolerances: Tolerances) -> None:
    equations = (
        ("members", "N and V do not balance its load"),
        ("members", "M does not follow from V"),
        ("displacements", "ux and uy do not follow from its strains"),
        ("displacements", "rz does not follow from its curvature"),
    )
    for (check, fault), miss, limit in zip(equations, members.misses, tolerances.members, strict=True):
        ledgers.enter(check, fault, miss, limit, frame.member_place)
    if frame.ground.any() or members.pressure_miss.any():
        share = np.where(frame.lifts, _EDGE_OF_CONTACT, tolerances.share)
        limit = frame.ground * (share * members.largest_shift + tolerances.floor.shift)
        ledgers.enter(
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
