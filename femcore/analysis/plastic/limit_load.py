"""Rigid-plastic collapse of a case, a combination or an envelope."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from femcore.analysis import warnings
from femcore.analysis.modal.least_factor import about_shortlist, least_factor, standing_candidates
from femcore.analysis.non_linear.driver import settle
from femcore.analysis.non_linear.pretension import unstressed_lengths
from femcore.analysis.plastic.capacities import Capacity, capacities
from femcore.analysis.plastic.programme import Mechanism, Programme
from femcore.analysis.plastic.statics import Statics
from femcore.analysis.plastic.ties import find_ties, with_weight_on_ends
from femcore.arrays import Floats
from femcore.builder import Model, structure_of
from femcore.display import Displayed
from femcore.errors import FemcoreError, ModelError, listing
from femcore.kernels import records as r
from femcore.progress import counted_off
from femcore.results.results import heading
from femcore.structure.structure import Frame, Structure
from femcore.system.mechanism import require_sound
from femcore.system.mesh import Mesh

__all__ = ["Collapse", "Hinge", "collapse"]

_RIGID_ENOUGH = 10.0  # the critical factor over the plastic one
_NO_MOMENT = 1e-6  # of Mp


class Hinge(NamedTuple):
    """A plastic hinge (`quantity` "M") or a bar that yields ("N"). `work` is its share of the plastic work."""

    member: str
    x: float
    quantity: str
    value: float
    work: float


@dataclass(frozen=True)
class Collapse(Displayed):
    """`axial_forces` are those at the `hinges`. Of an `envelope`, `name` is the combination that governs, and
    `notes` say if not all were tried."""

    name: str
    factor: float
    hinges: list[Hinge]
    warnings: tuple[str, ...]
    _structure: Structure = field(repr=False)
    axial_forces: list[float] = field(default_factory=list, repr=False)
    interaction: bool = True
    envelope: str | None = None
    notes: tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        return {
            **heading(self._structure),
            "case": self.name,
            **({"envelope": self.envelope} if self.envelope else {}),
            "factor": self.factor,
            "hinges": [hinge._asdict() | {"N": N} for hinge, N in zip(self.hinges, self.axial_forces, strict=True)],
            "interaction": self.interaction,
            **({"notes": list(self.notes)} if self.notes else {}),
            "warnings": list(self.warnings),
        }


def collapse(model: Model, name: str, *, interaction: bool = True) -> Collapse:
    """The factor on all loads of a case or combination at which a mechanism forms; of an envelope, the least.

    N lowers Mp wherever Np is known. Without `interaction`, beams yield in bending alone and truss bars at their Np.
    Supports and springs do not yield. Temperature, misfit and settlement do not change the factor.
    """
    structure = structure_of(model)
    frame, names = structure.frame, standing_candidates(structure, name, "collapse")
    for member in [*frame.cables, *np.flatnonzero(frame.properties["ground"])]:
        what = "a cable" if member in frame.cables else "a foundation"
        raise ModelError(
            f"members.{frame.element_names[member]}: collapse does not support {what}. Use bars and supports."
        )
    require_sound(structure)
    by, least = name, None
    for programme, elastic in counted_off(
        _most_stressed_first(structure, names, interaction), "combinations", len(names)
    ):
        known = least.factor * (1 - 1e-7) if least else np.inf
        if least and elastic is not None and not len(programme.overstressed(known * elastic).shares):
            continue  # the elastic forces already show that it carries more
        if (found := programme.solve(known)) is not None and found.factor < known:
            by, least = programme.name, found
    if least is None:
        raise ModelError(
            f"collapse: no factor on '{name}' makes a mechanism, since it needs no bending and nothing yields. "
            "Check its loads; axial force alone yields a beam only with interaction, and where Np is known."
        )
    hinges, axial_forces = _hinges(frame, least)
    notes = warnings.about_model(structure) + _notes(structure, by, hinges, axial_forces, interaction)
    notes += _about_buckling(structure, names, least.factor)
    warnings.announce(notes)
    envelope = None if names == (name,) else name
    reach = about_shortlist(structure, name, names, "that give the greatest elastic forces")
    return Collapse(by, least.factor, hinges, tuple(notes), structure, axial_forces, interaction, envelope, reach)


def _most_stressed_first(
    structure: Structure, names: Sequence[str], interaction: bool
) -> Iterator[tuple[Programme, Floats | None]]:
    """Each combination's programme, and the values that the elastic solution gives its unknowns, if there is one."""

    @cache
    def limits(strings: frozenset[int]) -> list[Capacity]:
        return list(capacities(structure, Mesh(structure.frame, structure.loads.table), interaction, strings))

    def prepared(name: str) -> tuple[Programme, Floats | None]:
        loads, tension, elastic = structure.loads_of(name, "collapse"), np.zeros(len(structure.frame.members)), None
        try:
            solution = settle(structure, name, loads, 1, unstressed_lengths(structure)).solution
        except FemcoreError:  # such as a rigid member that is heated, which does not concern collapse
            pass
        else:
            tension = solution.end_forces[0, :, ::3].mean(axis=1)
            elastic = np.append(solution.state.elements["end_force"][0], 1.0)
        ties, strings = find_ties(structure, loads, tension)
        statics = Statics(structure, with_weight_on_ends(structure, loads, ties))
        return Programme(statics, limits(strings), name), elastic

    def usage(name: str) -> float:
        programme, elastic = prepared(name)
        return np.inf if elastic is None else round(programme.usage(elastic).max(initial=0.0), 9)

    return map(prepared, sorted(names, key=usage, reverse=True) if len(names) > 1 else names)


def _hinges(frame: Frame, mechanism: Mechanism) -> tuple[list[Hinge], list[float]]:
    """With their axial forces. Limits on either side of one hinge share its work, and are merged."""
    reached = []
    for capacity, x, (N, M), work in zip(*mechanism[1:], strict=True):
        lever = np.ptp(capacity.outline[:2, :, 0])
        bends = abs(M) * capacity.per_force[1] > _NO_MOMENT * abs(N) * capacity.per_force[0] * lever
        reached.append(
            (capacity.member, "M" if bends else "N", float(x), float(M if bends else N), float(work), float(N))
        )
    hinges: list[Hinge] = []
    axial_forces = []
    for member, quantity, x, value, work, N in sorted(reached):
        name, last = frame.element_names[member], hinges[-1] if hinges else None
        reach = frame.properties["length"][member] * (1e-3 if quantity == "M" else 2)
        if last and (last.member, last.quantity) == (name, quantity) and last.value * value > 0 and x - last.x < reach:
            hinges[-1] = last._replace(x=(last.x * last.work + x * work) / (last.work + work), work=last.work + work)
        else:
            hinges.append(Hinge(name, x, quantity, value, work))
            axial_forces.append(N)
    return hinges, axial_forces


def _notes(
    structure: Structure, name: str, hinges: list[Hinge], axial_forces: list[float], interaction: bool
) -> list[str]:
    frame, table, notes = structure.frame, structure.loads_of(name, "collapse").table, []
    unknown_Np = {member for member, index in frame.members.items() if frame.section_of(index).Np is None}
    if bars := [bar for bar, member in structure.data.members.items() if member.type == "truss" and bar in unknown_Np]:
        notes.append(f"The bars {listing(bars)} have neither Np nor fy, so they never yield here.")
    loaded = [h.member for h, N in zip(hinges, axial_forces, strict=True) if abs(N) * frame.size > 10 * abs(h.value)]
    if interaction and (beams := [member for member in dict.fromkeys(loaded) if member in unknown_Np]):
        notes.append(f"The members {listing(beams)} have neither Np nor fy, so their axial force does not lower Mp.")
    if structure.data.analysis.order > 1 or table["values"][table["kind"] == r.IMPERFECTION].any():
        notes.append("The collapse factor is of first order: it counts neither deflections nor imperfections.")
    if beyond := [frame.node_names[node] for node, bearing in structure.supports.lifting.items() if bearing.gap]:
        notes.append(
            f"Collapse takes the gaps at the supports {listing(beyond)} as closed. If the structure must not move so "
            "far, leave those supports out."
        )
    if any(hinge.quantity == "N" and hinge.value < 0 for hinge in hinges):
        notes.append("A bar yields in compression; whether it buckles first is not checked.")
    return notes


def _about_buckling(structure: Structure, names: Sequence[str], plastic: float) -> list[str]:
    try:
        elastic = least_factor(structure, names)
    except FemcoreError as error:
        return [f"Whether it buckles before it collapses could not be checked. {error}"]
    if elastic.factor >= _RIGID_ENOUGH * plastic:
        return []
    return [
        f"Collapse leaves out buckling, and the critical factor is only {elastic.factor:.3g}, under '{elastic.name}'. "
        f"The two together give about {1 / (1 / plastic + 1 / elastic.factor):.3g} (Merchant-Rankine), not "
        f"{plastic:.3g}. Check the members in second order, or stiffen the structure."
    ]
