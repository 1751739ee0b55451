"""`design`: every steel member and every limit of a model, and the verdict."""

from collections.abc import Mapping
from contextlib import suppress

import numpy as np

from femcore.analysis import warnings
from femcore.analysis.design.buckling_checks import InPlane, LengthCheck, UniformLength, VaryingLength
from femcore.analysis.design.critical import CriticalFactors
from femcore.analysis.design.global_analysis import GlobalAnalysis
from femcore.analysis.design.lengths import Length, lengths_of
from femcore.analysis.design.limits import LimitCheck, check_limits
from femcore.analysis.design.members import CheckedMember
from femcore.analysis.design.section_checks import section_checks
from femcore.analysis.design.steel import Steel
from femcore.analysis.design.verdict import Design, MemberDesign, assumptions_of
from femcore.analysis.design.working import Check
from femcore.analysis.lateral.forces import Sampler
from femcore.analysis.lateral.mesh import is_steel
from femcore.analysis.modal.least_factor import Least
from femcore.analysis.modal.stability import about_snap_through, first_limit
from femcore.builder import Model, structure_of
from femcore.errors import ConvergenceError, FemcoreError, MechanismError, listing
from femcore.model.units import unit_size
from femcore.progress import counted_off
from femcore.structure.structure import Structure
from femcore.system.mechanism import require_sound

__all__ = ["design"]

_CONCRETE_AND_TIMBER = (3e9, 60e9)  # E, in Pa
_SNAP_MARGIN = 3.0  # at a third of their limit load, two flat bars carry 8 % more than in first order
_EARLIEST_SNAP = 0.15  # of the critical factor; two flat bars snap at 0.19


def design(model: Model) -> Design:
    """Check the steel members by EN 1993-1-1, and the movements against the model's limits."""
    found = design_structure(structure_of(model))
    warnings.announce(found.warnings)
    return found


def design_structure(
    structure: Structure, screened: bool = True, limits: Mapping[str, LimitCheck] | None = None, snaps: bool = True
) -> Design:
    """Without `screened`, every combination is checked on every length, which is far slower.

    `limits` spares checking them again. Without `snaps`, nothing is asked about snapping through.
    """
    require_sound(structure)
    unmoved = []
    try:
        limits = check_limits(structure, screened) if limits is None else limits
    except (MechanismError, ConvergenceError) as error:
        limits, unmoved = {}, [f"The limits on movement, since the frame has no result in service. {error}"]
    analysis = GlobalAnalysis(structure, screened)
    checker, frame, data = _Checker(analysis), structure.frame, structure.data
    members, outside, reasons = {}, [], dict[str, list[str]]()
    for name, index in counted_off(frame.members.items(), "members checked", len(frame.members)):
        given, material = data.members[name], frame.section_of(index).material
        if _CONCRETE_AND_TIMBER[0] < material.E * float(unit_size(data.units, 1, -2)) < _CONCRETE_AND_TIMBER[1]:
            outside.append(name)
            continue
        haunches = (given.haunches.start, given.haunches.end) if given.haunches else ()
        names = [given.section] if isinstance(given.section, str) else list(given.section)
        names += [haunch.section for haunch in haunches if haunch and haunch.section]
        strengths = [frame.sections[each].material.fy or 0.0 for each in names]
        checks: list[Check] = []
        reason: str | None
        if not is_steel(material, structure) and given.type != "cable":
            reason = f"the material of section '{names[0]}' is neither steel nor concrete nor timber, by its E."
        elif not min(strengths):
            reason = _without_strength(structure, names[strengths.index(0.0)])
        else:
            checks, reason = checker.check(index, min(strengths))
        if reason:
            reasons.setdefault(reason, []).append(name)
        if checks:
            members[name] = MemberDesign(name, names[0], tuple(checks), complete=not reason)
    unchecked = [f"Member{'s' * (len(names) > 1)} {listing(names)}: {reason}" for reason, names in reasons.items()]
    snapping, too_near = _snap_through(structure, analysis.least) if snaps else ([], [])
    unchecked += too_near
    return Design(
        members=members,
        limits=limits,
        unchecked=(*analysis.problems, *unchecked, *unmoved),
        unchecked_members=tuple(name for names in reasons.values() for name in names),
        out_of_scope=tuple(outside),
        critical_factor=analysis.critical_factor,
        critical_by=analysis.least.name if analysis.least else None,
        order=analysis.order,
        lean=analysis.lean,
        assumptions=assumptions_of(analysis),
        warnings=tuple(warnings.about_model(structure) + warnings.about_sliding_joints(frame) + snapping),
        _structure=structure,
    )


def _without_strength(structure: Structure, section: str) -> str:
    grade = structure.data.sections[section].material
    if grade not in structure.data.materials:
        return (
            f"section '{section}' is too thick for {grade} to have an fy (table 3.1 ends at 80 mm). Give the maker's."
        )
    return f"the material of section '{section}' has no fy. Give it, or name a grade, which has one up to 80 mm."


def _snap_through(structure: Structure, least: Least | None) -> tuple[list[str], list[str]]:
    """Warnings, and what cannot be checked: near its limit point a flat roof has far greater forces than first or
    second order gives."""
    if least is None or least.factor * _EARLIEST_SNAP >= _SNAP_MARGIN:
        return [], []
    likely = about_snap_through(structure, least)
    if not likely or structure.data.analysis.order == 3:
        return likely, []
    if not structure.is_moving(least.name):
        with suppress(FemcoreError):
            Sampler(structure, structure.loads, _SNAP_MARGIN * structure.factor_rows([least.name]), [least.name], 3)
            return [], []  # it bears that much with large displacements
    kind, factor = first_limit(structure, least.name)
    if kind != "limit point" or factor is None or factor >= _SNAP_MARGIN:
        return likely, []
    return likely, [
        f"The frame snaps through at {factor:.3g} times '{least.name}', so these forces are too small. "
        "Set order = 3 in [analysis], or stiffen it."
    ]


class _Checker:
    def __init__(self, analysis: GlobalAnalysis) -> None:
        self._analysis, self._sections = analysis, dict[str, Steel | None]()
        self._lengths, self._factors = lengths_of(analysis.system), CriticalFactors(analysis.system, analysis.forces)
        self._critical, self._system_lengths = analysis.critical_forces()
        spans = [run for run in analysis.runs if run.is_one_member and run.supported and not run.is_curved]
        self._braced = {int(analysis.mesh.member[run.elements[0]]) for run in spans}

    def check(self, index: int, fy: float) -> tuple[list[Check], str | None]:
        """The worst check of each kind, and why the member is not checked in full."""
        member = CheckedMember(self._analysis, index, fy, self._sections)
        checks, obstacle = section_checks(member), member.obstacle()
        if obstacle or member.steel is None or index in self._analysis.mesh.strings:
            return checks, obstacle
        in_plane = InPlane(member, self._critical, self._system_lengths, index in self._braced)
        lengths = [self._length_check(member, each, in_plane) for each in self._lengths if each.member == index]
        values = [length.evaluate(self._factors) for length in lengths]
        for title in sorted({title for each in values for title in each}, reverse=True):
            length, row = self._settle(lengths, values, title)
            if length.values["loose"][row]:
                return checks, (
                    "nothing keeps this part of the frame from moving out of the plane. Supports are only forks, and "
                    "a hinge passes no lateral bending. Add what holds it to [restraints]."
                )
            if not all(np.isfinite(each.get(title, 0.0)).all() for each in values):
                return checks, "its buckling resistance has no finite value. Check its section and its units."
            if values[lengths.index(length)][title][row] > 0:
                checks.append(length.explain(title, row))
        return checks, None

    def _settle(self, lengths: list[LengthCheck], values: list[dict], title: str) -> tuple[LengthCheck, int]:
        """Rough factors give upper bounds. The greatest is made exact, until the greatest is exact already."""
        while True:
            number = max((i for i, each in enumerate(values) if title in each), key=lambda i: values[i][title].max())
            length, ranked = lengths[number], (-values[number][title]).argsort(kind="stable")
            for problem in length.problems_in(title):
                self._factors.refine(length.length, problem, length.rows[ranked])
            if not length.is_outdated(self._factors, index := int(ranked[0])):
                return length, index
            values[number] = length.evaluate(self._factors)

    def _length_check(self, member: CheckedMember, length: Length, in_plane: InPlane) -> LengthCheck:
        mesh = self._analysis.mesh
        A, I = mesh.sections.A[length.elements], mesh.sections.I[length.elements]
        if mesh.frame.curvature(member.index) or np.ptp(A) > 1e-9 * A.max() or np.ptp(I) > 1e-9 * I.max():
            return VaryingLength(member, length, in_plane)
        alone = sum(other.part == length.part for other in self._lengths) == 1
        return UniformLength(member, length, in_plane, forked=alone and self._between_forks(length))

    def _between_forks(self, length: Length) -> bool:
        return self._analysis.system.is_forked(length.elements.start, 0) and self._analysis.system.is_forked(
            length.elements.stop - 1, 1
        )
