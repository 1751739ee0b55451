"""The least critical factor of a model, and what an engineer should make of it."""

import math
from dataclasses import replace

import numpy as np

from femcore.analysis import warnings
from femcore.analysis.governing import nearest_to_buckling
from femcore.analysis.modal.least_factor import Least, about_snapping, least_factor
from femcore.errors import FemcoreError, listing
from femcore.kernels import records as r
from femcore.results.fields import Fields
from femcore.results.stability import Stability
from femcore.structure.structure import Structure
from femcore.system.critical import pin_ended_bars
from femcore.system.mechanism import free_motion

FIRST_ORDER_SUFFICES = 10.0  # EN 1993-1-1, 5.2.1 (3)
_SAME = 1e-6
_STABLE = "Each result is stable under its own load, or it would be refused."
_AT_REST = 1e-3  # of a mode's largest displacement


def stability_of(structure: Structure) -> Stability:
    """Over the generated ultimate combinations; without those, all combinations; without those, the cases."""
    frame, names = structure.frame, covered(structure)
    if not names:
        return Stability(reason="The model has no load.")
    if structure.data.analysis.order == 3 and free_motion(frame, structure.supports) is not None:
        return Stability(reason="To first order the structure is a mechanism.", notes=(_STABLE,))
    try:
        return _with_written_combinations(structure, _from_least(structure, names, least_factor(structure, names)))
    except FemcoreError as error:
        reason = str(error)
    if structure.data.analysis.order > 1:
        return Stability(reason=reason, notes=(_STABLE,))
    cure = "Set order = 2 in [analysis], which refuses a load past buckling."
    return Stability(reason=reason, warnings=(f"Stability is not checked. {reason} {cure}",))


def covered(structure: Structure) -> list[str]:
    generated = [name for name in structure.envelopes if name not in structure.data.envelopes]
    if "ULS" in generated:
        return list(nearest_to_buckling(structure, "ULS"))
    combinations = [
        *structure.data.combinations,
        *(n for each in generated for n in nearest_to_buckling(structure, each)),
    ]
    return combinations or [*structure.cases, *structure.data.moving]


def _with_written_combinations(structure: Structure, found: Stability) -> Stability:
    """The factor is that of the generated combinations, but one of the model's own must not buckle unnoticed."""
    names = list(structure.data.combinations)
    if not names or "ULS" not in structure.envelopes or "ULS" in structure.data.envelopes:
        return found
    try:
        least = least_factor(structure, names)
    except FemcoreError as error:
        return replace(found, notes=(*found.notes, f"The written combinations are not covered. {error}"))
    if least.factor >= (found.factor or math.inf) * (1 - _SAME):
        return found
    written = _from_least(structure, names, least)
    note = f"That is of the generated combinations: the written one '{least.name}' has only {least.factor:.3g}."
    said = found.warnings + written.warnings if found.buckles else written.warnings + found.warnings
    return replace(found, notes=(note, *found.notes), warnings=said)


def _from_least(structure: Structure, names: list[str], least: Least) -> Stability:
    notes = warnings.about_bars_in_compression(structure.frame, least.compressed)
    notes += warnings.about_sliding_joints(structure.frame)
    if structure.sets:
        notes.append("The combinations are too many to list, so those that compress the members most were tried.")
    if least.factor == math.inf:
        reason = "The frame as a whole does not buckle." if least.compressed.any() else "Nothing is in compression."
        return Stability(reason=reason, combinations=len(names), notes=tuple(notes))
    bars = pin_ended_bars(structure.frame, structure.supports).tolist()
    bar = _buckling_alone(least, bars)
    whole = least if bar is None else least_factor(structure, names, straight=bars)
    if moving := [name for name in dict.fromkeys((least.name, whole.name)) if structure.is_moving(name)]:
        notes.append(
            f"Under {listing(moving)} each member takes the greatest compression that the wheels can give it, all at "
            "once, so the true factor is at least this."
        )
    found = Stability(least.factor, least.name, combinations=len(names), notes=tuple(notes))
    if bar is not None:
        found = replace(found, bar=structure.frame.element_names[bar])
    if whole.factor < math.inf:
        found = replace(found, frame_factor=whole.factor, frame_by=whole.name)
    order = structure.data.analysis.order
    snapping = about_snap_through(structure, whole) if order != 2 else []  # second order has its own word on it
    return replace(found, warnings=(*_warnings(found, order), *snapping))


def about_snap_through(structure: Structure, least: Least) -> list[str]:
    """Where it is likely; with large displacements, at which factor."""
    likely = about_snapping(structure, least)
    # That estimate is of first order, and so blind to the imperfections that bring an arch's limit down.
    if not (likely or least.factor < FIRST_ORDER_SUFFICES) or structure.data.analysis.order < 3:
        return likely
    kind, factor = first_limit(structure, least.name)
    if factor is None or (not likely and factor >= 0.97 * least.factor):
        return likely
    return [
        f"Under '{least.name}' the load path has its first {kind} at the factor {factor:.3g}. Go by that "
        f"where it is less than the critical factor {least.factor:.3g}, which leaves the change of geometry out."
    ]


def first_limit(structure: Structure, name: str) -> tuple[str | None, float | None]:
    """The kind and the factor of the load path's first limit; neither if it has none, or cannot be followed."""
    from femcore.analysis.large.limit import LimitLoad

    try:
        found = LimitLoad(structure, name)
    except FemcoreError:
        return None, None
    return found.kind, found.factor


def _buckling_alone(least: Least, bars: list[int]) -> int | None:
    """The pin-ended bar that bows in the first mode while all nodes stay in their places."""
    if not bars or least.spectrum is None:
        return None
    mode = least.spectrum.modes[0].solution
    fields = Fields(mode.mesh, mode.polynomials)
    moves = np.abs([fields.all_extremes(row)[:, :, 0] for row in (r.UX, r.UY)]).max(axis=(0, 2))
    still = np.abs(mode.displacements[0, :, :2]).max() <= _AT_REST * moves.max()
    return int(moves.argmax()) if still and moves.argmax() in bars else None


def _warnings(found: Stability, order: int) -> list[str]:
    if order == 3 and found.buckles:
        return [
            f"'{found.by}' lies past the linear buckling load, whose factor is {found.factor:.3g}. The results hold "
            "for the buckled shape, as long as the material stays elastic: check the stresses."
        ]
    of_bar, of_frame = [], []
    due = FIRST_ORDER_SUFFICES if order == 1 else 1.0
    if found.bar is not None and found.factor is not None and found.factor <= due:
        if found.buckles:
            of_bar.append(
                f"Bar '{found.bar}' buckles before it carries '{found.by}': its critical factor is "
                f"{found.factor:.3g}, so these results do not hold. Give it a stiffer section, or brace it."
            )
        else:
            of_bar.append(
                f"Bar '{found.bar}' has a critical factor of {found.factor:.3g} under '{found.by}', so it may fail "
                "before its stress reaches fy. Check it as a strut (design), or set order = 2 and give it a bow."
            )
    factor, by = found.frame_factor or math.inf, found.frame_by
    if factor <= 1:
        of_frame.append(
            f"The structure buckles before it carries '{by}': its critical factor is {factor:.3g}, so these results "
            "do not hold. Stiffen or brace it, or reduce the load; buckle shows the mode."
        )
    elif factor < due:
        of_frame.append(
            f"The frame's critical factor is {factor:.3g} under '{by}', below 10: first-order results are too small, "
            f"by up to about {100 / (factor - 1):.0f} % in the buckling mode. Set order = 2 in [analysis] and add an "
            "imperfection, or stiffen the frame."
        )
    return of_bar + of_frame if found.buckles else of_frame + of_bar
