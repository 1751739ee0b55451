"""What `design` returns."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from femcore.analysis.design.global_analysis import GlobalAnalysis
from femcore.analysis.design.limits import LimitCheck
from femcore.analysis.design.working import Check, shown_utilisation
from femcore.analysis.modal.stability import FIRST_ORDER_SUFFICES
from femcore.display import Displayed
from femcore.errors import listing
from femcore.results.results import heading
from femcore.structure.structure import Structure

__all__ = ["Design", "MemberDesign"]

NOT_COVERED = (
    "Joints, web panels and bases; holes; webs under concentrated loads; fatigue; fire; a runway's torsion and side "
    "loads; and the purlins, stays and bracing that the restraints stand for, are not checked."
)
PROVENANCE = "The clauses were checked against published examples, and not against the text of the standard."


@dataclass(frozen=True)
class MemberDesign:
    """`checks` holds the worst of each kind; the other figures are those of the one that governs. Unless `complete`,
    some check could not be made, and the true utilisation may be higher."""

    name: str
    section: str
    checks: tuple[Check, ...] = field(repr=False)
    complete: bool = True

    @property
    def governing(self) -> Check:
        greatest = max(check.utilisation for check in self.checks)
        return next(check for check in self.checks if check.utilisation >= greatest * (1 - 1e-9))

    @property
    def utilisation(self) -> float:
        return self.governing.utilisation

    @property
    def clause(self) -> str:
        return self.governing.clause

    @property
    def by(self) -> str:
        return self.governing.by

    @property
    def x(self) -> float:
        return self.governing.x

    @property
    def section_class(self) -> int | None:
        return self.governing.section_class

    def to_dict(self) -> dict[str, Any]:
        found = {"utilisation": self.utilisation, "clause": self.clause, "by": self.by, "x": self.x}
        found |= {"class": self.section_class, "section": self.section, "complete": self.complete}
        return found | {"checks": [check.to_dict() for check in self.checks]}


@dataclass(frozen=True)
class Design(Displayed):
    """`unchecked` says in sentences what could not be checked, and `unchecked_members` names those members.
    `out_of_scope` names the members of concrete or timber. `order` and `lean` are those of the analysis made."""

    members: Mapping[str, MemberDesign] = field(repr=False)
    limits: Mapping[str, LimitCheck] = field(repr=False)
    unchecked: tuple[str, ...]
    unchecked_members: tuple[str, ...] = field(repr=False)
    out_of_scope: tuple[str, ...]
    critical_factor: float | None
    critical_by: str | None = field(repr=False)
    order: int
    lean: float
    assumptions: tuple[str, ...] = field(repr=False)
    warnings: tuple[str, ...] = field(repr=False)
    _structure: Structure = field(repr=False)

    @property
    def utilisation(self) -> float:
        """The largest, of the members and the limits."""
        return max((each.utilisation for each in self._checked), default=0.0)

    @property
    def _checked(self) -> list[MemberDesign | LimitCheck]:
        return [*self.members.values(), *self.limits.values()]

    @property
    def passed(self) -> bool:
        return self.utilisation <= 1 and not self.unchecked

    @property
    def verdict(self) -> str:
        """A few sentences, which say how far they reach."""
        checked: dict[str, Mapping[str, MemberDesign | LimitCheck]] = {"member": self.members, "limit": self.limits}
        failing = {kind: sum(each.utilisation > 1 for each in found.values()) for kind, found in checked.items()}
        if any(failing.values()):
            counts = " and ".join(_count(count, kind) for kind, count in failing.items() if count)
            parts = [f"Fails: {counts} above 1."]
        elif self.unchecked:
            parts = ["Does not pass: not everything could be checked."]
        elif not self.members:
            parts = ["No member was checked: none is of steel."]
        else:
            reach = f" and {_count(len(self.limits), 'limit')} on movement" if self.limits else ""
            parts = [f"Passes: {_count(len(self.members), 'steel member')} by EN 1993-1-1{reach}."]
        if self.members or self.limits:
            worst = max(self._checked, key=lambda each: round(each.utilisation, 9))
            what = f"'{worst.name}', by {worst.clause}" if isinstance(worst, MemberDesign) else f"limit '{worst.name}'"
            parts.append(
                f"The largest utilisation is {shown_utilisation(worst.utilisation)}, of {what}, under '{worst.by}'."
            )
        if self.unchecked and any(failing.values()):
            parts.append("Not everything could be checked.")
        if self.out_of_scope and self.members:
            parts.append(f"This says nothing of the {_count(len(self.out_of_scope), 'member')} of concrete or timber.")
        if not self.limits:
            parts.append("Sag and sway are not checked, since the model states no limits.")
        return " ".join([*parts, *_left_out(self._structure)])

    def to_dict(self) -> dict[str, Any]:
        factor = None if self.critical_factor == math.inf else self.critical_factor
        return {
            **heading(self._structure),
            "passed": self.passed,
            "utilisation": self.utilisation,
            "verdict": self.verdict,
            "unchecked": list(self.unchecked),
            "out_of_scope": list(self.out_of_scope),
            "analysis": {"critical_factor": factor, "by": self.critical_by, "order": self.order, "lean": self.lean},
            "members": {name: member.to_dict() for name, member in self.members.items()},
            "limits": {name: limit.to_dict() for name, limit in self.limits.items()},
            "assumptions": list(self.assumptions),
            "warnings": list(self.warnings),
        }


def assumptions_of(analysis: GlobalAnalysis) -> tuple[str, ...]:
    data, factor = analysis.structure.data, analysis.critical_factor
    rules, theory = data.design, ("first", "second", "third")[analysis.order - 1]
    checked = len(set(analysis.loadings.names))
    found = [f"Members are checked under '{rules.ultimate}'."]
    if checked < analysis.considered:
        found[0] += f" Of its combinations, the {checked} that lead in an estimate of some check are worked through."
    if factor is None or factor == math.inf:
        found.append(f"The forces are of {theory} order.")
    elif analysis.order == 1 and not analysis.sways:
        found.append(
            "The forces are of first order: supports hold both ends of each span, so that 6.3 covers the rest."
        )
    else:
        side = "below" if factor < FIRST_ORDER_SUFFICES else "not below"
        found.append(
            f"The forces are of {theory} order. The frame's critical factor is {factor:.3g}, {side} 10 (5.2.1)."
            + " That leaves out bars that buckle between their two hinges, which 6.3 covers." * analysis.has_bars
        )
    if analysis.lean:
        found.append(f"The frame leans by 1/{1 / analysis.lean:.0f} to either side, as equivalent forces (5.3.2).")
    elif analysis.loadings.loads.sway.any():
        found.append("The frame leans as the model's own cases say.")
    elif analysis.sways:
        found.append("No lean is added to the model's own loads.")
    if analysis.order == 3:
        found.append("The forces count large displacements. The buckling checks rest on linear buckling.")
    curves: str = rules.lateral_torsional
    if curves == "6.3.2.3":
        curves += f" with λLT,0 = {rules.lambda_LT0:g}, β = {rules.beta:g} and f = 1"
    found.append(f"γM0 = {rules.gamma_M0:g}, γM1 = {rules.gamma_M1:g}, η = {rules.eta:g}; χLT by {curves}; annex B.")
    found.append(
        "Out of the plane, only the supports, as forks, and the model's restraints hold the frame. A load without a "
        "level acts on the axis" + (", and wheels run on the upper face." if data.moving else ".")
    )
    if any(member.type == "truss" for member in data.members.values()):
        found.append(
            "Truss bars of one section in line are one chord, unbroken sideways. Two angles act as one. A rod in "
            "tension hangs under its own weight without bending."
        )
    return (*found, NOT_COVERED, PROVENANCE)


def _left_out(structure: Structure) -> Iterator[str]:
    """What the model holds, or a hall must, that the members were not checked for."""
    data, rules = structure.data, structure.data.design
    loads = {name: case for name, case in data.cases.items() if case.self_weight or case.loads} | data.moving
    checked = structure.envelopes.get(rules.ultimate, (rules.ultimate,))
    if rules.ultimate in structure.sets:  # too many to go through, and all made from the kinds
        acting = {name for name, load in loads.items() if load.kind != "none"}
    else:
        parts = (structure.combinations.get(name, {name: 1.0}) for name in checked)
        acting = {name for factors in parts for name, factor in factors.items() if factor}
    if idle := [name for name in loads if name not in acting]:
        yield f"No member is checked for {listing(idle)}, which '{rules.ultimate}' leaves out."
    uses = [rules.ultimate, rules.serviceability, *(limit.under for limit in data.limits.values() if limit.under)]
    used = {name for use in uses if use not in structure.sets for name in structure.envelopes.get(use, (use,))}
    if unused := [name for name in data.combinations if name not in used]:
        yield f"Of the written combinations, nothing is checked under {listing(unused)}."
    if data.site and not any(case.self_weight for case in data.cases.values()):
        yield "The members' own weight is left out, since no case has `self_weight`."
    if min(rules.gamma_M0, rules.gamma_M1) < 1:
        yield "A partial factor γM is below 1, which overstates the resistance."


def _count(count: int, what: str) -> str:
    return f"{count} {what}{'' if count == 1 else 's'}"
