"""What deserves a warning although there is a result."""

import warnings
from collections.abc import Iterable
from itertools import combinations, product

import numpy as np

from femcore.analysis.site_warnings import about_site
from femcore.arrays import Floats
from femcore.errors import FemcoreWarning, listing
from femcore.kernels import records as r
from femcore.kernels import tables
from femcore.model.lenient_settings import lenient_settings
from femcore.model.schema import Bow, DistributedLoad
from femcore.model.theory import FIRST_ORDER_FOR_TRAINS
from femcore.structure.structure import Frame, Structure
from femcore.system.proximity import doubled_members, may_be_misjoined, near_misses

LARGE_ROTATION = 0.1  # radians; the sine is then 0.2 % short, and the cosine 0.5 %
_TRUSTED_ERROR = 1e-9
_LEAST_COSINE = 0.1  # members at a right angle, as a wall and a flat roof, may well be meant to differ
_NEGLIGIBLE_ARM = 2e-3  # of the member's length
_NEGLIGIBLE_WEIGHT = 0.05  # of all members' weight; a knee's arm lies within its column, which is counted


def about_model(structure: Structure) -> list[str]:
    frame, data = structure.frame, structure.data
    has = tables.traits(frame.properties, frame.geometry, structure.loads.table)
    notes = [*frame.section_table.slips, *lenient_settings(data)]
    if may_be_misjoined(structure):
        notes += [*near_misses(structure), *doubled_members(frame)]
    if frame.links:
        notes += _about_links(frame)
    if frame.haunched:
        notes += _about_haunches(structure)
    if has & tables.ON_GROUND:
        notes += _about_ground(structure)
    if has & tables.IMPERFECT and data.analysis.order > 1:
        notes += _about_bows(structure)
    if has & tables.OFFSET:
        notes += _about_unloaded_arms(structure)
    if has & tables.LOCALLY_LOADED:
        notes += _about_reversed_zones(structure)
    if data.moving and data.analysis.moving == "first-order":
        notes.append(FIRST_ORDER_FOR_TRAINS)
    if data.site is not None:
        notes += about_site(structure, data.site)
    return notes


def _about_bows(structure: Structure) -> list[str]:
    """Of pieces that continue each other through a rigid joint without a support."""
    frame, notes = structure.frame, []
    for case_name, case in structure.data.cases.items():
        meeting: dict[int, list[int]] = {}
        for bow in (load for load in case.loads if isinstance(load, Bow) and not isinstance(load.member, str)):
            for member, side in product(map(frame.members.__getitem__, bow.member), (0, 1)):
                node = frame.ends[member, side]
                if frame.geometry["joint"][member, side, 2] and not structure.supports.stiffness[node].any():
                    meeting.setdefault(node, []).append(member)
        pairs = (pair for members in meeting.values() for pair in combinations(set(members), 2))
        in_line = {
            m for pair in pairs if abs(np.dot(frame.chord(pair[0]), frame.chord(pair[1]))) > 1 - 1e-6 for m in pair
        }
        if in_line:
            notes.append(
                f"Case '{case_name}' bows {listing(frame.element_names[m] for m in sorted(in_line))} each over its own "
                "length, although they continue each other. For one bow over a whole column, make it one member, "
                "with the nodes between written as { on = ..., at = ... }."
            )
    return notes


def _about_unloaded_arms(structure: Structure) -> list[str]:
    frame, geometry = structure.frame, structure.frame.geometry[: len(structure.frame.members)]
    x, y, cos, sin = geometry["arm"][..., 0], geometry["arm"][..., 1], geometry["cos"], geometry["sin"]
    along, across = (cos[:, None] * x + sin[:, None] * y) * [1, -1], cos[:, None] * y - sin[:, None] * x
    shares = (along * (along > np.abs(across))).sum(axis=1) / frame.properties["length"]
    members = {
        member: shares[frame.members[member]]
        for case in structure.data.cases.values()
        for load in case.loads
        if isinstance(load, DistributedLoad) and load.span is None
        for member in ([load.member] if isinstance(load.member, str) else load.member)
        if shares[frame.members[member]] > _NEGLIGIBLE_ARM
    }
    notes = []
    if members:
        notes.append(
            f"The distributed loads on {listing(members)} leave out the rigid arms that lie along them, which add up "
            f'to {100 * max(members.values()):.2g} % to the length. Give span = "nodes" to load the arms too, or a '
            "span of your own."
        )
    weights = shares * frame.properties["length"] * frame.properties["weight"]
    whole = frame.properties["length"] @ frame.properties["weight"]
    if weights.sum() > _NEGLIGIBLE_WEIGHT * whole and any(case.self_weight for case in structure.data.cases.values()):
        names = (frame.element_names[member] for member in np.flatnonzero(weights))
        notes.append(
            f"The self weight leaves out the rigid arms that lie along {listing(names)}, which would add "
            f"{100 * weights.sum() / whole:.2g} % to it. Put their weight on their nodes."
        )
    return notes


def _about_reversed_zones(structure: Structure) -> list[str]:
    """One load in local axes, over members that meet start to start or end to end, changes its side where they meet."""
    frame, notes = structure.frame, []
    for case_name, case in structure.data.cases.items():
        for load in case.loads:
            if not isinstance(load, DistributedLoad) or load.axes != "local" or isinstance(load.member, str):
                continue
            meeting: dict[int, list[tuple[str, int]]] = {}
            for name, side in product(load.member, (0, 1)):
                meeting.setdefault(frame.ends[frame.members[name], side], []).append((name, side))
            for (one, side), (other, other_side) in (ends for ends in meeting.values() if len(ends) == 2):
                in_line = np.dot(frame.chord(frame.members[one]), frame.chord(frame.members[other])) < -_LEAST_COSINE
                if side == other_side and in_line and np.any(load.qy):
                    notes.append(
                        f"Case '{case_name}' has one load in local axes on '{one}' and '{other}', which run against "
                        "each other, so it acts on opposite faces of the two. For one pressure, turn one member round, "
                        "or give it a load of its own with the other sign."
                    )
                    break
    return list(dict.fromkeys(notes))


def _about_ground(structure: Structure) -> list[str]:
    frame = structure.frame
    grounded = (frame.element_names[member] for member in np.flatnonzero(frame.properties["ground"]))
    return [
        f"members.{name}.foundation: the member runs from right to left, so this ground lies above it. For ground "
        "underneath, exchange its two nodes."
        for name in grounded
        if not getattr(structure.data.members[name].foundation, "tension", True)
        and frame.geometry["cos"][frame.members[name]] < -0.5
    ]


def _about_haunches(structure: Structure) -> list[str]:
    frame, notes = structure.frame, []
    for index, shape in frame.shapes.items():
        name, sections = shape.name, frame.sections
        member = structure.data.members[name]
        for side in frame.haunched.get(index, ()):
            haunch = getattr(member.haunches, end := "end" if side else "start")
            own = member.section if isinstance(member.section, str) else member.section[side]
            if haunch.section and (sections[haunch.section].h or 0.0) < (sections[own].h or 0.0):
                notes.append(
                    f"members.{name}.haunches.{end}: its section '{haunch.section}' is shallower than the member's "
                    f"'{own}', and so weakens it. Leave 'section' out for a haunch that is cut from the member."
                )
            elif not haunch.section and haunch.side == "bottom" and frame.geometry["cos"][index] < -0.5:
                notes.append(
                    f"members.{name}.haunches.{end}: the member runs from right to left, so this haunch lies above "
                    'it. For a haunch underneath, add side = "top".'
                )
    return notes


def _about_links(frame: Frame) -> list[str]:
    ends, geometry = frame.ends[len(frame.members) :], frame.geometry[len(frame.members) :]
    (dx, dy), cos, sin = (
        (frame.coordinates[ends[:, 1]] - frame.coordinates[ends[:, 0]]).T,
        geometry["cos"],
        geometry["sin"],
    )
    levers = np.abs([cos * dy - sin * dx, cos * dx + sin * dy]).T * (geometry["joint"][:, 1, :2] > 0)
    names = [name for name, lever in zip(frame.links, levers.max(axis=1), strict=True) if lever > 1e-6 * frame.size]
    if not names:
        return []
    return [
        f"The links {listing(names)} hold a direction across the line between their nodes. The couple of that force "
        "is not carried, so moments do not balance overall. Let the nodes coincide, or use a rigid member."
    ]


def about_accuracy(error: float) -> list[str]:
    if error <= _TRUSTED_ERROR:
        return []
    return [
        f"The stiffnesses differ so much that the results hold only to about {error:.0e} of the largest value. "
        'In place of a huge A or I, use axial = "rigid" or bending = "rigid".'
    ]


def about_rotation(rotations: Iterable[tuple[float, str]]) -> list[str]:
    rotation, name = max(rotations, default=(0.0, ""))
    if rotation <= LARGE_ROTATION:
        return []
    return [
        f"Under '{name}' members turn by about {rotation:.2g} rad, which is beyond small-rotation theory. "
        "Check the units of E, I and the loads, and whether the structure is nearly a mechanism."
    ]


def about_bars_in_compression(frame: Frame, compression: Floats) -> list[str]:
    bars = np.flatnonzero((frame.properties["kind"] == r.BAR) & (compression > 0))
    if not len(bars):
        return []
    return [
        f"The bars {listing(frame.element_names[bar] for bar in bars)} are in compression but have no I, "
        "so their own buckling is not counted. Give their sections an I to include it."
    ]


def about_sliding_joints(frame: Frame) -> list[str]:
    """For second-order theory and buckling."""
    sliding = np.isfinite(frame.geometry["joint"][: len(frame.members), :, 1]).any(axis=1)
    if not sliding.any():
        return []
    return [
        f"The members {listing(frame.element_names[m] for m in np.flatnonzero(sliding))} have a joint that gives way "
        "in uy. The moment of their axial force on that slip is not counted; a short soft member would count it."
    ]


def announce(notes: Iterable[str]) -> None:
    """Raise the notes as Python warnings, at the line that called femcore."""
    for note in notes:
        warnings.warn(note, FemcoreWarning, stacklevel=3)
