"""Which face of each member is the frame's inside. It runs on round the knees, however the members were drawn."""

from collections import defaultdict
from itertools import combinations
from typing import TYPE_CHECKING

from femcore.present.drawing.scene import dot, unit

if TYPE_CHECKING:
    from femcore.present.drawing.sketch import Sketch

_IN_LINE = -0.8  # the cosine between two members that leave a node, below which one continues the other


def senses(sketch: "Sketch") -> list[int]:
    """For each member, +1 if its local -y face is the underside or the inside, and else -1."""
    chords = [complex(axis[-1] - axis[0]) for axis in sketch.axes]
    continuations, found = _continuations(sketch, chords), [0] * len(chords)
    for start in range(len(chords)):
        if found[start]:
            continue
        chain, found[start] = [start], 1
        for member in chain:
            for other, change in continuations[member]:
                if not found[other]:
                    found[other] = found[member] * change
                    chain.append(other)
        # Going from left to right, the underside is on the right hand. A lone column's inside faces the middle.
        run = sum(found[member] * chords[member] for member in chain)
        outside = 1j if abs(run.real) > sketch.pt else sketch.outward(sketch.axes[start][0], 1)
        if dot(outside, 1j * run) < 0:
            for member in chain:
                found[member] *= -1
    return found


def _continuations(sketch: "Sketch", chords: list[complex]) -> dict[int, list[tuple[int, int]]]:
    """For each beam, those that continue it through a rigid joint, each with -1 if it runs the other way."""
    meeting: dict[int, dict[tuple[int, int], complex]] = defaultdict(dict)
    for member in sketch.members:
        for side, joint in enumerate(member.joints):
            if member.type == "beam" and joint[2]:
                meeting[member.nodes[side]][member.index, side] = unit(chords[member.index]) * (-1 if side else 1)
    found: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for leaving in meeting.values():
        cosines = {(a, b): dot(leaving[a], leaving[b]) for a, b in combinations(leaving, 2)}
        if len(cosines) == 1 or min(cosines.values(), default=1) < _IN_LINE:
            (first, side), (second, other_side) = min(cosines, key=cosines.__getitem__)
            change = 1 if side != other_side else -1
            found[first].append((second, change))
            found[second].append((first, change))
    return found
